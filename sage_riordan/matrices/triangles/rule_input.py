"""The source of a triangle, from the text of its rules."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ...base.fields.domain import Domain
from ...base.fields.domains import domain_of, with_parameters
from ...base.fields.towers import common_field
from ...base.support.poles import Pole
from ...base.support.truth import YES
from ...base.support.types import Coefficient, Field
from ...series.claims.findings import Subject, combined_truth, first_refutation
from ...series.claims.line_checks import Line
from ...series.definitions.given_names import language_with
from ...series.definitions.term_formulas import as_formula, reading_domain
from ...series.rings.ring import GeneratingFunctionRing
from ...text.reading.field_choice import in_a_large_field
from ...text.reading.sage_objects import ReadySeries
from ...text.syntax.building import (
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
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.lines import Rule, is_subject, statement_of
from ...text.terms.recursions import OpenTerm
from ...text.terms.tree_values import TreeValues
from .case_layout import Layout
from .constructions import Part
from .entry_cases import Case, case_of, row_and_column, rules_in
from .of_rules import OfRules
from .triangle_input import ring_over
from .whole_formula import whole_formula

#: So many rows are computed at once, to refuse rules that give none.
_CHECKED_ROWS = 5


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


def _require_values(layout: Layout, source: OfRules) -> None:
    """Refuse rules that do not give the first rows, or that divide by 0 further out."""
    row, column = layout.corner
    first = [(row + n, column + k) for n in range(_CHECKED_ROWS) for k in range(n + 1)]
    values, with_ones = (
        TreeValues(Language(source.domain)),
        source.with_entries(lambda _: number(1)),
    )
    for place in (*first, *layout.zeros_of_divisors()):
        name, own = layout.entry_name(place), (place[0] - row, place[1] - column)
        cause = f"the rules do not determine {name}"
        try:
            if place not in first:
                values.at(with_ones, dict(zip(layout.indices, own)))
            elif (
                not source.working_entry(*own)
                and not any(own)
                and layout.case_at(place).is_recursive
            ):
                # The recurrence has nothing but zeros to start from.
                raise OpenTerm(cause, place, f"; give it, as in '{name} = 1'")
        except Pole as error:
            raise OpenTerm(f"{cause}: {error}", place, "; give that entry beside them") from None


def _require_agreement(layout: Layout, source: OfRules, case: Case) -> None:
    """Refuse a second value for some entries, unless it is proved to be the same. It is numbered from 0."""

    def linked(node: Node) -> Node:
        is_entry = is_subject(node, layout.name)
        return source.definition.at(*node.parts) if is_entry else source.filled(node)

    entry = source.entry_tree(*map(symbol, layout.indices))
    claim = Node("claim", None, (related(entry, "=", rebuilt(case.value, linked)), case.region))
    findings = Line(Subject(source.domain), claim).findings()
    if (refuted := first_refutation(findings)) and (point := refuted.counterexample):
        name = layout.entry_name(tuple(point[i] + c for i, c in zip(layout.indices, layout.corner)))
        raise case.head.error(f"{name} is given twice, with different values")
    if combined_truth(findings) is not YES:
        raise case.head.error(
            "this rule was not proved to agree with an earlier one; leave one out"
        )


def _source_of(layout: Layout, language: Language, where: Mapping[str, Any]) -> OfRules:
    ring, indices = ring_over(language.domain.field), tuple(layout.indices)
    parts, (formula, has_outer_entries) = _Parts(language, ring, where), whole_formula(layout)
    flat = parts.taken_from(formula, indices).flattened()
    overlaps = [
        case._replace(
            value=parts.taken_from(layout.from_zero(case.value), indices),
            region=layout.from_zero(case.region),
        )
        for case in layout.overlaps()
    ]
    source = OfRules(ring, parts.parts, layout.name, indices, flat, has_outer_entries)
    _require_values(layout, source)
    for case in overlaps:
        _require_agreement(layout, source, case)
    return source


def _shape_in(statement: Node, rules: Sequence[Rule], language: Language) -> Node:
    """Return the range in the heading of a statement. Its letters are those of the general rule."""
    usual = row_and_column(language)
    own = next((names for rule in rules if len(names := letters(rule.left)) == 2), usual)
    shape = all_of(*(clause.parts[0] for clause in statement.parts if clause.kind == "shape"))
    return language.resolved(with_values(shape, dict(zip(own, map(symbol, usual)))))


def source_of_rules(
    text: object, field: Field, where: Mapping[str, Any], corner: Coefficient | None = None
) -> OfRules:
    """
    Return the source of some rules, in which ``corner`` replaces `T(0, 0)`.

    It lies over a field that holds ``field``, or its exact part. With none, the other letters of the text are parameters.
    """

    def over(domain: Domain, takes_parameters: bool = field is None) -> OfRules:
        language = language_with(domain, where)
        words = language.vocabulary()._replace(defines_terms=True)
        statement = statement_of(
            parse_rules(text, words) if isinstance(text, str) else as_formula(text), words
        )
        language.define(statement)
        name, rules = rules_in(statement, language)
        if corner is not None:
            rules = [rule for rule in rules if list(map(integer_in, rule.left.parts)) != [0, 0]]
            rules.append(Rule(Node("indexed", name, (number(0), number(0))), number(corner)))
        free = set(letters(*(language.resolved(rule.right) for rule in rules)))
        free.difference_update(language.parameters, *(letters(rule.left) for rule in rules))
        if free and takes_parameters:
            return over(with_parameters(domain, sorted(free)), False)
        cases = [case_of(rule, name, language) for rule in rules]
        layout = Layout(language, name, cases, _shape_in(statement, rules, language))
        return _source_of(layout, language, where)

    if field is None:
        given = (value.base_ring() for value in where.values() if hasattr(value, "_subject"))
        field = reduce(common_field, given, QQ)
    return in_a_large_field(reading_domain(domain_of(field if field.is_exact() else QQ)), over)
