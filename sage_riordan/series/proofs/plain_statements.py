"""
Goals as text that reads back.

In a goal, a series may be an object, and a name may have its meaning from outside. Here each series
becomes a formula, and each name gets a definition, which a statement lists after "where".
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, count
from typing import NamedTuple

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ...base.fields.constants import to_symbolic
from ...base.fields.domain import Domain
from ...base.fields.domains import domain_of
from ...base.support.bounded import GaveUp
from ...logic.goals import Goal
from ...recipes.recipe import Recipe
from ...text.reading.sage_objects import ReadySeries
from ...text.syntax.building import (
    coefficient_of,
    letters,
    rebuilt,
    related,
    symbol,
    unused_letter,
    with_values,
)
from ...text.syntax.from_objects import object_tree
from ...text.syntax.function_table import BY_NAME
from ...text.syntax.tokens import is_a_number
from ...text.syntax.tree import Node
from ...text.syntax.vocabulary import LETTER_MEANINGS
from ...text.terms.language import Language
from ...text.terms.recursions import Recursion
from ...text.writing.recipe_trees import last_step_tree
from ...text.writing.series_text import has_formula, series_tree
from ...text.writing.writer import as_text
from ...theories.calculus.series_operators import OPERATORS

#: A series with a longer formula than this gets a name.
_LONGEST_INLINE = 32

#: The letters for new names. None of them means a function, a constant or a known sequence.
_NAMES = "ABDKMNPQUVYZ"


class Definition(NamedTuple):
    """A ``head`` such as `A(x)` or `T(n, k)`, and its ``body``, if it has one that can be written."""

    head: Node
    body: Node | None


class PlainWriter:
    """Turns the trees of one proof into plain ones. ``taken`` are all the letters and names that they have."""

    def __init__(self, taken: Iterable[str], variable: str) -> None:
        self._taken, self._variable = set(taken), variable
        self.definitions: dict[str, Definition] = {}
        #: Why no certificate can hold all that was written, if that is so.
        self.obstacle = ""
        self._series: dict[Recipe, Node] = {}
        self._recursions: dict[Recursion, str] = {}

    def define(
        self, kind: str, wanted: Sequence[str], arguments: Sequence[str], body: Node | None
    ) -> str:
        """Return the name that has this definition. A new one is the first of ``wanted`` that is free."""
        parts = tuple(map(symbol, arguments))
        for name, (head, known) in self.definitions.items():
            is_same = (
                as_text(known) == as_text(body)
                if known and body
                else name in wanted and known is body
            )
            if (head.kind, head.parts) == (kind, parts) and is_same:
                return name
        name = self._new_name(wanted)
        self.definitions[name] = Definition(Node(kind, name, parts), body)
        return name

    def _new_name(self, wanted: Sequence[str]) -> str:
        names = (name for name in wanted if name not in self.definitions and not _has_meaning(name))
        spare = (letter + (str(i) if i else "") for i in count() for letter in _NAMES)
        return next(chain(names, (n for n in spare if n not in {*self._taken, *self.definitions})))

    def is_free(self, name: str) -> bool:
        return name not in self._taken

    def _number(self, value: object, domain: Domain) -> Node:
        if parent(value) in (int, ZZ, QQ) or not domain.field.is_exact():
            return Node("number", value)
        if domain.constants is None or domain.constants.degree() > 1:
            try:
                return object_tree(to_symbolic(value))
            except (ValueError, TypeError):
                self.obstacle = f"the numbers of {domain.field} have no formula"
        return Node("number", value)

    def _formula(self, recipe: Recipe, domain: Domain) -> Node:
        """Return a series in the variable of the proof: closed, or else by its steps, or by its first terms."""
        if recipe not in self._series:
            own = domain if recipe.field is domain.work else domain_of(recipe.field)
            if not own.field.is_exact():
                self.obstacle = f"the numbers of {own.field} are not exact"
            tree = series_tree(own, recipe, self._variable)
            if not has_formula(tree):
                by_steps = last_step_tree(
                    recipe,
                    own,
                    self._variable,
                    lambda part: self.series(part, own),
                    lambda part: self._name_of(part, own),
                )
                if by_steps is None:
                    self.obstacle = "one of its series has no formula"
                tree = by_steps or tree
            while tree.kind == "sum" and len(tree.parts) == 1:
                (tree,) = tree.parts
            self._series[recipe] = rebuilt(
                tree, lambda n: self._number(n.value, own) if n.kind == "number" else n
            )
        return self._series[recipe]

    def _name_of(self, recipe: Recipe, domain: Domain) -> str:
        return self.define("helper", (), [self._variable], self._formula(recipe, domain))

    def series(self, recipe: Recipe, domain: Domain) -> Node:
        tree = self._formula(recipe, domain)
        if len(as_text(tree)) <= _LONGEST_INLINE and not _is_operator(tree):
            return tree
        return Node("helper", self._name_of(recipe, domain), (symbol(self._variable),))

    def _of_helper(self, node: Node, language: Language, variable: str) -> Node:
        resolved = node
        if (node.parts and variable not in letters(node)) or node.value not in language.helpers:
            resolved = language.resolved(coefficient_of(variable, 0, node)).parts[1]
        if resolved.kind != "helper":
            return self.plain(resolved, language, variable)
        formula, own = language.helpers[node.value], self._variable
        tree = with_values(formula.tree, dict.fromkeys(formula.variables, symbol(own)))
        is_ready = isinstance(tree.value, ReadySeries)
        body = (
            self._formula(tree.value.recipe, tree.value.domain)
            if is_ready
            else self.plain(tree, language, own)
        )
        name = self.define("helper", [node.value] * node.value.isalnum(), [own], body)
        arguments = [self.plain(part, language, variable) for part in node.parts]
        return Node("helper", name, tuple(arguments or [symbol(variable)]))

    def of_terms(self, name: str, arity: int, language: Language) -> str:
        """Return the name of a sequence or an array that has its meaning from outside, once it is defined."""
        first = unused_letter(language.parameters, "nmN")
        arguments = [first, unused_letter([first, *language.parameters], "kjK")][:arity]
        try:
            tree = language.meanings[name, arity].tree(*map(symbol, arguments))
        except GaveUp as error:
            self.obstacle = f"{name} has no formula: {error}"
            return self.define("indexed", [name], arguments, None)
        if tree.kind == "recursion" and [part.value for part in tree.parts] == arguments:
            return self._of_recursion(tree.value, language, name)
        return self.define("indexed", [name], arguments, self.plain(tree, language))

    def _of_recursion(self, recursion: Recursion, language: Language, wanted: str = "") -> str:
        """Return the name of a recursion, which its own definition has too."""
        if recursion not in self._recursions:
            names = [wanted] if wanted else [recursion.name] * self.is_free(recursion.name)
            name = self._new_name(names)
            self._recursions[recursion], head = (
                name,
                Node("indexed", name, tuple(map(symbol, recursion.arguments))),
            )
            self.definitions[name] = Definition(head, None)
            self.definitions[name] = Definition(head, self.plain(recursion.body, language))
        return self._recursions[recursion]

    def plain(self, node: Node, language: Language, variable: str = "") -> Node:
        """Return a tree that has no objects, and no names but those of the definitions."""
        kind, value, variable = node.kind, node.value, variable or self._variable
        if kind == "number" and isinstance(value, ReadySeries):
            tree = self.series(value.recipe, value.domain)
            return with_values(tree, {self._variable: symbol(variable)})
        if kind == "number":
            return self._number(value, language.domain)
        if kind in ("symbol", "variable"):
            return symbol(value or variable)
        if kind == "helper":
            return self._of_helper(node, language, variable)
        if kind in ("coefficient", "sum over") and not value.isalnum():
            new = self._variable if kind == "coefficient" else unused_letter(self._taken)
            self._taken.add(new)
            inner = 1 if kind == "coefficient" else 0
            parts = list(node.parts)
            parts[inner] = with_values(parts[inner], {value: symbol(new)})
            return self.plain(Node(kind, new, tuple(parts)), language, variable)
        if kind == "indexed" and (value, len(node.parts)) in language.meanings:
            value = self.of_terms(value, len(node.parts), language)
        elif kind == "indexed" and (found := language.formula_of(value, len(node.parts))):
            if (
                resolved := language.resolved(node)
            ).kind == "recursion" and resolved.value.name == value:
                value = self._of_recursion(resolved.value, language, resolved.value.name)
            else:
                value = self.define(
                    kind, [value] * value.isalnum(), found[0], self.plain(found[1], language)
                )
        elif kind == "recursion" and (value.name, len(node.parts)) in BY_NAME:
            kind, value = "call", value.name
        elif kind == "recursion":
            kind, value = "indexed", self._of_recursion(value, language)
        elif kind == "indexed" and value in language.reader.definitions:
            return self.plain(language.resolved(node), language, variable)
        inside = value if kind == "coefficient" else variable
        return Node(kind, value, tuple(self.plain(part, language, inside) for part in node.parts))

    def used_by(self, trees: Iterable[Node]) -> list[Node]:
        """Return the definitions that some plain trees need, as equations."""
        found: dict[str, Node] = {}
        pending = list(trees)
        while pending:
            for node in pending.pop(0).walk():
                is_name = node.kind in ("helper", "indexed") and node.value in self.definitions
                if (
                    is_name
                    and node.value not in found
                    and (body := self.definitions[node.value].body)
                ):
                    found[node.value] = related(self.definitions[node.value].head, "=", body)
                    pending.append(body)
        return list(found.values())

    def statement(self, goals: Sequence[Goal], others: Iterable[Node] = ()) -> str:
        """Return plain goals as one line, with their definitions and those of some other formulas."""
        claims = "; ".join(as_text(Node("claim", None, tuple(goal))) for goal in goals)
        definitions = self.used_by([*(goal.claim for goal in goals), *others])
        return claims + (", where " + ", ".join(map(as_text, definitions)) if definitions else "")


def _is_operator(tree: Node) -> bool:
    return tree.kind == "call" and tree.value in OPERATORS


def _has_meaning(name: str) -> bool:
    """Return whether a name would mean something by itself."""
    return is_a_number(name) or any(name == letter for letter, _ in LETTER_MEANINGS)
