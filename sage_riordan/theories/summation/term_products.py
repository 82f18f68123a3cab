r"""
The series of a term in `n` that has no sum, but may have coefficients of series among its factors.

A series is *closed* if it is built from algebraic and elementary operations alone, but for a weight
`n!^e` on the whole. Such a series prints as a formula, and needs no recurrence for a proof.
"""

from __future__ import annotations

from contextlib import suppress
from functools import reduce
from math import inf
from typing import NoReturn

from ...base.kernels.multivariate import factored
from ...base.kernels.products import product
from ...base.support.bounded import GaveUp
from ...base.support.types import FlatFraction
from ...recipes.expansion import expand
from ...recipes.rationals import constant_recipe, fraction_recipe, polynomial_recipe, simplest
from ...recipes.recipe import Recipe, postorder
from ...recipes.steps import Weighted
from ..calculus import operations as ops
from ..hypergeometric.inequalities import index_form
from ..hypergeometric.similarity import is_hypergeometric
from ..hypergeometric.term_series import series_of_terms
from ..hypergeometric.terms import Factor, Indices, Term, power_product
from .extraction import at_fixed_exponents, extraction, geometric_part, stretched, theta
from .region import Region
from .regrouping import coefficient_forms, in_factorials, regroupings, varying

#: So many linear factors below the line are taken as integrals.
_MOST_INTEGRALS = 2


def is_closed(series: Recipe) -> bool:
    """Return whether a series was built with no step that acts on its terms one by one."""
    return not any(step.on_sequences for step in postorder(simplest(series)))


def _from_index(series: Recipe, offset: int) -> Recipe:
    """Return the series of the terms at `n +` ``offset``."""
    if offset <= 0:
        return ops.shift(series, -offset)
    return ops.shift(ops.subtract(series, polynomial_recipe(expand(series, offset))), -offset)


