r"""
Deciding whether a sum of terms is zero for all natural numbers `v` and `u`.

In a triangle these are `n - k` and `k`. One of three methods decides far from the two edges. Each of
the lines near them is then a claim in one index.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import inf
from typing import Callable

from ...base.support.bounded import GaveUp, require_time
from ...base.support.truth import NO, UNDECIDED, YES
from ...base.support.types import FlatFraction
from ...recipes.leaves import Rational
from ...recipes.rationals import simplest
from ..hypergeometric.inequalities import index_form, least, projected
from ..hypergeometric.plane import first_nonzero_entry
from ..hypergeometric.similarity import is_plain
from ..hypergeometric.terms import Indices, Term, collected, reciprocal
from .by_coefficients import Summation
from .columns_of_terms import Columns, Order
from .derivation import Decision, Substitution, within
from .one_index import decide_in_one_index
from .region import Region
from .regrouping import varying
from .sum_series import SeriesFinder

#: Terms that are zero in so many first rows are set apart: they would push the edges far out.
_LATE = 16
#: Of the points before a failure, or past the start of late terms, so many rows are searched.
_SEARCHED_ROWS = 400
#: A recurrence with constant coefficients may have this order, which is the number of its lines.
_MOST_LINES = 40


def _weights(region: Region, finder: SeriesFinder, terms: Sequence[Term]) -> Iterator[Term]:
    """Iterate over reciprocals of the weights, such as `n!/k!`, that the terms may have in common."""
    indices = region.indices

    def weight(term: Term) -> Term:
        others = (
            term.named("factorial", "binomial")
            if term.named("coefficient")
            else term.named("factorial")
        )
        kept = (f for f in others if f.name == "factorial" or indices.slots(*f.arguments) == {1})
        found = Term(indices.one, tuple(kept))
        region.require_values(reciprocal(found))
        region.require_values(found)
        return reciprocal(found)

    for term in sorted(terms, key=lambda t: (bool(indices.summed(t)), not t.named("coefficient")))[
        :2
    ]:
        with suppress(GaveUp):
            parts, _ = Summation(region, finder.sequence).evaluated([term], lambda part: part)
            found = [weight(part) for part in parts[:1]]
            yield from found
    yield Term(indices.one)


def _by_columns(region: Region, finder: SeriesFinder, terms: list[Term], order: Order) -> Decision:
    failures, tried = [], []
    for weight in _weights(region, finder, terms):
        if weight in tried:
            continue
        tried.append(weight)
        try:
            columns = Columns(region, finder, [weight.times(term) for term in terms])
            if (lowest := columns.lowest_order()) < inf:
                return Decision(NO, failure=columns.first_nonzero(int(lowest), order))
        except GaveUp as error:
            failures.append(error)
        else:
            facts = within(columns.facts, reciprocal(weight))
            return Decision(YES, facts, ending=("series", 0), sequences=finder.known)
    raise failures[0]


def _by_columns_across(
    region: Region, finder: SeriesFinder, terms: list[Term], order: Order
) -> Decision:
    """Decide in the same way, with the two indices exchanged."""
    indices = region.indices
    mirror = Region(indices, region.margins[::-1])
    found = _by_columns(
        mirror, finder, indices.moved(terms, indices.k, indices.n), lambda p: order(p[::-1])
    )
    region.margins = mirror.margins[::-1]
    return found._replace(
        facts=within(found.facts, Substitution([indices.k, indices.n])),
        failure=found.failure and found.failure[::-1],
        ending=("series", 1),
    )


def _by_linear_recurrence(
    region: Region, finder: SeriesFinder, terms: list[Term], order: Order
) -> Decision:
    """
    Leave all to the first lines, if the terms obey a recurrence in `u` with constant coefficients.

    The orders of such recurrences add for a sum, and multiply for a product.
    """
    indices, total = region.indices, 0
    parts, facts = Summation(region, finder.sequence).evaluated(terms, lambda part: part)
    for term in parts:
        own = term.coefficient.numerator().degree(indices.variables[1]) + 1
        is_whole = 1 not in indices.slots(indices.one * term.coefficient.denominator())
        if not is_whole or not all(
            region.excludes([f.opposite()], True) for f in indices.steps(term) if f.slopes[1]
        ):
            raise GaveUp("it obeys no recurrence with constant coefficients")
        for factor in varying(indices, term, [1]):
            series = simplest(factor.series[0]) if len(factor.series) == 1 else None
            if not isinstance(series, Rational) or factor.exponent < 0:
                raise GaveUp("it obeys no recurrence with constant coefficients")
            degree = series.bottom.degree()
            if not region.proves(factor.arguments[0] - series.top.degree() + degree - 1, (), True):
                raise GaveUp("it obeys no recurrence with constant coefficients")
            own *= math.comb(degree + factor.exponent - 1, factor.exponent)
        total += own
    if total > _MOST_LINES:
        raise GaveUp(f"its recurrence has an order past {_MOST_LINES}")
    region.margins[1] += total
    return Decision(YES, facts, ending=("recurrence", 1), sequences=finder.known)


def _by_plane(indices: Indices, terms: list[Term], order: Order) -> Decision:
    place = first_nonzero_entry(indices, indices.moved(terms, indices.n - indices.k, indices.k))
    if place is not None:
        found = _first_by_values(indices, terms, order, 0, (place[0] - place[1], place[1]))
        return Decision(NO, failure=found)
    return Decision(YES, ending=("terms", None))


def _first_by_values(
    indices: Indices,
    terms: list[Term],
    order: Order,
    row: int,
    known: tuple[int, ...] | None,
) -> tuple[int, ...]:
    """Return the first point with `v + u \\geq` ``row`` at which the sum is not zero; ``known`` is one."""
    for total in range(row, row + _SEARCHED_ROWS):
        points = [(total - u, u) for u in range(total + 1)]
        if known is not None and min(map(order, points)) > order(known):
            return known
        for point in points:
            require_time()
            if (known is None or order(point) < order(known)) and indices.value(terms, *point):
                known = point
    raise GaveUp("no first failure was found")


def _on_the_edges(region: Region, terms: list[Term]) -> Iterator[Decision]:
    """Iterate over the decisions on the lines that a region leaves out."""
    indices, (v0, u0) = region.indices, region.margins
    lines = [(1, u) for u in range(u0)] + [(0, v) for v in range(v0)]
    for slot, value in lines:
        frame = [indices.n, indices.n]
        frame[slot] = value * indices.one
        found = decide_in_one_index(indices, indices.moved(terms, *frame), 0 if slot else u0)
        line = Substitution([indices.all[1 - slot]], [indices.all[slot] - value])
        failure = found.failure and (
            (found.failure[0], value) if slot else (value, found.failure[0])
        )
        yield found._replace(facts=within(found.facts, line), failure=failure)


def _composed(order: Order, original: Callable[[Sequence[int]], tuple[int, ...]]) -> Order:
    return lambda point: order(original(point))


def _by_remainders(indices: Indices, terms: list[Term], order: Order) -> Decision | None:
    """Decide for each remainder of one index, if the terms have equations that depend on it."""
    systems = (projected(indices.steps(term), ()) for term in terms)
    links = [
        form
        for system in systems
        for form in system
        if form.times(-1) in system and any(form.slopes[2:])
    ]
    for slot in (1, 0):
        moduli = [math.gcd(*form.slopes[2:]) for form in links]
        modulus = math.lcm(*(q // math.gcd(q, form.slopes[slot]) for q, form in zip(moduli, links)))
        if modulus == 1:
            continue
        parts = []
        for remainder in range(modulus):
            frame = [indices.n, indices.k]
            frame[slot] = modulus * frame[slot] + remainder

            def original(
                point: Sequence[int], frame: list[FlatFraction] = frame
            ) -> tuple[int, ...]:
                return tuple(indices.linear(f).at(point) for f in frame)

            whole = Region(indices, [0, 0], is_fixed=True)
            moved = whole.tidied(indices.moved(terms, *frame))
            found = _decided(indices, moved, _composed(order, original))
            quotients = [indices.n, indices.k]
            quotients[slot] = (quotients[slot] - remainder) / modulus
            parts.append(
                found._replace(
                    facts=within(found.facts, Substitution(quotients)),
                    failure=found.failure and original(found.failure),
                )
            )
        return _joined(indices, terms, parts, order)
    return None


def _joined(indices: Indices, terms: list[Term], parts: list[Decision], order: Order) -> Decision:
    """Return the decision on the whole from those on its parts."""
    doubt = next((part for part in parts if part.truth is UNDECIDED), None)
    failure = min((part.failure for part in parts if part.failure), key=order, default=None)
    if failure is not None:
        first = _first_by_values(indices, terms, order, 0, failure) if doubt else failure
        return Decision(NO, failure=first)
    return doubt or parts[0]._replace(
        facts=[fact for part in parts for fact in part.facts],
        sequences={series: known for part in parts for series, known in part.sequences.items()},
    )


def _first_row(indices: Indices, term: Term) -> float:
    """Return a value of `v + u` below which a term is zero."""
    region = Region(indices, [0, 0])
    return least([*region.support(term), *region.edges()], index_form(0).plus(index_form(1)))


def _decided(indices: Indices, terms: list[Term], order: Order) -> Decision:
    if all(is_plain(indices, term) for term in terms):
        with suppress(GaveUp):
            return _by_plane(indices, terms, order)
    start, finder, errors = Region(indices, [0, 0]), SeriesFinder(indices), []
    for term in terms:
        start.require_values(term)
    for method in (_by_columns, _by_linear_recurrence, _by_columns_across):
        region = Region(indices, start.margins)
        try:
            inside = method(region, finder, terms, order)
            break
        except GaveUp as error:
            errors.append(error)
    else:
        if (found := _by_remainders(indices, terms, order)) is None:
            raise errors[0]
        return found
    return _joined(indices, terms, [inside, *_on_the_edges(region, terms)], order)


def decide_in_two_indices(indices: Indices, terms: list[Term], order: Order) -> Decision:
    """Return whether terms add up to 0 for all `v, u \\geq 0`. A pole may raise :class:`Pole`."""
    terms = collected(terms)
    try:
        rows = [_first_row(indices, term) for term in terms]
        late = [term for term, row in zip(terms, rows) if _LATE <= row < inf]
        if late and len(late) < len(terms):
            with suppress(GaveUp):
                if _decided(indices, [t for t in terms if t not in late], order).truth is YES:
                    row = int(min(row for row in rows if row >= _LATE))
                    return Decision(NO, failure=_first_by_values(indices, late, order, row, None))
        return _decided(indices, terms, order)
    except GaveUp as error:
        return Decision(UNDECIDED, reason=str(error))
