"""
Other forms of a congruence or an inequality, for the rule "substitution".

An automaton needs binomials, powers and algebraic series, and no division. A cone needs series, and no sums.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ..base.support.bounded import GaveUp
from ..base.support.caches import Fact
from ..logic.goals import Goal
from ..logic.restating import ARITHMETIC, with_parts_replaced
from ..recipes.recipe import Recipe
from ..summation.sum_series import SeriesFinder
from ..summation.term_reader import TermReader
from ..text.reading.sage_objects import ReadySeries
from ..text.syntax.building import (
    call,
    coefficient_of,
    letters,
    minus,
    number,
    rebuilt,
    shifted,
    symbol,
    times,
    total,
    with_values,
)
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from ..text.terms.tree_values import TreeValues
from ..text.writing.writer import as_text
from ..theories.holonomic.fast_terms import term_list

#: The formula from which a series was made, with its letter. It gives all terms.
DEFINING_FORMULA: Fact[tuple[str, Node]] = Fact()
#: Two parts are taken for one sequence if so many of their values agree, at a shift of at most this.
_COMPARED_VALUES, _FARTHEST_SHIFT = 10, 8


class Restatement(NamedTuple):
    """A ``claim`` that says the same as another, if each of the ``pairs`` of formulas are equal."""

    claim: Node
    pairs: Sequence[tuple[Node, Node]]


def _parts(tree: Node) -> list[Node]:
    """Return the different parts that a claim combines by arithmetic, but for letters and numbers."""
    if tree.kind in (*ARITHMETIC, "relation", "congruence", "iff"):
        return list({own.flattened(): own for part in tree.parts for own in _parts(part)}.values())
    return (
        [tree]
        if tree.kind in ("call", "indexed", "sum over", "product over", "coefficient", "bracket")
        else []
    )


def _restated(claim: Node, pairs: Sequence[tuple[Node, Node]]) -> Iterator[Restatement]:
    if pairs := [(old, new) for old, new in pairs if old.flattened() != new.flattened()]:
        yield Restatement(
            with_parts_replaced(claim, {old.flattened(): new for old, new in pairs}), pairs
        )


def formula_of_term(tree: Node) -> Node | None:
    """Return the formula for a coefficient of a series that was made from one, unless that series is algebraic."""
    series = tree.parts[1].value if tree.kind == "coefficient" else None
    if not isinstance(series, ReadySeries) or series.recipe.algebraic:
        return None
    found = DEFINING_FORMULA.of(series.recipe)
    return found and with_values(found[1], {found[0]: tree.parts[0]})


def in_binomials(language: Language, goal: Goal) -> Iterator[Restatement]:
    """Iterate over the goal with binomials for Catalan's numbers, and with sums for the series that those define."""

    def plainer(node: Node) -> Node:
        if node[:2] == ("call", "Catalan"):
            (m,) = node.parts
            return minus(
                call("binomial", times(2, m), m), call("binomial", times(2, m), total(m, 1))
            )
        meaning = (
            language.meanings.get((node.value, len(node.parts))) if node.kind == "indexed" else None
        )
        return (
            formula_of_term(meaning.tree(*node.parts) if meaning else language.resolved(node))
            or node
        )

    def changed(part: Node) -> Node:
        return (
            plainer(part)
            if part.kind in ("indexed", "coefficient")
            else rebuilt(part, lambda n: plainer(n) if n.kind == "call" else n)
        )

    return _restated(goal.claim, [(part, changed(part)) for part in _parts(goal.claim)])


class _Series:
    """Finds the series of formulas in one ``index``, which runs from ``first`` on."""

    def __init__(self, language: Language, index: str, first: int) -> None:
        self._language, self._index, self._first = language.hiding([index]), index, first
        self._known: list[Recipe] = []

    def _new(self, tree: Node) -> Recipe:
        reader = TermReader(self._language, [self._index])
        finder, n = SeriesFinder(reader.indices), reader.indices.n
        with suppress(ValueError):  # from 0 on, it may serve for earlier terms too
            return finder.series(reader.read(tree, [n]), 0)
        return finder.series(reader.read(tree, [n.plus(-self._first)]), self._first)

    def term(self, part: Node) -> Node:
        """Return a formula as a coefficient of a series: one that is known already, if its values agree."""
        tree, first, values = self._language.resolved(part), self._first, TreeValues(self._language)
        own = [values.at(tree, {self._index: first + i}) for i in range(_COMPARED_VALUES)]
        shifts = sorted(range(max(-first, -_FARTHEST_SHIFT), _FARTHEST_SHIFT + 1), key=abs)
        alike = (
            (s, i)
            for s in self._known
            for i in shifts
            if term_list(s, first + i, first + i + len(own)) == own
        )
        series, i = next(alike, None) or (self._new(tree), 0)
        self._known.append(series)
        ready = number(ReadySeries(series, self._language.domain, "x_"))
        return coefficient_of("x_", shifted(symbol(self._index), self._index, i), ready)


def _is_long(language: Language, part: Node) -> bool:
    """Return whether a part has a sum, or a name that is defined by itself."""
    kinds = {node.kind for node in language.resolved(part).walk()}
    return bool(letters(part)) and not kinds.isdisjoint({"sum over", "product over", "recursion"})


def in_series(language: Language, goal: Goal, first: int) -> Iterator[Restatement]:
    """Iterate over a goal in one index with series for its sums; and then with one series for all."""
    (index,), claim = goal.indices, goal.claim
    if first < 0:
        return
    series = _Series(language, index, first)
    with suppress(GaveUp):
        sums = sorted(
            (part for part in _parts(claim) if _is_long(language, part)),
            key=lambda part: len(as_text(part)),
        )
        yield from _restated(claim, [(part, series.term(part)) for part in sums])
    with suppress(GaveUp):
        own = claim.parts[0] if claim.kind == "iff" else claim
        if letters(left := own.parts[0]) and left.kind != "symbol":
            right, rest = (
                own.parts[1],
                series.term(minus(left, own.parts[1]) if letters(own.parts[1]) else left),
            )
            sides, equal = (
                ((rest, number(0)), total(right, rest)) if letters(right) else ((rest, right), rest)
            )
            own = own.with_parts([*sides, *own.parts[2:]])
            yield Restatement(
                claim.with_parts([own, claim.parts[1]]) if claim.kind == "iff" else own,
                [(left, equal)],
            )
