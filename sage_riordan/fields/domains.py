r"""
How each field of coefficients is computed in.

A :class:`Domain` pairs the user's field with a *working field*, in which all
the arithmetic happens. The two differ where the user's field is unfit for it.
"""

from __future__ import annotations

from math import isqrt
from typing import Any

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
from .towers import COMPLEX_FLOATS, INTERVALS, REAL_FLOATS, tower
from .wrapped import WrappedField

#: What Python and GMP take for a number, besides its digits.
_OBJECT_BYTES = 128
#: The prime under the line of each approximated constant, by which it is known later.
_MARK = ZZ(2) ** 61 - 1


class Domain:
    """An exact field that is its own working field."""

    #: Whether a test for zero is a decision.
    decides = True
    #: Whether fractions of polynomials can be reduced.
    cancels = True
    #: Whether rounding errors must be kept from growing.
    inexact = False
    #: The field under the parameters, where Singular can factor over it.
    constants: Any = None

    def __init__(self, field: Any, work: Any = None) -> None:
        self.field = field
        self.work = field if work is None else work
        # The name is never shown, so recipes serve rings with any variable.
        self.ring = PolynomialRing(self.work, "X_")

    def _element(self, value: Any) -> Any:
        """Return ``value`` in the user's field."""
        if isinstance(value, (str, bytes)):  # many fields would evaluate it
            raise TypeError(f"a coefficient must be a number here, not the text {value!r}")
        return self.field(value)

    def _lift(self, value: Any) -> Any:
        """Return ``value`` in the working field."""
        return self._element(value)

    def _lower(self, value: Any) -> Any:
        """Return an element of the working field in the user's field."""
        return value

    def _polynomial(self, values: Any) -> Polynomial:
        """Return the working polynomial with these coefficients."""
        return self.ring([self._lift(value) for value in values])

    def _terms(self, p: Polynomial, n: int) -> list[Any]:
        """Return the first ``n`` coefficients of ``p`` in the user's field."""
        terms = (p.truncate(n) if p.degree() >= n else p).list()
        if self.work is not self.field:
            terms = [self._lower(term) for term in terms]
        if len(terms) < n:
            terms.extend([self.field.zero()] * (n - len(terms)))
        return terms

    def is_zero(self, value: Any) -> Truth:
        """Return whether a working element is zero."""
        return NO if value else YES

    def are_equal(self, a: Any, b: Any) -> Truth:
        """Return whether two working elements are equal."""
        return self.is_zero(a - b)

    def vanishes(self, value: Any, what: str) -> bool:
        """Return whether ``value`` is zero, where a result depends on it: or else raise an error."""
        answer = self.is_zero(value)
        if answer is UNDECIDED:
            remedy = (
                "use more precision, or an exact field" if self.inexact else "simplify it first"
            )
            raise UndecidedError(
                f"{what} is {self._lower(value)}, which may or may not be zero; {remedy}"
            )
        return answer is YES

    def vanishes_as_required(self, value: Any, what: str) -> bool:
        """
        Return whether ``value`` is zero, where the request has no meaning unless it is.

        A ball that holds zero will do: the result then encloses every answer that exists.
        """
        return self.is_zero(value) is not NO if self.inexact else self.vanishes(value, what)

    def _conflict(self, given: Any, computed: Any, scale: Any) -> bool:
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

    def bytes_of(self, value: Any) -> float:
        """Return about how much memory a working element takes."""
        return _OBJECT_BYTES + 4 * len(repr(value))

    def bytes_in(self, p: Polynomial) -> float:
        """Return about how much memory the coefficients of a working polynomial take."""
        return sum(map(self.bytes_of, p.list()))

    def _neat(self, c: Any) -> Any:
        """Return a working element in a form that is cheap to use again."""
        return c

    def _tidy(self, p: Polynomial) -> Polynomial:
        """Return ``p`` with its coefficients in a form that is cheap to use again."""
        return p

    def _affordable(self, terms: int) -> int:
        """Return how many terms here cost about as much as ``terms`` over ``QQ``."""
        return min(terms, 3 * isqrt(terms))

    def _grown(self, n: int) -> int:
        """Return how far a cache that must hold ``n`` terms is filled."""
        step = 1 << max(n.bit_length() - 3, 0)
        return -(-n // step) * step


class _Rationals(Domain):
    constants = QQ

    def _polynomial(self, values: Any) -> Polynomial:
        return self.ring([QQ(value) for value in values])

    def bytes_of(self, value: Any) -> float:
        return _OBJECT_BYTES + (value.numerator().nbits() + value.denominator().nbits()) / 8

    def bytes_in(self, p: Polynomial) -> float:
        # FLINT keeps integers over one denominator.
        return sum(16 + c.nbits() / 8 for c in p.numerator().list())

    def _affordable(self, terms: int) -> int:
        return terms

    def _grown(self, n: int) -> int:
        return max(8, 1 << (n - 1).bit_length()) if n <= 1024 else super()._grown(n)


class _NumberField(Domain):
    def __init__(self, field: Any) -> None:
        if field.is_absolute():
            super().__init__(field)
        else:
            super().__init__(field, field.absolute_field("theta"))
            self._from_work, self._to_work = self.work.structure()
        self.constants = self.work

    def _lift(self, value: Any) -> Any:
        value = self._element(value)
        return value if self.work is self.field else self._to_work(value)

    def _lower(self, value: Any) -> Any:
        return value if self.work is self.field else self._from_work(value)

    def bytes_of(self, value: Any) -> float:
        return _OBJECT_BYTES + sum(c.height().nbits() for c in value.list()) / 8


class _AlgebraicNumbers(Domain):
    def bytes_of(self, value: Any) -> float:
        # An interval, an exact value, and the digits that its size calls for.
        return 8 * _OBJECT_BYTES + abs(value._value.real().center().sign_mantissa_exponent()[2]) / 4

    def _tidy(self, p: Polynomial) -> Polynomial:
        # Unevaluated sums and products would nest deeper with each operation.
        for c in p.list():
            c.exactify()
        return p


class Parametric(Domain):
    """A rational function field, worked in as the fractions of one polynomial ring."""

    def __init__(self, field: Any, constants: Any, generators: list[Any]) -> None:
        names = [str(generator) for generator in generators]
        flat = isinstance(field, FractionField_generic) and field.base_ring() is constants
        super().__init__(field, None if flat else PolynomialRing(constants, names).fraction_field())
        self.constants = constants
        self._generators = [field(generator) for generator in generators]

    def _element(self, value: Any) -> Any:
        if isinstance(parent(value), NumberField):  # see coerces()
            value = self.constants(value)
        return super()._element(value)

    def _lift(self, value: Any) -> Any:
        value = self._element(value)
        return value if self.work is self.field else self._flatten(value)

    def _neat(self, c: Any) -> Any:
        # In several variables, Sage cancels no constants, and they would grow exponentially.
        bottom = c.denominator()
        if isinstance(bottom, Polynomial) or (lead := bottom.lc()).is_one():
            return c
        return type(c)(self.work, c.numerator() / lead, bottom / lead, coerce=False, reduce=False)

    def _tidy(self, p: Polynomial) -> Polynomial:
        return p if self.work.ngens() == 1 else p.parent()([self._neat(c) for c in p.list()])

    def bytes_of(self, value: Any) -> float:
        numbers = value.numerator().coefficients() + value.denominator().coefficients()
        return (
            _OBJECT_BYTES
            + sum(map(domain_of(self.constants).bytes_of, numbers))
            - (_OBJECT_BYTES - (8 if self.work.ngens() == 1 else 48)) * len(numbers)
        )

    def _flatten(self, value: Any) -> Any:
        ring = value.parent()
        if ring is ZZ or ring is self.constants:
            return self.work(value)
        if ring in Fields():
            return self._flatten(value.numerator()) / self._flatten(value.denominator())
        gens = [self.work.gens_dict()[name] for name in ring.variable_names()]
        return self.work(value.map_coefficients(self._flatten, self.work)(*gens))

    def _lower(self, value: Any) -> Any:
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

    def __init__(self, field: Any) -> None:
        self._real = isinstance(field, REAL_FLOATS)
        super().__init__(field, QQ if self._real else QuadraticField(-1, "I"))
        self.constants = self.work
        bits = 4 * field.precision()
        #: The field in which constants are approximated.
        self.precise = RealField(bits) if self._real else ComplexField(bits)

    def approximated(self, value: Any) -> Any:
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

    def is_approximate(self, value: Any) -> bool:
        """Return whether a working element shows that it comes from an approximated constant."""
        parts = (c for c in ([value] if self._real else value.list()) if c)
        return any(c.numerator() % _MARK == 0 or c.denominator() % _MARK == 0 for c in parts)

    def cancel(self, a: Any, b: Any) -> bool:
        """Return whether `a + b` is nothing but the error of approximated constants."""
        if not (self.is_approximate(a) or self.is_approximate(b)):
            return False
        total, part = (abs(self.precise(value)) for value in (a + b, a))
        return bool(total < part >> 3 * self.field.precision())

    def _exactly(self, value: Any) -> Any:
        if value.is_NaN() or value.is_infinity():
            raise ValueError(f"a coefficient must be a finite number, not {value}")
        # 0.1 stands for 1/10: within its rounding error, and far shorter than its binary value.
        simplest = QQ(value)
        if 3 * simplest.denominator().nbits() <= self.field.precision():
            return simplest
        sign, mantissa, exponent = value.sign_mantissa_exponent()
        return sign * mantissa * QQ(2) ** exponent

    def _lift(self, value: Any) -> Any:
        if parent(value) in (int, ZZ, QQ):
            return self.work(value)
        value = self._element(value)
        if self._real:
            return self._exactly(value)
        return self.work([self._exactly(value.real()), self._exactly(value.imag())])

    def _lower(self, value: Any) -> Any:
        return self.field(value) if self._real else self.field(*value.list())

    def are_equal(self, a: Any, b: Any) -> Truth:
        if a == b:
            return YES
        return NO if self._lower(a) != self._lower(b) else UNDECIDED

    def bytes_of(self, value: Any) -> float:
        return domain_of(self.work).bytes_of(value)

    def _conflict(self, given: Any, computed: Any, scale: Any) -> bool:
        # The user's numbers were rounded, and so were those that ours come from.
        largest = max(abs(self._lower(value)) for value in scale)
        return bool(
            abs(self._lower(given - computed)) > largest / 2 ** (self.field.precision() // 2)
        )


class Intervals(Domain):
    """Balls and intervals, which carry their own error bounds."""

    decides = cancels = False
    inexact = True

    def is_zero(self, value: Any) -> Truth:
        if not value:
            return YES
        return UNDECIDED if value.contains_zero() else NO


class _Wrapping(Domain):
    """The symbolic ring; and fields such as the `p`-adic ones, which carry their precision."""

    decides = False

    def __init__(self, field: Any) -> None:
        super().__init__(field, WrappedField(field))
        self.cancels, self.inexact = field is SR, field is not SR

    def _lift(self, value: Any) -> Any:
        return self.work(value if parent(value) in (int, ZZ, QQ) else self._element(value))

    def _lower(self, value: Any) -> Any:
        return value.value

    def is_zero(self, value: Any) -> Truth:
        return value.zero_test()


def _check(field: Any) -> None:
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
def domain_of(field: Any) -> Domain:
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
