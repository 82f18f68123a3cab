r"""
The series of a sum of hypergeometric terms in `n`.
"""

from __future__ import annotations

from functools import reduce

from sage.rings.polynomial.polynomial_element import Polynomial

from ...base.fields.domains import working_domain
from ...base.kernels.integer_roots import natural_roots
from ...base.kernels.products import product
from ...base.support.bounded import GaveUp
from ...base.support.options import options
from ...base.support.types import FlatFraction, Row
from ...recipes.expansion import expand
from ...recipes.rationals import fraction_recipe, polynomial_recipe
from ...recipes.recipe import Recipe
from ...recipes.sequence_steps import Recurrent
from ..algebraic.elimination import full_effort
from ..calculus import operations as ops
from ..holonomic.closure import some_recurrence
from ..holonomic.operators import ShiftEquation, composed_shifts, residual
from .similarity import Classes, Shape, critical_forms
from .terms import Indices, Term, rising

#: The terms before a formula settles are each computed afresh, which costs about their square
#: over this number of terms in bulk.
_PER_TERM = 16


def _class_series(
    indices: Indices, shape: Shape, ratio: FlatFraction, members: list[Term], first: int
) -> Recipe:
    """Return the series of one class of terms from the index ``first`` on, past all its zeros."""
    working, flat = indices.working, indices.flat
    if not shape.gammas and indices.is_constant(indices.one * ratio.denominator()):
        # A polynomial of degree m times r^n is a fraction over (1 - rx)^(m+1).
        order = ratio.numerator().degree(flat.x) + 1
        bottom = working.ring([1, -indices.at(shape.bases[0])]) ** order
        start = working.ring([indices.value(members, first + i) for i in range(order)])
        return fraction_recipe(product(start, bottom, order) << first, bottom)
    step = shape.bases[0] * indices.put(ratio, indices.n + 1) / ratio
    for argument, e in shape.gammas:
        step *= rising(argument, int(indices.at(argument.derivative(flat.x)))) ** e
    rows = -flat.to_polynomial(step.numerator()), flat.to_polynomial(step.denominator())
    count = max([first, *(root + 1 for root in natural_roots(rows[1]))]) + 1
    start = working.ring([indices.value(members, n) for n in range(first, count)])
    return Recurrent(working, rows, start << first, count)


def series_of_terms(indices: Indices, terms: list[Term], initial: Row) -> Recipe:
    """Return the series that starts with ``initial``, and goes on with the sum of ``terms``."""
    flat, classes = indices.flat, Classes(indices, (1, 0)).sums(terms)
    zeros = [t.coefficient.denominator() for t in terms]
    zeros += [p for _, ratio, _ in classes for p in (ratio.numerator(), ratio.denominator())]
    last = [root for p in zeros for root in natural_roots(flat.to_polynomial(p))]
    last += [-c // a for a, _, c in critical_forms(indices, terms)]
    first = max([len(initial), *(n + 1 for n in last)])
    if first * first // _PER_TERM > options.max_terms:
        raise GaveUp(
            f"the formula settles only at n = {first}, and the terms before that are too many to list"
        )
    head = [*initial, *(indices.value(terms, n) for n in range(len(initial), first))]
    parts = [_class_series(indices, *entry, first) for entry in classes]
    if len(parts) == 1 and isinstance(only := parts[0], Recurrent):
        return Recurrent(only.working, only.rows, only.start + only.ring(head), only.count)
    return reduce(ops.add, [polynomial_recipe(indices.working.ring(head)), *parts])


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
