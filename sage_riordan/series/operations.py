r"""
Operations on recipes: they check their input, and keep rational results rational.

Those that may need a new constant, such as `\sqrt{2}`, take the user's domain.
"""

from __future__ import annotations

from typing import Any

from sage.functions.log import exp as symbolic_exp
from sage.functions.log import log as symbolic_log
from sage.rings.rational_field import QQ

from .._memory import require_room
from .._options import options
from .._truth import NO, YES
from ..kernels import transcendental
from ..kernels.constants import constant_power, function_value
from ..kernels.domains import Domain, Floats
from ..kernels.fractions import composed
from . import rationals, steps
from .equality import first_term
from .expansion import CHECKED_FROM, expand
from .rationals import _constant, _is_monomial, _is_polynomial, _is_zero, _simplest
from .recipe import Recipe
from .sources import Rational, inside_a_function

#: The number of terms in which a sum of floats is watched for cancellation.
_CANCELLING_TERMS = 8


def _term(a: Recipe, n: int) -> Any:
    """Return coefficient ``n`` in the working field."""
    if n < a.floor:
        return a.domain.work.zero()
    if isinstance(a, Rational) and n == a.floor:
        return a.data[0][n]
    return expand(a, n + 1)[n]


def _starts_with_zero(a: Recipe) -> bool:
    """Return whether the constant term is zero, for an operation that needs it to be."""
    return a.floor > 0 or a.domain.vanishes_as_required(_term(a, 0), "the constant term")


def sum_over(domain: Domain, a: Recipe, b: Recipe) -> Recipe:
    """
    Return `a + b` for the user's ``domain``.

    Over floats, first terms that cancel to three times their precision leave 0, as they
    would in floating point. What is left of them is the error of approximated constants.
    """
    total = _add(a, b)
    if not isinstance(domain, Floats) or _is_zero(a) or _is_zero(b):
        return total
    start = min(total.floor, max(a.floor, b.floor))
    count = int(min(start + (1 if total.calls_user else _CANCELLING_TERMS), total.prec))
    if start > CHECKED_FROM or (total.calls_user and inside_a_function()):
        return total
    p, q = expand(a, count), expand(b, count)
    noise = [p[i] + q[i] if domain.cancel(p[i], q[i]) else 0 for i in range(count)]
    return _subtract(total, rationals._polynomial(domain.ring(noise)))


def _add(a: Recipe, b: Recipe) -> Recipe:
    a, b = _simplest(a), _simplest(b)
    if _is_zero(a) or _is_zero(b):
        return b if _is_zero(a) else a
    return rationals._add(a, b) or steps.Sum(a.domain, a, b)


def _multiply(a: Recipe, b: Recipe) -> Recipe:
    a, b = _simplest(a), _simplest(b)
    if _is_zero(a) or _is_monomial(b, 0):
        return a
    if _is_zero(b) or _is_monomial(a, 0):
        return b
    return rationals._multiply(a, b) or steps.Product(a.domain, a, b)


def _scale(a: Recipe, c: Any) -> Recipe:
    if isinstance(a, Rational) and c:
        return Rational(a.domain, a.data[0] * a.domain.work(c), a.data[1])
    return _multiply(_constant(a.domain, c), a)


def _subtract(a: Recipe, b: Recipe) -> Recipe:
    return _add(a, _scale(b, -1))


def _shift(a: Recipe, k: int) -> Recipe:
    """Return `x^k a`. The caller vouches that a negative ``k`` drops only zeros."""
    a = _simplest(a)
    if k == 0 or _is_zero(a):
        return a
    if isinstance(a, Rational) and k <= options.max_exponent:
        top, bottom = a.data
        return Rational(a.domain, top << k if k > 0 else top >> -k, bottom)
    if isinstance(a, steps.Shift) and a.data[0] > 0:
        return _shift(a.children[0], k + a.data[0])
    return steps.Shift(a.domain, a, k)


def _unit_part(a: Recipe) -> tuple[int, Recipe]:
    """Return `v` and the unit `u` with `a = x^v u`, for a series that is to divide."""
    order = first_term(a)
    if order is None:
        raise ZeroDivisionError("division by a series that is zero")

    return order, _shift(a, -order)


def _divide_by_unit(a: Recipe, unit: Recipe) -> Recipe:
    a, unit = _simplest(a), _simplest(unit)
    if _is_zero(a) or _is_monomial(unit, 0):
        return a
    if isinstance(unit, Rational):
        inverse = rationals._reciprocal(unit)
        if rationals._degree(unit) == 0:
            return _multiply(inverse, a)
        if exact := rationals._multiply(a, inverse):
            return exact
    return steps.Quotient(a.domain, a, unit)


def _lowered(a: Recipe, k: int) -> Recipe:
    """Return `a / x^k`, which must be a power series."""
    first = expand(a, k) if k > a.floor else a.domain.ring.zero()
    if (order := a.domain.first_forbidden(first, "the term of a pole")) is not None:
        raise ValueError(f"this is not a power series: it has a pole of order {k - order}")
    return _shift(a, -k)


def _divide(a: Recipe, b: Recipe) -> Recipe:
    order, unit = _unit_part(b)
    return _divide_by_unit(_lowered(a, order), unit)


def require_power_fits(a: Recipe, m: int) -> None:
    """Refuse `a^m` if its first term alone cannot fit: the samples of later checks would need it."""
    if m > CHECKED_FROM and a.floor < a.prec and not a.domain.inexact:
        lead = _term(a, a.floor)
        require_room(lambda e: a.domain.bytes_of(lead**e), m, 8, "the first term of this power")


