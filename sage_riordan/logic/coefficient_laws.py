r"""
The laws of `[t^m]`, for a series times powers whose exponents are linear in the indices.

Collecting the exponents by index writes any such coefficient as a *column*

.. MATH:: [t^m]\, D \prod_j H_j^{\,j},

where `j` runs over the indices. The series start with 1, so each law holds at all integer points.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from math import inf
from typing import NamedTuple, cast

from ..base.support.bounded import require_time
from ..base.support.truth import YES
from ..base.support.types import Coefficient, FlatFraction
from ..recipes import steps
from ..recipes.expansion import expand
from ..recipes.leaves import Rational
from ..recipes.rationals import constant_recipe, is_monomial, polynomial_recipe, simplest
from ..recipes.recipe import Recipe
from ..theories.calculus import operations as ops
from ..theories.calculus.laurent import Laurent
from ..theories.proofs.equality import compare, first_term
from .cells import Cell, Form
from .goals import require
from .index_ring import LARGEST_DEGREE, IndexRing, Monomial, small
from .summands import Binomial, Extraction, Factor, Factorial, Power, Term, last_order

#: Two series are given to ``equals`` only if they share so many terms.
_FIRST_TERMS = 5

#: A polynomial in the indices whose coefficients are series.
SeriesPolynomial = dict[Monomial, Laurent]


def coefficient(
    ring: IndexRing, order: Form, fixed: Laurent, powers: Iterable[tuple[Laurent, FlatFraction]]
) -> list[Term]:
    """Return `[t^{order}]` of any series times powers, whose first terms are taken outside."""
    if first_term(fixed.recipe) is None:
        return []
    start, lead, unit = _first_term_apart(fixed)
    term, order, units = Term(ring.constant(lead)), order.plus(-start), []
    for base, exponent in powers:
        ring.affine(exponent)
        start, lead, base_unit = _first_term_apart(base)
        if start or lead != 1:
            whole = ring.whole(exponent)
            order = order.minus(whole.times(start))
            term = term if lead == 1 else term.scaled(1, Power(whole, ring.constant(lead)))
        if exponent and not is_monomial(simplest(base_unit), 0):
            units.append((base_unit, exponent))
    return [term.times(Term(ring.one, (Extraction(order, unit, tuple(units)),)))]


def _first_term_apart(series: Laurent) -> tuple[int, Coefficient, Recipe]:
    """Return `v`, `c` and `U` for a series `c\\, t^v U`, where `U` starts with 1."""
    require(series.recipe.prec == inf, "only the first terms of a series are known")
    start, unit = ops.unit_part(series.recipe)
    lead = ops.term(unit, 0)
    return start + series.shift, lead, unit if lead == 1 else ops.scale(unit, ~lead)


def _simple_factors(
    ring: IndexRing, series: Recipe, exponent: FlatFraction
) -> Iterator[tuple[Coefficient | None, FlatFraction]]:
    """Iterate over the factors of a power: `(c, e)` for `(1 + ct)^e`, `(0, a)` for `e^{at}`, else ``None``."""
    series = simplest(series)
    if isinstance(series, Rational):
        for p, sign in zip(series.fraction, (1, -1)):
            if (degree := p.degree()) > 0:
                c = p[1] / (degree * p[0])
                is_power = p == p[0] * p.parent()([1, c]) ** degree
                yield c if is_power else None, sign * degree * exponent
    elif isinstance(series, steps.Power):
        yield from _simple_factors(ring, series.base, exponent * ring.constant(series.exponent))
    elif isinstance(series, steps.Monomial) and not series.exponents()[0] and not series.floor:
        for child, e in zip(series.children, series.exponents()[1:]):
            yield from _simple_factors(ring, child, e * exponent)
    elif isinstance(series, steps.Exp) and _is_linear(inner := simplest(series.argument)):
        yield 0, exponent * ring.constant(ops.term(inner, 1))
    else:
        yield None, exponent


def _is_linear(series: Recipe) -> bool:
    return isinstance(series, Rational) and [p.degree() for p in series.fraction] == [1, 0]


def in_closed_form(ring: IndexRing, factor: Extraction) -> Term | None:
    r"""Return `[t^m] (1 + ct)^a` as `c^m \binom{a}{m}`, and `[t^m] e^{at}` as `a^m/m!`."""
    exponents: dict[Coefficient, FlatFraction] = defaultdict(int)
    for base, exponent in ((factor.fixed, ring.one), *factor.powers):
        for c, e in _simple_factors(ring, base, exponent):
            if c is None:
                return None
            exponents[c] += e
    kinds = [(c, a) for c, a in exponents.items() if a]
    if len(kinds) > 1:
        return None
    c, a = kinds[0] if kinds else (1, 0 * ring.one)
    if not c:
        return Term(ring.one, (Power(factor.m, a), Factorial(factor.m, -1)), (factor.m,))
    return Term(ring.one, (Power(factor.m, ring.constant(c)), Binomial(factor.m, a)))


def reflected(ring: IndexRing, factor: Extraction, degree: Form) -> Term:
    """Return a coefficient of a polynomial of this degree as one of its reverse."""

    def reverse(series: Recipe) -> Laurent:
        return Laurent(
            ring.working, polynomial_recipe(cast(Rational, simplest(series)).top.reverse())
        )

    powers = ((reverse(base), exponent) for base, exponent in factor.powers)
    return coefficient(ring, degree.minus(factor.m), reverse(factor.fixed), powers)[0]


def from_nearer_end(ring: IndexRing, factor: Factor, cell: Cell) -> Term | None:
    """Return a coefficient of a polynomial as one of its reverse, if its order then comes first in a fixed order."""
    if not isinstance(factor, Extraction) or (degree := last_order(ring, factor, cell)) is None:
        return None
    is_nearer = degree.minus(factor.m).slopes < factor.m.slopes
    return reflected(ring, factor, degree) if is_nearer else None


def as_polynomial(ring: IndexRing, factor: Extraction) -> FlatFraction:
    r"""Return a coefficient of constant order, from `B^e = \sum_i \binom{e}{i} (B - 1)^i`."""
    if (order := small(factor.m.constant)) < 0:
        return 0 * ring.one
    varying = [(base, e) for base, e in factor.powers if ring.indices(e)]
    constant = [(base, ring.value(e)) for base, e in factor.powers if not ring.indices(e)]
    parts = [(ring.one, expand(ops.times_powers(factor.fixed, constant), order + 1))]
    for base, e in varying:
        rest, before, parts = expand(base, order + 1) - 1, parts, []
        for c, p in before:
            for i in range(small(order, LARGEST_DEGREE) + 1):
                require_time()
                parts.append((c, p))
                c, p = c * ((e - i) / (i + 1)), (p * rest).truncate(order + 1)
    return sum((c * ring.constant(p[order]) for c, p in parts if p[order]), 0 * ring.one)


def theta(series: Laurent) -> Laurent:
    """Return a series with each term multiplied by its exponent."""
    own = Laurent(series.domain, ops.derivative(series.recipe), series.shift + 1)
    return own + series * series.shift if series.shift else own


def rate(unit: Recipe) -> Laurent:
    """Return `t U'/U`."""
    if isinstance(unit, steps.Exp):
        return theta(Laurent(unit.working, unit.argument))
    if isinstance(unit, steps.Power):
        return rate(unit.base) * unit.exponent
    return theta(Laurent(unit.working, unit)) / Laurent(unit.working, unit)


class Column(NamedTuple):
    """The coefficient of order `m` in `D` times each `H_j` to the power of its index."""

    m: Form
    D: Recipe
    H: Mapping[str, Recipe]

    def powers(self, ring: IndexRing) -> list[tuple[Recipe, FlatFraction]]:
        return [(base, ring.of_monomial(((index, 1),))) for index, base in self.H.items()]


def as_column(ring: IndexRing, factor: Extraction) -> Column:
    constants, by_index = [], defaultdict(list)
    for base, exponent in factor.powers:
        slopes, constant = ring.affine(exponent)
        constants.append((base, constant))
        for index, slope in slopes.items():
            by_index[index].append((base, slope))
    one = constant_recipe(ring.working, 1)
    bases = {index: ops.times_powers(one, by_index[index]) for index in sorted(by_index)}
    return Column(factor.m, ops.times_powers(factor.fixed, constants), bases)


def add_to(total: SeriesPolynomial, monomial: Monomial, series: Laurent) -> None:
    total[monomial] = total[monomial] + series if monomial in total else series


def without_index(column: Column, polynomial: SeriesPolynomial, v: str) -> SeriesPolynomial:
    r"""
    Return a polynomial without the index `v` that has the same coefficient in place of `D`.

    The order of the column is `\sum_j \mu_j\, j + \mu`, with `\mu_v \neq 0`. Multiplying a coefficient
    by its order is applying `\theta = t\, d/dt` to its series. With `u_j = \mu_j - t H_j'/H_j`, that
    says that `\sum_j j\, u_j F` and `\theta F - \mu F` have the same coefficient. Put `F = G/u_v`.
    """
    one = Laurent(column.D.working, constant_recipe(column.D.working, 1))
    u = {j: one * column.m.slope(j) for j in sorted(column.m.indices | set(column.H))}
    for j, base in column.H.items():
        u[j] = u[j] - rate(base)
    polynomial = dict(polynomial)
    while (
        polynomial and (top := max(polynomial, key=lambda m: dict(m).get(v, 0))) and v in dict(top)
    ):
        require_time()
        F, lower = polynomial.pop(top) / u[v], _times_index(top, v, -1)
        add_to(polynomial, lower, theta(F) - F * column.m.constant)
        for j in (j for j in u if j != v):
            add_to(polynomial, _times_index(lower, j, 1), -F * u[j])
    return polynomial


def _times_index(monomial: Monomial, index: str, exponent: int) -> Monomial:
    exponents = dict(monomial)
    exponents[index] = exponents.get(index, 0) + exponent
    return tuple(sorted(item for item in exponents.items() if item[1]))


def lagrange_series(
    ring: IndexRing, factor: Extraction, direction: Form
) -> tuple[Recipe, Laurent, list[FlatFraction]]:
    r"""
    Return `V`, `1 - tV'/V` and new exponents, with which the series is `F V^m` for an `F` that is constant along a direction.

    Lagrange's formula then says that `[t^m]\, F V^m = [w^m]\, (F/(1 - tV'/V))(\varphi)`, for the series
    `\varphi = w\, V(\varphi)` and all integers `m`.
    """
    speed = factor.m.slope_along(direction)
    one, shares, exponents = constant_recipe(ring.working, 1), [], []
    below = Laurent(ring.working, one)
    for base, exponent in factor.powers:
        slopes, zero = ring.affine(exponent)[0], ring.working.work.zero()
        share = sum((c * direction.slope(index) for index, c in slopes.items()), zero) / speed
        shares.append((base, share))
        exponents.append(exponent - ring.constant(share) * ring.of(factor.m))
        below = below - rate(base) * share if share else below
    return ops.times_powers(one, shares), below, exponents


def solution_of_lagrange(V: Recipe) -> Recipe:
    r"""Return the `\varphi = w\, V(\varphi)`."""
    return ops.reverse(ops.divide_by_unit(polynomial_recipe(V.ring.gen()), V))


def with_constant_exponents(ring: IndexRing, factor: Extraction, direction: Form) -> Extraction:
    """Return the same coefficient, with exponents that are constant along a direction."""
    V, below, exponents = lagrange_series(ring, factor, direction)
    phi = solution_of_lagrange(V)
    powers = ((ops.compose(base, phi), e) for (base, _), e in zip(factor.powers, exponents) if e)
    fixed = ops.compose(ops.divide_by_unit(factor.fixed, below.series()), phi)
    return Extraction(factor.m, fixed, tuple(powers))


def stretched(series: Recipe, c: Coefficient, stride: int = 1) -> Recipe:
    """Return a series at `c\\, t^{stride}`."""
    return ops.compose(series, polynomial_recipe(series.ring([c]) << stride))


class SeriesNumbers:
    """Gives each series a number. Two get the same one only if they are proved to be equal."""

    def __init__(self, ring: IndexRing) -> None:
        self.ring = ring
        self._numbers: dict[Recipe, int] = {}
        self._by_first_terms: dict[Hashable, list[Recipe]] = defaultdict(list)
        self._columns: dict[Extraction, Column] = {}

    def of(self, series: Recipe) -> int:
        if series not in self._numbers:
            alike = self._by_first_terms[tuple(expand(series, _FIRST_TERMS).list())]
            same = next((s for s in alike if compare(series.working, s, series) is YES), None)
            self._numbers[series] = len(self._numbers) if same is None else self._numbers[same]
            if same is None:
                alike.append(series)
        return self._numbers[series]

    def column(self, factor: Extraction) -> Column:
        if factor not in self._columns:
            column, one = as_column(self.ring, factor), constant_recipe(self.ring.working, 1)
            bases = {index: H for index, H in column.H.items() if self.of(H) != self.of(one)}
            self._columns[factor] = column._replace(H=bases)
        return self._columns[factor]

    def family(self, factor: Extraction) -> tuple[object, ...]:
        """Return what coefficients share that differ only in `D`, and in the constant of their order."""
        bases = self.column(factor).H
        return factor.m.slopes, tuple((index, self.of(base)) for index, base in bases.items())

    def identity(self, factor: Extraction) -> tuple[object, ...]:
        """Return what only equal coefficients share."""
        return self.family(factor), factor.m.constant, self.of(self.column(factor).D)
