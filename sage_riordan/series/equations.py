r"""
The minimal polynomial of an algebraic recipe, found one step at a time.

Nothing is guessed. Each step derives a polynomial that the series provably
satisfies, and terms serve only to rule out its other factors.
"""

from __future__ import annotations

import operator
from typing import Any, Callable

from ..kernels.flat import FlatRing
from . import steps
from .branches import Branch
from .elimination import (
    Effort,
    NoEquation,
    _flat,
    _resultant,
    _separating_terms,
    _vanishing_factor,
)
from .expansion import expand
from .fixed_points import FixedPoint
from .forms import (
    Atom,
    Form,
    _allow_product,
    _form,
    _form_equation,
    _form_power,
    _rational_at,
    _shared_atom,
    _substituted,
)
from .rationals import _degree, _fraction
from .recipe import Recipe, postorder
from .sources import Rational

#: For `y = a \circ b`: the operation, and `b` in terms of `y` and `a`.
_BINARY: dict[type, tuple[Callable[..., Any], Callable[..., Any]]] = {
    steps.Sum: (operator.add, operator.sub),
    steps.Product: (operator.mul, operator.truediv),
    steps.Quotient: (operator.truediv, lambda y, a: a / y),
}


def _root_of(node: Recipe, p: Any, irreducible: bool = False) -> Form:
    """Return the form of a series that satisfies ``p``."""
    flat = _flat(node)
    equation = node.equation = p / p.lc() if irreducible else _vanishing_factor(p, node)
    if equation.degree(flat.y) == 1:
        constant, linear = (equation.coefficient({flat.y: j}) for j in (0, 1))
        return Form(flat.fractions(-constant, linear), None)
    return Form(flat.fractions(flat.z), Atom(node, equation))


