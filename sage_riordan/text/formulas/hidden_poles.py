r"""
The poles that an expansion of `e^{cx}` leaves in a formula for the entries of an array.

Its term `c^j/j!` is 0 for `j < 0`. But as it is written, it has no value there if `c` is 0.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...theories.hypergeometric.inequalities import Linear, index_form, is_empty, zero_of
from ..syntax.building import call, rebuilt
from ..syntax.tree import Node
from ..terms.conditions import form_in


def _poles(node: Node, names: Sequence[str]) -> list[Linear] | None:
    """Return the inequalities of the places in the triangle at which a power is a negative one of 0."""
    if node.kind != "power":
        return None
    base, exponent = (form_in(part, names) for part in node.parts)
    if base is None or exponent is None or not any(base.slopes) or not any(exponent.slopes):
        return None
    natural = [index_form(slot) for slot in range(len(names))]
    system = [*natural, natural[0].minus(natural[1]), *zero_of(base), exponent.opposite()]
    return None if is_empty(system) else system


def without_hidden_poles(tree: Node, names: Sequence[str]) -> tuple[Node, bool]:
    """Return a formula with a value past row 0, and whether it has none in that row."""
    past_row_0 = index_form(0).plus(-1)

    def mended(node: Node) -> Node:
        poles = _poles(node, names)
        if poles is None or is_empty([*poles, past_row_0]):
            return node
        return node.with_parts([node.parts[0], call("abs", node.parts[1])])

    tree = rebuilt(tree, mended)
    return tree, any(_poles(node, names) for node in tree.walk())
