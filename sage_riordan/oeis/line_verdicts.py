"""The verdict on one statement about an entry."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import inf
from typing import Callable, NamedTuple

from ..base.support.bounded import budget
from ..base.support.truth import NO, YES
from ..logic.checker import THEOREMS
from ..series.claims.findings import Finding, Subject, combined_truth, first_refutation
from ..series.claims.function_lines import coefficient_inside, series_variable, written_sides
from ..series.claims.line_checks import Line
from ..series.definitions.from_function import is_implicit
from ..series.definitions.given_names import Where
from ..series.proofs.proof import Proof, proof_of
from ..text.syntax.building import ALWAYS, call, letter_form, letters, related, symbol, times
from ..text.syntax.tree import Node
from ..text.terms.lines import claims_in, is_on_terms
from ..text.writing.sentences import Sentence, sentence_text
from ..text.writing.writer import as_text
from .entry_definitions import cause_of
from .entry_statements import is_own_term

#: A line that states no range may fail at so many first indices, or rows, and still be proved later.
_FIRST_INDICES = {1: 10, 2: 4}
#: Where only the published terms are known, so many of them, or of their rows, must lie past such failures.
_TERMS_LEFT = {1: 5, 2: 3}
#: A formula may have no value at so many first indices.
_INDICES_WITHOUT_VALUE = 3
#: The seconds for seeing whether another reading fails too.
_GLANCE_SECONDS = 0.5


class Verdict(NamedTuple):
    """A ``word`` such as "proved", and why. A refutation has the ``point`` at which the line fails."""

    word: str
    reason: str
    proof: Proof | None = None
    start: int | None = None
    point: dict[str, int] | None = None
    #: For a proof: the range that it covers, in words, and the theorems that it takes on trust.
    scope: str = ""
    trusted: Sequence[str] = ()
    #: For a refutation: the sentence on where the line is proved, if there is such a range.
    rest: Callable[[], list[Sentence]] = list


def _sentences(finding: Finding) -> str:
    return " ".join(map(sentence_text, finding.sentences()))


def _place(point: dict[str, int]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in point.items())


def _scope(findings: Sequence[Finding]) -> str:
    """Return the range of a proof, if it has one range."""
    scopes = {as_text(finding.scope) for finding in findings if finding.scope != ALWAYS}
    return f" for {scopes.pop()}" if len(scopes) == 1 and len(findings) == 1 else ""


def _trusted(findings: Sequence[Finding]) -> list[str]:
    rules = {finding.accepted.step.rule for finding in findings if finding.accepted}
    return sorted(rules.intersection(THEOREMS))


def _refutation(findings: Sequence[Finding]) -> Verdict:
    refuted = first_refutation(findings) or findings[0]
    point = dict(refuted.counterexample or {})
    heading = f"It fails at {_place(point)}." if point else "It is false."
    reason = f"{heading} {_sentences(refuted)}"
    return Verdict("refuted", reason, proof_of(findings), point=point, rest=refuted.rest)


def _on_terms(statement: Node, where: Where) -> Node:
    """Return a formula for the generating function of a sequence as one for its terms, which can have a range."""
    claim, *others = statement.parts
    what = claim.parts[0]
    if what.kind != "function" or claims_in(statement) != [claim] or is_implicit(statement, where):
        return statement
    if len(formulas := written_sides(what)) > 1:
        formulas = formulas[1:]
    if len(formulas) > 1 or "n" in letters(*formulas):
        return statement
    n, variable = symbol("n"), series_variable(formulas, [clause.value[0] for clause in others])
    term = coefficient_inside(variable, n, formulas[0])
    right = times(call("factorial", n), term) if what.value.exponential else term
    equation = related(Node("indexed", "a", (n,)), "=", right)
    return statement.with_parts([claim.with_parts([equation, ALWAYS]), *others])


class Trial:
    """A ``statement`` that is held against a ``subject``, which is the definition of an entry or its published terms."""

    def __init__(self, subject: Subject, statement: Node, where: Where) -> None:
        self._subject, self._statement, self._where = subject, statement, where
        self._corner = subject.corner or (0,)

    def _findings(self, statement: Node) -> list[Finding]:
        return Line(self._subject, statement, self._where).findings()

    def fails(self) -> bool:
        """Return whether the statement is refuted, or has no value, at a glance."""
        with suppress(ValueError, ArithmeticError), budget(_GLANCE_SECONDS):
            return combined_truth(self._findings(self._statement)) is NO
        return True

    def _unrefuted(
        self, findings: Sequence[Finding], start: int | None = None, letter: str = ""
    ) -> Verdict:
        since = (
            "" if start is None else f"It states no range, and fails before {letter} = {start}. "
        )
        if combined_truth(findings) is YES:
            word = "proved" if start is None else "proved later"
            return Verdict(
                word,
                since.strip(),
                proof_of(findings),
                start,
                None,
                _scope(findings),
                _trusted(findings),
            )
        if self._subject.known_rows() < inf:
            reason = "No line defines the entry, and the published terms do not refute this one."
        else:
            reason = " ".join(
                _sentences(finding) for finding in findings if finding.truth is not YES
            )
        return Verdict("unknown", since + reason, proof_of(findings), start)

    def _open_claims(self, statement: Node) -> tuple[str, list[Node], int]:
        """Return the row index of the claims that state no range, those claims, and the last start that they may get."""
        claims = [
            c for c in claims_in(statement) if c.parts[1] == ALWAYS and is_on_terms(c.parts[0])
        ]
        rows = [node.parts[0] for claim in claims for node in claim.walk() if is_own_term(node)]
        names = [name for name in letters(*claims) if name in letters(*rows)]
        letter = "n" if "n" in letters(*claims) or not names else names[0]
        back = max([0, *(-(letter_form(row) or {}).get("", 0) for row in rows)])
        arity = self._subject.arity
        last = min(
            self._corner[0] + back + _FIRST_INDICES[arity],
            self._subject.known_rows() - _TERMS_LEFT[arity],
        )
        return letter, [claim for claim in claims if letter in letters(claim)], int(last)

    def _later(self, statement: Node, failure: Verdict) -> Verdict:
        """Return the verdict on a statement that fails, or has no value, once its first indices are left out."""
        letter, claims, last = self._open_claims(statement)
        start = max((failure.point or {}).get(letter, self._corner[0]) + 1, self._corner[0])
        while claims and start <= last:
            bound = related(symbol(letter), ">=", start)
            clauses = (
                c.with_parts([c.parts[0], bound]) if c in claims else c for c in statement.parts
            )
            try:
                findings = self._findings(statement.with_parts(clauses))
            except ValueError:
                if failure.word == "refuted" or start > self._corner[0] + _INDICES_WITHOUT_VALUE:
                    break
                start += 1
                continue
            if combined_truth(findings) is not NO:
                return self._unrefuted(findings, start, letter)
            found = _refutation(findings)
            index, first = ((own.point or {}).get(letter, -1) for own in (found, failure))
            # A failure after a run of indices at which the line holds says more than one at the very start.
            if first < self._corner[0] or index >= start + _TERMS_LEFT[1]:
                failure = found
            if index < start:
                break
            start = index + 1
        return failure

    def verdict(self) -> Verdict:
        statement = self._statement
        try:
            findings = self._findings(statement)
        except ValueError as error:
            unread = Verdict("skipped", f"It was not decided: {cause_of(error)}.")
            return self._later(statement, unread) if "no value at" in str(error) else unread
        if combined_truth(findings) is not NO:
            return self._unrefuted(findings)
        if self._subject.arity == 1:
            statement = _on_terms(statement, self._where)
        return self._later(statement, _refutation(findings))
