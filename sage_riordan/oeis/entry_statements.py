"""
A line of an entry as a statement for the engine, in which each name has its meaning.

The terms of the entry become ``a(n)`` or ``T(n,k)``. An equation for any other name is a definition, and
an A-number is looked up.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from sage.rings.rational_field import QQ

from ..base.fields.domains import domain_of
from ..series.claims.function_lines import written_sides
from ..series.definitions.from_rules import SequenceRules
from ..series.definitions.functional_equations import Equation, only_solution
from ..series.definitions.given_names import Where
from ..series.rings.ring import GeneratingFunctionRing
from ..text.reading.classical import CLASSICAL
from ..text.syntax.building import ALWAYS, letters, rebuilt, related, symbol, with_values
from ..text.syntax.published_parser import parse_published
from ..text.syntax.tokens import is_a_number
from ..text.syntax.tree import FunctionForm, Node
from ..text.syntax.vocabulary import Vocabulary
from ..text.terms.lines import claims_in
from .named_values import Lookup, Value

_NAMES = ("indexed", "helper", "symbol")
_ANNOUNCES_DEFINITION = re.compile(r"\s*(?:if we )?(?:let|define|put|set)\b", re.IGNORECASE)
#: The clauses that give each name its meaning.
Definitions = Mapping[str, Sequence[Node]]


class Parsed(NamedTuple):
    """The ``claims`` of a line, and the ``definitions`` that it makes."""

    claims: list[Node]
    definitions: dict[str, list[Node]]


def _names_in(trees: Iterable[Node]) -> set[str]:
    nodes = [node for tree in trees for node in tree.walk()]
    described = (node.value[2] for node in nodes if node.kind == "named series")
    return {*(node.value for node in nodes if node.kind in _NAMES), *filter(None, described)}


def is_own_term(node: Node) -> bool:
    return node.kind == "indexed" and (node.value, len(node.parts)) in (("a", 1), ("T", 2))


def _head(clause: Node) -> Node | None:
    """Return the left side of an equation for a name that is neither the entry's nor an A-number."""
    what = clause.parts[0]
    if what.kind != "relation" or what.value != ("=",) or what.parts[0].kind not in _NAMES:
        return None
    head = what.parts[0]
    is_index = head.kind == "symbol" and head.value in "nk"
    return None if is_index or is_own_term(head) or is_a_number(head.value) else head


def _with_own_name(statement: Node, own: str, is_title: bool) -> Node:
    """Return a statement with ``a(n)`` and ``T(n,k)`` for the terms of entry ``own``. A title may use any letter."""
    names = {(own, 1), (own, 2), ("a", 2), ("t", 2)}
    has_terms = any(
        is_own_term(n) or (n.kind, n.value) == ("indexed", "a") for n in statement.walk()
    )
    claims = claims_in(statement)
    if (
        is_title
        and not has_terms
        and claims
        and (head := _head(claims[0]))
        and head.kind == "indexed"
    ):
        names |= {(head.value, len(head.parts))} if "x" not in letters(head) else set()

    def renamed(node: Node) -> Node:
        if node.kind != "indexed" or (node.value, len(node.parts)) not in names:
            return node
        return node._replace(value="a" if len(node.parts) == 1 else "T")

    return rebuilt(statement, renamed)


def _as_function_claim(clause: Node, function_names: Mapping[str, bool]) -> Node:
    """Return an equation in which ``A(x)`` stands as a claim on the generating function that has this name."""
    what = clause.parts[0]
    if what.kind != "relation" or any(map(is_own_term, what.walk())):
        return clause
    for node in what.walk():
        is_series = (
            node.kind in ("indexed", "helper") and len(node.parts) == 1 and "x" in letters(node)
        )
        if is_series and node.value in function_names and "n" not in letters(what):
            form = FunctionForm(function_names[node.value], node.value, satisfies=True)
            return clause.with_parts([Node("function", form, (what,), what.place), clause.parts[1]])
    return clause


