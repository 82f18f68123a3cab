r"""
Linear differential equations and recurrences of series.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..algebraic.elimination import Effort, flat_ring_of
from ..algebraic.minimal_polynomials import equation_of
from ..fields.domains import WorkingDomain
from ..kernels.fractions import reduced
from ..kernels.integer_roots import natural_roots
from ..kernels.multivariate import FlatRing, flat_ring, primitive_part
from ..recipes import steps
from ..recipes.leaves import Rational
from ..recipes.rationals import simplest
from ..recipes.recipe import Recipe
from ..support.bounded import bounded, checkpoint
from ..support.types import Coefficient, FlatFraction, FlatPolynomial

#: The largest total degree of the polynomials in a product that gets a first-order equation.
_PRODUCT_DEGREE = 40
#: Up to this size of the discriminant, a differential equation takes Singular a moment.
_SMALL_DISCRIMINANT = 200


def _as_powers(recipe: Recipe) -> list[tuple[Polynomial, Coefficient]] | None:
    """Return the series as a product of powers of small polynomials, if it is built as one."""
    factors, stack, x = [], [(recipe, QQ.one())], recipe.ring.gen()
    for _ in range(_PRODUCT_DEGREE):
        node, e = stack.pop()
        node = simplest(node)
        if isinstance(node, Rational):
            factors += [(x, e * node.floor), (node.top >> node.floor, e), (node.bottom, -e)]
        elif isinstance(node, steps.Monomial):
            of_x, *powers = node.exponents()
            factors.append((x, e * of_x))
            stack += [(child, e * m) for child, m in zip(node.children, powers)]
        elif isinstance(node, steps.Power):
            stack.append((node.base, e * node.exponent))
        else:
            return None
        if not stack:
            factors = [(p, e) for p, e in factors if e and p.degree() > 0]
            return factors if sum(p.degree() for p, _ in factors) <= _PRODUCT_DEGREE else None
    return None


def first_order_equation(recipe: Recipe) -> list[Polynomial] | None:
    """Return `p_0, p_1` with `p_0 s + p_1 s' = 0` for a product of powers, from `x s'/s`."""
    factors = _as_powers(recipe)
    if factors is None:
        return None
    ring = recipe.ring
    top, bottom = ring.zero(), ring.one()
    for p, e in factors:
        above, below = (p.derivative() << 1, p) if p[0] else (ring.one(), ring.one())
        top, bottom = top * below + above * bottom * ring.base_ring()(e), bottom * below
    top, bottom = reduced(top, bottom)
    return [-top, bottom << 1]


def _dependency(vectors: Iterator[list[FlatFraction]], one: FlatFraction) -> list[FlatFraction]:
    """Return the first linear relation among a stream of vectors, by Gaussian elimination."""
    basis: list[tuple[int, list[Any], list[Any]]] = []
    while True:
        vector, weights = next(vectors), [0 * one] * len(basis) + [one]
        for pivot, row, recipe in basis:
            if c := vector[pivot] / row[pivot]:
                vector = [a - c * b for a, b in zip(vector, row)]
                weights[: len(recipe)] = [a - c * b for a, b in zip(weights, recipe)]
        if not any(vector):
            return weights
        basis.append((next(i for i, c in enumerate(vector) if c), vector, weights))


def _derivatives(flat: FlatRing, equation: FlatPolynomial) -> Iterator[list[FlatFraction]]:
    """Iterate over `y, y', y'', \\dots`, in the basis `1, y, y^2, \\dots` over the fractions."""
    degree, ring = equation.degree(flat.y), flat.fractions["Y_"]
    p = ring([equation.coefficient({flat.y: j}) for j in range(degree + 1)])

    def by_x(q: Polynomial) -> Polynomial:
        return ring([c.derivative(flat.x) for c in q.list()])

    _, inverse, _ = p.derivative().xgcd(p)
    slope = (-by_x(p) * inverse) % p
    current = ring.gen() % p
    while True:
        yield current.padded_list(degree)
        current = (by_x(current) + current.derivative() * slope) % p


def algebraic_equation(recipe: Recipe, effort: Effort) -> list[Polynomial]:
    """Return the `p_i` of the least homogeneous equation `\\sum_i p_i s^{(i)} = 0`."""
    equation, flat = equation_of(recipe, effort), flat_ring_of(recipe)

    def job() -> list[Polynomial]:
        # The fractions on the way have about the size of the discriminant.
        checkpoint(equation.degree(flat.y) ** 3 * equation.degree() <= _SMALL_DISCRIMINANT)
        return primitive_part(flat, _dependency(_derivatives(flat, equation), flat.fractions.one()))

    return bounded(job, effort.seconds)


def recurrence_of_equation(
    working: WorkingDomain, equation: list[Polynomial]
) -> tuple[list[Polynomial], int]:
    """Return the recurrence of a differential equation, and how many first terms it needs."""
    n = working.ring.gen()
    terms = [(i, i - j, c) for i, p in enumerate(equation) for j, c in p.dict().items()]
    shifts = [shift for _, shift, _ in terms]
    rows = [working.ring.zero()] * (max(shifts) - min(shifts) + 1)
    for i, shift, c in terms:
        place, falling = shift - min(shifts), working.ring([c])
        for k in range(i):
            falling *= n + (place - k)
        rows[place] += falling
    return rows, len(rows) + max(natural_roots(rows[-1]), default=-1)


def without_common_factor(working: WorkingDomain, rows: list[Polynomial]) -> list[Polynomial]:
    """Cancel from a recurrence the common factors that vanish at no index."""
    flat = flat_ring(working.work)
    one = working.ring.one()
    primitive = primitive_part(flat, [flat.from_fraction(row, one) for row in rows])
    for root in natural_roots(rows[-1] // primitive[-1]):
        primitive = [row * (working.ring.gen() - root) for row in primitive]
    return primitive
