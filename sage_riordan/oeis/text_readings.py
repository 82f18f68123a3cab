"""All the values that a title or a formula line may define. This is where the kinds of text are told apart."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

from sage.rings.rational_field import QQ

from ..matrices.triangles.delta import deleham_delta
from ..riordan.families.constructor import array_of_input
from ..series.definitions.given_names import Where
from ..series.rings.ring import GeneratingFunctionRing
from ..text.reading.classical import CLASSICAL, classical, classical_source
from ..text.syntax.rule_parser import parse_rules
from ..text.syntax.tokens import is_a_number
from ..text.syntax.vocabulary import Vocabulary
from .array_readings import array_readings
from .entry_statements import (
    Definitions,
    for_the_engine,
    is_own_term,
    looked_up,
    parsed,
    used_definitions,
)
from .named_values import Lookup, Numbered, Reading, Value, corners_of, is_triangle, of_value
from .records import Record
from .sequence_readings import at_offset, from_offset, sequence_readings
from .transforms import Transformed, from_index, transformed

_PARITY = re.compile(
    r"[,;.]?\s*[(\[]?(?:with )?(?:only )?(?:the )?(even|odd)[- ](?:powers|indexed terms|terms)(?: of x)?(?: only)?\.?[)\]]?",
    re.IGNORECASE,
)
_PAIR = re.compile(r"riordan|^\s*[(\[][^=]*,", re.IGNORECASE)
_HEADING = re.compile(r"(?:[\w-]+ ){0,4}(?:triangle|triangular|array|matrix)\b", re.IGNORECASE)
#: An A-number with words that only say what it is. A word such as "signed" or "odd" would change it.
_ENTRY = re.compile(
    r"(?:(?i:the) )?(?:(?:(?!Signed|Unsigned|Odd|Even|Shifted|Reversed)[A-Z][\w']+ ){0,2}"
    r"(?i:(?:number |lower triangular |exponential )?(?:riordan )?(?:triangle|array|matrix|sequence|numbers))"
    r",? )?(?:in )?\(?(A[0-9]{6})(?:\(n(?:, ?k)?\))?\)?"
)
#: What a title may have before a colon, if no published terms bear out the rest.
_LABEL = re.compile(r"(?:[A-Z][\w'-]*|[\w' -]*\b(?:numbers|sequence)|Powers of [0-9]+)")


def a_numbers_in(text: object) -> set[str]:
    return set(re.findall(r"A[0-9]{6}", text)) if isinstance(text, str) else set()


def catalog_series(words: str | None, number: str | None) -> Numbered | None:
    """Return the classical series with this name or this A-number, if there is one."""
    if not any(number == s.number or (words or "").lower() in s.words for s in CLASSICAL.values()):
        return None
    return of_value(GeneratingFunctionRing(QQ)(classical_source(classical(words, number, ""))))


class TextReader:
    """Reads the texts of a ``record``. Their A-numbers come from ``where``, and else from ``lookup``."""

    def __init__(self, record: Record, lookup: Lookup, where: Where | None = None) -> None:
        self._record, self._lookup, self._where = record, lookup, where or {}

    def _entry(self, number: str) -> Numbered:
        if number in self._where:
            given = self._where[number]
            return of_value(
                given if hasattr(given, "_subject") else GeneratingFunctionRing(QQ)(given)
            )
        if (found := self._lookup(number) or catalog_series(None, number)) is None:
            raise ValueError(f"{number} is not in the library; give one that has it, with library=")
        return found

    def _operands(self, text: str) -> Iterator[Numbered]:
        """Iterate over the values of what a transform is applied to."""
        named = re.fullmatch(r"(?:the )?([\w ]+) (?:numbers|sequence)", text)
        if entry := _ENTRY.fullmatch(text):
            yield self._entry(entry[1])
        elif named and (found := catalog_series(named[1], None)):
            yield found
        else:
            inner = TextReader(Record(self._record.id, text, 0), self._lookup, self._where)
            yield next(inner.readings(text, True)).numbered

    def _of_pair(self, text: str) -> Value:
        if "DELTA" in text:
            return deleham_delta(text)
        return array_of_input(text, where=self._names_in(text))

    def _names_in(self, text: str) -> Where:
        names = a_numbers_in(text) - {self._record.id, *self._where}
        return {**looked_up(names, self._lookup), **self._where}

    def _placed(self, value: Transformed) -> Iterator[Reading]:
        """Iterate over the places of a list of terms, or of an array."""
        offset = self._record.offset
        if isinstance(value, Numbered):
            yield Reading(from_offset(value.value, offset))
        elif value._subject().arity == 2:
            yield Reading(Numbered(value, next(iter(corners_of(self._record)), (0, 0))))
        else:
            yield Reading(at_offset(value, offset))
            yield Reading(
                from_offset(value, offset) if offset else at_offset(from_index(value, 1), 0)
            )

    def constructions(self, text: str) -> Iterator[Reading] | None:
        """Return the values of a text that names a transform or a pair, and else ``None``."""
        if is_a_number(text.strip().rstrip(".")):
            return iter([Reading(self._entry(text.strip().rstrip(".")))])
        values = transformed(text, self._operands, bool(self._record.terms))
        if values is None and (_PAIR.search(text) or "DELTA" in text):
            try:
                values = iter([self._of_pair(text)])
            except ValueError:
                if re.search("riordan|DELTA", text, re.IGNORECASE):
                    raise
        return None if values is None else chain.from_iterable(map(self._placed, values))

    def of_parity(self, text: str) -> Iterator[Reading] | None:
        """Return the values of a line that says "even powers only" or the like, and else ``None``."""
        return self._of_statement(text, False, {}) if _PARITY.search(text) else None

    def _of_statement(self, text: str, is_title: bool, earlier: Definitions) -> Iterator[Reading]:
        record, parity = self._record, None
        if (match := _PARITY.search(text)) and "only" in match[0].lower():
            parity, text = (
                int(match[1].lower() == "odd"),
                text[: match.start()] + text[match.end() :],
            )
        line = parsed(text, record.id, earlier, {"A": False}, is_title)
        if not line.claims:
            raise ValueError("this text defines other names only")
        terms = [node for claim in line.claims for node in claim.walk() if is_own_term(node)]
        is_function = line.claims[0].parts[0].kind == "function"
        if not (terms or is_function or is_title):
            raise ValueError("this line does not speak of the terms")
        definitions = used_definitions(line, earlier)
        statement, where = for_the_engine(line.claims, definitions, self._lookup, self._where)
        if any(len(term.parts) == 2 for term in terms) or (is_triangle(record) and not terms):
            return array_readings(statement, where, corners_of(record), record.terms)
        return sequence_readings(statement, where, record.offset, record.terms, parity)

    def _of_heading(self, text: str) -> Iterator[Reading] | None:
        """Return the triangles of a title such as "Triangle T(n,k), 0 <= k <= n, given by ...", if it is one."""
        with suppress(ValueError):
            if _HEADING.match(text):
                statement = parse_rules(text, Vocabulary(of_terms=True, defines_terms=True))
                return array_readings(
                    statement, self._names_in(text), corners_of(self._record), self._record.terms
                )
        return None

    def _of_whole(self, text: str, is_title: bool, earlier: Definitions) -> Iterator[Reading]:
        found = self.constructions(text) or (self._of_heading(text) if is_title else None)
        yield from found or self._of_statement(text, is_title, earlier)

    def readings(
        self, text: str, is_title: bool, earlier: Definitions | None = None
    ) -> Iterator[Reading]:
        """Iterate over the values that a text may define, the literal one first; or say why it has none."""
        label, _, rest = text.partition(": ")
        has_label = (
            is_title
            and rest
            and "=" not in label
            and (self._record.terms or (_LABEL.fullmatch(label) and "=" in rest))
        )
        try:
            yield from self._of_whole(text, is_title, earlier or {})
        except ValueError as error:
            if not has_label:
                raise
            with suppress(ValueError):
                yield from self._of_whole(rest, is_title, earlier or {})
                return
            raise error
