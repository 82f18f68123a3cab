r"""
The minimal polynomial of an algebraic recipe, found one step at a time.

Nothing is guessed. Each step derives a polynomial that the series provably
satisfies, and terms serve only to rule out its other factors.
"""

from __future__ import annotations

import operator
from typing import Any, Callable

from ..kernels.multivariate import FlatRing
from ..recipes import steps
from ..recipes.expansion import expand
from ..recipes.fixed_points import FixedPoint
from ..recipes.leaves import Rational
from ..recipes.rationals import fraction_degree, note_fraction, simplest
from ..recipes.recipe import Recipe, postorder
from ..support.bounded import GaveUp, bounded, is_running
from ..support.caches import Fact
from .branches import Branch
from .elimination import (
    Effort,
    flat_ring_of,
    full_effort,
    resultant,
    separating_terms,
    vanishing_factor,
)
from .extensions import (
    Atom,
    Form,
    allow_product,
    form_equation,
    form_power,
    rational_at,
    reduced_form,
    shared_atom,
    substituted,
)

#: For `y = a \circ b`: the operation, and `b` in terms of `y` and `a`.
_BINARY: dict[type, tuple[Callable[..., Any], Callable[..., Any]]] = {
    steps.Sum: (operator.add, operator.sub),
    steps.Product: (operator.mul, operator.truediv),
    steps.Quotient: (operator.truediv, lambda y, a: a / y),
}


_FORM: Fact[Form] = Fact()
_EQUATION: Fact[Any] = Fact()
#: The largest effort that was in vain, and why.
_FAILURE: Fact[tuple[Effort, str]] = Fact()


def _known_form(node: Recipe) -> Form:
    form = _FORM.of(node)
    assert form is not None, "steps get their forms from the leaves up"
    return form


def _root_of(node: Recipe, p: Any, irreducible: bool = False) -> Form:
    """Return the form of a series that satisfies ``p``."""
    flat = flat_ring_of(node)
    equation = _EQUATION.note(node, p / p.lc() if irreducible else vanishing_factor(p, node))
    if equation.degree(flat.y) == 1:
        constant, linear = (equation.coefficient({flat.y: j}) for j in (0, 1))
        return Form(flat.fractions(-constant, linear), None)
    return Form(flat.fractions(flat.z), Atom(node, equation))


