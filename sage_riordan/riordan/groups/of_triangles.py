"""The Riordan array that a triangle is."""

from __future__ import annotations

from collections.abc import Sequence

from ...base.support.truth import NO, UNDECIDED, YES
from ...matrices.triangles.constructions import OfArray, Source
from ...matrices.triangles.of_rules import OfRules
from ...matrices.triangles.triangle import Triangle
from ...matrices.weights import ORDINARY, Weights
from ...theories.calculus.recognition import recognised
from ..array.riordan_array import RiordanArray
from .from_formula import array_of_rules
from .from_tables import array_from_rows
from .group import riordan_group

#: So many rows must fit before a proof is tried, and after it has failed. Where a proof says that
#: some entry does not fit, it is looked for in up to the third number of rows.
_FIRST_ROWS, _MORE_ROWS, _SEARCHED_ROWS = 8, 32, 256


def identity_array(source: Source) -> RiordanArray:
    """Return the identity of the kind of a triangle."""
    return riordan_group(source.ring.base_ring(), None, source.weights).one()


def array_of(triangle: Triangle, kinds: Sequence[Weights], variable: str = "") -> RiordanArray:
    """Return the array of the first kind that a triangle is proved to be, or say why it is not of the first."""
    errors = []
    for weights in kinds:
        try:
            return _of_kind(triangle, weights, variable)
        except ValueError as error:
            errors.append(error)
    raise errors[0]


def _of_kind(triangle: Triangle, weights: Weights, variable: str) -> RiordanArray:
    """Return the array with these weights that a triangle is proved to be, or say why there is none."""
    source = triangle._source
    if (
        isinstance(source, OfArray)
        and isinstance(array := source.parts[0], RiordanArray)
        and array._weights is weights
    ):
        return array
    group = riordan_group(triangle.base_ring(), variable or source.ring.variable_name(), weights)
    if isinstance(source, OfRules):
        return array_of_rules(group, source)

    def refute(count: int) -> int:
        count = int(min(source.domain.affordable(count), source.known_rows()))
        array_from_rows(group, triangle.rows(count), stretched=True)
        return count

    refute(_FIRST_ROWS)
    answer = UNDECIDED
    if (F := source.function_as(weights)) is not None:
        y = F.base_ring().variable_name()
        d, sums = (source.ring(F.subs({y: value})) for value in (0, 1))
        d, sums = (s._new(recognised(s._recipe)) for s in (d, sums))
        h = -d / sums + 1 if weights is ORDINARY else (sums / d).log()
        array = group._new(d, h, False)._in_fitting_parent()
        if (answer := triangle._compare(array)) is YES:
            return array
    count = refute(_MORE_ROWS)
    if answer is NO:
        raise ValueError(
            f"this is proved not to be a Riordan array, though its first {refute(_SEARCHED_ROWS)} rows fit"
        )
    raise ValueError(
        f"cannot tell whether this is a Riordan array: its first {count} rows fit, but there is no proof "
        "for the rest; from_triangle(T.rows(n), guess=True) of a Riordan group makes a guess"
    )
