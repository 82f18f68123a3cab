r"""
Triangles of numbers, as rows, flat lists or pasted text.
"""

from __future__ import annotations

import re
from math import isqrt
from typing import TypeVar

from ..support.options import require_limit

_LABEL = re.compile(
    r"^\s*(?:\[\s*[0-9]+\s*\](?=\s*[-0-9])|(?:(?:n|row)\s*=?\s*)?[0-9]+\s*[:|])", re.I
)
_TITLE = re.compile(
    r"^\s*(?:n\s*[\\/]\s*k\b.*|[A-Za-z ,()]*(?:begins|starts)[a-z ]*:?|[-=+_|\s]{3,})$"
)
#: A table is split, not parsed, so it may be this many times as long as a formula.
_TABLE_LENGTHS = 100
#: An entry, as a number or as text.
_Entry = TypeVar("_Entry")


def cut_into_rows(terms: list[_Entry]) -> list[list[_Entry]]:
    """Return a triangle that was read by rows."""
    count = (isqrt(8 * len(terms) + 1) - 1) // 2
    if left := len(terms) - count * (count + 1) // 2:
        raise ValueError(
            f"the last row is cut short: row {count} has {left} of its {count + 1} entries; "
            f"complete it, or keep the first {len(terms) - left} terms"
        )
    return [terms[n * (n + 1) // 2 :][: n + 1] for n in range(count)]


def split_table(text: str, triangle: bool = True) -> list[list[str]]:
    """Return the entries of a pasted table. A ``triangle`` may also come as one wrapped list."""
    require_limit(
        "max_text_length", len(text) // _TABLE_LENGTHS, f"a table of {len(text)} characters"
    )
    text = re.sub(
        r"\.{3,}|\u2026|\ufeff|\\[vcdl]?dots|\\(?:begin|end)\{\w+\}(?:\{[lcr| ]+\})?", " ", text
    )
    lines = [line.partition("#")[0] for line in text.replace("\u2212", "-").splitlines()]
    text = "\n".join(_LABEL.sub("", line) for line in lines if not _TITLE.match(line))
    rows = []
    for line in re.split(r"[\n;\]}]|\\\\", text):
        line = re.sub(r"[\[{]|^\s*\.+(?=\s)|\.\s*$", " ", line)
        # Spaces part entries, unless they stand around an operator as in "1 + t".
        line = re.sub(r"\s+([-+*/^])\s+", r"\1", line)
        if entries := [entry for entry in re.split(r"[\s,&]+", line) if entry]:
            rows.append(entries)
    wrapped = rows and len(rows[0]) > 1 and any(e.strip("0.") for e in rows[0][1:])
    square = len(rows) > 1 and all(len(row) == len(rows) for row in rows)
    return (
        cut_into_rows([e for row in rows for e in row])
        if triangle and wrapped and not square
        else rows
    )
