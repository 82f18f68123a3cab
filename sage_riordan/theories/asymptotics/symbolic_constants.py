"""Symbolic constants: balls show that they differ, and a normal form that they are equal."""

from __future__ import annotations

import itertools
import operator
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import chain
from typing import NamedTuple, cast

from sage.misc.misc_c import prod
from sage.rings.complex_arb import ComplexBall
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from ...base.support.bounded import GaveUp, checkpoint
from ...base.support.truth import NO, UNDECIDED, YES, Truth
from ...base.support.types import Coefficient, RationalNumber
from .balls import enclosure, is_finite

#: A product of positive constants, each to a rational exponent.
_Monomial = frozenset[tuple["_Atom", RationalNumber]]
#: A sum of such products, with coefficients in ``QQbar``.
_Normal = dict[_Monomial, Coefficient]
_ONE: _Monomial = frozenset()
_LARGEST_POWER = 12
#: A number field of a higher degree than this may take seconds to build.
_LARGEST_DEGREE = 32


class NamedRoot(NamedTuple):
    """A ``symbol`` for the only zero of ``equation``, an expression in it, that lies in ``ball``."""

    symbol: Expression
    equation: Expression
    ball: ComplexBall


def _product(a: _Normal, b: _Normal) -> _Normal:
    found: _Normal = defaultdict(int)
    for (first, c), (second, d) in itertools.product(a.items(), b.items()):
        exponents = Counter(dict(first))
        exponents.update(dict(second))
        found[frozenset(item for item in exponents.items() if item[1])] += c * d
    return found


class Symbolic:
    """The symbolic constants that may be written with some named ``roots``."""

    def __init__(self, roots: Sequence[NamedRoot] = ()) -> None:
        self.roots = list(roots)

    def ball(self, c: Coefficient) -> ComplexBall:
        return enclosure(SR(c))({repr(root.symbol): root.ball for root in self.roots})

    def vanishes(self, c: Coefficient) -> Truth:
        """Return whether a constant is zero."""
        if (c := _with_plain_signs(SR(c))).is_trivial_zero():
            return YES
        if is_finite(ball := self.ball(c)) and not ball.contains_zero():
            return NO
        checkpoint(not has_high_roots(c))
        for root in self.roots:  # a multiple of what vanishes by definition
            if c.has(root.symbol) and is_finite(self.ball((c / root.equation).normalize())):
                return YES
        is_zero = is_finite(ball) and not any(self.normal(c).values())
        return YES if is_zero else UNDECIDED

    def is_zero(self, c: Coefficient) -> bool:
        if (answer := self.vanishes(c)) is UNDECIDED:
            raise GaveUp(f"the constant {c} seems to be zero, but no proof is known")
        return answer is YES

    def normal(self, c: Expression) -> _Normal:
        """Return a constant as a sum of products of the constants that are not taken apart."""
        head, parts = c.operator(), c.operands()
        if c.is_numeric():
            return {_ONE: QQbar(c.pyobject())}
        if head is mul_vararg:
            return reduce(_product, map(self.normal, parts))
        if head is add_vararg:
            found: _Normal = defaultdict(int)
            for monomial, a in chain(*(self.normal(part).items() for part in parts)):
                found[monomial] += a
            return found
        if head is operator.pow:
            if (exponent := rational_in(parts[1])) is None:
                return self._exponential(parts[1] * parts[0].log())
            return self._power(parts[0], exponent)
        name = head.name() if head is not None else ""
        if name == "exp":
            return self._exponential(parts[0])
        if name in ("sin", "cos", "tan") and (turn := rational_in(parts[0] / pi / 2)) is not None:
            z = QQbar.zeta(turn.denominator()) ** turn.numerator()
            return {
                _ONE: QQbar(
                    z.imag() / z.real()
                    if name == "tan"
                    else z.imag()
                    if name == "sin"
                    else z.real()
                )
            }
        if (other := _rewritten(name, parts)) is not None:
            return self.normal(other)
        return self._atom(c, QQ.one())

    def _atom(self, c: Expression, exponent: RationalNumber) -> _Normal:
        """Return a power of a constant that is not taken apart. Only a positive one has roots."""
        ball = self.ball(c)
        if exponent not in ZZ and not (ball.imag().is_zero() and ball.real() > 0):
            c, exponent = c**exponent, QQ.one()
        return {frozenset({(_Atom(c), exponent)}): QQbar.one()}

    def _power(self, base: Expression, exponent: RationalNumber) -> _Normal:
        terms = {monomial: c for monomial, c in self.normal(base).items() if c}
        if len(terms) == 1:
            ((monomial, c),) = terms.items()
            if exponent in ZZ or all(
                self.ball(a.value).real() > 0 and self.ball(a.value).imag().is_zero()
                for a, _ in monomial
            ):
                return {frozenset((a, e * exponent) for a, e in monomial): c**exponent}
        if exponent in range(1, _LARGEST_POWER):
            return reduce(_product, [terms] * int(exponent))
        return self._atom(base, exponent)

    def _exponential(self, exponent: Expression) -> _Normal:
        exponent, found = exponent.expand(), {_ONE: QQbar.one()}
        for term in exponent.operands() if exponent.operator() is add_vararg else [exponent]:
            scale, rest = split_rational(term)
            if (turn := rational_in(term / (2 * pi * SR(-1).sqrt()))) is not None:
                factor = {_ONE: QQbar.zeta(turn.denominator()) ** turn.numerator()}
            elif name_of(rest) == "log":
                factor = self._power(rest.operands()[0], scale)
            else:
                factor = self._atom(rest.exp(), scale)
            found = _product(found, factor)
        return found


