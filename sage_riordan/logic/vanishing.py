r"""
Showing that terms add up to 0 at all integer points.

The points are split into cells, in each of which all conditions are settled. In a cell:

1. An equation among the indices removes one of them. With none left, the terms are computed.
2. Sums over the same indices are compared summand by summand. What does not cancel must lie in a
   strip of few values of such an index. These values become terms of their own: the boundary terms.
3. Terms without sums must cancel, or else be taken by the ``finish`` of the rule.
4. If that fails in a thin cell, each of its slices is tried on its own.

Every path either shows that the sum is 0 on its cell, or raises :class:`~.goals.Refusal`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Callable

from ..base.support.bounded import require_time
from .cells import Cell, Form, NeedsCases, NeedsRemainders
from .coefficient_laws import SeriesNumbers, from_nearer_end, in_closed_form
from .families import Reduction, by_definitions
from .gamma_classes import similar_terms
from .goals import Counterexample, Refusal
from .linear_families import without_cancelling_families
from .summands import Entry, Extraction, Term, indices_of, renamed, substituted, support
from .term_values import TermValues

#: A strip may have so many values of a summed index, and a thin cell so many slices.
_WIDEST_STRIP, _MOST_SLICES = 64, 20000

#: Shows that terms without sums add up to 0 on a cell, or refuses.
Finish = Callable[["Vanishing", list[Term], Cell], None]


def _live(terms: list[Term], cell: Cell) -> list[Term]:
    return [term for term in terms if not cell.given(*term.conditions).is_empty]


class Vanishing:
    """Cancels terms. With a ``finish``, it also adds up the coefficients of different series."""

    def __init__(self, numbers: SeriesNumbers, finish: Finish | None = None) -> None:
        self.ring, self.numbers, self._finish = numbers.ring, numbers, finish
        self.values = TermValues(self.ring)
        #: The direction along which a finish works.
        self.direction = Form()
        #: The boundary terms that were found, each with its index and the value of that.
        self.boundary: list[tuple[str, Form, list[Term]]] = []

    def require_zero(self, terms: list[Term], cell: Cell, has_new_sums: bool = True) -> None:
        """Refuse unless the terms are proved to add up to 0 at each point of a cell."""
        require_time()
        if not (terms := _live(terms, cell)):
            return
        if (equation := next(cell.equations(), None)) is not None:
            self._on_plane(terms, cell, equation)
        elif not cell.indices.union(*(indices_of(self.ring, term) for term in terms)):
            if self.values.at(terms, {}):
                raise Counterexample({})
        else:
            try:
                self._in_open_cell(terms, cell, has_new_sums)
            except NeedsCases as need:
                for part in sorted(map(cell.given, need.cases), key=self.turn_of):
                    self.require_zero(terms, part, has_new_sums)
            except Counterexample:
                raise
            except Refusal:
                if (planes := cell.slices(cell.forms, _MOST_SLICES)) is None:
                    raise
                for plane in planes:
                    self.require_zero(terms, cell.on(plane))

    def turn_of(self, cell: Cell) -> float:
        """Return a key by which cases are put in order. All are taken, so any order will do."""
        return 0

    def _on_plane(self, terms: list[Term], cell: Cell, equation: Form) -> None:
        size, index = min((abs(slope), name) for name, slope in equation.slopes)
        if size > 1:
            raise NeedsRemainders(next(name for name, a in equation.slopes if a % size), size)
        self.require_zero_with(terms, cell, {index: equation.solved_for(index)})

    def require_zero_with(self, terms: list[Term], cell: Cell, values: Mapping[str, Form]) -> None:
        """Go on with forms in place of some indices."""
        self.require_zero(substituted(self.ring, terms, values), cell.substituted(values))

    def _in_open_cell(self, terms: list[Term], cell: Cell, has_new_sums: bool) -> None:
        for term in terms:
            for form in Cell(term.conditions).shadow(term.summed).forms:
                cell.decides(form)
        if has_new_sums and any(term.summed for term in terms):
            self.require_zero(self._with_fewer_sums(terms, cell), cell, False)
            return
        for term in (term for term in terms if term.summed):
            self._refuse_sum(term, cell)
        if terms := self.uncancelled(terms, cell):
            if self._finish is None:
                raise Refusal("its terms do not cancel")
            self._finish(self, terms, cell)

    @staticmethod
    def _refuse_sum(term: Term, cell: Cell) -> None:
        """Refuse a sum that is left, unless it lies in a strip that only remainders keep from being sliced."""
        inside = cell.given(*term.conditions)
        planes = inside.slices((f for f in inside.forms if f.indices & term.summed), _WIDEST_STRIP)
        for plane in (planes or [])[:1]:
            size = min(abs(plane.slope(index)) for index in plane.indices & term.summed)
            for index in sorted(plane.indices - term.summed):
                if plane.slope(index) % size:
                    raise NeedsRemainders(index, size)
        raise Refusal(f"a sum over {min(term.summed)} is left")

    def _in_closed_form(self, term: Term) -> Term:
        return term.replaced(
            lambda f: in_closed_form(self.ring, f) if isinstance(f, Extraction) else None
        )

    def _less_similar(self, terms: list[Term], cell: Cell) -> list[Term]:
        """Return terms without the classes that cancel, once binomial and exponential series are expanded."""
        closed = [(term, self._in_closed_form(term)) for term in terms]
        live = [(term, own) for term, own in closed if all(map(cell.decides, own.conditions))]
        classes = similar_terms(self.numbers, self.ring, (own for _, own in live), cell)
        left = {id(own) for similar in classes for own in similar.terms}
        return [term for term, own in live if id(own) in left]

    def _less_families(self, terms: list[Term], cell: Cell) -> list[Term]:
        """Return terms without those that cancel with their coefficients of series as they are."""
        classes = similar_terms(self.numbers, self.ring, terms, cell)
        if self._finish is not None:
            classes = without_cancelling_families(self.numbers, self.ring, classes, cell)
        return [term for similar in classes for term in similar.terms]

    def _reflected(self, terms: list[Term], cell: Cell) -> list[Term]:
        return [term.replaced(lambda f: from_nearer_end(self.ring, f, cell)) for term in terms]

    def _is_in_support(self, term: Term, cell: Cell) -> bool:
        ways = (term.factors, self._in_closed_form(term).factors)
        return all(cell.decides(form) for way in ways for form in support(self.ring, way, cell))

    def uncancelled(self, terms: list[Term], cell: Cell) -> list[Term]:
        """Return terms with the same sum on a cell, none of which is 0 there by its conditions or its support."""
        terms = self._less_similar(terms, cell)
        if has_entries := any(term.of_kind(Entry) for term in terms):
            terms = self._less_similar(Reduction(terms, cell).of(terms), cell)
        if any(term.extractions for term in terms):
            terms = self._less_families(terms, cell)
        if self._finish is not None and terms and (turned := self._reflected(terms, cell)) != terms:
            terms = terms if self._less_families(turned, cell) else []
        kept = [term for term in terms if self._is_in_support(term, cell)]
        if len(kept) < len(terms):
            return self.uncancelled(kept, cell)
        plain = by_definitions(terms, cell) if has_entries else None
        return terms if plain is None else self.uncancelled(plain, cell)

    def _uncancelled_parts(
        self, terms: list[Term], cell: Cell
    ) -> Iterator[tuple[list[Term], Cell]]:
        """Iterate over what is left of some summands, in each part of a cell of all their indices."""
        require_time()
        if not (terms := _live(terms, cell)):
            return
        try:
            for form in (form for term in terms for form in term.conditions):
                cell.decides(form)
            is_flat = any(form.indices & terms[0].summed for form in cell.equations())
            # Named terms in a strip keep their names, by which they may cancel as boundary terms.
            is_named = any(term.of_kind(Entry) for term in terms)
            is_strip = is_named and self._planes(cell, terms[0].summed) is not None
            left = terms if is_flat or is_strip else self.uncancelled(terms, cell)
        except NeedsCases as need:
            for form in need.cases:
                yield from self._uncancelled_parts(terms, cell.given(form))
        else:
            if left:
                yield left, cell

    @staticmethod
    def _planes(cell: Cell, summed: frozenset[str]) -> list[Form] | None:
        """Return the planes of a cell that leaves few values to one of these indices."""
        walls = [f for f in cell.forms if any(abs(f.slope(index)) == 1 for index in summed)]
        return cell.slices(walls, _WIDEST_STRIP)

    def _with_fewer_sums(self, terms: list[Term], cell: Cell) -> list[Term]:
        """Return terms with the same sum on a cell, in which sums have cancelled or become boundary terms."""
        stuck: list[Term] = []
        while summed := max((term.summed for term in terms), key=len, default=None):
            alike = (term for term in terms if len(term.summed) == len(summed))
            group = [part for term in alike for part in renamed(self.ring, term, summed)]
            terms = [term for term in terms if len(term.summed) < len(summed)]
            for left, part in self._uncancelled_parts(group, cell):
                left = [term._replace(conditions=tuple(part.forms)) for term in left]
                if (planes := self._planes(part, summed)) is None:
                    stuck += left
                for plane in planes or ():
                    index = min(index for index in summed if abs(plane.slope(index)) == 1)
                    end = plane.solved_for(index)
                    self.boundary.append((index, end, substituted(self.ring, left, {index: end})))
                    terms += self.boundary[-1][-1]
        return terms + stuck
