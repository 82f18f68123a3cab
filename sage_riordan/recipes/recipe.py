r"""
Recipes: the immutable expression graphs behind exact series.

A recipe may be thousands of steps deep, so nothing here recurses.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from math import inf
from typing import Any, Callable, ClassVar

from sage.rings.polynomial.polynomial_element import Polynomial

from ..fields.domains import Domain
from ..support.caches import Fact, Prefix

_serials = count()


class Recipe:
    """
    One step in the definition of a series: ``arity`` child recipes, then plain data.

    A subclass says how many terms it ``_needs`` of each child, and how to
    ``_compute`` its own from theirs. Its ``tag`` and the order of its parts are
    in saved files, and must not change.
    """

    kinds: ClassVar[dict[str, type[Recipe]]] = {}
    arity: ClassVar[int] = 1
    #: Whether the step takes algebraic series to algebraic series.
    keeps_algebraic: ClassVar[bool] = True
    #: Whether the step is a function of its children's values, unlike a derivative.
    pointwise: ClassVar[bool] = True
    #: How many terms to compute beyond a request, unless that would call a user's function.
    ahead: ClassVar[int] = 0
    tag: ClassVar[str]
    #: Whether a user's function is behind some of the terms.
    calls_user = False
    #: How many terms of its parts may go into the first term, as after a far shift.
    lead = 0

    def __init_subclass__(cls, tag: str) -> None:
        cls.tag = tag
        Recipe.kinds[tag] = cls

    def __init__(self, domain: Domain, *parts: Any) -> None:
        self.domain = domain
        self.children: tuple[Recipe, ...] = parts[: self.arity]
        self.data = parts[self.arity :]
        self.serial = next(_serials)
        #: The terms so far, which :mod:`.expansion` owns, and all else that was found out.
        self.expansion: Prefix[Polynomial] = Prefix(None)
        self.facts: dict[Fact[Any], Any] = {}
        self.depth, self.algebraic = 0, self.keeps_algebraic
        for child in self.children:
            self.depth = max(self.depth, child.depth + 1)
            self.algebraic = self.algebraic and child.algebraic
            self.calls_user = self.calls_user or child.calls_user
        #: The number of terms that the input determines, and a lower bound for the valuation.
        self.prec: float
        self.floor: int
        self.prec, self.floor = self._bounds()
        if self.children:
            extra = max(*self._needs(1), 1) - 1
            self.lead = max(child.lead for child in self.children) + extra

    @property
    def computed(self) -> int:
        """The number of terms that are at hand."""
        return self.expansion.known[0]

    def _bounds(self) -> tuple[float, int]:
        return min((child.prec for child in self.children), default=inf), 0

    def _needs(self, n: int) -> tuple[int, ...]:
        return (n,) * self.arity

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        raise NotImplementedError

    def _same_step(self, other: Recipe) -> bool:
        return self.tag == other.tag and self.domain is other.domain and self.data == other.data


def postorder(
    root: Recipe, children: Callable[[Recipe], tuple[Recipe, ...]] = lambda node: node.children
) -> Iterator[Recipe]:
    """Iterate over the steps of a recipe, each after its ``children``."""
    seen, stack = {root}, [root]
    while stack:
        fresh = set(children(stack.pop())) - seen
        seen |= fresh
        stack.extend(fresh)
    return iter(sorted(seen, key=lambda node: node.serial))


def same_recipe(first: Recipe, second: Recipe) -> bool:
    """Return whether two recipes have the same steps and data."""
    partners: dict[Recipe, Recipe] = {}
    seen, stack = set(), [(first, second)]
    while stack:
        a, b = pair = stack.pop()
        if a is b or pair in seen:
            continue
        if a.domain.inexact or not a._same_step(b):
            return False
        if a.tag == "unknown" and partners.setdefault(a, b) is not b:
            return False
        seen.add(pair)
        stack.extend(zip(a.children, b.children))
    return True
