"""Which letters of a rule are whole numbers, and which of those the provers run over."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Callable, NamedTuple

from ...text.syntax.building import letters, number, rebuilt
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.lines import Rule, is_subject

#: The provers run over so many indices.
_MOST_INDICES = 2


class Indexing(NamedTuple):
    """The ``indices`` that the provers run over, and ``further`` ones, which they take for parameters."""

    indices: list[str]
    further: list[str]

    @property
    def whole(self) -> list[str]:
        """All letters that are whole numbers."""
        return [*self.indices, *self.further]


def _limits(node: Node) -> Iterable[Node]:
    return node.parts[1:] if node.kind in ("sum over", "product over") else ()


def _integer_parts(node: Node) -> Iterable[Node]:
    """Return the parts of a node in which the provers can read no parameter."""
    if node.kind in ("indexed", "relation") or node[:2] == ("call", "floor"):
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


def index_choices(rule: Rule, name: str | None, language: Language) -> list[Indexing]:
    """Return the ways to take the letters of a rule as indices, the most promising first."""
    own = _Letters(rule.sides, language)
    of_subject = own.standing_in(lambda node: node.parts if is_subject(node, name) else ())
    of_sums = _joined(of_subject, own.standing_in(_limits))
    ranged = own.among(letters(language.resolved(rule.condition)))
    integers = own.standing_in(_integer_parts)
    plain = _Letters((rebuilt(side, _without_gamma) for side in rule.sides), language)
    in_factorials = plain.standing_in(_factorial_parts)

    needed = _joined(of_sums, integers) if len(of_subject) < _MOST_INDICES else of_sums
    if len(needed) > _MOST_INDICES:
        raise rule.left.error(
            f"a claim may have two integer indices, and this one has {', '.join(needed)}"
        )
    usual = _joined(_joined(of_sums, ranged) or own.among("nk"), integers)
    whole = _joined(usual, in_factorials)
    likely = _joined(usual, plain.standing_in(_factorial_parts_and_exponents))

    # The more letters are indices, the less is left to the argument from generic values.
    choices = [likely if name is None else whole, usual]
    if len(usual) > _MOST_INDICES:
        choices += [_joined(needed, own.among("nk"), usual)[:count] for count in (2, 1)]
    found = [
        Indexing(
            ["n", "k"] if set(choice) == {"n", "k"} else choice,
            sorted(set(whole) - set(choice)),
        )
        for choice in choices
        if len(needed) <= len(choice) <= _MOST_INDICES
    ]
    others = _joined(needed, ranged, in_factorials)
    if len(whole) > _MOST_INDICES and "n" not in others:
        # What holds for any number n holds for the whole ones, and may be easier to prove.
        found.append(Indexing(others[:_MOST_INDICES], others[_MOST_INDICES:]))
    return [choice for i, choice in enumerate(found) if choice not in found[:i]]
