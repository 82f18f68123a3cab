"""The series of a sum of terms in `n`. This is the one place that chooses how a sum is evaluated."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial, reduce

from ...base.support.bounded import GaveUp
from ...recipes.expansion import expand
from ...recipes.rationals import constant_recipe, polynomial_recipe
from ...recipes.recipe import Recipe
from ..calculus import operations as ops
from ..holonomic.fast_terms import lone_term
from ..hypergeometric.inequalities import index_form, least, projected
from ..hypergeometric.similarity import is_hypergeometric, is_plain
from ..hypergeometric.term_series import series_of_terms
from ..hypergeometric.terms import INNER_SLOTS, Indices, Term
from .by_coefficients import Summation
from .by_telescoping import first_values, spread, telescoped
from .derivation import Fact, KnownSequence, Substitution, within
from .extraction import extraction
from .region import MayHavePole, Region
from .term_products import any_product, closed_product, is_closed

#: A series, and the facts that remove the sums from its term.
Derived = tuple[Recipe, list[Fact]]


#: A series is held against so many values of its term, unless those start past the second number.
_CHECKED, _LATEST_CHECK = 2, 400


def _total(indices: Indices, parts: Iterable[Recipe]) -> Recipe:
    zero: Recipe = constant_recipe(indices.working, 0)
    return reduce(ops.add, parts, zero)


class SeriesFinder:
    """Finds the series of terms, by the method of coefficients or by telescoping."""

    def __init__(self, indices: Indices) -> None:
        self.indices = indices
        self._sequences: dict[tuple[Term, bool], Recipe] = {}
        #: The factors of summands whose series were found.
        self.known: dict[Recipe, KnownSequence] = {}

    def series(self, terms: Sequence[Term], start: int = 0) -> Derived:
        """Return the series with the values of ``terms`` from ``start`` on, and zeros before."""
        plain = [term for term in terms if is_plain(self.indices, term)]
        zeros = [self.indices.working.work.zero()] * start
        parts = [self.of_term(term, start) for term in terms if term not in plain]
        recipes = [series_of_terms(self.indices, plain, zeros), *(recipe for recipe, _ in parts)]
        return _total(self.indices, recipes), [fact for _, facts in parts for fact in facts]

    def of_term(self, term: Term, start: int) -> Derived:
        """Return the series of one term from ``start`` on. A constant factor stays outside."""
        c = term.coefficient.numerator().lc() / term.coefficient.denominator().lc()
        term, failures = term.scaled(1 / (self.indices.one * c)), {}
        # A closed generating function says most. Else telescoping finds the recurrence soonest.
        methods = self._on_a_progression, self._in_closed_form, self._by_telescoping
        for method in (*methods, self._in_any_form):
            try:
                series, facts = method(term, start)
            except MayHavePole:
                raise
            except GaveUp as error:
                failures[method.__name__] = error
            else:
                series = series if c == 1 else ops.scale(series, self.indices.working.work(c))
                return series, within(facts, Term(self.indices.one * c))
        is_hypergeometric_sum = self.indices.summed(term) and all(
            is_hypergeometric(self.indices, f) for f in term.factors
        )
        raise failures["_by_telescoping" if is_hypergeometric_sum else "_in_any_form"]

    def _region(self, term: Term, start: int) -> Region:
        region = Region(self.indices, [start])
        region.require_values(term)
        return region

    def _with_first_terms(self, series: Recipe, term: Term, region: Region, start: int) -> Recipe:
        """Return a series that is right on the region, with its terms before that put right."""
        count = region.margins[0]
        # A check on the derivation: the first values that it gives, where the term has started.
        first = least([*region.support(term), *region.edges()], index_form(0))
        for n in range(int(first), int(first) + _CHECKED) if first < _LATEST_CHECK else ():
            assert lone_term(series, n) == self.indices.value([term], n), (
                "a series is not that of its term"
            )
        values = series.ring(first_values(self.indices, [term], start, count))
        return ops.add(series, polynomial_recipe(values - expand(series, count)))

    def _on_a_progression(self, term: Term, start: int) -> Derived:
        """Return the series of a term that is 0 unless `n = qj + r`, from its series in `j`."""
        indices, system = self.indices, projected(self.indices.steps(term), ())
        for form in (form for form in system if form.times(-1) in system and form.slopes[0] == 1):
            slots = [slot for slot in INNER_SLOTS if form.slopes[slot]]
            if len(slots) == 1 and (modulus := -form.slopes[slots[0]]) > 0:
                shift, remainder = divmod(form.constant, modulus)
                shift, remainder = (shift + 1, modulus - remainder) if remainder else (shift, 0)
                values = {0: modulus * indices.n + remainder, slots[0]: indices.n + shift}
                terms = indices.substituted([term], values)
                series, facts = self.series(terms, max(-((remainder - start) // modulus), 0))
                quotient = Substitution([(indices.n - remainder) / modulus])
                return spread(series, modulus, remainder), within(facts, quotient)
        raise GaveUp("it lies on no progression")

    def _by_coefficients(self, term: Term, start: int, closed: bool) -> Derived:
        region = self._region(term, start)
        summation = Summation(region, partial(self.sequence, closed=closed))
        parts, facts = summation.evaluated(
            [term], partial(closed_product if closed else any_product, region)
        )
        return self._with_first_terms(_total(self.indices, parts), term, region, start), facts

    def _in_closed_form(self, term: Term, start: int) -> Derived:
        return self._by_coefficients(term, start, True)

    def _by_telescoping(self, term: Term, start: int) -> Derived:
        region = self._region(term, start)
        tidied = region.tidied([term])
        if len(tidied) != 1 or region.margins[0] > start:
            region, tidied = self._region(term, start), [term]
        series, indices = telescoped(region, tidied[0], start), self.indices
        right = Term(indices.one, (extraction(indices.n, series),))
        return series, [Fact("induction", tidied, [right], Region(indices, [start]))]

    def _in_any_form(self, term: Term, start: int) -> Derived:
        return self._by_coefficients(term, start, False)

    def sequence(self, term: Term, closed: bool = False) -> Recipe:
        """Return the series of a term that is a factor of a summand."""
        if (term, closed) not in self._sequences:
            series, facts = self._in_closed_form(term, 0) if closed else self.of_term(term, 0)
            self.known.setdefault(series, KnownSequence(term, facts))
            self._sequences[term, closed] = series
        if closed and not is_closed(self._sequences[term, closed]):
            raise GaveUp("a sequence in it has no closed series")
        return self._sequences[term, closed]
