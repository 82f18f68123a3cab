"""Linear inequalities, from syntax trees and back to them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from sage.arith.functions import lcm

from ..base.support.bounded import GaveUp
from ..logic.cells import Cell, Form, form_of, index_of
from ..text.syntax.building import (
    LetterForm,
    all_of,
    conjuncts,
    form_tree,
    letter_form,
    letters,
    links,
    minus,
    number,
    related,
    symbol,
    tidied,
    total,
    unrounded,
)
from ..text.syntax.condition_parser import between, integers_from
from ..text.syntax.tree import Node

_Polyhedron = TypeVar("_Polyhedron", bound="Polyhedron")

#: At this distance from a wall, no small shift of the indices changes a sign.
_FAR = 10**4


def whole_form(form: LetterForm) -> Form:
    """Return the least positive multiple of a form that has integer coefficients."""
    scale = lcm([c.denominator() for c in form.values()])
    slopes = {name: int(scale * c) for name, c in form.items() if name}
    return form_of(slopes, int(scale * form.get("", 0)))


def form_in(node: Node, names: Collection[str]) -> Form | None:
    """Return a positive multiple of a tree that is an integer form in these letters, if there is one."""
    form = letter_form(node)
    return None if form is None or set(form) - {"", *names} else whole_form(form)


def _is_trivial(left: Node, sign: str, right: Node) -> bool:
    """Return whether a relation says only that a number is finite."""
    low, high = (right, left) if sign in (">", ">=") else (left, right)
    return (low[:2] == ("infinity", -1) or high[:2] == ("infinity", 1)) and sign != "="


def relations(condition: Node) -> list[Node]:
    """Return the conditions that together make up this one, with each chain taken apart."""
    found = []
    for part in conjuncts(condition):
        is_chain = part.kind == "relation"
        found += (
            [related(*link) for link in links(part) if not _is_trivial(*link)]
            if is_chain
            else [part]
        )
    return found


def split(conditions: Iterable[Node], names: Collection[str]) -> tuple[list[Form], list[Node]]:
    """Return the linear inequalities in these letters among some ``relations``, and the other conditions."""
    system, others = list[Form](), list[Node]()
    for part in conditions:
        gap = None
        if part.kind == "relation" and part.value != ("!=",):
            (sign,), (left, right) = part.value, part.parts
            right = unrounded(right) if sign == "<=" and left.kind == "symbol" else right
            gap = form_in(minus(left, right), names)
        if gap is None:
            others.append(part)
            continue
        sides = [gap] * (sign[0] != "<") + [gap.times(-1)] * (sign[0] != ">")
        system += (form.plus(-(sign in ("<", ">"))).tightened() for form in sides)
    return system, others


def needed(forms: Sequence[Form], given: Sequence[Form] = ()) -> list[Form]:
    """Return inequalities without those that follow from the others, and from the ``given`` ones."""
    kept = list(dict.fromkeys(forms))
    for form in kept[::-1]:
        others = [other for other in kept if other != form]
        kept = others if Cell([*given, *others]).implies(form) else kept
    return kept


def inequality_tree(form: Form, names: Sequence[str]) -> Node:
    """Return an inequality with its positive terms on the left."""
    left, right = (
        {name: sign * form.slope(name) for name in names if sign * form.slope(name) > 0}
        for sign in (1, -1)
    )
    if not left:
        return related(form_tree(right), "<=", form.constant)
    return related(
        form_tree(left), ">=", total(*([form_tree(right)] if right else []), -form.constant)
    )


def triangle(n: str, k: str) -> list[Form]:
    """Return `n - k` and `k`."""
    return [index_of(n).minus(index_of(k)), index_of(k)]


def system_tree(system: Sequence[Form], names: Sequence[str]) -> Node:
    """Return inequalities as people write them: a triangle as one chain, and two opposite ones as an equation."""
    found, corner = [], triangle(*names[:2]) if len(names) > 1 else []
    if corner and all(form in system and form.times(-1) not in system for form in corner):
        found.append(between(number(0), symbol(names[1]), symbol(names[0])))
        system = [form for form in system if form not in corner]
    for form in system:
        if form.times(-1) not in system:
            found.append(inequality_tree(form, names))
        elif next(filter(None, map(form.slope, names)), 0) > 0:
            found.append(inequality_tree(form, names)._replace(value=("=",)))
    return all_of(*found)


def tree_of(form: Form) -> Node:
    """Return a form with its positive terms first."""
    return tidied(total(0, form_tree({**dict(form.slopes), "": form.constant})))


class Polyhedron(NamedTuple):
    """A range in some ``letters``: its ``walls``, which are its linear inequalities, and the ``condition`` that is left."""

    letters: Sequence[str]
    walls: Sequence[Form]
    condition: Node

    @classmethod
    def of(cls, condition: Node, names: Sequence[str]) -> Polyhedron:
        walls, others = split(relations(condition), names)
        return cls(names, walls, all_of(*others))

    @property
    def cell(self) -> Cell:
        return Cell(self.walls)

    def given(self: _Polyhedron, *forms: Form) -> _Polyhedron:
        """Return the part where more inequalities hold, with the walls that it needs, by the first letter that each bounds from below."""

        def place(form: Form) -> tuple[int, int]:
            rising = (i for i, name in enumerate(self.letters) if form.slope(name) > 0)
            return next(rising, len(self.letters)), len(form.slopes)

        return self._replace(walls=needed(sorted(self.cell.given(*forms).forms, key=place)))

    def tree(self) -> Node:
        """Return the range with each of its letters, as a goal needs it."""
        found = all_of(system_tree(self.given().walls, self.letters), self.condition)
        unbounded = (symbol(name) for name in self.letters if name not in letters(found))
        return all_of(found, integers_from(unbounded, None))


class _Point(Cell):
    """The cell of one ``point``."""

    def __init__(self, point: Mapping[str, int]) -> None:
        super().__init__(
            index_of(name).plus(-i).times(sign) for name, i in point.items() for sign in (1, -1)
        )
        self._point = point

    def implies(self, form: Form) -> bool:
        return (
            form.at(self._point) >= 0 if form.indices <= set(self._point) else super().implies(form)
        )


def far_point(values: Mapping[str, int]) -> Cell:
    """Return the cell of one point. Far out, the signs there are those of a whole sector."""
    return _Point(values)


def far_inside(wishes: Sequence[Form], names: Sequence[str]) -> Cell:
    """Return a point that lies far inside as many inequalities as it can, the first of them first."""
    cell = Cell()
    for i, form in enumerate(form for form in wishes if form.slopes):
        if not (smaller := cell.given(form.plus(-_FAR - 371 * i * i))).is_empty:
            cell = smaller
    for point in cell.points(names, {}, 6):
        return far_point(point)
    raise GaveUp("its range is too thin")
