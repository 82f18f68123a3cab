r"""
Zeilberger's algorithm: a recurrence in `n` for a hypergeometric summand `F(n, k)`.

It finds polynomials `\sigma_i(n)` and a rational multiple `G` of `F` with

.. MATH:: \sum_i \sigma_i(n)\, F(n + i, k) = G(n, k + 1) - G(n, k).

All the `F(n + i, k)` are polynomials `p_i` times one term `H`. Gosper's form of `H` is
`H(k + 1)/H(k) = a(k)\, c(k + 1)/(b(k)\, c(k))`, and `G = b(k - 1)\, X(k)\, H/c(k)` will do if

.. MATH:: a(k)\, X(k + 1) - b(k - 1)\, X(k) = c(k) \sum_i \sigma_i\, p_i(k)

for a polynomial `X` [PWZ1996]_. Each `c\, p_i` is reduced by the left sides of `X = 1, k, k^2,
\dots`, and the `\sigma_i` are a linear relation among what is left. Sage has this through Maxima only.
"""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

from sage.arith.misc import gcd
from sage.matrix.constructor import matrix
from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..base.kernels.integer_roots import natural_roots
from ..base.support.bounded import GaveUp, bounded, checkpoint
from ..base.support.types import FlatFraction, FlatPolynomial
from ..logic.summands import Binomial, Factorial, Gamma, Power, Term
from ..theories.holonomic.systems import RationalFunctions
from .indices import Indices

#: No recurrence of a higher order is sought.
_HIGHEST_ORDER = 12
#: Gosper's form joins factors that are at most so far apart. Leaving others costs order, not truth.
_DISPERSION = 40


class Certificate(NamedTuple):
    r"""
    The ``rows`` `\sigma_i`, and the term ``partner``, which is `G`.

    The equation holds at `(n, k)` if `n \geq` ``start`` and if, in each of the ``families`` of linear forms, all have one and
    the same sign at `k` and at `k + 1`.
    """

    rows: list[FlatFraction]
    partner: Term
    families: list[list[FlatFraction]]
    start: int


class _Summand:
    r"""A term as a polynomial, times powers, times values of `\Gamma`, over a function of `n`."""

    def __init__(self, indices: Indices, term: Term, k: str) -> None:
        self.indices, self.term, self.k = indices, term, k
        self.polynomial = term.rational.numerator()
        self.gammas: Counter[FlatFraction] = Counter()
        self.outside = indices.one * term.rational.denominator()
        for form, e in indices.denominators(term.rational):
            if k in indices.indices(form):
                if not indices.is_linear(form):
                    raise GaveUp("its denominator is not linear in the index of the sum")
                form = self._with_integer_slopes(form)
                self.gammas.update({form: e, form + 1: -e})
                self.outside /= form**e
        for factor in term.factors:
            m = indices.of(factor.m)
            if isinstance(factor, Binomial):
                for z, sign in ((factor.top, 1), (m, -1), (factor.top - m, -1)):
                    self.gammas[z + 1] += sign * factor.exponent
            elif isinstance(factor, (Factorial, Gamma)):
                self.gammas[m + (factor.c if isinstance(factor, Gamma) else 1)] += factor.exponent
        if not all(z.denominator().is_constant() for z in self.gammas):
            raise GaveUp("one of its arguments has a parameter below the line")

    def _with_integer_slopes(self, form: FlatFraction) -> FlatFraction:
        indices = self.indices
        slopes = [indices.as_rational(indices.slope(form, i)) for i in (indices.first, self.k)]
        if None in slopes:
            raise GaveUp("its denominator has a parameter for a slope")
        return form / gcd(slopes)

    def slope(self, z: FlatFraction, index: str) -> int:
        return self.indices.whole(self.indices.slope(z, index)).constant

    def base(self, index: str) -> FlatFraction:
        """Return the constant that the powers are multiplied by, when an index rises by 1."""
        return prod(
            (f.base ** f.m.slope(index) for f in self.term.of_kind(Power)), self.indices.one
        )


def _polynomial(f: FlatFraction) -> FlatPolynomial:
    return f.numerator() / f.denominator().constant_coefficient()


def _rising_factors(z: FlatFraction, count: int, exponent: int) -> list[tuple[FlatPolynomial, int]]:
    r"""Return the linear factors of a power of `\Gamma(z + count)/\Gamma(z)`, with their exponents."""
    p, sign = _polynomial(z), 1 if count > 0 else -1
    return [(p + i, sign * exponent) for i in range(min(count, 0), max(count, 0))]


