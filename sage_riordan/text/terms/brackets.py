"""Square brackets, which may mean a floor. They only group where their content is a whole number."""

from __future__ import annotations

from typing import Callable

from sage.rings.integer_ring import ZZ

from ..syntax.building import integer_in
from ..syntax.tree import Node

AMBIGUOUS_BRACKET = (
    "square brackets may mean a floor, and that would change the value; "
    "write floor(...), or use round brackets"
)
#: The ``value`` of a bracket that the package has put around a named number, which is whole.
WHOLE = "whole"


def is_written_whole(node: Node, is_natural: Callable[[Node], bool]) -> bool:
    """Return whether a resolved tree has no operation that leads from whole numbers to others."""
    if node.kind == "number":
        return node.value in ZZ
    if node.kind in ("symbol", "recursion") or node[:2] in (("call", "floor"), ("bracket", WHOLE)):
        return True
    if node.kind in ("coefficient", "roots", "constant") or node[:2] == ("call", "sqrt"):
        return False
    if node.kind == "product" and any(node.value):
        return False
    if node.kind == "power" and not (integer_in(node.parts[0]) == -1 or is_natural(node.parts[1])):
        return False
    parts = node.parts[::2] if node.kind == "cases" else node.parts
    parts = parts[:1] if node.kind in ("sum over", "product over") else parts
    return all(is_written_whole(part, is_natural) for part in parts)
