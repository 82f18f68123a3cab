r"""
What a reference entry would say of an array, in one call.
"""

from __future__ import annotations

import time
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any, Callable

from sage.misc.latex import latex
from sage.structure.sage_object import SageObject

from ...base.fields.towers import parameters
from ...base.support.bounded import NoProcess, abandonable
from ...base.support.interrupts import NeedsMainThread, holds_interrupts
from ...base.support.saving import restores, saved
from ...base.support.types import Reduction
from ...series.element.generating_function import GeneratingFunction
from ...text.syntax.building import raised, related, symbol, times, total, unused_letter
from ...text.syntax.tree import Node
from ...text.writing.polynomial_trees import for_users, polynomial_tree, polynomial_trees
from ...text.writing.radicals import normalised
from ...text.writing.series_text import has_formula
from ...text.writing.writer import (
    as_latex,
    as_text,
    shortest,
    starts_with_minus,
    typeset,
    without_markup,
)
from ..weights import Weights
from .verdicts import Verdicts

#: Each line gets so many seconds, and all of them together the second. Past that, terms must do.
_SECONDS, _ALL_SECONDS = 1.0, 5.0
#: So many rows and terms are shown, which is enough to look a sequence up.
SHOWN_ROWS, _TERMS = 6, 8

#: The lines whose leading term follows them, and its label.
_GROWTH_LABELS = {"row sums": "growth of row sums", "central coefficients": "growth in the centre"}
PROVED, TERMS_ONLY = "proved", "first terms"
#: A claim as text and as LaTeX, and how far it is known.
SummaryLine = tuple[str, str, str]

#: The ways to one line, the best first.
Ways = list[Callable[[], SummaryLine]]


@restores("Summary")
class Summary(SageObject):
    r"""
    The result of :meth:`RiordanArray.summary`: text at the prompt, and typeset in Jupyter.

    Index it by the label of a line for the text of that line.
    """

    def __init__(self, lines: dict[str, SummaryLine]) -> None:
        self._lines = lines

    def __reduce__(self) -> Reduction:
        return saved("Summary", self._lines)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Summary) and self._lines == other._lines

    def __getitem__(self, label: str) -> str:
        return self._lines[label][0]

    def _repr_(self) -> str:
        width = max(map(len, self._lines)) + 2
        return "\n".join(
            f"{label + ':':<{width}}{text}".replace("\n", "\n" + " " * width)
            + (f"  [{status}]" if status else "")
            for label, (text, _, status) in self._lines.items()
        )

    def _latex_(self) -> str:
        rows = (
            rf"\text{{{label}}} & {math} & \text{{{status}}}"
            for label, (_, math, status) in self._lines.items()
        )
        return "\\begin{array}{lll}\n" + " \\\\[1ex]\n".join(rows) + "\n\\end{array}"

    def _repr_latex_(self) -> str:
        return f"$${without_markup(self._latex_())}$$"

    def _rich_repr_(self, manager: Any, **unused: object) -> object:
        return typeset(self, manager)


def summary_line(value: object, status: str = PROVED) -> SummaryLine:
    """Return the line that shows a value. A series that shows its first terms only is not proved."""
    if isinstance(value, GeneratingFunction):
        tree = value._tree()
        return as_text(tree), as_latex(tree), status if has_formula(tree) else TERMS_ONLY
    return repr(value), str(latex(value)), status


def _equation_tree(s: GeneratingFunction, name: str) -> Node:
    """Return the minimal polynomial by the powers of ``name``, with a plus sign in front."""
    domain = s.parent()._domain
    rows = normalised(domain.working, s._equation_rows())
    sign = -1 if starts_with_minus(polynomial_tree(domain, rows[-1])) else 1
    terms = (
        times(shortest(polynomial_trees(domain, sign * row)), raised(symbol(name), j) if j else 1)
        for j, row in reversed(list(enumerate(rows)))
        if row
    )
    return related(for_users(total(*terms), domain, s.parent().variable_name()), "=", 0)


def series_ways(make: Callable[[], GeneratingFunction], weights: Weights) -> Ways:
    """Return the ways to say what a series is, the best first. The last gives terms."""

    def listed() -> tuple[str, str]:
        s = weights.sequence_of(make())
        values = s[: int(min(s._recipe.working.affordable(_TERMS), s._recipe.prec))]
        return ", ".join([*map(str, values), "..."]), ", ".join(
            [*(str(latex(c)) for c in values), r"\ldots"]
        )

    def described() -> SummaryLine:
        s = make()
        text, math, status = summary_line(s)
        if status != PROVED and s._recipe.algebraic:
            y = unused_letter([s.parent().variable_name(), *parameters(s.base_ring())], "yw")
            equation = _equation_tree(s, y)
            text, math = (
                f"{y} with {as_text(equation)}",
                rf"{y} \text{{ with }} {as_latex(equation)}",
            )
        elif status != PROVED:
            text, math, _ = summary_line(weights.sequence_of(s).recurrence())
        terms, typeset_terms = listed()
        return f"{text}\n{terms}", rf"{math} \quad ({typeset_terms})", PROVED

    return [described, lambda: (*listed(), TERMS_ONLY)]


def _growth_line(make: Callable[[], GeneratingFunction], weights: Weights) -> SummaryLine:
    text, math = weights.sequence_of(make()).asymptotics()._leading()
    if text == "0":
        raise ValueError("the terms end, and have no leading term")
    return text, math, PROVED


def _found_lines(ways: Mapping[str, Ways]) -> dict[str, SummaryLine]:
    """Return the best line for each label that is found in time."""
    lines, started, can_fork = {}, time.monotonic(), True
    for label, attempts in ways.items():
        is_late = time.monotonic() - started > _ALL_SECONDS
        for attempt in (attempts[-1:] if is_late else attempts) if can_fork else ():
            try:
                lines[label] = abandonable(attempt, _SECONDS / 4 if is_late else _SECONDS)
                break
            except NoProcess:
                can_fork = False
                break
            except (ValueError, ArithmeticError, NeedsMainThread):
                continue
        if not can_fork and (len(attempts) > 1 or label == "rows"):
            with suppress(ValueError, ArithmeticError, NeedsMainThread):
                lines[label] = attempts[-1]()  # it shows terms, which ends in this process too
    return lines


@holds_interrupts
class Summarised(Verdicts):
    """The method that gathers what the others find."""

    def _first_summary_lines(self) -> dict[str, Ways]:
        """Return the ways to the lines that come before the sums, by their labels."""
        rows = int(min(SHOWN_ROWS, self._source.known_rows()))
        return {"rows": [lambda: summary_line(self.table(rows), "")]}

    def _last_summary_lines(self) -> dict[str, Ways]:
        return {}

    def summary(self) -> Summary:
        r"""
        Return what a reference entry would list, each as a formula, an equation or terms.

        Each line says whether it is proved. A line that does not apply, or is not found within a
        second, is left out or shows terms; its own method may then still succeed.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: summary = riordan_arrays.Pascal().summary()
            sage: print(summary["row sums"])
            1/(1 - 2*x)
            1, 2, 4, 8, 16, 32, 64, 128, ...
        """
        ways = self._first_summary_lines()
        for label, method in (
            ("row sums", self.row_sums),
            ("alternating sums", self.alternating_row_sums),
            ("diagonal sums", self.diagonal_sums),
            ("central coefficients", self.central_coefficients),
        ):
            ways[label] = series_ways(method, self._weights)
            if label in _GROWTH_LABELS:
                ways[_GROWTH_LABELS[label]] = [partial(_growth_line, method, self._weights)]
        return Summary(_found_lines({**ways, **self._last_summary_lines()}))
