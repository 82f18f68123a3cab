"""What can be proved of an entry, and is of a kind that it lacks. Each is checked as a published line would be."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Callable

from ..base.support.bounded import budget
from ..base.support.truth import YES
from ..matrices.triangles.triangle import Triangle
from ..series.claims.findings import combined_truth
from ..series.claims.line_checks import Line
from ..series.proofs.proof import proof_of
from ..text.syntax.tree import Node
from ..text.terms.lines import claims_in, is_equation
from .entry_definitions import UNREADABLE
from .entry_statements import is_own_term
from .named_values import Numbered, Value
from .records import Record
from .report import Addition

#: The seconds for finding and proving each, and the most characters that are worth offering.
_SECONDS, _LONGEST = 1.5, 600


def _kinds_in(statements: Sequence[Node]) -> Iterator[str]:
    for claim in (claim for statement in statements for claim in claims_in(statement)):
        what = claim.parts[0]
        terms = [
            node
            for node in what.walk()
            if is_own_term(node) and any(n.kind == "symbol" for n in node.walk())
        ]
        if is_equation(what) and terms:
            is_short = not any(node.kind == "sum over" for node in what.walk())
            yield "formula" if len(terms) == 1 else "recurrence" if is_short else "convolution"


def _growth(series: Value) -> str:
    return f"a(n) ~ {series.asymptotics()._leading()[0]}"


def _pair(T: Value) -> tuple[str, str]:
    """Return the words for the pair of a Riordan array, and the claim that they make."""
    d, h = T.d(), T.h()
    if T.is_exponential():
        return f"Exponential Riordan array [{d}, {h}]", f"T(n,k) = n!/k! * [x^n] ({d})*({h})^k"
    return f"Riordan array ({d}, {h})", f"T(n,k) = [x^n] ({d})*({h})^k"


#: How to find a line of each kind, for a sequence and for a triangle.
_FINDERS: dict[int, dict[str, Callable[[Value], object]]] = {
    1: {
        "recurrence": lambda s: s.recurrence(),
        "formula": lambda s: f"a(n) = {s.formula()}",
        "growth": _growth,
    },
    2: {
        "recurrence": lambda T: T.entry_recurrence(),
        "formula": lambda T: f"T(n,k) = {T.entry_formula()}",
    },
}


def _proved(numbered: Numbered, kind: str, text: str, claim: str) -> Addition | None:
    subject = (
        numbered._replace(corner=(0, 0)).subject()
        if len(numbered.corner) == 2
        else numbered.subject()
    )
    findings = Line(subject, claim).findings()
    if len(numbered.corner) == 2 and any(numbered.corner):
        text += ", with rows and columns numbered from 0"
    return Addition(kind, text, proof_of(findings)) if combined_truth(findings) is YES else None


def additions_to(record: Record, numbered: Numbered, statements: Sequence[Node]) -> list[Addition]:
    """Return the additions to an entry that has this value, and whose lines make these statements."""
    value, present, found = numbered.value, set(_kinds_in(statements)), []
    if any("~" in line for line in record.formulas):  # read or not
        present.add("growth")
    is_triangle = isinstance(value, Triangle)
    says_riordan = re.search(
        "riordan (array|matrix)",
        " ".join([record.name, *record.formulas, *record.comments]),
        re.IGNORECASE,
    )
    if len(numbered.corner) == 2 and not is_triangle and not says_riordan:
        with suppress(*UNREADABLE, AttributeError), budget(_SECONDS):
            found.append(_proved(numbered, "pair", *_pair(value)))
    for kind, find in () if is_triangle else _FINDERS[len(numbered.corner)].items():
        with suppress(*UNREADABLE, AttributeError), budget(_SECONDS):
            if kind not in present and len(text := str(find(value))) <= _LONGEST:
                found.append(_proved(numbered, kind, text, text))
    return [addition for addition in found if addition is not None]
