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
from itertools import combinations
from math import inf
from typing import Callable

from sage.arith.misc import gcd
from sage.misc.misc_c import prod
from sage.rings.rational_field import QQ

from ...base.kernels.multivariate import factored
from ...base.support.bounded import GaveUp, require_time
from ...base.support.poles import Pole
from ...base.support.types import FlatFraction, RationalNumber
from ...recipes.rationals import constant_recipe, is_literal_zero, polynomial_recipe
from ...recipes.recipe import Recipe
from ..calculus import operations as ops
from ..hypergeometric.inequalities import SLOTS, Linear, least, projected
from ..hypergeometric.terms import Factor, Indices, Term, rising, step
from .absorption import without_denominators
from .extraction import binomial_forms, extraction, is_finite, reflected
from .region import Region

#: Returns the series of a term in `n`, from `n = 0` on.
SeriesOf = Callable[[Term], Recipe]
#: Factorials whose arguments differ by more are not cancelled.
_FARTHEST = 24
#: A power is matched with a factorial whose argument is at most this far from its exponent.
_NEARBY = 3
#: The direction of a function of several linear forms.
_MIXED = Linear()


def direction_of(indices: Indices, fractions: Iterable[FlatFraction], skipped: int = -1) -> Linear:
    """Return the one primitive form that these are functions of, but for the ``skipped`` index."""
    found = set()
    for f in fractions:
        if (form := indices.form(f)) is not None:
            found.add(_primitive([a * (i != skipped) for i, a in enumerate(form.slopes)]))
            continue
        for p in (f.numerator(), f.denominator()):
            for q, _ in factored(p):
                rates = [q.derivative(v) * (i != skipped) for i, v in enumerate(indices.variables)]
                lead = next(filter(None, rates), 1)
                ratios = [indices.as_rational(indices.one * r / lead) for r in rates]
                if None in ratios:
                    return _MIXED
                found.add(_primitive(ratios))
    found.discard(_MIXED)
    return found.pop() if len(found) == 1 else _MIXED


def _primitive(slopes: Sequence[RationalNumber]) -> Linear:
    if not any(slopes):
        return _MIXED
    scale = gcd(list(map(QQ, slopes))) * (1 if next(filter(None, slopes)) > 0 else -1)
    return Linear(tuple(int(a / scale) for a in slopes))


def varying(indices: Indices, term: Term, slots: Collection[int]) -> list[Factor]:
    """Return the factors with these indices, but for steps and the powers of constants."""
    return [
        factor
        for factor in term.factors
        if factor.name != "step"
        and not (factor.name == "power" and indices.is_constant(factor.arguments[0]))
        and not indices.slots(*factor.arguments).isdisjoint(slots)
    ]


def _one_by_one(term: Term) -> Term:
    """Return a term with each power of a binomial or of a coefficient as repeated factors."""
    factors: list[Factor] = []
    for factor in term.factors:
        is_repeated = factor.name in ("binomial", "coefficient") and factor.exponent > 1
        factors += [factor._replace(exponent=1)] * factor.exponent if is_repeated else [factor]
    return Term(term.coefficient, tuple(factors))


def cancelled(region: Region, term: Term) -> Term:
    """Return a term in which factorials whose arguments differ by integers have become one."""
    indices, given = region.indices, region.indices.steps(term)
    lowest: dict[tuple[int, ...], Linear] = {}
    exponents: Counter[Linear] = Counter()
    for factor in sorted(term.named("factorial"), key=lambda f: indices.linear(f.arguments[0])):
        if not region.proves(factor.arguments[0], given):
            continue
        form, term = indices.linear(factor.arguments[0]), term.without(factor)
        low = lowest.setdefault(form.slopes, form if any(form.slopes) else Linear())
        low = low if 0 <= form.constant - low.constant <= _FARTHEST else form
        exponents[low] += factor.exponent
        term = term.scaled(
            rising(indices.of(low) + 1, form.constant - low.constant) ** factor.exponent
        )
    for form, exponent in exponents.items():
        if exponent and form != Linear():
            term = _with_factorial(indices, term, indices.of(form), exponent)
    return term


def _with_factorial(indices: Indices, term: Term, argument: FlatFraction, exponent: int) -> Term:
    """Return a term times a power of a factorial, which takes in the next factors of the term."""
    while indices.slots(argument):
        moved = term.coefficient / (argument + 1) ** exponent
        if moved.denominator().degree() >= term.coefficient.denominator().degree() + (exponent > 0):
            break
        term, argument = Term(moved, term.factors), argument + 1
    return term.scaled(1, Factor("factorial", (argument,), exponent))


