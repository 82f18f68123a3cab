r"""
Removing an index of summation by the method of coefficients [Spr1994]_.

:mod:`..logic.fundamental_theorem` sums a product of two coefficients of series. Here a summand is
brought into that form. A limit of the sum either follows from the two coefficients, or is one of
them: `[s^i]\, 1/(1 - s)` is 1 for `i \geq 0`, and else 0.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import permutations
from typing import Callable, NamedTuple, cast

from sage.misc.misc_c import prod

from ..base.kernels.multivariate import factored
from ..base.support.bounded import GaveUp, require_time
from ..base.support.poles import Pole
from ..logic.cells import Cell, Form
from ..logic.fundamental_theorem import summed_by_composition
from ..logic.summands import Extraction, Term, indices_of_factor
from ..recipes.rationals import constant_recipe
from .coefficient_forms import all_ones, coefficient_forms, last_nonzero, with_plain_bases
from .facts import Fact, Rewriting, joined
from .indices import Indices
from .region import Region
from .regrouping import SeriesOf, as_sequence, direction_of, equations_of, regroupings

#: A limit may cut off so many values of a sum. They are taken away from the whole one by one.
_MOST_CUT = 8
#: So many values at each end of a sum may be taken apart, where the rules fail for them alone.
_PEELED = 2

#: Rewrites a term that has no sum, or gives up: then another way to sum is tried.
Finish = Callable[[Term], Rewriting]


class _Way(NamedTuple):
    """A term as a ``whole`` sum that is a composition, plus a ``correction``; and what that will ``cost``."""

    cost: tuple[int, ...]
    whole: Term
    correction: list[Term]


def _natural_limits(
    region: Region, factors: Sequence[Extraction], given: Sequence[Form]
) -> list[Form]:
    """Return ``given``, and inequalities outside of which these coefficients are then zero."""
    found = [*given, *(factor.m for factor in factors)]
    degrees = [(last_nonzero(region, factor, found), factor.m) for factor in factors]
    return [*found, *(degree.minus(m) for degree, m in degrees if degree is not None)]


def _without_limits(
    region: Region, term: Term, factors: Sequence[Extraction], j: str
) -> tuple[list[Form], list[Term]]:
    """
    Return the limits of a sum that still matter beside its coefficients, and a correction.

    The correction takes away the few values that a dropped limit would have cut off.
    """
    cell = Cell(term.conditions)
    outer, limits = cell.shadow([j]).forms, [form for form in cell.forms if form.slope(j)]
    limits.sort(key=lambda form: -abs(form.slope(j)))  # those of slope 1 are worth keeping

    def beyond(limit: Form) -> list[Form]:
        others = [form for form in limits if form != limit]
        return _natural_limits(region, factors, [*outer, *others, limit.opposite()])

    for limit in list(limits):
        if region.excludes(beyond(limit)):
            limits.remove(limit)
    correction: list[Term] = []
    for limit in list(limits):
        if len(limits) + len(factors) > 2 and abs(limit.slope(j)) == 1:
            cut = -region.cell.given(*beyond(limit)).least(limit)
            if cut <= _MOST_CUT:
                limits.remove(limit)
                whole = term.scaled(-1)._replace(conditions=(*outer, *limits))
                for i in range(1, int(max(cut, 0)) + 1):
                    correction += region.indices.on_plane(whole, limit.plus(i), j)
    return limits, correction


def _cost(indices: Indices, array: Extraction, sequence: Extraction, j: str) -> tuple[int, ...]:
    """Return how much of Lagrange's formula an array and a sequence would need."""
    in_sequence = any(indices.slope(e, j) for _, e in sequence.powers)
    in_n = sum(bool(indices.slope(e, indices.first)) for _, e in (*array.powers, *sequence.powers))
    return in_sequence, in_n, sequence.m.slope(j) < 0


def _ways(region: Region, term: Term, j: str) -> Iterator[_Way]:
    """Iterate over the ways to sum a term whose index stands in coefficients only."""
    indices = region.indices
    factors = cast("list[Extraction]", indices.varying(term, [j]))
    limits, correction = _without_limits(region, term, factors, j)
    outer = Cell(term.conditions).shadow([j]).forms
    rest = term.without(*factors)._replace(conditions=tuple(outer))
    if len(factors) == 1 and sorted(limit.slope(j) for limit in limits) == [-1, 1]:
        yield _Way((1, 0, 0), rest.scaled(1, *factors).where(*limits), correction)
    pairs = [[*factors, *(all_ones(indices, limit) for limit in limits)]]
    if len(pairs[0]) == 1:  # the other coefficient is 1, or a limit that was not needed
        needless = (f for f in term.conditions if f.slope(j) and f not in limits and not correction)
        one = Extraction(Form(), constant_recipe(indices.working, 1))
        pairs = [[*pairs[0], other] for other in (one, *(all_ones(indices, f) for f in needless))]
    for array, sequence in (p for pair in pairs if len(pair) == 2 for p in permutations(pair)):
        cost, end = _cost(indices, array, sequence, j), array.m
        if abs(sequence.m.slope(j)) != 1:
            continue
        if array.m.slope(j) * sequence.m.slope(j) >= 0:  # then the sequence must end
            if cost[0] or (degree := last_nonzero(region, sequence, outer)) is None:
                continue
            end = degree.minus(sequence.m)
        pair = (f for f in (array, sequence) if f.m != Form() or f.powers)
        yield _Way(cost, rest.scaled(1, *pair).where(sequence.m, end), correction)


