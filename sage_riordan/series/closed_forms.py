r"""
Closed forms of rational and quadratic series.
"""

from __future__ import annotations

from functools import reduce
from typing import Any, NamedTuple

from sage.arith.misc import gcd
from sage.functions import log, trig
from sage.rings import abc
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from .._bounded import GaveUp, bounded
from ..kernels.constants import to_symbolic
from ..kernels.domains import Domain, Floats, Parametric
from ..kernels.flat import factored
from ..kernels.products import cleared
from . import steps
from .elimination import Effort, _evaluated, _flat
from .equations import equation_of
from .expansion import expand
from .holonomic import _primitive
from .rationals import _simplest
from .recipe import Recipe, postorder
from .sources import Elementary, Rational


class ClosedForm(NamedTuple):
    r"""The series `(a + b \sqrt{\Delta}) / c`, where `\Delta(0) = 1` and the root starts with 1."""

    a: Polynomial
    b: Polynomial
    radicand: Polynomial
    c: Polynomial


def _normalised(
    domain: Domain, polynomials: list[Polynomial], last: Any = None
) -> list[Polynomial]:
    """Scale polynomials alike, to clear denominators and make the ``last`` coefficient positive."""
    if last is None:
        last = polynomials[-1][polynomials[-1].valuation()]
    polynomials = [p * ~last for p in polynomials]
    if isinstance(domain, Floats):
        return polynomials
    values = [c for p in polynomials for c in p.coefficients()]
    scale = domain.work.one()
    if isinstance(domain, Parametric):
        tops, scale = cleared(values, domain.work)
        values = [c for top in tops for c in top.coefficients()]
    if all(value in QQ for value in values):
        scale = scale / gcd([QQ(value) for value in values])
    return [p * domain.work(scale) for p in polynomials]


def _quadratic(recipe: Recipe, equation: Any) -> list[Polynomial]:
    flat, ring = _flat(recipe), recipe.domain.ring
    r, q, p = (equation.coefficient({flat.y: j}) for j in range(3))
    # 2ps + q is a square root of the discriminant, and its first term tells which.
    factors = [(f, e) for f, e in factored(q * q - 4 * p * r) if f.degree(flat.x) > 0]
    outside, radicand = (
        reduce(lambda a, b: a * b, (flat._to_polynomial(f) ** part(e) for f, e in factors))
        for part in (lambda e: e // 2, lambda e: e % 2)
    )
    order = outside.valuation()
    linear, double = flat._to_polynomial(q), flat._to_polynomial(2 * p)
    lead = _evaluated([linear, double], expand(recipe, order + 1), order + 1)[order]
    parts = [-linear, outside * (lead / outside[order]), double]
    a, b, c = _primitive(flat, [flat._from_fraction(part, ring.one()) for part in parts])
    return [a, b, radicand * ~radicand[0], c]


def closed_form(domain: Domain, recipe: Recipe, effort: Effort) -> ClosedForm | None:
    r"""
    Return the closed form of a series that is proved rational or quadratic within ``effort``.

    EXAMPLES::

        sage: from sage_riordan import GeneratingFunctionRing
        sage: x = GeneratingFunctionRing(QQ).gen()
        sage: (x - x^2).reverse()  # indirect doctest
        (1 - sqrt(1 - 4*x))/2
    """
    if not isinstance(_simplest(recipe), Rational):
        try:
            equation = equation_of(recipe, effort)
            degree = equation.degree(_flat(recipe).y)
            if degree == 2:
                a, b, radicand, c = bounded(lambda: _quadratic(recipe, equation), effort.seconds)
                a, b, c = _normalised(domain, [a, b, c])
                return ClosedForm(a, b, radicand, c)
        except GaveUp:
            return None
        if degree > 2:
            return None
    top, bottom = _simplest(recipe).data
    if bottom.degree() > 0 and domain.constants is not None:
        top, bottom = _normalised(domain, [top, bottom])
    return ClosedForm(top, domain.ring.zero(), domain.ring.one(), bottom)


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
    r"""
    Return the series as an expression in the symbol ``x``: its closed form, or else its recipe.

    EXAMPLES::

        sage: from sage_riordan import GeneratingFunctionRing
        sage: x = GeneratingFunctionRing(QQ).gen()
        sage: (x.exp() / (1 - x)).symbolic()  # indirect doctest
        -e^x/(x - 1)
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
