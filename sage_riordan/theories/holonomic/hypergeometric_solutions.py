r"""
The hypergeometric solutions of a linear recurrence, after Petkovšek and van Hoeij [PWZ1996]_.

The quotient of such a solution is `z\, \prod p(n)^e \cdot R(n + 1)/R(n)`, where each `p` stands for a
class of factors of the first and the last coefficient that are shifts of each other. The exponents
`e` are bounded by the factors in their class, and the constant `z` is a root of a polynomial that
the degrees determine. For each choice, the rational functions `R` are found by Abramov's method.

These are candidates: a caller proves what it makes of them.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from functools import reduce
from itertools import islice

from sage.matrix.constructor import matrix
from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial

from ...base.fields.domain import WorkingDomain
from ...base.kernels.integer_roots import natural_roots
from ...base.kernels.multivariate import factored, flat_ring
from ...base.support.bounded import checkpoint
from ...base.support.types import Row

#: So many choices of the exponents are tried, and a polynomial solution may have this degree.
_MOST_CHOICES, _LARGEST_DEGREE = 2000, 60


def shift_between(working: WorkingDomain, p: Polynomial, q: Polynomial) -> int | None:
    """Return the integer `m` with `p(n) = q(n + m)`, for monic polynomials."""
    degree = p.degree()
    m = working.as_rational((p[degree - 1] - q[degree - 1]) / degree)
    return int(m) if m is not None and m in ZZ and p == q(p.parent().gen() + m) else None


def _monic_factors(working: WorkingDomain, p: Polynomial) -> list[tuple[Polynomial, int]]:
    flat = flat_ring(working.work)
    found = ((flat.to_polynomial(q), int(e)) for q, e in factored(flat.from_polynomials([p])))
    return [(q.monic(), e) for q, e in found if q.degree() > 0]


def _roots(working: WorkingDomain, p: Polynomial) -> Row:
    return [-q[0] for q, _ in _monic_factors(working, p) if q.degree() == 1 and q[0]]


def _polynomial_solutions(working: WorkingDomain, rows: Sequence[Polynomial]) -> list[Polynomial]:
    """Return a basis of the polynomials that a recurrence annihilates."""
    n = rows[0].parent().gen()
    # In differences, the operator lowers n^d by j and raises it by the degree of its coefficient j.
    differences = [
        sum(ZZ(i).binomial(j) * row for i, row in enumerate(rows)) for j in range(len(rows))
    ]
    gain = max(p.degree() - j for j, p in enumerate(differences) if p)
    leading = (
        p.lc() * prod((n - i for i in range(j)), n**0)
        for j, p in enumerate(differences)
        if p and p.degree() - j == gain
    )
    degree = max(natural_roots(sum(leading)), default=-1)
    if not 0 <= degree <= _LARGEST_DEGREE:
        return []
    images: list[Polynomial] = [
        sum(row * (n + i) ** d for i, row in enumerate(rows)) for d in range(degree + 1)
    ]
    width = max(1, *(p.degree() + 1 for p in images))
    found = matrix(working.work, [p.padded_list(width) for p in images]).left_kernel().basis()
    return [n.parent()(list(vector)) for vector in found]


def _universal_denominator(working: WorkingDomain, rows: Sequence[Polynomial]) -> Polynomial:
    """Return a multiple of the denominator of each rational solution."""
    n = rows[0].parent().gen()
    last, first, found = rows[-1](n - len(rows) + 1), rows[0], n**0
    pairs = itertools.product(_monic_factors(working, last), _monic_factors(working, first))
    gaps = {shift_between(working, p, q) for (p, _), (q, _) in pairs if p.degree() == q.degree()}
    for h in sorted((h for h in gaps if h is not None and 0 <= h <= _LARGEST_DEGREE), reverse=True):
        common = last.gcd(first(n + h))
        last, first = last // common, first // common(n - h)
        found *= prod(common(n - i) for i in range(h + 1))
    return found


def _rational_solutions(
    working: WorkingDomain, rows: Sequence[Polynomial]
) -> list[tuple[Polynomial, Polynomial]]:
    n, below = rows[0].parent().gen(), _universal_denominator(working, rows)
    moved = [below(n + i) for i in range(len(rows))]
    common = reduce(lambda a, b: a.lcm(b), moved)
    return [
        (p, below)
        for p in _polynomial_solutions(
            working, [row * (common // q) for row, q in zip(rows, moved)]
        )
    ]


def _classes(working: WorkingDomain, rows: Sequence[Polynomial]) -> list[tuple[Polynomial, range]]:
    """Return one factor of each class, and the exponents that it may have."""
    classes: dict[Polynomial, list[int]] = {}
    for side, row in enumerate((rows[-1], rows[0])):
        for p, e in _monic_factors(working, row):
            alike = (
                q
                for q in classes
                if q.degree() == p.degree() and shift_between(working, p, q) is not None
            )
            classes.setdefault(next(alike, p), [0, 0])[side] += e
    return [(p, range(-below, above + 1)) for p, (below, above) in classes.items()]


def hypergeometric_solutions(
    working: WorkingDomain, rows: Sequence[Polynomial]
) -> list[tuple[Polynomial, Polynomial]]:
    """Return the quotients `a_{n+1}/a_n` of independent hypergeometric solutions, as pairs of polynomials."""
    n, order, classes = rows[0].parent().gen(), len(rows) - 1, _classes(working, rows)
    found: list[tuple[Polynomial, Polynomial]] = []
    constants: dict[int, Row] = {}
    for choice in islice(
        itertools.product(*(exponents for _, exponents in classes)), _MOST_CHOICES
    ):
        checkpoint()
        growth = sum(e * p.degree() for e, (p, _) in zip(choice, classes))
        if growth not in constants:  # the terms of the highest degree must cancel
            top = max(row.degree() + i * growth for i, row in enumerate(rows) if row)
            constants[growth] = _roots(
                working,
                n.parent()(
                    [row.lc() * (row.degree() + i * growth == top) for i, row in enumerate(rows)]
                ),
            )
        a, b = (
            prod((p ** max(sign * e, 0) for e, (p, _) in zip(choice, classes)), n**0)
            for sign in (1, -1)
        )
        for z in constants[growth]:
            twisted = [
                row * z**i * prod((a(n + j) if j < i else b(n + j) for j in range(order)), n**0)
                for i, row in enumerate(rows)
            ]
            for top, bottom in _rational_solutions(working, twisted):
                above, below = z * a * top(n + 1) * bottom, b * top * bottom(n + 1)
                found.append((above // above.gcd(below), below // above.gcd(below)))
        if len(found) >= order:
            break
    return found