class _Atom:
    """A constant as a key. Its ``==`` looks at the form alone, and never starts a search."""

    def __init__(self, value: Expression) -> None:
        self.value = value

    def __hash__(self) -> int:
        return hash(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Atom) and self.value.is_trivially_equal(other.value)


def name_of(f: Expression) -> str:
    """Return the name of the outermost function, and an empty one for arithmetic."""
    return cast(str, getattr(f.operator(), "name", str)())


def rational_in(c: Expression) -> RationalNumber | None:
    """Return the rational number that an expression is written as, if it is one."""
    is_rational = c.is_numeric() and c.imag_part().is_trivial_zero() and c.pyobject() in QQ
    return QQ(c.pyobject()) if is_rational else None


def _with_plain_signs(c: Expression) -> Expression:
    r"""Return an expression with `\cos u` for `\cos(-u)`, and the like, where `u` is a symbol."""
    for u in c.variables():
        even = {f(-u): f(u) for f in (Expression.cos, Expression.cosh)}
        c = c.subs({**even, **{f(-u): -f(u) for f in (Expression.sin, Expression.sinh)}})
    return c


def split_rational(c: Expression) -> tuple[RationalNumber, Expression]:
    """Return the rational factor of a product, and the rest."""
    factors = c.operands() if c.operator() is mul_vararg else [c]
    numbers = (
        f if f.imag_part().is_trivial_zero() else f / SR(-1).sqrt()
        for f in factors
        if f.is_numeric()
    )
    scale = prod((r for r in map(rational_in, numbers) if r), QQ.one())
    return scale, c / scale


def _roots_in(c: Expression) -> Iterator[tuple[_Atom, int]]:
    """Iterate over the parts of a constant that bring roots into its normal form, with their orders."""
    parts = c.operands()
    is_radical = c.operator() is operator.pow and not (parts[0].has(pi) or name_of(parts[0]))
    if is_radical or name_of(c) in ("exp", "sin", "cos", "tan", "gamma"):
        yield _Atom(c), int(split_rational(parts[-1])[0].denominator())
    for part in parts:
        yield from _roots_in(part)


def has_high_roots(c: Expression) -> bool:
    """Return whether exact arithmetic on the algebraic parts of a constant may be slow."""
    return bool(prod(dict(_roots_in(c)).values()) > _LARGEST_DEGREE)


def _rewritten(name: str, arguments: Sequence[Expression]) -> Expression | None:
    r"""Return a value of `\log` or `\Gamma` at a rational number by values at fewer numbers."""
    z = rational_in(arguments[0]) if name in ("log", "gamma") else None
    if z is None or (z <= 0 and name == "log"):
        return None
    if name == "log":
        is_prime = z in ZZ and ZZ(z).is_prime()
        return None if is_prime else SR(sum(e * SR(p).log() for p, e in z.factor()))
    steps = z.floor()
    if steps:
        between = prod(z - steps + i for i in range(min(steps, 0), max(steps, 0)))
        return between ** steps.sign() * SR(z - steps).gamma()
    if z.denominator() > _LARGEST_DEGREE:
        return None
    if 2 * z > 1:  # Euler's reflection
        return pi / (pi * z).sin(hold=True) / SR(1 - z).gamma()
    if z.denominator() % 4 == 2 and 2 * z != 1:  # Legendre's duplication
        return 2 ** SR(1 - 2 * z) * SR(pi).sqrt() * SR(2 * z).gamma() / SR(z + QQ((1, 2))).gamma()
    return None
