r"""
The bivariate generating function of a triangle, if it is rational.

A quotient `P/Q` is guessed from the first rows. It is the function if `QF = P`, which is a recurrence
with constant coefficients for the entries. That is proved like any other claim.
"""

from __future__ import annotations

from collections.abc import Iterator

from sage.rings.polynomial.polynomial_element import Polynomial

from ...base.kernels.pade import pade
from ...base.support.truth import YES
from ...base.support.types import Coefficient
from ...series.claims.findings import Subject, combined_truth
from ...series.claims.line_checks import Line
from ...series.element.generating_function import GeneratingFunction
from ...text.syntax.building import all_of, minus, only_if, related, symbol, times, total
from ...text.syntax.condition_parser import integers_from
from ...text.syntax.tree import Node
from ...text.syntax.vocabulary import index_names
from ...text.terms.language import Language
from .bivariate import ring_with_y
from .constructions import Source

#: So many rows are read, of which the second number must be predicted. First, `y` is given the third value.
_ROWS, _SPARE, _TRIAL = 24, 4, 3


def _monomials(p: Polynomial) -> Iterator[tuple[int, int, Coefficient]]:
    """Iterate over the exponents of `x` and `y`, and the coefficients, of a polynomial over `K[y]`."""
    return ((i, j, c) for i, row in p.dict().items() for j, c in row.dict().items())


def _guess(source: Source) -> tuple[Polynomial, Polynomial] | None:
    """Return a numerator and a denominator over `K[y]` that fit the first rows."""
    working = source.domain.working
    rows = source.working_rows(source.domain.affordable(_ROWS))
    trial = pade(working.ring([working.ring(row)(_TRIAL) for row in rows]), len(rows), _SPARE)
    if trial is None:
        return None
    in_y = source.domain.field["y_"]
    count = min(sum(p.degree() for p in trial) + 2 + _SPARE, len(rows))
    series = [in_y(source.domain.lower_row(row)) for row in rows[:count]]
    if (found := pade(in_y.fraction_field()["x_"](series), count, _SPARE)) is None:
        return None
    top, bottom = (p / found[1][0] for p in found)
    if any(c.denominator().degree() for p in (top, bottom) for c in p):
        return None
    return in_y["x_"](top), in_y["x_"](bottom)


def rational_function(source: Source) -> GeneratingFunction | None:
    """Return the ordinary bivariate generating function of a source, if it is proved to be a rational one."""
    if (found := _guess(source)) is None:
        return None
    n, k = map(symbol, index_names(Language(source.domain).parameters)[:2])
    top, bottom = (list(_monomials(p)) for p in found)
    left = total(*(times(c, source.entry_tree(minus(n, i), minus(k, j))) for i, j, c in bottom))
    right = total(
        0, *(only_if(c, all_of(related(n, "=", i), related(k, "=", j))) for i, j, c in top)
    )
    claim = Node("claim", None, (related(left, "=", right), integers_from((n, k), 0)))
    if combined_truth(Line(Subject(source.domain), claim).findings()) is not YES:
        return None
    ring, y = ring_with_y(source.ring)
    P, Q = (sum((c * y**j * ring.gen() ** i for i, j, c in p), ring.zero()) for p in (top, bottom))
    return P / Q
