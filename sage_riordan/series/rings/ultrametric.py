r"""
Power series as the complete metric space of Luzón's paper (arXiv:0907.2328).
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Callable

from sage.categories.pushout import CompletionFunctor
from sage.misc.defaults import series_precision
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.power_series_ring_element import PowerSeries
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ...base.kernels.composition import lagrange_reversion, newton_reversion
from ...base.support.arguments import algorithm_named, integer, size
from ...base.support.interrupts import holds_interrupts
from ...base.support.saving import restores, saved
from ...base.support.types import Coefficient, Field, Reduction, Ring, SeriesLike
from ...recipes.expansion import require_room_for, require_terms
from ...recipes.recipe import Recipe
from ...theories.calculus import iterations
from ...theories.calculus import operations as ops
from ...theories.holonomic.fast_terms import lone_term, terms
from .metric_space import MetricSpace
from .ring_structure import checked_variable

_DIVISIONS = {
    None: None,
    "crossed": iterations.crossed_quotient,
    "picard": iterations.picard_quotient,
    "newton": iterations.newton_quotient,
}
_INVERSIONS = {
    None: None,
    "picard": iterations.picard_inverse,
    "lagrange": lagrange_reversion,
    "newton": newton_reversion,
}


class _Completion(CompletionFunctor):
    """Completion at the variable, which gives the metric space wherever there is one."""

    def _apply_functor(self, ring: Ring) -> Ring:
        try:
            return UltrametricSeriesRing(ring.base_ring(), self.p, self.prec)
        except (TypeError, ValueError):
            return super()._apply_functor(ring)


@restores("UltrametricSeriesRing")
@holds_interrupts
class UltrametricSeriesRing(MetricSpace):
    r"""
    The ring `K[[x]]` with the distance `d(a, b) = 2^{-\operatorname{ord}(a - b)}`.

    Its elements are Sage's ordinary power series, and it coerces to and from
    ``K[[x]]``. Its methods also take polynomials, rational functions, exact
    series and formulas.

    EXAMPLES::

        sage: from sage_riordan import UltrametricSeriesRing
        sage: R.<x> = UltrametricSeriesRing(QQ); R
        Ultrametric Power Series Ring in x over Rational Field
        sage: R.fixed_point(lambda t: 1 + x*t^2, 6)
        1 + x + 2*x^2 + 5*x^3 + 14*x^4 + 42*x^5 + O(x^6)
    """

    @staticmethod
    def __classcall__(
        cls: type,
        base_ring: Field,
        name: str = "x",
        default_prec: int | None = None,
        names: tuple[str, ...] | None = None,
    ) -> Parent:
        prec = series_precision() if default_prec is None else size(default_prec, "the precision")
        return UniqueRepresentation.__classcall__(
            cls, base_ring, checked_variable(base_ring, name, names), prec
        )

    def __reduce__(self) -> Reduction:
        return saved(
            "UltrametricSeriesRing", self.base_ring(), self.variable_name(), self._default_prec
        )

    def _repr_(self) -> str:
        return f"Ultrametric {super()._repr_()}"

    def construction(self) -> tuple[CompletionFunctor, Ring]:
        r"""
        Return the ring as a completion, so that Sage can mix it with other base rings.

        EXAMPLES::

            sage: from sage_riordan import UltrametricSeriesRing
            sage: functor, polynomials = UltrametricSeriesRing(QQ).construction()
            sage: functor(polynomials)
            Ultrametric Power Series Ring in x over Rational Field
        """
        return _Completion(self.variable_name(), self._default_prec), self._poly_ring()

    def _quotient_parts(self, f: SeriesLike, g: SeriesLike) -> tuple[Recipe, Recipe]:
        order, unit = ops.unit_part(self._recipe_of(g))
        return ops.lowered(self._recipe_of(f), order), unit

    def _limit(
        self, result: Recipe, prec: int, run: Callable[..., Polynomial] | None, *inputs: Recipe
    ) -> PowerSeries:
        """Return ``result`` to ``prec`` terms, by ``run`` on the ``inputs`` if one was named."""
        prec = size(prec, "the precision")
        if run is None or prec <= result.floor:
            return self._series(terms(result, prec), prec)
        require_terms(result, prec)
        require_room_for(result, prec)
        return self._series(run(*(terms(a, int(min(prec, a.prec))) for a in inputs), prec), prec)

    def divide(
        self, f: SeriesLike, g: SeriesLike, prec: int, algorithm: str | None = None
    ) -> PowerSeries:
        r"""
        Return `f/g` to `O(x^{prec})`.

        ``algorithm`` is ``'crossed'`` (the limit of :meth:`quotient_iterates`),
        ``'picard'`` (one map, iterated), ``'newton'``, or left out for the fastest.

        INPUT:

        - ``f`` -- a series in any form
        - ``g`` -- a series that is not zero
        - ``prec`` -- nonnegative integer; the number of terms
        - ``algorithm`` -- ``'crossed'``, ``'picard'``, ``'newton'`` or ``None``

        REFERENCES:

        - [Luz2010]_, section 3

        EXAMPLES::

            sage: from sage_riordan import UltrametricSeriesRing
            sage: R.<x> = UltrametricSeriesRing(QQ)
            sage: R.divide(1 + x, 1 - x, 4, algorithm="crossed")
            1 + 2*x + 2*x^2 + 2*x^3 + O(x^4)
        """
        run, parts = algorithm_named(algorithm, _DIVISIONS), self._quotient_parts(f, g)
        return self._limit(ops.divide_by_unit(*parts), prec, run, *parts)

    def reciprocal(self, g: SeriesLike, prec: int, algorithm: str | None = None) -> PowerSeries:
        r"""
        Return `1/g` to `O(x^{prec})`, with the algorithms of :meth:`divide`.

        INPUT:

        - ``g`` -- a series with a nonzero constant term
        - ``prec`` -- nonnegative integer; the number of terms
        - ``algorithm`` -- ``'crossed'``, ``'picard'``, ``'newton'`` or ``None``

        EXAMPLES::

            sage: from sage_riordan import UltrametricSeriesRing
            sage: R.<x> = UltrametricSeriesRing(QQ)
            sage: R.reciprocal(1 - x - x^2, 6, algorithm="picard")
            1 + x + 2*x^2 + 3*x^3 + 5*x^4 + 8*x^5 + O(x^6)
        """
        if not self._exact(g).is_unit():
            raise ValueError("the series has no reciprocal: its constant term is zero")
        return self.divide(1, g, prec, algorithm)

    def quotient_iterates(self, f: SeriesLike, g: SeriesLike) -> Iterator[PowerSeries]:
        r"""
        Iterate over the crossed iterates for `f/g` (section 3 of the paper).

        Iterate `m`, counted from 0, agrees with `f/g` modulo `x^{m+1}`, and keeps its remainder.

        INPUT:

        - ``f`` -- a series in any form
        - ``g`` -- a series that is not zero

        EXAMPLES::

            sage: from sage_riordan import UltrametricSeriesRing
            sage: R.<x> = UltrametricSeriesRing(QQ)
            sage: steps = R.quotient_iterates(1 + x + 3*x^2, 1 - x + 2*x^2 + x^3)
            sage: [next(steps) for _ in range(3)]
            [1, 1 + 2*x, 1 + 2*x + 3*x^2 - 4*x^3]
        """
        return map(self._series, iterations.crossed_quotients(*self._quotient_parts(f, g)))

    def inversion(self, w: SeriesLike, prec: int, algorithm: str | None = None) -> PowerSeries:
        r"""
        Return the compositional inverse of ``w`` to `O(x^{prec})`.

        ``algorithm`` is ``'picard'`` (Algorithm 11), ``'lagrange'`` (Theorem 10),
        ``'newton'``, or left out for the fastest.

        INPUT:

        - ``w`` -- a series with `w(0) = 0` and `w'(0) \neq 0`
        - ``prec`` -- nonnegative integer; the number of terms
        - ``algorithm`` -- ``'picard'``, ``'lagrange'``, ``'newton'`` or ``None``

        REFERENCES:

        - [Luz2010]_, Theorem 10 and Algorithm 11

        .. SEEALSO::

            :meth:`inversion_iterates`, :meth:`GeneratingFunction.reverse`

        EXAMPLES::

            sage: from sage_riordan import UltrametricSeriesRing
            sage: R.<x> = UltrametricSeriesRing(QQ)
            sage: R.inversion(x - x^2, 6, algorithm="picard")
            x + x^2 + 2*x^3 + 5*x^4 + 14*x^5 + O(x^6)
        """
        run, recipe = algorithm_named(algorithm, _INVERSIONS), self._recipe_of(w)
        inverse = ops.reverse(recipe)
        return self._limit(inverse, prec, run if size(prec, "the precision") > 1 else None, recipe)

    def inversion_iterates(self, w: SeriesLike) -> Iterator[PowerSeries]:
        r"""
        Iterate over the steps `T_1, T_2, \dots` of Algorithm 11 for the inverse of ``w``.

        INPUT:

        - ``w`` -- a series with `w(0) = 0` and `w'(0) \neq 0`

        EXAMPLES::

            sage: from sage_riordan import UltrametricSeriesRing
            sage: R.<x> = UltrametricSeriesRing(QQ)
            sage: steps = R.inversion_iterates(x - x^2)
            sage: [next(steps) for _ in range(3)]
            [x, x + x^2, x + x^2 + 2*x^3]
        """
        recipe = self._recipe_of(w)
        ops.reverse(recipe)
        g = ops.integer_power(ops.shift(recipe, -1), -1)
        return map(self._series, iterations.picard_inverses(g))

    def lagrange_coefficient(self, w: SeriesLike, n: int, k: int = 1) -> Coefficient:
        r"""
        Return `[x^n] (w^{-1})^k = (k/n)\, [x^{n-k}] (x/w)^n` (Theorem 10), for any integer ``k``.

        INPUT:

        - ``w`` -- a series with `w(0) = 0` and `w'(0) \neq 0`
        - ``n`` -- integer; the index of the coefficient
        - ``k`` -- integer (default: ``1``); the power of the inverse

        EXAMPLES::

            sage: from sage_riordan import UltrametricSeriesRing
            sage: R.<x> = UltrametricSeriesRing(QQ)
            sage: R.lagrange_coefficient(x - x^2, 6), R.lagrange_coefficient(x - x^2, 6, k=3)
            (42, 28)
        """
        n, k, recipe = integer(n, "the index"), integer(k, "the power"), self._recipe_of(w)
        inverse, domain = ops.reverse(recipe), self._exact._domain
        if k == 0 or n < k:
            return domain.field(int(n == k))
        if n == 0:  # the theorem says nothing here
            return domain.lower(terms(ops.integer_power(ops.shift(inverse, -1), k), 1 - k)[-k])
        require_terms(recipe, n - k + 2)
        power = ops.integer_power(ops.shift(recipe, -1), -n)
        return domain.lower(lone_term(power, n - k) * k / n)

    def compose(self, a: SeriesLike, b: SeriesLike, prec: int) -> PowerSeries:
        r"""
        Return `a(b)` to `O(x^{prec})`, by Brent and Kung's method.

        INPUT:

        - ``a`` -- a series in any form
        - ``b`` -- a series with `b(0) = 0`
        - ``prec`` -- nonnegative integer; the number of terms

        REFERENCES:

        - [BK1978]_

        EXAMPLES::

            sage: from sage_riordan import UltrametricSeriesRing
            sage: R.<x> = UltrametricSeriesRing(QQ)
            sage: R.compose(1/(1 - x), x + x^2, 6)
            1 + x + 2*x^2 + 3*x^3 + 5*x^4 + 8*x^5 + O(x^6)
        """
        return self._limit(ops.compose(self._recipe_of(a), self._recipe_of(b)), prec, None)
