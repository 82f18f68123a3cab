r"""
The series of a term in `n` that has no sum, but may have coefficients of series among its factors.

A series is *closed* if it is built from algebraic and elementary operations alone, but for a weight
`n!^e` on the whole. Such a series prints as a formula, and needs no recurrence for a proof.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial, reduce
from typing import NoReturn

from ..base.support.bounded import GaveUp
from ..base.support.types import Row
from ..logic.cells import Cell
from ..logic.rays import Ray, from_index
from ..logic.summands import Factorial, Power, Term
from ..recipes.expansion import expand
from ..recipes.rationals import constant_recipe, polynomial_recipe, simplest
from ..recipes.recipe import Recipe, postorder
from ..recipes.sequence_steps import Recurrent, Section
from ..recipes.steps import Weighted
from ..theories.calculus import operations as ops
from .coefficient_forms import coefficient_forms
from .indices import Indices
from .region import Region
from .regrouping import regroupings

#: So many linear factors below the line are taken as integrals.
_MOST_INTEGRALS = 2


def is_closed(series: Recipe) -> bool:
    """Return whether a series was built with no step that acts on its terms one by one."""

    def is_halving(step: Recipe) -> bool:
        """Return whether a step takes every second term of a transcendental series, which may have no recurrence."""
        is_elementary = isinstance(step, Section) and step.stride == 2 and not step.series.algebraic
        return is_elementary and not any(part.on_sequences for part in postorder(step.children[0]))

    return all(is_halving(step) or not step.on_sequences for step in postorder(simplest(series)))


def total(indices: Indices, parts: Iterable[Recipe]) -> Recipe:
    zero: Recipe = constant_recipe(indices.working, 0)
    return reduce(ops.add, parts, zero)


def with_first_terms(series: Recipe, first: Row) -> Recipe:
    """Return a series with these terms in place of its first ones."""
    change = series.ring(first) - expand(series, len(first))
    if isinstance(series, Recurrent) and len(first) < series.count:
        return Recurrent(series.working, series.rows, series.start + change, series.count)
    return ops.add(series, polynomial_recipe(change))


def _far_out(region: Region, terms: Iterable[Term]) -> list[Term]:
    """Return the terms that are not 0 for large `n`, without their conditions."""
    cell = region.cell
    live = (
        t
        for t in terms
        if all(map(cell.decides, t.conditions)) and all(map(cell.decides, region.support(t)))
    )
    return [term._replace(conditions=()) for term in live]


def any_product(region: Region, *terms: Term) -> Recipe:
    """Return a series whose terms on the region are the sum of these: a recurrence for each class, or a product of terms."""
    indices = region.indices

    def job() -> list[Recipe]:
        return Ray(indices.numbers, indices, indices.first, region.start).series(
            _far_out(region, terms)
        )

    return total(indices, region.settled(job))


def series_of_terms(indices: Indices, terms: Sequence[Term], initial: Row) -> Recipe:
    """Return the series that starts with ``initial``, and goes on with the sum of terms that have values."""
    region = Region(indices, Cell([indices.n.plus(-len(initial))]))
    series = any_product(region, *terms)
    later = indices.sequence(terms, len(initial), region.start)[len(initial) :]
    return with_first_terms(series, [*initial, *later])


def _over_index(series: Recipe, offset: int) -> Recipe:
    """Return a series with term `n` divided by `n +` ``offset``, where that is positive."""
    return from_index(ops.integral(from_index(series, 1 - offset)), offset)


def _weighted(series: Recipe, power: int) -> Recipe:
    return Weighted(series.working, series, power, 0) if power else series


def _no_sequences(_: Term) -> NoReturn:
    raise GaveUp("it is no single coefficient of a series")


def _with_rising_order(region: Region, term: Term) -> Term:
    """Return a term whose binomial, if it has one, is the coefficient whose order rises the least."""
    n = region.indices.first
    for factor in region.indices.varying(term, [n]):
        forms = {
            form.extractions[0].m.slope(n): form
            for form in coefficient_forms(region, factor, ())[::-1]
        }
        term = term.without(factor).times(forms[min(forms, key=lambda a: (a < 0, a == 0, a))])
    return term


def _factorial_power(indices: Indices, term: Term) -> int:
    """Return the `e` for which the factorials and powers of a term grow like `n!^e`."""
    along_n = [f for f in indices.varying(term, [indices.first]) if f.m.slopes == indices.n.slopes]
    return sum(f.exponent if isinstance(f, Factorial) else isinstance(f, Power) for f in along_n)


def closed_product(region: Region, term: Term) -> Recipe:
    """Return a closed series whose terms on the region are those of ``term``, or raise ``GaveUp``."""
    indices = region.indices
    if not (live := region.settled(partial(_far_out, region, [term]))):
        return constant_recipe(indices.working, 0)
    (term,) = live
    for power in dict.fromkeys((0, _factorial_power(indices, term))):
        weight = [Factorial(indices.n, -power)] * bool(power)
        for parts in regroupings(
            region, term.scaled(1, *weight), [indices.first], 1, _no_sequences
        ):
            series = any_product(region, *(_with_rising_order(region, part) for part in parts))
            if is_closed(series):
                return _weighted(series, power)
    below = [(p / p.numerator().lc(), e) for p, e in indices.denominators(term.rational)]
    if not below and term.rational.numerator().degree() <= _MOST_INTEGRALS:
        # A power such as n^(n-2) has its base below the line.
        below = [(f.base, 1) for f in term.of_kind(Power) if not indices.is_geometric(f)]
    for p, _ in below if sum(e for _, e in below) <= _MOST_INTEGRALS else ():
        offset = indices.as_integer(p - indices.of(indices.n))
        if offset is not None and region.proves(p - 1):
            series = closed_product(region, term.scaled(p))
            if isinstance(series, Weighted):
                return _weighted(_over_index(series.series, offset), series.single)
            return _over_index(series, offset)
    raise GaveUp("its series is not closed")
