"""The line that defines an entry: its name if that can be read, and else a formula line that is no conjecture."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Callable, NamedTuple

from ..base.support.bounded import budget
from ..text.reading.classical import CLASSICAL
from .array_readings import as_riordan
from .entry_statements import Definitions, parsed
from .named_values import Lookup, Numbered
from .prose import PublishedLine, bare_claim, formula_lines
from .records import Record
from .text_readings import TextReader, a_numbers_in

#: What reading a line may raise, if the line is odd enough.
UNREADABLE = (ValueError, ArithmeticError, TypeError, NotImplementedError)
#: A formula line defines an entry only if it gives at least so many published terms.
_FEWEST_TERMS = 4
#: The seconds for finding that the triangle of a definition is a Riordan array.
_PAIR_SECONDS = 2


class Circle(ValueError):
    """An entry is defined through itself."""


class Defined(NamedTuple):
    """The value of an entry, and the ``text`` that gives it: the formula line at a ``position``, or the name."""

    numbered: Numbered
    text: str
    position: int | None
    liberty: str
    as_written: Callable[[], Numbered] | None


def cause_of(error: Exception) -> str:
    """Return what an error says of a published text, without its advice to one who types."""
    cause = re.split(r"\n|; | \(at character", str(error))[0]
    cause = re.sub(
        r"^(\w+) is an undefined helper or an unknown word", r'the word "\1" is not known', cause
    )
    return re.sub(r"is an undefined helper.*", "is not defined", cause).replace(
        "in the catalog", "in the library"
    )


def definitions_in_name(record: Record) -> Definitions:
    """Return the definitions that the lines of an entry may take over from its name."""
    with suppress(*UNREADABLE):
        return parsed(bare_claim(record.name), record.id, {}, {}, True).definitions
    return {}


def _candidates(record: Record) -> Iterator[tuple[int, PublishedLine, Definitions]]:
    """Iterate over the formula lines that may define an entry, each with the definitions before it."""
    earlier, later = dict(definitions_in_name(record)), []
    for position, line in enumerate(formula_lines(record)):
        if line.claim and not line.conjecture:
            if a_numbers_in(line.claim) - {
                record.id,
                *(series.number for series in CLASSICAL.values()),
            }:  # these take longer, and may lead far
                later.append((position, line, dict(earlier)))
            else:
                yield position, line, earlier
        with suppress(*UNREADABLE):
            earlier.update(parsed(line.claim, record.id, earlier, {"A": False}).definitions)
    yield from later


def _by_text(
    reader: TextReader,
    record: Record,
    line: PublishedLine,
    position: int | None,
    earlier: Definitions,
) -> Defined:
    """Return the first reading of a text that gives all the terms. A formula line is read literally."""
    reason = "it does not give the published terms"
    for numbered, liberty, as_written in reader.readings(line.claim, position is None, earlier):
        if liberty and position is not None:
            break
        if not numbered.is_exact:
            reason = "it rests on an entry of which only the published terms are known"
        elif numbered.gives(record.terms):
            with budget(_PAIR_SECONDS):
                numbered = numbered._replace(value=as_riordan(numbered.value))
            return Defined(numbered, line.text, position, liberty, as_written)
    raise ValueError(reason)


def definition_of(record: Record, by_name: Lookup, by_line: Lookup) -> Defined:
    """Return the definition of an entry, or raise the reason why it has none. Its name and its lines each have a lookup."""
    name = PublishedLine(record.name, bare_claim(record.name), False)
    try:
        return _by_text(TextReader(record, by_name), record, name, None, {})
    except UNREADABLE as error:
        cause: Exception = error
    for position, line, earlier in (
        _candidates(record) if len(record.terms) >= _FEWEST_TERMS else ()
    ):
        try:
            return _by_text(TextReader(record, by_line), record, line, position, earlier)
        except Circle as circle:
            cause = cause if isinstance(cause, Circle) else circle
        except UNREADABLE:
            continue
    if isinstance(cause, Circle):
        raise cause
    raise ValueError(
        f"no line defines {record.id}: no formula that is not a conjecture gives its terms, "
        f"and its name was not taken, since {cause_of(cause)}"
    )
