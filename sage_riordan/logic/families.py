r"""
Sequences and arrays that a step knows by a recurrence.

A term of one stays a factor of its own, an :class:`~.summands.Entry`. It may be replaced by the right
side of the recurrence where that holds, and by its definition anywhere. Both are equalities, so the
order in which that is done matters for success alone.

Later entries are brought down to the earliest one that a sum has. What is then left has no relation
that follows from the recurrence, so it must cancel as it stands.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from math import inf

from ..base.support.bounded import require_time
from ..base.support.types import Coefficient
from ..text.syntax.building import only_if
from ..text.syntax.tree import Node
from ..text.terms.tree_values import TreeValues
from .argument_reading import Arguments, Scope, whole_scope
from .cells import Cell, Form, NeedsRemainders
from .goals import require
from .index_ring import MOST_REMAINDERS, small
from .summands import Entry, Term, collected, support

#: The weights of the row and the column, by which the entries of a recurrence may be earlier than its head.
_WEIGHTS = ((1, 0), (1, 1), (2, 1), (2, -1), (3, 1), (3, -1), (4, 1), (4, -1))


class Family:
    """The terms of one name, with a ``definition`` in some ``letters``. A ``reader`` turns trees into terms."""

    def __init__(
        self, reader: Arguments, values: TreeValues, letters: Sequence[str], definition: Node
    ) -> None:
        self._reader, self._values = reader, values
        self.letters, self.definition = letters, definition
        #: The right side of a recurrence, and where that holds. A recursive definition is its own.
        self._recurrence: tuple[Node, Node] | None = None
        self._weights: Sequence[int] = _WEIGHTS[0]
        #: Forms in the letters, outside of which all terms are 0.
        self._walls: list[Form] = []
        self.is_sound = False

    def _by_remainders(
        self, tree: Node, scope: Scope | None = None
    ) -> Iterator[tuple[Entry, list[Term]]]:
        """Iterate over the term at the letters, and the terms of a formula in them, for each class of remainders."""
        scope = scope or whole_scope(self.letters)
        try:
            yield Entry.of(self, list(scope.letters.values())), self._terms(tree, scope)
        except NeedsRemainders as need:
            small(need.modulus * scope.letters[need.index].slope(need.index), MOST_REMAINDERS)
            for part in need.classes():
                yield from self._by_remainders(tree, scope.substituted(part))

    def check_definition(self) -> None:
        """Refuse a definition that lacks a value at some integers, or that may never come to an end."""
        classes, sides = list(self._by_remainders(self.definition)), {1, -1}
        for head, terms in classes:
            for term in terms:
                for entry in term.of_kind(Entry):
                    if entry.family is self:
                        sides &= _sides_of_descent(head, entry, term)
                    else:
                        require(entry.family.is_sound, "two definitions name each other")
        require(sides, "a recursion may go round within a row")
        if len(classes) == 1:
            self._walls = self._common_walls(classes[0][1])
        self._weigh(classes)
        self.is_sound = True

    def _common_walls(self, terms: list[Term]) -> list[Form]:
        """Return forms that are at least 0 wherever one of the terms is not 0."""
        cells = []
        for term in terms:
            cell = Cell(term.conditions)
            cells.append(
                cell.given(*support(self._reader.ring, term.factors, cell)).shadow(term.summed)
            )
        forms = dict.fromkeys(form for cell in cells for form in cell.forms)
        lows = ((form, min(cell.least(form) for cell in cells)) for form in forms)
        return list(dict.fromkeys(form.plus(-int(low)) for form, low in lows if abs(low) < inf))

    def _weigh(self, classes: Iterable[tuple[Entry, list[Term]]]) -> None:
        """Choose weights by which the neighbours of a term in its recurrence are earlier."""
        pairs = [
            (head, e) for head, terms in classes for e in _entries(terms) if _line(e) == _line(head)
        ]
        for weights in _WEIGHTS:
            self._weights = weights
            if all(self.height(entry) < self.height(head) for head, entry in pairs):
                return

    def take_recurrence(self, right: Node, condition: Node) -> None:
        """Note that the term at the letters is ``right`` where a condition holds. That must have been proved."""
        self._recurrence = right, condition
        self._weigh(self._by_remainders(only_if(right, condition)))

    def height(self, entry: Entry) -> int:
        return sum(weight * form.constant for weight, form in zip(self._weights, entry.forms))

    def walls(self, entry: Entry) -> list[Form]:
        return [wall.substituted(dict(zip(self.letters, entry.forms))) for wall in self._walls]

    def value(self, place: Sequence[int]) -> Coefficient:
        return self._values.at(self.definition, dict(zip(self.letters, place)))

    def _terms(self, tree: Node, scope: Scope) -> list[Term]:
        terms = self._reader.terms(tree, scope)
        require(not any(term.units for term in terms), "a named term has a value of Gamma")
        return terms

    def _at(self, tree: Node, entry: Entry, cell: Cell) -> list[Term] | None:
        """Return a formula at the indices of an entry, with no conditions; or ``None`` if it has a sum there."""
        indices = sorted(cell.indices.union(*(form.indices for form in entry.forms)))
        terms = self._terms(tree, Scope(dict(zip(self.letters, entry.forms)), tuple(indices), cell))
        if any(term.summed for term in terms):
            return None
        return [t._replace(conditions=()) for t in terms if all(map(cell.decides, t.conditions))]

    def by_definition(self, entry: Entry, cell: Cell) -> list[Term] | None:
        """Return an entry on a cell as terms without this family, if its definition gives such."""
        terms = self._at(self.definition, entry, cell)
        is_own = terms is None or any(e.family is self for t in terms for e in t.of_kind(Entry))
        return None if is_own else terms

    def by_recurrence(self, entry: Entry, cell: Cell) -> list[Term] | None:
        """Return an entry on a cell through its neighbours, if the recurrence holds there."""
        right, condition = self._recurrence or (self.definition, None)
        if condition is not None and not self._at(only_if(1, condition), entry, cell):
            return None
        terms = self._at(right, entry, cell)
        return terms and [term for term in terms if not _is_outside(term, cell)]


def _sides_of_descent(head: Entry, entry: Entry, term: Term) -> set[int]:
    """
    Return on which sides of the ``head`` an entry in its definition may be said to lie: 1 is the left.

    It must lie in an earlier row, of which there is a first; or else in the same row, which is finite.
    If all that do so lie on one side, then each term rests on finitely many others.
    """
    cell, gap = Cell(term.conditions), head.m.minus(entry.m)
    require(cell.least(head.m) > -inf, "a recursion has no first row")
    require(cell.implies(gap), "a recursion may name a later row")
    if (level := cell.on(gap)).is_empty:
        return {1, -1}
    require(len(head.rest) == 1, "a recursion may name the term that it defines")
    (k,), column = head.rest[0].indices - head.m.indices, head.rest[0].minus(entry.rest[0])
    ends = {form.slope(k) > 0 for form in cell.shadow(term.summed).forms if form.slope(k)}
    require(len(ends) == 2, "a row of a recursion has no end")
    return {side for side in (1, -1) if level.implies(column.times(side).plus(-1))}


def _line(entry: Entry) -> Hashable:
    """Return what entries share whose indices differ by constants."""
    return entry.family, *(form.slopes for form in entry.forms)


def _is_outside(term: Term, cell: Cell) -> bool:
    walls = (wall for entry in term.of_kind(Entry) for wall in entry.family.walls(entry))
    return any(cell.implies(wall.opposite()) for wall in walls)


def _replaced(terms: list[Term], entry: Entry, others: list[Term]) -> list[Term]:
    """Return terms with ``others`` for each factor that is this entry."""
    while any(entry in term.factors for term in terms):
        require_time()
        terms = collected(
            part
            for term in terms
            for part in (
                map(term.without(entry).times, others) if entry in term.factors else [term]
            )
        )
    return terms


def _entries(terms: Sequence[Term]) -> list[Entry]:
    return list(dict.fromkeys(entry for term in terms for entry in term.of_kind(Entry)))


class Reduction:
    """Brings the entries of terms on a ``cell`` down to the earliest ones in ``terms``."""

    def __init__(self, terms: Sequence[Term], cell: Cell) -> None:
        self._cell, self._floors = cell, dict[Hashable, int]()
        for entry in _entries(terms):
            height = entry.family.height(entry)
            self._floors[_line(entry)] = min(height, self._floors.get(_line(entry), height))
        self._lowered: dict[Entry, list[Term] | None] = {}

    def _lower(self, entry: Entry) -> list[Term] | None:
        """Return an entry through earlier ones, none of which lies below the floor."""
        if entry not in self._lowered:
            family, floor, terms = entry.family, self._floors.get(_line(entry), inf), None
            if family.height(entry) > floor:
                terms = family.by_recurrence(entry, self._cell)
            near = (e for e in _entries(terms or []) if e.family is family)
            is_lower = all(
                _line(e) == _line(entry) and floor <= family.height(e) < family.height(entry)
                for e in near
            )
            self._lowered[entry] = terms if is_lower else None
        return self._lowered[entry]

    def of(self, terms: list[Term]) -> list[Term]:
        """Return terms with the same sum, in which no entry can be lowered."""
        while high := [entry for entry in _entries(terms) if self._lower(entry) is not None]:
            entry = max(high, key=lambda entry: entry.family.height(entry))
            terms = _replaced(terms, entry, self._lower(entry) or [])
        return terms


def by_definitions(terms: list[Term], cell: Cell) -> list[Term] | None:
    """Return terms with the definitions of their entries, or ``None`` if no entry has a plain one here."""
    found = None
    for entry in _entries(terms):
        if (others := entry.family.by_definition(entry, cell)) is not None:
            found = terms = _replaced(terms, entry, others)
    return found
