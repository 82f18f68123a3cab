r"""
The working field for ``SR``: symbolic expressions, kept in a normal form.

Sage's polynomials over ``SR`` never expand their coefficients, which then grow
exponentially, and they call Maxima to test a coefficient for zero, which a
modular Sage does not have.
"""

from __future__ import annotations

from typing import Any

from sage.categories.fields import Fields
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import FieldElement
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE
from sage.structure.unique_representation import UniqueRepresentation
from sage.symbolic.ring import SR

_PROBE_BITS = 400


def _normal(expression: Any) -> Any:
    if expression.is_numeric():
        return expression
    top, bottom = expression.numerator_denominator()
    return (top / bottom).expand() if bottom.is_numeric() else top.expand() / bottom.expand()


def _reciprocal(expression: Any) -> Any:
    """Return ``1/expression``, with no radicals below the line if it is an algebraic number."""
    if expression.is_numeric() or expression.variables():
        return ~expression
    try:
        equation = QQbar(expression).minpoly()
    except (TypeError, ValueError, NotImplementedError):
        return ~expression
    return -(equation >> 1)(expression) / equation[0]


class _NormalForm(FieldElement):
    def __init__(self, parent: Parent, expression: Any) -> None:
        self.expression = _normal(SR(expression))
        super().__init__(parent)

    def _new(self, expression: Any) -> _NormalForm:
        return type(self)(self.parent(), expression)

    def _add_(self, other: _NormalForm) -> _NormalForm:
        return self._new(self.expression + other.expression)

    def _neg_(self) -> _NormalForm:
        return self._new(-self.expression)

    def _mul_(self, other: _NormalForm) -> _NormalForm:
        return self._new(self.expression * other.expression)

    def _div_(self, other: _NormalForm) -> _NormalForm:
        return self._new(self.expression * _reciprocal(other.expression))

    def __bool__(self) -> bool:
        return not self.expression.is_trivial_zero()

    def _richcmp_(self, other: _NormalForm, op: int) -> Any:
        return bool(self - other) == (op == op_NE) if op in (op_EQ, op_NE) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.expression)

    def _repr_(self) -> str:
        return repr(self.expression)

    def _rational_(self) -> Any:
        return QQ(self.expression)

    def _seems_zero(self) -> bool:
        """Return whether interval arithmetic fails to tell this from zero at two generic points."""
        if not self or self.expression.is_numeric():
            return not self
        intervals = ComplexIntervalField(_PROBE_BITS)
        for sign in (1, -1):
            point = {
                symbol: sign * QQ((1009 + 131 * i * i, 1523 + 17 * i))
                for i, symbol in enumerate(self.expression.variables())
            }
            try:
                if not intervals(self.expression.subs(point)).contains_zero():
                    return False
            except (TypeError, ValueError, ArithmeticError):
                return False
        return True


class NormalForms(UniqueRepresentation, Parent):
    """Symbolic expressions as expanded numerators over expanded denominators."""

    Element = _NormalForm

    def __init__(self) -> None:
        Parent.__init__(self, base=QQ, category=Fields())

    def _element_constructor_(self, value: Any) -> _NormalForm:
        return self.element_class(self, value)

    def _coerce_map_from_(self, ring: Any) -> bool:
        return bool(QQ.has_coerce_map_from(ring))

    def characteristic(self) -> Any:
        r"""
        Return zero.

        EXAMPLES::

            sage: from sage_riordan.kernels.symbolic_field import NormalForms
            sage: NormalForms().characteristic()
            0
        """
        return ZZ.zero()
