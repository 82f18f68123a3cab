"""A rule as terms in the distances from the edges of its range, for the searches that work on terms."""

from __future__ import annotations

from ...base.support.bounded import GaveUp
from ...provers.fact_goals import FactWriter
from ...provers.prover_table import Search
from ...text.syntax.building import form_tree, only_if, unused_letter
from ...text.syntax.cancelling import without_opposite_terms
from ...text.syntax.tree import Node
from ...text.terms.conditions import NotATerm
from ...text.terms.language import Language
from ...text.terms.term_reader import TermReader
from ...theories.hypergeometric.inequalities import SLOTS, index_form
from ...theories.hypergeometric.terms import Term
from ...theories.summation.columns_of_terms import Order
from ...theories.summation.derivation import Decision, Substitution, within
from ...theories.summation.one_index import decide_in_one_index, without_sums
from ...theories.summation.two_indices import decide_in_two_indices
from .frames import Frame


class FrameTerms:
    """Reads the formulas of a ``language`` on a ``frame``."""

    def __init__(self, language: Language, frame: Frame) -> None:
        if language.domain.constants is None:
            raise GaveUp(f"formulas are not read over {language.domain.field}")
        self._language, self._frame, self.reader = language, frame, TermReader(language)
        #: With one index, the terms are in `n` itself, which has this first value.
        self.start = 0
        if len(frame.edges) == 1 and frame.edges[0].slopes[0] == 1:
            self.start = max(-frame.edges[0].constant, 0)

    def _read(self, tree: Node) -> list[Term]:
        forms = (self.reader.indices.of(form.plus(-self.start)) for form in self._frame.inverse())
        edges = [index_form(slot).plus(-self.start) for slot in range(len(self._frame.edges))]
        return self.reader.read(tree, dict(zip(self._frame.letters, forms)), edges)

    def terms(self, formula: Node, condition: Node) -> list[Term]:
        """Return a formula where a condition holds. A part that cancels as it is written need be no term."""
        try:
            return self._read(only_if(formula, condition))
        except NotATerm:
            if (shorter := without_opposite_terms(formula)) is None:
                raise
            return self._read(only_if(shorter, condition))

    def decision(self, terms: list[Term], order: Order) -> Decision:
        """Return whether the searches take terms for 0 on the frame, or their first failure in this ``order``."""
        if len(self._frame.letters) == 2:
            return decide_in_two_indices(self.reader.indices, terms, order)
        found = decide_in_one_index(self.reader.indices, terms, self.start)
        return found._replace(failure=found.failure and (found.failure[0] - self.start,))

    def without_sums(self, terms: list[Term]) -> Search:
        """Return the facts that remove the sums from terms in one index, or give up."""
        return self.search(without_sums(self.reader.indices, terms, self.start))

    def _names(self) -> list[str]:
        """Return a letter for each index: that of the text, where it can be."""
        names, written = list(self._frame.letters), self.reader.names
        for slot in range(len(names), SLOTS):
            taken, wanted = [*names, *self._language.parameters], written.get(slot, "")
            spare = unused_letter([*taken, *written.values()], "jilrpqsuvw")
            names.append(wanted if wanted.isalnum() and wanted not in taken else spare)
        return names

    def search(self, decision: Decision) -> Search:
        """Return a decision with what is needed to state its facts in the letters of the rule."""
        indices, frame = self.reader.indices, self._frame
        edges = Substitution([indices.of(edge.plus(self.start)) for edge in frame.edges])
        directions = [
            form_tree(
                {name: form.slopes[slot] for name, form in zip(frame.letters, frame.inverse())}
            )
            for slot in range(len(frame.edges))
        ]
        writer = FactWriter(self._language.domain, indices, self._names())
        return Search(decision._replace(facts=within(decision.facts, edges)), writer, directions)
