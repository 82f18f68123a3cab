"""The findings on one rule of a line: for each choice of its indices, and each polyhedron of its range."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Callable, NamedTuple

from sage.rings.rational_field import QQ

from ...base.fields.domain import Domain
from ...base.fields.domains import with_parameters
from ...base.support.bounded import budget
from ...base.support.truth import NO, UNDECIDED, YES
from ...logic.goals import Goal
from ...text.reading.field_choice import in_a_large_field
from ...text.syntax.building import letters
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.lines import Rule
from ...text.writing.sentences import Sentence
from .excuses import Excuses
from .findings import Finding, Subject, combined_truth
from .frame_values import Point
from .frames import Frame
from .index_choice import index_choices
from .provisos import proviso_of
from .refutations import at_failure, doubt, is_inequality_in_one_index, later_frames
from .relation_checks import RelationCheck
from .rule_checks import RuleCheck
from .rule_heads import head_of
from .slips import slip_in

#: An inequality that fails again and again is followed for so many seconds.
_LATER_SECONDS = 3


class _Piece(NamedTuple):
    """A ``rule`` on one ``frame`` of its range, less the ``excuses``. Its ``scope`` says the same for a reader."""

    rule: Rule
    frame: Frame
    excuses: list[Node]
    scope: Node


class RuleFinder:
    """Decides rules on a ``subject`` of this ``name``. ``language_over`` gives their words over a field."""

    def __init__(
        self,
        subject: Subject,
        name: str | None,
        language_over: Callable[[Domain], Language],
        excuses: Excuses,
    ) -> None:
        self._subject, self._name, self._language_over = subject, name, language_over
        self._language, self._excuses = language_over(subject.domain), excuses

    def findings(self, rule: Rule) -> list[Finding]:
        """Return the findings on a rule. If its first choice of indices leaves a doubt, another may prove it."""
        first, *others = index_choices(rule, self._name, self._language)
        found = self._with_indices(rule, first)
        for names in others:
            if combined_truth(found) is UNDECIDED:
                attempt = self._with_indices(rule, names)
                found = attempt if attempt and combined_truth(attempt) is YES else found
        read, generic = rule.mapped(self._language.as_read), self._other_letters(rule, first)
        if combined_truth(found) is NO and (slip := slip_in(read, self._name, generic)):
            raise slip.error(
                f"the claim fails, but {slip.value} is neither one of its usual indices nor in "
                f"{self._subject.domain.field}; is it a slip?"
            )
        return [finding._replace(claim=read.claim) for finding in found]

    def _other_letters(self, rule: Rule, names: Sequence[str]) -> list[str]:
        """Return the letters of a rule that are neither among ``names`` nor in the field."""
        free = letters(self._language.resolved(rule.claim))
        return [name for name in free if name not in (*names, *self._language.parameters)]

    def _with_indices(self, rule: Rule, names: Sequence[str]) -> list[Finding]:
        """Return the findings on a rule with these indices, over a field that has its other letters and its constants."""
        domain = with_parameters(self._subject.domain, self._other_letters(rule, names))
        found, all_excuses = [], self._excuses.of(rule)
        for frame in self._excuses.ranges.frames(rule, names):
            excuses = [excuse for excuse in all_excuses if frame.meets(excuse)]
            if (scope := frame.without(excuses)) is None:
                # A rule that would say nothing is claimed in full.
                excuses, scope = [], frame.without([]) or frame.tree()
            piece = _Piece(rule, frame, excuses, scope)
            found.append(in_a_large_field(domain, partial(self._finding, piece)))
        return [finding for finding in found if finding is not None]

    def _finding(self, piece: _Piece, domain: Domain) -> Finding | None:
        """Return the finding over one field, or ``None`` if nothing is claimed."""
        goal = Goal(self._language.as_read(piece.rule.claim), piece.scope)
        language = self._language_over(domain)
        check = (RelationCheck if piece.rule.relation else RuleCheck)(
            language, self._subject, self._name or "", goal, piece.frame, piece.excuses
        )
        if check.is_vacuous():
            return None
        truth, failure, reason, steps = check.outcome()
        if truth is YES:
            proviso = proviso_of(goal, self._language, steps is not None)
            return Finding(YES, scope=piece.scope, proviso=proviso, accepted=steps)
        if failure is None:
            return Finding(UNDECIDED, scope=piece.scope, sentences=partial(doubt, check, reason))
        return self._refuted(piece, check, failure)

    def _refuted(self, piece: _Piece, check: RuleCheck, point: Point) -> Finding:
        """Return the finding on a failure. Its place is that of the term that the rule gives."""
        rule = piece.rule.mapped(check.language.resolved)
        values = {name: point[name] for name in piece.frame.letters}
        head = head_of(rule, self._name)
        place = tuple(values.values())
        if head is not None and (len(values) < self._subject.arity or rule.usual is not None):
            place = tuple(int(QQ(check.values.evaluator.at(index, values))) for index in head.parts)
        return Finding(
            NO,
            scope=piece.scope,
            sentences=partial(at_failure, check, point),
            counterexample=values or dict(zip("nk", place)),
            place=place,
            rest=partial(self._rest, piece, check, point),
        )

    @budget()
    def _rest(self, piece: _Piece, check: RuleCheck, point: Point) -> list[Sentence]:
        """Return the sentence that a rule holds away from its first failure, if that is proved."""
        for frame in later_frames(check, point):
            if (scope := frame.without(piece.excuses)) is None:
                continue
            with suppress(ValueError):
                later = piece._replace(frame=frame, scope=scope)
                found = self._finding(later, check.language.domain)
                if found is not None and found.truth is YES:
                    return [["The claim is proved for ", scope, f"{found.proviso}."]]
                if found is not None and is_inequality_in_one_index(check):
                    with budget(_LATER_SECONDS):
                        return found.rest()
        return []
