"""Letters that are more likely a slip of the keyboard than a parameter."""

from __future__ import annotations

from collections.abc import Collection
from itertools import chain

from ...text.syntax.building import free_symbols, letters
from ...text.syntax.tree import Node
from ...text.terms.lines import Rule, is_subject


def _is_glued(name: str, rule: Rule) -> bool:
    """Return whether a name is another letter and digits, as ``n7`` for ``n + 7``, on one side only."""
    stem = name.rstrip("0123456789")
    is_on_both_sides = all(name in letters(side) for side in rule.sides)
    return stem != name and stem in letters(*rule.sides) and not is_on_both_sides


def _weighs_terms(name: str, rule: Rule, subject: str) -> bool:
    """Return whether a letter stands in a sum of terms of the subject, as in a row polynomial."""
    sums = (node for side in rule.sides for node in side.walk() if node.kind == "sum over")
    return any(
        name in letters(node) and any(is_subject(part, subject) for part in node.walk())
        for node in sums
    )


def slip_in(rule: Rule, subject: str | None, generic: Collection[str]) -> Node | None:
    """Return a letter of a refuted rule that the writer is unlikely to have meant."""
    for letter in chain(*map(free_symbols, rule.sides)):
        if _is_glued(letter.value, rule):
            return letter
        if subject and letter.value in generic and not _weighs_terms(letter.value, rule, subject):
            return letter
    return None
