"""The terms of a sequence or an array modulo an integer, by the arithmetic that the checker uses for congruences."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import zip_longest
from math import gcd, prod
from typing import Callable, cast

from sage.rings.integer_ring import ZZ

from ...base.support.bounded import GaveUp, budget
from ...logic.argument_reading import whole_scope
from ...logic.cells import NeedsRemainders, index_of
from ...logic.digit_sums import DigitSum
from ...logic.inference import Reading
from ...provers.relation_provers import series_in
from ...provers.restatements import formula_of_term
from ...recipes.rationals import fraction_recipe
from ...recipes.recipe import Recipe
from ...text.syntax.building import all_of, congruent, integer_in, letters, related, shifted, symbol
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...theories.residues.automata import Automaton, TooLargeScheme, explored, mapped
from ...theories.residues.cycles import LISTED_TERMS, cyclic
from ...theories.residues.scheme_sums import scheme_of_total
from ...theories.residues.schemes import Array, Modulus, Scheme
from ...theories.residues.substitutions import substitutions_for
from ..definitions.term_formulas import series_of_tree
from .findings import Subject

#: Up to this order a recurrence is faster than its period is found. Up to so many letters, the least scheme pays.
_SMALL_ORDER, _FEW_LETTERS = 16, 32
_LEAST_SCHEME_SECONDS = 1


class ByDigits:
    """The terms of a ``subject`` modulo a prime power, from the digits of their indices."""

    def __init__(self, subject: Subject, modulus: Modulus) -> None:
        names, self.modulus = "nk"[: subject.arity], modulus.value
        reading, tree = (
            Reading(Language(subject.domain), names, ()),
            subject.term_tree(*map(symbol, names)),
        )
        scope = whole_scope(names).given(*map(index_of, names))
        try:
            terms = reading.translator.terms(
                reading.resolved(formula_of_term(tree) or tree)[0], scope
            )
        except NeedsRemainders:
            raise GaveUp("its formula depends on a remainder of an index") from None
        substitutions = [
            fraction_recipe(*pair) for pair in substitutions_for(dict.fromkeys(series_in(terms)))
        ]
        self._sum = DigitSum(reading.numbers.ring, terms, names, scope.cell, modulus, substitutions)
        self._width = len(names)

    @cached_property
    def _products(self) -> Sequence[Sequence[Scheme]]:
        if self._sum.modulus.prime**self._width <= _FEW_LETTERS:
            with suppress(GaveUp), budget(_LEAST_SCHEME_SECONDS):
                return [[scheme_of_total(self._sum.schemes, self._sum.modulus, self._width)]]
        return self._sum.schemes

    def _unscaled(self, value: int) -> int:
        if value % self._sum.scale:
            raise ValueError(f"a term has no residue modulo {self.modulus}")
        return value // self._sum.scale % self.modulus

    def at(self, indices: Sequence[int]) -> int:
        digits = (map(int, ZZ(n).digits(self._sum.modulus.prime)) for n in indices)
        letters = list(zip_longest(*digits, fillvalue=0))
        return self._unscaled(
            sum(prod(own.at(letters) for own in factors) for factors in self._products)
        )

    def table(self, size: int) -> Array:
        """Return the first rows of an array, with zeros above the diagonal."""
        if self._sum.scale > 1:
            raise GaveUp("its formula has fractions")
        return scheme_of_total(self._sum.schemes, self._sum.modulus, 2).table(size)

    @cached_property
    def automaton(self) -> Automaton:
        with budget():
            return mapped(self._unscaled, self._sum.automaton())

    def residues(self) -> set[int]:
        return set(self.automaton.outputs)


class ByPeriod:
    """The terms of a ``series`` that is periodic modulo `m`."""

    def __init__(self, series: Recipe, m: int) -> None:
        denominator, cycle = cyclic(series, m)
        if gcd(denominator, m) > 1:
            raise GaveUp(f"its terms were not seen to have residues modulo {m}")
        self.modulus, self.cycle, self._unit = m, cycle(m), pow(denominator, -1, m)

    @cached_property
    def _least(self) -> Callable[[int], int]:
        """The function that gives an early index with the same term as another."""
        with suppress(TooLargeScheme):
            start, period = self.cycle.period
            return lambda n: n if n < start else start + (n - start) % period
        return int

    def at(self, indices: Sequence[int]) -> int:
        (n,) = indices
        n = self._least(n) if self.cycle.order > _SMALL_ORDER else n
        if self.cycle.order > _SMALL_ORDER and n < LISTED_TERMS:
            self.cycle.listed(n + 1)
        return self.cycle.window(n, 1)[0] * self._unit % self.modulus

    @cached_property
    def automaton(self) -> Automaton:
        """The automaton in the base of the least prime of the modulus. A state has the index so far, and a power of the base."""
        base, least = int(ZZ(self.modulus).prime_divisors()[0]), self._least
        if (count := sum(self.cycle.period)) > LISTED_TERMS:
            raise TooLargeScheme(f"its automaton would have about {count} states")
        terms = self.cycle.listed(count)
        with budget():
            return explored(
                base,
                1,
                (0, least(1)),
                lambda state, digit: (least(state[0] + digit * state[1]), least(state[1] * base)),
                lambda state: terms[state[0]] * self._unit % self.modulus,
            )

    def residues(self) -> set[int]:
        count = sum(self.cycle.period)
        found = {c * self._unit % self.modulus for c in self.cycle.listed(min(count, LISTED_TERMS))}
        if count > LISTED_TERMS and len(found) < self.modulus:
            raise TooLargeScheme(f"its period has {self.cycle.period[1]} terms")
        return found


def modular_parts(subject: Subject, series: Recipe | None, m: int) -> list[ByDigits | ByPeriod]:
    """Return the terms modulo some factors of `m` that are prime to each other, or give up."""

    def part(modulus: Modulus) -> ByDigits | ByPeriod:
        with suppress(GaveUp):
            if series is not None:
                return ByPeriod(series, modulus.value)
        return ByDigits(subject, modulus)

    if not subject.domain.working.is_fast:
        raise GaveUp("its numbers are not rational")
    with suppress(GaveUp):
        if series is not None:
            return [ByPeriod(series, m)]
    return [part(Modulus(int(p), int(a))) for p, a in ZZ(m).factor()]


def residue_table(subject: Subject, m: int, size: int) -> Array:
    """Return the first rows of an array modulo `m`, by the Chinese remainder theorem; or give up."""
    if m**2 >= 2**53:
        raise GaveUp("its residues are not exact as floats")
    parts = cast("list[ByDigits]", modular_parts(subject, None, m))
    units = (m // part.modulus * pow(m // part.modulus, -1, part.modulus) for part in parts)
    return sum(unit * part.table(size) % m for unit, part in zip(units, parts)) % m


def with_its_period(claim: Node, language: Language) -> Node:
    """Return the claim that a sequence is periodic as a congruence, with its least period; or give up."""
    (what, condition), (letter,) = claim.parts, letters(claim.parts[0])
    series = series_of_tree(language, language.resolved(what.parts[0]), letter, [])
    start, period = ByPeriod(series, integer_in(what.parts[1]) or 0).cycle.period
    later = [related(symbol(letter), ">=", start)] * (what.value and start > 0)
    return claim.with_parts(
        [
            congruent(shifted(what.parts[0], letter, period), "=", *what.parts),
            all_of(condition, *later),
        ]
    )
