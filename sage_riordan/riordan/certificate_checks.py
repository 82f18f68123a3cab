"""The proof that a certificate holds."""

from __future__ import annotations

from typing import Any

from ..base.support.bounded import budget
from ..base.support.interrupts import holding_interrupts
from ..base.support.truth import UNDECIDED, YES
from ..logic.certificate_format import checked
from ..logic.checker import THEOREMS
from ..logic.goals import Step
from ..provers.prover_table import Accepted
from ..series.claims.findings import Finding
from ..series.claims.line_checks import Line
from ..series.claims.provisos import proviso_of
from ..series.proofs.proof import Proof, proof_of
from ..text.writing.writer import as_text
from .defined_subjects import with_subject


def _by_theorem(step: Step, statement: str) -> Finding:
    """Return what the routine for a theorem finds on a step: a yes only on the very range that is stated."""
    findings = Line(*with_subject(statement)).findings()
    for finding in findings:
        if finding.accepted is None or as_text(finding.scope) != as_text(step.goal.range):
            return Finding(UNDECIDED)
        if finding.accepted.step.rule != step.rule and step.rule != "unchecked search":
            return Finding(UNDECIDED)
    return findings[0]


@holding_interrupts
def check_certificate(data: Any) -> Proof:
    r"""
    Return the :class:`Proof` that a certificate holds, once the checker has accepted each of its steps.

    Nothing is searched for, and no text is evaluated. A step that names one of the trusted theorems
    is handed to the routine for that theorem. If a step does not follow, or none states the claim,
    a ``ValueError`` names it.

    INPUT:

    - ``data`` -- dictionary, as :meth:`Proof.certificate` and ``json`` give it

    EXAMPLES::

        sage: import json
        sage: from sage_riordan import check_certificate, prove
        sage: text = json.dumps(prove("Sum_{k=0..n} C(n,k)^2 = C(2n,n)").certificate())
        sage: check_certificate(json.loads(text)).holds
        True
        sage: check_certificate(json.loads(text.replace("2*n, n", "2*n, n + 1")))
        Traceback (most recent call last):
        ...
        ValueError: step 3 (terms) is refused: ...
    """
    explained: dict[str, Finding] = {}

    def theorem_gives(step: Step, statement: str) -> bool:
        found = explained[as_text(step.goal.claim)] = _by_theorem(step, statement)
        return found.truth is YES

    with budget():
        derivation, conclusions = checked(data, theorem_gives)
    findings = []
    for accepted in (Accepted(derivation, position) for position in conclusions):
        rule, goal = accepted.step.rule, accepted.step.goal
        if rule in THEOREMS:
            findings.append(explained[as_text(goal.claim)]._replace(accepted=accepted))
        else:
            language = derivation.language.hiding(derivation.language.parameters)
            findings.append(
                Finding(YES, proviso=proviso_of(goal, language, True), accepted=accepted)
            )
    return proof_of(findings)
