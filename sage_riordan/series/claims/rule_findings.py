"""The findings on one rule of a line: for each choice of its indices, and each cone of its range."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Callable, NamedTuple, TypeVar, cast

from sage.rings.rational_field import QQ

from ...base.fields.domain import Domain
from ...base.fields.domains import with_parameters
from ...base.support.bounded import GaveUp, budget
from ...base.support.truth import NO, UNDECIDED, YES
from ...logic.goals import Goal, equation
from ...provers.prover_table import Accepted, accepted, directly, provers_for, specialised
from ...text.reading.field_choice import in_a_large_field
from ...text.syntax.building import all_of, letters, related
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.lines import Rule
from ...text.writing.sentences import Sentence
from ...theories.summation.derivation import Decision
from .definitions import reading_domain
from .findings import Finding, Subject, combined_truth, proved_for
from .frames import Frame
from .further_indices import FurtherIndices
from .index_choice import Indexing, index_choices
from .linear_claims import as_recurrence
from .provisos import Known, Provisos
from .refutations import at_failure, doubt, later_frames
from .rule_checks import PROOF_SHARE, RuleCheck
from .rule_ranges import Ranges, head_of
from .series_subject import SeriesSubject
from .slips import slip_in

_T = TypeVar("_T")

#: A claim without sums goes to the checker at once, with this share of the time.
_FIRST_SHARE = 0.3


class _Piece(NamedTuple):
    """A ``rule`` on one ``frame`` of its range, less the ``excuses``. Its ``scope`` says the same for a reader."""

    rule: Rule
    indexing: Indexing
    frame: Frame
    excuses: list[Node]
    scope: Node
    #: The scope without the further indices.
    own_scope: Node


class RuleFinder:
    """Decides rules on a ``subject`` of this ``name``. ``language_over`` gives their words over a field."""

    def __init__(
        self,
        subject: Subject,
        name: str | None,
        language_over: Callable[[Domain], Language],
        ranges: Ranges,
    ) -> None:
        self._subject, self._name, self._language_over = subject, name, language_over
        self._language, self._ranges = language_over(subject.domain), ranges

    def findings(self, rule: Rule) -> list[Finding]:
        """Return the findings on a rule. If its first choice of indices leaves a doubt, another may prove it."""
        first, *others = index_choices(rule, self._name, self._language)
        found = self._with_indices(rule, first)
        for indexing in others:
            if combined_truth(found) is UNDECIDED:
                attempt = self._with_indices(rule, indexing)
                found = attempt if attempt and combined_truth(attempt) is YES else found
        read, generic = rule.mapped(self._language.as_read), self._other_letters(rule, first.whole)
        if combined_truth(found) is NO and (slip := slip_in(read, self._name, generic)):
            raise slip.error(
                f"the claim fails, but {slip.value} is neither one of its usual indices nor in "
                f"{self._subject.domain.field}; is it a slip?"
            )
        return [finding._replace(claim=related(read.left, "=", read.right)) for finding in found]

    def _other_letters(self, rule: Rule, names: Sequence[str]) -> list[str]:
        """Return the letters of a rule that are neither among ``names`` nor in the field."""
        free = letters(*map(self._language.resolved, rule.sides))
        return [name for name in free if name not in (*names, *self._language.parameters)]

    def _in_a_field(self, rule: Rule, names: Sequence[str], job: Callable[[Language], _T]) -> _T:
        """Return ``job`` of a language that has the constants of a rule, and all letters but ``names``."""
        domain = with_parameters(self._subject.domain, self._other_letters(rule, names))
        return in_a_large_field(domain, lambda own: job(self._language_over(own)))

    def _with_indices(self, rule: Rule, indexing: Indexing) -> list[Finding]:
        """Return the findings on a rule, for one choice of its indices."""
        found, all_excuses = [], self._ranges.excuses(rule)
        for frame in self._ranges.frames(rule, indexing.indices):
            excuses = [excuse for excuse in all_excuses if frame.meets(excuse)]
            if (scope := frame.without(excuses)) is None:
                # A rule that would say nothing is claimed in full.
                excuses, scope = [], frame.tree()
            whole = all_of(scope, self._ranges.of_further(rule, indexing))
            piece = _Piece(rule, indexing, frame, excuses, whole, scope)
            if indexing.further:
                found += self._in_a_field(rule, indexing.whole, partial(self._with_further, piece))
            else:
                found += self._with_generic_values(piece)
        return found

    def _with_further(self, piece: _Piece, language: Language) -> list[Finding]:
        check = FurtherIndices(language, piece.rule, piece.indexing, piece.scope)
        if (refuted := check.first_look(partial(self._with_generic_values, piece))) is not None:
            return [refuted]
        goal = self._goal(piece)
        is_plain = not any(node.kind == "bracket" for node in goal.claim.walk())
        if is_plain and (direct := accepted(language, goal, provers_for(goal), _FIRST_SHARE)):
            return [
                Finding(
                    YES, scope=piece.scope, proviso=self._proviso(piece, direct), accepted=direct
                )
            ]
        found = check.findings(partial(self._with_generic_values, piece), self.findings)
        if combined_truth(found) is not YES:
            return found
        generic = found[0].accepted
        return [
            found[0]._replace(scope=piece.scope, accepted=generic and specialised(generic, goal))
        ]

    def _with_generic_values(self, piece: _Piece) -> list[Finding]:
        """Return the finding with all letters but the indices generic; or none, if nothing is claimed."""
        found = self._in_a_field(piece.rule, piece.indexing.indices, partial(self._finding, piece))
        return [] if found is None else [found._replace(scope=piece.scope)]

    def _goal(self, piece: _Piece) -> Goal:
        read = piece.rule.mapped(self._language.as_read)
        return equation(read.left, read.right, piece.scope)

    def _proviso(self, piece: _Piece, found: Accepted | None, may_diverge: bool = False) -> str:
        """Return the words that a proof needs beside its scope."""
        whole, sides = piece.indexing.whole, map(self._language.resolved, piece.rule.sides)
        generic = self._other_letters(piece.rule, whole)
        provisos = Provisos(sides, Known(frozenset(whole)).given(piece.scope), generic)
        fragile = [name for name in provisos.discontinuous() if name in generic]
        words = f", with generic {', '.join(fragile)}" if fragile else ""
        if (generic or not found) and (provisos.may_lack_value() or may_diverge):
            words += ", wherever both sides have a value"
        return words

    def _decision(self, rule: Rule, check: RuleCheck) -> Decision:
        """Return the decision as a linear recurrence, by the terms of the rule, or by the subject's own means."""
        subject, name = self._subject, self._name
        if name is not None and isinstance(subject, SeriesSubject):
            language = self._language_over(reading_domain(subject.domain))
            with suppress(GaveUp), budget(share=PROOF_SHARE):
                return as_recurrence(language, subject, name, rule, check)
        found = check.decision()
        if found.truth is UNDECIDED and name is not None:
            return subject.decision_without_formula(check, name) or found
        return found

    def _finding(self, piece: _Piece, language: Language) -> Finding | None:
        """Return the finding over the field of a language, or ``None`` if nothing is claimed."""
        rule = piece.rule.mapped(language.resolved)
        check = RuleCheck(language, self._subject, rule, piece.frame, piece.excuses)
        if check.is_vacuous():
            return None
        goal = self._goal(piece)._replace(range=piece.own_scope)
        if check.is_plain() and (found := accepted(language, goal, [directly], _FIRST_SHARE)):
            return Finding(YES, proviso=self._proviso(piece, found), accepted=found)
        decision, search = self._decision(piece.rule, check), None
        if decision.truth is YES:
            with suppress(GaveUp):
                search = check.search(decision)
        if decision.truth is not NO:
            found = (
                accepted(language, goal, provers_for(goal, search)) if check.is_readable else None
            )
            if found is not None or decision.truth is YES:
                return Finding(
                    YES, proviso=self._proviso(piece, found, check.may_diverge), accepted=found
                )
            return Finding(UNDECIDED, sentences=partial(doubt, check, decision.reason))
        point = cast("tuple[int, ...]", decision.failure)
        values, head = check.letters_at(point), head_of(rule, self._name)
        place = tuple(values.values())
        if head is not None and (len(values) < self._subject.arity or rule.usual is not None):
            place = tuple(int(QQ(check.values.at(index, values))) for index in head.parts)
        return Finding(
            NO,
            sentences=partial(at_failure, check, point),
            counterexample=values or dict(zip("nk", place)),
            place=place,
            rest=partial(self._rest, piece, check, point),
        )

    @budget()
    def _rest(self, piece: _Piece, check: RuleCheck, point: tuple[int, ...]) -> list[Sentence]:
        """Return the sentence that a rule holds away from its first failure, if that is proved."""
        for frame in later_frames(check, point):
            if (scope := frame.without(piece.excuses)) is None:
                continue
            later = piece._replace(frame=frame, scope=scope, own_scope=scope)
            with suppress(ValueError):
                found = self._finding(later, check.language)
                if found is not None and found.truth is YES:
                    return [proved_for(scope, found.proviso)]
        return []
