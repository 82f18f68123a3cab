r"""
The array with a given formula for its entries.

The first two columns of the formula leave one candidate, and the formula is proved as a claim on it.

A hypergeometric formula has a second proof. The equation of an algebraic `h` is a recurrence among
the entries, which with the first columns fixes all of them. So it is enough that the formula obeys
that recurrence in the whole triangle, and agrees with those columns.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import chain

from sage.rings.rational_field import QQ

from ...base.support.bounded import GaveUp, budget
from ...base.support.poles import Pole
from ...base.support.truth import YES
from ...base.support.types import Coefficient, FormulaLike
from ...logic.cells import Cell, Form, index_of
from ...logic.summands import Term, substituted
from ...recipes.leaves import Rational
from ...recipes.rationals import simplest
from ...recipes.recipe import Recipe
from ...series.claims.definitions import Definition, index_letters
from ...series.claims.findings import combined_truth, first_refutation
from ...series.claims.line_checks import Line
from ...series.claims.rule_heads import letters_at, same_term
from ...series.element.generating_function import GeneratingFunction
from ...series.rings.ring import GeneratingFunctionRing
from ...summation.indices import Indices
from ...summation.linear_forms import triangle
from ...summation.sum_series import SeriesFinder
from ...summation.term_poles import cancel
from ...summation.term_products import is_closed
from ...summation.term_reader import TermReader
from ...text.reading.sage_objects import working_scalar
from ...text.syntax.building import (
    ALWAYS,
    all_of,
    letters,
    number,
    over,
    related,
    symbol,
    times,
    with_values,
)
from ...text.syntax.tree import Node
from ...text.syntax.vocabulary import index_names
from ...text.terms.lines import is_subject
from ...text.terms.tree_values import TreeValues
from ...theories.calculus.guessing import guess
from ...theories.calculus.recognition import recognised
from ..array.riordan_array import RiordanArray
from ..rows.ordinary import Relation
from ..rows.row_choice import as_relation
from .from_tables import array_from_rows
from .parents import ArrayParent

#: So many rows are read to refute a formula, and so many terms to guess `h`, by rising effort.
_ROWS, _TERMS = 10, (14, 30, 60)
#: The highest degree of an equation for `h`, and the terms that a guess must predict.
_DEGREE, _SPARE = 8, 3
#: Up to this row, an error says what the entry that does not fit would have to be.
_NAMED_ROWS = 64


def _relation_terms(indices: Indices, terms: list[Term], relation: Relation) -> list[Term]:
    """Return `\\sum p_{ij}\\, F(n - i, k + j)`, where `F` is 0 outside the triangle."""
    n, k = indices.names[:2]
    inside = [term.where(triangle(n, k)[0]) for term in terms]
    return [
        term.scaled(indices.constant(c))
        for (i, j), c in relation.items()
        for term in substituted(
            indices, inside, {n: index_of(n).plus(-int(i)), k: index_of(k).plus(int(j))}
        )
    ]


@budget()
def _column(indices: Indices, terms: list[Term], k: int) -> Recipe:
    """Return the series of one column."""
    column = substituted(indices, terms, {indices.names[1]: Form((), k)})
    return recognised(SeriesFinder(indices).series(column, k))


def _refute(group: ArrayParent, values: TreeValues, tree: Node, count: int) -> None:
    """Name the first entry in ``count`` rows that is not Riordan, if there is one."""
    lower, names = group.series_ring()._domain.lower, letters(tree.parts[0])
    rows = [
        [lower(values.at(tree.parts[1], dict(zip(names, (n, k))))) for k in range(n + 1)]
        for n in range(count)
    ]
    array_from_rows(group, rows)


def _formula(line: Definition, d0: Coefficient | None) -> Node:
    """Return the equation of an entry with its resolved formula, which has the given values as cases."""
    usual = index_names(line.language.parameters)[:2]
    general = [
        rule
        for rule in line.rules
        if rule.left.value is None
        or len({p.value for p in rule.left.parts if p.kind == "symbol"}) == 2
    ]
    if not general:
        raise line.rules[0].left.error("a formula such as T(n,k) = ... was expected")
    n, k = map(symbol, index_letters(general[0], usual))
    entry, values = Node("indexed", line.name, (n, k)), dict(line.values)
    if d0 is not None:
        values[0, 0] = working_scalar(line.language.domain, d0)
    cases = [
        (number(line.language.domain.lower(c)), all_of(related(n, "=", i), related(k, "=", j)))
        for (i, j), c in values.items()
    ]
    for rule in sorted(line.rules, key=lambda rule: (rule in general, rule.condition == ALWAYS)):
        if any(is_subject(node, line.name) for node in rule.right.walk()):
            raise rule.right.error(
                "this is a recurrence, and no formula; satisfies() checks it on an array"
            )
        own = letters_at(rule.left, (n, k))
        if not set(letters(rule.left)) <= {*own, *line.language.parameters}:
            raise rule.left.error("the entries on this line cannot be given apart from the formula")
        condition = with_values(rule.condition, own)
        if rule not in general:
            condition = all_of(same_term(entry, rule.left), condition)
        cases.append((with_values(rule.right, own), condition))
    return related(
        entry, "=", line.language.resolved(Node("cases", "partial", tuple(chain(*cases))))
    )


def _candidate(
    ring: GeneratingFunctionRing, indices: Indices, plain: list[Term]
) -> tuple[GeneratingFunction, GeneratingFunction]:
    """Return the `d` and `h` of the first two columns. An algebraic `h` is guessed, to be proved later."""
    domain = ring._domain
    d, second = (ring._new(_column(indices, plain, j)) for j in (0, 1))
    quotient = second / d
    if not isinstance(simplest(quotient._recipe), Rational) and all(
        s._recipe.algebraic or not is_closed(s._recipe) for s in (d, second)
    ):
        for count in _TERMS:
            if found := guess(
                domain, quotient._working_terms(domain.affordable(count) + _SPARE), _DEGREE, _SPARE
            ):
                return d, ring._new(found)
    return d, quotient


def _by_recurrence(
    indices: Indices, plain: list[Term], d: GeneratingFunction, h: GeneratingFunction
) -> bool:
    """Return whether hypergeometric terms are proved to be the entries of `(d, h)`, for an algebraic `h`."""
    if not h._recipe.algebraic or not all(map(indices.is_plain, plain)):
        return False
    relation = as_relation(h._equation_rows())
    columns = range(1, min(j for i, j in relation if i == 0))
    with suppress(GaveUp):
        return all(
            (d * h**j).equals(d._new(_column(indices, plain, j))) is True for j in columns
        ) and cancel(
            indices, _relation_terms(indices, plain, relation), Cell(triangle(*indices.names[:2]))
        )
    return False


def array_from_formula(
    group: ArrayParent, source: FormulaLike, d0: Coefficient | None
) -> RiordanArray:
    """Return the array with these entries, proved; or raise ``ValueError``."""
    ring = group.series_ring()
    domain = ring._domain
    if domain.constants is None or not domain.field.is_exact():
        return group(array_from_formula(group.change_ring(QQ), source, d0))
    line = Definition(domain, source, 2)
    equation, values = _formula(line, d0), TreeValues(line.language)
    entry, formula = equation.parts
    try:
        if not values.at(formula, dict.fromkeys(letters(entry), 0)):
            raise Pole("the formula is 0 at n = 0, k = 0, where binomial(-1, -1) is 0 too")
    except ValueError as error:
        if not isinstance(error, Pole) and "none of these cases" not in str(error):
            raise
        raise ValueError(f"{error}; give that entry beside it, as in d0=1") from None
    _refute(group, values, equation, _ROWS)
    n, k = entry.parts
    try:
        tree = times(over(group._weights.tree(k), group._weights.tree(n)), formula)
        reader = TermReader(line.language, letters(entry))
        indices, plain = reader.indices, reader.read(tree, triangle(*letters(entry)))
        array = group.from_classical(*_candidate(ring, indices, plain))
        if _by_recurrence(indices, plain, array.d(), array.h()):
            return array
        claim = Node(
            "claim", None, (equation._replace(parts=(entry._replace(value="T"), formula)), ALWAYS)
        )
        checked = Line(array._subject(), claim, helpers=line.language.helpers).findings()
        if combined_truth(checked) is YES:
            return array
        if (
            (refuted := first_refutation(checked))
            and refuted.place
            and refuted.place[0] < _NAMED_ROWS
        ):
            _refute(group, values, equation, refuted.place[0] + 1)
        reason = (
            f"it differs from the array of its first columns at the entry {refuted.place}"
            if refuted
            else "no method applies"
        )
    except GaveUp as error:
        reason = str(error)
    _refute(group, values, equation, domain.affordable(_TERMS[1]))
    raise ValueError(
        f"the first rows are Riordan, but that was not proved for all: {reason}; from_triangle takes the rows themselves"
    )
