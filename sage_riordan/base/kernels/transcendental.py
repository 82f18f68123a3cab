r"""
Truncated logarithms, exponentials and powers with any exponent.
"""

from __future__ import annotations

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..fields.domains import domain_of
from ..support.types import Coefficient
from .products import SHORT, dot, quotient

#: Up to this many terms, FLINT's exp and log beat the loop even for a short polynomial.
_FEW_TERMS = 64


def integral(a: Polynomial) -> Polynomial:
    """Return the integral of ``a`` that vanishes at 0."""
    if a.base_ring() is QQ:
        return a.integral()
    # Elsewhere Sage first looks for a ring with 1/n, and may leave the working field for it.
    return a.parent()([0] + [c / (i + 1) for i, c in enumerate(a.list())])


def times_factorials(a: Polynomial) -> Polynomial:
    """Return the polynomial of the `k!\\, a_k`, over ``QQ``. Where those are whole, each takes one division and no gcd."""
    terms, unit = [], QQ(a.denominator())  # the denominator, over k!
    for k, top in enumerate(a.numerator().list()):
        unit /= max(k, 1)
        whole, rest = top.quo_rem(unit.numerator())
        terms.append(top / unit if rest else whole * unit.denominator())
    return a.parent()(terms)


def log(a: Polynomial, n: int) -> Polynomial:
    r"""Return `\log a` modulo `x^n`, where `a(0) = 1`."""
    if a.base_ring() is QQ and n > 0:
        return a._log_series(n)
    return integral(quotient(a.derivative(), a, n - 1))


def exp(a: Polynomial, n: int) -> Polynomial:
    """Return `e^a` modulo `x^n`, where `a(0) = 0`."""
    field = a.base_ring()
    if field is QQ and n > 0:
        return a._exp_series(n)
    slope, terms = a.truncate(n).derivative().list(), [field.one()]
    for i in range(1, n):
        terms.append(domain_of(field).neat(dot(slope, reversed(terms), field.zero()) / i))
    return a.parent()(terms[:n])


def unit_power(a: Polynomial, exponent: Coefficient, n: int) -> Polynomial:
    """
    Return `a^r` modulo `x^n`, where `a(0) = 1` and `r` is any coefficient.

    The general route compares coefficients in `a y' = r a' y`.
    """
    field, a = a.base_ring(), a.truncate(n)
    if field is QQ and (a.degree() > SHORT or n <= _FEW_TERMS):
        return exp(log(a, n) * exponent, n)
    tail, factor = a.list()[1:], field(exponent) + 1
    slope = [c * j * factor for j, c in enumerate(tail, 1)]
    terms, zero = [field.one()], field.zero()
    for i in range(1, n):
        # Each earlier term is used once, so that error bounds do not grow where parts cancel.
        weights = [s - c * i for s, c in zip(slope[:i], tail)]
        terms.append(domain_of(field).neat(dot(weights, reversed(terms), zero) / i))
    return a.parent()(terms[:n])
