r"""
Deciding the equality of holonomic series, by their recurrences.
"""

from __future__ import annotations

from functools import partial

from sage.rings.polynomial.polynomial_element import Polynomial

from ...base.support.bounded import bounded
from ...base.support.truth import Truth, truth
from ...recipes.recipe import Recipe
from ..algebraic.elimination import full_effort
from ..holonomic.checking import are_same, first_nonzero_residual, solution_of
from ..holonomic.closure import shortest_recurrence
from ..holonomic.systems import RationalFunctions


def _compare(a: Recipe, b: Recipe) -> Truth:
    first, second = (solution_of(s, shortest_recurrence(s, full_effort())) for s in (a, b))
    return truth(are_same(RationalFunctions(a.working), first, second))


def compare_holonomic(a: Recipe, b: Recipe, seconds: float | None) -> Truth:
    """Return whether two holonomic series are equal, or raise :class:`GaveUp`."""
    return bounded(partial(_compare, a, b), seconds)


def first_failure_of(parts: list[tuple[list[Polynomial], Recipe]], start: int) -> int | None:
    """Return the first `n` from ``start`` on where the sum of operators on series is not 0, or give up."""

    def job() -> int | None:
        solutions = [
            (rows, solution_of(s, shortest_recurrence(s, full_effort()))) for rows, s in parts
        ]
        return first_nonzero_residual(RationalFunctions(parts[0][1].working), solutions, start)

    return bounded(job)
