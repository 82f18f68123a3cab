r"""
The Lie algebra of the arrays with a unit diagonal, logarithms, and powers with any exponent.
"""

from __future__ import annotations

from functools import cached_property
from math import perm
from typing import Any

from sage.arith.power import generic_power
from sage.categories.lie_algebras import LieAlgebras
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.rings import abc
from sage.rings.integer_ring import ZZ
from sage.structure.element import ModuleElement, canonical_coercion
from sage.structure.element import parent as parent_of
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE
from sage.structure.unique_representation import UniqueRepresentation

from .._arguments import _refuse_substitution, size
from .._interrupts import holds_interrupts
from .._saving import _restores, _saved
from ..kernels.domains import common_field
from ..series.element import GeneratingFunction
from ..series.expressions import _is_symbolic
from ..series.operations import require_power_fits
from .base import ArrayBase
from .flows import _exponential, _logarithm
from .sequences import require_block


@holds_interrupts
class RiordanLieElement(ModuleElement):
    r"""
    The operator `a + b\, \partial_x` on series, where `a = O(x)` and `b = O(x^2)`.

    EXAMPLES::

        sage: from sage_riordan import riordan_arrays
        sage: L = riordan_arrays.Pascal().log(); L
        (x) + (x^2)*d/dx
        sage: (L + 2*L).exp()
        T(1 | 1 - 3*x)
    """

    subs = substitute = _refuse_substitution

    def __init__(self, parent: Any, a: GeneratingFunction, b: GeneratingFunction) -> None:
        ModuleElement.__init__(self, parent)
        self._a, self._b = a, b

    def __reduce__(self) -> tuple[Any, ...]:
        return _saved("RiordanLieElement", self.parent(), self._a, self._b)

    def _new(self, a: GeneratingFunction, b: GeneratingFunction) -> RiordanLieElement:
        algebra = self.parent()._group.change_ring(a.base_ring()).lie_algebra()
        return algebra.element_class(algebra, a, b)

    def _repr_(self) -> str:
        return f"({self._a}) + ({self._b})*d/d{self._a.parent().gen()}"

    def _latex_(self) -> str:
        a, b, x = (latex(s) for s in (self._a, self._b, self._a.parent().gen()))
        return rf"\left({a}\right) + \left({b}\right) \frac{{d}}{{d{x}}}"

    def _add_(self, other: RiordanLieElement) -> RiordanLieElement:
        return self._new(self._a + other._a, self._b + other._b)

    def _lmul_(self, scalar: Any) -> RiordanLieElement:
        return self._new(self._a * scalar, self._b * scalar)

    def _neg_(self) -> RiordanLieElement:
        return self._lmul_(-1)

    def _richcmp_(self, other: RiordanLieElement, op: int) -> Any:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        return (self._b == other._b and self._a == other._a) == (op == op_EQ)

    def __hash__(self) -> int:
        return hash((self._a, self._b))

    def __bool__(self) -> bool:
        return bool(self._a or self._b)

    def _bracket_(self, other: RiordanLieElement) -> RiordanLieElement:
        pairs = zip(self.parts(), other.parts())
        return self._new(*(self._b * t.derivative() - other._b * s.derivative() for s, t in pairs))

    def bracket(self, other: RiordanLieElement) -> RiordanLieElement:
        r"""
        Return the commutator with ``other``.

        EXAMPLES::

            sage: from sage_riordan import RiordanGroup
            sage: lie = RiordanGroup(QQ).lie_algebra()
            sage: lie(0, "x^2").bracket(lie("x", "x^3"))
            (x^2) + (x^4)*d/dx
        """
        first, second = canonical_coercion(self, other)
        return first._bracket_(second)

    def additive_order(self) -> Any:
        r"""
        Return 1 for zero, and else infinity. ``order`` is the same.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Pascal().log().additive_order()
            +Infinity
        """
        return max(s.additive_order() for s in self.parts())

    order = additive_order

    def parts(self) -> tuple[GeneratingFunction, GeneratingFunction]:
        r"""
        Return the series `a` and `b`.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Pascal().log().parts()
            (x, x^2)
        """
        return self._a, self._b

    def matrix(self, n: int) -> Any:
        r"""
        Return the leading ``n`` by ``n`` block, with the entries `a_{i-k} + k\, b_{i-k+1}`.

        In the exponential group they carry the weights `i!/k!`.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Pascal().log().matrix(4)
            [0 0 0 0]
            [1 0 0 0]
            [0 2 0 0]
            [0 0 3 0]
        """
        n, weighted = size(n, "the size"), self.parent()._group._exponential
        require_block(n, weighted, self._a, self._b)
        a, b, lower = (
            self._a._working_terms(n),
            self._b._working_terms(n),
            self._a.parent()._domain._lower,
        )

        def entry(i: int, k: int) -> Any:
            value = a[i - k] + (k * b[i - k + 1] if k else 0)
            return lower(value * perm(i, i - k) if weighted else value)

        return matrix(
            self.base_ring(),
            n,
            n,
            [entry(i, k) if k < i else 0 for i in range(n) for k in range(n)],
        )

    def exp(self) -> Any:
        r"""
        Return the array `e^L`, in closed form where one is found and proved.

        EXAMPLES::

            sage: from sage_riordan import RiordanGroup
            sage: RiordanGroup(QQ).lie_algebra()(0, "x^3").exp().h()
            x/sqrt(1 - 2*x^2)
        """
        return self.parent()._group._new(*_exponential(self._a, self._b), False)


