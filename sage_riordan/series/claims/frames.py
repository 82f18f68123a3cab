"""
The range of a claim, as a polyhedron of its indices.

Its *walls* are the linear inequalities of the range. What else the range says is a condition on the formula.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import chain
from math import inf

from ...logic.cells import Cell, Form, index_of
from ...summation.linear_forms import Polyhedron, needed, relations, split, system_tree
from ...text.syntax.building import all_of, letter_form, letters, minus, negated, rebuilt, unless
from ...text.syntax.hidden_letters import without_hidden_letters
from ...text.syntax.tree import Node


class Frame(Polyhedron):
    """One polyhedron of the range of a claim."""

    def row(self) -> Form:
        """Return the form that puts the points in order: the first letter if it can, else the sum of the walls."""
        total = Form(reduce(Form.plus, self.walls, Form()).slopes).tightened()
        directions = Cell(Form(wall.slopes) for wall in self.walls)
        for form in (*map(index_of, self.letters[:1]), total):
            # The rows are finite, and there is a first one, if the form rises in each direction of the range.
            not_rising = directions.given(form.times(-1))
            if all(
                not_rising.least(i) == 0 == not_rising.greatest(i)
                for i in map(index_of, self.letters)
            ):
                return form
        raise ValueError("this range has no first index")

    def without(self, excuses: Iterable[Node]) -> Node | None:
        """Return the range less the places at which an excuse holds, or ``None`` if nothing is left."""
        parts = relations(rebuilt(self.condition, _without_not))
        system, others = split(parts, self.letters)
        system = [*self.walls, *system]
        unequal = [part for part in others if _without_unequal(part) is not part]
        others = [part for part in others if part not in unequal]
        excuses = [*excuses, *map(negated, unequal)]
        spelled = map(in_cases, excuses)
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
        """Return whether a condition may hold somewhere within the walls."""
        systems = (split(case, self.letters)[0] for case in _alternatives(condition))
        return not all(Cell([*self.walls, *system]).is_empty for system in systems)


def _without_not(node: Node) -> Node:
    return negated(node.parts[0]) if node.kind == "not" else node


def _without_unequal(node: Node) -> Node:
    """Return that two linear forms differ as two cases."""
    if node[:2] != ("relation", ("!=",)) or letter_form(minus(*node.parts)) is None:
        return node
    return Node("any", None, tuple(node._replace(value=(sign,)) for sign in "<>"))


def in_cases(condition: Node) -> Node:
    """Return a condition with no "not", and no "!=" between linear forms."""
    return rebuilt(rebuilt(condition, _without_not), _without_unequal)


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


def with_defaults(stated: list[Form], defaults: Iterable[Form]) -> list[Form]:
    """Return stated inequalities, and the usual ones that they neither replace nor contradict."""
    system = list(stated)
    for form in map(Form.tightened, defaults):
        if (
            all(form.slopes != other.slopes for other in stated)
            and not Cell([*system, form]).is_empty
        ):
            system.append(form)
    return Cell(system).forms


def is_narrow(condition: Node, names: Sequence[str], defaults: Sequence[Form]) -> bool:
    """Return whether a range is a few lines, a few points, or a class of remainders."""
    for case in _alternatives(condition):
        stated, others = split(case, names)
        system = with_defaults(stated, defaults)
        has_remainders = any(node[:2] == ("call", "mod") for part in others for node in part.walk())
        if not has_remainders and all(Cell(system).greatest(form) == inf for form in system):
            return False
    return True


def _shadow(case: Sequence[Node], names: Sequence[str]) -> list[Form]:
    """Return the inequalities on ``names`` that conditions imply, whose other letters are natural numbers."""
    others = [name for name in letters(*case) if name not in names]
    stated = split(case, [*names, *others])[0]
    return Cell(with_defaults(stated, map(index_of, others))).shadow(others).forms


def _gives_a_form(part: Node, names: Sequence[str]) -> bool:
    return part[:2] == ("relation", ("=",)) and not set(letters(part)).isdisjoint(names)


def frames_of(condition: Node, names: Sequence[str], defaults: Sequence[Form]) -> Iterator[Frame]:
    """
    Iterate over the polyhedra that make up a range.

    An equation with other letters than ``names`` says which form those have. Inequalities count for what
    they imply of them, as `1 \\leq k \\leq n` implies `n \\geq 1`.
    """
    for case in _alternatives(condition):
        foreign = [part for part in case if not set(letters(part)) <= set(names)]
        forms = [
            without_hidden_letters(part, names) for part in foreign if _gives_a_form(part, names)
        ]
        stated, others = split(
            relations(all_of(*(part for part in case if part not in foreign), *forms)), names
        )
        system = [*with_defaults(stated, defaults), *_shadow(foreign, names)]
        if not Cell(system).is_empty:
            yield Frame(names, system, all_of(*others)).given()
