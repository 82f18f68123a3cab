"""The accepted steps for the claims of one line, as one list of plain steps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from ...logic.cells import Form
from ...logic.certificate_format import CERTIFICATE_FORMAT
from ...logic.checker import THEOREMS
from ...logic.goals import Goal, Step
from ...logic.induction_rule import Descent
from ...provers.prover_table import Accepted
from ...text.syntax.building import is_number, letters, moved, symbol, unused_letter
from ...text.syntax.tree import Node, PairForm
from ...text.terms.language import Language
from ...text.terms.lines import is_equation
from ...text.writing.writer import as_text
from .named_arrays import arrays_of
from .plain_statements import PlainWriter

#: The side of a claim that is proved by induction gets a name if it is longer than this.
_LONGEST_SIDE = 16


def _trees(step: Step) -> list[Node]:
    return [*step.goal, *step.witness, *step.factors]


def _needed(accepted: Accepted) -> list[int]:
    """Return the positions of the steps that a goal rests on, in their order."""
    needed, steps = {accepted.position}, accepted.derivation.steps
    for position in range(accepted.position, -1, -1):
        if position in needed:
            needed.update(steps[position].cited)
    return sorted(needed)


def writer_for(trees: Sequence[Node], languages: Sequence[Language]) -> PlainWriter:
    """Return a writer whose names, and whose variable for series, are new to these trees."""
    nodes = [node for tree in trees for node in tree.walk()]
    indices = (node.value for node in nodes if node.kind in ("sum over", "product over"))
    free = {*letters(*trees), *indices, *chain(*(language.parameters for language in languages))}
    names = (node.value for node in nodes if isinstance(node.value, str))
    return PlainWriter({*free, *names, "n", "k"}, unused_letter(free, "xtzw"))


def plain_goal(writer: PlainWriter, goal: Goal, language: Language) -> Goal:
    own = language.hiding(goal.indices)
    return Goal(*(writer.plain(tree, own) for tree in goal))


class WrittenProof:
    """The plain ``steps`` for some accepted goals, the positions of those ``conclusions``, and the ``writer``."""

    def __init__(self, accepted: Sequence[Accepted]) -> None:
        wanted = dict.fromkeys(
            Accepted(one.derivation, i) for one in accepted for i in _needed(one)
        )
        trees = [tree for source in wanted for tree in _trees(source.step)]
        self.writer = writer_for(trees, [one.derivation.language for one in accepted])
        #: Where each step was accepted.
        self.sources: list[Accepted] = []
        self.steps: list[Step] = []
        for source in wanted:
            step = self._plain(source)
            # Two series that were made in different ways may have one formula.
            is_trivial = (
                is_equation(step.goal.claim) and len(set(map(as_text, step.goal.sides))) == 1
            )
            if source in accepted or not is_trivial:
                self.sources.append(source)
                self.steps.append(step)
        self.conclusions = list(map(self.sources.index, accepted))
        self.goals = [self.steps[i].goal for i in self.conclusions]
        for position, source in enumerate(self.sources):
            if source.step.rule == "induction":
                self._name_sides(
                    position, [move for _, move in Descent.of(source.inference()).moves]
                )
        #: The Riordan arrays that each step multiplies, by its position.
        self.pairs = [list(self._pairs(source)) for source in self.sources]

    def _pairs(self, source: Accepted) -> Iterator[Node]:
        domain = source.derivation.language.domain
        for d, h, is_exponential in arrays_of(source) if source.step.rule == "composition" else ():
            parts = self.writer.series(d, domain), self.writer.series(h, domain)
            yield Node("pair", PairForm(exponential=is_exponential), parts)

    def _plain(self, source: Accepted) -> Step:
        """Return a step with plain trees, which rests on those of its premises that are listed."""
        step, derivation = source.step, source.derivation
        language = derivation.language.hiding(step.goal.indices)
        places = {
            own.position: i for i, own in enumerate(self.sources) if own.derivation is derivation
        }
        factors = [factor for i, factor in zip(step.premises, step.factors) if i in places]
        return Step(
            step.rule,
            plain_goal(self.writer, step.goal, language),
            tuple(places[i] for i in step.premises if i in places),
            tuple(self.writer.plain(tree, language) for tree in step.witness),
            () if all(is_number(factor, 1) for factor in factors) else tuple(factors),
            tuple(places[i] for i in step.sequences if i in places),
            tuple(places[i] for i in step.recurrences),
        )

    def _name_sides(self, own: int, moves: Sequence[Form]) -> None:
        """Put names for the long sides of an induction into the steps that give its recurrence."""
        induction = self.steps[own]
        indices = induction.goal.indices
        heads = {}
        for side, wanted in zip(induction.goal.claim.parts, "SR"):
            if len(as_text(side)) > _LONGEST_SIDE and side.kind not in ("call", "indexed"):
                name = self.writer.define(
                    "indexed", [wanted] * self.writer.is_free(wanted), indices, side
                )
                head = Node("indexed", name, tuple(map(symbol, indices)))
                for steps in (dict(move.slopes) for move in (Form(), *moves)):
                    heads[as_text(moved(side, steps))] = moved(head, steps)

        def named(tree: Node) -> Node:
            if tree.kind in ("symbol", "number"):
                return tree
            return heads.get(as_text(tree)) or tree.with_parts(map(named, tree.parts))

        for position in induction.premises:
            step = self.steps[position]
            if as_text(step.goal.claim) != as_text(induction.goal.claim):
                goal = step.goal._replace(claim=named(step.goal.claim))
                self.steps[position] = step._replace(
                    goal=goal, witness=tuple(map(named, step.witness))
                )

    def statement(self) -> str:
        return self.writer.statement(
            self.goals,
            chain(
                *(self.steps[i].witness for i in self.conclusions if self.steps[i].rule in THEOREMS)
            ),
        )

    def statement_of(self, step: Step) -> str:
        return self.writer.statement([step.goal], step.witness)

    def _as_json(self, step: Step) -> Iterator[tuple[str, Any]]:
        yield from (("rule", step.rule), ("statement", self.statement_of(step)))
        for key in ("premises", "sequences", "recurrences"):
            if positions := getattr(step, key):
                yield key, [position + 1 for position in positions]
        for key, trees in (("witness", step.witness), ("factors", step.factors)):
            if trees and step.rule not in THEOREMS:
                yield key, list(map(as_text, trees))

    def certificate(self) -> dict[str, Any]:
        steps = [dict(self._as_json(step)) for step in self.steps]
        return {"format": CERTIFICATE_FORMAT, "claim": self.statement(), "steps": steps}
