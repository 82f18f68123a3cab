r"""
Terms in several indices, as the columns of Riordan arrays.

Most such terms are `R\, [t^m]\, D H^u`, with a rational function `R`, once a common weight such as `n!/k!`
is divided out. The order `m` rises by 1 along the columns. In that form the checker can add them up.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from ..base.support.bounded import GaveUp
from ..base.support.types import FlatFraction
from ..logic.cells import Cell, Form, form_of
from ..logic.summands import Binomial, Factor, Factorial, Term, inverse
from ..summation.by_coefficients import Summation
from ..summation.coefficient_forms import all_ones, coefficient_forms
from ..summation.facts import Fact, Rewriting
from ..summation.region import Region
from ..summation.regrouping import regroupings
from ..summation.sum_series import SeriesFinder


def directions(cell: Cell, names: Sequence[str]) -> list[Form]:
    """Return the edges along which a cell is unbounded, the plainest first. Columns run along one."""
    found = set()
    for walls in combinations(cell.forms, len(names) - 1):
        rows = matrix(
            ZZ, len(walls), len(names), [wall.slope(name) for wall in walls for name in names]
        )
        if len(basis := rows.right_kernel().basis()) == 1:
            found |= {form_of(dict(zip(names, map(int, sign * basis[0])))) for sign in (1, -1)}
    edges = (d for d in found if all(wall.slope_along(d) >= 0 for wall in cell.forms))
    return sorted(edges, key=lambda d: (len(d.slopes), [-abs(d.slope(name)) for name in names], d))


class Columns:
    """Removes the sums from terms on a ``cell``, and writes them as columns along a ``direction``."""

    def __init__(
        self, finder: SeriesFinder, cell: Cell, names: Sequence[str], direction: Form
    ) -> None:
        self._finder, self._indices, self._names = finder, finder.indices, names
        self._direction, self._cell = direction, cell
        self._across = [other for other in directions(cell, names) if other != direction]

    def _weights(self, region: Region, terms: Sequence[Term]) -> Iterator[tuple[Factor, ...]]:
        """Iterate over the weights, such as `n!/k!`, that the terms may have in common."""
        for term in sorted(terms, key=lambda t: (bool(t.summed), not t.extractions))[:2]:
            with suppress(GaveUp):
                for part in Summation(region, self._finder.sequence).evaluated([term]).terms[:1]:
                    binomials = part.of_kind(Binomial) if part.extractions else []
                    fixed = (
                        f
                        for f in binomials
                        if not any(self._rise(a) for a in self._indices.arguments(f))
                    )
                    weight: list[Factorial | Binomial] = [*part.of_kind(Factorial), *fixed]
                    if region.has_values(
                        Term(self._indices.one, (*weight, *map(inverse, weight))), far=True
                    ):
                        yield tuple(weight)
        yield ()

    def _rise(self, f: FlatFraction) -> FlatFraction:
        return sum(a * self._indices.slope(f, name) for name, a in self._direction.slopes)

    def _with_one_coefficient(self, region: Region, term: Term) -> Term:
        """Return a term with a coefficient whose order rises by 1 along the columns, and not across them."""
        indices, given = self._indices, term.conditions
        if factors := indices.varying(term, self._names):
            forms = coefficient_forms(region, factors[0], given)
        else:  # a condition, or a wall, serves as the coefficient
            forms = [
                Term(indices.one, (all_ones(indices, f),)) for f in (*given, *self._cell.forms)
            ]
        for form in forms:
            m = form.extractions[0].m
            if m.slope_along(self._direction) == 1 and all(
                m.slope_along(d) <= 0 for d in self._across
            ):
                return term.without(*factors).times(form)
        raise GaveUp("one of its terms is no entry of a Riordan array")

    def _as_column(self, region: Region, weight: Sequence[Factor], term: Term) -> Rewriting:
        bare = term.scaled(1, *map(inverse, weight))
        for parts in regroupings(region, bare, self._names, 1, self._finder.sequence):
            with suppress(GaveUp):
                found = [
                    self._with_one_coefficient(region, part).scaled(1, *weight) for part in parts
                ]
                return Rewriting(found, [Fact("terms", [term], found, region)])
        raise GaveUp("one of its terms is no entry of a Riordan array")

    def rewriting(self, region: Region, terms: list[Term]) -> Rewriting:
        """Return the terms as columns, with the first weight that suits them all."""
        failures: dict[tuple[Factor, ...], GaveUp] = {}
        for weight in (weight for weight in self._weights(region, terms) if weight not in failures):
            try:
                finish = partial(self._as_column, region, weight)
                return Summation(region, self._finder.sequence, finish).evaluated(terms)
            except GaveUp as error:
                failures[weight] = error
        raise next(iter(failures.values()))
