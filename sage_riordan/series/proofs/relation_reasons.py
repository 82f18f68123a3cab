"""Why a congruence or an inequality holds, in the words of the rule that has decided it."""

from __future__ import annotations

from ...logic.goals import Step, by_rows
from ...provers.prover_table import Accepted
from ...text.syntax.building import integer_in, is_number, related, shifted, symbol, times, total
from ...text.syntax.tree import Node
from ...text.writing.sentences import Sentence, listed, sentence


def _counted(count: int, noun: str) -> str:
    return f"one {noun}" if count == 1 else f"{count} {noun}s"


def _period(step: Step, source: Accepted) -> Sentence:
    if step.goal.claim[:2] != ("congruence", "="):
        return ["the residues are periodic in the end, and it holds before that and in one period"]
    values = _counted(source.derivation.sizes[source.position], "value")
    return [
        f"the difference of the sides obeys a recurrence with constant coefficients, which starts from {values} with the residue 0"
    ]


def _automaton(step: Step, source: Accepted) -> Sentence:
    states = _counted(source.derivation.sizes[source.position], "state")
    indices = listed(list(map(symbol, by_rows(step.goal.indices))))
    return [
        f"an automaton with {states} reads the difference of the sides off the digits of ",
        *indices,
        ", and no state denies the claim",
    ]


def _cone(step: Step, source: Accepted) -> Sentence:
    (index,), (start, stride, *rows) = step.goal.indices, step.witness
    d = Node("indexed", "d", (symbol(index),))
    corners = [
        total(
            *(
                times(c, shifted(d, index, j))
                for j, c in enumerate(row.parts)
                if not is_number(c, 0)
            )
        )
        for row in rows
    ]
    words = (
        f". For {{0}}, the recurrence writes {{1}}, and each of these {_counted(integer_in(stride) or 0, 'step')} later, "
        "as a sum of these with no negative weight. They start there with the right sign, so the claim follows by induction. Any earlier cases are computed"
    )
    ending = sentence(words, related(symbol(index), ">=", start), d)
    return [
        "let ",
        d,
        " be the greater side less the smaller, and take ",
        *listed(corners),
        *ending,
    ]


RELATION_REASONS = {"period": _period, "automaton": _automaton, "cone": _cone}
