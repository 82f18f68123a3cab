r"""
Truncated composition and reversion.
"""

from __future__ import annotations

from math import isqrt

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix

from ..support.caches import Prefix
from ..support.types import Coefficient
from .products import cleared, dot, product, quotient, reciprocal

#: From this many terms, one product of integer matrices repays the conversions.
_MATRIX_FROM = 64
#: The matrix of the powers is cut into so many bands.
_BANDS = 4


class Substitution:
    r"""
    The map `a \mapsto a(h)` modulo `x^n`, where `h(0) = 0`, by Brent and Kung's method.

    The outer polynomial is cut into blocks of `m \approx \sqrt{n}` terms. Each
    block is a combination of `1, h, \dots, h^{m-1}`, and Horner's rule in `h^m`
    joins them. The powers are kept, so that later calls cost half as much.
    """

    def __init__(self, inner: Polynomial, n: int) -> None:
        self.n = n
        inner = (inner.truncate(n) >> 1) << 1
        self._order = next((i for i in range(inner.degree() + 1) if inner[i]), max(n, 1))
        self._unit = inner >> self._order
        self._powers: Prefix[list[Polynomial]] = Prefix([inner.parent().one()])
        self._tables: dict[int, list[Matrix]] = {}

    def __call__(self, outer: Polynomial) -> Polynomial:
        n, order = self.n, self._order
        terms = outer.truncate(-(-n // order)).list()
        if self._unit.degree() <= 0:
            return self._at_monomial(terms)
        count, powers = self._powers.known
        m, powers = max(min(len(terms), count), isqrt(len(terms)), 1), list(powers)
        while len(powers) <= m:
            powers.append(product(powers[-1], self._unit, n - len(powers) * order))
        self._powers.offer(m, powers)
        blocks = [terms[i : i + m] for i in range(0, len(terms), m)]
        combine = (
            self._by_matrix if outer.base_ring() is QQ and n >= _MATRIX_FROM else self._by_sums
        )
        result, step = outer.parent().zero(), m * order
        for j, block in reversed(list(enumerate(combine(blocks, powers[:m])))):
            result = block + (product(result, powers[m], n - (j + 1) * step) << step)
        return result

    def _at_monomial(self, terms: list[Coefficient]) -> Polynomial:
        ring, scale = self._unit.parent(), self._unit[0]
        spread = [ring.base_ring().zero()] * ((len(terms) - 1) * self._order + 1)
        if terms:
            spread[:: self._order] = [c * s for c, s in zip(terms, scale.powers(len(terms)))]
        return ring(spread)

    def _by_sums(
        self, blocks: list[list[Coefficient]], powers: list[Polynomial]
    ) -> list[Polynomial]:
        values, m = [], len(powers)
        for j, block in enumerate(blocks):
            total, room = self._unit.parent().zero(), self.n - j * m * self._order
            for i, c in enumerate(block):
                shift = i * self._order
                total += (powers[i].truncate(room - shift) * c) << shift
            values.append(total)
        return values

    def _bands(self, powers: list[Polynomial]) -> list[Matrix]:
        """Return the matrix of the numerators of these powers, cut into bands of columns."""
        n, m = self.n, len(powers)
        if m not in self._tables:
            rows = [(p.numerator() << i * self._order).padded_list(n) for i, p in enumerate(powers)]
            width = -(-n // _BANDS)
            self._tables[m] = [
                matrix(ZZ, [row[first : first + width] for row in rows])
                for first in range(0, n, width)
            ]
        return self._tables[m]

    def _by_matrix(
        self, blocks: list[list[Coefficient]], powers: list[Polynomial]
    ) -> list[Polynomial]:
        """Combine the blocks in products of integer matrices. Each takes only the bands that it reaches."""
        m, ring = len(powers), self._unit.parent()
        scales = [~QQ(p.denominator()) for p in powers]
        weights = [cleared([c * s for c, s in zip(block, scales)], QQ) for block in blocks]
        left = matrix(ZZ, len(blocks), m, [row + [0] * (m - len(row)) for row, _ in weights])
        rooms = [self.n - j * m * self._order for j in range(len(blocks))]
        tops: list[list[Coefficient]] = [[] for _ in blocks]
        for band in self._bands(powers):
            count, width = sum(len(top) < room for top, room in zip(tops, rooms)), band.ncols()
            flat = (left[:count] * band).list()
            for j in range(count):
                tops[j] += flat[j * width : (j + 1) * width]
        whole = ring.change_ring(ZZ)
        return [
            ring(whole(top[:room])) / denominator
            for top, room, (_, denominator) in zip(tops, rooms, weights)
        ]


def lagrange_reversion(w: Polynomial, n: int) -> Polynomial:
    r"""
    Return the compositional inverse of ``w`` modulo `x^n` by Lagrange's formula.

    Coefficient `k` is `[x^{k-1}] (x/w)^k / k`. With `k = im + j` it is one inner
    product of `(x/w)^{im}` and `(x/w)^j`, so `2\sqrt{n}` products give them all.
    """
    if n <= 1:
        return w.parent().zero()
    zero, m = w.base_ring().zero(), isqrt(n)
    g = reciprocal(w >> 1, n - 1)
    small = [w.parent().one()]
    for _ in range(m):
        small.append(product(small[-1], g, n - 1))
    columns = [p.padded_list(n - 1) for p in small[1:]]
    terms, large = [zero], small[0]
    for start in range(0, n - 1, m):
        if start:
            large = product(large, small[m], n - 1)
        row = large.list()
        for k, column in zip(range(start + 1, n), columns):
            terms.append(dot(row, column[k - 1 :: -1], zero) / k)
    return w.parent()(terms)


def newton_reversion(w: Polynomial, n: int) -> Polynomial:
    """Return the compositional inverse of ``w`` modulo `x^n` by Newton's iteration."""
    x = w.parent().gen()
    if n <= 2:
        return (x * ~w[1]).truncate(n)
    half = (n + 1) // 2
    known = newton_reversion(w, half)
    at_known = Substitution(known, n)
    error = (at_known(w) - x) >> half
    return known - (quotient(error, at_known(w.derivative()), n - half) << half)


def reversion(w: Polynomial, n: int) -> Polynomial:
    r"""Return the compositional inverse of ``w`` modulo `x^n`, where `w(0) = 0 \neq w'(0)`."""
    if w.base_ring() is QQ and n > 1:
        return w.truncate(n).revert_series(n)
    return lagrange_reversion(w, n)
