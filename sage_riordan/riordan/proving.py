"""The two doors for a claim that stands on its own: :func:`prove`, and :func:`check_certificate`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..base.support.bounded import budget
from ..base.support.interrupts import holding_interrupts
from ..base.support.truth import UNDECIDED, YES
from ..base.support.types import FormulaLike
from ..logic.certificate_format import checked
from ..logic.checker import THEOREMS
from ..logic.goals import Step
from ..provers.prover_table import Accepted
from ..series.claims.findings import Finding
from ..series.claims.line_checks import Line
from ..series.claims.provisos import proviso_of
from ..series.proofs.proof import Proof, proof_about, proof_of
from ..text.writing.writer import as_text
from .defined_subjects import with_subject


@holding_interrupts
def prove(identity: FormulaLike, where: Mapping[str, Any] | None = None) -> Proof:
    r"""
    Return a :class:`Proof` or a refutation of an identity, for all values of its indices.

    The indices are the free letters in the limits of sums, or else `n` and `k`, and any letter that
    has to be an integer. They run from 0 on, with `k \leq n`, unless the text has a range. All other
    letters are parameters. The manual's page "Sums and identities" has the exact rules.

    INPUT:

    - ``identity`` -- an equation, as text or as an expression of Sage or of SymPy
    - ``where`` -- (optional) dictionary; the sequences, arrays and series that the text names

    EXAMPLES::

        sage: from sage_riordan import prove
        sage: prove("Sum_{k=0..floor(n/2)} C(n,2k) 2^(n-2k) Catalan(k) = Catalan(n+1)")
        Proved for all n >= 0: sum(binomial(n, 2*k)*2^(n - 2*k)*Catalan(k), k, 0, floor(n/2)) = Catalan(n + 1).
        1. binomial(2*n, n)/(n + 1) = [x^n] (1 - sqrt(1 - 4*x))/(2*x), for n >= 0. By series: both sides have the same generating function.
        2. sum(2^(n - 2*k)*binomial(n, 2*k)*binomial(2*k, k)/(k + 1), k, 0, floor(n/2)) = sum(2^(n - 2*k)*([x^(n - 2*k)] 1/(1 - x)^(2*k + 1))*([x^k] (1 - sqrt(1 - 4*x))/(2*x)), k, 0, floor(n/2)), for n >= 0. By terms, from 1: the sides agree term by term.
        3. That right side is 2^n*([x^n] (2 - 2*x - 2*sqrt(1 - 2*x))/x^2), for n >= 0. By composition: the fundamental theorem of Riordan arrays sums over k, for the array (1/(1 - 2*x), x^2/(1 - 2*x)^2) times a vector.
        4. The claim holds. By series, from 2 and 3: both sides have the same generating function.
        sage: prove("Sum_{k=0..n} C(a,k) C(b,n-k) = C(a+b,n)").holds
        True

    REFERENCES:

    - [Spr1994]_, [PWZ1996]_

    .. SEEALSO::

        :meth:`GeneratingFunction.proof`, :meth:`RiordanArray.proof`
    """
    subject, claim = with_subject(identity)
    return proof_about(subject, claim, where)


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
