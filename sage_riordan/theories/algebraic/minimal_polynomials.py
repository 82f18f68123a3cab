r"""
The minimal polynomial of an algebraic recipe, found one step at a time.

Nothing is guessed. Each step derives a polynomial that the series provably
satisfies, and terms serve only to rule out its other factors.
"""

from __future__ import annotations

from typing import Any, Callable

from ...base.kernels.multivariate import FlatRing
from ...base.support.bounded import GaveUp, bounded, had_own_time
from ...base.support.caches import Fact
from ...base.support.types import FlatFraction, FlatPolynomial
from ...recipes import steps
from ...recipes.expansion import expand
from ...recipes.fixed_points import FixedPoint, Placeholder
from ...recipes.leaves import Rational
from ...recipes.rationals import fraction_degree, fraction_recipe, note_simpler, simplest
from ...recipes.recipe import Recipe, postorder
from ...recipes.rules import Rules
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

#: The form of each step, from those of its children. A placeholder is its fixed point's matter.
_RULES: Rules[Callable[[FlatRing, Any, Effort], Form]] = Rules(
    "algebraic", lambda kind: kind.keeps_algebraic and kind is not Placeholder
)

_FORM: Fact[Form] = Fact()
_EQUATION: Fact[Any] = Fact()
#: The largest effort that was in vain, and why.
_FAILURE: Fact[tuple[Effort, str]] = Fact()


def _known_form(node: Recipe) -> Form:
    form = _FORM.of(node)
    assert form is not None, "steps get their forms from the leaves up"
    return form


def _root_of(node: Recipe, p: FlatPolynomial, irreducible: bool = False) -> Form:
    """Return the form of a series that satisfies ``p``."""
    flat = flat_ring_of(node)
    equation = _EQUATION.note(node, p / p.lc() if irreducible else vanishing_factor(p, node))
    if equation.degree(flat.y) == 1:
        constant, linear = (equation.coefficient({flat.y: j}) for j in (0, 1))
        return Form(flat.fractions(-constant, linear), None)
    return Form(flat.fractions(flat.z), Atom(node, equation))


@_RULES.at(steps.Arithmetic)
def _arithmetic(flat: FlatRing, node: steps.Arithmetic, effort: Effort) -> Form:
    forms = [_known_form(child) for child in node.children]
    shared, atom = shared_atom(forms[0], forms[-1])
    x = flat.fractions(flat.x)
    if shared:
        lift = abs(node.exponents()[0]) if isinstance(node, steps.Monomial) else 0
        allow_product(flat, [(x, lift), *((form.value, 1) for form in forms)], effort)
        return reduced_form(flat, node.evaluate(x, *(form.value for form in forms)), atom, effort)
    first, second = (_equation(child, effort) for child in node.children)
    if any(_known_form(child).atom is None for child in node.children):  # just found rational
        return _arithmetic(flat, node, effort)
    # With z for the first child, y = step(z, w) is linear in the second, w. Eliminate both.
    w = flat.spare[1]
    link = (flat.y - node.evaluate(x, flat.fractions(flat.z), flat.fractions(w))).numerator()
    value = -flat.fractions(link.coefficient({w: 0}), link.coefficient({w: 1}))
    second = substituted(flat, second.subs({flat.y: w}), w, value, effort).numerator()
    return _root_of(node, resultant(flat, first.subs({flat.y: flat.z}), second, flat.z, effort))


@_RULES.at(steps.IntegerPower)
def _integer_power(flat: FlatRing, node: steps.IntegerPower, effort: Effort) -> Form:
    return form_power(flat, _known_form(node.base), node.exponent, effort)


@_RULES.at(Branch)
def _branch(flat: FlatRing, node: Branch, effort: Effort) -> Form:
    return _root_of(node, flat.from_polynomials(node.rows), irreducible=True)


@_RULES.at(steps.Composition)
def _composition(flat: FlatRing, node: steps.Composition, effort: Effort) -> Form:
    outer, inner = node.children
    first = _equation(outer, effort)
    if _known_form(outer).atom is None:
        value = rational_at(flat, _known_form(outer).value, _known_form(inner).value, effort)
        return reduced_form(flat, value, _known_form(inner).atom, effort)
    second = _equation(inner, effort).subs({flat.y: flat.z})
    return _root_of(node, resultant(flat, first.subs({flat.x: flat.z}), second, flat.z, effort))


