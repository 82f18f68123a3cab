r"""
Recipes from Sage's own objects: numbers, lists, polynomials, fractions and series.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from typing import Any

from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.function_field import FunctionField
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.rings.laurent_series_ring_element import LaurentSeries
from sage.rings.lazy_series import LazyModuleElement
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial_univariate
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing_generic
from sage.rings.power_series_ring_element import PowerSeries
from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, parent

from ...base.fields.constants import working_value
from ...base.fields.domain import Domain
from ...base.fields.domains import domain_of
from ...base.fields.towers import parameters, tower
from ...base.support.compat import LazyRing, UnivariatePolynomialRing
from ...base.support.saving import restores, saved
from ...base.support.types import Coefficient, Field, Reduction, Ring
from ...recipes.flat_data import SavedStep, from_steps, to_steps
from ...recipes.leaves import Coefficients, Terms
from ...recipes.rationals import constant_recipe, polynomial_recipe
from ...recipes.recipe import Recipe
from ...theories.calculus import operations as ops

SAGE_SERIES = (PowerSeries, LaurentSeries, LazyModuleElement)


@dataclass(frozen=True)
class ReadySeries:
    """A series that has been read already: its recipe, the user's field, and its variable."""

    recipe: Recipe
    domain: Domain
    variable: str

    def __reduce__(self) -> Reduction:
        return saved("ready series", self.domain.field, self.variable, *to_steps(self.recipe))


@restores("ready series")
def _saved_series(
    field: Field, variable: str, steps: list[SavedStep], roots: list[int]
) -> ReadySeries:
    return ReadySeries(from_steps(steps, roots)[0], domain_of(field), variable)


def generator_names(ring: Ring) -> list[str]:
    return [str(generator) for generator in tower(ring)[1]]


def variable_names_in(value: Any) -> tuple[list[str], bool]:
    """Return the names that might be the variable of ``value``, and whether that is certain."""
    if isinstance(value, ReadySeries):
        return [value.variable], True
    if isinstance(value, SAGE_SERIES):
        return [value.parent().variable_name()], True
    names = generator_names(parent(value))
    over_parameters = len(names) > 1 and isinstance(value.numerator(), Polynomial)
    return (names[-1:] if over_parameters and "x" not in names else names), False


def coefficient_ring(ring: Ring, name: str) -> Ring:
    """Return the ring of the coefficients, when elements of ``ring`` are series in ``name``."""
    if isinstance(ring, (PowerSeriesRing_generic, LazyRing)):
        return ring.base_ring() if ring.variable_names() == (name,) else ring
    if isinstance(
        ring, (FractionField_generic, FunctionField, UnivariatePolynomialRing, MPolynomialRing_base)
    ):
        bottom, names = tower(ring)[0], generator_names(ring)
        if names[-1:] == [name] and ring.ngens() == 1 and not isinstance(ring, FunctionField):
            return ring.base_ring()
        if name in names:
            names.remove(name)
            return PolynomialRing(bottom, names) if names else bottom
    return ring


def coefficient_rings(value: Any, name: str) -> list[Ring]:
    """Return the rings that the coefficients of ``value`` lie in."""
    if isinstance(value, (list, tuple)):
        return [ring for item in value for ring in coefficient_rings(item, name)]
    if isinstance(value, ReadySeries):
        return [value.domain.field]
    if isinstance(value, (*SAGE_SERIES, LaurentPolynomial_univariate)):
        return [value.base_ring()]
    value = py_scalar_to_element(value)
    return [coefficient_ring(value.parent(), name)] if isinstance(value, Element) else []


def working_scalar(domain: Domain, value: Any) -> Coefficient:
    """Return a coefficient in the working field."""
    if parent(value) in (int, ZZ, QQ) or parent(value) is domain.field:
        return domain.lift(value)
    value = py_scalar_to_element(value)
    if not isinstance(value, Element) and hasattr(value, "denominator"):  # a Python fraction
        value = QQ((value.numerator, value.denominator))
    if not isinstance(value, Element):
        raise TypeError(
            f"cannot make a series from {type(value).__name__}; give a number, a list, a "
            "polynomial, a series or a formula, or use from_coefficients for a function"
        )
    if value.parent().base_ring().characteristic():
        raise TypeError(f"{value.parent()} does not have characteristic zero; lift {value} to QQ")
    return working_value(domain, value)


def _coefficients(domain: Domain, p: Polynomial) -> Polynomial:
    if domain.working.is_fast and isinstance(p, Polynomial) and p.base_ring() in (ZZ, QQ):
        return domain.ring(p)
    return domain.ring(
        [working_scalar(domain, c) for c in (p if isinstance(p, (list, tuple)) else p.list())]
    )


def _from_polynomial(domain: Domain, name: str, p: Polynomial) -> Recipe:
    ring = p.parent()
    if isinstance(p, MPolynomial):
        return _from_polynomial(domain, name, p.polynomial(ring(name)))
    if name not in generator_names(ring.base_ring()):
        return polynomial_recipe(_coefficients(domain, p))
    # The series variable is inside the coefficients, and the polynomial's own is a parameter.
    parameter = working_scalar(domain, ring.base_ring().base_ring()[ring.variable_name()].gen())
    terms = (ops.scale(recipe_of(domain, name, c), parameter**i) for i, c in enumerate(p.list()))
    return reduce(ops.add, terms) if p else constant_recipe(domain, 0)


def _from_series(domain: Domain, s: PowerSeries) -> Recipe:
    work = constant_recipe(domain, 0).working
    if isinstance(s, LazyModuleElement):
        # Asking for its valuation would never end if it is zero.
        if any(s[n] for n in range(min(s._coeff_stream._approximate_order, 0), 0)):
            raise ValueError("this is not a power series: it has a pole")
        return Coefficients(work, s.__getitem__, domain.field)
    if isinstance(s, LaurentSeries):
        if s.valuation() < 0:
            raise ValueError("this is not a power series: it has a pole")
        s = s.power_series()
    p = _coefficients(domain, s.polynomial())
    return polynomial_recipe(p) if s.prec() is Infinity else Terms(work, p, int(s.prec()))


def recipe_of(domain: Domain, name: str, value: Any) -> Recipe:
    """Return ``value``, which holds no text and no symbols, as a series in ``name``."""
    ring = parent(value)
    if ring is int or ring is ZZ or ring is domain.field:
        return constant_recipe(domain, domain.lift(value))
    if isinstance(value, (list, tuple)):
        return polynomial_recipe(_coefficients(domain, value))
    if isinstance(value, (*SAGE_SERIES, ReadySeries)):
        (variable,), _ = variable_names_in(value)
        if variable != name and variable in parameters(domain.field):
            raise TypeError(f"this is a series in a parameter of {domain.field}, not in {name}")
        if isinstance(value, ReadySeries):
            return ops.carry(value.recipe, value.domain, domain)
        return _from_series(domain, value)
    if isinstance(value, LaurentPolynomial_univariate):
        top, shift = value.polynomial_construction()
        return ops.lowered(recipe_of(domain, name, top), -int(shift))
    names = generator_names(ring)
    renamed = len(names) and names[-1] not in parameters(domain.field) and ring.ngens() == 1
    if name in names or (renamed and domain.field.is_exact()):
        if isinstance(value, (Polynomial, MPolynomial)):
            return _from_polynomial(domain, name, value)
        return ops.divide(
            *(recipe_of(domain, name, p) for p in (value.numerator(), value.denominator()))
        )
    return constant_recipe(domain, working_scalar(domain, value))
