r"""
Terms without sums in one index `n`, from some value on: by their generating functions.

Each class of terms is a hypergeometric sequence times coefficients of series. The former has a
recurrence of order 1, and each of the latter is a section of an explicit series, by Lagrange's
formula. So the class has a generating function, and ``equals`` decides whether these add up to 0.
If they all have recurrences, that decision is made by the part of ``equals`` for those.
"""

from __future__ import annotations

from collections import Counter
from contextlib import suppress
from functools import reduce
from typing import NamedTuple

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial

from ..base.kernels.products import product
from ..base.support.bounded import GaveUp
from ..base.support.truth import UNDECIDED, YES
from ..base.support.types import Coefficient, FlatFraction, FlatPolynomial
from ..recipes.expansion import expand
from ..recipes.leaves import Rational
from ..recipes.rationals import constant_recipe, fraction_recipe, polynomial_recipe, simplest
from ..recipes.recipe import Recipe
from ..recipes.sequence_steps import Recurrent
from ..theories.calculus import operations as ops
from ..theories.proofs.by_recurrence import first_failure_of
from ..theories.proofs.equality import compare, first_term
from .cells import Cell, Form, index_of
from .coefficient_laws import SeriesNumbers, as_column, stretched, with_constant_exponents
from .gamma_classes import Similar, is_settled_nonzero, similar_terms
from .goals import Counterexample, Refusal, require
from .index_ring import LARGEST_DEGREE, IndexRing, rising, small
from .summands import Binomial, Extraction, Factor, Factorial, Power, Term

#: The arguments of Gamma, with their exponents.
_Gammas = dict[FlatPolynomial, int]


def without_first_terms(series: Recipe, count: int) -> Recipe:
    return ops.subtract(series, polynomial_recipe(expand(series, small(count))))


def from_index(series: Recipe, offset: int) -> Recipe:
    """Return the series of the terms at `n +` ``offset``."""
    return ops.shift(without_first_terms(series, max(offset, 0)), -offset)


class _Undecided(Refusal):
    """Two series were not proved to be equal, nor seen to differ."""


class _Part(NamedTuple):
    """A ``polynomial`` in `n` times the term of a ``series`` at `n +` ``offset``."""

    polynomial: Polynomial
    series: Recipe
    offset: int = 0

    def generating_function(self) -> Recipe:
        series = from_index(self.series, self.offset)
        if isinstance(series := simplest(series), Rational) and (d := self.polynomial.degree()) > 0:
            # Each factor n is x d/dx, which adds one more denominator, above the line and below.
            top, bottom = series.fraction
            count = small(top.degree() + d * bottom.degree()) + 1
            first = top.parent()(
                [self.polynomial(n) * c for n, c in enumerate(expand(series, count).list())]
            )
            return fraction_recipe(product(first, bottom ** (d + 1), count), bottom ** (d + 1))
        total: Recipe = constant_recipe(series.working, 0)
        for c in self.polynomial.list():
            total = ops.add(total, ops.scale(series, c))
            series = ops.shift(ops.derivative(series), 1)  # each term times its index
        return total


