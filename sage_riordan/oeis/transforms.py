"""
Sequences and triangles that are named in words, as in "Binomial transform of A000108".

A transform acts on the list of terms, from the first on, as the OEIS's own programs do. Where authors use one
name for several things, each is listed, the usual one first, and the terms of an entry choose.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from typing import Callable, Union

from sage.rings.integer import Integer

from ..base.support.saving import restores, saved
from ..base.support.types import Coefficient, Reduction
from ..matrices.weights import EXPONENTIAL
from ..recipes.rationals import simplest
from ..recipes.steps import Weighted
from ..series.element.generating_function import GeneratingFunction
from ..series.rings.series_catalog import riordan_series
from .named_values import Numbered, Value

_ORDINALS = {
    "first": 1,
    "second": 2,
    "third": 3,
    "fourth": 4,
    "fifth": 5,
    "sixth": 6,
    "seventh": 7,
    "eighth": 8,
}
_ORDINAL = rf"(?P<ordinal>{'|'.join(_ORDINALS)}|[0-9]{{1,2}}(?:st|nd|rd|-?th))"
#: A list of terms, a triangle, or a series that has its terms in their places already.
Transformed = Union[Value, Numbered]
#: The value that some words stand for: an A-number, a pair, a formula, or another transform.
Operand = Callable[[str], Iterator[Numbered]]


@restores("Hankel determinants")
class _HankelDeterminants:
    """The function of `n` for the Hankel transform of a series."""

    description = "a Hankel transform"

    def __init__(self, series: GeneratingFunction) -> None:
        self._series, self._known = series, list[Coefficient]()

    def __reduce__(self) -> Reduction:
        return saved("Hankel determinants", self._series)

    def __call__(self, n: Integer) -> Coefficient:
        if n >= len(self._known):
            ahead = min(n + n // 2, (self._series._recipe.prec - 1) / 2)
            self._known = self._series.hankel_transform(int(max(n, ahead)) + 1)
        return self._known[n]


def from_index(series: GeneratingFunction, start: int) -> GeneratingFunction:
    """Return the series of the terms from this index on."""
    return series.section(1, start)


def _binomial(B: GeneratingFunction, times: int) -> list[GeneratingFunction]:
    x = B.parent().gen()
    recipe = simplest(B._recipe)
    if isinstance(recipe, Weighted) and (recipe.single, recipe.double) == (1, 0):
        return [((times * x).exp() * B._new(recipe.series)).egf_to_ogf()]
    return [B(x / (1 - times * x)) / (1 - times * x)]


def _differences(B: GeneratingFunction, times: int) -> list[GeneratingFunction]:
    whole = (1 - B.parent().gen()) ** times * B
    return [from_index(whole, times), whole]


def _invert(B: GeneratingFunction, sign: int) -> list[GeneratingFunction]:
    """Return the transform with `1 + A = 1/(1 - B)`, where both lists start at `x^1`; and the same with its 1."""
    x = B.parent().gen()
    without_first = from_index(B, 1)
    return [
        series
        for own in (B, without_first)
        for series in (own / (1 - sign * x * own), 1 + x * own / (1 - sign * x * own))
    ]


def _reversion(B: GeneratingFunction) -> list[Transformed]:
    """Return the inverse of a series that starts with 0, and else that of a list whose first term is that of `x`."""
    if B[0] == 0:
        return [Numbered(B.reverse(), (0,)), from_index(B.reverse(), 1)]
    reverted = (B.parent().gen() * B).reverse()
    return [from_index(reverted, 1), reverted]


def _catalan(B: GeneratingFunction, is_inverse: bool) -> list[GeneratingFunction]:
    x = B.parent().gen()
    return [B(x * (1 - x) if is_inverse else x * B.parent()(riordan_series.Catalan()))]


def _stirling(B: GeneratingFunction) -> list[GeneratingFunction]:
    x = B.parent().gen()
    return [
        B.ogf_to_egf()(x.exp() - 1).egf_to_ogf(),
        from_index((x * B).ogf_to_egf()(x.exp() - 1).egf_to_ogf(), 1),
    ]


#: For each name, the series that it may make of the list `B` of the terms, given how often it is applied.
_OF_SEQUENCES: dict[str, Callable[[GeneratingFunction, int], Sequence[Transformed]]] = {
    f"(?:{_ORDINAL} )?partial sums?": lambda B, m: [B / (1 - B.parent().gen()) ** m],
    f"(?:{_ORDINAL} )?differences?": _differences,
    f"(?:{_ORDINAL} )?binomial transform": _binomial,
    f"(?:{_ORDINAL} )?inverse binomial transform": lambda B, m: _binomial(B, -m),
    "invert transform": lambda B, _: _invert(B, 1),
    "(?:inverti|inverse invert) transform": lambda B, _: _invert(B, -1),
    "catalan transform": lambda B, _: _catalan(B, False),
    "inverse catalan transform": lambda B, _: _catalan(B, True),
    "stirling transform": lambda B, _: _stirling(B),
    "hankel transform": lambda B, _: [B.parent().from_coefficients(_HankelDeterminants(B))],
    "self-convolution|convolution square": lambda B, _: [B**2],
    "(?:self-)?convolution cube": lambda B, _: [B**3],
    "convolution inverse": lambda B, _: [~B],
    r"(?:series )?reversion(?: of (?:the )?(?:o\.)?g\.f\.(?= of| for))?|revert transform": lambda B, _: (
        _reversion(B)
    ),
}
#: The same for names that speak of the published indices.
_BISECTIONS = {
    "even bisection|even-indexed terms": [0],
    "odd bisection|odd-indexed terms": [1],
    "(?:a )?bisection": [0, 1],
}
_OF_TRIANGLES: dict[str, Callable[[Value], Value]] = {
    "row sums?": lambda T: T.row_sums(),
    "alternating row sums?": lambda T: T.alternating_row_sums(),
    "(?:anti-?|rising )?diagonal sums?": lambda T: T.diagonal_sums(),
    "central (?:terms|coefficients|elements|entries)": lambda T: T.central_coefficients(),
    "main diagonal": lambda T: T.diagonal(),
}
_TRIANGLE_TO_TRIANGLE: dict[str, Callable[[Value], Value]] = {
    "(?:matrix )?inverse": lambda T: ~T,
    "matrix square": lambda T: T * T,
    "matrix cube": lambda T: T * T * T,
    "mirror image|row reversal": lambda T: T.reversal(),
}
_COLUMN = rf"column (?:k ?= ?)?(?P<number>[0-9]{{1,3}})|{_ORDINAL} column"
_CONVOLUTIONS = (
    r"(?:the )?convolution of (.+?) (?:and|with) (.+)",
    r"(.+?) convolved with (.+)",
)


def _match(name: str, text: str) -> re.Match[str] | None:
    return re.fullmatch(rf"(?:the )?(?:{name}) (?:of|for|in) (?P<operand>.+)", text, re.IGNORECASE)


def _count(match: re.Match[str]) -> int:
    """Return the number that an ordinal in a name stands for, or 1."""
    word = (match.groupdict().get("ordinal") or "first").lower()
    return _ORDINALS.get(word) or int(re.sub("[^0-9]", "", word))


def _of_kind(operand: Operand, text: str, arity: int) -> Iterator[Numbered]:
    for numbered in operand(text):
        if len(numbered.corner) != arity:
            raise ValueError(f"{text} is no {'sequence' if arity == 1 else 'triangle'}")
        yield numbered


def _lists(operand: Operand, text: str) -> Iterator[GeneratingFunction]:
    """Iterate over the lists of an operand: from its first term on, and then with zeros before that."""
    for value, (offset,) in _of_kind(operand, text, 1):
        yield from [from_index(value, offset), value] if offset else [value]


def _as_terms(T: Value, line: GeneratingFunction) -> GeneratingFunction:
    return line.egf_to_ogf() if T._weights is EXPONENTIAL else line


def _columns(operand: Operand, match: re.Match[str]) -> Iterator[GeneratingFunction]:
    for T, (_, first) in _of_kind(operand, match["operand"], 2):
        k = int(match["number"]) - first if match["number"] else _count(match) - 1
        column = _as_terms(T, T.column(k))
        yield from (from_index(column, k), column)


def transformed(text: str, operand: Operand, may_choose: bool) -> Iterator[Transformed] | None:
    """
    Return the values that a text may name, or ``None`` if it names no transform.

    Unless the caller ``may_choose`` among them, a name that has no usual meaning is refused.
    """
    text = re.sub(r"\s+", " ", text.strip().rstrip("."))
    text = re.sub(r"^(?:equals|also|a\(n\) (?:=|is)) (?=[a-z]{3})", "", text, flags=re.IGNORECASE)
    lists, triangles = partial(_lists, operand), partial(_of_kind, operand, arity=2)
    for name, transform in _OF_SEQUENCES.items():
        if match := _match(name, text):
            return (found for B in lists(match["operand"]) for found in transform(B, _count(match)))
    for name, remainders in _BISECTIONS.items():
        if match := _match(name, text):
            if len(remainders) > 1 and not may_choose:
                raise ValueError(
                    "a sequence has two bisections; say 'Even bisection' or 'Odd bisection'"
                )
            return (
                from_index(B.section(2, r), (offset - r + 1) // 2)
                for B, (offset,) in _of_kind(operand, match["operand"], 1)
                for r in remainders
            )
    for pattern in _CONVOLUTIONS:
        if match := re.fullmatch(pattern, text, re.IGNORECASE):
            if match[2] == "itself":
                return (B**2 for B in lists(match[1]))
            return (B * C for B, C in product(lists(match[1]), lists(match[2])))
    for name, line in _OF_TRIANGLES.items():
        if match := _match(name, text):
            return (_as_terms(T, line(T)) for T, _ in triangles(match["operand"]))
    if match := _match(_COLUMN, text):
        return _columns(operand, match)
    for name, change in _TRIANGLE_TO_TRIANGLE.items() if is_array_in_words(text) else ():
        if match := _match(name, text):
            return (change(T) for T, _ in triangles(match["operand"]))
    return None


def is_array_in_words(text: str) -> bool:
    """Return whether a text has words and one A-number, but no pair and no formula."""
    return bool(re.fullmatch(r"[A-Za-z' ]*\(?A[0-9]{6}\)?\.?", text.strip()))
