r"""
Proving a recurrence among the entries of a triangle that has a generating function, but no formula.

Moving an entry by `(i, j)` multiplies `F(x, y)` by `x^{-i} y^{-j}`, and a factor `n` is `x\, d/dx`.
So what the recurrence leaves over, at all integers, has a known generating function. The recurrence
holds if that lies in the first rows, or in the first columns, and is 0 there within the range.
"""

from __future__ import annotations

from math import inf
from typing import cast

from sage.rings.padics.precision_error import PrecisionError
from sage.rings.polynomial.polynomial_element import Polynomial

from ..base.support.bounded import GaveUp
from ..base.support.truth import NO, YES
from ..logic.cells import Cell, index_of
from ..logic.summands import Term
from ..recipes.rationals import is_monomial
from ..series.claims.findings import Outcome
from ..series.claims.rule_checks import RuleCheck
from ..series.element.generating_function import GeneratingFunction
from ..summation.recurrence_reader import with_unknown
from ..summation.term_reader import TermReader


def _shifts(check: RuleCheck, name: str) -> list[tuple[int, int, Polynomial]]:
    """Return the `(i, j)` and the polynomial in `n` of each entry in a rule, or raise ``GaveUp``."""
    (n, k), found = check.frame.letters, []
    language, unknown = with_unknown(check.language, name, 2)
    reader = TermReader(language, [n, k])
    indices = reader.indices
    for term in reader.read(check.difference):
        is_entry = term == Term(term.rational, tuple(term.extractions[:1]))
        moves = [
            indices.as_integer(a - v)
            for factor in term.extractions
            if [base for base, _ in factor.powers] == [unknown] and is_monomial(factor.fixed, 0)
            for a, v in zip(indices.arguments(factor), indices.all)
        ]
        has_polynomial = indices.is_polynomial(term.rational) and k not in indices.indices(
            term.rational
        )
        if not (is_entry and has_polynomial) or len(moves) != 2 or None in moves:
            raise GaveUp("this triangle has no formula, and only its linear recurrences are proved")
        found.append((*moves, indices.in_n(term.rational)))
    return cast("list[tuple[int, int, Polynomial]]", found)


def by_bivariate_function(F: GeneratingFunction, check: RuleCheck, name: str) -> Outcome | None:
    """Return a proof of a recurrence whose coefficients are polynomials in `n`, if one is found."""
    try:
        shifts = _shifts(check, name)
    except (GaveUp, PrecisionError):
        return None
    x, y, lower = F.parent().gen(), F.base_ring().gen(), check.language.domain.lower
    highest, left_over = max([0, *(i for i, _, _ in shifts)]), F.parent().zero()
    if check.language.domain.field is not F.base_ring().base_ring():
        return None
    for i, j, p in shifts:
        part = F
        for c in p(p.parent().gen() - i).list():
            left_over += lower(c) * y**-j * x ** (highest - i) * part
            part = x * part.derivative()
    if (fraction := left_over._as_fraction()) is None:
        return None
    top, bottom = fraction
    cone, (n, k) = Cell(check.frame.walls), map(index_of, check.frame.letters)
    if bottom.degree() > 0:
        columns = (c.numerator().degree() - c.denominator().degree() for c in top.coefficients())
        first_column = cone.least(k)
        is_in_columns = all(
            c.numerator().degree() <= 0 == c.denominator().degree() for c in bottom.list()
        )
        if (
            not is_in_columns
            or any(c.denominator().number_of_terms() > 1 for c in top.coefficients())
            or max(columns) >= first_column
        ):
            return None
    else:
        last = cone.given(n.times(-1).plus(int(top.degree()) - highest)).greatest(check.values.row)
        if last == inf:
            return None
        if (failure := check.values.first_failure(int(max(last, 0)) + 1, inf)) is not None:
            return Outcome(NO, failure=failure)
        if check.values.compared <= last:
            return None
    return Outcome(YES)
