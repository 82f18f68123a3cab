r"""
The A- and Z-sequences, the production matrix, and the recurrence among entries.

=============  ====================  ===================
sequence       ordinary              exponential
=============  ====================  ===================
`A`            `h = x\, A(h)`        `h' = A(h)`
`Z`            `d = d_0/(1 - xZ(h))` `d' = d\, Z(h)`
=============  ====================  ===================
"""

from __future__ import annotations

from math import perm

from sage.rings.integer_ring import ZZ

from ...base.support.memory import NUMBER_BYTES, require_bytes, require_count
from ...base.support.types import Coefficient, Row
from ...formulas.entry_recurrence import EntryRecurrence
from ...matrices.weights import ORDINARY, Weights, classical_weights
from ...series.element.generating_function import GeneratingFunction
from ...theories.holonomic.fast_terms import require_table
from ..rows.pair import SeriesPair
from ..rows.row_choice import as_relation


def _is_ordinary(weights: Weights) -> bool:
    return classical_weights(weights) is ORDINARY


def A_sequence(pair: SeriesPair) -> GeneratingFunction:
    is_ordinary, inverse = _is_ordinary(pair.weights), pair.h_inverse
    return inverse.parent().gen() / inverse if is_ordinary else ~inverse.derivative()


def Z_sequence(pair: SeriesPair) -> GeneratingFunction:
    d, x = pair.d, pair.d.parent().gen()
    at_h = (1 - d._constant_term() / d) / x if _is_ordinary(pair.weights) else d.derivative() / d
    return at_h(pair.h_inverse)


def h_from_A(weights: Weights, A: GeneratingFunction) -> GeneratingFunction:
    return (A.parent().gen() / A if _is_ordinary(weights) else (~A).integral()).reverse()


def d_from_Z(weights: Weights, Z_at_h: GeneratingFunction) -> GeneratingFunction:
    """Return `d/d(0)`, given `Z(h)`."""
    return weights.kernel(classical_weights(weights).after_zero(Z_at_h))


def inverse_sequences(pair: SeriesPair) -> tuple[GeneratingFunction, GeneratingFunction]:
    """Return `A` and `Z` of the inverse array, which take no reversion."""
    d, h = pair.d, pair.h
    if _is_ordinary(pair.weights):
        return h.parent().gen() / h, (-d / d._constant_term() + 1) / h
    return ~h.derivative(), -d.derivative() / (d * h.derivative())


def production_entry(weights: Weights, A: Row, Z: Row, i: int, k: int) -> Coefficient:
    """Return entry `(i, k)` of the production matrix with these terms of `A` and `Z`."""
    if not 0 <= k <= i + 1:
        return 0
    if _is_ordinary(weights) or k == i + 1:
        return A[i - k + 1] if k else Z[i]
    return perm(i, i - k) * (Z[i - k] + (k * A[i - k + 1] if k else 0))


def sequences_from_columns(weights: Weights, first: Row, second: Row) -> tuple[Row, Row]:
    """Return the terms of `A` and `Z`, given two columns of the production matrix."""
    if _is_ordinary(weights):
        return second, first
    Z = [z / ZZ(i).factorial() for i, z in enumerate(first)]
    return [a / ZZ(i).factorial() - (Z[i - 1] if i else 0) for i, a in enumerate(second)], Z


def require_block(n: int, weights: Weights, *series: GeneratingFunction) -> None:
    """Refuse a matrix of size ``n`` that is filled with terms of ``series``, if it cannot fit."""
    what = f"a matrix of size {n}"
    require_count("max_entries", n * n, what)
    require_bytes(NUMBER_BYTES * n * n, what)
    for s in series:
        require_table(weights.sequence_of(s)._recipe, n, n * n, what)


def ordinary_recurrence(pair: SeriesPair) -> EntryRecurrence:
    """Return the minimal polynomial of `h`, read on the entries."""
    relation = as_relation(pair.h._equation_rows())
    first = min(j for i, j in relation if i == 0)
    lead = relation.pop((0, first))
    return EntryRecurrence(
        {(i, j - first): pair.domain.lower(-c / lead) for (i, j), c in relation.items()}, first
    )
