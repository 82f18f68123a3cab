r"""
What surrounds a pasted formula and says nothing of it: signatures, labels and LaTeX's layout.

Each is overwritten by as many spaces, so that an error still points at the place that was typed.
A pattern here must not match any mathematics, since what it matches is never read.
"""

from __future__ import annotations

import re

_CAPITALISED = r"(?![a-z])[^\W\d_]+(?:[-'\u2019][^\W\d_]+)*\.?"
_PARTICLE = "(?:van|von|de|der|den|del|da|di|du|la|le)"
#: The OEIS's own files put a name between underscores. Its web pages show two words or more.
_PERSON = rf"(?:_[^_]{{1,80}}_|{_CAPITALISED}(?: (?:{_PARTICLE} ){{0,2}}{_CAPITALISED}){{1,5}})"
_PEOPLE = rf"{_PERSON}(?:(?:,? and|,| &) {_PERSON}){{0,4}}"
_DATE = r", (?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) [0-9]{1,2},? [0-9]{4}"
_EDIT = (
    "(?i:(?:corrected|edited|simplified|added|amended|rewritten|extended|proved|verified) by) "
    f"{_PEOPLE}(?:{_DATE})?"
)
_SIGNATURE = re.compile(
    rf"[-\u2013\u2014]\s+{_PEOPLE}(?: \([\w.-]+\(AT\)[\w.-]+\))?(?:{_DATE})+"
    r"|[-\u2013\u2014]\s+_[A-Z][^_=]{3,80}_(?: in his 1992 dissertation|(?=\.?\s*$))"
    rf"|\[(?:From )?{_PEOPLE}{_DATE}\.?\]"
    rf"|\[{_EDIT}\.?\]|\({_EDIT}\.?\)|(?:[;,]|(?<=\.)|(?<=[0-9]{{4}})) +{_EDIT}"
)
#: The start of a line in the OEIS's files: its kind, and the number of its entry.
_LINE_CODE = re.compile(r"\A\s*%[FNC] A[0-9]{6}\b")
_LAYOUT = re.compile(
    r"\\(?:begin|end)\s*\{(?:equation|align|aligned|eqnarray|gather|gathered|multline|split|"
    r"displaymath)\*?\}|\\(?:tag\*?|label)\s*\{[^{}]*\}|\\(?:nonumber|notag)\b"
)
_WIKIPEDIA = re.compile(r"\A\s*\{\\(?:display|text)style(?![A-Za-z])(.*)\}(?=[\s.,]*\Z)", re.DOTALL)
_ROW_END = re.compile(r"(\\\\(?:\[[0-9.]+(?:pt|em|ex|mm)\])?)")
_RELATION = r"(?:[=<>\u2264\u2265]|\\(?:[lg]eq?(?:slant)?|neq?|equiv|sim)(?![A-Za-z]))"
#: An ampersand only aligns if it starts a row, or stands beside a relation. Any other starts a column.
_ALIGNMENT = re.compile(rf"\A\s*&|&(?=\s*{_RELATION})|(?<==)\s*&(?!&)")
#: A wide space stands for a comma before a range, as in ``\quad n \ge 1`` or ``\quad 0 \le k \le n``.
_BEFORE_RANGE = re.compile(
    r"\\q?quad(?=\s*(?:[a-z](?:\s*,\s*[a-z])*|[0-9]+)\s*(?:[<>\u2264\u2265]|\\(?:[lg]e|in\b)))"
)


def _spaces(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _is_balanced(text: str) -> bool:
    depth = 0
    for char in text:
        depth += (char == "{") - (char == "}")
        if depth < 0:
            return False
    return depth == 0


def _has_relation(row: str) -> bool:
    """Return whether a row has a relation of its own: the limits of a sum are none."""
    outside = re.sub(r"[_^]\s*\{[^{}]*\}", "", row)
    return bool(re.search(_RELATION, outside))


def _joined_rows(text: str) -> str:
    """Return the rows of an alignment as one line. A row with an equation of its own gets a semicolon."""
    joined, has_equation = "", False
    pieces = _ROW_END.split(text)
    for row_end, row in zip(["", *pieces[1::2]], pieces[::2]):
        row = _ALIGNMENT.sub(_spaces, row).replace("&", ",")
        goes_on = re.match(rf"\s*{_RELATION}", row) or not _has_relation(row)
        joint = ";" if has_equation and not goes_on else ""
        joined += joint.ljust(len(row_end)) + row
        has_equation = has_equation or _has_relation(row)
    return joined


def without_trimmings(text: str) -> str:
    """Return a text of the same length that has its mathematics alone."""
    for pattern in (_LINE_CODE, _SIGNATURE):
        text = pattern.sub(_spaces, text)
    if (wrapped := _WIKIPEDIA.match(text)) and _is_balanced(wrapped[1]):
        text = " " * wrapped.start(1) + wrapped[1] + " " + text[wrapped.end() :]
    if r"\begin" in text or re.search(rf"\\\\\s|&\s*{_RELATION}", text):
        text = _joined_rows(_LAYOUT.sub(_spaces, text))
    text = _BEFORE_RANGE.sub(lambda match: ",".ljust(len(match[0])), text)
    return _LAYOUT.sub(_spaces, text)
