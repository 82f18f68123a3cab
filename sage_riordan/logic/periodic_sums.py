"""Terms in one index that are periodic modulo an integer."""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd, lcm, prod
from typing import Callable, NamedTuple

from sage.rings.integer_ring import ZZ

from ..base.support.bounded import require_time
from ..recipes.rationals import fraction_recipe
from ..recipes.recipe import Recipe
from ..recipes.steps import Weighted
from ..theories.calculus import operations as ops
from ..theories.residues.cycles import LISTED_TERMS, Cycle, Cyclic, cyclic
from .cells import Cell, Form, index_of
from .goals import Refusal, require
from .index_ring import IndexRing, small
from .residue_terms import denominator_of, live_terms, scale_for
from .summands import Extraction, Factorial, Power, Term, support

#: A long period may leave so many classes in which a sum is 0. On a ray of this length, all values are computed.
_MOST_CLASSES, SHORT_RAY = 5000, 5000


def _sequences(ring: IndexRing, term: Term, cell: Cell) -> list[tuple[Recipe, Form]]:
    """Return the factors of a term in one index as terms of series. A factorial joins a coefficient with its slope."""
    x, found, left = ring.working.ring.gen(), list[tuple[Recipe, Form]](), list(term.factors)
    for factor in sorted(term.factors, key=lambda own: not isinstance(own, Factorial)):
        if factor not in left:
            continue
        left.remove(factor)
        m = factor.m
        if isinstance(factor, Factorial):
            require(factor.exponent > 0, "it divides by a factorial")
            plain = (f for f in left if isinstance(f, Extraction) and not f.powers)
            own = next(
                (f for f in plain if f.m.slopes == m.slopes and f.m.constant <= m.constant), None
            )
            ones = fraction_recipe(x**0, 1 - x)
            series = (
                ones if own is None else ops.shift(own.fixed, small(m.constant - own.m.constant))
            )
            left = left if own is None else list(Term(ring.one, tuple(left)).without(own).factors)
            found += [
                (Weighted(ring.working, s, 1, 0), m)
                for s in [series, *[ones] * small(factor.exponent - 1)]
            ]
        elif isinstance(factor, Power):
            base = ring.value(factor.base)
            base, m = (base, m) if cell.decides(m) else (~base, m.times(-1))
            found.append((fraction_recipe(x**0, 1 - base * x), m))
        elif isinstance(factor, Extraction) and not factor.powers:
            found.append((factor.fixed, m))
        else:
            raise Refusal("one of its factors is not seen to be periodic")
    return found


class _PeriodicTerm(NamedTuple):
    """A ``polynomial`` with integer coefficients, times terms of ``cycles``."""

    polynomial: Callable[[int], int]
    degree: int
    cycles: list[tuple[Cycle, int, int]]


class PeriodicSum:
    """
    Some terms in one ``index``, modulo `m`, on a ray where no condition and no order changes its sign.

    Each obeys a monic recurrence with constant coefficients. So do their products and sums, with the product
    and the sum of the orders: ``order`` values in a row that are 0 make all later ones 0.
    """

    def __init__(
        self, ring: IndexRing, terms: Iterable[Term], index: str, ray: Cell, m: int
    ) -> None:
        parts: list[tuple[Term, list[tuple[Cyclic, Form]], int]] = []
        for term in live_terms(ring, terms, ray):
            require(not term.summed, "it has a sum")
            walls = [*term.conditions, *support(ring, term.factors, ray)]
            if all(map(ray.decides, walls)):
                own = [(cyclic(series, m), form) for series, form in _sequences(ring, term, ray)]
                is_short = ray.greatest(index_of(index)) - ray.least(index_of(index)) < SHORT_RAY
                require(
                    is_short or all(form.slope(index) >= 0 for _, form in own),
                    "one of its sequences runs backwards",
                )
                parts.append((term, own, prod(sequence.denominator for sequence, _ in own)))
        self.scale = scale_for(
            (denominator_of(ring, term.rational / below) for term, _, below in parts), m
        )
        self.modulus = m * self.scale
        self._terms = []
        for term, own, below in parts:
            f = term.rational * self.scale / below
            p = ring.univariate(f.numerator()) / ring.univariate(f.denominator())[0]
            cycles = [
                (sequence.cycle(self.modulus), form.slope(index), form.constant)
                for sequence, form in own
            ]
            self._terms.append(_PeriodicTerm(p, p.degree(), cycles))
        self.order = sum(
            (term.degree + 1) * prod(own.order for own, _, _ in term.cycles) for term in self._terms
        )

    def values(self, first: int, count: int) -> list[int]:
        """Return so many values of the sum times its scale."""
        small(count, LISTED_TERMS)
        require_time()
        total = [0] * count
        for polynomial, degree, cycles in self._terms:
            indices = range(first, first + count)
            own = (
                [int(polynomial(n) % self.modulus) for n in indices]
                if degree
                else [int(polynomial(0) % self.modulus)] * count
            )
            for cycle, slope, constant in cycles:
                if 0 < slope * count <= LISTED_TERMS:
                    run = cycle.window(slope * first + constant, slope * (count - 1) + 1)
                    factors = run[::slope]
                else:
                    factors = [cycle.window(slope * n + constant, 1)[0] for n in indices]
                own = [a * b % self.modulus for a, b in zip(own, factors)]
            total = [(a + b) % self.modulus for a, b in zip(total, own)]
        return total

    def first_zero(self, start: int, period: int) -> int | None:
        """
        Return the first index from ``start`` on at which the sum is 0, given a long ``period`` from there on.

        A divisor of the period is a period modulo the gcd `g` of the differences that it makes, which obey the
        recurrence too. Only the classes in which the sum is 0 modulo `g` are split by the next prime.
        """
        primes = sorted((i, int(q)) for q, e in ZZ(period).factor() for i in range(e))
        first, places, step = self.values(start, self.order), [start], 1
        for _, q in [(0, 1), *primes]:
            small(len(places) * q, _MOST_CLASSES)
            places, step = [n + i * step for n in places for i in range(q)], step * q
            g = gcd(
                self.modulus, *(a - b for a, b in zip(first, self.values(start + step, self.order)))
            )
            places = [n for n in places if self.values(n, 1)[0] % g == 0]
        return min(places, default=None)

    def period(self) -> tuple[int, int]:
        """Return an index from which on the sum has a period, if that lies on the ray; and that period."""
        starts, periods = [0], [self.modulus if term.degree else 1 for term in self._terms]
        for cycle, slope, constant in (
            own for term in self._terms for own in term.cycles if own[1]
        ):
            start, period = cycle.period
            starts.append(-((constant - start) // slope))
            periods.append(period // gcd(period, slope))
        return max(starts), lcm(*periods)