def coefficient_series(indices: Indices, factor: Factor) -> Recipe:
    """Return the series of one coefficient whose order does not fall with `n`."""
    order = indices.linear(factor.arguments[-1])
    stride, offset = order.slopes[0], order.constant
    assert stride >= 0, "a term whose order falls is zero on the region"
    if not stride:  # by the multinomial theorem, it is a polynomial in n of at most this degree
        ring, count = indices.working.ring, max(offset + 1, 0)
        start = ring([indices.value([Term(indices.one, (factor,))], n) for n in range(count)])
        bottom = ring([1, -1]) ** count
        return fraction_recipe(product(start, bottom, count), bottom)
    factor = at_fixed_exponents(indices, factor, 0)
    series = power_product(factor.series, [indices.at(e) for e in factor.arguments[:-1]])
    return _from_index(ops.section(series, stride, offset % stride), offset // stride)


def times_polynomial_in_n(indices: Indices, series: Recipe, p: FlatFraction) -> Recipe:
    """Return a series with each term multiplied by a polynomial in its index."""
    weights = indices.flat.to_polynomial(p.numerator()) / indices.at(indices.one * p.denominator())
    total: Recipe = constant_recipe(series.working, 0)
    for c in weights.list():
        total = ops.add(total, series if c == 1 else ops.scale(series, c))
        series = theta(series)
    return total


def _over_index(series: Recipe, offset: int) -> Recipe:
    """Return a series with term `n` divided by `n +` ``offset``, where that is positive."""
    return _from_index(ops.integral(_from_index(series, 1 - offset)), offset)


def _weighted(series: Recipe, power: int) -> Recipe:
    return Weighted(series.working, series, power, 0) if power else series


def _no_sequences(_: Term) -> NoReturn:
    raise GaveUp("it is no single coefficient of a series")


def _of_one_coefficient(region: Region, term: Term) -> Recipe:
    """Return the series of a polynomial times powers times at most one coefficient."""
    indices = region.indices
    ratio, term = geometric_part(indices, term, 0)
    series: Recipe = fraction_recipe(indices.working.ring.one(), indices.working.ring([1, -1]))
    for factor in varying(indices, term, [0]):
        forms = coefficient_forms(region, factor, ())
        rising_forms = [form for form in forms if _stride(indices, form.factors[-1]) >= 0]
        form = min(rising_forms, key=lambda form: _stride(indices, form.factors[-1]) or inf)
        more, outside = geometric_part(indices, form.without(form.factors[-1]), 0)
        series = coefficient_series(indices, form.factors[-1])
        ratio, term = ratio * more, term.without(factor).times(outside)
    constant = indices.value([indices.with_steps(Term(indices.one, term.factors), ())], 0)
    return times_polynomial_in_n(
        indices, stretched(series, ratio), term.coefficient * indices.constant(constant)
    )


def _stride(indices: Indices, factor: Factor) -> int:
    return indices.linear(factor.arguments[-1]).slopes[0]


def factorial_power(indices: Indices, term: Term) -> int:
    """Return the `e` for which the factorials and powers of a term grow like `n!^e`."""
    along_n = [
        f
        for f in varying(indices, term, [0])
        if indices.linear(f.arguments[-1]).slopes == index_form(0).slopes
    ]
    return sum(f.exponent for f in along_n if f.name in ("factorial", "power"))


def _settled(region: Region, term: Term) -> Term | None:
    """Return a term without its steps, as it is for large `n`; or ``None`` if it is zero there."""
    support = region.support(term)
    if region.excludes(support, far=True):
        return None
    if not all(region.excludes([form.opposite()], far=True) for form in region.indices.steps(term)):
        raise GaveUp("it starts too late")
    return region.indices.with_steps(term, ())


def closed_product(region: Region, term: Term) -> Recipe:
    """Return a closed series whose terms on the region are those of ``term``, or raise ``GaveUp``."""
    indices = region.indices
    if (settled := _settled(region, term)) is None:
        return constant_recipe(indices.working, 0)
    for power in dict.fromkeys((0, factorial_power(indices, settled))):
        weight = [Factor("factorial", (indices.n,), -power)] * bool(power)
        for parts in regroupings(region, settled.scaled(1, *weight), [0], 1, _no_sequences):
            series = reduce(ops.add, (_of_one_coefficient(region, part) for part in parts))
            if is_closed(series):
                return _weighted(series, power)
    below = [
        (indices.one * p / p.lc(), e)
        for p, e in factored(settled.coefficient.denominator())
        if indices.slots(indices.one * p)
    ]
    if not below and settled.coefficient.numerator().degree() <= _MOST_INTEGRALS:
        # A power such as n^(n-2) has its base below the line.
        bases = (f.arguments[0] for f in settled.named("power"))
        below = [(base, 1) for base in bases if indices.slots(base)]
    for p, _ in below if sum(e for _, e in below) <= _MOST_INTEGRALS else ():
        offset = indices.as_integer(p - indices.n)
        if offset is not None and region.proves(p - 1, ()):
            series = closed_product(region, settled.scaled(p))
            if isinstance(series, Weighted):
                return _weighted(_over_index(series.series, offset), series.single)
            return _over_index(series, offset)
    raise GaveUp("its series is not closed")


def any_product(region: Region, term: Term) -> Recipe:
    """Return a series whose terms on the region are those of ``term``: closed, or a product of terms."""
    indices = region.indices
    with suppress(GaveUp):
        return closed_product(region, term)
    if (settled := _settled(region, term)) is None:
        return constant_recipe(indices.working, 0)
    term = settled
    if not all(is_hypergeometric(indices, f) for f in term.named("power")):
        term = indices.with_steps(in_factorials(region, term, [0]), ())
    parts = []
    for factor in [f for f in term.factors if not is_hypergeometric(indices, f)]:
        if factor.name not in ("binomial", "coefficient") or factor.exponent < 0:
            raise GaveUp("one of its factors has no series")
        form = coefficient_forms(region, factor._replace(exponent=1), ())[0]
        parts += [coefficient_series(indices, form.factors[-1])] * factor.exponent
        term = term.without(factor)
    zeros = [indices.working.work.zero()] * region.margins[0]
    if (
        not parts
        or varying(indices, term, [0])
        or indices.slots(indices.one * term.coefficient.denominator())
    ):
        return reduce(ops.hadamard, parts, series_of_terms(indices, [term], zeros))
    whole = extraction(indices.n, reduce(ops.hadamard, parts))
    return _of_one_coefficient(region, term.scaled(1, whole))
