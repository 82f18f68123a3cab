"""
The recurrences of the sequences and arrays that a goal names.

Each is guessed from values, and then proved like any other goal. So a named number needs no
more than its definition, and an array of the user's is treated as Stirling's numbers are.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from ..base.support.bounded import GaveUp
from ..logic.checker import Derivation
from ..logic.goals import Goal
from ..text.syntax.building import letters, symbol, unused_letter
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from .attempts import Prover
from .recurrence_guesses import SHAPES, Guesser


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
            len(places) in SHAPES
            and all(columns[i] <= whole for i in places)
            and is_beyond_products(language, node)
        ):
            taken = set(language.parameters).difference(whole)
            names = [unused_letter(taken, choices) for choices, _ in zip(("nmN", "kjK"), places)]
            new = dict(zip(places, map(symbol, names)))
            yield node.with_parts(new.get(i, part) for i, part in enumerate(node.parts)), names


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
                    found[solve(derivation, Guesser(language, head, names).goal())] = None
    return tuple(found)
