"""The list of the steps that have been accepted. No other code makes one grow."""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress
from itertools import islice

from ..base.fields.constants import MissingConstant
from ..base.support.bounded import GaveUp
from ..text.syntax.cursor import within_the_stack
from ..text.terms.language import Language
from ..text.terms.tree_values import TooLarge
from .argument_reading import NoInteger
from .goals import Refusal, Step, require
from .inference import Inference, Reading
from .proof_rules import RULES

#: A claim is computed as it is written at so many points, among the first values of each index.
_CONFIRMED_POINTS, _CONFIRMED_VALUES = 4, 3

#: The theorems that a step may name in place of a rule. The routine that applies one is trusted.
THEOREMS = ("asymptotics", "Hankel laws", "positivity", "unchecked search")


class Derivation:
    """Steps in a ``language``, each of which follows from those before it."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self._steps: list[Step] = []
        #: For a step on residues, by its position: the size of its automaton or its recurrence.
        self.sizes: dict[int, int] = {}
        self._readings: dict[Hashable, Reading] = {}

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(self._steps)

    def inference(self, step: Step) -> Inference:
        """Return a step as the rules see it, whether or not it follows."""
        earlier = [own.goal for own in self._steps]
        require(
            all(0 <= i < len(earlier) for i in step.cited),
            "it rests on a step that does not come before it",
        )
        if (key := (frozenset(step.goal.indices), step.recurrences)) not in self._readings:
            recurrences = [earlier[i] for i in step.recurrences]
            self._readings[key] = Reading(self.language, step.goal.indices, recurrences)
        return Inference(self._readings[key], step, earlier)

    def add(self, step: Step) -> int:
        """Accept a step and return its position, or raise :class:`Refusal`."""
        require(step.rule in RULES, "there is no such rule")
        try:
            with within_the_stack():
                RULES[step.rule](inference := self.inference(step))
        except NoInteger as error:  # a larger field may have the root that an exponent asks for
            raise error.__cause__ or error from None
        except (GaveUp, MissingConstant):
            raise
        except (ValueError, ArithmeticError, LookupError) as error:  # a formula has no value
            raise Refusal(str(error).partition("\n")[0]) from None
        self.sizes[len(self._steps)] = max(inference.sizes, default=0)
        self._steps.append(step)
        return len(self._steps) - 1

    def add_theorem(self, step: Step, applies: bool) -> int:
        """Accept a step on the word of the routine for its theorem. Its witness names its subject."""
        require(step.rule in THEOREMS, "there is no such rule")
        require(applies, "the theorem does not give it")
        self._steps.append(Step(step.rule, step.goal, witness=step.witness))
        return len(self._steps) - 1

    def confirm(self, position: int) -> None:
        """Hold a step against its first values, which the plain evaluator computes from its syntax tree."""
        step = self._steps[position]
        if step.rule in RULES and step.rule != "equals":
            inference = self.inference(Step("values", step.goal))
            require(inference.bounds(), "its range is empty")
            with suppress(TooLarge):
                inference.require_true_at(
                    islice(inference.points(_CONFIRMED_VALUES), _CONFIRMED_POINTS), drops_units=True
                )
