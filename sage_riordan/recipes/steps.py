r"""
The recipes that make a series from other series.

They trust their input: :mod:`.operations` checks it, and simplifies. Each
precision is sharp, so that truncated input gives all the terms it determines.
"""

from __future__ import annotations

from math import inf
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial

from ..fields.constants import working_value
from ..fields.domains import Floats, domain_of
from ..fields.towers import coerces
from ..kernels import transcendental
from ..kernels.composition import Substitution, reversion
from ..kernels.products import SHORT, power, product, quotient
from ..support.caches import Fact
from .expansion import valuation_bound
from .leaves import Rational
from .recipe import Recipe

_SUBSTITUTION: Fact[Substitution] = Fact()


def _times(a: Recipe, b: Recipe) -> float:
    """Return how far the unknown terms of ``a`` leave the product with ``b`` determined."""
    return inf if a.prec == inf else a.prec + valuation_bound(b)


def _is_short(recipe: Recipe) -> bool:
    return isinstance(recipe, Rational) and max(p.degree() for p in recipe.data) <= SHORT


class Sum(Recipe, tag="sum"):
    arity = 2

    def _bounds(self) -> tuple[float, int]:
        a, b = self.children
        return min(a.prec, b.prec), min(a.floor, b.floor)

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        return values[0] + values[1]


class Product(Recipe, tag="product"):
    arity = 2

    def _bounds(self) -> tuple[float, int]:
        a, b = self.children
        return min(_times(a, b), _times(b, a)), a.floor + b.floor

    def _needs(self, n: int) -> tuple[int, ...]:
        a, b = self.children
        return n - b.floor, n - a.floor

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        return product(values[0], values[1], n)


class Quotient(Recipe, tag="quotient"):
    """A series over a unit."""

    arity = 2

    def _bounds(self) -> tuple[float, int]:
        a, b = self.children
        return min(a.prec, _times(b, a)), a.floor

    def _needs(self, n: int) -> tuple[int, ...]:
        return n, max(n - self.children[0].floor, 1)

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        floor = self.children[0].floor
        return quotient(values[0] >> floor, values[1], n - floor) << floor


class Shift(Recipe, tag="shift"):
    """A series times `x^k`, where `k` may be negative."""

    def _bounds(self) -> tuple[float, int]:
        (a,), (k,) = self.children, self.data
        return a.prec + k, max(a.floor + k, 0)

    def _needs(self, n: int) -> tuple[int, ...]:
        return (n - self.data[0],)

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        (k,) = self.data
        return values[0] >> -k if k < 0 else values[0] << min(k, n)


class IntegerPower(Recipe, tag="integer power"):
    """A power of a series, which is a unit if the exponent is negative."""

    def _bounds(self) -> tuple[float, int]:
        (a,), (m,) = self.children, self.data
        return inf if a.prec == inf else a.prec + (m - 1) * valuation_bound(a), m * a.floor

    def _needs(self, n: int) -> tuple[int, ...]:
        (a,), (m,) = self.children, self.data
        return (n - (m - 1) * a.floor,)

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        (a,), (m,) = self.children, self.data
        if n <= m * a.floor:
            return self.domain.ring.zero()
        if _is_short(a) and not a.floor:
            top, bottom = a.data if m > 0 else a.data[::-1]
            return quotient(power(top, abs(m), n), power(bottom, abs(m), n), n)
        return power(values[0] >> a.floor, m, n - m * a.floor) << m * a.floor


class Power(Recipe, tag="power"):
    """A series that starts with 1, to an exponent in ``QQ`` or held as a constant polynomial."""

    def _bounds(self) -> tuple[float, int]:
        (exponent,) = self.data
        if isinstance(exponent, Polynomial):
            self.algebraic, exponent = False, exponent[0]
        self.exponent = exponent
        return super()._bounds()

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        return transcendental.unit_power(values[0], self.exponent, n)


class Exp(Recipe, tag="exp"):
    """The exponential of a series that starts with 0."""

    keeps_algebraic = False

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        return transcendental.exp(values[0], n)


class Log(Recipe, tag="log"):
    """The logarithm of a series that starts with 1."""

    keeps_algebraic = False

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        return transcendental.log(values[0], n)


