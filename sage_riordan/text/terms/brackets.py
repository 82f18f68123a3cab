"""Square brackets, which may mean a floor. They only group where their content is a whole number."""

from __future__ import annotations

import itertools
from typing import Callable

from sage.rings.integer_ring import ZZ

from ...theories.hypergeometric.inequalities import index_form
from ...theories.hypergeometric.terms import Indices, Term
from ..syntax.building import integer_in
from ..syntax.tree import Node
from .conditions import Scope

AMBIGUOUS_BRACKET = (
    "square brackets may mean a floor, and that would change the value; "
    "write floor(...), or use round brackets"
)
#: The ``value`` of a bracket that the package has put around a named number, which is whole.
WHOLE = "whole"
WHOLE_NUMBERS = (
    *("Fibonacci", "Lucas", "Catalan", "Motzkin", "Bell", "double_factorial"),
    *("Stirling1", "Stirling2", "stirling_number1"),
)
#: A test of whole values looks at so many of them at most.
_LARGEST_GRID = 10**4


def is_written_whole(node: Node, is_natural: Callable[[Node], bool]) -> bool:
    """Return whether a resolved tree has no operation that leads from whole numbers to others."""
    if node.kind == "number":
        return node.value in ZZ
    if node.kind == "symbol" or node[:2] in (("call", "floor"), ("bracket", WHOLE)):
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


def has_whole_values(indices: Indices, terms: list[Term], scope: Scope) -> bool:
    """
    Return whether terms are proved to add up to whole numbers, if they are polynomials times powers.

    In each index their sum obeys a monic recurrence with integer coefficients. So its values are
    whole if the first are, as many as the order of that recurrence.
    """
    slots = sorted({slot for term in terms for slot in indices.slots_of(term)})
    has_powers = any(term.factors for term in terms)
    if any(slot >= scope.depth for slot in slots):
        return False
    if has_powers and not all(scope.decides(index_form(slot)) for slot in slots):
        return False
    for c, factors in terms:
        if not indices.is_constant(indices.one * c.denominator()):
            return False
        for name, arguments, exponent, _ in factors:
            if name != "power" or indices.as_integer(arguments[0]) is None:
                return False
            if min(indices.linear(arguments[1]).times(exponent).slopes) < 0:
                return False
    order = sum(term.coefficient.numerator().degree() + 1 for term in terms)
    if order ** len(slots) > _LARGEST_GRID:
        return False
    for values in itertools.product(range(order), repeat=len(slots)):
        fixed = indices.substituted(terms, {s: indices.one * v for s, v in zip(slots, values)})
        if indices.working.as_rational(indices.value(fixed)) not in ZZ:
            return False
    return True
