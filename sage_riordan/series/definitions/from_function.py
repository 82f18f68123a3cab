"""The series that a line on its generating function defines: by a formula, or by an equation."""

from __future__ import annotations

from typing import NamedTuple

from sage.rings.rational_field import QQ

from ...base.fields.domain import Domain
from ...base.fields.domains import domain_of
from ...base.support.truth import NO, YES
from ...recipes.recipe import Recipe
from ...text.reading.series_reader import Reader
from ...text.syntax.building import ALWAYS, symbol
from ...text.syntax.tree import Node
from ...text.terms.lines import claims_in
from ...theories.proofs.equality import compare
from ..claims.function_lines import (
    coefficient_inside,
    function_name,
    function_sides,
    series_variable,
    with_definitions,
)
from .given_names import Where, language_with
from .term_formulas import recipe_of_formula


class _Sides(NamedTuple):
    """The ``name`` that a line has for its generating function, and the ``formulas`` that it says are equal."""

    name: str
    formulas: list[Node]
    reader: Reader


def _sides_of(statement: Node, where: Where) -> _Sides:
    language = language_with(domain_of(QQ), where)
    language.define(statement)
    what = claims_in(statement)[0].parts[0]
    if what.value.line is not None:
        raise what.error(f"a sequence has no {what.value.line}s")
    name = function_name(what, list(language.reader.definitions))
    return _Sides(*function_sides(what, name), language.reader)


def is_implicit(statement: Node, where: Where) -> bool:
    """Return whether a line has an equation for its generating function, and not a formula."""
    name, (first, *others), _ = _sides_of(statement, where)
    is_plain = first[:2] == ("helper", name) and all(part.kind == "symbol" for part in first.parts)
    return not is_plain or any(
        node[:2] == ("helper", name) for side in others for node in side.walk()
    )


def series_of_function(statement: Node, where: Where) -> tuple[Domain, Recipe]:
    """Return the series of a line with a formula. Any more formulas must be proved to be the same."""
    claim, *more = claims_in(statement)
    if more or claim.parts[1] != ALWAYS:
        raise (more[0] if more else claim.parts[1]).error("give the generating function alone")
    _, (_, *formulas), given = _sides_of(statement, where)
    variable = series_variable(formulas, list(given.definitions))
    if any(node.kind == "sum over" for node in formulas[0].walk()) and len(formulas) == 1:
        term = coefficient_inside(variable, symbol("n_"), formulas[0])
        return domain_of(QQ), _of_sum(statement, term, where)
    reader = Reader(None, variable, None)
    reader.definitions, formulas = with_definitions(given, formulas, variable)
    field, _, (first, *others) = reader.read(formulas)
    for formula, other in zip(formulas[1:], others):
        answer = compare(domain_of(field), first, other)
        is_first_terms = any(node.kind == "order" for node in formula.walk())
        if answer is not YES and (answer is NO or not is_first_terms):
            raise formula.error(
                "this side was not proved to equal the first; leave one of them out"
            )
    return domain_of(field), first


def _of_sum(statement: Node, term: Node, where: Where) -> Recipe:
    """Return the series whose coefficient of order ``n_`` is ``term``."""
    equation = Node("relation", ("=",), (Node("indexed", "a", (symbol("n_"),)), term))
    others = (clause for clause in statement.parts if clause.kind != "claim")
    line = Node("statement", None, (Node("claim", None, (equation, ALWAYS)), *others))
    return recipe_of_formula(domain_of(QQ), line, (), where)
