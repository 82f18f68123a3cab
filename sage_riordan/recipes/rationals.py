r"""
Arithmetic that keeps rational series as reduced fractions.

Degrees multiply under composition, so a result that would be large is left as
a recipe. It stays exact: proofs and printing find its fraction on demand.
"""

from __future__ import annotations

from sage.rings.polynomial.polynomial_element import Polynomial

from ..base.fields.domain import Domain, WorkingDomain
from ..base.fields.domains import working_domain
from ..base.kernels.fractions import composed, reduced
from ..base.support.caches import Fact
from ..base.support.types import Coefficient, TypeGuard
from .leaves import Rational
from .recipe import Recipe, postorder

_SIMPLER: Fact[Recipe] = Fact()
#: Up to these degrees, over ``QQ`` and elsewhere, a gcd costs less than a lazy step does.
_FAST_DEGREE, _SLOW_DEGREE = 128, 12


def _cap(working: WorkingDomain) -> int:
    return _FAST_DEGREE if working.is_fast else _SLOW_DEGREE


def polynomial_recipe(p: Polynomial) -> Rational:
    """Return the recipe of a working polynomial."""
    return Rational(working_domain(p.base_ring()), p, p.parent().one())


def constant_recipe(domain: Domain, value: Coefficient) -> Rational:
    """Return the recipe of an integer or an element of the working field."""
    return polynomial_recipe(domain.ring([domain.work(value)]))


def fraction_recipe(top: Polynomial, bottom: Polynomial) -> Rational:
    """Return the recipe of ``top/bottom``, where ``bottom(0)`` is not zero."""
    return Rational(working_domain(top.base_ring()), *reduced(top, bottom))


def simplest(recipe: Recipe) -> Recipe:
    """Return the simpler recipe, such as a fraction, that ``recipe`` was proved to be; or itself."""
    while (simpler := _SIMPLER.of(recipe)) is not None:
        recipe = simpler
    return recipe


def note_simpler(recipe: Recipe, simpler: Recipe) -> None:
    """Keep the proof that ``recipe`` equals a simpler one, which is used from now on."""
    if not isinstance(simplest(recipe), Rational) and simplest(simpler) is not recipe:
        _SIMPLER.note(recipe, simpler)


def fraction_degree(a: Rational) -> int:
    return int(max(a.top.degree(), a.bottom.degree()))


def highest_degree(recipe: Recipe) -> int:
    """Return the highest degree of a fraction in a recipe."""
    return max(
        (fraction_degree(step) for step in postorder(recipe) if isinstance(step, Rational)),
        default=0,
    )


def is_literal_zero(a: Recipe) -> bool:
    return isinstance(a, Rational) and a.top.degree() < 0


def is_polynomial(a: Recipe) -> TypeGuard[Rational]:
    return isinstance(a, Rational) and a.bottom.degree() == 0


def is_monomial(a: Recipe, k: int) -> bool:
    """Return whether ``a`` is exactly `x^k`."""
    if not is_polynomial(a) or a.top.degree() != k:
        return False
    return not a.working.inexact and a.floor == k and bool(a.top[k].is_one())


def are_small(a: Rational, b: Rational, skipped: int, skipped_too: int) -> bool:
    """Return whether combining two fractions is cheap, not counting ``skipped`` powers of `x`."""
    (p, q), (r, s), cap = a.fraction, b.fraction, _cap(a.working)
    tops = p.degree() - skipped, r.degree() - skipped_too
    cost = max(tops[0], q.degree()) * max(tops[1], s.degree())
    return bool(cost <= cap**2 and min(sum(tops), q.degree() + s.degree()) <= 2 * cap)


def add(a: Recipe, b: Recipe) -> Rational | None:
    if not (isinstance(a, Rational) and isinstance(b, Rational)):
        return None
    (p, q), (r, s) = a.fraction, b.fraction
    if q.degree() == 0:
        return Rational(a.working, r + (p if s.degree() == 0 else p * s), s)
    if s.degree() == 0:
        return Rational(a.working, p + r * q, q)
    if not a.working.inexact and q == s and fraction_degree(a) <= _cap(a.working) ** 2:
        return fraction_recipe(p + r, q)
    return fraction_recipe(p * s + r * q, q * s) if are_small(a, b, 0, 0) else None


def multiply(a: Recipe, b: Recipe) -> Rational | None:
    if isinstance(a, Rational) and isinstance(b, Rational) and are_small(a, b, a.floor, b.floor):
        (p, q), (r, s) = a.fraction, b.fraction
        top, bottom = reduced((p >> a.floor) * (r >> b.floor), q * s)
        return Rational(a.working, top << a.floor + b.floor, bottom)
    return None


def reciprocal(unit: Rational) -> Rational:
    top, bottom = unit.fraction
    lead = top[0]
    if lead.is_one():
        return Rational(unit.working, bottom, top)
    return Rational(unit.working, bottom * ~lead, top * ~lead)


def power(a: Recipe, m: int) -> Rational | None:
    if isinstance(a, Rational) and fraction_degree(a) * m <= 4 * _cap(a.working):
        top, bottom = a.fraction
        return Rational(a.working, top**m, bottom**m if bottom.degree() else bottom)
    return None


def compose(outer: Recipe, inner: Recipe) -> Rational | None:
    if (
        isinstance(outer, Rational)
        and isinstance(inner, Rational)
        and fraction_degree(outer) * fraction_degree(inner) <= _cap(outer.working)
    ):
        return Rational(outer.working, *composed(outer.fraction, inner.fraction))
    return None
