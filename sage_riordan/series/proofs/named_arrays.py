"""The Riordan arrays behind a step by composition: its sum is an array times a vector, or times an array."""

from __future__ import annotations

from typing import NamedTuple

from sage.misc.misc_c import prod

from ...base.support.types import Coefficient
from ...logic.argument_reading import whole_scope
from ...logic.cells import NeedsRemainders, index_of
from ...logic.coefficient_laws import as_column, stretched
from ...logic.index_ring import IndexRing
from ...logic.summands import Extraction, Factorial, Power, Term, indices_of_factor
from ...logic.translation import Translator
from ...provers.prover_table import Accepted
from ...recipes.rationals import constant_recipe
from ...recipes.recipe import Recipe
from ...theories.calculus import operations as ops


class NamedArray(NamedTuple):
    d: Recipe
    h: Recipe
    is_exponential: bool


def _pair(
    ring: IndexRing, entry: Extraction, row: str, column: str
) -> tuple[Recipe, Recipe] | None:
    """Return `(d, h)`, if a coefficient is its entry in this row and this column."""
    series, depth, width = as_column(ring, entry), -entry.m.constant, -entry.m.slope(column)
    if (
        entry.m.indices != {row, column}
        or entry.m.slope(row) != 1
        or depth < 0
        or width <= 0
        or set(series.H) - {column}
    ):
        return None
    H = series.H.get(column, constant_recipe(ring.working, 1))
    return ops.shift(series.D, depth), ops.shift(H, width)


def _in_summand(ring: IndexRing, term: Term, k: str) -> list[NamedArray]:
    """Return the arrays whose entries a summand multiplies, but for factors without the index `k`."""
    powers = [f for f in term.of_kind(Power) if not ring.indices(f.base)]
    factors = [f for f in term.without(*powers).factors if k in indices_of_factor(ring, f)]
    entries = sorted((f for f in factors if isinstance(f, Extraction)), key=lambda f: f.m.slope(k))
    if len(entries) != 2 or len(factors) != 2 or entries[1].m.slope(k) != 1:
        return []
    n, m = (min(entry.m.indices - {k}, default="") for entry in entries)
    first, second = _pair(ring, entries[0], n, k), _pair(ring, entries[1], k, m)
    if first is None or n in indices_of_factor(ring, entries[1]):
        return []

    def ratio(index: str) -> Coefficient:
        return prod(
            (ring.value(f.base) ** f.m.slope(index) for f in powers), ring.working.work.one()
        )

    d, h = stretched(first[0], ratio(n)), stretched(ops.scale(first[1], ratio(k)), ratio(n))
    found = [NamedArray(d, h, Factorial(index_of(n)) in term.factors)]
    if second is not None and k not in ring.indices(term.rational):
        found.append(found[0]._replace(d=second[0], h=ops.scale(second[1], ratio(m))))
    return found


def arrays_of(source: Accepted) -> list[NamedArray]:
    """Return the one or two arrays of a step, if it has them."""
    step = source.inference()
    cells, ring = step.cells(), IndexRing(step.language.domain.working)
    if len(cells) != 1 or step.has_remainders:
        return []
    scope = whole_scope(step.indices)._replace(cell=cells[0][0])
    try:
        terms = Translator(step.language, ring).terms(step.goal.sides[0], scope)
    except NeedsRemainders:
        return []
    return _in_summand(ring, terms[0], step.witness[0].value) if len(terms) == 1 else []