@_RULES.at(steps.Reversion)
def _reversion(flat: FlatRing, node: steps.Reversion, effort: Effort) -> Form:
    p = _equation(node.series, effort)
    effort.allow(degree=p.degree(flat.x))
    return _root_of(node, p(flat.y, flat.x, *flat.ring.gens()[2:]), irreducible=True)


@_RULES.at(steps.Power)
def _power(flat: FlatRing, node: steps.Power, effort: Effort) -> Form:
    exponent = node.held_exponent
    q = int(exponent.denominator())
    effort.allow(degree=q)
    raised = form_power(flat, _known_form(node.base), int(exponent.numerator()), effort)
    p = form_equation(flat, raised, effort)
    effort.allow(degree=q * p.degree(flat.y))
    return _root_of(node, p.subs({flat.y: flat.y**q}))


@_RULES.at(steps.Derivative)
def _derivative(flat: FlatRing, node: steps.Derivative, effort: Effort) -> Form:
    value, atom = _known_form(node.series)
    allow_product(flat, [(value, 2)], effort)
    result = value.derivative(flat.x)
    if atom is not None:
        p = atom.equation.subs({flat.y: flat.z})
        result -= value.derivative(flat.z) * p.derivative(flat.x) / p.derivative(flat.z)
    return reduced_form(flat, result, atom, effort)


