r"""
The search for a cone that proves an inequality in one index.

The difference `D` of the sides obeys a recurrence of some order `r`. A candidate is a list of combinations
`u_i` of the shifts of `D`. It is first tried at one large index, in numbers, and only then for all indices.

- If the recurrence has no negative coefficient, the shifts themselves will do.
- A hypergeometric part with the ratio `\rho` is removed by `u = D(n + 1) - \rho\, D(n)`, which is then treated alike.
- If one root of the recurrence is the largest, its direction attracts all others. So a simplex around that
  direction is mapped into itself by enough steps [IS2024]_.
- If several roots are the largest, the `u_i` are differences: lower bounds for the ratio of two terms.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count, product
from typing import Any

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.complex_mpfr import ComplexField
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from ..base.kernels.integer_roots import natural_roots
from ..base.support.bounded import GaveUp, require_time
from ..base.support.types import RationalNumber
from ..formulas.index_polynomials import factored_tree
from ..logic.cells import NeedsCases, index_of
from ..logic.checker import Derivation
from ..logic.goals import Goal, Step
from ..logic.sign_rules import LATEST_CONE, LONGEST_STRIDE, RayOfTerms, cone_weights, has_good_signs
from ..logic.term_systems import Rational, TermSystem, Vector, combination
from ..text.syntax.building import number, over
from ..text.syntax.tree import Node

#: The largest order of a recurrence, and the steps at which one is sought.
_LARGEST_ORDER, _STEPS = 10, (1, 2, 3, 4, 6)
#: A candidate is tried on the values at these distances from the start, and on the recurrence at the last.
_TRIED_PLACES = (40, 400, LATEST_CONE - 1000)
#: The corners of a simplex are rounded to so many bits.
_BITS = (4, 7, 12, 24)
#: In floats of 150 bits, a smaller number than this is taken for 0.
_ZERO = 2**-100
_Rows = list[list[Rational]]


def _recurrence(system: TermSystem, v: Vector, step: int) -> tuple[list[Vector], list[Rational]]:
    """Return the independent shifts of a vector by a ``step``, and the next one as a combination of those."""
    shifts = [v]
    while len(shifts) <= _LARGEST_ORDER:
        following = system.shifted(shifts[-1], step)
        if (weights := system.weights(shifts, [following])) is not None:
            return shifts, weights[0]
        shifts.append(following)
    raise GaveUp(f"its recurrence has an order past {_LARGEST_ORDER}")


def _degree(f: Rational) -> int:
    return int(f.numerator().degree() - f.denominator().degree())


def _limit(weights: Sequence[Rational]) -> tuple[int, Polynomial] | None:
    r"""Return `\kappa` and `\chi`, if the fastest solutions have the ratios `n^\kappa` times the roots of `\chi`."""
    r = len(weights)
    kappa = max((QQ((_degree(w), r - j)) for j, w in enumerate(weights) if w), default=None)
    if kappa is None or kappa.denominator() > 1:
        return None
    limits = [
        w.numerator().lc() / w.denominator().lc() if w and _degree(w) == kappa * (r - j) else 0
        for j, w in enumerate(weights)
    ]
    return int(kappa), QQ["z"]([*(-c for c in limits), 1])


def _roots(chi: Polynomial) -> list[tuple[Any, int]]:
    """Return the roots of a polynomial with their multiplicities, the largest first; of those, a positive one."""
    roots = [
        (z, e) for p, e in chi.squarefree_decomposition() for z in p.roots(ComplexField(150), False)
    ]
    return sorted(roots, key=lambda root: (-RealField(100)(abs(root[0])), -root[0].real()))


def _rounded(x: Any, bits: int) -> RationalNumber:
    return x.nearby_rational(max_error=abs(x) / 2**bits + _ZERO)


def _frames(chi: Polynomial) -> Iterator[tuple[Polynomial, list[Polynomial]]]:
    r"""
    Iterate over pairs of polynomials in the shift: one that keeps only the first root `\lambda`, and a basis of those that remove it.

    The first basis suits roots that are far smaller than `\lambda`. The second, of partial fractions, suits the others.
    """
    roots, r, z = _roots(chi), chi.degree(), ComplexField(150)["z"].gen()
    largest, rest = roots[0][0], chi(z) // (z - roots[0][0])
    centre = rest / rest(largest)
    yield centre, [(z / largest - 1) * (z / largest) ** j for j in range(r - 1)]
    parts = [
        (root, chi(z) // (z - root) ** i * largest**i)
        for root, e in roots[1:]
        for i in range(1, e + 1)
    ]
    sizes = matrix([p.padded_list(r) for p in (centre, *(p for _, p in parts))]).solve_left(
        vector([1] + [0] * (r - 1))
    )
    sides = []
    for root, p in parts:
        p *= max(abs(c) for c, (own, _) in zip(sizes[1:], parts) if own == root)
        sides.append(z.parent()([c.imag() if root.imag() < -_ZERO else c.real() for c in p]))
    yield centre, sides


def _simplices(chi: Polynomial) -> Iterator[list[list[RationalNumber]]]:
    """Iterate over the corners of simplices around the direction of the first root, with the shortest numbers first."""
    r = chi.degree()
    for bits, width, (centre, sides) in product(_BITS, (r, 4 * r), _frames(chi)):
        corners = [centre + width * side for side in (*sides, -sum(sides))]
        yield [[_rounded(c.real(), bits) for c in corner.padded_list(r)] for corner in corners]


def _differences(
    system: TermSystem, v: Vector, step: int, ratio: Rational, order: int
) -> list[Vector]:
    found = [v]
    while len(found) < order:
        found.append(combination([1, -ratio], [system.shifted(found[-1], step), found[-1]]))
    return found


def _by_roots(
    system: TermSystem, shifts: list[Vector], weights: list[Rational], step: int
) -> Iterator[list[Vector]]:
    if (limit := _limit(weights)) is None:
        return
    (kappa, chi), n = limit, system.n + 1
    (root, multiplicity), *others = _roots(chi)
    if root.real() <= 0 or abs(root.imag()) > _ZERO:
        return
    if multiplicity == 1 and all(abs(own) < root.real() - _ZERO for own, _ in others):
        scaled = [combination([n ** (-kappa * j)], [own]) for j, own in enumerate(shifts)]
        yield from ([combination(row, scaled) for row in corners] for corners in _simplices(chi))
    for exact in (own for own in chi.roots(multiplicities=False) if abs(own - root) < _ZERO):
        for alpha in sorted(range(-16 * step, 16 * step + 1), key=abs) if multiplicity > 1 else ():
            yield _differences(
                system, shifts[0], step, exact * n**kappa * (1 + alpha / (2 * n)), len(shifts)
            )


def _candidates(system: TermSystem, v: Vector, step: int) -> Iterator[list[Vector]]:
    """Iterate over the cones that may hold a vector, and be mapped into themselves by a multiple of the ``step``."""
    shifts, weights = _recurrence(system, v, step)
    yield shifts
    if len(shifts) == 1:
        return
    for monomial, c in v.items():
        part = {monomial: c}
        if (image := system.shifted(part, step)).keys() == part.keys():
            rest = combination([1, -image[monomial] / c], [shifts[1], v])
            yield from ([v, *cone] for cone in _candidates(system, rest, step))
            yield from (
                [part, *cone] for cone in _candidates(system, combination([1, -1], [v, part]), step)
            )
            break
    yield from _by_roots(system, shifts, weights, step)


def _tree(f: Rational, index: str) -> Node:
    top, bottom = (QQ[index](p.list()) for p in (f.numerator(), f.denominator()))
    return over(factored_tree(top / bottom.lc()), factored_tree(bottom.monic())) if f else number(0)


class ConeSearch:
    """The terms of an inequality in one index, from the ``start`` on which they obey one recurrence."""

    def __init__(self, derivation: Derivation, goal: Goal) -> None:
        self._derivation, self._goal = derivation, goal
        step = derivation.inference(Step("cone", goal))
        self._ray = ray = RayOfTerms(step)
        self.start = ray.first
        while not hasattr(self, "_system"):
            try:
                self._system = TermSystem(step.reading.numbers, ray.terms, ray.index, self.start)
            except NeedsCases as need:
                self.start = int(
                    max(
                        ray.scope(self.start).cell.given(f).least(index_of(ray.index))
                        for f in need.cases
                    )
                )
        self._shifts, self._weights = _recurrence(self._system, self._system.vector, 1)
        poles = (w.denominator()(self._system.n.numerator() + self.start) for w in self._weights)
        regular = self.start + max(
            (root + 1 for p in poles for root in natural_roots(p)), default=0
        )
        ray.require_before(regular + len(self._shifts))
        self._values = ray.values(ray.first, regular + len(self._shifts))

    def _window(self, n: int) -> list[RationalNumber]:
        """Return the values of `D` and of its shifts at an index, by the recurrence. A failure on the way is raised."""
        first, r, values = self._ray.first, len(self._shifts), self._values
        while first + len(values) < n + r:
            require_time()
            m = first + len(values) - r
            values.append(sum(w(m) * c for w, c in zip(self._weights, values[-r:])))
            if values[-1].sign() < self._ray.least:
                self._ray.require_outside([m + r])
        return values[n - first : n - first + r]

    def _stride(self, rows: _Rows) -> int | None:
        """Return the least stride for which a cone works at one large index."""
        n = self.start + _TRIED_PLACES[-1]

        def at(m: int) -> Any:
            return matrix(QQ, [[c(m) for c in row] for row in rows])

        def has_no_negative_weight(images: Any) -> bool:
            with suppress(ValueError):
                return min(basis.solve_left(images).list()) >= 0
            return False

        basis, steps = at(n), matrix.identity(QQ, len(self._shifts))
        if not has_no_negative_weight(steps[:1]):
            return None
        for stride in range(1, LONGEST_STRIDE + 1):
            require_time()
            steps = steps[1:].stack(vector([w(n + stride - 1) for w in self._weights]) * steps)
            if has_no_negative_weight(at(n + stride) * steps):
                places = (self.start + place for place in _TRIED_PLACES)
                is_entered = any(min(at(m) * vector(self._window(m))) >= 0 for m in places)
                return stride if is_entered else None
        return None

    def _first_start(self, rows: _Rows, stride: int) -> int | None:
        """Return an early index from which on a cone works."""
        weights = cone_weights(self._system, rows, stride)
        starts = (self.start + int(1.3**i) + i - 1 for i in count())
        while weights and (start := next(starts)) < self._ray.first + LATEST_CONE:
            require_time()
            has_values = all(has_good_signs([[c**2 + 1]], start, 0) for row in rows for c in row)
            if (
                has_values
                and has_good_signs(weights, start, self._ray.least)
                and self._ray.lies_in(rows, stride, start)
            ):
                return start
        return None

    def prove(self) -> int:
        """Return the position of the goal, or give up."""
        for step in _STEPS:
            for cone in _candidates(self._system, self._system.vector, step):
                rows = self._system.weights(self._shifts, cone)
                with suppress(ZeroDivisionError):
                    if (
                        rows
                        and (stride := self._stride(rows))
                        and (start := self._first_start(rows, stride)) is not None
                    ):
                        lists = (
                            Node("list", None, tuple(_tree(c, self._ray.index) for c in row))
                            for row in rows
                        )
                        return self._derivation.add(
                            Step(
                                "cone", self._goal, witness=(number(start), number(stride), *lists)
                            )
                        )
        raise GaveUp("no cone was found that holds its terms")

    def find_failure(self) -> None:
        """Raise the first failure of the goal, however far out; or run out of time."""
        r = len(self._shifts)
        values = self._window(n := self._ray.first + len(self._values) - r)
        for m in count(n):
            require_time()
            values = [*values[1:], sum(w(m) * c for w, c in zip(self._weights, values))]
            if values[-1].sign() < self._ray.least:
                self._ray.require_outside([m + r])
