r"""
The A- and Z-sequences, the production matrix, and the recurrence among entries.
"""

from __future__ import annotations

from functools import cached_property
from math import perm
from typing import Any

from sage.matrix.constructor import matrix

from ..holonomic.terms import require_table
from ..rows.choice import as_relation
from ..series.element import GeneratingFunction
from ..support.arguments import size
from ..support.interrupts import holds_interrupts
from ..support.memory import require_bytes, require_count
from .base import ArrayBase
from .entry_recurrence import EntryRecurrence


def h_from_A(A: GeneratingFunction, exponential: bool) -> GeneratingFunction:
    return ((~A).integral() if exponential else A.parent().gen() / A).reverse()


def d_from_Z(Z: GeneratingFunction, h: GeneratingFunction, d0: Any, exponential: bool) -> Any:
    return d0 * (Z(h).integral().exp() if exponential else ~(1 - h.parent().gen() * Z(h)))


def production_entry(A: Any, Z: Any, exponential: bool, i: int, k: int) -> Any:
    if k > i + 1:
        return 0
    if not exponential:
        return A[i - k + 1] if k else Z[i]
    return A[0] if k == i + 1 else perm(i, i - k) * (Z[i - k] + (k * A[i - k + 1] if k else 0))


def require_block(n: int, weighted: bool, *series: GeneratingFunction) -> None:
    """Refuse a matrix of size ``n`` that is filled with terms of ``series``, if it cannot fit."""
    what = f"a matrix of size {n}"
    require_count("max_entries", n * n, what)
    require_bytes(160 * n * n, what)
    for s in series:
        require_table((s.egf_to_ogf() if weighted else s)._recipe, n, n * n, what)


@holds_interrupts
class Sequences(ArrayBase):
    """The methods that say how a row follows from those above it."""

    @cached_property
    def _A(self) -> GeneratingFunction:
        self._require_group("A-sequence")
        return ~self._h_inverse.derivative() if self.is_exponential() else self._x / self._h_inverse

    @cached_property
    def _Z(self) -> GeneratingFunction:
        self._require_group("Z-sequence")
        d = self._d
        at_x = (
            d.derivative() / d if self.is_exponential() else (1 - d._constant_term() / d) / self._x
        )
        return at_x(self._h_inverse)

    def A_sequence(self) -> GeneratingFunction:
        r"""
        Return the series `A` with `h = x A(h)`, so that `T(n+1, k+1) = \sum_j a_j\, T(n, k+j)`.

        For an exponential array, it is the one with `h' = A(h)`.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Motzkin().A_sequence()
            1 + x + x^2
        """
        return self._A

    def Z_sequence(self) -> GeneratingFunction:
        r"""
        Return the series `Z` with `d = d_0/(1 - x Z(h))`, so that `T(n+1, 0) = \sum_j z_j\, T(n, j)`.

        For an exponential array, it is the one with `d' = d\, Z(h)`.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Motzkin().Z_sequence()
            1 + x
        """
        return self._Z

    def production_matrix(self, n: int) -> Any:
        r"""
        Return the leading ``n`` by ``n`` block of the matrix that takes each row to the next.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Stirling2().production_matrix(4)
            [0 1 0 0]
            [0 1 1 0]
            [0 0 2 1]
            [0 0 0 3]
        """
        n = size(n, "the size")
        exponential, domain = self.is_exponential(), self._x.parent()._domain
        require_block(n, exponential, self._A, self._Z)
        A, Z = self._A._working_terms(n), self._Z._working_terms(n)
        entries = (production_entry(A, Z, exponential, i, k) for i in range(n) for k in range(n))
        return matrix(self.base_ring(), n, n, [domain._lower(domain.work(c)) for c in entries])

    def entry_recurrence(self) -> EntryRecurrence:
        r"""
        Return the finite recurrence among neighbouring entries (an A-matrix), for algebraic `h`.

        It is the minimal polynomial of `h`, read on the entries, and so is proved.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Delannoy().entry_recurrence()
            T(n,k) = T(n-1,k-1) + T(n-1,k) + T(n-2,k-1)
        """
        self._require_ordinary("a recurrence with constant coefficients is")
        relation, domain = as_relation(self._h._equation_rows()), self._x.parent()._domain
        first = min(j for i, j in relation if i == 0)
        lead = relation.pop((0, first))
        return EntryRecurrence(
            {(i, j - first): domain._lower(-c / lead) for (i, j), c in relation.items()}, first
        )
