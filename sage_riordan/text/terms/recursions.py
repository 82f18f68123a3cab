"""A sequence or an array whose definition names its own earlier terms."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from ...base.support.saving import restores, saved
from ...base.support.types import Coefficient, Reduction
from ..syntax.building import rebuilt
from ..syntax.tree import FlatTree, Node, unflattened

#: The indices of one term.
Place = tuple[int, ...]


@restores("recursion")
class Recursion:
    """
    A ``name`` with some ``arguments``, and a resolved ``body`` that gives its term at any integers.

    Nothing here says that the body determines the terms. The plain evaluator names a term that it
    leaves open, and the checker proves that there is none.
    """

    def __init__(self, name: str, arguments: Sequence[str], body: Node | FlatTree) -> None:
        self.name, self.arguments = name, list(arguments)
        body = body if isinstance(body, Node) else unflattened(body)
        self._flat = body.flattened()

        def linked(node: Node) -> Node:
            is_own = node.kind in ("indexed", "call") and node.value == name
            if is_own and len(node.parts) != len(arguments):
                raise node.error(f"{name} has {len(arguments)} indices elsewhere")
            return Node("recursion", self, node.parts, node.place) if is_own else node

        self.body = rebuilt(body, linked)
        #: The terms that were computed, for each working field with its parameters.
        self.known: dict[Hashable, dict[Place, Coefficient]] = {}

    def __reduce__(self) -> Reduction:
        return saved("recursion", self.name, self.arguments, self._flat)

    def at(self, *indices: Node) -> Node:
        """Return the tree of one term."""
        return Node("recursion", self, indices)

    def term_name(self, place: Place) -> str:
        return f"{self.name}({','.join(map(str, place))})"


class OpenTerm(ValueError):
    """Some rules do not determine the term at a ``place``, for this ``cause``."""

    def __init__(self, cause: str, place: Place, advice: str = "") -> None:
        super().__init__(cause + advice)
        self.cause, self.place = cause, place

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return ValueError, (str(self),)
