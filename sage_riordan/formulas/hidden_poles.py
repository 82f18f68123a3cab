r"""
The poles that an expansion of `e^{cx}` leaves in a formula for the entries of an array.

Its term `c^j/j!` is 0 for `j < 0`. But as it is written, it has no value there if `c` is 0.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..logic.cells import Cell, index_of
from ..summation.linear_forms import form_in, triangle
from ..text.syntax.building import call, rebuilt
from ..text.syntax.tree import Node


def _poles(node: Node, names: Sequence[str]) -> Cell | None:
    """Return the places in the triangle at which a power is a negative one of 0."""
    if node.kind != "power":
        return None
    base, exponent = (form_in(part, names) for part in node.parts)
    if base is None or exponent is None or not base.slopes or not exponent.slopes:
        return None
    cell = Cell([*map(index_of, names), *triangle(*names[:2]), exponent.opposite()]).on(base)
    return None if cell.is_empty else cell


def without_hidden_poles(tree: Node, names: Sequence[str]) -> tuple[Node, bool]:
    """Return a formula with a value past row 0, and whether it has none in that row."""
    past_row_0 = index_of(names[0]).plus(-1)

    def mended(node: Node) -> Node:
        poles = _poles(node, names)
        if poles is None or poles.given(past_row_0).is_empty:
            return node
        return node.with_parts([node.parts[0], call("abs", node.parts[1])])

    tree = rebuilt(tree, mended)
    return tree, any(_poles(node, names) for node in tree.walk())
