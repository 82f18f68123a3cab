r"""
Products and quotients of lower triangular matrices, given by their rows in the working field.

For a quotient over ``QQ`` they are cut into blocks, which FLINT multiplies; the blocks above the diagonal are left out. Elsewhere
a row is handled as a polynomial, so that its multiples and sums run in Sage's own arithmetic.
"""

from __future__ import annotations

from sage.matrix.constructor import matrix
from sage.matrix.matrix2 import Matrix
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..base.fields.domain import Domain
from ..base.kernels.products import polynomial_of
from ..base.support.progress import with_progress
from ..base.support.types import Row

#: A block has so many rows and columns.
_BLOCK = 24
#: From so many bits on, the gcds of a denominator cost more than blocks save.
_LONG_DENOMINATOR = 1500


def _matrix(rows: list[Row], width: int) -> Matrix:
    """Return the matrix of these rows, filled up with zeros."""
    zeros = [QQ.zero()] * width
    return matrix(QQ, len(rows), width, [c for row in rows for c in (*row, *zeros[len(row) :])])


def _solved_in_blocks(left: list[Row], right: list[Row]) -> list[Row]:
    """
    Return the first rows of :func:`solved`, over ``QQ``. A block of `X` needs those above it that are not 0.

    Each product of blocks cancels all its fractions, so this stops once denominators are long.
    """
    n, width = len(left), len(right[-1])
    overhang = width - n  # row i of X ends in column i + overhang
    L, X, rows = _matrix(left, n), _matrix(right, width), list[Row]()
    for top in with_progress(range(0, n, _BLOCK), -(-n // _BLOCK), "blocks of rows"):
        own = slice(top, bottom := min(top + _BLOCK, n))
        inverse, reach = L[own, own].inverse(), len(right[bottom - 1])
        for first in range(0, reach, _BLOCK):
            columns = slice(first, min(first + _BLOCK, reach))
            above = slice(min(max(first - overhang, 0), top), top)
            X[own, columns] = inverse * (X[own, columns] - L[own, above] * X[above, columns])
        found = X[own, :reach].list()
        rows += (found[i * reach : i * reach + len(target)] for i, target in enumerate(right[own]))
        if max(c.denominator().nbits() for c in rows[-1]) > _LONG_DENOMINATOR:
            break
    return rows


def _combination(domain: Domain, weights: Row, rows: list[Polynomial]) -> Polynomial:
    return sum((c * row for c, row in zip(weights, rows)), domain.ring.zero())


def multiplied(domain: Domain, left: list[Row], right: list[Row]) -> list[Row]:
    """Return the rows of the product."""
    rows = list(map(domain.ring, right))
    return [
        _combination(domain, row, rows).padded_list(len(row))
        for row in with_progress(left, len(left), "rows")
    ]


def solved(domain: Domain, left: list[Row], right: list[Row]) -> list[Row]:
    """Return the rows of the `X` with ``left`` times `X` equal to ``right``, from the top down."""
    for n, row in enumerate(left):
        if domain.vanishes(row[n], f"entry ({n}, {n})"):
            raise ValueError(f"this triangle has no inverse: entry ({n}, {n}) on its diagonal is 0")
    rows = _solved_in_blocks(left, right) if domain.working.is_fast and left else []
    if rest := list(zip(left, right))[len(rows) :]:
        found = [polynomial_of(domain.ring, row) for row in rows]
        for row, target in with_progress(rest, len(rest), "rows"):
            found.append((domain.ring(target) - _combination(domain, row, found)) * ~row[-1])
            rows.append(found[-1].padded_list(len(target)))
    return rows
