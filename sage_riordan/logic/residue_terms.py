r"""
Terms modulo an integer: as schemes in the digits of their indices, or as periodic sequences.

A single term may have denominators that are not prime to the modulus `m`, though the sum has none. So all
terms are multiplied by a *scale* `s` that clears those, and the sum is taken modulo `ms`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial, reduce
from math import gcd, lcm, prod
from typing import Callable, NamedTuple

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..base.support.bounded import require_time
from ..base.support.types import FlatFraction
from ..recipes.rationals import constant_recipe, fraction_recipe, polynomial_recipe
from ..recipes.recipe import Recipe
from ..recipes.steps import Weighted
from ..theories.calculus import operations as ops
from ..theories.residues.automata import Automaton, TooLargeScheme, combined, mapped
from ..theories.residues.cycles import LISTED_TERMS, Cycle, Cyclic, cyclic
from ..theories.residues.diagonals import diagonal_of
from ..theories.residues.scheme_sums import scheme_of_total, summed_scheme
from ..theories.residues.schemes import Linear, Modulus, Periodic, Scheme, Sign, UnitPower
from .cells import Cell, Form, index_of
from .goals import Refusal, require
from .index_ring import IndexRing, rising, small
from .summands import Binomial, Extraction, Factor, Factorial, Power, Term, support

#: A binomial with a constant bottom up to this is a polynomial. A sum may run to this many more digits than its indices have.
_POLYNOMIAL_BOTTOM, _MOST_MORE_DIGITS = 8, 400


#: A long period may leave so many classes in which a sum is 0.
_MOST_CLASSES = 5000


def _with_one_power_each(ring: IndexRing, term: Term) -> Term:
    """Return a term with one constant to the power of each index, so that primes cancel among the bases."""
    powers = [f for f in term.of_kind(Power) if f.base and not ring.indices(f.base)]
    names = sorted({name for f in powers for name in f.m.indices})
    bases = {name: prod(f.base ** small(f.m.slope(name)) for f in powers) for name in names}
    constant = prod(f.base ** small(f.m.constant) for f in powers)
    return term.without(*powers).scaled(
        constant, *(Power(index_of(i), b) for i, b in bases.items() if b != 1)
    )


def _plainer(ring: IndexRing, terms: Iterable[Term], cell: Cell) -> Iterator[Term]:
    """Iterate over the terms that may be other than 0 on a cell, with polynomials for their small binomials."""

    def polynomial(factor: Factor) -> Term | None:
        if not isinstance(factor, Binomial) or factor.m.slopes or factor.exponent < 0:
            return None
        if not 0 <= (m := factor.m.constant) <= _POLYNOMIAL_BOTTOM:
            return None
        return Term((rising(factor.top - m + 1, m) / ZZ(m).factorial()) ** factor.exponent)

    require(ring.working.is_fast, "its numbers are not rational")
    for term in terms:
        inside = cell.given(*term.conditions)
        if not inside.given(*support(ring, term.factors, inside)).is_empty:
            yield _with_one_power_each(ring, term.replaced(polynomial))


def _denominator(ring: IndexRing, polynomial: FlatFraction) -> int:
    return lcm(*(int(c.denominator()) for c in ring.monomials(polynomial).values()))


def _scale(denominators: Iterable[int], m: int) -> int:
    """Return the part of a common denominator that is made of the primes of `m`."""
    common = ZZ(lcm(*denominators))
    return int(common // common.prime_to_m_part(m))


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
            base, m = (
                (ring.value(factor.base), m)
                if cell.implies(m)
                else (~ring.value(factor.base), m.times(-1))
            )
            require(cell.implies(m), "an exponent changes its sign")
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
        for term in _plainer(ring, terms, ray):
            require(not term.summed, "it has a sum")
            walls = [*term.conditions, *support(ring, term.factors, ray)]
            if all(map(ray.decides, walls)):
                own = [(cyclic(series, m), form) for series, form in _sequences(ring, term, ray)]
                parts.append((term, own, prod(sequence.denominator for sequence, _ in own)))
        self.scale = _scale(
            (_denominator(ring, term.rational / below) for term, _, below in parts), m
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
                if slope * count <= LISTED_TERMS:
                    factors = cycle.window(slope * first + constant, slope * (count - 1) + 1)[
                        :: slope or 1
                    ] * (1 if slope else count)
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


class _Part(NamedTuple):
    """A factor that stands ``copies`` times in a term. ``scheme`` gives it times its ``denominator``."""

    denominator: int
    scheme: Callable[[Modulus], Scheme]
    copies: int = 1


class DigitSum:
    """Some terms in natural ``indices`` modulo a prime power, on a ``cell``. Each is a product of ``schemes``."""

    def __init__(
        self,
        ring: IndexRing,
        terms: Iterable[Term],
        indices: Sequence[str],
        cell: Cell,
        modulus: Modulus,
        substitutions: Sequence[Recipe],
    ) -> None:
        self._ring, self._indices, self._cell = ring, list(indices), cell
        self._prime, self._substitutions = modulus.prime, substitutions
        parts = [(term, list(self._parts(term))) for term in _plainer(ring, terms, cell)]
        constants = [
            term.rational / prod(p.denominator**p.copies for p in own) for term, own in parts
        ]
        self.scale = _scale((_denominator(ring, f) for f in constants), modulus.prime)
        self.modulus = Modulus(
            modulus.prime, modulus.power + int(ZZ(self.scale).valuation(modulus.prime))
        )
        self.schemes = [
            self._product(term, f * self.scale, own) for (term, own), f in zip(parts, constants)
        ]

    def _names(self, term: Term) -> list[str]:
        return [*self._indices, *sorted(term.summed)]

    def _coefficient(self, names: Sequence[str], factor: Extraction) -> _Part:
        powers = [(base, linear(self._ring.whole(e), names)) for base, e in factor.powers]
        found = diagonal_of(
            linear(factor.m, names), factor.fixed, powers, self._prime, self._substitutions
        )
        return _Part(found.denominator, found.scheme)

    def _parts(self, term: Term) -> Iterator[_Part]:
        ring, names, cell = self._ring, self._names(term), self._cell.given(*term.conditions)
        x, one = ring.working.ring.gen(), constant_recipe(ring.working, 1)
        for form in term.conditions:
            if not self._cell.given(*map(index_of, names)).implies(form):
                yield _Part(1, partial(Sign, form=linear(form, names)))
        for factor, copies in Counter(term.factors).items():
            if isinstance(factor, Binomial):
                require(factor.exponent > 0, "it divides by a binomial")
                as_coefficient = Extraction(
                    factor.m, one, ((polynomial_recipe(1 + x), factor.top),)
                )
                yield self._coefficient(names, as_coefficient)._replace(
                    copies=small(copies * factor.exponent)
                )
            elif isinstance(factor, Power):
                yield self._power(names, factor, cell)._replace(copies=copies)
            elif isinstance(factor, Extraction):
                yield self._coefficient(names, factor)._replace(copies=copies)
            else:
                raise Refusal("one of its factors is not seen to be automatic")

    def _power(self, names: Sequence[str], factor: Power, cell: Cell) -> _Part:
        base, x = QQ(self._ring.value(factor.base)), self._ring.working.ring.gen()
        if base and not base.valuation(self._prime):
            form = linear(factor.m, names)
            return _Part(1, lambda modulus: UnitPower(modulus, int(base % modulus.value), form))
        require(cell.implies(factor.m), "an exponent may be negative")
        return self._coefficient(names, Extraction(factor.m, fraction_recipe(x**0, 1 - base * x)))

    def _more_digits(self, term: Term) -> int:
        """Return how many more digits than the indices the summed ones may have."""
        cell, width = self._cell.given(*term.conditions), len(self._indices)
        require(
            all(cell.implies(index_of(j)) for j in term.summed), "an index of a sum may be negative"
        )
        # With L digits each, this is at most width * p^L.
        size = reduce(Form.plus, map(index_of, self._indices), Form((), 1))
        digits = 0
        while not all(
            cell.implies(size.times(self._prime**digits // width).minus(index_of(j)).plus(-1))
            for j in term.summed
        ):
            digits = small(digits + 1, _MOST_MORE_DIGITS)
        return digits

    def _product(
        self, term: Term, polynomial: FlatFraction, parts: Sequence[_Part]
    ) -> list[Scheme]:
        ring, names, modulus = self._ring, self._names(term), self.modulus
        used = [name in ring.indices(polynomial) for name in names]

        def value(indices: Sequence[int]) -> int:
            return int(ring.at(polynomial, dict(zip(names, indices))) % modulus.value)

        factors: list[Scheme] = [Periodic(modulus, value, used, modulus.value if any(used) else 1)]
        for part in parts:
            factors += [part.scheme(modulus)] * part.copies
        if not term.summed:
            return factors
        return [
            summed_scheme(factors, len(self._indices), len(term.summed), self._more_digits(term))
        ]

    def _by_factors(self) -> Automaton:
        m, width = self.modulus.value, len(self._indices)
        total = mapped(lambda _: 0, Sign(self.modulus, Linear(())).automaton(width))
        for factors in self.schemes:
            term = reduce(
                partial(combined, lambda a, b: a * b % m), (own.automaton(width) for own in factors)
            )
            total = combined(lambda a, b: (a + b) % m, total, term)
        return total

    def automaton(self) -> Automaton:
        """Return an automaton for the sum times its scale, which is right on the cell."""
        with suppress(TooLargeScheme):
            return self._by_factors()
        # The factors may need far more states than the sum. Linear algebra finds its least scheme.
        walls = [Sign(self.modulus, linear(wall, self._indices)) for wall in self._cell.forms]
        products, width = [[*factors, *walls] for factors in self.schemes], len(self._indices)
        return scheme_of_total(products, self.modulus, width).automaton(width)


def linear(form: Form, names: Sequence[str]) -> Linear:
    return Linear(tuple(form.slope(name) for name in names), form.constant)
