"""What is left of a telescoping sum near its ends, as the checker found it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress

from ...base.support.bounded import GaveUp
from ...base.support.types import FlatFraction
from ...formulas.index_polynomials import factored_tree, product_tree
from ...logic.cells import Cell, Form, NeedsCases
from ...logic.gamma_classes import Similar, similar_terms
from ...logic.index_ring import IndexRing
from ...logic.proof_rules import RULES
from ...logic.summands import Term
from ...logic.vanishing import Vanishing
from ...provers.prover_table import Accepted
from ...text.syntax.building import call, form_tree, number, raised, related, symbol, total
from ...text.syntax.tree import Node
from ...text.writing.sentences import Sentence, listed
from ...text.writing.writer import as_text

#: Boundary terms that take more characters than this are given by their places alone.
_LONGEST = 160


def _form_tree(form: Form) -> Node:
    return form_tree({**dict(sorted(form.slopes, key=lambda item: item[1] < 0)), "": form.constant})


def _class_tree(ring: IndexRing, similar: Similar, n: str) -> Node:
    """Return a class of hypergeometric terms in one index."""
    if similar.shape.others or similar.extractions:
        raise GaveUp("it is not hypergeometric")
    polynomials = ring.working.work[n]

    def function(f: FlatFraction) -> list[tuple[Node, int]]:
        top, bottom = (
            polynomials(ring.univariate(p).list()) for p in (f.numerator(), f.denominator())
        )
        return [(factored_tree(top / bottom.lc()), 1), (factored_tree(bottom.monic()), -1)]

    powers = [
        (raised(ring.value(ring.one * a / b), symbol(n)), 1) for _, (a, b) in similar.shape.ratios
    ]
    arguments = sorted((ring.whole(ring.one * p - 1), e) for p, e in similar.shape.gammas)
    factorials = [(call("factorial", _form_tree(m)), e) for m, e in arguments]
    return product_tree([*function(similar.rational), *powers, *factorials])


def _value(vanishing: Vanishing, terms: Sequence[Term], cell: Cell, n: str) -> Node:
    live = [term for term in terms if all(map(cell.decides, term.conditions))]
    classes = similar_terms(
        vanishing.numbers, vanishing.ring, vanishing.uncancelled(live, cell), cell
    )
    return (
        total(*(_class_tree(vanishing.ring, similar, n) for similar in classes))
        if classes
        else number(0)
    )


def boundary_terms(source: Accepted) -> Sentence:
    """Return where a step by telescoping has boundary terms, and in one index what they are."""
    inference = source.inference()
    RULES["telescoping"](inference)
    (vanishing,) = inference.vanishings
    places: dict[tuple[str, Form], list[Term]] = defaultdict(list)
    for index, value, terms in vanishing.boundary:
        places[index, value] += terms
    if not places:
        return [", with no boundary terms"]
    if inference.has_remainders:
        return [", but for boundary terms that depend on a remainder, and cancel"]
    equations = {
        place: related(symbol(place[0]), "=", _form_tree(place[1])) for place in sorted(places)
    }
    with suppress(GaveUp, NeedsCases):
        if len(inference.indices) == 1:
            (n,), ((cell, _), *_) = inference.indices, inference.cells()
            values = {place: _value(vanishing, places[place], cell, n) for place in equations}
            kept = {place: value for place, value in values.items() if as_text(value) != "0"}
            if not kept:
                return [", and the boundary terms at ", *listed(list(equations.values())), " are 0"]
            if sum(len(as_text(value)) for value in kept.values()) <= _LONGEST:
                found = (
                    part
                    for place, value in kept.items()
                    for part in (", ", value, " at ", equations[place])
                )
                return [", but for the boundary terms ", *list(found)[1:]]
    return [
        ", but for boundary terms at ",
        *listed(list(equations.values())),
        ", which make up the rest",
    ]
