"""Conditions on the indices as steps, and the case distinctions that a formula may need."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from sage.arith.functions import lcm
from sage.rings.integer_ring import ZZ

from ...base.support.bounded import GaveUp
from ...base.support.types import FlatFraction, RationalNumber
from ...theories.hypergeometric.inequalities import (
    SLOTS,
    Linear,
    index_form,
    is_empty,
    projected,
    zero_of,
)
from ...theories.hypergeometric.terms import Indices
from ..syntax.building import LetterForm, letter_form
from ..syntax.tree import Node


class NotATerm(GaveUp):
    """A formula has values, but is no sum of terms. The message points at the part that is not."""


class NeedsRemainders(Exception):
    """A polynomial in the indices must be split by remainders, before its floor is a polynomial."""

    def __init__(self, polynomial: FlatFraction) -> None:
        self.polynomial = polynomial


class NeedsSign(Exception):
    """A formula is of one kind where ``form`` is at least 0, and of another elsewhere."""

    def __init__(self, form: Linear) -> None:
        self.form = form


class Scope(NamedTuple):
    """What the letters stand for, the first slot that is free, and what is known of the indices."""

    letters: Mapping[str, FlatFraction]
    depth: int = 2
    known: tuple[Linear, ...] = ()
    #: Whether a formula here is a summand of the whole, which may be split into cases.
    may_split: bool = True
    #: Whether the sum around has an open limit, so that it ends where a factor does.
    is_open: bool = False

    def inside(self) -> Scope:
        return self._replace(may_split=False)

    def decides(self, form: Linear) -> bool | None:
        """Return whether ``form`` is at least 0, if that is known."""
        if is_empty([*self.known, form.opposite()]):
            return True
        return False if is_empty([*self.known, form]) else None


def whole_form(form: LetterForm, names: Sequence[str]) -> Linear:
    """Return the positive multiple of a form that has integer coefficients, with a slope for each name."""
    scale = lcm([c.denominator() for c in form.values()])
    slopes = tuple(int(scale * form.get(name, 0)) for name in names)
    return Linear(slopes, int(scale * form.get("", 0)))


def form_in(node: Node, names: Sequence[str]) -> Linear | None:
    """Return a positive multiple of a tree that is an integer form in these letters, if there is one."""
    form = letter_form(node)
    if form is None or set(form) - {"", *names}:
        return None
    slopes, constant = whole_form(form, names)
    return Linear((*slopes, *[0] * (SLOTS - len(names))), constant)


def negation(cases: Iterable[Sequence[Linear]]) -> list[list[Linear]]:
    """Return disjoint conjunctions that hold just where none of ``cases`` does."""
    found: list[list[Linear]] = [[]]
    for case in cases:
        ways = [[*case[:i], form.opposite()] for i, form in enumerate(case)]
        found = conjunction(found, ways)
    return found


def conjunction(
    first: Iterable[Sequence[Linear]], second: Sequence[Sequence[Linear]]
) -> list[list[Linear]]:
    """Return the conjunctions that hold where one of ``first`` and one of ``second`` do."""
    return [projected([*a, *b], ()) for a in first for b in second if not is_empty([*a, *b])]


def comparison(difference: Linear, sign: str) -> list[list[Linear]]:
    """Return the conjunctions for ``difference`` in a relation to 0."""
    below, above = difference.opposite(), difference.plus(-1)
    return {
        "=": [zero_of(difference)],
        "!=": [[below], [above]],
        "<": [[below]],
        "<=": [[difference.times(-1)]],
        ">": [[above]],
        ">=": [[difference]],
    }[sign]


def fractional_slopes(
    indices: Indices, f: FlatFraction
) -> dict[tuple[int, ...], RationalNumber] | None:
    """Return the coefficients of a rational polynomial that are no integers, but for its constant."""
    if not f.denominator().is_constant():
        return None
    below = indices.at(indices.one * f.denominator())
    found = {
        e: indices.working.as_rational(c / below)
        for e, c in indices.monomials(f.numerator()).items()
        if any(e)
    }
    return None if None in found.values() else {e: c for e, c in found.items() if c not in ZZ}


def remainder_modulus(indices: Indices, f: FlatFraction) -> tuple[int, int]:
    """Return the slot of the last index with a fractional slope in ``f``, and the modulus that clears it."""
    slopes = fractional_slopes(indices, f) or {}
    slot = max(i for exponents in slopes for i in range(SLOTS) if exponents[i])
    return slot, int(lcm([c.denominator() for exponents, c in slopes.items() if exponents[slot]]))


def remainder_cases(indices: Indices, f: FlatFraction, new: FlatFraction) -> list[FlatFraction]:
    """Return, for each remainder of that index, its value in the ``new`` index."""
    slopes, (slot, modulus) = fractional_slopes(indices, f) or {}, remainder_modulus(indices, f)
    shift = 0 * new
    if indices.is_linear(f) and all(c * modulus in ZZ for c in slopes.values()):
        # The other indices go into the new one, which then decides the remainder of f alone.
        inverse = pow(int(slopes[index_form(slot).slopes] * modulus), -1, modulus)
        for exponents, c in slopes.items():
            if not exponents[slot]:
                shift += (-int(c * modulus) * inverse % modulus) * indices.all[exponents.index(1)]
    return [modulus * new + shift + r for r in range(modulus)]
