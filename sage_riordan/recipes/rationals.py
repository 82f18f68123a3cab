r"""
Arithmetic that keeps rational series as reduced fractions.

Degrees multiply under composition, so a result that would be large is left as
a recipe. It stays exact: proofs and printing find its fraction on demand.
"""

from __future__ import annotations

from typing import Any

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..fields.domains import Domain, domain_of
from ..kernels.fractions import composed, reduced
from ..support.caches import Fact
from .leaves import Rational
from .recipe import Recipe, postorder

_FRACTION: Fact[Rational] = Fact()


def _cap(domain: Domain) -> int:
    return 128 if domain.work is QQ else 12


def polynomial_recipe(p: Polynomial) -> Rational:
    """Return the recipe of a working polynomial."""
    return Rational(domain_of(p.base_ring()), p, p.parent().one())


def constant_recipe(domain: Domain, value: Any) -> Rational:
    """Return the recipe of an integer or an element of the working field."""
    return polynomial_recipe(domain.ring([domain.work(value)]))


def fraction_recipe(top: Polynomial, bottom: Polynomial) -> Rational:
    """Return the recipe of ``top/bottom``, where ``bottom(0)`` is not zero."""
    return Rational(domain_of(top.base_ring()), *reduced(top, bottom))


def simplest(recipe: Recipe) -> Recipe:
    """Return the fraction that ``recipe`` was proved to be, or else ``recipe``."""
    return _FRACTION.of(recipe) or recipe


def note_fraction(recipe: Recipe, top: Polynomial, bottom: Polynomial) -> None:
    """Keep the proof that ``recipe`` is ``top/bottom``, so that it is used as such from now on."""
    if not isinstance(simplest(recipe), Rational):
        _FRACTION.note(recipe, fraction_recipe(top, bottom))


def fraction_degree(a: Recipe) -> int:
    return int(max(a.data[0].degree(), a.data[1].degree()))


def highest_degree(recipe: Recipe) -> int:
    """Return the highest degree of a fraction in a recipe."""
    return max(
        (fraction_degree(step) for step in postorder(recipe) if isinstance(step, Rational)),
        default=0,
    )


def is_literal_zero(a: Recipe) -> bool:
    return isinstance(a, Rational) and a.data[0].degree() < 0


def is_polynomial(a: Recipe) -> bool:
    return isinstance(a, Rational) and a.data[1].degree() == 0


def is_monomial(a: Recipe, k: int) -> bool:
    """Return whether ``a`` is exactly `x^k`."""
    if not is_polynomial(a) or a.data[0].degree() != k:
        return False
    return not a.domain.inexact and a.floor == k and bool(a.data[0][k].is_one())


def are_small(a: Recipe, b: Recipe, skipped: int, skipped_too: int) -> bool:
    """Return whether combining two fractions is cheap, not counting ``skipped`` powers of `x`."""
    (p, q), (r, s), cap = a.data, b.data, _cap(a.domain)
    tops = p.degree() - skipped, r.degree() - skipped_too
    cost = max(tops[0], q.degree()) * max(tops[1], s.degree())
    return bool(cost <= cap**2 and min(sum(tops), q.degree() + s.degree()) <= 2 * cap)


def add(a: Recipe, b: Recipe) -> Rational | None:
    if not (isinstance(a, Rational) and isinstance(b, Rational)):
        return None
    (p, q), (r, s) = a.data, b.data
    if q.degree() == 0:
        return Rational(a.domain, r + (p if s.degree() == 0 else p * s), s)
    if s.degree() == 0:
        return Rational(a.domain, p + r * q, q)
    if not a.domain.inexact and q == s and fraction_degree(a) <= _cap(a.domain) ** 2:
        return fraction_recipe(p + r, q)
    return fraction_recipe(p * s + r * q, q * s) if are_small(a, b, 0, 0) else None


def multiply(a: Recipe, b: Recipe) -> Rational | None:
    if isinstance(a, Rational) and isinstance(b, Rational) and are_small(a, b, a.floor, b.floor):
        (p, q), (r, s) = a.data, b.data
        top, bottom = reduced((p >> a.floor) * (r >> b.floor), q * s)
        return Rational(a.domain, top << a.floor + b.floor, bottom)
    return None


def reciprocal(unit: Recipe) -> Rational:
    top, bottom = unit.data
    lead = top[0]
    if lead.is_one():
        return Rational(unit.domain, bottom, top)
    return Rational(unit.domain, bottom * ~lead, top * ~lead)


def power(a: Recipe, m: int) -> Rational | None:
    if isinstance(a, Rational) and fraction_degree(a) * m <= 4 * _cap(a.domain):
        top, bottom = a.data
        return Rational(a.domain, top**m, bottom**m if bottom.degree() else bottom)
    return None


def compose(outer: Recipe, inner: Recipe) -> Rational | None:
    both = isinstance(outer, Rational) and isinstance(inner, Rational)
    if both and fraction_degree(outer) * fraction_degree(inner) <= _cap(outer.domain):
        return Rational(outer.domain, *composed(outer.data, inner.data))
    return None
