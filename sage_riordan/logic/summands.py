r"""
Terms: what formulas mean to the checker.

A term is a rational function of the indices times some factors, where its *conditions* hold, and
else 0. It may be summed over some of its indices. Whoever makes a term sees to two things. Each of
its parts has a value wherever its conditions hold. And those leave finitely many values to the
indices that are summed over.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Callable, NamedTuple, Union

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ

from ..base.support.bounded import require_time
from ..base.support.types import Coefficient, FlatFraction
from ..recipes.rationals import is_polynomial, simplest
from ..recipes.recipe import Recipe
from ..theories.calculus import operations as ops
from .cells import Cell, Form, index_of
from .index_ring import IndexRing, small


class Factorial(NamedTuple):
    """`m!` to an ``exponent``. Its reciprocal is 0 for `m < 0`."""

    m: Form
    exponent: int = 1


class Binomial(NamedTuple):
    r"""`a (a - 1) \cdots (a - m + 1)/m!` to an ``exponent``, where `a` is the ``top``. It is 0 for `m < 0`."""

    m: Form
    top: FlatFraction
    exponent: int = 1


class Power(NamedTuple):
    """A ``base`` to the power `m`, with `0^0 = 1`."""

    m: Form
    base: FlatFraction


class Extraction(NamedTuple):
    """`[t^m]` of a ``fixed`` series times ``powers`` of others. All these series start with 1."""

    m: Form
    fixed: Recipe
    powers: tuple[tuple[Recipe, FlatFraction], ...] = ()


Factor = Union[Factorial, Binomial, Power, Extraction]


class Term(NamedTuple):
    """A ``rational`` function times ``factors``, where the ``conditions`` are at least 0."""

    rational: FlatFraction
    factors: tuple[Factor, ...] = ()
    conditions: tuple[Form, ...] = ()
    summed: frozenset[str] = frozenset()

    @property
    def extractions(self) -> list[Extraction]:
        return [factor for factor in self.factors if isinstance(factor, Extraction)]

    def times(self, other: Term) -> Term:
        """Return the product with a term that has none of the summed indices, nor sums over one of ours."""
        return Term(
            self.rational * other.rational,
            self.factors + other.factors,
            self.conditions + other.conditions,
            self.summed | other.summed,
        )

    def scaled(self, c: FlatFraction | int) -> Term:
        return self._replace(rational=self.rational * c)

    def where(self, *forms: Form) -> Term:
        """Return the term with more conditions."""
        return self._replace(conditions=self.conditions + forms)

    def without(self, *factors: Factor) -> Term:
        """Return the term with each of these very factors taken out once."""
        left = list(self.factors)
        for factor in factors:
            del left[next(i for i, own in enumerate(left) if own is factor)]
        return self._replace(factors=tuple(left))

    def replaced(self, change: Callable[[Factor], Term | None]) -> Term:
        """Return the term with an equal term for each factor for which ``change`` gives one."""
        found = self._replace(factors=())
        for factor in self.factors:
            found = found.times(change(factor) or Term(self.rational**0, (factor,)))
        return found


def _fractions_in(factor: Factor) -> list[FlatFraction]:
    if isinstance(factor, Extraction):
        return [exponent for _, exponent in factor.powers]
    if isinstance(factor, Binomial):
        return [factor.top]
    return [factor.base] if isinstance(factor, Power) else []


def indices_of_factor(ring: IndexRing, factor: Factor) -> set[str]:
    return factor.m.indices | ring.indices(*_fractions_in(factor))


def indices_of(ring: IndexRing, term: Term) -> set[str]:
    """Return the indices that stand in a term, and are not summed over."""
    parts = (indices_of_factor(ring, factor) for factor in term.factors)
    return ring.indices(term.rational).union(*parts, Cell(term.conditions).indices) - term.summed


def substituted_factor(ring: IndexRing, factor: Factor, index: str, value: Form) -> Factor:
    def changed(f: FlatFraction) -> FlatFraction:
        return ring.substituted(f, index, value)

    m = factor.m.substituted(index, value)
    if isinstance(factor, Extraction):
        return Extraction(m, factor.fixed, tuple((base, changed(e)) for base, e in factor.powers))
    if isinstance(factor, Binomial):
        return Binomial(m, changed(factor.top), factor.exponent)
    return Power(m, changed(factor.base)) if isinstance(factor, Power) else factor._replace(m=m)


def substituted(ring: IndexRing, terms: Iterable[Term], index: str, value: Form) -> list[Term]:
    """Return terms with a form in place of an index, over which they are then not summed."""
    found = []
    for rational, factors, conditions, summed in terms:
        cell = Cell(conditions).substituted(index, value)
        if not cell.is_empty:
            moved = tuple(substituted_factor(ring, f, index, value) for f in factors)
            rational = ring.substituted(rational, index, value)
            found.append(Term(rational, moved, tuple(cell.forms), summed - {index}))
    return found


def renamed(ring: IndexRing, term: Term, summed: frozenset[str]) -> list[Term]:
    """Return a term as a sum over as many other indices, none of which is free in it."""
    found = [term]
    for old, new in zip(sorted(term.summed - summed), sorted(summed - term.summed)):
        found = substituted(ring, found, old, index_of(new))
    return [part._replace(summed=summed) for part in found]


def _degree(series: Recipe) -> int | None:
    """Return the degree of a series that is a polynomial."""
    series = simplest(series)
    return int(series.top.degree()) if is_polynomial(series) else None


def last_order(ring: IndexRing, factor: Extraction, cell: Cell) -> Form | None:
    """Return the degree of the series of a factor, if that is a polynomial throughout a cell."""
    total = Form()
    for base, exponent in ((factor.fixed, ring.one), *factor.powers):
        degree, count = _degree(base), ring.form(exponent)
        if degree is None or count is None or not cell.implies(count):
            return None
        total = total.plus(count.times(degree))
    return total


def support(ring: IndexRing, factors: Sequence[Factor], cell: Cell) -> list[Form]:
    """Return forms that are at least 0 wherever, in a cell, none of these factors is 0."""
    found = [
        factor.m
        for factor in factors
        if isinstance(factor, Extraction)
        or (isinstance(factor, Binomial) and factor.exponent > 0)
        or (isinstance(factor, Factorial) and factor.exponent < 0)
    ]
    inside = cell.given(*found)
    for factor in factors:
        last = None
        if isinstance(factor, Extraction):
            last = last_order(ring, factor, inside)
        elif isinstance(factor, Binomial) and factor.exponent > 0:
            top = ring.form(factor.top)
            last = top if top is not None and inside.implies(top) else None
        if last is not None:
            found.append(last.minus(factor.m))
    return found


def _value_of_factor(ring: IndexRing, factor: Factor) -> Coefficient:
    work, m = ring.working.work, small(factor.m.constant)
    if isinstance(factor, Power):
        return ring.value(factor.base) ** m
    if m < 0:
        return work.zero()
    if isinstance(factor, Factorial):
        return work(ZZ(m).factorial()) ** factor.exponent
    if isinstance(factor, Binomial):
        top = ring.value(factor.top)
        return (
            prod((top - i for i in range(m)), work.one()) / ZZ(m).factorial()
        ) ** factor.exponent
    powers = [(base, ring.value(exponent)) for base, exponent in factor.powers]
    return ops.term(ops.times_powers(factor.fixed, powers), m)


def value(ring: IndexRing, term: Term) -> Coefficient:
    """Return a term that has no free index, and whose conditions can hold."""
    require_time()
    if not term.summed:
        return prod((_value_of_factor(ring, f) for f in term.factors), ring.value(term.rational))
    index, cell = min(term.summed), Cell(term.conditions)
    low, high = cell.least(index_of(index)), cell.greatest(index_of(index))
    places = (Form((), i) for i in range(int(low), int(high) + 1)) if low <= high else ()
    parts = (part for place in places for part in substituted(ring, [term], index, place))
    return sum((value(ring, part) for part in parts), ring.working.work.zero())
