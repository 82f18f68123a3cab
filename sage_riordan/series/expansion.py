r"""
Filling the caches of a recipe.

Demands travel down the graph first, and results up afterwards, so that each
step is computed once and to no more terms than its users need.
"""

from __future__ import annotations

from heapq import heappop, heappush
from typing import Callable, Optional

from sage.rings.padics.precision_error import PrecisionError
from sage.rings.polynomial.polynomial_element import Polynomial

from .._options import options
from .recipe import Recipe, postorder

Shortcut = Callable[[Recipe, int], Optional[Polynomial]]


def _shortage(recipe: Recipe, n: int) -> PrecisionError:
    """Return the error for asking ``n`` terms, in terms of the input that falls short."""
    wanted, given, needed = {recipe: n}, recipe.prec, recipe.prec
    for node in reversed(list(postorder(recipe))):
        demand = wanted.get(node, 0)
        if demand > node.prec and not node.children and demand - node.prec > needed - given:
            given, needed = node.prec, demand
        if demand > node.prec:
            for child, need in zip(node.children, node._needs(demand)):
                wanted[child] = max(wanted.get(child, 0), need)
    needed = n if needed == given else needed
    return PrecisionError(
        f"{given} terms were given, but {needed} are needed; give more terms, or an exact series"
    )


def _cached(recipe: Recipe, n: int) -> Polynomial:
    if n <= 0:
        return recipe.domain.ring.zero()
    count, p = recipe.known
    return p.truncate(n) if n < count else p


def _plan(root: Recipe, n: int, shortcut: Shortcut | None) -> list[tuple[Recipe, int, list[int]]]:
    wanted, heap, plan = {root: n}, [(-root.serial, root)], []
    while heap:
        node = heappop(heap)[1]
        count = int(min(wanted[node] + node.ahead, node.prec))
        value = shortcut(node, count) if shortcut else None
        if value is not None:
            node.known = count, value
            continue
        # Terms past a child's precision cannot reach the result, or its own would be lower.
        needs = [int(min(need, c.prec)) for c, need in zip(node.children, node._needs(count))]
        plan.append((node, count, needs))
        for child, need in zip(node.children, needs):
            if need > max(child.known[0], wanted.get(child, 0)):
                if child not in wanted:
                    heappush(heap, (-child.serial, child))
                wanted[child] = need
    return plan


def expand(recipe: Recipe, n: int, shortcut: Shortcut | None = None) -> Polynomial:
    r"""
    Return the series modulo `x^n`, as a polynomial over the working field.

    ``shortcut`` is offered each step, and may return its terms by a faster way.

    EXAMPLES::

        sage: from sage_riordan.series.expansion import expand
        sage: from sage_riordan import GeneratingFunctionRing
        sage: expand(GeneratingFunctionRing(QQ).gen().exp()._recipe, 3).list()
        [1, 1, 1/2]
    """
    if n > recipe.known[0]:
        if n > recipe.prec:
            raise _shortage(recipe, n)
        options._check("max_terms", n, f"a request for {n} terms")
        for node, count, needs in reversed(_plan(recipe, n, shortcut)):
            value = node._compute(count, *map(_cached, node.children, needs))
            node.known = count, node.domain._tidy(value)
    return _cached(recipe, n)


def valuation_bound(recipe: Recipe, start: int = 0, search: float | None = None) -> int:
    r"""
    Return the index of the first nonzero term from ``start`` on, or how far they were all zero.

    The search covers ``search`` terms, and stops where the known terms do.

    EXAMPLES::

        sage: from sage_riordan.series.expansion import valuation_bound
        sage: from sage_riordan import GeneratingFunctionRing
        sage: x = GeneratingFunctionRing(QQ).gen()
        sage: valuation_bound((x.exp() - 1 - x)._recipe)
        2
    """
    domain = recipe.domain
    low = max(start, recipe.floor)
    if search is None:
        search = domain._affordable(options.zero_test_terms)
    limit = recipe.prec if recipe.prec < float("inf") else low + search
    found, step = low, 1
    while found < limit:
        n = int(min(low + step, limit))
        order = domain._order(expand(recipe, n) >> low)
        if order is not None:
            found = low + order
            break
        found, step = n, 2 * step
    if start <= recipe.floor and domain.decides:
        recipe.floor = found
    return found
