"""A series whose terms are computed one by one, from a formula that no method for sums covers."""

from __future__ import annotations

from sage.rings.integer import Integer

from ...base.fields.domains import domain_of
from ...base.support.saving import restores, saved
from ...base.support.types import Coefficient, Field, Reduction, Row
from ...recipes.leaves import Coefficients
from ...recipes.recipe import Recipe
from ...text.reading.series_values import Formula
from ...text.syntax.building import (
    is_number,
    negated,
    only_if,
    rebuilt,
    related,
    total,
    with_values,
)
from ...text.syntax.tree import FlatTree, Node, unflattened
from ...text.terms.language import Language, NotATerm
from ...text.terms.lines import stated_start
from ...text.terms.tree_values import TreeValues

#: The provers get the formula if it has no more initial terms than this.
_MOST_CASES = 16


def _is_zero_before_zero(tree: Node, letter: str) -> bool:
    """Return whether the first case of a formula, or of a recursion, says that it is 0 for each negative index."""
    if tree.kind == "recursion" and [part[:2] for part in tree.parts] == [("symbol", letter)]:
        tree, (letter,) = tree.value.body, tree.value.arguments
    if tree.kind != "cases" or not is_number(tree.parts[0], 0):
        return False
    start = stated_start(negated(tree.parts[1]), letter)
    return start is not None and start >= 0


@restores("terms of a formula")
class TermsOfFormula:
    """The function of `n` for a formula that no method covers: ``initial``, and then its values."""

    description = (
        "a formula that is beyond the methods for sums, or beyond riordan_options.proof_seconds"
    )

    def __init__(
        self,
        field: Field,
        tree: FlatTree,
        letter: str,
        helpers: dict[str, tuple[FlatTree, list[str]]],
        initial: Row,
    ) -> None:
        self._data = field, tree, letter, helpers, initial
        language = Language(domain_of(field))
        language.helpers = {
            name: Formula(unflattened(flat), frozenset(own))
            for name, (flat, own) in helpers.items()
        }
        self._values, self._tree = TreeValues(language), unflattened(tree)

    def __reduce__(self) -> Reduction:
        return saved("terms of a formula", *self._data)

    def term_tree(self, index: Node) -> Node | None:
        """Return a term as the formula itself, unless that names a series which only this object knows."""
        _, _, letter, helpers, initial = self._data
        if helpers or len(initial) > _MOST_CASES:
            return None
        if not initial and _is_zero_before_zero(self._tree, letter):
            return with_values(self._tree, {letter: index})
        later = only_if(
            with_values(self._tree, {letter: index}), related(index, ">=", len(initial))
        )
        return total(
            later, *(only_if(c, related(index, "=", n)) for n, c in enumerate(initial) if c)
        )

    def __call__(self, n: Integer) -> Coefficient:
        _, _, letter, _, initial = self._data
        return (
            initial[n]
            if n < len(initial)
            else self._values.language.domain.lower(self._values.at(self._tree, {letter: n}))
        )


def without_meanings(language: Language, tree: Node) -> Node:
    """Return a tree with formulas for the sequences and arrays that were given beside it."""

    def formula(node: Node) -> Node:
        if (
            node.kind != "indexed"
            or (key := (node.value, len(node.parts))) not in language.meanings
        ):
            return node
        try:
            return language.meanings[key].tree(*node.parts)
        except NotATerm as error:
            raise node.error(f"{node.value} has no formula: {error}") from None

    return rebuilt(tree, formula)


def by_terms(language: Language, tree: Node, letter: str, initial: Row) -> Recipe:
    """Return the series that starts with ``initial``, and computes each later term from a resolved tree."""
    domain, tree = language.domain, without_meanings(language, tree)
    helpers = {
        name: (f.tree.flattened(), sorted(f.variables)) for name, f in language.helpers.items()
    }
    function = TermsOfFormula(
        domain.field, tree.flattened(), letter, helpers, domain.lower_row(initial)
    )
    return Coefficients(domain.working, function, domain.field)
