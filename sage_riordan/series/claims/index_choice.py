"""Which letters of a rule are whole numbers."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Callable

from ...text.syntax.building import letters, number, rebuilt
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.lines import Rule, is_subject


def _limits(node: Node) -> Iterable[Node]:
    return node.parts[1:] if node.kind in ("sum over", "product over") else ()


def _integer_parts(node: Node) -> Iterable[Node]:
    """Return the parts of a node in which the provers can read no parameter."""
    if node.kind in ("indexed", "recursion", "relation") or node[:2] == ("call", "floor"):
        return node.parts
    if node.kind == "coefficient":
        return node.parts[:1]
    is_scalar_power = node.kind == "power" and set(letters(node.parts[0])).isdisjoint("xtz")
    return node.parts[1:] if is_scalar_power else ()


def _factorial_parts(node: Node) -> Iterable[Node]:
    """Return the argument of a factorial, or the lower one of a binomial."""
    is_factorial = node.kind == "call" and node.value in ("binomial", "factorial")
    return node.parts[-1:] if is_factorial else ()


def _factorial_parts_and_exponents(node: Node) -> Iterable[Node]:
    return node.parts[1:] if node.kind == "power" else _factorial_parts(node)


def _without_gamma(node: Node) -> Node:
    """Return 1 for a value of Gamma. It resolves to a factorial, but takes any argument."""
    return number(1) if node[:2] == ("call", "gamma") else node


class _Letters:
    """The free letters of some resolved ``sides``, but for the parameters of the field."""

    def __init__(self, sides: Iterable[Node], language: Language) -> None:
        self._sides = [language.resolved(side) for side in sides]
        self.free = [name for name in letters(*self._sides) if name not in language.parameters]

    def standing_in(self, position: Callable[[Node], Iterable[Node]]) -> list[str]:
        """Return those that stand in the parts that ``position`` picks from a node."""
        parts = (part for side in self._sides for node in side.walk() for part in position(node))
        return self.among(letters(*parts))

    def among(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if name in self.free]


def _joined(*lists: list[str]) -> list[str]:
    return list(dict.fromkeys(name for names in lists for name in names))


def index_choices(rule: Rule, name: str | None, language: Language) -> list[list[str]]:
    """Return the indices of a rule. If a letter in an exponent need not be one, there is a list with it and one without."""
    own = _Letters([rule.relation] if rule.relation else rule.sides, language)
    of_subject = own.standing_in(lambda node: node.parts if is_subject(node, name) else ())
    ranged = own.among(letters(language.resolved(rule.condition)))
    leading = _joined(of_subject, own.standing_in(_limits), ranged) or own.among("nk")
    if rule.relation:  # residues and signs are those of numbers
        return [_joined(own.among("nk") if {"n", "k"} <= set(own.free) else [], leading, own.free)]
    plain = _Letters((rebuilt(side, _without_gamma) for side in rule.sides), language)
    whole, with_exponents = (
        _joined(leading, own.standing_in(_integer_parts), plain.standing_in(position))
        for position in (_factorial_parts, _factorial_parts_and_exponents)
    )
    choices = [whole]
    if name is None and set(with_exponents) != set(whole):
        choices.insert(int(len(with_exponents) > 2), with_exponents)
    return [_joined(["n", "k"], names) if {"n", "k"} <= set(names) else names for names in choices]
