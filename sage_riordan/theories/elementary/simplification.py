r"""
Finding that a series is rational or algebraic, although its recipe is not.
"""

from __future__ import annotations

from contextlib import suppress
from math import inf
from typing import Callable, TypeVar

from sage.rings.rational_field import QQ

from ...base.kernels.multivariate import announce
from ...base.support.bounded import GaveUp, bounded, had_own_time
from ...base.support.caches import Fact
from ...base.support.types import FlatFraction, FlatPolynomial
from ...recipes import steps
from ...recipes.expansion import expand
from ...recipes.rationals import note_simpler, simplest
from ...recipes.recipe import Recipe, postorder
from ..algebraic.branches import branch
from ..algebraic.elimination import Effort, modest_effort
from .function_tower import FunctionTower
from .tower import Generator
from .tower_values import Evaluation

_Result = TypeVar("_Result")

#: The effort with which a series was looked at.
_TRIED: Fact[Effort] = Fact()

#: So many terms nearly always tell a root of an equation from the others.
_BRANCH_TERMS = 8
_IS_REWRITTEN: Fact[bool] = Fact()


def can_evaluate(recipe: Recipe) -> bool:
    """Return whether a tower can hold ``recipe``: its terms must all be known, and be exact."""
    return recipe.prec == inf and not recipe.working.inexact


def with_value(
    recipe: Recipe, effort: Effort, use: Callable[[FunctionTower, FlatFraction], _Result]
) -> _Result | None:
    """Return ``use`` of a series as an element of a tower, if that takes small steps only."""

    def job() -> _Result:
        values = Evaluation(recipe.working, effort)
        return use(values.tower, values.value(recipe))

    if not can_evaluate(recipe) or recipe.calls_user:
        return None
    try:
        return bounded(job, effort.seconds, may_fork=False)
    except GaveUp:
        return None


def _as_branch(tower: FunctionTower, g: Generator) -> Recipe | None:
    """Return a generator as a root of an equation in `x`, if its relation leads to one, as for a third of an angle."""
    p: FlatPolynomial = g.relation
    while below := [other for other in tower.generators_in(p) if other is not g]:
        if (relation := below[-1].relation) is None or below[-1].rank > g.rank:
            return None
        announce(p, relation)
        if not (p := p.resultant(relation, below[-1].variable)):
            return None
    if tower.working.constants is None or p.degree(g.variable) > tower.effort.degree:
        return None
    rows = [
        tower.flat.collected(p.coefficient({g.variable: j}))
        for j in range(p.degree(g.variable) + 1)
    ]
    with suppress(ValueError):  # the terms do not single out one root
        polynomials = [sum(row.values(), tower.working.ring.zero()) for row in rows]
        return branch(
            tower.working, polynomials, expand(g.recipe, _BRANCH_TERMS).padded_list(_BRANCH_TERMS)
        )
    return None


def _algebraic_recipe(tower: FunctionTower, element: FlatFraction) -> Recipe | None:
    """Return an algebraic recipe for ``element``, if its generators are algebraic."""
    for g in sorted(tower.generators, key=lambda g: g.rank):
        relation = g.relation
        if relation is None or g.recipe.algebraic:
            continue
        below = [other for other in tower.generators_in(relation) if other is not g]
        q, constant = relation.degree(g.variable), relation.coefficient({g.variable: 0})
        lead = relation.coefficient({g.variable: q})
        is_root = g.name == "exp" and relation == lead * g.variable**q + constant
        if is_root and all(other.recipe.algebraic for other in below):
            base = tower.recipe(tower.flat.fractions(-constant, lead))
            g.recipe = steps.Power(tower.working, base, QQ((1, q)))
        elif (found := _as_branch(tower, g)) is not None:
            g.recipe = found
    recipe = tower.recipe(element)
    return recipe if recipe.algebraic else None


def _simplify_in_other_fields(recipe: Recipe) -> None:
    """Simplify the parts that come from a larger field, where a tower over this one cannot look into them."""
    for step in postorder(
        recipe, lambda node: () if isinstance(node, steps.Mapped) else node.children
    ):
        if isinstance(step, steps.Mapped) and not simplest(step).algebraic:
            is_exact = step.series.working.constants is not None and step.target.is_exact()
            if is_exact and (inner := simplified(step.series)).algebraic:
                note_simpler(step, steps.Mapped(step.working, inner, step.source, step.target))


def simplified(recipe: Recipe) -> Recipe:
    """Return an algebraic recipe for the series if one is soon proved, and else ``recipe``."""
    effort = modest_effort()
    if not simplest(recipe).algebraic and _TRIED.of(recipe) != effort:
        _simplify_in_other_fields(recipe)
        if (found := with_value(recipe, effort, _algebraic_recipe)) is not None:
            note_simpler(recipe, found)
        if had_own_time():
            _TRIED.note(recipe, effort)
    return simplest(recipe)


def rewritten(recipe: Recipe) -> Recipe | None:
    """Return the series as a fraction in exponentials, logarithms and the like, once."""
    if _IS_REWRITTEN.of(recipe):
        return None
    found = with_value(recipe, modest_effort(), lambda tower, value: tower.recipe(value))
    if found is None or found is recipe:
        return None
    for step in postorder(found):
        _IS_REWRITTEN.note(step, True)
    return found


def inner_functions(recipe: Recipe) -> list[Recipe]:
    """Return the series of order 1, such as `e^x - 1`, that are functions of `x` in a formula."""

    def found(tower: FunctionTower, _: FlatFraction) -> list[Recipe]:
        named = (g for g in tower.generators if g.name not in ("opaque", "implicit", "constant"))
        inner = [
            g.element - int(g.name == "exp") for g in named if not tower.generators_in(g.argument)
        ]
        return [tower.recipe(v) for v in inner if tower.first_term(v)[0] == 1]

    return with_value(recipe, modest_effort(), found) or []
