"""What the searches have rewritten. The provers offer it to the checker as steps."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ..base.support.types import Coefficient, FlatFraction
from ..logic.summands import Term
from .indices import Indices
from .region import Region


class Fact(NamedTuple):
    """That two sums of terms are equal on a ``region``, by the checker's ``rule`` for a ``summed`` index."""

    rule: str
    left: Sequence[Term]
    right: Sequence[Term]
    region: Region
    summed: str | None = None
    #: A part of a search may have other indices than the whole: their ``values``, where ``zeros`` are 0.
    values: Mapping[str, FlatFraction] = {}
    zeros: tuple[FlatFraction, ...] = ()


def within(
    indices: Indices,
    facts: Iterable[Fact],
    values: Mapping[str, FlatFraction],
    *zeros: FlatFraction,
) -> list[Fact]:
    """Return the facts of a part of a search as facts of the whole."""
    put = partial(indices.substituted, values=values)
    return [
        fact._replace(
            values={**values, **{name: put(f) for name, f in fact.values.items()}},
            zeros=(*zeros, *map(put, fact.zeros)),
        )
        for fact in facts
    ]


class Rewriting(NamedTuple):
    """The ``terms`` that something has become, and the ``facts`` that say so."""

    terms: list[Term]
    facts: list[Fact]

    def scaled(self, c: Coefficient) -> Rewriting:
        """Return the rewriting of a constant multiple."""

        def times(terms: Iterable[Term]) -> list[Term]:
            return [term.scaled(c) for term in terms]

        facts = [
            fact._replace(left=times(fact.left), right=times(fact.right)) for fact in self.facts
        ]
        return Rewriting(times(self.terms), facts)


def joined(parts: Iterable[Rewriting]) -> Rewriting:
    """Return the rewriting of a sum, from those of its parts."""
    found = Rewriting([], [])
    for terms, facts in parts:
        found.terms.extend(terms)
        found.facts.extend(facts)
    return found
