r"""
The range on which a rule is claimed: what its text states, and else what is usual.

==========================================  ==========================================================
the rule has                                the usual range
==========================================  ==========================================================
one index, on a sequence                    from the first `n \geq 0` at which no term has a negative index
one index, on an array                      from the first `n \geq 0` at which its head lies in the triangle
two indices in entries, one in a column     the triangle `0 \leq k \leq n`
`n` and `k`, otherwise                      the triangle, unless the text gives each its own range
any other index                             from 0 on
==========================================  ==========================================================

An entry of the OEIS starts at its own ``corner``, and a rule on its triangle is claimed wherever its
head lies in that. A stated bound replaces the usual one in its direction. :mod:`.excuses` then takes some places out.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...logic.cells import Form, index_of
from ...summation.linear_forms import form_in, triangle
from ...text.syntax.building import (
    ALWAYS,
    all_of,
    conjuncts,
    letter_form,
    letters,
    minus,
    related,
    symbol,
)
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.lines import Rule, is_subject, stated_start
from .frames import Frame, frames_of
from .rule_heads import head_of, terms_outside_sums


def _has_lower_bound(condition: Node, letter: str) -> bool:
    return any(stated_start(part, letter) is not None for part in conjuncts(condition))


def _has_any_sign(condition: Node) -> set[str]:
    """Return the letters that a range lets be any integers. The parser writes that as two cases."""
    cases = (letters(part) for part in conjuncts(condition) if part.kind == "any")
    return {names[0] for names in cases if len(names) == 1}


def _has_own_range(condition: Node, letter: str) -> bool:
    return _has_lower_bound(condition, letter) or letter in _has_any_sign(condition)


def _is_below_n(rule: Rule, names: Sequence[str]) -> bool:
    """Return whether `k \\leq n` goes without saying."""
    return {"n", "k"} <= set(names) and not all(_has_own_range(rule.condition, i) for i in "nk")


class Ranges:
    """The ranges of rules on a subject of this ``name`` and ``arity``. ``start`` replaces the first index of each."""

    def __init__(
        self,
        language: Language,
        name: str | None,
        arity: int,
        start: int | None,
        corner: tuple[int, ...] | None,
    ) -> None:
        self.language, self.name, self.arity, self._start = language, name, arity, start
        self.corner, self._is_numbered = corner or (0,) * arity, corner is not None

    def inside(self, term: Node) -> list[Node]:
        """Return the formulas that are not negative if a term of the subject is one that it has."""
        indices = [minus(index, first) for index, first in zip(term.parts, self.corner)]
        return indices if len(indices) < 2 else [indices[1], minus(*indices)]

    def frames(self, rule: Rule, names: Sequence[str]) -> list[Frame]:
        """Return the polyhedra that make up the range of a rule with these indices, excused or not."""
        rule = rule.mapped(self.language.as_read)
        stated = conjuncts(rule.condition)
        for part in stated:
            if not set(letters(part)).isdisjoint(self.language.parameters):
                raise part.error("a range must be on the indices of its claim")
        if self._start is not None and names and rule.usual is None:
            stated = [part for part in stated if stated_start(part, names[0]) is None]
            stated.append(related(symbol(names[0]), ">=", self._start))
        return list(frames_of(all_of(*stated), names, self.usual(rule, names)))

    def usual(self, rule: Rule, names: Sequence[str]) -> list[Form]:
        """Return the inequalities that hold unless the text says otherwise."""
        if rule.usual is not None:  # the rule comes from a generating function, and brings its own
            bounds = (form_in(minus(*bound.parts), names) for bound in conjuncts(rule.usual))
            others = (name for name in names if name not in letters(rule.usual, rule.condition))
            found = [*(form for form in bounds if form is not None), *map(index_of, others)]
            return [*found, *self._first_line(rule, names)]
        if len(names) == 1:
            return self._usual_in_one(rule, *names)
        pair = self._row_and_column(rule, names)
        if self._is_numbered and (forms := self._head_inside(rule, names)):
            return [*forms, *map(index_of, names)]
        return [*(triangle(*pair)[::-1] if pair else ()), *map(index_of, names)]

    def _head_inside(self, rule: Rule, names: Sequence[str]) -> list[Form]:
        """Return that the head of a rule lies in the triangle, or that no term comes before the first."""
        head = head_of(rule, self.name)
        terms = [head] if self.arity == 2 and head else terms_outside_sums(rule, self.name)
        forms = (form_in(tree, names) for term in terms for tree in self.inside(term))
        return [form for form in forms if form and form.slopes]

    def _first_line(self, rule: Rule, names: Sequence[str]) -> list[Form]:
        """Return that the row or the column whose generating function is claimed is one of the triangle."""
        is_entry = self._is_numbered and self.arity == 2 and is_subject(rule.left, self.name)
        indices = zip(rule.left.parts, self.corner) if is_entry and rule.usual else ()
        own = [
            minus(index, first)
            for index, first in indices
            if letters(index) == letters(rule.usual or ALWAYS)
        ]
        return [form for tree in own if (form := form_in(tree, names)) and form.slopes]

    def _usual_in_one(self, rule: Rule, n: str) -> list[Form]:
        forms = [form for form in self._head_inside(rule, [n]) if form.slope(n) > 0]
        return [index_of(n), *(forms or [index_of(n).plus(-first) for first in self.corner[:1]])]

    def _row_and_column(self, rule: Rule, names: Sequence[str]) -> Sequence[str]:
        """Return the two indices that run over a triangle, or none."""
        nodes = (node for side in rule.sides for node in side.walk())
        entries = [node for node in nodes if is_subject(node, self.name) and self.arity == 2]
        pair = [name for name in names if name in letters(*entries)]
        in_columns = letters(*(entry.parts[-1] for entry in entries))
        if len(pair) != 2 or set(pair).isdisjoint(in_columns):
            return ["n", "k"] if _is_below_n(rule, names) else []
        head = head_of(rule, self.name)
        is_transposed = head and list(map(letter_form, head.parts)) == [{"k": 1}, {"n": 1}]
        return pair[::-1] if is_transposed else pair
