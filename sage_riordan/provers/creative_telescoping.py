"""The provers that find a recurrence for the difference of two sides, and go on by induction."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from ..base.support.bounded import GaveUp
from ..logic.checker import Derivation
from ..logic.goals import Goal, Step, equation
from ..logic.induction_rule import combination
from ..text.syntax.building import letters, minus, negative, number, sum_over, symbol, total
from ..text.syntax.tree import Node
from .ansatz import Ansatz, HomogeneousAnsatz, is_recursive
from .attempts import Prover, first_success
from .induction import Relation, by_relation
from .name_recurrences import recurrences_for
from .summand_trees import Summand, factors_of, product_of, summands_of, sums_in, unrolled
from .telescopers import zeilberger_relation


class Solvers(NamedTuple):
    """The provers ``of_any`` goal that an induction leaves, and ``of_recurrences`` of names, which must not need those again."""

    of_any: Prover
    of_recurrences: Prover


def by_reversal(derivation: Derivation, goal: Goal) -> int:
    """Return the position of a goal whose sums differ only in the direction in which they run."""
    left, right = (tuple(sums_in(derivation.language.resolved(side))) for side in goal.sides)
    if not (left and right):
        raise GaveUp("a side has no sum")
    return derivation.add(Step("reversal", goal, witness=right))


def by_zeilberger(solvers: Solvers, derivation: Derivation, goal: Goal) -> int:
    """Return the position of a goal whose sums are hypergeometric. An index in a limit is tried first."""
    sums = list(sums_in(minus(*goal.sides)))
    if not sums:
        raise GaveUp("it has no sum")
    limits = letters(*(end for whole in sums for end in whole.parts[1:]))

    def along(n: str) -> int:
        relation = zeilberger_relation(derivation, goal, n)
        recurrences = recurrences_for(solvers.of_recurrences, derivation, goal)
        return by_relation(
            solvers.of_any, derivation, goal, relation._replace(recurrences=recurrences)
        )

    return first_success(sorted(goal.indices, key=lambda index: index not in limits), along)


def _by_relations(
    solve: Prover,
    derivation: Derivation,
    goal: Goal,
    sides: list[Node],
    recurrences: tuple[int, ...],
) -> int:
    relations = Ansatz(derivation, goal, sides, recurrences).relations()
    return first_success(relations, partial(by_relation, solve, derivation, goal))


def by_ansatz(solvers: Solvers, derivation: Derivation, goal: Goal) -> int:
    """Return the position of a goal whose terms obey recurrences."""
    sides = [unrolled(derivation.language.as_read(side)) for side in goal.sides]
    recurrences = recurrences_for(
        solvers.of_recurrences, derivation, equation(sides[0], sides[1], goal.range)
    )
    return _by_relations(solvers.of_any, derivation, goal, sides, recurrences)


def by_recurrence_of_name(solvers: Solvers, derivation: Derivation, goal: Goal) -> int:
    """Return the position of a goal that one term of a recursion is a formula. That obeys its recurrence too."""
    sides = [derivation.language.as_read(side) for side in goal.sides]
    own = next((i for i in (0, 1) if is_recursive(derivation.language, sides[i])), None)
    if own is None:
        raise GaveUp("no side is a term of a recursion")

    def with_remainder(relation: Relation) -> int:
        terms = combination(sides[1 - own], relation.coefficients.items())
        remainder = total(*terms) if own else negative(total(*terms))
        return by_relation(solvers.of_any, derivation, goal, relation._replace(remainder=remainder))

    return first_success(
        HomogeneousAnsatz(derivation, goal, [sides[own], number(0)], ()).relations(), with_remainder
    )


def _with_named_inner_sum(derivation: Derivation, summand: Summand, names: list[str]) -> Node:
    """Return a double sum as a single one, with a name for the factors that have its inner index."""
    outer, inner = summand.sums
    factors = list(factors_of(summand.body))
    inside = [factor for factor in factors if inner.letter in letters(factor[0])]
    whole = sum_over(inner.letter, product_of(inside), inner.low, inner.high)
    arguments = [name for name in (*names, outer.letter) if name in letters(whole)]
    if len(arguments) > 2:
        raise GaveUp("its inner sum has more than two indices")
    name = derivation.language.name_for(arguments, whole)
    outside = [factor for factor in factors if inner.letter not in letters(factor[0])]
    body = product_of([*outside, (Node("indexed", name, tuple(map(symbol, arguments))), False)])
    return sum_over(outer.letter, body, outer.low, outer.high)


def by_inner_sum(solvers: Solvers, derivation: Derivation, goal: Goal) -> int:
    """Return the position of a goal with one double sum for a side, whose inner sum obeys a recurrence."""
    sides = [derivation.language.as_read(side) for side in goal.sides]
    doubles = [s for s in summands_of(sides, goal.indices) if len(s.sums) == 2]
    if len(doubles) != 1 or sides[doubles[0].side].kind not in ("sum over", "product"):
        raise GaveUp("it has no double sum")

    def with_outermost(index: str) -> int:
        named = list(sides)
        named[doubles[0].side] = _with_named_inner_sum(
            derivation, doubles[0].with_outermost(index), goal.indices
        )
        single = equation(named[0], named[1], goal.range)
        position = _by_relations(
            solvers.of_any,
            derivation,
            single,
            named,
            recurrences_for(solvers.of_any, derivation, single),
        )
        return derivation.add(Step("terms", goal, (position,)))

    return first_success(doubles[0].indices, with_outermost)
