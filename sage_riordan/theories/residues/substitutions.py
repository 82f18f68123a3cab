r"""
Guesses for a `\varphi` such that an algebraic series is rational in `t`, where `x = t/\varphi(t)`.

Nothing rests on them: :mod:`.diagonals` uses one only if it proves that the series is rational there.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress

from sage.rings.polynomial.polynomial_element import Polynomial

from ...base.kernels.pade import pade
from ...base.support.bounded import GaveUp
from ...recipes.expansion import expand
from ...recipes.recipe import Recipe
from ..algebraic.elimination import modest_effort
from ..algebraic.minimal_polynomials import equation_of, flat_ring_of
from .diagonals import as_fraction

#: A guess rests on so many terms, of which so many are to spare.
_TERMS, _SPARE = 24, 8


def _of_conic(series: Recipe) -> Iterator[tuple[Polynomial, Polynomial]]:
    r"""Iterate over `\varphi = 1 + bt + ct^2`, if the series is rational in the square root of `(1 - bx)^2 - 4cx^2`."""
    rows = flat_ring_of(series).to_polynomials(equation_of(series, modest_effort()))
    if len(rows) == 3:
        factors = (rows[1] ** 2 - 4 * rows[0] * rows[2]).squarefree_decomposition()
        odd = rows[0].parent().prod(p for p, e in factors if e % 2)
        if odd[0] and odd.degree() < 3:
            b = -odd[1] / odd[0] / 2
            yield odd.parent()([1, b, (b**2 - odd[2] / odd[0]) / 4]), odd**0


def _by_reversion(series: Recipe) -> Iterator[tuple[Polynomial, Polynomial]]:
    """Iterate over the fractions for which `t` is `x` times the series, or the series less its first term."""
    p = expand(series, _TERMS + 1)
    for t in (p << 1, p - p[0]):
        if t[1] and (found := pade((t / t[1]).revert_series(_TERMS + 1) >> 1, _TERMS, _SPARE)):
            yield found[1], found[0]


def substitutions_for(series: Iterable[Recipe]) -> list[tuple[Polynomial, Polynomial]]:
    r"""Return the numerator and the denominator of each `\varphi` that may suit some series."""
    found: list[tuple[Polynomial, Polynomial]] = []
    for own in series:
        if own.algebraic and as_fraction(own) is None:
            with suppress(GaveUp):
                found += list(_of_conic(own)) or _by_reversion(own)
    return list(dict.fromkeys(found))
