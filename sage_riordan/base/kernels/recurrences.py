r"""
Sequences that satisfy a linear recurrence with polynomial coefficients.

A recurrence is a list of polynomials `q_0, \dots, q_r` with
`\sum_i q_i(n)\, a_{n+i} = 0` for `n \geq 0`. The initial terms reach past each
index that a zero of `q_r` leaves undetermined.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from functools import partial, reduce
from itertools import accumulate, count, islice, repeat
from operator import add, itemgetter, mul, sub, truediv
from typing import Any, NamedTuple

from sage.arith.functions import lcm
from sage.arith.misc import gcd
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from ..fields.domains import domain_of
from ..fields.exact import Parametric
from ..support.types import Coefficient, Field, Row
from .factorial_quotients import hypergeometric_term
from .products import cleared

_Matrix = list[list[Any]]
#: Steps are multiplied as polynomials in `n` up to this degree.
_BLOCK_DEGREE = 64
#: Where steps have a parameter, their run is doubled only so often in that way.
_POLYNOMIAL_LEVELS = 4
#: So many terms are taken to show whether all are whole.
_SAMPLE = 32
#: Binary splitting beats the loop from this index on, times the square of the order.
_SPLITTING_FROM = 4000


class _Move(NamedTuple):
    """A matrix, as its ``rows`` over a ``divisor``."""

    rows: _Matrix
    divisor: Any


def _integral(recurrence: list[Polynomial]) -> list[Polynomial]:
    """Return the same recurrence over the integers, or over the polynomials in the parameters."""
    field = recurrence[0].base_ring()
    if field is not QQ:
        tops, ring = (
            iter(cleared([c for q in recurrence for c in q.list()], field)[0]),
            field.ring()["X_"],
        )
        return [ring(list(islice(tops, q.degree() + 1))) for q in recurrence]
    factor = gcd(recurrence)  # its zeros are zeros of the last coefficient, and lie behind
    recurrence = [q // factor for q in recurrence]
    common = lcm([q.denominator() for q in recurrence])
    sign = recurrence[-1].leading_coefficient().sign()
    content = gcd([(q * common).numerator().content() for q in recurrence])
    return [(q * (sign * common / content)).numerator() for q in recurrence]


def values_of(q: Polynomial, start: int) -> Iterator[Coefficient]:
    """Iterate over `q(n)` from ``start`` on; over the integers, by adding up its differences."""
    if q.base_ring() is not ZZ:
        return (q(ZZ(n)) for n in count(start))
    row, firsts = [q(ZZ(start + i)) for i in range(max(q.degree(), 0) + 1)], []
    while row:
        firsts.append(row[0])
        row = list(map(sub, row[1:], row))
    values: Iterator[Coefficient] = repeat(firsts.pop())
    for first in reversed(firsts):
        values = accumulate(values, initial=first)
    return values


def _products(q: Polynomial, start: int, factors: Iterator[Coefficient]) -> Iterator[Coefficient]:
    """Iterate over `q(n)` times each of some factors."""
    return factors if q.is_one() else map(mul, values_of(q, start), factors)


def unrolled(recurrence: list[Polynomial], initial: Row) -> Iterator[Coefficient]:
    """Iterate over the sequence. It is kept in integers, or in polynomials, as long as it can be."""
    field, order = recurrence[0].base_ring(), len(recurrence) - 1
    neat, integers, start = domain_of(field).neat, False, len(initial) - order
    if field is QQ or isinstance(domain_of(field), Parametric):
        recurrence = _integral(recurrence)
        integers = all(field(a).denominator() == 1 for a in initial)
    *lower, leading = recurrence
    yield from initial
    if not any(lower):
        yield from repeat(field.zero())
    divisors = values_of(leading, start)
    if field is QQ and order == 1:  # GMP cancels a short fraction against a long one in one pass
        ratios = map(truediv, values_of(-lower[0], start), divisors)
        yield from islice(accumulate(ratios, mul, initial=QQ(initial[-1])), 1, None)
    window = deque((field(a).numerator() for a in initial) if integers else initial, maxlen=order)
    # These iterators read the window as it is when each term is asked for.
    parts = (
        _products(-q, start, map(itemgetter(i), repeat(window))) for i, q in enumerate(lower) if q
    )
    is_monic = integers and leading.is_one()
    for term in reduce(partial(map, add), parts):
        if not integers:
            term = neat(term / next(divisors))
        elif not is_monic:
            whole, remainder = term.quo_rem(divisor := next(divisors))
            term, integers = term / divisor if remainder else whole, not remainder
        window.append(term)
        yield term


def in_field(field: Field, values: Iterable[Coefficient]) -> Row:
    """Return integers or polynomials as elements of their working field, the quickest way."""
    if field is not QQ:
        return list(map(field, values))
    return [c if type(c) is Rational else Rational(c) for c in values]


def _composed(first: _Move, second: _Move) -> _Move:
    """Return the move that makes these two in turn."""
    columns = list(zip(*first.rows))
    rows = [[reduce(add, map(mul, row, column)) for column in columns] for row in second.rows]
    return _Move(rows, first.divisor * second.divisor)


def _at(move: _Move, n: Coefficient) -> _Move:
    """Return the value of a move whose entries are polynomials."""
    return _Move([[q(n) for q in row] for row in move.rows], move.divisor(n))


class _Moves:
    """
    The matrices that move the window of a recurrence, over ``ZZ`` or its polynomials.

    Those for `2^i` steps are multiplied once, as polynomials in `n`. Longer runs are balanced trees of their values.
    """

    def __init__(self, recurrence: list[Polynomial], levels: int) -> None:
        *lower, leading = recurrence
        rows = [
            [leading * int(j == i + 1) for j in range(len(lower))] for i in range(len(lower) - 1)
        ]
        self._blocks = [_Move([*rows, [-q for q in lower]], leading)]
        for i in range(levels):
            last = self._blocks[-1]
            self._blocks.append(_composed(last, _at(last, leading.parent().gen() + 2**i)))

    def over(self, start: int, stop: int) -> _Move:
        """Return the move from ``start`` to ``stop``. A run is cut between whole blocks."""
        count, longest = int(stop - start), 2 ** (len(self._blocks) - 1)
        if count <= longest and not count & (count - 1):
            return _at(self._blocks[count.bit_length() - 1], ZZ(start))
        unit = min(longest, 1 << ((count - 1).bit_length() - 1))
        middle = start + unit * max(count // unit // 2, 1)
        return _composed(self.over(start, middle), self.over(middle, stop))


def _moved(window: Row, rows: _Matrix) -> Row:
    """Return the product of a matrix and the window."""
    return [reduce(add, map(mul, row, window)) for row in rows]


def split_term(
    recurrence: list[Polynomial], window: Row, start: int, stop: int
) -> tuple[Coefficient, Coefficient]:
    """
    Return the last term of the ``window`` at ``start``, once it has moved to ``stop``, as a fraction.

    The data are integral polynomials. The steps are multiplied as matrices in a
    balanced tree (binary splitting), which takes nearly linear time.
    """
    moves, denominator = _Moves(recurrence, _POLYNOMIAL_LEVELS), recurrence[-1].base_ring().one()
    # The window takes ever longer runs, so that no product is of two matrices of the full size.
    ends = sorted({start + ((stop - start) >> i) for i in range((stop - start).bit_length())})
    for low, high in zip([start, *ends], ends):
        rows, divisor = moves.over(low, high)
        window = _moved(window, rows if high < stop else rows[-1:])
        denominator *= divisor
    return window[-1], denominator


def _split_number(recurrence: list[Polynomial], initial: Row, n: int) -> Coefficient:
    """
    Return term ``n`` over ``QQ``, by binary splitting.

    The matrix of a long run is mostly a common factor, which the terms lack. So each run is about as large as
    the window, and that factor is taken out after it.
    """
    order, degree = len(recurrence) - 1, int(max(q.degree() for q in recurrence))
    window, denominator = cleared(list(map(QQ, initial[-order:])), QQ)
    moves = _Moves(recurrence, (_BLOCK_DEGREE // max(degree, 1)).bit_length() - 1)
    low, stop = len(initial) - order, n - order + 1
    step_bits = max(q(stop).nbits() for q in recurrence) + 1
    while low < stop:
        size = max(c.nbits() for c in (*window, denominator))
        high = min(low + _BLOCK_DEGREE * (1 + size // (_BLOCK_DEGREE * step_bits)), stop)
        rows, divisor = moves.over(low, high)
        window, low = _moved(window, rows if high < stop else rows[-1:]), high
        quotients, remainders = zip(*(c.quo_rem(divisor) for c in window))
        common = gcd([divisor, *remainders])
        denominator *= (rest := divisor // common)
        window = [q * rest + r // common for q, r in zip(quotients, remainders)]
    return window[-1] / denominator


def far_term(recurrence: list[Polynomial], initial: Row, n: int) -> Coefficient:
    """Return term ``n`` alone: over ``QQ`` and far enough out, by binary splitting."""
    field, order = recurrence[0].base_ring(), len(recurrence) - 1
    if field is QQ and order == 1 and initial and n > _SPLITTING_FROM:
        found = hypergeometric_term(recurrence, initial, int(n))
        if found is not None:
            return found
    is_whole = field is QQ and all(
        a in ZZ for a in islice(unrolled(recurrence, initial), len(initial) + _SAMPLE)
    )
    # Fractions need a gcd at each step, which the tree saves from the start.
    if field is not QQ or not order or n < len(initial) + _SPLITTING_FROM * order**2 * is_whole:
        return field(next(islice(unrolled(recurrence, initial), n, None)))
    return _split_number(_integral(recurrence), initial, int(n))