class _GosperForm(NamedTuple):
    a: FlatPolynomial
    #: The polynomial `b(k - 1)`, and the linear factors of `c`.
    b: FlatPolynomial
    c: list[FlatPolynomial]


def _gosper_form(
    base: FlatFraction, factors: Iterable[tuple[FlatPolynomial, int]], k: FlatPolynomial
) -> _GosperForm:
    """Return Gosper's form of the quotient that is ``base`` times these linear factors."""
    above: list[FlatPolynomial] = []
    below: list[FlatPolynomial] = []
    for p, e in factors:
        lead = p.derivative(k).constant_coefficient()
        base *= lead**e
        (above if e > 0 else below).extend([p / lead] * abs(e))
    c = []
    gaps = ((p - q, p, q) for p in above for q in below if (p - q).is_constant())
    whole = [(int(ZZ(h)), p, q) for gap, p, q in gaps if (h := gap.constant_coefficient()) in ZZ]
    for h, p, q in sorted(whole, key=lambda entry: entry[0]):
        if 0 <= h <= _DISPERSION and p in above and q in below:
            above.remove(p)
            below.remove(q)
            c += [p - i for i in range(1, h + 1)]
    return _GosperForm(
        prod(above, base.numerator()), prod((q - 1 for q in below), base.denominator()), c
    )


class _Reduction:
    """Reduces polynomials in `k` by the left sides of Gosper's equation."""

    def __init__(self, form: _GosperForm, k: FlatPolynomial, degree: int) -> None:
        #: By their degrees, left sides and their `X`.
        self._sides: dict[int, tuple[FlatPolynomial, FlatPolynomial]] = {}
        self._k = k
        gain = max(form.a.degree(k), form.b.degree(k))
        for d in range(max(degree - gain + 1, self._exception(form, gain)) + 1):
            side, used, scale = self.reduced(form.a * (k + 1) ** d - form.b * k**d, True)
            if side:
                self._sides[side.degree(k)] = side, scale * k**d - used

    def _exception(self, form: _GosperForm, gain: int) -> int:
        """Return the degree of `X` at which two leading terms of the left side cancel, or 0."""
        lead, difference = form.a.coefficient({self._k: gain}), form.b - form.a
        if not gain or difference.coefficient({self._k: gain}):
            return 0
        d, rest = difference.coefficient({self._k: gain - 1}).quo_rem(lead)
        is_near = not rest and d.is_constant() and d.constant_coefficient() in ZZ
        return min(int(ZZ(d.constant_coefficient())), _DISPERSION) if is_near else 0

    def reduced(
        self, p: FlatPolynomial, top_only: bool = False
    ) -> tuple[FlatPolynomial, FlatPolynomial, FlatPolynomial]:
        """Return `R`, `X` and a factor `s` free of `k`, where `s p` is `R` plus the left side of `X`."""
        k, used, scale = self._k, p.parent().zero(), p.parent().one()
        for degree in range(p.degree(k), -1, -1):
            checkpoint()
            if not (lead := p.coefficient({k: degree})):
                continue
            if degree in self._sides:
                side, X = self._sides[degree]
                pivot = side.coefficient({k: degree})
                if pivot.is_constant():
                    lead /= pivot.constant_coefficient()
                else:
                    p, used, scale = p * pivot, used * pivot, scale * pivot
                p, used = p - lead * side, used + lead * X
            elif top_only:
                break
        return p, used, scale


def _over_common_term(summand: _Summand, order: int) -> tuple[_GosperForm, list[FlatPolynomial]]:
    """Return Gosper's form of `H`, and each `F(n + i, k)/H` up to an order, but for its polynomial."""
    first, gammas = summand.indices.first, summand.gammas.items()
    growth = summand.base(first)
    lowest = {z: (min if e > 0 else max)(0, order * summand.slope(z, first)) for z, e in gammas}

    def over_h(i: int) -> FlatPolynomial:
        factors = (
            p**e
            for z, exponent in gammas
            for p, e in _rising_factors(
                z + lowest[z], i * summand.slope(z, first) - lowest[z], exponent
            )
        )
        return prod(factors, growth.numerator() ** i * growth.denominator() ** (order - i))

    ratio = [
        factor
        for z, e in gammas
        for factor in _rising_factors(z + lowest[z], summand.slope(z, summand.k), e)
    ]
    form = _gosper_form(summand.base(summand.k), ratio, summand.indices.variable(summand.k))
    return form, list(map(over_h, range(order + 1)))


