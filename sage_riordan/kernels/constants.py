r"""
Roots and function values of single coefficients, which a field may lack.
"""

from __future__ import annotations

from typing import Any, Callable

from sage.categories.fields import Fields
from sage.rings import abc
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import parent
from sage.symbolic.ring import SR

from .._interrupts import require_main_thread
from .._truth import NO, YES
from .domains import Domain, Floats, Intervals, Parametric, coerces, domain_of
from .flat import flat_ring
from .symbolic_zero import enclosure

_CONVERSION_ERRORS = (TypeError, ValueError, ArithmeticError, NotImplementedError, ImportError)
_LARGEST_ROOT = 64


class MissingConstant(ValueError):
    """A coefficient that the field lacks. A root has its ``algebraic`` value and its ``degree``."""

    #: The part of a formula that needs it.
    node: Any = None

    def __init__(
        self, what: str, field: Any = None, algebraic: Any = None, degree: int = 1
    ) -> None:
        remedy = "work over a field that holds it, such as "
        remedy += "SR" if algebraic is None else "a number field or QQbar"
        super().__init__(what if field is None else f"{what} is not in {field}; {remedy}")
        self.algebraic, self.degree = algebraic, degree


def _radical(value: Any) -> Any:
    """Return a number that is quadratic, or a real root of a rational, in radicals; else ``None``."""
    require_main_thread("writing an algebraic number in radicals")
    number = QQbar(value)
    c, *middle, _ = number.minpoly().list()
    if len(middle) == 1:
        b = middle[0]
        root = SR(b * b - 4 * c).sqrt()
        return (-b + (root if QQbar(root) == 2 * number + b else -root)) / 2
    if not any(middle) and number in AA:
        return AA(number).sign() * SR(abs(c)) ** QQ((1, len(middle) + 1))
    return None


def _algebraic_to_symbolic(value: Any) -> Any:
    field = value.parent()
    if (radical := _radical(value)) is not None:
        return radical
    if isinstance(field, abc.NumberField_cyclotomic):
        return SR(value)
    if isinstance(field, NumberField) and (radical := _radical(field.gen())) is not None:
        return value.polynomial()(radical).expand()
    return SR._force_pyobject(QQbar(value))


def to_symbolic(value: Any) -> Any:
    r"""
    Return a coefficient in ``SR``, without Maxima wherever possible: a modular Sage has none.

    EXAMPLES::

        sage: from sage_riordan.kernels.constants import to_symbolic
        sage: to_symbolic(1 + QuadraticField(5).gen())
        sqrt(5) + 1
    """
    field = value.parent()
    domain = domain_of(field) if field in Fields() else None
    if isinstance(domain, Parametric):
        symbols = [SR.symbol(name) for name in domain.work.variable_names()]
        flat = domain._lift(value)
        top, bottom = (
            p.map_coefficients(to_symbolic, SR)(*symbols)
            for p in (flat.numerator(), flat.denominator())
        )
        return SR(top) / SR(bottom)
    if isinstance(field, NumberField) or field is AA or field is QQbar:
        if value in QQ:
            return SR(QQ(value))
        if field.coerce_embedding() is None and isinstance(field, NumberField):
            raise TypeError(f"{field} has no embedding, so {value} has no symbolic value")
        return _algebraic_to_symbolic(value)
    return SR(value)


def _argument(domain: Domain, c: Any) -> Any:
    """Return a working element in a form that Sage's functions take."""
    if isinstance(domain, Floats):
        return domain.precise(c)
    return to_symbolic(domain._lower(c)) if domain.field.is_exact() else domain._lower(c)


def _finite(domain: Domain, value: Any) -> Any:
    """Return the value of one of Sage's functions as a working element."""
    if isinstance(domain, Floats):
        return domain.approximated(domain.precise(value))
    lifted = domain._lift(value)
    if domain.inexact and "nan" in str(lifted).lower():
        raise ValueError("not a number")
    return lifted


