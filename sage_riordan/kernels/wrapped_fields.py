r"""
Working fields for the coefficients that Sage's polynomials mishandle.

Polynomials over ``SR`` never expand their coefficients, which then grow
exponentially, and they call Maxima to test one for zero, which a modular Sage
does not have. Polynomials over `p`-adic fields take `O(p^k)` for an exact zero,
and then claim digits that are not known.
"""

from __future__ import annotations

from typing import Any

from sage.categories.fields import Fields
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import FieldElement
from sage.structure.element import parent as parent_of
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE
from sage.structure.unique_representation import UniqueRepresentation
from sage.symbolic.ring import SR

_PROBE_BITS = 400


class _Wrapped(FieldElement):
    """A ``value`` of the user's field that is false only if it is exactly zero."""

    def __init__(self, parent: Parent, value: Any) -> None:
        self.value = value
        super().__init__(parent)

    def _new(self, value: Any) -> Any:
        return type(self)(self.parent(), value)

    def _add_(self, other: _Wrapped) -> Any:
        return self._new(self.value + other.value)

    def _neg_(self) -> Any:
        return self._new(-self.value)

    def _mul_(self, other: _Wrapped) -> Any:
        return self._new(self.value * other.value)

    def _div_(self, other: _Wrapped) -> Any:
        return self._new(self.value / other.value)

    def __bool__(self) -> bool:
        return not self.value.is_zero() or self.value.precision_absolute() is not Infinity

    def _richcmp_(self, other: _Wrapped, op: int) -> Any:
        return bool(self - other) == (op == op_NE) if op in (op_EQ, op_NE) else NotImplemented

    def __hash__(self) -> int:
        return 0

    def _repr_(self) -> str:
        return repr(self.value)

    def _seems_zero(self) -> bool:
        return bool(self.value.is_zero())


class _NormalForm(_Wrapped):
    """An expression, as an expanded numerator over an expanded denominator."""

    def __init__(self, parent: Parent, value: Any) -> None:
        if not value.is_numeric():
            top, bottom = value.numerator_denominator()
            value = (
                (top / bottom).expand() if bottom.is_numeric() else top.expand() / bottom.expand()
            )
        super().__init__(parent, value)

    def _div_(self, other: _Wrapped) -> Any:
        divisor = other.value
        if divisor.is_numeric() or divisor.variables():
            return super()._div_(other)
        try:
            equation = QQbar(divisor).minpoly()
        except (TypeError, ValueError, NotImplementedError):
            return super()._div_(other)
        # Radicals below the line would never cancel.
        return self._new(-self.value * (equation >> 1)(divisor) / equation[0])

    def __bool__(self) -> bool:
        return not self.value.is_trivial_zero()

    def _rational_(self) -> Any:
        return QQ(self.value.pyobject() if self.value.is_numeric() else self.value)

    def _seems_zero(self) -> bool:
        """Return whether interval arithmetic fails to tell this from zero at two generic points."""
        if not self or self.value.is_numeric():
            return not self
        intervals = ComplexIntervalField(_PROBE_BITS)
        for sign in (1, -1):
            point = {
                symbol: sign * QQ((1009 + 131 * i * i, 1523 + 17 * i))
                for i, symbol in enumerate(self.value.variables())
            }
            try:
                if not intervals(self.value.subs(point)).contains_zero():
                    return False
            except (TypeError, ValueError, ArithmeticError):
                return False
        return True


def _check_symbolic(expression: Any) -> None:
    """Refuse an element of ``QQbar`` inside an expression: to cancel fractions there crashes Sage."""
    stack = [expression]
    while stack:
        part = stack.pop()
        if part.is_numeric() and parent_of(part.pyobject()) in (AA, QQbar):
            raise ValueError(
                f"SR cannot safely hold the algebraic number {part}; write it with radicals, "
                "or work over a number field or QQbar, with parameters if need be"
            )
        stack.extend(part.operands())


class WrappedField(UniqueRepresentation, Parent):
    """The elements of ``field``, wrapped."""

    def __init__(self, field: Any) -> None:
        self.field, self.Element = field, _NormalForm if field is SR else _Wrapped
        Parent.__init__(self, base=QQ, category=Fields())

    def _element_constructor_(self, value: Any) -> Any:
        value = self.field(value)
        if self.field is SR:
            _check_symbolic(value)
        return self.element_class(self, value)

    def _coerce_map_from_(self, ring: Any) -> bool:
        return bool(QQ.has_coerce_map_from(ring))

    def characteristic(self) -> Any:
        r"""
        Return zero.

        EXAMPLES::

            sage: from sage_riordan.kernels.wrapped_fields import WrappedField
            sage: WrappedField(SR).characteristic()
            0
        """
        return ZZ.zero()
