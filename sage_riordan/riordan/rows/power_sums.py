r"""
One entry of an exponential array whose `d` and `h` are sums of exponentials.

Then `d h^k` is such a sum too, and `n!\, [x^n]\, x^i e^{\mu x}` is `n(n-1)\cdots(n-i+1)\, \mu^{n-i}`.
An odd `h` of sines is one of hyperbolic sines with other signs, and so is an even or odd `d`.
"""

from __future__ import annotations

from bisect import insort
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from enum import Enum
from functools import cache
from itertools import count
from math import perm

from sage.arith.misc import gcd
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ...base.fields.domains import domain_of
from ...base.kernels.linear import solution
from ...base.kernels.multivariate import factored, flat_ring
from ...base.support.bounded import GaveUp
from ...base.support.memory import require_bytes
from ...base.support.types import RationalNumber
from ...matrices.weights import EXPONENTIAL
from ...recipes import steps
from ...recipes.expansion import WORKSPACE
from ...recipes.leaves import Rational
from ...recipes.rationals import simplest
from ...recipes.recipe import Recipe
from ...theories.algebraic.elimination import modest_effort
from ...theories.calculus.recognition import recognised
from ...theories.holonomic.checking import first_terms
from ...theories.holonomic.closure import differential_equation
from .pair import SeriesPair

#: The exponents in `h` are at most this many steps apart, or its powers would be long.
_WIDEST = 64
#: A base is searched for factors up to this.
_SMALL_PRIME = 1000

#: The coefficient of `x^i e^{\mu x}`, by `(\mu, i)`.
_Sum = dict[tuple[RationalNumber, int], RationalNumber]


class _Kind(Enum):
    """What a series is a sum of. For cosines and sines, the value is the parity of its powers of `x`."""

    COSINES, SINES, EXPONENTIALS = range(3)


def _as_sum(recipe: Recipe, kind: _Kind) -> _Sum | None:
    """Return a series as a sum of exponentials; for cosines or sines, after `x^2` is put for `-x^2`."""
    equation = differential_equation(recipe, modest_effort())
    if any(p.degree() > 0 for p in equation):  # the least equation need not have constants in it
        # The ordinary generating function is then rational, and its denominator is one that has.
        terms = recognised(steps.Weighted(recipe.working, recipe, 1, 0))
        if not isinstance(fraction := simplest(terms), Rational):
            return None
        start = max(fraction.top.degree() - fraction.bottom.degree() + 1, 0)
        equation = list(map(recipe.ring, [0] * start + fraction.bottom.list()[::-1]))
    weights = [p[0] for p in equation]
    values = [c * ZZ(n).factorial() for n, c in enumerate(first_terms(recipe, len(weights)))]
    if kind is not _Kind.EXPONENTIALS:
        if any(values[1 - kind.value :: 2]) or (any(weights[::2]) and any(weights[1::2])):
            return None
        weights, values = (
            [c * (-1) ** (n // 2) for n, c in enumerate(row)] for row in (weights, values)
        )
    flat = flat_ring(QQ)
    factors = [
        (flat.to_polynomial(q), e)
        for q, e in factored(flat.from_polynomials([recipe.ring(weights)]))
    ]
    if any(q.degree() > 1 for q, _ in factors):
        return None
    places = [(-q[0] / q[1], i) for q, e in factors for i in range(e)]
    columns = [[_moment(place, n) for n in range(len(values))] for place in places]
    found = solution(columns, values, recipe.working)
    return None if found is None else {place: c for place, c in zip(places, found) if c}


def _moment(place: tuple[RationalNumber, int], n: int) -> RationalNumber:
    return perm(n, place[1]) * place[0] ** (n - place[1]) if n >= place[1] else QQ.zero()


def _sum_of_powers(pairs: Iterable[tuple[Integer, Integer]], n: int) -> Integer:
    """
    Return the sum of the `w\\, b^n` for some pairs `(b, w)`.

    From the largest base down, the weight of `pb` joins that of `b` with the factor `p^n`. So only primes are raised.
    """
    weights: dict[Integer, Integer] = defaultdict(ZZ)
    for base, w in pairs:
        weights[abs(base)] += -w if base < 0 and n % 2 else w
    pending, power = sorted(weights), cache(lambda p: p**n)
    while pending and pending[-1] > 1:
        base = pending.pop()
        w, p = weights.pop(base), base.trial_division(_SMALL_PRIME)
        if not w:
            continue
        if base // p not in weights:
            insort(pending, base // p)
        # A base with no small factor comes once, so its power is not kept.
        weights[base // p] += w << n if p == 2 else w * (power(p) if p < base else p**n)
    return weights[1] + weights[0] * (n == 0)


class PowerSums:
    """The entries of an array that is of this kind."""

    def __init__(self, d: _Sum, h: _Sum, kind_of_d: _Kind) -> None:
        self._d, self._kind = d, kind_of_d
        self._lowest = min(mu for mu, _ in h)
        self._stride = gcd([mu - self._lowest for mu, _ in h])
        self._h = domain_of(QQ).ring(
            {int((mu - self._lowest) / self._stride): c for (mu, _), c in h.items()}
        )

    def entry(self, n: int, k: int) -> RationalNumber:
        """Return an entry."""
        what = f"entry ({n}, {k})"
        require_bytes(WORKSPACE * (n * (n + k).bit_length() + k * k * self._h.degree()), what)
        weights, total = (self._h.numerator() ** k).list(), QQ.zero()
        for (mu, i), c in self._d.items():
            start = mu + k * self._lowest
            below = start.denominator().lcm(self._stride.denominator())
            bases = count(ZZ(start * below), ZZ(self._stride * below))
            if n >= i:
                powers = _sum_of_powers(zip(bases, weights), n - i)
                total += c * perm(n, i) * powers / below ** (n - i)
        sign = (
            1 if self._kind is _Kind.EXPONENTIALS else (-1) ** ((n - k - self._kind.value) // 2 % 2)
        )
        return sign * total / (self._h.denominator() ** k * ZZ(k).factorial())


def power_sums(pair: SeriesPair) -> PowerSums | None:
    """Return the entries of an array, if it is proved to be of this kind."""
    d, h = pair.d._recipe, pair.h._recipe
    if pair.weights is not EXPONENTIAL or not pair.working.is_fast or h.algebraic:
        return None
    with suppress(GaveUp):
        for of_h, of_d in (
            (_Kind.EXPONENTIALS, _Kind.EXPONENTIALS),
            (_Kind.SINES, _Kind.COSINES),
            (_Kind.SINES, _Kind.SINES),
        ):
            inner = _as_sum(h, of_h)
            if inner and not any(i for _, i in inner) and (outer := _as_sum(d, of_d)):
                exponents = [mu for mu, _ in inner]
                if max(exponents) - min(exponents) <= _WIDEST * gcd(exponents):
                    return PowerSums(outer, inner, of_d)
    return None