@_restores("RiordanLieAlgebra")
class RiordanLieAlgebra(UniqueRepresentation, Parent):
    """The parent of :class:`RiordanLieElement`. :meth:`RiordanGroup.lie_algebra` returns it."""

    Element = RiordanLieElement

    def __init__(self, group: Any) -> None:
        self._group = group
        Parent.__init__(self, base=group.base_ring(), category=LieAlgebras(group.base_ring()))

    def __reduce__(self) -> tuple[Any, ...]:
        return _saved("RiordanLieAlgebra", self._group)

    def _repr_(self) -> str:
        return f"Lie algebra of the arrays with unit diagonal in the {self._group}"

    def _element_constructor_(self, a: Any, b: Any = 0) -> RiordanLieElement:
        ring = self._group.series_ring()
        a, b = map(ring, a.parts() if isinstance(a, RiordanLieElement) else (a, b))
        if any(s.is_unit() for s in (a, b, b.derivative())):
            raise ValueError("the operator a + b d/dx needs a(0) = 0 and b(0) = b'(0) = 0")
        return self.element_class(self, a, b)

    def _coerce_map_from_(self, other: Any) -> bool:
        return isinstance(other, RiordanLieAlgebra) and self._group.has_coerce_map_from(
            other._group
        )

    def _pushout_(self, other: Any) -> Any:
        try:
            if isinstance(other, RiordanLieAlgebra):
                return self._group._common(other._group).lie_algebra()
            return self._group.change_ring(common_field(self.base_ring(), other)).lie_algebra()
        except (TypeError, ValueError):
            return None

    def _an_element_(self) -> RiordanLieElement:
        return self([0, 1], [0, 0, 1])

    def some_elements(self) -> list[RiordanLieElement]:
        r"""
        Return a few elements, for ``TestSuite``.

        EXAMPLES::

            sage: from sage_riordan import RiordanGroup
            sage: RiordanGroup(QQ).lie_algebra().some_elements()[0]
            (x) + (x^2)*d/dx
        """
        return [self.an_element(), self([0, 2, 1]), self(0, [0, 0, 0, 1]), self.zero()]


@_restores("RiordanLieElement")
def _restore_element(algebra: RiordanLieAlgebra, a: Any, b: Any) -> RiordanLieElement:
    return algebra.element_class(algebra, a, b)


@holds_interrupts
class Powers(ArrayBase):
    """The methods for logarithms and powers."""

    @cached_property
    def _log(self) -> RiordanLieElement:
        if (self._d - 1).is_unit() or (self._u - 1).is_unit():
            raise ValueError(
                "a logarithm, or a power that is no integer, needs a unit diagonal: d(0) = h'(0) = 1"
            )
        return _restore_element(self._group.lie_algebra(), *_logarithm(self._d, self._h))

    def log(self) -> RiordanLieElement:
        r"""
        Return the logarithm of an array with a unit diagonal, as a :class:`RiordanLieElement`.

        Its series come in closed form where one is found and proved. Otherwise
        `n` terms cost `O(n^3)` operations.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Catalan().log().parts()[1][:6]
            [0, 0, 1, 1, 3/2, 8/3]
        """
        return self._log

    def __pow__(self, exponent: Any, modulus: None = None) -> Any:
        r"""
        Return an integer power; or, with a unit diagonal, `e^{r \log T}` for any number `r`.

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
        if p_adic or (_is_symbolic(exponent) and not exponent.is_numeric()) or exponent not in ZZ:
            scalar = self._x.parent()._extended_by(exponent)
            if not scalar._is_constant():
                raise ValueError(f"the exponent {exponent} depends on the series variable")
            return self.log()._lmul_(scalar).exp()
        m = ZZ(exponent)
        for part in (self._d, self._u) if abs(m) > 1 and self._known_rows() > 1 else ():
            require_power_fits(part._recipe, abs(int(m)))
        return generic_power(~self if m < 0 else self, abs(m)) if m else self.parent().one()
