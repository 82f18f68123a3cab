r"""
Recurrences among the entries of an exponential array, with coefficients polynomial in `n` and `k`.

Let `Q`, `P` and `R` be polynomials in `x` and `h`, with

.. MATH:: Q\, h' = R, \qquad Q\, d'/d + Q_h\, h' = P.

Then the columns `D_k = d h^k` satisfy `\sum q_{ij}\, x^i D_{k+j}' = P D_k + k R D_{k-1}`. Terms
suggest the polynomials, and ``equals`` proves the two equations. Comparing the coefficients of
`x^{n-1}` gives the recurrence. Failing that, one of the second order is sought, as the central
factorial numbers have. If `h` is algebraic, its equation gives one too.
"""

from __future__ import annotations

from collections import defaultdict
from typing import Callable

from sage.misc.misc_c import prod
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ...base.fields.towers import parameters
from ...base.kernels.linear import solution
from ...base.kernels.products import power, product
from ...base.support.types import Coefficient, Ring, Row
from ...formulas.entry_recurrence import EntryRecurrence
from ...recipes.rationals import constant_recipe
from ...series.element.generating_function import GeneratingFunction
from ...text.syntax.vocabulary import index_names
from ...theories.elementary.simplification import can_evaluate, simplified
from ...theories.holonomic.fast_terms import terms
from ..rows.columns import by_products
from ..rows.ordinary import Relation
from ..rows.pair import SeriesPair
from ..rows.row_choice import as_relation

#: The degrees in `x` and in `h` that are tried, the smallest first. The classical arrays need 2.
_SHAPES = sorted(
    ((i, j) for i in range(7) for j in range(5) if (i + 1) * (j + 1) <= 12),
    key=lambda shape: (shape[0] + 1) * (shape[1] + 1),
)
#: So many more terms are compared than there are unknowns in one polynomial, times three.
_SPARE = 4
#: The most unknowns over ``QQ``. Elsewhere this allows six monomials in each polynomial.
_LARGEST = 36
#: So many rows give twice as many equations as a recurrence of the second order has unknowns.
_TABLE = 14

_Polynomials = list[dict[tuple[int, int], Coefficient]]
#: The coefficients of `t(n - i, k + j)`, where `t` is an entry without its weight.
_Relation = dict[tuple[int, int], MPolynomial]


def _suggested(
    pair: SeriesPair, shape: tuple[int, int], lowest: tuple[int, int]
) -> _Polynomials | None:
    """Return `Q`, `P` and `R` that fit the first terms, where `Q` has the monomial ``lowest``."""
    monomials = sorted(
        ((i, j) for i in range(shape[0] + 1) for j in range(shape[1] + 1)),
        key=lambda m: (sum(m), m[1]),
    )
    if lowest not in monomials:
        return None
    order = int(pair.d.valuation())
    n = 3 * len(monomials) + _SPARE + order
    d, h = (terms(s._recipe, n + 1) for s in (pair.d, pair.h))
    powers = [power(h, j, n + 1) for j in range(shape[1] + 1)]

    def column(first: Polynomial, second: Polynomial, i: int) -> Row:
        return [c for p in (first, second) for c in (p << i).truncate(n).padded_list(n)]

    columns = [column(-powers[j], 0 * h, i) for i, j in monomials]
    columns += [column(0 * h, -product(d, powers[j], n), i) for i, j in monomials]
    in_q = {
        (i, j): column(
            product(powers[j], h.derivative(), n), product(d, powers[j], n + 1).derivative(), i
        )
        for i, j in monomials[monomials.index(lowest) :]
    }
    target = [-c for c in in_q.pop(lowest)]
    found = solution([*columns, *in_q.values()], target, pair.working)
    if found is None:
        return None
    count = len(monomials)
    parts = (
        {lowest: 1, **dict(zip(in_q, found[2 * count :]))},
        *(dict(zip(monomials, found[s:])) for s in (count, 0)),
    )
    return [{m: c for m, c in part.items() if c} for part in parts]


def _is_proved(pair: SeriesPair, Q: Relation, P: Relation, R: Relation) -> bool:
    d, h, x = pair.d, pair.h, pair.h.parent().gen()

    def value(
        part: Relation, f: Callable[[GeneratingFunction], GeneratingFunction]
    ) -> GeneratingFunction:
        constants = ((x._new(constant_recipe(pair.working, c)), i, j) for (i, j), c in part.items())
        return sum((c * x**i * f(h**j) for c, i, j in constants), 0 * x)

    sides = [
        (value(Q, lambda s: s * h.derivative()), value(R, lambda s: s)),
        (value(Q, lambda s: (d * s).derivative()), value(P, lambda s: d * s)),
    ]
    return all(left.equals(right) is True for left, right in sides)


def _of_columns(ring: Ring, Q: Relation, P: Relation, R: Relation) -> _Relation:
    """Return the relation from the coefficients of `x^{n-1}`."""
    n, k = ring.gens()
    relation: _Relation = defaultdict(ring.zero)
    for (i, j), c in Q.items():
        relation[i, j] += c * (n - i)
    for (i, j), c in P.items():
        relation[i + 1, j] -= c
    for (i, j), c in R.items():
        relation[i + 1, j - 1] -= c * k
    return {ij: c for ij, c in relation.items() if c}