def _content(rows: list[FlatPolynomial]) -> FlatPolynomial:
    """Return the common factor of some polynomials. Over the rationals, it leaves integers and a positive lead."""
    common = reduce(lambda a, b: a.gcd(b), rows)
    if common.base_ring().degree() > 1:
        return common
    numbers = [c for row in rows for c in (row // common).coefficients()]
    return common * gcd(numbers) * (rows[-1] // common).lc().sign()


def _families(summand: _Summand, order: int, form: _GosperForm) -> list[list[FlatFraction]]:
    """Return the linear forms whose changes of sign may break a certificate."""
    indices = summand.indices

    def around(z: FlatFraction, offsets: tuple[int, int]) -> list[FlatFraction]:
        ends = 0, order * summand.slope(z, indices.first)
        return [z + end + i for end in ends for i in offsets]

    return [
        *([indices.one * p] for p in form.c),
        *(around(z, (-1, 0)) for z in summand.gammas),
        *(around(indices.of(wall), (0, 1)) for wall in summand.term.conditions),
    ]


def _of_order(summand: _Summand, order: int) -> Certificate | None:
    """Return a certificate with at most this order, if there is one."""
    indices, first = summand.indices, summand.indices.first
    n, k = indices.variable(first), indices.variable(summand.k)
    form, over_h = _over_common_term(summand, order)
    c = prod(form.c, indices.flat.ring.one())
    sides = [c * p * summand.polynomial.subs({n: n + i}) for i, p in enumerate(over_h)]
    reduction = _Reduction(form, k, max(p.degree(k) for p in sides))
    reduced = [reduction.reduced(p) for p in sides]
    if (weights := _relation(indices, [rest for rest, _, _ in reduced], k)) is None:
        return None
    rows = [w * scale for w, (_, _, scale) in zip(weights, reduced)]
    X: FlatFraction = sum(w * used for w, (_, used, _) in zip(weights, reduced))
    checkpoint()
    if form.a * X.subs({k: k + 1}) - form.b * X != sum(map(operator.mul, rows, sides)):
        raise GaveUp("its certificate failed the check")
    common = _content(rows)
    below = common * c * over_h[0] * _polynomial_part(summand)
    fraction = type(indices.one)(
        indices.flat.fractions, form.b * X, below, coerce=False, reduce=False
    )
    rows = [
        (row // common) * indices.substituted(summand.outside, {first: indices.n.plus(i)})
        for i, row in enumerate(rows)
    ]
    start = max(natural_roots(indices.univariate(common)), default=-1) + 1
    partner = summand.term._replace(rational=fraction)
    return Certificate(rows, partner, _families(summand, order, form), start)


def _polynomial_part(summand: _Summand) -> FlatPolynomial:
    """Return the part of the denominator of a summand that depends on `k`."""
    return _polynomial(summand.term.rational.denominator() / summand.outside)


def _relation(
    indices: Indices, remainders: list[FlatPolynomial], k: FlatPolynomial
) -> list[FlatPolynomial] | None:
    """Return polynomials in `n` with which the ``remainders`` add up to 0, if there are any."""
    F = RationalFunctions(indices.working)
    degrees = sorted(
        {d for p in remainders for d in range(p.degree(k) + 1) if p.coefficient({k: d})}
    )
    vectors = [
        [F.of(indices.univariate(p.coefficient({k: d}))) for d in degrees] for p in remainders
    ]
    if len(degrees) >= len(vectors) and _are_independent(indices, remainders, k, degrees):
        return None
    weights = F.primitive(F.dependency(vectors))
    tops = indices.flat.from_polynomials(weights)
    found = [tops.coefficient({indices.flat.y: i}) for i in range(len(weights))]
    return None if sum(map(operator.mul, found, remainders)) else found


def _are_independent(
    indices: Indices, remainders: list[FlatPolynomial], k: FlatPolynomial, degrees: list[int]
) -> bool:
    """Return whether the remainders are independent at one value of `n` and of each parameter."""
    point = [QQ(1009 + 58 * i * i + 29 * i) for i in range(indices.flat.ring.ngens())]
    rows = [[p.coefficient({k: d})(*point) for d in degrees] for p in remainders]
    return bool(matrix(indices.flat.ring.base_ring(), rows).rank() == len(rows))


def certificate(indices: Indices, term: Term, k: str) -> Certificate:
    """Return a checked certificate of the least order that is found, or raise :class:`GaveUp`."""

    def job() -> Certificate:
        summand = _Summand(indices, term, k)
        for order in range(_HIGHEST_ORDER + 1):
            if (found := _of_order(summand, order)) is not None:
                return found
        raise GaveUp(f"it has no recurrence of an order up to {_HIGHEST_ORDER}")

    return bounded(job)
