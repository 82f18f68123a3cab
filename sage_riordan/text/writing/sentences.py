"""Sentences that hold formulas, as text and as LaTeX that fits on a page."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from string import Formatter
from typing import Union

from ..syntax.building import links, negative, number, rebuilt
from ..syntax.tree import Node
from .writer import as_latex, as_text, latex_sign, starts_with_minus

#: Words and formulas, in turn.
Sentence = list[Union[str, Node]]

#: A line of LaTeX holds about so many letters.
_LINE = 86

_ESCAPES = str.maketrans(
    {
        "^": r"\^{}",
        "~": " ",
        "\\": "/",
        "<": "",
        ">": "",
        **{sign: "\\" + sign for sign in "_%&#{}$"},
    }
)


def sentence(template: str, *parts: Node | str) -> Sentence:
    """Return a text with these parts where it has ``{0}``, ``{1}``, ..."""
    found: Sentence = []
    for words, place, _, _ in Formatter().parse(template):
        found += [words, *([parts[int(place)]] if place else [])]
    return found


def listed(items: Sequence[Node | str]) -> Sentence:
    """Return "a, b and c"."""
    found: Sentence = []
    for i, item in enumerate(items):
        found += [" and " if i == len(items) - 1 else ", ", item] if i else [item]
    return found


def sentence_text(parts: Sentence) -> str:
    return "".join(part if isinstance(part, str) else as_text(part) for part in parts)


def _width(node: Node) -> float:
    """Return about how many letters wide a formula is, once it is typeset."""
    widths = [] if node.kind == "symbol" else list(map(_width, node.parts))
    if node[:2] == ("call", "binomial"):
        return max(widths) + 3
    if node.kind in ("sum over", "product over"):
        return widths[0] + 4
    if node.kind == "power":
        return widths[0] + 2 * (node.parts[0].kind == "sum") + 0.7 * widths[1]
    if node.kind == "product":
        factors = [w + 2 * (p.kind in ("sum", "coefficient")) for w, p in zip(widths, node.parts)]
        return max(
            sum(w for w, below in zip(factors, node.value) if below == side)
            for side in (False, True)
        )
    if node.kind in ("sum", "relation", "list", "pair"):
        return sum(widths) + 2.6 * (len(widths) - 1)
    if node.kind in ("negative", "coefficient", "cases"):
        return sum(widths) + 3
    return (
        1.1 * len(as_text(node))
        if node.kind != "call"
        else len(node.value) + sum(widths) + 2 * len(widths)
    )


def _long_factor(node: Node) -> Node | None:
    """Return a sum above the line of a product that is too wide for that, if it stands there once."""
    if node.kind == "sum" and len(node.parts) > 1:
        return node if _width(node) > _LINE / 2 else None
    divides = (
        node.value
        if node.kind == "product"
        else [node.kind not in ("negative", "sum")] * len(node.parts)
    )
    parts = [part for part, is_below in zip(node.parts, divides) if not is_below]
    found = next(filter(None, map(_long_factor, parts)), None)
    return found if sum(part == found for part in node.walk()) == 1 else None


def _pieces_of_formula(node: Node, sign: str = "") -> Iterator[tuple[str, float]]:
    """Iterate over the LaTeX between the places at which a formula may break, with its width."""
    width = _width(node)
    if width > _LINE / 3 and node.kind == "relation":
        yield from _pieces_of_formula(node.parts[0], sign)
        for _, between, side in links(node):
            yield from _pieces_of_formula(side, latex_sign(between))
    elif width > _LINE / 2 and node.kind == "sum":
        yield from _pieces_of_formula(node.parts[0], sign)
        for part in node.parts[1:]:
            is_negative = part.kind != "sum" and starts_with_minus(part)
            yield from _pieces_of_formula(
                negative(part) if is_negative else part, "-" if is_negative else "+"
            )
    elif width > _LINE and (long := _long_factor(node)) is not None:
        inside = list(_pieces_of_formula(long))
        yield from _pieces_of_formula(
            rebuilt(node, lambda part: number(1) if part == long else part), sign
        )
        yield r"\cdot \bigl(" + inside[0][0], inside[0][1] + 2
        yield from [*inside[1:], (r"\bigr)", 1)]
    elif sign != "+" or as_text(node) != "0":
        yield (f"{{}} {sign} " if sign else "") + as_latex(node), width + 2


def _pieces(parts: Sentence) -> Iterator[tuple[str, float]]:
    for part in parts:
        if isinstance(part, Node):
            yield from _pieces_of_formula(part)
            continue
        for word in part.replace(" ", "\0 ").split("\0"):
            if word.strip() in (
                "<",
                ">",
                "<=",
                ">=",
            ):  # in text, a sign of order would be misprinted
                yield latex_sign(word.strip()), 2
            elif word:
                yield rf"\text{{{word.translate(_ESCAPES)}}}", len(word) if word[0] == " " else 0


def sentence_latex(parts: Sentence) -> str:
    """Return a sentence as rows of an ``array``. Punctuation stays with what is before it."""
    rows, used = [""], 0.0
    for math, width in _pieces(parts):
        if width > 1 and used and used + width > _LINE:
            rows, used = [*rows, r"\displaystyle\qquad"], 4
        is_more_text = rows[-1].endswith("}\0") and math.startswith(r"\text{")
        ending = "\0" if math.startswith(r"\text{") else ""
        rows[-1] = (
            rows[-1][:-2] + math[6:] + ending if is_more_text else f"{rows[-1]} {math}{ending}"
        )
        used += width
    return " \\\\[0.5ex]\n".join(row.replace("\0", "").strip() for row in rows)