def parsed(
    text: str,
    own: str,
    earlier: Definitions,
    function_names: Mapping[str, bool],
    is_title: bool = False,
) -> Parsed:
    """
    Return the claims and the definitions of a line of entry ``own``.

    ``function_names`` are the names that its generating function has, each with whether that is exponential.
    """
    series = [
        name
        for name, clauses in earlier.items()
        if any(map(_defines_series, clauses)) and name not in function_names
    ]
    statement = _with_own_name(
        parse_published(text, Vocabulary(series, of_terms=True)), own, is_title
    )
    is_announced = _ANNOUNCES_DEFINITION.match(text)
    is_on_function = any(claim.parts[0].kind == "function" for claim in claims_in(statement))
    found = Parsed([], {})
    for clause in statement.parts:
        if clause.kind != "claim":
            found.definitions.setdefault(clause.value[0], []).append(clause)
            continue
        if not (is_announced or is_on_function):
            clause = _as_function_claim(clause, function_names)
        head, others = _head(clause), [c for c in statement.parts if c is not clause]
        if (
            head is None
            or _is_value_of_function(head, others)
            or _is_given_by_the_terms(head, others)
        ):
            found.claims.append(clause)
        elif (
            is_announced
            or head.value in _names_in(others)
            or not any(map(is_own_term, clause.walk()))
        ):
            found.definitions.setdefault(head.value, []).append(clause)
        else:
            found.claims.append(clause)
    return found


def _is_value_of_function(head: Node, others: Sequence[Node]) -> bool:
    """Return whether ``head`` is the ``A(0)`` that stands beside an equation for ``A(x)``."""
    functions = [node for clause in others for node in clause.walk() if node.kind == "function"]
    return bool(head.parts) and not letters(*head.parts) and head.value in _names_in(functions)


def _is_given_by_the_terms(head: Node, others: Sequence[Node]) -> bool:
    """Return whether another clause says what ``head`` is, as in "where b(n) = a(n) + 1". Then this one is a claim."""
    for clause in (clause for clause in others if clause.kind == "claim"):
        other = _head(clause)
        if other and other.value == head.value and any(map(is_own_term, clause.walk())):
            return _plain_definition([clause]) is not None
    return False


def _defines_series(clause: Node) -> bool:
    if clause.kind == "claim":
        return clause.parts[0].parts[0].kind == "helper"
    return clause.kind == "named series" or bool(clause.value[1])


def used_definitions(line: Parsed, earlier: Definitions) -> dict[str, Sequence[Node]]:
    """Return the definitions that the claims of a line need: its own, and else ``earlier`` ones."""
    functions = (claim.parts[0] for claim in line.claims if claim.parts[0].kind == "function")
    own = {
        what.value.name or written_sides(what)[0].value
        for what in functions
        if what.parts[0].kind == "relation"
    }
    known = {**{name: earlier[name] for name in earlier if name not in own}, **line.definitions}
    found: dict[str, Sequence[Node]] = {}
    pending = _names_in(line.claims)
    while pending:
        if (name := pending.pop()) in known and name not in found:
            found[name] = known[name]
            pending |= _names_in(known[name])
    return found


def _with_indices(tree: Node, indices: Sequence[Node]) -> Node:
    """Return a formula in which each bare A-number has these indices."""

    def completed(node: Node) -> Node:
        is_bare = node.kind == "indexed" and is_a_number(node.value) and not node.parts
        return node.with_parts(indices) if is_bare else node

    return rebuilt(tree, completed)


def _plain_definition(clauses: Sequence[Node]) -> Node | None:
    """Return the definition that one equation such as ``b(n) = a(n)/4^n`` makes, if it is so plain."""
    (head, body), condition = clauses[0].parts[0].parts, clauses[0].parts[1]
    arguments = () if head.kind == "symbol" else tuple(letters(*head.parts))
    has_letters = head.kind == "symbol" or [part[:2] for part in head.parts] == [
        ("symbol", a) for a in arguments
    ]
    if (
        len(clauses) > 1
        or condition != ALWAYS
        or not has_letters
        or head.value in _names_in([body])
    ):
        return None
    kind = "term definition" if head.kind == "indexed" else "definition"
    return Node(kind, (head.value, arguments), (_with_indices(body, head.parts),), head.place)


