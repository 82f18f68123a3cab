"""A line that defines a sequence, and the series of a formula for its terms."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import cast

from sage.rings.rational_field import QQ
from sage.structure.element import Element

from ...base.fields.domain import Domain
from ...base.fields.domains import domain_of
from ...base.support.bounded import GaveUp, budget
from ...base.support.memory import require_count
from ...base.support.poles import Pole
from ...base.support.truth import NO, UNDECIDED
from ...base.support.types import Coefficient, Row
from ...formulas.entry_recurrence import EntryRecurrence
from ...formulas.index_formula import IndexFormula
from ...provers.restatements import DEFINING_FORMULA
from ...recipes.recipe import Recipe
from ...summation.sum_series import SeriesFinder
from ...summation.term_products import with_first_terms
from ...summation.term_reader import TermReader
from ...text.reading.field_choice import in_a_large_field
from ...text.syntax.building import ALWAYS, integer_in, only_if, related, symbol
from ...text.syntax.from_objects import is_symbolic
from ...text.syntax.tree import Node
from ...text.syntax.vocabulary import index_names
from ...text.terms.language import Language
from ...text.terms.lines import (
    NO_FORMULAS,
    Rule,
    claims_in,
    is_subject,
    rules_of,
    stated_start,
    statement_of,
    subject_name,
)
from ...text.terms.tree_values import TooLarge, TreeValues
from ...theories.calculus import operations as ops
from ...theories.calculus.recognition import recognised
from ...theories.holonomic.fast_terms import term_list
from ...theories.proofs.equality import compare, first_term
from .computed_terms import by_terms
from .given_names import Where, language_with
from .initial_terms import InitialTerms, terms_by_index

#: The series of a formula is held against so many of its values, as they are written.
_CHECKED_TERMS = 6
#: Square brackets that were not proved to hold whole numbers are tried on so many terms at once.
_TERMS_WITH_BRACKETS = 24


def reading_domain(domain: Domain) -> Domain:
    """Return the domain in which formulas are read: ``QQ`` for a field that Singular cannot hold."""
    return domain_of(QQ) if domain.constants is None else domain


class Definition:
    """A line that defines a sequence: its ``rules``, and the single ``values`` beside them."""

    def __init__(self, domain: Domain, source: object, where: Where | None = None) -> None:
        self.language = language_with(domain, where or {})
        statement = statement_of(as_formula(source), self.language.vocabulary())
        self.language.define(statement)
        claims = claims_in(statement)
        named = [c for c in claims if c.parts[0].kind == "relation"]
        self.name = subject_name(named, 1, list(where or ()))
        self.rules: list[Rule] = []
        self.values: dict[tuple[int, ...], Coefficient] = {}
        for claim in claims:
            what, condition = claim.parts
            if what.kind in NO_FORMULAS:
                raise what.error("a formula for the terms was expected")
            if what.kind != "relation":
                self.rules.append(Rule(Node("indexed"), what, condition))
                continue
            for rule in (
                rules_of(claim, self.name)
                if what.parts[-1].kind != "cases"
                else [Rule(what.parts[0], what.parts[-1], condition)]
            ):
                self._add(rule)
        if not self.rules:
            raise ValueError("this text has no formula, but single values only")

    def _add(self, rule: Rule) -> None:
        place = (
            [integer_in(index) for index in rule.left.parts]
            if is_subject(rule.left, self.name)
            else [None]
        )
        if None in place:
            self.rules.append(rule)
        else:
            value = TreeValues(self.language).at(self.language.resolved(rule.right), {})
            if self.values.setdefault(tuple(cast("list[int]", place)), value) != value:
                raise rule.left.error("this term is given twice, with different values")


def as_formula(source: object) -> object:
    """Return a formula that the package has found as its statement, and anything else as it is."""
    if isinstance(source, IndexFormula):
        return source._statement()
    if isinstance(source, EntryRecurrence):
        return source._tree()
    if not (isinstance(source, (str, int, Element, Node)) or is_symbolic(source)):
        raise TypeError(
            "give the formula as text or as an expression; a function goes to from_coefficients"
        )
    return source


def _index_letter(rule: Rule, usual: str) -> str:
    """Return the letter of the index in ``a(n) = ...``, or the ``usual`` one for a bare formula."""
    if rule.left.value is None:
        return usual
    if rule.left.kind != "indexed" or [part.kind for part in rule.left.parts] != ["symbol"]:
        raise rule.left.error("a formula such as a(n) = ... was expected")
    return str(rule.left.parts[0].value)


def _try_first_values(language: Language, tree: Node, letter: str, start: int) -> None:
    """Raise the error that the first values of a formula have. A doubt on its brackets comes before a pole."""
    values, poles = TreeValues(language, is_bounded=True), []
    has_bracket = any(node.kind == "bracket" for node in tree.walk())
    with suppress(GaveUp), budget():
        for n in range(_TERMS_WITH_BRACKETS if has_bracket else _CHECKED_TERMS // 2):
            try:
                values.at(tree, {letter: start + n})
            except Pole as pole:
                poles.append(pole)
    if poles:
        raise poles[0]


def has_sums(tree: Node) -> bool:
    return any(node.kind in ("sum over", "product over", "coefficient") for node in tree.walk())


def _first_values(language: Language, tree: Node, letter: str, start: int) -> Row:
    """Return some values of a formula as it is written, or none if they are huge."""
    values = TreeValues(language, drops_units=True, is_bounded=True)
    try:
        with budget():
            return [values.at(tree, {letter: start + n}) for n in range(_CHECKED_TERMS)]
    except TooLarge:
        return []
    except GaveUp:
        raise ValueError(
            "this formula is too large to treat: its first values take too long"
        ) from None


def series_of_tree(language: Language, tree: Node, letter: str, initial: Row) -> Recipe:
    """Return the series that starts with ``initial``, and goes on with the values of a resolved tree."""
    reader, start = TermReader(language, [letter]), len(initial)
    try:
        terms = reader.read(tree, [reader.indices.n.plus(-start)])
        expected = _first_values(language, tree, letter, start) if has_sums(tree) else []
        with budget():
            series = SeriesFinder(reader.indices).series(terms, start)
    except Pole as error:  # the plain evaluator says more of its cause
        with suppress(GaveUp), budget():
            for n in error.point:
                TreeValues(language, is_bounded=True).at(tree, {letter: n})
        raise
    except GaveUp:
        _try_first_values(language, tree, letter, start)
        return by_terms(language, tree, letter, initial)
    if term_list(series, start, start + len(expected)) != expected:
        raise AssertionError("a sum and its series differ; please report this formula")
    series = with_first_terms(series, initial)
    if has_sums(tree) and not any(initial):
        DEFINING_FORMULA.note(
            series, (letter, only_if(tree, related(symbol(letter), ">=", start)) if start else tree)
        )
    return series


def recipe_of_formula(
    domain: Domain, source: object, initial: InitialTerms, where: Where | None = None
) -> Recipe:
    """Return the series with these first terms, and then those of a formula."""
    initial = list(initial) if isinstance(initial, Iterator) else initial
    return in_a_large_field(
        reading_domain(domain),
        lambda own: _of_formula(domain, Definition(own, source, where), initial),
    )


def _of_formula(domain: Domain, line: Definition, initial: InitialTerms) -> Recipe:
    """Return such a series over ``domain``, from the formula as it reads over the field of its line."""
    language, own = line.language, line.language.domain
    given = {**{n: c for (n,), c in line.values.items()}, **terms_by_index(own, initial)}
    require_count("max_terms", max(given, default=0), "an initial term")
    found: list[Recipe] = []
    for rule in _joined(line.rules):
        letter = _index_letter(rule, index_names(language.parameters)[0])
        if any(is_subject(node, line.name) for node in rule.right.walk()):
            raise rule.right.error("this is a recurrence, which goes to from_recurrence")
        tree, start = language.resolved(rule.right), stated_start(rule.condition, letter) or 0
        if rule.condition != ALWAYS and stated_start(rule.condition, letter) is None:
            tree = Node("cases", "partial", (tree, language.resolved(rule.condition)), tree.place)
        head = []
        for n in range(max([start, *(n + 1 for n in given)])):
            if n not in given and n < start:
                raise ValueError(
                    f"the formula holds from n = {start} on; add the terms before, as in '...; a(0) = 1'"
                )
            head.append(given[n] if n in given else TreeValues(language).at(tree, {letter: n}))
        try:
            found.append(series_of_tree(language, tree, letter, head))
        except Pole as error:
            raise ValueError(
                f"{error}; give the first terms beside it, as in initial_terms=[1]"
            ) from None
        if (answer := compare(own, found[0], found[-1])) is NO:
            n = cast(int, first_term(ops.subtract(found[0], found[-1])))
            raise rule.right.error(f"this side differs from the first formula, at {letter} = {n}")
        if answer is UNDECIDED:
            raise rule.right.error(
                "this side was not proved to equal the first formula; leave one of them out"
            )
    return ops.carry(
        found[0] if has_sums(line.rules[0].right) else recognised(found[0]), own, domain
    )


def _joined(rules: list[Rule]) -> list[Rule]:
    """Return rules that have different conditions as one rule with cases."""
    if len({rule.condition.flattened() for rule in rules}) == 1:
        return rules
    narrow_first = sorted(rules, key=lambda rule: rule.condition == ALWAYS)
    if len({rule.left.flattened() for rule in rules}) > 1:
        raise rules[1].left.error("the cases of a formula must all be for the same a(n)")
    parts = tuple(part for rule in narrow_first for part in (rule.right, rule.condition))
    return [Rule(rules[0].left, Node("cases", "partial", parts, rules[0].right.place))]
