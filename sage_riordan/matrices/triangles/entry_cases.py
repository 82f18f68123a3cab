"""The rules of a triangle, one by one: each becomes a value for the entries in a region."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sage.rings.integer_ring import ZZ

from ...series.claims.rule_heads import head_of
from ...text.syntax.building import (
    ALWAYS,
    all_of,
    call,
    is_number,
    letter_form,
    letters,
    minus,
    negative,
    number,
    over,
    related,
    symbol,
    tidied,
    times,
    total,
    with_values,
)
from ...text.syntax.tree import Node
from ...text.syntax.vocabulary import index_names
from ...text.terms.language import Language, Meaning
from ...text.terms.lines import NO_FORMULAS, Rule, claims_in, is_subject, rules_of, subject_name


class Case(NamedTuple):
    """The resolved ``value`` of the entries in a ``region``, by a rule with this ``head``."""

    value: Node
    region: Node
    head: Node
    #: The number of letters in its head: 0 for a single value, and 1 for a line.
    width: int
    has_range: bool
    is_recursive: bool

    @property
    def rank(self) -> tuple[int, bool, bool]:
        """Of the cases for one entry, that of the least rank gives it."""
        return self.width, not self.has_range, self.is_recursive

    @property
    def is_zero(self) -> bool:
        return is_number(self.value, 0)


def _signed_terms(node: Node, sign: int = 1) -> Iterator[tuple[int, Node]]:
    if node.kind in ("sum", "negative"):
        for part in node.parts:
            yield from _signed_terms(part, sign if node.kind == "sum" else -sign)
    elif not is_number(node, 0):
        yield sign, node


def _coefficient_of(entry: Node, term: Node) -> Node | None:
    """Return what multiplies an entry in a term, if that has it as one factor."""
    product = term if term.kind == "product" else times(term)
    places = [i for i, part in enumerate(product.parts) if part.flattened() == entry.flattened()]
    if len(places) != 1 or product.value[places[0]]:
        return None
    return product.with_parts(number(1) if i in places else p for i, p in enumerate(product.parts))


def _solved(rule: Rule, name: str) -> Rule:
    """Return an equation such as ``k T(n,k) - n T(n-1,k-1) = 0``, solved for its latest entry."""
    if is_subject(rule.left, name):
        return rule
    if (head := head_of(rule, name)) is None:
        raise rule.left.error("a rule such as T(n,k) = ... was expected")
    own, others = [], []
    for sign, term in _signed_terms(minus(*rule.sides)):
        if (c := _coefficient_of(head, term)) is not None:
            own.append(times(sign, c))
        else:
            others.append(negative(term) if sign > 0 else term)
    if not own:
        raise rule.left.error("solve this equation for the entry that it gives")
    return Rule(head, over(total(*others or [number(0)]), total(*own)), rule.condition)


def row_and_column(language: Language) -> list[str]:
    """Return the letters for the indices of all cases."""
    return index_names(language.parameters)[:2]


def rules_in(statement: Node, language: Language) -> tuple[str, list[Rule]]:
    """Return the name of the triangle that a statement defines, and its rules, each solved for an entry."""
    claims = claims_in(statement)
    known = [*(name for name, _ in language.meanings), *language.reader.definitions]
    name = subject_name((c for c in claims if c.parts[0].kind == "relation"), 2, known) or "T"
    language.meanings[name, 2] = Meaning(symbol, int)  # so the name stays as it is
    rules: list[Rule] = []
    for claim in claims:
        what, condition = claim.parts
        if what.kind in NO_FORMULAS:
            raise what.error("a formula for the entries was expected")
        if what.kind != "relation":
            head = Node("indexed", name, tuple(map(symbol, row_and_column(language))), what.place)
            claim = claim.with_parts([related(head, "=", what), condition])
        rules += (_solved(rule, name) for rule in rules_of(claim, name))
    return name, rules


def _letters_by_place(head: Node, place: Sequence[Node]) -> tuple[dict[str, Node], list[Node]]:
    """Return the values of the letters at which ``head`` is the entry at a place, and when there are such."""
    values: dict[str, Node] = {}
    conditions = []
    for part, index in zip(head.parts, place):
        if not (new := [name for name in letters(part) if name not in values]):
            conditions.append(related(index, "=", with_values(part, values)))
            continue
        slope = (letter_form(part) or {}).get(new[0])
        if len(new) > 1 or slope is None or slope not in ZZ:
            raise part.error("each index on the left may bring one new letter, as in T(2n, n-k)")
        gap = tidied(minus(index, with_values(part, {**values, new[0]: number(0)})))
        values[new[0]] = gap if slope == 1 else over(gap, slope)
        if abs(slope) > 1:
            conditions.append(related(call("mod", gap, abs(slope)), "=", 0))
    return values, conditions


def case_of(rule: Rule, name: str, language: Language) -> Case:
    """Return a rule in the letters of all cases."""
    head, value, stated = map(language.resolved, (*rule.sides, rule.condition))
    values, conditions = _letters_by_place(head, list(map(symbol, row_and_column(language))))
    for letter in letters(value, stated):
        if letter not in (*values, *language.parameters):
            field = language.domain.field
            raise head.error(f"{letter} is neither an index of this entry nor in {field}")
    for letter, index in values.items():  # T(n+1,k+1) = ... speaks of n and k from 0 on
        if letter not in letters(stated) and (letter_form(index) or {}).get("", 0) < 0:
            conditions.append(related(index, ">=", 0))
    region = all_of(*map(language.resolved, conditions), with_values(stated, values))
    is_recursive = any(is_subject(node, name) for node in value.walk())
    value = tidied(with_values(value, values))
    return Case(value, tidied(region), head, len(values), stated != ALWAYS, is_recursive)