def _written_out(claim: Node, definition: Node) -> Node:
    """Return a claim with a formula in place of each term of a defined sequence."""
    name, arguments = definition.value

    def formula(node: Node) -> Node:
        is_defined = node[:2] == ("indexed", name) and len(node.parts) == len(arguments)
        return (
            with_values(definition.parts[0], dict(zip(arguments, node.parts)))
            if is_defined
            else node
        )

    return rebuilt(claim, formula)


def _series_of_rules(name: str, clauses: Sequence[Node], where: Where) -> Value:
    """Return the sequence or the series that is defined through itself, or by cases."""
    first, domain = clauses[0], domain_of(QQ)
    if first.kind == "definition":
        first = Node("claim", None, (related(symbol(name), "=", first.parts[0]), ALWAYS))
    head = first.parts[0].parts[0]
    if head.kind == "indexed":
        if any(is_own_term(node) for clause in clauses for node in clause.walk()):
            raise head.error(
                f"{name} must be defined by one formula, or without the terms of this entry"
            )
        recipe = SequenceRules(domain, Node("statement", None, tuple(clauses)), where, 0).recipe({})
    else:
        function = Node("function", FunctionForm(False, name, satisfies=True), first.parts[:1])
        claims = first.with_parts([function, ALWAYS]), *clauses[1:]
        recipe = only_solution(Equation(domain, Node("statement", None, claims), where), [])
    return GeneratingFunctionRing(QQ)._new(recipe)


def _is_known_series(clause: Node, where: Where) -> bool:
    number = clause.value[2]
    if number in where:
        return where[number]._subject().known_rows() == float("inf")
    return number is None or any(number == series.number for series in CLASSICAL.values())


def looked_up(names: Iterable[str], lookup: Lookup) -> dict[str, Value]:
    """Return the value of each A-number among some names that the library has."""
    found = ((name, lookup(name)) for name in sorted(filter(is_a_number, names)))
    return {name: numbered.in_place() for name, numbered in found if numbered is not None}


def for_the_engine(
    claims: Sequence[Node], definitions: Definitions, lookup: Lookup, where: Where | None = None
) -> tuple[Node, Where]:
    """Return the statement of some claims with their definitions, and the values of its other names."""
    definitions = {name: own for name, own in definitions.items() if name not in (where or ())}
    names = _names_in([*claims, *(clause for own in definitions.values() for clause in own)])
    values = {**looked_up(names - set(where or ()), lookup), **(where or {})}
    clauses, aliases = list[Node](), {}
    for name, own in definitions.items():
        described = [clause for clause in own if clause.kind == "named series"]
        formulas = [clause for clause in own if clause.kind != "named series"]
        if described and (not formulas or _is_known_series(described[0], values)):
            clauses += own
        elif formulas[0].kind == "claim" and (plain := _plain_definition(formulas)):
            clauses.append(plain)
            if any(map(is_own_term, plain.walk())):
                claims = [_written_out(claim, plain) for claim in claims]
        elif formulas[0].kind == "claim" or name in _names_in(formulas[0].parts):
            values[name] = _series_of_rules(name, formulas, values)
        elif formulas[0].parts[0].kind == "indexed" and not formulas[0].parts[0].parts:
            aliases[name] = formulas[0].parts[0].value  # as in "where F = A000045"
        else:
            clauses += formulas

    def spelled(node: Node) -> Node:
        if node.kind == "symbol" and node.value in aliases:
            raise node.error(f"write {aliases[node.value]} in place of this letter")
        return (
            node._replace(value=aliases.get(node.value, node.value))
            if node.kind == "indexed"
            else node
        )

    in_n = (
        claim if claim.parts[0].kind == "function" else _with_indices(claim, [symbol("n")])
        for claim in claims
    )
    return rebuilt(Node("statement", None, (*in_n, *clauses)), spelled), values
