r"""
How each field of coefficients is computed in.

A :class:`Domain` pairs the user's field with a *working field*, in which all
the arithmetic happens. The two differ where the user's field is unfit for it.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from math import isqrt
from typing import Any, NewType

from sage.categories.fields import Fields
from sage.categories.rings import Rings
from sage.misc.cachefunc import cached_function
from sage.rings.complex_mpfr import ComplexField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.structure.element import parent
from sage.symbolic.ring import SR

from ..support.truth import NO, UNDECIDED, YES, Truth, UndecidedError
from ..support.types import Coefficient, Field, RationalNumber, Row
from .towers import COMPLEX_FLOATS, INTERVALS, REAL_FLOATS, tower
from .wrapped import WrappedField

#: What Python and GMP take for a number, besides its digits.
_OBJECT_BYTES = 128
#: The prime under the line of each approximated constant, by which it is known later.
_MARK = ZZ(2) ** 61 - 1
#: Over ``QQ``, a cache doubles up to this many terms, which cost FLINT next to nothing.
_DOUBLING_LIMIT = 1024


class Domain:
    """An exact field that is its own working field."""

    #: Whether a test for zero is a decision.
    decides = True
    #: Whether fractions of polynomials can be reduced.
    cancels = True
    #: Whether rounding errors must be kept from growing.
    inexact = False
    #: Whether FLINT does the arithmetic, which makes it some fifty times as fast.
    is_fast = False
    #: The field under the parameters, where Singular can factor over it.
    constants: Any = None

    def __init__(self, field: Field, work: Field = None) -> None:
        self.field = field
        self.work = field if work is None else work
        # The name is never shown, so recipes serve rings with any variable.
        self.ring = PolynomialRing(self.work, "X_")

    @cached_property
    def working(self) -> WorkingDomain:
        """The domain of the working field, in which recipes are computed."""
        return working_domain(self.work)

    def element(self, value: Coefficient) -> Coefficient:
        """Return ``value`` in the user's field."""
        if isinstance(value, (str, bytes)):  # many fields would evaluate it
            raise TypeError(f"a coefficient must be a number here, not the text {value!r}")
        return self.field(value)

    def lift(self, value: Coefficient) -> Coefficient:
        """Return ``value`` in the working field."""
        return self.element(value)

    def lower(self, value: Coefficient) -> Coefficient:
        """Return an element of the working field in the user's field."""
        return value

    def polynomial(self, values: Iterable[Coefficient]) -> Polynomial:
        """Return the working polynomial with these coefficients."""
        return self.ring([self.lift(value) for value in values])

    def terms(self, p: Polynomial, n: int) -> list[Coefficient]:
        """Return the first ``n`` coefficients of ``p`` in the user's field."""
        terms = (p.truncate(n) if p.degree() >= n else p).list()
        if self.work is not self.field:
            terms = [self.lower(term) for term in terms]
        if len(terms) < n:
            terms.extend([self.field.zero()] * (n - len(terms)))
        return terms

    def lower_row(self, row: Row) -> Row:
        """Return a row of the working field in the user's field."""
        return row if self.work is self.field else list(map(self.lower, row))

    def is_zero(self, value: Coefficient) -> Truth:
        """Return whether a working element is zero."""
        return NO if value else YES

    def are_equal(self, a: Coefficient, b: Coefficient) -> Truth:
        """Return whether two working elements are equal."""
        return self.is_zero(a - b)

    def as_rational(self, value: Coefficient) -> RationalNumber | None:
        """Return an exact working element in ``QQ``, if it is seen to lie there."""
        try:
            return QQ(value)
        except (TypeError, ValueError):
            return None

    def vanishes(self, value: Coefficient, what: str) -> bool:
        """Return whether ``value`` is zero, where a result depends on it: or else raise an error."""
        answer = self.is_zero(value)
        if answer is UNDECIDED:
            remedy = (
                "use more precision, or an exact field" if self.inexact else "simplify it first"
            )
            raise UndecidedError(
                f"{what} is {self.lower(value)}, which may or may not be zero; {remedy}"
            )
        return answer is YES

    def vanishes_as_required(self, value: Coefficient, what: str) -> bool:
        """
        Return whether ``value`` is zero, where the request has no meaning unless it is.

        A ball that holds zero will do: the result then encloses every answer that exists.
        """
        return self.is_zero(value) is not NO if self.inexact else self.vanishes(value, what)

    def conflict(
        self, given: Coefficient, computed: Coefficient, scale: Iterable[Coefficient]
    ) -> bool:
        """Return whether a user's number, which stands among those in ``scale``, contradicts ours."""
        return not self.vanishes_as_required(given - computed, "the difference from an entry")

    def first_nonzero(self, p: Polynomial) -> int | None:
        """Return the index of the first coefficient that is certainly not zero."""
        if self.decides:
            return int(p.valuation()) if p else None
        return next((i for i, c in enumerate(p.list()) if self.is_zero(c) is NO), None)

    def first_possible(self, p: Polynomial) -> int | None:
        """Return the index of the first coefficient that is not certainly zero."""
        if self.decides:
            return self.first_nonzero(p)
        return next((i for i, c in enumerate(p.list()) if self.is_zero(c) is not YES), None)

    def first_forbidden(self, p: Polynomial, what: str) -> int | None:
        """Return the index of the first coefficient that does not vanish as required."""
        if self.decides:
            return self.first_nonzero(p)
        found = (i for i, c in enumerate(p.list()) if not self.vanishes_as_required(c, what))
        return next(found, None)

    def bytes_of(self, value: Coefficient) -> float:
        """Return about how much memory a working element takes."""
        return _OBJECT_BYTES + 4 * len(repr(value))

    def bytes_in(self, p: Polynomial) -> float:
        """Return about how much memory the coefficients of a working polynomial take."""
        return sum(map(self.bytes_of, p.list()))

    def neat(self, c: Coefficient) -> Coefficient:
        """Return a working element in a form that is cheap to use again."""
        return c

    def tidy(self, p: Polynomial) -> Polynomial:
        """Return ``p`` with its coefficients in a form that is cheap to use again."""
        return p

    def affordable(self, terms: int) -> int:
        """Return how many terms here cost about as much as ``terms`` over ``QQ``."""
        return min(terms, 3 * isqrt(terms))

    def grown(self, n: int) -> int:
        """Return how far a cache that must hold ``n`` terms is filled."""
        step = 1 << max(n.bit_length() - 3, 0)
        return -(-n // step) * step


#: The domain of a working field, which a recipe has. A user's field has a plain ``Domain``, and
#: only that knows how to round, and which constants the user may have.
WorkingDomain = NewType("WorkingDomain", Domain)


class _Rationals(Domain):
    is_fast = True
    constants = QQ

    def polynomial(self, values: Iterable[Coefficient]) -> Polynomial:
        return self.ring([QQ(value) for value in values])

    def bytes_of(self, value: Coefficient) -> float:
        return _OBJECT_BYTES + (value.numerator().nbits() + value.denominator().nbits()) / 8

    def bytes_in(self, p: Polynomial) -> float:
        # FLINT keeps integers over one denominator.
        return sum(16 + c.nbits() / 8 for c in p.numerator().list())

    def affordable(self, terms: int) -> int:
        return terms

    def grown(self, n: int) -> int:
        return max(8, 1 << (n - 1).bit_length()) if n <= _DOUBLING_LIMIT else super().grown(n)


class _NumberField(Domain):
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
        return _OBJECT_BYTES + sum(c.height().nbits() for c in value.list()) / 8


class _AlgebraicNumbers(Domain):
    def bytes_of(self, value: Coefficient) -> float:
        # An interval, an exact value, and the digits that its size calls for.
        return 8 * _OBJECT_BYTES + abs(value._value.real().center().sign_mantissa_exponent()[2]) / 4

    def tidy(self, p: Polynomial) -> Polynomial:
        # Unevaluated sums and products would nest deeper with each operation.
        for c in p.list():
            c.exactify()
        return p


class Parametric(Domain):
    """A rational function field, worked in as the fractions of one polynomial ring."""

    def __init__(self, field: Field, constants: Field, generators: list[Coefficient]) -> None:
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
        return (
            _OBJECT_BYTES
            + sum(map(domain_of(self.constants).bytes_of, numbers))
            - (_OBJECT_BYTES - (8 if self.work.ngens() == 1 else 48)) * len(numbers)
        )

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


class Floats(Domain):
    r"""
    Floating-point numbers, worked with as the exact numbers that they stand for.

    Reversion and composition cancel so heavily that no order of floating-point
    operations keeps their digits. Here only the results are rounded. A constant such
    as `\sqrt{2}` has to be approximated, and gets four times the digits.
    """

    def __init__(self, field: Field) -> None:
        self._real = isinstance(field, REAL_FLOATS)
        super().__init__(field, QQ if self._real else QuadraticField(-1, "I"))
        self.constants = self.work
        bits = 4 * field.precision()
        #: The field in which constants are approximated.
        self.precise = RealField(bits) if self._real else ComplexField(bits)

    def approximated(self, value: Coefficient) -> Coefficient:
        """Return a working element for an irrational ``value`` of the field ``precise``."""
        parts = []
        for part in (value,) if self._real else (value.real(), value.imag()):
            self._exactly(self.field(part).real())  # it refuses what is not finite
            scale = _MARK ** (self.precise.precision() // 60 + 1)
            unit = (
                QQ(2) ** (part.sign_mantissa_exponent()[2] + self.precise.precision())
                if part
                else 1
            )
            short = part.simplest_rational()
            is_short = 3 * short.height().nbits() <= self.precise.precision()
            marked = (part.exact_rational() / unit * scale).round() * unit / scale
            parts.append(short if is_short else marked)
        return parts[0] if self._real else self.work(parts)

    def is_approximate(self, value: Coefficient) -> bool:
        """Return whether a working element shows that it comes from an approximated constant."""
        parts = (c for c in ([value] if self._real else value.list()) if c)
        return any(c.numerator() % _MARK == 0 or c.denominator() % _MARK == 0 for c in parts)

    def cancel(self, a: Coefficient, b: Coefficient) -> bool:
        """Return whether `a + b` is nothing but the error of approximated constants."""
        if not (self.is_approximate(a) or self.is_approximate(b)):
            return False
        total, part = (abs(self.precise(value)) for value in (a + b, a))
        return bool(total < part >> 3 * self.field.precision())

    def _exactly(self, value: Coefficient) -> Coefficient:
        if value.is_NaN() or value.is_infinity():
            raise ValueError(f"a coefficient must be a finite number, not {value}")
        # 0.1 stands for 1/10: within its rounding error, and far shorter than its binary value.
        simplest = QQ(value)
        if 3 * simplest.denominator().nbits() <= self.field.precision():
            return simplest
        sign, mantissa, exponent = value.sign_mantissa_exponent()
        return sign * mantissa * QQ(2) ** exponent

    def lift(self, value: Coefficient) -> Coefficient:
        if parent(value) in (int, ZZ, QQ):
            return self.work(value)
        value = self.element(value)
        if self._real:
            return self._exactly(value)
        return self.work([self._exactly(value.real()), self._exactly(value.imag())])

    def lower(self, value: Coefficient) -> Coefficient:
        return self.field(value) if self._real else self.field(*value.list())

    def are_equal(self, a: Coefficient, b: Coefficient) -> Truth:
        if a == b:
            return YES
        return NO if self.lower(a) != self.lower(b) else UNDECIDED

    def bytes_of(self, value: Coefficient) -> float:
        return domain_of(self.work).bytes_of(value)

    def conflict(
        self, given: Coefficient, computed: Coefficient, scale: Iterable[Coefficient]
    ) -> bool:
        # The user's numbers were rounded, and so were those that ours come from.
        largest = max(abs(self.lower(value)) for value in scale)
        return bool(
            abs(self.lower(given - computed)) > largest / 2 ** (self.field.precision() // 2)
        )


class Intervals(Domain):
    """Balls and intervals, which carry their own error bounds."""

    decides = cancels = False
    inexact = True

    def is_zero(self, value: Coefficient) -> Truth:
        if not value:
            return YES
        return UNDECIDED if value.contains_zero() else NO


class _Wrapping(Domain):
    """The symbolic ring; and fields such as the `p`-adic ones, which carry their precision."""

    decides = False

    def __init__(self, field: Field) -> None:
        super().__init__(field, WrappedField(field))
        self.cancels, self.inexact = field is SR, field is not SR

    def lift(self, value: Coefficient) -> Coefficient:
        return self.work(value if parent(value) in (int, ZZ, QQ) else self.element(value))

    def lower(self, value: Coefficient) -> Coefficient:
        return value.value

    def is_zero(self, value: Coefficient) -> Truth:
        return value.zero_test()


def _check(field: Field) -> None:
    if field not in Rings():
        raise TypeError(f"the coefficients must lie in a field, such as QQ, not in {field!r}")
    if field.characteristic() != 0:
        raise ValueError(
            f"{field} has characteristic {field.characteristic()}, and characteristic zero is "
            "needed; compute over QQ and reduce the results"
        )
    if field not in Fields():
        remedy = "QQ" if field is ZZ else "its fraction_field(), or another field that holds it"
        raise TypeError(f"{field} is not a field; use {remedy}")


@cached_function
def domain_of(field: Field) -> Domain:
    """Return the :class:`Domain` of ``field``, or say why there is none."""
    if field is QQ:
        return _Rationals(QQ)
    if field is SR:
        return _Wrapping(SR)
    if isinstance(field, WrappedField):
        return domain_of(field.field)
    _check(field)
    if isinstance(field, NumberField):
        return _NumberField(field)
    if field is AA or field is QQbar:
        return _AlgebraicNumbers(field)
    if isinstance(field, REAL_FLOATS + COMPLEX_FLOATS):
        return Floats(field)
    if isinstance(field, INTERVALS):
        return Intervals(field)
    if not field.is_exact():
        if not hasattr(field.one(), "precision_absolute"):
            raise TypeError(
                f"{field} is inexact, and its elements carry no error bound; "
                "use an exact field, such as QQ(t), or a ball field"
            )
        return _Wrapping(field)
    bottom, generators = tower(field)
    if generators and isinstance(bottom, NumberField) and bottom.is_absolute():
        return Parametric(field, bottom, generators)
    return Domain(field)


def working_domain(work: Field) -> WorkingDomain:
    """Return the domain of a working field."""
    return WorkingDomain(domain_of(work))


def is_rational(value: Coefficient) -> bool:
    """Return whether ``value`` is held as an element of ``QQ``."""
    return parent(value) is QQ
