r"""
The ways to write a term so that some indices stand in few coefficients of series only.

Three kinds of factor become one coefficient:

- a binomial coefficient, also one that is put together from three factorials;
- a power over a factorial, as `a^m/m! = [t^m]\, e^{at}`;
- all the factors that depend on one linear form alone. They are a sequence, which has a generating
  function.
"""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations
from math import inf
from typing import Callable

from sage.arith.misc import gcd
from sage.misc.misc_c import prod
from sage.rings.rational_field import QQ

from ..base.kernels.multivariate import factored
from ..base.support.bounded import GaveUp, require_time
from ..base.support.poles import Pole
from ..base.support.types import FlatFraction, RationalNumber
from ..logic.cells import Cell, Form, form_of
from ..logic.index_ring import rising
from ..logic.summands import (
    Binomial,
    Extraction,
    Factor,
    Factorial,
    Gamma,
    Power,
    Term,
    inverse,
    substituted,
)
from ..recipes.recipe import Recipe
from .absorption import without_denominators
from .coefficient_forms import exponential, term_of
from .indices import Indices
from .region import Region

#: Returns the series of a term in the first index, from 0 on.
SeriesOf = Callable[[Term], Recipe]
#: Factorials whose arguments differ by more are not cancelled.
_FARTHEST = 24
#: A power is matched with a factorial whose argument is at most this far from its exponent.
_NEARBY = 3
#: The direction of a function of several linear forms.
_MIXED = Form()


@lru_cache(256)
def _primitive(*slopes: tuple[str, RationalNumber]) -> Form:
    """Return the least whole multiple of the form with these slopes, whose first slope is positive."""
    values = [QQ(a) for _, a in sorted(slopes) if a]
    scale = gcd(values) * values[0].sign() if values else 1
    return form_of({name: int(a / scale) for name, a in slopes})


def direction_of(indices: Indices, fractions: Iterable[FlatFraction], skipped: str = "") -> Form:
    """Return the one primitive form that these are functions of, but for the ``skipped`` index."""
    found = set()
    for f in fractions:
        if (form := indices.form(f)) is not None:
            found.add(_primitive(*((name, a) for name, a in form.slopes if name != skipped)))
            continue
        for q, _ in (item for p in (f.numerator(), f.denominator()) for item in factored(p)):
            names = indices.indices(indices.one * q) - {skipped}
            rates = {name: indices.one * q.derivative(indices.variable(name)) for name in names}
            ratios = {name: indices.as_rational(r / rates[min(names)]) for name, r in rates.items()}
            if None in ratios.values():
                return _MIXED
            found.add(_primitive(*ratios.items()))
    found.discard(_MIXED)
    return found.pop() if len(found) == 1 else _MIXED


def _direction(indices: Indices, factor: Factor) -> Form:
    return direction_of(indices, indices.arguments(factor))


def _one_by_one(term: Term) -> Term:
    """Return a term with each power of a binomial as repeated factors."""
    for factor in (f for f in term.of_kind(Binomial) if f.exponent > 1):
        term = term.without(factor).scaled(1, *[replace(factor, exponent=1)] * factor.exponent)
    return term


def _cancelled(region: Region, term: Term) -> Term:
    """Return a term in which factorials whose arguments differ by integers have become one."""
    indices = region.indices
    lowest: dict[object, Form] = {}
    exponents: Counter[Form] = Counter()
    for factor in sorted(term.of_kind(Factorial), key=lambda f: f.m):
        if region.proves(m := factor.m, term.conditions):
            low = lowest.setdefault(m.slopes, m if m.slopes else Form())
            low = low if 0 <= m.constant - low.constant <= _FARTHEST else m
            exponents[low] += factor.exponent
            between = rising(indices.of(low) + 1, m.constant - low.constant)
            term = term.without(factor).scaled(between**factor.exponent)
    for m, exponent in exponents.items():
        if exponent and m != Form():
            term = _with_factorial(indices, term, m, exponent)
    return term


def _with_factorial(indices: Indices, term: Term, m: Form, exponent: int) -> Term:
    """Return a term times a power of a factorial, which takes in the next factors of the term."""
    while m.slopes:
        moved = term.rational / (indices.of(m) + 1) ** exponent
        if moved.denominator().degree() >= term.rational.denominator().degree() + (exponent > 0):
            break
        term, m = term._replace(rational=moved), m.plus(1)
    return term.scaled(1, Factorial(m, exponent))