def function_value(domain: Domain, function: Callable[[Any], Any], c: Any) -> Any:
    r"""
    Return a symbolic ``function`` of the working element ``c``.

    EXAMPLES::

        sage: from sage_riordan.kernels.constants import function_value, domain_of
        sage: function_value(domain_of(QQ), exp, QQ(1))
        Traceback (most recent call last):
        ...
        MissingConstant: exp(1) is not in Rational Field; work over a field that holds it, such as SR
    """
    argument = domain._lower(c)
    try:
        if getattr(c, "exact", None) is not None and (value := function(c.exact)) in QQ:
            return domain._lift(QQ(value))
        return _finite(domain, function(_argument(domain, c)))
    except _CONVERSION_ERRORS:
        name = getattr(function, "__name__", function)
        raise MissingConstant(f"{name}({argument})", domain.field) from None


def _principal_root(c: Any, q: int) -> Any:
    """Return the root in ``QQbar`` that people mean: the real one if there is one."""
    value = QQbar(c)
    return -((-value) ** QQ((1, q))) if q % 2 and value.imag() == 0 > value else value ** QQ((1, q))


def _number_field_root(field: Any, c: Any, q: int) -> Any:
    if c in QQ and QQ(c).is_nth_power(q):
        return field(QQ(c).nth_root(q))
    if q > _LARGEST_ROOT:
        raise MissingConstant(f"({c})^(1/{q})", field)
    require_main_thread("an irrational root")
    embedded = field is QQ or field.coerce_embedding() is not None
    wanted = _principal_root(c, q) if embedded else None
    if field is not QQ:
        for root in (domain_of(field).ring.gen() ** q - c).roots(multiplicities=False):
            if not embedded or QQbar(root) == wanted:
                return root
    raise MissingConstant(f"({c})^(1/{q})", field, wanted, q)


