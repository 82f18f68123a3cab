r"""
The rule of induction, for equations and for inequalities.

Let `D` be the difference of the sides, the greater less the smaller, and 0 outside the range. The witness
gives a recurrence `\sum_v c_v\, D(p + v)`, and a measure `\mu` that is greatest at its last term.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..text.syntax.building import (
    all_of,
    integer_in,
    minus,
    moved,
    negative,
    only_if,
    over,
    related,
    times,
    total,
    unless,
)
from ..text.syntax.tree import Node
from ..text.terms.lines import is_equation
from .cells import Form
from .endings import on_a_ray
from .goals import Goal, require
from .inference import Inference
from .sign_rules import excess, has_sign


def combination(formula: Node, terms: Iterable[tuple[Form, Node]]) -> list[Node]:
    """Return a formula after each of some moves, times the coefficient of that move."""
    return [times(c, moved(formula, dict(move.slopes))) for move, c in terms]


class Descent(NamedTuple):
    """The witness of an induction: its ``measure``, its ``start``, and each coefficient with its move."""

    measure: Form
    start: int
    moves: list[tuple[Node, Form]]

    @staticmethod
    def of(step: Inference) -> Descent:
        """Read `\\mu`, `s`, and pairs `[c, v]`. A bare `c` in place `i` is short for `[c, i\\mu]`."""
        require(len(step.witness) > 2, "its witness is no recurrence")
        tree, first, *rows = step.witness
        measure, start = step.direction(tree), integer_in(first)
        require(start is not None, "its witness has no start")
        moves = [
            (row.parts[0], step.direction(row.parts[1]))
            if row.kind == "list"
            else (row, measure.times(i))
            for i, row in enumerate(rows)
        ]
        return Descent(measure, start or 0, moves)

    def applied_to(self, formula: Node) -> Node:
        return total(*combination(formula, ((move, c) for c, move in self.moves)))


def _require_recurrence(
    step: Inference, descent: Descent, used: Node, bases: Sequence[Goal]
) -> None:
    """Refuse unless the recurrence is 0, and has a last coefficient that is not. It then hands on that `D = 0`."""
    lead = descent.moves[-1][0]
    is_regular = step.cancels(only_if(minus(over(lead, lead), 1), used))
    require(is_regular, "the leading coefficient of its recurrence may be 0")
    relation = descent.applied_to(step.goal.difference())
    step.require_zero(only_if(step.less_premises(relation, bases), used), on_a_ray)


def _require_lower_bound(
    step: Inference, descent: Descent, used: Node, bases: Sequence[Goal]
) -> None:
    r"""
    Refuse unless the recurrence bounds its last term from below, by the others with no negative weight.

    It then hands on that `D \geq 0`. For `D > 0`, a term within the range must have a positive weight.
    """
    (D, least), whole = excess(step, step.goal), step.goal.range
    *earlier, (lead, _) = descent.moves
    weights = [only_if(negative(c), moved(whole, dict(move.slopes))) for c, move in earlier]
    require(has_sign(step, lead, 1, used), "its leading coefficient is not seen to be positive")
    require(all(has_sign(step, c, 0, used) for c in weights), "a weight may be negative")
    require(has_sign(step, total(0, *weights), least, used), "no weight is seen to be positive")

    # The recurrence must be the sum of these, none of which is negative anywhere.
    bounds = [own for own in step.premises if own not in bases and not is_equation(own.claim)]
    gaps = (only_if(excess(step, own)[0], own.range) for own in bounds)
    rest = minus(descent.applied_to(only_if(D, whole)), total(0, *gaps))
    step.require_zero(only_if(step.less_premises(rest, [*bases, *bounds]), used), on_a_ray)


def by_induction(step: Inference) -> None:
    r"""
    The premises with the same sides as the goal give some points, and the recurrence hands the claim on to the rest.

    Each of the rest is the last term of the recurrence at a point `p` with `\mu(p) \geq s`. So it follows
    by induction on `\mu`. The other premises give the recurrence at those points.
    """
    measure, start, moves = descent = Descent.of(step)
    *earlier, (_, last) = moves
    height = measure.slope_along(last)
    require(
        all(measure.slope_along(move) < height for _, move in earlier),
        "a term of its recurrence is not earlier",
    )
    bases = list(filter(step.has_same_sides, step.premises))
    rest = all_of(step.goal.range, *(unless(base.range) for base in bases))
    too_early = related(step.witness[0], "<", start + height)
    require(step.is_empty(rest, too_early), "its first values are missing")
    hand_on = _require_recurrence if is_equation(step.goal.claim) else _require_lower_bound
    hand_on(step, descent, moved(rest, dict(last.slopes)), bases)
