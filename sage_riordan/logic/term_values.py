"""The values of terms at integers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..base.support.types import Coefficient
from ..recipes.recipe import Recipe
from ..theories.calculus import operations as ops
from .cells import Cell
from .index_ring import IndexRing, rising, small
from .summands import Binomial, Entry, Factor, Factorial, Gamma, HighPower, Power, Term


class TermValues:
    r"""Computes terms in the working field. The units `\Gamma(c)` of a term count as 1."""

    def __init__(self, ring: IndexRing) -> None:
        self._ring, self._work = ring, ring.working.work
        #: The series of each coefficient, at each value of its exponents.
        self._series: dict[tuple[object, ...], Recipe] = {}

    def at(self, terms: Iterable[Term], point: Mapping[str, int]) -> Coefficient:
        """Return a sum of terms at values of all their free indices. A pole raises ``ZeroDivisionError``."""
        values = (
            prod((self._of(f, place) for f in term.factors), self._ring.at(term.rational, place))
            for term in terms
            for place in Cell(term.conditions).points(sorted(term.summed), point)
        )
        return sum(values, self._work.zero())

    def _of(self, factor: Factor, point: Mapping[str, int]) -> Coefficient:
        ring, m = self._ring, factor.m.at(point)
        if isinstance(factor, Power):
            base = ring.at(factor.base, point)
            return base ** (m if base in (0, 1, -1) else small(m))
        if isinstance(factor, HighPower):
            return ring.value(factor.base) ** small(int(QQ(ring.at(factor.polynomial, point))))
        if isinstance(factor, Entry):
            return factor.family.value([form.at(point) for form in factor.forms])
        if isinstance(factor, Gamma):
            return rising(ring.value(factor.c), m) ** factor.exponent
        if isinstance(factor, Factorial):
            reciprocal = QQ((1, ZZ(small(m)).factorial())) if m >= 0 else 0
            return self._work(reciprocal) ** -factor.exponent
        if isinstance(factor, Binomial):
            return self._binomial(ring.at(factor.top, point), m) ** factor.exponent
        if m < 0:
            return self._work.zero()
        powers = tuple((base, ring.at(exponent, point)) for base, exponent in factor.powers)
        if (factor.fixed, powers) not in self._series:
            self._series[factor.fixed, powers] = ops.times_powers(factor.fixed, powers)
        return ops.term(self._series[factor.fixed, powers], small(m))

    def _binomial(self, top: Coefficient, m: int) -> Coefficient:
        if m < 0:
            return self._work.zero()
        if (whole := self._ring.working.as_rational(top)) is not None and whole in ZZ:
            small(min(m, whole - m) if whole >= m else 0 if whole >= 0 else m)
            return self._work(ZZ(whole).binomial(m))
        return prod((top - i for i in range(small(m))), self._work.one()) / ZZ(m).factorial()
