r"""
A coefficient of a product of powers of algebraic series, as one of a product of powers of polynomials.

Rational series are so as they stand. Others may become rational by Lagrange's substitution `x = t/\varphi(t)`:

.. MATH:: [x^m] F(x) = [t^m] F(t/\varphi)\, (1 - t\varphi'/\varphi)\, \varphi^m.

Failing that, each series gets a variable `y`, by Furstenberg's theorem. If `P(0, 0) = 0` and `P_y(0, 0) = 1`,
then `G(x, y(x))` is the residue of `G P_y/P` at the root `y(x)`. With `xy` in place of `x`, that reads

.. MATH:: [x^m] G(x, y(x)) = [x^m y^m]\, G(xy, y)\, P_y(xy, y)\, \frac{y}{P(xy, y)}.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sage.arith.functions import lcm
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...base.support.bounded import GaveUp
from ...recipes.expansion import expand
from ...recipes.leaves import Rational
from ...recipes.rationals import fraction_recipe, simplest
from ...recipes.recipe import Recipe
from ..algebraic.elimination import modest_effort
from ..algebraic.minimal_polynomials import equation_of, flat_ring_of, small_equation
from ..calculus import operations as ops
from .schemes import Coefficients, Linear, Modulus, Monomials, Scheme

#: A series may need so many terms, and so high a power of `p`, to be told from its conjugates.
_MOST_FIRST_TERMS, _MOST_SCALINGS = 6, 4


class Diagonal(NamedTuple):
    """The coefficient with these ``orders`` in ``top`` times some ``powers``. Their bases start with 1."""

    top: MPolynomial
    powers: list[tuple[MPolynomial, Linear]]
    orders: list[Linear]

    @property
    def denominator(self) -> int:
        return int(lcm([c.denominator() for c in self.top.coefficients()]))

    def has_residues(self, prime: int) -> bool:
        return all(c.denominator() % prime for base, _ in self.powers for c in base.coefficients())

    def scheme(self, modulus: Modulus) -> Scheme:
        """Return the scheme of the coefficient times its denominator."""

        def residues(p: MPolynomial) -> Monomials:
            return {tuple(map(int, e)): int(c % modulus.value) for e, c in p.dict().items()}

        powers = [(residues(base), form) for base, form in self.powers if base != 1]
        return Coefficients(modulus, residues(self.top * self.denominator), powers, self.orders)


def as_fraction(series: Recipe) -> tuple[Polynomial, Polynomial] | None:
    """Return the numerator and the denominator of a series that is proved to be rational."""
    if not isinstance(simplest(series), Rational):
        small_equation(series, 1)
    return found.fraction if isinstance(found := simplest(series), Rational) else None


def _negated(form: Linear) -> Linear:
    return Linear(tuple(-slope for slope in form.slopes), -form.constant)


def _of_fractions(
    order: Linear, fixed: Recipe, powers: Sequence[tuple[Recipe, Linear]]
) -> Diagonal | None:
    x = PolynomialRing(QQ, 1, "x").gen()
    once = Linear((0,) * len(order.slopes), 1)
    found = Diagonal(x**0, [], [order])
    for i, (series, form) in enumerate([(fixed, once), *powers]):
        if (fraction := as_fraction(series)) is None:
            return None
        top, bottom = (p(x) + 0 * x for p in fraction)
        found = found._replace(top=top) if i == 0 else found
        found.powers.extend([*([(top, form)] if i else []), (bottom, _negated(form))])
    return found


def _by_lagrange(
    order: Linear, fixed: Recipe, powers: Sequence[tuple[Recipe, Linear]], phi: Recipe
) -> Diagonal | None:
    """Return the coefficient in the variable `t`, if all its series are rational in that."""
    if (fraction := as_fraction(phi)) is None or fraction[0][0] != 1:
        return None
    inner = fraction_recipe(fraction[1] << 1, fraction[0])
    # The derivative of t/phi, times phi, is 1 - t phi'/phi.
    fixed = ops.multiply(ops.compose(fixed, inner), ops.multiply(ops.derivative(inner), phi))
    return _of_fractions(
        order, fixed, [*((ops.compose(base, inner), e) for base, e in powers), (phi, order)]
    )


def _simple_roots(series: Recipe, prime: int) -> Iterator[tuple[MPolynomial, MPolynomial]]:
    """Iterate over polynomials `G` and `P` such that the series is `G(x, y)` at the root of `P` that starts with 0."""
    x, y = PolynomialRing(QQ, "x, y").gens()
    rows = flat_ring_of(series).to_polynomials(equation_of(series, modest_effort()))
    for count in range(1, _MOST_FIRST_TERMS + 1):
        for scaling in range(-_MOST_SCALINGS, _MOST_SCALINGS + 1):
            G = expand(series, count)(x) + QQ(prime) ** scaling * x ** (count - 1) * y
            P = x.parent().sum(row(x) * G**j for j, row in enumerate(rows))
            P //= x ** min(exponents[0] for exponents in P.exponents())
            if slope := P.monomial_coefficient(y):
                yield G, P / slope


def _by_furstenberg(
    order: Linear, fixed: Recipe, powers: Sequence[tuple[Recipe, Linear]], prime: int
) -> Diagonal:
    once = Linear((0,) * len(order.slopes), 1)
    parts = [(fixed, once), *powers]
    irrational = [series for series, _ in parts if as_fraction(series) is None]
    x, *ys = PolynomialRing(QQ, len(irrational) + 1, "x").gens()
    X, top, bases = x * x.parent().prod(ys), x**0, []
    for i, (series, form) in enumerate(parts):
        if (fraction := as_fraction(series)) is not None:
            G = fraction[0](X) + 0 * x
            bases.append((fraction[1](X) + 0 * x, _negated(form)))
        else:
            roots = (
                pair
                for pair in _simple_roots(series, prime)
                if all(c.denominator() % prime for c in pair[1].coefficients())
            )
            if (root := next(roots, None)) is None:
                raise GaveUp(f"one of its series was not seen to have residues modulo {prime}")
            y, (G, P) = ys.pop(), root
            G, top = G(X, y), top * P.derivative(P.parent().gen(1))(X, y)
            bases.append((P(X, y) // y, _negated(once)))
        top, bases = (top * G, bases) if i == 0 else (top, [*bases, (G, form)])
    return Diagonal(top, bases, [order] * x.parent().ngens())


def diagonal_of(
    order: Linear,
    fixed: Recipe,
    powers: Sequence[tuple[Recipe, Linear]],
    prime: int,
    substitutions: Sequence[Recipe],
) -> Diagonal:
    """Return `[x^{order}]` of a series times powers of others that start with 1. ``substitutions`` are the `\\varphi` to try."""
    if not all(series.algebraic for series in (fixed, *(base for base, _ in powers))):
        raise GaveUp("one of its sequences was seen to be neither periodic nor algebraic")
    found = _of_fractions(order, fixed, powers)
    for phi in () if found else substitutions:
        if (own := _by_lagrange(order, fixed, powers, phi)) and own.has_residues(prime):
            return own
    found = found or _by_furstenberg(order, fixed, powers, prime)
    if not found.has_residues(prime):
        raise GaveUp(f"one of its series was not seen to have residues modulo {prime}")
    return found
