r"""
Reading formulas: finding their variable and their field, and making them series.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any, cast

from sage.rings.infinity import Infinity
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring_element import PowerSeries
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.fields.constants import MissingConstant
from ...base.fields.domains import domain_of
from ...base.fields.towers import common_field, parameters
from ...base.support.bounded import GaveUp
from ...base.support.interrupts import holding_interrupts
from ...base.support.truth import YES
from ...base.support.types import Field, SeriesLike
from ...recipes.expansion import expand
from ...recipes.leaves import Rational
from ...recipes.recipe import Recipe
from ...theories.algebraic.elimination import modest_effort
from ...theories.algebraic.minimal_polynomials import equation_of
from ...theories.calculus import operations as ops
from ...theories.calculus.laurent import FractionalPower
from ...theories.proofs.equality import compare
from ..syntax.building import number, rebuilt
from ..syntax.cursor import refusal, within_the_stack
from ..syntax.from_objects import is_symbolic, object_tree
from ..syntax.sum_parser import parse_formula
from ..syntax.title_parser import parse_title
from ..syntax.tokens import is_a_number
from ..syntax.tree import Node, Place, is_placed
from ..syntax.vocabulary import Vocabulary
from .classical import classical, classical_source
from .containers import as_plain
from .field_choice import MOST_CHECKED, field_with, verified, visible_from
from .sage_objects import coefficient_rings, variable_names_in
from .series_values import Evaluator, Formula

#: Parts may be series in `x^{1/q}` up to this `q`, which multiplies the terms that they need.
_LARGEST_RAMIFICATION = 64


def holds_formulas(source: object) -> bool:
    """
    Return whether ``source`` is text or an expression, or has such coefficients.

    A symbolic coefficient may contain the series variable, and is then no constant.
    """
    if isinstance(source, (Polynomial, PowerSeries)):
        return source.base_ring() is SR and any(c.variables() for c in source.list())
    if isinstance(source, Node):
        return True
    parts = source if isinstance(source, (list, tuple)) else [source]
    return any(isinstance(part, str) or is_symbolic(part) for part in parts)


def symbols_in(*trees: Node) -> list[Node]:
    return [node for tree in trees for node in tree.walk() if node.kind == "symbol"]


def _values(*trees: Node) -> list[SeriesLike]:
    return [node.value for tree in trees for node in tree.walk() if node.kind == "number"]


def usual_variable(names: Collection[str]) -> str | None:
    """Return the first of `x`, `z` and `t` that is among ``names``."""
    return next((letter for letter in "xzt" if letter in names), None)


def _choose_variable(names: set[str]) -> str:
    """Return `x`, else `z` or `t`, else the only name."""
    for usual in ({"x"}, {"X"}, {"z", "t"}, {"Z", "T"}):
        if len(found := names & usual) == 1:
            return found.pop().lower()
        if found:
            names = found
            break
    if len(names) > 1:
        raise ValueError(
            f"the series variable is ambiguous: it may be {' or '.join(sorted(names))}; "
            "name it with variable="
        )
    return min(names, default="x")


class Reader:
    """
    Reads formulas that share a variable, a field and helpers.

    The variable and the field are found if they are ``None``. With ``extend``, the field may grow.
    """

    def __init__(
        self,
        field: Field,
        variable: str | None,
        where: Mapping[str, object] | None,
        extend: bool = False,
    ) -> None:
        self.field, self.variable = QQ if field is None else field, variable
        self.extend = extend or field is None
        self.known = set(parameters(self.field))
        heads = {
            str(head): str(head).replace(" ", "").rstrip(")").partition("(") for head in where or {}
        }
        if not all(name.isidentifier() and name.isascii() for name, _, _ in heads.values()):
            raise ValueError(f"the keys of where= must be names such as 'c', not {list(heads)}")
        names = [*self.known, *([variable] if variable else [])]
        self.words = Vocabulary([name for name, _, _ in heads.values()], names)
        self.definitions = {
            heads[str(head)][0]: (self.tree(body), heads[str(head)][2])
            for head, body in (where or {}).items()
        }
        self._given = set(self.definitions)

    def tree(self, source: Any) -> Node:
        """Return the syntax tree of text, of an expression, or of a series or number as it is."""
        if isinstance(source, Node):
            return source
        source = as_plain(source, self.variable or "x")
        with within_the_stack():
            if isinstance(source, str):
                return parse_formula(source, self.words)
            if is_symbolic(source):
                return object_tree(source)
            if not holds_formulas(source):
                return Node("number", source)
            listed = isinstance(source, (list, tuple))
            x = Node("variable") if listed else Node("symbol", source.parent().variable_name())

            def power(n: int) -> Node:
                return Node("power", None, (x, Node("number", n)))

            terms = [
                Node("product", (False, False), (self.tree(c), power(n)))
                for n, c in enumerate(source if listed else source.list())
            ]
            if isinstance(source, PowerSeries) and source.prec() < Infinity:
                terms.append(Node("order", None, (power(source.prec()),)))
            return Node("sum", None, tuple(terms))

    def define(self, statement: Node) -> None:
        """Take in the definitions of a statement, but for the names that ``where=`` has given."""
        formulas = {c.value[0]: c.parts[0] for c in statement.parts if c.kind == "definition"}
        for clause in statement.parts:
            if clause.kind not in ("definition", "named series") or clause.value[0] in self._given:
                continue
            if clause.kind == "definition":
                name, arguments = clause.value
                self.definitions[name] = clause.parts[0], "".join(arguments[:1])
            else:
                name, words, entry = clause.value
                described = self.definitions.get(entry) or self._known(words, entry, name)
                if name in formulas:
                    self._require_same(clause, formulas[name], described[0])
                self.definitions[name] = described

    def _require_same(self, clause: Node, formula: Node, described: Node) -> None:
        """Refuse a description of a series that is not proved to fit its formula, which may name it."""
        name = clause.value[0]
        formula = rebuilt(formula, lambda n: n._replace(kind="helper") if n.value == name else n)
        first, second = (
            Reader(self.field, None, {name: described}).read([tree])[2][0]
            for tree in (formula, described)
        )
        if compare(domain_of(self.field), first, second) is not YES:
            raise clause.error(f"this is not the series of the formula for {clause.value[0]}")

    def _known(self, words: str | None, entry: str | None, name: str) -> tuple[Node, str]:
        """Return the definition of a series of the catalog."""
        source = classical_source(classical(words, entry, name))
        return parse_formula(source, Vocabulary()) if isinstance(source, str) else number(
            source
        ), "x"

    def definition(self, node: Node) -> tuple[Node, str]:
        """Return the formula of a helper, and its own variable if it has named one."""
        if node.value not in self.definitions:
            if not is_a_number(node.value):
                raise node.error(
                    f"{node.value} is an undefined helper; define it with where={{'{node.value}': ...}}"
                )
            self.definitions[node.value] = self._known(None, node.value, node.value)
        return self.definitions[node.value]

    def _free(self, *trees: Node) -> set[str]:
        """Return the names that might be the variable. One before a bracket may be a helper."""
        symbols = [node for node in symbols_in(*trees) if node.value not in self.known]
        plain = {node.value for node in symbols if not node.parts or node.value in ("x", "X")}
        return plain or {node.value for node in symbols}

    def _bind(self, tree: Node, variable: str) -> Formula:
        # In text, a capital is the same variable.
        typed = variable.islower() and any(node.place for node in symbols_in(tree))
        capital = {variable.upper()} - self.known if typed and variable in "xzt" else set()
        formula = Formula(tree, frozenset({variable} | capital))
        for node in symbols_in(tree):
            if node.parts and node.value not in formula.variables | self.known:
                self._check_not_a_call(node, formula.variables)
        return formula

    @staticmethod
    def _check_not_a_call(node: Node, variables: frozenset[str]) -> None:
        """Let ``r(1 + x)`` be a product: no power series can take an argument like that."""
        terms = node.parts[0].parts
        varying = [any(p.kind == "helper" or p.value in variables for p in t.parts) for t in terms]
        if len(terms) < 2 or all(varying) or node.value in ("beta", "gamma", "zeta", "psi", "eta"):
            raise node.error(
                f"{node.value} is an undefined helper; define it with where={{'{node.value}': ...}}, "
                f"or write {node.value}*(...) for a product"
            )

    def _called(self, trees: Sequence[Node]) -> set[str]:
        """Return the helpers that are given an argument somewhere."""
        everything = [*trees, *(tree for tree, _ in self.definitions.values())]
        return {
            n.value for tree in everything for n in tree.walk() if n.kind == "helper" and n.parts
        }

    def helpers(self, trees: Sequence[Node], variable: str) -> dict[str, Formula]:
        """Return the helpers that the formulas use, each bound to its own variable."""
        used: dict[str, Formula] = {}
        stack = list(trees)
        while stack:
            for node in stack.pop().walk():
                if node.kind == "helper" and node.value not in used:
                    tree, own = self.definition(node)
                    free = self._free(tree)
                    if not own and variable not in free and "x" in free - self._free(*trees):
                        own = "x"
                    elif not own and variable not in free and len(free & {"z", "t"}) == 1:
                        own = min((free & {"z", "t"}) - self._free(*trees), default="")
                        if own and node.value not in self._called(trees):
                            raise node.error(
                                f"{own} may be the variable of {node.value} or a parameter; call it "
                                f"as {node.value}({variable}), or define '{node.value}({own})' or "
                                f"'{node.value}({variable})' in where="
                            )
                    used[node.value] = self._bind(tree, own or variable)
                    stack.append(tree)
        return used

    def _first_field(self, formulas: list[Formula], variable: str) -> Field:
        names = {
            n.value for f in formulas for n in symbols_in(f.tree) if n.value not in f.variables
        }
        values = _values(*(formula.tree for formula in formulas))
        field = common_field(
            self.field, *(ring for value in values for ring in coefficient_rings(value, variable))
        )
        names -= set(parameters(field))
        if not names or field is SR:
            return field
        if not field.is_exact():
            return SR
        return PolynomialRing(field, sorted(names)).fraction_field()

    @holding_interrupts
    def read(self, trees: Sequence[Node]) -> tuple[Field, str, list[Recipe]]:
        """Return the field, the variable and the recipes of these formulas."""
        if self.variable is None:
            bodies = [tree for tree, own in self.definitions.values() if not own]
            found = [variable_names_in(value) for value in _values(*trees)]
            certain = {name for names, is_series in found if is_series for name in names}
            possible = {name for names, _ in found for name in names} - self.known
            names = certain or possible | self._free(*trees) or self._free(*bodies)
            self.variable = _choose_variable(names)
        formulas = [self._bind(tree, self.variable) for tree in trees]
        helpers = self.helpers(trees, self.variable)
        first = (
            self._first_field([*formulas, *helpers.values()], self.variable)
            if self.extend
            else self.field
        )
        with within_the_stack():
            fields, recipes = self._evaluate(formulas, helpers, first, self.variable)
        # A constant that only the parts needed, such as a root that cancels, leaves again.
        smaller = fields[:-1] if self.extend else fields[:-1][:1]
        if smaller and self.extend:
            late = [r for r in recipes if not isinstance(r, Rational)]
            if any(visible_from(r) > r.working.affordable(MOST_CHECKED) for r in late):
                smaller = []
        for field in smaller:
            try:
                carried = [ops.carry(r, domain_of(fields[-1]), domain_of(field)) for r in recipes]
                return field, self.variable, [verified(recipe) for recipe in carried]
            except MissingConstant as error:
                if not self.extend:
                    raise ValueError(str(error)) from None
        return fields[-1], self.variable, recipes

    def _evaluate(
        self, formulas: list[Formula], helpers: Mapping[str, Formula], field: Field, name: str
    ) -> tuple[list[Field], list[Recipe]]:
        """Evaluate, with a larger field or a root of the variable each time that one is missed."""
        fields, q = [field], 1
        while True:
            try:
                evaluator = Evaluator(domain_of(fields[-1]), name, q, helpers)
                return fields, [self._series(evaluator, formula) for formula in formulas]
            except FractionalPower as error:
                q *= error.denominator
                if q > _LARGEST_RAMIFICATION:
                    raise ValueError(
                        "this is not a power series: it has fractional powers"
                    ) from None
            except MissingConstant as error:
                larger = field_with(fields[-1], error)
                if larger is None or larger in fields:
                    raise (error.node or formulas[0].tree).error(str(error)) from None
                fields.append(larger)

    @staticmethod
    def _series(evaluator: Evaluator, formula: Formula) -> Recipe:
        value, q = evaluator.formula(formula), evaluator.q
        try:
            if (
                q > 1
                and value.shift < 0
                and value.domain.first_nonzero(expand(value.recipe, -value.shift)) is not None
            ):
                raise ValueError("this is not a power series: it has a negative power")
            recipe = ops.decimate(value.series(), q)
            if q > 1:
                with suppress(GaveUp):
                    equation_of(verified(recipe), modest_effort())
            return recipe
        except (ValueError, ArithmeticError) as error:
            if is_placed(error) or isinstance(error, MissingConstant):
                raise
            raise formula.tree.error(str(error)) from None


def read_title(reader: Reader, text: str) -> Node:
    """Return the expression in pairs that a title stands for. ``reader`` learns its definitions."""
    statement = parse_title(text, reader.words)
    used = {node.value for node in statement.walk() if node.kind == "helper"}
    defined = [clause.value[0] for clause in statement.parts[1:]]
    for i, clause in enumerate(statement.parts[1:]):
        if clause.value[0] in defined[:i]:
            raise clause.error(f"{clause.value[0]} is defined twice")
        if clause.kind == "definition" and clause.value[0] not in used:
            raise refusal(cast(Place, clause.place))
    reader.define(statement)
    return statement.parts[0]
