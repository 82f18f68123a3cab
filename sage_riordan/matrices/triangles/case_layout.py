"""
How the cases of a triangle lie in it: where it starts, what they leave open, and where they meet.

Where several speak of an entry, the narrowest gives it: a single value, before a rule for one line of
entries, before a general one. Among equally wide rules, one with a stated range comes first, and then
a formula before a recurrence. Rules that are still level must agree.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from ...series.claims.frames import frames_of, in_cases
from ...text.syntax.building import (
    ALWAYS,
    all_of,
    conjuncts,
    integer_in,
    letter_form,
    minus,
    moved,
    negated,
    number,
    rebuilt,
    related,
    symbol,
    tidied,
    total,
    unless,
)
from ...text.syntax.condition_parser import between
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.lines import is_subject
from ...text.terms.recursions import OpenTerm, Place
from ...text.terms.tree_values import TreeValues
from .entry_cases import Case, row_and_column

#: A point of a polygon is sought among so many values of each index; with other conditions, among the second number.
_POLYGON_VALUES, _TRIED_VALUES = 1000, 24
#: A rule that holds in this row, or this column, is taken to hold far out.
FAR = 10**6


def _linear_divisors(node: Node, divides: bool = False) -> Iterator[Node]:
    if letter_form(node) is not None:
        yield from [node] * divides
    elif node.kind == "product":
        for part, is_below in zip(node.parts, node.value):
            yield from _linear_divisors(part, divides != is_below)
    elif node.kind == "negative" or (node.kind == "sum" and not divides):
        for part in node.parts:
            yield from _linear_divisors(part, divides)


class Layout:
    """The ``cases`` of a triangle of this ``name``, whose heading may state its ``shape``. All places are the text's."""

    def __init__(self, language: Language, name: str, cases: Sequence[Case], shape: Node) -> None:
        self.name, self.indices = name, row_and_column(language)
        self.values, self.cases = TreeValues(language), sorted(cases, key=lambda case: case.rank)
        if not any(case.width for case in cases):
            raise ValueError("this text has no formula, but single values only")
        #: The place of the first entry, and the condition that a place lies in the triangle.
        self.corner = row, column = self._corner(shape)
        n, k = map(symbol, self.indices)
        self.inside = between(number(column), k, tidied(total(n, column - row)))
        #: The cases that give some entry of the triangle.
        self.inner = [case for case in self.cases if self._first(case.region)]
        if place := self._first(negated(shape)) or self._first(without=self.inner):
            cause = f"the rules do not determine {self.entry_name(place)}"
            raise OpenTerm(cause, place, "; give it, or widen a range")
        for case in filter(self._is_lost, cases):
            raise case.head.error("the range of this rule is empty; is 'or' meant, and not 'and'?")

    def entry_name(self, place: Place) -> str:
        return f"{self.name}({place[0]},{place[1]})"

    def holds(self, condition: Node, *place: int) -> bool:
        return self.values.holds_at(condition, dict(zip(self.indices, place)))

    def _first(self, *conditions: Node, without: Sequence[Case] = ()) -> Place | None:
        """Return the first place in the triangle at which some conditions hold, and none of some cases applies."""
        walls = (negated(case.region) for case in without if case.width)
        holes = [unless(case.region) for case in without if not case.width]
        whole, found = in_cases(all_of(self.inside, *conditions, *walls)), []
        for frame in frames_of(whole, self.indices, ()):
            count = _POLYGON_VALUES if frame.condition == ALWAYS else _TRIED_VALUES + len(holes)
            rest, points = (
                all_of(frame.condition, *holes),
                frame.cell.points(self.indices, {}, count),
            )
            if point := next((p for p in points if self.values.holds_at(rest, p)), None):
                found.append(tuple(point[index] for index in self.indices))
        return min(found, default=None)

    def _corner(self, shape: Node) -> Place:
        """Return `(0, 0)`, unless the text says that rows or columns are numbered from 1."""
        if shape != ALWAYS:
            return self._corner_of(shape)
        if any(self.holds(case.region, 0, 0) and not case.is_recursive for case in self.cases):
            return 0, 0
        if len(self.cases) == 1:
            return self._corner_of(self.cases[0].region)
        columns = {integer_in(case.head.parts[1]) for case in self.cases if not case.is_zero}
        if 1 not in columns or 0 in columns:
            return 0, 0
        return (
            (0, 1) if any(self._corner_of(case.region) == (0, 1) for case in self.cases) else (1, 1)
        )

    def _corner_of(self, region: Node) -> Place:
        """Return the first place of a region such as `1 \\leq k \\leq n`, or `(0, 0)` if that is no triangle."""
        places = ((n, k) for n, k in product(range(3), repeat=2) if k <= n + 1)
        row, column = next((place for place in places if self.holds(region, *place)), (0, 0))
        last, beyond = (self.holds(region, FAR, FAR + column - row + i) for i in (0, 1))
        return (row, column) if last and (row == column or not beyond) else (0, 0)

    def _is_lost(self, case: Case) -> bool:
        """Return whether a case applies nowhere. "0 if k < 0 and if k > n" is harmless, however it is read."""
        is_empty = next(frames_of(in_cases(case.region), self.indices, ()), None) is None
        return is_empty and all(map(self._first, conjuncts(case.region)))

    def from_zero(self, tree: Node) -> Node:
        """Return a tree for the triangle whose rows and columns are numbered from 0."""

        def back(node: Node) -> Node:
            is_entry = is_subject(node, self.name)
            return node.with_parts(map(minus, node.parts, self.corner)) if is_entry else node

        steps = dict(zip(self.indices, self.corner))
        return moved(rebuilt(tree, back), steps) if any(self.corner) else tree

    def case_at(self, place: Place) -> Case:
        return next(case for case in self.inner if self.holds(case.region, *place))

    def zeros_of_divisors(self) -> list[Place]:
        """Return the first place at which each linear divisor of a case is 0."""
        places = (
            self._first(case.region, related(divisor, "=", 0), without=self.inner[:i])
            for i, case in enumerate(self.inner)
            for divisor in _linear_divisors(case.value)
        )
        return sorted(filter(None, places))

    def _must_agree(self, first: Case, second: Case) -> bool:
        """Return whether two cases are level; or the second, a recurrence beside a formula, would never be used."""
        if first.rank[:2] != second.rank[:2] or first.value.flattened() == second.value.flattened():
            return False
        before = self.inner[: self.inner.index(second)]
        return first.rank == second.rank or not self._first(second.region, without=before)

    def overlaps(self) -> Iterator[Case]:
        """Iterate over the cases that must agree with an earlier one, each on the region where it must."""
        past_corner = related(symbol(self.indices[0]), ">", self.corner[0])
        for (i, first), (_, second) in combinations(enumerate(self.inner), 2):
            shared = all_of(first.region, second.region, *[past_corner] * second.is_recursive)
            if self._must_agree(first, second) and self._first(shared, without=self.inner[:i]):
                others = (negated(case.region) for case in self.inner[:i])
                yield second._replace(region=all_of(self.inside, shared, *others))
