r"""
Sorting terms into classes whose quotients are rational functions.

On a cell, each factorial and binomial is a product of values of `\Gamma` at no pole, and of values of
`1/\Gamma`, which has none. By `\Gamma(z + 1) = z\, \Gamma(z)`, arguments that differ by integers become
one: the largest. If the rational functions of a class add up to 0, that is an identity of
meromorphic functions. So it holds at each point of the cell, where all terms are analytic.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..base.support.bounded import require_time
from ..base.support.types import FlatFraction, FlatPolynomial
from .cells import Cell, Form
from .coefficient_laws import SeriesNumbers, as_polynomial
from .index_ring import IndexRing, rising, small
from .summands import Binomial, Entry, Extraction, Factorial, Gamma, HighPower, Power, Term

#: Arguments of Gamma that differ by more than the first number stay apart, as their quotient would be too
#: long. Up to the second it is short.
_FARTHEST, _NEAR = 200, 16

#: An argument of Gamma, as a stem plus an integer.
_Argument = tuple[FlatPolynomial, int]


class _Product:
    r"""One term on a cell, as a ``rational`` function times values of `\Gamma`, powers and ``others``."""

    def __init__(self, ring: IndexRing, term: Term, cell: Cell) -> None:
        self._ring, self._cell, self.rational = ring, cell, term.rational
        self.gammas: Counter[_Argument] = Counter()
        #: The constant that has each index for its exponent, and the exponents of other bases.
        self.ratios: dict[str, FlatFraction] = {}
        self.powers: dict[Hashable, Form] = defaultdict(Form)
        self.others: Counter[Hashable] = Counter()
        self.extractions: list[Extraction] = []
        for factor in term.factors:
            if isinstance(factor, Factorial):
                self._gamma(ring.of(factor.m) + 1, factor.exponent)
            elif isinstance(factor, Gamma):
                self._gamma(ring.of(factor.m) + factor.c, factor.exponent)
            elif isinstance(factor, Binomial):
                self._binomial(factor.m, factor.top, factor.exponent)
            elif isinstance(factor, Power):
                self._power(factor.m, factor.base)
            elif isinstance(factor, HighPower):
                self._high_power(factor.base, factor.polynomial)
            elif isinstance(factor, Entry):
                self._entry(factor)
            elif factor.m.slopes:
                self.extractions.append(factor)
            else:
                self.rational *= as_polynomial(ring, factor)

    @cached_property
    def outline(self) -> frozenset[tuple[FlatPolynomial, int]]:
        """The exponents of the stems. Similar terms have the same."""
        exponents = Counter[FlatPolynomial]()
        for (stem, _), exponent in self.gammas.items():
            exponents[stem] += exponent
        return frozenset(item for item in exponents.items() if item[1])

    @property
    def is_long(self) -> bool:
        return any(abs(offset) > _NEAR for _, offset in self.gammas)

    def _gamma(self, argument: FlatFraction, exponent: int) -> None:
        p = argument.numerator() / argument.denominator().constant_coefficient()
        constant = p.constant_coefficient()
        offset = int(QQ(constant.list()[0]).floor())
        if p != offset:
            self.gammas[p - offset, offset] += exponent
        elif offset > 0:
            self.rational *= ZZ(small(offset) - 1).factorial() ** exponent
        else:  # only 1/Gamma is taken at such an integer
            self.rational *= 0

    def _binomial(self, m: Form, top: FlatFraction, exponent: int) -> None:
        ring, bottom = self._ring, self._ring.of(m)
        whole = ring.form(top)
        if whole is None and not ring.is_never_whole(top):
            if m.slopes or m.constant < 0 or exponent < 0:
                self.others[m, ring.key(top)] += exponent
            else:
                falling = rising(top - m.constant + 1, m.constant)
                self.rational *= (falling / ZZ(m.constant).factorial()) ** exponent
            return
        if whole is not None and not self._cell.decides(whole):
            if not self._cell.decides(m):
                self.rational *= 0
                return
            self._power(m.times(exponent), -ring.one)  # C(a, m) = (-1)^m C(m - a - 1, m)
            top = bottom - top - 1
        self._gamma(top + 1, exponent)
        self._gamma(bottom + 1, -exponent)
        self._gamma(top - bottom + 1, -exponent)

    def _entry(self, entry: Entry) -> None:
        if any(form.slopes for form in entry.forms):
            self.others[entry] += 1
        else:
            self.rational *= self._ring.constant(
                entry.family.value([f.constant for f in entry.forms])
            )

    def _high_power(self, base: FlatFraction, polynomial: FlatFraction) -> None:
        for monomial, c in self._ring.monomials(polynomial).items():
            if sum(e for _, e in monomial) > 1:
                self.others[self._ring.key(base), monomial] += int(QQ(c))
            else:
                self._power(self._ring.whole(self._ring.of_monomial(monomial) * QQ(c)), base)

    def _power(self, m: Form, base: FlatFraction) -> None:
        ring, cell = self._ring, self._cell
        if not base:
            self.rational *= int(cell.decides(m.times(-1)))
        elif not ring.indices(base):
            self.rational *= base ** small(m.constant)
            for index, slope in m.slopes:
                self.ratios[index] = self.ratios.get(index, 1) * base ** small(slope)
        elif is_settled_nonzero(ring, base, cell):
            lead = ring.one * base.numerator().lc() / base.denominator().lc()
            self._power(m, lead)
            self.rational *= (base / lead) ** small(m.constant)
            key = ring.key(base / lead)
            self.powers[key] = self.powers[key].plus(Form(m.slopes))
        else:
            self.others[ring.key(base), m] += 1


def is_settled_nonzero(ring: IndexRing, f: FlatFraction, cell: Cell) -> bool:
    """Return whether a fraction is 0 nowhere in a cell. If a line of zeros crosses that, ask for cases."""
    lines = ring.zero_lines(f, cell)
    return not any(cell.decides(line) and cell.decides(line.times(-1)) for line in lines)


class Shape(NamedTuple):
    """What the terms of a class have in common, but for their coefficients of series."""

    #: The arguments of Gamma, with their exponents.
    gammas: frozenset[tuple[FlatPolynomial, int]]
    ratios: frozenset[tuple[str, tuple[FlatPolynomial, FlatPolynomial]]]
    others: frozenset[Hashable]


class Similar(NamedTuple):
    """Some ``terms`` that add up to a ``rational`` function times a ``shape`` times ``extractions``."""

    rational: FlatFraction
    shape: Shape
    extractions: list[Extraction]
    terms: list[Term]


def _largest(arguments: Iterable[_Argument]) -> dict[_Argument, int]:
    """Return for each argument the offset of the largest one that it is brought to."""
    found: dict[_Argument, int] = {}
    last: dict[FlatPolynomial, int] = {}
    for stem, offset in sorted(arguments, key=lambda argument: -argument[1]):
        if last.setdefault(stem, offset) > offset + _FARTHEST:
            last[stem] = offset
        found[stem, offset] = last[stem]
    return found


def shaped(ring: IndexRing, terms: Iterable[Term], cell: Cell) -> Iterator[Similar]:
    """Iterate over terms whose conditions hold throughout a cell, each as a class of its own; but for some that are 0."""
    products = [(term, _Product(ring, term, cell)) for term in terms]
    products = [(term, product) for term, product in products if product.rational]
    outlines = Counter(product.outline for _, product in products)
    # A term that is like no other need not be multiplied out, if that would be long.
    joining = [p for _, p in products if outlines[p.outline] > 1 or not p.is_long]
    common = _largest(argument for product in joining for argument in product.gammas)
    for term, product in products:
        require_time()
        largest = common if product in joining else {own: own[1] for own in product.gammas}
        rational, gammas = product.rational, Counter[FlatPolynomial]()
        for (stem, offset), exponent in product.gammas.items():
            gammas[stem + largest[stem, offset]] += exponent
            if exponent and (gap := largest[stem, offset] - offset):
                rational /= rising(stem + offset, gap) ** exponent
        shape = Shape(
            frozenset(item for item in gammas.items() if item[1]),
            frozenset((index, ring.key(c)) for index, c in product.ratios.items() if c != 1),
            frozenset(
                [
                    *(i for i in product.others.items() if i[1]),
                    *(i for i in product.powers.items() if i[1].slopes),
                ]
            ),
        )
        yield Similar(rational, shape, product.extractions, [term])


def similar_terms(
    numbers: SeriesNumbers, ring: IndexRing, terms: Iterable[Term], cell: Cell
) -> list[Similar]:
    """Return the classes that do not cancel, of terms whose conditions hold throughout a cell."""
    classes: dict[Hashable, Similar] = {}
    for own in shaped(ring, terms, cell):
        key = own.shape, frozenset(Counter(map(numbers.identity, own.extractions)).items())
        known = classes.get(key, own._replace(rational=0, terms=[]))
        classes[key] = known._replace(
            rational=known.rational + own.rational, terms=known.terms + own.terms
        )
    return [found for found in classes.values() if found.rational]
