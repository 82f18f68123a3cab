"""The one place that chooses how a goal is proved."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import Callable, NamedTuple, TypeVar

from ..base.fields.domains import with_parameters
from ..base.support.bounded import GaveUp, OutOfTime, budget
from ..base.support.poles import Pole
from ..logic.checker import Derivation
from ..logic.goals import Goal, Step
from ..logic.inference import Inference
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from .attempts import Prover, by_first_values, by_rule, directly
from .creative_telescoping import (
    Solvers,
    by_ansatz,
    by_inner_sum,
    by_recurrence_of_name,
    by_reversal,
    by_zeilberger,
)
from .generic_values import by_generic_values, free_parameters
from .induction import by_planes, thin_planes
from .term_search import TermSearch

_Result = TypeVar("_Result")

#: Each prover first gets a small share of the time that is left. Those that need more then get a large one.
ROUNDS, _INNER_ROUNDS = (0.12, 0.35, 0.8), (0.5, 0.9)


class Accepted(NamedTuple):
    """A goal that the checker has accepted, by its ``position`` in a ``derivation``."""

    derivation: Derivation
    position: int

    @property
    def step(self) -> Step:
        return self.derivation.steps[self.position]

    def inference(self) -> Inference:
        return self.derivation.inference(self.step)


def first_provers(search: TermSearch | None) -> Iterator[Prover]:
    """Iterate over the provers that are tried before any failure is looked for."""
    yield by_reversal
    if search is not None:
        yield partial(search.prove, search.methods[0])
    if search is None or not search.has_removed_sums(search.methods[0]):
        yield from (by_rule("definition"), directly, partial(by_zeilberger, _SOLVERS))


def later_provers(search: TermSearch | None, has_ansatz: bool = True) -> Iterator[Prover]:
    """Iterate over the others, the most promising first."""
    by_coefficients = (
        [partial(search.prove, method) for method in search.methods[1:]] if search else []
    )
    by_recurrences = [
        partial(prover, _SOLVERS)
        for prover in (by_inner_sum, by_recurrence_of_name, by_ansatz)
        if has_ansatz
    ]
    if search is not None and search.has_removed_sums(search.methods[0]):
        yield from (directly, partial(by_zeilberger, _SOLVERS))
    # With no sum to remove, the cases by signs in many indices cost more than an induction.
    if (
        search is not None
        and len(search.names) > 2
        and not any(term.summed for term in search.terms)
    ):
        yield from (*by_recurrences, *by_coefficients)
    else:
        yield from (*by_coefficients, *by_recurrences)
    yield by_rule("values")


def by_any_prover(derivation: Derivation, goal: Goal, has_ansatz: bool = True) -> int:
    """Return the position of a goal that another prover needs. An earlier round may have proved it."""
    for position, step in enumerate(derivation.steps):
        if step.goal.says_the_same_as(goal):
            return position
    provers: Iterable[Prover] = [by_first_values, partial(by_planes, by_any_prover)]
    if goal.indices and not thin_planes(goal):
        search = None
        with suppress(GaveUp):
            search = TermSearch(derivation.language.hiding(goal.indices), goal, goal.indices)
        provers = chain([directly], first_provers(search), later_provers(search, has_ansatz))
    return _in_rounds(provers, _INNER_ROUNDS, lambda prover: prover(derivation, goal))


_SOLVERS = Solvers(by_any_prover, partial(by_any_prover, has_ansatz=False))


def _in_rounds(
    provers: Iterable[Prover], shares: Sequence[float], attempt: Callable[[Prover], _Result]
) -> _Result:
    """Return the first success. A prover that runs out of its share of the time gets the next one in a round that runs backwards."""
    failure = GaveUp("no prover applies")
    for share in shares:
        slow: list[Prover] = []
        for prover in provers:
            try:
                with budget(share=share):
                    return attempt(prover)
            except (GaveUp, Pole) as error:
                if isinstance(error, OutOfTime):
                    slow.append(prover)
                failure = OutOfTime() if slow else GaveUp(str(error))
        provers = slow[::-1]
    raise failure


def accepted(
    language: Language, goal: Goal, provers: Iterable[Prover], shares: Sequence[float] = ROUNDS[-1:]
) -> Accepted | None:
    """Return a goal as accepted, if one of the provers gets it through the checker."""
    derivation = Derivation(language)

    def attempt(prover: Prover) -> Accepted:
        position = prover(derivation, goal)
        derivation.confirm(position)
        return Accepted(derivation, position)

    with suppress(GaveUp):
        return _in_rounds(provers, shares, attempt)
    return None


def with_generic_values(language: Language, goal: Goal, share: float) -> Accepted | None:
    """Return a goal as accepted, if it is proved with parameters in place of some indices."""
    names = free_parameters(language, goal)
    if not names or language.domain.constants is None or not language.domain.field.is_exact():
        return None
    larger = language.over(with_parameters(language.domain, names))
    return accepted(larger, goal, [partial(by_generic_values, by_any_prover)], [share])


def on_trust(
    language: Language, goal: Goal, theorem: str, subject: Sequence[Node] = ()
) -> Accepted:
    """Return a goal that the routine for a named theorem has found to be true."""
    derivation = Derivation(language)
    return Accepted(
        derivation, derivation.add_theorem(Step(theorem, goal, witness=tuple(subject)), True)
    )
