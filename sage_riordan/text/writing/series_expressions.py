r"""
Series as symbolic expressions.
"""

from __future__ import annotations

from typing import Any, Callable

from sage.rings import abc
from sage.symbolic.expression import Expression

from ...base.fields.constants import to_symbolic
from ...base.fields.domain import Domain
from ...recipes import steps
from ...recipes.leaves import Elementary
from ...recipes.recipe import Recipe, postorder
from ...recipes.rules import Rules
from ...theories.algebraic.elimination import Effort
from ...theories.calculus.named_functions import sage_function
from ...theories.elementary.simplification import simplified
from .polynomial_trees import closed_tree, for_users
from .radicals import closed_form
from .symbolic import as_expression
from .tower_formulas import elementary_formula

#: The expression of a step, from `x` and the expressions of its children.
_RULES: Rules[Callable[..., Expression]] = Rules(
    "symbolic", lambda kind: kind.pointwise or kind in (steps.Derivative, Elementary)
)
_RULES.at(steps.Arithmetic)(lambda node, x, *parts: node.evaluate(x, *parts))
_RULES.at(steps.Power)(
    lambda node, x, a: a ** to_symbolic(getattr(node.exponent, "value", node.exponent))
)
_RULES.at(steps.Exp)(lambda node, x, a: a.exp())
_RULES.at(steps.Log)(lambda node, x, a: a.log())
_RULES.at(steps.Composition)(lambda node, x, a, b: a.subs({x: b}))
_RULES.at(steps.Derivative)(lambda node, x, a: a.derivative(x))
_RULES.at(steps.Mapped)(lambda node, x, a: a)
_RULES.at(Elementary)(lambda node, x: sage_function(node.name)(x))


def symbolic(domain: Domain, recipe: Recipe, x: Expression, effort: Effort) -> Expression:
    """
    Return the series as an expression in the symbol ``x``: its closed form, or else its recipe.
    """
    if isinstance(domain.field, abc.pAdicField):
        raise ValueError(
            "symbolic expressions cannot compute with p-adic numbers; use expand(prec)"
        )
    found: dict[Recipe, Any] = {}

    def children(node: Recipe) -> tuple[Recipe, ...]:
        own = domain if node.field is domain.work else node.working
        is_whole = node is recipe or not _RULES.covers(type(node))
        if form := closed_form(own, simplified(node) if is_whole else node, effort):
            found[node] = as_expression(for_users(closed_tree(own, form), own, repr(x)))
            return ()
        if is_whole and (formula := elementary_formula(node)):
            found[node] = as_expression(for_users(formula, own, repr(x)))
            return ()
        if not _RULES.covers(type(node)):
            raise ValueError(
                "no closed form is known for this series; an algebraic one has a "
                "minimal_polynomial(), and any has its terms in expand(prec)"
            )
        return node.children

    for node in postorder(recipe, children):
        if node not in found:
            found[node] = _RULES[type(node)](node, x, *(found[c] for c in node.children))
    return found[recipe]
