"""
The triangle of a formula, or of a recurrence with its initial values.

All in the formula that belongs to a field is taken out, and leaves a ``part`` node: its parameters,
its series, and the arrays that it names. So the triangle is saved, and moved to other fields, as any other is.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property, reduce
from math import inf
from typing import Any, Callable

from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ...base.fields.domain import Domain
from ...base.fields.domains import domain_of, with_parameters
from ...base.fields.towers import common_field
from ...base.support.bounded import GaveUp
from ...base.support.memory import require_count
from ...base.support.poles import Pole
from ...base.support.truth import NO, YES
from ...base.support.types import Coefficient, Field, Row
from ...series.claims.definitions import as_formula, reading_domain
from ...series.claims.findings import Subject, combined_truth, first_refutation
from ...series.claims.line_checks import Line, language_with
from ...series.element.generating_function import GeneratingFunction
from ...series.rings.ring import GeneratingFunctionRing
from ...text.reading.field_choice import in_a_large_field
from ...text.reading.sage_objects import ReadySeries
from ...text.syntax.building import (
    ALWAYS,
    all_of,
    integer_in,
    letters,
    number,
    raised,
    rebuilt,
    related,
    symbol,
    times,
    with_values,
)
from ...text.syntax.rule_parser import parse_rules
from ...text.syntax.tree import Node, unflattened
from ...text.terms.language import Language
from ...text.terms.lines import Rule, statement_of
from ...text.terms.recursions import OpenTerm, Recursion
from ...text.terms.tree_values import TreeValues
from ...theories.elementary.simplification import simplified
from ..source import inside_triangle
from ..weights import ORDINARY, Weights
from .constructions import Part, Source
from .entry_rules import EntryRules, Overlap, rules_in
from .fast_entries import FastEntries
from .rational_triangles import rational_function
from .triangle_input import ring_over

#: So many rows are computed at once, to refuse rules that give none.
_CHECKED_ROWS = 5


class OfRules(Source, tag="rules"):
    """The settings: its name, its two indices, its flat formula, and whether that reaches outside the triangle."""

    def known_rows(self) -> float:
        return inf

    @cached_property
    def weights(self) -> Weights:
        return ORDINARY

    def filled(self, node: Node) -> Node:
        """Return a node with what belongs to the field, if it stands for a part."""
        if node.kind != "part":
            return node
        part, variable = self.parts[node.value[0]], node.value[1]
        if variable:
            return number(ReadySeries(simplified(part._recipe), self.domain, variable))
        return part._subject().term_tree(*node.parts) if node.parts else number(part[0])

    @cached_property
    def definition(self) -> Recursion:
        name, indices, flat, _ = self.settings
        return Recursion(name, indices, rebuilt(unflattened(flat), self.filled))

    @cached_property
    def is_recursive(self) -> bool:
        return any(
            node[:2] == ("recursion", self.definition) for node in self.definition.body.walk()
        )

    @property
    def reaches_outside(self) -> bool:
        return bool(self.settings[3])

    def with_entries(self, entry: Callable[[Sequence[Node]], Node]) -> Node:
        """Return the formula, with ``entry(indices)`` for each entry that it names."""
        own = "recursion", self.definition
        return rebuilt(self.definition.body, lambda n: entry(n.parts) if n[:2] == own else n)

    @cached_property
    def _values(self) -> TreeValues:
        return TreeValues(Language(self.domain))

    @cached_property
    def _entries(self) -> FastEntries:
        return FastEntries(self.definition, self._values)

    def entry_tree(self, n: Node, k: Node) -> Node:
        if self.is_recursive:
            return (
                inside_triangle(self.definition.at(n, k), n, k)
                if self.reaches_outside
                else self.definition.at(n, k)
            )
        body = with_values(self.definition.body, dict(zip(self.definition.arguments, (n, k))))
        is_one_formula = len(body.parts) == 4 and body.parts[3] == ALWAYS
        return inside_triangle(body.parts[2], n, k) if is_one_formula else body

    def function(self) -> GeneratingFunction | None:
        with suppress(GaveUp):
            return rational_function(self)
        return None

    def _working_entry(self, n: int, k: int) -> Coefficient:
        if self.is_recursive:
            return self._entries.at(n, k)
        return self._values.at(self.definition.body, dict(zip(self.definition.arguments, (n, k))))

    def working_rows(self, n: int) -> list[Row]:
        return [[self._working_entry(i, k) for k in range(i + 1)] for i in range(n)]

    def working_row(self, n: int) -> Row:
        if self.is_recursive:
            return super().working_row(n)
        require_count("max_terms", n, f"row {n}")
        return [self._working_entry(n, k) for k in range(n + 1)]

    def entry(self, n: int, k: int) -> Coefficient:
        return (
            super().entry(n, k)
            if self.is_recursive
            else self.domain.lower(self._working_entry(n, k))
        )


class _Parts:
    """Takes the ``parts`` out of the resolved trees of a language."""

    def __init__(
        self, language: Language, ring: GeneratingFunctionRing, where: Mapping[str, Any]
    ) -> None:
        self._language, self._ring = language, ring
        self._named = {str(key).partition("(")[0]: value for key, value in where.items()}
        self.parts: list[Part] = []

    def _node(self, part: Part, variable: str = "", indices: tuple[Node, ...] = ()) -> Node:
        self.parts.append(part)
        return Node("part", (len(self.parts) - 1, variable), indices)

    def taken_from(self, node: Node, bound: tuple[str, ...], variable: str = "") -> Node:
        """Return a tree without them. Its indices are ``bound``, and it may be a series in a ``variable``."""
        language = self._language
        if node.kind == "symbol" and node.value not in bound:
            return self._node(self._ring(language.domain.lower(language.parameters[node.value])))
        if node.kind == "helper" or isinstance(node.value, ReadySeries):
            if not variable or not set(letters(node)).isdisjoint(set(bound) - {variable}):
                raise node.error(
                    "a series must stand under [x^n] here, with no index in its argument"
                )
            series = language.series(node, variable)
            leaf = self._node(self._ring._new(series.recipe), variable)
            return times(raised(symbol(variable), series.shift), leaf) if series.shift else leaf
        if node.kind == "number" and parent(node.value) is not int and node.value not in QQ:
            return self._node(self._ring(node.value))
        if node.kind in ("sum over", "product over", "coefficient", "roots"):
            bound, variable = (
                (*bound, node.value),
                node.value if node.kind == "coefficient" else variable,
            )
        parts = tuple(self.taken_from(part, bound, variable) for part in node.parts)
        if node.kind == "indexed" and hasattr(self._named.get(node.value), "_subject"):
            return self._node(
                self._named[node.value].change_ring(self._ring.base_ring()), indices=parts
            )
        return node.with_parts(parts)


def _require_values(rules: EntryRules, source: OfRules) -> None:
    """Refuse rules that do not give the first rows, or that divide by 0. Name the entry as the text would."""
    first = [(n, k) for n in range(_CHECKED_ROWS) for k in range(n + 1)]
    far = [(n - rules.corner[0], k - rules.corner[1]) for n, k in rules.zeros_of_divisors()]
    with_ones = source.with_entries(lambda indices: number(1))
    for place in (*first, *far):
        name = rules.entry_name((place[0] + rules.corner[0], place[1] + rules.corner[1]))
        try:
            if place in first:
                value = source._working_entry(*place)
            else:
                value = source._values.at(with_ones, dict(zip(rules.indices, place)))
        except Pole as error:
            raise OpenTerm(
                f"the rules do not determine {name}: {error}",
                place,
                "; give that entry beside them",
            ) from None
        # A recurrence has nothing but zeros to start from.
        if place == (0, 0) and not value and rules.corner_is_recursive():
            raise OpenTerm(
                f"the rules do not determine {name}", place, f"; give it, as in '{name} = 1'"
            )


def _require_agreement(rules: EntryRules, source: OfRules, overlap: Overlap, value: Node) -> None:
    """Refuse a second ``value`` for some entries, unless it is proved to be the same."""

    def linked(node: Node) -> Node:
        return (
            source.definition.at(*node.parts)
            if node[:2] == ("indexed", rules.name)
            else source.filled(node)
        )

    equation = related(source.entry_tree(*map(symbol, rules.indices)), "=", rebuilt(value, linked))
    claim = Node("claim", None, (equation, rules.from_zero(overlap.region)))
    findings = Line(Subject(source.domain), claim).findings()
    if combined_truth(findings) is NO:
        point = getattr(first_refutation(findings), "counterexample", {})
        name = rules.entry_name(tuple(point[i] + c for i, c in zip(rules.indices, rules.corner)))
        raise overlap.case.head.error(f"{name} is given twice, with different values")
    if combined_truth(findings) is not YES:
        raise overlap.case.head.error(
            "this rule was not proved to agree with an earlier one; leave one of them out"
        )


def _source_over(
    domain: Domain,
    text: object,
    where: Mapping[str, Any],
    corner: Coefficient | None,
    extends: bool,
) -> OfRules:
    """Return the source over a field. If that ``extends``, it gains the letters that are no indices."""
    language = language_with(domain, where)
    words = language.vocabulary()._replace(defines_terms=True)
    statement = (
        parse_rules(text, words) if isinstance(text, str) else statement_of(as_formula(text), words)
    )
    language.define(statement)
    name, given = rules_in(statement, language)
    if corner is not None:
        head = Node("indexed", name, (number(0), number(0)))
        others = (rule for rule in given if list(map(integer_in, rule.left.parts)) != [0, 0])
        given = [Rule(head, number(corner)), *others]
    indices = letters(*(rule.left for rule in given))
    free = letters(*(language.resolved(rule.right) for rule in given))
    if extends and (new := sorted(set(free).difference(indices, language.parameters))):
        return _source_over(with_parameters(domain, new), text, where, corner, False)
    shapes = (clause.parts[0] for clause in statement.parts if clause.kind == "shape")
    rules = EntryRules(language, name, given, all_of(*shapes))
    formula, reaches_outside = rules.formula()
    overlaps, parts = list(rules.overlaps()), _Parts(language, ring_over(domain.field), where)
    trees = formula, *(rules.from_zero(overlap.case.value) for overlap in overlaps)
    formula, *values = (parts.taken_from(tree, tuple(rules.indices)) for tree in trees)
    settings = name, tuple(rules.indices), formula.flattened(), reaches_outside
    source = OfRules(ring_over(domain.field), parts.parts, *settings)
    try:
        _require_values(rules, source)
    except GaveUp as error:
        raise ValueError(f"these rules cannot be used: {error}") from None
    for overlap, value in zip(overlaps, values):
        _require_agreement(rules, source, overlap, value)
    return source


def source_of_rules(
    text: object, field: Field, where: Mapping[str, Any], corner: Coefficient | None = None
) -> OfRules:
    """Return the source of some rules, over a field that holds ``field`` or its exact part. ``corner`` replaces `T(0, 0)`."""
    if field is not None:
        own = reading_domain(domain_of(field)) if field.is_exact() else domain_of(QQ)
        return in_a_large_field(
            own, lambda domain: _source_over(domain, text, where, corner, False)
        )
    fields = (value.base_ring() for value in where.values() if hasattr(value, "_subject"))
    own = domain_of(reduce(common_field, fields, QQ))
    return in_a_large_field(own, lambda domain: _source_over(domain, text, where, corner, True))
