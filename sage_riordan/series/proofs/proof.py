"""A proof, a refutation or a doubt, as users get it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from functools import cached_property, partial
from typing import Any, Callable, NamedTuple

from sage.misc.unknown import Unknown, UnknownClass
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from ...base.support.interrupts import holding_interrupts
from ...base.support.saving import restores, saved, saved_record
from ...base.support.truth import YES, Verdict
from ...base.support.types import Reduction
from ...logic.checker import THEOREMS
from ...logic.goals import Goal
from ...text.syntax.building import all_of, related, symbol
from ...text.syntax.tree import Node
from ...text.terms.lines import is_equation, is_on_terms
from ...text.writing.sentences import Sentence, sentence_latex, sentence_text
from ...text.writing.writer import typeset, without_markup
from ..claims.findings import Finding, Subject, combined_truth, first_refutation
from ..claims.line_checks import Line
from .proof_lines import proof_lines
from .written_proof import WrittenProof, plain_goal, writer_for

#: A sentence as text and as LaTeX.
_Line = tuple[str, str]


@saved_record
class ProofStep(NamedTuple):
    """One step of a :class:`Proof`: the name of its ``rule``, and its ``statement``, which :func:`prove` reads."""

    rule: str
    statement: str


class _Content(NamedTuple):
    """All that is written of a proof. With no certificate, the ``obstacle`` says why."""

    lines: Sequence[_Line]
    statement: str = ""
    steps: Sequence[ProofStep] = ()
    certificate: dict[str, Any] | None = None
    obstacle: str = "it was saved by a release that had none; prove the claim again"


def _lines(sentences: Iterable[Sentence]) -> list[_Line]:
    return [(sentence_text(parts), sentence_latex(parts)) for parts in sentences]


class Proof(SageObject):
    r"""
    A proof of a claim, a refutation, or the reason why there is neither.

    :func:`prove`, :meth:`GeneratingFunction.proof` and :meth:`RiordanArray.proof` return one.
    ``holds`` is ``True``, ``False`` or ``Unknown``, and only a proof is true as a bool.
    ``counterexample`` has the first indices at which the claim fails, and else is ``None``.

    The first line is the theorem, with its exact range. The checker has accepted each step under it.
    They print as text, and are typeset in Jupyter.

    EXAMPLES::

        sage: from sage_riordan import prove
        sage: p = prove("Sum_{k=0..n} binomial(n,k) = n^2 - n + 2, for n >= 1"); p
        False at n = 4.
        The claim was read as sum(binomial(n, k), k, 0, n) = n^2 - n + 2, for n >= 1.
        There the left side is 16, and the right side is 14.
        sage: p.holds, p.counterexample
        (False, {'n': 4})
    """

    def __init__(
        self,
        holds: Verdict | None,
        counterexample: Mapping[str, int] | None,
        content: Callable[[], _Content],
    ) -> None:
        self.holds = Unknown if holds is None else holds
        self.counterexample = (
            None if counterexample is None else {name: ZZ(i) for name, i in counterexample.items()}
        )
        self._writing = content

    @cached_property
    def _content(self) -> _Content:
        return holding_interrupts(self._writing)()

    @property
    def _lines(self) -> list[_Line]:
        return list(self._content.lines)

    @property
    def statement(self) -> str:
        r"""
        The claim as it was read, with its exact range and its definitions, as text that reads back.

        EXAMPLES::

            sage: from sage_riordan import riordan_series
            sage: riordan_series.Fibonacci().proof("a(n) = a(n-1) + a(n-2)").statement
            'a(n) = a(n-1) + a(n-2), for n >= 2, where a(n) = [x^n] x/(1 - x - x^2)'
        """
        return self._content.statement

    @property
    def steps(self) -> list[ProofStep]:
        r"""
        The steps that the checker has accepted, each with a ``rule`` and a ``statement``.

        A refutation and a doubt have none. The manual's page "Proofs" explains the rules.

        EXAMPLES::

            sage: from sage_riordan import prove
            sage: steps = prove("Sum_{k=0..n} C(n,k)^2 = C(2n,n)").steps
            sage: [step.rule for step in steps]
            ['terms', 'composition', 'terms']
            sage: prove(steps[0].statement).holds
            True
        """
        return list(self._content.steps)

    @property
    def trusted(self) -> list[str]:
        r"""
        The names of the theorems that the checker has taken on trust.

        EXAMPLES::

            sage: from sage_riordan import riordan_series
            sage: riordan_series.Catalan().proof("a(n) = binomial(2n,n)/(n+1)").trusted
            []
            sage: riordan_series.Catalan().proof("Hankel transform is 1").trusted
            ['Hankel laws']
        """
        if self.holds is True and not self.steps:
            return ["unchecked search"]
        return sorted({step.rule for step in self.steps if step.rule in THEOREMS})

    def certificate(self) -> dict[str, Any]:
        r"""
        Return the proof as plain data for ``json``, which :func:`check_certificate` checks anywhere.

        EXAMPLES::

            sage: from sage_riordan import prove
            sage: prove("C(n+1,k+1) = C(n,k) + C(n,k+1)").certificate()
            {'claim': 'binomial(n + 1, k + 1) = binomial(n, k) + binomial(n, k + 1), for 0 <= k <= n',
             'format': 1,
             'steps': [{'rule': 'terms',
               'statement': 'binomial(n + 1, k + 1) = binomial(n, k) + binomial(n, k + 1), for 0 <= k <= n'}]}
        """
        if self.holds is not True:
            raise ValueError("only a claim that is proved has a certificate")
        if self._content.certificate is None:
            raise ValueError(f"this proof has no certificate: {self._content.obstacle}")
        return deepcopy(self._content.certificate)

    def __reduce__(self) -> Reduction:
        holds = None if self.holds is Unknown else self.holds
        return saved("Proof", holds, self.counterexample, *self._content)

    def __bool__(self) -> bool:
        return self.holds is True

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Proof) and self._lines == other._lines

    def __hash__(self) -> int:
        return hash(repr(self))

    def _repr_(self) -> str:
        return "\n".join(text for text, _ in self._lines)

    def _latex_(self) -> str:
        rows = (rf"\displaystyle {math}" for _, math in self._lines)
        return "\\begin{array}{l}\n" + " \\\\[1.5ex]\n".join(rows) + "\n\\end{array}"

    def _repr_latex_(self) -> str:
        return f"$${without_markup(self._latex_())}$$"

    def _rich_repr_(self, manager: Any, **unused: object) -> object:
        return typeset(self, manager)


@restores("Proof")
def _saved_proof(
    holds: bool | None, counterexample: Mapping[str, int] | None, *content: Any
) -> Proof:
    return Proof(holds, counterexample, partial(_Content, *content))


def _of_steps(findings: Sequence[Finding]) -> _Content:
    """Return the content of a proof, from the steps that the checker has accepted for each finding."""
    proof = WrittenProof([finding.accepted for finding in findings if finding.accepted])
    lines = proof_lines(proof, [f.proviso for f in findings], [f.sentences() for f in findings])
    steps = [ProofStep(step.rule, proof.statement_of(step)) for step in proof.steps]
    obstacle = proof.writer.obstacle
    return _Content(
        _lines(lines), proof.statement(), steps, None if obstacle else proof.certificate(), obstacle
    )


def _without_steps(
    findings: Sequence[Finding], sentences: Callable[[], list[Sentence]]
) -> _Content:
    """Return the content of a refutation or of a doubt."""
    stated = [(Goal(f.claim, f.scope), f.language) for f in findings if f.claim and f.language]
    writer = writer_for([tree for goal, _ in stated for tree in goal], [own for _, own in stated])
    goals = [plain_goal(writer, goal, language) for goal, language in stated]
    return _Content(_lines(sentences()), writer.statement(goals))


def _about(finding: Finding, findings: Sequence[Finding]) -> Sentence:
    return [": ", finding.claim] if len(findings) > 1 and finding.claim is not None else []


def _as_read(finding: Finding) -> list[Sentence]:
    """Return the claim as it was read, so that the reader of a refutation can see a misreading."""
    if finding.claim is None:
        return []
    return [["The claim was read as ", Node("claim", None, (finding.claim, finding.scope)), "."]]


def proof_of(findings: Sequence[Finding], remarks: Callable[[], list[Sentence]] = list) -> Proof:
    """Return the proof object for the findings on a line. ``remarks`` are added to a refutation."""
    if (refuted := first_refutation(findings)) is not None:
        values = [
            related(symbol(name), "=", i) for name, i in (refuted.counterexample or {}).items()
        ]
        place: Sentence = [" at ", all_of(*values)] if values else []
        heading: Sentence = ["False", *place, "."]

        def refutation() -> list[Sentence]:
            return [heading, *_as_read(refuted), *refuted.sentences(), *refuted.rest(), *remarks()]

        return Proof(
            False, refuted.counterexample or None, partial(_without_steps, findings, refutation)
        )
    if doubts := [finding for finding in findings if finding.accepted is None]:

        def doubt() -> list[Sentence]:
            return [
                line
                for f in doubts
                for line in (["Unknown", *_about(f, findings), "."], *f.sentences())
            ]

        return Proof(Unknown, None, partial(_without_steps, findings, doubt))
    return Proof(True, None, partial(_of_steps, findings))


def proof_about(
    subject: Subject, claim: object, where: Mapping[str, Any] | None, start: int | None = None
) -> Proof:
    """Return the proof object for a line about a subject."""

    def is_not_proved(other: Subject) -> bool:
        with suppress(ValueError):
            return combined_truth(Line(other, claim, where, start).findings()) is not YES
        return True

    findings = Line(subject, claim, where, start).findings()
    has_relations = any(
        f.claim and is_on_terms(f.claim) and not is_equation(f.claim) for f in findings
    )
    return proof_of(findings, list if has_relations else partial(subject.remarks, is_not_proved))


def first_failure_in(findings: Sequence[Finding]) -> tuple[Integer, ...] | UnknownClass | None:
    """Return the first place at which a line fails, ``None`` if it is proved, or ``Unknown``."""
    if (refuted := first_refutation(findings)) is None:
        return None if combined_truth(findings) is YES else Unknown
    if refuted.place is None:
        raise ValueError("this claim is false, but fails at no index; proof() says why it is false")
    return tuple(map(ZZ, refuted.place))
