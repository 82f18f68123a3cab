"""
The range of a claim, as a cone.

A claim in one index holds for `v \\geq 0`, and one in two indices for `v, u \\geq 0`, where `v` and
`u` are integer linear forms in its letters. What else its range says is a condition on the formula.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import chain, permutations
from math import inf
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from ...text.syntax.building import (
    all_of,
    conjuncts,
    form_tree,
    letter_form,
    letters,
    links,
    minus,
    negated,
    number,
    rebuilt,
    related,
    symbol,
    total,
    unless,
    unrounded,
)
from ...text.syntax.condition_parser import between
from ...text.syntax.tree import Node
from ...text.terms.conditions import comparison, form_in
from ...theories.hypergeometric.inequalities import (
    SLOTS,
    Linear,
    greatest,
    index_form,
    is_empty,
    least,
    projected,
)


class Frame(NamedTuple):
    """The ``edges`` `v` and `u` as forms in the ``letters``, and the ``condition`` that is left."""

    letters: Sequence[str]
    edges: Sequence[Linear]
    condition: Node

    def inverse(self) -> list[Linear]:
        """Return the letters as forms in `v` and `u`."""
        size = len(self.letters)
        rows = matrix(ZZ, size, size, [form.slopes[:size] for form in self.edges]).inverse_of_unit()
        moved = [index_form(i).plus(-edge.constant) for i, edge in enumerate(self.edges)]
        return [
            reduce(Linear.plus, (form.times(int(c)) for form, c in zip(moved, row))) for row in rows
        ]

    def tree(self) -> Node:
        """Return the range as people write it."""
        return self.without([]) or Node("any")

    def without(self, excuses: Iterable[Node]) -> Node | None:
        """Return the range less the places at which an excuse holds, or ``None`` if nothing is left."""
        parts = conjuncts(rebuilt(self.condition, _without_not))
        system, others = _split(chain(*map(_relations, parts)), self.letters)
        system = [*self.edges, *system]
        unequal = [part for part in others if _without_unequal(part) is not part]
        others = [part for part in others if part not in unequal]
        excuses = [*excuses, *map(negated, unequal)]
        spelled = (rebuilt(rebuilt(excuse, _without_not), _without_unequal) for excuse in excuses)
        cases = [_split(case, self.letters) for excuse in spelled for case in _alternatives(excuse)]
        # An excuse that cuts off one side becomes a bound, and then another may do so too.
        linear = [forms for forms, rest in cases if not rest]
        for forms in linear * len(linear):
            if is_empty([*system, *forms]):
                continue
            if not (cuts := _needed(forms, system)):
                return None
            if len(cuts) == 1:
                system.append(cuts[0].opposite())
        if is_empty(system):
            return None
        holes = [
            unless(all_of(_system_tree(_needed(forms, system), self.letters), *rest))
            for forms, rest in cases
            if not is_empty(system + forms)
        ]
        return all_of(_system_tree(_needed(system, []), self.letters), *others, *holes)

    def meets(self, condition: Node) -> bool:
        """Return whether a condition may hold somewhere in the cone."""
        systems = (_split(case, self.letters)[0] for case in _alternatives(condition))
        return not all(is_empty([*self.edges, *system]) for system in systems)


def _without_not(node: Node) -> Node:
    return negated(node.parts[0]) if node.kind == "not" else node


def _without_unequal(node: Node) -> Node:
    """Return that two linear forms differ as two cases."""
    if node[:2] != ("relation", ("!=",)) or letter_form(minus(*node.parts)) is None:
        return node
    return Node("any", None, tuple(node._replace(value=(sign,)) for sign in "<>"))


def _needed(forms: Sequence[Linear], given: Sequence[Linear]) -> list[Linear]:
    """Return inequalities without those that follow from the others, and from the ``given`` ones."""
    kept = list(dict.fromkeys(forms))
    for form in kept[::-1]:
        others = [other for other in kept if other != form]
        if is_empty([*given, *others, form.opposite()]):
            kept = others
    return kept


def _system_tree(system: list[Linear], names: Sequence[str]) -> Node:
    """Return inequalities as people write them: a triangle as one chain, and two opposite ones as an equation."""
    found = []
    if all(form in system and form.times(-1) not in system for form in triangle()):
        found.append(between(number(0), *map(symbol, names[::-1])))
        system = [form for form in system if form not in triangle()]
    for form in system:
        if form.times(-1) not in system:
            found.append(inequality_tree(form, names))
        elif form > form.times(-1):
            found.append(inequality_tree(form, names)._replace(value=("=",)))
    return all_of(*found)


def triangle() -> list[Linear]:
    """Return `n - k` and `k`."""
    return [index_form(0).minus(index_form(1)), index_form(1)]


def inequality_tree(form: Linear, names: Sequence[str]) -> Node:
    """Return an inequality with its positive terms on the left."""
    left, right = (
        {name: sign * a for name, a in zip(names, form.slopes) if sign * a > 0} for sign in (1, -1)
    )
    if not left:
        return related(form_tree(right), "<=", form.constant)
    return related(
        form_tree(left), ">=", total(*([form_tree(right)] if right else []), -form.constant)
    )


def _alternatives(condition: Node) -> list[list[Node]]:
    """Return a condition as lists of conditions: it holds where all of one list do."""
    if condition.kind == "any":
        return [case for part in condition.parts for case in _alternatives(part)]
    if condition.kind == "all":
        return [
            list(chain(*choice))
            for choice in itertools.product(*map(_alternatives, condition.parts))
        ]
    return [_relations(condition)]


def _relations(condition: Node) -> list[Node]:
    """Return the relations of a chain, but for those with infinity; or any other condition alone."""
    if condition.kind != "relation":
        return [condition]
    return [related(*link) for link in links(condition) if not _is_trivial(*link)]


def _is_trivial(left: Node, sign: str, right: Node) -> bool:
    """Return whether a relation says only that a number is finite."""
    low, high = (right, left) if sign in (">", ">=") else (left, right)
    is_open = low[:2] == ("infinity", -1) or high[:2] == ("infinity", 1)
    return is_open and sign != "="


def _split(case: Iterable[Node], names: Sequence[str]) -> tuple[list[Linear], list[Node]]:
    """Return the linear inequalities among some conditions, and the other conditions."""
    system: list[Linear] = []
    others: list[Node] = []
    for part in case:
        sides = part.parts
        if part[:2] == ("relation", ("<=",)) and sides[0].kind == "symbol":
            sides = (sides[0], unrounded(sides[1]))
        form = (
            form_in(minus(*sides), names)
            if part.kind == "relation" and part.value != ("!=",)
            else None
        )
        if form is None:
            others.append(part)
        else:
            system += map(Linear.tightened, comparison(form, part.value[0])[0])
    return system, others


def with_defaults(stated: list[Linear], defaults: Iterable[Linear]) -> list[Linear]:
    """Return stated inequalities, and the usual ones that they neither replace nor contradict."""
    system = list(stated)
    for form in map(Linear.tightened, defaults):
        if all(form.slopes != other.slopes for other in stated) and not is_empty([*system, form]):
            system.append(form)
    return projected(system, ())


def is_narrow(condition: Node, names: Sequence[str], defaults: Sequence[Linear]) -> bool:
    """Return whether a range is a few lines, a few points, or a class of remainders."""
    for case in _alternatives(condition):
        stated, others = _split(case, names)
        system = with_defaults(stated, defaults)
        has_remainders = any(node[:2] == ("call", "mod") for part in others for node in part.walk())
        if not has_remainders and all(greatest(system, form) == inf for form in system):
            return False
    return True


def _edges(system: list[Linear], size: int) -> Sequence[Linear] | None:
    """Return the inequalities of a system that serve best as the edges of a cone around it."""
    if size < 2:
        return (
            sorted(system, key=lambda form: -form.slopes[0])[:size] if len(system) >= size else None
        )
    pairs = [
        (a, b)
        for a, b in permutations(system, 2)
        if a.slopes[0] * b.slopes[1] - a.slopes[1] * b.slopes[0] == 1
    ]

    def cuts(pair: tuple[Linear, Linear]) -> int:
        return sum(least(pair, form) == -inf for form in system)

    return min(pairs, key=cuts, default=None)


def _shadow(case: Sequence[Node], names: Sequence[str]) -> list[Linear]:
    """Return the inequalities on ``names`` that conditions imply, whose other letters are natural numbers."""
    everything = [*names, *(name for name in letters(*case) if name not in names)]
    if not case or len(everything) > SLOTS:
        return []
    others = range(len(names), len(everything))
    return projected(with_defaults(_split(case, everything)[0], map(index_form, others)), others)


def frames_of(condition: Node, names: Sequence[str], defaults: Sequence[Linear]) -> Iterator[Frame]:
    """
    Iterate over the cones that make up a range.

    A condition with other letters than ``names`` counts for what it implies of those, as `1 \\leq k \\leq n`
    implies `n \\geq 1`. That may leave a larger range, but never a smaller one.
    """
    for case in _alternatives(condition):
        foreign = [part for part in case if not set(letters(part)) <= set(names)]
        stated, others = _split((part for part in case if part not in foreign), names)
        system = projected([*with_defaults(stated, defaults), *_shadow(foreign, names)], ())
        if is_empty(system):
            continue
        if (edges := _edges(system, len(names))) is None:
            raise condition.error("this range has no first index")
        left = (inequality_tree(form, names) for form in system if least(edges, form) < 0)
        yield Frame(names, edges, all_of(*left, *others))
