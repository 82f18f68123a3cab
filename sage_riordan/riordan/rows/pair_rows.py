r"""
A Riordan array as a source of rows.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...base.support.types import Row
from ...matrices.source import BATCH, RowSource, inside_triangle, series_leaf
from ...recipes.leaves import Rational
from ...recipes.rationals import simplest
from ...text.syntax.building import call, coefficient_of, minus, over, raised, tidied, times, total
from ...text.syntax.tree import Node
from .lone import lone_row
from .pair import SeriesPair
from .row_choice import all_rows, first_rows, require_entries, working_rows


def _binomial_entry(pair: SeriesPair, n: Node, k: Node) -> Node | None:
    r"""
    Return `[x^n]\, d\, h^k` as one product, for `d = d_0/(1 - cx)^p` and `h = u_0 x/(1 - cx)^q`.

    It is `d_0 u_0^k c^{n-k} \binom{n - k + p + qk - 1}{n - k}`, which telescoping can work with.
    """
    d, u = (simplest(s._recipe) for s in (pair.d, pair.u))
    if not (isinstance(d, Rational) and isinstance(u, Rational) and pair.working.is_fast):
        return None
    p, q = d.bottom.degree(), u.bottom.degree()
    linear = u.ring([1, u.bottom[1] / max(q, 1)])
    if not q or d.top.degree() or u.top.degree() or (d.bottom, u.bottom) != (linear**p, linear**q):
        return None
    depth = minus(n, k)
    binomial = call("binomial", tidied(total(depth, times(q, k), p - 1)), depth)
    powers = (raised(base, e) for base, e in ((u.top[0], k), (-linear[1], depth)) if base != 1)
    return times(d.top[0], *powers, binomial)


class PairRows(RowSource):
    """The rows of a Riordan array."""

    def __init__(self, pair: SeriesPair) -> None:
        self.pair, self.domain = pair, pair.domain

    def working_rows(self, n: int) -> list[Row]:
        return working_rows(self.pair, n)

    def working_row(self, n: int) -> Row:
        is_own = self.domain.work is self.domain.field
        return self.lone_row(n) if is_own else super().working_row(n)

    def known_rows(self) -> float:
        return self.pair.known_rows()

    def calls_user(self) -> bool:
        return any(s._recipe.calls_user for s in self.pair.given)

    def entry_tree(self, n: Node, k: Node) -> Node:
        d, h, weight = series_leaf(self.pair.d), series_leaf(self.pair.h), self.pair.weights.tree
        entry = _binomial_entry(self.pair, n, k) or coefficient_of("x_", n, times(d, raised(h, k)))
        return inside_triangle(times(over(weight(n), weight(k)), entry), n, k)

    def require_rows(self, n: int) -> None:
        self.pair.require_rows(n)

    def require_entries(self, n: int, items: float, what: str) -> None:
        require_entries(self.pair, n, items, what)

    def first_rows(self, n: int) -> list[Row]:
        return first_rows(self.pair, n)

    def lone_row(self, n: int) -> Row:
        return lone_row(self.pair, n)

    def all_rows(self, done: int = 0, wanted: int = BATCH) -> Iterator[Row]:
        return all_rows(self.pair, done, wanted)
