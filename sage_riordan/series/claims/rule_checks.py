"""Proving or refuting one equation between terms, on one cone of its range."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from math import inf
from typing import cast

from sage.rings.padics.precision_error import PrecisionError

from ...base.support.bounded import GaveUp, budget, require_time
from ...base.support.options import options
from ...base.support.truth import NO, UNDECIDED, YES
from ...base.support.types import Coefficient
from ...provers.fact_goals import FactWriter
from ...provers.prover_table import Search
from ...text.syntax.building import all_of, form_tree, minus, only_if, unless, unused_letter
from ...text.syntax.cancelling import without_opposite_terms
from ...text.syntax.tree import Node
from ...text.terms.conditions import NotATerm
from ...text.terms.language import Language
from ...text.terms.lines import Rule
from ...text.terms.term_reader import TermReader
from ...text.terms.tree_values import TreeValues
from ...theories.hypergeometric.inequalities import SLOTS, index_form
from ...theories.hypergeometric.terms import Pole, Term
from ...theories.summation.derivation import Decision, Substitution, within
from ...theories.summation.one_index import decide_in_one_index
from ...theories.summation.two_indices import decide_in_two_indices
from .definitions import has_sums
from .findings import Subject
from .frames import Frame

#: Before any proof, so many values of one index, or rows of two, are computed as they are written.
_FIRST_VALUES, _FIRST_ROWS = 12, 6
#: Without a proof, the comparison goes on for at most so many seconds.
_COMPARING_SECONDS = 2
#: A search for a proof gets this share of the time that is left, so that values can be compared after it.
PROOF_SHARE = 0.8


class RuleCheck:
    """A resolved ``rule`` on a ``frame``, but where one of the ``excused`` conditions holds."""

    def __init__(
        self,
        language: Language,
        subject: Subject,
        rule: Rule,
        frame: Frame,
        excused: Sequence[Node],
    ) -> None:
        self.language, self.subject, self.rule, self.frame = language, subject, rule, frame
        self._stated = language.resolved(frame.condition)
        self.condition = all_of(self._stated, *(unless(language.resolved(e)) for e in excused))
        self.excused, self.inverse = excused, frame.inverse()
        self.values = TreeValues(language, is_bounded=bool(frame.letters))
        # The terms are in n itself, and not in n - start, so that they are those of other formulas.
        is_late = len(frame.edges) == 1 and frame.edges[0].slopes[0] == 1
        self.start = max(-frame.edges[0].constant, 0) if is_late else 0
        #: How many rows of points were compared, and the first pole among them.
        self.compared, self._pole = 0, cast("ValueError | None", None)
        self._has_values = False
        #: Whether the terms that were read have a sum that is not seen to end.
        self.may_diverge = False
        #: Whether its square brackets are known to be no floors.
        self.is_readable = True

    @cached_property
    def reader(self) -> TermReader:
        if self.language.domain.constants is None:
            raise GaveUp(f"formulas are not read over {self.language.domain.field}")
        return TermReader(self.language)

    def letters_at(self, point: Sequence[int]) -> dict[str, int]:
        return {name: form.at(point) for name, form in zip(self.frame.letters, self.inverse)}

    def order(self, point: Sequence[int]) -> tuple[int, ...]:
        """Return the key of a point: by rows if those are finite, and else by antidiagonals."""
        values = tuple(self.letters_at(point).values())
        is_by_rows = bool(values) and min(self.inverse[0].slopes[: len(values)]) > 0
        return values if is_by_rows else (sum(point), *values)

    def _row(self, total: int) -> list[tuple[int, ...]]:
        size = len(self.frame.letters)
        return [(total - u, u) for u in range(total + 1)] if size == 2 else [(total,)[:size]]

    def sides_at(self, point: Sequence[int]) -> tuple[Coefficient, Coefficient] | None:
        """Return the two values at a point, if the rule is claimed there."""
        at = self.letters_at(point)
        if not self.values.holds_at(self.condition, at):
            return None
        sides = self.values.at(self.rule.left, at), self.values.at(self.rule.right, at)
        self._has_values = True
        return sides

    def is_plain(self) -> bool:
        """Return whether the rule has no sum and no square brackets, and holds at its first points."""
        nodes = minus(*self.rule.sides).walk()
        if any(node.kind == "sum over" or node[:2] == ("bracket", None) for node in nodes):
            return False
        with suppress(ValueError):
            points = (point for row in range(_FIRST_ROWS // 2) for point in self._row(row))
            return not any(map(self.fails_at, points))
        return False

    def is_vacuous(self) -> bool:
        """Return whether the condition is proved to hold nowhere."""
        points = (point for row in range(_FIRST_ROWS) for point in self._row(row))
        with suppress(ValueError):
            if not any(self.values.holds_at(self.condition, self.letters_at(p)) for p in points):
                return not self.frame.letters or not self._read(only_if(1, self.condition))
        return False

    def fails_at(self, point: Sequence[int]) -> bool:
        sides = self.sides_at(point)
        domain = (
            self.subject.domain
            if self.subject.domain.work is self.language.domain.work
            else self.language.domain
        )
        return sides is not None and domain.are_equal(*sides) is NO

    def compare_values(self, rows: int, seconds: float) -> tuple[int, ...] | None:
        """Go on comparing values up to so many rows, and return the first point at which they differ."""
        found = None
        with suppress(GaveUp, PrecisionError), budget(seconds):
            while self.compared < (rows if self.frame.letters else 1) or found:
                points = self._row(self.compared)
                if found and (not found[1:] or min(map(self.order, points)) > self.order(found)):
                    break
                for point in points:
                    require_time()
                    try:
                        if (not found or self.order(point) < self.order(found)) and self.fails_at(
                            point
                        ):
                            found = point
                    except Pole as error:
                        self._pole = self._pole or error
                self.compared += 1
                if found == ():
                    break
        return found

    def _terms(self, condition: Node) -> list[Term]:
        """Return the difference of the two sides as terms. A part that both have need not be one."""
        difference = minus(*self.rule.sides)
        try:
            return self._read(only_if(difference, condition))
        except NotATerm:
            if (shorter := without_opposite_terms(difference)) is None:
                raise
            return self._read(only_if(shorter, condition))

    def _read(self, tree: Node) -> list[Term]:
        indices, size = self.reader.indices, len(self.frame.letters)
        free = {
            name: indices.of(form.plus(-self.start))
            for name, form in zip(self.frame.letters, self.inverse)
        }
        terms = self.reader.read(tree, free, [index_form(i).plus(-self.start) for i in range(size)])
        self.may_diverge = self.reader.may_diverge
        return terms

    def _decided(self, terms: list[Term]) -> Decision:
        if len(self.frame.letters) == 2:
            return decide_in_two_indices(self.reader.indices, terms, self.order)
        found = decide_in_one_index(self.reader.indices, terms, self.start)
        return found._replace(failure=found.failure and (found.failure[0] - self.start,))

    def decision(self) -> Decision:
        """Return whether the rule holds. A pole before its first failure is an error."""
        try:
            if not self.subject.domain.field.is_exact() or self.subject.domain.constants is None:
                raise NotATerm(
                    f"such claims are proved over exact fields, and not over {self.subject.domain.field}"
                )
            terms, doubt = self._terms(self.condition), ""
        except GaveUp as error:
            terms, doubt = None, str(error)
            self.is_readable = not any(
                node[:2] == ("bracket", None) for node in minus(*self.rule.sides).walk()
            )
        self.values.drops_units = terms is not None
        working, size = self.language.domain.working, len(self.frame.letters)
        first = _FIRST_VALUES if size < 2 else _FIRST_ROWS
        failure = self.compare_values(first if working.is_fast else first // 2, inf)
        # A pole may cancel among the terms of a formula without sums. The heading then says so.
        may_cancel = (
            terms is not None and self._has_values and not has_sums(minus(*self.rule.sides))
        )
        if self._pole is not None and (failure is not None or not may_cancel):
            raise self._with_advice(self._pole)
        if failure is not None or (not size and self.compared):
            is_exact = self.subject.domain.decides
            return (
                Decision(NO, failure=failure)
                if failure is not None
                else Decision(
                    YES if is_exact else UNDECIDED,
                    reason="the two values cannot be told apart",
                )
            )
        found = Decision(UNDECIDED, reason=doubt) if terms is None else self._proof(terms)
        if found.truth is UNDECIDED:
            rows = working.affordable(options.comparison_terms)
            known = self.subject.known_rows()
            failure = self.compare_values(
                int(known) + first if known < inf else rows, _COMPARING_SECONDS
            )
            if self._pole is not None:
                raise self._with_advice(self._pole)
            return found if failure is None else Decision(NO, failure=failure)
        return found

    def _proof(self, terms: list[Term]) -> Decision:
        try:
            with budget(share=PROOF_SHARE):
                found = self._decided(terms)
            if found.truth is UNDECIDED and self.excused:  # it may hold where it is excused, too
                with suppress(GaveUp, Pole), budget(share=PROOF_SHARE):
                    stronger = self._decided(self._terms(self._stated))
                    found = stronger if stronger.truth is YES else found
        except Pole as error:
            if len(error.point) == len(self.frame.letters) == 1:
                self.compared = max(error.point[0] - self.start, 0)
            self.compare_values(self.compared + options.comparison_terms, _COMPARING_SECONDS)
            raise self._with_advice(
                self._pole or Pole("the formula has no value somewhere in its range")
            ) from None
        except (GaveUp, PrecisionError) as error:
            return Decision(UNDECIDED, reason=str(error))
        if found.failure is not None and self._agrees_at(found.failure):
            raise AssertionError(
                "a refutation is not borne out by the values; please report this line"
            )
        return found

    def _agrees_at(self, point: Sequence[int]) -> bool:
        """Return whether the values at a point are soon computed, and equal."""
        with suppress(GaveUp, Pole), budget(_COMPARING_SECONDS):
            return not self.fails_at(point)
        return False

    @staticmethod
    def _with_advice(pole: ValueError) -> ValueError:
        return ValueError(
            f"{pole}; leave that index out with a range, or give its value in the line"
        )

    def search(self, decision: Decision) -> Search:
        """Return a decision with what is needed to state its facts in the letters of the rule."""
        indices, names = self.reader.indices, list(self.frame.letters)
        for slot in range(len(names), SLOTS):
            taken = [*names, *self.language.parameters]
            wanted = self.reader.names.get(slot, "")
            is_usable = wanted.isalnum() and wanted not in taken
            names.append(
                wanted
                if is_usable
                else unused_letter([*taken, *self.reader.names.values()], "jilrpqsuvw")
            )
        edges = [indices.of(edge.plus(self.start)) for edge in self.frame.edges]
        directions = [
            form_tree(
                {
                    name: form.slopes[slot]
                    for name, form in zip(names, self.inverse)
                    if form.slopes[slot]
                }
            )
            for slot in range(len(edges))
        ]
        in_letters = decision._replace(facts=within(decision.facts, Substitution(edges)))
        return Search(in_letters, FactWriter(self.language.domain, indices, names), directions)
