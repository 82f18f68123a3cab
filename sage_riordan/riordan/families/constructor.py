r"""
An array from whatever the user has.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import cast

from sage.structure.parent import Parent
from sage.symbolic.expression import Expression

from ...base.support.arguments import flag
from ...base.support.types import Field, SeriesLike
from ...matrices.general_weights import WeightsLike
from ...matrices.triangles.triangle import Triangle
from ...matrices.weights import EXPONENTIAL, ORDINARY
from ...series.element.arithmetic import as_ready
from ...series.rings.ring import GeneratingFunctionRing
from ...text.reading.series_reader import Reader, read_title
from ...text.syntax.building import letters, symbol, total
from ...text.syntax.from_objects import is_symbolic
from ...text.syntax.sum_parser import formula_tree
from ...text.syntax.tokens import tokenize
from ...text.syntax.tree import Node, PairForm
from ...text.syntax.vocabulary import Vocabulary
from ..array.riordan_array import RiordanArray
from ..groups.from_titles import combined, pairs_in
from ..groups.group import require_g, riordan_group
from ..groups.group_constructors import require_h
from ..groups.of_triangles import array_of
from ..groups.parents import ArrayParent
from .almost import AlmostRiordanGroup
from .weighted import WeightedRiordanGroup

#: An entry with two indices, and the sign of an equation.
_ENTRY_AND_SIGN = re.compile(r"\w[(\[{][-+*\w ]+,[-+*\w ]+[)\]}]\s*:?=")


def _older_convention(pair: PairForm, name: str) -> str:
    """Return the pair to type, if ``pair`` was meant as `(d, h/x)` and came as text."""
    if pair.texts is None or pair.is_luzon:
        return ""
    left, right = "[]" if pair.exponential else "()"
    return (
        f"; if this is the older form, type {left}{pair.texts[0]}, {name}*({pair.texts[1]}){right}"
    )


def _weighted_group(field: Field, name: str, weights: WeightsLike) -> ArrayParent:
    """Return the group over a field that also holds the parameters of a formula for the weights."""
    if isinstance(weights, str) or is_symbolic(weights):
        tree = formula_tree(weights, Vocabulary(names=["n"], of_terms=True))
        symbols = [symbol(letter) for letter in letters(tree) if letter not in ("n", name)]
        field = Reader(field, name, None, extend=True).read([total(0, *symbols)])[0]
    return WeightedRiordanGroup(field, weights, name)


def _arrays_of(
    reader: Reader, pairs: list[Node], exponential: bool | None, weights: WeightsLike | None
) -> Iterator[RiordanArray]:
    """Iterate over the arrays of pairs, which share their variable and their field."""
    field, name, found = reader.read([tree for pair in pairs for tree in pair.parts])
    ring, recipes = GeneratingFunctionRing(field, name), iter(found)
    for pair in pairs:
        form: PairForm = pair.value
        is_exponential = form.exponential if exponential is None else exponential
        first, second, *column = (ring._new(next(recipes)) for _ in pair.parts)
        if weights is not None and (is_exponential or column):
            raise ValueError(
                "weights= cannot be given for an exponential or an almost-Riordan array"
            )
        if column:
            yield cast(Parent, AlmostRiordanGroup)(field, name, is_exponential)(
                *column, first, second
            )
            continue
        if weights is None:
            group = riordan_group(field, name, EXPONENTIAL if is_exponential else ORDINARY)
        else:
            group = _weighted_group(field, name, weights)
        first, second = map(group.series_ring(), (first, second))
        try:
            (require_g if form.is_luzon else require_h)(second)
        except ValueError as error:
            raise pair.parts[1].error(str(error) + _older_convention(form, name)) from None
        yield group._new(first, second, form.is_luzon)._in_fitting_parent()


def _speaks_of_entries(text: str) -> bool:
    """Return whether a text has a rule such as ``T(n,k) = ...``, or is a formula in `n` with no series variable."""
    names = {
        token.value for token in tokenize(text, Vocabulary(of_terms=True)) if token.kind == "symbol"
    }
    return bool(_ENTRY_AND_SIGN.search(text)) or ("n" in names and names.isdisjoint("xzt"))


def _array_of_rules(triangle: Triangle, exponential: bool | None, variable: str) -> RiordanArray:
    """Return the Riordan array that the triangle of some rules is proved to be, and else that triangle."""
    if exponential is not None:
        return array_of(triangle, [EXPONENTIAL if exponential else ORDINARY], variable)
    with suppress(ValueError):
        return array_of(triangle, [ORDINARY, EXPONENTIAL], variable)
    return cast(RiordanArray, triangle)


def array_of_input(
    d: SeriesLike,
    h: SeriesLike | None = None,
    exponential: bool | None = None,
    base_ring: Field = None,
    variable: str | Expression | None = None,
    where: Mapping[str, SeriesLike] | None = None,
    weights: WeightsLike | None = None,
) -> RiordanArray:
    """Return the array of two series, or of one text, as :func:`riordan_array` describes it."""
    if exponential is not None:
        exponential = flag(
            exponential, "exponential", f"; for that many rows, use rows({exponential})"
        )
    reader = Reader(base_ring, None if variable is None else str(variable), as_ready(where))
    if h is None and isinstance(d, str):
        try:
            title = read_title(reader, d)
        except ValueError as error:
            if weights is not None or not _speaks_of_entries(d):
                raise
            try:
                triangle = Triangle.from_formula(d, base_ring, where)
            except ValueError as other:
                raise (error if "riordan" in d.lower() else other) from None
            return _array_of_rules(triangle, exponential, str(variable or ""))
        arrays = list(_arrays_of(reader, pairs_in(title), exponential, weights))
        try:
            return combined(title, iter(arrays))
        except TypeError as error:  # the text mixes kinds of array
            raise ValueError(str(error)) from None
    if h is None and not (isinstance(d, tuple) and len(d) == 2):
        raise TypeError(
            'give both d and h, or one text with the pair, such as "(1/(1-x), x/(1-x))"'
        )
    trees = (reader.tree(as_ready(part)) for part in (cast(tuple, d) if h is None else (d, h)))
    return next(_arrays_of(reader, [Node("pair", PairForm(), tuple(trees))], exponential, weights))
