"""The series that an equation such as ``G.f. A(x) satisfies A(x) = 1 + x*A(x)^3`` defines."""

from __future__ import annotations

import itertools
from contextlib import suppress
from functools import partial
from itertools import islice, takewhile
from math import factorial, inf

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.fields.domain import Domain
from ...base.fields.domains import domain_of
from ...base.kernels.multivariate import factored, flat_ring
from ...base.support.types import Coefficient, Row
from ...recipes.expansion import expand
from ...recipes.fixed_points import SEED, fixed_point
from ...recipes.rationals import constant_recipe, is_literal_zero, is_polynomial, polynomial_recipe
from ...recipes.recipe import Recipe
from ...summation.term_reader import TermReader
from ...text.reading.sage_objects import ReadySeries
from ...text.reading.series_reader import usual_variable
from ...text.reading.series_values import Evaluator, Formula
from ...text.syntax.building import integer_in, letters, minus, number, rebuilt, symbol, total
from ...text.syntax.tree import FunctionForm, Node
from ...text.terms.language import Language
from ...text.terms.lines import claims_in, statement_of
from ...text.terms.tree_values import TreeValues
from ...text.writing.polynomial_trees import for_users, monomial_trees
from ...text.writing.symbolic import as_expression
from ...text.writing.writer import as_text
from ...theories.algebraic.branches import branches
from ...theories.calculus import operations as ops
from ...theories.holonomic.checking import first_terms
from ..claims.function_lines import function_name, with_definitions, with_helpers
from .given_names import Where, language_with
from .term_by_term import by_its_recurrence, solution_after

#: An error lists so many solutions, each by so many terms.
_LISTED, _SHOWN_TERMS = 6, 4
#: Of the solutions of an equation that 0 solves, one with so many zeros is that one.
_TERMS_OF_ZERO = 32
_RATIONAL_KINDS = (
    "number",
    "symbol",
    "sum",
    "product",
    "negative",
    "bracket",
    "helper",
    "relation",
)


def _order_of_derivatives(node: Node) -> int:
    inner = max(map(_order_of_derivatives, node.parts), default=0)
    return inner + (node[:2] == ("call", "series_derivative"))


