r"""
The recurrence of a hypergeometric sum, with its limits.

A certificate says that `\sum_i \sigma_i\, F(n + i, k) = G(n, k + 1) - G(n, k)`, but not near the
lines on which a factor changes its sign, has a zero or has a pole. The limits of the sum are such
lines. For large `n`, these lines cut the values of `k` into long runs and short *gaps*. Over a run
the equation telescopes, and in a gap each `F(n + i, k)` is added as it is. What is left is a fixed
number of hypergeometric terms in `n`, for each remainder of `n` by the denominators of the slopes.
"""

from __future__ import annotations

from typing import NamedTuple, cast

from sage.arith.functions import lcm
from sage.rings.rational_field import QQ

from ...base.support.bounded import GaveUp, require_time
from ...base.support.types import FlatFraction, Row
from ...recipes.expansion import expand
from ...recipes.rationals import constant_recipe, is_polynomial
from ...recipes.recipe import Recipe
from ...recipes.sequence_steps import Recurrent
from ...recipes.steps import Sum
from ..algebraic.elimination import full_effort
from ..calculus import operations as ops
from ..holonomic.closure import some_recurrence
from ..holonomic.operators import ShiftEquation
from ..holonomic.systems import (
    common_recurrence,
)
from ..hypergeometric.inequalities import Linear, projected
from ..hypergeometric.similarity import is_hypergeometric
from ..hypergeometric.term_series import series_of_recurrence, series_of_terms
from ..hypergeometric.terms import Indices, Term
from .certificates import Certificate, certificate
from .extraction import stretched
from .region import Region

#: The slopes of the lines may have this common denominator, and a gap may have this many values.
_LARGEST_MODULUS, _WIDEST_GAP = 60, 400


class _Gap(NamedTuple):
    """The values of `k` from ``slope`` `m +` ``low`` to ``slope`` `m +` ``high``."""

    slope: int
    low: int
    high: int


def _integer_families(indices: Indices, found: Certificate) -> list[list[Linear]]:
    """Return the families of a certificate whose forms can be zero, as integer forms."""
    families = []
    for family in found.families:
        scale = lcm([_polynomial_denominator(f) for f in family])
        forms = [indices.form(f * scale) for f in family]
        if None not in forms:
            families.append(cast("list[Linear]", forms))
    return families


def _polynomial_denominator(f: FlatFraction) -> int:
    """Return the integer that clears the denominators of a polynomial with rational coefficients."""
    values = [c / f.denominator().constant_coefficient() for c in f.numerator().coefficients()]
    return int(lcm([QQ(c).denominator() for c in values if c in QQ]))


def _gaps(families: list[list[Linear]], slot: int, modulus: int, remainder: int) -> list[_Gap]:
    """Return the gaps where `n =` ``modulus`` `m +` ``remainder``, in their order for large `m`."""
    found = []
    for family in families:
        if b := family[0].slopes[slot]:
            roots = [QQ((-form.at([remainder]), b)) for form in family]
            slope = -family[0].slopes[0] * modulus // b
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

    def __init__(self, indices: Indices, slot: int, modulus: int, remainder: int) -> None:
        self.indices, self.slot, self.modulus, self.remainder = indices, slot, modulus, remainder
        #: The `m` from which on the terms that were left out are zero.
        self.start = 0

    def at(self, term: Term, shift: int, slope: int, offset: int) -> list[Term]:
        """Return a term at `n +` ``shift`` and `k =` ``slope`` `m +` ``offset``."""
        for form in self.indices.steps(term):
            a, b = form.slopes[0], form.slopes[self.slot]
            rate, value = (
                a * self.modulus + b * slope,
                form.at([self.remainder + shift]) + b * offset,
            )
            if (rate, value) < (0, 0):
                self.start = max(self.start, value // -rate + 1 if rate else 0)
                return []
        m = self.indices.n
        values = {0: self.modulus * m + self.remainder + shift, self.slot: slope * m + offset}
        return self.indices.substituted([term], values)

    def terms(self, term: Term, found: Certificate, gaps: list[_Gap]) -> list[Term]:
        """Return the sum over all `k` of the left side of the certificate."""
        n = self.modulus * self.indices.n + self.remainder
        rows, terms = [self.indices.put(row, n) for row in found.rows], []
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


def first_values(indices: Indices, terms: list[Term], start: int, stop: int) -> Row:
    """Return the values of terms before ``stop``, with zeros before ``start``."""
    values = [indices.working.work.zero()] * min(start, stop)
    for n in range(start, stop):
        require_time()
        values.append(indices.value(terms, n))
    return values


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


def telescoped(region: Region, term: Term, start: int) -> Recipe:
    """Return the series of a hypergeometric sum from the index ``start`` on, or raise ``GaveUp``."""
    indices, slots = region.indices, region.indices.summed(term)
    if len(slots) != 1 or not all(is_hypergeometric(indices, f) for f in term.factors):
        raise GaveUp("it is no single sum of hypergeometric terms")
    slot, limited = slots[0], indices.with_steps(term, projected(region.support(term), ()))
    if {form.slopes[slot] > 0 for form in indices.steps(limited) if form.slopes[slot]} != {
        True,
        False,
    }:
        raise GaveUp("it does not end")
    found = certificate(indices, limited, slot)
    families = _integer_families(indices, found)
    modulus = int(
        lcm([QQ((f[0].slopes[0], f[0].slopes[slot] or 1)).denominator() for f in families])
    )
    if modulus > _LARGEST_MODULUS:
        raise GaveUp("its limits and its factors have too many different slopes")
    fixed = [f for family in families for f in family if f.slopes[0] and not f.slopes[slot]]
    first = max([region.margins[0], found.start, *(-f.constant // f.slopes[0] + 1 for f in fixed)])
    forcing: Recipe = constant_recipe(indices.working, 0)
    for remainder in range(modulus):
        gaps, boundary = (
            _gaps(families, slot, modulus, remainder),
            _Boundary(indices, slot, modulus, remainder),
        )
        terms = boundary.terms(limited, found, gaps)
        m = max(_first_in_order(gaps), boundary.start, -((remainder - first) // modulus))
        first = max(first, modulus * (m - 1) + remainder + 1)
        part = series_of_terms(indices, terms, [indices.working.work.zero()] * m)
        forcing = ops.add(forcing, spread(part, modulus, remainder))
    rows = [
        indices.flat.to_polynomial(row.numerator()) / indices.at(indices.one * row.denominator())
        for row in found.rows
    ]
    if is_polynomial(forcing):
        first = max(first, forcing.top.degree() + 1)
    values = first_values(indices, [term], start, ShiftEquation(rows, first).first_count())
    return series_of_recurrence(
        rows,
        None if is_polynomial(forcing) else _negated(forcing),
        values,
    )
