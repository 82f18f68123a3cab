r"""
Cancellation among coefficients of different series.

Terms of one shape whose coefficients differ only in the series `D`, and in the constant of their
order, add up to the coefficient of one polynomial in the indices. That is 0 if each of the series
in this polynomial is, which ``equals`` decides.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable
from math import inf

from ..base.support.truth import YES
from ..recipes.expansion import expand
from ..recipes.rationals import polynomial_recipe
from ..theories.calculus.laurent import Laurent
from ..theories.proofs.equality import compare
from .cells import Cell, Form
from .coefficient_laws import Column, SeriesNumbers, SeriesPolynomial, add_to, without_index
from .gamma_classes import Similar
from .index_ring import IndexRing, small
from .summands import Extraction


def is_zero_from(series: Laurent, order: float) -> bool:
    """Return whether a series is proved to have no term of this order or a higher one."""
    count = 0 if abs(order) == inf else max(int(order) - series.shift, 0)
    head = polynomial_recipe(expand(series.recipe, small(count)))
    return compare(series.domain, series.recipe, head) is YES


def _own_extractions(numbers: SeriesNumbers, group: list[Similar]) -> list[Extraction] | None:
    """Return the one coefficient that each class has beside those that all have, if there is just one."""
    counts = [Counter(map(numbers.identity, similar.extractions)) for similar in group]
    common = Counter(counts[0])
    for count in counts:
        common &= count
    found = []
    for similar, count in zip(group, counts):
        own = count if len(similar.extractions) == 1 else count - common
        if sum(own.values()) != 1:
            return None
        found.append(next(f for f in similar.extractions if numbers.identity(f) in own))
    return found


def joined_family(
    numbers: SeriesNumbers, ring: IndexRing, group: list[Similar], factors: list[Extraction]
) -> tuple[Column, SeriesPolynomial]:
    """Return classes, with one coefficient of each, as one column: a polynomial in the indices stands for its `D`."""
    # This is not 0: its factors are those of the terms, and positive arguments of Gamma.
    below = ring.common_denominator(similar.rational for similar in group)
    polynomial: SeriesPolynomial = {}
    for similar, factor in zip(group, factors):
        D = Laurent(ring.working, numbers.column(factor).D, -factor.m.constant)
        for monomial, c in ring.monomials(similar.rational * below).items():
            add_to(polynomial, monomial, D * c)
    column = numbers.column(factors[0])._replace(m=Form(factors[0].m.slopes))
    v = min(column.m.indices, key=lambda index: (index in column.H, index))
    return column, without_index(column, polynomial, v)


def _cancels(numbers: SeriesNumbers, ring: IndexRing, group: list[Similar], cell: Cell) -> bool:
    factors = _own_extractions(numbers, group)
    if factors is None:
        return False
    if not numbers.column(factors[0]).H and len(cell.indices | factors[0].m.indices) == 1:
        return False  # it is a recurrence in one index, which a ray decides sooner
    column, polynomial = joined_family(numbers, ring, group, factors)
    # Without powers, the terms of an order that the cell does not reach do not matter.
    first = -inf if column.H else cell.least(column.m)
    return all(is_zero_from(D, first) for D in polynomial.values())


def without_cancelling_families(
    numbers: SeriesNumbers, ring: IndexRing, classes: list[Similar], cell: Cell
) -> list[Similar]:
    """Return some classes less those that are proved to add up to 0 on a cell."""
    groups: dict[Hashable, list[Similar]] = defaultdict(list)
    for similar in classes:
        families = Counter(map(numbers.family, similar.extractions))
        groups[similar.shape, frozenset(families.items())].append(similar)
    left = (group for group in groups.values() if not _cancels(numbers, ring, group, cell))
    return [similar for group in left for similar in group]
