"""Enclosures of the values of symbolic expressions, and what they prove."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

from sage.rings.complex_arb import ComplexBall, ComplexBallField
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg

from ...base.support.bounded import GaveUp

BALLS = ComplexBallField(320)
#: An expression as a function of the balls for its symbols.
Enclosure = Callable[[Mapping[str, ComplexBall]], ComplexBall]


def is_finite(z: ComplexBall) -> bool:
    return bool(z.real().is_finite() and z.imag().is_finite())


def is_off_the_cut(z: ComplexBall) -> bool:
    """Return whether a ball has no real number that is 0 or negative."""
    return is_finite(z) and bool(z.real() > 0 or not z.imag().contains_zero())


def square_around(center: ComplexBall, radius: Any) -> ComplexBall:
    """Return a ball that holds the disc of this radius."""
    return center.add_error(center.real().parent()(radius).upper())


def _polygamma(order: ComplexBall, z: ComplexBall) -> ComplexBall:
    m = ZZ(order.real().mid().round())
    return (-1) ** (m + 1) * m.factorial() * z.parent()(m + 1).zeta(z)


def _lambert_w(*arguments: ComplexBall) -> ComplexBall:
    """Return `W(z)`, or the branch `W_k(z)` of two arguments."""
    *branch, z = arguments
    if not all(k.is_exact() and k.imag().is_zero() and k.real().mid() in ZZ for k in branch):
        raise GaveUp("a branch of W must be an integer")
    return z.lambert_w(*(ZZ(k.real().mid()) for k in branch))


_FUNCTIONS: dict[str, Any] = {
    "factorial": lambda z: (z + 1).gamma(),
    "lambert_w": _lambert_w,
    "psi": lambda *arguments: _polygamma(*arguments) if arguments[1:] else arguments[0].psi(),
    "real_part": lambda z: z.parent()(z.real()),
    "imag_part": lambda z: z.parent()(z.imag()),
    "abs": lambda z: z.parent()(z.abs()),
}


def cut_argument(name: str, u: Any, e: Any) -> Any:
    """Return what is 0 or negative just where a function of ``u`` has its cut; ``None`` if it has none."""
    if name in ("arcsin", "arccos", "arctanh"):
        return 1 - u * u
    if name in ("arcsinh", "arctan"):
        return 1 + u * u
    return 1 + e * u if name == "lambert_w" else u if name == "log" else None


def _number(e: Expression, field: Any) -> ComplexBall:
    if e.is_numeric():
        real, imaginary = e.real_part().pyobject(), e.imag_part().pyobject()
        return field(QQ(real), QQ(imaginary)) if real in QQ else field(QQbar(e.pyobject()))
    constants = {"pi": field.pi(), "euler_gamma": -field.one().psi()}
    if repr(e) not in constants:
        raise GaveUp(f"no enclosure is known for {e}")
    return constants[repr(e)]


def enclosure(e: Expression, field: Any = BALLS, analytic: bool = False) -> Enclosure:
    """Return the principal value of ``e``. If ``analytic``, it is infinite on balls that meet a cut."""
    head, anything = e.operator(), ~field.zero()
    if head is None:
        if e.is_symbol():
            return operator.itemgetter(repr(e))
        constant = _number(e, field)
        return lambda values: constant
    parts = [enclosure(part, field, analytic) for part in e.operands()]
    if head in (add_vararg, mul_vararg):
        join = operator.add if head is add_vararg else operator.mul
        return lambda values: reduce(join, (part(values) for part in parts))
    if (
        head is operator.pow
        and (exponent := e.operands()[1]).is_numeric()
        and exponent.is_integer()
    ):
        m = ZZ(exponent)
        return lambda values: parts[0](values) ** m
    name = "log" if head is operator.pow else head.name()
    function = operator.pow if head is operator.pow else _FUNCTIONS.get(name)
    if function is None and not hasattr(anything, name):
        raise GaveUp(f"no enclosure is known for {name}")
    apply, euler = function or operator.methodcaller(name), field.one().exp()
    is_watched = analytic and bool(e.variables())

    def value(values: Mapping[str, ComplexBall]) -> ComplexBall:
        arguments = [part(values) for part in parts]
        cut = cut_argument(name, arguments[-1 if name == "lambert_w" else 0], euler)
        if name == "lambert_w" and not all(k.is_zero() for k in arguments[:-1]):
            cut = arguments[-1]  # the other branches are cut from 0 on
        if is_watched and cut is not None and not is_off_the_cut(cut):
            return anything
        return apply(*arguments)

    return value
