r"""
Terms in two indices `v` and `u`, as the columns of Riordan arrays.

Most such terms are `R(v, u)\, [t^v]\, D H^u` with a rational function `R`, once their sums are gone
and a common weight such as `n!/k!` is divided out. Without denominators, a factor `v` becomes
`t\, d/dt`. Then the whole is `[t^v] \sum u^j D_{H,j}\, H^u`, which is zero if each `D_{H,j}` is.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain
from math import inf
from typing import Callable, NamedTuple, cast

from sage.arith.functions import lcm
from sage.rings.rational_field import QQ

from ...base.kernels.products import power, product
from ...base.support.bounded import GaveUp, require_time
from ...base.support.truth import NO, UNDECIDED, YES
from ...base.support.types import FlatFraction
from ...recipes.expansion import expand
from ...recipes.leaves import Rational
from ...recipes.rationals import constant_recipe, polynomial_recipe, simplest
from ...recipes.recipe import Recipe
from ..calculus import operations as ops
from ..calculus.laurent import Laurent
from ..hypergeometric.inequalities import index_form
from ..hypergeometric.terms import Indices, Term, power_product
from ..proofs.equality import compare, first_term
from .by_coefficients import Summation, all_ones, with_natural_limits
from .derivation import Fact
from .extraction import (
    at_fixed_exponents,
    by_monomials,
    extraction,
    geometric_part,
    stretched,
    times_polynomial,
)
from .region import Region
from .regrouping import coefficient_forms, regroupings, varying
from .sum_series import SeriesFinder

#: A failure is looked for among so many values of each index, and in four times as many after that.
_FIRST_BOX, _LARGEST_BOX = 8, 512
#: Orders the points `(v, u)`. It rises with each index.
Order = Callable[[Sequence[int]], tuple[int, ...]]


def _as_column(region: Region, finder: SeriesFinder, term: Term) -> Fact:
    """Return that a term without sums is some with one coefficient, of order `v` less a multiple of `u`."""
    for parts in regroupings(region, term, [0, 1], 1, finder.sequence):
        with suppress(GaveUp):
            return Fact("terms", [term], [_with_order_v(region, part) for part in parts], region)
    raise GaveUp("one of its terms is no entry of a Riordan array")


def _every(series: Recipe, stride: int, offset: int) -> Recipe:
    """Return a section of a series; of an algebraic one by its even or its odd part, which keeps it so."""
    if stride != 2 or isinstance(simplest(series), Rational):
        return ops.section(series, stride, offset)
    part = ops.add(series, ops.scale(stretched(series, -1), (-1) ** offset))
    return ops.decimate(ops.shift(ops.scale(part, QQ((1, 2))), -offset), 2)


def _unstretched(indices: Indices, form: Term) -> Term:
    """Return `[t^{qv}]\\, D H^u` as a coefficient of order `v`, if `H` is a series in `t^q`."""
    factor = form.factors[-1]
    (stride, across, *_), constant = indices.linear(factor.arguments[-1])
    if stride < 2 or across % stride:
        return form
    flat, one = at_fixed_exponents(indices, factor, 0), constant_recipe(indices.working, 1)
    D = power_product(flat.series, [indices.at(e) for e in flat.arguments[:-1]])
    H = power_product(
        [one, *flat.series[1:]], [indices.at(indices.slope(e, 1)) for e in flat.arguments[:-1]]
    )
    is_stretched = compare(
        indices.working,
        H,
        stretched(H, -1) if stride == 2 else stretched(ops.section(H, stride, 0), 1, stride),
    )
    if is_stretched is not YES:
        return form
    order = (factor.arguments[-1] - constant % stride) / stride
    return form.without(factor).scaled(
        1,
        extraction(
            order, _every(D, stride, constant % stride), [(_every(H, stride, 0), indices.k)]
        ),
    )


def _with_order_v(region: Region, term: Term) -> Term:
    indices, given = region.indices, region.indices.steps(term)
    factors = varying(indices, term, [0, 1])
    forms = coefficient_forms(region, factors[0], given) if factors else []
    if not factors:  # a step may serve as the coefficient, and else the edge v >= 0 does
        forms = [Term(indices.one, (all_ones(indices, f),)) for f in [*given, index_form(0)]]
    for form in chain(forms, (_unstretched(indices, form) for form in forms)):
        factor = form.factors[-1]
        slopes = indices.linear(factor.arguments[-1]).slopes
        if (
            slopes[0] == 1
            and slopes[1] <= 0
            and all(
                region.excludes(with_natural_limits(region, [factor], [step.opposite()]), far=True)
                for step in given
            )
        ):
            rest = indices.with_steps(term.without(*factors), ()).times(form.without(factor))
            return rest.scaled(1, factor)
    raise GaveUp("one of its terms is no entry of a Riordan array")


class _Group(NamedTuple):
    """The series `H`, and the series `D_j` by `j`."""

    H: Recipe
    parts: dict[int, Laurent]


class Columns:
    r"""A sum of terms as `[t^v] \sum u^j D_{H,j}\, H^u`, times a function with no zero on the region."""

    def __init__(self, region: Region, finder: SeriesFinder, terms: Sequence[Term]) -> None:
        self.region, self.indices = region, region.indices
        found, facts = Summation(region, finder.sequence).evaluated(
            terms, partial(_as_column, region, finder)
        )
        self.facts = [*facts, *found]
        self.terms = [term for fact in found for term in fact.right]
        self.below = lcm(
            [term.coefficient.denominator() for term in self.terms]
            or [self.indices.flat.ring.one()]
        )
        if not region.is_nonzero(self.below, (), far=True):
            raise GaveUp("one of its denominators may be zero")
        self.groups: list[_Group] = []
        for term in self.terms:
            require_time()
            self._add(term.scaled(self.below))

    def _add(self, term: Term) -> None:
        indices, working = self.indices, self.indices.working
        factor = next(f for f in term.factors[::-1] if f.name == "coefficient")
        down, rest = geometric_part(indices, term.without(factor), 0)
        factor = at_fixed_exponents(indices, factor, 0)
        order = indices.linear(factor.arguments[-1])
        across, rest = geometric_part(indices, rest, 1)
        constant = indices.value([Term(indices.one, rest.factors)], 0, 0)

        def column(series: Recipe, exponents: Iterable[FlatFraction], shift: int) -> Laurent:
            """Return `(ct)^{-shift}` times a product of powers at `ct`, where `c^v` is in the term."""
            whole = power_product([series, *factor.series[1:]], list(map(indices.at, exponents)))
            return Laurent(working, ops.scale(stretched(whole, down), down**-shift), -shift)

        slopes = (indices.slope(e, 1) for e in factor.arguments[:-1])
        group = self._group_of(
            column(constant_recipe(working, across), slopes, order.slopes[1]).series()
        )
        parts = [
            (part.series[0], c)
            for c, (part,) in times_polynomial(indices, factor, term.coefficient, 0)
        ]
        for monomial, series in by_monomials(indices, parts).items():
            j = monomial.numerator().degree()
            D = column(series, factor.arguments[:-1], order.constant) * constant
            group.parts[j] = group.parts[j] + D if j in group.parts else D

    def _group_of(self, H: Recipe) -> _Group:
        for group in self.groups:
            if compare(self.indices.working, group.H, H) is YES:
                return group
        self.groups.append(_Group(H, {}))
        return self.groups[-1]

    def lowest_order(self) -> float:
        """Return a `v` below which the sum is zero on the region: ``inf`` if it is so everywhere."""
        orders = [inf]
        working = self.indices.working
        for H, parts in self.groups:
            is_constant = compare(working, H, constant_recipe(working, ops.term(H, 0))) is YES
            for D in parts.values():
                require_time()
                series = D.recipe
                if is_constant:  # the first terms stay outside the region
                    count = max(self.region.margins[0] - D.shift, 0)
                    series = ops.subtract(series, polynomial_recipe(expand(series, count)))
                answer = compare(self.indices.working, series, constant_recipe(series.working, 0))
                if answer is UNDECIDED:
                    raise GaveUp(
                        "the generating functions of its columns were not proved to be equal"
                    )
                if answer is NO:
                    orders.append(cast(int, first_term(series)) + D.shift)
        return min(orders)

    def first_nonzero(self, lowest: int, order: Order) -> tuple[int, int]:
        """Return the first point at which the sum is not zero, given that it is zero for `v <` ``lowest``."""
        v0, u0, size = max(lowest, self.region.margins[0]), self.region.margins[1], _FIRST_BOX
        while size <= self.indices.working.affordable(_LARGEST_BOX):
            found = min(
                self._nonzero_points(v0, v0 + size, range(u0, u0 + size)), key=order, default=None
            )
            if found and order(found) < min(order((v0 + size, u0)), order((v0, u0 + size))):
                return found
            size *= 4
        raise GaveUp("its columns do not cancel, though no value was found to differ")

    def _nonzero_points(self, low: int, high: int, columns: range) -> Iterator[tuple[int, int]]:
        """Iterate over the first point with ``low`` `\\leq v <` ``high`` in each column that has one."""
        lift = -min([0, *(D.shift for group in self.groups for D in group.parts.values())])
        count = high + lift
        groups = [
            (
                expand(H, count),
                [(j, expand(D.recipe, count) << D.shift + lift) for j, D in parts.items()],
            )
            for H, parts in self.groups
        ]
        powers = [power(H, columns[0], count) if columns[0] else H**0 for H, _ in groups]
        for u in columns:
            require_time()
            parts = (
                product(sum(D * u**j for j, D in own), p, count)
                for (_, own), p in zip(groups, powers)
                if own
            )
            if column := sum(parts, self.indices.working.ring.zero()) >> low + lift:
                yield low + int(column.valuation()), u
            powers = [product(p, H, count) for p, (H, _) in zip(powers, groups)]
