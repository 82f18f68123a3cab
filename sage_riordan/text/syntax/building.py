"""Making syntax trees, and looking into them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import count
from typing import Callable, Union

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ...base.support.types import Coefficient, RationalNumber
from .tree import Node

#: The nodes that bind the name in their ``value``, and the parts in which they do.
_BINDERS = {"sum over": (0,), "product over": (0,), "roots": (0, 1), "coefficient": (1,)}
#: A tree, or a number that stands for its leaf.
Operand = Union[Node, Coefficient]
#: The coefficient of each letter in a linear form. That of ``""`` is the constant.
LetterForm = dict[str, RationalNumber]
ALWAYS = Node("all")
_OPPOSITES = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}


def number(value: Operand) -> Node:
    """Return the leaf of a number. A tree stays as it is."""
    return value if isinstance(value, Node) else Node("number", value)


def symbol(name: str) -> Node:
    return Node("symbol", name)


def total(*terms: Operand) -> Node:
    return number(terms[0]) if len(terms) == 1 else Node("sum", None, tuple(map(number, terms)))


def negative(operand: Operand) -> Node:
    return Node("negative", None, (number(operand),))


def minus(left: Operand, right: Operand) -> Node:
    return total(left, negative(right))


def times(*factors: Operand) -> Node:
    return Node("product", (False,) * len(factors), tuple(map(number, factors)))


def over(top: Operand, bottom: Operand) -> Node:
    return Node("product", (False, True), (number(top), number(bottom)))


def raised(base: Operand, exponent: Operand) -> Node:
    return Node("power", None, (number(base), number(exponent)))


def call(name: str, *arguments: Operand) -> Node:
    return Node("call", name, tuple(map(number, arguments)))


def sum_over(name: str, summand: Node, low: Operand, high: Operand) -> Node:
    return Node("sum over", name, (summand, number(low), number(high)))


def coefficient_of(name: str, order: Operand, series: Node) -> Node:
    return Node("coefficient", name, (number(order), series))


def related(left: Operand, sign: str, right: Operand) -> Node:
    return Node("relation", (sign,), (number(left), number(right)))


def congruent(left: Operand, sign: str, right: Operand, modulus: Operand) -> Node:
    return Node("congruence", sign, tuple(map(number, (left, right, modulus))))


def links(relation: Node) -> Iterator[tuple[Node, str, Node]]:
    """Iterate over the signs of a chain such as ``0 <= k <= n``, each between its two sides."""
    return zip(relation.parts, relation.value, relation.parts[1:])


def conjuncts(condition: Node) -> list[Node]:
    """Return the conditions that together make up this one."""
    if condition.kind != "all":
        return [condition]
    return [found for part in condition.parts for found in conjuncts(part)]


def all_of(*conditions: Node) -> Node:
    parts = [part for condition in conditions for part in conjuncts(condition)]
    return parts[0] if len(parts) == 1 else Node("all", None, tuple(parts))


def unless(condition: Node) -> Node:
    return Node("not", None, (condition,))


def negated(condition: Node) -> Node:
    """Return the opposite of a condition, without a "not"."""
    if condition.kind == "not":
        return condition.parts[0]
    if condition.kind == "relation":
        parts = tuple(related(a, _OPPOSITES[sign], b) for a, sign, b in links(condition))
    else:
        parts = tuple(map(negated, condition.parts))
    if condition.kind == "any":
        return all_of(*parts)
    return parts[0] if len(parts) == 1 else Node("any", None, parts)


def only_if(value: Operand, condition: Node) -> Node:
    """Return ``value`` where the condition holds, and else 0."""
    return Node("cases", None, (number(value), condition), condition.place)


def unrounded(bound: Node) -> Node:
    """Return `u` for an upper bound on an integer that is the floor of `u`, or `u` in square brackets."""
    is_floor = bound.kind == "bracket" or bound[:2] == ("call", "floor")
    return bound.parts[0] if is_floor else bound


def is_mask(node: Node) -> bool:
    """Return whether a factor is Iverson's bracket, where a 0 hides the poles of the others."""
    return node[:2] == ("cases", None) and len(node.parts) == 2 and is_number(node.parts[0], 1)


def is_number(node: Node, value: int) -> bool:
    """Return whether ``node`` is the leaf of this exact integer."""
    return node.kind == "number" and parent(node.value) in (int, ZZ, QQ) and node.value == value


def bound_in(node: Node, position: int) -> list[str]:
    """Return the letter that a node binds in the part at this position, if it binds one there."""
    return [node.value] if position in _BINDERS.get(node.kind, ()) else []


