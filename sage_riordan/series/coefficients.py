r"""
The choice of how to get terms: through the recipe, or from a recurrence.

Recurrences run in exact arithmetic only. With error bounds they are unstable.
"""

from __future__ import annotations

from itertools import islice
from typing import Any

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from .._options import options
from ..kernels.fractions import far_coefficient
from ..kernels.products import SHORT
from ..kernels.recurrences import far_term, unrolled
from . import steps
from .elimination import Effort, NoEquation, _flat, _full_effort
from .equations import equation_of
from .expansion import expand
from .holonomic import _algebraic_equation, _first_order_equation, _recurrence
from .rationals import _degree, _simplest
from .recipe import Recipe
from .sources import Rational

#: From this many terms over ``QQ``, it pays to find a recurrence.
LONG = 400
_DEEPEST = 40


def _is_long(recipe: Recipe, n: int) -> bool:
    return recipe.domain.constants is not None and n >= recipe.domain._affordable(LONG)


def _small_equation(recipe: Recipe, degree: int) -> Any:
    """Return the minimal polynomial if it is quickly found and of at most this degree."""
    if not recipe.algebraic or recipe.depth > _DEEPEST:
        return None
    try:
        equation = equation_of(recipe, min(_full_effort(), Effort(12, 400)))
    except NoEquation:
        return None
    return equation if equation.degree(_flat(recipe).y) <= degree else None


def _quick_recurrence(recipe: Recipe, n: int) -> tuple[list[Polynomial], int] | None:
    """Return a recurrence and its number of first terms, if one is worth finding for ``n``."""
    if recipe.recurrence is None:
        equation = _first_order_equation(recipe)
        if equation is None:
            p = _small_equation(recipe, 6 if recipe.domain.work is QQ else 3)
            if p is None or recipe.rational:
                return None
            # The recurrence grows with the cube of the degree in y.
            flat = _flat(recipe)
            if 4 * p.degree(flat.y) ** 3 * p.degree(flat.x) > max(n, LONG):
                return None
            equation = _algebraic_equation(recipe, _full_effort())
        recipe.recurrence = _recurrence(recipe.domain, equation)
    return recipe.recurrence if recipe.recurrence[1] < n else None


def _first_terms(recipe: Recipe, count: int) -> list[Any]:
    return list(expand(recipe, count).padded_list(count))


def _is_linear_time(recipe: Recipe) -> bool:
    if isinstance(recipe, steps.Product):
        return any(isinstance(c, Rational) and _degree(c) <= SHORT for c in recipe.children)
    return isinstance(recipe, (Rational, steps.Sum, steps.Shift, steps.Derivative, steps.Mapped))


def _shortcut(recipe: Recipe, n: int) -> Polynomial | None:
    worth_trying = _is_long(recipe, n) and not _is_linear_time(recipe) and not recipe.rational
    if worth_trying and (found := _quick_recurrence(recipe, n)):
        rows, count = found
        start = _first_terms(recipe, max(count, recipe.known[0]))
        return recipe.domain.ring(list(islice(unrolled(rows, start), n)))
    return expand(recipe.rational, n) if recipe.rational else None


def terms(recipe: Recipe, n: int) -> Polynomial:
    r"""
    Return the series modulo `x^n`, through recurrences where they pay.

    EXAMPLES::

        sage: from sage_riordan import GeneratingFunctionRing
        sage: x = GeneratingFunctionRing(QQ).gen()
        sage: (x - x^2).reverse()[:3001][-1] == catalan_number(2999)  # indirect doctest
        True
    """
    return expand(recipe, n, _shortcut)


def lone_term(recipe: Recipe, n: int) -> Any:
    r"""
    Return term ``n`` in the working field, without the earlier ones where that is possible.

    EXAMPLES::

        sage: from sage_riordan import GeneratingFunctionRing
        sage: x = GeneratingFunctionRing(QQ).gen()
        sage: (1/(1 - x)^2)[10^30]  # indirect doctest
        1000000000000000000000000000001
    """
    recipe = _simplest(recipe)
    if n < recipe.floor:
        return recipe.domain.work.zero()
    if n >= recipe.known[0] and _is_long(recipe, n) and n < recipe.prec:
        found = None
        if not isinstance(recipe, Rational):
            options._check("max_terms", n, f"the index {n}")
            found = _quick_recurrence(recipe, n)
            recipe = _simplest(recipe)
        if found:
            return far_term(found[0], _first_terms(recipe, found[1]), n)
        if isinstance(recipe, Rational):
            if recipe.domain.work is not QQ and recipe.data[1].degree():
                options._check("max_terms", n, f"the index {n}")
            return far_coefficient(recipe.data[0], recipe.data[1], n)
    return terms(recipe, n + 1)[n]
