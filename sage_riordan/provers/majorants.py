r"""
Inequalities by induction on a recurrence with no negative weight.

One side obeys such a recurrence exactly, as `\binom{n}{k}` obeys Pascal's. If the other side errs in the
right direction when it is put into that recurrence, the inequality passes from each row to the next.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import product

from ..base.support.bounded import GaveUp, OutOfTime
from ..base.support.poles import Pole
from ..logic.cells import Form
from ..logic.checker import Derivation
from ..logic.goals import Goal, Step, by_rows, equation
from ..logic.induction_rule import combination
from ..summation.linear_forms import Polyhedron
from ..text.syntax.building import is_number, letters, negative, number, related, tidied, total
from ..text.syntax.tree import Node
from ..text.writing.writer import as_text
from .attempts import Prover, first_success
from .induction import Layout, on_planes, thin_planes
from .prover_table import by_any_prover
from .recurrence_guesses import ROW_BEFORE, TWO_ROWS, Guesser, Steps

#: By the number of indices: the other terms of a recurrence, and the degree of its coefficients.
_SHAPES: dict[int, list[tuple[list[Steps], int]]] = {
    1: [([(-1,)], 4), ([(-1,), (-2,)], 2)],
    2: [
        (ROW_BEFORE, 0), ([(-1, 0), (0, -1), (-1, -1)], 0), (TWO_ROWS, 0),
        ([(-1, 0)], 4), ([(-1, -1)], 4), ([(0, -1)], 4), (ROW_BEFORE, 2),
    ],
}  # fmt: skip


def _guesses(derivation: Derivation, goal: Goal) -> Iterator[tuple[int, dict[Form, Node]]]:
    """Iterate over the sides, by their positions, with the weights of a recurrence that they seem to obey."""
    guessers = {
        i: Guesser(derivation.language, side, by_rows(goal.indices))
        for i, side in enumerate(goal.claim.parts)
        if letters(side)
    }
    tried = []  # a wider shape often gives the same recurrence again
    for shape, (i, guesser) in product(_SHAPES.get(len(goal.indices), []), guessers.items()):
        with suppress(Pole):
            guess = guesser.of_shape(*shape)
            if guess is not None and guess.steps and (i, guess.steps) not in tried:
                tried.append((i, guess.steps))
                yield i, guesser.weights(guess.steps)


def _on_strip(solve: Prover, derivation: Derivation, goal: Goal) -> list[int]:
    """Return the positions of steps that together give a goal along an edge of the range."""
    for rule in ("values", "signs"):
        with suppress(GaveUp):
            return [derivation.add(Step(rule, goal))]
    if not thin_planes(goal):
        raise GaveUp("its recurrence leaves out too much")
    strip, found = Polyhedron.of(goal.range, goal.indices), []
    for plane, _, own in on_planes(derivation.language, goal):
        part = goal._replace(range=strip.given(plane, plane.times(-1)).tree())
        found.append(derivation.add(Step("substitution", part, (solve(derivation, own),))))
    return found


def _by_weights(
    solve: Prover, derivation: Derivation, goal: Goal, exact: int, weights: Mapping[Form, Node]
) -> int:
    """Return the position of a goal, by the recurrence of its side in the position ``exact``."""
    coefficients = {Form(): number(1), **{move: negative(c) for move, c in weights.items()}}
    layout = Layout(goal, coefficients, head=Form())
    side, other = goal.claim.parts[exact], goal.claim.parts[1 - exact]
    is_greater = (goal.claim.value[0][0] == ">") == (exact == 0)

    def recurrences(margin: int) -> tuple[Polyhedron, dict[int, int]]:
        """Return where the sides are compared with the recurrence, and those steps with their signs."""
        used, signs = layout.used(margin), {}
        where = used.tree()
        for c in weights.values():  # this is quick, and spares the search for the equation
            derivation.add(Step("signs", Goal(related(c, ">=", 0), where)))
        put_in = tidied(total(*combination(other, weights.items())))
        if as_text(put_in) != as_text(other) and not is_number(other, 0):
            bound = related(other, "<=" if is_greater else ">=", put_in)
            signs[derivation.add(Step("signs", Goal(bound, where)))] = 1
        obeyed = equation(side, total(*combination(side, weights.items())), where)
        return used, {by_any_prover(derivation, obeyed): 1 if is_greater else -1, **signs}

    used, signs = first_success(range(2), recurrences)
    for part in layout.left_out(used):
        strip = goal._replace(range=part.tree())
        signs.update(dict.fromkeys(_on_strip(solve, derivation, strip), 1))
    return derivation.add(layout.step(used, signs))


def by_majorant(solve: Prover, derivation: Derivation, goal: Goal) -> int:
    """Return the position of an inequality in one or two indices. ``solve`` proves it along the edges of its range."""
    try:
        return first_success(
            _guesses(derivation, goal), lambda guess: _by_weights(solve, derivation, goal, *guess)
        )
    except OutOfTime:
        raise
    except GaveUp:  # a counterexample is one to a step on the way, and not to the goal
        raise GaveUp("no recurrence was found that hands it on from earlier terms") from None
