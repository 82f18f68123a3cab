"""What the names in a formula stand for: parameters, sequences, arrays and series."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from copy import copy
from typing import Callable, NamedTuple

from ...base.fields.constants import working_value
from ...base.fields.domain import Domain
from ...base.fields.towers import parameters
from ...base.support.bounded import GaveUp
from ...base.support.types import Coefficient
from ...theories.calculus.laurent import FractionalPower, Laurent
from ..reading.classical import CLASSICAL
from ..reading.series_reader import Reader
from ..reading.series_values import Evaluator, Formula
from ..syntax.building import (
    bound_in,
    coefficient_of,
    letters,
    only_if,
    rebuilt,
    related,
    symbol,
    times,
    unused_letter,
    with_values,
)
from ..syntax.function_table import BY_NAME
from ..syntax.sum_parser import parse_formula
from ..syntax.tokens import is_a_number
from ..syntax.tree import Node
from ..syntax.vocabulary import LETTER_MEANINGS, Vocabulary
from ..writing.symbolic import as_expression
from .brackets import WHOLE
from .named_numbers import defined_by
from .recursions import Recursion

#: Definitions may use each other this deep.
_DEEPEST = 20


class NotATerm(GaveUp):
    """A formula has values, but is no sum of terms. The message says what is not."""


class Meaning(NamedTuple):
    """A sequence or an array: the ``tree`` of its term at trees, and its ``value`` at integers."""

    tree: Callable[..., Node]
    value: Callable[..., Coefficient]

    def carried(self, source: Domain, target: Domain) -> Meaning:
        """Return the same sequence or array with its values in another field."""
        if source.work is target.work:
            return self
        return self._replace(value=lambda *at: working_value(target, source.lower(self.value(*at))))


class _Around(NamedTuple):
    """The ``indices`` of the sums around a node, the ``variables`` of the series, and the definitions entered."""

    indices: tuple[str, ...] = ()
    variables: tuple[str, ...] = ()
    depth: int = 0
    is_bracketed: bool = False

    def inside(self, node: Node, position: int) -> _Around:
        """Return what is around one part of a node."""
        if node.kind == "bracket":
            return self._replace(is_bracketed=True)
        if node.kind == "coefficient":
            return self._replace(variables=(*self.variables, *bound_in(node, position)))
        bound = bound_in(node, position)
        return self._replace(indices=(*self.indices, *bound)) if bound else self


def _checked(constant: Node, digits: Node) -> Node:
    """Return a constant, if it has the ``digits`` that the text gives for it."""
    claimed, places = digits.value
    if letters(constant):
        raise digits.error("digits can be given for a constant only")
    value = as_expression(constant).n(digits=places + 20)
    if abs(value - claimed) * 10**places > 1:
        raise digits.error(
            f"these are not the digits of the constant, which is {value.n(digits=places + 3)}"
        )
    return constant


class Language:
    """The field of a formula, the ``meanings`` of its indexed names, and the series that it names."""

    def __init__(self, domain: Domain, reader: Reader | None = None) -> None:
        self.domain, self.reader = domain, reader or Reader(domain.field, "x", None)
        self.parameters = {name: domain.lift(c) for name, c in parameters(domain.field).items()}
        self.meanings: dict[tuple[str, int], Meaning] = {}
        #: The sequences and letters that the text itself defines: their arguments, and their formulas.
        self._formulas: dict[tuple[str, int], tuple[Sequence[str], Node]] = {}
        self._recursions: dict[tuple[str, int], Recursion | None] = {}
        self.helpers: dict[str, Formula] = {}
        #: Terms such as ``Stirling2(n, k)`` whose names are not resolved, each with its indices.
        self.kept: Sequence[tuple[Node, Sequence[str]]] = ()

    def over(self, domain: Domain) -> Language:
        """Return the same definitions over another field."""
        found = copy(self)
        found.domain, found.parameters = domain, Language(domain).parameters
        found.meanings = {
            key: own.carried(self.domain, domain) for key, own in self.meanings.items()
        }
        return found

    def hiding(self, indices: Collection[str]) -> Language:
        """Return the language in which these letters are no parameters."""
        found = copy(self)
        found.parameters = {name: c for name, c in self.parameters.items() if name not in indices}
        return found

    def keeping(self, heads: Sequence[tuple[Node, Sequence[str]]]) -> Language:
        """Return the language that resolves these terms, at any values of their indices, to ``entry`` nodes."""
        found = copy(self)
        found.kept = heads
        return found

    def vocabulary(self) -> Vocabulary:
        """Return the words for a text in this language."""
        helpers = [
            name
            for name in self.reader.words.helpers
            if not is_a_number(name) and not self._is_indexed(name)
        ]
        return Vocabulary(helpers, list(self.parameters), of_terms=True)

    def _is_indexed(self, name: str) -> bool:
        return any(name == known for known, _ in self._formulas)

    def define_terms(self, name: str, arguments: Sequence[str], formula: Node) -> None:
        """Let a name with these indices stand for a formula."""
        self._formulas[name, len(arguments)] = arguments, formula
        if arguments and any(node[:2] == ("indexed", name) for node in formula.walk()):
            self._recursions[name, len(arguments)] = None

    def with_terms(self, name: str, arguments: Sequence[str], formula: Node) -> Language:
        """Return the language that has one more such definition."""
        found = copy(self)
        found._formulas, found._recursions = dict(self._formulas), dict(self._recursions)
        found.define_terms(name, arguments, formula)
        return found

    def name_for(self, arguments: Sequence[str], formula: Node) -> str:
        """Return a name that stands for a formula: a new one, unless it has one."""
        for (name, _), (own, known) in self._formulas.items():
            if (list(own), known.flattened()) == (list(arguments), formula.flattened()):
                return name
        taken = [
            *self.parameters,
            *(name for name, _ in (*self.meanings, *self._formulas)),
            *letters(formula),
        ]
        self.define_terms(name := unused_letter(taken, "UVZYQ"), arguments, formula)
        return name

    def _recursion(self, key: tuple[str, int]) -> Recursion:
        """Return a definition that names itself. Its body is resolved when it is first needed."""
        if (found := self._recursions[key]) is None:
            (arguments, formula), own = self._formulas[key], self.keeping(())
            own.meanings = {
                **self.meanings,
                key: Meaning(symbol, int),
            }  # so the name stays as it is
            found = self._recursions[key] = Recursion(key[0], arguments, own.resolved(formula))
        return found

    def formula_of(self, name: str, arity: int) -> tuple[Sequence[str], Node] | None:
        """Return the indices and the formula of a sequence or an array that the text defines."""
        return None if (name, arity) in self.meanings else self._formulas.get((name, arity))

    def define(self, statement: Node) -> None:
        """Take in the definitions of a statement."""
        self.reader.define(statement)
        for clause in statement.parts:
            if clause.kind == "definition" and not clause.value[1]:
                self.define_terms(clause.value[0], (), clause.parts[0])
            elif clause.kind == "term definition":
                self.define_terms(clause.value[0], clause.value[1], clause.parts[0])

    def as_read(self, node: Node, keeps_letters: bool = False) -> Node:
        """Return a tree to show: without the text's own definitions, and mostly with "Catalan" for "C"."""
        found = self._without_definitions(node, (), 0)
        return found if keeps_letters else rebuilt(found, self._with_full_name)

    def _without_definitions(self, node: Node, bound: Collection[str], depth: int) -> Node:
        if depth > _DEEPEST:
            raise node.error("this is defined through itself")
        if (found := self._defined_in_text(node, bound)) is not None:
            return self._without_definitions(found, bound, depth + 1)
        if node.kind == "symbol":
            return node._replace(parts=())
        if node.kind == "digits":
            return self._without_definitions(node.parts[0], bound, depth)
        return node.with_parts(
            self._without_definitions(part, [*bound, *bound_in(node, i)], depth)
            for i, part in enumerate(node.parts)
        )

    def _with_full_name(self, node: Node) -> Node:
        key = (node.value, len(node.parts)) if node.kind == "indexed" else None
        if key not in LETTER_MEANINGS or key in self.meanings:
            return node
        is_series = len(node.parts) == 1 and not set(letters(node)).isdisjoint("xzt")
        return node if is_series else Node("call", LETTER_MEANINGS[key], node.parts, node.place)

    def _defined_in_text(self, node: Node, bound: Collection[str]) -> Node | None:
        """Return the formula for a name that the text defines, unless a sum has ``bound`` that letter."""
        if node.kind not in ("symbol", "indexed", "helper") or node.value in bound:
            return None
        key = node.value, 0 if node.kind == "symbol" else len(node.parts)
        if key in self.meanings or key in self._recursions or key not in self._formulas:
            return None
        arguments, formula = self._formulas[key]
        return with_values(formula, dict(zip(arguments, node.parts)))

    def resolved(self, node: Node) -> Node:
        """Return a tree without defined names."""
        return self._resolved(node, _Around())

    def _resolved(self, node: Node, around: _Around) -> Node:
        if around.depth > _DEEPEST:
            raise node.error("this is defined through itself")
        if node.kind == "digits":
            return _checked(self._resolved(node.parts[0], around), node)
        if node.kind == "number":
            return node
        is_name = node.kind in ("symbol", "call", "indexed", "helper")
        is_series = is_name and any(v in letters(node) for v in around.variables)
        if is_name and not is_series and (entry := self._as_entry(node)) is not None:
            return self._resolved(entry, around)
        found = None if is_series else self._defined_in_text(node, around.indices)
        if is_name and (found := found or self._replacement(node, is_series)) is not None:
            found = self._resolved(found, around._replace(depth=around.depth + 1))
            function = BY_NAME.get((node.value, len(node.parts))) if node.kind == "call" else None
            is_marked = around.is_bracketed and function and function.is_whole
            return Node("bracket", WHOLE, (found,)) if is_marked else found
        if node.kind == "symbol":
            return node._replace(parts=())
        if node.kind == "helper" and node.value not in self.helpers:
            self.helpers.update(self.reader.helpers([node._replace(parts=())], "x"))
        return node.with_parts(
            self._resolved(part, around.inside(node, i)) for i, part in enumerate(node.parts)
        )

    def _as_entry(self, node: Node) -> Node | None:
        """Return a term whose name is kept, if its other arguments are those of the head."""
        for position, (head, indices) in enumerate(self.kept):
            if node[:2] == head[:2] and len(node.parts) == len(head.parts):
                pairs = [
                    (own, part, set(letters(own)) & set(indices))
                    for own, part in zip(head.parts, node.parts)
                ]
                if all(
                    has_index or own.flattened() == part.flattened()
                    for own, part, has_index in pairs
                ):
                    parts = tuple(part for _, part, has_index in pairs if has_index)
                    return Node("entry", position, parts, node.place)
        return None

    def _replacement(self, node: Node, is_series: bool) -> Node | None:
        """Return what a named number, a helper or an A-number stands for, if that is another tree."""
        key = node.value, len(node.parts)
        if node.kind == "call":
            return None if is_series else defined_by(node)
        if node.kind == "helper" and key in self.meanings and not is_series:
            return node._replace(kind="indexed")
        if node.kind not in ("indexed", "helper") or key in self.meanings:
            return None
        if key in self._recursions:
            return self._recursion(key).at(*node.parts)
        if node.kind == "helper" and node.value in self.helpers:
            return None
        if node.kind == "helper":
            formula, own = self.reader.definition(node)
            has_indices = set(letters(formula)) - {own or "x", *self.parameters}
            return (
                with_values(formula, {own or "x": node.parts[0]})
                if has_indices and node.parts
                else None
            )
        if (node.value, 0) in self._formulas and len(node.parts) == 1:
            return times(symbol(node.value), node.parts[0])
        if is_series and len(node.parts) < 2 and node.value != "W":
            return node._replace(kind="helper")
        if key in LETTER_MEANINGS:
            return Node("call", LETTER_MEANINGS[key], node.parts, node.place)
        if (
            is_a_number(node.value)
            and node.value in self.reader.definitions
            and len(node.parts) == 1
        ):
            return coefficient_of("x", node.parts[0], Node("helper", node.value))
        if known := next((s for s in CLASSICAL.values() if (s.number, 1) == key), None):
            formula = parse_formula(known.terms, Vocabulary(of_terms=True))
            return only_if(
                with_values(formula, {"n": node.parts[0]}), related(node.parts[0], ">=", 0)
            )
        if is_a_number(node.value):
            raise node.error(
                f"{node.value} is not in the catalog; give it with where={{'{node.value}': ...}}"
            )
        raise node.error(
            f"{node.value} is an undefined helper with {len(node.parts)} indices; define it with "
            f"where={{'{node.value}': ...}}, or write {node.value}*(...) for a product"
        )

    def series(self, node: Node, variable: str) -> Laurent:
        """Return the value of a tree in which only ``variable`` and the parameters are free."""
        evaluator = Evaluator(self.domain, variable, 1, self.helpers)
        try:
            return evaluator.formula(Formula(node, frozenset({variable})))
        except FractionalPower as error:
            raise node.error(str(error)) from None
