"""What an A-number stands for: a series or an array, and the indices at which it starts."""

from __future__ import annotations

import re
from collections.abc import Sequence
from math import inf, isqrt
from typing import Any, Callable, NamedTuple, Optional

from sage.rings.integer import Integer
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ

from ..matrices.matrix_subject import MatrixSubject
from ..matrices.triangles.triangle import Triangle
from ..matrices.weights import ORDINARY, Weights
from ..series.claims.findings import Subject
from ..series.element.generating_function import GeneratingFunction
from ..series.rings.ring import GeneratingFunctionRing
from .records import Record

#: A series, or an array of any family.
Value = Any
_FIRST_COLUMN = re.compile(r"\b([0-9]) ?<= ?k\b|\bk ?>= ?([0-9])|\bk ?= ?([0-9]) ?\.\.")
_SQUARE = re.compile(r"diagonals|square array|rectangular", re.IGNORECASE)


class Numbered(NamedTuple):
    """
    A ``value``, and the indices of its first term.

    A series has zeros before its ``corner``. An array has its own rows and columns from 0 on.
    """

    value: Value
    corner: tuple[int, ...]

    @property
    def is_exact(self) -> bool:
        return self.value._subject().known_rows() == inf

    def in_place(self) -> Value:
        """Return the series or the triangle that has each term at its published indices."""
        if len(self.corner) == 1 or not any(self.corner):
            return self.value
        row, column = self.corner
        if self.is_exact:
            return Triangle.from_formula(f"T(n,k) = U(n-{row},k-{column})", where={"U": self.value})
        rows = self.value.rows(int(self.value._subject().known_rows()))
        padded = ([0] * column + own + [0] * (row - column) for own in rows)
        return Triangle([*([0] * (n + 1) for n in range(row)), *padded])

    def subject(self) -> Subject:
        """Return the subject of the lines of an entry."""
        placed = self.in_place()
        found = placed._subject()
        if placed is not self.value:
            found = MatrixSubject(placed, self._function)
        found.corner = self.corner
        return found

    def _function(self, weights: Weights) -> GeneratingFunction | None:
        F = self.value._function_as(weights) if weights is ORDINARY else None
        if F is None:
            return None
        return F * F.parent().gen() ** self.corner[0] * F.base_ring().gen() ** self.corner[1]

    def gives(self, terms: Sequence[Integer]) -> bool:
        """Return whether these are its first terms, by rows if it is an array."""
        if len(self.corner) == 1:
            start = self.corner[0]
            # A wrong reading shows at once, and its later terms may be huge.
            counts = (min(len(terms), 4), len(terms))
            return all(self.value[start : start + count] == list(terms[:count]) for count in counts)
        rows = self.value.rows(isqrt(2 * len(terms)) + 1)
        return [entry for row in rows for entry in row][: len(terms)] == list(terms)


#: The value of an A-number, or ``None`` if the library has no such entry.
Lookup = Callable[[str], Optional[Numbered]]


class Reading(NamedTuple):
    """A value that a text may define. Unless that is its literal meaning, ``liberty`` says how it is read."""

    numbered: Numbered
    liberty: str = ""
    #: For rules: the same sequence, with the rules themselves in place of a generating function.
    as_written: Callable[[], Numbered] | None = None


def of_value(value: Value) -> Numbered:
    """Return a series or an array that starts at 0."""
    return Numbered(value, (0,) * value._subject().arity)


def is_triangle(record: Record) -> bool:
    """Return whether the terms of an entry are the rows of a triangle. A square array has the same keyword."""
    return "tabl" in record.keywords and not _SQUARE.search(record.name)


def corners_of(record: Record) -> list[tuple[int, int]]:
    """Return the places at which the triangle of an entry may start. Its offset numbers the rows alone."""
    row = record.offset
    if match := _FIRST_COLUMN.search(
        re.split(r"\) ?=", record.name)[0]
    ):  # a later range is that of a rule
        column = int(match[match.lastindex or 0])
        return [(row, column)] if column <= row else []
    return [(row, column) for column in dict.fromkeys((row, min(row, 1), 0))]


def published_series(record: Record) -> Numbered:
    """Return the terms of an entry, of whose continuation nothing is known."""
    if record.offset < 0:
        raise ValueError(f"{record.id} starts at the index {record.offset}, and a series at 0")
    terms = [0] * record.offset + list(record.terms)
    value = GeneratingFunctionRing(QQ)(PowerSeriesRing(QQ, "x")(terms, len(terms)))
    return Numbered(value, (record.offset,))


def published_rows(record: Record) -> Value:
    """Return the triangle of the whole rows that an entry lists."""
    count = (isqrt(8 * len(record.terms) + 1) - 1) // 2
    return Triangle([record.terms[n * (n + 1) // 2 :][: n + 1] for n in range(count)])
