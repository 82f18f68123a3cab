r"""
The rules of the operator `[t^m]`, on factors `[t^m]\, f_0 f_1^{e_1} \cdots f_r^{e_r}`.

The `f_i` start with 1 for `i \geq 1`, so such a factor has a value for all exponents, and each rule
here holds at all integer points.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from functools import reduce
from typing import cast

from sage.misc.misc_c import prod

from ...base.kernels.multivariate import factored
from ...base.support.bounded import GaveUp
from ...base.support.types import Coefficient, FlatFraction
from ...recipes.leaves import Rational
from ...recipes.rationals import (
    constant_recipe,
    fraction_degree,
    is_literal_zero,
    is_polynomial,
    polynomial_recipe,
    simplest,
)
from ...recipes.recipe import Recipe, same_recipe
from ...recipes.steps import Exp
from ..algebraic.elimination import flat_ring_of
from ..calculus import operations as ops
from ..calculus.laurent import Laurent
from ..hypergeometric.inequalities import Linear
from ..hypergeometric.terms import Factor, Indices, Term, power_product, step
from .region import Region

#: A rational base up to this degree is split into its irreducible factors.
_FACTORED_DEGREE = 16

#: A series that starts with 1, and its exponent.
Power = tuple[Recipe, FlatFraction]


def powers_of(factor: Factor) -> list[Power]:
    return list(zip(factor.series[1:], factor.arguments[:-1]))


def _irreducible(base: Recipe) -> list[tuple[Recipe, int]]:
    """Return a series that starts with 1 as a product of powers, of polynomials if it is rational."""
    base = simplest(base)
    if not isinstance(base, Rational) or fraction_degree(base) > _FACTORED_DEGREE:
        return [(base, 1)]
    found: list[tuple[Recipe, int]] = []
    flat = flat_ring_of(base)
    for p, sign in zip(base.fraction, (1, -1)):
        factors = [(p, 1)]
        if p.degree() > 1:
            factors = [(flat.to_polynomial(q), e) for q, e in factored(flat.from_polynomials([p]))]
        found += [(polynomial_recipe(q / q[0]), sign * e) for q, e in factors if q.degree() > 0]
    return found


def extraction(order: FlatFraction, fixed: Recipe, powers: Iterable[Power] = ()) -> Factor:
    """Return the coefficient of this ``order`` in ``fixed`` times ``powers``, with like bases joined."""
    bases: list[Recipe] = []
    exponents: list[FlatFraction] = []
    for whole, exponent in powers:
        for base, multiplicity in _irreducible(whole) if exponent else ():
            i = next((i for i, known in enumerate(bases) if same_recipe(known, base)), len(bases))
            if i == len(bases):
                bases.append(base)
                exponents.append(0 * order)
            exponents[i] += multiplicity * exponent
    kept = [i for i, exponent in enumerate(exponents) if exponent]
    arguments = (*(exponents[i] for i in kept), order)
    return Factor("coefficient", arguments, 1, (fixed, *(bases[i] for i in kept)))


def laurent_extraction(
    indices: Indices,
    order: FlatFraction,
    fixed: Laurent,
    powers: Iterable[tuple[Laurent, FlatFraction]],
) -> Term:
    """Return such a coefficient for any nonzero bases: their first terms are taken outside."""
    units, outside, order = [], [], order - fixed.shift
    for base, exponent in powers:
        start, unit = ops.unit_part(base.recipe)
        lead = ops.term(unit, 0)
        if (start + base.shift or lead != 1) and indices.form(exponent) is None:
            raise GaveUp("a series that does not start with 1 has an exponent that is no integer")
        order -= (start + base.shift) * exponent
        units.append((ops.scale(unit, ~lead) if lead != 1 else unit, exponent))
        outside += [Factor("power", (indices.constant(lead), exponent))] * bool(lead != 1)
    recipe = simplest(fixed.recipe)
    if isinstance(recipe, Rational) and recipe.floor:
        order, recipe = order - recipe.floor, ops.shift(recipe, -recipe.floor)
    return Term(indices.one, (*outside, extraction(order, recipe, units)))


def with_ends(indices: Indices, term: Term, is_open: bool) -> Term:
    """Return a coefficient of a constant as steps. In an open sum, any other gets the step at which it starts."""
    (factor,) = term.named("coefficient")
    order, (fixed, *bases) = factor.arguments[-1], factor.series
    if not bases and is_polynomial(fixed) and fraction_degree(fixed) <= 0:
        value = indices.constant(ops.term(fixed, 0))
        return term.without(factor).scaled(value, step(order), step(-order))
    return term.scaled(1, step(order)) if is_open else term


def binomial_forms(indices: Indices, top: FlatFraction, bottom: FlatFraction) -> list[Factor]:
    r"""Return `\binom{a}{m}` as `[t^m] (1 + t)^a`, and as `[t^m] (1 - t)^{m - a - 1}`."""
    one, ring = constant_recipe(indices.working, 1), indices.working.ring
    return [
        extraction(bottom, one, [(polynomial_recipe(ring([1, sign])), exponent)])
        for sign, exponent in ((1, top), (-1, bottom - top - 1))
    ]


def is_finite(region: Region, factor: Factor, given: Sequence[Linear]) -> bool:
    """Return whether the series of a factor is a polynomial wherever ``given`` holds."""
    return all(map(is_polynomial, factor.series)) and all(
        region.proves(exponent, given) for exponent in factor.arguments[:-1]
    )


def degree_of(factor: Factor) -> FlatFraction:
    """Return the degree of the series of a factor, which is a polynomial."""
    fixed, *degrees = (cast(Rational, s).top.degree() for s in factor.series)
    return sum(map(operator.mul, degrees, factor.arguments), fixed + 0 * factor.arguments[-1])


def reflected(indices: Indices, factor: Factor) -> Term:
    """Return a coefficient of a polynomial as one of its reverse, counted from the other end."""
    fixed, *bases = (
        Laurent(indices.working, polynomial_recipe(cast(Rational, s).top.reverse()))
        for s in factor.series
    )
    order = degree_of(factor) - factor.arguments[-1]
    return laurent_extraction(indices, order, fixed, zip(bases, factor.arguments))


def theta(series: Recipe) -> Recipe:
    """Return the series with each term multiplied by its index."""
    return ops.shift(ops.derivative(series), 1)


def rate(base: Recipe) -> Recipe:
    """Return `t f'/f`, for a series that starts with 1."""
    return theta(base.argument) if isinstance(base, Exp) else ops.divide_by_unit(theta(base), base)


def at_fixed_exponents(indices: Indices, factor: Factor, slot: int) -> Factor:
    r"""
    Return the same coefficient with exponents that are free of one index, which its order is not.

    By Lagrange's formula, `[t^m]\, F V^m = [w^m]\, (F/(1 - tV'/V))(\varphi)` for the series
    `\varphi = w\, V(\varphi)`.
    """
    working, order = indices.working, factor.arguments[-1]
    slopes = [indices.slope(e, slot) / indices.slope(order, slot) for e in factor.arguments[:-1]]
    if not any(slopes):
        return factor
    (fixed, *bases), one = factor.series, constant_recipe(working, 1)
    numbers = [indices.at(slope) for slope in slopes]
    phi = _solution_of_lagrange(power_product([one, *bases], [-c for c in numbers]))
    below = reduce(
        ops.subtract,
        (ops.scale(rate(f), c) for f, c in zip(bases, numbers) if c),
        cast(Recipe, one),
    )
    fixed, powers = ops.divide_by_unit(fixed, below), []
    for base, exponent, slope in zip(bases, factor.arguments, slopes):
        left = exponent - slope * order
        if (m := indices.as_integer(left)) is not None:
            fixed = ops.multiply(fixed, ops.integer_power(base, m))
        else:
            powers.append((ops.compose(base, phi), left))
    return extraction(order, ops.compose(fixed, phi), powers)


def _solution_of_lagrange(reciprocal: Recipe) -> Recipe:
    r"""Return the `\varphi = w\, V(\varphi)`, given `1/V`."""
    return ops.reverse(ops.shift(reciprocal, 1))


def times_polynomial(indices: Indices, factor: Factor, p: FlatFraction, slot: int) -> list[Term]:
    r"""
    Return ``p`` times a factor, as terms whose coefficients are free of one index.

    The exponents must be free of it. The index is linear in the order `m`, and multiplying by `m`
    is applying `t\, d/dt` to the series. That multiplies a power `f^e` by `e\, t f'/f`.
    """
    variable, order = indices.variables[slot], factor.arguments[-1]
    if (degree := p.numerator().degree(variable)) <= 0:
        return [Term(p, (factor,))]
    slope = indices.slope(order, slot)
    rest = indices.all[slot] - order / slope  # the index is order/slope + rest
    rates = [(rate(base), exponent / slope) for base, exponent in powers_of(factor)]
    total: dict[FlatFraction, Recipe] = {}
    for i in range(degree, -1, -1):  # Horner's scheme
        parts = [(factor.series[0], indices.one * p.numerator().coefficient({variable: i}))]
        for monomial, series in total.items():
            parts += [(theta(series), monomial / slope), (series, monomial * rest)]
            parts += [(ops.multiply(series, r), monomial * e) for r, e in rates]
        total = by_monomials(indices, parts)
    return [
        Term(monomial / p.denominator(), (factor._replace(series=(series, *factor.series[1:])),))
        for monomial, series in total.items()
    ]


def by_monomials(
    indices: Indices, parts: Iterable[tuple[Recipe, FlatFraction]]
) -> dict[FlatFraction, Recipe]:
    """Return a sum of series times polynomials in the indices, as the series of each monomial."""
    found: dict[FlatFraction, Recipe] = {}
    for series, p in parts:
        below = indices.at(indices.one * p.denominator())
        for exponents, c in indices.monomials(p.numerator()).items():
            monomial, part = prod(map(pow, indices.all, exponents)), ops.scale(series, c / below)
            found[monomial] = ops.add(found[monomial], part) if monomial in found else part
    return {monomial: series for monomial, series in found.items() if not is_literal_zero(series)}


def geometric_part(indices: Indices, term: Term, slot: int) -> tuple[Coefficient, Term]:
    """Return `c`, and a term divided by `c` to the power of one index: its powers then lack it."""
    ratio, factors = indices.working.work.one(), []
    for factor in term.factors:
        if factor.name == "power" and indices.is_constant(factor.arguments[0]):
            base, exponent = factor.arguments
            slope = indices.linear(exponent).slopes[slot]
            ratio *= indices.at(base) ** (slope * factor.exponent)
            factor = factor._replace(arguments=(base, exponent - slope * indices.all[slot]))
            if not factor.arguments[1]:
                continue
        factors.append(factor)
    return ratio, Term(term.coefficient, tuple(factors))


def stretched(series: Recipe, c: Coefficient, stride: int = 1) -> Recipe:
    """Return a series at `c\\, t^{stride}`."""
    return ops.compose(series, polynomial_recipe(series.ring([c]) << stride))
