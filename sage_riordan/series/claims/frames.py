"""
The range of a claim, as a cone.

A claim in one index holds for `v \\geq 0`, and one in two indices for `v, u \\geq 0`, where `v` and
`u` are integer linear forms in its letters. What else its range says is a condition on the formula.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, permutations
from math import inf
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from ...logic.cells import Cell, Form, index_of
from ...summation.linear_forms import inequality_tree, needed, relations, split, system_tree
from ...text.syntax.building import all_of, letter_form, letters, minus, negated, rebuilt, unless
from ...text.syntax.tree import Node

#: The distances from the edges of a frame. *Row* `r` has the points at which they add up to `r`.
Point = tuple[int, ...]


class Frame(NamedTuple):
    """The ``edges`` `v` and `u` as forms in the ``letters``, and the ``condition`` that is left."""

    letters: Sequence[str]
    edges: Sequence[Form]
    condition: Node

    def inverse(self) -> list[list[int]]:
        """Return for each letter what it gains with each of `v` and `u`."""
        size = len(self.letters)
        slopes = [edge.slope(name) for edge in self.edges for name in self.letters]
        return [list(map(int, row)) for row in matrix(ZZ, size, size, slopes).inverse_of_unit()]

    def tree(self) -> Node:
        """Return the range as people write it."""
        return self.without([]) or Node("any")

    def without(self, excuses: Iterable[Node]) -> Node | None:
        """Return the range less the places at which an excuse holds, or ``None`` if nothing is left."""
        parts = relations(rebuilt(self.condition, _without_not))
        system, others = split(parts, self.letters)
        system = [*self.edges, *system]
        unequal = [part for part in others if _without_unequal(part) is not part]
        others = [part for part in others if part not in unequal]
        excuses = [*excuses, *map(negated, unequal)]
        spelled = (rebuilt(rebuilt(excuse, _without_not), _without_unequal) for excuse in excuses)
        cases = [split(case, self.letters) for excuse in spelled for case in _alternatives(excuse)]
        # An excuse that cuts off one side becomes a bound, and then another may do so too.
        linear = [forms for forms, rest in cases if not rest]
        for forms in linear * len(linear):
            if Cell([*system, *forms]).is_empty:
                continue
            if not (cuts := needed(forms, system)):
                return None
            if len(cuts) == 1:
                system.append(cuts[0].opposite())
        if Cell(system).is_empty:
            return None
        holes = [
            unless(all_of(system_tree(needed(forms, system), self.letters), *rest))
            for forms, rest in cases
            if not Cell(system + forms).is_empty
        ]
        return all_of(system_tree(needed(system), self.letters), *others, *holes)

    def meets(self, condition: Node) -> bool:
        """Return whether a condition may hold somewhere in the cone."""
        systems = (split(case, self.letters)[0] for case in _alternatives(condition))
        return not all(Cell([*self.edges, *system]).is_empty for system in systems)


def _without_not(node: Node) -> Node:
    return negated(node.parts[0]) if node.kind == "not" else node


def _without_unequal(node: Node) -> Node:
    """Return that two linear forms differ as two cases."""
    if node[:2] != ("relation", ("!=",)) or letter_form(minus(*node.parts)) is None:
        return node
    return Node("any", None, tuple(node._replace(value=(sign,)) for sign in "<>"))


def _alternatives(condition: Node) -> list[list[Node]]:
    """Return a condition as lists of conditions: it holds where all of one list do."""
    if condition.kind == "any":
        return [case for part in condition.parts for case in _alternatives(part)]
    if condition.kind == "all":
        return [
            list(chain(*choice))
            for choice in itertools.product(*map(_alternatives, condition.parts))
        ]
    return [relations(condition)]


def _strongest(system: Sequence[Form]) -> list[Form]:
    """Return the strongest inequality for each direction, in the order in which those first stand."""
    order = [form.tightened().slopes for form in system]
    return sorted(Cell(system).forms, key=lambda form: order.index(form.slopes))


def with_defaults(stated: list[Form], defaults: Iterable[Form]) -> list[Form]:
    """Return stated inequalities, and the usual ones that they neither replace nor contradict."""
    system = list(stated)
    for form in map(Form.tightened, defaults):
        if (
            all(form.slopes != other.slopes for other in stated)
            and not Cell([*system, form]).is_empty
        ):
            system.append(form)
    return _strongest(system)


def is_narrow(condition: Node, names: Sequence[str], defaults: Sequence[Form]) -> bool:
    """Return whether a range is a few lines, a few points, or a class of remainders."""
    for case in _alternatives(condition):
        stated, others = split(case, names)
        system = with_defaults(stated, defaults)
        has_remainders = any(node[:2] == ("call", "mod") for part in others for node in part.walk())
        if not has_remainders and all(Cell(system).greatest(form) == inf for form in system):
            return False
    return True


def _edges(system: list[Form], names: Sequence[str]) -> Sequence[Form] | None:
    """Return the inequalities of a system that serve best as the edges of a cone around it."""
    if len(names) < 2:
        rising_first = sorted(system, key=lambda form: form.slopes, reverse=True)
        return rising_first[: len(names)] if len(system) >= len(names) else None
    n, k = names
    pairs = [
        (a, b)
        for a, b in permutations(system, 2)
        if a.slope(n) * b.slope(k) - a.slope(k) * b.slope(n) == 1
    ]
    return min(
        pairs, key=lambda pair: sum(Cell(pair).least(form) == -inf for form in system), default=None
    )


def _shadow(case: Sequence[Node], names: Sequence[str]) -> list[Form]:
    """Return the inequalities on ``names`` that conditions imply, whose other letters are natural numbers."""
    others = [name for name in letters(*case) if name not in names]
    stated = split(case, [*names, *others])[0]
    return Cell(with_defaults(stated, map(index_of, others))).shadow(others).forms


def frames_of(condition: Node, names: Sequence[str], defaults: Sequence[Form]) -> Iterator[Frame]:
    """
    Iterate over the cones that make up a range.

    A condition with other letters than ``names`` counts for what it implies of those, as `1 \\leq k \\leq n`
    implies `n \\geq 1`. That may leave a larger range, but never a smaller one.
    """
    for case in _alternatives(condition):
        foreign = [part for part in case if not set(letters(part)) <= set(names)]
        stated, others = split((part for part in case if part not in foreign), names)
        system = _strongest([*with_defaults(stated, defaults), *_shadow(foreign, names)])
        if Cell(system).is_empty:
            continue
        if (edges := _edges(system, names)) is None:
            raise condition.error("this range has no first index")
        left = (inequality_tree(form, names) for form in system if Cell(edges).least(form) < 0)
        yield Frame(names, edges, all_of(*left, *others))
