"""The one place that chooses how a goal is proved."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import NamedTuple

from ..base.fields.domains import with_parameters
from ..base.support.bounded import GaveUp, budget
from ..base.support.poles import Pole
from ..logic.checker import Derivation
from ..logic.goals import Goal, Step
from ..logic.inference import Inference
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from .attempts import Prover, by_first_values, by_terms_or_series, first_success
from .creative_telescoping import by_ansatz, by_inner_sum, by_zeilberger
from .generic_values import by_generic_values, free_parameters
from .induction import by_planes, thin_planes
from .term_search import TermSearch

#: Each prover may take this share of the time that is left.
_SHARE = 0.7


class Accepted(NamedTuple):
    """A goal that the checker has accepted, by its ``position`` in a ``derivation``."""

    derivation: Derivation
    position: int

    @property
    def step(self) -> Step:
        return self.derivation.steps[self.position]

    def inference(self) -> Inference:
        return self.derivation.inference(self.step)


def by_values(derivation: Derivation, goal: Goal) -> int:
    return derivation.add(Step("values", goal))


def by_equals(derivation: Derivation, goal: Goal) -> int:
    return derivation.add(Step("equals", goal))


def directly(derivation: Derivation, goal: Goal) -> int:
    return by_terms_or_series(derivation, Step("terms", goal))


def by_definition(derivation: Derivation, goal: Goal) -> int:
    return derivation.add(Step("definition", goal))


def _by_zeilberger(derivation: Derivation, goal: Goal) -> int:
    return by_zeilberger(by_any_prover, _by_plain_provers, derivation, goal)


def _by_plain_provers(derivation: Derivation, goal: Goal) -> int:
    return by_any_prover(derivation, goal, has_ansatz=False)


def first_provers(search: TermSearch | None) -> Iterator[Prover]:
    """Iterate over the provers for an equation that are tried before any failure is looked for."""
    if search is not None:
        yield partial(search.prove, search.methods[0])
    if search is None or not search.has_removed_sums(search.methods[0]):
        yield from (by_definition, directly, _by_zeilberger)


def later_provers(search: TermSearch | None) -> Iterator[Prover]:
    """Iterate over the others that need no ansatz, the most promising first."""
    if search is not None:
        if search.has_removed_sums(search.methods[0]):
            yield from (directly, _by_zeilberger)
        yield from (partial(search.prove, method) for method in search.methods[1:])
    yield by_values


def last_provers() -> Iterator[Prover]:
    """Iterate over the provers that ask least of the terms of a goal."""
    yield partial(by_inner_sum, by_any_prover)
    yield partial(by_ansatz, by_any_prover, _by_plain_provers)


def accepted(
    language: Language,
    goal: Goal,
    provers: Iterable[Prover],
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


def by_any_prover(derivation: Derivation, goal: Goal, has_ansatz: bool = True) -> int:
    """Return the position of a goal that another prover needs."""
    if thin_planes(goal) or not goal.indices:
        provers: Iterable[Prover] = [by_first_values, partial(by_planes, by_any_prover)]
    else:
        search = None
        with suppress(GaveUp):
            search = TermSearch(derivation.language.hiding(goal.indices), goal, goal.indices)
        provers = chain(
            [directly],
            first_provers(search),
            later_provers(search),
            last_provers() if has_ansatz else (),
        )

    def attempt(prover: Prover) -> int:
        try:
            with budget(share=_SHARE):
                return prover(derivation, goal)
        except Pole as error:
            raise GaveUp(str(error)) from None

    return first_success(provers, attempt)


def with_generic_values(language: Language, goal: Goal, share: float = _SHARE) -> Accepted | None:
    """Return a goal as accepted, if it is proved with parameters in place of some indices."""
    names = free_parameters(language, goal)
    if not names or language.domain.constants is None or not language.domain.field.is_exact():
        return None
    larger = language.over(with_parameters(language.domain, names))
    return accepted(larger, goal, [partial(by_generic_values, by_any_prover)], share)


def on_trust(
    language: Language, goal: Goal, theorem: str, subject: Sequence[Node] = ()
) -> Accepted:
    """Return a goal that the routine for a named theorem has found to be true."""
    derivation = Derivation(language)
    return Accepted(
        derivation, derivation.add_theorem(Step(theorem, goal, witness=tuple(subject)), True)
    )
