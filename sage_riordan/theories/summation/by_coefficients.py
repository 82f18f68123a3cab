r"""
Removing an index of summation by the method of coefficients.

Let `g_i = [s^i]\, G`. If `W` starts with 0, or if `G` is a polynomial, then

.. MATH:: \sum_i g_i\, [t^m]\, F\, W^i = [t^m]\, F \cdot G(W).

This is the fundamental theorem of Riordan arrays [Spr1994]_, for the array `(F, W)`. A summand that
is a product of two coefficients is brought into this form by Lagrange's formula. A limit of the sum
either follows from the two coefficients, or is one of them: `[s^i]\, 1/(1 - s)` is 1 for
`i \geq 0`, and else 0.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial, reduce
from itertools import permutations
from typing import Callable, TypeVar

from sage.misc.misc_c import prod
from sage.rings.rational_field import QQ

from ...base.kernels.multivariate import factored
from ...base.support.bounded import GaveUp, require_time
from ...base.support.poles import Pole
from ...recipes.leaves import Rational
from ...recipes.rationals import constant_recipe, fraction_recipe, simplest
from ...recipes.recipe import Recipe
from ..calculus.laurent import Laurent
from ..hypergeometric.inequalities import Linear, index_form, least, projected
from ..hypergeometric.terms import Factor, Indices, Term, power_product, step
from .derivation import Fact
from .extraction import (
    at_fixed_exponents,
    degree_of,
    extraction,
    geometric_part,
    is_finite,
    laurent_extraction,
    powers_of,
    times_polynomial,
)
from .region import Region, on_hyperplane
from .regrouping import SeriesOf, as_sequence, coefficient_forms, direction_of, regroupings, varying

_Result = TypeVar("_Result")
#: A limit may cut off so many values of a sum. They are taken away from the whole one by one.
_MOST_CUT = 8
#: So many values at each end of a sum may be taken apart, where the rules fail for them alone.
_PEELED = 2
#: A rewritten term, and the facts that add up to that.
_Rewriting = tuple[list[Term], list[Fact]]


def _at(series: Recipe, point: Laurent) -> Laurent:
    """Return a series at a value that starts with 0; or a fraction at any value."""
    series = simplest(series)
    if point.shift > 0:
        return point.into(series)
    if not isinstance(series, Rational):
        raise GaveUp("a series would be summed where it does not converge")
    top, bottom = (
        reduce(lambda total, c: total * point + c, reversed(p.list()), point.like(0))
        for p in series.fraction
    )
    return top / bottom


def _applied(
    indices: Indices, rest: Term, array: Factor, sequence: Factor, slot: int
) -> list[Term]:
    """Return the sum of ``rest`` times two coefficients. The order of ``sequence`` has slope 1 or -1."""
    working, index = indices.working, indices.all[slot]
    sequence = at_fixed_exponents(indices, sequence, slot)
    sign = indices.linear(sequence.arguments[-1]).slopes[slot]
    start = index - sign * sequence.arguments[-1]  # the index at which the sequence starts
    (at_start,) = indices.substituted([Term(indices.one, (array,))], {slot: start})
    first, (ratio, _) = at_start.factors[0], geometric_part(indices, rest, slot)
    outside = indices.substituted([Term(indices.one, rest.factors)], {slot: start})
    *slopes, advance = (sign * indices.at(indices.slope(a, slot)) for a in array.arguments)
    unit = power_product([constant_recipe(working, ratio**sign), *array.series[1:]], slopes)
    W = Laurent(working, unit, -int(QQ(advance)))
    powers = [(Laurent(working, base), e) for base, e in powers_of(first)]
    found = []
    try:
        powers += [(_at(base, W), e) for base, e in powers_of(sequence)]
        for coefficient, (part,) in times_polynomial(indices, sequence, rest.coefficient, slot):
            fixed = Laurent(working, first.series[0]) * _at(part.series[0], W)
            term = laurent_extraction(indices, first.arguments[-1], fixed, powers)
            found += [term.times(other).scaled(coefficient) for other in outside]
    except ZeroDivisionError:
        raise GaveUp("a series would be taken at one of its zeros or poles") from None
    return found


def with_natural_limits(
    region: Region, factors: Sequence[Factor], given: list[Linear]
) -> list[Linear]:
    """Return ``given``, and inequalities outside of which these coefficients are then zero."""
    linear = region.indices.linear
    found = [*given, *(linear(factor.arguments[-1]) for factor in factors)]
    finite = [factor for factor in factors if is_finite(region, factor, found)]
    return [*found, *(linear(degree_of(f) - f.arguments[-1]) for f in finite)]


def _without_limits(
    region: Region, term: Term, slot: int, room: int
) -> tuple[Term, list[Linear], list[Term]]:
    """
    Return a term without the steps in one index, the steps that still matter, and a correction.

    The correction takes away the few values that a dropped step would have cut off.
    """
    indices, system = region.indices, projected(region.indices.steps(term), ())
    outer, limits = projected(system, [slot]), [form for form in system if form.slopes[slot]]
    factors = varying(indices, term, [slot])
    limits.sort(key=lambda form: -abs(form.slopes[slot]))  # those of slope 1 are worth keeping

    def beyond(limit: Linear) -> list[Linear]:
        others = [form for form in limits if form != limit]
        return with_natural_limits(region, factors, [*outer, *others, limit.opposite()])

    for limit in list(limits):
        if region.excludes(beyond(limit)):
            limits.remove(limit)
    correction: list[Term] = []
    for limit in list(limits):
        if len(limits) > room and abs(limit.slopes[slot]) == 1:
            cut = -least([*beyond(limit), *region.edges()], limit)
            if cut <= _MOST_CUT:
                limits.remove(limit)
                whole = indices.with_steps(term.scaled(-1), [*outer, *limits])
                for i in range(1, int(max(cut, 0)) + 1):
                    correction += on_hyperplane(indices, whole, limit.plus(i), slot)
    return indices.with_steps(term, outer), limits, correction


def all_ones(indices: Indices, limit: Linear) -> Factor:
    """Return a step as a coefficient of `1/(1 - s)`."""
    ring = indices.working.ring
    return extraction(indices.of(limit), fraction_recipe(ring.one(), ring([1, -1])))


def _cost(indices: Indices, pair: Sequence[Factor], slot: int) -> tuple[int, ...]:
    """Return how much of Lagrange's formula a pair of an array and a sequence would need."""
    sequence = pair[1]
    in_sequence = any(indices.slope(e, slot) for e in sequence.arguments[:-1])
    in_n = sum(bool(indices.slope(e, 0)) for f in pair for e in f.arguments[:-1])
    return in_sequence, in_n, indices.linear(sequence.arguments[-1]).slopes[slot] < 0