def free_symbols(node: Node) -> Iterator[Node]:
    """Iterate over the symbols that no sum and no `[x^n]` binds."""
    stack: list[tuple[Node, tuple[str, ...]]] = [(node, ())]
    while stack:
        node, bound = stack.pop()
        if node.kind == "symbol":
            if node.value not in bound:
                yield node
        elif node.kind in _BINDERS:
            parts = reversed(list(enumerate(node.parts)))
            stack += ((part, (*bound, *bound_in(node, i))) for i, part in parts)
        else:
            stack += ((part, bound) for part in reversed(node.parts))


def letters(*trees: Node) -> list[str]:
    """Return the names of the free symbols, in the order in which they first stand."""
    return list(dict.fromkeys(s.value for tree in trees for s in free_symbols(tree)))


def unused_letter(taken: Collection[str], choices: Sequence[str] = "jilrmpq") -> str:
    """Return a letter for a new index."""
    names = (letter + "_" * length for length in count() for letter in choices)
    return next(name for name in names if name not in taken)


def with_values(node: Node, values: Mapping[str, Node]) -> Node:
    """Return a tree with trees for its free symbols. An index that would capture one is renamed."""
    if node.kind == "symbol":
        return values.get(node.value, node)
    if node.kind not in _BINDERS:
        return node.with_parts(with_values(part, values) for part in node.parts)
    name = node.value
    inside = {key: value for key, value in values.items() if key != name}
    if name in (incoming := letters(*inside.values())):
        name = unused_letter([*incoming, *letters(*node.parts)])
        inside[node.value] = symbol(name)
    parts = (
        with_values(part, inside if i in _BINDERS[node.kind] else values)
        for i, part in enumerate(node.parts)
    )
    return Node(node.kind, name, tuple(parts), node.place)


def rebuilt(node: Node, rule: Callable[[Node], Node]) -> Node:
    """Return a tree with ``rule`` applied to each node, from the leaves up."""
    if node.kind != "symbol":
        node = node.with_parts(rebuilt(part, rule) for part in node.parts)
    return rule(node)


def letter_form(node: Node) -> LetterForm | None:
    """Return a tree as a linear form with rational coefficients, if it is written as one."""
    if node.kind == "symbol":
        return {node.value: QQ.one()}
    if node.kind == "number" and parent(node.value) in (int, ZZ, QQ):
        return {"": QQ(node.value)} if node.value else {}
    if node.kind == "power" and is_number(node.parts[1], 1):
        return letter_form(node.parts[0])
    if node.kind not in ("sum", "negative", "product", "bracket"):
        return None
    forms = []
    for form in map(letter_form, node.parts):
        if form is None:
            return None
        forms.append(form)
    if node.kind == "bracket" and not all(c in ZZ for c in forms[0].values()):
        return None  # it may be a floor
    if node.kind == "product":
        return _product_form(forms, node.value)
    sign = -1 if node.kind == "negative" else 1
    names = dict.fromkeys(name for form in forms for name in form)
    return {name: c for name in names if (c := sign * sum(f.get(name, 0) for f in forms))}


def _product_form(forms: list[LetterForm], divides: Sequence[bool]) -> LetterForm | None:
    scale, varying = QQ.one(), []
    for form, is_below in zip(forms, divides):
        if is_below and set(form) != {""}:
            return None
        if set(form) - {""}:
            varying.append(form)
        else:
            scale *= ~form[""] if is_below else form.get("", 0)
    if len(varying) > 1:
        return None
    rest = varying[0] if varying else {"": QQ.one()}
    return {name: scale * c for name, c in rest.items() if scale}


def integer_in(node: Node) -> int | None:
    """Return the integer that a tree is written as, if it is one."""
    form = letter_form(node)
    is_constant = form is not None and set(form) <= {""}
    return int(c) if is_constant and (c := (form or {}).get("", 0)) in ZZ else None


def form_tree(form: LetterForm) -> Node:
    """Return the tree of a linear form, with its constant last."""
    terms = [times(c, symbol(name)) for name, c in form.items() if name]
    return total(*terms, *([form[""]] if "" in form else []))


def tidied(node: Node) -> Node:
    """Return a tree with each linear form in its plainest way."""

    def plainest(part: Node) -> Node:
        form = letter_form(part) if part.kind == "sum" else None
        if form is None:
            return part
        positive_first = sorted(form.items(), key=lambda item: item[1] < 0)
        return form_tree(dict(positive_first)) if form else number(0)

    return rebuilt(node, plainest)


def moved(tree: Node, steps: Mapping[str, int]) -> Node:
    """Return a formula with each of some indices raised by its step."""
    values = {index: total(symbol(index), i) for index, i in steps.items() if i}
    return tidied(with_values(tree, values)) if values else tree


def shifted(tree: Node, index: str, i: int) -> Node:
    return moved(tree, {index: i})