class Equation:
    """An equation between two formulas in ``variable``, in which ``name`` is the unknown series."""

    def __init__(self, domain: Domain, source: object, where: Where | None = None) -> None:
        self.domain, language = domain, language_with(domain, where or {})
        statement = statement_of(source, language.vocabulary())
        language.reader.define(statement)
        first, *others = claims_in(statement)
        what = first.parts[0]
        if what.kind != "function":
            what = Node("function", FunctionForm(False), (what,), what.place)
        what = what._replace(value=what.value._replace(satisfies=True))
        name = function_name(what, [*language.parameters, *language.reader.definitions])
        if name is None or what.parts[0].kind != "relation" or len(what.parts[0].parts) != 2:
            raise what.error("an equation such as A(x) = 1 + x*A(x)^2 was expected")
        self.name, self.sides = name, [with_helpers(side, [name]) for side in what.parts[0].parts]
        self.variable = usual_variable(set(letters(*self.sides)) - set(language.parameters)) or "x"
        reader = language.reader
        reader.definitions, self.sides = with_definitions(reader, self.sides, self.variable)
        reader.definitions[self.name] = number(0), self.variable
        self.helpers = reader.helpers(self.sides, self.variable)
        #: The coefficients that stand beside the equation, by their order.
        self.given: dict[int, Coefficient] = {}
        for claim in others:
            n, c = self._given_coefficient(claim.parts[0], language, what.value.exponential)
            if self.given.setdefault(n, c) != c:
                raise claim.error("this term is given twice, with different values")

    def _given_coefficient(
        self, what: Node, language: Language, exponential: bool
    ) -> tuple[int, Coefficient]:
        """Return the order and the coefficient that ``A(0) = 1``, ``A''(0) = 6`` or ``a(2) = 3`` gives."""
        left = what.parts[0] if what[:2] == ("relation", ("=",)) else what
        is_derivative = left.kind == "product" and left.parts[-1].kind == "coefficient"
        term = left.parts[-1] if is_derivative else left
        n = (
            integer_in(term.parts[0])
            if term.kind in ("indexed", "coefficient") and term.parts
            else None
        )
        is_term = left[:2] == ("indexed", "a") and self.name != "a"
        is_own = any(node[:2] == ("indexed", self.name) for node in left.walk())
        if n is None or n < 0 or not (is_term or (is_own and (is_derivative or n == 0))):
            raise what.error(
                f"beside the equation, only a value such as {self.name}(0) = 1 is read"
            )
        value = TreeValues(language).at(language.resolved(what.parts[1]), {})
        return n, value / factorial(n) if is_derivative or exponential else value

    def value(self, tree: Node, series: Recipe) -> Recipe:
        """Return a formula with ``series`` for the unknown."""
        own = frozenset({self.variable})
        unknown = Formula(number(ReadySeries(series, self.domain, self.variable)), own)
        evaluator = Evaluator(self.domain, self.variable, 1, {**self.helpers, self.name: unknown})
        return evaluator.formula(Formula(tree, own)).series()

    def is_solved_by_zero(self) -> bool:
        with suppress(ValueError, ZeroDivisionError):
            return is_literal_zero(self.value(minus(*self.sides), constant_recipe(self.domain, 0)))
        return False

    def _is_unknown(self, node: Node) -> bool:
        return node[:2] == ("helper", self.name)

    def _is_plain(self, node: Node) -> bool:
        return not node.parts or node.parts[0][:2] == ("symbol", self.variable)

    def rows(self) -> list[Polynomial] | None:
        """Return the equation as a polynomial in the unknown, if it is rational."""
        nodes = [node for side in self.sides for node in side.walk()]
        is_rational = all(
            (self._is_unknown(node) and self._is_plain(node))
            if node.kind == "helper"
            else integer_in(node.parts[1]) is not None
            if node.kind == "power"
            else node.kind in _RATIONAL_KINDS
            for node in nodes
        )
        if not is_rational or self.domain.constants is None or not self.domain.field.is_exact():
            return None
        tree = rebuilt(
            minus(*self.sides), lambda node: symbol("y_") if self._is_unknown(node) else node
        )
        reader = TermReader(Language(self.domain), [self.variable, "y_"])
        terms = reader.read(tree)
        if len(terms) != 1 or terms[0].factors:
            raise ValueError("the equation does not involve the unknown series")
        return reader.indices.flat.to_polynomials(terms[0].rational.numerator())

    def _constants(self) -> Row:
        """Return the numbers that the constant term may be: 0, 1, and the roots of a rational condition."""
        found = [QQ.zero(), QQ.one()]
        with suppress(ValueError, TypeError, ArithmeticError, AttributeError, RuntimeError):
            tree = rebuilt(
                minus(*self.sides), lambda node: symbol("c_") if self._is_unknown(node) else node
            )
            condition = as_expression(tree).subs({SR.symbol(self.variable): 0}).numerator()
            p = domain_of(QQ).ring([QQ(c) for c in condition.expand().list(SR.symbol("c_"))])
            found += [
                -q[0] / q[1]
                for q in map(
                    flat_ring(QQ).to_polynomial, dict(factored(flat_ring(QQ).from_polynomials([p])))
                )
                if q.degree() == 1
            ]
        return list(map(self.domain.work, dict.fromkeys(found)))

    def solution_from(self, start: Polynomial) -> Recipe:
        r"""
        Return the solution near ``start``, as the fixed point of `A - \Phi(A)/\lambda`.

        Here `\Phi` is the difference of the two sides, and `\lambda` is how much of a change in a term
        of `A` comes out in the same term of `\Phi(A)`.
        """
        difference, disturbed = (
            minus(*self.sides),
            polynomial_recipe(start + (start.parent().one() << SEED)),
        )
        before = self.value(difference, polynomial_recipe(start))
        slope = ops.term(self.value(difference, disturbed), SEED) - ops.term(before, SEED)
        if not ops.starts_with_zero(before) or self.domain.vanishes(
            slope, "the slope of the equation"
        ):
            raise ValueError("the equation does not determine a series with this constant term")
        if slope == 1 and self._is_unknown(self.sides[0]) and self._is_plain(self.sides[0]):
            return fixed_point(partial(self.value, self.sides[1]), start)
        return fixed_point(
            lambda y: ops.subtract(y, ops.scale(self.value(difference, y), ~slope)), start
        )

    def _degree(self, node: Node) -> float:
        """Return the degree of a tree in the unknown and its derivatives, which is infinite if it is no polynomial."""
        if self._is_unknown(node):
            return 1 if self._is_plain(node) else inf
        degrees = [0] if node.kind == "symbol" else [0, *map(self._degree, node.parts)]
        if node.kind in ("sum", "negative", "bracket") or node[:2] == ("call", "series_derivative"):
            return max(degrees)
        if node.kind == "product" and not any(
            d and below for d, below in zip(degrees[1:], node.value)
        ):
            return sum(degrees)
        return inf if any(degrees) else 0

    def _solution_after(self, terms: Row) -> Recipe:
        """Return the solution with these first terms: as a contraction if the equation is one, and else term by term."""
        working, difference = self.domain.working, minus(*self.sides)
        order, residual = _order_of_derivatives(difference), partial(self.value, difference)
        is_linear = order and self._degree(difference) == 1
        try:
            if not is_linear:
                return self.solution_from(working.ring(terms))
        except (ValueError, ZeroDivisionError):
            if not self.domain.decides:
                raise
        found = solution_after(working, residual, terms, order)
        return by_its_recurrence(residual, found, order) if is_linear else found

    def solutions(self, terms: Row) -> list[Recipe]:
        """Return the solutions that are found, among the series that begin with ``terms``."""
        working = self.domain.working
        if (rows := self.rows()) is not None:
            return list(islice(branches(working, rows, terms), _LISTED))
        found, errors = [], []
        for start in [terms] if terms else ([c] for c in self._constants()):
            try:
                found.append(self._solution_after(start))
            except (ValueError, ZeroDivisionError) as error:
                errors.append(error)
        if not found:
            raise ValueError(
                f"no power series was found to solve this equation ({errors[-1]}); give its first terms as start="
            )
        return found


