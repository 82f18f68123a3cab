r"""
Finding that a series that is defined by its terms is algebraic or elementary.
"""

from __future__ import annotations

from contextlib import suppress
from math import inf

from ...base.support.bounded import GaveUp, has_time
from ...base.support.caches import Fact
from ...base.support.truth import YES
from ...base.support.types import Row
from ...recipes.fixed_points import FixedPoint
from ...recipes.leaves import Elementary
from ...recipes.rationals import note_simpler, polynomial_recipe, simplest
from ...recipes.recipe import Recipe, postorder
from ..algebraic.elimination import modest_effort
from ..elementary.simplification import simplified
from ..holonomic.checking import first_terms
from ..holonomic.closure import differential_equation, shortest_recurrence
from ..holonomic.operators import DifferentialEquation
from ..proofs.by_recurrence import compare_holonomic
from ..proofs.by_terms import differ
from ..proofs.equality import compare, first_term
from . import operations as ops
from .guessing import guess

#: So many terms fix a cubic equation of degree 7 in `x`, in about a twentieth of a second.
_TERMS, _DEGREE, _SPARE = 40, 4, 4

#: So many terms fix the integrand of a logarithm or an arcsine.
_INTEGRAND_TERMS = 18
#: So many terms suggest a formula in Lambert's function.
_LAMBERT_TERMS = 10
_TRIED: Fact[bool] = Fact()


def _from_first_order(recipe: Recipe, equation: DifferentialEquation) -> Recipe | None:
    """Return the series as `c\\, x^v \\exp \\int (s'/s - v/x)`, if its equation has order 1."""
    if len(equation) != 2 or (order := first_term(recipe)) is None:
        return None
    top, bottom = -(equation[0] << 1) - order * equation[1], equation[1] << 1
    rate = ops.divide(polynomial_recipe(top), polynomial_recipe(bottom))
    unit = ops.exp(recipe.working, ops.integral(rate))
    return ops.shift(ops.scale(unit, ops.term(recipe, order)), order)


def _as_integral(recipe: Recipe, values: Row) -> Recipe | None:
    """Return the series as an integral of a rational or quadratic one, over a power of `x`."""
    head = recipe.ring(values[:_INTEGRAND_TERMS])
    for power in range(3) if recipe.working.is_fast else ():
        slope = guess(
            recipe.working,
            (head << power)
            .derivative()
            .padded_list(_INTEGRAND_TERMS + 1)[: _INTEGRAND_TERMS + power - 1],
            2,
            _SPARE,
        )
        if slope is not None:
            start = polynomial_recipe(recipe.ring([(head << power)[0]]))
            found = ops.shift(ops.add(start, ops.integral(slope)), -power)
            return (
                found if compare_holonomic(found, recipe, modest_effort().seconds) is YES else None
            )
    return None


def _closed(recipe: Recipe) -> Recipe | None:
    rows = shortest_recurrence(recipe, modest_effort()).rows
    # The terms of an algebraic series grow exponentially, and no faster.
    if rows[-1].degree() == max(row.degree() for row in rows) == rows[0].degree():
        values = first_terms(recipe, recipe.working.affordable(_TERMS))
        found = guess(recipe.working, values, _DEGREE, _SPARE)
        if found is not None and compare_holonomic(found, recipe, modest_effort().seconds) is YES:
            return found
        if found is None and (found := _as_integral(recipe, values)) is not None:
            return found
    if max(row.degree() for row in rows) > 1:
        return None
    return _from_first_order(recipe, differential_equation(recipe, modest_effort()))


def _by_lambert(recipe: FixedPoint) -> Recipe | None:
    r"""
    Return a fixed point in Lambert's `W`, if it has `y = c \exp(a x^j y^m)` or `y = a x^j e^{my}`.

    The first terms suggest the constants. The formula is right if it starts as the series does,
    and is a fixed point too: a contraction has only one.
    """
    working, values = recipe.working, recipe.ring(first_terms(recipe, _LAMBERT_TERMS))
    start = values[0]
    head = (values * ~start)._log_series(_LAMBERT_TERMS) if start and working.is_fast else values
    j = head.valuation()
    if not working.is_fast or 2 * j >= _LAMBERT_TERMS or not head[2 * j]:
        return None
    m = head[2 * j] / head[j] ** 2
    argument = polynomial_recipe(recipe.ring([-m * head[j]]) << j)
    found = ops.scale(ops.compose(Elementary(working, "lambert_w"), argument), -~m)
    found = ops.scale(ops.exp(working, found), start) if start else found
    if differ(working, found, recipe, _TERMS):
        return None
    return found if compare(working, found, recipe.with_unknown(found)) is YES else None


def recognised(recipe: Recipe) -> Recipe:
    """Return an algebraic or an elementary recipe if one is soon proved, and else ``recipe``."""
    recipe = simplified(recipe)
    if recipe.algebraic or _TRIED.of(recipe) or recipe.working.constants is None:
        return recipe
    if isinstance(recipe, FixedPoint) and recipe.prec == inf and (found := _by_lambert(recipe)):
        note_simpler(recipe, found)
    elif any(step.on_sequences for step in postorder(recipe)):
        with suppress(GaveUp):
            if (found := _closed(recipe)) is not None:
                note_simpler(recipe, simplified(found))
    _TRIED.note(recipe, has_time())
    return simplest(recipe)
