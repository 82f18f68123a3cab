r"""
One row, without the rows above it.
"""

from __future__ import annotations

from itertools import islice
from typing import cast

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..algebraic.minimal_polynomials import small_equation
from ..holonomic.terms import terms
from ..kernels.fractions import far_coefficient
from ..recipes.leaves import Rational
from ..recipes.rationals import fraction_degree, simplest
from ..series.element import GeneratingFunction
from ..support.interrupts import holding_interrupts
from ..support.memory import require_count
from ..support.types import Row
from .choice import FEW_ROWS, exponential_route, first_rows, require_entries
from .pair import SeriesPair

#: A row that is computed as one series takes this many times its size.
_LONE_ROW_WORKSPACE = 40
#: Halving costs the square of the degree of `h`. Past this one, Lagrange's formula is cheaper.
_HALVING_DEGREE = 12


def _row_of_fraction(pair: SeriesPair, n: int) -> Row:
    """Return row ``n`` as `[x^n]\\, d/(1 - yh)`, for a rational `h`."""
    d, (above, below) = simplest(pair.d._recipe), cast(Rational, simplest(pair.h._recipe)).fraction
    in_y = d.ring
    ring = PolynomialRing(in_y, "Y_")
    top, bottom = d.fraction if isinstance(d, Rational) else (terms(d, n + 1), in_y.one())
    top, bottom, above, below = (
        ring([in_y([c]) for c in p.list()]) for p in (top, bottom, above, below)
    )
    row = far_coefficient(top * below, bottom * (below - above * ring([in_y.gen()])), n)
    return list(row.padded_list(n + 1))


def _row_series(pair: SeriesPair, n: int) -> tuple[GeneratingFunction, bool]:
    """
    Return `d(\\bar h)\\, \\bar h'\\, (x/\\bar h)^{n+1}`, and whether its factors are rational.

    By Lagrange's formula, its terms are row ``n`` from the diagonal to the left.
    """
    inverse = pair.h_inverse
    outer = pair.d(inverse)
    # Those that are found to be rational are from then on expanded as such.
    rational = [small_equation(part._recipe, 1) is not None for part in (inverse, outer)]
    return outer * inverse.derivative() * (pair.h.parent().gen() / inverse) ** (n + 1), all(
        rational
    )


def far_row_series(pair: SeriesPair, n: int) -> GeneratingFunction | None:
    """Return the series of row ``n``, if it has a short recurrence where the columns have none."""
    h = simplest(pair.h._recipe)
    if isinstance(h, Rational) or not h.algebraic or not pair.u.is_unit():
        return None
    series, is_short = _row_series(pair, n)
    return series if is_short else None


def _row_by_lagrange(pair: SeriesPair, n: int) -> Row:
    rest = terms(_row_series(pair, n)[0]._recipe, n).padded_list(n)
    return [terms(pair.d._recipe, n + 1)[n], *reversed(rest)]


@holding_interrupts
def lone_row(pair: SeriesPair, n: int) -> Row:
    require_count("max_terms", n, f"row {n}")
    pair = pair.completed(n + 1)
    require_entries(pair, n, _LONE_ROW_WORKSPACE * n, f"row {n}")
    h = simplest(pair.h._recipe)
    if n < FEW_ROWS or h.working.inexact or (not isinstance(h, Rational) and not pair.u.is_unit()):
        return first_rows(pair, n + 1)[n]
    if not h.algebraic and (rows := exponential_route(pair, n + 1)):
        return pair.lowered(next(islice(rows, n, None)))
    short = isinstance(h, Rational) and (
        fraction_degree(h) <= _HALVING_DEGREE or not pair.u.is_unit()
    )
    row = _row_of_fraction(pair, n) if short else _row_by_lagrange(pair, n)
    return pair.lowered(pair.weights.weighted_row(row))