def _binary(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    a, b = node.children
    operation, solved = _BINARY[type(node)]
    shared, atom = shared_atom(_known_form(a), _known_form(b))
    if shared:
        allow_product(flat, [(_known_form(a).value, 1), (_known_form(b).value, 1)], effort)
        return reduced_form(
            flat, operation(_known_form(a).value, _known_form(b).value), atom, effort
        )
    first, second = _equation(a, effort).subs({flat.y: flat.z}), _equation(b, effort)
    if (
        _known_form(a).atom is None or _known_form(b).atom is None
    ):  # one has just turned out to be rational
        return _binary(flat, node, effort)
    spare = flat.spare[1]
    value = solved(flat.fractions(flat.y), flat.z)
    second = substituted(flat, second.subs({flat.y: spare}), spare, value, effort).numerator()
    return _root_of(node, resultant(flat, first, second, flat.z, effort))


def _composition(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    outer, inner = node.children
    first = _equation(outer, effort)
    if _known_form(outer).atom is None:
        value = rational_at(flat, _known_form(outer).value, _known_form(inner).value, effort)
        return reduced_form(flat, value, _known_form(inner).atom, effort)
    second = _equation(inner, effort).subs({flat.y: flat.z})
    return _root_of(node, resultant(flat, first.subs({flat.x: flat.z}), second, flat.z, effort))


def _reversion(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    p = _equation(node.children[0], effort)
    effort._allow(degree=p.degree(flat.x))
    return _root_of(node, p(flat.y, flat.x, *flat.ring.gens()[2:]), irreducible=True)


def _power(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    (exponent,) = node.data
    q = int(exponent.denominator())
    effort._allow(degree=q)
    raised = form_power(flat, _known_form(node.children[0]), int(exponent.numerator()), effort)
    p = form_equation(flat, raised, effort)
    effort._allow(degree=q * p.degree(flat.y))
    return _root_of(node, p.subs({flat.y: flat.y**q}))


def _derivative(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    value, atom = _known_form(node.children[0])
    allow_product(flat, [(value, 2)], effort)
    result = value.derivative(flat.x)
    if atom is not None:
        p = atom.equation.subs({flat.y: flat.z})
        result -= value.derivative(flat.z) * p.derivative(flat.x) / p.derivative(flat.z)
    return reduced_form(flat, result, atom, effort)


def _decimation(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    (child,), (q,) = node.children, node.data
    p = _equation(child, effort)
    rows = flat._to_polynomials(p)
    if any(i % q for row in rows for i in row.exponents()):
        raise ValueError("this is not a power series: it has fractional powers")
    # Turning x by a root of unity gives another root of p: the same one, if these terms pass.
    expand(node, separating_terms(p, child) // q + 2)
    rows = [steps.Decimation._of(row, q) for row in rows]
    return _root_of(node, flat._from_polynomials(rows), irreducible=True)


def _mapped(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    (child,) = node.children
    rows = flat_ring_of(child)._to_polynomials(_equation(child, effort))
    try:
        rows = [steps.Mapped._of(row, *node.data) for row in rows]
    except ValueError as error:
        raise GaveUp(f"its equation does not carry over: {error}") from None
    return _root_of(node, flat._from_polynomials(rows))


class _System:
    """The equations of a fixed point, which is `y`, and of the algebraic series inside its map."""

    def __init__(self, flat: FlatRing, effort: Effort) -> None:
        self.flat, self.effort = flat, effort
        self.relations: list[tuple[Any, Any]] = []
        self.atoms: dict[Recipe, Any] = {}

    def _unknown(self, relation: Callable[[Any], Any]) -> Any:
        if len(self.relations) == len(self.flat.spare):
            raise GaveUp("its map holds too many algebraic series")
        variable = self.flat.spare[len(self.relations)]
        self.relations.append((variable, self.flat.fractions(relation(variable)).numerator()))
        return self.flat.fractions(variable)

    def _constant(self, node: Recipe) -> Any:
        flat = self.flat
        value, atom = form_of(node, self.effort)
        if atom is None:
            return value
        if atom.recipe not in self.atoms:
            self.atoms[atom.recipe] = self._unknown(lambda v: atom.equation.subs({flat.y: v}))
        change = {flat.z: self.atoms[atom.recipe].numerator()}
        return value.numerator().subs(change) / value.denominator().subs(change)

    def _step(self, node: Recipe, values: dict[Recipe, Any]) -> Any:
        flat, effort = self.flat, self.effort
        if isinstance(node, steps.Composition):
            outer, inner = node.children[0], values[node.children[1]]
            p = equation_of(outer, effort)
            if _known_form(outer).atom is None:
                return rational_at(flat, _known_form(outer).value, inner, effort)
            return self._unknown(
                lambda v: substituted(flat, p.subs({flat.y: v}), flat.x, inner, effort)
            )
        parts = [values[c] if c in values else self._constant(c) for c in node.children]
        if isinstance(node, steps.Shift):
            return parts[0] * flat.fractions(flat.x) ** node.data[0]
        if type(node) in _BINARY:
            allow_product(flat, [(part, 1) for part in parts], effort)
            return _BINARY[type(node)][0](*parts)
        top, bottom = node.data[0].as_integer_ratio()
        effort._allow(degree=max(abs(top), bottom))
        allow_product(flat, [(parts[0], abs(top))], effort)
        raised = parts[0] ** top
        return raised if bottom == 1 else self._unknown(lambda v: v**bottom - raised)


def _fixed_point(flat: FlatRing, node: Any, effort: Effort) -> Form:
    unknown, body = node.children
    system, values = _System(flat, effort), {unknown: flat.fractions(flat.y)}
    for step in node.dependent[1:]:
        if isinstance(step, steps.Mapped):
            raise GaveUp("its map changes the field")
        values[step] = system._step(step, values)
    p = (flat.y - values[body]).numerator()
    for variable, relation in reversed(system.relations):
        if p.degree(variable) > 0:
            p = resultant(flat, relation, p, variable, effort)
    effort._allow(degree=p.degree(flat.y))
    return _root_of(node, p)


def _rational(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    fraction = simplest(node)
    effort._allow(
        size=sum(p.number_of_terms() for p in fraction.data), exponent=fraction_degree(fraction)
    )
    return Form(flat._from_fraction(*fraction.data), None)


def _shift(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    (value, atom), (k,) = _known_form(node.children[0]), node.data
    effort._allow(exponent=abs(k) + max(value.numerator().degree(), value.denominator().degree()))
    return Form(value * flat.fractions(flat.x) ** k, atom)


_RULES: dict[type, Callable[[FlatRing, Any, Effort], Form]] = {
    **dict.fromkeys(_BINARY, _binary),
    Rational: _rational,
    Branch: lambda flat, node, _: _root_of(node, flat._from_polynomials(node.data[0]), True),
    FixedPoint: _fixed_point,
    steps.Shift: _shift,
    steps.IntegerPower: lambda flat, n, e: form_power(
        flat, _known_form(n.children[0]), n.data[0], e
    ),
    steps.Power: _power,
    steps.Composition: _composition,
    steps.Reversion: _reversion,
    steps.Derivative: _derivative,
    steps.Decimation: _decimation,
    steps.Mapped: _mapped,
}


def _equation(node: Recipe, effort: Effort) -> Any:
    """Return the minimal polynomial of a step that has its form, and note if it is rational."""
    flat = flat_ring_of(node)
    if (equation := _EQUATION.of(node)) is None:
        equation = form_equation(flat, _known_form(node), effort)
    return _noted(node, equation)


def _noted(node: Recipe, equation: Any) -> Any:
    """Keep the minimal polynomial of a step, and what follows from it."""
    flat = flat_ring_of(node)
    is_rational = equation.degree(flat.y) == 1
    if _FORM.of(node) is None or (is_rational and not isinstance(simplest(node), Rational)):
        _FORM.note(node, _root_of(node, equation, irreducible=True))
    if is_rational and not isinstance(simplest(node), Rational):
        constant, linear = flat._to_polynomials(equation)
        note_fraction(node, -constant, linear)
    return _EQUATION.note(node, equation)


def _pending(node: Recipe) -> tuple[Recipe, ...]:
    return () if _FORM.of(node) is not None or isinstance(node, FixedPoint) else node.children


def form_of(recipe: Recipe, effort: Effort) -> Form:
    """Return the :class:`~.forms.Form` of a recipe, as part of a bounded job."""
    _require_algebraic(recipe, effort)
    for node in postorder(recipe, _pending):
        if node.domain.constants is None or type(node) not in _RULES:
            raise GaveUp(
                "equations are found over QQ, number fields and their rational function "
                f"fields, not over {node.domain.field}"
            )
        if _FORM.of(node) is None:
            _FORM.note(node, _RULES[type(node)](flat_ring_of(node), node, effort))
    return _known_form(recipe)


def _require_algebraic(recipe: Recipe, effort: Effort) -> None:
    if recipe.prec < float("inf"):
        raise GaveUp(f"only {recipe.prec} of its terms are known")
    if not recipe.algebraic:
        raise GaveUp("it is not built by algebraic operations alone")
    failure = _FAILURE.of(recipe)
    if failure is not None and all(now <= then for now, then in zip(effort, failure[0])):
        raise GaveUp(failure[1])


def equation_of(recipe: Recipe, effort: Effort) -> Any:
    """Return the minimal polynomial of a recipe, or raise :class:`GaveUp`."""
    if (equation := _EQUATION.of(recipe)) is not None:
        return _noted(recipe, equation)
    _require_algebraic(recipe, effort)

    def job() -> Any:
        form_of(recipe, effort)
        return _equation(recipe, effort)

    try:
        return _noted(recipe, bounded(job, effort.seconds))
    except GaveUp as error:
        if not is_running():  # inside another job, the time that ran out was not its own
            _FAILURE.note(recipe, (effort, str(error)))
        raise


_DEEPEST = 40


def small_equation(recipe: Recipe, degree: int) -> Any:
    """Return the minimal polynomial if it is quickly found and of at most this degree."""
    if not recipe.algebraic or recipe.depth > _DEEPEST:
        return None
    try:
        equation = equation_of(recipe, min(full_effort(), Effort(12, 400, 1)))
    except GaveUp:
        return None
    return equation if equation.degree(flat_ring_of(recipe).y) <= degree else None
