r"""
The one place that chooses how rows are computed.
"""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from math import inf
from typing import Callable

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..algebraic.elimination import flat_ring_of
from ..algebraic.minimal_polynomials import small_equation
from ..arrays.base import ArrayBase
from ..holonomic.terms import terms
from ..kernels.products import reciprocal
from ..recipes.expansion import CHECKED_FROM, reach
from ..recipes.leaves import Rational
from ..recipes.rationals import polynomial_recipe, simplest
from ..support.caches import read_ahead
from ..support.interrupts import holding_interrupts
from ..support.memory import require_count, require_room
from .columns import by_leftward_products, by_products
from .exponential import exponential_rows
from .ordinary import Relation, Row, ordinary_rows

ColumnMethod = Callable[[ArrayBase, int], Iterator[Row]]

#: Over ``QQ``, column products beat a recurrence below the first number of rows, and the
#: search for one below the second.
FEW_ROWS, _MANY = 24, 100
#: The entries of a triangle are smaller than those of its last row: by a third, if digits grow evenly.
_ROW_SHARE = 0.7


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the cycle collector: it would take half of the time, and numbers form no cycles."""
    enabled = gc.isenabled()
    try:
        if enabled:
            gc.disable()
        yield
    finally:
        if enabled:
            gc.enable()


def as_relation(rows: list[Polynomial]) -> Relation:
    return {(int(i), j): c for j, row in enumerate(rows) for i, c in row.dict().items()}


def _relation(array: ArrayBase, n: float) -> Relation | None:
    """Return an equation for `h`, if its recurrence beats column products for ``n`` rows."""
    h, domain = simplest(array._h._recipe), array._h._recipe.domain
    over_qq = domain.work is QQ
    if domain.inexact or n < (FEW_ROWS if over_qq else 4):
        return None
    if isinstance(h, Rational):
        relation = as_relation([-h.data[0], h.data[1]])
    elif n >= domain._affordable(_MANY) and (equation := small_equation(h, 12)) is not None:
        relation = as_relation(flat_ring_of(h)._to_polynomials(equation))
    else:
        return None
    return relation if 1 < len(relation) <= min(4 + n / (16 if over_qq else 2), 200) else None


def exponential_route(array: ArrayBase, n: int) -> Iterator[Row] | None:
    if array._h._recipe.domain.constants is None or n <= FEW_ROWS or not array._d.is_unit():
        return None
    return exponential_rows(terms(array._d._recipe, n), terms(array._h._recipe, n), n)


def _column_method(array: ArrayBase, n: int) -> ColumnMethod:
    """Return the cheaper direction for column products, judged by the first terms of `h/x`."""
    if array._h._recipe.domain.work is not QQ or n < 2 * _MANY or not array._u.is_unit():
        return by_products
    u = terms(array._u._recipe, _MANY)
    right, left = (max(p.numerator(), key=abs).nbits() for p in (u, reciprocal(u, _MANY)))
    return by_leftward_products if 2 * left < right else by_products


def _transposed(columns: Iterator[Row]) -> Iterator[Row]:
    known: list[Row] = list(columns)
    return ([known[k][n - k] for k in range(n + 1)] for n in range(len(known)))


def weighted_row(row: Row) -> Row:
    """Return a row with entry `k` multiplied by `n!/k!`."""
    weight, row = ZZ.one(), list(row)
    for k in range(len(row) - 1, -1, -1):
        row[k] *= weight
        weight *= k
    return row


def _route(
    array: ArrayBase, n: int, method: ColumnMethod | None, endless: bool
) -> tuple[Iterator[Row], float]:
    """Return an iterator over rows in the working field, and for how many it holds."""
    exponential = array.is_exponential()
    if method is None and exponential and (rows := exponential_route(array, n)) is not None:
        return rows, n
    relation = None if method else _relation(array, max(n, _MANY) if endless else n)
    if relation is None:
        rows, valid = _transposed((method or _column_method(array, n))(array, n)), float(n)
    else:
        first = min(j for i, j in relation if i == 0)
        columns = [(array._d * array._h**k)._recipe for k in range(first)]
        rows, valid = ordinary_rows(relation, columns), n if exponential else inf
    return map(weighted_row, rows) if exponential else rows, valid


def lowered_rows(array: ArrayBase, rows: Iterator[Row]) -> Iterator[Row]:
    domain = array._x.parent()._domain
    return rows if domain.work is domain.field else (list(map(domain._lower, row)) for row in rows)


def completed(array: ArrayBase, n: int) -> ArrayBase:
    """Return an array with the same ``n`` rows whose `h` knows ``n`` terms, even if `d(0) = 0`."""
    array._require_rows(n)
    h = array._h._recipe
    if h.prec >= n:
        return array
    return array.parent()._new(
        array._d, array._x._new(polynomial_recipe(terms(h, int(h.prec)))), False
    )


def require_entries(array: ArrayBase, n: int, items: float, what: str) -> float:
    """Return the bytes of ``items`` entries like those of row ``n``, or refuse ``what``."""
    if n < CHECKED_FROM or n > array._known_rows():
        return 0
    domain = array._x._recipe.domain

    def sample(m: int) -> float:
        *_, before, last = islice(_route(completed(array, m), m, None, False)[0], m)
        return sum(map(domain.bytes_of, before + last)) / (2 * m - 1)

    return require_room(sample, n, items, what, max(reach(s._recipe) for s in array._pair))


@holding_interrupts
def first_rows(array: ArrayBase, n: int, method: ColumnMethod | None = None) -> list[Row]:
    what, count = f"a request for {n} rows", n * (n + 1) // 2
    require_count("max_entries", count, what)
    array = completed(array, n)
    require_entries(array, n, _ROW_SHARE * count, what)
    with collector_paused():
        return list(lowered_rows(array, islice(_route(array, n, method, False)[0], n))) if n else []


def all_rows(array: ArrayBase, done: int = 0, wanted: int = 8) -> Iterator[Row]:
    """Iterate over the rows from ``done`` on. Those before ``wanted`` come in one batch."""

    @holding_interrupts
    def batch(n: int) -> tuple[Iterator[Row], float]:
        source = completed(array, n)
        if _relation(source, max(n, _MANY)) is None:
            streams = array.is_exponential() and exponential_route(source, min(n, 2 * FEW_ROWS))
            require_entries(source, n, 16 * n if streams else n * n / 2, f"a request for {n} rows")
        rows, valid = _route(source, n, None, True)
        return rows, valid if source is array else n

    while True:
        ahead = 2 * done if array._x.base_ring() is QQ else done + done // 4
        rows, valid = read_ahead(
            batch, done + 1, int(min(max(ahead, done + 8, wanted), array._known_rows()))
        )
        stop = array._known_rows() if valid == inf else valid
        rows = lowered_rows(array, islice(rows, done, None if stop == inf else int(stop)))
        while (row := holding_interrupts(next)(rows, None)) is not None:
            yield row
            done += 1
