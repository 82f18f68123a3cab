"""The series that a recurrence and its first terms define."""

from __future__ import annotations

from sage.rings.polynomial.polynomial_element import Polynomial

from ...base.fields.domains import working_domain
from ...base.kernels.products import product
from ...base.support.types import Row
from ...recipes.expansion import expand
from ...recipes.rationals import fraction_recipe
from ...recipes.recipe import Recipe
from ...recipes.sequence_steps import Recurrent
from ..algebraic.elimination import full_effort
from .closure import some_recurrence
from .operators import ShiftEquation, composed_shifts, residual


def series_of_recurrence(rows: list[Polynomial], forcing: Recipe | None, initial: Row) -> Recipe:
    """Return the series that starts with ``initial`` and has `\\sum_i q_i(n)\\, a_{n+i} + f_n = 0`."""
    working, order = working_domain(rows[0].base_ring()), len(rows) - 1
    recurrence = ShiftEquation(rows, max(len(initial) - order, 0))
    if len(initial) < (needed := recurrence.first_count()):
        reason = "" if needed == order else f", since it leaves term {needed - 1} open"
        raise ValueError(
            f"the recurrence needs {needed} initial terms{reason}; {len(initial)} were given"
        )
    values = list(initial)
    if forcing is not None:
        outer = some_recurrence(forcing, full_effort())
        recurrence = composed_shifts(
            ShiftEquation(outer.rows, max(outer.start, recurrence.start)), rows
        )
        given = expand(forcing, count := recurrence.first_count())
        for n in range(len(values) - order, count - order):
            values.append(-(given[n] + residual(rows[:-1], values, n)) / rows[-1](n))
    start = working.ring(values)
    if all(row.degree() <= 0 for row in recurrence.rows):
        bottom = working.ring([row[0] for row in reversed(recurrence.rows)])
        return fraction_recipe(product(start, bottom, len(values)), bottom)
    return Recurrent(working, tuple(recurrence.rows), start, len(values))