def _compositions(region: Region, term: Term, j: str) -> Iterator[tuple[_Way, list[Term]]]:
    """Iterate over the ways to sum a regrouped term, the plainest first, each with its result."""
    indices = region.indices
    factors, ways = indices.varying(term, [j]), list[_Way]()
    for forms in itertools.product(
        *(coefficient_forms(region, f, term.conditions) for f in factors)
    ):
        ways += _ways(region, reduce(Term.times, forms, term.without(*factors)), j)
    for way in sorted(ways, key=lambda way: way.cost):
        require_time()
        try:
            found = summed_by_composition(indices, way.whole.where(*region.cell.forms), j)
        except (GaveUp, ZeroDivisionError):  # a series would be taken at one of its zeros or poles
            continue
        yield (
            way,
            [
                with_plain_bases(indices, part)._replace(
                    conditions=tuple(Cell(way.whole.conditions).shadow([j]).forms)
                )
                for part in found
            ],
        )


def _inner_sequence(region: Region, term: Term, j: str, series_of: SeriesOf) -> Rewriting:
    """Return a term with one coefficient for a sum that depends on one linear form alone."""
    indices, cell = region.indices, Cell(term.conditions)
    factors = tuple(f for f in term.factors if j in indices_of_factor(indices, f))
    signed = ((term.rational.numerator(), 1), (term.rational.denominator(), -1))
    parts = ((indices.one * q) ** (sign * e) for p, sign in signed for q, e in factored(p))
    rational = prod((f for f in parts if j in indices.indices(f)), indices.one)
    part = Term(rational, factors, tuple(f for f in cell.forms if f.slope(j)), frozenset({j}))
    arguments = [rational, *indices.arguments(*factors), *map(indices.of, part.conditions)]
    direction = direction_of(indices, arguments, j)
    if not direction.slopes or direction.indices == region.cell.indices == {indices.first}:
        raise GaveUp("its summand has no two coefficients of series")
    outer = term._replace(conditions=tuple(cell.shadow([j]).forms))
    found = as_sequence(region, outer, part, direction, series_of)
    return Rewriting([found], [Fact("terms", [term], [found], region)])


def _peeled(indices: Indices, term: Term, j: str) -> list[Term]:
    """Return a sum with its first and its last values as terms of their own."""
    found = []
    for limit in Cell(term.conditions).forms:
        for i in range(_PEELED if abs(limit.slope(j)) == 1 else 0):
            found += indices.on_plane(term, limit.plus(-i), j)
            term = term.where(limit.plus(-i - 1))
    return [term, *found]


def as_it_is(term: Term) -> Rewriting:
    return Rewriting([term], [])


class Summation:
    """Removes the sums from terms on a region. ``series_of`` gives the series of a sequence."""

    def __init__(self, region: Region, series_of: SeriesOf, finish: Finish = as_it_is) -> None:
        self._region, self._indices = region, region.indices
        self._series_of, self._finish = series_of, finish

    def evaluated(self, terms: Iterable[Term], may_peel: bool = True) -> Rewriting:
        """Return terms without sums that add up to these on the region."""
        return joined(self._of_term(term, may_peel) for term in self._region.tidied(terms))

    def _of_term(self, term: Term, may_peel: bool) -> Rewriting:
        if not term.summed:
            return self._finish(term)
        failure = GaveUp("its summand is no product of two coefficients of series")
        for terms, facts in self._rewritings(term):
            try:
                return joined([Rewriting([], facts), self.evaluated(terms, False)])
            except GaveUp as error:
                failure = error
        if may_peel and len(term.summed) == 1:
            with suppress(GaveUp):
                return self.evaluated(_peeled(self._indices, term, *term.summed), False)
        require_time()
        raise failure

    def _rewritings(self, term: Term) -> Iterator[Rewriting]:
        """Iterate over sums with one index fewer that equal a term."""
        region, one = self._region, constant_recipe(self._indices.working, 1)
        term = term._replace(conditions=tuple(region.support(term)))
        for j in self._indices.summed(term):
            # An equation m = 0 among the conditions is the factor [s^m] 1.
            whole = term.scaled(
                1, *(Extraction(m, one) for m in equations_of(term) if m.slope(j) < 0)
            )
            for parts in regroupings(region, whole, [j], 2, self._series_of):
                for choice in zip(*(_compositions(region, part, j) for part in parts)):
                    yield self._rewriting(term, choice, j)
        for j in self._indices.summed(term):
            try:
                found = _inner_sequence(region, term, j, self._series_of)
            except (GaveUp, Pole):
                continue
            yield found

    def _rewriting(
        self, term: Term, choice: Sequence[tuple[_Way, list[Term]]], j: str
    ) -> Rewriting:
        """Return the rewriting of a term, from the compositions of the parts that it was regrouped in."""
        written = [part for way, _ in choice for part in (way.whole, *way.correction)]
        sums = (Fact("composition", [way.whole], found, self._region, j) for way, found in choice)
        terms = [part for way, found in choice for part in (*found, *way.correction)]
        return Rewriting(terms, [Fact("terms", [term], written, self._region), *sums])
