"""The tree of an asymptotic expansion as an element of one of Sage's ``AsymptoticRing``."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sage.misc.misc_c import prod
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from ..text.syntax.building import letters
from ..text.syntax.tree import Node
from ..text.writing.symbolic import as_expression

_NO_PLACE = "an AsymptoticRing needs powers of real algebraic numbers here; use symbolic()"


def ring_element(tree: Node, roots: Mapping[Expression, Expression]) -> Any:
    """Return the element, given the values of the named roots."""
    from sage.rings.asymptotic.asymptotic_ring import AsymptoticRing

    ring = AsymptoticRing("QQbar^n * n^QQ * log(n)^ZZ", SR)

    def value(node: Node) -> Any:
        if "n" not in letters(node) and all(part.kind != "order" for part in node.walk()):
            return ring(as_expression(node).subs(roots))
        if node.kind == "power" and "n" in letters(node.parts[1]):
            try:
                return ring.gen().rpow(QQbar(AA(as_expression(node.parts[0]).subs(roots))))
            except (TypeError, ValueError, NotImplementedError):
                raise ValueError(_NO_PLACE) from None
        if node.kind == "call" and node.value not in ("log", "sqrt"):
            raise ValueError(_NO_PLACE)
        if node.kind == "power":
            return value(node.parts[0]) ** QQ(node.parts[1].value)
        parts = list(map(value, node.parts))
        if node.kind == "product":
            return prod(~part if is_below else part for part, is_below in zip(parts, node.value))
        if node.kind in ("sum", "scaled"):
            return sum(parts) if node.kind == "sum" else prod(parts)
        if node.kind == "symbol":
            return ring.gen()
        return parts[0].O() if node.kind == "order" else getattr(parts[0], node.value)()

    return value(tree)
