"""
The recurrences of the sequences and arrays that a goal names.

Each is guessed from values, and then proved like any other goal. So a named number needs no
more than its definition, and an array of the user's is treated as Stirling's numbers are.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import product
from typing import NamedTuple

from sage.misc.misc_c import prod

from ..base.kernels.linear import solution
from ..base.support.bounded import GaveUp, require_time
from ..base.support.types import Coefficient, FlatFraction
from ..formulas.index_polynomials import IndexWriter
from ..logic.cells import Form, index_of
from ..logic.checker import Derivation
from ..logic.goals import Goal, equation
from ..summation.linear_forms import system_tree
from ..text.syntax.building import (
    letters,
    moved,
    only_if,
    related,
    symbol,
    times,
    total,
    unused_letter,
)
from ..text.syntax.condition_parser import integers_from
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from ..text.terms.tree_values import TreeValues
from .attempts import Prover

#: The steps from the head of a recurrence to its other terms, or the exponents of a monomial.
_Steps = tuple[int, ...]

_ROW_BEFORE: list[_Steps] = [(-1, 0), (-1, -1), (-1, 1)]
_TWO_ROWS = [*_ROW_BEFORE, (-2, 0), (-2, -1), (-2, -2), (-1, -2), (-2, 1)]
_THREE_ROWS = [*_TWO_ROWS, (-1, 2), (-3, 0), (-3, -1), (-3, -2), (-3, -3)]
_COLUMN_0: list[_Steps] = [(-1, 0), (-1, 1), (-2, 0), (-2, 1), (-1, 2), (-3, 0)]

#: By the number of indices: the other terms of a recurrence, and the degree of its coefficients.
_SHAPES: dict[int, list[tuple[list[_Steps], int]]] = {
    1: [([(-1 - i,) for i in range(order)], degree) for order, degree in [(1, 3), (2, 0), (2, 1), (2, 3), (4, 0), (3, 3), (4, 3)]],
    2: [
        (_ROW_BEFORE, 0), (_TWO_ROWS, 0), ([*_TWO_ROWS, (0, 1)], 0), ([*_TWO_ROWS, (0, -1)], 0), ([*_THREE_ROWS, (0, 1)], 0),
        (_ROW_BEFORE, 1), (_ROW_BEFORE, 2), (_TWO_ROWS, 1), ([*_ROW_BEFORE, (0, -1)], 2),
    ],
}  # fmt: skip

#: A guess has so many more equations than unknowns, from this row on.
_SPARE, _FIRST_ROW = 4, 5


def is_beyond_products(language: Language, node: Node) -> bool:
    """Return whether a node names a term that is defined by a sum or by a series."""
    if node.kind not in ("call", "indexed") or node.value == "hypergeometric":
        return False
    found = language.resolved(node.with_parts(symbol(f"{i}_") for i in range(len(node.parts))))
    if found.kind == "indexed":
        found = language.meanings[found.value, len(found.parts)].tree(*found.parts)
    kinds = {part.kind for part in found.walk()}
    return "recursion" not in kinds and not kinds.isdisjoint(("coefficient", "sum over"))


def _heads(language: Language, goal: Goal) -> Iterator[tuple[Node, list[str]]]:
    """Iterate over the named terms of a goal, with a new letter for each argument that is an index somewhere."""
    nodes = list(goal.claim.walk())
    whole = {*goal.indices, *(node.value for node in nodes if node.kind == "sum over")}
    named = [node for node in nodes if node.kind in ("call", "indexed") and node.parts]
    for node in named:
        alike = [
            other
            for other in named
            if other[:2] == node[:2] and len(other.parts) == len(node.parts)
        ]
        columns = [set(letters(*parts)) for parts in zip(*(other.parts for other in alike))]
        places = [i for i, names in enumerate(columns) if names & whole]
        if (
            len(places) in _SHAPES
            and all(columns[i] <= whole for i in places)
            and is_beyond_products(language, node)
        ):
            taken = set(language.parameters).difference(whole)
            names = [unused_letter(taken, choices) for choices, _ in zip(("nmN", "kjK"), places)]
            new = dict(zip(places, map(symbol, names)))
            yield node.with_parts(new.get(i, part) for i, part in enumerate(node.parts)), names


class _Guess(NamedTuple):
    """The term at some indices is a ``constant`` function, plus others at ``steps`` from it times these functions."""

    steps: Mapping[_Steps, FlatFraction]
    constant: FlatFraction
    #: What column 0 has beside those.
    in_column_0: Mapping[_Steps, FlatFraction] = {}


class _Guesser:
    """Finds a recurrence for a ``head`` with these indices."""

    def __init__(self, language: Language, head: Node, names: Sequence[str]) -> None:
        self._head, self._names, self._working = head, names, language.domain.working
        self._writer = IndexWriter(language.domain, None, names)
        self._ring, values, tree = (
            self._writer.indices,
            TreeValues(language.hiding(names)),
            language.resolved(head),
        )
        self._value = cache(lambda place: values.at(tree, dict(zip(names, place))))

    def _near(self, place: _Steps, step: _Steps) -> Coefficient:
        return self._value(tuple(i + j for i, j in zip(place, step)))

    def _places(self, count: int) -> list[_Steps]:
        """Return so many places, or more, well inside the triangle."""
        found: list[_Steps] = []
        for n in range(_FIRST_ROW, _FIRST_ROW + count):
            if len(found) < count or (len(self._names) == 2 and n < _FIRST_ROW + 4):
                found += [(n, k) for k in range(2, n)] if len(self._names) == 2 else [(n,)]
        return found

    def _of_shape(self, steps: Sequence[_Steps], degree: int) -> _Guess | None:
        """Return the recurrence of this shape whose leading coefficient has the least degree, if there is one."""
        powers = sorted(
            (e for e in product(range(degree + 1), repeat=len(self._names)) if sum(e) <= degree),
            key=sum,
        )
        own, work = (0,) * len(self._names), self._working.work
        unknowns = [(step, e) for e in powers for step in [*steps, *[None] * (len(own) == 1)]]
        places = self._places(len(unknowns) + len(powers) + _SPARE)

        def column(step: _Steps | None, e: _Steps) -> list[Coefficient]:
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
                return _Guess(
                    {step: found[step] / lead for step in steps if found[step]}, found[None] / lead
                )
        return None

    def _error(self, guess: _Guess, place: _Steps) -> Coefficient:
        """Return what a term has beyond its guess."""
        point = dict(zip(self._names, place))
        steps = [*guess.steps.items(), *(guess.in_column_0.items() if place[1:] == (0,) else ())]
        terms = (self._ring.at(c, point) * self._near(place, step) for step, c in steps)
        return self._value(place) - sum(terms, self._ring.at(guess.constant, point))

    def _fails(self, guess: _Guess, place: _Steps) -> bool:
        with suppress(ZeroDivisionError):
            return bool(self._error(guess, place))
        return True

    def _with_column_0(self, guess: _Guess) -> _Guess:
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

    def _combination(self, steps: Mapping[_Steps, FlatFraction]) -> Iterator[Node]:
        for step, c in steps.items():
            yield times(self._writer.in_letters(c), moved(self._head, dict(zip(self._names, step))))

    def _walls(self, guess: _Guess) -> list[Form]:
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
        shapes = _SHAPES[len(self._names)]
        if (
            guess := next(filter(None, (self._of_shape(*shape) for shape in shapes)), None)
        ) is None:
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


def recurrences_for(solve: Prover, derivation: Derivation, goal: Goal) -> tuple[int, ...]:
    """Return the positions of the steps that are recurrences for the names in a goal, as far as some are proved."""
    language = derivation.language.hiding(goal.indices)
    earlier = {i: derivation.steps[i].goal for step in derivation.steps for i in step.recurrences}
    found, tried = dict[int, None](), set()
    for head, names in _heads(language, goal):
        for position, known in earlier.items():
            if language.keeping([(known.sides[0], known.indices)]).resolved(head).kind == "entry":
                found[position] = None
                break
        else:
            if head.flattened() not in tried:
                tried.add(head.flattened())
                with suppress(GaveUp):
                    found[solve(derivation, _Guesser(language, head, names).goal())] = None
    return tuple(found)
