"""
The first failure of a goal, however far out.

The checker's own case analysis is run on terms whose sums have been removed, but it does not stop at
a refusal. A point or a ray gives its first failure exactly. Any other cell in which the terms do not
cancel is a *suspect*, and is searched by its values, from the first row in which they can differ.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from math import inf
from typing import NamedTuple

from ..base.support.bounded import GaveUp, OutOfTime, budget
from ..logic.cells import Cell, Form, NeedsCases, NeedsRemainders, index_of
from ..logic.endings import as_columns, as_one_column, by_constant_recurrence, on_a_ray
from ..logic.gamma_classes import similar_terms
from ..logic.goals import Counterexample, Refusal
from ..logic.linear_families import joined_family
from ..logic.summands import Term
from ..logic.vanishing import Vanishing
from ..recipes.recipe import Recipe
from ..summation.indices import Indices
from ..summation.regrouping import equations_of
from ..theories.calculus import operations as ops
from ..theories.proofs.equality import first_term
from .term_search import Ending, TermSearch

#: So many rows of a suspect are searched.
_SEARCHED_ROWS = 400

#: The row of a point, and then the value of each index. Failures come in this order.
_Place = tuple[int, ...]


class _Suspect(NamedTuple):
    """The ``terms`` that are left on a ``cell``, and the forms that the ``place`` of a point there has."""

    terms: list[Term]
    cell: Cell
    place: Sequence[Form]

    @property
    def first_row(self) -> float:
        return self.cell.least(self.place[0])

    @property
    def is_sure(self) -> bool:
        """Whether the terms are all hypergeometric, or all columns. Those cancel if they add up to 0."""
        counts = {len(term.extractions) for term in self.terms}
        return counts in ({0}, {1}) and not any(term.summed for term in self.terms)


def _ask_for_remainders(terms: list[Term]) -> None:
    """Ask for the remainders of an index `n`, if a term is a sum over `j` in which `n = qj + r`."""
    for term in terms:
        for form in equations_of(term):
            if len(form.slopes) == 2 and len(free := form.indices - term.summed) == 1:
                (n,), (j,) = free, form.indices - free
                if form.slope(n) % form.slope(j):
                    raise NeedsRemainders(n, abs(form.slope(j)))


class _Survey(Vanishing):
    """Collects the ``failures`` and the ``suspects`` of terms. ``place`` has the forms of the row and of the indices."""

    def __init__(self, indices: Indices, ending: Ending, place: Sequence[Form]) -> None:
        finish = by_constant_recurrence if ending.rule == "recurrence" else as_columns
        super().__init__(indices.numbers, finish if ending.direction else on_a_ray)
        self.direction, self._place = ending.direction or Form(), place
        self.failures: list[_Place] = []
        self.suspects: list[_Suspect] = []

    def turn_of(self, cell: Cell) -> float:
        return cell.least(self._place[0])

    def require_zero_with(self, terms: list[Term], cell: Cell, values: Mapping[str, Form]) -> None:
        outer, self._place = self._place, [form.substituted(values) for form in self._place]
        super().require_zero_with(terms, cell, values)
        self._place = outer

    def require_zero(self, terms: list[Term], cell: Cell, has_new_sums: bool = True) -> None:
        if self.failures and cell.least(self._place[0]) > min(self.failures)[0]:
            return
        try:
            _ask_for_remainders(terms)
            super().require_zero(terms, cell, has_new_sums)
        except Counterexample as error:
            self.failures.append(tuple(form.at(error.point) for form in self._place))
        except NeedsRemainders as need:
            outer, self.direction = self.direction, need.turned(self.direction)
            for values in need.classes():
                self.require_zero_with(terms, cell, values)
            self.direction = outer
        except Refusal:
            self.suspects.append(self._suspect(terms, cell))

    def _suspect(self, terms: list[Term], cell: Cell) -> _Suspect:
        """Return what does not cancel on a cell, with the part of that where it can be seen to be 0 cut off."""
        terms = [term for term in terms if not cell.given(*term.conditions).is_empty]
        with suppress(GaveUp, NeedsCases):
            if not any(term.summed for term in terms):
                terms = self.uncancelled(terms, cell)
                if len(cell.indices) > 1:
                    terms = [as_one_column(self.ring, term, self.direction) for term in terms]
                    cell = cell.given(*self._start_of_columns(terms, cell))
        return _Suspect(terms, cell, self._place)

    def _start_of_columns(self, terms: list[Term], cell: Cell) -> list[Form]:
        """Return an inequality outside of which some columns add up to 0, if one is seen."""
        classes = similar_terms(self.numbers, self.ring, terms, cell)
        factors = [factor for similar in classes for factor in similar.extractions]
        kinds = (
            {(s.shape, len(s.extractions)) for s in classes},
            {(f.m.slopes, *self.numbers.column(f).H) for f in factors},
        )
        if len(factors) != len(classes) or any(len(own) != 1 for own in kinds):
            return []
        # Up to the first term in which their H differ, the columns are those of one array.
        column, polynomial = joined_family(self.numbers, self.ring, classes, factors)
        orders = [self._order(D.recipe) + D.shift for D in polynomial.values()]
        for factor in factors:
            bases = self.numbers.column(factor).H.items()
            orders += (
                self._order(ops.subtract(H, column.H[j])) - factor.m.constant for j, H in bases
            )
        return [column.m.plus(-int(min(orders)))] if min(orders, default=inf) < inf else []

    @staticmethod
    def _order(series: Recipe) -> float:
        return inf if (order := first_term(series)) is None else order

    def _search(self, suspect: _Suspect) -> None:
        """Note the first failure in a suspect, unless it comes after one that is known; or give up."""
        terms, cell, place = suspect
        if abs(first := suspect.first_row) == inf:
            raise GaveUp("its terms do not cancel")
        for row in range(int(first), int(first) + _SEARCHED_ROWS):
            if row > cell.greatest(place[0]) or (self.failures and row > min(self.failures)[0]):
                return
            points = cell.on(place[0].plus(-row)).points(sorted(cell.indices), {})
            self.failures += (
                tuple(f.at(p) for f in place) for p in points if self.values.at(terms, p)
            )
        raise GaveUp("its terms do not cancel, though no value was found to differ")

    def first_failure(self) -> _Place | None:
        """Return the first of all failures, or ``None`` if nothing is left; or give up."""
        for suspect in sorted(self.suspects, key=lambda s: (not s.is_sure, s.first_row)):
            if not (self.failures or (suspect.is_sure and len(suspect.cell.indices) > 1)):
                raise GaveUp(
                    "the generating functions of the two sides were not proved to be equal"
                )
            self._search(suspect)
        return min(self.failures, default=None)


def first_failure(search: TermSearch, row: Form) -> dict[str, int] | None:
    """Return the first point, by its ``row``, at which the terms do not add up to 0; or ``None``; or give up."""
    place, errors = [row, *map(index_of, search.names)], []
    for method in search.methods:
        for ending in method.endings:
            try:
                with budget(share=0.7):
                    survey = _Survey(search.indices, ending, place)
                    survey.require_zero(
                        search.on_the_range(search.rewriting(method).terms), search.cell
                    )
                    found = survey.first_failure()
                    return None if found is None else dict(zip(search.names, found[1:]))
            except GaveUp as error:
                errors.append(error)
    raise (
        next((e for e in errors if isinstance(e, OutOfTime)), None)
        or errors[-1 if len(search.names) == 1 else 0]
    )
