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
from ...text.terms.language import Language
from ...text.terms.lines import claims_in, rules_of, statement_of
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


def terms_by_index(domain: Domain, given: InitialTerms) -> dict[int, Coefficient]:
    """Return initial terms in the working field."""
    language = Language(domain)
    words = language.vocabulary()

    def value(term: Any) -> Coefficient:
        if isinstance(term, Node):
            return TreeValues(language).at(language.resolved(term), {})
        return working_scalar(domain, term)

    if isinstance(given, Mapping):
        pairs = [(_index(formula_tree(key, words)), term) for key, term in given.items()]
    elif isinstance(given, str) and not _is_equation(given):
        pairs = list(enumerate(parse_list(given).parts))
    else:
        items = [given] if _is_equation(given) else given
        items = items if isinstance(items, (set, frozenset)) else list(as_list(items))
        if items and all(map(_is_equation, items)):
            claims = [claim for item in items for claim in claims_in(statement_of(item, words))]
            names = {claim.parts[0].parts[0].value for claim in claims if claim.parts[0].parts}
            rules = [rule for claim in claims for rule in rules_of(claim, min(names, key=str))]
            if len(names) > 1 or any(rule.left.kind != "indexed" for rule in rules):
                raise ValueError(
                    "give the initial terms of one sequence, as in 'a(0) = 1, a(1) = 2'"
                )
            pairs = [(_index(rule.left), rule.right) for rule in rules]
        else:
            pairs = list(enumerate(as_list(items)))
    found: dict[int, Coefficient] = {}
    for n, term in pairs:
        if n in found:
            raise ValueError(f"term {n} is given twice")
        found[n] = value(term)
    return found
