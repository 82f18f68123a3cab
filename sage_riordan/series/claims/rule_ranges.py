r"""
The range on which a rule is claimed: what its text states, and else what is usual.

==========================================  ==========================================================
the rule has                                the usual range
==========================================  ==========================================================
one index, on a sequence                    from the first `n \geq 0` at which no term has a negative index
one index, on an array                      from the first `n \geq 0` at which its head lies in the triangle
two indices that stand in the entries       the triangle `0 \leq k \leq n`
`n` and `k`, otherwise                      the triangle, unless the text gives each its own range
any other index                             from 0 on
==========================================  ==========================================================

A stated bound replaces the usual one in its direction. :mod:`.excuses` then takes some places out.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...logic.cells import Form, index_of
from ...summation.linear_forms import form_in, triangle
from ...text.syntax.building import all_of, conjuncts, letter_form, letters, minus, related, symbol
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.lines import Rule, is_subject, stated_start
from .frames import Frame, frames_of
from .index_choice import Indexing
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

    def __init__(self, language: Language, name: str | None, arity: int, start: int | None) -> None:
        self.language, self.name, self.arity, self._start = language, name, arity, start

    def frames(self, rule: Rule, names: Sequence[str]) -> list[Frame]:
        """Return the cones that make up the range of a rule with these indices, excused or not."""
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
            return [form for form in bounds if form is not None]
        if len(names) == 2:
            return self._usual_in_two(rule, names)
        return self._usual_in_one(rule, *names) if names else []

    def _usual_in_one(self, rule: Rule, n: str) -> list[Form]:
        head = head_of(rule, self.name)
        if self.arity == 2 and head is not None:
            row, column = head.parts
            natural = [column, minus(row, column)]
        else:
            natural = [term.parts[0] for term in terms_outside_sums(rule, self.name)]
        forms = (form_in(tree, [n]) for tree in natural)
        return [index_of(n), *(form for form in forms if form and form.slope(n) > 0)]

    def _usual_in_two(self, rule: Rule, names: Sequence[str]) -> list[Form]:
        entries = [n for side in rule.sides for n in side.walk() if is_subject(n, self.name)]
        if self.arity == 2 and set(names) <= set(letters(*entries)):
            head = head_of(rule, self.name)
            if head and [letter_form(index) for index in head.parts] == [{"k": 1}, {"n": 1}]:
                names = names[::-1]  # in T(k,n), the row is k
        elif not _is_below_n(rule, names):
            return list(map(index_of, names))
        return [*triangle(*names)[::-1], index_of(names[0])]

    def of_further(self, rule: Rule, indexing: Indexing) -> Node:
        """Return the part of the range of a rule that speaks of its further indices."""
        rule, further, whole = (
            rule.mapped(self.language.as_read),
            indexing.further,
            set(indexing.whole),
        )
        own = (
            part for part in conjuncts(rule.condition) if not set(letters(part)).isdisjoint(further)
        )
        stated = [part for part in own if set(letters(part)) <= whole]
        usual = [
            related(symbol(i), ">=", 0) for i in further if not _has_own_range(rule.condition, i)
        ]
        relates_both = any({"n", "k"} <= set(letters(part)) for part in stated)
        if {"n", "k"} & set(further) and _is_below_n(rule, indexing.whole) and not relates_both:
            usual.append(related(symbol("k"), "<=", symbol("n")))
        return all_of(*usual, *stated)
