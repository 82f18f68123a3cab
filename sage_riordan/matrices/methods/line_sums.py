"""
The sequences that are read from any triangle along its rows and its lines.

Each is exact where the entries have a formula, and else a series that is given by its terms. A
family that knows a faster way overrides the method with an underscore.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import Callable

from sage.rings.integer import Integer

from ...base.support.arguments import integer, size
from ...base.support.bounded import GaveUp, budget
from ...base.support.interrupts import holds_interrupts
from ...base.support.memory import require_count
from ...base.support.saving import restores, saved
from ...base.support.types import Coefficient, Reduction, SeriesLike
from ...series.element.generating_function import GeneratingFunction
from ...summation.sum_series import SeriesFinder
from ...summation.term_reader import TermReader
from ...text.syntax.building import minus, sum_over, symbol, times, total
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from .exhibits import Exhibits

#: A step, or a start, in the rows and in the columns.
Pair = tuple[int, int]


def _two_integers(value: Iterable[int], name: str) -> tuple[int, int]:
    try:
        n, k = value
    except (TypeError, ValueError):
        raise TypeError(f"{name} is a pair of integers, such as (2, 1)") from None
    return integer(n, name), integer(k, name)


@restores("entries along")
class _EntriesAlong:
    """The function `j \\mapsto` the entry at ``start`` `+ j` ``step``."""

    def __init__(self, matrix: LineSums, step: Pair, start: Pair) -> None:
        self.matrix, self.step, self.start = matrix, step, start

    def __reduce__(self) -> Reduction:
        return saved("entries along", self.matrix, self.step, self.start)

    def __call__(self, j: Integer) -> Coefficient:
        n, k = (first + j * stride for first, stride in zip(self.start, self.step))
        return self.matrix[n, k] if 0 <= k <= n else 0


@restores("diagonal sums")
class _DiagonalSums:
    """The function `n \\mapsto \\sum_k T(n - k, k)`."""

    def __init__(self, matrix: LineSums) -> None:
        self.matrix = matrix

    def __reduce__(self) -> Reduction:
        return saved("diagonal sums", self.matrix)

    def __call__(self, n: Integer) -> Coefficient:
        return sum(row[n - m] for m, row in enumerate(self.matrix.rows(n + 1)) if n - m <= m)


@holds_interrupts
class LineSums(Exhibits):
    """The methods that read a matrix along a line. Their results carry the weights of the matrix."""

    def __call__(self, s: SeriesLike) -> GeneratingFunction:
        """Return the matrix times the sequence of a series."""
        raise NotImplementedError

    def _entry_tree(self, n: Node, k: Node) -> Node:
        """Return a formula for the entry at any integers, or raise :class:`NotATerm`."""
        return self._source.entry_tree(n, k)

    def _sequence(
        self, formula: Callable[[Node], Node], term: Callable[[Integer], Coefficient]
    ) -> GeneratingFunction:
        """Return the series of a ``formula`` in `n` if that is found, and else that of its terms."""
        domain = self._ring._domain
        if domain.constants is not None and domain.field.is_exact():
            with suppress(GaveUp), budget():
                reader = TermReader(Language(domain), ["n_"])
                terms = reader.read(formula(symbol("n_")), [reader.indices.n])
                found = SeriesFinder(reader.indices).series(terms)
                return self._weights.series_of(self._ring._new(found))
        return self._weights.series_of(self._ring.from_coefficients(term))

    def _weighted_sums(self, y: Coefficient) -> GeneratingFunction:
        """Return the generating function of `\\sum_k T(n, k) y^k`."""
        return self(self._weights.kernel(y * self._ring.gen()))

    def _diagonal_sums(self) -> GeneratingFunction:
        def formula(n: Node) -> Node:
            return sum_over("k_", self._entry_tree(minus(n, symbol("k_")), symbol("k_")), 0, n)

        return self._sequence(formula, _DiagonalSums(self))

    def _along(self, step: Pair, start: Pair) -> GeneratingFunction:
        def formula(j: Node) -> Node:
            return self._entry_tree(
                *(total(first, times(stride, j)) for first, stride in zip(start, step))
            )

        return self._sequence(formula, _EntriesAlong(self, step, start))

    def row_sums(self) -> GeneratingFunction:
        r"""
        Return the generating function of the row sums: `d/(1 - h)`, or `d\, e^h` if exponential.

        .. SEEALSO::

            :meth:`alternating_row_sums`, :meth:`diagonal_sums`,
            :meth:`bivariate_generating_function`

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Delannoy().row_sums()
            1/(1 - 2*x - x^2)
            sage: riordan_arrays.Stirling2().row_sums().egf_to_ogf()[:7]
            [1, 1, 2, 5, 15, 52, 203]
        """
        return self._weighted_sums(1)

    def alternating_row_sums(self) -> GeneratingFunction:
        r"""
        Return the generating function of `\sum_k (-1)^k\, T(n, k)`.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Delannoy().alternating_row_sums()
            1/(1 + x^2)
        """
        return self._weighted_sums(-1)

    def diagonal_sums(self) -> GeneratingFunction:
        r"""
        Return the generating function of `\sum_k T(n - k, k)`: `d/(1 - xh)` for an ordinary array.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Pascal().diagonal_sums()
            1/(1 - x - x^2)
        """
        return self._diagonal_sums()

    def diagonal(self, j: int = 0) -> GeneratingFunction:
        r"""
        Return the generating function of `T(n + j, n)`, the diagonal ``j`` places below the main one.

        For an ordinary array it is rational, even if the array is not.

        INPUT:

        - ``j`` -- nonnegative integer (default: ``0``); how far below the main diagonal

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Delannoy().diagonal(1)
            (1 + x)/(1 - x)^2
        """
        j = size(j, "the number of a diagonal")
        require_count("max_entries", j * j, f"diagonal {j}, which takes {j}^2 entries,")
        return self._along((1, 1), (j, 0))

    def central_coefficients(self) -> GeneratingFunction:
        r"""
        Return the generating function of the entries `T(2n, n)`.

        ALGORITHM:

        Lagrange's formula, with the series `\varphi = x\, u(\varphi)` for `u = h/x`.

        .. SEEALSO::

            :meth:`RiordanArray.vertical_half`, :meth:`RiordanArray.horizontal_half`

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Delannoy().central_coefficients()
            1/sqrt(1 - 6*x + x^2)
        """
        return self._along((2, 1), (0, 0))

    def entries_along(
        self, step: tuple[int, int], start: tuple[int, int] = (0, 0)
    ) -> GeneratingFunction:
        r"""
        Return the generating function of the entries ``T[start + j*step]``, for `j = 0, 1, \dots`

        It is exponential if the array is. For an algebraic array it has a recurrence.

        INPUT:

        - ``step`` -- a pair of integers; how far each entry lies below and to the right of the last
        - ``start`` -- a pair of integers (default: ``(0, 0)``); the first entry

        .. SEEALSO::

            :meth:`central_coefficients`, :meth:`diagonal`, :meth:`column`

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Pascal().entries_along((3, 1)).formula()
            binomial(3*n, n), for n >= 0
        """
        return self._along(_two_integers(step, "the step"), _two_integers(start, "the start"))

    def column(self, k: int) -> GeneratingFunction:
        r"""
        Return column ``k`` as a series, of the same kind as the row sums.

        INPUT:

        - ``k`` -- nonnegative integer; the number of the column, counted from 0

        EXAMPLES::

            sage: from sage_riordan import riordan_array
            sage: riordan_array("(1/(1-2x) | 1/(1-x), x)").column(2)
            x^2/(1 - x)
        """
        return self._along((1, 0), (0, size(k, "the number of a column")))
