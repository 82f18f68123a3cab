r"""
The one table of functions, for text, symbolic expressions and methods of series.
"""

from __future__ import annotations

from typing import Callable

from sage.functions import error, hyperbolic, trig
from sage.functions import log as logarithms
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from ...base.fields.constants import MissingConstant, function_value
from ...base.fields.inexact import Floats
from ...base.support.types import Coefficient
from ...recipes import steps
from ...recipes.leaves import Elementary
from . import operations as ops
from .laurent import Laurent
from .series_operators import OPERATORS
from .special import SPECIAL_SPELLINGS

Function = Callable[[Laurent], Laurent]
_HALF = QQ((1, 2))
#: The functions that have a zero at an irrational number, or at 1, which rounding may miss.
_WITH_ZEROS = ("sin", "cos", "arccos", "arccosh")


def sage_function(name: str) -> Callable[..., Expression]:
    """Return Sage's symbolic function of this name."""
    return next(getattr(m, name) for m in (trig, hyperbolic, logarithms, error) if hasattr(m, name))


def _value(s: Laurent, name: str, c: Coefficient) -> Laurent:
    """Return the function of this name at the constant ``c``."""
    domain, value = s.domain, function_value(s.domain, sage_function(name), c)
    is_noise = isinstance(domain, Floats) and name in _WITH_ZEROS and domain.is_residue(value, c)
    return s.like(0 if is_noise else value)


def _taylor(name: str, s: Laurent) -> Laurent:
    return s.into(Elementary(s.recipe.working, name))


def _sin(s: Laurent) -> Laurent:
    c, t = s.split()
    if not c:
        return _taylor("sin", t)
    return _value(s, "cos", c) * _taylor("sin", t) + _value(s, "sin", c) * _taylor("cos", t)


def _cos(s: Laurent) -> Laurent:
    c, t = s.split()
    if not c:
        return _taylor("cos", t)
    return _value(s, "cos", c) * _taylor("cos", t) - _value(s, "sin", c) * _taylor("sin", t)


def _sinh(s: Laurent) -> Laurent:
    return (s.exp() - (-s).exp()) / 2


def _cosh(s: Laurent) -> Laurent:
    return (s.exp() + (-s).exp()) / 2


def _lambert_w(s: Laurent) -> Laurent:
    c, t = s.split()
    if not s.domain.vanishes(c, "the constant term of the argument of W"):
        raise ValueError("Lambert's W is expanded only at a series that starts with 0")
    return _taylor("lambert_w", t)


def _primitive(name: str, slope: Function) -> Function:
    """Return the function ``name``, given its derivative ``slope``."""

    def function(s: Laurent) -> Laurent:
        c, rate = s.split()[0], s.derivative()
        start = _value(s, name, c)
        if rate.scalar() == 0:
            return start
        derivative = (rate * slope(s)).series()
        if c or name not in ("arcsin", "arctan", "arcsinh", "arctanh"):
            return start + Laurent(s.domain, ops.integral(derivative))
        return Laurent(
            s.domain, steps.InverseFunction(derivative.working, derivative, s.series(), name)
        )

    return function


_arcsin = _primitive("arcsin", lambda s: (1 - s * s) ** -_HALF)
_arccos = _primitive("arccos", lambda s: -((1 - s * s) ** -_HALF))
_arctan = _primitive("arctan", lambda s: 1 / (1 + s * s))
_arcsinh = _primitive("arcsinh", lambda s: (1 + s * s) ** -_HALF)
_arccosh = _primitive("arccosh", lambda s: (s - 1) ** -_HALF * (s + 1) ** -_HALF)
_arctanh = _primitive("arctanh", lambda s: 1 / (1 - s * s))


def _gaussian(s: Laurent) -> Laurent:
    """Return the derivative of ``erf`` at ``s``."""
    try:
        factor = function_value(s.domain, lambda _: 2 / SR(pi).sqrt(), s.domain.work.one())
    except MissingConstant:
        raise MissingConstant("the factor 2/sqrt(pi) of erf", s.domain.field) from None
    return (-s * s).exp() * factor


FUNCTIONS: dict[str, Function] = {
    "sqrt": lambda s: s**_HALF,
    "cbrt": lambda s: s ** QQ((1, 3)),
    "exp": Laurent.exp,
    "log": Laurent.log,
    "sin": _sin,
    "cos": _cos,
    "tan": lambda s: _sin(s) / _cos(s),
    "cot": lambda s: _cos(s) / _sin(s),
    "sec": lambda s: 1 / _cos(s),
    "csc": lambda s: 1 / _sin(s),
    "sinh": _sinh,
    "cosh": _cosh,
    "tanh": lambda s: _sinh(s) / _cosh(s),
    "coth": lambda s: _cosh(s) / _sinh(s),
    "sech": lambda s: 1 / _cosh(s),
    "csch": lambda s: 1 / _sinh(s),
    "arcsin": _arcsin,
    "arccos": _arccos,
    "arctan": _arctan,
    "arccot": lambda s: _arctan(1 / s),
    "arcsec": lambda s: _arccos(1 / s),
    "arccsc": lambda s: _arcsin(1 / s),
    "arcsinh": _arcsinh,
    "arccosh": _arccosh,
    "arctanh": _arctanh,
    "arccoth": lambda s: _arctanh(1 / s),
    "arcsech": lambda s: _arccosh(1 / s),
    "arccsch": lambda s: _arcsinh(1 / s),
    "lambert_w": _lambert_w,
    "erf": _primitive("erf", _gaussian),
}


def _spellings() -> dict[str, str]:
    """Return the name in ``FUNCTIONS`` for each spelling, in lower case."""
    table = {name: name for name in FUNCTIONS}
    table.update(ln="log", cosec="csc", cosech="csch", cotan="cot", cotanh="coth", tg="tan")
    table.update(lambertw="lambert_w", productlog="lambert_w")
    for short, name in list(table.items()):
        if f"arc{name}" in FUNCTIONS:
            prefixes = ("a", "arc", "ar", "arg") if name.endswith("h") else ("a", "arc")
            table.update({prefix + short: f"arc{name}" for prefix in prefixes})
    del table["tg"], table["atg"]  # these are more often products of parameters
    table.update(dict.fromkeys(("reversion", "revert", "serreverse"), "series_reversion"))
    table.update(deriv="series_derivative", intformal="series_integral")
    return {**table, **SPECIAL_SPELLINGS, **{name: name for name in OPERATORS}}


SPELLINGS = _spellings()
