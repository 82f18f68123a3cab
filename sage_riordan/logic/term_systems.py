r"""
Terms in one index `n`, as a vector on which the shift `n \mapsto n + 1` acts linearly.

From some `n` on, a hypergeometric factor is a rational multiple of the one before. And a coefficient of a
holonomic series is a combination of the `r` before it. So each product of such factors, at any later index, is a
combination of finitely many *monomials*, with rational functions that have no pole from there on.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from math import prod
from typing import Any

from sage.matrix.constructor import matrix

from ..base.support.bounded import require_time
from ..base.support.types import FlatFraction
from ..theories.algebraic.elimination import full_effort
from ..theories.holonomic.closure import shortest_recurrence
from ..theories.holonomic.operators import ShiftEquation
from .cells import Cell, index_of
from .coefficient_laws import SeriesNumbers
from .gamma_classes import Shape
from .goals import require
from .index_ring import rising, small
from .summands import Term
from .term_signs import live_classes

#: A rational function of `n`.
Rational = Any
#: The term of a series, by its number, at a multiple of `n` plus a constant.
_Atom = tuple[int, int, int]
Monomial = tuple[Shape, tuple[_Atom, ...]]
Vector = dict[Monomial, Rational]
#: A vector may have so many monomials, and its terms may lie so far apart.
_MOST_MONOMIALS, _FARTHEST = 40, 200


def combination(weights: Sequence[Rational], vectors: Sequence[Vector]) -> Vector:
    found: dict[Monomial, Rational] = defaultdict(int)
    for weight, vector in zip(weights, vectors):
        for monomial, c in vector.items() if weight else ():
            found[monomial] += weight * c
    return {monomial: c for monomial, c in found.items() if c}


class TermSystem:
    """Some terms in one ``index`` from ``start`` on, as a ``vector``. If a later start is needed, that asks for cases."""

    def __init__(self, numbers: SeriesNumbers, terms: list[Term], index: str, start: int) -> None:
        self._ring, self._index = numbers.ring, index
        ray = Cell([index_of(index).plus(-start)])
        self.field = self._ring.working.ring.fraction_field()
        self.n = self.field.gen()
        classes = live_classes(numbers, terms, ray)
        #: For each series and each stride: its recurrence, and the least constant in its index.
        self._sequences: dict[tuple[int, int], tuple[ShiftEquation, int]] = {}
        self._reduced: dict[_Atom, dict[_Atom, Rational]] = {}
        factors = [factor for similar in classes for factor in similar.extractions]
        for factor in sorted(factors, key=lambda own: own.m.constant):
            require(not factor.powers, "a series has the index in an exponent")
            if (key := (numbers.of(factor.fixed), factor.m.slope(index))) not in self._sequences:
                recurrence = shortest_recurrence(factor.fixed, full_effort())
                require(
                    ray.decides(factor.m.plus(-recurrence.first_regular())),
                    "the order of a coefficient falls",
                )
                self._sequences[key] = recurrence, factor.m.constant
        self.ratios = {similar.shape: self._ratio(similar.shape) for similar in classes}
        vectors = []
        for similar in classes:
            atoms = [
                (numbers.of(f.fixed), f.m.slope(index), f.m.constant) for f in similar.extractions
            ]
            vectors.append(self._of_product(similar.shape, atoms))
        self.vector = combination([self.rational(similar.rational) for similar in classes], vectors)

    def rational(self, f: FlatFraction) -> Rational:
        return self.field(self._ring.univariate(f.numerator())) / self._ring.univariate(
            f.denominator()
        )

    def _ratio(self, shape: Shape) -> Rational:
        """Return the quotient of a hypergeometric factor at `n + 1` and at `n`. Where it is left, no Gamma has a pole."""
        ring, following = self._ring, {self._index: index_of(self._index).plus(1)}
        require(not shape.others, "one of its factors has no recurrence")
        ratio = prod((ring.one * top / bottom for _, (top, bottom) in shape.ratios), start=ring.one)
        for p, exponent in shape.gammas:
            argument = ring.one * p
            ratio *= (
                rising(
                    argument, ring.whole(ring.substituted(argument, following) - argument).constant
                )
                ** exponent
            )
        return self.rational(ratio)

    def _of_atom(self, atom: _Atom) -> dict[_Atom, Rational]:
        """Return a term of a series as a combination of the first ones of its stride."""
        number, stride, constant = atom
        recurrence, least = self._sequences[number, stride]
        for c in range(least, least + small(constant - least, _FARTHEST) + 1):
            if (number, stride, c) in self._reduced:
                continue
            found: dict[_Atom, Rational] = defaultdict(int)
            if (first := c - recurrence.order) < least:
                found[number, stride, c] = self.field.one()
            else:
                *lower, lead = (self.field(row(stride * self.n + first)) for row in recurrence.rows)
                for i, weight in enumerate(lower):
                    for own, value in self._reduced[number, stride, first + i].items():
                        found[own] -= weight / lead * value
            self._reduced[number, stride, c] = found
        return self._reduced[atom]

    def _of_product(self, shape: Shape, atoms: Sequence[_Atom]) -> Vector:
        found: Vector = defaultdict(int)
        for choice in product(*(self._of_atom(atom).items() for atom in atoms)):
            require_time()
            found[shape, tuple(sorted(atom for atom, _ in choice))] += prod(
                (c for _, c in choice), start=self.field.one()
            )
        return found

    def shifted(self, vector: Vector, steps: int) -> Vector:
        """Return a vector at `n +` ``steps``."""
        for _ in range(steps):
            weights = [c(self.n + 1) * self.ratios[shape] for (shape, _), c in vector.items()]
            images = [
                self._of_product(shape, [(s, q, c + q) for s, q, c in atoms])
                for shape, atoms in vector
            ]
            vector = combination(weights, images)
            small(len(vector), _MOST_MONOMIALS)
        return vector

    def applied(self, operators: Sequence[Sequence[Rational]]) -> list[Vector]:
        """Return `\\sum_j c_j(n)\\, D(n + j)` for each list of the `c_j`, where `D` is the sum of the terms."""
        shifts = [self.vector]
        while len(shifts) < max(map(len, operators)):
            shifts.append(self.shifted(shifts[-1], 1))
        return [combination(operator, shifts) for operator in operators]

    def weights(
        self, basis: Sequence[Vector], vectors: Sequence[Vector]
    ) -> list[list[Rational]] | None:
        """Return each of some vectors as a combination of others, if each is one."""
        require_time()
        monomials = list({monomial: None for vector in (*basis, *vectors) for monomial in vector})
        A, B = (
            matrix(
                self.field, len(own), len(monomials), [v.get(m, 0) for v in own for m in monomials]
            )
            for own in (basis, vectors)
        )
        try:
            return list(map(list, A.solve_left(B).rows()))
        except ValueError:
            return None


def sign_from(f: Rational, start: int) -> int | None:
    """Return 0 for the zero function, and 1 for one that is seen to be positive from ``start`` on, by its coefficients there."""
    top, bottom = (p(p.parent().gen() + start) for p in (f.numerator(), f.denominator()))
    is_positive = all(p[0] and all(c / bottom[0] >= 0 for c in p.list()) for p in (bottom, top))
    return 1 if is_positive else None if f else 0
