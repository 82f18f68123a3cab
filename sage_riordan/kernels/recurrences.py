r"""
Sequences that satisfy a linear recurrence with polynomial coefficients.

A recurrence is a list of polynomials `q_0, \dots, q_r` with
`\sum_i q_i(n)\, a_{n+i} = 0` for `n \geq 0`. The initial terms reach past each
index that a zero of `q_r` leaves undetermined.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import count, islice
from typing import Any

from sage.arith.functions import lcm
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..fields.domains import domain_of
from ..support.types import Coefficient
from .products import cleared, dot

_Matrix = list[list[Any]]
#: So many steps are multiplied one by one: their numbers are still too short for a tree to pay.
_LEAF_STEPS = 32
#: Binary splitting beats the loop from this index on, times the square of the order.
_SPLITTING_FROM = 4000


def _integral(recurrence: list[Polynomial]) -> list[Polynomial]:
    common = lcm([q.denominator() for q in recurrence])
    return [(q * common).numerator() for q in recurrence]


def unrolled(recurrence: list[Polynomial], initial: list[Coefficient]) -> Iterator[Coefficient]:
    """Iterate over the sequence. Over ``QQ``, it is kept in ``ZZ`` as long as it can be."""
    zero = recurrence[0].base_ring().zero()
    neat = domain_of(zero.parent()).neat
    integers = zero.parent() is QQ and all(term.denominator() == 1 for term in initial)
    if integers:
        recurrence, initial, zero = _integral(recurrence), [ZZ(a) for a in initial], ZZ.zero()
    *lower, leading = recurrence
    lower = [-q for q in lower]
    yield from initial
    window = deque(initial, maxlen=len(lower))
    for index in count(len(initial) - len(lower)):
        n = ZZ(index)
        total, divisor = dot([q(n) for q in lower], window, zero), leading(n)
        if integers:
            term, remainder = total.quo_rem(divisor)
            integers = not remainder
        if not integers:
            term = neat(total / divisor)
        window.append(term)
        yield term


def _steps(recurrence: list[Polynomial], start: int, stop: int) -> tuple[_Matrix, Coefficient]:
    """Return the integer matrix, and its denominator, that moves the window over these steps."""
    *lower, leading = recurrence
    zero = ZZ.zero()
    if stop - start > _LEAF_STEPS:
        middle = (start + stop) // 2
        (first, a), (second, b) = (
            _steps(recurrence, start, middle),
            _steps(recurrence, middle, stop),
        )
        columns = list(zip(*first))
        return [[dot(row, column, zero) for column in columns] for row in second], a * b
    rows = [[ZZ(i == j) for j in range(len(lower))] for i in range(len(lower))]
    denominator = ZZ.one()
    for n in ZZ.range(start, stop):
        weights, divisor = [q(n) for q in lower], -leading(n)
        last = [dot(weights, column, zero) for column in zip(*rows)]
        rows = [[entry * divisor for entry in row] for row in rows[1:]] + [last]
        denominator *= divisor
    return rows, denominator


def far_term(recurrence: list[Polynomial], initial: list[Coefficient], n: int) -> Coefficient:
    """
    Return term ``n`` alone.

    Over ``QQ`` and far enough out, the steps are multiplied as matrices in a
    balanced tree (binary splitting), which takes nearly linear time.
    """
    field, order = recurrence[0].base_ring(), len(recurrence) - 1
    if field is not QQ or not order or n < len(initial) + _SPLITTING_FROM * order**2:
        return field(next(islice(unrolled(recurrence, initial), n, None)))
    window, common = cleared(initial[-order:], QQ)
    rows, denominator = _steps(_integral(recurrence), len(initial) - order, n - order + 1)
    top, bottom = dot(rows[-1], window, ZZ.zero()), denominator * common
    whole, remainder = top.quo_rem(bottom)
    return top / bottom if remainder else QQ(whole)
