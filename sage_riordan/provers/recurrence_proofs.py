"""Proofs by a common recurrence: both sides obey it, by telescoping, and they start alike."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import inf

from ..base.kernels.integer_roots import integer_roots
from ..base.support.bounded import GaveUp
from ..base.support.types import FlatFraction
from ..logic.checker import Derivation
from ..logic.goals import Goal, Step, equation
from ..text.syntax.building import (
    all_of,
    conjuncts,
    integer_in,
    letter_form,
    letters,
    minus,
    number,
    only_if,
    related,
    shifted,
    symbol,
    times,
    total,
    unrounded,
)
from ..text.syntax.tree import Node
from ..text.terms.lines import stated_start
from .attempts import by_terms_or_series, first_success
from .telescopers import Telescoper, sums_in, telescoper

#: The recurrence is tried from so many first values of its index on.
_STARTS = 3


class _Induction:
    """A proof of a ``goal`` by induction on its index `n`."""

    def __init__(self, derivation: Derivation, goal: Goal, n: str) -> None:
        self._derivation, self._goal, self._n = derivation, goal, n
        #: The sums of each side. All must have the recurrence of the first.
        self._sums = [
            [telescoper(derivation.language, goal, whole, n) for whole in sums_in(side)]
            for side in goal.sides
        ]
        self._first = next(itertools.chain(*self._sums))
        self._rows = list(map(self._first.tree, self._first.rows))

    def _boxes(self, *conditions: Node) -> list[dict[str, tuple[float, float]]]:
        """Return boxes that cover the range of the goal, where more conditions hold."""
        goal = self._goal._replace(range=all_of(self._goal.range, *conditions))
        return self._derivation.inference(Step("", goal)).bounds()

    def _range_with(self, sign: str, value: int) -> Node:
        """Return the range of the goal with a relation on `n` in place of its lower bound."""
        kept = (part for part in conjuncts(self._goal.range) if stated_start(part, self._n) is None)
        return all_of(related(symbol(self._n), sign, value), *kept)

    def _has_points(self, sign: str, value: int) -> bool:
        return bool(self._boxes(related(symbol(self._n), sign, value)))

    def _poles(self, own: Telescoper, ratio: FlatFraction) -> Iterator[Node]:
        """Iterate over the linear factors below the line that are 0 somewhere between the limits of a sum."""
        (_, low, high), k = own.whole.parts, symbol(own.whole.value)
        ends = ((low, k), (k, unrounded(high)))
        limits = [related(a, "<=", b) for a, b in ends if "infinity" not in (a.kind, b.kind)]
        below = (own.tree(p) for p, exponent in own.writer.factors(ratio)[1] if exponent < 0)
        for tree in below:
            is_line = letter_form(tree) and set(letters(tree)) <= {k.value, *self._goal.indices}
            if is_line and self._boxes(*limits, related(tree, "=", 0)):
                yield tree

    def _witness(self, weights: Sequence[FlatFraction | int]) -> tuple[Node, ...]:
        """Return each certificate and its sum, for the sides times these weights. A certificate is 0 at its poles."""
        found = []
        for weight, side in zip(weights, self._sums):
            for own in side if weight else ():
                scale = self._first.rows[-1] / own.rows[-1]
                if [row * scale for row in own.rows] != list(self._first.rows):
                    raise GaveUp("its sums have different recurrences")
                ratio = weight * scale * own.ratio
                poles = (
                    [related(tree, "!=", 0) for tree in self._poles(own, ratio)] if ratio else []
                )
                found += [
                    only_if(own.tree(ratio), all_of(*poles)) if poles else own.tree(ratio),
                    own.whole,
                ]
        return tuple(found)

    def _obeyed(self, weights: tuple[int, int], start: int) -> int:
        """Return the step that one side obeys the recurrence; or, with both weights, their difference."""
        rows = [(i, row) for i, row in enumerate(self._rows) if integer_in(row) != 0][::-1]
        sides = [
            total(*(times(row, shifted(side, self._n, i)) for i, row in rows))
            for weight, side in zip(weights, self._goal.sides)
            if weight
        ]
        left, right = [*sides, number(0)][:2]
        condition = (
            self._range_with(">=", start) if self._has_points("<", start) else self._goal.range
        )
        step = Step("telescoping", equation(left, right, condition), witness=self._witness(weights))
        return (
            self._derivation.add(step)
            if step.witness
            else by_terms_or_series(self._derivation, step)
        )

    def _first_values(self, last: int) -> int:
        """Return the step that the goal holds up to this value of `n`."""
        early = all_of(self._goal.range, related(symbol(self._n), "<=", last))
        goal = self._goal._replace(
            range=early if self._has_points("<", last) else self._range_with("=", last)
        )
        with suppress(GaveUp):
            return self._derivation.add(Step("values", goal))
        return by_terms_or_series(self._derivation, Step("terms", goal))

    def _from_start(self, option: tuple[int, bool]) -> int:
        """Return the proof with the recurrence from a start on, which each side obeys, or else their difference."""
        start, is_homogeneous = option
        if is_homogeneous:
            sides = [i for i, side in enumerate(self._goal.sides) if integer_in(side) != 0]
            signs = {self._obeyed((1 - i, i), start): (-1) ** i for i in sides}
        else:
            signs = {self._obeyed((1, -1), start): 1}
        if self._has_points("<=", last := start + len(self._rows) - 2):
            signs[self._first_values(last)] = 1
        witness = symbol(self._n), number(start), *self._rows
        factors = tuple(map(number, signs.values()))
        return self._derivation.add(Step("induction", self._goal, tuple(signs), witness, factors))

    def proof(self) -> int:
        lead = self._first.rows[-1]
        if len(self._rows) == 1 and not letters(*self._rows):  # the sums themselves telescope
            return self._derivation.add(
                Step("telescoping", self._goal, witness=self._witness([1 / lead, -1 / lead]))
            )
        least = min((box[self._n][0] for box in self._boxes()), default=-inf)
        if abs(least) == inf:
            raise GaveUp("its index has no first value")
        roots = integer_roots(self._first.writer.indices.flat.to_polynomial(lead.numerator()))
        first = max([int(least), *(root + 1 for root in roots)])
        options = itertools.product(range(first, first + _STARTS), (True, False))
        return first_success(options, self._from_start)


def by_zeilberger(derivation: Derivation, goal: Goal) -> int:
    """Return the position of a goal whose sums are hypergeometric, or give up. An index in a limit is tried first."""
    sums = list(sums_in(minus(*goal.sides)))
    if not sums:
        raise GaveUp("it has no sum")
    limits = letters(*(end for whole in sums for end in whole.parts[1:]))
    indices = sorted(goal.indices, key=lambda index: index not in limits)
    return first_success(indices, lambda n: _Induction(derivation, goal, n).proof())
