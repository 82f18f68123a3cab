r"""
The recipes that make a series from other series.

They trust their input: ``calculus.operations`` checks it, and simplifies. Each
precision is sharp, so that truncated input gives all the terms it determines.
"""

from __future__ import annotations

import operator
from functools import reduce
from math import inf

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import RingElement

from ..base.fields.constants import working_value
from ..base.fields.domains import domain_of, working_domain
from ..base.fields.inexact import Floats
from ..base.fields.towers import coerces
from ..base.kernels import transcendental
from ..base.kernels.composition import Substitution, reversion
from ..base.kernels.products import SHORT, power, product, quotient
from ..base.kernels.transcendental import times_factorials
from ..base.support.caches import Fact
from ..base.support.types import Coefficient, Field, RationalNumber
from .expansion import valuation_bound
from .leaves import Rational
from .recipe import Recipe

_SUBSTITUTION: Fact[Substitution] = Fact()


def _times(a: Recipe, b: Recipe) -> float:
    """Return how far the unknown terms of ``a`` leave the product with ``b`` determined."""
    return inf if a.prec == inf else a.prec + valuation_bound(b)


def _is_short(recipe: Recipe) -> bool:
    return isinstance(recipe, Rational) and max(p.degree() for p in recipe.fraction) <= SHORT


class Arithmetic(Recipe):
    """A step that is a rational function of `x` and its children. One rule serves all of these."""

    keeps_algebraic = pointwise = one_to_one = True

    def evaluate(self, x: RingElement, *values: RingElement) -> RingElement:
        """Return the step in any field, given `x` and the children there."""
        raise NotImplementedError


class Monomial(Arithmetic):
    """A step that is a power of `x` times powers of its children."""

    def exponents(self) -> tuple[int, ...]:
        """Return the exponent of `x`, and then that of each child."""
        raise NotImplementedError

    def evaluate(self, x: RingElement, *values: RingElement) -> RingElement:
        return reduce(operator.mul, (v**e for v, e in zip((x, *values), self.exponents()) if e))


class Sum(Arithmetic, tag="sum"):
    left: Recipe
    right: Recipe
    linear_time = True

    def bounds(self) -> tuple[float, int]:
        return min(self.left.prec, self.right.prec), min(self.left.floor, self.right.floor)

    def compute(self, n: int, *values: Polynomial) -> Polynomial:
        return values[0] + values[1]

    def evaluate(self, x: RingElement, *values: RingElement) -> RingElement:
        return values[0] + values[1]


class Product(Monomial, tag="product"):
    left: Recipe
    right: Recipe

    def bounds(self) -> tuple[float, int]:
        a, b = self.children
        return min(_times(a, b), _times(b, a)), a.floor + b.floor

    def needs(self, n: int) -> tuple[int, ...]:
        return n - self.right.floor, n - self.left.floor

    def compute(self, n: int, *values: Polynomial) -> Polynomial:
        return product(values[0], values[1], n)

    def exponents(self) -> tuple[int, ...]:
        return 0, 1, 1


class Quotient(Monomial, tag="quotient"):
    """A series over a unit."""

    dividend: Recipe
    divisor: Recipe

    def bounds(self) -> tuple[float, int]:
        a, b = self.children
        return min(a.prec, _times(b, a)), a.floor

    def needs(self, n: int) -> tuple[int, ...]:
        return n, max(n - self.floor, 1)

    def compute(self, n: int, *values: Polynomial) -> Polynomial:
        return quotient(values[0] >> self.floor, values[1], n - self.floor) << self.floor

    def exponents(self) -> tuple[int, ...]:
        return 0, 1, -1


class Shift(Monomial, tag="shift"):
    """A series times `x^{offset}`, where the offset may be negative."""

    series: Recipe
    offset: int
    linear_time = True

    def bounds(self) -> tuple[float, int]:
        return self.series.prec + self.offset, max(self.series.floor + self.offset, 0)

    def needs(self, n: int) -> tuple[int, ...]:
        return (n - self.offset,)

    def compute(self, n: int, *values: Polynomial) -> Polynomial:
        return values[0] >> -self.offset if self.offset < 0 else values[0] << min(self.offset, n)

    def exponents(self) -> tuple[int, ...]:
        return self.offset, 1


