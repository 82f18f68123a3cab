"""The findings on one rule of a line: for each choice of its indices, and each cone of its range."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import Callable, NamedTuple, TypeVar

from sage.rings.rational_field import QQ

from ...base.fields.domain import Domain
from ...base.fields.domains import with_parameters
from ...base.support.bounded import GaveUp, budget
from ...base.support.poles import Pole
from ...base.support.truth import NO, UNDECIDED, YES
from ...logic.goals import Goal, equation
from ...provers.prover_table import Accepted, accepted, first_provers, later_provers, specialised
from ...provers.term_search import TermSearch
from ...text.reading.field_choice import in_a_large_field
from ...text.syntax.building import all_of, letters, related
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.lines import Rule
from ...text.writing.sentences import Sentence
from .excuses import Excuses
from .findings import Finding, Subject, combined_truth, proved_for
from .frames import Frame, Point
from .further_indices import FurtherIndices
from .index_choice import Indexing, index_choices
from .provisos import proviso_of
from .refutations import at_failure, doubt, later_frames
from .rule_checks import RuleCheck
from .rule_heads import head_of
from .slips import slip_in

_T = TypeVar("_T")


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
        excuses: Excuses,
    ) -> None:
        self._subject, self._name, self._language_over = subject, name, language_over
        self._language, self._excuses, self._ranges = (
            language_over(subject.domain),
            excuses,
            excuses.ranges,
        )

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
        found, all_excuses = [], self._excuses.of(rule)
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
        """Return the findings on a rule that has more indices than the searches run over."""
        check = FurtherIndices(language, piece.rule, piece.indexing, piece.scope)
        with_generic_values, goal = partial(self._with_generic_values, piece), self._goal(piece)
        if (refuted := check.first_look(with_generic_values)) is not None:
            return [refuted]
        with suppress(GaveUp, Pole), budget(share=0.6):
            search = TermSearch(language, goal, piece.indexing.whole)
            provers = chain(first_provers(search), later_provers(search))
            if direct := accepted(language, goal, provers, 0.5):
                return [self._proved(piece, direct)]
        found = check.findings(with_generic_values, self.findings)
        if combined_truth(found) is not YES:
            return found
        generic = found[0].accepted
        if generic is not None and (whole := specialised(generic, goal)) is not None:
            return [self._proved(piece, whole)]
        return [found[0]._replace(scope=piece.scope, accepted=None)]

    def _with_generic_values(self, piece: _Piece) -> list[Finding]:
        """Return the finding with all letters but the indices generic; or none, if nothing is claimed."""
        found = self._in_a_field(piece.rule, piece.indexing.indices, partial(self._finding, piece))
        return [] if found is None else [found._replace(scope=piece.scope)]

    def _goal(self, piece: _Piece) -> Goal:
        read = piece.rule.mapped(self._language.as_read)
        return equation(read.left, read.right, piece.scope)

    def _proved(self, piece: _Piece, steps: Accepted | None) -> Finding:
        proviso = proviso_of(self._goal(piece), self._language, steps is not None)
        return Finding(YES, scope=piece.scope, proviso=proviso, accepted=steps)

    def _finding(self, piece: _Piece, language: Language) -> Finding | None:
        """Return the finding over the field of a language, or ``None`` if nothing is claimed."""
        goal = self._goal(piece)._replace(range=piece.own_scope)
        check = RuleCheck(
            language, self._subject, self._name or "", goal, piece.frame, piece.excuses
        )
        if check.is_vacuous():
            return None
        truth, failure, reason, steps = check.outcome()
        if truth is YES:
            return self._proved(piece, steps)
        if failure is None:
            return Finding(UNDECIDED, sentences=partial(doubt, check, reason))
        return self._refuted(piece, check, failure)

    def _refuted(self, piece: _Piece, check: RuleCheck, point: Point) -> Finding:
        """Return the finding on a failure. Its place is that of the term that the rule gives."""
        rule = piece.rule.mapped(check.language.resolved)
        values, head = check.values.letters_at(point), head_of(rule, self._name)
        place = tuple(values.values())
        if head is not None and (len(values) < self._subject.arity or rule.usual is not None):
            place = tuple(int(QQ(check.values.evaluator.at(index, values))) for index in head.parts)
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
