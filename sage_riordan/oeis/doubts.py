"""
The reasons not to call a line false, though it fails as it was read.

A refutation is a serious charge, so it is made only where a line has one reading. Some lines have words
whose meaning was guessed. Others have a second reading, under which they agree with the published terms.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Callable

from ..series.claims.refutations import as_in_maple
from ..text.syntax.building import (
    ALWAYS,
    call,
    integer_in,
    letters,
    minus,
    number,
    raised,
    rebuilt,
    related,
    times,
    total,
    with_values,
)
from ..text.syntax.tree import Node
from ..text.syntax.vocabulary import LETTER_MEANINGS
from ..text.terms.lines import claims_in, is_on_terms
from ..text.writing.sentences import sentence_text
from .entry_statements import is_own_term
from .line_verdicts import Verdict
from .named_values import Numbered

#: The functions that authors number, or sign, in several ways.
_WITH_CONVENTIONS = (
    "Eulerian",
    "Eulerian2",
    "Bernoulli",
    "Euler",
    "Narayana",
    "Lah",
    "hermite",
    "laguerre",
)
#: An index with any other letter may stand for a prime, say.
_PLAIN_INDICES = set("nkmij")


def _guessed_names(statement: Node) -> Iterator[str]:
    defined = {clause.value[0] for clause in statement.parts if clause.kind != "claim"}
    for node in statement.walk():
        key = node.value, len(node.parts)
        if (
            node.kind == "indexed"
            and key in LETTER_MEANINGS
            and key != ("C", 2)
            and key[0] not in defined
        ):
            yield f"{node.value} was taken for {LETTER_MEANINGS[key]}"
        elif node.kind == "call" and node.value in _WITH_CONVENTIONS:
            yield f"authors differ on the meaning of {node.value}"


def _lies_outside(term: Node, point: Mapping[str, int], corner: tuple[int, ...]) -> bool:
    at = {name: number(value) for name, value in point.items()}
    row = integer_in(with_values(term.parts[0], at))
    return row is not None and row < corner[0]


def _lies_off_the_triangle(term: Node, point: Mapping[str, int], corner: tuple[int, ...]) -> bool:
    at = {name: number(value) for name, value in point.items()}
    n, k = (integer_in(with_values(part, at)) for part in term.parts)
    return n is not None and k is not None and not 0 <= k - corner[1] <= n - corner[0]


def doubts_on_words(
    text: str, statement: Node, point: Mapping[str, int], corner: tuple[int, ...]
) -> Iterator[str]:
    """Iterate over what may have been misread in a line that fails at a ``point``."""
    yield from _guessed_names(statement)
    shown_terms = sum(node.kind == "order" for node in statement.walk())
    if len(re.findall(r"\.\.\.|\u2026", text)) > shown_terms:
        yield "its dots may stand for other terms"
    if re.search(r"[0-9]\.[0-9]", text):
        yield "its decimals may be rounded"
    for claim in claims_in(statement):
        what = claim.parts[0]
        terms = [node for node in what.walk() if is_own_term(node)]
        if what.kind == "hankel":
            yield "authors number a Hankel transform in several ways"
        if not is_on_terms(what) or not terms:
            continue
        indices = [name for name in letters(what) if name in letters(*terms)]
        if not set(indices) <= _PLAIN_INDICES or len(point) > len(corner):
            yield "it does not say which values its letters take"
        if len(corner) == 1 and any(_lies_outside(term, point, corner) for term in terms):
            yield "it speaks of terms before the first"
        if len(corner) == 2 and _lies_off_the_triangle(terms[0], point, corner):
            yield "it speaks of entries outside the triangle"


def doubts_on_range(statement: Node, refutation: Verdict, subject: Numbered) -> Iterator[str]:
    """Iterate over the doubts on a rule for a triangle that states no range. Its author may not mean the edges."""
    is_open = all(claim.parts[1] == ALWAYS for claim in claims_in(statement))
    if len(subject.corner) == 2 and is_open and len(refutation.point or ()) == 2:
        for sentence in refutation.rest():
            yield f"it states no range, and t{sentence_text(sentence)[1:].rstrip('.')}"


def _counting_binomial(node: Node) -> Node:
    is_binomial = node[:2] == ("call", "binomial")
    return Node("cases", None, (node, related(node.parts[0], ">=", 0))) if is_binomial else node


def _unsigned(node: Node) -> Node:
    is_signed = node[:2] == ("call", "Stirling1")
    return times(raised(-1, minus(*node.parts)), node) if is_signed else node


def _floor(node: Node) -> Node:
    return call("floor", node.parts[0]) if node[:2] == ("bracket", None) else node


def _longer_sum(node: Node) -> Node:
    """Return ``Sum_{k} f + g`` with ``g`` inside the sum."""
    for i, part in enumerate(node.parts[:-1] if node.kind == "sum" else ()):
        if part.kind == "sum over":
            summand = total(part.parts[0], *node.parts[i + 1 :])
            return total(*node.parts[:i], part.with_parts([summand, *part.parts[1:]]))
    return node


_OTHER_READINGS: dict[str, Callable[[Node], Node]] = {
    "with the binomials of Maple, where both arguments are negative": as_in_maple,
    "if a binomial with a negative top is 0": _counting_binomial,
    "with Stirling numbers that have no signs": _unsigned,
    "if its square brackets are floors": _floor,
    "if its sum takes in the terms that follow it": _longer_sum,
}


def _with_binomials(node: Node) -> Node:
    is_binomial = node[:2] == ("indexed", "C") and len(node.parts) == 2
    return node._replace(kind="call", value="binomial") if is_binomial else node


def other_readings(statement: Node) -> Iterator[tuple[str, Node]]:
    """Iterate over the other statements that a line may be, each with the words for its reading."""
    is_defined = any(
        clause.kind != "claim" and clause.value[0] == "C" for clause in statement.parts
    )
    statement = statement if is_defined else rebuilt(statement, _with_binomials)
    for words, change in _OTHER_READINGS.items():
        if (other := rebuilt(statement, change)).flattened() != statement.flattened():
            yield words, other
