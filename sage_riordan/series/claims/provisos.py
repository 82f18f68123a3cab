r"""
What a proof with generic parameters says of their values, and of poles that have cancelled.

At fixed indices, each side of a claim is a finite sum of meromorphic functions of its parameters,
and the provers show that the two sums are the same function. So the sides are equal at any values
at which each part of them is continuous, and has the value that it has as it is written.

Quotients and factorials are so wherever they have a value at all. A root is not, nor a series whose
first term may vanish.

All tests here look at the form of a tree, and err on the side of a proviso.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from sage.rings.integer_ring import ZZ

from ...logic.cells import Cell
from ...logic.goals import Goal
from ...summation.linear_forms import whole_form
from ...text.syntax.building import (
    LetterForm,
    bound_in,
    conjuncts,
    integer_in,
    is_mask,
    letter_form,
    letters,
    links,
    minus,
    negated,
    symbol,
    unrounded,
)
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.lines import is_equation


class Known(NamedTuple):
    """The letters that are ``whole`` numbers, and ``forms`` in them that are at least 0."""

    whole: frozenset[str]
    forms: tuple[LetterForm, ...] = ()

    def form(self, node: Node) -> LetterForm | None:
        """Return a tree as a linear form, if all its letters are whole numbers."""
        form = letter_form(node)
        return form if form is not None and set(form) <= {"", *self.whole} else None

    def with_natural(self, *trees: Node) -> Known:
        """Return what is known once these trees are at least 0."""
        forms = (form for form in map(self.form, trees) if form is not None)
        return self._replace(forms=(*self.forms, *forms))

    def given(self, condition: Node) -> Known:
        """Return what is known once a condition holds. Only its linear inequalities count."""
        found = self
        for part in conjuncts(
            negated(condition.parts[0]) if condition.kind == "not" else condition
        ):
            for left, sign, right in links(part) if part.kind == "relation" else ():
                low, high = (right, left) if sign in (">", ">=") else (left, right)
                gap = minus(high, low)
                is_whole = all(c in ZZ for c in (letter_form(gap) or {}).values())
                if sign in ("<", ">") and is_whole:
                    found = found.with_natural(minus(gap, 1))
                elif sign != "!=":
                    found = found.with_natural(minus(unrounded(high), low))
                if sign == "=":
                    found = found.with_natural(minus(low, high))
        return found

    def inside(self, node: Node) -> Known:
        """Return what is known in the body of a sum or of a product."""
        (_, low, high), index = node.parts, symbol(node.value)
        kept = tuple(form for form in self.forms if node.value not in form)
        found = Known(self.whole | {node.value}, kept)
        if node.value in letters(low, high):
            return found
        return found.with_natural(minus(index, low), minus(unrounded(high), index))

    @property
    def _cell(self) -> Cell:
        return Cell(map(whole_form, self.forms))

    def is_empty(self) -> bool:
        """Return whether the inequalities are proved to have no common point."""
        return self._cell.is_empty

    def is_natural(self, node: Node) -> bool:
        """Return whether a tree is proved to be at least 0."""
        form = self.form(node)
        return form is not None and self._cell.implies(whole_form(form))


class _Part(NamedTuple):
    """A ``node``, what is ``known`` where it is computed, and whether it is a factor that ``divides``."""

    node: Node
    known: Known
    divides: bool = False


def _parts(node: Node, known: Known, divides: bool = False) -> Iterator[_Part]:
    """Iterate over the parts of a resolved tree, but for those of its series."""
    yield _Part(node, known, divides)
    if node.kind == "product":
        for part, is_below in zip(node.parts, node.value):
            known = known.given(part.parts[1]) if is_mask(part) and not is_below else known
        for part, is_below in zip(node.parts, node.value):
            yield from _parts(part, known, divides != is_below)
    elif node.kind == "cases":
        for value, condition in zip(node.parts[::2], node.parts[1::2]):
            yield from _parts(condition, known)
            yield from _parts(value, known.given(condition))
    elif node.kind == "power" and (m := integer_in(node.parts[1])):
        yield from _parts(node.parts[0], known, divides != (m < 0))
    elif node.kind == "coefficient":
        yield from _parts(node.parts[0], known)
    elif node.kind not in ("symbol", "roots"):
        for i, part in enumerate(node.parts):
            yield from _parts(part, known.inside(node) if bound_in(node, i) else known)


class Provisos:
    """
    The conditions under which an equation between resolved ``sides`` holds, where ``known`` holds.

    ``generic`` are the letters that may have any value. The parameters of a field have none.
    """

    def __init__(self, sides: Iterable[Node], known: Known, generic: Collection[str]) -> None:
        self._generic = set(generic)
        self._parts = [part for side in sides for part in _parts(side, known)]

    def _is_nonzero(self, node: Node, known: Known) -> bool:
        if node.kind in ("product", "negative", "bracket"):
            return all(self._is_nonzero(part, known) for part in node.parts)
        if node.kind == "power" or node[:2] == ("call", "sqrt"):
            return self._is_nonzero(node.parts[0], known)
        if node[:2] == ("call", "factorial"):
            return True
        if node[:2] == ("call", "binomial"):
            return known.is_natural(node.parts[1]) and known.is_natural(minus(*node.parts))
        if (form := letter_form(node)) is None:
            return not letters(node)  # if a constant is 0, the first values show it
        if known.form(node) is None:  # a parameter of the field equals no number
            return self._generic.isdisjoint(form)
        return known.with_natural(node, minus(0, node)).is_empty()

    def _has_value(self, part: _Part) -> bool:
        node, known, divides = part
        if node[:2] == ("call", "factorial") and not divides:
            return known.is_natural(node.parts[0]) or not letters(node)
        if node.kind == "power" and integer_in(node.parts[1]) is None:
            base, exponent = node.parts
            below = known.with_natural(minus(-1, exponent)) if known.form(exponent) else known
            if not (below.is_empty() or self._is_nonzero(base, below)):
                return False
        is_split = node.kind == "product" or (node.kind == "power" and integer_in(node.parts[1]))
        return not divides or bool(is_split) or self._is_nonzero(node, known)

    def may_lack_value(self) -> bool:
        """Return whether a side may have a pole at some value of its letters."""
        return not all(self._has_value(part) or part.known.is_empty() for part in self._parts)

    def discontinuous(self) -> list[str]:
        """Return the letters under a root, or in a series elsewhere than in an exponent."""
        found: list[str] = []
        for node, _, _ in self._parts:
            is_root = node.kind == "power" and _is_fraction(node.parts[1])
            if is_root or node[:2] == ("call", "sqrt"):
                found += letters(node.parts[0])
            elif node.kind == "roots":
                found += letters(node)
            elif node.kind == "coefficient":
                found += (name for name in _letters_of_bases(node.parts[1]) if name != node.value)
        return list(dict.fromkeys(found))


def _is_fraction(exponent: Node) -> bool:
    """Return whether an exponent is written with a fraction."""
    form = letter_form(exponent)
    return form is not None and not all(c in ZZ for c in form.values())


def _letters_of_bases(node: Node) -> list[str]:
    if node.kind == "power":
        return _letters_of_bases(node.parts[0])
    if node.kind in ("product", "sum", "negative"):
        return [name for part in node.parts for name in _letters_of_bases(part)]
    return letters(node)


def proviso_of(goal: Goal, language: Language, is_checked: bool) -> str:
    """
    Return the words that a goal needs beside its range.

    The parameters of ``language`` have no other values. Where there are no others, the checker has
    seen to it that both sides have a value.
    """
    if not is_equation(goal.claim):
        return ""
    sides = [language.resolved(side) for side in goal.claim.parts]
    generic = [
        name for name in letters(*sides) if name not in (*goal.indices, *language.parameters)
    ]
    provisos = Provisos(sides, Known(frozenset(goal.indices)).given(goal.range), generic)
    fragile = [name for name in provisos.discontinuous() if name in generic]
    words = f", with generic {', '.join(fragile)}" if fragile else ""
    is_open = any(node.kind == "infinity" for side in sides for node in side.walk())
    if ((generic or not is_checked) and provisos.may_lack_value()) or (is_open and not is_checked):
        words += ", wherever both sides have a value"
    return words
