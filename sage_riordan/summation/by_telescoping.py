r"""
The recurrence of a hypergeometric sum, with its limits.

A certificate says that `\sum_i \sigma_i\, F(n + i, k) = G(n, k + 1) - G(n, k)`, but not near the
lines on which a factor changes its sign, has a zero or has a pole. The limits of the sum are such
lines. For large `n`, these lines cut the values of `k` into long runs and short *gaps*. Over a run
the equation telescopes, and in a gap each `F(n + i, k)` is added as it is. What is left is a fixed
number of hypergeometric terms in `n`, for each remainder of `n` by the denominators of the slopes.
"""

from __future__ import annotations

from math import inf
from typing import NamedTuple, cast

from sage.arith.functions import lcm
from sage.rings.rational_field import QQ

from ..base.support.bounded import GaveUp, require_time
from ..base.support.types import FlatFraction
from ..logic.cells import Cell, Form
from ..logic.coefficient_laws import stretched
from ..logic.summands import Term, substituted
from ..recipes.expansion import expand
from ..recipes.rationals import constant_recipe, is_polynomial
from ..recipes.recipe import Recipe
from ..recipes.sequence_steps import Recurrent
from ..recipes.steps import Sum
from ..theories.algebraic.elimination import full_effort
from ..theories.calculus import operations as ops
from ..theories.holonomic.closure import some_recurrence
from ..theories.holonomic.given_recurrences import series_of_recurrence
from ..theories.holonomic.operators import ShiftEquation
from ..theories.holonomic.systems import common_recurrence
from .certificates import Certificate, certificate
from .indices import Indices
from .region import Region
from .term_poles import poles
from .term_products import series_of_terms

#: The slopes of the lines may have this common denominator, and a gap may have this many values.
_LARGEST_MODULUS, _WIDEST_GAP = 60, 400


class _Gap(NamedTuple):
    """The values of `k` from ``slope`` `m +` ``low`` to ``slope`` `m +` ``high``."""

    slope: int
    low: int
    high: int


def _integer_families(indices: Indices, found: Certificate) -> list[list[Form]]:
    """Return the families of a certificate whose forms can be zero, as integer forms."""
    families = []
    for family in found.families:
        scale = lcm([_polynomial_denominator(f) for f in family])
        forms = [indices.form(f * scale) for f in family]
        if None not in forms:
            families.append(cast("list[Form]", forms))
    return families


def _polynomial_denominator(f: FlatFraction) -> int:
    """Return the integer that clears the denominators of a polynomial with rational coefficients."""
    values = [c / f.denominator().constant_coefficient() for c in f.numerator().coefficients()]
    return int(lcm([QQ(c).denominator() for c in values if c in QQ]))


def _gaps(families: list[list[Form]], n: str, k: str, modulus: int, remainder: int) -> list[_Gap]:
    """Return the gaps where `n =` ``modulus`` `m +` ``remainder``, in their order for large `m`."""
    found = []
    for family in families:
        if b := family[0].slope(k):
            roots = [QQ((-form.at({n: remainder, k: 0}), b)) for form in family]
            slope = -family[0].slope(n) * modulus // b
            found.append(_Gap(slope, int(min(roots).ceil()) - 1, int(max(roots).floor())))
    joined: list[_Gap] = []
    for gap in sorted(found):
        if joined and joined[-1].slope == gap.slope and gap.low <= joined[-1].high + 1:
            joined[-1] = joined[-1]._replace(high=max(gap.high, joined[-1].high))
        else:
            joined.append(gap)
    return joined


