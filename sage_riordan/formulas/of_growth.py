"""The growth of the terms of any series: the one place that chooses the method."""

from __future__ import annotations

from math import inf

from sage.rings.qqbar import AA
from sage.symbolic.ring import SR

from ..base.fields.domain import Domain
from ..base.fields.exact import Parametric
from ..base.support.bounded import GaveUp
from ..base.support.interrupts import require_main_thread
from ..recipes.leaves import Rational
from ..recipes.rationals import fraction_recipe, simplest
from ..recipes.recipe import Recipe
from ..recipes.steps import Sum, Weighted
from ..text.writing.polynomial_trees import for_users
from ..text.writing.symbolic import as_expression
from ..text.writing.tower_formulas import elementary_formula
from ..theories.algebraic.elimination import flat_ring_of, full_effort, modest_effort
from ..theories.algebraic.minimal_polynomials import equation_of
from ..theories.asymptotics.growth import Growth, times_factorial
from ..theories.asymptotics.of_algebraic import algebraic_growth
from ..theories.asymptotics.of_elementary import elementary_growth
from ..theories.asymptotics.of_hypergeometric import hypergeometric_growth
from ..theories.asymptotics.symbolic_constants import Symbolic
from ..theories.calculus.recognition import recognised
from ..theories.elementary.simplification import simplified
from ..theories.holonomic.closure import shortest_recurrence
from ..theories.holonomic.fast_terms import terms

#: Some orders may have no term. An expansion is worked out so many times as deep, in turn.
_DEPTHS = (1, 2)
_ONLY_HOLONOMIC = "its recurrence fixes the form of the expansion, but no closed form is known for the constant in front"


def _algebraic(recipe: Recipe, depth: int) -> Growth | None:
    if isinstance(recipe, Rational):
        return algebraic_growth(recipe, [-recipe.top, recipe.bottom], depth)
    if not recipe.algebraic or recipe.working.constants is None:
        return None
    rows = flat_ring_of(recipe).to_polynomials(equation_of(recipe, full_effort()))
    return algebraic_growth(recipe, rows, depth)


def _weighted(recipe: Recipe, depth: int) -> Growth | None:
    if not isinstance(recipe, Weighted):
        return None
    growth = times_factorial(_growth(recipe.series, depth), 1, recipe.single, depth)
    return times_factorial(growth, 2, recipe.double, depth)


def _hypergeometric(recipe: Recipe, depth: int) -> Growth:
    recurrence = shortest_recurrence(recipe, full_effort())
    if any(recurrence.rows[1:-1]) or not (recurrence.order and recurrence.rows[0]):
        raise GaveUp(_ONLY_HOLONOMIC)
    return hypergeometric_growth(recipe, recurrence, depth)


def _elementary(recipe: Recipe, depth: int) -> Growth | None:
    if (tree := elementary_formula(recipe)) is None:
        return None
    f = as_expression(for_users(tree, recipe.working, "x_"))
    return elementary_growth(f, SR.symbol("x_"), depth)


def _exponential_polynomial(recipe: Recipe, depth: int) -> Growth | None:
    """Return the growth of a sum of polynomials times `e^{cx}`, whose terms times `n!` are rational."""
    rows = shortest_recurrence(Weighted(recipe.working, recipe, 1, 0), modest_effort())
    if any(row.degree() > 0 for row in rows.rows):
        return None
    bottom = recipe.ring([row[0] for row in reversed(rows.rows)])
    count = rows.start + rows.order
    top = (terms(Weighted(recipe.working, recipe, 1, 0), count) * bottom).truncate(count)
    return times_factorial(_growth(fraction_recipe(top, bottom), depth), 1, -1, depth)


def _sum(recipe: Recipe, depth: int) -> Growth | None:
    """Return the growth of the larger of two summands, if the other is exponentially smaller."""
    if not isinstance(recipe, Sum):
        return None
    found = [growth for part in recipe.children if (growth := _growth(part, depth)).waves]
    if len(found) < 2:
        return found[0] if found else Growth([], None)
    sizes = [
        (g.waves[0].numbers.ball(g.waves[0].base) * Symbolic().ball(g.waves[0].factor)).abs()
        for g in found
    ]
    if found[0].speed == found[1].speed and sizes[0].overlaps(sizes[1]):
        return None
    larger = max(zip(found, sizes), key=lambda item: (item[0].speed, item[1].mid()))[0]
    return larger.above(larger.error or (larger.orders()[0][0] - depth, 0))


def _growth(recipe: Recipe, depth: int) -> Growth:
    recipe, reasons, leading = simplest(recognised(simplified(recipe))), [], None
    for method in (
        _algebraic,
        _weighted,
        _elementary,
        _hypergeometric,
        _exponential_polynomial,
        _sum,
    ):
        try:
            found = method(recipe, depth)
        except GaveUp as error:
            reasons.append(str(error))
            continue
        if method is _elementary and found is not None and found.speed:
            leading = found  # the saddle point gives one term, and a later method may give all
        elif found is not None:
            return found
    if leading is None:
        raise GaveUp(
            next(iter(reasons), "it is not known to be algebraic, hypergeometric or elementary")
        )
    return leading


def growth_of(domain: Domain, recipe: Recipe, count: int) -> Growth:
    """Return the first ``count`` orders of the terms, or as many as are found; or raise :class:`GaveUp`."""
    if isinstance(domain, Parametric):
        name = domain.work.variable_names()[0]
        raise ValueError(f"growth depends on the value of {name}; give it one with subs()")
    if not AA.has_coerce_map_from(domain.field):
        raise ValueError(
            f"growth needs QQ, AA or a number field with a real embedding, and not {domain.field}"
        )
    if recipe.prec < inf:
        raise GaveUp(f"only {recipe.prec} of its terms are known")
    require_main_thread("the growth of a series")
    for factor in _DEPTHS:
        found = _growth(recipe, factor * (count + 1))
        # Where a lone order has none after it, as at a pole, a deeper look seldom finds one.
        if found.error is None or len(found.orders()) not in range(2, count + 1):
            break
    return found.first(count)
