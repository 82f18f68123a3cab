"""
The *excuses* of a rule: the places in its range at which it is not claimed.

There are two kinds. In ``T(n,k) = T(n-1,k-1) + T(n-1,k), T(n,0) = 1`` the second rule is *narrower*, and
excuses the first in column 0. And a recurrence with no stated range is not asked to give the corner
``T(0,0)``, where it would have nothing but zeros to start from.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ...text.syntax.building import (
    ALWAYS,
    all_of,
    integer_in,
    letters,
    minus,
    number,
    only_if,
    related,
    total,
    unless,
    with_values,
)
from ...text.syntax.tree import Node
from ...text.terms.lines import Rule, is_subject
from ...text.terms.tree_values import TreeValues
from .frames import is_narrow
from .index_choice import index_choices
from .rule_heads import head_of, letters_at, same_term
from .rule_ranges import Ranges


def _entries_inside(node: Node, ranges: Ranges) -> Node:
    """Return a formula for the number of entries that a tree names inside the triangle."""
    if node.kind == "symbol":
        return number(0)
    counts = [_entries_inside(part, ranges) for part in node.parts]
    if is_subject(node, ranges.name):
        counts.append(only_if(1, all_of(*(related(tree, ">=", 0) for tree in ranges.inside(node)))))
    elif node.kind in ("sum over", "product over") and integer_in(counts[0]) != 0:
        counts[0] = Node("sum over", node.value, (counts[0], *node.parts[1:]))
    found = [count for count in counts if integer_in(count) != 0]
    return total(*found) if found else number(0)


class Excuses:
    """The excuses that the ``rules`` of one line give each other, on their ``ranges``."""

    def __init__(self, ranges: Ranges, rules: Sequence[Rule]) -> None:
        self.ranges, self._language, self._name = ranges, ranges.language, ranges.name
        self._rules = [
            rule.mapped(self._language.as_read) for rule in rules if rule.relation is None
        ]

    def of(self, rule: Rule) -> list[Node]:
        """Return the conditions under which a rule does not apply."""
        rule = rule.mapped(self._language.as_read)
        head = head_of(rule, self._name)
        if (
            head is None
            or rule.usual is not None
            or rule.relation is not None
            or not self._letters(head)
        ):
            return []
        narrower = (
            other
            for other in self._rules
            if is_subject(other.left, self._name) and self._width(other) < self._width(rule)
        )
        found = [*(self._where_given(head, other) for other in narrower), self._corner(rule)]
        return [condition for condition in found if condition is not None]

    def _letters(self, head: Node) -> list[str]:
        return [name for name in letters(head) if name not in self._language.parameters]

    def _width(self, rule: Rule) -> tuple[int, bool]:
        """Return a key by which narrow rules come first. So two rules never excuse each other."""
        names = self._letters(head_of(rule, self._name) or rule.left)
        return len(names), not is_narrow(rule.condition, names, self.ranges.usual(rule, names))

    def _where_given(self, head: Node, other: Rule) -> Node | None:
        """Return the condition under which the term ``head`` is one of which ``other`` is claimed."""
        values = letters_at(other.left, head.parts)
        names = index_choices(other, self._name, self._language)[0]
        if not set(names) <= set(values):
            return None
        frames = [frame.tree() for frame in self.ranges.frames(other, names)]
        claimed = frames[0] if len(frames) == 1 else Node("any", None, tuple(frames))
        if (corner := self._corner(other)) is not None:
            claimed = all_of(claimed, unless(corner))
        return all_of(same_term(head, other.left), with_values(claimed, values))

    def _corner(self, rule: Rule) -> Node | None:
        """
        Return the condition that the head is `T(0, 0)`, if a rule with no range is a recurrence there.

        It is one if it names other entries, and all of those lie outside the triangle.
        """
        head = head_of(rule, self._name)
        named = sum(is_subject(node, self._name) for side in rule.sides for node in side.walk())
        if self.ranges.arity != 2 or head is None or named < 2 or rule.condition != ALWAYS:
            return None
        corner = all_of(
            *(related(i, "=", first) for i, first in zip(head.parts, self.ranges.corner))
        )
        count = _entries_inside(self._language.resolved(minus(*rule.sides)), self.ranges)
        values = letters_at(head, list(map(number, self.ranges.corner)))
        at_corner = with_values(count, {**dict.fromkeys(self._letters(head), number(0)), **values})
        with suppress(ValueError):  # the count has a letter of its own, or does not end
            if TreeValues(self._language).at(at_corner, {}) == 1:
                return corner
        return None
