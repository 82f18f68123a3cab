"""A syntax tree as an element of Sage's symbolic ring."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from operator import methodcaller
from typing import Callable

from sage.functions.gamma import gamma, psi
from sage.functions.log import harmonic_number
from sage.functions.other import (
    binomial,
    complex_root_of,
    factorial,
    floor,
    real_part,
    symbolic_sum,
)
from sage.functions.transcendental import zeta
from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.symbolic.constants import euler_gamma, pi
from sage.symbolic.expression import Expression
from sage.symbolic.function_factory import function
from sage.symbolic.ring import SR

from ...base.fields.constants import to_symbolic
from ...theories.calculus.named_functions import FUNCTIONS, sage_function
from ..syntax.building import ALWAYS, call, letter_form, rebuilt
from ..syntax.tree import Node

_OF_TERMS: dict[str, Callable[..., Expression]] = {
    "abs": abs,
    "binomial": binomial,
    "factorial": factorial,
    "floor": floor,
    "gamma": gamma,
    "harmonic": harmonic_number,
    "psi": psi,
    "real_part": partial(real_part, hold=True),
    "sqrt": methodcaller("sqrt"),
    "zeta": zeta,
}


def as_expression(node: Node) -> Expression:
    """Return a tree as a symbolic expression."""
    kind, value = node.kind, node.value
    if kind == "number":
        return SR(value) if isinstance(value, int) else to_symbolic(value)
    if kind == "symbol":
        return SR.symbol(value)
    if kind == "constant":
        return SR(
            {"pi": pi, "I": SR(-1).sqrt(), "e": SR(1).exp(), "euler_gamma": euler_gamma}[value]
        )
    if kind == "cases":
        return _cases_expression(node)
    parts = list(map(as_expression, node.parts))
    if kind == "sum":
        return SR(sum(parts))
    if kind == "product":
        return SR(prod(~part if divides else part for part, divides in zip(parts, value)))
    if kind == "scaled":
        return parts[0] * parts[1]
    if kind in ("negative", "power"):
        return -parts[0] if kind == "negative" else parts[0] ** parts[1]
    if kind == "sum over":
        return symbolic_sum(parts[0], SR.symbol(value), *parts[1:])
    if kind == "roots":
        r = SR.symbol(value)
        roots = (complex_root_of(parts[1], i) for i in range(int(parts[1].degree(r))))
        return sum(parts[0].subs({r: root}) for root in roots)
    return _applied(value, parts)


def _applied(name: str, arguments: Sequence[Expression]) -> Expression:
    """Return a function of some arguments. It is a formal one, if Sage lacks it."""
    if name == "binomial" and not arguments[0].variables():  # Sage refuses binomial(-1/2, n/2)
        return binomial(*arguments, hold=not arguments[1].is_integer())
    if name in _OF_TERMS:
        return _OF_TERMS[name](*arguments)
    return (sage_function(name) if name in FUNCTIONS else function(name))(*arguments)


def _cases_expression(node: Node) -> Expression:
    """Return cases that go by a remainder. A difference of two floors is 1 in its own case, and else 0."""
    total = SR.zero()
    for value, condition in zip(node.parts[::2], node.parts[1::2]):
        if condition != ALWAYS:
            m, modulus, r = map(as_expression, (*condition.parts[0].parts, condition.parts[1]))
            mark = floor((m - r) / modulus) - floor((m - r - 1) / modulus)
            total += mark * as_expression(rebuilt(value, _with_floors))
    return total


def _with_floors(node: Node) -> Node:
    """Return a call or a power whose last argument is an integer in the other cases too."""
    is_call = node.kind == "call" and node.value in ("binomial", "factorial")
    form = letter_form(node.parts[-1]) if is_call or node.kind == "power" else None
    if form and set(form) != {""} and not all(c in ZZ for c in form.values()):
        return node.with_parts([*node.parts[:-1], call("floor", node.parts[-1])])
    return node
