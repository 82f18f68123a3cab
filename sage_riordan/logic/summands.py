r"""
Terms: what formulas mean to the checker.

A term is a rational function of the indices times some factors, where its *conditions* hold, and
else 0. It may be summed over some of its indices. Whoever makes a term sees to two things. Each of
its parts has a value wherever its conditions hold. And those leave finitely many values to the
indices that are summed over.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Callable, ClassVar, NamedTuple, TypeVar, Union

from ..base.support.types import FlatFraction
from ..recipes.rationals import is_polynomial, simplest
from ..recipes.recipe import Recipe
from .cells import Cell, Form, index_of
from .goals import Refusal
from .index_ring import IndexRing


@dataclass(frozen=True)
class Factorial:
    """`m!` to an ``exponent``. Its reciprocal is 0 for `m < 0`."""

    m: Form
    exponent: int = 1


@dataclass(frozen=True)
class Gamma:
    r"""`\Gamma(c + m)` to an ``exponent``. The constant `c` is no integer, and has the integer part 0."""

    m: Form
    c: FlatFraction
    exponent: int = 1


@dataclass(frozen=True)
class Binomial:
    r"""`a (a - 1) \cdots (a - m + 1)/m!` to an ``exponent``, where `a` is the ``top``. It is 0 for `m < 0`."""

    m: Form
    top: FlatFraction
    exponent: int = 1


@dataclass(frozen=True)
class Power:
    """A ``base`` to the power `m`, with `0^0 = 1`."""

    m: Form
    base: FlatFraction


@dataclass(frozen=True)
class Extraction:
    """`[t^m]` of a ``fixed`` series times ``powers`` of others. All these series start with 1."""

    m: Form
    fixed: Recipe
    powers: tuple[tuple[Recipe, FlatFraction], ...] = ()


@dataclass(frozen=True)
class Entry:
    """The term of a ``family`` whose first index is `m`. See :mod:`.families`."""

    m: Form
    rest: tuple[Form, ...]
    family: Any

    @staticmethod
    def of(family: Any, forms: Sequence[Form]) -> Entry:
        return Entry(forms[0], tuple(forms[1:]), family)

    @property
    def forms(self) -> tuple[Form, ...]:
        return self.m, *self.rest


@dataclass(frozen=True)
class HighPower:
    """A constant ``base``, which is not 0, to a ``polynomial`` with integer coefficients."""

    base: FlatFraction
    polynomial: FlatFraction
    m: ClassVar[Form] = Form()


Factor = Union[Factorial, Gamma, Binomial, Power, Extraction, Entry, HighPower]
_Kind = TypeVar("_Kind", bound=Factor)


class Term(NamedTuple):
    """A ``rational`` function times ``factors``, where the ``conditions`` are at least 0."""

    rational: FlatFraction
    factors: tuple[Factor, ...] = ()
    conditions: tuple[Form, ...] = ()
    summed: frozenset[str] = frozenset()

    def of_kind(self, kind: type[_Kind]) -> list[_Kind]:
        return [factor for factor in self.factors if isinstance(factor, kind)]

    @property
    def extractions(self) -> list[Extraction]:
        return self.of_kind(Extraction)

    @property
    def units(self) -> frozenset[tuple[FlatFraction, int]]:
        r"""The `c`, with their exponents, whose `\Gamma(c)` keep the values of the term out of the field."""
        exponents: Counter[FlatFraction] = Counter()
        for factor in self.of_kind(Gamma):
            exponents[factor.c] += factor.exponent
        return frozenset(item for item in exponents.items() if item[1])

    def times(self, other: Term) -> Term:
        """Return the product with a term that has none of the summed indices, nor sums over one of ours."""
        return Term(
            other.rational if self.rational.is_one() else self.rational * other.rational,
            self.factors + other.factors,
            self.conditions + other.conditions,
            self.summed | other.summed,
        )

    def scaled(self, c: FlatFraction | int, *factors: Factor) -> Term:
        """Return the term times a rational function, and more factors."""
        rational = self.rational if type(c) is int and c == 1 else self.rational * c
        return Term(rational, self.factors + factors, self.conditions, self.summed)

    def where(self, *forms: Form) -> Term:
        """Return the term with more conditions."""
        return self._replace(conditions=self.conditions + forms)

    def without(self, *factors: Factor) -> Term:
        """Return the term with each of these factors taken out once."""
        left = list(self.factors)
        for factor in factors:
            left.remove(factor)
        return self._replace(factors=tuple(left))

    def replaced(self, change: Callable[[Factor], Term | None]) -> Term:
        """Return the term with an equal term for each factor for which ``change`` gives one."""
        found = self._replace(factors=())
        for factor in self.factors:
            found = found.times(change(factor) or Term(self.rational**0, (factor,)))
        return found


def collected(terms: Iterable[Term]) -> list[Term]:
    """Return the same sum, with its rational functions added up where all else is the same."""
    totals: dict[Hashable, Term] = {}
    for term in terms:
        key = frozenset(Counter(term.factors).items()), frozenset(term.conditions), term.summed
        known = totals.get(key)
        totals[key] = known._replace(rational=known.rational + term.rational) if known else term
    return [term for term in totals.values() if term.rational]


def inverse(factor: Factor) -> Factor:
    """Return 1 over a factor."""
    if isinstance(factor, (Extraction, Entry)):
        raise Refusal("it divides by a coefficient of a series, or by a named number")
    if isinstance(factor, HighPower):
        return HighPower(factor.base, -factor.polynomial)
    if isinstance(factor, Power):
        return Power(factor.m.times(-1), factor.base)
    return replace(factor, exponent=-factor.exponent)


def fractions_in(factor: Factor) -> list[FlatFraction]:
    """Return the arguments of a factor, but for `m`, that may have indices."""
    if isinstance(factor, Extraction):
        return [exponent for _, exponent in factor.powers]
    if isinstance(factor, Binomial):
        return [factor.top]
    if isinstance(factor, HighPower):
        return [factor.polynomial]
    return [factor.base] if isinstance(factor, Power) else []


def indices_of_factor(ring: IndexRing, factor: Factor) -> set[str]:
    forms = factor.forms if isinstance(factor, Entry) else [factor.m]
    return ring.indices(*fractions_in(factor)).union(*(form.indices for form in forms))


def indices_of(ring: IndexRing, term: Term) -> set[str]:
    """Return the indices that stand in a term, and are not summed over."""
    parts = (indices_of_factor(ring, factor) for factor in term.factors)
    return ring.indices(term.rational).union(*parts, Cell(term.conditions).indices) - term.summed


def substituted_factor(ring: IndexRing, factor: Factor, values: Mapping[str, Form]) -> Factor:
    m = factor.m.substituted(values)
    if isinstance(factor, Extraction):
        powers = ((base, ring.substituted(e, values)) for base, e in factor.powers)
        return Extraction(m, factor.fixed, tuple((base, e) for base, e in powers if e))
    if isinstance(factor, Binomial):
        return Binomial(m, ring.substituted(factor.top, values), factor.exponent)
    if isinstance(factor, Power):
        return Power(m, ring.substituted(factor.base, values))
    if isinstance(factor, HighPower):
        return HighPower(factor.base, ring.substituted(factor.polynomial, values))
    if isinstance(factor, Entry):
        return Entry.of(factor.family, [form.substituted(values) for form in factor.forms])
    return replace(factor, m=m)


def substituted(ring: IndexRing, terms: Iterable[Term], values: Mapping[str, Form]) -> list[Term]:
    """Return terms with forms in place of some indices, over which they are then not summed."""
    found = []
    for rational, factors, conditions, summed in terms:
        cell = Cell(conditions).substituted(values)
        if not cell.is_empty:
            moved = tuple(substituted_factor(ring, f, values) for f in factors)
            rational = ring.substituted(rational, values)
            found.append(Term(rational, moved, tuple(cell.forms), summed.difference(values)))
    return found


def renamed(ring: IndexRing, term: Term, summed: frozenset[str]) -> list[Term]:
    """Return a term as a sum over as many other indices, none of which is free in it."""
    names = dict(zip(sorted(term.summed - summed), map(index_of, sorted(summed - term.summed))))
    found = substituted(ring, [term], names) if names else [term]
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
    found += (wall for f in factors if isinstance(f, Entry) for wall in f.family.walls(f))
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
