r"""
Sums of terms `c\, t^e L^k` for a small positive `t`, where `L = \log(1/t)`.

Near a singularity `t` is `1 - x/\rho`, and in a claim on growth it is `1/n`. All powers and
logarithms take their principal values.
"""

from __future__ import annotations

import itertools
import operator
from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import reduce
from math import inf
from typing import Any, Callable, NamedTuple, cast

from sage.arith.misc import binomial
from sage.functions.log import lambert_w
from sage.rings.integer_ring import ZZ
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from ...base.support.bounded import GaveUp, checkpoint
from ...base.support.types import Coefficient, RationalNumber
from .growth import Order
from .symbolic_constants import Symbolic, rational_in

_I, _HALF = SR(-1).sqrt(), QQ((1, 2))


class TooShort(GaveUp):
    """All the terms that were kept have cancelled."""


class Essential(GaveUp):
    """The exponential of a function with a pole is no sum of powers."""


class Local:
    """The ``terms`` by their `(e, k)`. Those with `e \\geq` ``precision`` are unknown."""

    def __init__(self, ring: LocalRing, terms: Mapping[Order, Expression], precision: Any) -> None:
        self.ring, self.precision = ring, precision
        kept = ((key, SR(c).expand()) for key, c in terms.items() if key[0] < precision)
        self.terms = {key: c for key, c in kept if not ring.numbers.is_zero(c)}
        self.order = min((e for e, _ in self.terms), default=precision)

    def __add__(self, other: Local) -> Local:
        terms = Counter(self.terms)
        terms.update(other.terms)
        return Local(self.ring, terms, min(self.precision, other.precision))

    def __mul__(self, other: Local) -> Local:
        checkpoint()
        precision = min(self.precision + other.order, other.precision + self.order)
        terms: dict[Order, Expression] = defaultdict(int)
        for ((e, k), c), ((f, m), d) in itertools.product(self.terms.items(), other.terms.items()):
            if e + f < precision:
                terms[e + f, k + m] += c * d
        return Local(self.ring, terms, precision)

    def scaled(self, c: Coefficient, e: RationalNumber = 0) -> Local:
        """Return this times `c\\, t^e`."""
        terms = {(f + e, k): c * d for (f, k), d in self.terms.items()}
        return Local(self.ring, terms, self.precision + e)

    def plus(self, c: Coefficient, k: int = 0) -> Local:
        """Return this plus `c L^k`."""
        return self + Local(self.ring, {(QQ.zero(), k): c}, inf)

    def leading(self) -> tuple[Order, Expression]:
        """Return the `(e, k)` and the `c` of the largest term."""
        if not self.terms:
            raise TooShort("too many terms of a local expansion cancel")
        key = max(key for key in self.terms if key[0] == self.order)
        return key, self.terms[key]

    def split(self) -> tuple[dict[Order, Expression], Local]:
        """Return the terms that do not tend to 0, and the rest."""
        if self.precision <= 0:
            raise TooShort("too many terms of a local expansion cancel")
        small = {key: c for key, c in self.terms.items() if key[0] > 0}
        large = {key: c for key, c in self.terms.items() if key[0] <= 0}
        return large, Local(self.ring, small, self.precision)

    def inside(self, coefficient: Callable[[int], Coefficient]) -> Local:
        """Return the power series with these coefficients, at this small argument."""
        found = self.ring.constant(0)
        if not self.terms:
            return Local(self.ring, {(QQ.zero(), 0): coefficient(0)}, self.precision)
        small = Local(self.ring, self.terms, min(self.precision, self.order + self.ring.depth))
        for j in reversed(range(int((small.precision / small.order).ceil()))):
            found = (found * small).plus(coefficient(j))
        return Local(self.ring, found.terms, small.precision)

    def _unit(self) -> tuple[RationalNumber, Expression, Local]:
        """Return `e`, `c` and a small `u` such that this is `c\\, t^e (1 + u)`."""
        (e, k), c = self.leading()
        if k:
            raise GaveUp(
                "it has a power or a logarithm of a logarithm, which has no such expansion"
            )
        return e, c, self.scaled(~c, -e).split()[1]

    def power(self, m: RationalNumber) -> Local:
        if m in ZZ and m > 0:
            half = self.power(ZZ(m) // 2) if m > 1 else self.ring.constant(1)
            return half * half * self if ZZ(m) % 2 else half * half
        e, c, small = self._unit()
        return small.inside(lambda j: QQ(binomial(QQ(m), j))).scaled(c**m, e * m)

    def log(self) -> Local:
        e, c, small = self._unit()
        return small.inside(lambda j: QQ(((-1) ** (j + 1), j)) if j else c.log()).plus(-e, 1)

    def exp(self) -> Local:
        large, small = self.split()
        constant, exponent = large.pop((0, 0), SR.zero()), large.pop((0, 1), SR.zero())
        if large:
            raise Essential("it has an essential singularity")
        if rational_in(exponent) is None:
            raise GaveUp(f"it has a singularity with the irrational exponent {exponent}")
        series = small.inside(lambda j: ~ZZ(j).factorial())
        return series.scaled(constant.exp(), -QQ(exponent))

    def regular(self, function: Callable[[Expression], Expression]) -> Local:
        """Return a function of this, by its Taylor series at the limit."""
        large, small = self.split()
        if set(large) - {(0, 0)}:
            raise GaveUp("it has a function of an unbounded argument, which has no such expansion")
        z = SR.symbol("z_")
        value, limit = function(z), large.get((0, 0), SR.zero())
        return small.inside(lambda j: value.derivative(z, j).subs({z: limit}) / ZZ(j).factorial())

    def lambert_w(self) -> Local:
        r"""Return `W`. At `-1/e`, it is `v - 1` where `p^2/2 = 1 + eu = 1 + (v - 1) e^v`."""
        distance = self.scaled(SR.one().exp()).plus(1)
        if distance.order <= 0:
            return self.regular(lambert_w)
        p = distance.scaled(2).power(_HALF)
        count = int((self.ring.depth / p.order).ceil()) + 2
        v = PowerSeriesRing(QQ, "v_", default_prec=count + 3).gen()
        series = (v * (2 * (1 + (v - 1) * v.exp()) >> 2).sqrt()).reverse() - 1
        return p.inside(series.__getitem__)


class LocalRing(NamedTuple):
    """Local series over ``numbers``. A function of one is worked out to a relative `t^{depth}`."""

    numbers: Symbolic
    depth: int

    def constant(self, c: Coefficient) -> Local:
        return Local(self, {(QQ.zero(), 0): c}, inf)

    def value(self, f: Expression, x: Expression, at: Local) -> Local:
        """Return an expression in ``x`` as a local series, given that of ``x``."""
        if not f.has(x):
            return self.constant(f)
        head, parts = f.operator(), f.operands()
        if head is None:
            return at
        if head is operator.pow and (m := rational_in(parts[1])) is not None:
            return self.value(parts[0], x, at).power(m)
        values = [self.value(part, x, at) for part in parts]
        if head in (add_vararg, mul_vararg):
            return reduce(operator.add if head is add_vararg else operator.mul, values)
        if head is operator.pow:
            return (values[0].log() * values[1]).exp()
        return _function_of(head, values[-1])


def _function_of(function: Any, u: Local) -> Local:
    name = function.name()
    if name in ("exp", "log", "lambert_w"):
        return cast(Local, getattr(u, name)())
    if name in ("sin", "cos", "sinh", "cosh"):
        return u.regular(function)
    if name not in ("arcsin", "arcsinh", "arctan", "arctanh"):
        raise GaveUp(f"no expansion is known for the function {name}")
    turn = 1 if name.endswith("h") else _I
    v = u.scaled(turn)
    if name.startswith("arctan"):
        # Of the factors 1 + v and 1 - v of 1 - v^2, one is far from 0 at a singularity.
        limit = v.split()[0].get((0, 0), SR.zero())
        sign = -1 if u.ring.numbers.ball(limit).real() < 0 else 1
        halved = (v * v).scaled(-1).plus(1).log().scaled(-_HALF)
        return (v.scaled(sign).plus(1).log() + halved).scaled(SR(sign) / turn)
    total = v + (v * v).plus(1).power(_HALF)
    if u.order < 0:
        return total.log().scaled(1 / turn)
    limit = function(u.split()[0].get((0, 0), SR.zero()))
    return total.scaled(~total.leading()[1]).log().scaled(1 / turn).plus(limit)
