"""
The search on the terms of a goal, in any number of indices.

A *method* removes the sums on most of the range. What it leaves out lies on planes along the walls,
where there is one index fewer. On a ray, each sum gets its generating function.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, partial
from math import inf
from typing import Callable, NamedTuple

from ..base.support.bounded import GaveUp, require_time
from ..logic.argument_reading import whole_scope
from ..logic.cells import Cell, Form, index_of
from ..logic.checker import Derivation
from ..logic.goals import Goal, Step
from ..logic.summands import Term, substituted
from ..summation.by_coefficients import Summation
from ..summation.facts import Rewriting, joined, within
from ..summation.linear_forms import relations, split
from ..summation.region import Region
from ..summation.regrouping import equations_of
from ..summation.sum_series import SeriesFinder
from ..summation.term_poles import poles, require_values
from ..summation.term_reader import TermReader
from ..text.syntax.building import all_of, form_tree, minus, only_if, sum_over, symbol
from ..text.syntax.cancelling import without_opposite_terms
from ..text.syntax.tree import Node
from ..text.terms.language import Language, NotATerm
from .attempts import by_terms_or_series, first_success
from .columns_of_terms import Columns, directions
from .from_facts import FactProver

#: A range with at most so many planes is taken one at a time; and so is a strip that a method has left out.
_THIN, _WIDEST_STRIP = 12, 400


class Ending(NamedTuple):
    """The checker's ``rule`` for terms without sums, and the ``direction`` that is its witness."""

    rule: str
    direction: Form | None = None


class Method(NamedTuple):
    """A way to ``remove`` the sums from terms on a region, and the ``endings`` that may suit what is left."""

    remove: Callable[[Region, list[Term]], Rewriting]
    endings: tuple[Ending, ...] = (Ending("series"),)


