r"""
The sign of a sum of hypergeometric terms, in any number of indices.

A class of similar terms is a rational function times values of `\Gamma` at positive arguments, and powers. Its
linear factors cut a cell into parts on which each keeps its sign. So does a factor in one index, by its real
roots. Any other factor must have positive coefficients in coordinates that are at least 0 on the cell.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import combinations
from math import prod

from sage.matrix.constructor import matrix
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from ..base.kernels.multivariate import factored
from ..base.support.bounded import require_time
from ..base.support.types import FlatFraction
from .argument_reading import Scope
from .cells import Cell, NeedsCases, NeedsRemainders, index_of
from .coefficient_laws import SeriesNumbers
from .gamma_classes import Similar, similar_terms
from .goals import Refusal, by_rows, require
from .summands import Term, substituted
from .term_values import TermValues
from .vanishing import Vanishing

#: By Pólya's theorem, a positive polynomial may need the sum of its variables to such a power as a factor.
_POLYA_STEPS = 12
#: Where no sign is seen, the walls of a cell are taken off so many times.
_PEELINGS = 2
#: A point of a cell is sought among so many values of each index.
_TRIED_VALUES = 64
#: A cell with at most so many planes is taken one at a time.
_THIN = 12


class _NoSign(Refusal):
    """A polynomial was not seen to keep its sign."""


def live_classes(numbers: SeriesNumbers, terms: list[Term], cell: Cell) -> list[Similar]:
    """Return the classes of terms that are left on a cell, or ask for cases."""
    require(
        not any(term.summed or term.units for term in terms), "it has a sum, or a value of Gamma"
    )
    terms = [term for term in terms if all(map(cell.decides, term.conditions))]
    return similar_terms(
        numbers, numbers.ring, Vanishing(numbers, None).uncancelled(terms, cell), cell
    )


class Signs:
    """Finds where terms are below ``least`` in sign: with 0 that is negative, and with 1 also 0."""

    def __init__(self, numbers: SeriesNumbers, least: int) -> None:
        self._numbers, self._ring, self._least = numbers, numbers.ring, least
        self._values = TermValues(numbers.ring)

    def _by_coefficients(self, f: FlatFraction, cell: Cell) -> int:
        """Return the sign of a polynomial whose coefficients all have it, once some walls are its variables."""
        ring, names = self._ring, sorted(self._ring.indices(f) | cell.indices)
        variables = [ring.of(index_of(name)) for name in names]
        for walls in combinations(cell.forms, len(names)):
            slopes = matrix(QQ, [[wall.slope(name) for name in names] for wall in walls])
            if not slopes.is_invertible():
                continue
            values = (
                sum(c * (v - wall.constant) for c, v, wall in zip(row, variables, walls))
                for row in ~slopes
            )
            own = ring.substituted(f, dict(zip(names, values)))
            for _ in range(_POLYA_STEPS):
                require_time()
                terms = ring.monomials(own)
                if () in terms and all(c / terms[()] > 0 for c in terms.values()):
                    return int(terms[()].sign())
                own *= 1 + sum(variables)
        raise _NoSign("a polynomial is not seen to keep its sign")

    def _of_factor(self, f: FlatFraction, cell: Cell) -> int:
        """Return the sign of an irreducible polynomial on a cell that lies in no plane, or ask for cases."""
        ring = self._ring
        if f.numerator().degree() == 1:
            form = ring.inequality(f)
            if cell.decides(form.plus(-1)) or cell.decides(form.opposite()):
                return 1 if cell.implies(form) else -1
        if len(names := ring.indices(f)) > 1 or f.numerator().degree() == 1:
            return self._by_coefficients(f, cell)
        # It has no rational root, and changes its sign at each real one.
        p, n = ring.univariate(f.numerator()), index_of(min(names))
        above = [
            not cell.decides(n.plus(-int(root.floor()) - 1))
            for root in p.roots(AA, multiplicities=False)
        ]
        return int(p.leading_coefficient().sign()) * (-1) ** sum(above)

    def _of_polynomial(self, p: FlatFraction, cell: Cell) -> int:
        factors = [(self._ring.one * q, e) for q, e in factored(p.numerator())]
        unit = self._ring.value(p / prod((q**e for q, e in factors), start=self._ring.one))
        return int(unit.sign()) * prod(self._of_factor(q, cell) ** e for q, e in factors)

    def _of_class(self, similar: Similar, cell: Cell) -> int:
        ring, shape = self._ring, similar.shape
        require(
            not (similar.extractions or shape.others), "one of its factors is not hypergeometric"
        )
        for argument, _ in shape.gammas:
            require(
                cell.decides(ring.inequality(ring.one * argument).plus(-1)),
                "a factorial may have a negative argument",
            )
        for index, (top, bottom) in shape.ratios:
            if ring.value(ring.one * top / bottom) < 0:
                raise NeedsRemainders(index, 2)
        parts = similar.rational.numerator(), similar.rational.denominator()
        return prod(self._of_polynomial(ring.one * p, cell) for p in parts)

    def _sign(self, terms: list[Term], cell: Cell) -> int:
        """Return the sign of a sum of terms on a cell that lies in no plane, or ask for cases."""
        signs = {self._of_class(own, cell) for own in live_classes(self._numbers, terms, cell)}
        require(len(signs) < 2, "its terms are not similar, and have different signs")
        return min(signs, default=0)

    def failures(
        self, terms: list[Term], scope: Scope, peelings: int = _PEELINGS
    ) -> Iterator[Mapping[str, int]]:
        """Iterate over a point in each part of a cell on which the terms have too low a sign."""
        require_time()
        if (cell := scope.cell).is_empty:
            return
        if (equation := next(cell.equations(), None)) is not None:
            size, index = min((abs(slope), name) for name, slope in equation.slopes)
            if size > 1:
                raise NeedsRemainders(next(name for name, a in equation.slopes if a % size), size)
            values = {index: equation.solved_for(index)}
            yield from self.failures(
                substituted(self._ring, terms, values), scope.substituted(values), peelings
            )
            return
        if (planes := cell.slices(cell.forms, _THIN)) is not None:
            for plane in planes:
                yield from self.failures(terms, scope._replace(cell=cell.on(plane)), peelings)
            return
        names = [
            name
            for name in by_rows(scope.indices)
            if any(name in form.indices for form in scope.letters.values())
        ]
        try:
            sign = self._sign(terms, cell) if names else self._values.at(terms, {}).sign()
        except NeedsCases as need:
            for form in need.cases:
                yield from self.failures(terms, scope.given(form), peelings)
        except _NoSign:
            require(peelings, "a polynomial is not seen to keep its sign")
            for wall in cell.forms:
                yield from self.failures(terms, scope.given(wall.times(-1)), peelings - 1)
                scope = scope.given(wall.plus(-1))
            yield from self.failures(terms, scope, peelings - 1)
        else:
            if sign < self._least:
                point = next(cell.points(names, {}, _TRIED_VALUES), None)
                require(point is not None, "its terms have the wrong sign")
                yield scope.point(point or {})
