"""The sequence or the array that a statement defines for itself, as in "Hankel transform is 1, where a(n) = ..."."""

from __future__ import annotations

from contextlib import suppress

from sage.rings.rational_field import QQ

from ..base.fields.domains import domain_of, with_parameters
from ..series.claims.findings import Subject
from ..series.rings.ring import GeneratingFunctionRing
from ..text.syntax.building import ALWAYS, letters, related, symbol
from ..text.syntax.line_parser import parse_line
from ..text.syntax.relation_parser import OF_ARRAYS
from ..text.syntax.tree import Node
from ..text.syntax.vocabulary import Vocabulary
from ..text.terms.lines import claims_in, is_on_terms
from ..text.writing.writer import as_text
from .groups.group import ExponentialRiordanGroup, RiordanGroup


def _subject_of(definition: Node, others: list[Node]) -> Subject:
    """Return the series or the Riordan array whose terms a definition gives."""
    name, arguments = definition.value
    head = Node("indexed", name, tuple(map(symbol, arguments)))
    formula = Node("claim", None, (related(head, "=", definition.parts[0]), ALWAYS))
    source = Node("statement", None, (formula, *others))
    clauses = (clause for clause in (definition, *others) if clause.kind != "named series")
    free = {letter for c in clauses for letter in letters(*c.parts) if letter not in c.value[1]}
    field = with_parameters(domain_of(QQ), sorted(free)).field
    variable = next(letter for letter in ("x", "t", "z", "x_") if letter not in free)
    if len(arguments) == 1:
        return GeneratingFunctionRing(field, variable).from_formula(source)._subject()
    is_exponential = any(node[:2] == ("call", "factorial") for node in definition.walk())
    groups = [RiordanGroup, ExponentialRiordanGroup][:: -1 if is_exponential else 1]
    with suppress(ValueError):
        return groups[0](field, variable).from_formula(source)._subject()
    return groups[1](field, variable).from_formula(source)._subject()


def _needs_no_subject(claim: Node) -> bool:
    """Return whether a claim is a relation between terms, for which an array has no criterion."""
    what, condition = claim.parts
    has_criterion = condition == ALWAYS and as_text(what) in map(as_text, OF_ARRAYS.values())
    return is_on_terms(what) and not has_criterion


def with_subject(claim: object) -> tuple[Subject, object]:
    """Return the subject that a claim in words defines, and that claim. An equation needs no subject."""
    none = Subject(domain_of(QQ)), claim
    try:
        statement = (
            parse_line(claim, Vocabulary(of_terms=True, defines_terms=True))
            if isinstance(claim, str)
            else None
        )
    except ValueError:  # it may need the names of where=
        return none
    if statement is None or all(map(_needs_no_subject, claims_in(statement))):
        return none
    defined = [clause for clause in statement.parts if clause.kind == "term definition"]
    if not defined:
        return none
    definition = min(defined, key=lambda clause: clause.value[0] not in ("a", "T"))
    rest = [clause for clause in statement.parts if clause is not definition]
    subject = _subject_of(definition, [clause for clause in rest if clause.kind != "claim"])
    return subject, statement.with_parts(rest)
