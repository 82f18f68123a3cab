"""What is left of a relation once its sums have telescoped: the boundary terms, and the parts without sums."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ..logic.cells import Form
from ..text.syntax.building import (
    integer_in,
    minus,
    moved,
    number,
    rebuilt,
    tidied,
    times,
    total,
    with_values,
)
from ..text.syntax.tree import Node
from .induction import Pair
from .summand_trees import Limits, Summand


def _beyond(summand: Summand, first: Limits) -> Iterator[Node | None]:
    """Iterate over the terms that a sum has beside those between the ``first`` limits; ``None`` if they are not few."""
    ((k, low, high),) = summand.sums
    for sign, start, stop in ((1, total(first.high, 1), total(high, 1)), (-1, first.low, low)):
        if (count := integer_in(minus(stop, start))) is None:
            yield None
        for i in range(min(count or 0, 0), max(count or 0, 0)):
            yield times(sign if i >= 0 else -sign, with_values(summand.body, {k: total(start, i)}))


def remainder_of(
    sides: Sequence[Node],
    summands: Sequence[Summand],
    coefficients: Mapping[Form, Node],
    pairs: Sequence[Pair],
) -> Node | None:
    """Return a formula without sums for a relation, if all its sums are single ones whose limits differ by numbers."""
    if any(len(summand.sums) != 1 for summand in summands):
        return None
    (first,), found = summands[0].sums, []
    rest = rebuilt(minus(*sides), lambda node: number(0) if node.kind == "sum over" else node)
    for move, c in coefficients.items():
        found.append(times(c, moved(rest, dict(move.slopes))))
        for summand in summands:
            for term in _beyond(summand.moved(move), first):
                if term is None:
                    return None
                found.append(times((-1) ** summand.side, c, term))
    for side, certificate, whole in pairs:
        G = times((-1) ** side, certificate, whole.parts[0])
        found.append(
            minus(
                *(with_values(G, {first.letter: end}) for end in (total(first.high, 1), first.low))
            )
        )
    return tidied(total(*found))