class Ray:
    """The values of one ``index`` from ``start`` on, where that is at least 0."""

    def __init__(self, numbers: SeriesNumbers, ring: IndexRing, index: str, start: int) -> None:
        self._numbers, self._ring, self._working = numbers, ring, ring.working
        self._index, self._start, self._n = index, start, index_of(index)
        self._cell = Cell([self._n.plus(-start)])
        self._t = self._working.ring.gen()
        #: Term `n` of a generating function stands at this multiple of `n`, with zeros between.
        self._spacing = 1

    def _pass_zeros(self, f: FlatFraction) -> None:
        """Ask for the ray to be split at a zero of a function, if it has one."""
        is_settled_nonzero(self._ring, f, self._cell)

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
            self._pass_zeros(factor.base)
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
        return from_index(self._spaced(series), self._spacing * skipped)

    def _spaced(self, series: Recipe) -> Recipe:
        return series if self._spacing == 1 else stretched(series, 1, self._spacing)

    def _gamma_at_start(self, argument: FlatFraction) -> Coefficient:
        r"""
        Return the first value of `\Gamma`; or, at no integer, that over `\Gamma` at a fixed argument.

        In a binomial these divisors cancel. Otherwise they are the units, which all terms share.
        """
        first = self._ring.substituted(argument, {self._index: Form((), self._start)})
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
        self._pass_zeros(rational * rational.denominator() ** 2)
        quotient = (
            ring.constant(ratio) * ring.substituted(rational, {self._index: n.plus(1)}) / rational
        )
        first = ring.at(rational, {self._index: self._start}) * ratio ** small(self._start)
        for p, exponent in gammas.items():
            argument = ring.one * p
            slope = ring.whole(ring.substituted(argument, {self._index: n.plus(1)}) - argument)
            quotient *= rising(argument, slope.constant) ** exponent
            first *= self._gamma_at_start(argument) ** exponent
        rows = -ring.univariate(quotient.numerator()), ring.univariate(quotient.denominator())
        return Recurrent(self._working, rows, first * self._t**self._start, self._start + 1)

    def _of_class(self, similar: Similar, rational: FlatFraction, gammas: _Gammas) -> _Part:
        """Return a class that has this rational function and these values of Gamma."""
        ring, factors, one = self._ring, list(similar.extractions), self._t**0
        require(not similar.shape.others, "a factor has no generating function")
        ratios = (ring.value(ring.one * top / bottom) for _, (top, bottom) in similar.shape.ratios)
        ratio = prod(ratios, self._working.work.one())
        if gammas or not ring.is_polynomial(rational):
            plain = self._spaced(self._hypergeometric(rational, gammas, ratio))
            return _Part(one, reduce(ops.hadamard, map(self._series_of, factors), plain))
        p = ring.univariate(rational.numerator()) / ring.univariate(rational.denominator())[0]
        if self._spacing == 2:
            require(ratio.is_square(), "the ratio of its terms is no square")
            parts = list(map(self._series_of, factors)) or [fraction_recipe(one, 1 - self._t**2)]
            return _Part(p(self._t / 2), stretched(reduce(ops.hadamard, parts), ratio.sqrt()))
        if ratio == 1 and [(f.m.slopes, f.powers) for f in factors] == [(self._n.slopes, ())]:
            return _Part(p, factors[0].fixed, factors[0].m.constant)
        parts = list(map(self._series_of, factors)) or [fraction_recipe(one, 1 - self._t)]
        return _Part(p, stretched(reduce(ops.hadamard, parts), ratio))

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

    def _classes(self, terms: list[Term], takes_binomials: bool) -> list[Similar]:
        """Return the classes of some terms. A binomial that stands alone may be taken for a coefficient."""
        ring = self._ring

        def converted(term: Term) -> Term:
            is_lone = sum(not isinstance(factor, Power) for factor in term.factors) == 1
            return term.replaced(lambda f: self._as_extraction(f, takes_binomials and is_lone))

        classes = similar_terms(self._numbers, ring, map(converted, terms), self._cell)
        for p, _ in (item for similar in classes for item in similar.shape.gammas):
            argument = ring.form(ring.one * p - 1)
            require(argument is None or self._cell.decides(argument), "a factorial has no value")
        return classes

    def series(self, terms: list[Term]) -> list[Recipe]:
        """Return a series for each class. On the ray, their terms add up to these."""
        parts = (
            self._of_class(s, s.rational, dict(s.shape.gammas)) for s in self._classes(terms, False)
        )
        return [part.generating_function() for part in parts]

    def _parts(self, terms: list[Term]) -> list[_Part]:
        """Return the classes of some terms, divided by factorials, and multiplied by a polynomial that has no zero."""
        has_series = any(term.extractions for term in terms)
        classes = self._classes(terms, has_series)
        below = self._ring.common_denominator(s.rational for s in classes if has_series)
        weight, parts = self._weight(classes), []
        for similar in classes:
            gammas = Counter(dict(similar.shape.gammas))
            gammas.subtract(weight)
            left = {p: exponent for p, exponent in gammas.items() if exponent}
            m = self._ring.form(self._ring.one * next(iter(left), 0) - 1)
            if not similar.extractions and list(left.values()) == [-1] and m is not None:
                similar, left = (
                    similar._replace(extractions=[self._exponential(m, self._ring.one)]),
                    {},
                )
            parts.append(self._of_class(similar, similar.rational * below, left))
        return parts

    def _failure_of_recurrence(self, parts: list[_Part]) -> int | None:
        """Return the first index at which shifts of holonomic sequences do not add up to 0, or give up."""
        low, high = (end(part.offset for part in parts) for end in (min, max))
        operators: dict[int, tuple[list[Polynomial], Recipe]] = {}
        for p, series, offset in parts:
            zeros = [0 * p] * (small(high - low, LARGEST_DEGREE) + 1)
            rows, _ = operators.setdefault(self._numbers.of(series), (zeros, series))
            rows[offset - low] += p(self._t - low)
        found = first_failure_of(list(operators.values()), self._start + low)
        return None if found is None else found - low

    def _failure(self, parts: list[_Part]) -> int | None:
        """Return the first index at which the parts do not add up to 0, or ``None`` with proof."""
        is_shifted = len({self._numbers.of(part.series) for part in parts}) < len(parts)
        has_recurrence = (
            self._spacing == 1
            and is_shifted
            and any(part.polynomial.degree() > 0 for part in parts)
        )
        if has_recurrence and self._start + min(part.offset for part in parts) >= 0:
            with suppress(GaveUp):
                return self._failure_of_recurrence(parts)
        first, *others = (part.generating_function() for part in parts)
        zero: Recipe = constant_recipe(self._working, 0)
        rest = reduce(ops.subtract, others, zero)
        sides = [without_first_terms(side, self._spacing * self._start) for side in (first, rest)]
        answer = compare(self._working, *sides)
        if answer is UNDECIDED:
            raise _Undecided("the generating functions of its sides are not proved to be equal")
        return (
            None
            if answer is YES
            else (first_term(ops.subtract(*sides)) or 0) // self._spacing or self._start
        )

    def require_zero(self, terms: list[Term]) -> None:
        """Refuse unless terms are proved to add up to 0 on the ray."""
        try:
            failure = self._failure(parts) if (parts := self._parts(terms)) else None
        except _Undecided:
            if not any(f.m.slope(self._index) == 2 for term in terms for f in term.extractions):
                raise
            self._spacing = 2  # every second term of an elementary series is then one too
            failure = self._failure(self._parts(terms))
        if failure is not None:
            raise Counterexample({self._index: failure})
