r"""
A differential equation or a recurrence for each series that is holonomic by construction.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import permutations
from math import inf
from typing import Any, Callable, TypeVar, Union

from ...base.support.bounded import GaveUp, bounded
from ...base.support.caches import Fact
from ...recipes import steps
from ...recipes.expansion import expand
from ...recipes.fixed_points import FixedPoint, Placeholder
from ...recipes.leaves import Coefficients, Elementary, Rational
from ...recipes.rationals import is_polynomial, simplest
from ...recipes.recipe import Recipe, postorder
from ...recipes.rules import Rules
from ...recipes.sequence_steps import Hadamard, Recurrent, Section
from ..algebraic.branches import Branch
from ..algebraic.elimination import Effort, flat_ring_of
from ..algebraic.extensions import Form, rational_at, reduced_form, shared_atom
from ..algebraic.minimal_polynomials import form_of
from ..elementary.simplification import rewritten, simplified
from .checking import first_terms
from .function_fields import algebraic_system, linear_system
from .operators import (
    DifferentialEquation,
    ShiftEquation,
    equation_of_recurrence,
    recurrence_of_equation,
)
from .shortest import shortened
from .systems import (
    RationalFunctions,
    System,
    companion,
    differential_equation_of,
    direct_sum,
    identity,
    kronecker,
    product_system,
    recurrence_of,
    times_matrix,
)

#: The rules recurse, and the equations of a deeper recipe would be too large to use.
_DEEPEST = 60
#: A power past this one is taken through its logarithmic derivative, whose size does not grow.
_LARGE_POWER = 8

Equation = Union[DifferentialEquation, ShiftEquation]

_RULES: Rules[Callable[[RationalFunctions, Any, Effort], Equation]] = Rules(
    "holonomic",
    lambda kind: (
        kind is not Placeholder
        and (kind.keeps_algebraic or kind.keeps_elementary or kind.keeps_holonomic)
    ),
)
_EQUATION: Fact[Equation] = Fact()
_SHORTEST: Fact[ShiftEquation] = Fact()


def _not_holonomic(why: str) -> GaveUp:
    return GaveUp(f"it is not holonomic by construction, since it has {why}")


def _rate(node: Recipe, effort: Effort) -> Form:
    """Return the form of `s'/s`, if that is algebraic and ``node`` is not zero."""
    node, flat = simplest(node), flat_ring_of(node)
    if isinstance(node, (steps.Monomial, steps.Power)):
        of_x, *powers = node.exponents() if isinstance(node, steps.Monomial) else (0, node.exponent)
        total = Form(flat.fractions(of_x, flat.x), None)
        for child, e in zip(node.children, powers):
            rate = _rate(child, effort)
            shared, atom = shared_atom(total, rate)
            if not shared:
                break
            factor = flat.from_fraction(node.ring([e]), node.ring.one())
            total = reduced_form(flat, total.value + factor * rate.value, atom, effort)
        else:
            return total
    if isinstance(node, Rational):
        value = flat.from_fraction(node.top >> node.floor, node.bottom)
        return Form(value.derivative(flat.x) / value + flat.fractions(node.floor, flat.x), None)
    slope = steps.Derivative(node.working, node)
    if isinstance(node, steps.Monomial) and _has_large_power(node):
        raise GaveUp("it is a large power times a series with another equation")
    if node.algebraic:
        form = form_of(node, effort)
        if not form.value:
            raise GaveUp("one of its factors is zero")
        return reduced_form(flat, form_of(slope, effort).value / form.value, form.atom, effort)
    if node.working.first_nonzero(expand(node, node.floor + 1)) is None:
        raise _not_holonomic("a quotient or a power of a transcendental series")
    parts = (steps.Shift(node.working, s, k - node.floor) for s, k in ((slope, 1), (node, 0)))
    if not (ratio := simplified(steps.Quotient(node.working, *parts))).algebraic:
        raise _not_holonomic("a quotient, a power or a function of a transcendental series")
    value, atom = form_of(ratio, effort)
    return Form(value / flat.x, atom)


@_RULES.at(steps.Power, steps.Exp)
def _by_rate(F: RationalFunctions, node: Recipe, effort: Effort) -> Equation:
    rate, atom = _rate(node, effort)
    return differential_equation_of(F, linear_system(F, atom, [[rate]]))


@_RULES.at(Rational, Branch, FixedPoint, steps.Reversion)
def _algebraic(F: RationalFunctions, node: Recipe, effort: Effort) -> Equation:
    if isinstance(node, Rational):
        p, q = node.top >> node.floor, node.bottom
        slope = node.floor * p * q + ((p.derivative() * q - p * q.derivative()) << 1)
        return F.primitive([F.of(-slope), F.of(p * q << 1)]) if p else [q]
    if not node.algebraic:
        raise _not_holonomic("a reversion or a fixed point of a transcendental series")
    return differential_equation_of(F, algebraic_system(F, form_of(node, effort)))


@_RULES.at(steps.Arithmetic)
def _arithmetic(F: RationalFunctions, node: steps.Arithmetic, effort: Effort) -> Equation:
    if isinstance(node, steps.Sum):
        if any(isinstance(_equation(F, child, effort), ShiftEquation) for child in node.children):
            a, b = (companion(F, _shortest(F, child, effort)) for child in node.children)
            return recurrence_of(F, direct_sum(F, a, b))
        a, b = (_system(F, child, effort) for child in node.children)
        return differential_equation_of(F, direct_sum(F, a, b))
    if not isinstance(node, steps.Monomial):
        raise _not_holonomic(f"the step {node.tag!r}")
    with suppress(GaveUp):
        if not any(step.on_sequences for step in postorder(node)):
            return _by_rate(F, node, effort)
    of_x, *powers = node.exponents()
    equation = [node.ring([-of_x]), node.ring.gen()]
    for child, e in zip(node.children, powers):
        if 0 < e <= _LARGE_POWER:
            factors = [_system(F, child, effort)] * e
        else:
            rate, atom = _rate(child, effort)
            factors = [linear_system(F, atom, [[e * rate]])]
        for factor in factors:
            equation = differential_equation_of(
                F, product_system(F, companion(F, equation), factor)
            )
    return equation


@_RULES.at(steps.Log)
def _log(F: RationalFunctions, node: steps.Log, effort: Effort) -> Equation:
    slope = algebraic_system(F, _rate(node.argument, effort))
    return [node.ring.zero(), *differential_equation_of(F, slope)]


@_RULES.at(steps.Integral)
def _integral(F: RationalFunctions, node: steps.Integral, effort: Effort) -> Equation:
    return [node.ring.zero(), *_differential(F, node.series, effort)]


@_RULES.at(steps.Derivative)
def _derivative(F: RationalFunctions, node: steps.Derivative, effort: Effort) -> Equation:
    system = _system(F, node.series, effort)
    slope = times_matrix(F, system.vector, system.matrix)
    return differential_equation_of(F, System(system.matrix, slope))


@_RULES.at(Elementary)
def _elementary(F: RationalFunctions, node: Elementary, effort: Effort) -> Equation:
    if node.name == "lambert_w":
        raise _not_holonomic("Lambert's W")
    return list(map(node.ring, (1, 0, 1)))


@_RULES.at(steps.Composition)
def _composition(F: RationalFunctions, node: steps.Composition, effort: Effort) -> Equation:
    # The derivatives of the outer series, at the inner one u, have V' = u' A(u) V.
    flat, outer = F.flat, _differential(F, node.outer, effort)
    inner = simplified(node.inner)
    slope = simplified(steps.Derivative(node.working, inner))
    if not (inner.algebraic or (slope.algebraic and all(p.degree() <= 0 for p in outer))):
        return _by_rate(F, node, effort)
    if len(outer) == 1 or not (rate := form_of(slope, effort)).value:
        return list(map(node.ring, (0, 1)))
    point = form_of(inner if inner.algebraic else slope, effort)
    shared, atom = shared_atom(point, rate)
    if not shared:
        raise GaveUp("its inner series and the derivative of that have unlike equations")
    size = len(outer) - 1
    rates = [[rate.value * int(j == i + 1) for j in range(size)] for i in range(size - 1)]
    last = (flat.from_fraction(-p, outer[-1]) for p in outer[:-1])
    rates.append([f and rate.value * rational_at(flat, f, point.value, effort) for f in last])
    return differential_equation_of(F, linear_system(F, atom, rates))


@_RULES.at(steps.Mapped)
def _mapped(F: RationalFunctions, node: steps.Mapped, effort: Effort) -> Equation:
    found = _equation(RationalFunctions(node.series.working), node.series, effort)
    rows = found.rows if isinstance(found, ShiftEquation) else found
    try:
        rows = [steps.mapped(p / rows[-1].lc(), node.source, node.target) for p in rows]
    except ValueError as error:
        raise GaveUp(f"its equation does not carry over: {error}") from None
    return ShiftEquation(rows, found.start) if isinstance(found, ShiftEquation) else rows


@_RULES.at(Recurrent)
def _recurrent(F: RationalFunctions, node: Recurrent, effort: Effort) -> Equation:
    return ShiftEquation(list(node.rows), node.count - len(node.rows) + 1)


@_RULES.at(Section, steps.Decimation)
def _section(F: RationalFunctions, node: Section | steps.Decimation, effort: Effort) -> Equation:
    m, r = node.stride, node.offset if isinstance(node, Section) else 0
    system = companion(F, _shortest(F, node.series, effort))
    matrix = identity(F, len(system.vector))
    for i in range(m):  # V(mn + r + m) is A(mn + r + m - 1) ... A(mn + r) V(mn + r)
        step = [[F.moved(f, m, r + i) for f in row] for row in system.matrix]
        matrix = [times_matrix(F, row, matrix) for row in step]
    return recurrence_of(F, System(matrix, system.vector, max(-((r - system.start) // m), 0)))


def _termwise(F: RationalFunctions, a: System, b: System) -> ShiftEquation:
    vector = kronecker([a.vector], [b.vector])[0]
    return recurrence_of(F, System(kronecker(a.matrix, b.matrix), vector, max(a.start, b.start)))


@_RULES.at(Hadamard)
def _hadamard(F: RationalFunctions, node: Hadamard, effort: Effort) -> Equation:
    return _termwise(F, *(companion(F, _shortest(F, child, effort)) for child in node.children))


@_RULES.at(steps.Weighted)
def _weighted(F: RationalFunctions, node: steps.Weighted, effort: Effort) -> Equation:
    n = F.one * F.x
    ratio = (n + 1) ** node.single * ((2 * n + 1) * (2 * n + 2)) ** node.double
    return _termwise(
        F, companion(F, _recurrence(F, node.series, effort)), System([[ratio]], [F.one])
    )


def _has_large_power(node: Recipe) -> bool:
    powers = (step for step in postorder(node) if isinstance(step, steps.IntegerPower))
    return any(abs(step.exponent) > _LARGE_POWER for step in powers)


def _equation(F: RationalFunctions, recipe: Recipe, effort: Effort) -> Equation:
    node = simplest(recipe)
    if (found := _EQUATION.of(node)) is not None:
        return found
    if node.prec < inf:
        raise GaveUp(f"only {node.prec} of its terms are known")
    if node.depth > _DEEPEST:
        raise GaveUp(f"it is more than {_DEEPEST} steps deep")
    if not _RULES.covers(type(node)):
        if isinstance(node, Coefficients):
            raise GaveUp(
                f"it comes from {getattr(node.function, 'description', 'a function of yours')}"
            )
        raise _not_holonomic(f"the step {node.tag!r}")
    rules = [_RULES[type(node)]]
    if node.algebraic:  # one field gives the least equation, but large powers fill it up
        rules.insert(int(_has_large_power(node)), _algebraic)
    with suppress(GaveUp):
        if len(rules) > 1:
            return _EQUATION.note(node, rules[0](F, node, effort))
    try:
        return _EQUATION.note(node, rules[-1](F, node, effort))
    except GaveUp:
        if (other := rewritten(node)) is None:
            raise
    return _EQUATION.note(node, _equation(F, other, effort))


def _differential(F: RationalFunctions, node: Recipe, effort: Effort) -> DifferentialEquation:
    found = _equation(F, node, effort)
    if not isinstance(found, ShiftEquation):
        return found
    rows = equation_of_recurrence(found, first_terms(node, found.start + found.order))
    return F.primitive(list(map(F.of, rows)))


def _system(F: RationalFunctions, node: Recipe, effort: Effort) -> System:
    return companion(F, _differential(F, node, effort))


def _recurrence(F: RationalFunctions, node: Recipe, effort: Effort) -> ShiftEquation:
    if isinstance(fraction := simplest(node), Rational):
        p, q = fraction.fraction
        return ShiftEquation(
            [node.ring([c]) for c in q.list()[::-1]], max(p.degree() - q.degree() + 1, 0)
        )
    if isinstance(node, steps.Shift) and any(step.on_sequences for step in postorder(node)):
        rows, start = _recurrence(F, node.series, effort)
        return ShiftEquation(
            [row(node.ring.gen() - node.offset) for row in rows], max(start + node.offset, 0)
        )
    if isinstance(node, steps.Product) and is_polynomial(c := node.left) and c.top.degree() == 0:
        return _recurrence(F, node.right, effort)
    for part, rest in permutations(node.children) if isinstance(node, steps.Sum) else ():
        if is_polynomial(part):  # it changes finitely many terms
            rows, start = _recurrence(F, rest, effort)
            return ShiftEquation(rows, max(start, part.top.degree() + 1))
    found = _equation(F, node, effort)
    return found if isinstance(found, ShiftEquation) else recurrence_of_equation(found)


def _shortest(F: RationalFunctions, node: Recipe, effort: Effort) -> ShiftEquation:
    if (found := _SHORTEST.of(node)) is None:
        known = _recurrence(F, node, effort)
        if isinstance(fraction := simplest(node), Rational) and fraction.bottom.degree() <= 0:
            known = recurrence_of_equation(_differential(F, node, effort))
        found = _SHORTEST.note(node, shortened(F, known, first_terms(node, known.first_count())))
    return found


_Found = TypeVar("_Found")


def _within(
    rule: Callable[[RationalFunctions, Recipe, Effort], _Found], recipe: Recipe, effort: Effort
) -> _Found:
    return bounded(lambda: rule(RationalFunctions(recipe.working), recipe, effort), effort.seconds)


def differential_equation(recipe: Recipe, effort: Effort) -> DifferentialEquation:
    """Return a differential equation, the least one for an algebraic series; or raise ``GaveUp``."""
    return _within(_differential, recipe, effort)


def some_recurrence(recipe: Recipe, effort: Effort) -> ShiftEquation:
    """Return the recurrence that is soonest found, or raise ``GaveUp``."""
    return _within(_recurrence, recipe, effort)


def shortest_recurrence(recipe: Recipe, effort: Effort) -> ShiftEquation:
    """Return the recurrence of the least order that can be proved, or raise ``GaveUp``."""
    try:
        return _SHORTEST.note(recipe, _within(_shortest, recipe, effort))
    except GaveUp:
        return some_recurrence(recipe, effort)
