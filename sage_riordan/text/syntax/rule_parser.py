"""
The parser's rules for a line that defines a triangle. ::

    rules   = heading line
    heading = {stock phrase | name ["(" letter "," letter ")"] | range}

A range in the heading gives the ``shape`` of the triangle. It belongs to no single rule.
"""

from __future__ import annotations

from collections.abc import Iterator

from .line_parser import HEADINGS, Item, LineParser, parse_line
from .title_parser import NEUTRAL
from .tree import Node
from .vocabulary import Vocabulary

_INTRODUCTIONS = (
    "that|which? is|are? defined|given|generated|determined recursively? by|as|via",
    "the? following? recurrence|recursion|rule|rules|formula relation?",
    "such that",
    "satisfying|satisfies",
    "whose? entries|terms|elements are?",
    "in which",
    "where|with|of|the",
    ",|;|:|.",
)
_KINDS = [
    f"a|an|the? {words} {NEUTRAL[0]}"
    for words in ("regular|signed|integer|riordan?", "pascal - like")
]


class _RuleParser(LineParser):
    # Narrow rules come before wide ones in any case, so "otherwise" adds nothing.
    headings = (
        *HEADINGS,
        "otherwise|else|thereafter ,?",
        "the? initial condition|conditions",
    )

    def _name(self) -> Node | None:
        """Return the ``T`` or ``T(n,k)`` of a heading, which no formula follows."""
        name = self.atom()
        is_name = name.kind in ("symbol", "indexed") and name.value not in ("n", "k")
        has_letters = all(part.kind == "symbol" for part in name.parts)
        is_alone = self.next.kind in ("(", "word") or self.sees(*NEUTRAL, *_INTRODUCTIONS)
        return name if is_name and has_letters and is_alone else None

    def _shape(self) -> Node | None:
        self.take_phrase("for all?")
        return self.plain_range()

    def items(self, opens_with_claim: bool, start: int = 0) -> Iterator[Item]:
        self.index = start
        if self.take_phrase(*_KINDS):
            while True:
                if shape := self.attempt(self._shape):
                    yield Item(Node("shape", None, (shape,)), "")
                elif not (self.take_phrase(*NEUTRAL, *_INTRODUCTIONS) or self.attempt(self._name)):
                    break
        yield from super().items(opens_with_claim, self.index)


def parse_rules(text: str, words: Vocabulary) -> Node:
    """Return the ``statement`` of a line that defines a triangle."""
    return parse_line(text, words, _RuleParser)
