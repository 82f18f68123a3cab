"""Conditions such as ``n = 3k + 1`` and ``n = 2^k - 1``, whose `k` stands in no claim and is some natural number."""

from __future__ import annotations

from collections.abc import Collection

from sage.arith.functions import lcm
from sage.arith.misc import gcd

from .building import (
    all_of,
    call,
    form_tree,
    integer_in,
    letter_form,
    letters,
    minus,
    negated,
    related,
    symbol,
)
from .tree import Node


def _replaced(tree: Node, old: Node, new: Node) -> Node:
    return new if tree is old else tree.with_parts(_replaced(part, old, new) for part in tree.parts)


def _of_multiples(gap: Node, hidden: list[str]) -> Node | None:
    """Return the condition that a linear form is 0 at some values of its ``hidden`` letters."""
    if (form := letter_form(gap)) is None:
        return None
    scale = lcm([c.denominator() for c in form.values()])
    slopes = [scale * form.pop(name, 0) for name in hidden]
    step, sign = gcd(slopes), -slopes[0].sign()
    if not step or any(slope != -sign * step for slope in slopes):
        return None
    rest = {name: sign * scale * c for name, c in form.items()}
    constant, varying = rest.pop("", 0), form_tree(rest)
    remainder = [related(call("mod", varying, step), "=", -constant % step)] * (step > 1)
    return all_of(*remainder, related(varying, ">=", -constant))


def _of_powers(gap: Node, hidden: list[str]) -> Node | None:
    """Return the condition that a formula is 0 at some value of a letter, which stands in one exponent."""
    powers = [
        node for node in gap.walk() if node.kind == "power" and letters(node.parts[1]) == hidden
    ]
    if len(hidden) > 1 or len(powers) != 1:
        return None
    (k,), base, exponent = (
        hidden,
        integer_in(powers[0].parts[0]) or 0,
        letter_form(powers[0].parts[1]) or {},
    )
    form = letter_form(_replaced(gap, powers[0], symbol("_"))) or {}
    is_plain = (
        base > 1 and exponent.get(k, 0) > 0 and all(c == c.floor() for c in exponent.values())
    )
    if not is_plain or "_" not in form or k in form:
        return None
    scale = -form.pop("_") * base ** exponent.get("", 0)
    value = form_tree({name: c / scale for name, c in form.items()})
    return related(call("power_of", value, base ** exponent[k]), "=", 1)


def without_hidden_letters(condition: Node, shown: Collection[str]) -> Node:
    """Return a condition in the ``shown`` letters alone, or raise a ``ValueError``."""
    hidden = [name for name in letters(condition) if name not in shown]
    if hidden and condition.kind in ("any", "not"):
        return condition.with_parts(without_hidden_letters(part, shown) for part in condition.parts)
    if (
        hidden
        and condition.kind == "all"
        and sum(not set(letters(p)) <= set(shown) for p in condition.parts) == 1
    ):
        return condition.with_parts(without_hidden_letters(part, shown) for part in condition.parts)
    if hidden and condition[:2] in (("relation", ("=",)), ("relation", ("!=",))):
        gap = minus(*condition.parts)
        if found := _of_multiples(gap, hidden) or _of_powers(gap, hidden):
            return found if condition.value == ("=",) else negated(found)
    if hidden:
        raise condition.error(
            f"{hidden[0]} stands in no claim; such a letter is read as in n = 3*k + 1 or n = 2^k - 1"
        )
    return condition
