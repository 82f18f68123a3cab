r"""
The recipes that stand on data alone.
"""

from __future__ import annotations

from math import inf
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..kernels.domains import Domain, domain_of
from ..kernels.products import quotient
from .recipe import Recipe


def _floor(domain: Domain, p: Polynomial) -> int:
    return int(p.valuation()) if not domain.inexact and p else 0


class Rational(Recipe, tag="rational"):
    """A reduced fraction ``top/bottom`` with ``bottom(0) = 1``."""

    arity = 0

    def _bounds(self) -> tuple[float, int]:
        return inf, _floor(self.domain, self.data[0])

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        top, bottom = self.data
        if not self.floor:
            return quotient(top, bottom, n)
        return quotient(top >> self.floor, bottom, n - self.floor) << self.floor


class Terms(Recipe, tag="terms"):
    """The first terms of a series, and their number. Nothing is known of the rest."""

    arity = 0
    keeps_algebraic = False

    def _bounds(self) -> tuple[float, int]:
        return self.data[1], _floor(self.domain, self.data[0])

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        return self.data[0].truncate(n)

    def _same_step(self, other: Recipe) -> bool:
        return False


class Coefficients(Recipe, tag="coefficients"):
    """A user's function of the index, and the field that its values go into."""

    arity = 0
    keeps_algebraic = False

    def __init__(self, domain: Domain, *parts: Any) -> None:
        self._values: dict[int, Any] = {}
        super().__init__(domain, *parts)

    def _value(self, n: int) -> Any:
        if n not in self._values:
            function, field = self.data
            self._values[n] = domain_of(field)._lift(function(ZZ(n)))
        return self._values[n]

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        return self.domain.ring([self._value(i) for i in range(n)])


class Elementary(Recipe, tag="elementary"):
    """The Taylor series of ``sin``, ``cos`` or ``lambert_w``, by name."""

    arity = 0
    keeps_algebraic = False

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        if self.data[0] == "lambert_w":
            terms = [ZZ(-i) ** (i - 1) / ZZ(i).factorial() if i else 0 for i in range(n)]
        else:
            terms = getattr(domain_of(QQ).ring.gen(), f"_{self.data[0]}_series")(n).list()
        return self.domain._polynomial(terms)