class Composition(Recipe, tag="composition"):
    """An outer series at an inner one that starts with 0."""

    arity = 2

    def _bounds(self) -> tuple[float, int]:
        outer, inner = self.children
        prec, self._lag = inf, 0
        if min(outer.prec, inner.prec) < inf:
            order = max(valuation_bound(inner), 1)
            prec = outer.prec * order
            if inner.prec < inf:
                self._lag = (valuation_bound(outer, start=1) - 1) * order
                prec = min(prec, inner.prec + self._lag)
        return prec, outer.floor * max(inner.floor, 1)

    def _needs(self, n: int) -> tuple[int, ...]:
        outer, inner = self.children
        return 0 if _is_short(outer) else -(-n // max(inner.floor, 1)), n - self._lag

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        outer, inner = self.children
        at_inner = _SUBSTITUTION.of(inner)
        if at_inner is None or not n <= at_inner.n <= n + 2 or self._lag:
            at_inner = Substitution(values[1], n)
        if not self._lag:
            # A product of arrays composes two series with the same inner one.
            _SUBSTITUTION.note(inner, at_inner)
        if _is_short(outer):
            return quotient(at_inner(outer.data[0]), at_inner(outer.data[1]), n)
        return at_inner(values[0]).truncate(n)


class Reversion(Recipe, tag="reversion"):
    pointwise = False
    # An inverse array uses the reversion divided by x too, which takes one term more.
    ahead = 1

    def _bounds(self) -> tuple[float, int]:
        return self.children[0].prec, 1

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        return reversion(values[0], n)


class Derivative(Recipe, tag="derivative"):
    pointwise = False

    def _bounds(self) -> tuple[float, int]:
        (a,) = self.children
        return max(a.prec - 1, 0), max(a.floor - 1, 0)

    def _needs(self, n: int) -> tuple[int, ...]:
        return (n + 1,)

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        return values[0].derivative()


class Integral(Recipe, tag="integral"):
    keeps_algebraic = pointwise = False

    def _bounds(self) -> tuple[float, int]:
        (a,) = self.children
        return a.prec + 1, a.floor + 1

    def _needs(self, n: int) -> tuple[int, ...]:
        return (n - 1,)

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        return transcendental.integral(values[0])


class Weighted(Recipe, tag="weighted"):
    """A series with coefficient `n` multiplied by `n!^i (2n)!^j`."""

    keeps_algebraic = pointwise = False

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        i, j = self.data
        return self.domain.ring(
            [
                c * (ZZ(k).factorial() ** i * ZZ(2 * k if j else 0).factorial() ** j)
                for k, c in enumerate(values[0].list())
            ]
        )


class Decimation(Recipe, tag="decimation"):
    """The series `s(x^{1/q})`. Expanding it checks that the skipped terms are zero."""

    pointwise = False

    def _bounds(self) -> tuple[float, int]:
        (a,), (q,) = self.children, self.data
        return inf if a.prec == inf else -(-a.prec // q), -(-a.floor // q)

    def _needs(self, n: int) -> tuple[int, ...]:
        return (self.data[0] * (n - 1) + 1,)

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        return self._of(values[0], self.data[0])

    @staticmethod
    def _of(p: Polynomial, q: int) -> Polynomial:
        terms, domain = p.list(), domain_of(p.base_ring())
        for i, c in enumerate(terms):
            if i % q and not domain.vanishes_as_required(c, "the term of a fractional power"):
                raise ValueError(f"this is not a power series: it has the power {ZZ(i) / q}")
        return p.parent()(terms[::q])


class Mapped(Recipe, tag="mapped"):
    """A series carried, coefficient by coefficient, from one field to another."""

    def _bounds(self) -> tuple[float, int]:
        (a,) = self.children
        if isinstance(domain_of(self.data[1]), Floats) and not self._is_direct(*self.data):
            self.algebraic = False
        return a.prec, a.floor

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        return self._of(values[0], *self.data)

    @staticmethod
    def _is_direct(source: Any, target: Any) -> bool:
        before, after = domain_of(source), domain_of(target)
        return before.constants is not None and coerces(before.work, after.work)

    @staticmethod
    def _of(p: Polynomial, source: Any, target: Any) -> Polynomial:
        before, after = domain_of(source), domain_of(target)
        if Mapped._is_direct(source, target):
            return after.ring([after.work(c) for c in p.list()])
        return after.ring([working_value(after, before._lower(c)) for c in p.list()])
