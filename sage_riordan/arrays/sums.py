r"""
Sums, diagonals and halves of an array.

A sequence that comes from an exponential array is an exponential generating function.
"""

from __future__ import annotations

from math import perm
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.symbolic.ring import SR

from ..holonomic.terms import terms
from ..kernels.products import product
from ..recipes.array_steps import ExponentialDiagonalSums
from ..recipes.expansion import WORKSPACE
from ..recipes.rationals import fraction_recipe, polynomial_recipe
from ..rows.choice import require_entries
from ..series.element import GeneratingFunction
from ..support.arguments import size
from ..support.interrupts import holds_interrupts
from ..support.memory import require_count
from .base import ArrayBase


@holds_interrupts
class Sums(ArrayBase):
    """The methods that read an array along a line."""

    def _weighted_sums(self, y: Any) -> GeneratingFunction:
        """Return the generating function of `\\sum_k T(n, k) y^k`."""
        h = y * self._h
        return self._d * h.exp() if self.is_exponential() else self._d / (1 - h)

    def row_sums(self) -> GeneratingFunction:
        r"""
        Return the generating function of the row sums: `d/(1 - h)`, or `d\, e^h` if exponential.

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

    def bivariate_generating_function(self, name: str | None = None) -> GeneratingFunction:
        r"""
        Return `d/(1 - yh)`, or `d\, e^{yh}` if exponential, as a series over `K(y)`.

        ``name`` renames `y`. Over ``SR`` it is needed, and must be a symbol that
        the array does not use. The other inexact fields have no `K(y)`.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: F = riordan_arrays.Pascal().bivariate_generating_function(); F
            1/(1 - (y + 1)*x)
            sage: F[2]
            y^2 + 2*y + 1
        """
        if self.base_ring() is SR:
            if name is None:
                raise ValueError("over SR, give the name of a symbol that the array does not use")
            return self._weighted_sums(SR.symbol(name))
        ring = PolynomialRing(self.base_ring(), name or self._x.parent()._unused_name("y"))
        field = ring.fraction_field()
        return self.change_ring(field)._weighted_sums(field.gen())

    def diagonal_sums(self) -> GeneratingFunction:
        r"""
        Return the generating function of `\sum_k T(n - k, k)`: `d/(1 - xh)` for an ordinary array.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Pascal().diagonal_sums()
            1/(1 - x - x^2)
        """
        if not self.is_exponential():
            return self._d / (1 - self._x * self._h)
        d, h = self._d._recipe, self._h._recipe
        return self._x._new(ExponentialDiagonalSums(d.domain, d, h)).ogf_to_egf()

    def diagonal(self, j: int = 0) -> GeneratingFunction:
        r"""
        Return the generating function of `T(n + j, n)`, the diagonal ``j`` places below the main one.

        For an ordinary array it is rational, even if the array is not.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Delannoy().diagonal(1)
            (1 + x)/(1 - 2*x + x^2)
        """
        j = size(j, "the number of a diagonal")
        require_count("max_entries", j * j, f"diagonal {j}, which takes {j}^2 entries,")
        require_entries(self, 2 * j, WORKSPACE * j, f"diagonal {j}")
        column, u = terms(self._d._recipe, j + 1), terms(self._u._recipe, j + 1)
        ring, start = u.parent(), []
        # The entries are a polynomial of degree j in n, times u(0)^n; the weights add j to that.
        order = 2 * j + 1 if self.is_exponential() else j + 1
        for _ in range(order):
            start.append(column[j])
            column = product(column, u, j + 1)
        if self.is_exponential():
            egf = (self._u._constant_term() * self._x).exp()
            head = ring([c * perm(n + j, j) / ZZ(n).factorial() for n, c in enumerate(start)])
            factor = product(head, terms((~egf)._recipe, order), order)
            return self._x._new(polynomial_recipe(factor)) * egf
        bottom = ring([1, -u[0]]) ** order
        return self._x._new(fraction_recipe(product(ring(start), bottom, order), bottom))

    def _half(self) -> tuple[GeneratingFunction, GeneratingFunction]:
        """Return `\\sum_n x^n [t^n]\\, d u^n` and the `\\varphi = x u(\\varphi)` of Lagrange's formula."""
        if not self._u.is_unit():
            slope = self._u.derivative()._constant_term()
            return self._d._constant_term() / (1 - slope * self._x), self._x.parent().zero()
        phi = (self._x / self._u).reverse()
        return self._d(phi) * phi.derivative() / (phi / self._x), phi

    def central_coefficients(self) -> GeneratingFunction:
        r"""
        Return the generating function of the entries `T(2n, n)`.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Delannoy().central_coefficients()
            1/sqrt(1 - 6*x + x^2)
        """
        central = self._half()[0]
        return central._weighted(-2, 1) if self.is_exponential() else central

    def vertical_half(self) -> Any:
        r"""
        Return the array with the entries `T(2n - k, n)`.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: V = riordan_arrays.Pascal().vertical_half()
            sage: V.d(), V.h()
            (1/sqrt(1 - 4*x), (1 - sqrt(1 - 4*x))/2)
        """
        self._require_ordinary("halves are")
        self._require_group("halves")
        return self._group.from_classical(*self._half())

    def horizontal_half(self) -> Any:
        r"""
        Return the array with the entries `T(2n, n + k)`.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Pascal().horizontal_half().rows(3)
            [[1], [2, 1], [6, 4, 1]]
        """
        vertical = self.vertical_half()
        return self._group.from_classical(vertical._d, self._h(vertical._h))
