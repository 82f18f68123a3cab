r"""
Sequences that obey a monic recurrence with constant coefficients modulo `m`, and so are periodic in the end.

Three kinds of sequence do: those with a rational generating function; those with a recurrence whose leading
coefficient is always prime to `m`; and those like Bell's, whose exponential generating function is elementary.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from itertools import count, product
from math import gcd
from typing import Callable, NamedTuple

from sage.arith.functions import lcm
from sage.matrix.constructor import matrix
from sage.matrix.special import identity_matrix
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...base.support.bounded import GaveUp, require_time
from ...base.support.interrupts import require_main_thread
from ...base.support.types import FlatFraction, RationalNumber
from ...recipes.expansion import expand
from ...recipes.rationals import simplest
from ...recipes.recipe import Recipe
from ...recipes.steps import Weighted
from ..algebraic.elimination import full_effort
from ..elementary.function_tower import FunctionTower
from ..elementary.simplification import with_value
from ..holonomic.closure import shortest_recurrence
from .automata import TooLargeScheme
from .diagonals import as_fraction

#: A recurrence may have this order, and a differential system this size.
_LARGEST_ORDER, _LARGEST_SYSTEM = 20000, 650
#: Terms up to this index come from one expansion.
LISTED_TERMS = 10**6
#: A multiple of a period is factored if it has parts of at most so many bits.
_FACTORED_BITS = 180


class Cycle:
    """The sequence modulo `m` that starts with ``initial``, and that the monic polynomial ``chi`` of the shift takes to 0."""

    def __init__(
        self, m: int, chi: Sequence[RationalNumber], initial: Sequence[RationalNumber]
    ) -> None:
        self.modulus, self.order = m, len(chi) - 1
        self._ring = PolynomialRing(IntegerModRing(m), "x")
        self._chi, self._terms = self._ring([c % m for c in chi]), [int(c % m) for c in initial]

    def listed(self, count: int) -> list[int]:
        """Return at least the first ``count`` terms."""
        if count > len(self._terms):
            count, bottom = max(count, 2 * len(self._terms)), self._ring(self._chi.list()[::-1])
            top = (self._ring(self._terms[: self.order]) * bottom).truncate(self.order)
            series = (top * bottom.inverse_series_trunc(count)).truncate(count)
            self._terms = list(map(int, series.padded_list(count)))
        return self._terms

    def _shift(self, n: int) -> Polynomial:
        """Return `x^n` modulo ``chi``: the weights of the first terms in term `n`."""
        found = self._ring.one() % self._chi
        for bit in bin(n)[2:]:
            found = (found * found).shift(int(bit)) % self._chi
        return found

    def window(self, n: int, count: int) -> list[int]:
        """Return so many terms from index `n` on."""
        if n + count <= max(len(self._terms), 2 * self.order) or (
            count > self.order and n <= LISTED_TERMS
        ):
            return self.listed(n + count)[n : n + count]
        weights = self._ring(self._shift(n).padded_list(self.order)[::-1])
        shifted = weights * self._ring(self.listed(self.order + count)[: self.order + count])
        return [int(shifted[self.order - 1 + i]) for i in range(count)]

    def _multiple_of_period(self) -> list[tuple[int, int]]:
        r"""
        Return a multiple of the period, in primes.

        Modulo `p`, a root of ``chi`` of degree `d` has an order that divides `p^d - 1`. Repeated roots, and each
        further power of `p` in the modulus, multiply the period by a power of `p`.
        """
        require_main_thread("a period")
        exponents: dict[int, int] = {}
        for p, a in ZZ(self.modulus).factor():
            chi = PolynomialRing(IntegerModRing(p, is_field=True), "x")(
                list(map(int, self._chi.list()))
            )
            parts = [[(p, a + ZZ(self.order).exact_log(p))]]
            for degree in {q.degree() for q, _ in chi.factor()}:
                if (p**degree).nbits() > _FACTORED_BITS:
                    raise TooLargeScheme(
                        f"its period divides a number of {(p**degree).ndigits()} digits, which was not factored"
                    )
                parts.append((p**degree - 1).factor())
            for q, e in (pair for part in parts for pair in part):
                exponents[int(q)] = max(exponents.get(int(q), 0), int(e))
        return list(exponents.items())

    @cached_property
    def period(self) -> tuple[int, int]:
        """The first index from which the sequence is periodic, and its least period."""
        # Each step shortens a chain of submodules, until the shift is invertible on what is left.
        start = self.order * max(a for _, a in ZZ(self.modulus).factor())
        primes, first = self._multiple_of_period(), self.window(start, self.order)
        period = 1
        for q, e in primes:
            period *= q**e
        for q, _ in primes:
            while period % q == 0 and self.window(start + period // q, self.order) == first:
                require_time()
                period //= q
        pairs = zip(self.window(0, start), self.window(period, start))
        return max((n + 1 for n, (a, b) in enumerate(pairs) if a != b), default=0), period


class Cyclic(NamedTuple):
    """A sequence, whose terms times a ``denominator`` have a ``cycle`` modulo each power of the primes that were asked for."""

    denominator: int
    cycle: Callable[[int], Cycle]


def _denominator(numbers: Sequence[RationalNumber]) -> int:
    return int(lcm([QQ(c).denominator() for c in numbers] or [1]))


def _of_fraction(series: Recipe, m: int) -> Cyclic | None:
    if (fraction := as_fraction(series)) is None or gcd(_denominator(fraction[1].list()), m) > 1:
        return None
    top, bottom = fraction
    order, scale = max(top.degree() + 1, bottom.degree(), 1), _denominator(top.list())
    if order > _LARGEST_ORDER:
        return None
    chi, initial = (
        bottom.padded_list(order + 1)[::-1],
        (scale * expand(series, order)).padded_list(order),
    )
    return Cyclic(scale, lambda modulus: Cycle(modulus, chi, initial))


def _of_recurrence(series: Recipe, m: int) -> Cyclic | None:
    """Return a sequence whose recurrence needs no division. The product of `m` of its steps is the same from any `n + m` on."""
    try:
        recurrence = shortest_recurrence(series, full_effort())
    except GaveUp:
        return None
    order, first = recurrence.order, recurrence.start
    scale = _denominator([c for row in recurrence.rows for c in row.list()])
    rows = [(row * scale).change_ring(ZZ) for row in recurrence.rows]
    content = gcd(*(int(c) for row in rows for c in row.list()))
    *lower, lead = (row // content for row in rows)
    if (
        not order
        or first + order * m > _LARGEST_ORDER
        or any(gcd(int(lead(n)), m) > 1 for n in range(m))
    ):
        return None
    head = expand(series, first + order).padded_list(first + order)
    denominator = _denominator(head)

    def cycle(modulus: int) -> Cycle:
        if first + order * modulus > _LARGEST_ORDER:
            raise TooLargeScheme(
                f"its recurrence modulo {modulus} would have the order {order * modulus}"
            )
        values = [int(c * denominator % modulus) for c in head]
        product_of_steps = identity_matrix(ZZ, order)
        for n in range(first, first + order * modulus):
            weights = [int(-QQ((row(n), lead(n))) % modulus) for row in lower]
            values.append(sum(w * c for w, c in zip(weights, values[n:])) % modulus)
            if n < first + modulus:
                last = [c % modulus for c in (matrix(ZZ, weights) * product_of_steps).list()]
                product_of_steps = matrix(ZZ, [*map(list, product_of_steps.rows()[1:]), last])
        chi = [0] * (first + order * modulus + 1)
        chi[first::modulus] = product_of_steps.charpoly().list()
        return Cycle(modulus, chi, values[: len(chi) - 1])

    return Cyclic(denominator, cycle)


def _differential_system(
    tower: FunctionTower, element: FlatFraction
) -> list[tuple[MPolynomial, MPolynomial]]:
    """Return a series, and the derivatives of some others that start with 0, as fractions in those others."""
    fractions, generators = [element], list(tower.generators_in(element))
    for g in generators:  # the list grows on the way
        if g.name in ("opaque", "constant"):
            raise GaveUp("a derivative is not known")
        fractions.append(tower.derivative(g.element))
        generators += [own for own in tower.generators_in(fractions[-1]) if own not in generators]
    places = {g.index: expand(g.recipe, 1)[0] for g in generators}
    if any(p.degree(tower.flat.x) > 0 for f in fractions for p in tower.parts(f)):
        fractions, places = [*fractions, tower.one], {**places, 0: 0}
    ring = PolynomialRing(QQ, max(len(places), 1), "v")
    values = [ring.zero()] * tower.flat.ring.ngens()
    for v, (index, constant) in zip(ring.gens(), places.items()):
        values[index] = v + constant
    return [
        (ring(top(*values)), ring(bottom(*values))) for top, bottom in map(tower.parts, fractions)
    ]


def _cycle_of_derivatives(system: list[tuple[MPolynomial, MPolynomial]], modulus: int) -> Cycle:
    """Return the derivatives at 0 of the first fraction of a system, by the matrix of differentiation on monomials."""
    ring = system[0][0].parent()
    K = next(k for k in count(1) if k > _LARGEST_SYSTEM or ZZ(k).factorial() % modulus == 0)
    if (size := K ** ring.ngens()) > _LARGEST_SYSTEM:
        raise TooLargeScheme(
            f"its scheme modulo {modulus} would have matrices of at least {size} by {size} entries"
        )
    exponents = list(product(range(K), repeat=ring.ngens()))

    def cut(p: MPolynomial) -> MPolynomial:
        return ring({e: c % modulus for e, c in p.dict().items() if max(e) < K})

    def expanded(top: MPolynomial, bottom: MPolynomial) -> MPolynomial:
        total, power = ring.zero(), cut(top)
        while power:
            require_time()
            total, power = total + power, cut(power * (1 - bottom))
        return cut(total)

    def coordinates(p: MPolynomial) -> list[int]:
        terms = {tuple(e): c for e, c in cut(ring(p)).dict().items()}
        return [terms.get(e, 0) for e in exponents]

    function, *slopes = (expanded(*fraction) for fraction in system)
    monomials = (ring({e: 1}) for e in exponents)
    derivatives = (sum(p.derivative(v) * s for v, s in zip(ring.gens(), slopes)) for p in monomials)
    D = matrix(ZZ, list(map(coordinates, derivatives)))
    row, values = matrix(ZZ, [coordinates(function)]), []
    for _ in range(size):
        require_time()
        values.append(row[0, 0])
        row = matrix(ZZ, [[c % modulus for c in (row * D).list()]])
    return Cycle(modulus, D.charpoly().list(), values)


def _of_exponential(function: Recipe, m: int) -> Cyclic | None:
    r"""
    Return the sequence of the derivatives at 0 of an elementary function.

    That is a power series in some `v_i`, which start with 0, and whose derivatives are such series too. If all
    their coefficients are prime to `m` below the line, the derivatives of each `v_i` at 0 are so. Those of `v_i^K`
    are then multiples of `K!`. So modulo `m`, differentiation acts on finitely many monomials.
    """
    if not (system := with_value(function, full_effort(), _differential_system)):
        return None
    if not all(bottom.constant_coefficient() for _, bottom in system):
        return None
    system = [
        (top / bottom.constant_coefficient(), bottom / bottom.constant_coefficient())
        for top, bottom in system
    ]
    others = [system[0][1], *(p for fraction in system[1:] for p in fraction)]
    if gcd(_denominator([c for p in others for c in p.coefficients()]), m) > 1:
        return None
    denominator = _denominator(system[0][0].coefficients())
    system[0] = system[0][0] * denominator, system[0][1]
    return Cyclic(denominator, partial(_cycle_of_derivatives, system))


def cyclic(series: Recipe, m: int) -> Cyclic:
    """Return the terms of a series over the rationals as a sequence that is periodic modulo the powers of `m`, or give up."""
    series = simplest(series)
    is_exponential = isinstance(series, Weighted) and (series.single, series.double) == (1, 0)
    found = _of_fraction(series, m) or (None if series.algebraic else _of_recurrence(series, m))
    found = found or (_of_exponential(series.children[0], m) if is_exponential else None)
    if found is None:
        raise GaveUp("one of its sequences was not seen to be periodic")
    return found