def _in_factorials(region: Region, term: Term, names: Collection[str]) -> Term:
    """Return a term whose binomials in these indices are factorials, and whose powers are coefficients."""
    indices = region.indices
    for factor in indices.varying(term, names):
        if isinstance(factor, Binomial) and region.proves(factor.top, term.conditions):
            a, m, e = indices.whole(factor.top), factor.m, factor.exponent
            parts = Factorial(a, e), Factorial(m, -e), Factorial(a.minus(m), -e)
            term = term.without(factor).scaled(1, *parts).where(m, a.minus(m))
    term = term.where(*(f.m for f in term.of_kind(Factorial) if f.exponent < 0))
    for factor in indices.varying(term, names):
        if isinstance(factor, Power) and indices.is_linear(factor.base):
            term = _power_as_coefficient(region, term, factor)
    return _cancelled(region, _without_equal_indices(term))


def equations_of(term: Term) -> list[Form]:
    """Return the forms that the conditions of a term say to be 0, each with both signs."""
    system = Cell(term.conditions).forms
    return [form for form in system if form.times(-1) in system]


def _without_equal_indices(term: Term) -> Term:
    """Return a term whose factorials lack an index of summation, where an equation allows that."""
    for equation, j in itertools.product(equations_of(term), sorted(term.summed)):
        for factor in term.of_kind(Factorial) if (slope := equation.slope(j)) > 1 else ():
            if factor.m.slope(j) % slope == 0:
                m = factor.m.minus(equation.times(factor.m.slope(j) // slope))
                term = term.without(factor).scaled(1, Factorial(m, factor.exponent))
    return term


def _power_as_coefficient(region: Region, term: Term, power: Power) -> Term:
    """Return a term with `m!\\, [t^m] e^{at}` for `a^m`, for an `m` that suits its factorials."""
    below = [f.m for f in term.of_kind(Factorial) if f.exponent < 0]
    for m in [*below, *(power.m.plus(i) for i in range(_NEARBY))]:
        slopes, gap = m.minus(power.m)
        if slopes or abs(gap) > _NEARBY or not region.proves(m, term.conditions):
            continue
        if gap <= 0 or region.is_nonzero(power.base, term.conditions):
            found = exponential(region.indices, power.base, m)
            return term.without(power).scaled(power.base**-gap, found, Factorial(m))
    return term


def _paired(region: Region, term: Term, names: Collection[str]) -> Iterator[Term]:
    """Iterate over the term with `a!/m!` as a binomial coefficient times `(a - m)!`, in each way."""
    tops = [f.m for f in term.of_kind(Factorial) if f.exponent > 0]
    bottoms = [f.m for f in term.of_kind(Factorial) if f.exponent < 0 and f.m.indices & set(names)]
    for a, m in itertools.product(tops, bottoms):
        if region.proves(a.minus(m), term.conditions):
            parts = Factorial(a, -1), Factorial(m), Factorial(a.minus(m))
            yield _cancelled(region, term.scaled(1, Binomial(m, region.indices.of(a)), *parts))


def _variants(region: Region, term: Term, names: Collection[str], room: int) -> Iterator[Term]:
    """Iterate over ways to write a term: as it is, with new binomials, and in factorials alone."""
    yield _one_by_one(term)
    if len(term.extractions) == len(term.factors):
        return
    plain = _one_by_one(_in_factorials(region, term, names))
    once = list(_paired(region, plain, names))
    yield from once
    yield plain
    for paired in once if room > 1 else ():
        yield from _paired(region, paired, names)


def _part_along(indices: Indices, term: Term, direction: Form) -> Term:
    """Return the factors of a term, of its denominator and of its conditions that depend on one form alone."""
    below = (
        p**-e
        for p, e in indices.denominators(term.rational)
        if direction_of(indices, [p]) == direction
    )
    factors = (
        f for f in indices.varying(term, direction.indices) if _direction(indices, f) == direction
    )
    conditions = (f for f in term.conditions if _primitive(*f.slopes) == direction)
    return Term(prod(below, indices.one), tuple(factors), tuple(conditions))


def as_sequence(
    region: Region, term: Term, part: Term, direction: Form, series_of: SeriesOf
) -> Term:
    """Return a term with one coefficient for a ``part`` of it, which depends on ``direction`` alone."""
    indices, cell = region.indices, region.cell.given(*term.conditions)
    start, sign = max((cell.least(direction.times(sign)), sign) for sign in (1, -1))
    moving = next((name for name, a in direction.slopes if abs(a) == 1), None)
    if abs(start) == inf or moving is None:
        raise GaveUp("a sequence in it has no first term")
    order, values = (
        direction.times(sign).plus(-int(start)),
        dict.fromkeys(direction.indices, Form()),
    )
    values[moving] = indices.n.plus(-order.constant).times(order.slope(moving))
    # The units stay outside, so that the sequence has its values in the field.
    units = [Gamma(Form(), c, exponent) for c, exponent in part.units]
    sequence = substituted(indices, [part.scaled(1, *map(inverse, units))], values)
    found = (
        term_of(indices, order, series_of(sequence[0]._replace(summed=part.summed)))
        if sequence
        else []
    )
    rest = term.without(*part.factors).scaled(~part.rational, *units)
    rest = rest._replace(summed=term.summed - part.summed)
    return rest.times(found[0]) if found else rest.scaled(0)


def _directions(indices: Indices, term: Term, names: Collection[str]) -> list[Form]:
    """Return the forms that a factor, or a factor of the denominator, depends on alone."""
    below = [[p] for p, _ in indices.denominators(term.rational)]
    groups = [*map(indices.arguments, indices.varying(term, names)), *below]
    found = dict.fromkeys(direction_of(indices, group) for group in groups)
    return [direction for direction in found if direction.indices & set(names)]


def _natural_directions(indices: Indices, term: Term, names: Collection[str]) -> set[Form]:
    """Return the forms of the binomials that are sequences on their own, such as the central one."""
    binomials = (f for f in indices.varying(term, names) if isinstance(f, Binomial))
    return {_direction(indices, f) for f in binomials if f.m.slopes and indices.indices(f.top)}


def _is_coefficient(factor: Factor) -> bool:
    """Return whether a factor is one coefficient of a series."""
    if isinstance(factor, (Binomial, Factorial)):
        return factor.exponent == (1 if isinstance(factor, Binomial) else -1)
    return isinstance(factor, Extraction)


def regroupings(
    region: Region, term: Term, names: Collection[str], room: int, series_of: SeriesOf
) -> Iterator[list[Term]]:
    """
    Iterate over sums that equal a term, and have these indices in at most ``room`` coefficients.

    Those are binomials or coefficients of series. Beside them, the indices stand in conditions, in the
    powers of constants, and in the rational function. If there is one index, it stands above the
    line there.
    """
    indices, seen = region.indices, set()
    for variant in _variants(region, term, names, room):
        require_time()
        key = (
            variant.rational,
            frozenset(Counter(variant.factors).items()),
            frozenset(variant.conditions),
        )
        if key in seen:
            continue
        seen.add(key)
        factors = [(f, _direction(indices, f)) for f in indices.varying(variant, names)]
        directions = _directions(indices, variant, names)
        choices = [c for size in range(room + 1) for c in combinations(directions, size)]
        natural = _natural_directions(indices, variant, names) if room > 1 else set()
        for chosen in sorted(choices, key=lambda c: -len(natural.intersection(c))):
            left = [factor for factor, direction in factors if direction not in chosen]
            if len(left) + len(chosen) <= room and all(map(_is_coefficient, left)):
                try:
                    found = _regrouped(region, variant, names, chosen, series_of)
                except (GaveUp, Pole):
                    continue
                yield found


def _regrouped(
    region: Region,
    term: Term,
    names: Collection[str],
    directions: Sequence[Form],
    series_of: SeriesOf,
) -> list[Term]:
    """Return a term with a sequence for each direction, and with its denominators absorbed."""
    for direction in directions:
        part = _part_along(region.indices, term, direction)
        term = as_sequence(region, term, part, direction, series_of)
    found = without_denominators(region, term, min(names)) if len(names) == 1 else [term]
    if found is None:
        raise GaveUp("its denominator depends on the index of the sum")
    return found
