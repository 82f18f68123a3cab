r"""
Deléham's operator DELTA: the triangle of a continued fraction of Stieltjes.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from math import inf
from typing import Callable, Union

from sage.rings.rational_field import QQ
from sage.structure.element import Element

from ...base.support.progress import with_progress
from ...base.support.truth import YES
from ...base.support.types import Coefficient, Field, Row, SeriesLike
from ...recipes.rationals import polynomial_recipe
from ...series.element.generating_function import GeneratingFunction
from ...text.reading.containers import in_order
from ...text.syntax.title_parser import parse_delta, parse_list
from ...text.syntax.tree import Node
from ..weights import ORDINARY, Weights
from .bivariate import ring_with_y, rows_of
from .constructions import Source
from .triangle import Triangle
from .triangle_input import listed, ring_over

#: A list goes on only if its last block is shown this often.
_REPEATS = 3
#: A list of values, perhaps as text or ending in ``...``; or a function of the index.
_Values = Union[str, Node, Iterable[SeriesLike], Callable[[int], Coefficient]]


class Delta(Source, tag="delta"):
    """
    Two series that list `r` and `s`. Level `j` of the fraction is `c_j = r_j + s_j y`.

    The setting is the index from which both have the period 2, or ``None``.
    """

    @cached_property
    def weights(self) -> Weights:
        return ORDINARY

    @cached_property
    def _end(self) -> int | None:
        """The first level that is known to be zero: nothing below it matters."""
        listed = min(s._recipe.prec for s in self.parts)
        if listed == inf:
            listed = 0 if self.settings[0] is None else self.settings[0] + 2
        return next(
            (
                j
                for j in range(int(listed))
                if all(self.domain.is_zero(s._working_term(j)) is YES for s in self.parts)
            ),
            None,
        )

    def known_rows(self) -> float:
        return inf if self._end is not None else min(s._recipe.prec for s in self.parts) + 1

    def working_rows(self, n: int) -> list[Row]:
        """
        Return the rows as sums over Dyck paths, in which a step down to height `j` weighs `c_j`.

        ``paths[i]`` sums those with `m` steps up and `i` down. The last step was one or the other.
        """
        if self._end is not None and (F := self.function_as(ORDINARY)) is not None:
            return rows_of(F, self.domain, n)
        ring, depth = self.domain.ring, n - 1 if self._end is None else min(n - 1, self._end)
        levels = [
            ring(list(c)) for c in zip(*(s._working_terms(max(depth, 0)) for s in self.parts))
        ]
        levels += [ring.zero()] * n
        rows, paths = [], [ring.one()]
        for m in with_progress(range(n), n, "rows"):
            for i in range(1, m + 1):
                paths[i] += levels[m - i] * paths[i - 1]
            rows.append(paths[m].padded_list(m + 1))
            paths.append(ring.zero())
        return rows

    def function(self) -> GeneratingFunction | None:
        if (top := self.settings[0] if self._end is None else self._end) is None:
            return None
        (ring, y), (r, s) = ring_with_y(self.ring), self.parts
        x, tail = ring.gen(), ring.one()
        if self._end is None:
            # The tail is t = 1/(1 - a/(1 - bt)), so b t^2 - (1 + b - a) t + 1 = 0.
            a, b = ((r[j] + s[j] * y) * x for j in (top, top + 1))
            tail = 2 / (1 + b - a + ((1 + b - a) ** 2 - 4 * b).sqrt())
        for j in reversed(range(top)):
            tail = ~(1 - (r[j] + s[j] * y) * x * tail)
        return tail


def _sequence(given: _Values, field: Field) -> tuple[GeneratingFunction, int | None]:
    """Return the series that lists the values, and the index from which they have the period 2."""
    if callable(given) and not isinstance(given, Element):
        return ring_over(QQ if field is None else field).from_coefficients(given), None
    given = parse_list(given) if isinstance(given, str) else given
    if isinstance(given, Node):
        values = [... if item.kind == "dots" else item for item in given.parts]
    else:
        values = list(in_order(given))
    goes_on = bool(values) and (
        values[-1] is ... or (isinstance(values[-1], str) and values[-1] == "...")
    )
    if any(value is ... for value in values[:-1]):
        raise ValueError("the dots may only stand at the end of a list")
    known = listed(values[:-1] if goes_on else values, field)
    terms, ring = known._working_terms(len(values) - goes_on), known.parent()
    for period in (1, 2) if goes_on else ():
        start = len(terms) - _REPEATS * period
        if start >= 0 and all(
            ring._domain.is_zero(a - b) is YES
            for a, b in zip(terms[start:], terms[start + period :])
        ):
            head, block = (
                ring._new(polynomial_recipe(ring._domain.ring(part)))
                for part in (terms[:start], terms[-period:])
            )
            return head + ring.gen() ** start * block / (1 - ring.gen() ** period), start
    return known, None


def deleham_delta(r: _Values, s: _Values | None = None, base_ring: Field = None) -> Triangle:
    r"""
    Return the :class:`Triangle` ``r DELTA s``, whose generating function is

    .. MATH::

        \cfrac{1}{1 - \cfrac{(r_0 + s_0 y) x}{1 - \cfrac{(r_1 + s_1 y) x}{1 - \cdots}}}.

    A list that ends in ``...`` goes on only if its last block, of one or two values, is shown
    three times. Otherwise just the listed values are known, and the first row that needs more
    raises ``PrecisionError``. Two lists that go on give an exact generating function.

    INPUT:

    - ``r``, ``s`` -- lists, lists as text, or functions of the index; or ``r`` alone, as the text
      of a title. At Sage's prompt, a list with dots must be given as text.
    - ``base_ring`` -- the field; by default, one that holds the lists, or ``QQ`` for functions

    REFERENCES:

    - The OEIS, entry A084938

    EXAMPLES::

        sage: from sage_riordan import deleham_delta
        sage: T = deleham_delta("[0,1,1,1,...] DELTA [1,0,0,0,...]")
        sage: T.row(4), T.riordan().A_sequence()
        ([0, 5, 5, 3, 1], 1/(1 - x))
        sage: deleham_delta(lambda j: (j + 1)//2, lambda j: 1 - j % 2).row(3)
        [0, 2, 3, 1]
    """
    if s is None:
        if not isinstance(r, str):
            raise TypeError("give both r and s, or one text with DELTA between two lists")
        r, s = parse_delta(r).parts
    first, i = _sequence(r, base_ring)
    second, j = _sequence(s, first.base_ring())
    ring = second.parent()
    return Triangle(
        Delta(ring, map(ring, (first, second)), None if i is None or j is None else max(i, j))
    )
