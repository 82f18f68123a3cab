r"""
What a claim on residues says.

`a \equiv b \pmod m` says that `a - b` is `m` times a fraction whose denominator is prime to `m`. Its opposite says
that `a - b` has such a denominator too, but is no such multiple. A claim may also say that a congruence holds
if, or only if, a condition does. The rules for these claims accept one, or have the first place at which it fails.
"""

from __future__ import annotations

from typing import NamedTuple, Optional

from sage.rings.integer_ring import ZZ

from ..text.syntax.building import minus, only_if
from ..text.syntax.tree import Node
from ..text.terms.tree_values import IMPLICATIONS, TreeValues
from .goals import require
from .index_ring import small
from .inference import Inference

#: Whether a part of a claim holds at some indices. It has ``None`` where a number has no residue.
Holds = Optional[bool]
#: A modulus may have so many bits, since it is factored.
MODULUS_BITS = 200


class Congruence(NamedTuple):
    """That a ``formula`` is 0 modulo `m`, or that it is not."""

    formula: Node
    is_zero: bool
    m: int

    def holds(self, scale: int, value: int) -> Holds:
        """Return whether that is so, given the ``value`` of the formula times a ``scale``."""
        return None if value % scale else (value == 0) == self.is_zero


def congruence_of(step: Inference, part: Node) -> Congruence:
    require(part.kind == "congruence", "its statement is no congruence")
    m = TreeValues(step.language, is_bounded=True).at(part.parts[2], {})
    require(m in ZZ and ZZ(m) > 1, "its modulus is no whole number from 2 on")
    small(ZZ(m).nbits(), MODULUS_BITS)
    return Congruence(minus(*part.parts[:2]), part.value == "=", int(m))


def as_congruence(step: Inference, condition: Node, m: int) -> Congruence:
    """Return the other side of "iff". A plain condition says that its Iverson bracket is not 0, modulo any `m`."""
    if condition.kind == "congruence":
        return congruence_of(step, condition)
    return Congruence(only_if(1, condition), False, m)


def implied(claim: Node, first: Holds, second: Holds) -> Holds:
    """Return whether a congruence and its condition are as a claim says."""
    return None if None in (first, second) else IMPLICATIONS[claim.value](first, second)
