"""
Where a summand is 0, as its syntax tree shows.

The plain evaluator ends a sum that lacks a limit by this. So, like that, it shares no code with the provers.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from math import inf
from typing import Callable

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ...base.support.types import Coefficient
from ...theories.calculus.laurent import Laurent
from ...theories.proofs.equality import first_term
from ..syntax.building import (
    integer_in,
    is_number,
    letter_form,
    letters,
    links,
    minus,
    negated,
    rebuilt,
    symbol,
    times,
    total,
    with_values,
)
from ..syntax.tree import Node
from .language import Language, NotATerm
from .powers_of_series import products_in

#: The value of each letter that is an index.
Point = Mapping[str, Coefficient]
#: The integers from the first to the second, which may be infinite.
_Interval = tuple[float, float]
_EVERYWHERE, _NOWHERE = (-inf, inf), (inf, -inf)


def _meet(intervals: Iterable[_Interval]) -> _Interval:
    lows, highs = zip(_EVERYWHERE, *intervals)
    return (max(lows), min(highs)) if max(lows) <= min(highs) else _NOWHERE


def _hull(intervals: Iterable[_Interval]) -> _Interval:
    lows, highs = zip(_NOWHERE, *intervals)
    return min(lows), max(highs)


def _gaps(relation: Node) -> Iterator[Node]:
    """Iterate over the differences that a chain of relations says to be at least 0."""
    for left, sign, right in links(relation):
        if sign in ("<", "<=", "="):
            yield minus(right, left)
        if sign in (">", ">=", "="):
            yield minus(left, right)


class Supports:
    """Finds where summands end. ``value_at`` gives the value of a tree at a point."""

    def __init__(self, language: Language, value_at: Callable[[Node, Point], Coefficient]) -> None:
        self._language, self._value_at = language, value_at

    def _where_natural(self, node: Node, name: str, point: Point) -> _Interval:
        """Return the values of one index outside of which a linear form in it is negative."""
        form = letter_form(node)
        if form is None or set(form) - {"", name, *point}:
            return _EVERYWHERE
        rest = sum(c * QQ(point.get(letter, 1)) for letter, c in form.items() if letter != name)
        if not (slope := form.get(name, 0)):
            return _EVERYWHERE if rest >= 0 else _NOWHERE
        root = QQ(-rest / slope)
        return (int(root.ceil()), inf) if slope > 0 else (-inf, int(root.floor()))

    def of(self, node: Node, name: str, point: Point, divides: bool = False) -> _Interval:
        """Return the values of one index outside of which a summand, or its reciprocal, has ended."""
        natural, parts = partial(self._where_natural, name=name, point=point), node.parts
        if node.kind == "product":
            return _meet(self.of(p, name, point, divides != d) for p, d in zip(parts, node.value))
        if node.kind in ("negative", "bracket") or (
            node.kind == "power" and (integer_in(parts[1]) or 0) > 0
        ):
            return self.of(parts[0], name, point, divides)
        if divides:
            return natural(parts[0]) if node[:2] == ("call", "factorial") else _EVERYWHERE
        if node.kind == "sum":
            return _hull(self.of(part, name, point) for part in parts)
        if node[:2] == ("call", "binomial"):
            return self._of_binomial(node, name, point)
        if node.kind == "cases":
            cases = (
                (*parts[i : i + 2], *map(negated, parts[1:i:2])) for i in range(0, len(parts), 2)
            )
            return _hull(_meet(self.of(part, name, point) for part in case) for case in cases)
        if node.kind == "all":
            return _meet(self.of(part, name, point) for part in parts)
        if node.kind == "relation":
            return _meet(map(natural, _gaps(node)))
        if node.kind == "recursion":  # the conditions of its body alone are looked at
            body = rebuilt(node.value.body, lambda n: symbol("_") if n.kind == "recursion" else n)
            return self.of(with_values(body, dict(zip(node.value.arguments, parts))), name, point)
        if is_number(node, 0):
            return _NOWHERE
        if node.kind == "indexed":
            return _meet(map(natural, [parts[-1], *([minus(*parts)] if len(parts) == 2 else [])]))
        if node.kind == "sum over":
            inner = {letter: value for letter, value in point.items() if letter != node.value}
            return _meet([natural(minus(parts[2], parts[1])), self.of(parts[0], name, inner)])
        return self._of_orders(node, name, point) if node.kind == "coefficient" else _EVERYWHERE

    def _of_binomial(self, node: Node, name: str, point: Point) -> _Interval:
        r"""Return the support of `\binom{a}{m}`. It starts at `m = 0`, and ends at `m = a` if that is a natural number."""
        natural, (a, m) = partial(self._where_natural, name=name, point=point), node.parts
        if not set(letters(a)) <= {name, *point}:
            return natural(m)
        top = self._language.domain.working.as_rational(self._value_at(a, {**point, name: 0}))
        if top is None or top not in ZZ:
            return natural(m)
        return _hull(_meet([natural(m), natural(side)]) for side in (minus(a, m), minus(-1, a)))

    def _of_orders(self, node: Node, name: str, point: Point) -> _Interval:
        """Return the support of a coefficient of a series: no order below that of its first term."""
        try:
            products = products_in(self._language, node, {name, *point})
        except NotATerm:
            return _EVERYWHERE

        def start(series: Laurent) -> int:
            return series.shift + (first_term(series.recipe) or 0)

        orders = (
            total(start(p.fixed), *(times(start(base), e) for base, e in p.powers))
            for p in products
        )
        return _hull(
            self._where_natural(minus(node.parts[0], order), name, point) for order in orders
        )