def in_factorials(region: Region, term: Term, slots: Collection[int]) -> Term:
    """Return a term whose binomials in these indices are factorials, and whose powers are coefficients."""
    indices = region.indices
    for factor in varying(indices, term, slots):
        given, e = indices.steps(term), factor.exponent
        if factor.name == "binomial" and region.proves(factor.arguments[0], given):
            a, m = factor.arguments
            parts = (Factor("factorial", (f,), s * e) for f, s in ((a, 1), (m, -1), (a - m, -1)))
            term = term.without(factor).scaled(1, *parts, step(m), step(a - m))
    limits = [step(f.arguments[0]) for f in term.named("factorial") if f.exponent < 0]
    term = term.scaled(1, *limits)
    for factor in varying(indices, term, slots):
        if factor.name == "power" and indices.is_linear(factor.arguments[0]):
            term = _power_as_coefficient(region, term, factor)
    return cancelled(region, _without_equal_indices(indices, term))


def _without_equal_indices(indices: Indices, term: Term) -> Term:
    """Return a term whose factorials lack an index of summation, where an equation allows that."""
    system = projected(indices.steps(term), ())
    for equation in (form for form in system if form.times(-1) in system):
        for slot, factor in itertools.product(indices.summed(term), term.named("factorial")):
            form = indices.linear(factor.arguments[0])
            if equation.slopes[slot] > 1 and form.slopes[slot] % equation.slopes[slot] == 0:
                form = form.minus(equation.times(form.slopes[slot] // equation.slopes[slot]))
                term = term.without(factor).scaled(
                    1, factor._replace(arguments=(indices.of(form),))
                )
    return term


def _exponential(indices: Indices, a: FlatFraction, m: FlatFraction) -> Factor:
    """Return `a^m/m!` as `[t^m]\\, e^{at}`."""
    working = indices.working
    base = ops.exp(working, polynomial_recipe(working.ring.gen()))
    return extraction(m, constant_recipe(working, 1), [(base, a)])


def _power_as_coefficient(region: Region, term: Term, power: Factor) -> Term:
    """Return a term with `m!\\, [t^m] e^{at}` for `a^m`, for an `m` that suits its factorials."""
    indices, given = region.indices, region.indices.steps(term)
    base, exponent = power.arguments[0], power.arguments[1] * power.exponent
    below = [f.arguments[0] for f in term.named("factorial") if f.exponent < 0]
    for m in [*below, *(exponent + i for i in range(_NEARBY))]:
        gap = indices.as_integer(m - exponent)
        if gap is None or abs(gap) > _NEARBY or not region.proves(m, given):
            continue
        if gap <= 0 or region.is_nonzero(base.numerator(), given):
            found = _exponential(indices, base, m)
            return term.without(power).scaled(base**-gap, found, Factor("factorial", (m,)))
    return term


def _paired(region: Region, term: Term, slots: Collection[int]) -> Iterator[Term]:
    """Iterate over the term with `a!/m!` as a binomial coefficient times `(a - m)!`, in each way."""
    indices = region.indices
    factorials = term.named("factorial")
    tops = [f for f in factorials if f.exponent > 0]
    bottoms = [f for f in varying(indices, term, slots) if f in factorials and f.exponent < 0]
    for top, bottom in itertools.product(tops, bottoms):
        (a,), (m,) = top.arguments, bottom.arguments
        if region.proves(a - m, indices.steps(term)):
            parts = (Factor("factorial", (f,), e) for f, e in ((a, -1), (m, 1), (a - m, 1)))
            yield cancelled(region, term.scaled(1, Factor("binomial", (a, m)), *parts))


def _variants(region: Region, term: Term, slots: Collection[int], room: int) -> Iterator[Term]:
    """Iterate over ways to write a term: as it is, with new binomials, and in factorials alone."""
    yield _one_by_one(term)
    if not term.named("binomial", "factorial", "power"):
        return
    plain = _one_by_one(in_factorials(region, term, slots))
    once = list(_paired(region, plain, slots))
    yield from once
    yield plain
    for paired in once if room > 1 else ():
        yield from _paired(region, paired, slots)


def _part_along(indices: Indices, term: Term, direction: Linear) -> Term:
    """Return the factors of a term, and of its denominator, that depend on one form alone."""
    below = (
        (indices.one * p) ** -e
        for p, e in factored(term.coefficient.denominator())
        if direction_of(indices, [indices.one * p]) == direction
    )
    factors = (
        f
        for f in term.factors
        if direction_of(indices, f.arguments) == direction
        and not (f.name == "power" and indices.is_constant(f.arguments[0]))
    )
    return Term(prod(below, indices.one), tuple(factors))


def as_sequence(
    region: Region, term: Term, part: Term, direction: Linear, series_of: SeriesOf
) -> Term:
    """Return a term with one coefficient for a ``part`` of it, which depends on ``direction`` alone."""
    indices = region.indices
    system = [*indices.steps(term), *region.edges()]
    start, sign = max((least(system, direction.times(sign)), sign) for sign in (1, -1))
    if abs(start) == inf:
        raise GaveUp("a sequence in it has no first term")
    index = direction.times(sign).plus(-int(start))
    slots = [slot for slot in range(SLOTS) if direction.slopes[slot]]
    values = dict.fromkeys(slots, 0 * indices.one)
    values[slots[0]] = (indices.n - index.constant) / index.slopes[slots[0]]
    sequence = indices.substituted([part], values)
    found = series_of(sequence[0]) if sequence else constant_recipe(indices.working, 0)
    rest = term.without(*part.factors).scaled(~part.coefficient)
    # The other factors may have poles where the steps of the sequence fail, so those stay.
    return rest.scaled(1, extraction(indices.of(index), found), *part.named("step"))


def _directions(indices: Indices, term: Term, slots: Collection[int]) -> list[Linear]:
    """Return the forms that a factor, or a factor of the denominator, depends on alone."""
    below = [[indices.one * p] for p, _ in factored(term.coefficient.denominator())]
    groups = [*(f.arguments for f in varying(indices, term, slots)), *below]
    found = dict.fromkeys(direction_of(indices, group) for group in groups)
    return [d for d in found if any(d.slopes[slot] for slot in slots)]


def _natural_directions(indices: Indices, term: Term, slots: Collection[int]) -> set[Linear]:
    """Return the forms of the binomials that are sequences on their own, such as the central one."""
    binomials = (f for f in varying(indices, term, slots) if f.name == "binomial")
    return {
        direction_of(indices, f.arguments)
        for f in binomials
        if all(map(indices.slots, f.arguments))
    }


def _is_coefficient(factor: Factor) -> bool:
    """Return whether a factor is one coefficient of a series."""
    return (factor.name, factor.exponent) in (
        ("binomial", 1),
        ("coefficient", 1),
        ("factorial", -1),
    )


def regroupings(
    region: Region, term: Term, slots: Collection[int], room: int, series_of: SeriesOf
) -> Iterator[list[Term]]:
    """
    Iterate over sums that equal a term, and have these indices in at most ``room`` coefficients.

    Those are binomials or coefficients of series. Beside them, the indices stand in steps, in the
    powers of constants, and in the rational function. If there is one index, it stands above the
    line there.
    """
    indices, seen = region.indices, set()
    for variant in _variants(region, term, slots, room):
        require_time()
        if (key := (variant.coefficient, frozenset(Counter(variant.factors).items()))) in seen:
            continue
        seen.add(key)
        factors = [
            (f, direction_of(indices, f.arguments)) for f in varying(indices, variant, slots)
        ]
        directions = _directions(indices, variant, slots)
        choices = [c for size in range(room + 1) for c in combinations(directions, size)]
        natural = _natural_directions(indices, variant, slots) if room > 1 else set()
        for chosen in sorted(choices, key=lambda c: -len(natural.intersection(c))):
            left = [factor for factor, direction in factors if direction not in chosen]
            if len(left) + len(chosen) <= room and all(map(_is_coefficient, left)):
                try:
                    found = _regrouped(region, variant, slots, chosen, series_of)
                except (GaveUp, Pole):
                    continue
                yield found


def _regrouped(
    region: Region,
    term: Term,
    slots: Collection[int],
    directions: Sequence[Linear],
    series_of: SeriesOf,
) -> list[Term]:
    """Return a term with a sequence for each direction, and with its denominators absorbed."""
    for direction in directions:
        part = _part_along(region.indices, term, direction)
        term = as_sequence(region, term, part, direction, series_of)
    found = without_denominators(region, term, min(slots)) if len(slots) == 1 else [term]
    if found is None:
        raise GaveUp("its denominator depends on the index of the sum")
    return found


def coefficient_forms(region: Region, factor: Factor, given: Sequence[Linear]) -> list[Term]:
    """Return the ways to write a binomial, or a coefficient of a series, as such a coefficient."""
    indices = region.indices
    if factor.name == "factorial":
        return [Term(indices.one, (_exponential(indices, indices.one, factor.arguments[0]),))]
    if factor.name == "binomial":
        a, m = factor.arguments
        bottoms = [m, a - m] if region.proves(a, given) else [m]
        return [Term(indices.one, (f,)) for b in bottoms for f in binomial_forms(indices, a, b)]
    forms = [Term(indices.one, (factor,))]
    if is_finite(region, factor, given) and not is_literal_zero(factor.series[0]):
        forms.append(reflected(indices, factor))
    return forms
