"""The steps for a goal, from the facts that a search on its terms has found."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from ..logic.cells import Cell
from ..logic.checker import Derivation
from ..logic.goals import Goal, Step
from ..logic.summands import Term
from ..summation.coefficient_forms import term_of
from ..summation.facts import Fact
from ..summation.region import Region
from ..summation.sum_series import SeriesFinder
from ..text.syntax.building import is_number, symbol
from .attempts import by_first_values, by_terms_or_series
from .creative_telescoping import Solvers, by_zeilberger
from .fact_goals import FactWriter

#: A fact has one index, so what its induction leaves needs no search.
_AT_ONCE = Solvers(by_first_values, by_first_values)


def _is_rewritten(fact: Fact) -> bool:
    """Return whether a fact says more than that a term is itself."""
    left, right = (
        [(t.rational, Counter(t.factors), t.summed) for t in side]
        for side in (fact.left, fact.right)
    )
    return left != right


class FactProver:
    """Adds steps in some ``free`` indices to a ``derivation``. The ``finder`` knows the sequences that facts use."""

    def __init__(self, derivation: Derivation, finder: SeriesFinder, free: Sequence[str]) -> None:
        self._derivation, self._finder, self._indices = derivation, finder, finder.indices
        self._writer = FactWriter(derivation.language.domain, finder.indices, free)
        #: The position of the step for each known sequence.
        self._sequences: dict[Term, int] = {}

    def with_premises(self, step: Step, facts: Sequence[Fact]) -> Step:
        """Return a step that rests on these facts, once the checker has accepted them."""
        goals = [(fact, *self._writer.goal(fact)) for fact in facts if _is_rewritten(fact)]
        premises = tuple(self._of_fact(fact, goal) for fact, goal, _ in goals)
        factors = tuple(factor for *_, factor in goals)
        is_plain = all(is_number(factor, 1) for factor in factors)
        return step._replace(premises=premises, factors=() if is_plain else factors)

    def _series_in(self, terms: Iterable[Term]) -> set[int]:
        return {
            self._indices.numbers.of(f.fixed)
            for term in terms
            for f in term.extractions
            if not f.powers
        }

    def _of_fact(self, fact: Fact, goal: Goal) -> int:
        if fact.rule == "induction":
            return by_zeilberger(_AT_ONCE, self._derivation, goal)
        if fact.summed is not None:
            witness = (symbol(self._writer.letter(fact.summed)),)
            return self._derivation.add(Step(fact.rule, goal, witness=witness))
        new, sequences = self._series_in(fact.right) - self._series_in(fact.left), list[int]()
        for series, term, facts in reversed(self._finder.known):
            if not new:  # to compare the series of other attempts may take long
                break
            coefficients = term_of(self._indices, self._indices.n, series)
            if own := new & self._series_in(coefficients):
                sequences.append(self._of_sequence(term, coefficients, facts))
                new -= own
        return by_terms_or_series(
            self._derivation, Step(fact.rule, goal, sequences=tuple(sequences))
        )

    def _of_sequence(self, term: Term, coefficients: list[Term], facts: Sequence[Fact]) -> int:
        """Return the position of the step that gives a sequence as the coefficients of its series."""
        if term not in self._sequences:
            ray = Region(self._indices, Cell([self._indices.n]))
            goal, _ = self._writer.goal(
                Fact("terms", [term], coefficients, ray), keeps_constant=True
            )
            if [fact.rule for fact in facts] == ["induction"]:
                self._sequences[term] = by_zeilberger(_AT_ONCE, self._derivation, goal)
            else:
                self._sequences[term] = by_terms_or_series(
                    self._derivation, self.with_premises(Step("terms", goal), facts)
                )
        return self._sequences[term]
