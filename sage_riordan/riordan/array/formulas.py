r"""The entries of an array as formulas in `n` and `k`, and the recurrences among them."""

from __future__ import annotations

from ...base.support.bounded import GaveUp
from ...base.support.interrupts import holds_interrupts
from ...formulas.entry_recurrence import EntryRecurrence
from ...formulas.index_formula import IndexFormula
from ...formulas.of_entries import entry_formula
from ...matrices.weights import EXPONENTIAL, classical_weights
from ..mathematics.exponential_recurrence import exponential_recurrence
from ..mathematics.production import ordinary_recurrence
from .array_base import ArrayBase


@holds_interrupts
class Formulas(ArrayBase):
    """The methods that speak of the entries by their indices."""

    def entry_formula(self) -> IndexFormula:
        r"""
        Return a proved formula for the entries: one product of binomials, or else a binomial sum.

        There is one if `d` and `h`, or their images under Lagrange's formula, are products of
        powers of polynomials with few terms, and of exponentials of polynomials. Stirling's
        triangles are known by name, and ``Stirling1`` is signed.

        .. SEEALSO::

            :meth:`RiordanGroup.from_formula`, :meth:`entry_recurrence`

        REFERENCES:

        - [Spr1994]_

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Lah().entry_formula()
            n!*binomial(n - 1, n - k)/k!, for 0 <= k <= n
            sage: riordan_arrays.Delannoy().entry_formula()
            sum(binomial(k + j, j)*binomial(k, n - k - j), j, 0, n - k), for 0 <= k <= n
        """
        try:
            return entry_formula(
                self._pair.domain,
                self._d._recipe,
                self._h._recipe,
                classical_weights(self._weights).quotient,
            )
        except GaveUp as error:
            raise ValueError(
                f"no formula is known for these entries: {error}. They must be products of powers "
                "of polynomials with few terms; entry_recurrence() may still give a recurrence"
            ) from None

    def _product_formula(self) -> IndexFormula | None:
        try:
            formula = self.entry_formula()
        except ValueError:
            return None
        kinds = {node.kind for node in formula._tree.walk()}
        return None if kinds & {"sum over", "cases"} else formula

    def entry_recurrence(self) -> EntryRecurrence:
        r"""
        Return a proved recurrence among neighbouring entries (an A-matrix).

        For an ordinary array, `h` must be algebraic, and the recurrence is its minimal polynomial
        read on the entries. For an exponential one, the coefficients are polynomials in `n` and
        `k`. They exist if `d'/d` and `h'` are short fractions in `x` and `h`, or `h` is algebraic.

        REFERENCES:

        - [MRSV1997]_

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Delannoy().entry_recurrence()
            T(n,k) = T(n-1,k-1) + T(n-1,k) + T(n-2,k-1)
            sage: riordan_arrays.Lah().entry_recurrence()
            T(n,k) = T(n-1,k-1) + (n + k - 1)*T(n-1,k)
        """
        if self._weights is EXPONENTIAL:
            return exponential_recurrence(self._pair)
        self._require_ordinary("a recurrence with constant coefficients is")
        return ordinary_recurrence(self._pair)