def _integer_power(a: Recipe, m: int) -> Recipe:
    a = _simplest(a)
    if m in (0, 1):
        return a if m else _constant(a.domain, 1)
    require_power_fits(a, abs(m))
    if m < 0:
        order, a = _unit_part(a)
        _lowered(_constant(a.domain, 1), -m * order)
        if isinstance(a, Rational):
            return _integer_power(rationals._reciprocal(a), -m)
    elif isinstance(a, Rational) and a.floor:
        return _shift(_integer_power(_shift(a, -a.floor), m), m * a.floor)
    return rationals._power(a, m) or steps.IntegerPower(a.domain, a, m)


def _unit_power(domain: Domain, unit: Recipe, exponent: Any) -> Recipe:
    """Return a unit to an ``exponent`` that lies in ``QQ`` or else in the working field."""
    lead = _term(unit, 0)
    factor = constant_power(domain, lead, exponent)
    base = _scale(unit, ~lead)
    if _is_polynomial(base) and base.data[0].degree() == 0:
        return _constant(domain, factor)
    data = exponent if exponent.parent() is QQ else domain.ring([exponent])
    return _scale(steps.Power(unit.domain, base, data), factor)


def _exp(domain: Domain, a: Recipe) -> Recipe:
    if isinstance(a, steps.Log):
        return a.children[0]
    c = _term(a, 0)
    rest = _subtract(a, _constant(domain, c))
    series = _constant(domain, 1) if _is_zero(rest) else steps.Exp(a.domain, rest)
    return _scale(series, function_value(domain, symbolic_exp, c)) if c else series


def _log(domain: Domain, a: Recipe) -> Recipe:
    if a.domain.vanishes(_term(a, 0), "the constant term"):
        raise ValueError(
            "this is not a power series: it is the logarithm of one that starts with 0"
        )
    if isinstance(a, steps.Exp):
        return a.children[0]
    c = _term(a, 0)
    rest = _scale(a, ~c)
    series = _constant(domain, 0) if _is_monomial(rest, 0) else steps.Log(a.domain, rest)
    if c == 1:
        return series
    return _add(series, _constant(domain, function_value(domain, symbolic_log, c)))


def _compose(outer: Recipe, inner: Recipe) -> Recipe:
    outer, inner = _simplest(outer), _simplest(inner)
    if _is_monomial(inner, 1) or (isinstance(outer, Rational) and rationals._degree(outer) <= 0):
        return outer
    if _is_monomial(outer, 1):
        return inner
    if _is_zero(inner):
        return _constant(outer.domain, _term(outer, 0))
    start = inner.domain.is_zero(_term(inner, 0))
    if start is YES or (
        start is not NO and not isinstance(outer, Rational) and _starts_with_zero(inner)
    ):
        return rationals._compose(outer, inner) or steps.Composition(outer.domain, outer, inner)
    if not isinstance(outer, Rational):
        raise ValueError(
            "only a rational series can be composed with one whose constant term is not zero"
        )
    # Move the constant into the outer fraction, whose denominator may then start with 0.
    c, ring = _term(inner, 0), outer.domain.ring
    rest = _subtract(inner, _constant(inner.domain, c))
    moved = composed(outer.data, (ring([c, 1]), ring.one()))
    return _divide(*(_compose(rationals._polynomial(p), rest) for p in moved))


def _reverse(a: Recipe) -> Recipe:
    a = _simplest(a)
    if not _starts_with_zero(a):
        raise ValueError("the series has no compositional inverse: its constant term is not zero")
    if a.domain.vanishes(_term(a, 1), "the linear term"):
        raise ValueError("the series has no compositional inverse: its linear term is zero")
    if isinstance(a, steps.Reversion):
        return a.children[0]
    if isinstance(a, Rational) and rationals._degree(a) == 1:
        top, bottom = a.data
        return rationals._fraction(a.domain.ring.gen(), a.domain.ring([top[1], -bottom[1]]))
    return steps.Reversion(a.domain, a)


def _derivative(a: Recipe) -> Recipe:
    a = _simplest(a)
    if _is_polynomial(a):
        return rationals._polynomial(a.data[0].derivative())
    if isinstance(a, Rational) and rationals._small(a, a, a.floor, a.floor):
        p, q = a.data
        return rationals._fraction(p.derivative() * q - p * q.derivative(), q * q)
    return steps.Derivative(a.domain, a)


def _integral(a: Recipe) -> Recipe:
    a = _simplest(a)
    if _is_polynomial(a):
        return rationals._polynomial(transcendental.integral(a.data[0]))
    return steps.Integral(a.domain, a)


def _decimate(a: Recipe, q: int) -> Recipe:
    """Return `a(x^{1/q})`."""
    a = _simplest(a)
    if q == 1:
        return a
    if isinstance(a, Rational):
        if a.domain.cancels and any(i % q for p in a.data for i in p.exponents()):
            steps.Decimation._of(expand(a, q * (2 * rationals._degree(a) + 1)), q)
        elif a.domain.cancels:
            return Rational(a.domain, *(steps.Decimation._of(p, q) for p in a.data))
    return steps.Decimation(a.domain, a, q)


def _carry(a: Recipe, source: Domain, target: Domain) -> Recipe:
    """Return a series over another field."""
    a = _simplest(a)
    if source.work is target.work:
        return a
    if isinstance(a, Rational):
        return rationals._fraction(
            *(steps.Mapped._of(p, source.field, target.field) for p in a.data)
        )
    return steps.Mapped(_constant(target, 1).domain, a, source.field, target.field)
