r"""
Reading the terms of an exact series.
"""

from __future__ import annotations

from math import inf
from typing import Any, NoReturn

from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.rings.power_series_ring import PowerSeriesRing

from .._arguments import integer, size
from .._compat import LazyRing
from . import operations as ops
from .arithmetic import SeriesArithmetic
from .coefficients import lone_term, terms
from .equality import first_term
from .rationals import _constant
from .sources import Coefficients

#: After this many neighbouring reads far ahead of the cache, it is filled up to there.
_STREAK = 8


class SeriesAccess(SeriesArithmetic):
    """The methods that hand out terms."""

    _cache: list[Any] = []  # noqa: RUF012 (replaced, never changed)
    _last_far = (0, 0)

    def __getitem__(self, n: Any) -> Any:
        r"""
        Return one coefficient, or for a slice a list that counts from 0 and keeps zeros.

        A far coefficient of a rational or algebraic series is found without the earlier ones.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S.<x> = GeneratingFunctionRing(QQ)
            sage: s = x/(1 - x - x^2)
            sage: s[:8], s[100]
            ([0, 1, 1, 2, 3, 5, 8, 13], 354224848179261915075)
        """
        try:
            if n >= 0:
                return self._cache[n]
        except (IndexError, TypeError):
            pass
        return self._slice(n) if isinstance(n, slice) else self._uncached(integer(n, "an index"))

    def _uncached(self, n: int) -> Any:
        recipe, domain = self._recipe, self.parent()._domain
        if n < 0:
            return domain.field.zero()
        if isinstance(recipe, Coefficients):
            return domain._lower(recipe._value(n))
        last, streak = self._last_far
        self._last_far = n, streak + 1 if n == last + 1 else 0
        if n > 2 * recipe.known[0] + 4 and streak < _STREAK:
            return domain._lower(lone_term(recipe, n))
        ahead = int(min(max(recipe.domain._grown(n + 1), n + 1), recipe.prec))
        try:
            return self._first(
                max(ahead if n >= recipe.known[0] else min(ahead, recipe.known[0]), n + 1)
            )[n]
        except (ValueError, LookupError):  # a fault in a later term must not hide this one
            return self._first(n + 1)[n]

    def _first(self, n: int) -> list[Any]:
        """Return the cache, with ``n`` terms at least."""
        count = len(self._cache)
        if count < n:
            p = terms(self._recipe, n)
            self._cache = self._cache + self.parent()._domain._terms(
                p >> count if count else p, n - count
            )
        return self._cache

    def _slice(self, where: slice) -> list[Any]:
        if where.stop is None and self._recipe.prec == inf:
            raise ValueError("a series has no last term; give the slice an end, as in s[:10]")
        start = size(where.start or 0, "the start of a slice")
        stop = size(self._recipe.prec if where.stop is None else where.stop, "the end of a slice")
        step = size(1 if where.step is None else where.step, "the step of a slice")
        indices = range(start, stop, step)
        if not indices or (stop - start <= _STREAK and start > 2 * self._recipe.known[0] + 400):
            return [self[n] for n in indices]
        return self._first(indices[-1] + 1)[start:stop:step]

    def _constant_term(self) -> Any:
        """Return the constant term as a series, without rounding it."""
        return self._new(_constant(self._recipe.domain, ops._term(self._recipe, 0)))

    def __iter__(self) -> NoReturn:
        raise TypeError("a series has no last term; take a slice, as in s[:10]")

    def prec(self) -> Any:
        r"""
        Return the number of known terms: infinity, unless the input was truncated.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S.<x> = GeneratingFunctionRing(QQ)
            sage: exp(x).prec(), (x * S("1 + x + O(x^3)")).prec()
            (+Infinity, 4)
        """
        return Infinity if self._recipe.prec == inf else ZZ(self._recipe.prec)

    def expand(self, prec: int) -> Any:
        r"""
        Return the first ``prec`` terms as an ordinary Sage power series.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("1/sqrt(1 - 4x)").expand(4)
            1 + 2*x + 6*x^2 + 20*x^3 + O(x^4)
        """
        prec = size(prec, "the precision")
        return PowerSeriesRing(self.base_ring(), self.parent().variable_name())(self[:prec], prec)

    def lazy(self) -> Any:
        r"""
        Return the series as a lazy series of Sage (in SageMath 9.5, a lazy Laurent series).

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("1/(1 - 2x)").lazy()[10]
            1024
        """
        ring = LazyRing(self.base_ring(), self.parent().variable_name())
        return ring(lambda n: self[n], valuation=0)

    def valuation(self) -> Any:
        r"""
        Return the index of the first nonzero term.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S.<x> = GeneratingFunctionRing(QQ)
            sage: (sin(x) - x).valuation(), (sqrt(1 + x)^2 - 1 - x).valuation()
            (3, +Infinity)
        """
        order = first_term(self._recipe)
        return Infinity if order is None else ZZ(order)

    def is_unit(self) -> bool:
        r"""
        Return whether the series has a reciprocal, that is, a nonzero constant term.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S.<x> = GeneratingFunctionRing(QQ)
            sage: (1 - x).is_unit(), x.is_unit()
            (True, False)
        """
        return not ops._starts_with_zero(self._recipe)

    def divides(self, other: Any) -> bool:
        r"""
        Return whether ``other`` over this series is a power series.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S.<x> = GeneratingFunctionRing(QQ)
            sage: x.divides(sin(x)), x.divides(cos(x))
            (True, False)
        """
        return bool(self.valuation() <= self.parent()(other).valuation())
