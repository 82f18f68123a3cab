"""The values of the free indices for which a derivation holds, and what is true on them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from math import inf
from typing import Callable, TypeVar

from ..base.support.bounded import GaveUp, require_time
from ..base.support.types import FlatFraction
from ..logic.cells import Cell, Form, NeedsCases
from ..logic.coefficient_laws import as_polynomial
from ..logic.summands import Extraction, Factor, Power, Term, collected, support
from .indices import Indices
from .term_poles import poles

#: An optional rule may move a wall so far. A necessary one may move it by the second number, where
#: each value that is left out is a sum to compute; or in several indices by the third.
_NEAR, _FAR, _FAR_PLANES = 12, 20000, 400
#: Two opposite conditions that leave at most so many values are taken one value at a time.
_THIN = 6

_Result = TypeVar("_Result")


class Region:
    """
    A ``cell`` of the free indices, whose walls move inwards as a proof goes on.

    Its maker must see to the points that have been left out.
    """

    def __init__(self, indices: Indices, cell: Cell) -> None:
        self.indices, self.cell, self._whole = indices, cell, cell

    @property
    def start(self) -> int:
        """The least value of the first index."""
        return int(self.cell.least(self.indices.n))

    def left_out(self) -> Iterator[Cell]:
        """Iterate over the strips that make up the rest of the cell that the region began with."""
        inside = self._whole
        for wall in self.cell.forms:
            if not inside.implies(wall):
                yield inside.given(wall.opposite())
                inside = inside.given(wall)

    def excludes(self, system: Iterable[Form], far: bool = False) -> bool:
        """Return whether ``system`` has no point here, if need be after a wall has moved."""
        if (inside := self.cell.given(*system)).is_empty:
            return True
        moves = ((inside.greatest(wall) + 1, wall) for wall in self.cell.forms)
        distance, wall = min(moves, default=(inf, Form()))
        if distance > (_NEAR if not far else _FAR if len(self.cell.indices) == 1 else _FAR_PLANES):
            return False
        if (smaller := self.cell.given(wall.plus(-int(max(distance, 0))))).is_empty:
            return False
        self.cell = smaller
        return True

    def proves(self, f: Form | FlatFraction, given: Iterable[Form] = ()) -> bool:
        """Return whether a function is a natural number wherever ``given`` holds."""
        form = f if isinstance(f, Form) else self.indices.form(f)
        return form is not None and self.excludes([*given, form.opposite()])

    def has_values(self, term: Term, far: bool = False) -> bool:
        """Return whether a term is proved to have a value wherever its conditions hold."""
        return all(self.excludes(part.forms, far) for part in poles(self.indices, term, self.cell))

    def is_nonzero(self, f: FlatFraction, given: Sequence[Form]) -> bool:
        """Return whether a polynomial is proved to have no zero where ``given`` holds."""
        return bool(f) and self.has_values(Term(~f, (), tuple(given)))

    def settled(self, job: Callable[[], _Result]) -> _Result:
        """Return the result of a job, once the walls have moved past each sign that it asks about."""
        while True:
            try:
                return job()
            except NeedsCases as need:
                if not any(self.excludes([form], far=True) for form in need.cases):
                    raise GaveUp("its terms settle too late") from None

    def support(self, term: Term) -> list[Form]:
        """Return inequalities outside of which a term that has values is 0."""
        ends = support(self.indices, term.factors, self.cell.given(*term.conditions))
        return Cell([*term.conditions, *ends]).forms

    def _slices(self, term: Term, system: Sequence[Form]) -> list[Term] | None:
        """Return a sum one value at a time, if two of its conditions leave an index few."""
        for first, second in combinations(system, 2):
            width = first.plus(second)
            index = next((j for j in sorted(term.summed) if abs(first.slope(j)) == 1), None)
            if index is not None and not width.slopes and width.constant < _THIN:
                planes = (first.plus(-i) for i in range(width.constant + 1))
                return [t for plane in planes for t in self.indices.on_plane(term, plane, index)]
        return None

    def _plainer(self, factor: Factor) -> Term | None:
        """Return `0^m` as a condition, and a coefficient whose order is a small number as a polynomial."""
        if isinstance(factor, Power) and not factor.base:
            return Term(self.indices.one, (), (factor.m, factor.m.times(-1)))
        if isinstance(factor, Extraction) and not factor.m.slopes and factor.m.constant < _THIN:
            return Term(as_polynomial(self.indices, factor))
        return None

    def tidied(self, terms: Iterable[Term]) -> list[Term]:
        """Return terms that have values without the zero ones, needless conditions, and sums of few values."""
        found, pending = [], list(terms)[::-1]
        while pending:
            require_time()
            term = pending.pop().replaced(self._plainer)
            if not term.rational or self.excludes(ends := self.support(term)):
                continue
            if (slices := self._slices(term, ends)) is not None:
                pending += slices
                continue
            system = Cell(term.conditions).forms
            for form in [form for form in system if form.indices.isdisjoint(term.summed)]:
                others = [other for other in system if other != form]
                system = others if self.proves(form, others) else system
            found.append(term._replace(conditions=tuple(system)))
        return collected(found)
