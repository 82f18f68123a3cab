r"""
Series as symbolic expressions.
"""

from __future__ import annotations

from typing import Any

from sage.functions import log, trig
from sage.rings import abc
from sage.symbolic.ring import SR

from ..algebraic.elimination import Effort
from ..fields.constants import to_symbolic
from ..fields.domains import Domain
from ..recipes import steps
from ..recipes.leaves import Elementary
from ..recipes.recipe import Recipe, postorder
from .radicals import ClosedForm, closed_form

_SYMBOLIC_STEPS: dict[type, Any] = {
    steps.Sum: lambda x, node, a, b: a + b,
    steps.Product: lambda x, node, a, b: a * b,
    steps.Quotient: lambda x, node, a, b: a / b,
    steps.Shift: lambda x, node, a: a * x ** node.data[0],
    steps.IntegerPower: lambda x, node, a: a ** node.data[0],
    steps.Power: lambda x, node, a: (
        a ** to_symbolic(getattr(node.exponent, "value", node.exponent))
    ),
    steps.Exp: lambda x, node, a: a.exp(),
    steps.Log: lambda x, node, a: a.log(),
    steps.Composition: lambda x, node, a, b: a.subs({x: b}),
    steps.Derivative: lambda x, node, a: a.derivative(x),
    steps.Mapped: lambda x, node, a: a,
    Elementary: lambda x, node: getattr(trig, node.data[0], log.lambert_w)(x),
}


def _expression(domain: Domain, form: ClosedForm, x: Any) -> Any:
    a, b, radicand, c = (
        sum((to_symbolic(domain._lower(v)) * x**i for i, v in p.dict().items()), SR.zero())
        for p in form
    )
    return (a + b * radicand.sqrt()) / c


def symbolic(domain: Domain, recipe: Recipe, x: Any, effort: Effort) -> Any:
    """
    Return the series as an expression in the symbol ``x``: its closed form, or else its recipe.
    """
    if isinstance(domain.field, abc.pAdicField):
        raise ValueError(
            "symbolic expressions cannot compute with p-adic numbers; use expand(prec)"
        )
    found: dict[Recipe, Any] = {}

    def children(node: Recipe) -> tuple[Recipe, ...]:
        own = domain if node.domain.work is domain.work else node.domain
        if form := closed_form(own, node, effort):
            found[node] = _expression(own, form, x)
            return ()
        if type(node) not in _SYMBOLIC_STEPS:
            raise ValueError(
                "no closed form is known for this series; an algebraic one has a "
                "minimal_polynomial(), and any has its terms in expand(prec)"
            )
        return node.children

    for node in postorder(recipe, children):
        if node not in found:
            found[node] = _SYMBOLIC_STEPS[type(node)](x, node, *(found[c] for c in node.children))
    return found[recipe]