def recipe_of_equation(domain: Domain, source: object, start: Recipe | None) -> Recipe:
    """Return the one series that solves an equation, and begins with the terms of the polynomial ``start``."""
    count = SEED if start is None or not is_polynomial(start) else max(start.top.degree() + 1, 1)
    terms = [] if start is None else first_terms(start, int(min(count, start.prec)))
    return only_solution(Equation(domain, source), terms)


def only_solution(equation: Equation, terms: Row) -> Recipe:
    """Return the one solution that begins with ``terms``, and has the coefficients that stand beside its equation."""
    domain, given = equation.domain, {**equation.given, **dict(enumerate(terms))}
    terms = [given[n] for n in takewhile(given.__contains__, itertools.count())]
    found = [
        s for s in equation.solutions(terms) if all(ops.term(s, n) == c for n, c in given.items())
    ]
    if len(found) > 1 and equation.is_solved_by_zero():  # nobody means that solution
        found = [s for s in found if expand(s, _TERMS_OF_ZERO)] or found
    if not found:
        raise ValueError(
            "no power series over this field solves the equation"
            + " with these first terms" * bool(terms)
        )
    if len(found) > 1:
        heads = (
            for_users(
                total(*monomial_trees(domain, expand(s, _SHOWN_TERMS)), Node("dots")),
                domain,
                equation.variable,
            )
            for s in found
        )
        raise ValueError(
            f"the equation has several solutions, which start as {' and as '.join(map(as_text, heads))}; choose one with start=, or add a value such as {equation.name}(0) = 1"
        )
    return found[0]
