"""
The one tokenizer, for text that was typed, or pasted from the OEIS, LaTeX, Mathematica or a PDF.

It never fails. What it cannot read becomes a token that holds the error, since a parser may know
it as a word of a statement. Its patterns find single tokens, and no structure.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ...base.support.options import options, require_limit
from .tree import Place
from .trimmings import without_trimmings
from .vocabulary import CONNECTIVES, CONSTANTS, GREEK, INFINITY, TERM_CONNECTIVES, Vocabulary

BRACKETS = {"(": ")", "[": "]", "{": "}", "\u230a": "\u230b", "\u2308": "\u2309"}
RELATIONS = ("=", "<", "<=", ">", ">=", "!=", "~")
#: The value of a token "=" that was written as a sign of congruence.
CONGRUENT = "congruent"
_CONGRUENCE_SIGNS = ("==", "\u2261", "equiv")
_SIGNS = {
    **{sign: sign for sign in (*"+-*/^,;:|!.%'", *BRACKETS, *BRACKETS.values(), *RELATIONS, "..")},
    **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"),
    **dict.fromkeys("\u00b7\u22c5\u00d7\u2217\u2219\u2022", "*"),
    **dict.fromkeys("\u2044\u2215\u00f7", "/"),
    **{
        "**": "^",
        "\u02c6": "^",
        "\u2032": "'",
        "\u2223": "|",
        "\u2026": "...",
        "...": "...",
        "\u221e": "infinity",
    },
    **{"==": "=", ":=": "=", "\u2261": "=", "\u2264": "<=", "\u2265": ">=", "=<": "<="},
    **{"\u2262": "!=", "<>": "!=", "\u2260": "!=", "\u223c": "~"},
    **dict.fromkeys("\u2a7d\u2266", "<="),
    **dict.fromkeys("\u2a7e\u2267", ">="),
}
_CALLS = {"\u221a": "sqrt", "\u221b": "cbrt", "\u2211": "sum", "\u03a3": "sum", "\u220f": "product"}
_COMMANDS = {
    **{"cdot": "*", "times": "*", "ast": "*", "div": "/", "mid": "|", "vert": "|"},
    **{"lbrack": "[", "rbrack": "]", "{": "{", "}": "}", "infty": "infinity", "sim": "~"},
    **{"lfloor": "\u230a", "rfloor": "\u230b", "lceil": "\u2308", "rceil": "\u2309"},
    **{"le": "<=", "leq": "<=", "ge": ">=", "geq": ">=", "ne": "!=", "neq": "!=", "equiv": "="},
    **{"leqslant": "<=", "geqslant": ">=", "lt": "<", "gt": ">"},
    **dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac"), "frac"),
    **dict.fromkeys(("dots", "cdots", "ldots"), "..."),
    **{name: name for name in ("choose", "brace", "brack")},
}
_IGNORED = re.compile(
    r"[\s$\u200b-\u200d\u2060-\u2062\ufeff]|\\[,;:! ()\[\]]|combinat:-"
    r"|\\(?:left|right|middle|[bB]igg?[lrm]?|q?quad|displaystyle|textstyle|rm|limits)(?![A-Za-z])"
)
_WRAPPER = re.compile(
    r"\\(?:operatorname|mathrm|mathit|text|textrm|mbox)\s*\{\s*([A-Za-z][\w ]*)\}|\\b(mod)\b"
    r"|combinat\[(\w+)\]|(orthopoly\[[GHLPTU]\])"
)
_FOR_ALL = re.compile(r"\u2200|\\forall(?![A-Za-z])")
_PMOD = re.compile(r"\\pmod\s*(?:\{((?:[^{}]|\{[^{}]*\})*)\}|(\w))")
_INCONGRUENT = re.compile(r"\\not\s*\\equiv(?![A-Za-z])|(?<=\s)!==|=/=")
_IFF = re.compile(r"<==?>|[\u21d4\u27fa]|\\(?:iff|Leftrightarrow)(?![A-Za-z])")
#: That a letter lies in the natural numbers, the integers, or a part of those. The groups say which.
_MEMBERSHIP = re.compile(
    r"(?:\u2208|\\in(?![A-Za-z])|in(?= ))\s*"
    r"(?:\\math(?:bb|bf)\s*\{\s*([NZ])\s*\}|(?:\\math(?:bb|bf)\s*)?([NZ\u2115\u2124]))[NZ]?(?![A-Za-z(])"
    r"(?:(\u2080|_0|_\{\s*(?:\\geq?|>=|\u2265)?\s*0\s*\})|(\u207a|[_^](?:[+*]|\{\s*(?:[+*]|>\s*0)\s*\})))?"
)
#: A point after the digits is theirs, unless it ends a sentence.
_NUMBER = re.compile(
    r"(?=\.?[0-9])([0-9]*)(?:\.([0-9]+)|\.(?![.0-9]|\s*$|\s+[A-Za-z][A-Za-z(.]))?"
    r"(?:[eE]([-+]?[0-9]+))?"
)
_ABBREVIATION = re.compile(r"(?:([oe])\.\s?)?g\.\s?f\b\.?|([oe]?)gf\b", re.IGNORECASE)
_SPACED_DOTS = re.compile(r"\.(?:\s*\.){2,}")
_SUPERSCRIPT = re.compile("[\u2070\u00b9\u00b2\u00b3\u2074-\u207b\u207d-\u207f\u02e3\u02b3\u1d57]+")

_INDEX = re.compile(r"_?[0-9\u2080-\u2089]+|_\{[A-Za-z0-9]+\}|_[A-Za-z]")

#: In LaTeX, ``n2^{n-1}`` is a product. A name would have its digits below the line.
_INDEX_TIMES_POWER = re.compile(r"[nk][0-9]+\^\{")

_BESSEL = re.compile(r"([IJ])_\{?([0-9]+)\}?\s*(?:\\left)?\((?![0-9]+\s*[-+])")

_PFQ = re.compile(
    r"(?:Hypergeometric|(?:\{\})?_)?\{?([0-9])\}?F_?\{?([0-9])\}?(?=\s*(?:\\left)?[(\[].*[,;])"
)

_A_NUMBER = re.compile("A[0-9]{6}")
_LETTERS = re.compile("[A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u017f]+")
_NAME = re.compile(r"\w+")
_OPENS = re.compile(r"\s*(?:\\left)?[(\[]")
_TAKES_ARGUMENTS = re.compile(r"\s*(?:\\left|\\limits)?[(\[{_^]")
#: These are read as products, but say nothing of whether their letters have indices.
_SHORT_WORDS = ("th", "be", "by", "we", "it")
_AFTER_ARTICLE = ("power", "multiple", "prime")
#: No name is longer than this.
_LONGEST_WORD = 80


class Token(NamedTuple):
    """
    A sign, which is its own ``kind``; or a number, symbol, constant, call, helper, member, word or error.

    ``text`` is what was typed. Where a run of letters is a product, its first token has all of it.
    """

    kind: str
    value: Any
    place: Place
    text: str = ""


def is_a_number(name: str) -> bool:
    """Return whether ``name`` is the number of an entry of the OEIS."""
    return bool(_A_NUMBER.fullmatch(name))


class _Scanner:
    def __init__(self, text: str, words: Vocabulary) -> None:
        self.text, self.words, self.index = text, words, 0
        self.tokens: list[Token] = []

    def _emit(self, kind: str, value: Any = None, length: int = 0, text: str | None = None) -> None:
        spelled = kind if text is None else text
        self.tokens.append(Token(kind, value, Place(self.text, self.index), spelled))
        self.index += length

    def _fail(self, message: str, length: int = 1) -> None:
        self._emit("error", message, length, self.text[self.index : self.index + length])

    def _insert(self, text: str, length: int) -> None:
        """Emit the tokens of ``text`` in place of the next ``length`` characters."""
        if (function := self.words.function(text)) and text not in TERM_CONNECTIVES:
            return self._emit("call", function, length, text)
        for token in _Scanner(text, self.words).scan():
            self._emit(token.kind, token.value, 0, token.text)
        self.index += length

    def _number(self, match: re.Match[str]) -> None:
        whole, decimals, exponent = match.groups("")
        kinds = [token.kind for token in self.tokens[-2:]]
        if kinds[-1:] == ["frac"] or kinds == ["frac", "number"]:  # as in \frac12
            return self._emit("number", ZZ(whole[:1] or "0", 10), 1)
        scale = int(ZZ(exponent.lstrip("+") or "0", 10)) - len(decimals)
        if len(whole + decimals) + abs(scale) > options.max_digits:
            return self._fail(
                f"this number is past the limit of {options.max_digits} digits; "
                "raise riordan_options.max_digits if you mean it",
                len(match[0]),
            )
        self._emit("number", ZZ(whole + decimals, 10) * QQ(10) ** scale, len(match[0]), match[0])

    def _known_word(self) -> tuple[str, str, int] | None:
        """Return the kind, value and length of the longest known word that starts here."""
        rest, words = self.text[self.index : self.index + _LONGEST_WORD], self.words
        lower = rest.lower()

        def is_called(word: str) -> bool:
            return bool(_OPENS.match(rest, len(word)))

        found = [("helper", w, len(w)) for w in words.helpers if rest.startswith(w)]
        found += [("symbol", w, len(w)) for w in words.names if rest.startswith(w)]
        if entry := _A_NUMBER.match(rest):
            found.append(("indexed" if words.of_terms else "helper", entry[0], len(entry[0])))
        if not words.of_terms:  # there, T(n, k) and t(x) are two things
            called = (w for w in words.helpers if lower.startswith(w.lower()) and is_called(w))
            found += [("helper", w, len(w)) for w in called]
            if rest[0] in "WO" and is_called(rest[0]):
                found.append(("call", "lambert_w" if rest[0] == "W" else "O", 1))
        if rest[1:2].isalpha() and (name := _NAME.match(rest)):
            found += [
                ("call", function, length)
                for length in range(1, len(name[0]) + 1)
                if (function := words.function(rest[:length]))
                and (not words.of_terms or _TAKES_ARGUMENTS.match(rest, length))
            ]
            found += [("symbol", w, len(w)) for w in GREEK if rest.startswith(w)]
        found += [("constant", v, len(w)) for w, v in CONSTANTS.items() if rest.startswith(w)]
        return max(found, key=lambda entry: entry[2], default=None)

    def _word(self, run: str) -> None:
        """Emit a run of letters: a word of a statement, or a product of names and letters."""
        is_named = run in self.words.names or run in self.words.helpers
        connectives = TERM_CONNECTIVES if self.words.of_terms else CONNECTIVES
        if run.lower() in connectives and not is_named:
            return self._emit("word", run.lower(), len(run), run)
        if self.words.of_terms and run.lower() in INFINITY:
            return self._emit("infinity", None, len(run))
        start, first = self.index, len(self.tokens)
        problem = self._product(run) if run.isascii() else f"{run} is an unknown word"
        if problem:
            length = max(self.index - start, len(run))
            self.index, self.tokens[first:] = start, []
            return self._fail(problem, length)
        self.tokens[first] = self.tokens[first]._replace(text=self.text[start : self.index])

    def _product(self, run: str) -> str | None:
        """Cut a run into known words and single letters. Return what speaks against that."""
        end, strangers = self.index + len(run), 0
        while self.index < end:
            letter = self.text[self.index]
            kind, value, length = self._known_word() or ("symbol", letter, 1)
            index = _INDEX.match(self.text, self.index + length)
            is_subscript = self.words.of_terms and index and index[0][0] == "_"
            is_base = self.words.of_terms and _INDEX_TIMES_POWER.match(self.text, self.index)
            if index and kind in ("symbol", "constant") and not (is_subscript or is_base):
                if letter in "xXzt" and length == 1 and index[0].isascii() and index[0].isdigit():
                    return f"{letter}{index[0]} is ambiguous; is a ^ or a * missing?"
                suffix = unicodedata.normalize("NFKC", index[0]).replace("{", "").replace("}", "")
                kind, value, length = "symbol", value + suffix, length + len(index[0])
            is_plain = length == 1 and kind != "helper" and letter not in "xX"
            is_index = self.words.of_terms and letter in "nk"
            strangers += is_plain and not is_index and value not in self.words.names
            self._emit(kind, value, length, "")
        is_last_a_letter = self.tokens[-1].kind in ("symbol", "constant")
        is_called = is_last_a_letter and self.text.startswith(("(", "["), end)
        allowed = 1 if is_called and run[-1] not in "xXzt" else 2 + (run[-1] in "zt")
        if strangers <= allowed + (is_called and self.words.of_terms):
            return None
        return (
            f"{run} is an undefined helper or an unknown word; define it with where=, "
            "or put * between the letters of a product"
        )

    def _command(self) -> None:
        match = _LETTERS.match(self.text, self.index + 1)
        name = match[0] if match else self.text[self.index + 1 : self.index + 2]
        if name in _COMMANDS:
            self._emit(
                _COMMANDS[name], CONGRUENT if name in _CONGRUENCE_SIGNS else None, len(name) + 1
            )
        elif self.words.of_terms and name.isdigit():  # PARI's quotient, as in n\2
            self._emit("\\", None, 1)
        elif name in GREEK:
            self._emit("symbol", name, len(name) + 1, name)
        elif self.words.function(name) or name.lower() == "pi":
            self._insert(name, len(name) + 1)
        else:
            self._fail(f"the LaTeX command \\{name} is not understood", len(name) + 1)

    def _other(self, char: str) -> None:
        plain = unicodedata.normalize("NFKC", char)
        greek = unicodedata.name(plain[0], "").removeprefix("GREEK SMALL LETTER ").lower()
        greek = greek.replace("lamda", "lambda")
        if greek in (*GREEK, "pi"):
            self._insert(greek, 1)
        elif "\u2044" in plain:
            self._insert(f"({plain})", 1)
        elif plain != char and plain.isascii() and not plain.isdigit():
            self._insert(plain, 1)
        else:
            self._fail(f"the character {char!r} has no meaning in a formula")

    def _sign(self) -> str | None:
        """Return the longest sign that starts here. In ``n!=1`` the mark is a factorial."""
        ahead = self.text[self.index : self.index + 3]
        if ahead[:2] == "!=" and not self.text[self.index - 1].isspace():
            return "!"
        return next((ahead[:i] for i in (3, 2, 1) if ahead[:i] in _SIGNS), None)

    def _membership(self, match: re.Match[str]) -> None:
        """Emit ``in N`` as a token with the least member of the set, or ``None`` for all integers."""
        name, is_from_zero, is_positive = match[1] or match[2], match[3], match[4]
        is_natural = is_from_zero or unicodedata.normalize("NFKC", name) == "N"
        self._emit(
            "member", 1 if is_positive else 0 if is_natural else None, len(match[0]), match[0]
        )

    def _next(self) -> None:
        text, at, of_terms = self.text, self.index, self.words.of_terms
        if text[at] in "()[]+-/^,":  # most signs start nothing longer
            self._emit(text[at], None, 1)
        elif match := _IGNORED.match(text, at):
            self.index = match.end()
        elif text[at] == "~" and not of_terms:  # a space in LaTeX
            self.index += 1
        elif text[at] == "_" and of_terms:
            self._emit("_", None, 1)
        elif of_terms and (match := _FOR_ALL.match(text, at)):
            self._insert("for all", len(match[0]))
        elif of_terms and (match := _PMOD.match(text, at)):
            self._insert(f"(mod {match[1] or match[2]})", len(match[0]))
        elif of_terms and (match := _INCONGRUENT.match(text, at)):
            self._emit("!=", None, len(match[0]))
        elif of_terms and (match := _IFF.match(text, at)):
            self._emit("word", "iff", len(match[0]), "iff")
        elif of_terms and (match := _MEMBERSHIP.match(text, at)):
            self._membership(match)
        elif text[at] in _CALLS:
            self._emit("call", _CALLS[text[at]], 1)
        elif (match := _WRAPPER.match(text, at)) and (of_terms or not match[4]):
            self._insert(match[match.lastindex or 0].strip(), len(match[0]))
        elif match := _BESSEL.match(text, at):
            self._emit("call", f"bessel_{match[1]}")
            self._insert(f"({match[2]},", len(match[0]))
        elif match := _PFQ.match(text, at):
            self._emit("pfq", (int(match[1]), int(match[2])), len(match[0]))
        elif match := _NUMBER.match(text, at):
            self._number(match)
        elif match := _SPACED_DOTS.match(text, at):
            self._emit("...", None, len(match[0]))
        elif sign := self._sign():
            self._emit(_SIGNS[sign], CONGRUENT if sign in _CONGRUENCE_SIGNS else None, len(sign))
        elif (match := _ABBREVIATION.match(text, at)) and match[0] not in self.words.helpers:
            word = "e.g.f." if match[0][0] in "eE" else "g.f."
            self._emit("word", word, len(match[0]), word)
        elif match := _LETTERS.match(text, at):
            self._word(match[0])
        elif match := _SUPERSCRIPT.match(text, at):
            self._insert(f"^({unicodedata.normalize('NFKC', match[0])})", len(match[0]))
        elif text[at] == "\\":
            self._command()
        else:
            self._other(text[at])

    def scan(self) -> list[Token]:
        while self.index < len(self.text):
            self._next()
        return self.tokens


def _with_indexed_letters(tokens: list[Token], names: Collection[str]) -> list[Token]:
    """Return the tokens with the letters marked that have indices wherever they stand."""
    is_indexed: dict[str, bool] = {}
    with_marks = set()
    for i, token in enumerate(tokens[:-1]):
        is_in_word = (token.text or tokens[i - 1].text) in _SHORT_WORDS
        is_article = token.text == "a" and tokens[i + 1].text in _AFTER_ARTICLE
        if token.kind in ("symbol", "constant") and not (is_in_word or is_article):
            follower = tokens[i + 1]
            has_indices = follower.kind in ("(", "[", "_")
            is_indexed[token.value] = is_indexed.get(token.value, True) and has_indices
            if follower.kind == "'" or (follower.kind == "_" and tokens[i + 2].kind != "number"):
                with_marks.add(token.value)
    found = {name for name, always in is_indexed.items() if always} - {*names, *"nkx", "pi"}
    # A generating function may stand both as A(x) and as A.
    triples = zip(tokens, tokens[1:], tokens[2:], tokens[3:])
    found |= {
        name.value
        for name, opening, inside, closing in triples
        if name.kind == "symbol"
        and name.value.isupper()
        and name.value not in names
        and (opening.kind, inside.value, closing.kind) == ("(", "x", ")")
    }
    return [
        token._replace(kind="indexed", value=token.place.text[token.place.position])
        if token.kind == "constant" and token.value in found
        else token._replace(kind="indexed")
        if token.kind == "symbol" and token.value in found | with_marks
        else token
        for token in tokens
    ]


def tokenize(text: str, words: Vocabulary) -> list[Token]:
    """Return the tokens of ``text``, and one for its end. A closing full stop is dropped."""
    require_limit("max_text_length", len(text), f"a text of {len(text)} characters")
    text = without_trimmings(text)
    tokens = _Scanner(text, words).scan()
    end = Place(text, len(text))
    while tokens and tokens[-1].kind == ".":
        end = tokens.pop().place
    tokens.append(Token("end", None, end, "end of text"))
    return _with_indexed_letters(tokens, words.names) if words.of_terms else tokens
