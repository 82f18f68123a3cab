"""An identity in many indices, from the same one with parameters in place of some of them."""

from __future__ import annotations

from ..logic.checker import Derivation
from ..logic.goals import Goal, Step
from ..logic.proof_rules import fragile_parts
from ..summation.linear_forms import Polyhedron
from ..text.syntax.building import letters
from ..text.terms.language import Language
from .attempts import Prover


def free_parameters(language: Language, goal: Goal) -> list[str]:
    """Return the indices of which both sides are rational functions, and that no wall bounds above."""
    _, walls, condition = Polyhedron.of(goal.range, goal.indices)
    fragile = letters(
        *(part for side in goal.sides for part in fragile_parts(language.resolved(side)))
    )
    bounded = [name for wall in walls for name, slope in wall.slopes if slope < 0]
    return [name for name in goal.indices if name not in (*fragile, *bounded, *letters(condition))]


def by_generic_values(solve: Prover, derivation: Derivation, goal: Goal) -> int:
    """Return the position of a goal. The field of the derivation must have its ``free_parameters``."""
    generic = free_parameters(derivation.language.hiding(goal.indices), goal)
    whole = Polyhedron.of(goal.range, goal.indices)
    names = [name for name in goal.indices if name not in generic]
    shadow = Polyhedron(names, whole.cell.shadow(generic).forms, whole.condition)
    premise = solve(derivation, Goal(goal.claim, shadow.tree()))
    return derivation.add(Step("specialising", goal, (premise,)))
