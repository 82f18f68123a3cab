"""
The formula of a triangle as a Python function, which fills rows ten times faster than the plain evaluator.

Only sums, products, linear conditions and the entries themselves are done here. All else is handed back.
"""

from __future__ import annotations

from math import prod
from typing import Any, Callable

from sage.rings.integer_ring import ZZ

from ...base.support.types import Coefficient
from ...text.syntax.building import letter_form, links, minus
from ...text.syntax.tree import Node
from ...text.terms.recursions import OpenTerm, Recursion
from ...text.terms.tree_values import COMPARISONS, TreeValues

#: A function of the row and the column.
_Function = Callable[[int, int], Any]


class FastEntries:
    """Computes the terms of a ``definition``, and shares them with an evaluator of ``values``."""

    def __init__(self, definition: Recursion, values: TreeValues) -> None:
        self._definition, self._values = definition, values
        self._known, self._body = values.known_terms(definition), self._value(definition.body)

    def at(self, n: int, k: int) -> Coefficient:
        """Return an entry. It is quick if those that it names have been asked for."""
        if (n, k) not in self._known:
            try:
                self._known[n, k] = self._values.working.work(self._body(n, k))
            except OpenTerm:  # the error must name this entry, and not one that it needs
                return self._values.term_of(self._definition, (n, k))
        return self._known[n, k]

    def _linear(self, node: Node) -> _Function | None:
        if (form := letter_form(node)) is None or any(c not in ZZ for c in form.values()):
            return None
        a, b, c = (int(form.get(name, 0)) for name in (*self._definition.arguments, ""))
        return lambda n, k: a * n + b * k + c

    def _condition(self, node: Node) -> _Function:
        if node.kind in ("all", "any"):
            parts, join = list(map(self._condition, node.parts)), all if node.kind == "all" else any
            return lambda n, k: join(part(n, k) for part in parts)
        if node.kind == "relation" and len(node.parts) == 2:
            ((left, sign, right),) = links(node)
            gap, compare = self._linear(minus(left, right)), COMPARISONS[sign]
            if gap is not None:
                return lambda n, k: compare(gap(n, k), 0)
        return lambda n, k: self._values.holds_at(
            node, dict(zip(self._definition.arguments, (n, k)))
        )

    def _value(self, node: Node) -> _Function:
        if linear := self._linear(node):
            return linear
        if node.kind == "number":
            constant = self._values.at(node, {})
            return lambda n, k: constant
        is_product = (
            node.kind == "product"
            and not any(node.value)
            and all(p.kind != "cases" for p in node.parts)
        )
        if is_product or node.kind in ("sum", "negative"):
            parts, sign = list(map(self._value, node.parts)), -1 if node.kind == "negative" else 1
            if node.kind == "sum":
                return lambda n, k: sum([part(n, k) for part in parts])
            return lambda n, k: prod([part(n, k) for part in parts], start=sign)
        if node[:2] == ("recursion", self._definition):
            row, column = map(self._linear, node.parts)
            if row and column:
                return lambda n, k: self._values.term_of(
                    self._definition, (row(n, k), column(n, k))
                )
        plain = self._plain(node)
        if node.kind != "cases":
            return plain
        cases = list(zip(map(self._value, node.parts[::2]), map(self._condition, node.parts[1::2])))
        return lambda n, k: next((value for value, holds in cases if holds(n, k)), plain)(n, k)

    def _plain(self, node: Node) -> _Function:
        return lambda n, k: self._values.at(node, dict(zip(self._definition.arguments, (n, k))))
