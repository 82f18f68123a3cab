"""
The plain data of a report as a table, as HTML and as LaTeX.

The text of an entry is somebody else's, so in each format it stays text: no markup in it takes effect.
"""

from __future__ import annotations

from collections.abc import Iterator
from html import escape
from typing import Any

#: What :meth:`Report.data` returns. For an entry that was not checked, it has an ``error`` and no lines.
Plain = dict[str, Any]

_LATEX_ESCAPES = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "#$%&"},
        **{sign: f"\\symbol{{{ord(sign)}}}" for sign in '\\_{}^~<>|"`'},
        **{sign: f"{{{sign}}}" for sign in "[]"},
    }
)
_LACKS = {
    "pair": "its pair",
    "recurrence": "a recurrence",
    "formula": "a formula",
    "growth": "its growth",
}
_STYLE = """
body { font: 16px/1.45 system-ui, sans-serif; max-width: 64rem; margin: 2rem auto; padding: 0 1rem; color: #1d232a; background: #fff; }
h2 { font-size: 1.15rem; margin: 2.2rem 0 0.3rem; } h2 code { font-weight: normal; }
table { border-collapse: collapse; width: 100%; table-layout: fixed; }
th, td { text-align: left; vertical-align: top; padding: 0.45rem 0.6rem; border-top: 1px solid #d9dee4; }
th { width: 6.5rem; font-size: 0.9rem; }
code, pre { font: 0.88rem/1.45 ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere; }
pre { background: #f4f6f8; padding: 0.6rem; } p { margin: 0.25rem 0; } summary { cursor: pointer; }
.reason, .reason code { color: #525d69; font: 0.88rem/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
.proved, .definition, .new { color: #11662f; } .refuted, .error { color: #b3261e; }
.unknown { color: #8a5a00; } .skipped { color: #66717d; font-weight: normal; }
"""


def _printable(text: str) -> str:
    """Return a text without the characters that would steer a terminal."""
    return "".join(c if c.isprintable() else " " for c in text)


def _source_of_proofs(report: Plain) -> str:
    if "error" in report:
        return report["error"]
    if report["definition"] is None:
        return "No line defines this entry, so its lines are held against its published terms."
    return (
        "Its name defines it."
        if report["definition"] == report["name"]
        else "A formula line defines it."
    )


def _rows(report: Plain) -> Iterator[Plain]:
    """Iterate over the lines of a report, and then over its additions in the same form."""
    yield from report["lines"]
    for addition in report.get("additions", ()):
        trust = (
            f", and takes on trust: {', '.join(addition['trusted'])}" if addition["trusted"] else ""
        )
        reason = (
            f"The entry lacks {_LACKS[addition['kind']]}. This follows from the definition{trust}."
        )
        yield {"verdict": "new", "text": addition["text"], "reason": reason}


def as_table(report: Plain) -> str:
    rows = list(_rows(report))
    width = max((len(row["verdict"]) for row in rows), default=0)
    found = [f"{report['id']}  {report.get('name', '')}".rstrip()]
    if "error" in report or report["definition"] is None:
        found.append(f"  {_source_of_proofs(report)}")
    for row in rows:
        notes = [row["reason"], *([f"To submit: {row['sentence']}"] if row.get("sentence") else [])]
        found.append(f"  {row['verdict']:<{width}}  {row['text']}")
        found += (" " * (width + 6) + note for note in notes)
    return "\n".join(map(_printable, found))


def _code(text: str) -> str:
    """Return text in an element that MathJax passes over."""
    return f"<code>{escape(text)}</code>"


def _html_row(row: Plain, is_typeset: bool) -> str:
    parts = [_code(row["text"]), f'<p class="reason">{_code(row["reason"])}</p>']
    if row.get("sentence"):
        parts.append(f"<p>To submit: {_code(row['sentence'])}</p>")
    if row.get("proof"):
        shown = (
            f"\\[{escape(row['latex'])}\\]" if is_typeset else f"<pre>{escape(row['proof'])}</pre>"
        )
        parts.append(f"<details open><summary>Proof</summary>{shown}</details>")
        parts.append(
            f"<details><summary>LaTeX</summary><pre>{escape(row['latex'])}</pre></details>"
        )
    kind, verdict = escape(row["verdict"].split()[0]), escape(row["verdict"])
    return f'<tr><th scope="row" class="{kind}">{verdict}</th><td style="text-align: left">{"".join(parts)}</td></tr>'


def as_html(report: Plain, is_typeset: bool = False) -> str:
    """Return one section of a page. Proofs are typeset where MathJax is at hand."""
    rows = "\n".join(_html_row(row, is_typeset) for row in _rows(report))
    kind = "error" if "error" in report else "reason"
    return (
        f"<section><h2>{escape(report['id'])} {_code(report.get('name', ''))}</h2>\n"
        f'<p class="{kind}">{_code(_source_of_proofs(report))}</p>\n<table>\n{rows}\n</table></section>\n'
    )


def proof_as_html(found: Plain) -> str:
    """Return the section for a claim that stands on its own."""
    row = {**found, "text": found["statement"], "reason": ""}
    return f"<section><table>{_html_row(row, False)}</table></section>\n"


#: A page loads nothing and runs nothing, and tells the browser so.
PAGE_START = (
    '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
    '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
    f"<title>Checked by sage_riordan</title>\n<style>{_STYLE}</style></head>\n"
    "<body><h1>Checked by sage_riordan</h1>\n"
)


def page_end(summary: str) -> str:
    return f"<hr><p>{escape(summary)}</p></body></html>\n"


def _latex_text(text: str) -> str:
    """Return text for a typewriter font. A character outside ASCII, which that may lack, is given by its number."""
    plain = "".join(c if c.isascii() else f"<U+{ord(c):04X}>" for c in _printable(text))
    return f"\\texttt{{{plain.translate(_LATEX_ESCAPES)}}}"


def as_latex(report: Plain) -> str:
    """Return a list for the body of a document that has ``amsmath``."""
    items = [f"\\item[{report['id']}] {_latex_text(report['name'])}"]
    for row in _rows(report):
        items.append(
            f"\\item[{row['verdict']}] {_latex_text(row['text'])} \\par {{\\small {_latex_text(row['reason'])}}}"
        )
        if row.get("latex"):
            items.append(f"\\[{row['latex']}\\]")
    return "\\begin{description}\\raggedright\n" + "\n".join(items) + "\n\\end{description}"
