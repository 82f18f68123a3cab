"""A place in a list of tokens: the base of the one parser."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Callable, TypeVar

from ...base.support.options import options
from .tokens import BRACKETS, Token, tokenize
from .tree import Place
from .vocabulary import Vocabulary

_Parsed = TypeVar("_Parsed")
#: A refusal quotes so many characters.
_QUOTED = 60
_STRAY = {
    ".": "a stray full stop; write * for a product",
    "..": "a stray full stop; write * for a product",
    "...": "dots do not say what the other terms are; end with O(x^n) instead",
}


def _partners(tokens: list[Token]) -> dict[int, int]:
    """Return the position of the closing bracket for each opening one."""
    opened: list[int] = []
    partners = {}
    for i, token in enumerate(tokens):
        if token.kind in BRACKETS:
            opened.append(i)
        elif opened and token.kind == BRACKETS[tokens[opened[-1]].kind]:
            partners[opened.pop()] = i
        elif token.kind in BRACKETS.values():
            raise token.place.error(f"unbalanced bracket: this {token.kind} has no partner")
    if opened:
        last = tokens[opened[-1]]
        raise last.place.error(f"unbalanced bracket: this {last.kind} is never closed")
    return partners


@cache
def _items(phrase: str) -> list[tuple[list[str], bool]]:
    """Return the choices for each word of a phrase, and whether it may be missing."""
    return [(item.removesuffix("?").split("|"), item.endswith("?")) for item in phrase.split()]


class Cursor:
    """The tokens of a text, and the ways to step through them."""

    def __init__(self, text: str, words: Vocabulary) -> None:
        self.text, self.words, self.tokens = text, words, tokenize(text, words)
        self.partners, self.index, self._depth = _partners(self.tokens), 0, 0

    @property
    def next(self) -> Token:
        """The token that is to be read."""
        return self.tokens[self.index]

    def ahead(self, count: int) -> Token:
        """Return the token so many places after the next."""
        return self.tokens[min(self.index + count, len(self.tokens) - 1)]

    def take(self, *kinds: str) -> Token | None:
        """Step over the next token and return it, if it is of one of these kinds."""
        if self.tokens[self.index].kind not in kinds:
            return None
        self.index += 1
        return self.tokens[self.index - 1]

    def take_word(self) -> str:
        """Step over a whole run of letters, or any other token, and return its text."""
        text = self.next.text
        self.index += self.next.kind != "end"
        while not self.next.text:
            self.index += 1
        return text

    def take_phrase(self, *phrases: str) -> str | None:
        """
        Step over the first of ``phrases`` that stands here, in any case, and return it.

        In a phrase, ``a|b`` is either word, and ``a?`` may be missing.
        """
        start = self.index
        for phrase in phrases:
            for words, is_optional in _items(phrase):
                if self.tokens[self.index].text.lower() in words:
                    self.take_word()
                elif not is_optional:
                    break
            else:
                return phrase
            self.index = start
        return None

    def sees(self, *phrases: str) -> bool:
        """Return whether one of ``phrases`` stands here."""
        start, found = self.index, self.take_phrase(*phrases)
        self.index = start
        return found is not None

    def attempt(self, parse: Callable[[], _Parsed | None]) -> _Parsed | None:
        """Return what ``parse`` reads from here. If it fails, return ``None`` and stay here."""
        start = self.index
        with suppress(ValueError):
            if (found := parse()) is not None:
                return found
        self.index = start
        return None

    def own_tokens(self, opening: int) -> Iterator[Token]:
        """Iterate over the tokens in the bracket at this position, but for those in inner ones."""
        i = opening + 1
        while i < self.partners[opening]:
            yield self.tokens[i]
            i = self.partners.get(i, i) + 1

    @contextmanager
    def nested(self) -> Iterator[None]:
        """Count one more level of nesting."""
        if self._depth >= options.max_nesting:
            raise self.next.place.error(
                f"the nesting is past the limit of {options.max_nesting}; "
                "raise riordan_options.max_nesting if you mean it"
            )
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1

    def expect(self, kind: str, what: str) -> None:
        """Step over a token of this kind, or raise an error."""
        if not self.take(kind):
            raise self.unexpected(what)

    def unexpected(self, wanted: str) -> ValueError:
        """Return the error for the next token."""
        token = self.next
        if token.kind == "error" or token.kind in _STRAY:
            return token.place.error(token.value or _STRAY[token.kind])
        found = "the text ends" if token.kind == "end" else f"there is {token.text or token.value}"
        return token.place.error(f"{wanted} was expected, but {found}")


def refusal(place: Place, subject: str = "array") -> ValueError:
    """Return the error for words outside the grammar."""
    words = place.text[place.position :].strip().rstrip(".")[:_QUOTED]
    return place.error(
        f"the words {words!r} are not understood, and may change the {subject}; "
        "leave them out if they do not, and give definitions as where={'c': ...}"
    )


@contextmanager
def within_the_stack() -> Iterator[None]:
    """Turn an overflow of the stack into an error that says so."""
    try:
        yield
    except RecursionError:
        raise ValueError(
            "the nesting of this formula is past the limit of Python's stack"
        ) from None
