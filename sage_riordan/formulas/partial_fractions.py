r"""
The terms of a rational series, as a sum over the reciprocals `r` of its poles.

From some index on, they obey the recurrence of the denominator. So does `n^i r^n`, if `r` is a root of
the reversed denominator and `i` is below its multiplicity. A combination of these that has as many
right terms as the order of the recurrence therefore has all of them right.

The roots of one irreducible factor are taken together, so that all arithmetic stays in the field: the
unknowns are the weights of `n^i \sum_r r^{n+j}`, for `j` below the degree of the factor.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from sage.arith.functions import lcm
from sage.misc.misc_c import prod
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..base.kernels.linear import solution
from ..base.kernels.multivariate import factored
from ..base.kernels.products import quotient
from ..base.support.bounded import GaveUp
from ..base.support.types import FlatFraction, Row
from ..logic.summands import Power, Term
from ..recipes.expansion import expand
from ..recipes.leaves import Rational
from ..text.syntax.building import call, over, raised, symbol, times, total
from ..text.syntax.tree import Node
from .term_trees import TermWriter

#: The weights come from a dense linear system, of at most this size over ``QQ``.
_LARGEST_DEGREE = 144
#: Squares are taken out of a root for primes up to here. Full factoring could take for ever.
_TRIAL_DIVISION = 10**4

#: A monic irreducible polynomial, and its multiplicity.
_Factor = tuple[Polynomial, int]


def _weights(recipe: Rational, factors: Sequence[_Factor], start: int) -> Row:
    """Return the weights of the terms from ``start`` on: for each factor, for each `j`, for each `i`."""
    order, columns = recipe.bottom.degree(), []
    window = range(start, start + order)
    for q, multiplicity in factors:
        # The sums of the powers of the roots are the terms of a logarithmic derivative.
        sums = quotient(q.derivative().reverse(q.degree() - 1), q.reverse(), start + 2 * order)
        unknowns = itertools.product(range(q.degree()), range(multiplicity))
        columns += [[n**i * sums[n + j] for n in window] for j, i in unknowns]
    values = expand(recipe, start + order)
    if (found := solution(columns, [values[n] for n in window], recipe.working)) is None:
        raise GaveUp("its partial fractions were not found")
    return found


def _with_root(writer: TermWriter, a: FlatFraction, b: FlatFraction, root: Node) -> Node:
    """Return `a + b` times a ``root``, over one denominator."""
    numbers = (c for f in (a, b) for c in writer.polynomial(f).coefficients())
    below = lcm([QQ(c).denominator() for c in numbers]) if writer.domain.is_fast else 1
    return over(total(writer.leaf(a * below), times(writer.leaf(b * below), root)), below)


def _over_roots(writer: TermWriter, q: Polynomial, weights: list[FlatFraction]) -> Node:
    """Return the sum of `\\sum_j` ``weights[j]`` `r^{n+j}` over the roots of `q`. Those of a quadratic are written out."""
    indices, n = writer.indices, symbol(writer.names[0])
    c = list(map(indices.constant, q.list()))
    radicand = indices.as_rational(c[1] ** 2 - 4 * c[0]) if len(c) == 3 else None
    if radicand is None:
        r, name = indices.all[-1], writer.names[-1]
        weight, polynomial = (sum(w * r**j for j, w in enumerate(row)) for row in (weights, c))
        body = times(writer.leaf(weight), raised(symbol(name), n))
        return Node("roots", name, (body, writer.leaf(polynomial)))
    whole = radicand.numerator() * radicand.denominator()
    square = prod(p ** (e // 2) for p, e in whole.factor(limit=_TRIAL_DIVISION))
    root, middle, parts = call("sqrt", whole // square**2), -c[1] / 2, []
    for sign in (1, -1):  # the roots are middle + scale * root
        scale = sign * indices.one * square / (2 * radicand.denominator())
        weight = _with_root(writer, weights[0] + weights[1] * middle, weights[1] * scale, root)
        parts.append(times(weight, raised(_with_root(writer, middle, scale, root), n)))
    return total(*parts)


def by_partial_fractions(writer: TermWriter, recipe: Rational) -> tuple[Node, int]:
    """Return the formula for the terms of a fraction that is no polynomial, and where it starts."""
    indices, flat, order = writer.indices, writer.indices.flat, recipe.bottom.degree()
    if order > recipe.working.affordable(_LARGEST_DEGREE):
        raise GaveUp(f"its denominator has the degree {order}, too high for partial fractions")
    start = max(recipe.top.degree() - order + 1, 0)
    found = factored(flat.from_polynomials([recipe.bottom.reverse()]))
    factors = [(flat.to_polynomial(q).monic(), e) for q, e in found if q.degree(flat.x) > 0]
    weights, n = map(indices.constant, _weights(recipe, factors, start)), indices.of(indices.n)
    terms, others = [], []
    for q, multiplicity in factors:
        own = [sum(next(weights) * n**i for i in range(multiplicity)) for _ in range(q.degree())]
        if q.degree() == 1:
            terms.append(Term(own[0], (Power(indices.n, indices.constant(-q[0])),)))
        else:
            others.append(_over_roots(writer, q, own))
    return total(writer.sum(terms), *others), start
