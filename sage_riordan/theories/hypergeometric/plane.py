r"""
Deciding whether a sum of hypergeometric terms is zero in the whole triangle `0 \leq k \leq n`.

The arguments of the factors change sign on finitely many lines, which cross within some number of
rows. Those rows are checked one entry at a time. Below them, the triangle falls into sectors, and
bundles of parallel lines between these. On each sector and on each line all signs are constant,
so :mod:`.similarity` decides there.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations

from sage.arith.misc import gcd
from sage.rings.rational_field import QQ

from ...base.kernels.multivariate import factored
from ...base.support.bounded import GaveUp, require_time
from ...base.support.poles import Pole
from .similarity import Classes, critical_forms
from .terms import Indices, Term

#: With more rows than this before the last crossing, the check would take many seconds.
_MOST_ROWS = 120


def _denominator_forms(indices: Indices, terms: list[Term]) -> Iterator[tuple[int, int, int]]:
    """Iterate over the lines on which a denominator is zero."""
    for below in {term.coefficient.denominator() for term in terms}:
        for p, _ in factored(below):
            values = [
                indices.working.as_rational(c) for c in indices.monomials(p / p.lc()).values()
            ]
            if None in values or indices.is_constant(indices.one * p):
                continue  # with a parameter or an irrational number, it is zero on no line
            if form := indices.integer_form(indices.one * p / (p.lc() * gcd(values))):
                yield form
            elif any(c is not None and c < 0 for c in values):
                raise GaveUp("one of its denominators may be zero on a curve")


def _bundles(forms: Iterable[tuple[int, int, int]]) -> dict[tuple[int, int], range]:
    """Return for each `(a, b)` the values of `an + bk` outside which those forms keep their signs."""
    zeros = defaultdict(list)
    for a, b, c in forms:
        common = math.gcd(a, b) * (1 if (a, b) > (0, 0) else -1)
        zeros[a // common, b // common].append(QQ((-c, common)))
    return {
        normal: range(min(values).floor(), max(values).ceil() + 1)
        for normal, values in zeros.items()
    }


def _last_crossing(bundles: dict[tuple[int, int], range]) -> int:
    rows = [0]
    for ((a, b), first), ((p, q), second) in combinations(bundles.items(), 2):
        ends = ((c, r) for c in (first[0], first[-1]) for r in (second[0], second[-1]))
        rows += [(c * q - r * b) // (a * q - b * p) + 1 for c, r in ends]
    return max(rows)


def _regions(
    indices: Indices, terms: list[Term], bundles: dict[tuple[int, int], range], rows: int
) -> Iterator[tuple[list[Term], tuple[int, int]]]:
    """Iterate over the sectors and the lines below these ``rows``: the terms there, and a direction."""
    slopes = sorted({QQ((-a, b)) for a, b in bundles if b and 0 <= QQ((-a, b)) <= 1})
    for low, high in zip(slopes, slopes[1:]):
        middle = (low + high) / 2
        yield terms, (int(middle.denominator()), int(middle.numerator()))
    for (a, b), values in bundles.items():
        for c in values if b and QQ((-a, b)) in slopes else ():
            n = next(n for n in range(rows + 1, rows + abs(b) + 1) if (c - a * n) % b == 0)
            if 0 <= (k := (c - a * n) // b) <= n:
                yield (
                    indices.moved(terms, n + abs(b) * indices.n, k - a * abs(b) // b * indices.n),
                    (1, 0),
                )


def first_nonzero_entry(indices: Indices, terms: list[Term]) -> tuple[int, int] | None:
    """Return a place in the triangle where ``terms`` add up to no zero, or ``None`` with proof."""
    edges = [(0, 1, 0), (1, -1, 0)]
    bundles = _bundles(
        [*edges, *critical_forms(indices, terms), *_denominator_forms(indices, terms)]
    )
    if (rows := _last_crossing(bundles)) > _MOST_ROWS:
        raise GaveUp(f"its factors change their signs until row {rows}")
    regions = _regions(indices, terms, bundles, rows)
    try:
        holds = not any(Classes(indices, direction).sums(part) for part, direction in regions)
    except Pole:
        holds = False
    for n in range(rows + 1 if holds else 2 * rows + _MOST_ROWS // 4):
        require_time()
        for k in range(n + 1):
            if indices.value(terms, n, k):
                return n, k
    if not holds:
        raise GaveUp("its terms do not cancel as hypergeometric terms")
    return None
