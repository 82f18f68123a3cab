r"""
The classical arrays, by name.
"""

from __future__ import annotations

from sage.rings.rational_field import QQ

from ...base.support.saving import restores, saved
from ...base.support.types import Field, Reduction
from ...text.reading.classical import CLASSICAL, classical_source
from ..array.riordan_array import RiordanArray
from .constructor import array_of_input

_HELPERS = {
    letter: classical_source(CLASSICAL[name])
    for letter, name in (("c", "Catalan"), ("m", "Motzkin"), ("r", "LargeSchroeder"))
}


def _array(pair: str, field: Field) -> RiordanArray:
    return array_of_input(pair, where=_HELPERS).change_ring(field)


@restores("catalog")
class RiordanArrays:
    r"""
    The catalog ``riordan_arrays``. Each entry takes an optional base field.

    EXAMPLES::

        sage: from sage_riordan import riordan_arrays
        sage: riordan_arrays.Pascal(RDF).row(2)
        [1.0, 2.0, 1.0]
    """

    def __reduce__(self) -> Reduction:
        return saved("catalog")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RiordanArrays)

    def __hash__(self) -> int:
        return hash(RiordanArrays)

    def __repr__(self) -> str:
        return "The catalog of Riordan arrays: " + ", ".join(n for n in dir(self) if n[0] != "_")

    @staticmethod
    def Pascal(base_ring: Field = QQ) -> RiordanArray:
        r"""
        Return Pascal's triangle `(1/(1-x), x/(1-x))` (OEIS A007318).

        INPUT:

        - ``base_ring`` -- a field of characteristic zero (default: ``QQ``)

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Pascal().row(4)
            [1, 4, 6, 4, 1]
        """
        return _array("(1/(1-x), x/(1-x))", base_ring)

    @staticmethod
    def Catalan(base_ring: Field = QQ) -> RiordanArray:
        r"""
        Return the ballot numbers `(c, xc)` (OEIS A033184).

        Here `c = 1 + x c^2` is the Catalan series.

        INPUT:

        - ``base_ring`` -- a field of characteristic zero (default: ``QQ``)

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Catalan().row(4)
            [14, 14, 9, 4, 1]
        """
        return _array("(c, xc)", base_ring)

    @staticmethod
    def Shapiro(base_ring: Field = QQ) -> RiordanArray:
        r"""
        Return Shapiro's Catalan triangle `(c^2, xc^2)` (OEIS A039598).

        INPUT:

        - ``base_ring`` -- a field of characteristic zero (default: ``QQ``)

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Shapiro().row(4)
            [42, 48, 27, 8, 1]
        """
        return _array("(c^2, xc^2)", base_ring)

    @staticmethod
    def Motzkin(base_ring: Field = QQ) -> RiordanArray:
        r"""
        Return the Motzkin triangle `(m, xm)` (OEIS A064189).

        Here `m = 1 + x m + x^2 m^2` is the Motzkin series.

        INPUT:

        - ``base_ring`` -- a field of characteristic zero (default: ``QQ``)

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Motzkin().row(4)
            [9, 12, 9, 4, 1]
        """
        return _array("(m, xm)", base_ring)

    @staticmethod
    def Schroeder(base_ring: Field = QQ) -> RiordanArray:
        r"""
        Return the large Schröder triangle `(r, xr)` (OEIS A080247).

        Here `r = 1 + x r + x r^2` is the series of the large Schröder numbers.

        INPUT:

        - ``base_ring`` -- a field of characteristic zero (default: ``QQ``)

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Schroeder().row(4)
            [90, 68, 30, 8, 1]
        """
        return _array("(r, xr)", base_ring)

    @staticmethod
    def Delannoy(base_ring: Field = QQ) -> RiordanArray:
        r"""
        Return the Delannoy triangle `(1/(1-x), x(1+x)/(1-x))` (OEIS A008288).

        INPUT:

        - ``base_ring`` -- a field of characteristic zero (default: ``QQ``)

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Delannoy().row(4)
            [1, 7, 13, 7, 1]
        """
        return _array("(1/(1-x), x(1+x)/(1-x))", base_ring)

    @staticmethod
    def Fibonacci(base_ring: Field = QQ) -> RiordanArray:
        r"""
        Return the Fibonacci convolutions `(1/(1-x-x^2), x/(1-x-x^2))` (OEIS A037027).

        INPUT:

        - ``base_ring`` -- a field of characteristic zero (default: ``QQ``)

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Fibonacci().row(4)
            [5, 10, 9, 4, 1]
        """
        return _array("(1/(1-x-x^2), x/(1-x-x^2))", base_ring)

    @staticmethod
    def ChebyshevT(base_ring: Field = QQ) -> RiordanArray:
        r"""
        Return the array `((1-x^2)/(1+x^2), 2x/(1+x^2))`, with the rows `T_0, 2T_1, 2T_2, \dots`
        (OEIS A053120).

        The OEIS entry lists the `T_n` themselves. They form no Riordan array, since
        their diagonal 1, 1, 2, 4, ... is not geometric.

        INPUT:

        - ``base_ring`` -- a field of characteristic zero (default: ``QQ``)

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.ChebyshevT().row(4)
            [2, 0, -16, 0, 16]
        """
        return _array("((1-x^2)/(1+x^2), 2x/(1+x^2))", base_ring)

    @staticmethod
    def ChebyshevU(base_ring: Field = QQ) -> RiordanArray:
        r"""
        Return the coefficients of Chebyshev's `U_n`, `(1/(1+x^2), 2x/(1+x^2))` (OEIS A053117).

        INPUT:

        - ``base_ring`` -- a field of characteristic zero (default: ``QQ``)

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.ChebyshevU().row(4)
            [1, 0, -12, 0, 16]
        """
        return _array("(1/(1+x^2), 2x/(1+x^2))", base_ring)

    @staticmethod
    def Stirling1(base_ring: Field = QQ) -> RiordanArray:
        r"""
        Return the signed Stirling numbers of the first kind `[1, \log(1+x)]` (OEIS A048994).

        INPUT:

        - ``base_ring`` -- a field of characteristic zero (default: ``QQ``)

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Stirling1().row(4)
            [0, -6, 11, -6, 1]
        """
        return _array("[1, log(1+x)]", base_ring)

    @staticmethod
    def Stirling2(base_ring: Field = QQ) -> RiordanArray:
        r"""
        Return the Stirling numbers of the second kind `[1, e^x - 1]` (OEIS A048993).

        INPUT:

        - ``base_ring`` -- a field of characteristic zero (default: ``QQ``)

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Stirling2().row(4)
            [0, 1, 7, 6, 1]
        """
        return _array("[1, exp(x)-1]", base_ring)

    @staticmethod
    def Lah(base_ring: Field = QQ) -> RiordanArray:
        r"""
        Return the unsigned Lah numbers `[1, x/(1-x)]` (OEIS A271703).

        INPUT:

        - ``base_ring`` -- a field of characteristic zero (default: ``QQ``)

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Lah().row(4)
            [0, 24, 36, 12, 1]
        """
        return _array("[1, x/(1-x)]", base_ring)

    @staticmethod
    def Hermite(base_ring: Field = QQ) -> RiordanArray:
        r"""
        Return the coefficients of Hermite's `H_n`, `[e^{-x^2}, 2x]` (OEIS A060821).

        INPUT:

        - ``base_ring`` -- a field of characteristic zero (default: ``QQ``)

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Hermite().row(4)
            [12, 0, -48, 0, 16]
        """
        return _array("[exp(-x^2), 2x]", base_ring)

    @staticmethod
    def Laguerre(base_ring: Field = QQ) -> RiordanArray:
        r"""
        Return the coefficients of Laguerre's `n!\, L_n`, `[1/(1-x), -x/(1-x)]` (OEIS A021009).

        INPUT:

        - ``base_ring`` -- a field of characteristic zero (default: ``QQ``)

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Laguerre().row(4)
            [24, -96, 72, -16, 1]
        """
        return _array("[1/(1-x), -x/(1-x)]", base_ring)

    @staticmethod
    def Bessel(base_ring: Field = QQ) -> RiordanArray:
        r"""
        Return the reverse Bessel polynomials `[1/\sqrt{1-2x}, 1 - \sqrt{1-2x}]` (OEIS A001497).

        INPUT:

        - ``base_ring`` -- a field of characteristic zero (default: ``QQ``)

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Bessel().row(4)
            [105, 105, 45, 10, 1]
        """
        return _array("[1/sqrt(1-2x), 1-sqrt(1-2x)]", base_ring)


riordan_arrays = RiordanArrays()
