"""The triangles that a line of an entry may define: by rules for the entries, or by a generating function."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import permutations

from sage.rings.integer import Integer

from ..matrices.triangles.rule_input import source_of_rules
from ..matrices.triangles.triangle import Triangle
from ..matrices.weights import EXPONENTIAL, ORDINARY
from ..riordan.groups.of_triangles import array_of
from ..series.claims.function_lines import rules_of_line, written_sides
from ..series.definitions.from_function import series_of_function
from ..series.definitions.given_names import Where
from ..series.rings.ring import GeneratingFunctionRing
from ..text.syntax.building import (
    ALWAYS,
    letters,
    minus,
    number,
    over,
    raised,
    related,
    symbol,
    times,
    with_values,
)
from ..text.syntax.condition_parser import between
from ..text.syntax.tree import Node
from ..text.terms.lines import claims_in
from ..text.terms.recursions import OpenTerm
from .named_values import Numbered, Reading, Value

Corner = tuple[int, int]


def as_riordan(triangle: Value) -> Value:
    """Return the Riordan array that a triangle is proved to be, and else the triangle."""
    if isinstance(triangle, Triangle):
        with suppress(ValueError, ArithmeticError):
            return array_of(triangle, [ORDINARY, EXPONENTIAL])
    return triangle


def _of_rules(statement: Node, where: Where, corner: Corner, terms: Sequence[Integer]) -> Triangle:
    row, column = corner
    if any(corner) and not any(clause.kind == "shape" for clause in statement.parts):
        shape = between(number(column), symbol("k"), minus(symbol("n"), row - column))
        statement = statement.with_parts([*statement.parts, Node("shape", None, (shape,))])
    try:
        return Triangle(source_of_rules(statement, None, where))
    except OpenTerm as error:
        if error.place != corner or not terms:
            raise ValueError(str(error)) from None
    name = next(
        node.value for node in statement.walk() if node.kind == "indexed" and len(node.parts) == 2
    )
    first = related(Node("indexed", name, tuple(map(number, corner))), "=", terms[0])
    statement = statement.with_parts([*statement.parts, Node("claim", None, (first, ALWAYS))])
    return Triangle(source_of_rules(statement, None, where))


def _of_columns(statement: Node) -> Node:
    """Return a line on the generating function of column `k` as one on the entries."""
    claim, *others = statement.parts
    position = claim.parts[0].value.position
    if (
        claim.parts[0].value.line != "column"
        or position.kind != "symbol"
        or claim.parts[1] != ALWAYS
    ):
        raise claim.error("this line gives a part of the triangle only")
    defined = [clause.value[0] for clause in others if clause.kind != "claim"]
    rule = rules_of_line(claim, "T", defined)[0]
    return statement.with_parts(
        [claim.with_parts([related(rule.left, "=", rule.right), ALWAYS]), *others]
    )


def _of_function(statement: Node, where: Where, corner: Corner) -> Iterator[Triangle]:
    """Iterate over the triangles of a formula in two variables, either of which may mark the rows."""
    claim, *others = statement.parts
    what, defined = claim.parts[0], [clause.value[0] for clause in others if clause.kind != "claim"]
    formula = written_sides(what)[-1]
    plain = [clause for clause in others if clause.kind == "definition" and not clause.value[1]]
    variables = [name for name in letters(formula, *plain) if name not in defined]
    is_named = all(side.kind in ("indexed", "symbol") for side in written_sides(what)[:-1])
    if len(variables) != 2 or not is_named or what.value.satisfies:
        raise what.error("a formula in two variables was expected")
    for x, y in permutations(sorted(variables, key=lambda name: (name != "z", name != "x"))):
        names = {x: symbol("x"), y: symbol("y")}
        first_term = times(raised(symbol("x"), corner[0]), raised(symbol("y"), corner[1]))
        renamed = with_values(formula, names)
        clauses = [with_values(clause, names) if clause in plain else clause for clause in others]
        for own in (
            [over(renamed, first_term), renamed]
            if any(corner) and not what.value.exponential
            else [renamed]
        ):
            function = claim.with_parts([what.with_parts([own]), claim.parts[1]])
            with suppress(ValueError, ArithmeticError, TypeError):
                domain, recipe = series_of_function(
                    statement.with_parts([function, *clauses]), where
                )
                triangle = Triangle(
                    GeneratingFunctionRing(domain.field)._new(recipe),
                    exponential=what.value.exponential,
                )
                triangle.rows(4)
                yield triangle


def array_readings(
    statement: Node, where: Where, corners: Sequence[Corner], terms: Sequence[Integer]
) -> Iterator[Reading]:
    """Iterate over the triangles that a statement may define, if they start at one of the ``corners``."""
    what, errors = claims_in(statement)[0].parts[0], []
    if what.kind == "function" and what.value.line is not None:
        statement = _of_columns(statement)
    for corner in corners:
        try:
            if what.kind == "function" and what.value.line is None:
                yield from (
                    Reading(Numbered(T, corner)) for T in _of_function(statement, where, corner)
                )
            else:
                yield Reading(Numbered(_of_rules(statement, where, corner, terms), corner))
        except ValueError as error:
            errors.append(error)
    if errors and len(errors) == len(corners):
        raise errors[0]