class TermSearch:
    """The ``terms`` of the difference of the two sides of a goal, which are right on the ``cell`` around its range."""

    def __init__(self, language: Language, goal: Goal, names: Sequence[str]) -> None:
        if language.domain.constants is None or not language.domain.field.is_exact():
            raise NotATerm(
                f"such claims are proved over exact fields, and not over {language.domain.field}"
            )
        self.names, self._reader = names, TermReader(language, names)
        self.indices, self._finder = self._reader.indices, SeriesFinder(self._reader.indices)
        condition = language.resolved(goal.range)
        walls, others = split(relations(condition), names)
        self.cell, self._rest = Cell(walls), all_of(*others)
        self.terms = self._read(minus(*map(language.resolved, goal.sides)))
        if len({term.units for term in self.terms}) > 1:
            raise NotATerm("its terms have values of Gamma that do not cancel")
        self._rewritings: dict[Method, Rewriting | GaveUp] = {}

    def _read(self, difference: Node) -> list[Term]:
        """Return the terms on the whole cell, if they have values there; and else on the range alone."""
        with suppress(GaveUp):
            terms = self._reader.read(difference, self.cell.forms)
            if self._rest == all_of() or not any(poles(self.indices, t, self.cell) for t in terms):
                return terms
        try:
            return self._reader.read(only_if(difference, self._rest), self.cell.forms)
        except GaveUp:  # a part that cancels as it is written need be no term
            if (shorter := without_opposite_terms(difference)) is None:
                raise
        for node in difference.walk():  # but an endless sum needs a summand that is one
            if node.kind == "sum over" and any(end.kind == "infinity" for end in node.parts[1:]):
                self._reader.read(sum_over(node.value, node.parts[0], 0, symbol(self.names[0])))
        return self._read(shorter)

    def require_values(self) -> None:
        """Raise :class:`Pole` at a place where a term has no value, and give up if there may be one."""
        require_values(self.indices, self.terms, self.cell, self.names)

    def on_the_range(self, terms: list[Term]) -> list[Term]:
        """Return terms that are 0 outside the range of the goal."""
        mask = self._reader.read(only_if(1, self._rest), self.cell.forms)
        return self._reader.product(terms, mask, whole_scope(self.names))

    def _in_closed_series(self, region: Region, terms: list[Term]) -> Rewriting:
        """Remove the sums by series that are closed, whatever is left. This is quick, and mostly enough."""
        summation = Summation(region, partial(self._finder.sequence, closed=True))
        found = summation.evaluated([term for term in terms if term.summed], may_peel=False)
        return joined([found, Rewriting([term for term in terms if not term.summed], [])])

    def _by_any_series(self, region: Region, terms: list[Term]) -> Rewriting:
        parts = (
            self._finder.of_term(t, region.start).rewriting if t.summed else Rewriting([t], [])
            for t in terms
        )
        return joined(parts)

    def _plainly(self, region: Region, terms: list[Term]) -> Rewriting:
        return Summation(region, self._finder.sequence).evaluated(terms)

    def _methods_on(self, cell: Cell, names: Sequence[str]) -> list[Method]:
        if len(names) < 2 or not (edges := directions(cell, names)):
            return [Method(self._in_closed_series), Method(self._by_any_series)]
        first, *others = (
            Method(Columns(self._finder, cell, names, d).rewriting, (Ending("series", d),))
            for d in edges
        )
        endings = (
            *(Ending("recurrence", d) for d in edges[::-1]),
            *(Ending("series", d) for d in edges),
        )
        methods = [first, Method(self._plainly, endings), *others]
        if all(len(equations_of(term)) >= 2 * len(term.summed) for term in self.terms) and any(
            t.summed for t in self.terms
        ):
            # Its only sums are classes of remainders, which the checker takes one by one.
            methods.insert(
                1, Method(lambda _, terms: Rewriting(terms, []), (Ending("series", edges[0]),))
            )
        return methods

    @cached_property
    def methods(self) -> list[Method]:
        """The methods for the goal, the most promising first."""
        return self._methods_on(self.cell, self.names)

    def _on(self, method: Method, terms: list[Term], cell: Cell, names: Sequence[str]) -> Rewriting:
        """Return terms that are these on a cell, and 0 elsewhere. Sums are left at finitely many points."""
        terms = [term for term in terms if not cell.given(*term.conditions).is_empty]
        if len(names) == 1:
            return self._on_a_line(method, terms, cell, *names)
        if (planes := cell.slices(cell.forms, _THIN)) is not None:
            return joined(self._on_a_plane(terms, cell, names, plane) for plane in planes)
        region = Region(self.indices, cell)
        found, facts = method.remove(region, terms)
        parts = [Rewriting([term.where(*region.cell.forms) for term in found], facts)]
        for strip in region.left_out():
            if (planes := strip.slices(strip.forms, _WIDEST_STRIP)) is None:
                raise GaveUp("too many of its first lines need a proof of their own")
            parts += (self._on_a_plane(terms, strip, names, plane) for plane in planes)
        return joined(parts)

    def _on_a_plane(
        self, terms: list[Term], cell: Cell, names: Sequence[str], plane: Form
    ) -> Rewriting:
        """Return the same for the part of a cell where a form is 0."""
        index = next((name for name in names[::-1] if abs(plane.slope(name)) == 1), None)
        walls = cell.on(plane).forms
        if index is None or not any(term.summed for term in terms):
            return Rewriting([term.where(*walls) for term in terms], [])
        values, others = {index: plane.solved_for(index)}, [name for name in names if name != index]
        terms, inner = (
            substituted(self.indices, [term.where(*walls) for term in terms], values),
            cell.substituted(values),
        )
        method = Method(self._by_any_series if len(others) == 1 else self._plainly)
        found, facts = self._on(method, terms, inner, others)
        return Rewriting(
            [term.where(*walls) for term in found],
            within(self.indices, facts, {}, self.indices.of(plane)),
        )

    def _on_a_line(self, method: Method, terms: list[Term], cell: Cell, name: str) -> Rewriting:
        """Return the same in one index, which is first moved to run from 0 or later on."""
        indices, index = self.indices, index_of(name)
        low, high = cell.least(index), cell.greatest(index)
        if high - low < inf or not any(term.summed for term in terms):
            return Rewriting([term.where(*cell.forms) for term in terms], [])
        if -low == high == inf:
            return joined(
                self._on_a_line(method, terms, cell.given(f), name)
                for f in (index, index.opposite())
            )
        sign, offset = (1, min(int(low), 0)) if low > -inf else (-1, min(int(-high), 0))
        there, back = (
            {name: indices.n.plus(offset).times(sign)},
            {indices.first: index.times(sign).plus(-offset)},
        )
        region, moved = Region(indices, cell.substituted(there)), substituted(indices, terms, there)
        found, facts = method.remove(region, moved)
        found = [term.where(*region.cell.forms) for term in found]
        found += (term.where(*strip.forms) for strip in region.left_out() for term in moved)
        values = {indices.first: indices.of(back[indices.first])}
        return Rewriting(substituted(indices, found, back), within(indices, facts, values))

    def rewriting(self, method: Method) -> Rewriting:
        """Return the terms without their sums, by one method; or give up."""
        if method not in self._rewritings:
            try:
                self.require_values()
                self._rewritings[method] = self._on(method, self.terms, self.cell, self.names)
            except GaveUp as error:
                require_time()  # with more time, it may succeed
                self._rewritings[method] = error
        if isinstance(found := self._rewritings[method], GaveUp):
            raise found
        return found

    def has_removed_sums(self, method: Method) -> bool:
        return isinstance(self._rewritings.get(method), Rewriting)

    def prove(self, method: Method, derivation: Derivation, goal: Goal) -> int:
        """Return the position of the goal, once the checker has accepted it with the facts of one method."""
        facts = self.rewriting(method).facts
        step = FactProver(derivation, self._finder, self.names).with_premises(
            Step("terms", goal), facts
        )

        def ended(ending: Ending) -> int:
            if ending.direction is None:
                return by_terms_or_series(derivation, step)
            witness = form_tree(dict(ending.direction.slopes))
            return derivation.add(step._replace(rule=ending.rule, witness=(witness,)))

        return first_success(method.endings, ended)
