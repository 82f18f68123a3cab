"""Linear dependencies among vectors of rational functions, whose weights may not have some of the variables."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import partial
from typing import Callable, Generic, TypeVar

from sage.arith.functions import lcm
from sage.arith.misc import gcd
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.structure.element import Matrix

from ..base.kernels.multivariate import announce
from ..base.support.bounded import GaveUp, bounded, require_time
from ..base.support.types import Coefficient, FlatFraction, FlatPolynomial
from ..logic.index_ring import IndexRing

_Name = TypeVar("_Name", bound=Hashable)

#: Ranks over the rationals are taken modulo this prime, the largest that LinBox holds in floats.
_PRIME = 8388593

#: An elimination whose entries get more terms than this would give a certificate that nobody reads.
_MOST_TERMS = 3000

#: One linear equation: the polynomial that each column has in it.
_Row = dict[int, FlatPolynomial]


def _without_content(row: _Row) -> _Row:
    common = gcd(sorted(row.values(), key=lambda p: p.number_of_terms()))
    return {i: p // common for i, p in row.items()} if row else row


def _eliminated(row: _Row, pivot: _Row, column: int) -> _Row:
    """Return a combination of two equations that lacks one column."""
    announce(*row.values(), *pivot.values())
    common = row[column].gcd(pivot[column])
    a, b = pivot[column] // common, row[column] // common
    found = {i: p for i in {*row, *pivot} if (p := a * row.get(i, 0) - b * pivot.get(i, 0))}
    if any(p.number_of_terms() > _MOST_TERMS for p in found.values()):
        raise GaveUp("its certificate would be too large")
    return _without_content(found)


def _solution(rows: list[_Row], last: int, one: FlatFraction) -> dict[int, FlatFraction]:
    """Return the solution of independent equations that is 1 in one column. The shortest entries are the pivots."""
    pivots: list[tuple[int, _Row]] = []
    while rows:
        choices = (
            (len(row), p.number_of_terms(), r, i)
            for r, row in enumerate(rows)
            for i, p in row.items()
            if i != last
        )
        *_, r, column = min(choices)
        pivots.append((column, pivot := rows.pop(r)))
        rows = [_eliminated(row, pivot, column) if column in row else row for row in rows]
    values = {last: one}
    for column, row in reversed(pivots):
        announce(*(p for f in values.values() for p in (f.numerator(), f.denominator())))
        values[column] = (
            -sum((p * values[i] for i, p in row.items() if i != column), 0 * one) / row[column]
        )
    return values


class Equations(Generic[_Name]):
    """
    Each of some ``columns`` is a combination of named ``vectors``, with polynomials for its weights.

    A dependency among the columns may have any variables of the ``ring`` but the ``bound`` ones.
    """

    def __init__(
        self,
        ring: IndexRing,
        bound: Sequence[FlatPolynomial],
        vectors: Mapping[_Name, Mapping[Hashable, FlatFraction]],
        columns: Sequence[Mapping[_Name, FlatPolynomial]],
    ) -> None:
        self._ring, self._bound, self._vectors, self._columns = ring, bound, vectors, columns
        free = (v for v in ring.flat.ring.gens() if v not in bound)
        self._point = {v: 101 + 58 * i * i + 29 * i for i, v in enumerate(free)}

    def _at_the_point(self, p: FlatPolynomial) -> FlatPolynomial:
        return p.subs({v: self._point[v] for v in p.variables() if v in self._point})

    def _polynomials(
        self, chosen: Sequence[int], change: Callable[[FlatPolynomial], FlatPolynomial]
    ) -> Iterator[_Row]:
        """Iterate over the components of some columns, each with its denominators cleared."""
        components: dict[Hashable, dict[_Name, tuple[FlatPolynomial, FlatPolynomial]]] = (
            defaultdict(dict)
        )
        for name in dict.fromkeys(name for i in chosen for name in self._columns[i]):
            for component, f in self._vectors[name].items():
                components[component][name] = change(f.numerator()), change(f.denominator())
        for fractions in components.values():
            require_time()
            below = lcm(list({bottom for _, bottom in fractions.values()}))
            tops = {name: top * (below // bottom) for name, (top, bottom) in fractions.items()}
            wholes = (
                (i, sum(c * tops[name] for name, c in self._columns[i].items() if name in tops))
                for i in chosen
            )
            yield {i: p for i, p in wholes if p}

    def _rows(self, chosen: Sequence[int]) -> list[_Row]:
        """Return the equations in some columns: one for each component, and each monomial in the bound variables."""
        rows: dict[Hashable, _Row] = defaultdict(dict)
        for component, row in enumerate(self._polynomials(chosen, lambda p: p)):
            for i, whole in row.items():
                for exponents, p in self._coefficients(whole, self._bound):
                    rows[component, exponents][i] = p
        return list(rows.values())

    def _rows_at_the_point(self) -> list[dict[int, Coefficient]]:
        """Return the equations in all columns, at one value of each free variable."""
        rows: dict[Hashable, dict[int, Coefficient]] = defaultdict(dict)
        for component, row in enumerate(
            self._polynomials(range(len(self._columns)), self._at_the_point)
        ):
            for i, whole in row.items():
                for exponents, c in whole.dict().items():
                    rows[component, exponents][i] = c
        return list(rows.values())

    def _coefficients(
        self, p: FlatPolynomial, variables: Sequence[FlatPolynomial]
    ) -> Iterator[tuple[tuple[int, ...], FlatPolynomial]]:
        if not variables:
            yield (), p
            return
        for e in range(p.degree(variables[0]) + 1):
            if part := p.coefficient({variables[0]: e}):
                yield from (((e, *rest), c) for rest, c in self._coefficients(part, variables[1:]))

    def _matrix(self, rows: Sequence[Mapping[int, Coefficient]]) -> Matrix:
        field = self._ring.flat.ring.base_ring()
        found = matrix(GF(_PRIME) if field.degree() == 1 else field, len(rows), len(self._columns))
        for r, row in enumerate(rows):
            for i, c in row.items():
                found[r, i] = c
        return found

    def _exact(self, chosen: Sequence[int]) -> dict[int, FlatPolynomial]:
        """Return the one dependency among some columns, with coprime polynomials for its weights."""
        rows = sorted(map(_without_content, self._rows(chosen)), key=len)
        sample = self._matrix(
            [
                {i: self._at_the_point(p).constant_coefficient() for i, p in row.items()}
                for row in rows
            ]
        )
        if len(independent := sample.pivot_rows()) != len(chosen) - 1:
            raise GaveUp("a dependency held by chance")
        values = _solution([rows[r] for r in independent], chosen[-1], self._ring.one)
        scale = self._ring.common_denominator(values.values())
        weights = {i: f * scale for i, f in values.items() if f}
        found = {i: f.numerator() / f.denominator().lc() for i, f in weights.items()}
        content = found[chosen[-1]].lc()
        if content.parent().degree() == 1:
            content = content.sign() * gcd([c for p in found.values() for c in p.coefficients()])
        return {i: found[i] / content for i in sorted(found)}

    def dependencies(self, first: int) -> Iterator[dict[int, FlatPolynomial]]:
        """Iterate over the dependency of each column from ``first`` on, on those before it, if it has one."""
        echelon = self._matrix(self._rows_at_the_point()).echelon_form()
        pivots = echelon.pivots()
        for last in range(first, len(self._columns)):
            if last not in pivots:
                yield bounded(
                    partial(
                        self._exact, [*(i for r, i in enumerate(pivots) if echelon[r, last]), last]
                    )
                )
