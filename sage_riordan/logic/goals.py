r"""
What the steps of a proof say.

The *indices* of a goal are the letters in its range. It claims that both sides have a value, and
the same one, at all integers in that range; or that they are congruent there, or in order. Any other letter is a *parameter*: a transcendental
element of the field.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..base.support.bounded import GaveUp
from ..text.syntax.building import letters, minus, only_if, related
from ..text.syntax.tree import Node


class Refusal(GaveUp):
    """A step was not seen to follow. The message says what was missing."""


class Uncancelled(Refusal):
    """A step was refused since terms without sums are left, in several indices."""


class Counterexample(Refusal):
    """A step was refused since it is false at one ``point``, which has the indices that were left."""

    def __init__(self, point: Mapping[str, int]) -> None:
        super().__init__("its sides differ at a point")
        self.point = point


def require(condition: object, missing: str) -> None:
    """Refuse a step unless a side condition holds. Each condition of the checker is stated so."""
    if not condition:
        raise Refusal(missing)


class Goal(NamedTuple):
    """A ``claim`` on a ``range``. The claim relates terms, unless a named theorem is to prove it."""

    claim: Node
    range: Node

    @property
    def indices(self) -> list[str]:
        return letters(self.range)

    @property
    def sides(self) -> tuple[Node, Node]:
        require(self.claim[:2] == ("relation", ("=",)), "its statement is no equation")
        left, right = self.claim.parts
        return left, right

    def difference(self) -> Node:
        """Return a formula that is 0 at all integers just if the goal holds."""
        return only_if(minus(*self.sides), self.range)

    def says_the_same_as(self, other: Goal) -> bool:
        return all(own.flattened() == tree.flattened() for own, tree in zip(self, other))


def equation(left: Node, right: Node, condition: Node) -> Goal:
    """Return the goal that two formulas are equal where a condition holds."""
    return Goal(related(left, "=", right), condition)


class Step(NamedTuple):
    """
    A ``goal`` that follows by a ``rule``.

    ``premises``, ``sequences`` and ``recurrences`` are the positions of earlier steps. The rule says what the
    formulas of its ``witness`` are.
    """

    rule: str
    goal: Goal
    premises: tuple[int, ...] = ()
    witness: tuple[Node, ...] = ()
    #: What each premise is multiplied by. With none given, that is 1.
    factors: tuple[Node, ...] = ()
    #: Steps that give a sequence as `[x^n] f`. Such coefficients are read as that sequence.
    sequences: tuple[int, ...] = ()
    #: Steps that give a named term by its neighbours. That name is then known by this recurrence.
    recurrences: tuple[int, ...] = ()

    @property
    def cited(self) -> tuple[int, ...]:
        return *self.premises, *self.sequences, *self.recurrences


def by_rows(indices: Iterable[str]) -> list[str]:
    """Return indices in the order by which failures are compared: `n` comes first."""
    return sorted(indices, key=lambda index: index != "n")
