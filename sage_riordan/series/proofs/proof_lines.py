"""The print of a proof. Each line is made from one accepted step, and from nothing else."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Union

from ...logic.checker import THEOREMS
from ...logic.goals import Step
from ...provers.prover_table import Accepted
from ...text.syntax.building import ALWAYS, letters, minus, number, related, symbol, times, total
from ...text.syntax.condition_parser import integers_from
from ...text.syntax.tree import Node
from ...text.terms.lines import is_equation
from ...text.terms.tree_values import TreeValues
from ...text.writing.sentences import Sentence, listed, sentence
from ...text.writing.writer import as_text
from .boundary_terms import boundary_terms
from .relation_reasons import RELATION_REASONS
from .written_proof import WrittenProof

#: So many computed values are shown.
_SHOWN_VALUES = 8

#: A side up to this length is written again.
_SHORT_SIDE = 30

_REASONS = {
    "terms": "the terms are rational multiples of each other, and cancel",
    "series": "both sides have the same generating function",
    "definition": "this is the rule that defines it",
    "reversal": "the sums on the right, taken backwards, agree with those on the left term by term",
    "equals": "the two series are equal",
    "signs": "the difference of the sides is a product whose factors keep their signs",
    "substitution": "the equations turn it into that claim",
    "fractions": "it is that inequality, divided by positive numbers",
    "specialising": "both sides are rational functions of the further indices, and have a value",
}


def _for(words: str, condition: Node) -> Sentence:
    names = list(map(symbol, letters(condition)))
    if names and as_text(condition) == as_text(integers_from(names, None)):
        return [words.removesuffix("all ") + "all integers ", *listed(names)]
    return [] if condition == ALWAYS else [words, condition]


def _values(source: Accepted) -> Sentence:
    if not is_equation(source.step.goal.claim):
        return ["each of its cases is computed"]
    inference = source.inference()
    values, domain = TreeValues(inference.language), inference.language.domain
    points = list(islice(inference.points(), _SHOWN_VALUES + 1))
    shown = [number(domain.lower(values.at(inference.goal.sides[0], point))) for point in points]
    more = " and so on" if len(shown) > _SHOWN_VALUES else ""
    return (
        ["both sides are ", *listed(shown[:_SHOWN_VALUES]), more]
        if shown
        else ["the range is empty"]
    )


def _summand(whole: Node) -> Node:
    return _summand(whole.parts[0]) if whole.kind == "sum over" else whole


def _telescoping(step: Step, source: Accepted) -> Sentence:
    """Return the `G` of each index of summation, and what is left at the ends of the sums."""
    by_index: dict[str, list[tuple[Node, Node]]] = {}
    for certificate, whole, own in zip(
        step.witness[::2], step.witness[1::2], source.step.witness[1::2]
    ):
        if as_text(certificate) != "0":
            by_index.setdefault(own.value, []).append((certificate, whole))
    if not by_index:
        return ["the summands cancel", *boundary_terms(source)]
    found, differences = list[Union[Node, str]](), []
    for name, (index, pairs) in zip("GJ", by_index.items()):
        k = symbol(index)
        found += [" and " if found else "let ", Node("indexed", name, (k,)), " be "]
        differences.append(
            minus(Node("indexed", name, (total(k, 1),)), Node("indexed", name, (k,)))
        )
        if all(whole.kind == "sum over" for _, whole in pairs):
            found += ["the certificate ", total(*(times(R, _summand(whole)) for R, whole in pairs))]
            continue
        for i, (R, whole) in enumerate(pairs):
            words = (
                "the summand of {0} times the certificate {1}"
                if whole.kind == "indexed"
                else "{0} times the certificate {1}"
            )
            found += sentence(", plus " * bool(i) + words, _summand(whole), R)
    return [*found, "; then the summands add up to ", total(*differences), *boundary_terms(source)]


def _composition(step: Step, pairs: Sequence[Node]) -> Sentence:
    arrays = (
        "",
        ", for the array {1} times a vector",
        ", for the product of the arrays {1} and {2}",
    )
    words = "the fundamental theorem of Riordan arrays sums over {0}" + arrays[len(pairs)]
    return sentence(words, *step.witness, *pairs)


def _induction(step: Step) -> Sentence:
    measure, start, *rows = step.witness
    if not is_equation(step.goal.claim):
        words = "the difference of the sides is at least a sum of its values at smaller {0}, with no negative weight"
        return sentence(words, measure)
    if len(rows) == 1 and rows[0].kind != "list":
        return sentence("the factor {0} is not 0", *rows)
    if rows[-1].kind != "list":
        words = (
            f"the difference of the sides obeys this recurrence of order {len(rows) - 1} for {{0}}"
        )
        words += ", where its leading coefficient {1} is not 0"
        return sentence(words, related(measure, ">=", start), rows[-1])
    words = "the difference of the sides obeys this recurrence, which gives it from its values at smaller {0}"
    lead = rows[-1].parts[0]
    return sentence(words + ", as {1} is not 0" * bool(letters(lead)), measure, lead)


def _reason(step: Step, source: Accepted, pairs: Sequence[Node]) -> Sentence:
    """Return why a step holds, in words that follow the name of its rule."""
    if step.rule == "values":
        return _values(source)
    if step.rule in RELATION_REASONS:
        return RELATION_REASONS[step.rule](step, source)
    if step.rule == "telescoping":
        return _telescoping(step, source)
    if step.rule == "induction":
        return _induction(step)
    if step.rule == "composition":
        return _composition(step, pairs)
    if step.rule == "recurrence":
        rising = listed(list(map(symbol, letters(*step.witness))))
        return [
            "in ",
            *rising,
            " the terms obey a recurrence with constant coefficients, and its first lines are 0",
        ]
    if step.rule == "substitution" and len(step.premises) == 1:
        return ["it says the same there"]
    if step.rule == "terms" and step.recurrences:
        return ["with that recurrence, the terms cancel"]
    if step.rule == "series" and len(step.goal.indices) > 1:
        return ["both sides have the same generating function in each column"]
    if step.rule == "terms" and any(node.kind == "coefficient" for node in step.goal.claim.walk()):
        return ["the sides agree term by term"]
    return [_REASONS[step.rule]]


def _continued(earlier: Sequence[Step], step: Step) -> Sentence:
    """Return what a step says, without a long left side at which the step before has ended."""
    if earlier and all(is_equation(own.goal.claim) for own in (earlier[-1], step)):
        left, right = step.goal.sides
        if as_text(left) == as_text(earlier[-1].goal.sides[1]) and len(as_text(left)) > _SHORT_SIDE:
            return ["That right side is ", right]
    return [step.goal.claim]


def _step_line(
    proof: WrittenProof, position: int, explanation: Sequence[Sentence]
) -> Iterator[Sentence]:
    step, source = proof.steps[position], proof.sources[position]
    is_claim = len(proof.goals) == 1 and as_text(step.goal.claim) == as_text(proof.goals[0].claim)
    is_whole = position in proof.conclusions
    said: Sentence = ["The claim holds"] if is_claim else _continued(proof.steps[:position], step)
    if not (is_claim and is_whole):
        said += _for(" for " if is_claim else ", for ", step.goal.range)
    if step.rule in THEOREMS:
        reason: Sentence = [f", on trust in {step.rule}"]
    else:
        cited = [str(i + 1) for i in sorted(set(step.cited))]
        given: Sentence = [", from ", *listed(cited)] if cited else []
        reason = [
            f". By {step.rule}",
            *given,
            ": ",
            *_reason(step, source, proof.pairs[position]),
        ]
    yield [f"{position + 1}. ", *said, *reason, "."]
    yield from (["   ", *line] for line in explanation)


def proof_lines(
    proof: WrittenProof, provisos: Sequence[str], explanations: Sequence[Sequence[Sentence]]
) -> Iterator[Sentence]:
    """Iterate over the theorem, its definitions and its steps. Each conclusion has a proviso and an explanation."""
    for goal, proviso in zip(proof.goals, provisos):
        yield ["Proved", *_for(" for all ", goal.range), proviso, ": ", goal.claim, "."]
    trees = (tree for step in proof.steps for tree in (step.goal.claim, *step.witness))
    claims = (goal.claim for goal in proof.goals)
    if definitions := proof.writer.used_by([*claims, *trees, *chain(*proof.pairs)]):
        yield ["Here ", *listed(definitions), "."]
    explained = dict(zip(proof.conclusions, explanations))
    for position in range(len(proof.steps)):
        yield from _step_line(proof, position, explained.get(position, ()))