def _binary(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    a, b = node.children
    operation, solved = _BINARY[type(node)]
    shared, atom = _shared_atom(a.form, b.form)
    if shared:
        _allow_product(flat, [(a.form.value, 1), (b.form.value, 1)], effort)
        return _form(flat, operation(a.form.value, b.form.value), atom, effort)
    first, second = _equation(a, effort).subs({flat.y: flat.z}), _equation(b, effort)
    if a.form.atom is None or b.form.atom is None:  # one has just turned out to be rational
        return _binary(flat, node, effort)
    spare = flat.spare[1]
    value = solved(flat.fractions(flat.y), flat.z)
    second = _substituted(flat, second.subs({flat.y: spare}), spare, value, effort).numerator()
    return _root_of(node, _resultant(flat, first, second, flat.z, effort))


def _composition(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    outer, inner = node.children
    first = _equation(outer, effort)
    if outer.form.atom is None:
        value = _rational_at(flat, outer.form.value, inner.form.value, effort)
        return _form(flat, value, inner.form.atom, effort)
    second = _equation(inner, effort).subs({flat.y: flat.z})
    return _root_of(node, _resultant(flat, first.subs({flat.x: flat.z}), second, flat.z, effort))


def _reversion(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    p = _equation(node.children[0], effort)
    effort._allow(degree=p.degree(flat.x))
    return _root_of(node, p(flat.y, flat.x, *flat.ring.gens()[2:]), irreducible=True)


def _power(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    (exponent,) = node.data
    q = int(exponent.denominator())
    effort._allow(degree=q)
    raised = _form_power(flat, node.children[0].form, int(exponent.numerator()), effort)
    p = _form_equation(flat, raised, effort)
    effort._allow(degree=q * p.degree(flat.y))
    return _root_of(node, p.subs({flat.y: flat.y**q}))


def _derivative(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    value, atom = node.children[0].form
    _allow_product(flat, [(value, 2)], effort)
    result = value.derivative(flat.x)
    if atom is not None:
        p = atom.equation.subs({flat.y: flat.z})
        result -= value.derivative(flat.z) * p.derivative(flat.x) / p.derivative(flat.z)
    return _form(flat, result, atom, effort)


def _decimation(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    (child,), (q,) = node.children, node.data
    p = _equation(child, effort)
    rows = flat._to_polynomials(p)
    if any(i % q for row in rows for i in row.exponents()):
        raise ValueError("this is not a power series: it has fractional powers")
    # Turning x by a root of unity gives another root of p: the same one, if these terms pass.
    expand(node, _separating_terms(p, child) // q + 2)
    rows = [steps.Decimation._of(row, q) for row in rows]
    return _root_of(node, flat._from_polynomials(rows), irreducible=True)


def _mapped(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    (child,) = node.children
    rows = _flat(child)._to_polynomials(_equation(child, effort))
    try:
        rows = [steps.Mapped._of(row, *node.data) for row in rows]
    except ValueError as error:
        raise NoEquation(f"its equation does not carry over: {error}") from None
    return _root_of(node, flat._from_polynomials(rows))


class _System:
    """The equations of a fixed point, which is `y`, and of the algebraic series inside its map."""

    def __init__(self, flat: FlatRing, effort: Effort) -> None:
        self.flat, self.effort = flat, effort
        self.relations: list[tuple[Any, Any]] = []
        self.atoms: dict[Recipe, Any] = {}

    def _unknown(self, relation: Callable[[Any], Any]) -> Any:
        if len(self.relations) == len(self.flat.spare):
            raise NoEquation("its map holds too many algebraic series")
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
            if outer.form.atom is None:
                return _rational_at(flat, outer.form.value, inner, effort)
            return self._unknown(
                lambda v: _substituted(flat, p.subs({flat.y: v}), flat.x, inner, effort)
            )
        parts = [values[c] if c in values else self._constant(c) for c in node.children]
        if isinstance(node, steps.Shift):
            return parts[0] * flat.fractions(flat.x) ** node.data[0]
        if type(node) in _BINARY:
            _allow_product(flat, [(part, 1) for part in parts], effort)
            return _BINARY[type(node)][0](*parts)
        top, bottom = node.data[0].as_integer_ratio()
        effort._allow(degree=max(abs(top), bottom))
        _allow_product(flat, [(parts[0], abs(top))], effort)
        raised = parts[0] ** top
        return raised if bottom == 1 else self._unknown(lambda v: v**bottom - raised)


def _fixed_point(flat: FlatRing, node: Any, effort: Effort) -> Form:
    unknown, body = node.children
    system, values = _System(flat, effort), {unknown: flat.fractions(flat.y)}
    for step in node.dependent[1:]:
        if isinstance(step, steps.Mapped):
            raise NoEquation("its map changes the field")
        values[step] = system._step(step, values)
    p = (flat.y - values[body]).numerator()
    for variable, relation in reversed(system.relations):
        if p.degree(variable) > 0:
            p = _resultant(flat, relation, p, variable, effort)
    effort._allow(degree=p.degree(flat.y))
    return _root_of(node, p)


def _rational(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    fraction = node.rational or node
    effort._allow(size=sum(p.number_of_terms() for p in fraction.data), exponent=_degree(fraction))
    return Form(flat._from_fraction(*fraction.data), None)


def _shift(flat: FlatRing, node: Recipe, effort: Effort) -> Form:
    (value, atom), (k,) = node.children[0].form, node.data
    effort._allow(exponent=abs(k) + max(value.numerator().degree(), value.denominator().degree()))
    return Form(value * flat.fractions(flat.x) ** k, atom)


_RULES: dict[type, Callable[[FlatRing, Any, Effort], Form]] = {
    **dict.fromkeys(_BINARY, _binary),
    Rational: _rational,
    Branch: lambda flat, node, _: _root_of(node, flat._from_polynomials(node.data[0]), True),
    FixedPoint: _fixed_point,
    steps.Shift: _shift,
    steps.IntegerPower: lambda flat, n, e: _form_power(flat, n.children[0].form, n.data[0], e),
    steps.Power: _power,
    steps.Composition: _composition,
    steps.Reversion: _reversion,
    steps.Derivative: _derivative,
    steps.Decimation: _decimation,
    steps.Mapped: _mapped,
}


def _equation(node: Recipe, effort: Effort) -> Any:
    """Return the minimal polynomial of a step that has its form, and note if it is rational."""
    flat = _flat(node)
    if node.equation is None:
        node.equation = _form_equation(flat, node.form, effort)
    if node.equation.degree(flat.y) == 1 and not (node.rational or isinstance(node, Rational)):
        constant, linear = flat._to_polynomials(node.equation)
        node.form = _root_of(node, node.equation, irreducible=True)
        node.rational = _fraction(-constant, linear)
    return node.equation


def _pending(node: Recipe) -> tuple[Recipe, ...]:
    return () if node.form is not None or isinstance(node, FixedPoint) else node.children


def form_of(recipe: Recipe, effort: Effort) -> Form:
    r"""
    Return the :class:`~.forms.Form` of a recipe, or raise :class:`~.elimination.NoEquation`.

    EXAMPLES::

        sage: from sage_riordan import GeneratingFunctionRing
        sage: root = (1 - 4*GeneratingFunctionRing(QQ).gen()).sqrt()
        sage: ((1 - root) * (1 + root)).rational_function()  # indirect doctest
        4*x
    """
    if recipe.form is None:
        _find_forms(recipe, effort)
    return recipe.form


def _find_forms(recipe: Recipe, effort: Effort) -> None:
    if recipe.prec < float("inf"):
        raise NoEquation(f"only {recipe.prec} of its terms are known")
    if not recipe.algebraic:
        raise NoEquation("it is not built by algebraic operations alone")
    if recipe.failed_effort is not None and effort <= recipe.failed_effort[0]:
        raise NoEquation(recipe.failed_effort[1])
    try:
        for node in postorder(recipe, _pending):
            if node.domain.constants is None or type(node) not in _RULES:
                raise NoEquation(
                    "equations are found over QQ, number fields and their rational function "
                    f"fields, not over {node.domain.field}"
                )
            if node.form is None:
                node.form = _RULES[type(node)](_flat(node), node, effort)
    except (NoEquation, OverflowError) as error:
        recipe.failed_effort = effort, str(error)
        raise NoEquation(str(error)) from None


def equation_of(recipe: Recipe, effort: Effort) -> Any:
    r"""
    Return the minimal polynomial of a recipe, or raise :class:`~.elimination.NoEquation`.

    EXAMPLES::

        sage: from sage_riordan import GeneratingFunctionRing
        sage: x = GeneratingFunctionRing(QQ).gen()
        sage: (x - x^3).reverse().minimal_polynomial()  # indirect doctest
        y^3 + x - y
    """
    form_of(recipe, effort)
    return _equation(recipe, effort)
