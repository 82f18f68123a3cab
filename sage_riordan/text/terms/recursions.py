"""A sequence or an array whose definition names its own earlier terms."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from ...base.support.types import Coefficient
from ..syntax.building import rebuilt
from ..syntax.tree import Node

#: The indices of one term.
Place = tuple[int, ...]


class Recursion:
    """
    A ``name`` with some ``arguments``, and a resolved ``body`` that gives its term at any integers.

    Nothing here says that the body determines the terms. The plain evaluator names a term that it
    leaves open, and the checker proves that there is none.
    """

    def __init__(self, name: str, arguments: Sequence[str], body: Node) -> None:
        self.name, self.arguments = name, list(arguments)

        def linked(node: Node) -> Node:
            is_own = node.kind in ("indexed", "call") and node.value == name
            if is_own and len(node.parts) != len(arguments):
                raise node.error(f"{name} has {len(arguments)} indices elsewhere")
            return Node("recursion", self, node.parts, node.place) if is_own else node

        self.body = rebuilt(body, linked)
        #: The terms that were computed, for each working field with its parameters.
        self.known: dict[Hashable, dict[Place, Coefficient]] = {}

    def at(self, *indices: Node) -> Node:
        """Return the tree of one term."""
        return Node("recursion", self, indices)

    def term_name(self, place: Place) -> str:
        return f"{self.name}({','.join(map(str, place))})"


class OpenTerm(ValueError):
    """The rules of a recursion do not determine one of its terms."""
