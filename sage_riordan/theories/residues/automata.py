"""
Finite automata that read the digits of some indices, the least significant first.

The output of a state is the value at the indices read so far. So zeros at the end change no output, and a
property holds at all indices just if it holds in each state.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import product
from typing import Any, Callable, NamedTuple, TypeVar

from ...base.support.bounded import GaveUp, require_time

_State = TypeVar("_State")
#: One digit of each index.
Letter = tuple[int, ...]
#: An automaton may have so many transitions, and take so many products of numbers. Each takes about a second.
_MOST_MOVES, _MOST_WORK = 150_000, 4 * 10**9


class TooLargeScheme(GaveUp):
    """An automaton or a scheme would be too large. The message has its size."""


def letters_of(base: int, width: int) -> list[Letter]:
    if base**width > _MOST_MOVES // 16:
        raise TooLargeScheme(f"its automaton would have {base**width} transitions from each state")
    return list(product(range(base), repeat=width))


class Automaton(NamedTuple):
    """For each state, its ``moves`` by each letter and its output. State 0 is the first."""

    base: int
    width: int
    moves: list[list[int]]
    outputs: list[Any]

    def minimised(self) -> Automaton:
        """Return the automaton in which no two states have the same future, by Moore's refinement."""
        classes, count = _numbered(self.outputs), 0
        while count <= max(classes):
            require_time()
            count = max(classes) + 1
            classes = _numbered(
                [(own, *map(classes.__getitem__, row)) for own, row in zip(classes, self.moves)]
            )
        members = list({own: state for state, own in enumerate(classes)}.values())
        moves = [[classes[target] for target in self.moves[state]] for state in members]
        return self._replace(moves=moves, outputs=[self.outputs[state] for state in members])

    def _layers(self, allowed: Sequence[Sequence[int]]) -> list[set[int]]:
        """Return the states after each number of digits, if each place has some ``allowed`` letters."""
        layers = [{0}]
        for letters in allowed:
            require_time()
            layers.append({self.moves[state][i] for state in layers[-1] for i in letters})
        return layers

    def first_place(self, wanted: Callable[[Any], bool]) -> tuple[int, ...] | None:
        """Return indices at which the output is ``wanted``: the least, among those with the fewest digits."""
        targets = {state for state, output in enumerate(self.outputs) if wanted(output)}
        if not targets:
            return None
        letters, reached, length = letters_of(self.base, self.width), {0}, 0
        while reached.isdisjoint(targets):
            reached, length = (
                {target for state in reached for target in self.moves[state]},
                length + 1,
            )
        allowed = [list(range(len(letters)))] * length
        for index in range(self.width):
            # From the highest digit down, take the least one with which a target can still be reached.
            layers, goal = self._layers(allowed), targets
            for place in reversed(range(length)):
                ways = [
                    (s, i)
                    for s in layers[place]
                    for i in allowed[place]
                    if self.moves[s][i] in goal
                ]
                digit = min(letters[i][index] for _, i in ways)
                allowed[place] = [i for i in allowed[place] if letters[i][index] == digit]
                goal = {s for s, i in ways if letters[i][index] == digit}
        digits = [letters[own[0]] for own in allowed]
        return tuple(
            sum(d[index] * self.base**place for place, d in enumerate(digits))
            for index in range(self.width)
        )


def _numbered(items: Sequence[Hashable]) -> list[int]:
    """Return a number for each item, in the order in which they first stand."""
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(item, len(numbers)) for item in items]


def explored(
    base: int,
    width: int,
    start: _State,
    step: Callable[[_State, int], _State],
    output: Callable[[_State], Any],
    name: Callable[[_State], Hashable] = lambda state: state,
    cost: int = 1,
) -> Automaton:
    """Return the least automaton for the states that ``step`` reaches, by the position of each letter. One step has a ``cost``."""
    states, numbers, moves = [start], {name(start): 0}, []
    positions = range(len(letters_of(base, width)))
    for state in states:  # the list grows on the way
        require_time()
        if len(states) * len(positions) > min(_MOST_MOVES, _MOST_WORK // cost):
            raise TooLargeScheme(f"its automaton would have more than {len(states)} states")
        row = []
        for position in positions:
            following = step(state, position)
            row.append(numbers.setdefault(name(following), len(states)))
            if row[-1] == len(states):
                states.append(following)
        moves.append(row)
    return Automaton(base, width, moves, list(map(output, states))).minimised()


def combined(
    operation: Callable[[Any, Any], Any], first: Automaton, second: Automaton
) -> Automaton:
    """Return the automaton of an operation on the outputs of two."""
    return explored(
        first.base,
        first.width,
        (0, 0),
        lambda pair, i: (first.moves[pair[0]][i], second.moves[pair[1]][i]),
        lambda pair: operation(first.outputs[pair[0]], second.outputs[pair[1]]),
    )


def mapped(change: Callable[[Any], Any], automaton: Automaton) -> Automaton:
    return automaton._replace(outputs=list(map(change, automaton.outputs))).minimised()
