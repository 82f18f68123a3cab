"""The series of a sum of terms in `n`. This is the one place that chooses how a sum is evaluated."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from ..base.support.bounded import GaveUp
from ..logic.cells import Cell
from ..logic.summands import Term, collected, substituted
from ..recipes.recipe import Recipe
from ..theories.calculus import operations as ops
from ..theories.holonomic.fast_terms import lone_term
from .by_coefficients import Summation
from .by_telescoping import spread, telescoped
from .coefficient_forms import term_of
from .facts import Fact, Rewriting, within
from .indices import Indices
from .region import Region
from .regrouping import equations_of
from .term_poles import require_values
from .term_products import (
    any_product,
    closed_product,
    is_closed,
    series_of_terms,
    total,
    with_first_terms,
)

#: A series is held against so many values of its term, unless those start past the second number.
_CHECKED, _LATEST_CHECK = 2, 400


class Derived(NamedTuple):
    """The ``series`` of a term, and its ``rewriting`` in terms whose sums are left for the first indices only."""

    series: Recipe
    rewriting: Rewriting


class SeriesFinder:
    """Finds the series of terms in the first index, by the method of coefficients or by telescoping."""

    def __init__(self, indices: Indices) -> None:
        self.indices = indices
        self._sequences: dict[tuple[Term, bool], Recipe] = {}
        #: The factors of summands whose series were found, each with the facts that remove its sums.
        self.known: list[tuple[Recipe, Term, list[Fact]]] = []

    def _region(self, start: int) -> Region:
        return Region(self.indices, Cell([self.indices.n.plus(-start)]))

    def series(self, terms: Sequence[Term], start: int = 0) -> Recipe:
        """Return the series with the values of ``terms`` from ``start`` on, and zeros before. A pole raises :class:`Pole`."""
        indices = self.indices
        if any(term.units for term in terms):
            raise GaveUp("this formula has a value of Gamma, or of pi, that is not in its field")
        require_values(indices, terms, self._region(start).cell, [indices.first])
        plain = [term for term in terms if indices.is_plain(term)]
        others = (self.of_term(term, start).series for term in terms if term not in plain)
        return total(
            indices, [series_of_terms(indices, plain, indices.sequence([], start, start)), *others]
        )

    def of_term(self, term: Term, start: int) -> Derived:
        """Return the series of one term that has values from ``start`` on. A constant factor stays outside."""
        if self.indices.is_plain(term) or not term.rational:
            terms, zeros = collected([term]), self.indices.sequence([], start, start)
            return Derived(series_of_terms(self.indices, terms, zeros), Rewriting(terms, []))
        if (c := term.rational.numerator().lc() / term.rational.denominator().lc()) != 1:
            series, rewriting = self.of_term(term.scaled(~c), start)
            return Derived(ops.scale(series, self.indices.working.work(c)), rewriting.scaled(c))
        return self._by_any_method(term, start)

    def _by_any_method(self, term: Term, start: int) -> Derived:
        # A closed generating function says most. Else telescoping finds the recurrence soonest.
        methods = (
            self._on_a_progression,
            self._in_closed_form,
            self._by_telescoping,
            self._in_any_form,
        )
        failures = []
        for method in methods:
            try:
                return method(term, start)
            except GaveUp as error:
                failures.append(error)
        is_hypergeometric_sum = term.summed and all(
            map(self.indices.is_hypergeometric, term.factors)
        )
        raise failures[2 if is_hypergeometric_sum else 3]

    def _as_its_series(self, series: Recipe, facts: list[Fact]) -> Derived:
        return Derived(series, Rewriting(term_of(self.indices, self.indices.n, series), facts))

    def _on_a_progression(self, term: Term, start: int) -> Derived:
        """Return the series of a term that is 0 unless `n = qj + r`, from its series in `j`."""
        indices, n = self.indices, self.indices.first
        for form in (form for form in equations_of(term) if form.slope(n) == 1):
            if len(form.slopes) == 2 and (modulus := -form.slope(j := min(form.indices - {n}))) > 0:
                shift, remainder = -(-form.constant // modulus), -form.constant % modulus
                values = {n: indices.n.times(modulus).plus(remainder), j: indices.n.plus(shift)}
                first = max(-((remainder - start) // modulus), 0)
                parts = [self.of_term(t, first) for t in substituted(indices, [term], values)]
                facts = (fact for part in parts for fact in part.rewriting.facts)
                series = spread(total(indices, (part.series for part in parts)), modulus, remainder)
                quotient = {n: (indices.of(indices.n) - remainder) / modulus}
                return self._as_its_series(series, within(indices, facts, quotient))
        raise GaveUp("it lies on no progression")

    def _by_coefficients(self, term: Term, start: int, closed: bool) -> Derived:
        indices, region, parts = self.indices, self._region(start), dict[Term, Recipe]()

        def finish(part: Term) -> Rewriting:
            try:
                parts[part] = closed_product(region, part)
            except GaveUp:
                if closed:
                    raise
                parts[part] = any_product(region, part)
            return Rewriting([part], [])

        terms, facts = Summation(region, partial(self.sequence, closed=closed), finish).evaluated(
            [term]
        )
        series, (wall,) = total(indices, (parts[t] for t in terms)), region.cell.forms
        self._require_agreement(series, term, region)
        terms = [*(part.where(wall) for part in terms), term.where(wall.opposite())]
        return Derived(
            with_first_terms(series, indices.sequence([term], start, region.start)),
            Rewriting(terms, facts),
        )

    def _require_agreement(self, series: Recipe, term: Term, region: Region) -> None:
        """Hold a series against the first values of its term, where that has started."""
        first = region.cell.given(*region.support(term)).least(self.indices.n)
        for n in range(int(first), int(first) + _CHECKED) if first < _LATEST_CHECK else ():
            if lone_term(series, n) != self.indices.values.at([term], {self.indices.first: n}):
                raise AssertionError("a sum and its series differ; please report this formula")

    def _in_closed_form(self, term: Term, start: int) -> Derived:
        return self._by_coefficients(term, start, True)

    def _in_any_form(self, term: Term, start: int) -> Derived:
        return self._by_coefficients(term, start, False)

    def _by_telescoping(self, term: Term, start: int) -> Derived:
        region = self._region(start)
        tidied = region.tidied([term])
        if len(tidied) != 1 or region.start > start:
            region, tidied = self._region(start), [term]
        found = self._as_its_series(telescoped(region, tidied[0]), [])
        found.rewriting.facts.append(Fact("induction", tidied, found.rewriting.terms, region))
        return found

    def sequence(self, term: Term, closed: bool = False) -> Recipe:
        """Return the series of a term that is a factor of a summand."""
        if (term, closed) not in self._sequences:
            require_values(self.indices, [term], self._region(0).cell, [self.indices.first])
            series, rewriting = (
                self._in_closed_form(term, 0) if closed else self._by_any_method(term, 0)
            )
            self.known.append((series, term, rewriting.facts))
            self._sequences[term, closed] = series
        if closed and not is_closed(self._sequences[term, closed]):
            raise GaveUp("a sequence in it has no closed series")
        return self._sequences[term, closed]
