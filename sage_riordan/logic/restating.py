"""
The rules that bring a congruence or an inequality into a form that another rule can decide.

The first premise is that form. All premises hold throughout the range of the goal.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..text.syntax.building import (
    integer_in,
    is_number,
    minus,
    negative,
    number,
    only_if,
    raised,
    times,
    total,
)
from ..text.syntax.tree import FlatTree, Node
from .goals import Goal, require
from .inference import Inference
from .sign_rules import excess

ARITHMETIC = ("sum", "negative", "product", "power")


def _premises(step: Inference) -> Sequence[Goal]:
    require(step.premises, "it needs premises")
    for premise in step.premises:
        step.require_covered_by(premise)
    return step.premises


def with_parts_replaced(tree: Node, values: Mapping[FlatTree, Node]) -> Node:
    """Return a claim with other formulas for some of its parts. No sum and no condition is entered."""
    if (found := values.get(tree.flattened())) is not None:
        return total(0, found)  # as a factor, it is then no bracket that would hide a pole
    if tree.kind in (*ARITHMETIC, "relation", "congruence", "iff"):
        return tree.with_parts(with_parts_replaced(part, values) for part in tree.parts)
    return tree


def _require_same(step: Inference, first: Node, second: Node) -> None:
    """Refuse unless two claims say the same of the difference of their sides."""
    if first.flattened() == second.flattened():
        return
    is_alike = first[:2] == second[:2] and first.kind in ("relation", "congruence", "iff")
    rest = ([part.flattened() for part in claim.parts[2:]] for claim in (first, second))
    require(is_alike and next(rest) == next(rest), "its first premise is another claim")
    if first.kind == "iff":
        for own, other in zip(first.parts, second.parts):
            _require_same(step, own, other)
    else:
        require(first.kind == "congruence" or len(first.parts) == 2, "its statement is a chain")
        differences = (minus(*claim.parts[:2]) for claim in (first, second))
        step.require_zero(only_if(minus(*differences), step.goal.range))


def by_substitution(step: Inference) -> None:
    """The other premises are equations. Their right sides, put for their left sides, turn the goal into the first."""
    restated, *equations = _premises(step)
    values = {goal.sides[0].flattened(): goal.sides[1] for goal in equations}
    _require_same(step, with_parts_replaced(step.goal.claim, values), restated.claim)


class Fraction(NamedTuple):
    """A formula as ``top`` over a product of ``divisors``, which are counted by their positions."""

    top: Node
    divisors: Counter[int]

    def top_over(self, common: Counter[int], trees: Sequence[Node]) -> Node:
        return times(self.top, *(trees[i] for i in (common - self.divisors).elements()))


def as_one_fraction(tree: Node, divisors: Sequence[Node]) -> Fraction:
    """Return a formula over a common denominator, which is made of these ``divisors``."""
    if tree.kind not in ARITHMETIC:
        return Fraction(tree, Counter())
    parts = [as_one_fraction(part, divisors) for part in tree.parts]
    if tree.kind == "negative":
        return parts[0]._replace(top=negative(parts[0].top))
    if tree.kind == "power":
        if (m := integer_in(tree.parts[1]) or 0) <= 0:
            return Fraction(tree, Counter())
        return Fraction(
            raised(parts[0].top, m), Counter({i: m * e for i, e in parts[0].divisors.items()})
        )
    common = Counter[int]()
    if tree.kind == "sum":
        for part in parts:
            common |= part.divisors
        return Fraction(total(*(part.top_over(common, divisors) for part in parts)), common)
    places, tops = {own.flattened(): i for i, own in enumerate(divisors)}, []
    for node, part, divides in zip(tree.parts, parts, tree.value):
        if divides and (i := places.get(node.flattened())) is not None:
            part = Fraction(number(1), Counter([i]))
        elif divides:
            part = Fraction(node, Counter())
        tops.append(part.top)
        common += part.divisors
    return Fraction(tree.with_parts(tops), common)


def by_fractions(step: Inference) -> None:
    """The other premises say that some divisors are positive. The first is the goal, multiplied by those."""
    restated, *others = _premises(step)
    are_positive = all(
        own.claim[:2] == ("relation", (">",)) and is_number(own.claim.parts[1], 0) for own in others
    )
    require(are_positive, "a premise does not say that a divisor is positive")
    (D, least), (other, its_least) = excess(step, step.goal), excess(step, restated)
    require(its_least >= least, "its first premise is not strict")
    top = as_one_fraction(D, [own.claim.parts[0] for own in others]).top
    step.require_zero(only_if(minus(top, other), step.goal.range))
