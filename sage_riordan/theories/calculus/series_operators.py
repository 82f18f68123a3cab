"""The operations on whole series that a formula may name. They let a certificate define a series that has no closed form."""

from __future__ import annotations

from typing import Callable, Union

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial

from ...base.fields.domains import working_domain
from ...base.support.options import require_limit
from ...base.support.types import Row
from ...recipes.rationals import is_polynomial, simplest
from ...recipes.recipe import Recipe
from ...recipes.sequence_steps import Recurrent
from ...recipes.steps import Weighted
from ..algebraic.branches import branch
from ..holonomic.operators import ShiftEquation
from . import operations as ops
from .laurent import Laurent

#: A series, or a list of them.
_Argument = Union[Laurent, list[Laurent]]

#: No weight has a higher power of a factorial.
_HIGHEST_WEIGHT = 16


def _series(argument: _Argument) -> Recipe:
    if isinstance(argument, list):
        raise ValueError("a series was expected, and not a list")
    return argument.series()


def _integer(argument: _Argument, least: int) -> int:
    value = None if isinstance(argument, list) else argument.scalar()
    if value is None or value not in ZZ or value < least:
        raise ValueError(f"an integer from {least} on was expected")
    require_limit("max_exponent", value, "this number")
    return int(value)


def _polynomials(argument: _Argument) -> list[Polynomial]:
    items = argument if isinstance(argument, list) else [argument]  # [c] is read as c in brackets
    found = [simplest(item.series()) for item in items]
    polynomials = [series.top for series in found if is_polynomial(series)]
    if not found or len(polynomials) < len(found):
        raise ValueError("a list of polynomials was expected")
    return polynomials


def _numbers(argument: _Argument) -> Row:
    polynomials = _polynomials(argument)
    if any(p.degree() > 0 for p in polynomials):
        raise ValueError("a list of numbers was expected")
    return [p[0] for p in polynomials]


def _weighted(series: _Argument, single: _Argument, double: _Argument) -> Recipe:
    powers = [_integer(power, -_HIGHEST_WEIGHT) for power in (single, double)]
    if max(powers) > _HIGHEST_WEIGHT:
        raise ValueError(f"the power of a factorial may be {_HIGHEST_WEIGHT} at most")
    return Weighted(_series(series).working, _series(series), *powers)


def _of_recurrence(coefficients: _Argument, initial: _Argument) -> Recipe:
    rows, values = _polynomials(coefficients), _numbers(initial)
    if len(rows) < 2 or not rows[-1] or len(values) < ShiftEquation(rows).first_count():
        raise ValueError("this recurrence and these initial values do not determine a series")
    working = working_domain(rows[0].base_ring())
    return Recurrent(working, tuple(rows), working.ring(values), len(values))


def _root(coefficients: _Argument, initial: _Argument) -> Recipe:
    rows, values = _polynomials(coefficients), _numbers(initial)
    return branch(working_domain(rows[0].base_ring()), rows, values)


#: The number of arguments of each, and what it gives.
OPERATORS: dict[str, tuple[int, Callable[..., Recipe]]] = {
    "series_reversion": (1, lambda f: ops.reverse(_series(f))),
    "series_derivative": (1, lambda f: ops.derivative(_series(f))),
    "series_integral": (1, lambda f: ops.integral(_series(f))),
    "series_hadamard": (2, lambda f, g: ops.hadamard(_series(f), _series(g))),
    "series_section": (3, lambda f, q, r: ops.section(_series(f), _integer(q, 1), _integer(r, 0))),
    "series_weighted": (3, _weighted),
    "series_recurrence": (2, _of_recurrence),
    "series_root": (2, _root),
}


def operated(name: str, arguments: list[_Argument]) -> Recipe:
    """Return the result of one of the ``OPERATORS``."""
    count, operator = OPERATORS[name]
    if len(arguments) != count:
        raise ValueError(f"{name} takes {count} argument{'s' * (count > 1)}")
    return operator(*arguments)