class IntegerPower(Monomial, tag="integer power"):
    """A power of a series, which is a unit if the exponent is negative."""

    base: Recipe
    exponent: int
    one_to_one = False

    def bounds(self) -> tuple[float, int]:
        a, m = self.base, self.exponent
        return inf if a.prec == inf else a.prec + (m - 1) * valuation_bound(a), m * a.floor

    def needs(self, n: int) -> tuple[int, ...]:
        return (n - (self.exponent - 1) * self.base.floor,)

    def compute(self, n: int, *values: Polynomial) -> Polynomial:
        a, m = self.base, self.exponent
        if n <= m * a.floor:
            return self.ring.zero()
        if isinstance(a, Rational) and _is_short(a) and not a.floor:
            top, bottom = a.fraction if m > 0 else a.fraction[::-1]
            return quotient(power(top, abs(m), n), power(bottom, abs(m), n), n)
        return power(values[0] >> a.floor, m, n - m * a.floor) << m * a.floor

    def exponents(self) -> tuple[int, ...]:
        return 0, self.exponent


class Power(Recipe, tag="power"):
    """A series that starts with 1, to an exponent in ``QQ`` or held as a constant polynomial."""

    base: Recipe
    held_exponent: RationalNumber | Polynomial
    keeps_algebraic = pointwise = one_to_one = True

    @property
    def exponent(self) -> Coefficient:
        """The exponent, in ``QQ`` or else in the working field."""
        held = self.held_exponent
        return held[0] if isinstance(held, Polynomial) else held

    def bounds(self) -> tuple[float, int]:
        self.algebraic = self.algebraic and not isinstance(self.held_exponent, Polynomial)
        return super().bounds()

    def compute(self, n: int, *values: Polynomial) -> Polynomial:
        return transcendental.unit_power(values[0], self.exponent, n)


class Exp(Recipe, tag="exp"):
    """The exponential of a series that starts with 0."""

    argument: Recipe
    keeps_elementary = pointwise = one_to_one = True

    def compute(self, n: int, *values: Polynomial) -> Polynomial:
        return transcendental.exp(values[0], n)


class Log(Recipe, tag="log"):
    """The logarithm of a series that starts with 1."""

    argument: Recipe
    keeps_elementary = pointwise = one_to_one = True

    def compute(self, n: int, *values: Polynomial) -> Polynomial:
        return transcendental.log(values[0], n)


