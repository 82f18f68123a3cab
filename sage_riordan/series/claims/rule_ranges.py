"""
Where the rules of a line are claimed.

A rule is claimed on its stated range, within the usual one, but for its *excuses*: the places at
which a narrower rule of the line is itself claimed, and the corner at which a recurrence starts.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from ...logic.cells import Form, index_of
from ...summation.linear_forms import form_in, triangle
from ...text.syntax.building import (
    ALWAYS,
    all_of,
    conjuncts,
    integer_in,
    letter_form,
    letters,
    minus,
    number,
    only_if,
    related,
    symbol,
    times,
    total,
    unless,
    with_values,
)
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.lines import Rule, is_subject, stated_start
from ...text.terms.tree_values import TreeValues
from .frames import Frame, frames_of, is_narrow
from .index_choice import Indexing, index_choices

_ITERATED = ("sum over", "product over")


def _outside_sums(node: Node) -> Iterator[Node]:
    yield node
    if node.kind not in (*_ITERATED, "symbol"):
        for part in node.parts:
            yield from _outside_sums(part)


def _entries(rule: Rule, name: str | None) -> list[Node]:
    """Return the terms of the subject that stand in no sum."""
    return [node for side in rule.sides for node in _outside_sums(side) if is_subject(node, name)]


def head_of(rule: Rule, name: str | None) -> Node | None:
    """Return the term that a rule gives: its left side, or else its latest term outside of sums."""
    if is_subject(rule.left, name):
        return rule.left

    def shifts(entry: Node) -> list[int]:
        return [(letter_form(index) or {}).get("", 0) for index in entry.parts]

    return max(_entries(rule, name), key=shifts, default=None)


def letters_at(head: Node, indices: Sequence[Node]) -> dict[str, Node]:
    """Return the values of the letters at which ``head`` may have these indices, as far as they are plain."""
    values: dict[str, Node] = {}
    for part, index in zip(head.parts, indices):
        form = letter_form(part) or {}
        names = [name for name in form if name]
        if len(names) == 1 and abs(slope := form[names[0]]) == 1:
            values.setdefault(names[0], times(slope, minus(index, form.get("", 0))))
    return values


def same_term(head: Node, other: Node) -> Node:
    """Return the condition that ``head`` is the term ``other``, with values for the letters of that."""
    values = letters_at(other, head.parts)
    pairs = zip(head.parts, other.parts)
    return all_of(*(related(index, "=", with_values(part, values)) for index, part in pairs))


def _entries_inside(node: Node, name: str | None) -> Node:
    """Return a formula for the number of entries that a tree names inside the triangle."""
    if node.kind == "symbol":
        return number(0)
    counts = [_entries_inside(part, name) for part in node.parts]
    if is_subject(node, name):
        row, column = node.parts
        counts.append(only_if(1, Node("relation", ("<=", "<="), (number(0), column, row))))
    elif node.kind in _ITERATED and integer_in(counts[0]) != 0:
        counts[0] = Node("sum over", node.value, (counts[0], *node.parts[1:]))
    found = [count for count in counts if integer_in(count) != 0]
    return total(*found) if found else number(0)


def _has_lower_bound(condition: Node, letter: str) -> bool:
    return any(stated_start(part, letter) is not None for part in conjuncts(condition))


class Ranges:
    """The ranges of the ``rules`` of a line on a subject of this ``name`` and ``arity``.

    ``start`` replaces the first index of each rule."""

    def __init__(
        self,
        language: Language,
        name: str | None,
        arity: int,
        rules: Sequence[Rule],
        start: int | None,
    ) -> None:
        self._language, self._name, self._arity, self._start = language, name, arity, start
        self._rules = [rule.mapped(language.as_read) for rule in rules]

    def frames(self, rule: Rule, names: Sequence[str]) -> list[Frame]:
        """Return the cones that make up the range of a rule with these indices, excused or not."""
        rule = rule.mapped(self._language.as_read)
        stated = conjuncts(rule.condition)
        for part in stated:
            if not set(letters(part)).isdisjoint(self._language.parameters):
                raise part.error("a range must be on the indices of its claim")
        if self._start is not None and names and rule.usual is None:
            stated = [part for part in stated if stated_start(part, names[0]) is None]
            stated.append(related(symbol(names[0]), ">=", self._start))
        return list(frames_of(all_of(*stated), names, self._usual(rule, names)))

    def _usual(self, rule: Rule, names: Sequence[str]) -> list[Form]:
        """Return the inequalities that hold unless the text says otherwise."""
        natural = list(map(index_of, names))
        if rule.usual is not None:
            forms = (form_in(minus(*bound.parts), names) for bound in conjuncts(rule.usual))
            return [form for form in forms if form is not None]
        if len(names) == 2:
            return self._usual_pairs(rule, names) or natural
        head = head_of(rule, self._name)
        if (
            self._arity == 2 and head is not None
        ):  # the entry that is spoken of lies in the triangle
            indices = [head.parts[1], minus(*head.parts)]
        else:  # no term has a negative index
            indices = [entry.parts[0] for entry in _entries(rule, self._name)]
        forms = (form_in(index, names) for index in indices)
        return [*natural, *(form for form in forms if form and names and form.slope(names[0]) > 0)]

    def _usual_pairs(self, rule: Rule, names: Sequence[str]) -> list[Form] | None:
        """Return the inequalities of a triangle, if two indices run over one."""
        entries = [n for side in rule.sides for n in side.walk() if is_subject(n, self._name)]
        if self._arity == 2 and set(names) <= set(letters(*entries)):
            head = head_of(rule, self._name)
            if head and [letter_form(index) for index in head.parts] == [{"k": 1}, {"n": 1}]:
                return [*triangle(*names[::-1])[::-1], index_of(names[1])]
        elif not self._is_below_n(rule, names):
            return None
        return [*triangle(*names)[::-1], index_of(names[0])]

    @staticmethod
    def _is_below_n(rule: Rule, names: Sequence[str]) -> bool:
        """Return whether `k \\leq n` goes without saying. It does not if the text gives each its own range."""
        if not {"n", "k"} <= set(names):
            return False
        parts = conjuncts(rule.condition)
        own = {name for part in parts for name in letters(part) if len(letters(part)) == 1}
        bounded = {name for name in own if _has_lower_bound(rule.condition, name)}
        of_any_sign = {name for part in parts if part.kind == "any" for name in letters(part)}
        return not {"n", "k"} <= bounded | (own & of_any_sign)

    def of_further(self, rule: Rule, indexing: Indexing) -> Node:
        """Return the part of the range of a rule that speaks of its further indices."""
        rule, further = rule.mapped(self._language.as_read), indexing.further
        names = indexing.whole
        stated = [
            part
            for part in conjuncts(rule.condition)
            if set(letters(part)) & set(further) and set(letters(part)) <= set(names)
        ]
        alone = {
            letters(part)[0] for part in stated if part.kind == "any" and len(letters(part)) == 1
        }
        natural = [
            related(symbol(name), ">=", 0)
            for name in further
            if name not in alone and not _has_lower_bound(rule.condition, name)
        ]
        is_mixed = any({"n", "k"} <= set(letters(part)) for part in stated)
        if {"n", "k"} & set(further) and self._is_below_n(rule, names) and not is_mixed:
            natural.append(related(symbol("k"), "<=", symbol("n")))
        return all_of(*natural, *stated)

    def excuses(self, rule: Rule) -> list[Node]:
        """Return the conditions under which a rule does not apply."""
        rule = rule.mapped(self._language.as_read)
        head = head_of(rule, self._name)
        if head is None or rule.usual is not None or not self._letters(head):
            return []
        narrower = (
            other
            for other in self._rules
            if is_subject(other.left, self._name) and self._width(other) < self._width(rule)
        )
        found = [*(self._where_given(head, other) for other in narrower), self._corner(rule)]
        return [condition for condition in found if condition is not None]

    def _letters(self, head: Node) -> list[str]:
        return [name for name in letters(head) if name not in self._language.parameters]

    def _width(self, rule: Rule) -> tuple[int, bool]:
        """Return a key by which narrow rules come first. So two rules never excuse each other."""
        names = self._letters(head_of(rule, self._name) or rule.left)
        return len(names), not is_narrow(rule.condition, names, self._usual(rule, names))

    def _where_given(self, head: Node, other: Rule) -> Node | None:
        """Return the condition under which the term ``head`` is one of which ``other`` is claimed."""
        values = letters_at(other.left, head.parts)
        names, further = index_choices(other, self._name, self._language)[0]
        if further or not set(names) <= set(values):
            return None
        frames = [frame.tree() for frame in self.frames(other, names)]
        claimed = frames[0] if len(frames) == 1 else Node("any", None, tuple(frames))
        if (corner := self._corner(other)) is not None:
            claimed = all_of(claimed, unless(corner))
        return all_of(same_term(head, other.left), with_values(claimed, values))

    def _corner(self, rule: Rule) -> Node | None:
        """
        Return the condition that the head is `T(0, 0)`, if a rule with no range is a recurrence there.

        It is one if it names other entries, and all of those lie outside the triangle.
        """
        head = head_of(rule, self._name)
        named = sum(is_subject(node, self._name) for side in rule.sides for node in side.walk())
        if self._arity != 2 or head is None or named < 2 or rule.condition != ALWAYS:
            return None
        corner = all_of(*(related(index, "=", 0) for index in head.parts))
        count = _entries_inside(self._language.resolved(minus(*rule.sides)), self._name)
        values = letters_at(head, [number(0), number(0)])
        at_corner = with_values(count, {**dict.fromkeys(self._letters(head), number(0)), **values})
        with suppress(ValueError):  # the count has a letter of its own, or does not end
            if TreeValues(self._language).at(at_corner, {}) == 1:
                return corner
        return None
