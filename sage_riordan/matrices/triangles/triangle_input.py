r"""
The source of a triangle, from whatever the user has.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Matrix

from ...base.fields.domains import domain_of
from ...base.fields.towers import parameters
from ...base.support.types import Field, SeriesLike
from ...recipes.leaves import Terms
from ...series.element.generating_function import GeneratingFunction
from ...series.element.parameters import Replacement
from ...series.rings.ring import GeneratingFunctionRing
from ...text.reading.containers import in_order
from ...text.reading.series_reader import Reader, holds_formulas, usual_variable
from ...text.syntax.building import letters
from ..methods.lower_triangular import LowerTriangular
from .bivariate import has_functions, renamed
from .constructions import EntriesByRows, OfArray, OfEntries, OfFunction, Source

#: So many rows of a generating function are read at once, to refuse one that is no triangle.
_CHECKED_ROWS = 4


def ring_over(field: Field) -> GeneratingFunctionRing:
    """Return the one ring that triangles over this field use."""
    return GeneratingFunctionRing(field, "x_" if "x" in parameters(field) else "x")


def listed(values: Iterable[SeriesLike], field: Field) -> GeneratingFunction:
    """Return the series that has these terms and knows no others, over a field that holds them."""
    ring = ring_over(QQ if field is None else field)
    constants: list[SeriesLike] = []
    for value in values:
        if type(value) in (int, Integer, Rational):  # any field holds it
            constants.append(value)
        else:
            constants.append(series := ring._extended_by(value))
            ring = series.parent()
    if not all(c._is_constant() for c in constants if isinstance(c, GeneratingFunction)):
        raise ValueError(
            f"the values must be numbers, and cannot hold the series variable {ring.gen()}"
        )
    working = ring.gen()._recipe.working
    terms = [
        ring(c)._working_term(0) if isinstance(c, GeneratingFunction) else working.work(c)
        for c in constants
    ]
    return ring._new(Terms(working, working.ring(terms), len(terms)))


def _read(data: SeriesLike, field: Field, name: str) -> GeneratingFunction:
    """Return a series in `x`, `z` or `t`, over a field that holds ``name`` if the formula does."""
    if isinstance(data, GeneratingFunction):
        return data
    variable = "x"
    if holds_formulas(data):
        reader = Reader(field, None, None)
        variable = usual_variable(set(letters(reader.tree(data))) - {name}) or "x"
    constants = QQ if field is None or not has_functions(domain_of(field)) else field
    return GeneratingFunctionRing(constants, variable)._extended_by(data)


def _of_function(data: SeriesLike, field: Field, exponential: bool, name: str) -> Source:
    F = _read(data, field, name)
    if name in parameters(F.base_ring()):
        ring = ring_over(Replacement(F.parent(), {name: 0}).ring.base_ring())
    else:
        ring = ring_over(F.base_ring())
        name = ring._unused_name("y")
    source = OfFunction(ring, [renamed(F, name, ring)], exponential)
    source.working_rows(int(min(_CHECKED_ROWS, source.known_rows())))
    return source


def source_of(data: Any, field: Field, exponential: bool, name: str) -> Source:
    """Return the source for an argument of ``Triangle``."""
    if isinstance(data, (str, Element)) and not isinstance(data, (LowerTriangular, Matrix)):
        return _of_function(data, field, exponential, name)
    if exponential:
        raise ValueError(
            "exponential=True is for a generating function; this input gives the entries themselves"
        )
    if isinstance(data, LowerTriangular):
        return (
            data._source
            if isinstance(data._source, Source)
            else OfArray(ring_over(data.base_ring()), [data])
        )
    if callable(data) and not isinstance(data, Matrix):
        ring = ring_over(QQ if field is None else field)
        return OfEntries(ring, [ring.from_coefficients(EntriesByRows(data))])
    rows = [list(in_order(row)) for row in in_order(data)]
    for n, row in enumerate(rows):
        if len(row) <= n or any(c != 0 for c in row[n + 1 :]):
            raise ValueError(f"row {n} must have {n + 1} entries, and only zeros after them")
    entries = listed((c for n, row in enumerate(rows) for c in row[: n + 1]), field)
    return OfEntries(entries.parent(), [entries])
