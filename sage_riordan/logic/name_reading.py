"""The parts of a formula that become entries: terms of a recursion, and those of a name with a proved recurrence."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from sage.rings.integer_ring import ZZ

from ..text.syntax.building import letter_form, letters, minus, symbol, with_values
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from ..text.terms.recursions import Recursion
from .argument_reading import Scope
from .factor_reading import FactorReader
from .families import Family
from .goals import Goal, require
from .index_ring import IndexRing
from .summands import Entry, Term


class NameReader(FactorReader):
    """Keeps the name on the left of each of some ``recurrences``, which are accepted goals."""

    def __init__(
        self, language: Language, ring: IndexRing, recurrences: Sequence[Goal] = ()
    ) -> None:
        super().__init__(keeping(language, recurrences), ring)
        self._recurrences = recurrences
        self._families: dict[int | Recursion, Family] = {}
        #: The terms of each sum and coefficient. A step mostly has those of the step before it.
        self._known: dict[Hashable, list[Term]] = {}

    def _entry(self, family: Family, node: Node, scope: Scope) -> list[Term]:
        forms = [self._integer(part, scope) for part in node.parts]
        return [self._one.scaled(1, Entry.of(family, forms))]

    def _of_recursion(self, node: Node, scope: Scope) -> list[Term]:
        recursion = node.value
        if recursion not in self._families:
            self._admit(recursion, Family(self, self._values, recursion.arguments, recursion.body))
        return self._entry(self._families[recursion], node, scope)

    def _of_entry(self, node: Node, scope: Scope) -> list[Term]:
        if node.value not in self._families:
            self._admit_name(node.value)
        family = self._families[node.value]
        hidden = set(letters(family.definition)).difference(family.letters)
        require(
            hidden.isdisjoint(scope.letters), "a name depends on an index that it does not show"
        )
        return self._entry(family, node, scope)

    def _admit(self, key: int | Recursion, family: Family) -> None:
        """Note a family, which its own definition may name. It stays only if that definition is sound."""
        self._families[key] = family
        try:
            family.check_definition()
        except BaseException:
            del self._families[key]
            self._known.clear()
            raise

    def _admit_name(self, position: int) -> None:
        """Note the family of a recurrence. Its letters are new ones, and stand for whole arguments."""
        recurrence = self._recurrences[position]
        head, right = recurrence.sides
        values: dict[str, Node] = {}
        parts = list(head.parts)
        for i, part in enumerate(head.parts):
            if names := set(letters(part)).intersection(recurrence.indices):
                form, name = letter_form(part) or {}, min(names)
                is_plain = (
                    {**form, "": 0} == {name: 1, "": 0}
                    and form.get("", 0) in ZZ
                    and name not in values
                )
                require(
                    is_plain,
                    "an index on the left of a recurrence is no new letter plus an integer",
                )
                parts[i] = symbol(f"{name}'")
                values[name] = minus(parts[i], form.get("", 0))
        require(
            values and len(values) == len(recurrence.indices),
            "a recurrence has an index that its left side lacks",
        )
        definition = self._language.keeping(()).resolved(head.with_parts(parts))
        require(
            values.keys().isdisjoint(letters(definition)),
            "a name depends on an index that it does not show",
        )
        family = Family(self, self._values, [f"{name}'" for name in values], definition)
        self._admit(position, family)
        trees = (
            with_values(self._language.resolved(tree), values) for tree in (right, recurrence.range)
        )
        family.take_recurrence(*trees)


def keeping(language: Language, recurrences: Sequence[Goal]) -> Language:
    """Return the language that keeps the names of these recurrences."""
    heads = [(goal.sides[0], goal.indices) for goal in recurrences]
    require(
        all(head.kind in ("call", "indexed") for head, _ in heads),
        "a recurrence has no name on its left",
    )
    return language.keeping(heads)
