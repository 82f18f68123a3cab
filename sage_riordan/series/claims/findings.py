"""What is found out about one claim, and the subject that a claim speaks of."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import inf
from typing import Any, Callable, NamedTuple

from ...base.fields.domain import Domain
from ...base.support.bounded import GaveUp
from ...base.support.truth import NO, Truth, all_hold
from ...base.support.types import Coefficient
from ...provers.prover_table import Accepted
from ...text.syntax.building import ALWAYS
from ...text.syntax.tree import Node
from ...text.terms.language import Language, Meaning
from ...text.terms.lines import Rule
from ...text.writing.sentences import Sentence, sentence


def _nothing() -> list[Sentence]:
    return []


class Outcome(NamedTuple):
    """Whether one equation holds: its steps if they are ``accepted``, its first ``failure``, or the ``reason`` of a doubt."""

    truth: Truth
    failure: Mapping[str, int] | None = None
    reason: str = ""
    accepted: Accepted | None = None


class Finding(NamedTuple):
    """Whether a ``claim`` holds on its ``scope``. The sentences are written only if they are asked for."""

    truth: Truth
    claim: Node | None = None
    scope: Node = ALWAYS
    sentences: Callable[[], list[Sentence]] = _nothing
    #: The first failing values of the letters, and the index or the entry that they stand for.
    counterexample: dict[str, int] | None = None
    place: tuple[int, ...] | None = None
    #: Words to follow the scope, with what is asked of the parameters.
    proviso: str = ""
    #: For a refutation: where the claim does hold.
    rest: Callable[[], list[Sentence]] = _nothing
    #: For a claim that holds: its steps. A finding without them goes no further than its line.
    accepted: Accepted | None = None
    #: What the names in the claim mean.
    language: Language | None = None


def said(template: str, *parts: Node | str) -> Callable[[], list[Sentence]]:
    """Return the sentences of a finding that has one."""
    return lambda: [sentence(template, *parts)]


class Subject:
    """A sequence or an array, of which a line makes claims. A bare identity has this empty one."""

    #: The number of its indices.
    arity = 0
    #: The indices of its first term, if it is an entry of the OEIS. Nothing is claimed before them.
    corner: tuple[int, ...] | None = None
    #: Whether some inequalities on all its entries go to :meth:`findings`, which has criteria for them.
    has_criteria = False

    def __init__(self, domain: Domain) -> None:
        self.domain = domain

    def term_tree(self, *indices: Node) -> Node:
        """Return a term as a formula, or raise :class:`NotATerm`."""
        raise NotImplementedError

    def term(self, *indices: int) -> Coefficient:
        """Return a term in the working field. It is 0 outside the range of the indices."""
        raise NotImplementedError

    def known_rows(self) -> float:
        """Return how many terms, or rows, the input determines."""
        return inf

    def meaning(self, domain: Domain) -> Meaning:
        """Return the subject for the formulas over a field that holds its own."""
        return Meaning(self.term_tree, self.term).carried(self.domain, domain)

    def rules_of_function(self, claim: Node, language: Language, name: str) -> list[Rule] | None:
        """Return a claim on a generating function as claims on terms, if that is how it is decided."""
        return None

    def findings(self, claim: Node, language: Language) -> list[Finding]:
        """Return what is found on a claim that is no equation between terms."""
        raise claim.error("this says something of a sequence or an array; use its method proof()")

    def decision_on_recurrence(self, check: Any, name: str) -> Outcome:
        """Return the decision on the goal of a ``RuleCheck`` that is a linear recurrence, or give up."""
        raise GaveUp("it is no linear recurrence")

    def decision_without_formula(self, check: Any, name: str) -> Outcome | None:
        """Return a decision on the rule of a ``RuleCheck`` in which the subject could not be a formula."""
        return None

    def restated(self) -> tuple[Subject, Sentence] | None:
        """Return the same terms by another formula, which may suit a proof better, and why they are the same."""
        return None

    def on_row_sums(self, equation: Node, name: str) -> tuple[Subject, Node, Sentence] | None:
        """Return the row sums, an equation that speaks of them alone as one on a sequence, and their series."""
        return None

    def remarks(self, refuted: Callable[[Subject], bool]) -> list[Sentence]:
        """Return what else may have been meant, given a test of whether a claim fails for a subject."""
        return []


def combined_truth(findings: Iterable[Finding]) -> Truth:
    return all_hold(finding.truth for finding in findings)


def first_refutation(findings: Iterable[Finding]) -> Finding | None:
    """Return the finding with the first failure, or else any that is refuted."""
    refuted = (finding for finding in findings if finding.truth is NO)
    return min(
        refuted, key=lambda finding: (finding.place is None, finding.place or ()), default=None
    )
