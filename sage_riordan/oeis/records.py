"""The fields of an entry, from the OEIS's internal format or from its JSON."""

from __future__ import annotations

import io
import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from ..base.support.saving import saved_record
from ..text.files.disk import Filename, open_text

_FIELD = re.compile(r"%([A-Za-z])\s+(A[0-9]{6})(?:\s(.*))?$")
_INTEGER = re.compile(r"[-+]?[0-9]+")


@saved_record
class Record(NamedTuple):
    """What the package reads of an entry."""

    id: str
    name: str
    offset: int
    terms: Sequence[Integer] = ()
    keywords: Sequence[str] = ()
    formulas: Sequence[str] = ()
    comments: Sequence[str] = ()


class Malformed(NamedTuple):
    """An entry, or a file, that cannot be read. ``id`` is its A-number or its name."""

    id: str
    reason: str


def _integers(text: str, what: str) -> list[Integer]:
    items = [item.strip() for item in text.replace("\u2212", "-").strip().rstrip(",").split(",")]
    if wrong := [item for item in items if not _INTEGER.fullmatch(item)]:
        raise ValueError(
            f"its {what} must be whole numbers between commas, and one is {wrong[0][:20]!r}"
        )
    return [ZZ(item.lstrip("+"), 10) for item in items]


def _record(number: str, fields: Mapping[str, Sequence[str]]) -> Record | Malformed:
    """Return the entry with these lines for each letter of the internal format."""
    # Old files have the terms twice: without their signs under S, T and U, and with them under V, W and X.
    letters = "VWX" if fields.get("V") else "STU"
    terms = ",".join(
        line.strip().rstrip(",") for letter in letters for line in fields.get(letter, ())
    )
    try:
        for letter, what in (("N", "name"), ("O", "offset")):
            if len(fields.get(letter, ())) != 1:
                raise ValueError(f"it must have one {what}, and has {len(fields.get(letter, ()))}")
        return Record(
            number,
            fields["N"][0],
            int(_integers(fields["O"][0], "offsets")[0]),
            _integers(terms, "terms") if terms else [],
            re.findall(r"\w+", " ".join(fields.get("K", ()))),
            list(fields.get("F", ())),
            list(fields.get("C", ())),
        )
    except ValueError as error:
        return Malformed(number, f"{number} is malformed: {error}")


def _of_internal_format(lines: Iterable[str]) -> Iterator[Record | Malformed]:
    """Iterate over the entries in some lines. What the server puts before and after them is passed over."""
    number, fields = "", defaultdict[str, list[str]](list)
    last: list[str] | None = None
    for line in map(str.strip, lines):
        if match := _FIELD.match(line):
            if number and (match[2] != number or (match[1] == "I" and "I" in fields)):
                yield _record(number, fields)
                fields = defaultdict(list)
            number, last = match[2], fields[match[1]]
            last.append((match[3] or "").strip())
        elif last and line and line[0] not in "#%" and not fields.get("O"):
            last[-1] += " " + line  # an editor or a mail program has broken a long line
        else:
            last = None
    if number:
        yield _record(number, fields)


def _lines_in(value: object) -> list[str]:
    items = value if isinstance(value, list) else [] if value is None else [value]
    return [str(item).strip() for item in items]


def record_of_json(data: Any, source: str) -> Record | Malformed:
    """Return the entry that one object of the OEIS's JSON holds."""
    number = str(data.get("number")) if isinstance(data, Mapping) else ""
    if not re.fullmatch("A?[0-9]{1,6}", number):
        return Malformed(
            source, f"{source} has JSON that is no entry of the OEIS: it has no number"
        )
    keys = {"N": "name", "O": "offset", "S": "data", "K": "keyword", "F": "formula", "C": "comment"}
    fields = {letter: _lines_in(data.get(key)) for letter, key in keys.items()}
    return _record("A" + number.lstrip("A").zfill(6), fields)


def _of_json(text: str, source: str) -> Iterator[Record | Malformed]:
    """Iterate over the entries in one or more JSON values: each is an entry, a list, or a page of results."""
    decoder, position = json.JSONDecoder(parse_int=str), 0
    while start := re.compile(r"\S").search(text, position):
        try:
            data, position = decoder.raw_decode(text, start.start())
        except (ValueError, RecursionError) as error:
            yield Malformed(source, f"{source} has broken JSON: {error}")
            return
        if isinstance(data, dict) and "results" in data:
            data = data["results"] or []
        yield from (
            record_of_json(item, source) for item in (data if isinstance(data, list) else [data])
        )


def _records(stream: io.TextIOBase, source: str) -> Iterator[Record | Malformed]:
    lines = (line.replace("\ufeff", "") for line in stream)
    first = next((line for line in lines if line.strip()), "")
    if first.lstrip()[:1] in ("{", "["):
        found = _of_json(first + "".join(lines), source)
    else:
        found = _of_internal_format(chain([first], lines))
    yield next(
        found, Malformed(source, f"{source} holds no entry in the OEIS's internal format or JSON")
    )
    yield from found


def is_entry_text(text: str) -> bool:
    """Return whether a string is the text of entries, and not a path or a formula."""
    return bool(
        re.search(r'(?:^|[\r\n\ufeff])\s*%[A-Za-z]\s+A[0-9]|\A\ufeff?\s*(?:\[\s*)?\{\s*"', text)
    )


def records_in_text(text: str) -> Iterator[Record | Malformed]:
    return _records(io.StringIO(text, newline=None), "this text")


def records_in_file(path: Filename) -> Iterator[Record | Malformed]:
    """Iterate over the entries in a file. The internal format is read as it is needed."""
    with open_text(path) as stream:
        yield from _records(stream, str(path))


def only_record(found: Iterator[Record | Malformed]) -> Record:
    """Return the one entry of a text or a file."""
    first, second = next(found), next(found, None)
    if isinstance(first, Malformed):
        raise ValueError(first.reason)
    if second is not None:
        raise ValueError(
            f"here are several entries, {first.id} and {second.id} among them; choose one with "
            f"oeis_entry({first.id!r}, library=...), or give them all to check_entries"
        )
    return first


def record_of(source: Any) -> Record | None:
    """Return the fields of an entry that is text, JSON or Sage's ``OEISSequence``; and else ``None``."""
    if hasattr(type(source), "raw_entry"):
        source = source.raw_entry()
    if isinstance(source, Mapping):
        source = json.dumps(source, default=str)
    if isinstance(source, bytes):
        source = source.decode(errors="replace")
    is_text = isinstance(source, str) and is_entry_text(source)
    return only_record(records_in_text(source)) if is_text else None
