"""Where A-numbers are looked up, and the values of the entries that are found."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from .entry_definitions import Circle, Defined, definition_of
from .named_values import (
    Numbered,
    corners_of,
    is_triangle,
    of_value,
    published_rows,
    published_series,
)
from .records import Malformed, Record, is_entry_text, record_of, records_in_file, records_in_text
from .text_readings import catalog_series

#: Nearly each entry has formulas that name others. One lookup follows so many of those; and names without limit.
_MOST_FOLLOWED = 64


class _Needed(BaseException):
    """A definition needs an entry whose value is not yet known. That waits on a list, and not on Python's stack."""


def _files_for(folder: Path, number: str) -> Iterator[Path]:
    for place in (folder / "seq" / number[:4], folder / number[:4], folder):
        yield from (place / f"{number}.{ending}" for ending in ("seq", "json", "txt"))


def _among(records: Iterator[Record | Malformed], number: str) -> Record | None:
    found = next((record for record in records if record.id == number), None)
    if isinstance(found, Malformed):
        raise ValueError(found.reason)
    return found


class Library:
    """The entries in a ``source``: a mapping, a folder, a file, the text of some entries, Sage's ``oeis``, or ``None``."""

    def __init__(self, source: Any) -> None:
        is_path = isinstance(source, os.PathLike) or (
            isinstance(source, str) and not is_entry_text(source)
        )
        if is_path and not Path(source).expanduser().exists():
            raise FileNotFoundError(
                f"the library {os.fspath(source)} is neither a folder nor a file"
            )
        if not (
            source is None or is_path or isinstance(source, (str, Mapping)) or callable(source)
        ):
            raise TypeError(
                "a library is a dictionary by A-number, the path of a folder or a file, or Sage's oeis"
            )
        self.source = Path(source).expanduser() if is_path else source
        self._items: dict[str, Record | Numbered | None] = {}
        self._outcomes: dict[str, Defined | ValueError] = {}
        self._waiting: list[Record] = []
        self._followed = 0

    def _fetched(self, number: str) -> Record | Numbered | None:
        source = self.source
        if isinstance(source, Path):
            paths = _files_for(source, number) if source.is_dir() else [source]
            found = (_among(records_in_file(path), number) for path in paths if path.is_file())
            return next(filter(None, found), None)
        if source is None or isinstance(source, str):
            return _among(records_in_text(source), number) if source else None
        item = source.get(number) if isinstance(source, Mapping) else source(number)
        if item is None or hasattr(item, "_subject"):
            return None if item is None else of_value(item)
        if isinstance(item, os.PathLike):
            return _among(records_in_file(item), number)
        record = getattr(item, "_record", None) or record_of(item)
        if record is None and not isinstance(item, str):
            raise TypeError(
                f"in a library, {number} must be an entry, its text, a series or an array"
            )
        return (record or Record(number, item, 0))._replace(id=number)

    def item(self, number: str) -> Record | Numbered | None:
        if number not in self._items:
            self._items[number] = self._fetched(number)
        return self._items[number]

    def outcome(self, record: Record) -> Defined | ValueError:
        """Return the definition of an entry, or why it has none."""
        self._items[record.id] = record
        if record.id in self._outcomes:
            return self._outcomes[record.id]
        self._waiting, self._followed = [record], 0
        try:
            while self._waiting:
                self._define_last()
        finally:
            self._waiting = []
        # An entry that failed for want of one that was waiting may have a definition by now.
        found = self._outcomes[record.id]
        self._outcomes = {
            key: own for key, own in self._outcomes.items() if not isinstance(own, Circle)
        }
        return self._outcomes.setdefault(record.id, found)

    def _define_last(self) -> None:
        last = self._waiting[-1]
        try:
            self._outcomes[last.id] = definition_of(
                last, self.defined, partial(self.defined, by_line=True)
            )
        except _Needed as need:
            self._waiting.append(need.args[0])
            return
        except ValueError as error:
            self._outcomes[last.id] = error
        self._waiting.pop()

    def _require_no_circle(self, number: str) -> None:
        waiting = [record.id for record in self._waiting]
        if number in waiting:
            path = " needs ".join([*waiting[waiting.index(number) :], number])
            raise Circle(f"{number} is defined through itself, in a circle: {path}")

    def defined(self, number: str, by_line: bool = False) -> Numbered | None:
        """Return the value of an A-number, as :meth:`known` does; but a circle is an error."""
        item = self.item(number)
        if isinstance(item, Record) and self._waiting and number not in self._outcomes:
            self._require_no_circle(number)
            self._followed += by_line
            if by_line and self._followed > _MOST_FOLLOWED:
                raise ValueError(f"{number} lies too far from the entry that was asked for")
            raise _Needed(item)
        found = self.outcome(item) if isinstance(item, Record) else None
        if isinstance(found, Circle) and catalog_series(None, number) is None:
            raise found
        return self.known(number)

    def known(self, number: str) -> Numbered | None:
        """Return the value of an A-number: by its definition, or else its published terms; or ``None``."""
        if not isinstance(item := self.item(number), Record):
            return item
        if isinstance(found := self.outcome(item), Defined):
            return found.numbered
        if not item.terms:
            raise found
        if is_triangle(item) and (corners := corners_of(item)):
            return Numbered(published_rows(item), corners[0])
        return catalog_series(None, number) or published_series(item)
