r"""
First-order systems, and the scalar equation that one combination of their unknowns satisfies.

Every closure property is this one fact [Sta1980]_. If a vector `V` of series has `V' = AV` over
`K(x)`, then `s = v \cdot V` has `s' = (v' + vA) \cdot V`. So all derivatives of `s` lie in a space
of finite dimension, and the first linear relation among them is an equation for `s`. The same
goes for sequences with `V(n+1) = A(n) V(n)`, at each `n` past the poles of `A` and `v`.

Sage's ``OrePolynomialRing`` has least common multiples, but no products or substitutions, and it
computes over fractions. One elimination without fractions serves all of them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial, reduce
from itertools import chain
from typing import NamedTuple

from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.polynomial.polynomial_element import Polynomial

from ...base.fields.domain import WorkingDomain
from ...base.fields.domains import working_domain
from ...base.kernels.integer_roots import natural_roots
from ...base.kernels.multivariate import SPARE_VARIABLES, flat_ring, is_small_size
from ...base.support.bounded import GaveUp, bounded, checkpoint
from .operators import DifferentialEquation, ShiftEquation

#: Past this dimension, or this degree of a polynomial, an elimination would take minutes.
_LARGEST_DIMENSION, _LARGEST_DEGREE = 64, 4000

#: A row of elements of `K(x)`.
Functions = list[FractionFieldElement]


class RationalFunctions:
    """The field `K(x)`: in FLINT over ``QQ``, and otherwise in Singular, with the parameters."""

    def __init__(self, working: WorkingDomain) -> None:
        if working.constants is None:
            raise GaveUp(
                "equations are found over QQ, number fields and their rational function "
                f"fields, not over {working.field}"
            )
        self.working, self.flat = working, flat_ring(working.work)
        self.ring = working.ring if working.is_fast else self.flat.ring
        self.x, self.fractions = self.ring.gen(0), self.ring.fraction_field()
        self.zero, self.one = self.fractions.zero(), self.fractions.one()

    def of(self, p: Polynomial) -> FractionFieldElement:
        """Return a working polynomial."""
        return self.fractions(p) if self.working.is_fast else self.flat.from_fraction(p, p**0)

    def moved(self, f: FractionFieldElement, stride: int, offset: int) -> FractionFieldElement:
        """Return ``f`` at ``stride`` `x +` ``offset``."""
        point = [stride * self.x + offset, *self.ring.gens()[1:]]
        return self.fractions(f.numerator()(*point), f.denominator()(*point)) if f else f

    def allow(self, polynomials: Iterable[Polynomial]) -> None:
        """Come before arithmetic on these, so that it ends in bounded time."""
        # With several parameters, a product has far more terms than its factors.
        weight = 1 if self.working.is_fast else max(self.ring.ngens() - SPARE_VARIABLES - 2, 1) ** 2
        sizes = [(p.degree(), weight * p.number_of_terms()) for p in polynomials if p]
        if any(degree > _LARGEST_DEGREE for degree, _ in sizes):
            raise GaveUp(f"its equation has a degree past {_LARGEST_DEGREE}")
        checkpoint(self.working.is_fast or all(is_small_size(*size) for size in sizes))

    def cleared(self, functions: Functions) -> tuple[list[Polynomial], Polynomial]:
        """Return the numerators over one denominator, and that denominator."""
        self.allow(p for f in functions for p in (f.numerator(), f.denominator()))
        common = reduce(
            lambda a, b: a.lcm(b), (f.denominator() for f in functions), self.ring.one()
        )
        return [f.numerator() * (common // f.denominator()) for f in functions], common

    def primitive(self, functions: Functions) -> list[Polynomial]:
        """Return coprime working polynomials that are proportional to ``functions``."""
        tops = self.cleared(functions)[0]
        divisor = reduce(lambda a, b: a.gcd(b), tops)
        tops = [top // divisor for top in tops]
        return tops if self.working.is_fast else list(map(self.flat.to_polynomial, tops))

    def last_pole(self, functions: Functions) -> int:
        """Return the largest natural number that is a pole of one of ``functions``, or -1."""
        below = self.cleared(functions)[1]
        return max(
            natural_roots(below if self.working.is_fast else self.flat.to_polynomial(below)),
            default=-1,
        )

    def dependency(self, vectors: Iterable[Functions]) -> Functions:
        """Return the first linear relation among ``vectors``, by Bareiss's elimination."""
        basis: list[tuple[int, list[Polynomial]]] = []
        scales = []
        for vector in vectors:
            row, scale = self.cleared(vector)
            size, previous = len(row), self.ring.one()
            scales.append(scale)
            row += [self.ring(int(i == len(basis))) for i in range(size + 1)]
            for pivot, other in basis:
                self.allow([*row, *other])
                row = [(other[pivot] * a - row[pivot] * b) // previous for a, b in zip(row, other)]
                previous = other[pivot]
            if not any(row[:size]):
                break
            basis.append((min((c.degree(), i) for i, c in enumerate(row[:size]) if c)[1], row))
        return [self.fractions(c * scale) for c, scale in zip(row[size:], scales)]


class System(NamedTuple):
    """The ``matrix`` `A`, the ``vector`` `v`, and for sequences the `n` from which they hold."""

    matrix: list[Functions]
    vector: Functions
    start: int = 0


def _require_dimension(size: int) -> None:
    if size > _LARGEST_DIMENSION:
        raise GaveUp(f"its equation may have an order past {_LARGEST_DIMENSION}")


def companion(F: RationalFunctions, equation: DifferentialEquation | ShiftEquation) -> System:
    """Return the system for the first derivatives, or shifts, of a solution."""
    rows, start = equation if isinstance(equation, ShiftEquation) else (equation, 0)
    _require_dimension(len(rows) - 1)
    *lower, leading = map(F.of, rows)
    units = identity(F, len(lower))
    if isinstance(equation, ShiftEquation):
        start = equation.first_regular()
    return (
        System([*units[1:], [-p / leading for p in lower]], units[0], start)
        if lower
        else System([], [], start)
    )


def times_matrix(F: RationalFunctions, vector: Functions, matrix: list[Functions]) -> Functions:
    """Return a row times a matrix."""
    F.allow(p for f in vector for p in (f.numerator(), f.denominator()))
    return [
        sum((a * b for a, b in zip(vector, column) if a and b), F.zero) for column in zip(*matrix)
    ]


def direct_sum(F: RationalFunctions, a: System, b: System) -> System:
    """Return the system of a sum."""
    matrix = [row + [F.zero] * len(b.vector) for row in a.matrix]
    matrix += [[F.zero] * len(a.vector) + row for row in b.matrix]
    return System(matrix, a.vector + b.vector, max(a.start, b.start))


def kronecker(a: list[Functions], b: list[Functions]) -> list[Functions]:
    """Return the Kronecker product of two matrices."""
    _require_dimension(len(a) * len(b))
    return [[p * q for p in first for q in second] for first in a for second in b]


def matrix_sum(*matrices: list[Functions]) -> list[Functions]:
    """Return the sum of matrices."""
    return [[sum(entries) for entries in zip(*rows)] for rows in zip(*matrices)]


def identity(F: RationalFunctions, size: int) -> list[Functions]:
    """Return the identity matrix."""
    return [[F.one if i == j else F.zero for j in range(size)] for i in range(size)]


def product_system(F: RationalFunctions, a: System, b: System) -> System:
    """Return the system of a product of series, by Leibniz's rule."""
    left, right = (identity(F, len(system.vector)) for system in (a, b))
    matrix = matrix_sum(kronecker(a.matrix, right), kronecker(left, b.matrix))
    return System(matrix, kronecker([a.vector], [b.vector])[0])


def shifts(F: RationalFunctions, system: System) -> Iterator[Functions]:
    """Iterate over the vectors of `a_n, a_{n+1}, \\dots`."""
    vector = system.vector
    while True:
        yield vector
        vector = times_matrix(F, [F.moved(f, 1, 1) for f in vector], system.matrix)


def derivatives(F: RationalFunctions, system: System) -> Iterator[Functions]:
    """Iterate over the vectors of `s, s', s'', \\dots`."""
    vector = system.vector
    while True:
        yield vector
        moved = times_matrix(F, vector, system.matrix)
        vector = [f.derivative(F.x) + g for f, g in zip(vector, moved)]


def differential_equation_of(F: RationalFunctions, system: System) -> DifferentialEquation:
    """Return the equation of the series of a system."""
    return F.primitive(F.dependency(derivatives(F, system)))


def recurrence_of(F: RationalFunctions, system: System) -> ShiftEquation:
    """Return the recurrence of the sequence of a system."""
    start = max(system.start, F.last_pole([*system.vector, *chain(*system.matrix)]) + 1)
    return ShiftEquation(F.primitive(F.dependency(shifts(F, system))), start).trimmed()


def common_recurrence(recurrences: Sequence[ShiftEquation]) -> ShiftEquation:
    """Return a recurrence that the solutions of all of these obey: their least common multiple."""
    if len(recurrences) == 1:
        return recurrences[0]
    F = RationalFunctions(working_domain(recurrences[0].rows[0].base_ring()))
    systems = [companion(F, recurrence) for recurrence in recurrences]
    return bounded(lambda: recurrence_of(F, reduce(partial(direct_sum, F), systems)))
