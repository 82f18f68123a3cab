r"""
Where the rows of an infinite lower triangular matrix come from.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

from sage.rings.padics.precision_error import PrecisionError

from ..base.fields.domain import Domain
from ..base.support.caches import read_ahead
from ..base.support.interrupts import holding_interrupts
from ..base.support.memory import collector_paused, require_count, require_room
from ..base.support.types import Coefficient, Row
from ..recipes.expansion import CHECKED_FROM
from ..series.element.generating_function import GeneratingFunction
from ..text.reading.sage_objects import ReadySeries
from ..text.syntax.building import number, only_if
from ..text.syntax.condition_parser import between
from ..text.syntax.tree import Node
from ..text.terms.language import NotATerm
from ..theories.elementary.simplification import simplified

#: An endless iteration computes at least this many rows at a time.
BATCH = 8


class RowSource:
    """A subclass gives ``working_rows``. The rest follows, unless it knows a faster way."""

    domain: Domain
    #: How many triangles of its own size are in memory while the rows are computed.
    copies = 1

    def working_rows(self, n: int) -> list[Row]:
        """Return ``n`` rows in the working field. Their number and size have been checked."""
        raise NotImplementedError

    def known_rows(self) -> float:
        """Return how many rows the input determines."""
        raise NotImplementedError

    def calls_user(self) -> bool:
        """Return whether a function of the user's may run, so that reading ahead has effects."""
        return True

    def entry_tree(self, n: Node, k: Node) -> Node:
        """Return a formula for the entry at any integers, or raise :class:`NotATerm`."""
        raise NotATerm("no formula is known for the entries of this triangle")

    def require_rows(self, n: int) -> None:
        """Raise ``PrecisionError`` unless the input determines ``n`` rows."""
        if n > (known := self.known_rows()):
            raise PrecisionError(
                f"row {int(known)} is not determined by the input, which gives {int(known)} rows; give more of it"
            )

    def require_entries(self, n: int, items: float, what: str) -> None:
        """Refuse ``what`` unless ``items`` entries like those of row ``n`` fit in memory."""

        def sample(m: int) -> float:
            *_, before, last = self.working_rows(m)
            return sum(map(self.domain.working.bytes_of, before + last)) / (2 * m - 1)

        if CHECKED_FROM <= n <= self.known_rows():
            require_room(sample, n, items + (self.copies - 0.5) * n * n / 2, what)

    def checked_rows(self, n: int) -> list[Row]:
        """Return ``n`` rows in the working field, or refuse if they are unknown or too large."""
        what, count = f"a request for {n} rows", n * (n + 1) // 2
        require_count("max_entries", count, what)
        self.require_rows(n)
        self.require_entries(n, count / 2, what)
        with collector_paused():
            return holding_interrupts(self.working_rows)(n) if n else []

    def working_row(self, n: int) -> Row:
        """Return one row in the working field, after the same checks."""
        return self.checked_rows(n + 1)[n]

    def first_rows(self, n: int) -> list[Row]:
        return list(map(self.domain.lower_row, self.checked_rows(n)))

    def entry(self, n: int, k: int) -> Coefficient:
        return self.lone_row(n)[k]

    def lone_row(self, n: int) -> Row:
        self.require_rows(n + 1)
        return self.domain.lower_row(self.working_row(n))

    def all_rows(self, done: int = 0, wanted: int = BATCH) -> Iterator[Row]:
        """Iterate over the rows from ``done`` on. Those before ``wanted`` come in one batch."""
        while True:
            ahead = min(max(done + done // 2 + BATCH, wanted), self.known_rows())
            rows = read_ahead(self.first_rows, done + 1, int(ahead))
            yield from rows[done:]
            done = len(rows)


def inside_triangle(entry: Node, n: Node, k: Node) -> Node:
    """Return a formula for `0 \\leq k \\leq n`, with zeros around it."""
    return only_if(entry, between(number(0), k, n))


def series_leaf(s: GeneratingFunction) -> Node:
    """Return a series as a leaf of a formula in the variable ``x_``."""
    if s._recipe.prec < inf:
        raise NotATerm(f"only {s._recipe.prec} terms of its series are known")
    return number(ReadySeries(simplified(s._recipe), s.parent()._domain, "x_"))
