"""Offering one goal to the checker, by several rules in turn."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import Callable, TypeVar

from ..base.support.bounded import GaveUp, OutOfTime, require_time
from ..logic.checker import Derivation
from ..logic.goals import Counterexample, Goal, Step

_Option = TypeVar("_Option")
_Result = TypeVar("_Result")

#: Returns the position of a goal in a derivation to which it has added steps, or gives up.
Prover = Callable[[Derivation, Goal], int]


def first_success(options: Iterable[_Option], attempt: Callable[[_Option], _Result]) -> _Result:
    """Return the result of the first ``attempt`` that does not give up, or give up."""
    failure = GaveUp("no rule applies")
    for option in options:
        try:
            return attempt(option)
        except GaveUp as error:
            require_time()
            failure = failure if isinstance(failure, OutOfTime) else error
    raise failure


def by_terms_or_series(derivation: Derivation, step: Step) -> int:
    """Return the position of a step, which is accepted by the plainer of two rules."""
    try:
        return derivation.add(step._replace(rule="terms"))
    except Counterexample:
        raise
    except GaveUp:
        return derivation.add(step._replace(rule="series"))


def by_rule(rule: str) -> Prover:
    """Return the prover that offers a goal to one rule, with no witness."""
    return lambda derivation, goal: derivation.add(Step(rule, goal))


def directly(derivation: Derivation, goal: Goal) -> int:
    return by_terms_or_series(derivation, Step("terms", goal))


def by_first_values(derivation: Derivation, goal: Goal) -> int:
    """Return the position of a goal that needs no search: by its values, or as it stands."""
    with suppress(GaveUp):
        return derivation.add(Step("values", goal))
    return directly(derivation, goal)
