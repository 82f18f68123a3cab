"""
The triangle of a formula, or of a recurrence with its initial values.

All in the formula that belongs to a field is taken out, and leaves a ``part`` node: its parameters,
its series, and the arrays that it names. So the triangle is saved, and moved to other fields, as any other is.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from math import inf
from typing import Callable

from ...base.support.bounded import GaveUp
from ...base.support.memory import require_count
from ...base.support.types import Coefficient, Row
from ...series.element.generating_function import GeneratingFunction
from ...text.reading.sage_objects import ReadySeries
from ...text.syntax.building import ALWAYS, number, rebuilt, with_values
from ...text.syntax.tree import Node, unflattened
from ...text.terms.language import Language
from ...text.terms.recursions import Recursion
from ...text.terms.tree_values import TreeValues
from ...theories.elementary.simplification import simplified
from ..source import inside_triangle
from ..weights import ORDINARY, Weights
from .constructions import Source
from .fast_entries import FastEntries
from .rational_triangles import rational_function


class OfRules(Source, tag="rules"):
    """The settings: its name, its two indices, its flat formula, and whether that may be other than 0 outside the triangle."""

    def known_rows(self) -> float:
        return inf

    @cached_property
    def weights(self) -> Weights:
        return ORDINARY

    def filled(self, node: Node) -> Node:
        """Return a node with what belongs to the field, if it stands for a part."""
        if node.kind != "part":
            return node
        part, variable = self.parts[node.value[0]], node.value[1]
        if variable:
            return number(ReadySeries(simplified(part._recipe), self.domain, variable))
        return part._subject().term_tree(*node.parts) if node.parts else number(part[0])

    @cached_property
    def definition(self) -> Recursion:
        name, indices, flat, _ = self.settings
        return Recursion(name, indices, rebuilt(unflattened(flat), self.filled))

    @cached_property
    def is_recursive(self) -> bool:
        return any(
            node[:2] == ("recursion", self.definition) for node in self.definition.body.walk()
        )

    @property
    def reaches_outside(self) -> bool:
        return bool(self.settings[3])

    def with_entries(self, entry: Callable[[Sequence[Node]], Node]) -> Node:
        """Return the formula, with ``entry(indices)`` for each entry that it names."""
        own = "recursion", self.definition
        return rebuilt(self.definition.body, lambda n: entry(n.parts) if n[:2] == own else n)

    @cached_property
    def _values(self) -> TreeValues:
        return TreeValues(Language(self.domain))

    @cached_property
    def _entries(self) -> FastEntries:
        return FastEntries(self.definition, self._values)

    def entry_tree(self, n: Node, k: Node) -> Node:
        if self.is_recursive:
            return (
                inside_triangle(self.definition.at(n, k), n, k)
                if self.reaches_outside
                else self.definition.at(n, k)
            )
        body = with_values(self.definition.body, dict(zip(self.definition.arguments, (n, k))))
        is_one_formula = len(body.parts) == 4 and body.parts[3] == ALWAYS
        return inside_triangle(body.parts[2], n, k) if is_one_formula else body

    def function(self) -> GeneratingFunction | None:
        with suppress(GaveUp):
            return rational_function(self)
        return None

    def working_entry(self, n: int, k: int) -> Coefficient:
        if self.is_recursive:
            return self._entries.at(n, k)
        return self._values.at(self.definition.body, dict(zip(self.definition.arguments, (n, k))))

    def working_rows(self, n: int) -> list[Row]:
        return [[self.working_entry(i, k) for k in range(i + 1)] for i in range(n)]

    def working_row(self, n: int) -> Row:
        if self.is_recursive:
            return super().working_row(n)
        require_count("max_terms", n, f"row {n}")
        return [self.working_entry(n, k) for k in range(n + 1)]

    def entry(self, n: int, k: int) -> Coefficient:
        return (
            super().entry(n, k)
            if self.is_recursive
            else self.domain.lower(self.working_entry(n, k))
        )
