"""What is said of a rule that fails, or that was not proved."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from ...base.support.options import options
from ...base.support.poles import Pole
from ...base.support.truth import YES
from ...summation.linear_forms import inequality_tree
from ...text.syntax.building import ALWAYS, all_of, call, minus, number, rebuilt
from ...text.syntax.tree import Node
from ...text.writing.sentences import Sentence
from .findings import both_values
from .frames import Frame
from .rule_checks import RuleCheck

#: Whether a claim holds from a later index on is asked if it holds at so many indices, or rows, in a row.
_CLEAN_RUN = 6
#: How far the two edges of a cone are moved inwards, in search of a range on which a claim holds.
_MARGINS = ((0, 1), (1, 0), (1, 1), (0, 2), (2, 0), (2, 2))


def at_failure(check: RuleCheck, point: Sequence[int]) -> list[Sentence]:
    """Return both values at a failure, and whether a convention is its cause."""
    check.values.evaluator.is_bounded = False
    try:
        found = [both_values(check.language.domain, *check.values.at(point))]
    except Pole:
        return [["The recurrence fails there, once its denominators are cleared."]]
    if _differs_by_convention(check, point):
        found.append(
            [
                "Here binomial(n, k) is 0 for k < 0. With the value that Maple and Mathematica "
                "give to binomial(-1, -1) and its like, the claim holds at this index."
            ]
        )
    check.values.evaluator.is_bounded = True
    return found


def _differs_by_convention(check: RuleCheck, point: Sequence[int]) -> bool:
    r"""Return whether a rule holds at a point with `\binom{a}{m} = \binom{a}{a - m}` for `m \leq a < 0`."""

    def other(node: Node) -> Node:
        if node[:2] != ("call", "binomial"):
            return node
        a, m = node.parts
        is_special = Node("relation", ("<=", "<"), (m, a, number(0)))
        return Node("cases", None, (call("binomial", a, minus(a, m)), is_special, node, ALWAYS))

    with suppress(ValueError):
        at = check.values.letters_at(point)
        left, right = (
            check.values.evaluator.at(rebuilt(side, other), at) for side in check.values.sides
        )
        return check.language.domain.are_equal(left, right) is YES
    return False


def _last_failing_row(check: RuleCheck, row: int) -> int | None:
    """Return the last of the rows with a failure near this one, if the values then agree for a while."""
    last = row
    while last < row + 2 * _CLEAN_RUN:
        check.values.compared = last + 1
        if (following := check.values.first_failure(last + 1 + _CLEAN_RUN, 1)) is None:
            return last
        last = sum(following)
    return None


def later_frames(check: RuleCheck, point: Sequence[int]) -> Iterator[Frame]:
    """Iterate over the ranges without a failure at ``point`` on which a rule may hold: past it, or off an edge."""
    frame, last = check.frame, None
    with suppress(ValueError):
        last = _last_failing_row(check, sum(point)) if frame.letters else None
    if len(frame.letters) == 1 and last is not None:
        yield frame._replace(edges=[frame.edges[0].plus(-last - 1)])
    if len(frame.letters) != 2:
        return
    if last is not None:
        beyond = inequality_tree(frame.edges[0].plus(frame.edges[1]).plus(-last - 1), frame.letters)
        yield frame._replace(condition=all_of(frame.condition, beyond))
    for margins in _MARGINS:
        if any(value < margin for value, margin in zip(point, margins)):
            yield frame._replace(edges=[edge.plus(-m) for edge, m in zip(frame.edges, margins)])


def doubt(check: RuleCheck, reason: str) -> list[Sentence]:
    """Return how far the values agree, and what was missing."""
    if not check.values.compared:
        with suppress(ValueError):
            check.values.first_failure(
                check.language.domain.affordable(options.comparison_terms), 1
            )
    unit = "rows" if len(check.frame.letters) == 2 else "indices"
    return [
        [f"The two sides agree in the first {check.values.compared} {unit} of the range."],
        [f"What is missing: {reason.partition(' (at character')[0]}."],
    ]
