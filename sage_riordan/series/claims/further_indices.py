"""
A rule with more whole-number letters than the provers run over.

They prove it with the further indices as generic parameters. That carries over to whole numbers where
:mod:`.provisos` says so. If this leaves out only the first values of an index, each of those is a
claim with one index fewer. A failure is always one at whole numbers, of the rule as it is written.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import combinations
from typing import Callable

from ...base.support.bounded import GaveUp, budget, require_time
from ...base.support.poles import Pole
from ...base.support.truth import NO, UNDECIDED, YES
from ...text.syntax.building import (
    all_of,
    conjuncts,
    letters,
    minus,
    number,
    related,
    symbol,
    with_values,
)
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.lines import Rule
from ...text.terms.tree_values import TreeValues
from ...text.writing.sentences import Sentence
from .findings import Finding, both_values, combined_truth, proved_for
from .index_choice import Indexing
from .provisos import Known, Provisos

#: Values are compared until the indices add up to this much past their least values: at first, and
#: when there is no proof. The second search also ends after so many seconds.
_FIRST_TOTAL, _LAST_TOTAL, _SECONDS = 3, 60, 2
#: Up to so many first values of an index are taken one by one.
_MOST_EDGES = 4


def _with_total(size: int, total: int) -> Iterator[tuple[int, ...]]:
    """Iterate over the tuples of natural numbers with this sum, in their order."""
    for bars in combinations(range(total + size - 1), size - 1):
        ends = (-1, *bars, total + size - 1)
        yield tuple(stop - start - 1 for start, stop in zip(ends, ends[1:]))


class FurtherIndices:
    """A ``rule`` on the whole numbers of its ``scope``. ``language`` has none of them as a parameter."""

    def __init__(self, language: Language, rule: Rule, indexing: Indexing, scope: Node) -> None:
        self._language, self._rule, self._scope = language, rule, scope
        self._further, self._names = indexing.further, indexing.whole
        self._sides = [language.resolved(side) for side in rule.sides]
        known = self._known(scope)
        #: The lower bound that the scope gives each index, or ``None``.
        self._bounds = {name: known.least(name) for name in self._names}

    def _known(self, scope: Node) -> Known:
        return Known(frozenset(self._names)).given(scope)

    def _least(self, name: str) -> int:
        """Return a lower bound for an index; or, if it has none, a negative number at which to start."""
        bound = self._bounds[name]
        return -_FIRST_TOTAL if bound is None else bound

    def _refutation(self, last_total: int) -> Finding | None:
        """Return the first failure among small values, if there is one."""
        values, domain = TreeValues(self._language, is_bounded=True), self._language.domain
        scope, lows = self._language.resolved(self._scope), list(map(self._least, self._names))
        with suppress(GaveUp), budget(_SECONDS):
            for total in range(last_total + 1):
                for steps in _with_total(len(lows), total):
                    require_time()
                    point = {name: low + i for name, low, i in zip(self._names, lows, steps)}
                    with suppress(Pole):
                        if not values.holds_at(scope, point):
                            continue
                        left, right = (values.at(side, point) for side in self._sides)
                        if domain.are_equal(left, right) is NO:
                            said = [both_values(domain, left, right)]
                            place = tuple(point.values())
                            return Finding(NO, None, self._scope, partial(list, said), point, place)
        return None

    def _doubtful_tops(self, scope: Node) -> list[Node]:
        return Provisos(self._sides, self._known(scope), ()).doubtful_tops(self._further)

    def _margins(self) -> Node | None:
        """Return the weakest lower bounds on further indices under which no upper argument is negative."""
        bounded = (name for name in self._further if self._bounds[name] is not None)
        bounds = {name: self._least(name) + _MOST_EDGES for name in bounded}

        def tree() -> Node:
            raised = (name for name in bounds if bounds[name] > self._least(name))
            return all_of(*(related(symbol(name), ">=", bounds[name]) for name in raised))

        if self._doubtful_tops(all_of(self._scope, tree())):
            return None
        for name in bounds:
            while bounds[name] > self._least(name):
                bounds[name] -= 1
                if self._doubtful_tops(all_of(self._scope, tree())):
                    bounds[name] += 1
                    break
        return tree()

    def _is_continuous(self) -> bool:
        provisos = Provisos(self._sides, self._known(self._scope), ())
        return set(provisos.discontinuous()).isdisjoint(self._further)

    def _safe_range(self) -> Node | None:
        """Return a condition under which a proof for generic values holds for whole ones."""
        if not self._is_continuous():
            return None
        if (margins := self._margins()) is not None:
            return margins
        tops = {top.flattened(): top for top in self._doubtful_tops(self._scope)}.values()
        condition = all_of(*(related(top, ">=", 0) for top in tops))
        has_bound_letter = not set(letters(condition)) <= set(self._names)
        if has_bound_letter or self._doubtful_tops(all_of(self._scope, condition)):
            return None
        return condition

    def _rest(self, with_generic_values: Callable[[], list[Finding]]) -> list[Sentence]:
        """Return the sentence that a rule holds on a part of its range, if that is proved."""
        safe, generic = self._safe_range(), []
        if safe is not None and not self._known(all_of(self._scope, safe)).is_empty():
            with suppress(ValueError):
                generic = with_generic_values()
        if safe is None or not generic or combined_truth(generic) is not YES:
            return []
        proviso = next((finding.proviso for finding in generic if finding.proviso), "")
        return [proved_for(self._within(self._scope, safe), proviso)]

    def _within(self, scope: Node, safe: Node) -> Node:
        """Return a range with more bounds, and without those of its own that then say nothing."""
        known = self._known(safe)
        kept = (
            part
            for part in conjuncts(scope)
            if part[:2] != ("relation", (">=",)) or not known.is_natural(minus(*part.parts))
        )
        return all_of(*kept, safe)

    def first_look(self, with_generic_values: Callable[[], list[Finding]]) -> Finding | None:
        """Return a failure at the very first values, if there is one."""
        found = self._refutation(_FIRST_TOTAL)
        return found and found._replace(rest=lambda: self._rest(with_generic_values))

    def findings(
        self,
        with_generic_values: Callable[[], list[Finding]],
        decide: Callable[[Rule], list[Finding]],
    ) -> list[Finding]:
        """Return the findings at whole numbers. ``decide`` takes a rule with fewer indices."""
        try:
            generic = with_generic_values()
        except ValueError:  # it may have values at whole numbers only, as C(c,70) + a!/b! has
            generic = []
        margins = self._margins() if self._is_continuous() else None
        if generic and combined_truth(generic) is YES and margins is not None:
            return [*generic, *self._on_the_edges(margins, decide)]
        rest = partial(self._rest, lambda: generic)
        if found := self._refutation(_LAST_TOTAL):
            return [found._replace(rest=rest)]
        if combined_truth(generic) is UNDECIDED:
            return generic
        names = ", ".join(self._further)
        missing: Sentence = [f"What is missing: a proof for all whole numbers {names}."]
        return [Finding(UNDECIDED, scope=self._scope, sentences=lambda: [missing, *rest()])]

    def _on_the_edges(
        self, margins: Node, decide: Callable[[Rule], list[Finding]]
    ) -> Iterator[Finding]:
        """Iterate over the findings for each value of an index that its margin leaves out."""
        # The scope has all bounds but those of a letter that only now becomes an index.
        others = (name for name in letters(*self._sides) if name not in self._names)
        natural = all_of(*(related(symbol(name), ">=", 0) for name in others))
        rule = self._rule._replace(condition=self._scope, usual=natural)
        for bound in conjuncts(margins):
            name, margin = (part.value for part in bound.parts)
            for value in range(self._least(name), margin):
                edge = rule.mapped(partial(with_values, values={name: number(value)}))
                yield from (_on_edge(finding, name, value) for finding in decide(edge))


def _on_edge(finding: Finding, name: str, value: int) -> Finding:
    """Return a finding on the rule with a value for one index, as one on the rule itself."""
    point = None if finding.counterexample is None else {**finding.counterexample, name: value}
    scope = all_of(finding.scope, related(symbol(name), "=", value))
    return finding._replace(scope=scope, counterexample=point, rest=list)
