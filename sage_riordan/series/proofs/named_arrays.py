"""The Riordan array behind a step by composition, if its sum is an array times a vector."""

from __future__ import annotations

from sage.misc.misc_c import prod

from ...base.support.types import Coefficient
from ...logic.cells import NeedsRemainders, index_of
from ...logic.coefficient_laws import as_column, stretched
from ...logic.index_ring import IndexRing
from ...logic.summands import Power
from ...logic.translation import Scope, Translator
from ...provers.prover_table import Accepted
from ...recipes.rationals import constant_recipe
from ...recipes.recipe import Recipe
from ...theories.calculus import operations as ops


def array_of(source: Accepted) -> tuple[Recipe, Recipe] | None:
    """Return `(d, h)`, if the summand is its entry `(n, k)`, but for a constant, times term `k` of a series."""
    step = source.inference()
    cells = step.cells()
    if len(step.indices) != 1 or len(cells) != 1 or step.has_remainders:
        return None
    (n,), k, ring = step.indices, step.witness[0].value, IndexRing(step.language.domain.working)
    scope = Scope({n: index_of(n)}, (n,), cells[0][0])
    try:
        terms = Translator(step.language, ring).terms(step.goal.sides[0], scope)
    except NeedsRemainders:
        return None
    if len(terms) != 1 or len(terms[0].extractions) != 2 or ring.indices(terms[0].rational):
        return None
    array, sequence = terms[0].extractions
    powers = terms[0].without(array, sequence).factors
    column, depth, width = as_column(ring, array), -array.m.constant, -array.m.slope(k)
    is_vector = sequence.m == index_of(k) and n not in as_column(ring, sequence).H
    is_entry = array.m.slope(n) == 1 and depth >= 0 and width > 0 and n not in column.H
    if not (
        is_vector
        and is_entry
        and all(isinstance(f, Power) and not ring.indices(f.base) for f in powers)
    ):
        return None

    def ratio(index: str) -> Coefficient:
        gains = (ring.value(f.base) ** f.m.slope(index) for f in powers if isinstance(f, Power))
        return prod(gains, ring.working.work.one())

    H = ops.scale(column.H.get(k, constant_recipe(ring.working, 1)), ratio(k))
    return stretched(ops.shift(column.D, depth), ratio(n)), stretched(ops.shift(H, width), ratio(n))
