"""
Proving or refuting one equation between terms, on one cone of its range.

The cheap things come first.

1. The first values are compared. Most false claims end here.
2. The provers that need no search offer steps to the checker. Most true claims end here.
3. A search decides on the terms. It finds a failure however far out, or else facts for more steps.
4. With no answer so far, more values are compared.

Only the checker's word is a proof. A search that says yes alone leaves a claim on trust.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from math import inf
from typing import NamedTuple, NoReturn

from sage.rings.padics.precision_error import PrecisionError

from ...base.support.bounded import GaveUp, budget
from ...base.support.options import options
from ...base.support.poles import Pole
from ...base.support.truth import NO, UNDECIDED, YES
from ...logic.goals import Goal
from ...provers.prover_table import Accepted, Prover, accepted, by_facts, directly, provers_for
from ...provers.recurrence_proofs import by_zeilberger
from ...text.syntax.building import all_of, minus, number, unless
from ...text.syntax.tree import Node
from ...text.terms.conditions import NotATerm
from ...text.terms.language import Language
from ...theories.hypergeometric.terms import Term
from ...theories.summation.derivation import Decision
from .definitions import has_sums
from .findings import Subject
from .frame_terms import FrameTerms
from .frame_values import FrameValues, Point
from .frames import Frame

#: Before any proof, so many values of one index, or rows of two, are computed as they are written.
_FIRST_VALUES, _FIRST_ROWS = 12, 6

#: Without a proof, the comparison goes on for at most so many seconds.
_COMPARING_SECONDS = 2

#: The first provers, and then a search, get these shares of the time that is left.
FIRST_SHARE, SEARCH_SHARE = 0.3, 0.8


class Outcome(NamedTuple):
    """A ``decision``, and for a claim that the checker has accepted, its steps."""

    decision: Decision
    accepted: Accepted | None = None


def has_square_brackets(tree: Node) -> bool:
    """Return whether a tree has brackets that may be a floor. The checker would take them for round ones."""
    return any(node[:2] == ("bracket", None) for node in tree.walk())


class RuleCheck:
    """A ``goal`` on a ``subject`` of this ``name``. Its range is a ``frame``, less where it is ``excused``."""

    def __init__(
        self,
        language: Language,
        subject: Subject,
        name: str,
        goal: Goal,
        frame: Frame,
        excused: Sequence[Node],
    ) -> None:
        self.language, self.frame, self.excused = language, frame, excused
        self._subject, self._name, self.goal = subject, name, goal
        sides = [language.resolved(side) for side in goal.sides]
        self.difference, self._stated = minus(*sides), language.resolved(frame.condition)
        self._condition = all_of(self._stated, *(unless(language.resolved(e)) for e in excused))
        is_own_field = subject.domain.work is language.domain.work
        domain = subject.domain if is_own_field else language.domain
        self.values = FrameValues(language, domain, sides, frame, self._condition)
        #: Whether a sum was read that is not seen to end.
        self.may_diverge = False

    @cached_property
    def _reading(self) -> FrameTerms:
        return FrameTerms(self.language, self.frame)

    def is_vacuous(self) -> bool:
        """Return whether the range is proved to be empty."""
        with suppress(ValueError):
            if not any(map(self.values.is_claimed_at, self.values.first_points(_FIRST_ROWS))):
                return not self.frame.letters or not self._reading.terms(number(1), self._condition)
        return False

    def outcome(self) -> Outcome:
        """Return whether the goal holds. A pole before its first failure is an error."""
        if found := self._at_once():
            return found
        with suppress(GaveUp), budget(share=SEARCH_SHARE):
            return self._after(self._subject.decision_on_recurrence(self, self._name))
        try:
            terms, doubt = self._terms(), ""
        except GaveUp as error:
            terms, doubt = None, str(error)
        if (failure := self._among_first_values(terms is not None)) is not None:
            return Outcome(Decision(NO, failure=failure))
        if terms is not None and (found := self._offered(self._first_provers(terms), FIRST_SHARE)):
            return found
        decision = Decision(UNDECIDED, reason=doubt) if terms is None else self._searched(terms)
        if decision.truth is UNDECIDED:
            decision = (
                self._among_more_values()
                or self._subject.decision_without_formula(self, self._name)
                or decision
            )
        if terms is None and has_square_brackets(self.difference):
            return Outcome(decision)
        return self._after(decision)

    def _offered(
        self, provers: Iterator[Prover] | Sequence[Prover], *share: float
    ) -> Outcome | None:
        found = accepted(self.language, self.goal, provers, *share)
        return found and Outcome(Decision(YES), found)

    def _at_once(self) -> Outcome | None:
        """Return a proof of a goal without sums that the checker accepts as it stands."""
        is_sum = any(node.kind == "sum over" for node in self.difference.walk())
        if is_sum or has_square_brackets(self.difference) or not self.frame.letters:
            return None
        with suppress(ValueError, PrecisionError):
            if not any(map(self.values.fails_at, self.values.first_points(_FIRST_ROWS // 2))):
                return self._offered([directly], FIRST_SHARE)
        return None

    def _terms(self) -> list[Term]:
        domain = self._subject.domain
        if not domain.field.is_exact() or domain.constants is None:
            raise NotATerm(f"such claims are proved over exact fields, and not over {domain.field}")
        terms = self._reading.terms(self.difference, self._condition)
        self.may_diverge = self._reading.reader.may_diverge
        return terms

    def _first_count(self) -> int:
        return _FIRST_VALUES if len(self.frame.letters) < 2 else _FIRST_ROWS

    def _among_first_values(self, has_terms: bool) -> Point | None:
        self.values.evaluator.drops_units = has_terms
        count = self._first_count() // (1 if self.language.domain.working.is_fast else 2)
        failure = self.values.first_failure(count, inf)
        # A pole may cancel among the terms of a formula without sums. The heading then says so.
        may_cancel = has_terms and self.values.has_values and not has_sums(self.difference)
        if failure is not None or not may_cancel:
            self._require_no_pole()
        return failure

    def _among_more_values(self) -> Decision | None:
        known = self._subject.known_rows()
        affordable = self.language.domain.working.affordable(options.comparison_terms)
        rows = int(known) + self._first_count() if known < inf else affordable
        failure = self.values.first_failure(rows, _COMPARING_SECONDS)
        self._require_no_pole()
        return None if failure is None else Decision(NO, failure=failure)

    def _require_no_pole(self) -> None:
        if self.values.pole is not None:
            advice = "leave that index out with a range, or give its value in the line"
            raise ValueError(f"{self.values.pole}; {advice}") from None

    def _first_provers(self, terms: list[Term]) -> Iterator[Prover]:
        """Iterate over the provers for a sum in one index that need no decision on its terms."""
        if len(self.frame.letters) == 1 and has_sums(self.difference):
            try:
                with budget(share=FIRST_SHARE):
                    search = self._reading.without_sums(terms)
            except (GaveUp, Pole, PrecisionError):
                yield by_zeilberger
            else:
                yield by_facts(search)

    def _searched(self, terms: list[Term]) -> Decision:
        """Return what the searches find out about terms."""
        if not self.frame.letters:
            is_exact = self._subject.domain.decides and self.values.compared
            return Decision(
                YES if is_exact else UNDECIDED, reason="the two values cannot be told apart"
            )
        try:
            with budget(share=SEARCH_SHARE):
                found = self._reading.decision(terms, self.values.order)
        except Pole as error:
            self._refuse_pole(error)
        except (GaveUp, PrecisionError) as error:
            return Decision(UNDECIDED, reason=str(error))
        if found.truth is UNDECIDED and self.excused:  # it may hold where it is excused, too
            with suppress(GaveUp, Pole, PrecisionError), budget(share=SEARCH_SHARE):
                unexcused = self._reading.terms(self.difference, self._stated)
                if (stronger := self._reading.decision(unexcused, self.values.order)).truth is YES:
                    return stronger
        return found

    def _refuse_pole(self, error: Pole) -> NoReturn:
        """Raise the error for a pole that a search has met, with its place if the values show that."""
        if len(error.point) == len(self.frame.letters) == 1:
            self.values.compared = max(error.point[0] - self._reading.start, 0)
        self.values.first_failure(
            self.values.compared + options.comparison_terms, _COMPARING_SECONDS
        )
        self.values.pole = self.values.pole or Pole(
            "the formula has no value somewhere in its range"
        )
        self._require_no_pole()
        raise error

    def _after(self, decision: Decision) -> Outcome:
        """Return the outcome of a search: a failure that the values bear out, or what the checker accepts."""
        if decision.failure is not None:
            with suppress(GaveUp, Pole), budget(_COMPARING_SECONDS):
                if not self.values.fails_at(decision.failure):
                    raise AssertionError(
                        "a refutation is not borne out by the values; please report this line"
                    )
            return Outcome(decision)
        search = None
        if decision.truth is YES:
            with suppress(GaveUp):
                search = self._reading.search(decision)
        return self._offered(provers_for(self.goal, search)) or Outcome(decision)
