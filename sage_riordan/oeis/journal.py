"""The file in which a long run keeps its reports, one on each line, so that it can go on after an interruption."""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import Path

from ..text.files.disk import Filename
from ..text.syntax.tokens import is_a_number
from .report_formats import Plain


class Journal:
    """The reports in the file at a ``path``. Its memory is one byte for each possible A-number."""

    def __init__(self, path: Filename) -> None:
        self._path = Path(path).expanduser()
        self._numbers, self._files = bytearray(10**6), set[str]()

    def __contains__(self, id: str) -> bool:
        return bool(self._numbers[int(id[1:])]) if is_a_number(id) else id in self._files

    def _report_in(self, line: bytes) -> Plain:
        try:
            report = json.loads(line)
            if isinstance(report["id"], str) and isinstance(report["lines"], list):
                return report
        except (ValueError, KeyError, TypeError):
            pass
        raise ValueError(f"{self._path} is not the output of an earlier check; choose another file")

    def earlier(self) -> Iterator[Plain]:
        """Iterate over the reports of earlier runs. A last one that was cut short is removed."""
        with self._path.open("a+b") as stream:
            stream.seek(0)
            for line in stream:
                if not line.endswith(b"\n") and b'{"id": '.startswith(line[:7]):
                    stream.truncate(stream.tell() - len(line))
                    return
                report = self._report_in(line)
                if is_a_number(report["id"]):
                    self._numbers[int(report["id"][1:])] = 1
                else:
                    self._files.add(report["id"])
                yield report

    def add(self, report: Plain) -> None:
        with self._path.open("a", encoding="ascii") as stream:
            stream.write(json.dumps(report) + "\n")
