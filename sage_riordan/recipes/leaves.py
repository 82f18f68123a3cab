r"""
The recipes that stand on data alone.
"""

from __future__ import annotations

import threading
from math import inf
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..fields.domains import Domain, domain_of
from ..kernels.products import quotient
from ..support.interrupts import interruptible
from .recipe import Recipe

#: A function that reads its own series is followed down this far, as for `a(n) = a(n/2) + 1`.
#: Deeper than that it is a recurrence, which would overflow Python's stack.
_DEEPEST_RECURSION = 40


def _floor(domain: Domain, p: Polynomial) -> int:
    """Return how many first coefficients are zero to the letter."""
    if domain.inexact:
        return next((i for i, c in enumerate(p.list()) if c), 0)
    return int(p.valuation()) if p else 0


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


class _Calls(threading.local):
    """The calls of users' functions that have not returned, as indices for each series."""

    def __init__(self) -> None:
        self.open: dict[Recipe, tuple[int, ...]] = {}


_calls = _Calls()


def inside_a_function() -> bool:
    """Return whether a user's function is running. It may define its series by earlier terms."""
    return bool(_calls.open)


class Coefficients(Recipe, tag="coefficients"):
    """A user's function of the index, and the field that its values go into."""

    arity = 0
    keeps_algebraic = False
    calls_user = True

    def __init__(self, domain: Domain, *parts: Any) -> None:
        self._values: dict[int, Any] = {}
        super().__init__(domain, *parts)

    def _value(self, n: int) -> Any:
        """Return term ``n``, for which the function is called once."""
        if n in self._values:
            return self._values[n]
        before = _calls.open
        pending = before.get(self, ())
        if n in pending:
            raise ValueError(f"term {n} is defined through itself; use earlier terms only")
        if len(pending) == _DEEPEST_RECURSION and n < min(pending):
            for i in range(n):  # in rising order, each call finds its earlier terms at hand
                self._called(i, before)
        return self._called(n, before)

    def _called(self, n: int, before: dict[Recipe, tuple[int, ...]]) -> Any:
        if n not in self._values:
            function, field = self.data
            try:
                _calls.open = {**before, self: (*before.get(self, ()), n)}
                value = function(ZZ(n))
            finally:
                _calls.open = before
            self._values.setdefault(n, domain_of(field)._lift(value))
        return self._values[n]

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        with interruptible():
            terms = [self._value(i) for i in range(n)]
        return self.domain.ring(terms)


class Elementary(Recipe, tag="elementary"):
    """The Taylor series of ``sin``, ``cos`` or ``lambert_w``, by name."""

    arity = 0
    keeps_algebraic = False

    def _bounds(self) -> tuple[float, int]:
        return inf, int(self.data[0] != "cos")

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        if self.data[0] == "lambert_w":
            terms = [ZZ(-i) ** (i - 1) / ZZ(i).factorial() if i else 0 for i in range(n)]
        else:
            terms = getattr(domain_of(QQ).ring.gen(), f"_{self.data[0]}_series")(n).list()
        return self.domain._polynomial(terms)
