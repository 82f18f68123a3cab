"""One step as the rules see it: its resolved trees, and the ways to show that a formula in them is 0."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from math import inf
from operator import itemgetter
from typing import Callable

from sage.rings.integer_ring import ZZ

from ..base.support.bounded import require_time
from ..base.support.poles import Pole
from ..base.support.truth import YES
from ..text.syntax.building import (
    all_of,
    letter_form,
    letters,
    minus,
    number,
    only_if,
    rebuilt,
    times,
    total,
    unless,
)
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from ..text.terms.lines import is_on_terms
from ..text.terms.tree_values import TreeValues
from .argument_reading import Scope, whole_scope
from .cells import Cell, Form, NeedsCases, NeedsRemainders, form_of, values_between
from .coefficient_laws import SeriesNumbers
from .goals import Counterexample, Goal, Refusal, Step, by_rows, require
from .index_ring import MOST_REMAINDERS, IndexRing, small
from .name_reading import keeping
from .summands import Term
from .translation import Translator
from .unfolding import Unfolding
from .vanishing import Finish, Vanishing


def _ungrouped(node: Node) -> Node:
    """Return the content of square brackets that only group."""
    return node.parts[0] if node.kind == "bracket" else node


class Reading:
    """What the steps of a derivation share, if they have the same ``indices`` and ``recurrences``: nothing is read twice."""

    def __init__(
        self, language: Language, indices: Sequence[str], recurrences: Sequence[Goal]
    ) -> None:
        self.language, self.recurrences = (
            keeping(language.hiding(indices), recurrences),
            recurrences,
        )
        self._resolved: dict[int, tuple[Node, Node]] = {}

    @cached_property
    def numbers(self) -> SeriesNumbers:
        return SeriesNumbers(IndexRing(self.language.domain.working))

    @cached_property
    def translator(self) -> Translator:
        return Translator(self.language, self.numbers.ring, self.recurrences)

    def resolved(self, *trees: Node) -> list[Node]:
        for tree in trees:
            if id(tree) not in self._resolved:
                self._resolved[id(tree)] = tree, rebuilt(self.language.resolved(tree), _ungrouped)
        return [self._resolved[id(tree)][1] for tree in trees]


class Inference:
    """One ``step``, with the goals of the ``earlier`` steps. All its trees are resolved."""

    def __init__(self, reading: Reading, step: Step, earlier: Sequence[Goal] = ()) -> None:
        require(len(step.factors) in (0, len(step.premises)), "each premise needs one factor")
        self.reading, self.language, resolved = reading, reading.language, reading.resolved
        self.goal, self.witness = Goal(*resolved(*step.goal)), resolved(*step.witness)
        self.indices = self.goal.indices
        #: What has cancelled the terms so far, and whether an index was split by its remainders.
        self.vanishings: list[Vanishing] = []
        self.has_remainders = False
        #: The number of states of each automaton, or of the values in each period, that a rule has used.
        self.sizes: list[int] = []
        self.premises = [Goal(*resolved(*earlier[i])) for i in step.premises]
        self._factors = resolved(*step.factors) or [number(1)] * len(self.premises)
        self._sequences = [Goal(*resolved(*earlier[i])) for i in step.sequences]
        # The premise of this one rule is about generic values, and its letters are its own.
        if step.rule != "specialising":
            self._require_same_letters(step.goal.claim)

    def _require_same_letters(self, written: Node) -> None:
        """Refuse a letter that is an integer in one place, and a transcendental number in another."""
        for other in (*self.premises, *self._sequences, *self.reading.recurrences):
            parameters = set(letters(*other)).difference(other.indices)
            require(parameters.isdisjoint(self.indices), "an index is a parameter in a premise")
        is_whole = all(set(premise.indices) <= set(self.indices) for premise in self.premises)
        require(is_whole, "a parameter is an index in a premise")
        # A value of Gamma resolves to a factorial, but takes any argument.
        factorials = (
            node
            for node in self.language.as_read(written).walk()
            if node[:2] == ("call", "factorial")
        )
        binomials = (node for node in self.goal.claim.walk() if node[:2] == ("call", "binomial"))
        whole = letters(*(node.parts[-1] for node in (*factorials, *binomials)))
        generic = set(letters(self.goal.claim)).difference(self.indices)
        require(generic.isdisjoint(whole), "a parameter stands where a reader takes an integer")

    @property
    def ring(self) -> IndexRing:
        return self.reading.numbers.ring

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

    def _by_remainders(
        self, job: Callable[[Scope, Form], None], scope: Scope, direction: Form
    ) -> None:
        """Do a job on the whole of a scope, or else for each remainder that it asks for."""
        try:
            job(scope, direction)
        except NeedsRemainders as need:
            self.has_remainders = True
            small(need.modulus * scope.letters[need.index].slope(need.index), MOST_REMAINDERS)
            for part in need.classes():
                self._by_remainders(job, scope.substituted(part), need.turned(direction))

    def require_zero(
        self,
        formula: Node,
        finish: Finish | None = None,
        change: Callable[[IndexRing, Term], list[Term]] | None = None,
        direction: Form | None = None,
    ) -> None:
        """Refuse unless a formula is 0 at all integers. ``change`` gives terms that equal one of its own."""
        require(self.language.domain.field.is_exact(), "its field is not exact")
        translator, vanishing = self.reading.translator, Vanishing(self.reading.numbers, finish)
        ring = vanishing.ring
        self.vanishings.append(vanishing)

        def job(scope: Scope, along: Form) -> None:
            terms, vanishing.direction = translator.terms(formula, scope), along
            for sequence in self._sequences:
                unfolding = Unfolding(sequence, translator, ring, vanishing.numbers)
                terms = [part for term in terms for part in unfolding.of_term(term, self.indices)]
            if change is not None:
                terms = [part for term in terms for part in change(ring, term)]
            for units in dict.fromkeys(term.units for term in terms):
                vanishing.require_zero([term for term in terms if term.units == units], Cell())

        self._by_remainders(job, whole_scope(self.indices), direction or Form())

    def cancels(self, formula: Node) -> bool:
        """Return whether a formula is seen to have a value, and to be 0."""
        with suppress(Refusal, Pole):
            self.require_zero(formula)
            return True
        return False

    def is_empty(self, *conditions: Node) -> bool:
        """Return whether some conditions are seen to have no common point."""
        return self.cancels(only_if(1, all_of(*conditions)))

    def require_covered_by(self, premise: Goal) -> None:
        """Refuse unless the range of the goal lies in that of a premise."""
        own = self.goal.range
        require(
            own.flattened() == premise.range.flattened()
            or self.is_empty(own, unless(premise.range)),
            "a premise has a smaller range",
        )

    def cells(self) -> list[tuple[Cell, Mapping[str, Form]]]:
        """Return cells that cover the range, each with the forms that the indices are in it."""
        found: list[tuple[Cell, Mapping[str, Form]]] = []

        def job(scope: Scope, _: Form) -> None:
            terms = self.reading.translator.terms(only_if(1, self.goal.range), scope)
            found.extend((Cell(term.conditions), scope.letters) for term in terms)

        self._by_remainders(job, whole_scope(self.indices), Form())
        return found

    def on_each_cell(self, job: Callable[[Scope], None]) -> None:
        """Do a job on scopes that cover the range. It may ask for cases, or for remainders."""

        def in_cases(scope: Scope, direction: Form) -> None:
            try:
                if not scope.cell.is_empty:
                    job(scope)
            except NeedsCases as need:
                for form in need.cases:
                    self._by_remainders(in_cases, scope.given(form), direction)

        for cell, forms in self.cells():
            self._by_remainders(in_cases, Scope(forms, tuple(self.indices), cell), Form())

    def require_none_of(self, failures: Sequence[Mapping[str, int]]) -> None:
        """Refuse with the first of some points at which the goal fails, if there is one."""
        if failures:
            raise Counterexample(min(failures, key=itemgetter(*by_rows(self.indices))))

    def bounds(self) -> list[dict[str, tuple[float, float]]]:
        """Return boxes that cover the range, by the least and the greatest value of each index."""
        return [
            {index: (cell.least(form), cell.greatest(form)) for index, form in forms.items()}
            for cell, forms in (self.cells() if self.indices else [(Cell(), {})])
        ]

    def points(self, most: float = inf) -> Iterator[dict[str, int]]:
        """Iterate over the points of the range, with at ``most`` so many values of each index."""
        values = TreeValues(self.language, is_bounded=True)
        for box in self.bounds():
            for low, high in box.values():
                require(min(high - low, most) < inf, "its range is not finite")
                small(min(high - low, most))
            for place in itertools.product(*(values_between(*ends, most) for ends in box.values())):
                require_time()
                if values.holds_at(self.goal.range, point := dict(zip(box, place))):
                    yield point

    def require_true_at(self, points: Iterator[dict[str, int]], drops_units: bool = False) -> None:
        """Refuse unless the claim, computed as it is written, holds at these points."""
        values, claim = TreeValues(self.language, drops_units, is_bounded=True), self.goal.claim
        for point in points:
            if claim[:2] == ("relation", ("=",)):
                answer = self.language.domain.are_equal(
                    *(values.at(side, point) for side in claim.parts)
                )
                require(answer is YES, f"its sides differ at {point}")
            else:
                require(
                    is_on_terms(claim) and values.holds_at(claim, point), f"it fails at {point}"
                )

    def direction(self, tree: Node) -> Form:
        """Return a tree as a direction: `n + k` is the step that adds 1 to both."""
        form = letter_form(tree)
        is_whole = form is not None and all(i in self.indices and c in ZZ for i, c in form.items())
        require(is_whole, "its witness is no direction")
        return form_of({index: int(slope) for index, slope in (form or {}).items()})
