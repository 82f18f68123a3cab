"""The first terms that are given beside a formula or a recurrence, in any of their usual forms."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Union

from ...base.fields.domain import Domain
from ...base.support.types import Coefficient
from ...text.reading.containers import as_list
from ...text.reading.sage_objects import working_scalar
from ...text.syntax.building import integer_in
from ...text.syntax.from_objects import is_symbolic, object_tree
from ...text.syntax.sum_parser import formula_tree
from ...text.syntax.title_parser import parse_list
from ...text.syntax.tree import Node
from ...text.syntax.vocabulary import Vocabulary
from ...text.terms.language import Language
from ...text.terms.lines import claims_in, is_subject, rules_of, statement_of, subject_name
from ...text.terms.tree_values import TreeValues

#: Terms in their order; terms by index; or equations for them, as text or as expressions.
InitialTerms = Union[Iterable[Any], Mapping[Any, Coefficient], str]


def _index(term: Node) -> int:
    """Return the 3 of ``a(3)``, or of ``3``."""
    index = integer_in(term.parts[0] if term.kind == "indexed" and len(term.parts) == 1 else term)
    if index is None:
        raise term.error("an initial term must have a whole number for its index, as in a(1)")
    return index


def _is_equation(item: object) -> bool:
    if isinstance(item, str):
        return "=" in item
    return is_symbolic(item) and object_tree(item).kind == "relation"


def _of_equations(equations: Iterable[object], words: Vocabulary) -> list[tuple[int, Node]]:
    """Return the index and the right side of each equation such as ``a(0) = 1``."""
    claims = [claim for item in equations for claim in claims_in(statement_of(item, words))]
    name = subject_name(claims, 1)
    rules = [rule for claim in claims for rule in rules_of(claim, name)]
    if not all(is_subject(rule.left, name) for rule in rules):
        raise ValueError("give the initial terms of one sequence, as in 'a(0) = 1, a(1) = 2'")
    return [(_index(rule.left), rule.right) for rule in rules]


def _pairs(given: InitialTerms, words: Vocabulary) -> list[tuple[int, Any]]:
    """Return each index with its term, which is a number or a tree."""
    if isinstance(given, Mapping):
        return [(_index(formula_tree(key, words)), term) for key, term in given.items()]
    if _is_equation(given):
        return _of_equations([given], words)
    if isinstance(given, str):
        return list(enumerate(parse_list(given).parts))
    # A set will do for equations, which need no order.
    items = given if isinstance(given, (set, frozenset)) else list(as_list(given))
    if items and all(map(_is_equation, items)):
        return _of_equations(items, words)
    return list(enumerate(as_list(items)))


def terms_by_index(domain: Domain, given: InitialTerms) -> dict[int, Coefficient]:
    """Return initial terms in the working field."""
    language, found = Language(domain), {}
    for n, term in _pairs(given, language.vocabulary()):
        if n in found:
            raise ValueError(f"term {n} is given twice")
        if isinstance(term, Node):
            found[n] = TreeValues(language).at(language.resolved(term), {})
        else:
            found[n] = working_scalar(domain, term)
    return found
