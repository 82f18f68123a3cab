"""The floor and the sign of an irrational number, as in ``floor(n*sqrt(2))`` or ``floor(e*n!)``."""

from __future__ import annotations

from contextlib import suppress
from typing import Callable

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA
from sage.rings.real_mpfi import RealIntervalField

from ...base.support.types import RationalNumber
from ..syntax.building import integer_in, letters, negative, number
from ..syntax.tree import Node
from ..writing.symbolic import as_expression

_REAL_FUNCTIONS = (
    "sqrt",
    "cbrt",
    "exp",
    "log",
    "sin",
    "cos",
    "tan",
    "sinh",
    "cosh",
    "tanh",
    "arctan",
)
#: A number that so many bits after its point do not part from an integer may be that integer.
_MOST_BITS = 2**12


def is_real_formula(node: Node) -> bool:
    """Return whether a formula has a root, a constant or a function whose values are mostly irrational."""
    if node.kind == "constant" or (node.kind == "call" and node.value in _REAL_FUNCTIONS):
        return True
    if node.kind == "power" and not letters(node.parts[1]) and integer_in(node.parts[1]) is None:
        return True
    return node.kind in ("sum", "negative", "product", "power") and any(
        map(is_real_formula, node.parts)
    )


def is_real_floor(node: Node) -> bool:
    return node[:2] == ("call", "floor") and is_real_formula(node.parts[0])


def real_floor(tree: Node, value_of: Callable[[Node], RationalNumber]) -> Integer:
    """Return the floor of a formula, given the values of its rational parts. Intervals make it certain."""

    def with_numbers(node: Node) -> Node:
        return (
            node.with_parts(map(with_numbers, node.parts))
            if is_real_formula(node)
            else number(value_of(node))
        )

    value, bits = as_expression(with_numbers(tree)), 64
    with suppress(TypeError, ValueError):  # it is not real
        size = (RealIntervalField(bits)(value).magnitude() + 1).log2()
        while bits <= _MOST_BITS:
            interval = RealIntervalField(bits + int(size))(value)
            if (low := interval.lower().floor()) == interval.upper().floor():
                return ZZ(low)
            bits *= 8
        return AA(value).floor()
    raise tree.error("the floor of this number was not found")


def real_sign(tree: Node, value_of: Callable[[Node], RationalNumber]) -> int:
    """Return the sign of such a formula. Its floor, and that of its negative, tell it."""
    return -1 if real_floor(tree, value_of) < 0 else int(real_floor(negative(tree), value_of) < 0)
