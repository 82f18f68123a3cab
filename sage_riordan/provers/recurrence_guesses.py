"""Guessing a recurrence for a formula in one or two indices, from its values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import product
from typing import NamedTuple

from sage.misc.misc_c import prod

from ..base.kernels.linear import solution
from ..base.support.bounded import GaveUp, require_time
from ..base.support.types import Coefficient, FlatFraction
from ..formulas.index_polynomials import IndexWriter
from ..logic.cells import Form, form_of, index_of
from ..logic.goals import Goal, equation
from ..logic.induction_rule import combination
from ..summation.linear_forms import system_tree
from ..text.syntax.building import only_if, related, symbol, times, total
from ..text.syntax.condition_parser import integers_from
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from ..text.terms.tree_values import TreeValues

#: The steps from the head of a recurrence to its other terms, or the exponents of a monomial.
Steps = tuple[int, ...]

ROW_BEFORE: list[Steps] = [(-1, 0), (-1, -1), (-1, 1)]
TWO_ROWS = [*ROW_BEFORE, (-2, 0), (-2, -1), (-2, -2), (-1, -2), (-2, 1)]
_THREE_ROWS = [*TWO_ROWS, (-1, 2), (-3, 0), (-3, -1), (-3, -2), (-3, -3)]
_COLUMN_0: list[Steps] = [(-1, 0), (-1, 1), (-2, 0), (-2, 1), (-1, 2), (-3, 0)]

#: By the number of indices: the other terms of a recurrence, and the degree of its coefficients.
SHAPES: dict[int, list[tuple[list[Steps], int]]] = {
    1: [([(-1 - i,) for i in range(order)], degree) for order, degree in [(1, 3), (2, 0), (2, 1), (2, 3), (4, 0), (3, 3), (4, 3)]],
    2: [
        (ROW_BEFORE, 0), (TWO_ROWS, 0), ([*TWO_ROWS, (0, 1)], 0), ([*TWO_ROWS, (0, -1)], 0), ([*_THREE_ROWS, (0, 1)], 0),
        (ROW_BEFORE, 1), (ROW_BEFORE, 2), (TWO_ROWS, 1), ([*ROW_BEFORE, (0, -1)], 2),
    ],
}  # fmt: skip

#: A guess has so many more equations than unknowns, from this row on.
_SPARE, _FIRST_ROW = 4, 5


class Guess(NamedTuple):
    """The term at some indices is a ``constant`` function, plus others at ``steps`` from it times these functions."""

    steps: Mapping[Steps, FlatFraction]
    constant: FlatFraction
    #: What column 0 has beside those.
    in_column_0: Mapping[Steps, FlatFraction] = {}


class Guesser:
    """Finds a recurrence for a ``head`` with these indices."""

    def __init__(self, language: Language, head: Node, names: Sequence[str]) -> None:
        self._head, self._names, self._working = head, names, language.domain.working
        self._writer = IndexWriter(language.domain, None, names)
        self._ring, values, tree = (
            self._writer.indices,
            TreeValues(language.hiding(names), is_bounded=True),
            language.resolved(head),
        )
        self._value = cache(lambda place: values.at(tree, dict(zip(names, place))))

    def _near(self, place: Steps, step: Steps) -> Coefficient:
        return self._value(tuple(i + j for i, j in zip(place, step)))

    def _places(self, count: int) -> list[Steps]:
        """Return so many places, or more, well inside the triangle."""
        found: list[Steps] = []
        for n in range(_FIRST_ROW, _FIRST_ROW + count):
            if len(found) < count or (len(self._names) == 2 and n < _FIRST_ROW + 4):
                found += [(n, k) for k in range(2, n)] if len(self._names) == 2 else [(n,)]
        return found

    def of_shape(self, steps: Sequence[Steps], degree: int) -> Guess | None:
        """Return the recurrence of this shape whose leading coefficient has the least degree, if there is one."""
        powers = sorted(
            (e for e in product(range(degree + 1), repeat=len(self._names)) if sum(e) <= degree),
            key=sum,
        )
        own, work = (0,) * len(self._names), self._working.work
        unknowns = [(step, e) for e in powers for step in [*steps, *[None] * (len(own) == 1)]]
        places = self._places(len(unknowns) + len(powers) + _SPARE)

        def column(step: Steps | None, e: Steps) -> list[Coefficient]:
            require_time()
            return [
                work(prod(map(pow, p, e))) * (1 if step is None else self._near(p, step))
                for p in places
            ]

        columns = [column(*unknown) for unknown in unknowns]
        for e in powers:
            unknowns.append((own, e))
            columns.append(column(own, e))
            if (weights := solution(columns[:-1], columns[-1], self._working)) is not None:
                found = dict.fromkeys([own, None, *steps], 0 * self._ring.one)
                for (step, power), c in zip(unknowns, [*weights, -work.one()]):
                    found[step] += self._ring.constant(c) * prod(map(pow, self._ring.all, power))
                lead = -found[own]
                return Guess(
                    {step: found[step] / lead for step in steps if found[step]}, found[None] / lead
                )
        return None

    def _error(self, guess: Guess, place: Steps) -> Coefficient:
        """Return what a term has beyond its guess."""
        point = dict(zip(self._names, place))
        steps = [*guess.steps.items(), *(guess.in_column_0.items() if place[1:] == (0,) else ())]
        terms = (self._ring.at(c, point) * self._near(place, step) for step, c in steps)
        return self._value(place) - sum(terms, self._ring.at(guess.constant, point))

    def _fails(self, guess: Guess, place: Steps) -> bool:
        with suppress(ZeroDivisionError):
            return bool(self._error(guess, place))
        return True

    def _with_column_0(self, guess: Guess) -> Guess:
        """Return a guess for an array with the rule of column 0, if that has one of its own."""
        places = [(n, 0) for n in range(_FIRST_ROW, _FIRST_ROW + len(_COLUMN_0) + _SPARE)]
        with suppress(ZeroDivisionError):
            columns = [[self._near(place, step) for place in places] for step in _COLUMN_0]
            weights = solution(
                columns, [self._error(guess, place) for place in places], self._working
            )
            return guess._replace(
                in_column_0={
                    step: self._ring.constant(c) for step, c in zip(_COLUMN_0, weights or ()) if c
                }
            )
        return guess

    def weights(self, steps: Mapping[Steps, FlatFraction]) -> dict[Form, Node]:
        """Return the functions of a guess as formulas, by the move from its head to each term."""
        return {
            form_of(dict(zip(self._names, step))): self._writer.in_letters(c)
            for step, c in steps.items()
        }

    def _combination(self, steps: Mapping[Steps, FlatFraction]) -> list[Node]:
        return combination(self._head, self.weights(steps).items())

    def _walls(self, guess: Guess) -> list[Form]:
        """Return the walls of the widest range in which a guess holds at small indices."""
        n, *others = map(index_of, self._names)
        places = list(
            product(range(-4, _FIRST_ROW + 1), *[range(-3, _FIRST_ROW + 3)] * len(others))
        )
        failures = [dict(zip(self._names, place)) for place in places if self._fails(guess, place)]
        if not failures and any(self._value(place) for place in places if place[0] < 0):
            return []
        starts = [[n.plus(-i)] for i in range(_FIRST_ROW + 1)]
        for k in others:
            sides = (
                [k.plus(-i), *top]
                for top in ([], [n.minus(k)], [n.minus(k).plus(-1)])
                for i in range(3)
            )
            starts = [[*start, *side] for side in sides for start in starts[:3]]
        for walls in starts:
            if not any(all(wall.at(point) >= 0 for wall in walls) for point in failures):
                return walls
        raise GaveUp("its recurrence has no plain range")

    def goal(self) -> Goal:
        """Return a recurrence as a goal, or give up."""
        shapes = SHAPES[len(self._names)]
        if (guess := next(filter(None, (self.of_shape(*shape) for shape in shapes)), None)) is None:
            raise GaveUp(f"no recurrence was found for {self._head.value}")
        terms = [*self._combination(guess.steps), self._writer.in_letters(guess.constant)]
        if len(self._names) == 2 and (guess := self._with_column_0(guess)).in_column_0:
            is_first = only_if(1, related(symbol(self._names[1]), "=", 0))
            terms.append(times(is_first, total(*self._combination(guess.in_column_0))))
        walls = self._walls(guess)
        condition = (
            system_tree(walls, self._names)
            if walls
            else integers_from(map(symbol, self._names), None)
        )
        return equation(self._head, total(*terms), condition)