def _first_in_order(gaps: list[_Gap]) -> int:
    """Return the `m` from which on the gaps lie apart, and in their order."""
    pairs = ((a, b) for a, b in zip(gaps, gaps[1:]) if a.slope != b.slope)
    return max([0, *(-((b.low - a.high - 1) // (b.slope - a.slope)) for a, b in pairs)])


class _Boundary:
    """The terms in `m` that are left of the telescoping sum, where `n =` ``modulus`` `m +` ``remainder``."""

    def __init__(self, indices: Indices, k: str, modulus: int, remainder: int) -> None:
        self._indices, self._k, self._n = indices, k, indices.n.times(modulus).plus(remainder)
        #: The `m` from which on the terms that were left out are zero.
        self.start = 0

    def at(self, term: Term, shift: int, slope: int, offset: int) -> list[Term]:
        """Return a term at `n +` ``shift`` and `k =` ``slope`` `m +` ``offset``."""
        m = self._indices.first
        values = {m: self._n.plus(shift), self._k: self._indices.n.times(slope).plus(offset)}
        for form in (form.substituted(values) for form in term.conditions):
            if (rate := form.slope(m), form.constant) < (0, 0):
                self.start = max(self.start, form.constant // -rate + 1 if rate else 0)
                return []
        try:
            return substituted(self._indices, [term], values)
        except ZeroDivisionError:
            raise GaveUp("its certificate has a pole at the end of a run") from None

    def terms(self, term: Term, found: Certificate, gaps: list[_Gap]) -> list[Term]:
        """Return the sum over all `k` of the left side of the certificate."""
        indices, terms = self._indices, []
        rows = [indices.substituted(row, {indices.first: self._n}) for row in found.rows]
        for slope, low, high in gaps:
            if high - low > _WIDEST_GAP:
                raise GaveUp("its factors change their signs on too many lines")
            terms += self.at(found.partner, 0, slope, low)
            terms += [t.scaled(-1) for t in self.at(found.partner, 0, slope, high + 1)]
            for i, row in enumerate(rows):
                require_time()
                inside = (t for k in range(low, high + 1) for t in self.at(term, i, slope, k))
                terms += [t.scaled(row) for t in inside if row]
        return terms


def spread(series: Recipe, modulus: int, remainder: int) -> Recipe:
    """Return the series with term `m` at the index ``modulus`` `m +` ``remainder``, and else zeros."""
    if modulus > 1 and isinstance(series, Sum):
        return ops.add(*(spread(part, modulus, remainder) for part in series.children))
    if modulus == 1 or not isinstance(series, Recurrent):
        return ops.shift(stretched(series, 1, modulus), remainder)
    x = series.ring.gen()
    rows = [0 * x] * (modulus * (len(series.rows) - 1) + 1)
    rows[::modulus] = [row((x - remainder) / modulus) for row in series.rows]
    count = modulus * series.count + remainder
    return Recurrent(series.working, tuple(rows), series.start(x**modulus) << remainder, count)


def _summands(series: Recipe) -> list[Recipe]:
    return (
        [s for part in series.children for s in _summands(part)]
        if isinstance(series, Sum)
        else [series]
    )


def _negated(series: Recipe) -> Recipe:
    """Return minus a sum, by one recurrence. The search for a shorter one is left for the end."""
    recurrence = common_recurrence(
        [some_recurrence(part, full_effort()) for part in _summands(series)]
    )
    count = recurrence.first_count()
    return Recurrent(series.working, tuple(recurrence.rows), -expand(series, count), count)


def _past_poles(indices: Indices, terms: list[Term], start: int) -> int:
    """Return an index from which on terms have values."""
    ray = Cell([indices.n.plus(-start)])
    last = max(
        (cell.greatest(indices.n) for t in terms for cell in poles(indices, t, ray)), default=-1
    )
    if last == inf:
        raise GaveUp("its boundary terms have no value")
    return max(start, int(last) + 1)


def telescoped(region: Region, term: Term) -> Recipe:
    """Return the series of a hypergeometric sum on a ray, or raise ``GaveUp``."""
    indices, n = region.indices, region.indices.first
    if len(term.summed) != 1 or not all(map(indices.is_hypergeometric, term.factors)):
        raise GaveUp("it is no single sum of hypergeometric terms")
    (k,), limited = term.summed, term._replace(conditions=tuple(region.support(term)))
    found = certificate(indices, limited, k)
    families = _integer_families(indices, found)
    modulus = int(lcm([QQ((f[0].slope(n), f[0].slope(k) or 1)).denominator() for f in families]))
    if modulus > _LARGEST_MODULUS:
        raise GaveUp("its limits and its factors have too many different slopes")
    fixed = [f for family in families for f in family if f.indices == {n}]
    first = max([region.start, found.start, *(-f.constant // f.slope(n) + 1 for f in fixed)])
    forcing: Recipe = constant_recipe(indices.working, 0)
    for remainder in range(modulus):
        gaps = _gaps(families, n, k, modulus, remainder)
        boundary = _Boundary(indices, k, modulus, remainder)
        terms = boundary.terms(limited, found, gaps)
        m = max(_first_in_order(gaps), boundary.start, -((remainder - first) // modulus))
        m = _past_poles(indices, terms, m)
        first = max(first, modulus * (m - 1) + remainder + 1)
        part = series_of_terms(indices, terms, [indices.working.work.zero()] * m)
        forcing = ops.add(forcing, spread(part, modulus, remainder))
    rows = list(map(indices.in_n, found.rows))
    if is_polynomial(forcing):
        first = max(first, forcing.top.degree() + 1)
    values = indices.sequence([term], region.start, ShiftEquation(rows, first).first_count())
    return series_of_recurrence(rows, None if is_polynomial(forcing) else _negated(forcing), values)
