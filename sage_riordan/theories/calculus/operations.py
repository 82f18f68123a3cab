r"""
Operations on recipes: they check their input, and keep rational results rational.

Those that may need a new constant, such as `\sqrt{2}`, take the user's domain.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import cast

from sage.functions.log import exp as symbolic_exp
from sage.functions.log import log as symbolic_log
from sage.symbolic.ring import SR

from ...base.fields.constants import function_value
from ...base.fields.domain import Domain, is_rational
from ...base.fields.inexact import Floats
from ...base.kernels import transcendental
from ...base.kernels.constant_roots import constant_power
from ...base.kernels.fractions import composed
from ...base.kernels.pade import pade
from ...base.support.memory import require_room
from ...base.support.options import options
from ...base.support.truth import NO, YES
from ...base.support.types import Coefficient
from ...recipes import rationals, steps
from ...recipes.expansion import CHECKED_FROM, expand
from ...recipes.leaves import Rational, inside_a_function
from ...recipes.rationals import (
    constant_recipe,
    fraction_degree,
    fraction_recipe,
    is_literal_zero,
    is_monomial,
    is_polynomial,
    simplest,
)
from ...recipes.recipe import Recipe
from ...recipes.sequence_steps import Hadamard, Section
from ..proofs.equality import first_term
from .descent import carried_down

#: The number of terms in which a sum of floats is watched for cancellation.
_CANCELLING_TERMS = 8
#: Up to this degree over ``QQ``, a section or a termwise product of fractions is made a fraction.
_LARGEST_SECTION = 64
#: Squaring a number takes this many times the size of the result.
_POWER_WORKSPACE = 8


def term(a: Recipe, n: int) -> Coefficient:
    """Return coefficient ``n`` in the working field."""
    if n < a.floor:
        return a.field.zero()
    if isinstance(a, Rational) and n == a.floor:
        return a.top[n]
    return expand(a, n + 1)[n]


def starts_with_zero(a: Recipe) -> bool:
    """Return whether the constant term is zero, for an operation that needs it to be."""
    return a.floor > 0 or a.working.vanishes_as_required(term(a, 0), "the constant term")


def sum_over(domain: Domain, a: Recipe, b: Recipe) -> Recipe:
    """
    Return `a + b` for the user's ``domain``.

    Over floats, first terms that cancel to three times their precision leave 0, as they
    would in floating point. What is left of them is the error of approximated constants.
    """
    total = add(a, b)
    if not isinstance(domain, Floats) or is_literal_zero(a) or is_literal_zero(b):
        return total
    start = min(total.floor, max(a.floor, b.floor))
    count = int(min(start + (1 if total.calls_user else _CANCELLING_TERMS), total.prec))
    if start > CHECKED_FROM or (total.calls_user and inside_a_function()):
        return total
    p, q = expand(a, count), expand(b, count)
    noise = [p[i] + q[i] if domain.cancel(p[i], q[i]) else 0 for i in range(count)]
    return subtract(total, rationals.polynomial_recipe(domain.ring(noise)))


def add(a: Recipe, b: Recipe) -> Recipe:
    a, b = simplest(a), simplest(b)
    if is_literal_zero(a) or is_literal_zero(b):
        return b if is_literal_zero(a) else a
    return rationals.add(a, b) or steps.Sum(a.working, a, b)


def multiply(a: Recipe, b: Recipe) -> Recipe:
    a, b = simplest(a), simplest(b)
    if is_literal_zero(a) or is_monomial(b, 0):
        return a
    if is_literal_zero(b) or is_monomial(a, 0):
        return b
    return rationals.multiply(a, b) or steps.Product(a.working, a, b)


def scale(a: Recipe, c: Coefficient) -> Recipe:
    if isinstance(a, Rational) and c:
        return Rational(a.working, a.top * a.field(c), a.bottom)
    return multiply(constant_recipe(a.working, c), a)


def subtract(a: Recipe, b: Recipe) -> Recipe:
    return add(a, scale(b, -1))


def shift(a: Recipe, k: int) -> Recipe:
    """Return `x^k a`. The caller vouches that a negative ``k`` drops only zeros."""
    a = simplest(a)
    if k == 0 or is_literal_zero(a):
        return a
    if isinstance(a, Rational) and k <= options.max_exponent:
        top, bottom = a.fraction
        return Rational(a.working, top << k if k > 0 else top >> -k, bottom)
    if isinstance(a, steps.Shift) and a.offset > 0:
        return shift(a.series, k + a.offset)
    return steps.Shift(a.working, a, k)


def unit_part(a: Recipe) -> tuple[int, Recipe]:
    """Return `v` and the unit `u` with `a = x^v u`, for a series that is to divide."""
    order = first_term(a)
    if order is None:
        raise ZeroDivisionError("division by a series that is zero")

    return order, shift(a, -order)


def divide_by_unit(a: Recipe, unit: Recipe) -> Recipe:
    a, unit = simplest(a), simplest(unit)
    if is_literal_zero(a) or is_monomial(unit, 0):
        return a
    if isinstance(unit, Rational):
        inverse = rationals.reciprocal(unit)
        if rationals.fraction_degree(unit) == 0:
            return multiply(inverse, a)
        if exact := rationals.multiply(a, inverse):
            return exact
    return steps.Quotient(a.working, a, unit)


def lowered(a: Recipe, k: int) -> Recipe:
    """Return `a / x^k`, which must be a power series."""
    first = expand(a, k) if k > a.floor else a.ring.zero()
    if (order := a.working.first_forbidden(first, "the term of a pole")) is not None:
        raise ValueError(f"this is not a power series: it has a pole of order {k - order}")
    return shift(a, -k)


def divide(a: Recipe, b: Recipe) -> Recipe:
    order, unit = unit_part(b)
    return divide_by_unit(lowered(a, order), unit)


def require_power_fits(a: Recipe, m: int) -> None:
    """Refuse `a^m` if its first term alone cannot fit: the samples of later checks would need it."""
    if m > CHECKED_FROM and a.floor < a.prec and not a.working.inexact:
        lead = term(a, a.floor)
        require_room(
            lambda e: a.working.bytes_of(lead**e),
            m,
            _POWER_WORKSPACE,
            "the first term of this power",
        )


def integer_power(a: Recipe, m: int) -> Recipe:
    a = simplest(a)
    if m in (0, 1):
        return a if m else constant_recipe(a.working, 1)
    require_power_fits(a, abs(m))
    if m < 0:
        order, a = unit_part(a)
        lowered(constant_recipe(a.working, 1), -m * order)
        if isinstance(a, Rational):
            return integer_power(rationals.reciprocal(a), -m)
    elif isinstance(a, Rational) and a.floor:
        return shift(integer_power(shift(a, -a.floor), m), m * a.floor)
    return rationals.power(a, m) or steps.IntegerPower(a.working, a, m)


def unit_power(domain: Domain, unit: Recipe, exponent: Coefficient) -> Recipe:
    """Return a unit to an ``exponent`` that lies in ``QQ`` or else in the working field."""
    lead = term(unit, 0)
    factor = constant_power(domain, lead, exponent)
    base = scale(unit, ~lead)
    if is_polynomial(base) and base.top.degree() == 0:
        return constant_recipe(domain, factor)
    data = exponent if is_rational(exponent) else domain.ring([exponent])
    return scale(steps.Power(unit.working, base, data), factor)


def times_powers(a: Recipe, powers: Iterable[tuple[Recipe, Coefficient]]) -> Recipe:
    """Return a series times powers of others that start with 1, with exponents in the working field."""
    working = a.working
    for base, exponent in powers:
        rational = working.as_rational(exponent)
        if rational is not None and rational.denominator() == 1:
            factor = integer_power(base, int(rational))
        elif isinstance(base, steps.Exp):
            factor = exp(working, scale(base.argument, exponent))
        else:
            factor = unit_power(working, base, exponent if rational is None else rational)
        a = multiply(a, factor)
    return a


def exp(domain: Domain, a: Recipe) -> Recipe:
    if isinstance(a, steps.Log):
        return a.children[0]
    c = term(a, 0)
    rest = subtract(a, constant_recipe(domain, c))
    series = constant_recipe(domain, 1) if is_literal_zero(rest) else steps.Exp(a.working, rest)
    return scale(series, function_value(domain, symbolic_exp, c)) if c else series


def log(domain: Domain, a: Recipe) -> Recipe:
    if a.working.vanishes(term(a, 0), "the constant term"):
        raise ValueError(
            "this is not a power series: it is the logarithm of one that starts with 0"
        )
    if isinstance(a, steps.Exp):
        return a.children[0]
    c = term(a, 0)
    rest = scale(a, ~c)
    series = constant_recipe(domain, 0) if is_monomial(rest, 0) else steps.Log(a.working, rest)
    if c == 1:
        return series
    return add(series, constant_recipe(domain, function_value(domain, symbolic_log, c)))


def compose(outer: Recipe, inner: Recipe) -> Recipe:
    outer, inner = simplest(outer), simplest(inner)
    if is_monomial(inner, 1) or (
        isinstance(outer, Rational) and rationals.fraction_degree(outer) <= 0
    ):
        return outer
    if is_monomial(outer, 1):
        return inner
    if is_literal_zero(inner):
        return constant_recipe(outer.working, term(outer, 0))
    if (
        isinstance(outer, Section)
        and outer.stride == 2
        and outer.offset < 2
        and is_monomial(inner, 2)
    ):
        # The even or the odd part of a series is elementary if the series is, and a section is not.
        mirrored = compose(outer.series, rationals.polynomial_recipe(-outer.ring.gen()))
        part = (subtract if outer.offset else add)(outer.series, mirrored)
        return scale(shift(part, -outer.offset), ~outer.field(2))
    start = inner.working.is_zero(term(inner, 0))
    if start is YES or (
        start is not NO and not isinstance(outer, Rational) and starts_with_zero(inner)
    ):
        return rationals.compose(outer, inner) or steps.Composition(outer.working, outer, inner)
    if not isinstance(outer, Rational):
        raise ValueError(
            "only a rational series can be composed with one whose constant term is not zero"
        )
    # Move the constant into the outer fraction, whose denominator may then start with 0.
    c, ring = term(inner, 0), outer.ring
    rest = subtract(inner, constant_recipe(inner.working, c))
    moved = composed(outer.fraction, (ring([c, 1]), ring.one()))
    return divide(*(compose(rationals.polynomial_recipe(p), rest) for p in moved))


def reverse(a: Recipe) -> Recipe:
    a = simplest(a)
    if not starts_with_zero(a):
        raise ValueError("the series has no compositional inverse: its constant term is not zero")
    if a.working.vanishes(term(a, 1), "the linear term"):
        raise ValueError("the series has no compositional inverse: its linear term is zero")
    if isinstance(a, steps.Reversion):
        return a.children[0]
    if isinstance(a, Rational) and rationals.fraction_degree(a) == 1:
        top, bottom = a.fraction
        return rationals.fraction_recipe(a.ring.gen(), a.ring([top[1], -bottom[1]]))
    return steps.Reversion(a.working, a)


def derivative(a: Recipe) -> Recipe:
    a = simplest(a)
    if is_polynomial(a):
        return rationals.polynomial_recipe(a.top.derivative())
    if isinstance(a, Rational) and rationals.are_small(a, a, a.floor, a.floor):
        p, q = a.fraction
        return rationals.fraction_recipe(p.derivative() * q - p * q.derivative(), q * q)
    return steps.Derivative(a.working, a)


def integral(a: Recipe) -> Recipe:
    a = simplest(a)
    if is_polynomial(a):
        return rationals.polynomial_recipe(transcendental.integral(a.top))
    return steps.Integral(a.working, a)


def decimate(a: Recipe, q: int) -> Recipe:
    """Return `a(x^{1/q})`."""
    a = simplest(a)
    if q == 1:
        return a
    if isinstance(a, Rational):
        if a.working.cancels and any(i % q for p in a.fraction for i in p.exponents()):
            steps.decimated(expand(a, q * (2 * rationals.fraction_degree(a) + 1)), q)
        elif a.working.cancels:
            return Rational(a.working, *(steps.decimated(p, q) for p in a.fraction))
    return steps.Decimation(a.working, a, q)


def carry(a: Recipe, source: Domain, target: Domain) -> Recipe:
    """Return a series over another field."""
    a = simplest(a)
    if source.work is target.work:
        return a
    if isinstance(a, Rational):
        return rationals.fraction_recipe(
            *(steps.mapped(p, source.field, target.field) for p in a.fraction)
        )
    may_descend = source.field is SR and target.constants is not None and target.field.is_exact()
    found = carried_down(a, source, target) if may_descend else None
    return found or steps.Mapped(target.working, a, source.field, target.field)


def _of_fractions(step: Recipe, degree: int) -> Recipe:
    """Return a step that is known to be a fraction of at most this degree as one, if it is short."""
    if step.working.constants is None or degree > step.working.affordable(_LARGEST_SECTION):
        return step
    # Two such fractions that share 2 degree + 1 terms are the same.
    count = 2 * degree + 2
    found = pade(expand(step, count), count, 1)
    return fraction_recipe(*found) if found and max(p.degree() for p in found) <= degree else step


def section(a: Recipe, stride: int, offset: int) -> Recipe:
    """Return the series of the terms at ``stride`` `n +` ``offset``."""
    a = simplest(a)
    if (stride, offset) == (1, 0):
        return a
    step = Section(a.working, a, stride, offset)
    is_near = isinstance(a, Rational) and stride + offset <= CHECKED_FROM
    return _of_fractions(step, fraction_degree(cast(Rational, a)) + 1) if is_near else step


def hadamard(a: Recipe, b: Recipe) -> Recipe:
    """Return the series of the products of the terms."""
    a, b = simplest(a), simplest(b)
    step = Hadamard(a.working, a, b)
    if isinstance(a, Rational) and isinstance(b, Rational):
        return _of_fractions(step, (fraction_degree(a) + 1) * (fraction_degree(b) + 1))
    return step