class Composition(Recipe, tag="composition"):
    """An outer series at an inner one that starts with 0."""

    outer: Recipe
    inner: Recipe
    keeps_algebraic = pointwise = one_to_one = linear = True

    def bounds(self) -> tuple[float, int]:
        # An error in the inner series is multiplied by outer'(inner), whose order is the lag.
        outer, inner = self.children
        prec, self._lag = inf, 0
        if min(outer.prec, inner.prec) < inf:
            order = max(valuation_bound(inner), 1)
            prec = outer.prec * order
            if inner.prec < inf:
                self._lag = (valuation_bound(outer, start=1) - 1) * order
                prec = min(prec, inner.prec + self._lag)
        return prec, outer.floor * max(inner.floor, 1)

    def needs(self, n: int) -> tuple[int, ...]:
        return 0 if _is_short(self.outer) else -(-n // max(self.inner.floor, 1)), n - self._lag

    def compute(self, n: int, *values: Polynomial) -> Polynomial:
        outer, at_inner = self.outer, _SUBSTITUTION.of(self.inner)
        if at_inner is None or not n <= at_inner.n <= n + 2 or self._lag:
            at_inner = Substitution(values[1], n)
        if not self._lag:
            # A product of arrays composes two series with the same inner one.
            _SUBSTITUTION.note(self.inner, at_inner)
        if isinstance(outer, Rational) and _is_short(outer):
            return quotient(at_inner(outer.top), at_inner(outer.bottom), n)
        return at_inner(values[0]).truncate(n)


class Reversion(Recipe, tag="reversion"):
    """The compositional inverse."""

    series: Recipe
    keeps_algebraic = one_to_one = True
    # An inverse array uses the reversion divided by x too, which takes one term more.
    ahead = 1

    def bounds(self) -> tuple[float, int]:
        return self.series.prec, 1

    def compute(self, n: int, *values: Polynomial) -> Polynomial:
        return reversion(values[0], n)


class Derivative(Recipe, tag="derivative"):
    series: Recipe
    keeps_algebraic = linear = linear_time = True

    def bounds(self) -> tuple[float, int]:
        return max(self.series.prec - 1, 0), max(self.series.floor - 1, 0)

    def needs(self, n: int) -> tuple[int, ...]:
        return (n + 1,)

    def compute(self, n: int, *values: Polynomial) -> Polynomial:
        return values[0].derivative()


class Integral(Recipe, tag="integral"):
    """The integral that vanishes at 0."""

    series: Recipe
    keeps_elementary = one_to_one = linear = True

    def bounds(self) -> tuple[float, int]:
        return self.series.prec + 1, self.series.floor + 1

    def needs(self, n: int) -> tuple[int, ...]:
        return (n - 1,)

    def compute(self, n: int, *values: Polynomial) -> Polynomial:
        return transcendental.integral(values[0])


class InverseFunction(Integral, tag="inverse function"):
    """The ``arcsin``, ``arctan``, ``arcsinh`` or ``arctanh`` of a series, from its derivative."""

    argument: Recipe
    name: str
    one_to_one = linear = False

    def needs(self, n: int) -> tuple[int, ...]:
        return n - 1, 0


class Weighted(Recipe, tag="weighted"):
    """A series with coefficient `n` multiplied by `n!^{single} (2n)!^{double}`."""

    series: Recipe
    single: int
    double: int
    keeps_holonomic = on_sequences = one_to_one = linear = True

    def compute(self, n: int, *values: Polynomial) -> Polynomial:
        i, j = self.single, self.double
        if (i, j) == (1, 0) and self.working.is_fast:
            return times_factorials(values[0])
        return self.ring(
            [
                c * (ZZ(k).factorial() ** i * ZZ(2 * k if j else 0).factorial() ** j)
                for k, c in enumerate(values[0].list())
            ]
        )


def decimated(p: Polynomial, stride: int) -> Polynomial:
    """Return `p(x^{1/stride})`, or say that it has a fractional power."""
    terms, working = p.list(), working_domain(p.base_ring())
    for i, c in enumerate(terms):
        if i % stride and not working.vanishes_as_required(c, "the term of a fractional power"):
            raise ValueError(f"this is not a power series: it has the power {ZZ(i) / stride}")
    return p.parent()(terms[::stride])


class Decimation(Recipe, tag="decimation"):
    """The series `s(x^{1/stride})`. Expanding it checks that the skipped terms are zero."""

    series: Recipe
    stride: int
    keeps_algebraic = linear = True

    def bounds(self) -> tuple[float, int]:
        a, q = self.series, self.stride
        return inf if a.prec == inf else -(-a.prec // q), -(-a.floor // q)

    def needs(self, n: int) -> tuple[int, ...]:
        return (self.stride * (n - 1) + 1,)

    def compute(self, n: int, *values: Polynomial) -> Polynomial:
        return decimated(values[0], self.stride)


def is_embedding(source: Field, target: Field) -> bool:
    """Return whether the working field of ``source`` is exact, and lies in that of ``target``."""
    before, after = domain_of(source), domain_of(target)
    return before.constants is not None and coerces(before.work, after.work)


def mapped(p: Polynomial, source: Field, target: Field) -> Polynomial:
    """Return a working polynomial of the field ``source`` as one of the field ``target``."""
    before, after = domain_of(source), domain_of(target)
    if is_embedding(source, target):
        return after.ring([after.work(c) for c in p.list()])
    return after.ring([working_value(after, before.lower(c)) for c in p.list()])


class Mapped(Recipe, tag="mapped"):
    """A series carried, coefficient by coefficient, from one field to another."""

    series: Recipe
    source: Field
    target: Field
    keeps_algebraic = pointwise = linear_time = True

    def bounds(self) -> tuple[float, int]:
        is_rounded = isinstance(domain_of(self.target), Floats)
        if is_rounded and not is_embedding(self.source, self.target):
            self.algebraic = False
        return self.series.prec, self.series.floor

    def compute(self, n: int, *values: Polynomial) -> Polynomial:
        return mapped(values[0], self.source, self.target)
