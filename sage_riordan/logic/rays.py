r"""
Terms without sums in one index `n`, from some value on: by their generating functions.

Each class of terms is a hypergeometric sequence times coefficients of series. The former has a
recurrence of order 1, and each of the latter is a section of an explicit series, by Lagrange's
formula. So the class has a generating function, and ``equals`` decides whether these add up to 0.
"""

from __future__ import annotations

from collections import Counter
from functools import reduce

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ

from ..base.kernels.integer_roots import natural_roots
from ..base.support.truth import YES
from ..base.support.types import Coefficient, FlatFraction, FlatPolynomial
from ..recipes.expansion import expand
from ..recipes.rationals import constant_recipe, fraction_recipe, polynomial_recipe
from ..recipes.recipe import Recipe
from ..recipes.sequence_steps import Recurrent
from ..theories.calculus import operations as ops
from ..theories.proofs.equality import compare
from .cells import Cell, Form, index_of
from .coefficient_laws import SeriesNumbers, as_column, stretched, with_constant_exponents
from .gamma_classes import Similar, is_settled_nonzero, similar_terms
from .goals import require
from .index_ring import IndexRing, rising, small
from .summands import Binomial, Extraction, Factor, Factorial, Power, Term

#: The arguments of Gamma, with their exponents.
_Gammas = dict[FlatPolynomial, int]


def _without_first_terms(series: Recipe, count: int) -> Recipe:
    return ops.subtract(series, polynomial_recipe(expand(series, small(count))))


