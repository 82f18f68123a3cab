r"""
The rules. Each is a function that returns if its step follows from earlier ones, and else refuses.

Most rules subtract the *premises* of the step from its goal, each where its own range holds. Those
are 0 at all integers. So the goal holds if what is left is 0, which :mod:`.vanishing` shows.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from math import inf
from typing import Callable

from ..base.support.bounded import require_time
from ..base.support.truth import YES
from ..text.syntax.building import (
    all_of,
    integer_in,
    letter_form,
    letters,
    minus,
    number,
    only_if,
    over,
    rebuilt,
    related,
    sum_over,
    symbol,
    times,
    total,
    unless,
    with_values,
)
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from ..text.terms.tree_values import TreeValues
from ..theories.proofs.equality import compare
from .cells import Cell, Form, NeedsRemainders, form_of, index_of
from .endings import as_columns, by_constant_recurrence, on_a_ray
from .fundamental_theorem import summed_by_composition
from .goals import Goal, Step, require
from .index_ring import IndexRing, small
from .summands import Term
from .translation import MOST_REMAINDERS, Scope, Translator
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
        for other in (*self.premises, *self._sequences):
            # What was proved of a transcendental number need not hold of an integer.
            is_mixed = set(letters(*other)).difference(other.indices).intersection(self.indices)
            require(
                not is_mixed or step.rule == "specialising", "an index is a parameter in a premise"
            )
        is_whole = all(set(premise.indices) <= set(self.indices) for premise in self.premises)
        require(is_whole, "a parameter is an index in a premise")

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
        ring = IndexRing(self.language.domain.working)
        translator, vanishing = Translator(self.language, ring), Vanishing(ring, finish)
        self.vanishings.append(vanishing)

        def job(scope: Scope) -> None:
            terms = translator.terms(formula, scope)
            for sequence in self._sequences:
                terms = self._unfolded(terms, sequence, translator, vanishing)
            if change is not None:
                terms = [part for term in terms for part in change(ring, term)]
            vanishing.require_zero(terms, Cell())

        self._by_remainders(job, {index: index_of(index) for index in self.indices})

    def _unfolded(
        self, terms: list[Term], sequence: Goal, translator: Translator, vanishing: Vanishing
    ) -> list[Term]:
        """Return terms with the left side of ``sequence`` for each coefficient of the series on its right."""
        require(len(sequence.indices) == 1, "a sequence has more indices than one")
        (n,), (left, right) = sequence.indices, sequence.sides
        parts = translator.terms(right, Scope({n: index_of(n)}, (n,), Cell()))
        require(
            len(parts) == 1 and parts[0][1:] == (tuple(parts[0].extractions[:1]), (), frozenset()),
            "a sequence is no coefficient",
        )
        (own,), scale = parts[0].extractions, vanishing.ring.value(parts[0].rational)
        require(
            not own.powers and own.m.slopes == ((n, 1),), "a sequence is no coefficient of order n"
        )
        formula = Node("cases", None, (left, sequence.range, right, all_of()))
        found, series = [], vanishing.numbers.of(own.fixed)
        for term in terms:
            alike = [
                f
                for f in term.extractions
                if not f.powers and vanishing.numbers.of(f.fixed) == series
            ]
            products = [term.without(*alike)]
            for factor in alike:
                scope = Scope(
                    {n: factor.m.plus(-own.m.constant)},
                    (*self.indices, *sorted(term.summed)),
                    Cell(term.conditions),
                )
                try:
                    inner = [
                        t.scaled(~vanishing.ring.constant(scale))
                        for t in translator.terms(formula, scope)
                    ]
                except NeedsRemainders:
                    inner = [Term(vanishing.ring.one, (factor,))]
                products = translator.product(products, inner, scope)
            found += products
        return found

    def cells(self) -> list[tuple[Cell, Mapping[str, Form]]]:
        """Return cells that cover the range, each with the forms that the indices are in it."""
        translator = Translator(self.language, IndexRing(self.language.domain.working))
        found = []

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
    if low > high:
        return range(0)
    if count is None:
        require(high - low < inf, "its range is not finite")
        return range(int(low), int(low + small(int(high - low))) + 1)
    first = low if low > -inf else min(high - count + 1, 0)
    return range(int(first), int(min(high + 1, first + count)))


def by_values(step: Inference) -> None:
    """The range is finite, and both sides are computed."""
    require(step.language.domain.decides, "its field is not exact")
    step.require_equal_at(step.points())


def by_terms(step: Inference) -> None:
    """The terms cancel: they are rational multiples of each other, summand by summand."""
    step.require_zero(step.left_over())


def by_series(step: Inference) -> None:
    """The terms cancel as coefficients of series. A witness is the direction of their columns."""
    step.require_zero(step.left_over(), as_columns(step.direction()) if step.witness else on_a_ray)


def by_equals(step: Inference) -> None:
    """The sides are the same coefficient of two series without indices, and those are equal."""
    left, right = step.goal.sides
    require(left.kind == right.kind == "coefficient", "its sides are no coefficients")
    orders = [side.parts[0].flattened() for side in (left, right)]
    require(
        orders == [symbol(index).flattened() for index in step.indices] * 2,
        "the orders are not its index",
    )
    require(
        not any(
            set(letters(side.parts[1])) & set(step.indices) - {side.value} for side in (left, right)
        ),
        "a series has the index",
    )
    first, second = (step.language.series(side.parts[1], side.value) for side in (left, right))
    low = min(first.shift, second.shift)
    first.shift, second.shift = first.shift - low, second.shift - low
    require(
        compare(step.language.domain, first.series(), second.series()) is YES,
        "the series are not proved to be equal",
    )


def by_recurrence(step: Inference) -> None:
    """Along the direction of the witness, the terms obey a recurrence with constant coefficients."""
    step.require_zero(step.left_over(), by_constant_recurrence(step.direction()))


def by_composition(step: Inference) -> None:
    """Each sum over the index that is the witness is a composition of series."""
    require([node.kind for node in step.witness] == ["symbol"], "its witness is no index")
    j = step.witness[0].value

    def change(ring: IndexRing, term: Term) -> list[Term]:
        return summed_by_composition(ring, term, j) if j in term.summed else [term]

    step.require_zero(step.left_over(), on_a_ray, change)


def by_telescoping(step: Inference) -> None:
    r"""
    The witness has pairs of a *certificate* `R` and a sum of some `F`. Let `G = RF`.

    The sum of `G(k)` is that of `G(k + 1)` between limits that are 1 less. Adding the one, and
    taking away the other, makes the terms cancel.
    """
    parts = []
    for certificate, whole in zip(step.witness[::2], step.witness[1::2]):
        require(whole.kind == "sum over", "its witness is no sum")
        k, (F, *limits) = whole.value, whole.parts
        G = times(certificate, F)
        lower = [end if end.kind == "infinity" else minus(end, 1) for end in limits]
        parts.append(
            minus(
                sum_over(k, G, *limits),
                sum_over(k, with_values(G, {k: total(symbol(k), 1)}), *lower),
            )
        )
    step.require_zero(total(step.left_over(), only_if(total(0, *parts), step.goal.range)), on_a_ray)


def by_induction(step: Inference) -> None:
    r"""
    The difference `D` of the sides, which is taken as 0 outside the range, has `\sum_i c_i\, D(n + i) = 0`.

    The witness is `n`, the `s` from which on that holds, and `c_0, \dots, c_r`. The last of these is
    not 0, so `D` is 0 if it is for `n < s + r`. A premise with the same sides as the goal gives
    those first values, and the other premises give the recurrence.
    """
    require(len(step.witness) > 2, "its witness is no recurrence")
    index, first, *rows = step.witness
    n, start, order = index.value, integer_in(first), len(rows) - 1
    require(
        index.kind == "symbol" and n in step.indices and start is not None,
        "its witness has no start",
    )

    def shifted(tree: Node, i: int) -> Node:
        return with_values(tree, {n: total(index, i)})

    bases = list(filter(step.has_same_sides, step.premises))
    uncovered = [related(index, "<", total(first, order)), *(unless(base.range) for base in bases)]
    step.require_zero(only_if(1, all_of(step.goal.range, *uncovered)))

    used = all_of(shifted(step.goal.range, order), related(index, ">=", first))
    step.require_zero(only_if(minus(over(rows[-1], rows[-1]), 1), used))
    difference = step.goal.difference()
    relation = total(*(times(row, shifted(difference, i)) for i, row in enumerate(rows)))
    step.require_zero(only_if(step.less_premises(relation, bases), used), on_a_ray)


def _fragile_parts(node: Node) -> Iterator[Node]:
    """Iterate over the parts of a resolved tree of which it need be no rational function."""
    rational: Sequence[Node] = ()
    if node.kind in ("sum", "negative", "product"):
        rational = node.parts
    elif node.kind in ("power", "sum over") or node[:2] == ("call", "binomial"):
        rational = node.parts[:1]
    elif node.kind == "cases":
        rational = node.parts[::2]
    for part in node.parts if node.kind != "symbol" else ():
        if any(part is other for other in rational):
            yield from _fragile_parts(part)
        else:
            yield part


def by_specialising(step: Inference) -> None:
    """
    The premise is the same equation, with parameters where the goal has further indices.

    At fixed values of its own indices, both sides are rational functions of those parameters. So
    they are equal at any integers at which they have a value.
    """
    require(len(step.premises) == 1, "it needs one premise")
    (premise,) = step.premises
    require(step.has_same_sides(premise), "its premise is another equation")
    further = set(step.indices) - set(premise.indices)
    parts = (part for side in step.goal.sides for part in _fragile_parts(side))
    require(
        further.isdisjoint(letters(*parts)), "a side is no rational function of the further indices"
    )
    step.require_zero(only_if(1, all_of(step.goal.range, unless(premise.range))))
    step.require_zero(
        times(step.goal.difference(), number(0))
    )  # this shows that both sides have values


RULES: dict[str, Callable[[Inference], None]] = {
    "values": by_values,
    "terms": by_terms,
    "series": by_series,
    "equals": by_equals,
    "recurrence": by_recurrence,
    "composition": by_composition,
    "telescoping": by_telescoping,
    "induction": by_induction,
    "specialising": by_specialising,
}
