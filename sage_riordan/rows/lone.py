r"""
One row, without the rows above it.
"""

from __future__ import annotations

from itertools import islice

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..algebraic.minimal_polynomials import small_equation
from ..arrays.base import ArrayBase
from ..holonomic.terms import terms
from ..kernels.fractions import far_coefficient
from ..recipes.leaves import Rational
from ..recipes.rationals import fraction_degree, simplest
from ..series.element import GeneratingFunction
from ..support.interrupts import holding_interrupts
from ..support.memory import require_count
from .choice import (
    FEW_ROWS,
    completed,
    exponential_route,
    first_rows,
    lowered_rows,
    require_entries,
    weighted_row,
)
from .ordinary import Row

#: A row that is computed as one series takes this many times its size.
_LONE_ROW_WORKSPACE = 40


def _row_of_fraction(array: ArrayBase, n: int) -> Row:
    """Return row ``n`` as `[x^n]\\, d/(1 - yh)`, for a rational `h`."""
    d, (above, below) = simplest(array._d._recipe), simplest(array._h._recipe).data
    in_y = d.domain.ring
    ring = PolynomialRing(in_y, "Y_")
    top, bottom = d.data if isinstance(d, Rational) else (terms(d, n + 1), in_y.one())
    top, bottom, above, below = (
        ring([in_y([c]) for c in p.list()]) for p in (top, bottom, above, below)
    )
    row = far_coefficient(top * below, bottom * (below - above * ring([in_y.gen()])), n)
    return list(row.padded_list(n + 1))


def _row_series(array: ArrayBase, n: int) -> tuple[GeneratingFunction, bool]:
    """
    Return `d(\\bar h)\\, \\bar h'\\, (x/\\bar h)^{n+1}`, and whether its factors are rational.

    By Lagrange's formula, its terms are row ``n`` from the diagonal to the left.
    """
    inverse = array._h_inverse
    outer = array._d(inverse)
    # Those that are found to be rational are from then on expanded as such.
    rational = [small_equation(part._recipe, 1) is not None for part in (inverse, outer)]
    return outer * inverse.derivative() * (array._x / inverse) ** (n + 1), all(rational)


def far_row_series(array: ArrayBase, n: int) -> GeneratingFunction | None:
    """Return the series of row ``n``, if it has a short recurrence where the columns have none."""
    h = simplest(array._h._recipe)
    if isinstance(h, Rational) or not h.algebraic or not array._u.is_unit():
        return None
    series, is_short = _row_series(array, n)
    return series if is_short else None


def _row_by_lagrange(array: ArrayBase, n: int) -> Row:
    rest = terms(_row_series(array, n)[0]._recipe, n).padded_list(n)
    return [terms(array._d._recipe, n + 1)[n], *reversed(rest)]


@holding_interrupts
def lone_row(array: ArrayBase, n: int) -> Row:
    require_count("max_terms", n, f"row {n}")
    array = completed(array, n + 1)
    require_entries(array, n, _LONE_ROW_WORKSPACE * n, f"row {n}")
    h = simplest(array._h._recipe)
    if n < FEW_ROWS or h.domain.inexact or (not isinstance(h, Rational) and not array._u.is_unit()):
        return first_rows(array, n + 1)[n]
    if array.is_exponential() and not h.algebraic and (rows := exponential_route(array, n + 1)):
        return next(lowered_rows(array, islice(rows, n, None)))
    short = isinstance(h, Rational) and (fraction_degree(h) <= 12 or not array._u.is_unit())
    row = _row_of_fraction(array, n) if short else _row_by_lagrange(array, n)
    return next(lowered_rows(array, iter([weighted_row(row) if array.is_exponential() else row])))
