"""The outcome of checking an entry, as users get it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any, Callable, NamedTuple

from sage.misc.latex import latex
from sage.structure.sage_object import SageObject

from ..base.support.interrupts import holding_interrupts
from ..base.support.saving import restores, saved, saved_record
from ..base.support.types import Reduction
from ..series.proofs.proof import Proof
from .report_formats import Plain, as_html, as_latex, as_table


@saved_record
class CheckedLine(NamedTuple):
    """
    One line of a :class:`Report`.

    It has its ``text`` as published, a ``verdict`` with its ``reason``, the :class:`~sage_riordan.Proof` or the
    refutation in ``proof``, and whether the entry calls it a ``conjecture``. A line that fails at first holds from
    ``start`` on. For a conjecture that is settled, ``sentence`` can be submitted to the OEIS.
    """

    text: str
    verdict: str
    reason: str
    proof: Proof | None = None
    conjecture: bool = False
    start: int | None = None
    sentence: str | None = None


@saved_record
class Addition(NamedTuple):
    """A proved line that an entry lacks: its ``kind``, its ``text``, and its ``proof``."""

    kind: str
    text: str
    proof: Proof


def _plain_line(line: CheckedLine) -> Plain:
    found: Plain = {key: value for key, value in line._asdict().items() if key != "proof"}
    if line.sentence and line.proof is not None:
        found.update(proof=repr(line.proof), latex=str(latex(line.proof)))
    return found


class Report(SageObject):
    r"""
    The verdicts on the lines of an entry. :meth:`Entry.check` returns one.

    ``lines`` has a :class:`CheckedLine` for each formula line, and then for each conjecture in a comment.
    ``id``, ``name`` and ``definition`` are those of the entry. A report prints as a table, and is typeset in Jupyter.

    EXAMPLES::

        sage: from sage_riordan import oeis_entry
        sage: report = oeis_entry({"number": 999001, "name": "a(n) = n*2^n.", "offset": "0", "data": "0,2,8,24",
        ....:     "formula": ["Conjecture: a(n) = 4*a(n-1) - 4*a(n-2).", "a(n) = 2*n^2."]}).check()
        sage: [line.verdict for line in report.lines]
        ['proved', 'refuted']
        sage: report.lines[1].reason
        'It fails at n = 3. There the left side is 24, and the right side is 18.'
    """

    def __init__(
        self,
        id: str,
        name: str,
        definition: str | None,
        lines: Sequence[CheckedLine],
        additions: Callable[[], list[Addition]],
    ) -> None:
        self.id, self.name, self.definition, self.lines = id, name, definition, list(lines)
        self._finding_additions = additions

    @cached_property
    def additions(self) -> list[Addition]:
        r"""
        What is proved of the entry, and of a kind that it lacks: its pair, a recurrence, a formula, its growth.

        EXAMPLES::

            sage: from sage_riordan import oeis_entry
            sage: entry = oeis_entry({"number": 999002, "name": "Expansion of 1/sqrt(1 - 4*x).", "offset": "0"})
            sage: [addition.text for addition in entry.check().additions]
            ['n*a(n) = 2*(2*n - 1)*a(n-1), for n >= 1',
             'a(n) = binomial(2*n, n), for n >= 0',
             'a(n) ~ 4^n/(sqrt(pi)*sqrt(n))']
        """
        return holding_interrupts(self._finding_additions)()

    def data(self) -> dict[str, Any]:
        r"""
        Return the report as plain data for ``json``. A conjecture that is settled has its proof, as text and as LaTeX.

        EXAMPLES::

            sage: from sage_riordan import oeis_entry
            sage: entry = oeis_entry({"number": 999003, "name": "a(n) = 2^n.", "offset": "0", "formula": ["G.f.: 1/(1-2*x)."]})
            sage: entry.check().data()["lines"][0]["verdict"]
            'proved'
        """
        return {
            "id": self.id,
            "name": self.name,
            "definition": self.definition,
            "lines": list(map(_plain_line, self.lines)),
            "additions": [
                {"kind": own.kind, "text": own.text, "trusted": own.proof.trusted}
                for own in self.additions
            ],
        }

    def __reduce__(self) -> Reduction:
        return saved("Report", self.id, self.name, self.definition, self.lines, self.additions)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Report) and self.data() == other.data()

    def __hash__(self) -> int:
        return hash(self.id)

    def _repr_(self) -> str:
        return as_table(self.data())

    def _latex_(self) -> str:
        return as_latex(self.data())

    def _repr_html_(self) -> str:
        return as_html(self.data(), is_typeset=True)

    def _rich_repr_(self, manager: Any, **unused: object) -> object:
        if (
            manager.types.OutputHtml not in manager.supported_output()
            or manager.preferences.text == "plain"
        ):
            return None
        return manager.types.OutputHtml(self._repr_html_())


@restores("Report")
def _saved_report(
    id: str, name: str, definition: str | None, lines: list[CheckedLine], additions: list[Addition]
) -> Report:
    return Report(id, name, definition, lines, partial(list, additions))
