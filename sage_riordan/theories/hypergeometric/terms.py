r"""
Terms in integer indices: the one form in which formulas are computed with.

They are written in a flat ring, whose first variables stand for `n` and `k`. The other four are
indices of summation: a term that has one stands for its sum over all integer values of it. The
limits of that sum are among the factors of the term, as *steps*.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ...base.fields.domain import WorkingDomain
from ...base.kernels.multivariate import flat_ring
from ...base.support.bounded import GaveUp
from ...base.support.memory import factorial_bytes, require_bytes, require_count
from ...base.support.poles import Pole, no_value
from ...base.support.types import Coefficient, FlatFraction, FlatPolynomial, RationalNumber
from ...recipes.recipe import Recipe
from ..calculus import operations as ops
from .inequalities import SLOTS, Linear, projected

#: The slots of the indices that are summed over.
INNER_SLOTS = range(2, SLOTS)


class Factor(NamedTuple):
    r"""
    A factor of a term, to an integer ``exponent``.

    ===============  ===========================  ================================================
    ``name``         ``arguments``                value
    ===============  ===========================  ================================================
    ``binomial``     `a, m`                       `a(a-1)\cdots(a-m+1)/m!`, and 0 for `m < 0`
    ``factorial``    `m`                          `m!`; its reciprocal is 0 for `m < 0`
    ``gamma``        `c, m`                       `\Gamma(c + m)/\Gamma(c)`, where `c` is no integer
    ``power``        `a, m`                       `a^m`
    ``step``         `m`                          1 for `m \geq 0`; else the term is 0, poles or not
    ``coefficient``  `e_1, \dots, e_r, m`         `[t^m]\, f_0 f_1^{e_1} \cdots f_r^{e_r}`
    ``undefined``    none                         none: the term has a pole wherever its steps hold
    ===============  ===========================  ================================================

    Here `m` is an integer linear form. The `f_i` are the ``series``; all but `f_0` start with 1.
    """

    name: str
    arguments: tuple[FlatFraction, ...]
    exponent: int = 1
    series: tuple[Recipe, ...] = ()


class Term(NamedTuple):
    """A rational function of the indices, times ``factors`` whose arguments are linear in them."""

    coefficient: FlatFraction
    factors: tuple[Factor, ...] = ()

    def times(self, other: Term) -> Term:
        """Return the product."""
        return Term(self.coefficient * other.coefficient, self.factors + other.factors)

    def scaled(self, c: FlatFraction | int, *factors: Factor) -> Term:
        """Return the term times a rational function, and more factors."""
        return Term(self.coefficient * c, self.factors + factors)

    def without(self, *factors: Factor) -> Term:
        """Return the term with each of these factors taken out once."""
        left = list(self.factors)
        for factor in factors:
            left.remove(factor)
        return Term(self.coefficient, tuple(left))

    def named(self, *names: str) -> list[Factor]:
        """Return the factors of these kinds."""
        return [factor for factor in self.factors if factor.name in names]


def step(argument: FlatFraction) -> Factor:
    return Factor("step", (argument,))


def reciprocal(term: Term) -> Term:
    """Return 1 over a term that has no steps and no sums."""
    return Term(~term.coefficient, tuple(f._replace(exponent=-f.exponent) for f in term.factors))


def collected(terms: Iterable[Term]) -> list[Term]:
    """Return the same sum, with the terms that have the same factors added up."""
    totals: dict[frozenset[tuple[Factor, int]], Term] = {}
    for term in terms:
        key = frozenset(Counter(term.factors).items())
        known = totals.get(key)
        totals[key] = Term(known.coefficient + term.coefficient, known.factors) if known else term
    return [term for term in totals.values() if term.coefficient]


def binomial_value(top: Coefficient, bottom: int) -> Coefficient:
    """Return a binomial coefficient whose upper argument is any field element."""
    if bottom < 0:
        return 0
    if top in ZZ:
        return ZZ(top).binomial(bottom)
    return prod(top - i for i in range(bottom)) / ZZ(bottom).factorial()


def rising(f: FlatFraction, count: int) -> FlatFraction:
    r"""Return `\Gamma(f + count)/\Gamma(f)`."""
    one = f.parent().one()
    above = prod((f + i for i in range(count)), one)
    return above / prod((f - i for i in range(1, 1 - count)), one)


def factor_value(name: str, arguments: Sequence[Coefficient], exponent: int) -> Coefficient:
    """Return a power of a factor at numbers, or raise ``ZeroDivisionError`` at a pole."""
    if name == "undefined":
        raise ZeroDivisionError
    first, index = arguments[0], ZZ(QQ(arguments[-1]))
    if index.nbits() > 16 and not (name == "power" and first in (0, 1, -1)):
        require_bytes(8 * factorial_bytes(abs(int(index))), "a factor of this formula")
    if name == "factorial":
        return index.factorial() ** exponent if index >= 0 else QQ.zero() ** -exponent
    if name == "power":
        return (QQ.one() * first) ** (index * exponent)
    if name == "gamma":
        return rising(first, int(index)) ** exponent
    return (QQ.one() * binomial_value(first, int(index))) ** exponent


class Indices:
    """The rational functions of `n`, `k` and the indices of sums over a working field."""

    def __init__(self, working: WorkingDomain) -> None:
        self.working, self.flat = working, flat_ring(working.work)
        self.variables = (self.flat.x, self.flat.y, *self.flat.spare)
        self.all = tuple(map(self.flat.fractions, self.variables))
        self.n, self.k, *self.inner = self.all
        self.one = self.flat.fractions.one()
        self._expanded: dict[FlatPolynomial, dict[tuple[int, ...], Coefficient]] = {}
        self._forms: dict[FlatFraction, Linear | None] = {}

    def constant(self, c: Coefficient) -> FlatFraction:
        """Return a working element."""
        if self.working.is_fast:
            return self.flat.fractions(self.flat.ring(c))
        return self.flat.from_fraction(self.working.ring([c]), self.working.ring.one())

    def of(self, form: Linear) -> FlatFraction:
        """Return a linear form."""
        terms = (a * v for a, v in zip(form.slopes, self.variables) if a)
        return self.flat.fractions(sum(terms, self.flat.ring(form.constant)))

    def monomials(self, p: FlatPolynomial) -> dict[tuple[int, ...], Coefficient]:
        """Return the working coefficients of a polynomial, by the exponents of the indices."""
        if p not in self._expanded:
            self._expanded[p] = self.flat.to_terms(p, len(self.variables))
        return self._expanded[p]

    def at(self, f: FlatFraction, point: Sequence[int] = ()) -> Coefficient:
        """Return ``f`` as a working element, where the indices after ``point`` are 0."""
        if (form := self.form(f)) is not None:
            return self.working.work(form.at(point))
        zero, values = self.working.work.zero(), (*point, *[0] * SLOTS)
        top, bottom = (
            sum((c * math.prod(map(pow, values, e)) for e, c in self.monomials(p).items()), zero)
            for p in (f.numerator(), f.denominator())
        )
        return top / bottom

    def slots(self, *fractions: FlatFraction) -> set[int]:
        """Return the slots of the indices that stand in these fractions."""
        parts = (p for f in fractions for p in (f.numerator(), f.denominator()))
        return {i for p in parts for i, degree in zip(range(SLOTS), p.degrees()) if degree > 0}

    def slots_of(self, term: Term) -> set[int]:
        """Return the slots of the indices that stand in a term."""
        return self.slots(term.coefficient, *(a for f in term.factors for a in f.arguments))

    def summed(self, term: Term) -> list[int]:
        """Return the slots of the indices that a term is summed over, the innermost first."""
        return sorted(self.slots_of(term).intersection(INNER_SLOTS), reverse=True)

    def is_constant(self, f: FlatFraction) -> bool:
        """Return whether ``f`` has no index."""
        return not self.slots(f)

    def as_rational(self, f: FlatFraction) -> RationalNumber | None:
        """Return ``f`` if it is a rational number."""
        top, bottom = f.numerator(), f.denominator()
        if not (top.is_constant() and bottom.is_constant()):
            return None
        value = top.constant_coefficient() / bottom.constant_coefficient()
        return QQ(value) if value in QQ else None

    def as_integer(self, f: FlatFraction) -> int | None:
        """Return ``f`` if it is an integer."""
        form = self.form(f)
        return None if form is None or any(form.slopes) else form.constant

    def form(self, f: FlatFraction) -> Linear | None:
        """Return ``f`` if it is an integer linear form."""
        try:
            return self._forms[f]
        except KeyError:
            return self._forms.setdefault(f, self._new_form(f))

    def _new_form(self, f: FlatFraction) -> Linear | None:
        top, bottom = f.numerator(), f.denominator()
        if top.degree() > 1 or not bottom.is_constant():
            return None
        values, scale = [0] * (SLOTS + 1), bottom.constant_coefficient()
        for exponents, c in top.dict().items():
            slot = next(iter(exponents.nonzero_positions()), None)
            if (slot is not None and slot >= SLOTS) or (c := c / scale) not in ZZ:
                return None
            values[SLOTS if slot is None else slot] = int(ZZ(c))
        return Linear(tuple(values[:SLOTS]), values[SLOTS])

    def linear(self, f: FlatFraction) -> Linear:
        """Return ``f``, which is known to be an integer linear form."""
        form = self.form(f)
        assert form is not None, "lower arguments, orders and steps are integer linear forms"
        return form

    def slope(self, f: FlatFraction, slot: int) -> FlatFraction:
        """Return the coefficient of one index in a linear function."""
        if (form := self.form(f)) is not None:
            return self.one * form.slopes[slot]
        return self.flat.fractions(f.numerator().derivative(self.variables[slot]), f.denominator())

    def is_linear(self, f: FlatFraction) -> bool:
        """Return whether ``f`` is linear in the indices, with any constants as coefficients."""
        degrees = (sum(e) for e in self.monomials(f.numerator()))
        return self.is_constant(self.one * f.denominator()) and max(degrees, default=0) <= 1

    def slopes(self, f: FlatFraction) -> Linear | None:
        """Return ``f`` without its constant, if that is an integer linear form."""
        if (form := self.form(f)) is not None:
            return Linear(form.slopes)
        return self.form(f - self.constant(self.at(f))) if self.is_linear(f) else None

    def integer_form(self, f: FlatFraction) -> tuple[int, int, int] | None:
        """Return `a`, `b` and `c`, if ``f`` is `an + bk + c` with integers."""
        form = self.form(f)
        if form is None or any(form.slopes[2:]):
            return None
        return form.slopes[0], form.slopes[1], form.constant

    def steps(self, term: Term) -> list[Linear]:
        """Return the inequalities outside of which a term is 0 by its steps."""
        return [self.linear(factor.arguments[0]) for factor in term.named("step")]

    def with_steps(self, term: Term, system: Iterable[Linear]) -> Term:
        """Return a term with these steps in place of its own."""
        others = (factor for factor in term.factors if factor.name != "step")
        return Term(term.coefficient, (*others, *(step(self.of(form)) for form in system)))

    def _point(self, values: Mapping[int, FlatFraction]) -> list[FlatPolynomial]:
        point = list(self.flat.ring.gens())
        for slot, value in values.items():
            value = self.one * value
            point[slot] = value.numerator() / value.denominator().constant_coefficient()
        return point

    def _at_point(self, f: FlatFraction, point: list[FlatPolynomial]) -> FlatFraction:
        top, bottom = f.numerator()(*point), f.denominator()
        if bottom.is_one():
            return self.flat.fractions(top)
        return self.flat.fractions(top) / bottom(*point)

    def put(self, f: FlatFraction, *values: FlatFraction) -> FlatFraction:
        """Return ``f`` with polynomials for the first indices."""
        return self._at_point(f, self._point(dict(enumerate(values))))

    def substituted(self, terms: Iterable[Term], values: Mapping[int, FlatFraction]) -> list[Term]:
        """Return terms with polynomials for some indices, without those that a step ends."""
        found, point = [], self._point(values)
        for coefficient, factors in terms:
            moved = [
                f._replace(arguments=tuple(self._at_point(a, point) for a in f.arguments))
                for f in factors
            ]
            fixed = {f: self.as_integer(f.arguments[0]) for f in moved if f.name == "step"}
            if all(value is None or value >= 0 for value in fixed.values()):
                kept = tuple(f for f in moved if f.name != "step" or fixed[f] is None)
                try:
                    found.append(Term(self._at_point(coefficient, point), kept))
                except ZeroDivisionError:
                    found.append(Term(self.one, (Factor("undefined", ()), *kept)))
        return found

    def moved(self, terms: Iterable[Term], *values: FlatFraction) -> list[Term]:
        """Return terms with polynomials for the first indices."""
        return self.substituted(terms, dict(enumerate(values)))

    def value(self, terms: Iterable[Term], *point: int) -> Coefficient:
        """Return a sum of terms at these values of `n` and `k`, or raise :class:`Pole`."""
        total = self.working.work.zero()
        for term in terms:
            for place in self._places(term, point):
                try:
                    parts = (self._factor_at(f, place) for f in term.factors if f.name != "step")
                    total += prod(parts, self.at(term.coefficient, place))
                except ZeroDivisionError:
                    where = ", ".join(f"{name} = {i}" for name, i in zip("nk", point))
                    raise Pole(no_value(where), point) from None
        return total

    def _places(self, term: Term, point: Sequence[int]) -> list[tuple[int, ...]]:
        """Return the values of all indices, after this start, at which the steps of a term hold."""
        system, summed = self.steps(term), self.summed(term)
        places = [(*point, 0, 0)[:2]]
        for slot in range(2, max(summed, default=1) + 1):
            own = [f for f in projected(system, range(SLOTS - 1, slot, -1)) if f.slopes[slot]]
            places = [
                (*place, i)
                for place in places
                for i in (_between(own, place) if slot in summed else [0])
            ]
        return [place for place in places if all(form.at(place) >= 0 for form in system)]

    def _factor_at(self, factor: Factor, place: Sequence[int]) -> Coefficient:
        values = [self.at(a, place) for a in factor.arguments]
        if factor.name != "coefficient":
            return factor_value(factor.name, values, factor.exponent)
        if (order := int(QQ(values[-1]))) < 0:
            return self.working.work.zero() ** factor.exponent
        return ops.term(power_product(factor.series, values[:-1]), order) ** factor.exponent


def _between(system: Sequence[Linear], place: Sequence[int]) -> range:
    """Return the values of the next index after ``place`` at which these inequalities hold."""
    bounds = [(form.slopes[len(place)], form.at(place)) for form in system]
    lower, upper = [-(c // a) for a, c in bounds if a > 0], [c // -a for a, c in bounds if a < 0]
    if not (lower and upper):
        raise GaveUp("a sum does not end")
    require_count("max_terms", min(upper) - max(lower), "this sum")
    return range(max(lower), min(upper) + 1)


def power_product(series: Sequence[Recipe], exponents: Sequence[Coefficient]) -> Recipe:
    """Return the first series times powers of the others, which start with 1."""
    return ops.times_powers(series[0], zip(series[1:], exponents))
