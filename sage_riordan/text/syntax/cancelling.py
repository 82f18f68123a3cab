"""Summands that cancel by their form alone, whatever their values are."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator

from .building import letter_form, negative, total
from .tree import Node


def _summands(node: Node, sign: int = 1) -> Iterator[tuple[Node, int]]:
    """Iterate over the terms of nested sums, each with its sign."""
    if node.kind not in ("sum", "negative"):
        yield node, sign
        return
    for part in node.parts:
        yield from _summands(part, -sign if node.kind == "negative" else sign)


def _shape(node: Node) -> Hashable:
    """Return a key that two trees share only if they are the same, but for the order of sums and products."""
    parts = [] if node.kind == "symbol" else list(map(_shape, node.parts))
    if node.kind in ("sum", "product"):
        roles = node.value or [False] * len(parts)
        return node.kind, frozenset(Counter(zip(parts, roles)).items())
    # Two series are never held against each other here: == between them is no proof.
    is_plain = node.kind != "number" or letter_form(node) is not None
    return node.kind, node.value if is_plain else id(node.value), tuple(parts)


def without_opposite_terms(node: Node) -> Node | None:
    """Return a sum without the terms that it has with both signs, or ``None`` if it has none."""
    kept: list[tuple[Hashable, int, Node]] = []
    summands = list(_summands(node))
    for term, sign in summands:
        shape = _shape(term)
        opposite = next((i for i, other in enumerate(kept) if other[:2] == (shape, -sign)), None)
        if opposite is None:
            kept.append((shape, sign, term))
        else:
            del kept[opposite]
    if len(kept) == len(summands):
        return None
    return total(0, *(term if sign > 0 else negative(term) for _, sign, term in kept))
