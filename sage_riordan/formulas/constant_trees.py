"""Exact constants as syntax trees: in radicals where that is short, and else as named roots."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from itertools import chain
from math import gcd, lcm
from typing import Any, NamedTuple, cast

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from ..base.support.types import Coefficient, RationalNumber
from ..text.syntax.building import call, number, over, raised, symbol, times, total
from ..text.syntax.tree import Node
from ..text.writing.writer import as_text, shortest, starts_with_minus
from ..theories.asymptotics.algebraic_numbers import Algebraic, root_in, turn_of
from ..theories.asymptotics.balls import BALLS
from ..theories.asymptotics.growth import Numbers
from ..theories.asymptotics.symbolic_constants import (
    Symbolic,
    has_high_roots,
    rational_in,
    split_rational,
)

_I = SR(-1).sqrt()
#: A constant in radicals that is longer than this gets a name instead.
_LONGEST = 70


class Root(NamedTuple):
    """The ``name`` of a zero of an ``equation`` in that name, and the two parts of its ``value`` to 300 bits."""

    name: str
    equation: Node
    value: tuple[RationalNumber, RationalNumber]


def constant_tree(c: Expression) -> Node:
    """Return a symbolic constant as a tree, with its negative powers below the line."""
    head, parts = c.operator(), c.operands()
    if c.is_numeric():
        real, imaginary = rational_in(c.real_part()), rational_in(c.imag_part())
        if real is None or imaginary is None:
            return number(c.pyobject())
        turned = times(_fraction(imaginary), Node("constant", "I"))
        return total(_fraction(real), turned) if imaginary else _fraction(real)
    if head is None:
        return symbol(repr(c)) if c.is_symbol() else Node("constant", repr(c))
    if head is add_vararg:
        trees = map(constant_tree, sorted(parts, key=lambda part: not part.is_numeric()))
        return total(*sorted(trees, key=starts_with_minus))
    if head is mul_vararg:
        return times(
            *map(constant_tree, sorted(parts, key=lambda part: (not part.is_numeric(), repr(part))))
        )
    if head is operator.pow:
        exponent, base = rational_in(parts[1]), rational_in(parts[0])
        if exponent is not None and base is not None and base.numerator() == 1:
            return power_tree(number(base.denominator()), -exponent)
        return (
            raised(*map(constant_tree, parts))
            if exponent is None
            else power_tree(constant_tree(parts[0]), exponent)
        )
    if head.name() == "exp" and (exponent := rational_in(parts[0])) is not None and exponent in ZZ:
        return power_tree(Node("constant", "e"), exponent)
    return call(
        head.name(), *map(constant_tree, parts[-1:] if head.name() == "lambert_w" else parts)
    )


def _fraction(c: RationalNumber) -> Node:
    return number(c) if c in ZZ else over(c.numerator(), c.denominator())


def power_tree(base: Node, exponent: RationalNumber) -> Node:
    """Return a rational power, as a quotient if the exponent is negative."""
    if exponent < 0:
        return over(1, power_tree(base, -exponent))
    return (
        call("sqrt", base)
        if 2 * exponent == 1
        else raised(base, exponent)
        if exponent
        else number(1)
    )


def _in_square_roots(z: Algebraic) -> Expression | None:
    """Return a number of degree 1 or 2."""
    if z.polynomial.degree() > 2:
        return None
    if z.polynomial.degree() == 1:
        return SR(-z.polynomial[0])
    middle = -z.polynomial[1] / 2
    square = middle**2 - z.polynomial[0]
    free = (square.numerator() * square.denominator()).squarefree_part(2**12)
    root = QQ(square / free).sqrt() * SR(abs(free)).sqrt() * (_I if free < 0 else 1)
    return middle + (root if Symbolic().ball(middle + root).overlaps(z.ball()) else -root)


def _in_radicals(z: Algebraic) -> Expression | None:
    """Return a number of degree up to 2, or a root of one."""
    k, turn = gcd(*z.polynomial.exponents()), turn_of(z.ball())
    if (found := _in_square_roots(z)) is not None:
        return found
    for power in (k, turn.denominator() if turn is not None else k):
        if power > 1 and (inner := _in_square_roots(z.power(power))) is not None:
            is_negative = bool(Symbolic().ball(inner).real() < 0)
            root = (-inner if is_negative else inner) ** QQ((1, power))
            # This is a root of unity of an order that divides twice the power, so its digits prove it.
            rest = cast(RationalNumber, turn_of(z.ball() / Symbolic().ball(root)))
            return root * (
                (-1) ** (2 * rest)
                if 2 * rest in ZZ
                else (2 * pi * _I * rest).exp(hold=4 * rest not in ZZ)
            )
    return None


class ConstantWriter:
    """Writes constants, and gathers the ``roots`` that it has named."""

    def __init__(self) -> None:
        self.roots: list[Root] = []
        self._names: dict[Algebraic, Expression] = {}

    def _named(self, name: str, equation: Node, ball: Any) -> None:
        value = ball.real().mid().exact_rational(), ball.imag().mid().exact_rational()
        if all(root.name != name for root in self.roots):
            self.roots.append(Root(name, equation, value))

    def expression(self, numbers: Numbers, c: Coefficient) -> Expression:
        """Return an element of ``numbers`` as a symbolic constant, which may have named roots."""
        if isinstance(numbers, Symbolic):
            for root in (root for root in numbers.roots if SR(c).has(root.symbol)):
                self._named(repr(root.symbol), constant_tree(root.equation), root.ball)
            return min(
                (SR(c), SR(c).expand(), SR(c).normalize()),
                key=lambda form: len(as_text(constant_tree(form))),
            )
        z = numbers.exact(c)
        if (found := _in_radicals(z)) is not None and (
            found.is_numeric() or len(repr(found)) <= _LONGEST
        ):
            return found
        if z not in self._names:
            name = f"r{len(self.roots) + 1}"
            whole = reversed(list(enumerate(z.polynomial * z.polynomial.denominator())))
            self._named(
                name, total(*(times(c, power_tree(symbol(name), i)) for i, c in whole)), z.ball()
            )
            self._names[z] = SR.symbol(name)
        return self._names[z]


def _in_normal_form(c: Expression) -> Expression:
    """Return a product with its algebraic factors gathered and its Gamma values reduced, if that is short."""
    if c.variables() or has_high_roots(c):
        return c
    terms = [item for item in Symbolic().normal(c).items() if item[1]]
    if len(terms) != 1:
        return c
    ((monomial, a),) = terms
    p = PolynomialRing(QQ, "x")(a.minpoly().list())
    front = _in_radicals(Algebraic(p, root_in(p, BALLS(a))))
    return c if front is None else front * prod(atom.value**e for atom, e in monomial)


def _factor_trees(factors: Sequence[Expression]) -> Iterator[Node]:
    r"""Iterate over the factors of a product, with `1/\sqrt 2` for `\sqrt 2/2`."""
    scale, rest = split_rational(prod(factors))
    others = rest.operands() if rest.operator() is mul_vararg else [rest]
    trees = []
    for factor in sorted(others, key=lambda part: (not (part**2).is_numeric(), repr(part))):
        square = rational_in(factor**2)
        is_below = (
            square is not None and square > 1 and square in ZZ and scale.denominator() % square == 0
        )
        scale *= square if is_below else 1
        trees.append(over(1, _whole(factor)) if is_below else _whole(factor))
    return chain([_fraction(scale)], trees)


def _whole(c: Expression) -> Node:
    """Return a constant, with the numbers in a sum made whole: `(1 + \\sqrt 5)/2`."""
    if c.operator() is mul_vararg:
        return times(*_factor_trees(c.operands()))
    below = lcm(*(split_rational(part)[0].denominator() for part in c.operands()))
    if c.is_numeric() and rational_in(c) is None and rational_in(c.real_part()) is not None:
        below = lcm(*(QQ(part).denominator() for part in (c.real_part(), c.imag_part())))
    elif c.operator() is not add_vararg:
        below = 1
    return constant_tree(c) if below == 1 else over(constant_tree((c * below).expand()), below)


def short_tree(c: Expression) -> Node:
    """Return the shortest of some ways to write a constant."""
    is_plain = c.is_numeric() or c.operator() is add_vararg
    return shortest(map(_whole, [c] if is_plain else [_in_normal_form(c), c]))
