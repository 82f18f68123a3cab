"""The places at which a term has no value."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

from ..base.support.bounded import GaveUp, require_time
from ..base.support.poles import Pole, no_value
from ..base.support.types import FlatFraction
from ..logic.cells import Cell, NeedsRemainders
from ..logic.endings import on_a_ray
from ..logic.summands import Binomial, Factor, Factorial, Power, Term
from ..logic.vanishing import Vanishing
from .indices import Indices

#: A pole is looked for among so many values of each index, from the corner of its cell on.
_NEAR_THE_CORNER = 12


class MayHavePole(GaveUp):
    """A term was not proved to have a value everywhere."""

    def __init__(self) -> None:
        super().__init__("a term may have no value inside its range")


def _zeros(indices: Indices, f: FlatFraction, cell: Cell) -> list[Cell]:
    try:
        return [cell.on(line) for line in indices.zero_lines(f, cell)] if f else [cell]
    except GaveUp:
        require_time()
        return [cell]


def _poles_of_factor(indices: Indices, factor: Factor, cell: Cell) -> list[Cell]:
    negative = cell.given(factor.m.opposite())
    if isinstance(factor, Power):
        return [] if negative.is_empty else _zeros(indices, factor.base, negative)
    if isinstance(factor, Factorial) and factor.exponent > 0:
        return [negative]
    if not isinstance(factor, Binomial) or factor.exponent > 0:
        return []
    if (top := indices.form(factor.top)) is not None:
        return [negative, cell.given(top, top.minus(factor.m).opposite())]
    return [negative if indices.is_never_whole(factor.top) else cell]


def poles(indices: Indices, term: Term, cell: Cell) -> list[Cell]:
    """Return cells that cover the points of a cell, and of its sums, at which a term has no value."""
    cell = cell.given(*term.conditions)
    found = _zeros(indices, indices.one * term.rational.denominator(), cell)
    found += (part for factor in term.factors for part in _poles_of_factor(indices, factor, cell))
    return [part for part in found if not part.is_empty]


def require_values(
    indices: Indices, terms: Iterable[Term], cell: Cell, free: Sequence[str]
) -> None:
    """Raise :class:`Pole` with the first place that is found without a value, and else :class:`MayHavePole` if there may be one."""
    places, is_doubtful = [], False
    for term in terms:
        for part in poles(indices, term, cell):
            is_doubtful = True
            for point in part.points([*free, *sorted(term.summed)], {}, _NEAR_THE_CORNER):
                if _is_pole(indices, term, point):
                    places.append(tuple(point[name] for name in free))
                    break
    if places:
        where = ", ".join(f"{name} = {i}" for name, i in zip(free, min(places)))
        raise Pole(no_value(where), min(places))
    if is_doubtful:
        raise MayHavePole


def _is_pole(indices: Indices, term: Term, point: Mapping[str, int]) -> bool:
    """Return whether one summand has no value at a point."""
    try:
        indices.values.at([term._replace(summed=frozenset())], point)
    except ZeroDivisionError:
        return True
    return False


def cancel(indices: Indices, terms: list[Term], cell: Cell) -> bool:
    """Return whether terms are proved to have values on a cell, and to add up to 0 there."""
    with suppress(GaveUp, NeedsRemainders):
        if not any(poles(indices, term, cell) for term in terms):
            Vanishing(indices.numbers, on_a_ray).require_zero(terms, cell)
            return True
    return False
