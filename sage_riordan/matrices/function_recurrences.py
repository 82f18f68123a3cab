r"""
Proving a recurrence among the entries of a triangle that has a generating function, but no formula.

Moving an entry by `(i, j)` multiplies `F(x, y)` by `x^{-i} y^{-j}`, and a factor `n` is `x\, d/dx`.
So what the recurrence leaves over, at all integers, has a known generating function. The recurrence
holds if that lies in the first rows, or in the first columns, and is 0 there within the range.
"""

from __future__ import annotations

from copy import copy
from math import inf

from sage.rings.padics.precision_error import PrecisionError
from sage.rings.polynomial.polynomial_element import Polynomial

from ..base.support.bounded import GaveUp
from ..base.support.truth import NO, YES
from ..recipes.leaves import Terms
from ..series.claims.rule_checks import RuleCheck
from ..series.element.generating_function import GeneratingFunction
from ..text.reading.sage_objects import ReadySeries
from ..text.syntax.building import coefficient_of, number, raised
from ..text.syntax.tree import Node
from ..text.terms.language import Meaning
from ..text.terms.term_reader import TermReader
from ..theories.hypergeometric.inequalities import greatest, index_form, least
from ..theories.summation.derivation import Decision


def _shifts(check: RuleCheck, name: str) -> list[tuple[int, int, Polynomial]]:
    """Return the `(i, j)` and the polynomial in `n` of each entry in a rule, or raise ``GaveUp``."""
    language, working = copy(check.language), check.language.domain.working
    unknown = number(ReadySeries(Terms(working, working.ring.one(), 1), language.domain, "x_"))

    def entry(n: Node, k: Node) -> Node:
        return coefficient_of("x_", n, raised(unknown, k))

    language.meanings = {**language.meanings, (name, 2): Meaning(entry, int)}
    reader, found = TermReader(language), []
    indices = reader.indices
    for c, factors in reader.read(check.difference, dict(zip(check.frame.letters, indices.all))):
        is_entry = len(factors) == 1 and len(factors[0].series) == 2 and factors[0].exponent == 1
        j, i = (
            (
                indices.as_integer(a - v)
                for a, v in zip(factors[0].arguments, (indices.k, indices.n))
            )
            if is_entry
            else (None, None)
        )
        if (
            i is None
            or j is None
            or indices.slots(c) - {0}
            or indices.slots(indices.one * c.denominator())
        ):
            raise GaveUp("this triangle has no formula, and only its linear recurrences are proved")
        found.append(
            (
                i,
                j,
                indices.flat.to_polynomial(c.numerator())
                / indices.at(indices.one * c.denominator()),
            )
        )
    return found


def by_bivariate_function(F: GeneratingFunction, check: RuleCheck, name: str) -> Decision | None:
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
    if bottom.degree() > 0:
        columns = (c.numerator().degree() - c.denominator().degree() for c in top.coefficients())
        first_column = least(check.frame.edges, index_form(1))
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
        # The points in these rows have v + u below this, as v and u are at most linear in the row.
        last = greatest(
            [*check.frame.edges, index_form(0).times(-1).plus(top.degree() - highest)],
            check.frame.edges[0].plus(check.frame.edges[1]),
        )
        if last == inf:
            return None
        if (failure := check.values.first_failure(int(max(last, 0)) + 1, inf)) is not None:
            return Decision(NO, failure=failure)
        if check.values.compared <= last:
            return None
    return Decision(YES)
