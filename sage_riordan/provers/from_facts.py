"""The steps for a goal, from the facts that the search on its terms has found."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress

from ..base.support.bounded import GaveUp
from ..logic.checker import Derivation
from ..logic.goals import Goal, Step
from ..recipes.recipe import Recipe
from ..text.syntax.building import is_number, symbol
from ..text.syntax.tree import Node
from ..theories.hypergeometric.terms import Term
from ..theories.summation.derivation import Fact, KnownSequence
from ..theories.summation.extraction import extraction
from ..theories.summation.region import Region
from .attempts import by_terms_or_series
from .fact_goals import FactWriter
from .recurrence_proofs import by_zeilberger


def _series_in(terms: Sequence[Term]) -> list[Recipe]:
    return [factor.series[0] for term in terms for factor in term.named("coefficient")]


def _is_rewritten(fact: Fact) -> bool:
    """Return whether a fact says more than that a coefficient of a series is itself."""
    left, right = (
        [(term.coefficient, [f for f in term.factors if f.name != "step"]) for term in side]
        for side in (fact.left, fact.right)
    )
    return left != right


class FactProver:
    """Adds steps to a ``derivation``. The ``sequences`` are those that the facts may know by their series."""

    def __init__(
        self, derivation: Derivation, writer: FactWriter, sequences: Mapping[Recipe, KnownSequence]
    ) -> None:
        self._derivation, self._writer, self._sequences = derivation, writer, sequences
        self._positions: dict[Recipe, int] = {}

    def concluded(self, step: Step, facts: Sequence[Fact]) -> int:
        """Return the position of a step that gets the facts for its premises."""
        if any(fact.rule == "induction" for fact in facts):
            with suppress(GaveUp):
                return by_zeilberger(self._derivation, step.goal)
        premises, factors = [], []
        for fact in filter(_is_rewritten, facts):
            goal, factor = self._writer.goal(fact)
            premises.append(self._of_fact(fact, goal))
            factors.append(factor)
        is_plain = all(is_number(factor, 1) for factor in factors)
        step = step._replace(premises=tuple(premises), factors=() if is_plain else tuple(factors))
        if step.rule == "terms":
            return by_terms_or_series(self._derivation, step)
        return self._derivation.add(step)

    def _of_fact(self, fact: Fact, goal: Goal) -> int:
        if fact.rule == "induction":
            return by_zeilberger(self._derivation, goal)
        if fact.slot is not None:
            witness: tuple[Node] = (symbol(self._writer.names[fact.slot]),)
            return self._derivation.add(Step(fact.rule, goal, witness=witness))
        new = (
            s
            for s in _series_in(fact.right)
            if s in self._sequences and s not in _series_in(fact.left)
        )
        sequences = tuple(dict.fromkeys(map(self._of_sequence, new)))
        return by_terms_or_series(self._derivation, Step(fact.rule, goal, sequences=sequences))

    def _of_sequence(self, series: Recipe) -> int:
        """Return the position of the step that gives a sequence as the coefficients of its series."""
        if series not in self._positions:
            indices, (term, facts) = self._writer.indices, self._sequences[series]
            right = Term(indices.one, (extraction(indices.n, series),))
            goal, _ = self._writer.goal(
                Fact("terms", [term], [right], Region(indices, [0])), whole=True
            )
            self._positions[series] = self.concluded(Step("terms", goal), facts)
        return self._positions[series]
