r"""
From the rules of a triangle, as people write them, to one formula with cases.

Where several rules speak of an entry, the narrowest gives it: a single value, before a rule for one
line of entries, before a general one. Among equally wide rules, one with a stated range comes
first, and then a formula before a recurrence. Rules that are still level must agree.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, combinations
from typing import NamedTuple

from sage.rings.integer_ring import ZZ

from ...series.claims.frames import frames_of, in_cases
from ...series.claims.rule_heads import head_of
from ...text.syntax.building import (
    ALWAYS,
    all_of,
    call,
    conjuncts,
    integer_in,
    is_number,
    letter_form,
    letters,
    links,
    minus,
    moved,
    negated,
    negative,
    number,
    only_if,
    over,
    rebuilt,
    related,
    symbol,
    tidied,
    times,
    total,
    unless,
    with_values,
)
from ...text.syntax.condition_parser import between
from ...text.syntax.tree import Node
from ...text.syntax.vocabulary import index_names
from ...text.terms.language import Language, Meaning
from ...text.terms.lines import Rule, claims_in, is_subject, rules_of, subject_name
from ...text.terms.recursions import OpenTerm, Place
from ...text.terms.tree_values import TreeValues

#: A condition that is no inequality is tried at so many values of each index.
_TRIED_VALUES = 24
#: A rule that holds in this row, or this column, is taken to hold far out.
_FAR = 10**6


class Case(NamedTuple):
    """The resolved ``value`` of the entries in a ``region``, by a rule with this ``head``."""

    value: Node
    region: Node
    head: Node
    #: The number of its letters, whether it has no range, and whether it is a recurrence.
    rank: tuple[int, bool, bool]


class Overlap(NamedTuple):
    """A ``case`` that does not give the entries in a ``region``, though it has as much right to."""

    case: Case
    region: Node
    first: Place


def _signed_terms(node: Node, sign: int = 1) -> Iterator[tuple[int, Node]]:
    if node.kind in ("sum", "negative"):
        for part in node.parts:
            yield from _signed_terms(part, sign if node.kind == "sum" else -sign)
    elif not is_number(node, 0):
        yield sign, node


def _solved(rule: Rule, name: str | None) -> Rule:
    """Return an equation such as ``k T(n,k) - n T(n-1,k-1) = 0``, solved for its latest entry."""
    if is_subject(rule.left, name):
        return rule
    if (head := head_of(rule, name)) is None:
        raise rule.left.error("a rule such as T(n,k) = ... was expected")
    own, others = [], []
    for sign, term in _signed_terms(minus(*rule.sides)):
        factors = zip(term.parts, term.value) if term.kind == "product" else [(term, False)]
        if [d for part, d in factors if part.flattened() == head.flattened()] == [False]:
            own.append(times(sign, _without(term, head)))
        else:
            others.append(negative(term) if sign > 0 else term)
    if not own:
        raise rule.left.error("solve this equation for the entry that it gives")
    return Rule(head, over(total(*others or [number(0)]), total(*own)), rule.condition)


def _without(term: Node, factor: Node) -> Node:
    if term.kind != "product":
        return number(1)
    return term.with_parts(
        number(1) if p.flattened() == factor.flattened() else p for p in term.parts
    )


def _linear_divisors(node: Node, divides: bool = False) -> Iterator[Node]:
    if letter_form(node) is not None:
        yield from [node] * divides
    elif node.kind == "product":
        for part, is_below in zip(node.parts, node.value):
            yield from _linear_divisors(part, divides != is_below)
    elif node.kind == "negative" or (node.kind == "sum" and (not divides or len(node.parts) == 1)):
        for part in node.parts:
            yield from _linear_divisors(part, divides)


def _letters_by_place(head: Node, place: Sequence[Node]) -> tuple[dict[str, Node], list[Node]]:
    """Return the values of the letters at which ``head`` is the entry at a place, and when there are such."""
    values: dict[str, Node] = {}
    conditions = []
    for part, index in zip(head.parts, place):
        form, new = letter_form(part) or {}, [name for name in letters(part) if name not in values]
        if not new:
            conditions.append(related(index, "=", with_values(part, values)))
            continue
        if len(new) > 1 or not form.get(new[0]) or form[new[0]] not in ZZ:
            raise part.error(
                "each index on the left of a rule may bring one new letter, as in T(2n, n-k)"
            )
        slope = form[new[0]]
        gap = tidied(minus(index, with_values(part, {**values, new[0]: number(0)})))
        values[new[0]] = gap if slope == 1 else over(gap, slope)
        if abs(slope) > 1:
            conditions.append(related(call("mod", gap, abs(slope)), "=", 0))
    return values, conditions


def rules_in(statement: Node, language: Language) -> tuple[str, list[Rule]]:
    """Return the name of the triangle that a statement defines, and its rules, each solved for an entry."""
    claims, indices = claims_in(statement), index_names(language.parameters)[:2]
    known = [*(name for name, _ in language.meanings), *language.reader.definitions]
    name = subject_name((c for c in claims if c.parts[0].kind == "relation"), 2, known) or "T"
    language.meanings[name, 2] = Meaning(symbol, int)  # so the name stays as it is
    rules: list[Rule] = []
    for claim in claims:
        what, condition = claim.parts
        if what.kind in ("function", "hankel", "positive"):
            raise what.error("a formula for the entries was expected")
        if what.kind != "relation":
            head = Node("indexed", name, tuple(map(symbol, indices)), what.place)
            claim = claim.with_parts([related(head, "=", what), condition])
        rules += (_solved(rule, name) for rule in rules_of(claim, name))
    return name, rules


class EntryRules:
    """The ``rules`` on a triangle of this ``name``, whose heading may state its ``shape``."""

    def __init__(self, language: Language, name: str, rules: Sequence[Rule], shape: Node) -> None:
        self.name, self.indices = name, index_names(language.parameters)[:2]
        self._language, self._values = language, TreeValues(language)
        self._n, self._k = map(symbol, self.indices)
        self._cases = sorted(map(self._case, rules), key=lambda case: case.rank)
        if not any(case.rank[0] for case in self._cases):
            raise ValueError("this text has no formula, but single values only")
        heads = (letters(rule.left) for rule in rules)
        own = next((names for names in heads if len(names) == 2), self.indices)
        self._shape = language.resolved(with_values(shape, dict(zip(own, (self._n, self._k)))))
        #: The place that the text gives to the first entry.
        self.corner = self._corner()
        self._inside = self._triangle(self.corner)
        self._inner = [case for case in self._cases if self._first(case.region) is not None]
        self._require_whole_triangle()

    def _case(self, rule: Rule) -> Case:
        parameters = self._language.parameters
        head = self._language.resolved(rule.left)
        values, conditions = _letters_by_place(head, (self._n, self._k))
        value, stated = map(self._language.resolved, (rule.right, rule.condition))
        for name in letters(value, stated):
            if name not in (*values, *parameters):
                raise rule.left.error(
                    f"{name} is neither an index of this entry nor in {self._language.domain.field}"
                )
        # As in a claim, T(n+1,k+1) = ... speaks of n and k from 0 on.
        moved_on = (
            name for name, index in values.items() if (letter_form(index) or {}).get("", 0) < 0
        )
        natural = (
            related(values[name], ">=", 0) for name in moved_on if name not in letters(stated)
        )
        region = all_of(
            *map(self._language.resolved, conditions), with_values(stated, values), *natural
        )
        is_recursive = any(is_subject(node, self.name) for node in value.walk())
        rank = len(values), stated == ALWAYS, is_recursive
        return Case(tidied(with_values(value, values)), tidied(region), rule.left, rank)

    def _triangle(self, corner: Place) -> Node:
        return between(number(corner[1]), self._k, tidied(total(self._n, corner[1] - corner[0])))

    def _holds(self, condition: Node, *place: int) -> bool:
        return self._values.holds_at(condition, dict(zip(self.indices, place)))

    def _first(self, *conditions: Node, taken: Sequence[Case] = ()) -> Place | None:
        """Return the first place in the triangle at which some conditions hold, and none of some cases applies."""
        lines = (negated(case.region) for case in taken if case.rank[0])
        whole = in_cases(all_of(self._inside, *conditions, *lines))
        singles = [unless(case.region) for case in taken if not case.rank[0]]
        found = []
        for frame in frames_of(whole, self.indices, ()):
            rest = all_of(frame.condition, *singles)
            points = frame.cell.points(self.indices, {}, _TRIED_VALUES + len(singles))
            found.append(next((p for p in points if self._values.holds_at(rest, p)), None))
        return min((tuple(p[i] for i in self.indices) for p in found if p), default=None)

    def _corner(self) -> Place:
        """Return `(0, 0)`, unless the text says that rows or columns are numbered from 1."""
        shape = self._shape
        if shape == ALWAYS and any(
            self._holds(c.region, 0, 0) and not c.rank[2] for c in self._cases
        ):
            return 0, 0
        if shape == ALWAYS and len(self._cases) == 1:
            shape = self._cases[0].region
        if shape != ALWAYS:
            if first := [
                (n, k)
                for n in range(3)
                for k in range(3)
                if k <= n + 1 and self._holds(shape, n, k)
            ]:
                row, column = first[0]
                has_end = not self._holds(shape, _FAR, _FAR + column - row + 1)
                if self._holds(shape, _FAR, _FAR + column - row) and (has_end or row == column):
                    return row, column
            return 0, 0
        columns = {
            integer_in(case.head.parts[1]) for case in self._cases if not is_number(case.value, 0)
        }
        if 1 not in columns or 0 in columns:
            return 0, 0
        relations = (
            part
            for case in self._cases
            for part in conjuncts(case.region)
            if part.kind == "relation"
        )
        gaps = [
            letter_form(minus(b, a)) for r in relations for a, sign, b in links(r) if sign == "<="
        ]
        return 0 if {self.indices[0]: 1, self.indices[1]: -1, "": 1} in gaps else 1, 1

    def entry_name(self, place: Place) -> str:
        return f"{self.name}({place[0]},{place[1]})"

    def _require_whole_triangle(self) -> None:
        """Refuse rules that leave an entry open, and any that would be lost."""
        place = self._first(negated(self._shape)) or self._first(taken=self._inner)
        if place is not None:
            raise OpenTerm(
                f"the rules do not determine {self.entry_name(place)}",
                place,
                "; give it, or widen a range",
            )
        for case in self._cases:
            is_empty = next(frames_of(in_cases(case.region), self.indices, ()), None) is None
            # "0 if k < 0 and if k > n" is harmless, however it is read.
            if is_empty and all(self._first(part) for part in conjuncts(case.region)):
                raise case.head.error(
                    "the range of this rule is empty; is 'or' meant, and not 'and'?"
                )

    def _reaches_outside(self, case: Case) -> bool:
        """Return whether a rule gives entries outside the triangle, as for `k = -1` or `k \\geq n`."""
        if case not in self._inner or self._is_first_row(case):
            return True
        on_sides = (self._holds(case.region, _FAR, k) for k in (-_FAR, 2 * _FAR))
        within = (self._holds(case.region, _FAR, _FAR // 2 + i) for i in range(_TRIED_VALUES))
        return (
            not case.rank[2]
            and any(on_sides)
            and not any(within)
            and letters(case.region) != [self.indices[0]]
        )

    def _is_first_row(self, case: Case) -> bool:
        """Return whether a rule gives the first row, or one before it, in all columns."""
        *rows, later = (self._holds(case.region, self.corner[0] + i, _FAR) for i in (-1, 0, 1))
        return any(rows) and not later and not case.rank[2]

    def _has_whole_rows(self) -> bool:
        """Return whether the recurrence starts from a row that has no end, and so goes on past the diagonal."""
        n, k = self.indices
        return any(
            self._values.at(case.value, {n: self.corner[0], k: self.corner[1] + i})
            for case in filter(self._is_first_row, self._cases)
            for i in range(1, _TRIED_VALUES)
        )

    def formula(self) -> tuple[Node, bool]:
        """Return the entry at any integers, numbered from 0; and whether that may be other than 0 outside the triangle."""
        outside = negated(self._inside)
        cases = [(case.value, case.region) for case in self._inner]
        is_recursive = any(case.rank[2] for case in self._inner)
        outer = [case for case in self._cases if is_recursive and self._reaches_outside(case)]
        outer.sort(key=lambda case: (case.rank[0] > 0, not is_number(case.value, 0)))
        if all(is_number(case.value, 0) for case in outer):
            outer, cases = (
                [],
                [(rebuilt(value, self._with_ends), region) for value, region in cases],
            )
        outer = [self._outer_part(case) for case in outer]
        if outer and self._has_whole_rows():
            before = Node(
                "any",
                None,
                tuple(related(i, "<", c) for i, c in zip((self._n, self._k), self.corner)),
            )
            cases = [
                (number(0), before),
                *cases,
                *[(number(0), outside)] * (cases[-1][1] != ALWAYS),
            ]
        else:
            cases = [(number(0), outside), *cases[:-1], self._last(*cases[-1])]
        cases[:0] = ((case.value, case.region) for case in outer)
        count = next((i + 1 for i, (_, region) in enumerate(cases) if region == ALWAYS), len(cases))
        return self.from_zero(Node("cases", "partial", tuple(chain(*cases[:count])))), bool(outer)

    def _outer_part(self, case: Case) -> Case:
        """Return a case on the part of its region that is outside the triangle. A first row has no entry on its left."""
        if case not in self._inner:
            return case
        columns = [related(self._k, ">=", self.corner[1])] * self._is_first_row(case)
        return case._replace(region=all_of(case.region, negated(self._inside), *columns))

    def _with_ends(self, node: Node) -> Node:
        """Return a sum that lacks a limit with the entries in it marked as 0 outside the triangle, so that it is seen to end."""

        def marked(part: Node) -> Node:
            if not is_subject(part, self.name):
                return part
            return only_if(part, with_values(self._inside, dict(zip(self.indices, part.parts))))

        is_endless = node.kind == "sum over" and any(part.kind == "infinity" for part in node.parts)
        return rebuilt(node, marked) if is_endless else node

    def _last(self, value: Node, region: Node) -> tuple[Node, Node]:
        """Return the last case. It needs no condition if all are inequalities, since then no gap can be overlooked."""
        relations = (
            node for case in self._inner for node in case.region.walk() if node.kind == "relation"
        )
        is_linear = all(letter_form(side) is not None for node in relations for side in node.parts)
        return value, ALWAYS if is_linear else region

    def from_zero(self, tree: Node) -> Node:
        """Return a tree for the triangle whose rows and columns are numbered from 0."""

        def back(node: Node) -> Node:
            is_entry = is_subject(node, self.name)
            return node.with_parts(map(minus, node.parts, self.corner)) if is_entry else node

        return (
            moved(rebuilt(tree, back), dict(zip(self.indices, self.corner)))
            if any(self.corner)
            else tree
        )

    def corner_is_recursive(self) -> bool:
        return next(case for case in self._inner if self._holds(case.region, *self.corner)).rank[2]

    def zeros_of_divisors(self) -> list[Place]:
        """Return the first place at which each linear divisor of a rule is 0."""
        found = []
        for i, case in enumerate(self._inner):
            for divisor in _linear_divisors(case.value):
                found.append(
                    self._first(case.region, related(divisor, "=", 0), taken=self._inner[:i])
                )
        return sorted(filter(None, found))

    def overlaps(self) -> Iterator[Overlap]:
        """Iterate over the places at which a rule has to agree with an earlier one."""
        for (i, first), (j, second) in combinations(enumerate(self._inner), 2):
            is_unused = (
                first.rank[:2] == second.rank[:2]
                and self._first(second.region, taken=self._inner[:j]) is None
            )
            if (
                first.rank == second.rank or is_unused
            ) and first.value.flattened() != second.value.flattened():
                earlier = self._inner[:i]
                later = [related(self._n, ">", self.corner[0])] * second.rank[2]
                if (
                    place := self._first(first.region, second.region, *later, taken=earlier)
                ) is not None:
                    others = (negated(case.region) for case in earlier)
                    yield Overlap(
                        second,
                        all_of(self._inside, first.region, second.region, *later, *others),
                        place,
                    )
