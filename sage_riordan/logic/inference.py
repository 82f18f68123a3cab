"""One step as the rules see it: its resolved trees, and the ways to show that a formula in them is 0."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from math import inf
from typing import Callable

from ..base.support.bounded import require_time
from ..base.support.truth import YES
from ..text.syntax.building import (
    letter_form,
    letters,
    minus,
    number,
    only_if,
    rebuilt,
    times,
    total,
)
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from ..text.terms.tree_values import TreeValues
from .cells import Cell, Form, NeedsRemainders, form_of, index_of
from .goals import Goal, Step, require
from .index_ring import IndexRing, small
from .summands import Term
from .translation import MOST_REMAINDERS, Scope, Translator
from .unfolding import Unfolding
from .vanishing import Finish, Vanishing


def _ungrouped(node: Node) -> Node:
    """Return the content of square brackets that only group."""
    return node.parts[0] if node.kind == "bracket" else node


class Inference:
    """One ``step`` in a ``language``, with the goals of the ``earlier`` steps. All its trees are resolved."""

    def __init__(self, language: Language, step: Step, earlier: Sequence[Goal]) -> None:
        is_earlier = all(0 <= i < len(earlier) for i in (*step.premises, *step.sequences))
        require(is_earlier, "it rests on a step that does not come before it")
        require(len(step.factors) in (0, len(step.premises)), "each premise needs one factor")
        self.language = language.hiding(step.goal.indices)
        self.goal, self.witness = self._resolved_goal(step.goal), self._resolved(*step.witness)
        self.indices = self.goal.indices
        #: What has cancelled the terms so far, and whether an index was split by its remainders.
        self.vanishings: list[Vanishing] = []
        self.has_remainders = False
        self.premises = [self._resolved_goal(earlier[i]) for i in step.premises]
        self._factors = self._resolved(*step.factors) or [number(1)] * len(self.premises)
        self._sequences = [self._resolved_goal(earlier[i]) for i in step.sequences]
        # The premise of this one rule is about generic values, and its letters are its own.
        if step.rule != "specialising":
            self._require_same_letters()

    def _require_same_letters(self) -> None:
        """Refuse a letter that is an integer in one place, and a transcendental number in another."""
        for other in (*self.premises, *self._sequences):
            parameters = set(letters(*other)).difference(other.indices)
            require(parameters.isdisjoint(self.indices), "an index is a parameter in a premise")
        is_whole = all(set(premise.indices) <= set(self.indices) for premise in self.premises)
        require(is_whole, "a parameter is an index in a premise")
        binomials = (node for node in self.goal.claim.walk() if node[:2] == ("call", "binomial"))
        below = letters(*(node.parts[1] for node in binomials))
        generic = set(letters(self.goal.claim)).difference(self.indices)
        require(generic.isdisjoint(below), "a parameter is the lower argument of a binomial")

    def _resolved(self, *trees: Node) -> list[Node]:
        return [rebuilt(self.language.resolved(tree), _ungrouped) for tree in trees]

    def _resolved_goal(self, goal: Goal) -> Goal:
        return Goal(*self._resolved(*goal))

    def has_same_sides(self, premise: Goal) -> bool:
        return premise.claim.flattened() == self.goal.claim.flattened()

    def less_premises(self, formula: Node, skipped: Sequence[Goal] = ()) -> Node:
        """Return a formula less the multiple of each premise, on its own range."""
        multiples = (
            only_if(times(factor, minus(*premise.sides)), premise.range)
            for factor, premise in zip(self._factors, self.premises)
            if premise not in skipped
        )
        return minus(formula, total(0, *multiples))

    def left_over(self) -> Node:
        """Return the difference of the two sides less the premises, on the range of the goal."""
        return only_if(self.less_premises(minus(*self.goal.sides)), self.goal.range)

    def _by_remainders(self, job: Callable[[Scope], None], values: Mapping[str, Form]) -> None:
        """Do a job with these forms for the indices, or else for each remainder that it asks for."""
        try:
            job(Scope(values, tuple(self.indices), Cell()))
        except NeedsRemainders as need:
            self.has_remainders = True
            small(need.modulus * values[need.index].slope(need.index), MOST_REMAINDERS)
            for forms in zip(*map(need.classes, values.values())):
                self._by_remainders(job, dict(zip(values, forms)))

    def require_zero(
        self,
        formula: Node,
        finish: Finish | None = None,
        change: Callable[[IndexRing, Term], list[Term]] | None = None,
    ) -> None:
        """Refuse unless a formula is 0 at all integers. ``change`` gives terms that equal one of its own."""
        require(self.language.domain.field.is_exact(), "its field is not exact")
        ring = IndexRing(self.language.domain.working)
        translator, vanishing = Translator(self.language, ring), Vanishing(ring, finish)
        self.vanishings.append(vanishing)

        def job(scope: Scope) -> None:
            terms = translator.terms(formula, scope)
            for sequence in self._sequences:
                unfolding = Unfolding(sequence, translator, ring, vanishing.numbers)
                terms = [part for term in terms for part in unfolding.of_term(term, self.indices)]
            if change is not None:
                terms = [part for term in terms for part in change(ring, term)]
            vanishing.require_zero(terms, Cell())

        self._by_remainders(job, {index: index_of(index) for index in self.indices})

    def cells(self) -> list[tuple[Cell, Mapping[str, Form]]]:
        """Return cells that cover the range, each with the forms that the indices are in it."""
        translator = Translator(self.language, IndexRing(self.language.domain.working))
        found: list[tuple[Cell, Mapping[str, Form]]] = []

        def job(scope: Scope) -> None:
            terms = translator.terms(only_if(1, self.goal.range), scope)
            found.extend((Cell(term.conditions), scope.letters) for term in terms)

        self._by_remainders(job, {index: index_of(index) for index in self.indices})
        return found

    def bounds(self) -> list[dict[str, tuple[float, float]]]:
        """Return boxes that cover the range, by the least and the greatest value of each index."""
        return [
            {index: (cell.least(form), cell.greatest(form)) for index, form in forms.items()}
            for cell, forms in (self.cells() if self.indices else [(Cell(), {})])
        ]

    def points(self, count: int | None = None) -> Iterator[dict[str, int]]:
        """Iterate over the points of the range, which must be finite; or over some near its corners."""
        values = TreeValues(self.language, is_bounded=True)
        for box in self.bounds():
            for place in itertools.product(
                *(_values_between(*ends, count) for ends in box.values())
            ):
                require_time()
                if values.holds_at(self.goal.range, point := dict(zip(box, place))):
                    yield point

    def require_equal_at(self, points: Iterator[dict[str, int]]) -> None:
        """Refuse unless both sides, computed as they are written, are equal at these points."""
        values, sides = TreeValues(self.language, is_bounded=True), self.goal.sides
        for point in points:
            answer = self.language.domain.are_equal(*(values.at(side, point) for side in sides))
            require(answer is YES, f"its sides differ at {point}")

    def direction(self) -> Form:
        """Return the witness as a direction: `n + k` is the step that adds 1 to both."""
        form = letter_form(self.witness[0]) if len(self.witness) == 1 else None
        require(form and set(form) <= set(self.indices), "its witness is no direction")
        return form_of({index: int(slope) for index, slope in (form or {}).items()})


def _values_between(low: float, high: float, count: int | None) -> range:
    """Return the integers between two bounds; or so many of them, from a finite end on."""
    if count is None:
        require(high - low < inf, "its range is not finite")
        return range(int(low), int(low + small(int(high - low))) + 1)
    first = low if low > -inf else min(high - count + 1, 0)
    return range(int(first), int(min(high + 1, first + count)))
