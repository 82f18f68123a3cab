"""
Proving or refuting one equation between terms, on one polyhedron of its range.

The cheap things come first.

1. The first values are compared. Most false claims end here.
2. The first provers offer steps to the checker. Most true claims end here.
3. The terms are searched for a failure, however far out. If that leaves a doubt, more values are compared.
4. The other provers have the time that is left.

Only the checker's word is a proof. A search that says yes alone leaves a claim on trust.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from math import inf

from sage.rings.padics.precision_error import PrecisionError

from ...base.support.bounded import GaveUp, OutOfTime, budget
from ...base.support.options import options
from ...base.support.poles import Pole
from ...base.support.truth import NO, UNDECIDED, YES
from ...logic.checker import Derivation
from ...logic.goals import Goal, Step
from ...provers.attempts import Prover, by_first_values, directly
from ...provers.failures import first_failure
from ...provers.prover_table import (
    ROUNDS,
    accepted,
    first_provers,
    later_provers,
    with_generic_values,
)
from ...provers.term_search import TermSearch
from ...text.syntax.building import all_of, integer_in, minus, unless
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.lines import is_equation, sides_of
from ...text.terms.real_floors import is_real_floor
from ..definitions.term_formulas import has_sums
from .findings import Outcome, Subject
from .frame_values import FrameValues
from .frames import Frame

#: Before any proof, so many rows are computed as they are written: in one index, in two, and in more.
_FIRST_ROWS = {0: 1, 1: 12, 2: 6, 3: 4}

#: Without a proof, the comparison goes on for at most so many seconds; before the slow provers, for the second number.
_COMPARING_SECONDS, _GLANCE_SECONDS = 2, 0.1

#: A first try, and a search that may settle the claim, get these shares of the time that is left.
FIRST_SHARE, _GLANCE_SHARE, _SEARCH_SHARE = 0.3, 0.1, 0.9
_LARGE_NUMBER = 32


def has_values_only(tree: Node) -> bool:
    """Return whether a tree has the floor of an irrational, or brackets that may be a floor and that the checker would take for round ones."""
    return any(node[:2] == ("bracket", None) or is_real_floor(node) for node in tree.walk())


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
        claim = language.resolved(goal.claim)
        sides = sides_of(claim)
        self.difference = minus(*sides)
        condition = language.resolved(all_of(frame.condition, *map(unless, excused)))
        is_own_field = subject.domain.work is language.domain.work
        domain = subject.domain if is_own_field else language.domain
        self.values = FrameValues(
            language, domain, sides, frame, condition, None if is_equation(claim) else claim
        )
        self._first_rows = _FIRST_ROWS[min(len(frame.letters), 3)]

    def is_vacuous(self) -> bool:
        """Return whether the range is proved to be empty."""
        with suppress(ValueError):
            if not any(
                map(self.values.is_claimed_at, self.values.points(*range(self._first_rows)))
            ):
                return (
                    not self.frame.letters
                    or not Derivation(self.language).inference(Step("", self.goal)).bounds()
                )
        return False

    def outcome(self) -> Outcome:
        """Return whether the goal holds. A pole before its first failure is an error."""
        if not self.frame.letters:
            return self._without_indices()
        if found := self._at_once() or self._as_recurrence():
            return found
        search, doubt = self._search()
        if found := self._among_first_values(search):
            return found
        if search is None and has_values_only(self.difference):
            return self._among_more_values() or doubt
        has_many_indices = len(self.frame.letters) > 2
        if has_many_indices and (found := self._with_generic_values(FIRST_SHARE)):
            return found
        if found := self._offered(first_provers(search), [FIRST_SHARE]):
            return found
        searched = self._searched(search, self._first_share_of_search()) if search else doubt
        if found := self._refutation(searched) or self._offered(later_provers(search)):
            return found
        if search and searched.reason == str(OutOfTime()):
            searched = self._searched(search, _SEARCH_SHARE)
        if searched.truth is not NO and not has_many_indices:
            searched = self._with_generic_values(_SEARCH_SHARE) or searched
        if searched.truth is not UNDECIDED:
            return searched
        found = self._subject.decision_without_formula(self, self._name)
        return found or self._among_more_values() or searched

    def _first_share_of_search(self) -> float:
        """Return how much time the search gets before the slow provers: much, if a large number hints at a far failure."""
        numbers = (
            integer_in(node) or 0 for node in self.goal.claim.walk() if node.kind == "number"
        )
        return _SEARCH_SHARE if max(numbers, default=0) > _LARGE_NUMBER else _GLANCE_SHARE

    def _refutation(self, searched: Outcome) -> Outcome | None:
        """Return the failure that a search has found, or one that a glance at more values shows."""
        if searched.truth is UNDECIDED:
            return self._among_more_values(_GLANCE_SECONDS)
        return searched if searched.truth is NO else None

    def _offered(
        self, provers: Iterable[Prover], shares: Sequence[float] = ROUNDS
    ) -> Outcome | None:
        found = accepted(self.language, self.goal, provers, shares)
        return found and Outcome(YES, accepted=found)

    def _with_generic_values(self, share: float) -> Outcome | None:
        found = with_generic_values(self.language, self.goal, share)
        return found and Outcome(YES, accepted=found)

    def _without_indices(self) -> Outcome:
        """Return the outcome for two values."""
        if found := self._among_first_values(self._search()[0]):
            return found
        is_exact = self._subject.domain.decides and self.values.compared
        found = self._offered([by_first_values])
        return found or Outcome(
            YES if is_exact else UNDECIDED, reason="the two values cannot be told apart"
        )

    def _at_once(self) -> Outcome | None:
        """Return a proof of a goal without sums that the checker accepts as it stands."""
        is_sum = any(node.kind == "sum over" for node in self.difference.walk())
        if is_sum or has_values_only(self.difference):
            return None
        with suppress(ValueError, PrecisionError):
            if not any(map(self.values.fails_at, self.values.points(0, 1, 2))):
                return self._offered([directly], [FIRST_SHARE])
        return None

    def _as_recurrence(self) -> Outcome | None:
        """Return the outcome for a linear recurrence, which is decided over any field."""
        try:
            with budget(share=_SEARCH_SHARE):
                found = self._subject.decision_on_recurrence(self, self._name)
        except GaveUp:
            return None
        if found.truth is NO:
            return self._confirmed(found)
        return self._offered([directly], [_SEARCH_SHARE]) or found

    def _search(self) -> tuple[TermSearch | None, Outcome]:
        """Return the search on the terms of the goal; or none, and why it has no terms."""
        try:
            return TermSearch(self.language, self.goal, self.frame.letters or ["n_"]), Outcome(
                UNDECIDED
            )
        except (GaveUp, PrecisionError) as error:
            return None, Outcome(UNDECIDED, reason=str(error))

    def _among_first_values(self, search: TermSearch | None) -> Outcome | None:
        self.values.evaluator.drops_units = search is not None
        count = (
            self._first_rows if self.language.domain.working.is_fast else -(-self._first_rows // 2)
        )
        failure = self.values.first_failure(count, inf)
        # A pole may cancel among the terms of a formula without sums. The heading then says so.
        may_cancel = search is not None and self.values.has_values and not has_sums(self.difference)
        if failure is not None or not may_cancel:
            self._require_no_pole(self.values.pole)
        if search is not None and failure is None:
            self._require_no_far_pole(search)
        return None if failure is None else Outcome(NO, failure)

    def _among_more_values(self, seconds: float = _COMPARING_SECONDS) -> Outcome | None:
        known = self._subject.known_rows()
        affordable = self.language.domain.working.affordable(options.comparison_terms)
        rows = int(known) + self._first_rows if known < inf else affordable
        failure = self.values.first_failure(rows, seconds)
        self._require_no_pole(self.values.pole)
        return None if failure is None else Outcome(NO, failure)

    @staticmethod
    def _require_no_pole(pole: Pole | None) -> None:
        if pole is not None:
            advice = "leave that index out with a range, or give its value in the line"
            raise ValueError(f"{pole}; {advice}") from None

    def _require_no_far_pole(self, search: TermSearch) -> None:
        try:
            with suppress(GaveUp):
                search.require_values()
        except Pole as pole:
            self._require_no_pole(self.values.pole or pole)

    def _searched(self, search: TermSearch, share: float) -> Outcome:
        """Return what the search for a failure finds."""
        try:
            with budget(share=share):
                failure = first_failure(search, self.values.row)
        except (GaveUp, PrecisionError) as error:
            return Outcome(UNDECIDED, reason=str(error))
        return Outcome(YES) if failure is None else self._confirmed(Outcome(NO, failure))

    def _confirmed(self, refutation: Outcome) -> Outcome:
        """Return a refutation, once the values have borne it out or have taken too long."""
        with suppress(GaveUp, Pole):
            if not self.values.far_out(
                self.values.fails_at, refutation.failure or {}, _COMPARING_SECONDS
            ):
                raise AssertionError(
                    "a refutation is not borne out by the values; please report this line"
                )
        return refutation
