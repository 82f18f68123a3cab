r"""Signs such as `(-1)^{\binom{n}{2}}` as sums of waves `c\, e^{2 \pi i q n}`, and when such sums avoid 0."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial, lcm, prod

from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import CyclotomicField
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from ...base.fields.domains import domain_of
from ...base.support.types import RationalNumber
from ...text.syntax.building import integer_in, letter_form
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.tree_values import TreeValues
from ...theories.asymptotics.symbolic_constants import Symbolic, rational_in

_FULL_TURN = 2 * SR(pi) * SR(-1).sqrt()
#: So many values of an exponent are computed, and a sign may have this period.
_MOST_VALUES, _LONGEST_PERIOD = 5000, 24


def _denominator(node: Node) -> int | None:
    """
    Return a `D` for a formula `e` of sums, products and floors, such that `D e(n)` is whole, and
    `e(n + Dm) - e(n)` is a multiple of `m`. Each rule here keeps both properties.
    """
    if (form := letter_form(node)) is not None:
        return lcm(*(int(c.denominator()) for c in form.values()))
    parts = [_denominator(part) for part in node.parts]
    known = [d for d in parts if d is not None]
    if len(known) < len(parts):
        return None
    if node.kind in ("sum", "negative") or node[:2] == ("call", "floor"):
        return lcm(*known)
    if node.kind == "product":
        divisors = [integer_in(part) for part, below in zip(node.parts, node.value) if below]
        return prod(known) * prod(abs(d or 0) for d in divisors) or None
    m = integer_in(node.parts[-1]) if node.parts else None
    if m is None or not 0 <= m <= _LONGEST_PERIOD:
        return None
    if node.kind == "power":
        return known[0] ** m
    return known[0] ** m * factorial(m) if node[:2] == ("call", "binomial") else None


def fourier_parts(
    exponent: Node, name: str, quarters: int
) -> list[tuple[RationalNumber, Expression]] | None:
    """Return the `q` and `c` of the waves that add up to `i` to the power ``quarters * exponent``."""
    if (denominator := _denominator(exponent)) is None or 4 * denominator > _MOST_VALUES:
        return None
    values = TreeValues(Language(domain_of(QQ)))
    exponents = [values.at(exponent, {name: n}) for n in range(4 * denominator)]
    if not all(e in ZZ for e in exponents):
        return None
    powers = [int(quarters * e) % 4 for e in exponents]
    period = next(p for p in range(1, len(powers) + 1) if powers[p:] + powers[:p] == powers)
    if period > _LONGEST_PERIOD:
        return None
    order = lcm(4, period)
    zeta, found = CyclotomicField(order).gen(), []
    for j in range(period):
        turns = (order // 4 * powers[n] - order // period * j * n for n in range(period))
        if c := sum((zeta**turn for turn in turns), 0 * zeta) / period:
            value = sum(a * (_FULL_TURN * i / order).exp() for i, a in enumerate(c.list()))
            found.append((QQ((j, period)), value))
    return found


def keeps_away_from_zero(waves: Sequence[tuple[Expression, Expression]]) -> bool:
    """
    Return whether waves `c\\, e^{an}` of one size, given as `(a, c)`, are proved not to cancel.

    Either one outweighs all others, or their sum over the first repeats, and is never 0.
    """
    numbers = Symbolic()
    weights = [numbers.ball(c).abs() for _, c in waves]
    if any(2 * weight > sum(weights) for weight in weights):
        return True
    turns = [rational_in(((a - waves[0][0]) / _FULL_TURN).expand()) for a, _ in waves]
    if any(turn is None for turn in turns):
        return False
    period = lcm(*(int(QQ(turn).denominator()) for turn in turns))
    sums = (
        numbers.ball(sum(c * (_FULL_TURN * turn * n).exp() for turn, (_, c) in zip(turns, waves)))
        for n in range(period)
    )
    return period <= _MOST_VALUES and not any(value.contains_zero() for value in sums)
