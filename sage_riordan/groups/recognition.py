r"""
Arrays from tables of numbers.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, Callable

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Vector

from ..arrays.production import d_from_Z, h_from_A, production_entry
from ..calculus.guessing import guess
from ..formats.tables import cut_into_rows, split_table
from ..holonomic.terms import terms
from ..reading.reader import holds_formulas
from ..reading.sage_objects import working_scalar
from ..recipes.leaves import Terms
from ..series.element import GeneratingFunction

_Rows = list[list[Any]]
_SPARE, _DEGREE = 3, 4


def _number(ring: Any, value: Any) -> Any:
    """Return an entry in the working field."""
    if isinstance(value, str) and re.fullmatch(r"-?[0-9]+", value):
        value = ZZ(value, 10)
    if not holds_formulas(value):
        return working_scalar(ring._domain, value)
    constant = ring(value)._laurent()._scalar()
    if constant is None:
        raise ValueError(f"the entry {value} is not a number")
    return ring._domain.work(constant)


def _as_rows(ring: Any, data: Any) -> _Rows:
    rows = split_table(data) if isinstance(data, str) else list(data)
    if not any(
        isinstance(row, (list, tuple, Vector)) or getattr(row, "ndim", 0) == 1 for row in rows
    ):
        rows = cut_into_rows(rows)
    if not rows:
        raise ValueError("there are no rows")
    return [[_number(ring, entry) for entry in row] for row in rows]


def _truncated(ring: Any, values: list[Any]) -> GeneratingFunction:
    domain = ring.gen()._recipe.domain
    return ring._new(Terms(domain, domain.ring(values), len(values)))


def _check(ring: Any, rows: _Rows, expected: Callable[[int, int], Any], what: str) -> None:
    """Name the first entry of ``rows`` that is not as ``expected``."""
    domain = ring._domain
    for n, row in enumerate(rows):
        for k, entry in enumerate(row):
            value = domain.work(expected(n, k))
            if domain._conflict(entry, value, row):
                raise ValueError(
                    f"this is not {what}: entry ({n}, {k}) is {domain._lower(entry)}, "
                    f"but it would have to be {domain._lower(value)}"
                )


def _working(array: Any) -> Any:
    """Return the array over its working field, where nothing is rounded."""
    return array.change_ring(array._x._recipe.domain.field)


def array_from_rows(group: Any, data: Any) -> Any:
    ring = group.series_ring()
    rows = _as_rows(ring, data)
    what = "an exponential Riordan array" if group._exponential else "a Riordan array"
    for n, row in enumerate(rows):
        if len(row) <= n:
            raise ValueError(f"row {n} is cut short: it has {len(row)} of its {n + 1} entries")
        if n < 2 and ring._domain.vanishes(row[n], f"entry ({n}, {n})"):
            raise ValueError(
                f"this is not in the Riordan group: entry ({n}, {n}) on the diagonal is 0"
            )
    weights = [QQ((1, ZZ(n).factorial() if group._exponential else 1)) for n in range(len(rows))]
    d = _truncated(ring, [row[0] * w for row, w in zip(rows, weights)])
    second = _truncated(ring, [0] + [row[1] * w for row, w in zip(rows[1:], weights[1:])])
    array = group._new(d, _truncated(ring, _values(second / d)), False)
    exact = _working(array)
    found, lift = exact.rows(len(rows)), exact._x.parent()._domain._lift
    _check(ring, rows, lambda n, k: lift(found[n][k]) if k <= n else 0, what)
    return array


def _values(s: GeneratingFunction) -> list[Any]:
    """Return all the known terms, in the working field."""
    n = int(s._recipe.prec)
    return list(terms(s._recipe, n).padded_list(n))


def sequences_of(group: Any, data: Any) -> tuple[GeneratingFunction, GeneratingFunction]:
    """Return the known terms of `A` and `Z` in a production matrix."""
    ring, exponential = group.series_ring(), group._exponential
    rows = _as_rows(ring, split_table(data, triangle=False) if isinstance(data, str) else data)
    if any(len(row) < 2 for row in rows):
        raise ValueError("a production matrix needs at least two columns")
    Z, A = ([row[k] for row in rows] for k in (0, 1))
    if exponential:
        Z = [z / ZZ(i).factorial() for i, z in enumerate(Z)]
        A = [a / ZZ(i).factorial() - (Z[i - 1] if i else 0) for i, a in enumerate(A)]
    _check(
        ring,
        rows,
        lambda i, k: production_entry(A, Z, exponential, i, k),
        "the production matrix of a Riordan array",
    )
    return _truncated(ring, A), _truncated(ring, Z)


def _guessed(s: GeneratingFunction) -> GeneratingFunction | None:
    found = guess(s.parent()._domain, _values(s), _DEGREE, _SPARE)
    return None if found is None else s._new(found)


def _first_guess(name: str, rows: float, routes: Iterator[tuple[Any, Callable[[Any], Any]]]) -> Any:
    for series, rebuild in routes:
        if (found := _guessed(series)) is not None:
            return rebuild(found)
    raise ValueError(
        f"no closed form for {name} fits these {rows} rows with {_SPARE} terms to spare "
        f"(equations of degree up to {_DEGREE} were tried); give more rows, or leave out guess=True"
    )


def guess_array(array: Any) -> Any:
    """Guess `h` and `d`: as they are, through their derivatives, or through `A` and `Z`."""
    exponential, rows, d0 = array.is_exponential(), array._known_rows(), array._d._constant_term()

    def for_h() -> Iterator[tuple[Any, Callable[[Any], Any]]]:
        yield array._h, lambda s: s
        if rows > 2:
            yield array._A, lambda A: h_from_A(A, exponential)
            yield array._h.derivative(), lambda s: s.integral()

    def for_d() -> Iterator[tuple[Any, Callable[[Any], Any]]]:
        yield array._d, lambda s: s
        yield array._Z, lambda Z: d_from_Z(Z, h, d0, exponential)
        yield array._d.derivative() / array._d, lambda s: d0 * s.integral().exp()

    h = _first_guess("h", rows, for_h())
    return array.parent().from_classical(_first_guess("d", rows, for_d()), h)