def _sums_of_forms(
    region: Region, term: Term, slot: int
) -> Iterator[tuple[tuple[int, ...], Callable[[], _Rewriting]]]:
    """Iterate over the ways to sum a term whose index stands in coefficients only, with their cost."""
    indices = region.indices
    factors = varying(indices, term, [slot])
    whole, limits, correction = _without_limits(region, term, slot, 2 - len(factors))
    rest, ones = whole.without(*factors), [all_ones(indices, limit) for limit in limits]
    one = extraction(0 * indices.one, constant_recipe(indices.working, 1))

    def slope(factor: Factor) -> int:
        return indices.linear(factor.arguments[-1]).slopes[slot]

    def rewriting(pair: Sequence[Factor], ends: list[Linear], terms: list[Term]) -> _Rewriting:
        left = indices.with_steps(rest.scaled(1, *pair), [*indices.steps(rest), *ends])
        return [*terms, *correction], [Fact("composition", [left], terms, region, slot)]

    def summed(*pair: Factor) -> _Rewriting:
        ends = with_natural_limits(region, pair, indices.steps(rest))
        return rewriting(pair, ends, _applied(indices, rest, pair[0], pair[1], slot))

    def between_limits() -> _Rewriting:
        # The sum of W^i from a to b is (W^a - W^(b+1))/(1 - W), whether or not W starts with 0.
        low, high = sorted(limits, key=lambda limit: -limit.slopes[slot])
        first = _applied(indices, rest, factors[0], all_ones(indices, low), slot)
        past = all_ones(indices, high.opposite())
        last = _applied(indices, rest.scaled(-1), factors[0], past, slot)
        return rewriting(factors, limits, [*first, *last])

    if len(factors) == 1 and sorted(limit.slopes[slot] for limit in limits) == [-1, 1]:
        yield (1, 0, 0), between_limits
    pairs = [[*factors, *ones]]
    if len(pairs[0]) == 1:  # the other coefficient is 1, or a limit that was not needed
        needless = (
            []
            if correction
            else [f for f in indices.steps(term) if f.slopes[slot] and f not in limits]
        )
        pairs = [[*pairs[0], other] for other in (one, *(all_ones(indices, f) for f in needless))]
    for array, sequence in (p for pair in pairs if len(pair) == 2 for p in permutations(pair)):
        converges = slope(array) * slope(sequence) < 0
        is_fixed = not any(indices.slope(e, slot) for e in sequence.arguments[:-1])
        if abs(slope(sequence)) == 1 and (
            converges or (is_fixed and is_finite(region, sequence, indices.steps(whole)))
        ):
            yield _cost(indices, (array, sequence), slot), partial(summed, array, sequence)


def _sums_of(region: Region, term: Term, slot: int) -> Iterator[_Rewriting]:
    """Iterate over the sums of a regrouped term, the plainest first."""
    indices = region.indices
    factors, given = varying(indices, term, [slot]), indices.steps(term)
    ways: list[tuple[tuple[int, ...], Callable[[], _Rewriting]]] = []
    for forms in itertools.product(*(coefficient_forms(region, f, given) for f in factors)):
        written = reduce(Term.times, forms, term.without(*factors))
        ways += _sums_of_forms(region, written, slot)
    for _, way in sorted(ways, key=lambda entry: entry[0]):
        require_time()
        try:
            found = way()
        except GaveUp:
            continue
        yield found


