"""
The cases of a triangle as one formula for all integers.

That is 0 outside the triangle, but for the *outer* entries that the text gives for a recurrence to start from.
"""

from __future__ import annotations

from functools import partial
from itertools import chain

from ...text.syntax.building import (
    ALWAYS,
    all_of,
    letter_form,
    letters,
    negated,
    number,
    only_if,
    rebuilt,
    related,
    symbol,
    with_values,
)
from ...text.syntax.tree import Node
from ...text.terms.lines import is_subject
from .case_layout import FAR, Layout
from .entry_cases import Case

#: A value and its condition.
_Branch = tuple[Node, Node]
#: So many columns are looked at, to tell what kind of region or of first row a case has.
_COLUMNS = 24


def _is_first_row(layout: Layout, case: Case) -> bool:
    """Return whether a case gives the first row, or the one before it, in all columns."""
    *rows, later = (layout.holds(case.region, layout.corner[0] + i, FAR) for i in (-1, 0, 1))
    return any(rows) and not later and not case.is_recursive


def _is_one_side(layout: Layout, case: Case) -> bool:
    r"""Return whether a case gives all on one side of the triangle, as for `k \leq 0` or `k \geq n`."""
    on_sides = (layout.holds(case.region, FAR, k) for k in (-FAR, 2 * FAR))
    within = (layout.holds(case.region, FAR, FAR // 2 + i) for i in range(_COLUMNS))
    has_column = layout.indices[1] in letters(case.region)
    return has_column and not case.is_recursive and any(on_sides) and not any(within)


def _outer_branches(layout: Layout) -> list[_Branch]:
    """Return what the text gives outside the triangle, or nothing if that is all 0 or is never needed."""
    outside, found = negated(layout.inside), []
    from_column_0 = related(symbol(layout.indices[1]), ">=", layout.corner[1])
    for case in sorted(layout.cases, key=lambda case: (case.width > 0, not case.is_zero)):
        if case not in layout.inner:
            found.append(case)
        elif _is_first_row(layout, case):
            found.append(case._replace(region=all_of(case.region, outside, from_column_0)))
        elif _is_one_side(layout, case):
            found.append(case._replace(region=all_of(case.region, outside)))
    is_needed = any(case.is_recursive for case in layout.inner)
    if not is_needed or all(case.is_zero for case in found):
        return []
    return [(case.value, case.region) for case in found]


def _has_whole_rows(layout: Layout) -> bool:
    """Return whether the recurrence starts from a row that has no end, and so goes on past the diagonal."""
    (n, k), (row, column) = layout.indices, layout.corner
    return any(
        layout.values.at(case.value, {n: row, k: column + i})
        for case in layout.cases
        if _is_first_row(layout, case)
        for i in range(1, _COLUMNS)
    )


def _with_ends(layout: Layout, node: Node) -> Node:
    """Return an endless sum with its entries marked as 0 outside the triangle, so that it is seen to end."""

    def marked(part: Node) -> Node:
        if not is_subject(part, layout.name):
            return part
        return only_if(part, with_values(layout.inside, dict(zip(layout.indices, part.parts))))

    is_endless = node.kind == "sum over" and any(part.kind == "infinity" for part in node.parts)
    return rebuilt(node, marked) if is_endless else node


def _is_linear(region: Node) -> bool:
    sides = (side for node in region.walk() if node.kind == "relation" for side in node.parts)
    return all(letter_form(side) is not None for side in sides)


def whole_formula(layout: Layout) -> tuple[Node, bool]:
    """Return the entry at any integers, numbered from 0; and whether it has outer entries."""
    outer, inner = _outer_branches(layout), [(case.value, case.region) for case in layout.inner]
    zeros = number(0), negated(layout.inside)
    if outer and _has_whole_rows(layout):
        before = (related(symbol(i), "<", c) for i, c in zip(layout.indices, layout.corner))
        branches = [*outer, (number(0), Node("any", None, tuple(before))), *inner, zeros]
    else:
        if not outer:
            inner = [(rebuilt(value, partial(_with_ends, layout)), where) for value, where in inner]
        if all(_is_linear(region) for _, region in inner):  # then the layout has overlooked no gap
            inner[-1] = inner[-1][0], ALWAYS
        branches = [*outer, zeros, *inner]
    last = next((i for i, (_, region) in enumerate(branches) if region == ALWAYS), len(branches))
    formula = Node("cases", "partial", tuple(chain(*branches[: last + 1])))
    return layout.from_zero(formula), bool(outer)
