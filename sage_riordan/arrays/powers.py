r"""
Logarithms of arrays, and powers with any exponent.
"""

from __future__ import annotations

from functools import cached_property

from sage.arith.power import generic_power
from sage.rings import abc
from sage.rings.integer_ring import ZZ
from sage.structure.element import parent as parent_of

from ..calculus.operations import require_power_fits
from ..reading.symbolic import is_symbolic
from ..support.interrupts import holds_interrupts
from ..support.types import Coefficient
from .base import ArrayBase
from .flows import logarithm_parts
from .lie import RiordanLieElement


@holds_interrupts
class Powers(ArrayBase):
    """The methods for logarithms and powers."""

    @cached_property
    def _log(self) -> RiordanLieElement:
        if (self._d - 1).is_unit() or (self._u - 1).is_unit():
            raise ValueError(
                "a logarithm, or a power that is no integer, needs a unit diagonal: d(0) = h'(0) = 1"
            )
        algebra = self._group.lie_algebra()
        return algebra.element_class(algebra, *logarithm_parts(self._d, self._h))

    def log(self) -> RiordanLieElement:
        r"""
        Return the logarithm of an array with a unit diagonal, as a :class:`RiordanLieElement`.

        Its series come in closed form where one is found and proved. Otherwise
        `n` terms cost `O(n^3)` operations.

        .. SEEALSO::

            :meth:`RiordanGroup.lie_algebra`, :meth:`RiordanLieElement.exp`

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Catalan().log().parts()[1][:6]
            [0, 0, 1, 1, 3/2, 8/3]
        """
        return self._log

    def __pow__(self, exponent: Coefficient, modulus: None = None) -> ArrayBase:
        r"""
        Return an integer power; or, with a unit diagonal, `e^{r \log T}` for any number `r`.

        INPUT:

        - ``exponent`` -- an integer, or any number or parameter

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: P = riordan_arrays.Pascal(); t = QQ["t"].fraction_field().gen()
            sage: P^-3, P^t
            (T(1 | 1 + 3*x), T(1 | 1 - t*x))
            sage: (riordan_arrays.Catalan()^(1/2)).column(0)[:6]
            [1, 1/2, 3/4, 3/2, 55/16, 545/64]
        """
        # ZZ claims every p-adic integer, and would take -1 for p^k - 1.
        p_adic = isinstance(parent_of(exponent), (abc.pAdicField, abc.pAdicRing))
        if p_adic or (is_symbolic(exponent) and not exponent.is_numeric()) or exponent not in ZZ:
            scalar = self._x.parent()._extended_by(exponent)
            if not scalar._is_constant():
                raise ValueError(f"the exponent {exponent} depends on the series variable")
            return self.log()._lmul_(scalar).exp()
        m = ZZ(exponent)
        for part in (self._d, self._u) if abs(m) > 1 and self._pair.known_rows() > 1 else ():
            require_power_fits(part._recipe, abs(int(m)))
        return generic_power(~self if m < 0 else self, abs(m)) if m else self.parent().one()