def _inner_sequence(region: Region, term: Term, slot: int, series_of: SeriesOf) -> _Rewriting:
    """Return a term with one coefficient for a sum that depends on one linear form alone."""
    indices = region.indices
    factors = tuple(f for f in term.factors if slot in indices.slots(*f.arguments))
    parts = (
        (indices.one * q) ** (sign * e)
        for p, sign in ((term.coefficient.numerator(), 1), (term.coefficient.denominator(), -1))
        for q, e in factored(p)
        if slot in indices.slots(indices.one * q)
    )
    part = Term(prod(parts, indices.one), factors)
    arguments = [part.coefficient, *(a for f in factors for a in f.arguments)]
    direction = direction_of(indices, arguments, slot)
    if not any(direction.slopes) or (direction == index_form(0) and len(region.margins) == 1):
        raise GaveUp("its summand has no two coefficients of series")
    outer = projected(indices.steps(term), [slot])
    found = as_sequence(
        region, term.scaled(1, *(step(indices.of(f)) for f in outer)), part, direction, series_of
    )
    found = indices.with_steps(found, outer)
    return [found], [Fact("terms", [term], [found], region)]


def _with_equations(indices: Indices, term: Term, slot: int) -> Term:
    """Return a term with the factor `[s^m]\\, 1` for each equation `m = 0` among its steps in one index."""
    system, one = projected(indices.steps(term), ()), constant_recipe(indices.working, 1)
    equations = (form for form in system if form.slopes[slot] < 0 and form.times(-1) in system)
    return term.scaled(1, *(extraction(indices.of(form), one) for form in equations))


def _peeled(region: Region, term: Term, slot: int) -> list[Term]:
    """Return a sum with its first and its last values as terms of their own."""
    indices, found = region.indices, []
    for limit in projected(indices.steps(term), ()):
        for i in range(_PEELED if abs(limit.slopes[slot]) == 1 else 0):
            found += on_hyperplane(indices, term, limit.plus(-i), slot)
            term = term.scaled(1, step(indices.of(limit.plus(-i - 1))))
    return [term, *found]


def _joined(region: Region, term: Term, parts: Sequence[_Rewriting]) -> _Rewriting:
    """Return the rewriting of a term, from those of the parts that it was regrouped in."""
    written: list[Term] = []
    for terms, (composition,) in parts:
        written += [*composition.left, *terms[len(composition.right) :]]
    compositions = (fact for _, facts in parts for fact in facts)
    facts = [Fact("terms", [term], written, region), *compositions]
    return [part for terms, _ in parts for part in terms], facts


class Summation:
    """Removes the sums from terms on a region. ``series_of`` gives the series of a sequence."""

    def __init__(self, region: Region, series_of: SeriesOf) -> None:
        self.region, self.indices, self.series_of = region, region.indices, series_of

    def evaluated(
        self, terms: Iterable[Term], finish: Callable[[Term], _Result], may_peel: bool = True
    ) -> tuple[list[_Result], list[Fact]]:
        """Return ``finish`` of terms without sums that add up to ``terms``. It may give up on some."""
        results: list[_Result] = []
        facts: list[Fact] = []
        for term in self.region.tidied(terms):
            found, more = self._of_term(term, finish, may_peel)
            results, facts = results + found, facts + more
        return results, facts

    def _of_term(
        self, term: Term, finish: Callable[[Term], _Result], may_peel: bool
    ) -> tuple[list[_Result], list[Fact]]:
        if not (slots := self.indices.summed(term)):
            return [finish(term)], []
        failure = GaveUp("its summand is no product of two coefficients of series")
        for terms, facts in self._rewritings(term, slots):
            try:
                results, more = self.evaluated(terms, finish, False)
            except GaveUp as error:
                failure = error
            else:
                return results, facts + more
        if may_peel and len(slots) == 1:
            with suppress(GaveUp):
                return self.evaluated(_peeled(self.region, term, slots[0]), finish, False)
        require_time()
        raise failure

    def _rewritings(self, term: Term, slots: list[int]) -> Iterator[_Rewriting]:
        """Iterate over sums with one index fewer that equal a term."""
        region = self.region
        term = self.indices.with_steps(term, region.support(term))
        for slot in slots:
            for parts in regroupings(
                region, _with_equations(self.indices, term, slot), [slot], 2, self.series_of
            ):
                for choice in zip(*(_sums_of(region, part, slot) for part in parts)):
                    yield _joined(region, term, choice)
        for slot in slots:
            try:
                found = _inner_sequence(region, term, slot, self.series_of)
            except (GaveUp, Pole):
                continue
            yield found
