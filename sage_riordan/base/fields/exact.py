r"""
The domains of exact fields: the rationals, number fields, and rational function fields.
"""

from __future__ import annotations

from collections.abc import Iterable

from sage.categories.fields import Fields
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ..support.types import Coefficient, Field
from .domain import NUMBER_OVERHEAD, Domain

#: Over ``QQ``, a cache doubles up to this many terms, which cost FLINT next to nothing.
_DOUBLING_LIMIT = 1024


class Rationals(Domain):
    """The field ``QQ``, in which FLINT does the arithmetic."""

    is_fast = True
    constants = QQ

    def polynomial(self, values: Iterable[Coefficient]) -> Polynomial:
        return self.ring([QQ(value) for value in values])

    def bytes_of(self, value: Coefficient) -> float:
        return NUMBER_OVERHEAD + (value.numerator().nbits() + value.denominator().nbits()) / 8

    def bytes_in(self, p: Polynomial) -> float:
        # FLINT keeps integers over one denominator.
        return sum(16 + c.nbits() / 8 for c in p.numerator().list())

    def affordable(self, terms: int) -> int:
        return terms

    def grown(self, n: int) -> int:
        return max(8, 1 << (n - 1).bit_length()) if n <= _DOUBLING_LIMIT else super().grown(n)


class AbsoluteNumbers(Domain):
    """A number field, worked in as an absolute one."""

    def __init__(self, field: Field) -> None:
        if field.is_absolute():
            super().__init__(field)
        else:
            super().__init__(field, field.absolute_field("theta"))
            self._from_work, self._to_work = self.work.structure()
        self.constants = self.work

    def lift(self, value: Coefficient) -> Coefficient:
        value = self.element(value)
        return value if self.work is self.field else self._to_work(value)

    def lower(self, value: Coefficient) -> Coefficient:
        return value if self.work is self.field else self._from_work(value)

    def bytes_of(self, value: Coefficient) -> float:
        return NUMBER_OVERHEAD + sum(c.height().nbits() for c in value.list()) / 8


class AlgebraicNumbers(Domain):
    """The fields ``AA`` and ``QQbar``."""

    def bytes_of(self, value: Coefficient) -> float:
        # An interval, an exact value, and the digits that its size calls for.
        return (
            8 * NUMBER_OVERHEAD + abs(value._value.real().center().sign_mantissa_exponent()[2]) / 4
        )

    def tidy(self, p: Polynomial) -> Polynomial:
        # Unevaluated sums and products would nest deeper with each operation.
        for c in p.list():
            c.exactify()
        return p


class Parametric(Domain):
    """A rational function field, worked in as the fractions of one polynomial ring."""

    def __init__(self, field: Field, below: Domain, generators: list[Coefficient]) -> None:
        self._below, constants = below, below.field
        names = [str(generator) for generator in generators]
        flat = isinstance(field, FractionField_generic) and field.base_ring() is constants
        super().__init__(field, None if flat else PolynomialRing(constants, names).fraction_field())
        self.constants = constants
        self._generators = [field(generator) for generator in generators]

    def element(self, value: Coefficient) -> Coefficient:
        if isinstance(parent(value), NumberField):  # see coerces()
            value = self.constants(value)
        return super().element(value)

    def lift(self, value: Coefficient) -> Coefficient:
        value = self.element(value)
        return value if self.work is self.field else self._flatten(value)

    def integer_part(self, c: Coefficient) -> int:
        top, bottom = c.numerator(), c.denominator()
        if not bottom.is_constant():
            return 0
        return super().integer_part(top.constant_coefficient() / bottom.constant_coefficient())

    def neat(self, c: Coefficient) -> Coefficient:
        # In several variables, Sage cancels no constants, and they would grow exponentially.
        bottom = c.denominator()
        if isinstance(bottom, Polynomial) or (lead := bottom.lc()).is_one():
            return c
        return type(c)(self.work, c.numerator() / lead, bottom / lead, coerce=False, reduce=False)

    def tidy(self, p: Polynomial) -> Polynomial:
        return p if self.work.ngens() == 1 else p.parent()([self.neat(c) for c in p.list()])

    def bytes_of(self, value: Coefficient) -> float:
        numbers = value.numerator().coefficients() + value.denominator().coefficients()
        digits = sum(self._below.bytes_of(c) - NUMBER_OVERHEAD for c in numbers)
        # FLINT keeps a word for each coefficient, and Singular a whole monomial.
        per_monomial = 8 if self.work.ngens() == 1 else 48
        return NUMBER_OVERHEAD + digits + per_monomial * len(numbers)

    def _flatten(self, value: Coefficient) -> Coefficient:
        ring = value.parent()
        if ring is ZZ or ring is self.constants:
            return self.work(value)
        if ring in Fields():
            return self._flatten(value.numerator()) / self._flatten(value.denominator())
        gens = [self.work.gens_dict()[name] for name in ring.variable_names()]
        return self.work(value.map_coefficients(self._flatten, self.work)(*gens))

    def lower(self, value: Coefficient) -> Coefficient:
        if self.work is self.field:
            return value
        top, bottom = value.numerator(), value.denominator()
        return self.field(top(*self._generators)) / self.field(bottom(*self._generators))
