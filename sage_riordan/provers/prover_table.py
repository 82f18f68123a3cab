"""The one place that chooses how a goal is proved."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Callable, NamedTuple

from ..base.support.bounded import GaveUp, budget
from ..logic.checker import Derivation
from ..logic.goals import Goal, Step
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from ..theories.summation.derivation import Decision
from .attempts import by_terms_or_series
from .fact_goals import FactWriter
from .from_facts import FactProver
from .recurrence_proofs import by_zeilberger

#: Each prover may take this share of the time that is left.
_SHARE = 0.6


class Accepted(NamedTuple):
    """A goal that the checker has accepted, by its ``position`` in a ``derivation``."""

    derivation: Derivation
    position: int

    @property
    def step(self) -> Step:
        return self.derivation.steps[self.position]

    @property
    def earlier(self) -> list[Goal]:
        return [step.goal for step in self.derivation.steps[: self.position]]


class Search(NamedTuple):
    """What the search on the terms of a goal has found, the ``writer`` of its terms, and its two ``directions``."""

    decision: Decision
    writer: FactWriter
    directions: Sequence[Node]


#: Returns the position of a goal in a derivation to which it has added steps, or gives up.
Prover = Callable[[Derivation, Goal], int]


def by_values(derivation: Derivation, goal: Goal) -> int:
    return derivation.add(Step("values", goal))


def by_equals(derivation: Derivation, goal: Goal) -> int:
    return derivation.add(Step("equals", goal))


def directly(derivation: Derivation, goal: Goal) -> int:
    return by_terms_or_series(derivation, Step("terms", goal))


def _by_facts(search: Search, derivation: Derivation, goal: Goal) -> int:
    rule, slot = search.decision.ending
    step = Step(rule, goal, witness=() if slot is None else (search.directions[slot],))
    prover = FactProver(derivation, search.writer, search.decision.sequences)
    return prover.concluded(step, search.decision.facts)


def by_facts(search: Search) -> Prover:
    """Return the prover that makes steps of the facts of a search."""
    return partial(_by_facts, search)


def provers_for(goal: Goal, search: Search | None = None) -> Iterator[Prover]:
    """Iterate over the provers for an equation, the most promising first."""
    if not goal.indices:
        yield by_values
    if search is not None:
        yield by_facts(search)
    yield from (directly, by_zeilberger, by_values)


def accepted(
    language: Language,
    goal: Goal,
    provers: Iterator[Prover] | Sequence[Prover],
    share: float = _SHARE,
) -> Accepted | None:
    """Return a goal as accepted, if one of the provers gets it through the checker."""
    for prover in provers:
        derivation = Derivation(language)
        with suppress(GaveUp), budget(share=share):
            position = prover(derivation, goal)
            derivation.confirm(position)
            return Accepted(derivation, position)
    return None


def specialised(generic: Accepted, goal: Goal) -> Accepted | None:
    """Return a goal as accepted, if it follows from the same equation with generic values of some indices."""
    with suppress(GaveUp):
        position = generic.derivation.add(Step("specialising", goal, (generic.position,)))
        generic.derivation.confirm(position)
        return Accepted(generic.derivation, position)
    return None


def on_trust(
    language: Language, goal: Goal, theorem: str, subject: Sequence[Node] = ()
) -> Accepted:
    """Return a goal that the routine for a named theorem has found to be true."""
    derivation = Derivation(language)
    return Accepted(
        derivation, derivation.add_theorem(Step(theorem, goal, witness=tuple(subject)), True)
    )
