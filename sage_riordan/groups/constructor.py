r"""
The front door: an array from whatever the user has.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import cast

from sage.symbolic.expression import Expression

from ..arrays.element import RiordanArray
from ..reading.reader import Reader
from ..rows.weights import EXPONENTIAL, ORDINARY
from ..support.arguments import flag
from ..support.types import Field, SeriesLike
from .group import require_g, require_h
from .parents import riordan_group


def riordan_array(
    d: SeriesLike,
    h: SeriesLike | None = None,
    exponential: bool | None = None,
    base_ring: Field = None,
    variable: str | Expression | None = None,
    where: Mapping[str, SeriesLike] | None = None,
) -> RiordanArray:
    r"""
    Return the array `(d, h)`, whose column `k` is `d h^k`.

    INPUT:

    - ``d``, ``h`` -- series in any form; or ``d`` alone, as the text of a pair or of ``T(f|g)``
    - ``exponential`` -- whether the entries carry the weights `n!/k!`; by default,
      whether the text says so or has square brackets
    - ``base_ring`` -- the field; by default, one that holds the coefficients
    - ``variable`` -- the series variable; by default `x`, else `z` or `t`, else the only symbol
    - ``where`` -- the definitions of helper functions, by name

    With `d(0) = 0` or `h'(0) = 0`, the array lies outside the group. It has
    entries, products and an action, but no inverse.
    The manual's page "Getting data in and out" says what text is read.

    EXAMPLES::

        sage: from sage_riordan import riordan_array
        sage: riordan_array("(1/(1-x), x(1+x)/(1-x))").row_sums()[:6]
        [1, 2, 5, 12, 29, 70]
        sage: riordan_array("(c(x), xc(x))", where={"c": "(1-sqrt(1-4x))/(2x)"}).row(4)
        [14, 14, 9, 4, 1]
        sage: riordan_array("[e^(rx), x]").row(2)
        [r^2, 2*r, 1]
        sage: riordan_array(1/(1 - x), x^2/(1 - x)).row(4)
        [1, 3, 1, 0, 0]
    """
    if exponential is not None:
        exponential = flag(
            exponential, "exponential", f"; for that many rows, use rows({exponential})"
        )
    reader = Reader(base_ring, None if variable is None else str(variable), where)
    is_luzon = False
    if h is None and isinstance(d, str):
        first, second, is_luzon, typed = reader.pair(d)
        exponential = typed if exponential is None else exponential
    elif h is None and not (isinstance(d, tuple) and len(d) == 2):
        raise TypeError(
            'give both d and h, or one text with the pair, such as "(1/(1-x), x/(1-x))"'
        )
    else:
        first, second = map(reader.tree, cast(tuple, d) if h is None else (d, h))
    field, name, recipes = reader.read([first, second])
    group = riordan_group(field, name, EXPONENTIAL if exponential else ORDINARY)
    parts = [group.series_ring()._new(recipe) for recipe in recipes]
    try:
        (require_g if is_luzon else require_h)(parts[1])
    except ValueError as error:
        raise second.error(str(error)) from None
    array = group._new(parts[0], parts[1], is_luzon)
    return array if array._is_invertible() else array._in(group._monoid())
