"""What is said of a rule that fails, or that was not proved."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, product

from ...base.support.options import options
from ...base.support.poles import Pole
from ...base.support.truth import YES
from ...logic.cells import Form
from ...summation.linear_forms import form_in
from ...text.syntax.building import ALWAYS, call, minus, number, rebuilt
from ...text.syntax.tree import Node
from ...text.writing.sentences import Sentence, sentence
from .frame_values import Point
from .frames import Frame
from .rule_checks import RuleCheck

#: Whether a claim holds from a later index on is asked if it holds at so many indices, or rows, in a row.
_CLEAN_RUN = 6
#: In search of a range on which a claim holds, at most so many walls move inwards, and at most so far.
_MOVED_WALLS, _MARGIN = 3, 2


def at_failure(check: RuleCheck, point: Point) -> list[Sentence]:
    """Return both values at a failure, and whether a convention is its cause."""
    check.values.evaluator.is_bounded = False
    try:
        values = [number(check.language.domain.lower(c)) for c in check.values.at(point)]
    except Pole:
        return [["The recurrence fails there, once its denominators are cleared."]]
    found = [sentence("There the left side is {0}, and the right side is {1}.", *values)]
    if _differs_by_convention(check, point):
        found.append(
            [
                "Here binomial(n, k) is 0 for k < 0. With the value that Maple and Mathematica "
                "give to binomial(-1, -1) and its like, the claim holds at this index."
            ]
        )
    check.values.evaluator.is_bounded = True
    return found


def as_in_maple(node: Node) -> Node:
    r"""Return a binomial with `\binom{a}{m} = \binom{a}{a - m}` for `m \leq a < 0`, and any other node as it is."""
    if node[:2] != ("call", "binomial"):
        return node
    a, m = node.parts
    is_special = Node("relation", ("<=", "<"), (m, a, number(0)))
    return Node("cases", None, (call("binomial", a, minus(a, m)), is_special, node, ALWAYS))


def _differs_by_convention(check: RuleCheck, point: Point) -> bool:
    """Return whether a rule holds at a point with the binomials of Maple."""
    with suppress(ValueError):
        left, right = (
            check.values.evaluator.at(rebuilt(side, as_in_maple), point)
            for side in check.values.sides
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
        last = check.values.row.at(following)
    return None


def _smaller_ranges(check: RuleCheck, point: Point) -> Iterator[list[Form]]:
    """Iterate over inequalities under which a rule may hold: past a failure, off some walls, or with no negative tops."""
    frame, row = check.frame, check.values.row
    with suppress(ValueError):
        if frame.letters and (last := _last_failing_row(check, row.at(point))) is not None:
            yield [row.plus(-last - 1)]
    if len(frame.letters) < 2:
        return
    for margin, count in product(range(1, _MARGIN + 1), range(1, _MOVED_WALLS + 1)):
        for walls in combinations(frame.walls[::-1], count):
            yield [wall.plus(-margin) for wall in walls]
    binomials = (node for node in check.difference.walk() if node[:2] == ("call", "binomial"))
    tops = (form_in(node.parts[0], frame.letters) for node in binomials)
    yield [top for top in tops if top is not None]


def later_frames(check: RuleCheck, point: Point) -> Iterator[Frame]:
    """Iterate over the ranges without the failure at ``point`` on which a rule may hold."""
    for forms in _smaller_ranges(check, point):
        if any(form.at(point) < 0 for form in forms):
            yield check.frame.given(*forms)


def doubt(check: RuleCheck, reason: str) -> list[Sentence]:
    """Return how far the values agree, and what was missing."""
    if not check.values.compared:
        with suppress(ValueError):
            check.values.first_failure(
                check.language.domain.affordable(options.comparison_terms), 1
            )
    unit = "rows" if len(check.frame.letters) > 1 else "indices"
    return [
        [f"The two sides agree in the first {check.values.compared} {unit} of the range."],
        [f"What is missing: {reason.partition(' (at character')[0]}."],
    ]
