"""The two sides of a rule at the points of its range, computed as they are written. This is the one search by values."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Callable, TypeVar

from sage.rings.padics.precision_error import PrecisionError

from ...base.fields.domain import Domain
from ...base.support.bounded import GaveUp, abandonable, budget, require_time
from ...base.support.poles import Pole
from ...base.support.truth import NO
from ...base.support.types import Coefficient
from ...logic.cells import Cell
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.tree_values import TreeValues
from .frames import Frame

#: The value of each index.
Point = Mapping[str, int]
_Result = TypeVar("_Result")
#: Past this index, the values at a failure are computed in a process of their own.
_FAR_INDEX = 1000


class FrameValues:
    """Resolved ``sides`` on a ``frame``, where a ``condition`` holds. ``domain`` says whether two values differ.

    The sides are to be equal, unless another ``relation`` is given."""

    def __init__(
        self,
        language: Language,
        domain: Domain,
        sides: Sequence[Node],
        frame: Frame,
        condition: Node,
        relation: Node | None = None,
    ) -> None:
        self.relation = relation
        self.evaluator = TreeValues(language, is_bounded=bool(frame.letters))
        self.sides, self._domain, self._condition = sides, domain, condition
        self._letters, self._cell, row = frame.letters, Cell(frame.walls), frame.row()
        #: The row of a point, from 0 on. Failures are ordered by it, and then by their letters.
        self.row = row.plus(-int(self._cell.least(row)))
        #: How many rows were compared, whether a point of them had values, and the first that had none.
        self.compared, self.has_values = 0, False
        self.pole: Pole | None = None

    def points(self, *rows: int) -> Iterator[Point]:
        for row in rows:
            yield from self._cell.on(self.row.plus(-row)).points(self._letters, {})

    def is_claimed_at(self, point: Point) -> bool:
        return self.evaluator.holds_at(self._condition, point)

    def at(self, point: Point) -> list[Coefficient]:
        """Return the two values at a point, or raise :class:`Pole`."""
        found = [self.evaluator.at(side, point) for side in self.sides]
        self.has_values = True
        return found

    def fails_at(self, point: Point) -> bool:
        if not self.is_claimed_at(point):
            return False
        if self.relation is not None:
            return not self.evaluator.holds_at(self.relation, point)
        return self._domain.are_equal(*self.at(point)) is NO

    def far_out(self, job: Callable[[Point], _Result], point: Point, seconds: float) -> _Result:
        """Return what a job finds at one point, or give up. A far term may take long, and cannot be interrupted."""
        with budget(seconds):
            is_far = self.relation is not None and max(point.values(), default=0) > _FAR_INDEX
            return abandonable(partial(job, point), seconds) if is_far else job(point)

    def first_failure(self, rows: int, seconds: float) -> Point | None:
        """Go on comparing up to so many rows, and return the first point at which the values differ."""
        with suppress(GaveUp, PrecisionError), budget(seconds):
            while self.compared < rows:
                for point in self.points(self.compared):
                    require_time()
                    try:
                        if self.fails_at(point):
                            return point
                    except Pole as error:
                        self.pole = self.pole or error
                self.compared += 1
        return None
