"""
A series as the subject of claims.

A claim reads `a(n)` in two ways. The plain evaluator asks for its value, which is ``term``. The provers
and the checker ask for a formula, which is ``term_tree``: the coefficient `[x^n]` of the series.

A claim on the generating function itself is an equation between series, for :mod:`.equal_series`. If it
has a sum, it first becomes a claim on the terms of that sum.
"""

from __future__ import annotations

from functools import cached_property
from math import inf
from typing import Callable

from ...base.fields.domain import Domain
from ...base.support.caches import Prefix
from ...base.support.truth import NO
from ...base.support.types import Coefficient, Row
from ...recipes.leaves import Coefficients
from ...recipes.rationals import simplest
from ...recipes.recipe import Recipe
from ...recipes.steps import Sum, Weighted
from ...text.reading.sage_objects import ReadySeries
from ...text.reading.series_values import Formula
from ...text.syntax.building import (
    call,
    coefficient_of,
    number,
    only_if,
    raised,
    related,
    times,
    total,
)
from ...text.syntax.tree import Node
from ...text.terms.language import Language, NotATerm
from ...text.terms.lines import Rule
from ...text.writing.sentences import Sentence
from ...theories.elementary.simplification import simplified
from ...theories.holonomic.fast_terms import LONG, lone_term, term_list
from ...theories.proofs.by_terms import FIRST_LOOK
from ..definitions.computed_terms import TermsOfFormula
from .equal_series import EqualSeries
from .findings import Finding, Outcome, Subject, combined_truth
from .function_lines import function_name, function_sides, rules_of_series, series_variable
from .linear_claims import as_recurrence
from .rule_checks import RuleCheck


def series_term(recipe: Recipe, domain: Domain, index: Node) -> Node:
    """Return a term of a series as a formula. The weight `n!` of an exponential one stands outside."""
    recipe = simplest(recipe)
    function = recipe.function if isinstance(recipe, Coefficients) else None
    if isinstance(function, TermsOfFormula) and (tree := function.term_tree(index)):
        return tree
    if isinstance(recipe, Weighted) and not recipe.double:
        weight = raised(call("factorial", index), recipe.single)
        return only_if(
            times(weight, series_term(recipe.series, domain, index)), related(index, ">=", 0)
        )
    if isinstance(recipe, Sum) and any(
        isinstance(simplest(part), Weighted) for part in recipe.children
    ):
        return total(*(series_term(part, domain, index) for part in recipe.children))
    return coefficient_of("x_", index, number(ReadySeries(recipe, domain, "x_")))


def _exponential_series(recipe: Recipe) -> Recipe:
    """Return the series of the terms over `n!`."""
    is_weighted = isinstance(recipe, Weighted) and (recipe.single, recipe.double) == (1, 0)
    return recipe.children[0] if is_weighted else Weighted(recipe.working, recipe, -1, 0)


class SeriesSubject(Subject):
    """The terms of a series."""

    arity = 1

    def __init__(self, domain: Domain, recipe: Recipe) -> None:
        super().__init__(domain)
        #: The series as it was built, which gives the values; and its first terms.
        self._given, self._terms = recipe, Prefix[Row]([])
        self.ready = ReadySeries(recipe, domain, "x")

    @cached_property
    def recipe(self) -> Recipe:
        """The plainest form of the series, which is the one for proofs."""
        return simplified(self._given)

    def term_tree(self, *indices: Node) -> Node:
        if self.recipe.prec < inf:
            raise NotATerm(f"only {self.recipe.prec} of its terms are known")
        return series_term(self.recipe, self.domain, indices[0])

    def term(self, *indices: int) -> Coefficient:
        (n,), (count, known) = indices, self._terms.known
        if n < 0:
            return self.domain.work.zero()
        if n > 4 * count + LONG:  # far past the terms that are kept, it is cheaper alone
            return lone_term(self._given, n)
        if n >= count:
            count = self._count_to_keep(n)
            self._terms.offer(count, known := term_list(self._given, 0, count))
        return known[n]

    def _count_to_keep(self, n: int) -> int:
        """
        Return how many terms to compute when term `n` is needed.

        Claims read their terms in order, so doubling saves expansions. But truncated input ends, and
        a user's function is called for no index that the claim does not name.
        """
        ahead = 0 if self._given.calls_user else min(2 * n + FIRST_LOOK, self._given.prec)
        return int(max(n + 1, ahead))

    def known_rows(self) -> float:
        return self._given.prec

    def decision_on_recurrence(self, check: RuleCheck, name: str) -> Outcome:
        return as_recurrence(self.domain, self.recipe, check, name)

    def _function(self, what: Node, language: Language) -> tuple[str, list[Node], ReadySeries]:
        """Return the name of the generating function, the formulas that are equal, and its value."""
        if what.value.line is not None:
            raise what.error(f"a series has no {what.value.line}s")
        recipe = _exponential_series(self._given) if what.value.exponential else self._given
        known = [*language.parameters, *language.reader.definitions]
        name, sides = function_sides(what, function_name(what, known))
        return name, sides, ReadySeries(recipe, self.domain, series_variable(sides, known))

    def rules_of_function(self, claim: Node, language: Language, name: str) -> list[Rule] | None:
        if not any(node.kind == "sum over" for node in claim.parts[0].walk()):
            return None
        own, sides, series = self._function(claim.parts[0], language)
        language.helpers[own] = Formula(number(series), frozenset({series.variable}))
        return rules_of_series(claim, name, own, sides, series.variable)

    def findings(self, claim: Node, language: Language) -> list[Finding]:
        what = claim.parts[0]
        if what.kind != "function":
            raise what.error("this is a claim on an array")
        name, sides, series = self._function(what, language)
        equal = EqualSeries(language, name, series, sides)
        found = equal.findings()
        if combined_truth(found) is NO:
            equal.require_known_letters()
        return found

    def remarks(self, refuted: Callable[[Subject], bool]) -> list[Sentence]:
        """Return the hint that a claim is about the terms times `n!`, if it holds for those."""
        other = SeriesSubject(self.domain, Weighted(self._given.working, self._given, 1, 0))
        if refuted(other):
            return []
        return [
            ["The claim is proved for egf_to_ogf() of this series, whose terms are these times n!."]
        ]