class Ray:
    """The values of one ``index`` from ``start`` on, where that is at least 0."""

    def __init__(self, numbers: SeriesNumbers, ring: IndexRing, index: str, start: int) -> None:
        self._numbers, self._ring, self._working = numbers, ring, ring.working
        self._index, self._start, self._n = index, start, index_of(index)
        self._cell = Cell([self._n.plus(-start)])
        self._t = self._working.ring.gen()

    def _exponential(self, m: Form, a: FlatFraction) -> Extraction:
        """Return `a^m/m!` as `[t^m] e^{at}`."""
        base = ops.exp(self._working, polynomial_recipe(self._t))
        return Extraction(m, constant_recipe(self._working, 1), ((base, a),))

    def _as_extraction(self, factor: Factor, takes_binomials: bool) -> Term | None:
        """Return a factor that is not hypergeometric through a coefficient of a series."""
        ring = self._ring
        if isinstance(factor, Power) and ring.indices(factor.base):
            m = Form(factor.m.slopes)
            require(self._cell.implies(m), "a power has a falling exponent")
            require(is_settled_nonzero(ring, factor.base, self._cell), "a base is 0")
            factors = Factorial(m), self._exponential(m, factor.base)
            return Term(factor.base ** small(factor.m.constant), factors)
        if isinstance(factor, Binomial) and factor.exponent == 1:
            slope = ring.constant(ring.affine(factor.top)[0].get(self._index, 0))
            if takes_binomials or ring.form(slope) is None:
                one, base = constant_recipe(self._working, 1), polynomial_recipe(1 + self._t)
                return Term(ring.one, (Extraction(factor.m, one, ((base, factor.top),)),))
        return None

    def _series_of(self, factor: Extraction) -> Recipe:
        """Return the generating function of one coefficient."""
        stride, offset = factor.m.slope(self._index), factor.m.constant
        require(stride > 0, "the order of a coefficient falls")
        column = as_column(self._ring, with_constant_exponents(self._ring, factor, self._n))
        series, skipped = ops.section(column.D, small(stride), offset % stride), offset // stride
        return ops.shift(_without_first_terms(series, max(skipped, 0)), -skipped)

    def _at(self, f: FlatFraction, n: int) -> Coefficient:
        return self._ring.value(self._ring.substituted(f, self._index, Form((), n)))

    def _gamma_at_start(self, argument: FlatFraction) -> Coefficient:
        r"""
        Return the first value of `\Gamma`; or, at no integer, that over `\Gamma` at a fixed argument.

        Such values come from binomials alone, in each of which these divisors cancel.
        """
        first = self._ring.substituted(argument, self._index, Form((), self._start))
        if (whole := self._ring.form(first)) is not None:
            return ZZ(small(whole.constant) - 1).factorial()
        offset = (
            first.numerator().constant_coefficient() / first.denominator().constant_coefficient()
        )
        count = int(offset.list()[0].floor())
        return self._ring.value(rising(first - count, count))

    def _hypergeometric(
        self, rational: FlatFraction, gammas: _Gammas, ratio: Coefficient
    ) -> Recipe:
        """Return the series of a hypergeometric term, which has no zero and no pole on the ray."""
        ring, n = self._ring, self._n
        require(
            is_settled_nonzero(ring, rational * rational.denominator() ** 2, self._cell),
            "a term is 0",
        )
        quotient = (
            ring.constant(ratio) * ring.substituted(rational, self._index, n.plus(1)) / rational
        )
        first = self._at(rational, self._start) * ratio ** small(self._start)
        for p, exponent in gammas.items():
            argument = ring.one * p
            slope = ring.whole(ring.substituted(argument, self._index, n.plus(1)) - argument)
            quotient *= rising(argument, slope.constant) ** exponent
            first *= self._gamma_at_start(argument) ** exponent
        rows = -ring.univariate(quotient.numerator()), ring.univariate(quotient.denominator())
        require(all(root < self._start for root in natural_roots(rows[1])), "a term has a pole")
        return Recurrent(self._working, rows, first * self._t**self._start, self._start + 1)

    def _of_class(self, similar: Similar, rational: FlatFraction, gammas: _Gammas) -> Recipe:
        """Return the series of a class that has this rational function and these values of Gamma."""
        ring, factors = self._ring, list(similar.extractions)
        require(not similar.shape.others, "a factor has no generating function")
        ratio = prod(
            ring.value(ring.one * top / bottom) for _, (top, bottom) in similar.shape.ratios
        )
        arguments = [ring.form(ring.one * p - 1) for p in gammas]
        if not factors and list(gammas.values()) == [-1] and arguments[0] is not None:
            factors, gammas = [self._exponential(arguments[0], ring.one)], {}
        parts = list(map(self._series_of, factors))
        if gammas or not ring.is_polynomial(rational):
            return reduce(
                ops.hadamard,
                parts,
                self._hypergeometric(rational, gammas, self._working.work(ratio)),
            )
        series = reduce(ops.hadamard, parts) if parts else fraction_recipe(self._t**0, 1 - self._t)
        series, total = stretched(series, ratio), constant_recipe(self._working, 0)
        for c in (
            ring.univariate(rational.numerator()) / ring.univariate(rational.denominator())[0]
        ).list():
            total = ops.add(total, ops.scale(series, c))
            series = ops.shift(ops.derivative(series), 1)  # each term times its index
        return total

    def _weight(self, classes: list[Similar]) -> _Gammas:
        """Return the factorials of a class with a series that is not algebraic, such as the `n!` of an e.g.f."""
        for similar in classes:
            series = (s for f in similar.extractions for s in (f.fixed, *(b for b, _ in f.powers)))
            if not all(s.algebraic for s in series):
                whole = (
                    (p, e) for p, e in similar.shape.gammas if self._ring.form(self._ring.one * p)
                )
                return dict(whole)
        return {}

    def sides(self, terms: list[Term]) -> tuple[Recipe, Recipe]:
        """
        Return two series that are equal just if the terms add up to 0 on the ray.

        The terms are first divided by factorials, and multiplied by a polynomial that has no zero.
        """
        ring, has_series = self._ring, any(term.extractions for term in terms)

        def converted(term: Term) -> Term:
            is_lone = sum(not isinstance(factor, Power) for factor in term.factors) == 1
            return term.replaced(lambda f: self._as_extraction(f, has_series and is_lone))

        classes = similar_terms(self._numbers, ring, map(converted, terms), self._cell)
        for p, _ in (item for similar in classes for item in similar.shape.gammas):
            argument = ring.form(ring.one * p - 1)
            require(argument is None or self._cell.decides(argument), "a factorial has no value")
        below = ring.common_denominator(s.rational for s in classes if has_series)
        require(is_settled_nonzero(ring, below, self._cell), "a denominator is 0")
        weight, series = self._weight(classes), []
        for similar in classes:
            gammas = Counter(dict(similar.shape.gammas))
            gammas.subtract(weight)
            left = {p: exponent for p, exponent in gammas.items() if exponent}
            series.append(self._of_class(similar, similar.rational * below, left))
        zero: Recipe = constant_recipe(self._working, 0)
        first, rest = reduce(ops.add, series[:1], zero), reduce(ops.subtract, series[1:], zero)
        return _without_first_terms(first, self._start), _without_first_terms(rest, self._start)

    def require_zero(self, terms: list[Term]) -> None:
        answer = compare(self._working, *self.sides(terms))
        require(answer is YES, "the generating functions of its sides are not proved to be equal")
