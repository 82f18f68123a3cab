r"""
A sum as a composition of series: the fundamental theorem of Riordan arrays.

Let `g_i = [s^i]\, G`. If `W` starts with 0, or if `G` is a polynomial, then

.. MATH:: \sum_i g_i\, [t^m]\, F\, W^i = [t^m]\, F \cdot G(W).

Here the first coefficient in a summand is the entry of the array `(F, W)`, and the second is `g_i`.
A polynomial in `i` and a factor `V^i` in `G` are first taken into `G`, by :mod:`.coefficient_laws`.
"""

from __future__ import annotations

from functools import reduce
from typing import cast

from sage.misc.misc_c import prod

from ..base.support.truth import YES
from ..recipes.leaves import Rational
from ..recipes.rationals import constant_recipe, fraction_recipe, polynomial_recipe, simplest
from ..recipes.recipe import Recipe
from ..theories.calculus import operations as ops
from ..theories.calculus.laurent import Laurent
from ..theories.proofs.equality import compare
from .cells import Cell, Form, index_of
from .coefficient_laws import (
    as_column,
    coefficient,
    lagrange_series,
    solution_of_lagrange,
    without_index,
)
from .goals import require
from .index_ring import IndexRing, small
from .summands import (
    Extraction,
    Power,
    Term,
    indices_of_factor,
    last_order,
    substituted_factor,
    support,
)


def _at(series: Laurent, W: Laurent) -> Laurent:
    """Return a series at a value that starts with 0; or a fraction at any value."""
    outer = simplest(series.series())
    if W.shift > 0:
        return W.into(outer)
    top, bottom = (
        reduce(lambda s, c: s * W + c, p.list()[::-1], W.like(0))
        for p in cast(Rational, outer).fraction
    )
    return top / bottom


def _through_lagrange(V: Recipe, W: Laurent) -> Laurent:
    r"""Return `\varphi(W)` for `\varphi = w\, V(\varphi)`. In a convolution that is `t` itself."""
    working, t = V.working, polynomial_recipe(V.ring.gen())
    if compare(working, V, constant_recipe(working, 1)) is YES:
        return W
    is_t = compare(working, ops.multiply(W.series(), V), t) is YES
    U = t if is_t else W.into(solution_of_lagrange(V)).series()
    return Laurent(working, ops.shift(U, -1), 1)


def _composed(
    ring: IndexRing, rest: Term, array: Extraction, sequence: Extraction, j: str
) -> list[Term]:
    """Return `F \\cdot G(W)`, for the summand that is ``rest`` times two coefficients."""
    working, index = ring.working, index_of(j)
    sign = sequence.m.slope(j)
    require(abs(sign) == 1, "the order of the second coefficient does not move by 1")
    start = sequence.m.solved_for(j)  # the value of j at which i is 0
    powers = [
        f for f in rest.factors if isinstance(f, Power) and f.base and not ring.indices(f.base)
    ]
    others = rest.without(*powers)
    require(
        all(j not in indices_of_factor(ring, f) for f in others.factors),
        "a third factor has the index",
    )
    ratio = prod(
        (ring.value(f.base) ** small(sign * f.m.slope(j)) for f in powers), working.work.one()
    )
    gains = [(base, sign * ring.affine(e)[0].get(j, 0)) for base, e in array.powers]
    W = Laurent(
        working, ops.times_powers(constant_recipe(working, ratio), gains), -sign * array.m.slope(j)
    )
    first = substituted_factor(ring, array, {j: start})
    outside = tuple(substituted_factor(ring, f, {j: start}) for f in powers)
    others = others._replace(factors=others.factors + outside)

    column, below = as_column(ring, sequence), ring.one * rest.rational.denominator()
    require(j not in ring.indices(below), "the index stands below the line")
    G = Laurent(working, column.D)
    polynomial = {m: G * c for m, c in ring.monomials(rest.rational * below).items()}
    bases = column.powers(ring)
    V, lagrange, exponents = lagrange_series(
        ring, Extraction(sequence.m, column.D, tuple(bases)), index
    )
    U = _through_lagrange(V, W)
    factors = [(Laurent(working, base), e) for base, e in first.powers]  # type: ignore[union-attr]
    factors += [(_at(Laurent(working, base), U), e) for (base, _), e in zip(bases, exponents) if e]
    found: list[Term] = []
    for monomial, D in without_index(column, polynomial, j).items():
        fixed = Laurent(working, array.fixed) * _at(D / lagrange, U)
        weight = others._replace(rational=ring.of_monomial(monomial) / below)
        found += map(weight.times, coefficient(ring, first.m, fixed, factors))
    return found


def _between_limits(
    ring: IndexRing, rest: Term, array: Extraction, limits: list[Form], j: str
) -> list[Term]:
    r"""
    Return a sum of one coefficient between two limits `a \leq b`.

    `\sum_{i=a}^b W^i = (W^a - W^{b+1})/(1 - W)` is an identity of rational functions, and stays one
    with a polynomial in `i`. So it holds whether or not `W` starts with 0.
    """
    require(
        sorted(limit.slope(j) for limit in limits) == [-1, 1], "its limits are not two plain ones"
    )
    low, high = sorted(limits, key=lambda limit: -limit.slope(j))
    ones = fraction_recipe(ring.working.ring.one(), ring.working.ring([1, -1]))
    return [
        *_composed(ring, rest, array, Extraction(low, ones), j),
        *_composed(ring, rest.scaled(-1), array, Extraction(high.opposite(), ones), j),
    ]


def summed_by_composition(ring: IndexRing, term: Term, j: str) -> list[Term]:
    """Return a term without its sum over `j`."""
    cell = Cell(term.conditions)
    outer, limits = cell.shadow([j]), [form for form in cell.forms if form.slope(j)]
    factors = [f for f in term.extractions if j in indices_of_factor(ring, f)]
    rest = term.without(*factors)._replace(conditions=tuple(outer.forms), summed=term.summed - {j})
    # The shadow may hold points without a summand, at which the other factors were not seen to have values.
    is_exact = len({form.slope(j) > 0 for form in limits if abs(form.slope(j)) > 1}) < 2
    require(is_exact, "neither limit of the sum moves by 1")
    natural = outer.given(*support(ring, factors, outer))
    is_uncut = all(map(natural.implies, limits))
    if len(factors) == 1 and not is_uncut:
        return _between_limits(ring, rest, factors[0], limits, j)
    require(len(factors) in (1, 2), "its summand is no product of two coefficients")
    require(is_uncut, "a limit cuts off terms that are not 0")
    array, sequence = [Extraction(Form(), constant_recipe(ring.working, 1)), *factors][-2:]
    converges = array.m.slope(j) * sequence.m.slope(j) < 0
    has_fixed_exponents = j not in ring.indices(*(e for _, e in sequence.powers))
    is_finite = has_fixed_exponents and last_order(ring, sequence, outer) is not None
    require(
        converges or is_finite,
        "the inner series does not start with 0, and the outer one does not end",
    )
    return _composed(ring, rest, array, sequence, j)
