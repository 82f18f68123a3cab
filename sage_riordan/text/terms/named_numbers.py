"""The named numbers and functions, each defined by a formula in those that the readers know."""

from __future__ import annotations

from functools import cache

from sage.arith.functions import lcm
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from ...base.support.types import RationalNumber
from ..syntax.building import (
    call,
    form_tree,
    letter_form,
    letters,
    negative,
    number,
    over,
    raised,
    rebuilt,
    related,
    sum_over,
    symbol,
    times,
    total,
    unused_letter,
    with_values,
)
from ..syntax.from_objects import object_tree
from ..syntax.function_table import BY_NAME, Function
from ..syntax.sum_parser import parse_formula
from ..syntax.tree import Node
from ..syntax.vocabulary import Vocabulary
from .recursions import Recursion

#: The angles of a sine or a cosine are multiples of pi over this number at most.
_LARGEST_DENOMINATOR = 60


@cache
def _definition(function: Function) -> Node:
    """Return the formula of a function in the letters of its head."""
    tree = parse_formula(function.definition or "", Vocabulary(of_terms=True))
    tree = rebuilt(tree, lambda n: Node(n.kind, n.value, () if n.kind == "symbol" else n.parts))
    if any(node[:2] == ("call", function.name) for node in tree.walk()):
        return Recursion(function.name, function.arguments, tree).at(
            *map(symbol, function.arguments)
        )
    return tree


def _wave(node: Node) -> Node | None:
    r"""Return the sine or the cosine of `\pi` times a linear form, by the remainders of that form."""
    angle = rebuilt(node.parts[0], lambda n: symbol("pi_") if n[:2] == ("constant", "pi") else n)
    turns = letter_form(with_values(angle, {"pi_": number(1)}))
    if turns is None or _degree_in_pi(angle) != 1:
        return None
    if (denominator := lcm([c.denominator() for c in turns.values()])) > _LARGEST_DENOMINATOR:
        raise node.error(f"this angle has a denominator past {_LARGEST_DENOMINATOR}")
    multiple = (
        form_tree({name: c * denominator for name, c in turns.items()}) if turns else number(0)
    )
    cases = []
    for r in range(2 * denominator):
        turn = QQ((r, denominator)) - QQ((node.value == "sin", 2))
        cases += [_cosine(turn), related(call("mod", multiple, 2 * denominator), "=", r)]
    return Node("cases", "partial", tuple(cases), node.place)


def _degree_in_pi(angle: Node) -> int | None:
    r"""Return the power of `\pi` that a formula is a multiple of, if it is written so."""
    if "pi_" not in letters(angle) or angle.kind == "symbol":
        return int(angle[:2] == ("symbol", "pi_"))
    degrees = [_degree_in_pi(part) for part in angle.parts]
    if angle.kind == "product" and None not in degrees:
        return sum(-(d or 0) if divides else d or 0 for d, divides in zip(degrees, angle.value))
    return degrees[0] if angle.kind in ("sum", "negative") and len(set(degrees)) == 1 else None


def _cosine(turn: RationalNumber) -> Node:
    r"""Return the cosine of a rational multiple of `\pi`: in square roots if Sage has it so, else in roots of `i`."""
    value = (SR(pi) * turn).cos()
    if "cos" in str(value):
        return over(total(*(raised(Node("constant", "I"), sign * turn) for sign in (2, -2))), 2)
    return object_tree(value)


def _rising(a: Node, index: Node) -> Node:
    """Return a rising factorial. If ``a`` falls with its letters, so does the binomial's top rise."""
    form = letter_form(a) or {}
    if next((c for name, c in form.items() if name), form.get("", 0)) < 0:
        return times(raised(-1, index), call("falling_factorial", negative(a), index))
    return call("rising_factorial", a, index)


def _hypergeometric(node: Node) -> Node:
    """Return a hypergeometric series as the sum that it is."""
    if len(node.parts) != 3:
        raise node.error("write a hypergeometric sum as hypergeom([a, b], [c], z)")
    name = unused_letter(letters(node))
    index = symbol(name)
    upper, lower = (
        [_rising(a, index) for a in (part.parts if part.kind == "list" else [part])]
        for part in node.parts[:2]
    )
    top = times(*upper, raised(node.parts[2], index))
    summand = over(top, times(*lower, call("factorial", index)))
    return sum_over(name, summand, 0, Node("infinity", 1))._replace(place=node.place)


def _unsigned(node: Node) -> Node | None:
    """Return Stirling's numbers without their signs, if these stand in ``abs``."""
    (inside,) = node.parts
    is_signed = inside[:2] in (("call", "Stirling1"), ("indexed", "S1")) and len(inside.parts) == 2
    return Node("call", "stirling_number1", inside.parts, node.place) if is_signed else None


def defined_by(node: Node) -> Node | None:
    """Return what a call stands for, if it is defined by a formula."""
    if node.value == "hypergeometric":
        return _hypergeometric(node)
    if node.value in ("sin", "cos"):
        return _wave(node)
    if (function := BY_NAME.get((node.value, len(node.parts)))) is None:
        if heads := [own.head for own in BY_NAME.values() if own.name == node.value]:
            raise node.error(f"this has the wrong number of arguments; write {' or '.join(heads)}")
        return None
    if function.definition is None:
        return None
    if node.value == "abs" and (unsigned := _unsigned(node)):
        return unsigned
    found = with_values(_definition(function), dict(zip(function.arguments, node.parts)))
    return rebuilt(found, lambda part: part if part.place else part._replace(place=node.place))
