r"""
Series as symbolic expressions.
"""

from __future__ import annotations

from typing import Any, Callable

from sage.functions import log, trig
from sage.rings import abc
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from ..algebraic.elimination import Effort
from ..fields.constants import to_symbolic
from ..fields.domains import Domain
from ..recipes import steps
from ..recipes.leaves import Elementary
from ..recipes.recipe import Recipe, postorder
from ..recipes.rules import Rules
from .radicals import ClosedForm, closed_form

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
_RULES.at(Elementary)(lambda node, x: getattr(trig, node.name, log.lambert_w)(x))


def _expression(domain: Domain, form: ClosedForm, x: Expression) -> Expression:
    a, b, radicand, c = (
        sum((to_symbolic(domain.lower(v)) * x**i for i, v in p.dict().items()), SR.zero())
        for p in form
    )
    return (a + b * radicand.sqrt()) / c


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
        if form := closed_form(own, node, effort):
            found[node] = _expression(own, form, x)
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
