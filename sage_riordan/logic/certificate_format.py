"""
Steps as JSON, and the way back.

A certificate is ``{"format": 1, "claim": text, "steps": [...]}``. A step has a ``"rule"`` and a
``"statement"``. It may have ``"premises"``, ``"sequences"`` and ``"recurrences"``, which are numbers
of steps from 1 on, and a ``"witness"`` and ``"factors"``, which are formulas. Text is parsed, and never evaluated.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Callable, NamedTuple

from sage.rings.rational_field import QQ

from ..base.fields.constants import MissingConstant
from ..base.fields.domain import Domain
from ..base.fields.domains import domain_of, with_parameters
from ..base.support.bounded import require_time
from ..text.reading.field_choice import in_a_large_field
from ..text.syntax.building import letters, symbol
from ..text.syntax.line_parser import parse_line
from ..text.syntax.sum_parser import parse_argument
from ..text.syntax.tree import Node
from ..text.syntax.vocabulary import Vocabulary
from ..text.terms.language import Language
from .checker import THEOREMS, Derivation
from .goals import Goal, Step, require

CERTIFICATE_FORMAT = 1

#: A certificate has at most so many steps, and so many characters in all.
_MOST_STEPS, _MOST_CHARACTERS = 1000, 10**6

#: The fields of a step that are lists, with the type of their items.
_LISTS = {"premises": int, "sequences": int, "recurrences": int, "witness": str, "factors": str}

#: Says whether the theorem that a step names gives it, on its exact range. It gets the statement as text too.
TheoremRoutine = Callable[[Step, str], bool]


@contextmanager
def _naming(place: str) -> Iterator[None]:
    """Let an error say which part of a certificate it is about."""
    try:
        yield
    except MissingConstant as error:
        error.args = (f"{place} is refused: {error}",)
        raise
    except (
        ValueError,
        TypeError,
        ArithmeticError,
        LookupError,
        MemoryError,
        RecursionError,
    ) as error:
        raise ValueError(f"{place} is refused: {str(error).partition(chr(10))[0]}") from None


def _size_of_step(step: Any) -> int:
    """Return the number of characters in a step, which must have the right shape."""
    require(isinstance(step, dict), "it is no object")
    require(all(key in ("rule", "statement", *_LISTS) for key in step), "it has an unknown field")
    texts = [step.get("rule"), step.get("statement")]
    require(
        all(isinstance(text, str) for text in texts), "it needs a rule and a statement, as text"
    )
    for key, kind in _LISTS.items():
        items = step.get(key, [])
        is_list = isinstance(items, list) and len(items) <= _MOST_STEPS
        require(is_list and all(type(item) is kind for item in items), f"its {key} are malformed")
        texts += items if kind is str else []
    return sum(map(len, texts))


def _require_shape(data: Any) -> None:
    with _naming("the certificate"):
        require(isinstance(data, dict) and "format" in data, "it is no object with a format")
        version = data["format"]
        require(type(version) is int and version > 0, "its format is no version number")
        require(version <= CERTIFICATE_FORMAT, "a later sage_riordan wrote it; upgrade to open it")
        require(
            len(data) == 3 and isinstance(data.get("claim"), str),
            "it needs a claim and steps, and no more",
        )
        steps = data.get("steps")
        require(
            isinstance(steps, list) and len(steps) <= _MOST_STEPS,
            f"it needs a list of up to {_MOST_STEPS} steps",
        )
    size = len(data["claim"])
    for number, step in enumerate(steps, 1):
        with _naming(f"step {number}"):
            size += _size_of_step(step)
            require(
                size <= _MOST_CHARACTERS, f"it is past the limit of {_MOST_CHARACTERS} characters"
            )


class _Parser:
    """Reads the texts of one certificate, in which each name has one definition."""

    def __init__(self) -> None:
        self.definitions: dict[str, Node] = {}
        #: The names that some statement has without a definition.
        self.undefined: set[str] = set()
        #: The letters that are parameters somewhere.
        self.parameters: dict[str, None] = {}
        self._clauses: dict[str, Sequence[Node]] = {}

    def goals(self, text: str) -> tuple[list[Goal], dict[str, Node]]:
        """Return the goals of a statement, and its definitions by name."""
        require_time()
        if text not in self._clauses:
            self._clauses[text] = parse_line(
                text, Vocabulary(of_terms=True, defines_terms=True)
            ).parts
        clauses = self._clauses[text]
        goals = [Goal(*clause.parts) for clause in clauses if clause.kind == "claim"]
        own = {clause.value[0]: clause for clause in clauses if clause.kind != "claim"}
        series = {name: clause for name, clause in own.items() if clause.kind == "definition"}
        for name, clause in own.items():
            is_function = clause.kind != "named series" and clause.value[1]
            require(is_function, f"{name} is defined as neither a series nor a sequence")
            known = self.definitions.setdefault(name, clause)
            require(known.flattened() == clause.flattened(), f"{name} has two definitions")
        nodes = [node for clause in clauses for node in clause.walk()]
        used = {node.value for node in nodes if node.kind in ("indexed", "helper")}
        self.undefined.update(used - set(own))
        whole = {node.value for node in nodes if node.kind in ("sum over", "product over")}
        whole.update(
            *(goal.indices for goal in goals),
            *(c.value[1] for c in own.values() if c.kind != "definition"),
        )
        for name, clause in own.items():
            free = [letter for letter in letters(*clause.parts) if letter not in clause.value[1]]
            require(name not in series or whole.isdisjoint(free), f"the series {name} has an index")
            self.parameters.update(dict.fromkeys(free))
        for goal in goals:
            self.parameters.update(
                dict.fromkeys(n for n in letters(goal.claim) if n not in goal.indices)
            )
        return goals, own

    def step(self, data: dict[str, Any]) -> Step:
        goals, definitions = self.goals(data["statement"])
        series = [name for name, clause in definitions.items() if clause.kind == "definition"]
        words = Vocabulary(series, of_terms=True)
        require(len(goals) == 1, "it states more than one claim")
        witness, factors = (
            tuple(parse_argument(text, words) for text in data.get(key, ()))
            for key in ("witness", "factors")
        )
        premises, *others = (
            tuple(i - 1 for i in data.get(key, ()))
            for key in ("premises", "sequences", "recurrences")
        )
        if data["rule"] in THEOREMS:  # a claim in words is about a sequence that it does not name
            heads = (clause.value for name, clause in definitions.items() if name not in series)
            witness = tuple(Node("indexed", name, tuple(map(symbol, own))) for name, own in heads)
        return Step(data["rule"], goals[0], premises, witness, factors, *others)


class Checked(NamedTuple):
    """The accepted steps of a certificate, and the positions of those that are its claims."""

    derivation: Derivation
    conclusions: Sequence[int]


def checked(data: Any, theorem_gives: TheoremRoutine) -> Checked:
    """Return the steps of a certificate, or raise a ``ValueError`` that names the first one that does not follow."""
    _require_shape(data)
    parser, steps = _Parser(), []
    with _naming("the claim"):
        claims, _ = parser.goals(data["claim"])
    for number, step in enumerate(data["steps"], 1):
        with _naming(f"step {number}"):
            steps.append(parser.step(step))
    with _naming("the certificate"):
        require(
            parser.undefined.isdisjoint(parser.definitions),
            "a statement lacks one of its definitions",
        )
        domain = with_parameters(domain_of(QQ), sorted(parser.parameters))

    def derivation_over(domain: Domain) -> Derivation:
        language = Language(domain)
        language.define(Node("statement", None, tuple(parser.definitions.values())))
        derivation = Derivation(language)
        for number, (step, given) in enumerate(zip(steps, data["steps"]), 1):
            with _naming(f"step {number} ({step.rule[:20]})"):
                if step.rule in THEOREMS:
                    derivation.add_theorem(step, theorem_gives(step, given["statement"]))
                else:
                    derivation.add(step)
        return derivation

    derivation, conclusions = in_a_large_field(domain, derivation_over), []
    for claim in claims:
        with _naming(f"step {len(steps)}, the last,"):
            found = [i for i, step in enumerate(steps) if step.goal.says_the_same_as(claim)]
            require(found, "no step states the claim")
        with _naming(f"step {found[0] + 1}"):
            derivation.confirm(found[0])
        conclusions.append(found[0])
    return Checked(derivation, conclusions)
