r"""
Integer roots of polynomials. Sage would factor with PARI, which crashes outside the main thread.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from functools import reduce
from itertools import count
from math import isqrt
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from ..fields.domains import domain_of
from ..fields.exact import Parametric
from ..support.types import Coefficient, Field
from .products import cleared


def coordinates(values: list[Coefficient], field: Field) -> list[dict[Hashable, Rational]]:
    """
    Return the coordinates of working elements over ``QQ``, times one nonzero element.

    A rational combination of the values is zero just if that of their coordinates is.
    """
    if field is QQ:
        return [{0: c} if c else {} for c in values]
    if not isinstance(domain_of(field), Parametric):
        return [{i: q for i, q in enumerate(c.list()) if q} for c in values]
    return [
        {(e, i): q for e, c in top.dict().items() for i, q in enumerate(c.list()) if q}
        for top in cleared(values, field)[0]
    ]


def _lifted(p: Polynomial, root: int, prime: int, bound: int) -> int:
    """Return the least integer that is a root of ``p`` modulo a power of ``prime`` past ``bound``."""
    slope, modulus, value = p.derivative(), ZZ(prime), ZZ(root)
    while modulus <= 2 * bound:
        modulus *= modulus
        value = (value - p(value) * slope(value).inverse_mod(modulus)) % modulus
    return int(value - modulus if 2 * value > modulus else value)


def integer_roots(p: Polynomial) -> list[int]:
    """
    Return the integer roots of a nonzero working polynomial, in rising order.

    Each is a root modulo a prime, and Newton's iteration finds it from there if that root is simple.
    """
    parts: dict[Any, dict[int, Rational]] = defaultdict(dict)
    for i, coordinate in enumerate(coordinates(p.list(), p.base_ring())):
        for key, c in coordinate.items():
            parts[key][i] = c
    common = reduce(lambda a, b: a.gcd(b), map(domain_of(QQ).ring, parts.values()))
    if common.degree() <= 0:
        return []
    q = (common // common.gcd(common.derivative())).numerator()
    if q.degree() == 1:
        return [] if q[0] % q[1] else [int(-q[0] // q[1])]
    # Fujiwara's bound on the size of the roots.
    top = q.leading_coefficient().nbits()
    bound = 4 << max(max((c.nbits() - top) // i + 1 for i, c in enumerate(q.list()[-2::-1], 1)), 0)
    for prime in count(2 * q.degree() + 101):
        if all(prime % m for m in range(2, isqrt(prime) + 1)) and q.leading_coefficient() % prime:
            small = q.parent()([c % prime for c in q.list()])
            residues = [r for r in ZZ.range(prime) if small(r) % prime == 0]
            if all(small.derivative()(r) % prime for r in residues):
                break
    return sorted(r for r in (_lifted(q, r, prime, bound) for r in residues) if not q(ZZ(r)))


def natural_roots(p: Polynomial) -> list[int]:
    """Return the roots of a nonzero working polynomial among `0, 1, 2, \\dots`."""
    return [root for root in integer_roots(p) if root >= 0]
