"""What the searches on terms find out. Nothing here is trusted: it is offered to the checker as steps."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Union

from ...base.support.truth import Truth
from ...base.support.types import FlatFraction
from ...recipes.recipe import Recipe
from ..hypergeometric.terms import Term
from .region import Region


class Substitution(NamedTuple):
    """The ``values`` of the free indices of a part of a search, in those of the whole, where ``zeros`` are 0."""

    values: Sequence[FlatFraction]
    zeros: Sequence[FlatFraction] = ()


#: How a part of a search lies in the whole: by a substitution, or as its terms times a factor.
Context = Union[Substitution, Term]


class Fact(NamedTuple):
    """That two sums of terms are equal on a ``region``, by the checker's ``rule`` for the index in ``slot``."""

    rule: str
    left: Sequence[Term]
    right: Sequence[Term]
    region: Region
    slot: int | None = None
    #: From the whole search inwards.
    contexts: tuple[Context, ...] = ()


def within(facts: Iterable[Fact], context: Context) -> list[Fact]:
    """Return the facts of a part of a search as facts of the whole."""
    return [fact._replace(contexts=(context, *fact.contexts)) for fact in facts]


class KnownSequence(NamedTuple):
    """A ``term`` in `n` whose series was found, and the ``facts`` that remove its sums."""

    term: Term
    facts: Sequence[Fact]


class Decision(NamedTuple):
    """Whether a search takes a sum of terms for zero; its first ``failure``; or the ``reason`` of a doubt."""

    truth: Truth
    facts: Sequence[Fact] = ()
    failure: tuple[int, ...] | None = None
    reason: str = ""
    #: The checker's rule for what the facts leave, and the slot of the index that it runs along.
    ending: tuple[str, int | None] = ("series", None)
    #: The sequences that the facts know by their series.
    sequences: Mapping[Recipe, KnownSequence] = {}
