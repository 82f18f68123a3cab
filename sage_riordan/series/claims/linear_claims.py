"""Deciding a linear recurrence in one index, over any field."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import cast

from sage.rings.polynomial.polynomial_element import Polynomial

from ...base.fields.domain import Domain
from ...base.fields.towers import parameters
from ...base.support.bounded import GaveUp
from ...base.support.options import options
from ...base.support.truth import NO, UNDECIDED, YES
from ...recipes.expansion import expand
from ...recipes.rationals import constant_recipe, polynomial_recipe
from ...recipes.recipe import Recipe
from ...summation.linear_forms import form_in
from ...summation.recurrence_reader import LinearRule, linear_rule, listed_rule
from ...text.syntax.building import ALWAYS, minus, raised, related, symbol, times, total
from ...text.syntax.tree import Node
from ...text.syntax.vocabulary import index_names
from ...text.terms.lines import Rule
from ...theories.calculus import operations as ops
from ...theories.holonomic.fast_terms import term_list
from ...theories.holonomic.operators import residual
from ...theories.proofs.by_recurrence import first_failure_of
from ...theories.proofs.by_terms import FIRST_LOOK
from ...theories.proofs.equality import compare, first_term
from ..definitions.term_formulas import has_sums, reading_domain
from .findings import Outcome
from .rule_checks import RuleCheck


def _left_over(recipe: Recipe, rows: list[Polynomial], forcing: Recipe | None) -> Recipe:
    """Return the series whose term `m + order` is what the recurrence leaves over at `m`."""
    order, n = len(rows) - 1, rows[0].parent().gen()
    total = ops.shift(forcing, order) if forcing else constant_recipe(recipe.working, 0)
    for j in range(max(row.degree() for row in rows) + 1):
        weight = recipe.ring([row(n - i)[j] for i, row in enumerate(rows)][::-1])
        total = ops.add(total, ops.multiply(polynomial_recipe(weight), recipe))
        recipe = ops.shift(ops.derivative(recipe), 1)  # each term times its index
    return total


class _RecurrenceCheck:
    """A linear rule against the series ``recipe``, for `n \\geq` ``start``."""

    def __init__(self, domain: Domain, recipe: Recipe, rule: LinearRule, start: int) -> None:
        self.domain, self.recipe, self.rule, self.first = domain, recipe, rule, start + rule.low
        own, working = reading_domain(domain).working, recipe.working
        forcing = rule.forcing(self.first)
        self.forcing = forcing and ops.carry(forcing, own, working)
        self.rows = [working.ring(row.list()) for row in rule.rows]

    def _by_terms(self, count: int) -> int | None:
        """Return the first `m` among so many at which the rule fails."""
        rows, work = self.rows, self.recipe.working.work
        stop = int(min(max(self.first, 0) + count, self.recipe.prec - len(rows) + 1))
        values = term_list(self.recipe, 0, max(stop + len(rows) - 1, 0))
        beside = self.forcing and term_list(self.forcing, 0, max(stop, 0))
        for m in range(self.first, stop):
            extra = self.rule.forcing_at(m) if m < 0 else beside[m] if beside else 0
            if self.domain.are_equal(work(residual(rows, values, m)), work(-extra)) is NO:
                return m
        return None

    def _by_recurrences(self) -> int | None:
        parts = [(self.rows, self.recipe)]
        if self.forcing:
            parts.append(([self.recipe.ring.one()], self.forcing))
        return first_failure_of(parts, max(self.first, 0))

    def _by_series(self) -> int | None:
        left_over = _left_over(self.recipe, self.rows, self.forcing)
        head = polynomial_recipe(expand(left_over, max(self.first, 0) + len(self.rows) - 1))
        if (answer := compare(self.domain, left_over, head)) is UNDECIDED:
            raise GaveUp(
                "the series has no known recurrence, and no proof was found for its generating function"
            )
        return (
            None
            if answer is YES
            else cast(int, first_term(ops.subtract(left_over, head))) - len(self.rows) + 1
        )

    def decision(self, n: str) -> Outcome:
        """Return whether the rule holds, and the first `n` at which it does not."""
        recipe = self.recipe
        found = self._by_terms(options.comparison_terms if recipe.working.is_fast else FIRST_LOOK)
        if found is None:
            try:
                found = self._by_recurrences()
            except GaveUp:
                if recipe.prec < inf:
                    found = self._by_terms(int(recipe.prec))
                    if found is None:
                        return Outcome(
                            UNDECIDED, reason=f"only {recipe.prec} of its terms are known"
                        )
                else:
                    try:
                        found = self._by_series()
                    except GaveUp as error:
                        return Outcome(UNDECIDED, reason=str(error))
        return Outcome(YES) if found is None else Outcome(NO, failure={n: found - self.rule.low})


def _stated_value(condition: Node, letter: str) -> int:
    """Return `m` for a condition that says that ``letter`` is `m`, or raise ``GaveUp``."""
    is_equation = condition[:2] == ("relation", ("=",))
    form = form_in(minus(*condition.parts), [letter]) if is_equation else None
    if form is None or abs(form.slope(letter)) != 1:
        raise GaveUp("more than single values are left out")
    return -form.constant * form.slope(letter)


def as_recurrence(domain: Domain, recipe: Recipe, check: RuleCheck, name: str) -> Outcome:
    """Return the decision on a goal that is a linear recurrence from some index on, or raise ``GaveUp``."""
    frame, language = check.frame, check.language
    slopes = [[slope for _, slope in wall.slopes] for wall in frame.walls]
    is_ray = slopes == [[1]] and frame.condition == ALWAYS
    if not is_ray or language.domain is not domain or has_sums(check.difference):
        raise GaveUp("it is no linear recurrence")
    (letter,), start = frame.letters, -frame.walls[0].constant
    excused = [_stated_value(condition, letter) for condition in check.excused]
    while start in excused:
        start += 1
    if domain.constants is None:
        language = language.over(reading_domain(domain))
    linear = linear_rule(language, Rule(*check.goal.sides), name, letter)
    found = _RecurrenceCheck(domain, recipe, linear, start).decision(letter)
    while found.failure and found.failure[letter] in excused:
        found = _RecurrenceCheck(domain, recipe, linear, found.failure[letter] + 1).decision(letter)
    return found


def listed_claim(domain: Domain, coefficients: Sequence[object], start: int) -> Node:
    """Return the claim `\\sum_i p_i(n)\\, a(n + i) = 0` for `n \\geq` ``start``, from the list of the `p_i`."""
    own, n = reading_domain(domain), symbol(index_names(parameters(domain.field))[0])
    terms = (
        times(
            total(*(times(own.lower(c), raised(n, j)) for j, c in row.dict().items())),
            Node("indexed", "a", (total(n, i),)),
        )
        for i, row in enumerate(listed_rule(own, coefficients).rows)
        if row
    )
    return Node("claim", None, (related(total(*terms), "=", 0), related(n, ">=", start)))