@_RULES.at(steps.Decimation)
def _decimation(flat: FlatRing, node: steps.Decimation, effort: Effort) -> Form:
    child, q = node.series, node.stride
    p = _equation(child, effort)
    rows = flat.to_polynomials(p)
    if any(i % q for row in rows for i in row.exponents()):
        raise ValueError("this is not a power series: it has fractional powers")
    # Turning x by a root of unity gives another root of p: the same one, if these terms pass.
    expand(node, separating_terms(p, child) // q + 2)
    rows = [steps.decimated(row, q) for row in rows]
    return _root_of(node, flat.from_polynomials(rows), irreducible=True)


@_RULES.at(steps.Mapped)
def _mapped(flat: FlatRing, node: steps.Mapped, effort: Effort) -> Form:
    (child,) = node.children
    rows = flat_ring_of(child).to_polynomials(_equation(child, effort))
    try:
        rows = [steps.mapped(row, node.source, node.target) for row in rows]
    except ValueError as error:
        raise GaveUp(f"its equation does not carry over: {error}") from None
    return _root_of(node, flat.from_polynomials(rows))


class _System:
    """The equations of a fixed point, which is `y`, and of the algebraic series inside its map."""

    def __init__(self, flat: FlatRing, effort: Effort) -> None:
        self.flat, self.effort = flat, effort
        self.relations: list[tuple[Any, Any]] = []
        self.atoms: dict[Recipe, Any] = {}

    def _unknown(self, relation: Callable[[FlatFraction], FlatFraction]) -> FlatFraction:
        if len(self.relations) == len(self.flat.spare):
            raise GaveUp("its map holds too many algebraic series")
        variable = self.flat.spare[len(self.relations)]
        self.relations.append((variable, self.flat.fractions(relation(variable)).numerator()))
        return self.flat.fractions(variable)

    def _constant(self, node: Recipe) -> FlatFraction:
        flat = self.flat
        value, atom = form_of(node, self.effort)
        if atom is None:
            return value
        if atom.recipe not in self.atoms:
            self.atoms[atom.recipe] = self._unknown(lambda v: atom.equation.subs({flat.y: v}))
        change = {flat.z: self.atoms[atom.recipe].numerator()}
        return value.numerator().subs(change) / value.denominator().subs(change)

    def step(self, node: Recipe, values: dict[Recipe, FlatFraction]) -> FlatFraction:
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
        if not isinstance(node, (steps.Power, steps.IntegerPower)):
            if not isinstance(node, steps.Arithmetic):
                raise GaveUp(f"its map has a step without an equation ({node.tag})")
            allow_product(flat, [(part, 1) for part in parts], effort)
            return node.evaluate(flat.fractions(flat.x), *parts)
        top, bottom = node.exponent.as_integer_ratio()
        effort.allow(degree=max(abs(top), bottom))
        allow_product(flat, [(parts[0], abs(top))], effort)
        raised = parts[0] ** top
        return raised if bottom == 1 else self._unknown(lambda v: v**bottom - raised)


@_RULES.at(FixedPoint)
def _fixed_point(flat: FlatRing, node: FixedPoint, effort: Effort) -> Form:
    unknown, body = node.children
    system, values = _System(flat, effort), {unknown: flat.fractions(flat.y)}
    for step in node.dependent[1:]:
        values[step] = system.step(step, values)
    p = (flat.y - values[body]).numerator()
    for variable, relation in reversed(system.relations):
        if p.degree(variable) > 0:
            p = resultant(flat, relation, p, variable, effort)
    effort.allow(degree=p.degree(flat.y))
    return _root_of(node, p)


@_RULES.at(Rational)
def _rational(flat: FlatRing, node: Rational, effort: Effort) -> Form:
    size = sum(p.number_of_terms() for p in node.fraction)
    effort.allow(size=size, exponent=fraction_degree(node))
    return Form(flat.from_fraction(*node.fraction), None)


def _equation(node: Recipe, effort: Effort) -> FlatPolynomial:
    """Return the minimal polynomial of a step that has its form, and note if it is rational."""
    flat = flat_ring_of(node)
    if (equation := _EQUATION.of(node)) is None:
        equation = form_equation(flat, _known_form(node), effort)
    return _noted(node, equation)


def _noted(node: Recipe, equation: FlatPolynomial) -> FlatPolynomial:
    """Keep the minimal polynomial of a step, and what follows from it."""
    flat = flat_ring_of(node)
    is_fraction = equation.degree(flat.y) == 1
    if _FORM.of(node) is None or (is_fraction and not isinstance(simplest(node), Rational)):
        _FORM.note(node, _root_of(node, equation, irreducible=True))
    if is_fraction and not isinstance(simplest(node), Rational):
        constant, linear = flat.to_polynomials(equation)
        note_simpler(node, fraction_recipe(-constant, linear))
    return _EQUATION.note(node, equation)


def _pending(node: Recipe) -> tuple[Recipe, ...]:
    return () if _FORM.of(node) is not None or isinstance(node, FixedPoint) else node.children


def form_of(recipe: Recipe, effort: Effort) -> Form:
    """Return the :class:`~.forms.Form` of a recipe, as part of a bounded job."""
    _require_algebraic(recipe, effort)
    for node in postorder(recipe, _pending):
        if node.working.constants is None:
            raise GaveUp(
                "equations are found over QQ, number fields and their rational function "
                f"fields, not over {node.working.field}"
            )
        if isinstance(node, Placeholder):
            raise GaveUp("it stands for a fixed point that is not yet known")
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


def equation_of(recipe: Recipe, effort: Effort) -> FlatPolynomial:
    """Return the minimal polynomial of a recipe, or raise :class:`GaveUp`."""
    if (equation := _EQUATION.of(recipe)) is not None:
        return _noted(recipe, equation)
    _require_algebraic(recipe, effort)

    def job() -> FlatPolynomial:
        form_of(recipe, effort)
        return _equation(recipe, effort)

    try:
        return _noted(recipe, bounded(job, effort.seconds))
    except GaveUp as error:
        if had_own_time():
            _FAILURE.note(recipe, (effort, str(error)))
        raise


#: An equation that only serves speed is not sought for a deeper recipe, or with more effort.
_DEEPEST, _SLIGHT_EFFORT = 40, Effort(12, 400, 1)


def small_equation(recipe: Recipe, degree: int = _SLIGHT_EFFORT.degree) -> FlatPolynomial | None:
    """Return the minimal polynomial if it is quickly found and of at most this degree."""
    if not recipe.algebraic or recipe.depth > _DEEPEST:
        return None
    try:
        equation = equation_of(recipe, min(full_effort(), _SLIGHT_EFFORT))
    except GaveUp:
        return None
    return equation if equation.degree(flat_ring_of(recipe).y) <= degree else None