def _second_order(pair: SeriesPair, ring: Ring) -> _Relation | None:
    """Return a proved relation for `n(n - 1)\\, t(n, k)` from the two rows above, if there is one."""
    (n, k), zero = ring.gens(), pair.working.work.zero()
    count = _TABLE
    columns = list(by_products(pair, count))
    places = [(a, b) for a in range(count) for b in range(a + 1)]

    def column(i: int, j: int, c: MPolynomial) -> Row:
        inside = ((0 <= b + j <= a - i, a, b) for a, b in places)
        return [
            c(a, b) * columns[b + j][a - i - b - j] if is_in else zero for is_in, a, b in inside
        ]

    unknowns = [
        (i, j, _falling(k, -j) * n**p * k**q)
        for j in (-2, -1, 0, 1, 2)
        for i in (2, 1)
        for p in range(3)
        for q in range(3 + min(j, 0) - p)
    ]
    found = solution([column(*u) for u in unknowns], column(0, 0, n * (n - 1)), pair.working)
    relation: _Relation = defaultdict(ring.zero, {(0, 0): n * (n - 1)})
    for (i, j, monomial), c in zip(unknowns, found or []):
        relation[i, j] -= c * monomial
    relation = {ij: c for ij, c in relation.items() if c}
    # Over d h^k, the relation is a polynomial of degree 2 in k, so three columns prove it.
    is_proved = found and all(_applied(pair, relation, b).equals(0) is True for b in (2, 3, 4))
    return relation if is_proved else None


def _applied(pair: SeriesPair, relation: _Relation, k: int) -> GeneratingFunction:
    """Return the generating function in `n` of a relation in one column."""
    x = pair.h.parent().gen()
    total = 0 * x
    for (i, j), polynomial in relation.items():
        for (p, q), c in polynomial.dict().items():
            term = (
                x._new(constant_recipe(pair.working, c * k**q)) * x**i * pair.d * pair.h ** (k + j)
            )
            for _ in range(p):
                term = x * term.derivative()
            total += term
    return total


def _falling(v: MPolynomial, count: int) -> MPolynomial:
    return prod((v - m for m in range(count)), v.parent().one())


def _cost(relation: _Relation) -> tuple[int, int]:
    """Return the number of entries in the newest row of a relation, and in all of it."""
    return sum(i == 0 for i, _ in relation), len(relation)


def _weighted(pair: SeriesPair, relation: _Relation, names: list[str]) -> EntryRecurrence:
    """Return a relation among the `t(n, k) = k!\\, T(n, k)/n!` as one among the entries."""
    n, k = next(iter(relation.values())).parent().gens()
    top = min(i for i, _ in relation)
    first = min(j for i, j in relation if i == top)
    # Times n!/k!, this is t(n - i, k + j) = n(n - 1)...(n - i + 1) (k + j)!/k! T(n - i, k + j).
    rows = {
        (i - top, j - first): c * _falling(n, i) * _falling(k + j, j) // _falling(k, -j)
        for (i, j), c in relation.items()
    }
    rows, first_row = {ij: c(n + top, k - first) for ij, c in rows.items()}, 1
    # A common factor is cancelled if it is not zero from the first row and the first column on.
    for factor in [*(n + m for m in range(top + 1)), n - 1, *(k - m for m in range(first))]:
        if all(not c.subs({factor.lm(): -factor.constant_coefficient()}) for c in rows.values()):
            rows = {ij: c // factor for ij, c in rows.items()}
            if factor == n - 1:  # it vanishes in row 1, where the rule then says nothing
                first_row = 2
    leading, lower = rows.pop((0, 0)), pair.domain.lower
    ring = PolynomialRing(pair.domain.field, names)

    def public(c: MPolynomial) -> MPolynomial:
        return ring({e: lower(value / leading.lc()) for e, value in c.dict().items()})

    return EntryRecurrence(
        {ij: public(-c) for ij, c in rows.items()}, max(first, 0), public(leading), first_row
    )


def exponential_recurrence(pair: SeriesPair) -> EntryRecurrence:
    """Return the shortest recurrence that is found and proved, with `l = 1` if there is one."""
    names = index_names(parameters(pair.domain.field))[:2]
    ring = PolynomialRing(pair.working.work, "n_, k_")
    searchable = can_evaluate(pair.d._recipe) and can_evaluate(pair.h._recipe)
    for lowest in ((0, 0), (1, 0), (0, 1)) if searchable and pair.d else ():
        found: list[_Polynomials] = []
        limit = pair.working.affordable(_LARGEST) // 3
        for i, j in _SHAPES:
            if (i + 1) * (j + 1) <= limit and (parts := _suggested(pair, (i, j), lowest)):
                found.append(parts)
                limit = min(limit, (i + 1) * (j + 1) + 2)  # a little more may have fewer terms
        for parts in sorted(found, key=lambda parts: _cost(_of_columns(ring, *parts))):
            if _of_columns(ring, *parts) and _is_proved(pair, *parts):
                return _weighted(pair, _of_columns(ring, *parts), names)
    if (
        searchable
        and not simplified(pair.h._recipe).algebraic
        and (second := _second_order(pair, ring))
    ):
        return _weighted(pair, second, names)
    try:
        equation = as_relation(pair.h._equation_rows())
    except ValueError:
        raise ValueError(
            "no recurrence is known for this array: d'/d and h' were not proved to be short "
            "fractions in x and h, nor h to be algebraic; production_matrix(n) always exists"
        ) from None
    return _weighted(pair, {ij: ring(c) for ij, c in equation.items()}, names)
