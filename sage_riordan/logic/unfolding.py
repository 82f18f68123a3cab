"""Reading the coefficients of a series as the sequence that an earlier step has shown them to be."""

from __future__ import annotations

from collections.abc import Sequence

from ..text.syntax.building import ALWAYS
from ..text.syntax.tree import Node
from .argument_reading import Scope, whole_scope
from .cells import Cell, NeedsRemainders, index_of
from .coefficient_laws import SeriesNumbers
from .goals import Goal, require
from .index_ring import IndexRing
from .summands import Extraction, Term
from .translation import Translator


class Unfolding:
    r"""A ``sequence``: an accepted goal `f(n) = c\, [x^{n + s}] F` in one index."""

    def __init__(
        self, sequence: Goal, translator: Translator, ring: IndexRing, numbers: SeriesNumbers
    ) -> None:
        self._translator, self._ring, self._numbers = translator, ring, numbers
        require(len(sequence.indices) == 1, "a sequence needs one index")
        (n,), (left, right) = sequence.indices, sequence.sides
        terms = translator.terms(right, whole_scope([n]))
        factors = [factor for term in terms for factor in term.extractions]
        require(len(terms) == len(factors) == 1, "a sequence is not one coefficient")
        (term,), (own,) = terms, factors
        is_plain = term == Term(term.rational, (own,)) and not own.powers
        require(
            is_plain and own.m.slopes == index_of(n).slopes, "a sequence is no plain coefficient"
        )
        self._n, self._own, self._scale = n, own, ring.constant(ring.value(term.rational))
        # Outside its range, the sequence says nothing.
        self._formula = Node("cases", None, (left, sequence.range, right, ALWAYS))

    def _in_place_of(self, factor: Extraction, scope: Scope) -> list[Term]:
        at = scope._replace(letters={self._n: factor.m.plus(-self._own.m.constant)})
        try:
            return [term.scaled(~self._scale) for term in self._translator.terms(self._formula, at)]
        except NeedsRemainders:
            return [Term(self._ring.one, (factor,))]

    def of_term(self, term: Term, indices: Sequence[str]) -> list[Term]:
        """Return a term in these free indices, with the sequence for each coefficient of its series."""
        series = self._numbers.of(self._own.fixed)
        alike = [
            f for f in term.extractions if not f.powers and self._numbers.of(f.fixed) == series
        ]
        scope = Scope({}, (*indices, *sorted(term.summed)), Cell(term.conditions))
        found = [term.without(*alike)]
        for factor in alike:
            found = self._translator.product(found, self._in_place_of(factor, scope), scope)
        return found
