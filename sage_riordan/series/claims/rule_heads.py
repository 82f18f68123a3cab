"""
The *head* of a rule: the term of the subject that it gives.

In ``T(n,k) = T(n-1,k-1) + T(n-1,k)`` that is ``T(n,k)``, and in ``(n+2) a(n+1) - (4n+2) a(n) = 0`` it is
``a(n+1)``. The usual range of a rule, and the place of a failure, are those of its head.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...text.syntax.building import all_of, letter_form, minus, related, times, with_values
from ...text.syntax.tree import Node
from ...text.terms.lines import Rule, is_subject


def _outside_sums(node: Node) -> Iterator[Node]:
    yield node
    if node.kind not in ("sum over", "product over", "symbol"):
        for part in node.parts:
            yield from _outside_sums(part)


def terms_outside_sums(rule: Rule, name: str | None) -> list[Node]:
    """Return the terms of the subject that stand in no sum."""
    return [node for side in rule.sides for node in _outside_sums(side) if is_subject(node, name)]


def head_of(rule: Rule, name: str | None) -> Node | None:
    """Return the term that a rule gives: its left side, or else its latest term outside of sums."""
    if is_subject(rule.left, name):
        return rule.left

    def shifts(entry: Node) -> list[int]:
        return [(letter_form(index) or {}).get("", 0) for index in entry.parts]

    return max(terms_outside_sums(rule, name), key=shifts, default=None)


def letters_at(head: Node, indices: Sequence[Node]) -> dict[str, Node]:
    """Return the values of the letters at which ``head`` may have these indices, as far as they are plain."""
    values: dict[str, Node] = {}
    for part, index in zip(head.parts, indices):
        form = letter_form(part) or {}
        names = [name for name in form if name]
        if len(names) == 1 and abs(slope := form[names[0]]) == 1:
            values.setdefault(names[0], times(slope, minus(index, form.get("", 0))))
    return values


def same_term(head: Node, other: Node) -> Node:
    """Return the condition that ``head`` is the term ``other``, with values for the letters of that."""
    values = letters_at(other, head.parts)
    pairs = zip(head.parts, other.parts)
    return all_of(*(related(index, "=", with_values(part, values)) for index, part in pairs))
