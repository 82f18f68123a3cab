"""
The parser's rules for the clauses that titles and formula lines share. ::

    named series = name ["(" letter ")"] ["is"] "the g.f. of" [words "numbers"] [A-number]
"""

from __future__ import annotations

from .sum_parser import SumParser
from .tokens import is_a_number
from .tree import Node, Place

GENERATING_FUNCTION = ("g.f.", "ordinary? generating function")
_KINDS_OF_SEQUENCE = "numbers|sequence|coefficients|trees"


class ClauseParser(SumParser):
    """The rules for definitions."""

    def head(self) -> tuple[str, tuple[str, ...]] | None:
        """Return the name in ``c(x)`` or ``m``, and the names of its arguments."""
        if not self.next.text[:1].isalpha() or self.next.kind in ("word", "end"):
            return None
        name, arguments = self.take_word(), []
        if self.take("("):
            while self.next.text.isalpha() and len(self.next.text) == 1:
                arguments.append(self.take_word())
                self.take(",")
            if not (arguments and self.take(")")):
                return None
        return name, tuple(arguments)

    def entry_number(self) -> str | None:
        """Return an A-number that stands alone or in brackets, with no index."""
        is_bracketed = bool(self.take("("))
        if not is_a_number(self.next.text):
            return None
        found = self.take_word()
        is_whole = self.take(")") if is_bracketed else self.next.kind not in ("(", "=")
        return found if is_whole else None

    def _sequence_words(self) -> str | None:
        words: list[str] = []
        while len(words) < 2 and self.next.text.isalpha():
            words.append(self.take_word())
            if self.take_phrase(_KINDS_OF_SEQUENCE):
                return " ".join(words)
        return None

    def named_series(self) -> Node | None:
        """Return ``c(x) is the g.f. of A000108``."""
        place, head = self.next.place, self.head()
        return head and self.description(head[0], place)

    def description(self, name: str, place: Place) -> Node | None:
        """Return ``is the g.f. of A000108``, as said of a series with this name."""
        self.take_phrase("is|be|=|denote|denotes? the?")
        if not self.take_phrase(*GENERATING_FUNCTION):
            return None
        self.take_phrase("of|for? the?")
        words = self.attempt(self._sequence_words)
        entry = self.attempt(lambda: self.entry_number() if self.take_phrase(",?") else None)
        return Node("named series", (name, words, entry), (), place) if words or entry else None

    def defined_names(self, start: int = 0) -> dict[str, bool]:
        """Return the names that stand before ``=`` or "is the g.f.", and if each is a series'."""
        found, self.index = {}, start
        while self.next.kind != "end":
            start = self.index
            may_start = start == 0 or self.tokens[start - 1].kind in (*",;.:)]", "word")
            is_coefficient = start > 0 and (self.tokens[start - 1].kind, self.next.kind) == (
                "]",
                "call",
            )
            if may_start and (named := self.attempt(self.named_series)):
                found[named.value[0]] = True
            elif (
                may_start
                and not is_coefficient
                and (head := self.attempt(self.head))
                and self.take("=")
                and len(head[1]) < 2
            ):
                found[head[0]] = len(head[1]) == 1 and head[1][0] in "xztyuw"
            else:
                self.index = self.partners.get(start, start) + 1
        self.index = 0
        return found
