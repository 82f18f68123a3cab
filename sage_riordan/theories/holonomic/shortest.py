r"""
The recurrence of the least order: guessed modulo primes, and then proved.

The unknowns `n^j a_{n+i}` are ordered by `i` first. So the first one that depends on those before
it gives the least order that the degree allows, and one echelon form finds it.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import islice
from math import isqrt
from typing import Any

import numpy
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import Matrix

from ...base.fields.domain import WorkingDomain
from ...base.fields.domains import domain_of
from ...base.fields.exact import Parametric
from ...base.kernels.integer_roots import natural_roots
from ...base.kernels.linear import at_a_point, solution
from ...base.support.bounded import GaveUp, checkpoint
from ...base.support.types import Row
from .checking import Solution, are_same
from .operators import ShiftEquation, residual
from .systems import RationalFunctions

#: The most unknowns modulo a prime, where an echelon form takes a tenth of a second; and in an
#: exact system over a field other than ``QQ``.
_MOST_UNKNOWNS, _MOST_EXACT = 420, 36
#: The degrees that are tried. A least order often needs a high one, for its apparent singularities.
_DEGREES = (2, 6, 14, 34, 82)
#: So many more equations than unknowns keep false guesses from wasting a proof.
_SPARE = 6
#: Sage's fast matrices need a prime below the first. All of them together get so many entries,
#: which take about two seconds.
_PRIME_BOUND, _MOST_ENTRIES = 2**23, 3 * 10**6
#: One table has at most so many entries, and so many primes may disagree with a guess.
_LARGEST_TABLE, _MOST_UNLUCKY = 3 * 10**5, 3
#: A shorter recurrence must fail at no more indices than this, or it only hides the first terms.
_MOST_FAILURES = 6

#: The `(i, j)` of each unknown.
_Support = list[tuple[int, int]]


@cache
def _prime_before(n: int) -> int:
    return next(p for p in range(n - 2, 2, -2) if all(p % m for m in range(3, isqrt(p) + 1, 2)))


def _primes() -> Iterator[int]:
    p = _PRIME_BOUND + 1
    while True:
        yield (p := _prime_before(p))


def _from_array(entries: Any, prime: int) -> Matrix:
    """Return an array of residues as a matrix, through the form in which Sage saves one. Its constructor is 100 times slower."""
    found = matrix(IntegerModRing(prime, is_field=True), *entries.shape)
    found._unpickle(
        (8, sys.byteorder == "little", entries.astype(numpy.uint64).tobytes(order="C")), 10
    )
    return found


def _table(sequence: Solution, first: int, support: _Support, prime: int | None) -> Matrix:
    """Return the matrix of the unknowns from `n =` ``first`` on, modulo ``prime`` if there is one."""
    checkpoint()
    order, degree = (max(part) for part in zip(*support))
    # If only each q-th term is not zero, the system falls into q parts, and each needs spare rows.
    places = [
        n for n, c in enumerate(sequence.values(first + 2 * _SPARE * (order + 1))[first:]) if c
    ]
    stride = math.gcd(*(n - places[0] for n in places)) or 1
    # Rows of zeros say nothing. And a quasi-polynomial can imitate a short recurrence for a while.
    spare = stride * _SPARE + sequence.recurrence.order + min(places, default=0)
    indices = range(first, first + len(support) + (stride - 1) * (degree + 1) + spare)
    if len(indices) * len(support) > _LARGEST_TABLE:
        raise GaveUp("its terms are too sparse for a guess")
    values = sequence.values(indices[-1] + order + 1)
    if prime is None:
        return matrix([[n**j * values[n + i] for i, j in support] for n in indices])
    residues = numpy.array(
        [int(c % prime) for c in values[first : indices[-1] + order + 1]], dtype=numpy.int64
    )
    n: Any = numpy.arange(first, indices[-1] + 1, dtype=numpy.int64) % prime
    powers: list[Any] = [n**0]
    for _ in range(degree):
        powers.append(powers[-1] * n % prime)
    shifts, degrees = numpy.transpose(support)
    terms = residues[numpy.arange(len(n))[:, None] + shifts]
    return _from_array(numpy.transpose(powers)[:, degrees] * terms % prime, prime)


def _first_relation(table: Matrix) -> Row | None:
    """Return the weights that give the first dependent column from those before it."""
    echelon = table.echelon_form()
    free = next((j for j in range(table.ncols()) if not echelon[j, j]), None)
    return None if free is None else [echelon[i, free] for i in range(free)]


def _reconstructed(sequence: Solution, first: int, support: _Support) -> Row | None:
    """Return the rational weights for the last unknown, from as many primes as settle them."""
    residues, modulus, before = [ZZ.zero()] * (len(support) - 1), ZZ.one(), None
    unlucky = 0
    for prime in islice(_primes(), _MOST_ENTRIES // (len(support) + _SPARE) ** 2):
        weights = _first_relation(_table(sequence, first, support, prime))
        unlucky += weights is not None and len(weights) != len(residues)
        if weights is None or unlucky > _MOST_UNLUCKY:
            return None
        if len(weights) == len(residues):
            scale = modulus * modulus.inverse_mod(prime)
            residues = [r + (ZZ(w) - r) * scale for r, w in zip(residues, weights)]
            modulus *= prime
            residues = [r % modulus for r in residues]
            with suppress(ArithmeticError, ValueError):
                found = [r.rational_reconstruction(modulus) for r in residues]
                if found == before:
                    return found
                before = found
    return None


def _sample(working: WorkingDomain, sequence: Solution) -> Solution | None:
    """Return the sequence at fixed values of the parameters."""
    if not isinstance(working, Parametric):
        return sequence
    parts = [at_a_point(working, row) for row in (sequence.initial, *sequence.recurrence.rows)]
    if None in parts:
        return None
    rows = [domain_of(working.constants).ring(part) for part in parts[1:]]
    return Solution(ShiftEquation(rows, sequence.recurrence.start), parts[0] or [])


def _guesses(working: WorkingDomain, sequence: Solution, first: int) -> list[_Support]:
    """Return the unknowns of the recurrences that the terms suggest, the least order first."""
    sample, order = _sample(working, sequence), sequence.recurrence.order + 1
    prime = next(_primes()) if working.constants.degree() == 1 else None
    found: list[_Support] = []
    for degree in _DEGREES if sample else ():
        order = min(order, (_MOST_UNKNOWNS if prime else _MOST_EXACT) // (degree + 1))
        if order < (2 if found or degree > _DEGREES[0] else 1) or sample is None:
            break
        support = [(i, j) for i in range(order) for j in range(degree + 1)]
        if (weights := _first_relation(_table(sample, first, support, prime))) is not None:
            found.insert(0, [u for u, c in zip(support, [*weights, 1]) if c])
            order = found[0][-1][0]
    return found


def _exactly(
    working: WorkingDomain, sequence: Solution, first: int, support: _Support
) -> list[Polynomial] | None:
    """Return the rows of a recurrence with these unknowns that fits the terms."""
    order, weights = support[-1][0], None
    if working.is_fast or len(support) <= _MOST_EXACT:
        checkpoint(working.is_fast or len(support) <= _MOST_EXACT // 3)

        if working.is_fast:
            weights = _reconstructed(sequence, first, support)
        else:
            *columns, last = map(list, _table(sequence, first, support, None).columns())
            weights = solution(columns, last, working)
    if weights is None:
        return None
    coefficients = dict(zip(support, [*weights, -1]))
    return [
        working.ring({j: c for (i, j), c in coefficients.items() if i == place})
        for place in range(order + 1)
    ]


def failures(recurrence: ShiftEquation, values: Row) -> list[int]:
    """Return the `n` before its start at which a recurrence does fail."""
    return [n for n in range(recurrence.start) if residual(recurrence.rows, values, n)]


def shortened(F: RationalFunctions, known: ShiftEquation, initial: Row) -> ShiftEquation:
    """Return the shortest recurrence that is found for a sequence, from its least start."""
    sequence, first = Solution(known, initial), known.first_regular()

    def candidates() -> Iterator[list[Polynomial]]:
        with suppress(GaveUp, ZeroDivisionError):  # the latter from an unlucky prime or point
            for support in _guesses(F.working, sequence, first):
                rows = _exactly(F.working, sequence, first, support)
                if rows is not None:
                    guessed = ShiftEquation(rows, first)
                    if are_same(
                        F, Solution(guessed, sequence.values(guessed.first_count())), sequence
                    ):
                        yield rows

    def from_least_start(rows: list[Polynomial]) -> tuple[ShiftEquation, int]:
        primitive = F.primitive(list(map(F.of, rows)))
        start = max([first, *(r + 1 for r in natural_roots(rows[-1] // primitive[-1]))])
        found = ShiftEquation(primitive, start).trimmed()
        failed = failures(found, sequence.values(found.start + found.order))
        return ShiftEquation(found.rows, max(failed, default=-1) + 1), len(failed)

    fallback, allowed = from_least_start(known.rows)
    shorter = map(from_least_start, candidates())
    return next(
        (found for found, failed in shorter if failed <= allowed + _MOST_FAILURES), fallback
    )
