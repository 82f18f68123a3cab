r"""
Entries, rows, columns and matrices.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NoReturn

from sage.matrix.constructor import matrix
from sage.rings.power_series_ring_element import PowerSeries
from sage.structure.element import Matrix
from sage.structure.parent import Parent

from ..calculus import operations as ops
from ..holonomic.terms import require_table
from ..recipes.leaves import inside_a_function
from ..rows import columns as column_methods
from ..rows.choice import all_rows, collector_paused, first_rows, require_entries
from ..rows.lone import FarEntries, far_row_series, lone_row
from ..rows.weights import ORDINARY
from ..series.element import GeneratingFunction
from ..series.ultrametric import UltrametricSeriesRing
from ..support.arguments import algorithm_named, attribute_or_hint, integer, size
from ..support.caches import KeptStream, read_ahead
from ..support.interrupts import holding_interrupts, holds_interrupts
from ..support.memory import require_count
from ..support.options import options
from ..support.types import Coefficient, Row
from .base import ArrayBase

_ALGORITHMS = {
    None: None,
    "crossed": column_methods.by_crossed_iteration,
    "recurrence": column_methods.by_theorem_3,
    "products": column_methods.by_products,
}
#: Rows up to here are kept once they are read densely, and so are this many columns.
_KEPT_ROWS, _KEPT_COLUMNS = 2048, 32
#: An entry on its own costs about as much as this many in bulk.
_ALONE = 32
#: A window of up to this many entries is not weighed as a whole.
_FEW_ENTRIES = 1000
#: A window with more rows than this expands each column once, and not entry by entry.
_FEW_ROWS = 8
#: The kept rows grow by one part in this many at least, so that a loop does not grow them each time.
_GROWTH = 8


#: What to type instead, for the other names that users try.
_HINTS = {
    **dict.fromkeys(
        (
            "transpose",
            "T",
            "det",
            "determinant",
            "trace",
            "rank",
            "nrows",
            "ncols",
            "dimensions",
            "submatrix",
        ),
        "an array is infinite, and matrix(n) is its leading block",
    ),
    **dict.fromkeys(("list", "triangle", "flatten", "terms"), "rows(n) lists the first n rows"),
    **dict.fromkeys(("entry", "coefficient"), "T[n, k] is an entry"),
    **dict.fromkeys(("columns", "col"), "column(k) is a column, as a series"),
    **dict.fromkeys(("a_sequence", "z_sequence"), "the names are A_sequence() and Z_sequence()"),
    **dict.fromkeys(
        ("recurrence", "formula"), "the names are entry_recurrence() and entry_formula()"
    ),
    "nth_root": "T^(1/n) is a root",
    "show": "table(n) and plot(n) show the first rows",
}


def _indices(where: int | slice, count: int | None = None) -> range:
    """Return the indices of a slice. One that is left open runs between 0 and ``count``."""
    if not isinstance(where, slice):
        return range(integer(where, "an index"), integer(where, "an index") + 1)
    step = 1 if where.step is None else integer(where.step, "the step")
    if count is None and (where.stop if step > 0 else where.start) is None:
        raise ValueError("an array has no last row; give the slice an end, as in T[:10, :10]")
    ends = (0, count) if step > 0 else ((count or 0) - 1, -1)
    given = zip((where.start, where.stop), ends)
    start, stop = (integer(end if part is None else part, "an index") for part, end in given)
    return range(start, stop, step)


def _length(indices: range) -> int:
    return (indices[-1] - indices[0]) // indices.step + 1 if indices else 0


@holds_interrupts
class Entries(ArrayBase):
    """The methods that hand out entries."""

    #: What reading has cost since the cache last grew, in entries computed in bulk.
    _spent = 0

    @cached_property
    def _kept(self) -> KeptStream[Row]:
        return KeptStream()

    @cached_property
    def _columns(self) -> dict[int, GeneratingFunction]:
        return {}

    @cached_property
    def _far(self) -> FarEntries:
        return FarEntries(self._pair)

    def _from_diagonal(self, k: int) -> GeneratingFunction:
        """Return `d (h/x)^k`: column ``k`` of the ordinary array, from its diagonal entry down."""
        if k == 0:
            return self._d
        if (column := self._columns.get(k)) is None:
            if k < 0 and not self._u.is_unit():
                raise ValueError("a stretched array, with h'(0) = 0, has no negative columns")
            if len(self._columns) >= _KEPT_COLUMNS:
                self._columns.clear()
            first, second = self._pair.given
            column = first * second ** (-k - 1) if self._is_luzon else first * self._u**k
            self._columns[k] = column
        return column

    def _kept_row(self, n: int, cost: int) -> Row | None:
        """Return row ``n`` from the cache, which grows once lone reads have cost about as much."""
        rows = self._kept.items
        if n < len(rows):
            return rows[n]
        self._spent += cost
        if n >= min(_KEPT_ROWS, self._pair.known_rows()):
            return None
        count = int(min(n + 1 + n // _GROWTH, self._pair.known_rows()))
        if 2 * self._spent < count**2 - len(rows) ** 2:
            return None
        if any(s._recipe.calls_user for s in self._pair.given) and inside_a_function():
            return None

        def grow(m: int) -> Row | None:
            require_entries(self._pair, m, m * m, "keeping these rows")
            with collector_paused():
                return self._kept.grow(m, lambda done: all_rows(self._pair, done, m))[n]

        self._spent = 0
        return read_ahead(lambda m: grow(m) if m else None, 0, count)

    @holding_interrupts
    def _entry(self, n: int, k: int) -> Coefficient:
        if n < k:
            return self.base_ring().zero()
        is_new = k != 0 and k not in self._columns
        if k > 0 and (row := self._kept_row(n, _ALONE * (n - k + 1 if is_new else 1))):
            return row[k]
        if is_new and (entry := self._far.entry(n, k)) is not None:
            return entry
        series = far_row_series(self._pair, n) if is_new and n - k > _KEPT_ROWS // 4 else None
        return self._scaled(self._from_diagonal(k) if series is None else series, n, k)

    def _scaled(self, series: GeneratingFunction, n: int, k: int) -> Coefficient:
        """Return entry `(n, k)`, given a series that has it, without its weight, at `n - k`."""
        if self._weights is ORDINARY:
            return series[n - k]
        if k < 0:
            raise ValueError(
                f"{self._weights.adjective}arrays have no negative columns: "
                "their weights are not defined there"
            )
        term = series._working_term(n - k)
        return self._pair.domain.lower(term and term * self._weights.ratio(n, k))

    def __getitem__(self, key: Any) -> Coefficient | Matrix:
        r"""
        Return the entry ``T[n, k]``, or the window ``T[a:b, c:d]`` as a matrix.

        A negative index belongs to the paper's bi-infinite matrix; it does not count from an end.

        INPUT:

        - ``key`` -- a pair of integers or slices

        EXAMPLES::

            sage: from sage_riordan import RiordanGroup
            sage: P = RiordanGroup(QQ).pascal()
            sage: P[10^4, 2]
            49995000
            sage: P[-3:2, -3:2]
            [ 1  0  0  0  0]
            [-2  1  0  0  0]
            [ 1 -1  1  0  0]
            [ 0  0  0  1  0]
            [ 0  0  0  1  1]
        """
        try:
            n, k = key
            if n >= k >= 0:
                self._spent += 2
                return self._kept.items[n][k]
        except (IndexError, TypeError, ValueError):
            pass
        if not (isinstance(key, tuple) and len(key) == 2):
            raise TypeError("an entry has two indices, as in T[n, k]; for a row, use T.row(n)")
        n, k = key
        if isinstance(n, slice) or isinstance(k, slice):
            rows = _indices(n)
            end = max(rows.start + 1, rows.stop)
            return self._window(rows, _indices(k, end))
        return self._entry(integer(n, "an index"), integer(k, "an index"))

    def __getattr__(self, name: str) -> Any:
        return attribute_or_hint(self, name, _HINTS)

    def _matrix_(self, ring: Parent | None = None) -> NoReturn:
        raise TypeError("an array is infinite; type T.matrix(n) for its leading n by n block")

    def __iter__(self) -> NoReturn:
        raise TypeError("an array has no last row; use rows(n), or iter_rows() for an endless loop")

    @holding_interrupts
    def _window(self, rows: range, columns: range) -> Matrix:
        area = _length(rows) * _length(columns)
        require_count("max_entries", max(area, _length(rows), _length(columns)), "this window")
        zero = self.base_ring().zero()
        last = max(rows[0], rows[-1]) if area else -1
        inside = area and min(rows[0], rows[-1], columns[0], columns[-1]) >= 0
        if inside and 4 * area > last**2 and last < self._pair.known_rows():
            known = self.rows(last + 1)
            entries = [known[n][k] if k <= n else zero for n in rows for k in columns]
            return matrix(self.base_ring(), len(rows), len(columns), entries)
        transposed = []
        depth = last - min(columns[0], columns[-1]) if area else 0
        if area > _FEW_ENTRIES and 0 < depth <= options.max_terms:
            require_table(
                self._from_diagonal(columns[len(columns) // 2])._recipe, depth, area, "this window"
            )
        for k in columns if area else ():
            if k <= last and len(rows) > _FEW_ROWS and last - k < _ALONE * len(rows) ** 2:
                self._from_diagonal(k)._first(last - k + 1)
            transposed += [
                self._scaled(self._from_diagonal(k), n, k) if k <= n else zero for n in rows
            ]
        return matrix(self.base_ring(), len(columns), len(rows), transposed or 0).transpose()

    def row(self, n: int) -> Row:
        r"""
        Return the `n + 1` entries of row ``n``. Most arrays need none of the rows above it.

        INPUT:

        - ``n`` -- nonnegative integer; the number of the row, counted from 0

        ALGORITHM:

        By Lagrange's formula the row is one series, which often has a short recurrence. The row
        polynomials of an exponential array may have one, for binary splitting. A rational `h` is
        also open to Bostan and Mori's halving [BM2021]_.

        .. SEEALSO::

            :meth:`rows`, :meth:`row_polynomial`

        EXAMPLES::

            sage: from sage_riordan import RiordanGroup
            sage: RiordanGroup(QQ).pascal().row(5)
            [1, 5, 10, 10, 5, 1]
        """
        n = size(n, "the number of a row")
        self._spent += 2 * n
        return list(self._kept_row(n, _ALONE * n) or lone_row(self._pair, n))

    def rows(self, n: int) -> list[Row]:
        r"""
        Return the first ``n`` rows, as lists.
        The manual's page "Performance" says how they are computed.

        INPUT:

        - ``n`` -- nonnegative integer; the number of rows

        ALGORITHM:

        A short equation for `h` becomes a recurrence among the entries. Exponential arrays use one
        among the row polynomials. Otherwise each column is the one before it times `h`.

        .. SEEALSO::

            :meth:`row`, :meth:`iter_rows`, :meth:`matrix`, :meth:`table`

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Delannoy().rows(4)
            [[1], [1, 1], [1, 3, 1], [1, 5, 5, 1]]
        """
        n = size(n, "the number of rows")
        kept = self._kept.items
        return [list(row) for row in kept[:n]] if n <= len(kept) else first_rows(self._pair, n)

    def iter_rows(self) -> Iterator[Row]:
        r"""
        Iterate over all the rows. Where they follow a recurrence, only a few are in memory.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: next(row for row in riordan_arrays.Catalan().iter_rows() if row[0] > 10)
            [14, 14, 9, 4, 1]
        """
        return all_rows(self._pair)

    def column(self, k: int) -> GeneratingFunction:
        r"""
        Return column ``k`` as a series: `d h^k`, or the exponential generating function `d h^k/k!`.

        INPUT:

        - ``k`` -- nonnegative integer; the number of the column, counted from 0

        .. SEEALSO::

            :meth:`diagonal`, :meth:`column_iterates`

        EXAMPLES::

            sage: from sage_riordan import RiordanGroup
            sage: RiordanGroup(QQ).pascal().column(2)
            x^2/(1 - 3*x + 3*x^2 - x^3)
        """
        k = integer(k, "the number of a column")
        if k < 0:
            raise ValueError(
                f"column {k} has a pole; T.shift({-k}).column(0) is the same column from its top entry down"
            )
        weight = self._weights.ratio(k, 0)
        return self._x._new(ops.shift(self._from_diagonal(k)._recipe, k)) / weight

    def column_iterates(self, k: int) -> Iterator[PowerSeries]:
        r"""
        Iterate over the crossed iterates that approach column ``k`` (section 3 of the paper).

        They are elements of :class:`UltrametricSeriesRing`.

        INPUT:

        - ``k`` -- nonnegative integer; the number of the column, counted from 0

        REFERENCES:

        - [Luz2010]_, section 3

        EXAMPLES::

            sage: from sage_riordan import RiordanGroup
            sage: steps = RiordanGroup(QQ).pascal().column_iterates(2)
            sage: [next(steps) for _ in range(5)]
            [0, 0, x^2, x^2 + 3*x^3, x^2 + 3*x^3 + 6*x^4]
        """
        k = size(k, "the number of a column")
        previous = self._x * self.column(k - 1) / self._weights.ratio(k, k - 1) if k else self.f()
        ring = UltrametricSeriesRing(self.base_ring(), self._x.parent().variable_name())
        return ring.quotient_iterates(previous, self.g())

    def matrix(self, n: int, algorithm: str | None = None) -> Matrix:
        r"""
        Return the leading ``n`` by ``n`` block.

        ``algorithm`` is ``'crossed'`` (each column as the limit of crossed
        iterations), ``'recurrence'`` (Algorithm 4), ``'products'`` (each column
        times `h`), or left out for the fastest.

        INPUT:

        - ``n`` -- nonnegative integer; the size of the block
        - ``algorithm`` -- ``'crossed'``, ``'recurrence'``, ``'products'`` or ``None``

        REFERENCES:

        - [Luz2010]_, Theorem 3 and Algorithm 4

        .. SEEALSO::

            :meth:`rows`, :meth:`truncation`

        EXAMPLES::

            sage: from sage_riordan import RiordanGroup
            sage: RiordanGroup(QQ)("1/(1 - x)^2", "2x - 1").matrix(4, algorithm="crossed")
            [ -1   0   0   0]
            [ -4   1   0   0]
            [-11   6  -1   0]
            [-26  23  -8   1]
        """
        n, method = size(n, "the size"), algorithm_named(algorithm, _ALGORITHMS)
        require_count("max_entries", n * n, f"a matrix of size {n}")
        require_entries(self._pair, n, n * n, f"a matrix of size {n}")
        rows = first_rows(self._pair, n, method) if method and n > 1 else self.rows(n)
        zeros = [self.base_ring().zero()] * n
        with collector_paused():
            return matrix(self.base_ring(), n, n, [row + zeros[len(row) :] for row in rows])