def _parametric_root(domain: Domain, c: Any, q: int) -> Any:
    unit, root = domain.constants.one(), domain.work.one()
    for part, sign in ((c.numerator(), 1), (c.denominator(), -1)):
        factors = flat_ring(domain.work).factored_parameters(part)
        unit *= domain.constants(factors.unit()) ** sign
        for p, e in factors:
            if e % q:
                raise MissingConstant(f"({c})^(1/{q})", domain.field)
            # Of (1 - a) and (a - 1), take the one that is positive for small parameters.
            lowest = p.coefficients()[0 if p.parent().ngens() == 1 else -1]
            unit *= lowest ** (sign * e)
            root *= domain.work(p / lowest) ** (sign * e // q)
    return root * _number_field_root(domain.constants, unit, q)


def _is_negative(value: Any) -> bool:
    """Return whether a float, a ball or an expression is certainly a negative real number."""
    if value.parent() is SR:
        if value.variables():
            return bool(value.is_negative())
        value = enclosure(value, 128)
    return hasattr(value, "imag") and bool(value.imag() == 0 and value.real() < 0)


def _root(domain: Domain, c: Any, q: int) -> Any:
    """Return the same root in every field: the real one of a real number, else the principal one."""
    if isinstance(domain, Parametric):
        return _parametric_root(domain, c, q)
    if domain.field is AA or domain.field is QQbar:
        require_main_thread("a root of an algebraic number")
        if (root := _principal_root(c, q)) not in domain.field:
            raise MissingConstant(f"({c})^(1/{q})", domain.field, root, q)
        return domain.field(root)
    if isinstance(domain.work, NumberField) and not isinstance(domain, Floats):
        return _number_field_root(domain.work, c, q)
    exact = QQ(c) if isinstance(domain, Floats) and c in QQ else getattr(c, "exact", None)
    if exact is not None and exact.is_nth_power(q):
        return domain._lift(exact.nth_root(q))
    value = _argument(domain, c)
    try:
        if q % 2 and _is_negative(value):
            return -_root(domain, -c, q)
        if q == 2 and isinstance(domain.field, abc.pAdicField) and not value.is_square():
            raise ValueError  # Sage finds that out by letting a library abort
        if q == 2 or not isinstance(domain.field, abc.pAdicField):
            return _finite(domain, value.sqrt() if q == 2 else value ** QQ((1, q)))
        return _finite(domain, value.nth_root(q))
    except _CONVERSION_ERRORS:
        raise MissingConstant(f"({domain._lower(c)})^(1/{q})", domain.field) from None


def constant_power(domain: Domain, c: Any, exponent: Any) -> Any:
    r"""
    Return ``c`` to a rational ``exponent``, or to one in the working field.

    EXAMPLES::

        sage: from sage_riordan.kernels.constants import constant_power, domain_of
        sage: constant_power(domain_of(QQ), QQ(-8), 2/3)
        4
    """
    if not domain.inexact and domain.is_zero(c - 1) is YES:
        return domain.work.one()
    if domain.inexact and not isinstance(domain, Intervals) and domain.is_zero(c - 1) is not NO:
        return 1 + (c - 1) * exponent  # of the p-adic roots of 1, the one that is 1
    if exponent.parent() is QQ:
        return _root(domain, c, int(exponent.denominator())) ** exponent.numerator()
    base, power = domain._lower(c), domain._lower(exponent)
    try:
        return _finite(domain, _argument(domain, c) ** _argument(domain, exponent))
    except _CONVERSION_ERRORS:
        raise MissingConstant(f"({base})^({power})", domain.field) from None


def converted(value: Any, field: Any) -> Any:
    r"""
    Return ``value`` in ``field``, also where Sage has no conversion for a rational function.

    EXAMPLES::

        sage: from sage_riordan.kernels.constants import converted
        sage: converted(1/(1 + SR.var("a")), QQ["a"].fraction_field())
        1/(a + 1)
    """
    source, target = value.parent(), domain_of(field)
    try:
        if field is SR:
            return to_symbolic(value)
        if isinstance(target, Parametric) and not coerces(source, field):
            ring = target.work.ring()
            if source is SR:
                top, bottom = (p.polynomial(ring=ring) for p in value.numerator_denominator())
                return target._lower(target.work(top, bottom))
            if isinstance(domain_of(source), Parametric):
                parts = value.numerator(), value.denominator()
                top, bottom = (ring((p / parts[1].coefficients()[0]).dict()) for p in parts)
                if source.variable_names() == ring.variable_names():
                    return target._lower(target.work(top, bottom))
        if isinstance(source, NumberField) and not coerces(source, field):
            if value in QQ:
                return field(QQ(value))
            if source.coerce_embedding() is not None:
                return field(
                    (target.constants if isinstance(target, Parametric) else field)(QQbar(value))
                )
        return target._element(value)
    except _CONVERSION_ERRORS:
        raise MissingConstant(f"the coefficient {value}", field) from None


def working_value(domain: Domain, value: Any) -> Any:
    """Return an element of any field as a working element, with no rounding that can be avoided."""
    source = value.parent()
    if source is SR and value.is_numeric():
        value, source = value.pyobject(), parent(value.pyobject())
    if source in (int, ZZ, QQ):
        return domain._lift(value)
    is_exact = source is SR or source is AA or source is QQbar or isinstance(source, NumberField)
    try:
        if is_exact and isinstance(domain, Floats):
            return domain.approximated(domain.precise(value))
        if source is SR and isinstance(domain, Intervals):
            ball = enclosure(value, domain.field.precision())
            return domain._lift(ball.real() if ball.imag().is_zero() else ball)
    except (*_CONVERSION_ERRORS, AttributeError):
        raise MissingConstant(f"the coefficient {value}", domain.field) from None
    return domain._lift(converted(py_scalar_to_element(value), domain.field))
