r"""
Taking a linear denominator into a binomial coefficient, or into a coefficient of a power.

These identities hold for every `a` and every integer `m`:

.. MATH::

    (m + 1) \binom{a + 1}{m + 1} = (a + 1) \binom{a}{m} = (a - m + 1) \binom{a + 1}{m}, \qquad
    m\, [t^m] f^a = a\, [t^m]\, \frac{t f'}{f} f^a.

The last is the step by which Rothe's and Abel's coefficients lose their denominators.
"""

from __future__ import annotations

from ..base.kernels.linear import solution
from ..base.kernels.multivariate import factored
from ..base.support.types import FlatFraction
from ..logic.coefficient_laws import coefficient, rate
from ..logic.summands import Binomial, Extraction, Term, collected
from ..recipes.rationals import is_monomial
from ..theories.calculus.laurent import Laurent
from .indices import Indices
from .region import Region

#: A term takes at most so many rules, and a denominator lies at most the second from its binomial.
_MOST_RULES, _FARTHEST = 8, 3


def _offset(indices: Indices, p: FlatFraction, f: FlatFraction, j: str) -> int | None:
    """Return the integer `i` for which ``p`` is a constant multiple of `f + i`."""
    slope = indices.slope(f, j)
    return indices.as_integer(p * slope / indices.slope(p, j) - f) if slope else None


def _lowered(indices: Indices, factor: Binomial | Extraction) -> list[Term]:
    """Return `m/a` times `[t^m] f^a`."""
    if isinstance(factor, Binomial):
        return [Term(indices.one, (Binomial(factor.m.plus(-1), factor.top - 1),))]
    ((base, a),) = factor.powers
    return coefficient(indices, factor.m, rate(base), [(Laurent(indices.working, base), a)])


def _combination(indices: Indices, *functions: FlatFraction) -> list[FlatFraction] | None:
    """Return the constants with which two linear functions add up to a third, if there are any."""
    terms, zero = list(map(indices.monomials, functions)), indices.working.work.zero()
    *columns, target = ([own.get(m, zero) for m in sorted(set().union(*terms))] for own in terms)
    weights = solution(columns, target, indices.working)
    return weights and list(map(indices.constant, weights))


def _by_rothe(
    region: Region, rest: Term, factor: Binomial | Extraction, j: str
) -> list[Term] | None:
    r"""Return ``rest``, which has `a` below the line, times `[t^m] f^a`, without that `a`."""
    indices = region.indices
    m, a = indices.arguments(factor)

    def combined(own: FlatFraction, lower: FlatFraction) -> list[Term]:
        lowered = map(rest.scaled(a * lower).times, _lowered(indices, factor))
        return collected([rest.scaled(a * own, factor), *lowered])

    # A factor above the line that is a combination of a and m takes the denominator with it.
    for q in (indices.one * q for q, _ in factored(rest.rational.numerator())):
        if indices.indices(q) and indices.is_linear(q) and (pair := _combination(indices, a, m, q)):
            return combined(pair[0] / q, pair[1] / q)
    a_slope, m_slope = indices.slope(a, j), indices.slope(m, j)
    if not region.is_nonzero(free := m_slope * a - a_slope * m, rest.conditions):
        return None
    return combined(m_slope / free, -a_slope / free)


def _is_one_power(factor: Binomial | Extraction) -> bool:
    if isinstance(factor, Binomial):
        return factor.exponent == 1
    return len(factor.powers) == 1 and is_monomial(factor.fixed, 0)


def _absorbed(region: Region, term: Term, p: FlatFraction, j: str) -> list[Term] | None:
    """Return a term after one rule that works towards removing the denominator ``p``."""
    indices = region.indices
    for factor in term.factors:
        if not isinstance(factor, (Binomial, Extraction)) or not _is_one_power(factor):
            continue
        (m, a), rest = indices.arguments(factor), term.without(factor)
        offset = _offset(indices, p, a, j)
        if offset == 0 and (found := _by_rothe(region, rest, factor, j)):
            return found
        if not isinstance(factor, Binomial):
            continue
        if offset is not None and -_FARTHEST <= offset < 0:  # Pascal's rule lowers a
            return [rest.scaled(1, Binomial(factor.m.plus(-i), a - 1)) for i in (0, 1)]
        for below, bottom in ((m + 1, factor.m.plus(1)), (a - m + 1, factor.m)):
            offset = _offset(indices, p, below, j)
            is_near = offset is not None and 0 <= offset <= _FARTHEST
            if is_near and region.is_nonzero(a + 1, term.conditions):
                return [rest.scaled(below / (a + 1), Binomial(bottom, a + 1))]
    return None


def without_denominators(region: Region, term: Term, j: str) -> list[Term] | None:
    """Return a term as a sum of terms that have this index above the line only, if it can be."""
    indices, done, pending = region.indices, [], [(term, 0)]
    while pending:
        term, rules = pending.pop()
        below = [p for p, _ in indices.denominators(term.rational) if j in indices.indices(p)]
        if not below:
            done.append(term)
            continue
        if rules == _MOST_RULES or not all(map(indices.is_linear, below)):
            return None
        found = next(filter(None, (_absorbed(region, term, p, j) for p in below)), None)
        if found is None:
            return None
        pending += [(part, rules + 1) for part in found]
    return collected(done)
