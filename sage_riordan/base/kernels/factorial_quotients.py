r"""
A far term of `a_{n+1} = R(n)\, a_n` from binomial coefficients, which GMP finds from their primes.

If the zeros and poles of `R` are rational, the term is a power times a product of values
`\Gamma(n + c)` with `0 < c \leq 1`, and short rising factorials. Gauss's multiplication formula
turns `\Gamma(n + 1/q) \cdots \Gamma(n + q/q)` into `(qn)!/q^{qn}`, but for a constant. And
`(qn)!` is `n!^q \binom{2n}{n} \cdots \binom{qn}{n}`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from gmpy2 import comb, fac, mpz
from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..support.interrupts import in_main_thread
from ..support.types import RationalNumber, Row

#: The zeros and poles may be this large, and have denominators up to the second number.
_LARGEST_ROOT, _LARGEST_DENOMINATOR = 1000, 12


def _factorial_exponents(roots: Sequence[tuple[RationalNumber, int]]) -> dict[int, int] | None:
    """Return the exponent of each `(qn)!` in the term, if it is a product of these."""
    classes: Counter[RationalNumber] = Counter()
    for alpha, e in roots:
        classes[1 - alpha - (-alpha).ceil()] += e
    exponents = {}
    for q in range(_LARGEST_DENOMINATOR, 0, -1):
        exponents[q] = classes[QQ((1, q))]
        classes.subtract({QQ((j, q)): exponents[q] for j in range(1, q + 1)})
    return None if any(classes.values()) else {q: e for q, e in exponents.items() if e}


def _large_factors(exponents: Mapping[int, int], n: int) -> Iterator[tuple[Any, int]]:
    """Iterate over integers and their exponents in the product of the factorials."""
    if degree := sum(q * e for q, e in exponents.items()):
        yield fac(n), degree
    for j in range(2, max(exponents, default=0) + 1):
        if e := sum(e for q, e in exponents.items() if q >= j):
            yield comb(j * n, n), e


def _rising_part(roots: Sequence[tuple[RationalNumber, int]], n: int) -> RationalNumber:
    r"""Return the product of the `\Gamma(n - \alpha)/\Gamma(n + c)`."""
    found = QQ.one()
    for alpha, e in roots:
        steps = (-alpha).ceil() - 1
        above = prod((n - alpha - i for i in range(1, steps + 1)), QQ.one())
        found *= (above / prod((n - alpha + i for i in range(-steps)), QQ.one())) ** e
    return found


def hypergeometric_term(rows: Sequence[Polynomial], initial: Row, n: int) -> RationalNumber | None:
    """Return term ``n`` for a recurrence of order 1 over ``QQ``, if it is a quotient of factorials."""
    if not all(rows) or not in_main_thread():  # Sage finds the roots with PARI
        return None
    start = len(initial) - 1
    roots = [(alpha, sign * int(e)) for row, sign in zip(rows, (1, -1)) for alpha, e in row.roots()]
    if sum(abs(e) for _, e in roots) < rows[0].degree() + rows[1].degree():
        return None
    if any(abs(alpha) > _LARGEST_ROOT or (alpha in ZZ and alpha >= start) for alpha, _ in roots):
        return None
    if (exponents := _factorial_exponents(roots)) is None:
        return None
    base = -rows[0].lc() / rows[1].lc() / prod(QQ(q) ** (q * e) for q, e in exponents.items())
    small = QQ(initial[-1]) * _rising_part(roots, n) / _rising_part(roots, start)
    small /= prod(QQ(ZZ(c)) ** e for c, e in _large_factors(exponents, start))
    factors = [
        *_large_factors(exponents, n),
        (mpz(small.numerator()), 1),
        (mpz(small.denominator()), -1),
    ]
    factors += [(mpz(base.numerator()), n - start), (mpz(base.denominator()), start - n)]
    top, bottom = (
        ZZ(prod((c ** abs(e) for c, e in factors if sign * e > 0), mpz(1))) for sign in (1, -1)
    )
    whole, remainder = top.quo_rem(bottom)
    return top / bottom if remainder else QQ(whole)
