r"""
Truncated products, quotients and integer powers.
"""

from __future__ import annotations

from collections.abc import Iterable
from operator import mul
from typing import Any

from sage.arith.functions import lcm
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..fields.domains import domain_of
from ..fields.exact import Parametric
from ..support.bounded import require_time
from ..support.types import Coefficient, Field

#: Up to this degree, a term-by-term loop beats the methods for dense series.
SHORT = 8
#: A dividend of this length and with a one-word denominator, over a short divisor, gains by a loop.
_LONG_DIVIDEND, _WORD_BITS = 1000, 64


def dot(a: Iterable[Coefficient], b: Iterable[Coefficient], zero: Coefficient) -> Coefficient:
    """Return the sum of the products of ``a`` and ``b``, as far as the shorter goes."""
    return sum(map(mul, a, b), zero)


def cleared(values: list[Coefficient], field: Field) -> tuple[list[Coefficient], Coefficient]:
    """Return the numerators of ``values`` over one denominator, and that denominator."""
    denominators = [value.denominator() for value in values]
    if all(denominator.is_one() for denominator in denominators):
        return [value.numerator() for value in values], field.one().denominator()
    common = lcm(denominators)
    return [v.numerator() * (common // d) for v, d in zip(values, denominators)], common


def polynomial_of(ring: Any, values: list[Coefficient]) -> Polynomial:
    """Return the polynomial with these terms. Over ``QQ``, Sage would rescale all the earlier ones for each new denominator."""
    if ring.base_ring() is not QQ:
        return ring(values)
    tops, common = cleared(values, QQ)
    return ring(ZZ[ring.variable_name()](tops)) / common


def _number_field_product(a: Polynomial, b: Polynomial, n: int) -> Polynomial:
    """Multiply in FLINT, with each coefficient spread over a run of rational ones."""
    field = a.base_ring()
    degree = field.degree()
    run, gap = 2 * degree - 1, [QQ.zero()] * (degree - 1)
    ring = domain_of(QQ).ring
    left, right = (ring([q for c in p.list() for q in c.list() + gap]) for p in (a, b))
    flat = left._mul_trunc_(right, n * run).list()
    powers = field.gen().powers(run)
    zero = field.zero()
    return a.parent()([dot(powers, flat[i : i + run], zero) for i in range(0, len(flat), run)])


def _parametric_product(a: Polynomial, b: Polynomial, n: int) -> Polynomial:
    """Multiply the numerators, so that each coefficient costs one gcd at most."""
    require_time()  # such terms swell so fast that one expansion could outlast a budget
    field = a.base_ring()
    ring = PolynomialRing(field.ring(), a.variable_name())
    (left, below_a), (right, below_b) = cleared(a.list(), field), cleared(b.list(), field)
    tops, bottom = ring(left)._mul_trunc_(ring(right), n).list(), below_a * below_b
    neat = domain_of(field).neat
    return a.parent()(
        [field(top) if bottom.is_one() else neat(field(top / bottom)) for top in tops]
    )


def _schoolbook_product(a: Polynomial, b: Polynomial, n: int) -> Polynomial:
    """Multiply with no subtraction, which would widen error bounds."""
    left, right, zero = a.list(), b.list(), a.base_ring().zero()
    terms = []
    for i in range(min(n, len(left) + len(right) - 1)):
        low = max(0, i - len(right) + 1)
        terms.append(dot(left[low : i + 1], right[i - low :: -1], zero) if left and right else zero)
    return a.parent()(terms)


def product(a: Polynomial, b: Polynomial, n: int) -> Polynomial:
    """Return `ab` modulo `x^n`."""
    if n <= 0:
        return a.parent().zero()
    field = a.base_ring()
    if field is QQ:
        return a._mul_trunc_(b, n)
    domain = domain_of(field)
    a, b = a.truncate(n), b.truncate(n)
    shorter = min(a.degree(), b.degree())
    if domain.inexact:
        return _schoolbook_product(a, b, n)
    if isinstance(field, NumberField) and shorter > 4 * SHORT + field.degree():
        return _number_field_product(a, b, n)
    if isinstance(domain, Parametric) and shorter > 1:
        return _parametric_product(a, b, n)
    return domain.tidy(a._mul_trunc_(b, n))


def _long_division(a: Polynomial, b: Polynomial, n: int) -> Polynomial:
    lead, *tail = b.truncate(n).list()
    zero, scale, neat = a.base_ring().zero(), ~lead, domain_of(a.base_ring()).neat
    terms: list[Any] = []
    for i in range(n):
        terms.append(neat((a[i] - dot(tail, reversed(terms), zero)) * scale))
    return a.parent()(terms)


def newton_reciprocal(b: Polynomial, n: int) -> Polynomial:
    """Return `1/b` modulo `x^n` by Newton's iteration, which doubles the known terms."""
    if n <= 1:
        return b.parent()([~b[0]][:n])
    half = (n + 1) // 2
    known = newton_reciprocal(b, half)
    return known - (product(known, product(b, known, n) >> half, n - half) << half)


def quotient(a: Polynomial, b: Polynomial, n: int) -> Polynomial:
    r"""Return `a/b` modulo `x^n`, where `b(0) \neq 0`."""
    if n <= 0:
        return a.parent().zero()
    if b.degree() == 0:
        return a.truncate(n) * ~b[0]
    field, short = b.base_ring(), b.degree() <= SHORT
    if field is QQ and not (
        short and min(a.degree(), n) > _LONG_DIVIDEND and a.denominator().nbits() < _WORD_BITS
    ):
        return a._mul_trunc_(b.inverse_series_trunc(n), n)
    if short or domain_of(field).constants is None:
        return _long_division(a, b, n)
    return product(a, newton_reciprocal(b, n), n)


def reciprocal(b: Polynomial, n: int) -> Polynomial:
    r"""Return `1/b` modulo `x^n`, where `b(0) \neq 0`."""
    return quotient(b.parent().one(), b, n)


def power(a: Polynomial, m: int, n: int) -> Polynomial:
    """Return `a^m` modulo `x^n` by repeated squaring, for any integer ``m``."""
    if m < 0:
        return reciprocal(power(a, -m, n), n)
    result = a.parent().one().truncate(n)
    for bit in f"{m:b}":
        result = product(result, result, n)
        if bit == "1":
            result = product(result, a, n)
    return result
