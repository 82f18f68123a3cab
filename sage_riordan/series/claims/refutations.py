"""What is said of a rule that fails, or that was not proved."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, product
from typing import cast

from sage.rings.rational_field import QQ

from ...base.support.bounded import GaveUp, budget, has_time
from ...base.support.options import options
from ...base.support.poles import Pole
from ...base.support.truth import YES
from ...base.support.types import RationalNumber
from ...logic.cells import Form
from ...logic.sign_rules import LATEST_CONE
from ...summation.linear_forms import form_in
from ...text.syntax.building import ALWAYS, call, minus, number, rebuilt
from ...text.syntax.tree import Node
from ...text.terms.real_floors import is_real_formula
from ...text.terms.tree_values import is_congruent
from ...text.writing.sentences import Sentence, sentence
from .frame_values import Point
from .frames import Frame
from .rule_checks import RuleCheck

#: Whether a claim holds from a later index on is asked if it holds at so many indices, or rows, in a row.
_CLEAN_RUN = 6
#: In search of a range on which a claim holds, at most so many walls move inwards, and at most so far.
_MOVED_WALLS, _MARGIN = 3, 2
#: A value is shown in full up to so many characters, if it takes at most so many seconds.
_LONGEST_NUMBER, _VALUE_SECONDS = 60, 2


def _shown(value: RationalNumber) -> Node | str:
    return number(value) if len(str(value)) <= _LONGEST_NUMBER else f"about {value.n(digits=12)}"


def _at_failure_of_relation(check: RuleCheck, point: Point) -> list[Sentence]:
    """Return the values of an inequality, or the residues of a congruence."""
    claim, values = cast(Node, check.values.relation), check.values.evaluator
    congruence = claim.parts[0] if claim.kind == "iff" else claim
    if is_real_formula(check.difference):
        return []
    try:
        sides = list(map(QQ, check.values.far_out(check.values.at, point, _VALUE_SECONDS)))
    except GaveUp:
        return [["That index is too large to compute the terms. The checker's rule has found it."]]
    if congruence.kind == "relation":
        return [
            sentence("There the left side is {0}, and the right side is {1}.", *map(_shown, sides))
        ]
    m = int(values.at(congruence.parts[2], point))
    if not m or any(is_congruent(side, m) is None for side in sides):
        return [
            sentence(
                "There the sides are {0} and {1}, and the modulus is {2}.",
                *map(_shown, sides),
                number(m),
            )
        ]
    return [
        sentence(
            "There the residues modulo {2} are {0} on the left, and {1} on the right.",
            *(number(c % m) for c in sides),
            number(m),
        )
    ]


def at_failure(check: RuleCheck, point: Point) -> list[Sentence]:
    """Return both values at a failure, and whether a convention is its cause."""
    if check.values.relation is not None:
        return _at_failure_of_relation(check, point)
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


def is_inequality_in_one_index(check: RuleCheck) -> bool:
    """Return whether a rule is of the kind that may well hold after a long run of failures."""
    relation = check.values.relation
    return relation is not None and relation.kind == "relation" and len(check.frame.letters) == 1


def _last_failing_row(check: RuleCheck, row: int) -> int | None:
    """Return the last of the rows with a failure near this one, if the values then agree for a while."""
    last, reach = row, LATEST_CONE if is_inequality_in_one_index(check) else 2 * _CLEAN_RUN
    with budget(1):
        while last < row + reach and has_time():
            check.values.compared = last + 1
            if (following := check.values.first_failure(last + 1 + _CLEAN_RUN, 1)) is None:
                return last if has_time() else None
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
        [
            f"{'The claim holds' if check.values.relation else 'The two sides agree'} in the first {check.values.compared} {unit} of the range."
        ],
        [f"What is missing: {reason.partition(' (at character')[0]}."],
    ]
