"""
Proofs by induction, from a recurrence that the difference of the two sides obeys.

The recurrence gives one of its terms from the others, wherever all lie in the range. That leaves out
strips along the walls, and the planes on which its leading coefficient is 0. Each of those is a goal
with one index fewer.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial, reduce
from itertools import product
from math import inf
from typing import NamedTuple

from ..base.support.bounded import GaveUp
from ..logic.cells import Cell, Form, index_of
from ..logic.checker import Derivation
from ..logic.goals import Goal, Refusal, Step, Uncancelled, equation
from ..logic.induction_rule import combination
from ..summation.linear_forms import Polyhedron, form_in, tree_of
from ..text.syntax.building import (
    integer_in,
    is_number,
    letters,
    negative,
    number,
    only_if,
    over,
    related,
    tidied,
    total,
    with_values,
)
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from .attempts import Prover, by_terms_or_series, first_success
from .summand_trees import unrolled

#: A strip with at most so many planes is taken one plane at a time.
_WIDEST_STRIP = 12


class Pair(NamedTuple):
    """A ``certificate`` for a ``whole`` sum on one ``side`` of a claim, which is 0 for the left."""

    side: int
    certificate: Node
    whole: Node


class Relation(NamedTuple):
    """
    A recurrence with these ``coefficients``, by the move of each term. It is 0 by telescoping with
    some ``pairs``, and by the steps that are the ``recurrences`` of named terms.
    """

    coefficients: Mapping[Form, Node]
    pairs: Sequence[Pair]
    recurrences: tuple[int, ...] = ()
    #: Whether each side may obey it on its own.
    is_common: bool = False
    #: What is left once its sums have telescoped, if that is known as a formula.
    remainder: Node | None = None


def _witness(pairs: Sequence[Pair], signs: Sequence[int]) -> tuple[Node, ...]:
    """Return the certificates and their sums, for the two sides with these signs."""
    kept = (pair for pair in pairs if signs[pair.side])
    return tuple(
        tree for side, R, whole in kept for tree in (R if signs[side] > 0 else negative(R), whole)
    )


def _telescoped(
    solve: Prover, derivation: Derivation, goal: Goal, relation: Relation, signs: Sequence[int]
) -> int:
    """Return the position of a goal that is a relation for the sides with these signs. Its remainder may need a proof of its own."""
    witness = _witness(relation.pairs, signs)
    step = Step("telescoping", goal, witness=witness, recurrences=relation.recurrences)
    add = derivation.add if witness else partial(by_terms_or_series, derivation)
    try:
        return add(step)
    except Refusal as refusal:
        if relation.remainder is None or (witness and not isinstance(refusal, Uncancelled)):
            raise
    return add(
        step._replace(
            premises=(solve(derivation, equation(relation.remainder, number(0), goal.range)),)
        )
    )


def _linear_factors(tree: Node, names: Sequence[str]) -> Iterator[Form]:
    """Iterate over the factors of a product that are linear forms in these indices."""
    if (form := form_in(tree, names)) is not None:
        yield from [form] * bool(form.slopes)
    elif tree.kind in ("product", "negative", "power"):
        for part in tree.parts[: 1 if tree.kind == "power" else None]:
            yield from _linear_factors(part, names)


class Layout:
    """
    Where a recurrence with these ``coefficients`` is used in the range of a ``goal``, and what it leaves out.

    It gives the term with the move ``head``, or else any that leaves out little.
    """

    def __init__(
        self, goal: Goal, coefficients: Mapping[Form, Node], head: Form | None = None
    ) -> None:
        self._goal, self._coefficients = goal, coefficients
        self._range = Polyhedron.of(goal.range, goal.indices)
        self._moves = list(coefficients)
        if not (descents := [own for own in self._descents() if head in (None, own[1])]):
            raise GaveUp("its indices have no first values")
        self.measure, self._last = min(descents, key=self._cost)

    def _descents(self) -> Iterator[tuple[Form, Form]]:
        """Iterate over the measures that have a least value, and by which one move is the last; each with that move."""
        walls = [Form(wall.slopes) for wall in self._range.walls]
        mixtures = sorted(product(range(3), repeat=min(len(walls), 4)), key=sum)
        sums = (reduce(Form.plus, map(Form.times, walls, weights), Form()) for weights in mixtures)
        for measure in dict.fromkeys([*map(index_of, self._goal.indices), *sums]):
            *earlier, last = sorted(self._moves, key=measure.slope_along)
            is_last = all(measure.slope_along(move) < measure.slope_along(last) for move in earlier)
            if is_last and measure.slopes and self._range.cell.least(measure) > -inf:
                yield measure, last

    def _cost(self, descent: tuple[Form, Form]) -> tuple[int, int]:
        """Return how many planes a descent leaves out, those of its zeros first."""
        last = descent[1]
        zeros = [
            line for line in self._zeros(last) if not self._used(0, last).cell.on(line).is_empty
        ]
        return len(zeros), sum(self._depth(wall, last) for wall in self._range.walls)

    def _zeros(self, last: Form) -> list[Form]:
        return list(_linear_factors(self._coefficients[last], self._goal.indices))

    def _depth(self, wall: Form, last: Form) -> int:
        """Return how far from a wall the last term must lie, for all others to be within it."""
        return wall.slope_along(last) - min(map(wall.slope_along, self._moves))

    def _used(self, margin: int, last: Form) -> Polyhedron:
        """Return the points at which the relation is used. The walls that it crosses move in by a ``margin``."""
        walls = [
            wall.plus(
                min(map(wall.slope_along, self._moves))
                - margin * bool(self._depth(wall, last) or len(self._moves) == 1)
            )
            for wall in self._range.walls
        ]
        for line in self._zeros(last):  # a wall moves past zeros that lie along it
            zeros = Cell(walls).on(line)
            reach, wall = min((zeros.greatest(wall), wall) for wall in walls)
            if 0 <= reach < _WIDEST_STRIP:
                walls[walls.index(wall)] = wall.plus(-int(reach) - 1)
        return self._range._replace(walls=walls)

    def used(self, margin: int) -> Polyhedron:
        return self._used(margin, self._last)

    def left_out(self, used: Polyhedron) -> Iterator[Polyhedron]:
        """Iterate over the parts of the range whose points the recurrence does not give."""
        rest, back = self._range, {name: index_of(name).plus(-a) for name, a in self._last.slopes}
        for wall in (wall.substituted(back) for wall in used.walls):
            if not rest.cell.implies(wall):
                yield rest.given(wall.opposite())
                rest = rest.given(wall)
        for line in (line.substituted(back) for line in self._zeros(self._last)):
            if not rest.cell.on(line).is_empty:
                yield rest.given(line, line.times(-1))

    def _rows(self) -> list[Node]:
        """Return the terms of the recurrence for the witness: a plain list, if it runs along one index."""
        measure, coefficients = self.measure, self._coefficients
        plain = [measure.times(i) for i in range(measure.slope_along(self._last) + 1)]
        if set(coefficients) <= set(plain):
            return [coefficients.get(move, number(0)) for move in plain]
        moves = sorted(coefficients, key=measure.slope_along)
        return [Node("list", None, (coefficients[move], tree_of(move))) for move in moves]

    def step(self, used: Polyhedron, signs: Mapping[int, int]) -> Step:
        """Return the induction, on the premises that have these ``signs``."""
        start = min(used.cell.least(self.measure), 0 if used.cell.is_empty else inf)
        witness = tree_of(self.measure), number(int(start)), *self._rows()
        factors = tuple(map(number, signs.values()))
        return Step("induction", self._goal, tuple(signs), witness, factors)


def _by_induction(solve: Prover, derivation: Derivation, goal: Goal, relation: Relation) -> int:
    """Return the position of a goal by a relation of several terms. ``solve`` proves what that leaves out."""
    layout = Layout(goal, relation.coefficients)
    terms = sorted(
        relation.coefficients.items(), key=lambda item: -layout.measure.slope_along(item[0])
    )

    def obeyed(signs: tuple[int, int], condition: Node) -> int:
        """Return the step that one side obeys the recurrence; or, with both signs, their difference."""
        sides = [total(*combination(side, terms)) for sign, side in zip(signs, goal.sides) if sign]
        left, right = [*sides, number(0)][:2]
        return _telescoped(solve, derivation, equation(left, right, condition), relation, signs)

    def recurrence(option: tuple[int, bool]) -> tuple[Polyhedron, dict[int, int]]:
        """Return where the recurrence holds, and its steps with their signs."""
        margin, is_common = option
        used = layout.used(margin)
        if not is_common:
            return used, {obeyed((1, -1), used.tree()): 1}
        sides = [i for i, side in enumerate(goal.sides) if integer_in(side) != 0]
        return used, {obeyed((1 - i, i), used.tree()): (-1) ** i for i in sides}

    options = product(range(3), (True, False)) if relation.is_common else product(range(2), [False])
    used, signs = first_success(options, recurrence)
    for part in layout.left_out(used):
        signs[solve(derivation, goal._replace(range=part.tree()))] = 1
    return derivation.add(layout.step(used, signs))


def by_relation(solve: Prover, derivation: Derivation, goal: Goal, relation: Relation) -> int:
    """Return the position of a goal whose sides differ by a solution of a recurrence."""
    (move, c), *others = relation.coefficients.items()
    if others or move.slopes or letters(c):
        return _by_induction(solve, derivation, goal, relation)
    if not is_number(c, 1):
        pairs = [pair._replace(certificate=over(pair.certificate, c)) for pair in relation.pairs]
        relation = relation._replace(
            pairs=pairs, remainder=relation.remainder and over(relation.remainder, c)
        )
    return _telescoped(solve, derivation, goal, relation, (1, -1))


def thin_planes(goal: Goal) -> list[Form]:
    """Return the few planes on which a range lies, if each gives one index by the others."""
    cell = Polyhedron.of(goal.range, goal.indices).cell
    walls = (wall for wall in cell.forms if any(abs(slope) == 1 for _, slope in wall.slopes))
    return cell.slices(walls, _WIDEST_STRIP) or []


def on_planes(language: Language, goal: Goal) -> Iterator[tuple[Form, Node, Goal]]:
    """Iterate over the ``thin_planes``, each with its equation and with the goal on it, which has one index fewer."""
    whole = Polyhedron.of(goal.range, goal.indices)
    for plane in thin_planes(goal):
        index = next(name for name, slope in plane.slopes[::-1] if abs(slope) == 1)
        value = plane.solved_for(index)
        trees = language.as_read(goal.claim), whole.condition
        claim, condition = (tidied(with_values(tree, {index: tree_of(value)})) for tree in trees)
        names = [name for name in goal.indices if name != index]
        part = Polyhedron(names, whole.cell.substituted({index: value}).forms, condition)
        if not part.cell.is_empty:
            is_on = related(tree_of(index_of(index)), "=", tree_of(value))
            yield plane, is_on, Goal(unrolled(claim), part.tree())


def by_planes(solve: Prover, derivation: Derivation, goal: Goal) -> int:
    """Return the position of a goal on a few planes, from the same claim with one index fewer on each."""
    premises = {
        solve(derivation, own): only_if(1, is_on)
        for _, is_on, own in on_planes(derivation.language, goal)
    }
    factors = tuple(premises.values()) if len(thin_planes(goal)) > 1 else ()
    return derivation.add(Step("terms", goal, tuple(premises), factors=factors))
