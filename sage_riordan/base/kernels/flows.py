r"""
The logarithm `a + b\, \partial_x` of a pair `(d, h)` with a unit diagonal, and the way back [BT1980]_.

They are tied by Julia's equation `b(h) = h' b`, and by `a(h) - a = b\, d'/d`. If `h - x` has the
order `m`, so has `b`, with the same first term. Each side modulo `x^n` depends only on the other
modulo `x^n`, so the polynomials that are given may stand for the series, however far they are read.
"""

from __future__ import annotations

from functools import lru_cache
from math import isqrt
from typing import Callable

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..fields.domains import domain_of
from . import transcendental
from .composition import Substitution
from .products import power, product, quotient, reciprocal


def _solved(
    h: Polynomial, factor: Polynomial, target: Polynomial, first: int, n: int
) -> Polynomial:
    r"""
    Return the terms from ``first`` to before ``n`` of `s`, where `s(h) -` ``factor`` `s =` ``target``.

    The term `x^k` of `s` first shows at `x^{k + lag}`, so the system is triangular. With `s = x^k t`, and divided
    by `h^k`, it is one of the same form for `t`. So `\sqrt{n}` powers of `h` serve for one block of terms after another.
    """
    lag = int((h - h.parent().gen()).valuation()) - 1
    u, size, tidy = h >> 1, n + lag - first, domain_of(h.base_ring()).tidy
    powers = [h.parent().one()]
    for _ in range(2 * isqrt(size) + 1):
        powers.append(product(powers[-1], u, size))
    found, rest = [0] * first, target.truncate(n + lag) >> first
    step, inverse = reciprocal(powers.pop(), size), power(u, -first, size)
    while len(found) < n:
        left = n + lag - len(found)
        factor, rest = product(factor, inverse, left), product(rest, inverse, left)
        for i, column in enumerate(powers[: n - len(found)]):
            image = (column - factor).truncate(left - i)
            found.append(rest[lag] / image[lag])
            rest = tidy(rest - image * found[-1]) >> 1
        inverse = step
    return h.parent()(found)


def _shared(
    job: Callable[[Polynomial, int], Polynomial],
) -> Callable[[Polynomial, int], Polynomial]:
    """Return a job that keeps its last answer over ``QQ``. The two series of a pair ask for the same one in turn."""
    kept = lru_cache(1)(lambda ring, p, n: job(p, n))
    return lambda p, n: kept(p.parent(), p, n) if p.base_ring() is QQ else job(p, n)


@_shared
def _long_field(h: Polynomial, size: int) -> Polynomial:
    rest = h - h.parent().gen()
    m, slope = int(rest.valuation()), h.derivative()
    image = (power(h >> 1, m, size - 1) - slope) << m
    return rest.truncate(m + 1) + _solved(h, slope, image * -rest[m], m + 1, size)


def vector_field(h: Polynomial, n: int) -> Polynomial:
    """Return `b` modulo `x^n`."""
    if not (rest := (h - h.parent().gen()).truncate(n)):
        return rest
    return _long_field(h, n + int(rest.valuation()) - 1).truncate(n)


def growth_rate(d: Polynomial, h: Polynomial, n: int) -> Polynomial:
    """Return `a` modulo `x^n`."""
    if not (rest := (h - h.parent().gen()).truncate(n)):
        return transcendental.log(d, n)
    size = n + int(rest.valuation()) - 1
    target = product(_long_field(h, size), quotient(d.derivative(), d, size), size)
    return _solved(h, h.parent().one(), target, 1, n)


@_shared
def _long_flow(b: Polynomial, n: int) -> Polynomial:
    """
    Return `h` modulo `x^n`, by Newton's iteration on `\\int_x^h dt/b(t) = 1`.

    A step takes one composition, and from `p` right terms gives `2p - 1`.
    """
    x = b.parent().gen()
    m, sizes = int(b.valuation()), [n]
    while sizes[-1] > m + 1:
        sizes.append(max(sizes[-1] // 2 + 1, m + 1))
    h = x + b.truncate(m + 1)
    for p, size in zip(sizes[::-1], sizes[-2::-1]):
        at_h, gain = Substitution(h, size + m - 1)(b), size - p
        error = (at_h - product(h.derivative(), b, size + m - 1)) >> p + m - 1
        rate = quotient(error, product(b >> m, at_h >> m, gain), gain)
        h += product(at_h >> m, transcendental.integral(rate << p - m - 1) >> p - m, gain) << p
    return h


def flow(b: Polynomial, n: int) -> Polynomial:
    """Return `h` modulo `x^n`."""
    h = _long_flow(b, n + int(b.valuation()) - 1) if b.truncate(n) else b.parent().gen()
    return h.truncate(n)


def growth(a: Polynomial, b: Polynomial, n: int) -> Polynomial:
    """Return `d` modulo `x^n`."""
    if not b.truncate(n):
        return transcendental.exp(a, n)
    m = int(b.valuation())
    change = Substitution(_long_flow(b, n + m - 1), n + m - 1)(a) - a
    return transcendental.exp(transcendental.integral(quotient(change >> m, b >> m, n - 1)), n)
