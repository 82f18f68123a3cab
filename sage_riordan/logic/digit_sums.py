"""Terms modulo a prime power, as schemes in the digits of their indices."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial, reduce
from math import inf, prod
from typing import Callable, NamedTuple

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..base.support.types import FlatFraction
from ..recipes.rationals import constant_recipe, fraction_recipe, polynomial_recipe
from ..recipes.recipe import Recipe
from ..theories.residues.automata import Automaton, TooLargeScheme, combined, mapped
from ..theories.residues.diagonals import diagonal_of
from ..theories.residues.scheme_sums import scheme_of_total, summed_scheme
from ..theories.residues.schemes import Linear, Modulus, Periodic, Scheme, Sign, UnitPower
from .cells import Cell, Form, index_of
from .goals import Refusal, require
from .index_ring import IndexRing, small
from .residue_terms import denominator_of, linear, live_terms, scale_for
from .summands import Binomial, Extraction, Power, Term, support

#: A sum may run to this many more digits than its indices have.
_MOST_MORE_DIGITS = 400
#: The matrices behind an automaton may have so many entries.
_MOST_ENTRIES = 2 * 10**6


class _Part(NamedTuple):
    """A factor that stands ``copies`` times in a term. ``scheme`` gives it times its ``denominator``."""

    denominator: int
    scheme: Callable[[Modulus], Scheme]
    copies: int = 1


class DigitSum:
    """Some terms in natural ``indices`` modulo a prime power, on a ``cell``. Each is a product of ``schemes``."""

    def __init__(
        self,
        ring: IndexRing,
        terms: Iterable[Term],
        indices: Sequence[str],
        cell: Cell,
        modulus: Modulus,
        substitutions: Sequence[Recipe],
    ) -> None:
        self._ring, self._indices, self._cell = ring, list(indices), cell
        self._prime, self._substitutions = modulus.prime, substitutions
        parts = [
            (term, list(self._parts(term)))
            for term in map(self._with_one_power_of_p, live_terms(ring, terms, cell))
        ]
        constants = [
            term.rational / prod(p.denominator**p.copies for p in own) for term, own in parts
        ]
        self.scale = scale_for((denominator_of(ring, f) for f in constants), modulus.prime)
        self.modulus = Modulus(
            modulus.prime, modulus.power + int(ZZ(self.scale).valuation(modulus.prime))
        )
        self.schemes = [
            self._product(term, f * self.scale, own) for (term, own), f in zip(parts, constants)
        ]

    def _with_one_power_of_p(self, term: Term) -> Term:
        """Return a term whose powers have bases that are prime to `p`, but for one of `p` with no negative exponent."""
        ring, p = self._ring, QQ(self._prime)
        powers = [
            (f, QQ(ring.value(f.base)).valuation(self._prime))
            for f in term.of_kind(Power)
            if f.base
        ]
        exponent = reduce(Form.plus, (f.m.times(int(v)) for f, v in powers), Form())
        cell = self._cell.given(*term.conditions)
        least = cell.given(*support(ring, term.factors, cell)).least(exponent)
        require(least > -inf, "an exponent may be negative")
        units = (Power(f.m, f.base / ring.constant(p**v)) for f, v in powers)
        own = [Power(exponent.plus(-int(least)), ring.constant(p))] * bool(exponent.slopes)
        return term.without(*(f for f, _ in powers)).scaled(
            ring.constant(p ** small(int(least))), *units, *own
        )

    def _names(self, term: Term) -> list[str]:
        return [*self._indices, *sorted(term.summed)]

    def _coefficient(self, names: Sequence[str], factor: Extraction) -> _Part:
        powers = [(base, linear(self._ring.whole(e), names)) for base, e in factor.powers]
        found = diagonal_of(
            linear(factor.m, names), factor.fixed, powers, self._prime, self._substitutions
        )
        return _Part(found.denominator, found.scheme)

    def _parts(self, term: Term) -> Iterator[_Part]:
        ring, names = self._ring, self._names(term)
        x, one = ring.working.ring.gen(), constant_recipe(ring.working, 1)
        for form in term.conditions:
            if not self._cell.given(*map(index_of, names)).implies(form):
                yield _Part(1, partial(Sign, form=linear(form, names)))
        for factor, copies in Counter(term.factors).items():
            if isinstance(factor, Binomial):
                require(factor.exponent > 0, "it divides by a binomial")
                as_coefficient = Extraction(
                    factor.m, one, ((polynomial_recipe(1 + x), factor.top),)
                )
                yield self._coefficient(names, as_coefficient)._replace(
                    copies=small(copies * factor.exponent)
                )
            elif isinstance(factor, Power):
                yield self._power(names, factor)._replace(copies=copies)
            elif isinstance(factor, Extraction):
                yield self._coefficient(names, factor)._replace(copies=copies)
            else:
                raise Refusal("one of its factors is not seen to be automatic")

    def _power(self, names: Sequence[str], factor: Power) -> _Part:
        base, x = QQ(self._ring.value(factor.base)), self._ring.working.ring.gen()
        if base in (0, self._prime):
            return self._coefficient(
                names, Extraction(factor.m, fraction_recipe(x**0, 1 - base * x))
            )
        form = linear(factor.m, names)
        return _Part(1, lambda modulus: UnitPower(modulus, int(base % modulus.value), form))

    def _more_digits(self, term: Term) -> int:
        """Return how many more digits than the indices the summed ones may have."""
        cell, width = self._cell.given(*term.conditions), len(self._indices)
        require(
            all(cell.implies(index_of(j)) for j in term.summed), "an index of a sum may be negative"
        )
        # With L digits each, this is at most width * p^L.
        size = reduce(Form.plus, map(index_of, self._indices), Form((), 1))
        digits = 0
        while not all(
            cell.implies(size.times(self._prime**digits // width).minus(index_of(j)).plus(-1))
            for j in term.summed
        ):
            digits = small(digits + 1, _MOST_MORE_DIGITS)
        return digits

    def _product(
        self, term: Term, polynomial: FlatFraction, parts: Sequence[_Part]
    ) -> list[Scheme]:
        ring, names, modulus = self._ring, self._names(term), self.modulus
        used = [name in ring.indices(polynomial) for name in names]

        def value(indices: Sequence[int]) -> int:
            return int(ring.at(polynomial, dict(zip(names, indices))) % modulus.value)

        factors: list[Scheme] = [Periodic(modulus, value, used, modulus.value if any(used) else 1)]
        for part in parts:
            factors += [part.scheme(modulus)] * part.copies
        if not term.summed:
            return factors
        return [
            summed_scheme(factors, len(self._indices), len(term.summed), self._more_digits(term))
        ]

    def _by_factors(self) -> Automaton:
        m, width = self.modulus.value, len(self._indices)
        total = mapped(lambda _: 0, Sign(self.modulus, Linear(())).automaton(width))
        for factors in self.schemes:
            term = reduce(
                partial(combined, lambda a, b: a * b % m), (own.automaton(width) for own in factors)
            )
            total = combined(lambda a, b: (a + b) % m, total, term)
        return total

    def automaton(self) -> Automaton:
        """Return an automaton for the sum times its scale, which is right on the cell."""
        size = max(
            (len(own.first_vector) for factors in self.schemes for own in factors), default=0
        )
        if (count := self._prime ** len(self._indices)) * size**2 > _MOST_ENTRIES:
            raise TooLargeScheme(
                f"its automaton would rest on {count} matrices of {size} by {size} entries"
            )
        with suppress(TooLargeScheme):
            return self._by_factors()
        # The factors may need far more states than the sum. Linear algebra finds its least scheme.
        walls = [Sign(self.modulus, linear(wall, self._indices)) for wall in self._cell.forms]
        products, width = [[*factors, *walls] for factors in self.schemes], len(self._indices)
        return scheme_of_total(products, self.modulus, width).automaton(width)
