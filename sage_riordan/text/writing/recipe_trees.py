"""A series that has no closed form, as a formula that follows the steps by which it was made."""

from __future__ import annotations

from typing import Callable

from sage.rings.polynomial.polynomial_element import Polynomial

from ...base.fields.domain import Domain
from ...recipes import steps
from ...recipes.leaves import Elementary, Rational
from ...recipes.rationals import polynomial_recipe
from ...recipes.recipe import Recipe
from ...recipes.sequence_steps import Hadamard, Recurrent, Section
from ...theories.algebraic.branches import Branch
from ..syntax.building import call, number, raised, symbol, total, with_values
from ..syntax.tree import Node

_OPERATORS = {
    steps.Exp: "exp",
    steps.Log: "log",
    steps.Reversion: "series_reversion",
    steps.Derivative: "series_derivative",
    steps.Integral: "series_integral",
    steps.Weighted: "series_weighted",
    Section: "series_section",
    Hadamard: "series_hadamard",
}


def last_step_tree(
    recipe: Recipe,
    domain: Domain,
    variable: str,
    tree_of: Callable[[Recipe], Node],
    name_of: Callable[[Recipe], str],
) -> Node | None:
    """Return the last step of a recipe, given the tree and a name for any series. Some steps have none."""
    x = symbol(variable)

    def listed(rows: tuple[Polynomial, ...], start: Polynomial, count: int) -> list[Node]:
        values = (number(domain.lower(start[i])) for i in range(count))
        polynomials = (tree_of(polynomial_recipe(row)) for row in rows)
        return [Node("list", None, tuple(polynomials)), Node("list", None, tuple(values))]

    if isinstance(recipe, Recurrent):
        return call("series_recurrence", *listed(recipe.rows, recipe.start, max(recipe.count, 1)))
    if isinstance(recipe, Branch):
        return call("series_root", *listed(recipe.rows, recipe.start, recipe.last + 1))
    if isinstance(recipe, Elementary):
        return call(recipe.name, x)
    if isinstance(recipe, steps.InverseFunction):
        return call(recipe.name, tree_of(recipe.argument))
    if isinstance(recipe, steps.Composition):
        outer = tree_of(recipe.outer)
        if isinstance(recipe.outer, Rational) and outer.kind != "helper":
            return with_values(outer, {variable: tree_of(recipe.inner)})
        return Node("helper", name_of(recipe.outer), (tree_of(recipe.inner),))
    parts = list(map(tree_of, recipe.children))
    if isinstance(recipe, steps.Monomial):
        powers = [(base, e) for base, e in zip([x, *parts], recipe.exponents()) if e]
        factors = tuple(raised(base, abs(e)) for base, e in powers)
        return Node("product", (False, *(e < 0 for _, e in powers)), (number(1), *factors))
    if isinstance(recipe, steps.Power):
        return raised(parts[0], domain.lower(domain.work(recipe.exponent)))
    if isinstance(recipe, steps.Decimation):
        return call("series_section", parts[0], recipe.stride, 0)
    if isinstance(recipe, (steps.Sum, steps.Mapped)):
        return total(*parts)
    if type(recipe) in _OPERATORS:
        return call(_OPERATORS[type(recipe)], *parts, *recipe.plain_parts())
    return None
