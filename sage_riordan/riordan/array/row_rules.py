"""How a row of a Riordan array follows from those above it, and when the rows are orthogonal."""

from __future__ import annotations

from functools import cached_property

from sage.matrix.constructor import matrix
from sage.misc.unknown import Unknown
from sage.rings.qqbar import AA
from sage.structure.element import Matrix

from ...base.support.arguments import flag, size
from ...base.support.interrupts import holds_interrupts
from ...base.support.memory import NUMBER_BYTES, require_bytes, require_count
from ...base.support.truth import NO, Verdict
from ...matrices.general_weights import GeneralWeights
from ...matrices.weights import EXPONENTIAL, ORDINARY
from ...series.element.generating_function import GeneratingFunction
from ...text.writing.sentences import Sentence
from ..mathematics.orthogonality import ThreeTermRecurrence, is_tridiagonal, obstacle, three_terms
from ..mathematics.positivity_criteria import positivity_reasons
from ..mathematics.production import (
    A_sequence,
    Z_sequence,
    inverse_sequences,
    production_entry,
    require_block,
)
from ..mathematics.sign_criteria import sign_reasons
from .array_base import ArrayBase


@holds_interrupts
class RowRules(ArrayBase):
    """The methods that rest on a production matrix."""

    @cached_property
    def _A(self) -> GeneratingFunction:
        self._require_group("A-sequence")
        return A_sequence(self._pair)

    @cached_property
    def _Z(self) -> GeneratingFunction:
        self._require_group("Z-sequence")
        return Z_sequence(self._pair)

    def A_sequence(self) -> GeneratingFunction:
        r"""
        Return the series `A` with `h = x A(h)`, so that `T(n+1, k+1) = \sum_j a_j\, T(n, k+j)`.

        For an exponential array, it is the one with `h' = A(h)`.

        REFERENCES:

        - [Rog1978]_, [MRSV1997]_

        .. SEEALSO::

            :meth:`Z_sequence`, :meth:`production_matrix`, :meth:`RiordanGroup.from_sequences`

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

        REFERENCES:

        - [MRSV1997]_

        .. SEEALSO::

            :meth:`A_sequence`

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Motzkin().Z_sequence()
            1 + x
        """
        return self._Z

    def production_matrix(self, n: int) -> Matrix:
        r"""
        Return the leading ``n`` by ``n`` block of the matrix that takes each row to the next.

        INPUT:

        - ``n`` -- nonnegative integer; the size of the block

        ALGORITHM:

        The entries are terms of the A- and Z-sequences, so no matrix is inverted.

        REFERENCES:

        - [DFR2009]_

        .. SEEALSO::

            :meth:`RiordanGroup.from_production_matrix`

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Stirling2().production_matrix(4)
            [0 1 0 0]
            [0 1 1 0]
            [0 0 2 1]
            [0 0 0 3]
        """
        n = size(n, "the size")
        weights, domain = self._weights, self._pair.domain
        if isinstance(weights, GeneralWeights):
            self._require_group("production matrix")
            return super().production_matrix(n)
        require_block(n, weights, self._A, self._Z)
        A, Z = self._A._working_terms(n), self._Z._working_terms(n)
        entries = (production_entry(weights, A, Z, i, k) for i in range(n) for k in range(n))
        return matrix(self.base_ring(), n, n, [domain.lower(domain.work(c)) for c in entries])

    @cached_property
    def _multiplier(self) -> tuple[GeneratingFunction, GeneratingFunction]:
        """The A- and Z-sequences of the inverse."""
        self._require_group("orthogonal polynomials")
        return inverse_sequences(self._pair)

    def _require_orthogonal(self) -> None:
        if reason := obstacle(self._weights, *self._multiplier):
            raise ValueError(f"the rows are not orthogonal polynomials: {reason}")

    def _positivity_criterion(self) -> list[Sentence] | None:
        if isinstance(self._weights, GeneralWeights) or not AA.has_coerce_map_from(
            self.base_ring()
        ):
            return None
        return positivity_reasons(self._pair, self._is_invertible())

    def _sign_criterion(self, words: str) -> list[Sentence] | None:
        if self._weights not in (ORDINARY, EXPONENTIAL) or not self._pair.domain.is_fast:
            return None
        return sign_reasons(self._pair, words, self._is_invertible())

    def is_orthogonal(self, proof: bool = False) -> Verdict:
        r"""
        Return whether the rows are orthogonal polynomials.

        By Favard's theorem they are if they satisfy a three-term recurrence with
        no `c_n` zero. The moment functional need not be positive.

        INPUT:

        - ``proof`` -- boolean (default: ``False``); if ``True``, answer ``Unknown`` where there
          is no proof, and otherwise follow the rule of ``==``

        REFERENCES:

        - [Chi1978]_, Theorem I.4.4

        .. SEEALSO::

            :meth:`three_term_recurrence`, :meth:`moments`

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Laguerre().is_orthogonal(), riordan_arrays.Pascal().is_orthogonal()
            (True, False)
        """
        is_invertible = self._is_invertible()
        holds = is_invertible and obstacle(self._weights, *self._multiplier) is None
        if flag(proof, "proof") and self._pair.working.constants is None and not holds:
            # Here a coefficient that could not be told from zero may have been the obstacle.
            return False if is_invertible and is_tridiagonal(*self._multiplier) is NO else Unknown
        return is_tridiagonal(*self._multiplier).verdict() if holds and proof else holds

    def three_term_recurrence(self, n: int) -> ThreeTermRecurrence:
        r"""
        Return ``n`` terms each of ``a``, ``b``, ``c`` in `x p_n = a_n p_{n+1} + b_n p_n + c_n p_{n-1}`.

        INPUT:

        - ``n`` -- nonnegative integer; the length of each list

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Hermite().three_term_recurrence(4)
            ThreeTermRecurrence(a=[1/2, 1/2, 1/2, 1/2], b=[0, 0, 0, 0], c=[0, 1, 2, 3])
        """
        n = size(n, "the number of terms")
        require_count("max_terms", n, f"a request for {n} terms")
        require_bytes(3 * NUMBER_BYTES * n, f"a request for {n} terms")
        self._require_orthogonal()
        return three_terms(self._pair, *self._multiplier, n)

    def moments(self) -> GeneratingFunction:
        r"""
        Return the generating function of the moments of the orthogonal rows, starting with 1.

        It is the first column of the inverse, and exponential if the array is.

        EXAMPLES::

            sage: from sage_riordan import riordan_array
            sage: riordan_array("(1/(1+x^2), x/(1+x^2))").moments()[:7]
            [1, 0, 1, 0, 2, 0, 5]
        """
        self._require_orthogonal()
        return (~self)._d * self._d._constant_term()
