r"""
Terms modulo an integer.

A single term may have denominators that are not prime to the modulus `m`, though the sum has none. So all
terms are multiplied by a *scale* `s` that clears those, and the sum is taken modulo `ms`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import lcm

from sage.rings.integer_ring import ZZ

from ..base.support.types import FlatFraction
from ..theories.residues.schemes import Linear
from .cells import Cell, Form
from .goals import require
from .index_ring import IndexRing
from .summands import Term, support


def live_terms(ring: IndexRing, terms: Iterable[Term], cell: Cell) -> Iterator[Term]:
    """Iterate over the terms that may be other than 0 on a cell."""
    require(ring.working.is_fast, "its numbers are not rational")
    for term in terms:
        inside = cell.given(*term.conditions)
        if not inside.given(*support(ring, term.factors, inside)).is_empty:
            yield term


def denominator_of(ring: IndexRing, polynomial: FlatFraction) -> int:
    return lcm(*(int(c.denominator()) for c in ring.monomials(polynomial).values()))


def scale_for(denominators: Iterable[int], m: int) -> int:
    """Return the part of a common denominator that is made of the primes of `m`."""
    common = ZZ(lcm(*denominators))
    return int(common // common.prime_to_m_part(m))


def linear(form: Form, names: Sequence[str]) -> Linear:
    return Linear(tuple(form.slope(name) for name in names), form.constant)
