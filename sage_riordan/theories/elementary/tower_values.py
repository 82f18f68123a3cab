r"""
The value of each step of a recipe in a tower.

A step is evaluated *at a point*, which is a nonzero element that starts with 0. A composition
moves the point, so it is associative by construction. A step without a rule, such as a user's
function, is an opaque generator: one for each point.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Callable

from sage.rings.polynomial.polynomial_element import Polynomial

from ...base.fields.domain import WorkingDomain
from ...base.support.bounded import GaveUp
from ...base.support.truth import UNDECIDED, YES
from ...base.support.types import FlatFraction
from ...recipes import steps
from ...recipes.expansion import expand
from ...recipes.fixed_points import FixedPoint, Placeholder
from ...recipes.leaves import Elementary, Rational
from ...recipes.rationals import fraction_degree, simplest
from ...recipes.recipe import Recipe, same_recipe
from ...recipes.rules import Rules
from ..algebraic.branches import Branch
from ..algebraic.elimination import Effort, flat_ring_of
from ..algebraic.extensions import allow_product, rational_at
from ..algebraic.minimal_polynomials import small_equation
from .function_tower import FunctionTower
from .integration import integral
from .inversion import solved
from .roots import root
from .tower import Generator
from .zero_test import are_equal, is_zero

#: Evaluation recurses, and a deeper recipe would overflow Python's stack.
_DEEPEST = 100
#: At a point other than a monomial, a fraction past this degree is cheaper left opaque.
_LARGEST_DEGREE = 24
#: A known series that agrees with a reversion in so many terms is worth the zero test.
_LOOK = 6


class Evaluation:
    """The values of steps. If ``formally``, only the laws of arithmetic and composition are used."""

    def __init__(self, working: WorkingDomain, effort: Effort, formally: bool = False) -> None:
        self.tower, self.formally = FunctionTower(working, effort), formally
        self.points = [self.tower.x]
        self.known: dict[tuple[Recipe, int], FlatFraction] = {}
        self.opaque_steps: list[tuple[Recipe, int, Generator]] = []
        self.open_fixed_points: set[Recipe] = set()
        self._being_compared: set[tuple[Recipe, Recipe]] = set()

    def point(self, element: FlatFraction) -> int:
        """Return the number of a point."""
        for number, known in enumerate(self.points):
            if are_equal(self.tower, known, element):
                return number
        self.points.append(element)
        return len(self.points) - 1

    def value(self, node: Recipe, at: int = 0) -> FlatFraction:
        """Return a step at the point of this number, by default `x`."""
        if node.depth > _DEEPEST:
            raise GaveUp(f"it is more than {_DEEPEST} steps deep")
        if (node, at) not in self.known:
            kind = type(node)
            has_rule = _RULES.covers(kind) and (not self.formally or issubclass(kind, _FORMAL))
            self.known[node, at] = (
                _RULES[kind](self, node, at) if has_rule else self.opaque(node, at).element
            )
        return self.tower.normal(self.known[node, at])

    def lifted(self, p: Polynomial) -> Polynomial:
        """Return a polynomial over a smaller working field in that of the tower."""
        work = self.tower.working.work
        return p if p.base_ring() is work else steps.mapped(p, p.base_ring(), work)

    def polynomial_at(self, p: Polynomial, at: int) -> FlatFraction:
        """Return a working polynomial at a point."""
        tower = self.tower
        value = tower.polynomial(self.lifted(p))
        return rational_at(tower.flat, value, self.points[at], tower.effort) if at and p else value

    def recipe_at(self, node: Recipe, at: int) -> Recipe:
        """Return the recipe of a step at a point."""
        working = self.tower.working
        if node.working is not working:
            node = steps.Mapped(working, node, node.field, working.work)
        return steps.Composition(working, node, self.tower.recipe(self.points[at])) if at else node

    def _is_same(self, a: Recipe, b: Recipe) -> bool:
        """Return whether two steps do the same to children that are proved equal."""
        if same_recipe(a, b):
            return True
        if not a.same_step(b) or isinstance(a, (FixedPoint, steps.Mapped)):
            return False
        if (a, b) in self._being_compared:  # one of them is a part of the other
            return False
        self._being_compared.add((a, b))
        try:
            pairs = zip(a.children, b.children)
            return all(are_equal(self.tower, self.value(s), self.value(t)) for s, t in pairs)
        finally:
            self._being_compared.remove((a, b))

    def opaque(self, node: Recipe, at: int) -> Generator:
        """Return the generator for a step of which nothing is known but its terms."""
        for other, place, generator in list(self.opaque_steps):
            if place == at and self._is_same(node, other):
                return generator
        generator = self.tower.adjoin("opaque", self.points[at], self.recipe_at(node, at))
        self.opaque_steps.append((node, at, generator))
        return generator

    def algebraic(self, node: Recipe, at: int) -> FlatFraction | None:
        """Return an algebraic step as a root of its minimal polynomial, if that is soon found."""
        if self.formally or (equation := small_equation(node)) is None:
            return None
        rows = [self.polynomial_at(row, at) for row in flat_ring_of(node).to_polynomials(equation)]
        return root(self.tower, rows, self.recipe_at(node, at))


_RULES: Rules[Callable[[Evaluation, Any, int], FlatFraction]] = Rules(
    "elementary",
    lambda kind: kind is not Placeholder and (kind.keeps_algebraic or kind.keeps_elementary),
)
_FORMAL = (
    Rational,
    steps.Arithmetic,
    steps.Composition,
    steps.Reversion,
    steps.Derivative,
    steps.Mapped,
)


@_RULES.at(Rational)
def _rational(values: Evaluation, node: Rational, at: int) -> FlatFraction:
    size = sum(p.number_of_terms() for p in values.tower.parts(values.points[at]))
    if size > 2 and fraction_degree(node) > (1 if values.formally else _LARGEST_DEGREE):
        return values.opaque(node, at).element
    return values.polynomial_at(node.top, at) / values.polynomial_at(node.bottom, at)


@_RULES.at(steps.Arithmetic)
def _arithmetic(values: Evaluation, node: steps.Arithmetic, at: int) -> FlatFraction:
    parts = [values.points[at], *(values.value(child, at) for child in node.children)]
    powers = node.exponents() if isinstance(node, steps.Monomial) else (0, *[1] * node.arity)
    allow_product(
        values.tower.flat, [(p, abs(e)) for p, e in zip(parts, powers)], values.tower.effort
    )
    return node.evaluate(*parts)


@_RULES.at(steps.Power)
def _power(values: Evaluation, node: steps.Power, at: int) -> FlatFraction:
    exponent = values.polynomial_at(node.ring([node.exponent]), 0)
    return values.tower.power(values.value(node.base, at), exponent)


@_RULES.at(steps.Exp, steps.Log)
def _exp_or_log(values: Evaluation, node: steps.Exp | steps.Log, at: int) -> FlatFraction:
    return values.tower.apply(node.tag, values.value(node.argument, at))


@_RULES.at(Elementary)
def _elementary(values: Evaluation, node: Elementary, at: int) -> FlatFraction:
    return values.tower.apply(node.name, values.points[at])


@_RULES.at(steps.InverseFunction)
def _inverse_function(values: Evaluation, node: steps.InverseFunction, at: int) -> FlatFraction:
    return values.tower.apply(node.name, values.value(node.argument, at))


@_RULES.at(steps.Composition)
def _composition(values: Evaluation, node: steps.Composition, at: int) -> FlatFraction:
    inner = values.value(node.inner, at)
    if (answer := is_zero(values.tower, inner)) is UNDECIDED:
        return values.opaque(node, at).element
    if answer is YES:
        return values.polynomial_at(expand(node.outer, 1), 0)
    return values.value(node.outer, values.point(inner))


@_RULES.at(steps.Derivative)
def _derivative(values: Evaluation, node: steps.Derivative, at: int) -> FlatFraction:
    derivative = values.tower.derivative
    return derivative(values.value(node.series, at)) / derivative(values.points[at])


@_RULES.at(steps.Integral)
def _integral(values: Evaluation, node: steps.Integral, at: int) -> FlatFraction:
    tower = values.tower
    return integral(tower, values.value(node.series, at) * tower.derivative(values.points[at]))


@_RULES.at(steps.Mapped)
def _mapped(values: Evaluation, node: steps.Mapped, at: int) -> FlatFraction:
    if steps.is_embedding(node.source, node.target):
        return values.value(node.series, at)
    return _by_equation(values, simplest(node), at)


@_RULES.at(Branch)
def _by_equation(values: Evaluation, node: Recipe, at: int) -> FlatFraction:
    found = values.algebraic(node, at)
    return values.opaque(node, at).element if found is None else found


@_RULES.at(steps.Decimation)
def _decimation(values: Evaluation, node: steps.Decimation, at: int) -> FlatFraction:
    tower, u, q = values.tower, values.points[at], node.stride
    order, lead = tower.first_term(u)
    if order % q or lead != 1:
        return _by_equation(values, node, at)
    inner = tower.x ** (order // q) * tower.power(u / tower.x**order, tower.one / q)
    return values.value(node.series, values.point(inner))


@_RULES.at(steps.Reversion)
def _reversion(values: Evaluation, node: steps.Reversion, at: int) -> FlatFraction:
    tower, u, h = values.tower, values.points[at], node.series
    solution = values.recipe_at(node, at)

    def candidates() -> Iterator[FlatFraction | None]:
        start = expand(solution, _LOOK)
        for known in [*values.points, *(g.element for g in tower.generators)]:
            if expand(tower.recipe(known), _LOOK) == start and tower.shows_a_term(
                known.numerator()
            ):
                yield known
        if isinstance(h, steps.Composition):
            outer, inner = (steps.Reversion(h.working, part) for part in h.children)
            yield values.value(steps.Composition(h.working, inner, outer), at)
        if not values.formally:
            yield solved(tower, values.value(h), u, solution)

    for y in candidates():  # h is one-to-one
        if y is not None and are_equal(tower, values.value(h, values.point(y)), u):
            return y
    if (y := values.algebraic(node, at)) is None:
        unknown = values.opaque(node, at)
        y, unknown.name = unknown.element, "implicit"
        tower.define(unknown, values.value(h, values.point(y)) - u)
    values.known[h, values.point(y)] = u
    return y


@_RULES.at(FixedPoint)
def _fixed_point(values: Evaluation, node: FixedPoint, at: int) -> FlatFraction:
    if (found := values.algebraic(node, at)) is not None:
        return found
    unknown = values.opaque(node, at)
    if unknown.name == "opaque" and node not in values.open_fixed_points:
        # Inside its own equation, the series at another point stays opaque.
        values.open_fixed_points.add(node)
        values.known[node, at], unknown.name = unknown.element, "implicit"
        values.tower.define(unknown, values.value(node.at_itself(), at) - unknown.element)
        values.open_fixed_points.remove(node)
    return unknown.element
