"""The two sides of a rule at the points of its range, computed as they are written. This is the one search by values."""

from __future__ import annotations

import operator
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import reduce

from sage.rings.padics.precision_error import PrecisionError

from ...base.fields.domain import Domain
from ...base.support.bounded import GaveUp, budget, require_time
from ...base.support.poles import Pole
from ...base.support.truth import NO
from ...base.support.types import Coefficient
from ...logic.cells import Form, index_of
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.tree_values import TreeValues
from .frames import Frame, Point


class FrameValues:
    """Resolved ``sides`` on a ``frame``, where a ``condition`` holds. ``domain`` says whether two values differ."""

    def __init__(
        self,
        language: Language,
        domain: Domain,
        sides: Sequence[Node],
        frame: Frame,
        condition: Node,
    ) -> None:
        self.evaluator = TreeValues(language, is_bounded=bool(frame.letters))
        self.sides, self._domain, self._condition = sides, domain, condition
        self._letters, self._edges, self._gains = frame.letters, frame.edges, frame.inverse()
        #: Failures are ordered by the first letter if that has finite rows, and else by antidiagonals.
        self.major = reduce(Form.plus, frame.edges, Form())
        if frame.letters and min(self._gains[0]) > 0:
            self.major = index_of(frame.letters[0])
        #: How many rows were compared, whether a point of them had values, and the first that had none.
        self.compared, self.has_values = 0, False
        self.pole: Pole | None = None

    def letters_at(self, point: Sequence[int]) -> dict[str, int]:
        moves = [distance - edge.constant for distance, edge in zip(point, self._edges)]
        return {
            name: sum(map(operator.mul, gains, moves))
            for name, gains in zip(self._letters, self._gains)
        }

    def point_of(self, values: Mapping[str, int]) -> Point:
        return tuple(edge.at(values) for edge in self._edges)

    def order(self, point: Sequence[int]) -> tuple[int, ...]:
        """Return the key by which a point comes before another."""
        values = self.letters_at(point)
        return self.major.at(values), *values.values()

    def _row(self, row: int) -> list[Point]:
        if len(self._letters) == 2:
            return [(row - u, u) for u in range(row + 1)]
        return [(row,)] if self._letters else [()]

    def first_points(self, rows: int) -> list[Point]:
        return [point for row in range(rows if self._letters else 1) for point in self._row(row)]

    def is_claimed_at(self, point: Sequence[int]) -> bool:
        return self.evaluator.holds_at(self._condition, self.letters_at(point))

    def at(self, point: Sequence[int]) -> list[Coefficient]:
        """Return the two values at a point, or raise :class:`Pole`."""
        found = [self.evaluator.at(side, self.letters_at(point)) for side in self.sides]
        self.has_values = True
        return found

    def fails_at(self, point: Sequence[int]) -> bool:
        return self.is_claimed_at(point) and self._domain.are_equal(*self.at(point)) is NO

    def _first_in_next_row(self, known: Point | None) -> Point | None:
        """Return the first of a ``known`` failure and those in the next row."""
        for point in self._row(self.compared):
            require_time()
            try:
                if (known is None or self.order(point) < self.order(known)) and self.fails_at(
                    point
                ):
                    known = point
            except Pole as error:
                self.pole = self.pole or error
        self.compared += 1
        return known

    def first_failure(self, rows: int, seconds: float) -> Point | None:
        """Go on comparing up to so many rows, and return the first point at which the values differ."""
        found = None
        with suppress(GaveUp, PrecisionError), budget(seconds):
            while found is None and self.compared < (rows if self._letters else 1):
                found = self._first_in_next_row(None)
            # With two indices, a later row may hold a point that comes earlier.
            while (
                found
                and found[1:]
                and min(map(self.order, self._row(self.compared))) < self.order(found)
            ):
                found = self._first_in_next_row(found)
        return found
