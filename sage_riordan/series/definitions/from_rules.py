"""
The sequence that some rules for its terms define: formulas, recurrences, and single values.

One linear recurrence, or formulas alone, give a series that the package can work with. Other rules give a
recursion, whose terms are computed one by one. If those look algebraic, and the rules are then proved of
the series that was guessed, it takes their place: the rules have no other solution.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from contextlib import suppress
from itertools import combinations

from sage.rings.integer_ring import ZZ

from ...base.fields.domain import Domain
from ...base.support.bounded import GaveUp, budget
from ...base.support.truth import YES
from ...base.support.types import Coefficient, Row
from ...recipes.recipe import Recipe
from ...summation.recurrence_reader import linear_rule
from ...text.syntax.building import (
    ALWAYS,
    all_of,
    call,
    letter_form,
    letters,
    minus,
    number,
    over,
    related,
    symbol,
    tidied,
    with_values,
)
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.lines import Rule, is_subject, stated_start
from ...text.terms.tree_values import TreeValues
from ...theories.calculus.guessing import guess
from ..claims.findings import combined_truth
from ..claims.line_checks import Line
from ..claims.rule_heads import terms_outside_sums
from ..claims.series_subject import SeriesSubject
from .computed_terms import by_terms, without_meanings
from .given_names import Where
from .recurrence_definitions import recipe_of_recurrence
from .term_formulas import Definition, recipe_of_formula

_N = symbol("n")
#: A guess reads so many terms of a recursion, keeps some to spare, and has this degree at most.
_GUESSED_TERMS, _SPARE_TERMS, _GUESSED_DEGREE = 64, 8, 3
#: The terms of an algebraic series gain fewer bits than this at each step, in any case that is met.
_BITS_PER_TERM = 24
#: Whether two rules overlap is seen from so many indices, at the start and far out.
_TRIED_INDICES, _FAR = 64, 10**6
#: So many terms past the given ones are computed at once.
_TRIED_TERMS = 4
#: The seconds for a guess and its proof.
_GUESS_SECONDS = 2


def _for_term_n(rule: Rule, name: str) -> Rule:
    """Return a rule for ``a(2*m + 1)`` as one for ``a(n)``, with the condition that `n` is such an index."""
    form = letter_form(rule.left.parts[0]) if is_subject(rule.left, name) else None
    own = letters(rule.left)
    if form is None or len(own) != 1 or not all(c in ZZ for c in form.values()) or form[own[0]] < 1:
        raise rule.left.error(f"this rule must be solved for its last term, as in {name}(n) = ...")
    if own != ["n"] and "n" in letters(rule.right, rule.condition):
        raise rule.left.error("the left side must have the index n")
    step, rest = form[own[0]], form.get("", 0)
    value = _N if (step, rest) == (1, 0) else minus(_N, rest)
    conditions = [related(_N, ">=", rest)] * (rest > 0)
    if step > 1:
        value = over(value, step)
        conditions.append(related(call("mod", _N, step), "=", rest % step))
    right, condition = (tidied(with_values(tree, {own[0]: value})) for tree in rule[1:3])
    return Rule(rule.left.with_parts([_N]), right, all_of(condition, *conditions))


class SequenceRules:
    """The rules of a ``statement``, for a sequence that starts at an ``offset``."""

    def __init__(self, domain: Domain, statement: Node, where: Where, offset: int) -> None:
        self._domain, self._statement, self._where, self._offset = domain, statement, where, offset
        line = Definition(domain, statement, where)
        self._language, self._name = line.language, line.name or "a"
        self.values = {n: c for (n,), c in line.values.items()}
        head = Node("indexed", self._name, (_N,))
        self._rules = [
            rule._replace(left=head) if rule.left == Node("indexed") else rule
            for rule in line.rules
        ]
        self.is_recursive = any(map(self._is_recursive, self._rules))

    def _is_recursive(self, rule: Rule) -> bool:
        sides = map(self._language.as_read, rule.sides)
        return sum(is_subject(node, self._name) for side in sides for node in side.walk()) > 1

    def _is_one_linear_recurrence(self) -> bool:
        (rule, *others), own = self._rules, letters(*self._rules[0].sides)
        own = [name for name in own if name not in self._language.parameters]
        has_cases = any(node.kind == "cases" for node in rule.right.walk())
        if others or has_cases or len(own) != 1:
            return False
        if rule.condition != ALWAYS and stated_start(rule.condition, own[0]) is None:
            return False
        with suppress(GaveUp, ValueError):
            return bool(linear_rule(self._language, rule, self._name, own[0]))
        return False

    def lacks_terms(self, n: int) -> bool:
        """Return whether the rules may leave term `n` to be given: a formula does so only before its stated range."""
        starts = (stated_start(rule.condition, "n") for rule in self._rules)
        return self.is_recursive or all(start is not None and n < start for start in starts)

    def recipe(self, beside: Mapping[int, Coefficient]) -> Recipe:
        """Return the series of the rules, with some more initial terms ``beside`` those of the text."""
        if self.is_recursive and self._is_one_linear_recurrence():
            return recipe_of_recurrence(self._domain, self._statement, beside, self._where)
        given = self._given(beside)
        if self.is_recursive:
            return self._of_recursion(given)
        rules = [_for_term_n(rule, self._name) for rule in self._rules]
        claims = (Node("claim", None, (related(r.left, "=", r.right), r.condition)) for r in rules)
        others = (clause for clause in self._statement.parts if clause.kind != "claim")
        initial = {
            **{n: self._domain.lower(c) for n, c in given.items()},
            **dict.fromkeys(range(self._offset), 0),
        }
        return recipe_of_formula(
            self._domain, Node("statement", None, (*claims, *others)), initial, self._where
        )

    def _region(self, rule: Rule, first: int, given: Collection[int]) -> Node:
        """Return where a rule applies: in its stated range, or else wherever it needs no term before the ``first``."""
        if stated_start(rule.condition, "n") is not None:
            return rule.condition
        bounds = (
            related(term.parts[0], ">=", first) for term in terms_outside_sums(rule, self._name)
        )
        start = max(m for bound in bounds if (m := stated_start(bound, "n")) is not None)
        is_covered = all(n in given for n in range(first, start))
        return rule.condition if is_covered else all_of(rule.condition, related(_N, ">=", start))

    def _require_apart(self, rules: list[Rule], given: Mapping[int, Coefficient]) -> None:
        """Refuse two rules for one term, unless one has a range and the other none."""
        values = TreeValues(self._language)
        indices = [
            n for start in (self._offset, _FAR) for n in range(start, start + _TRIED_INDICES)
        ]
        for first, second in combinations(rules, 2):
            both = self._language.resolved(all_of(first.condition, second.condition))
            is_level = (first.condition == ALWAYS) == (second.condition == ALWAYS)
            if is_level and any(values.holds_at(both, {"n": n}) for n in indices if n not in given):
                raise second.right.error("two rules give the same terms; leave one of them out")

    def _given(self, beside: Mapping[int, Coefficient]) -> dict[int, Coefficient]:
        return {**{n: self._domain.lift(c) for n, c in beside.items()}, **self.values}

    def _body(self, given: Mapping[int, Coefficient]) -> Node:
        """Return all the rules as one formula with cases, which is 0 before the first term."""
        rules = [
            _for_term_n(rule, self._name).mapped(self._language.as_read) for rule in self._rules
        ]
        self._require_apart(rules, given)
        first = min([self._offset, *given])
        cases = [number(0), related(_N, "<", first)]
        for n, c in sorted(given.items()):
            cases += [number(self._domain.lower(c)), related(_N, "=", n)]
        for rule in sorted(rules, key=lambda rule: rule.condition == ALWAYS):
            cases += [rule.right, self._region(rule, first, given)]
        return without_meanings(
            self._language, Node("cases", "partial", tuple(cases), rules[0].right.place)
        )

    def _term(self, body: Node) -> tuple[Language, Node]:
        """Return term `n` as a resolved tree, and its language."""
        language = self._language.with_terms(self._name, ["n"], body)
        return language, language.resolved(Node("indexed", self._name, (_N,)))

    def as_written(self, beside: Mapping[int, Coefficient]) -> Recipe:
        """Return the series whose terms are computed by the rules themselves. A proof about it starts from those."""
        return by_terms(*self._term(self._body(self._given(beside))), "n", [])

    def _of_recursion(self, given: Mapping[int, Coefficient]) -> Recipe:
        language, term = self._term(body := self._body(given))
        values, first = TreeValues(language, is_bounded=True), min([self._offset, *given])
        for n in range(first, max([first, *given]) + _TRIED_TERMS):  # an open term is an error
            values.at(term, {"n": n})
        with suppress(GaveUp, ValueError), budget(_GUESS_SECONDS):
            if first >= 0 and (found := self._guessed(self._first_terms(values, term), body)):
                return found
        return by_terms(language, term, "n", [])

    def _first_terms(self, values: TreeValues, term: Node) -> Row:
        """Return the terms for a guess, or give up if they grow too fast."""
        found: Row = []
        for n in range(_GUESSED_TERMS):
            found.append(values.at(term, {"n": n}))
            size = self._domain.working.as_rational(found[-1])
            if size is None or size.height().nbits() > _BITS_PER_TERM * (n + 4):
                raise GaveUp("these are not the terms of a small algebraic series")
        return found

    def _guessed(self, terms: Row, body: Node) -> Recipe | None:
        """Return a series that starts with these terms, if the ``body`` of the recursion is proved of it."""
        if (found := guess(self._domain, terms, _GUESSED_DEGREE, _SPARE_TERMS)) is None:
            return None
        equation = related(Node("indexed", self._name, (_N,)), "=", body._replace(value=None))
        claim = Node("claim", None, (equation, related(_N, ">=", 0)))
        others = (clause for clause in self._statement.parts if clause.kind != "claim")
        line = Line(
            SeriesSubject(self._domain, found),
            Node("statement", None, (claim, *others)),
            self._where,
        )
        return found if combined_truth(line.findings()) is YES else None
