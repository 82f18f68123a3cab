r"""The ways to write one factor as a coefficient `[t^m]\, f_0 f_1^{e_1} \cdots f_r^{e_r}`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from ..base.kernels.multivariate import factored
from ..base.support.types import FlatFraction
from ..logic.cells import Form
from ..logic.coefficient_laws import coefficient, reflected
from ..logic.summands import Binomial, Extraction, Factor, Term, last_order
from ..recipes import steps
from ..recipes.leaves import Rational
from ..recipes.rationals import (
    constant_recipe,
    fraction_degree,
    fraction_recipe,
    is_polynomial,
    polynomial_recipe,
    simplest,
)
from ..recipes.recipe import Recipe, same_recipe
from ..theories.algebraic.elimination import flat_ring_of
from ..theories.calculus import operations as ops
from ..theories.calculus.laurent import Laurent
from .indices import Indices
from .region import Region

#: A rational base up to this degree is split into its irreducible factors.
_FACTORED_DEGREE = 16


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


def _with_plain_bases(indices: Indices, factor: Extraction) -> Extraction:
    exponents: dict[Recipe, FlatFraction] = defaultdict(int)
    fixed, powers = simplest(factor.fixed), factor.powers
    if isinstance(fixed, steps.Power) and indices.working.as_rational(fixed.exponent) is None:
        powers += ((fixed.base, indices.constant(fixed.exponent)),)
        fixed = constant_recipe(indices.working, 1)
    for whole, exponent in powers:
        for base, multiplicity in _irreducible(whole) if exponent else ():
            base = next((known for known in exponents if same_recipe(known, base)), base)
            exponents[base] += multiplicity * exponent
    return Extraction(factor.m, fixed, tuple(item for item in exponents.items() if item[1]))


def with_plain_bases(indices: Indices, term: Term) -> Term:
    """Return a term whose coefficients have irreducible bases, each of them once."""
    factors = (
        _with_plain_bases(indices, f) if isinstance(f, Extraction) else f for f in term.factors
    )
    return term._replace(factors=tuple(factors))


def term_of(indices: Indices, m: Form, series: Recipe) -> list[Term]:
    """Return term `m` of any series."""
    return coefficient(indices, m, Laurent(indices.working, series), [])


def exponential(indices: Indices, a: FlatFraction, m: Form) -> Extraction:
    """Return `a^m/m!` as `[t^m]\\, e^{at}`."""
    working = indices.working
    base = ops.exp(working, polynomial_recipe(working.ring.gen()))
    return Extraction(m, constant_recipe(working, 1), ((base, a),))


def all_ones(indices: Indices, limit: Form) -> Extraction:
    """Return a condition as a coefficient of `1/(1 - s)`."""
    ring = indices.working.ring
    return Extraction(limit, fraction_recipe(ring.one(), ring([1, -1])))


def last_nonzero(region: Region, factor: Extraction, given: Sequence[Form]) -> Form | None:
    """Return the degree of the series of a factor, if that is a polynomial wherever ``given`` holds."""
    series = [factor.fixed, *(base for base, _ in factor.powers)]
    if all(map(is_polynomial, series)) and all(region.proves(e, given) for _, e in factor.powers):
        return last_order(region.indices, factor, region.cell.given(*given))
    return None


def coefficient_forms(region: Region, factor: Factor, given: Sequence[Form]) -> list[Term]:
    r"""
    Return the ways to write a binomial, `1/m!` or a coefficient of a series as such a coefficient.

    `\binom{a}{m}` is `[t^m] (1 + t)^a` and `[t^m] (1 - t)^{m - a - 1}`. A polynomial may be read from its other end.
    """
    indices, one = region.indices, Term(region.indices.one)
    if isinstance(factor, Binomial):
        a, bottoms, working = factor.top, [factor.m], indices.working
        bottoms += [indices.whole(a).minus(factor.m)] if region.proves(a, given) else []
        ways = ((m, sign, e) for m in bottoms for sign, e in ((1, a), (-1, indices.of(m) - a - 1)))
        return [
            with_plain_bases(
                indices,
                one.scaled(
                    1,
                    Extraction(
                        m,
                        constant_recipe(working, 1),
                        ((polynomial_recipe(working.ring([1, sign])), e),),
                    ),
                ),
            )
            for m, sign, e in ways
        ]
    if not isinstance(factor, Extraction):
        return [one.scaled(1, exponential(indices, indices.one, factor.m))]
    if (degree := last_nonzero(region, factor, given)) is None:
        return [one.scaled(1, factor)]
    return [one.scaled(1, factor), with_plain_bases(indices, reflected(indices, factor, degree))]
