r"""
Closed forms for the terms of rational and of hypergeometric series.
"""

from __future__ import annotations

import math
from collections import Counter
from contextlib import suppress
from functools import partial

from sage.arith.functions import lcm
from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ...base.fields.domain import Domain
from ...base.kernels.integer_roots import natural_roots
from ...base.kernels.linear import solution
from ...base.kernels.multivariate import factored
from ...base.kernels.products import quotient
from ...base.support.bounded import GaveUp
from ...base.support.poles import Pole
from ...base.support.truth import YES
from ...base.support.types import FlatFraction, RationalNumber
from ...recipes.expansion import expand
from ...recipes.leaves import Rational
from ...recipes.rationals import simplest
from ...recipes.recipe import Recipe
from ...theories.algebraic.elimination import full_effort
from ...theories.algebraic.minimal_polynomials import small_equation
from ...theories.calculus import operations as ops
from ...theories.calculus.recognition import recognised
from ...theories.holonomic.checking import first_terms
from ...theories.holonomic.closure import shortest_recurrence
from ...theories.holonomic.operators import ShiftEquation
from ...theories.hypergeometric.solutions import shift_between
from ...theories.hypergeometric.term_series import series_of_terms
from ...theories.hypergeometric.terms import Factor, Indices, Term
from ...theories.proofs.equality import compare
from ..syntax.building import call, over, raised, symbol, times, total
from ..syntax.tree import Node
from .index_formula import IndexFormula, by_remainders
from .of_sums import single_sum, sum_of_products
from .term_trees import TermWriter

#: A candidate is held against so many terms past its start, before it is worth a proof.
_CHECKED = 8
#: Partial fractions come from a dense linear system, of at most this size over ``QQ``.
_LARGEST_DEGREE = 144
#: Terms are parted by their remainders up to this modulus.
_LARGEST_MODULUS = 6
#: Squares are taken out of a root for primes up to here. Full factoring could take for ever.
_TRIAL_DIVISION = 10**4


def _over_roots(writer: TermWriter, equation: Polynomial, weights: list[FlatFraction]) -> Node:
    """Return the sum of `\\sum_j` ``weights[j]`` `r^{n+j}` over the roots of a monic polynomial."""
    indices, r, name = writer.indices, writer.indices.inner[-1], writer.names[-1]
    c = [indices.constant(value) for value in equation.list()]
    radicand = indices.as_rational(c[1] ** 2 - 4 * c[0]) if len(c) == 3 else None
    if radicand is None:
        weight, polynomial = (sum(w * r**j for j, w in enumerate(row)) for row in (weights, c))
        body = times(writer.leaf(weight), raised(symbol(name), writer.leaf(indices.n)))
        return Node("roots", name, (body, writer.leaf(polynomial)))
    whole = radicand.numerator() * radicand.denominator()
    square = prod(p ** (e // 2) for p, e in whole.factor(limit=_TRIAL_DIVISION))
    root, middle = call("sqrt", whole // square**2), -c[1] / 2

    def with_root(a: FlatFraction, b: FlatFraction) -> Node:
        below = (
            lcm(
                [
                    q.denominator()
                    for f in (a, b)
                    for q in map(QQ, writer.polynomial(f).coefficients())
                ]
            )
            if writer.domain.is_fast
            else 1
        )
        return over(total(writer.leaf(a * below), times(writer.leaf(b * below), root)), below)

    scale = indices.one * square / (2 * radicand.denominator())
    powers = (
        times(
            with_root(weights[0] + weights[1] * middle, weights[1] * s),
            raised(with_root(middle, s), writer.leaf(indices.n)),
        )
        for s in (scale, -scale)
    )
    return total(*powers)


def _of_fraction(writer: TermWriter, recipe: Rational) -> tuple[Node, int]:
    """
    Return the formula by partial fractions, and where it starts.

    It obeys the recurrence of the denominator, as the terms do, and is fitted to as many of them.
    """
    indices, flat, order = writer.indices, writer.indices.flat, recipe.bottom.degree()
    if order > recipe.working.affordable(_LARGEST_DEGREE):
        raise GaveUp(f"its denominator has the degree {order}, too high for partial fractions")
    start = max(recipe.top.degree() - order + 1, 0)
    factors = factored(flat.from_polynomials([recipe.bottom.reverse()]))
    equations = [(flat.to_polynomial(q).monic(), e) for q, e in factors if q.degree(flat.x) > 0]
    columns = []
    for q, e in equations:
        # The sums of the powers of the roots are the terms of a logarithmic derivative.
        sums = quotient(q.derivative().reverse(q.degree() - 1), q.reverse(), start + 2 * order)
        columns += [
            [n**i * sums[n + j] for n in range(start, start + order)]
            for j in range(q.degree())
            for i in range(e)
        ]
    values = expand(recipe, start + order)
    found = (
        solution(columns, [values[n] for n in range(start, start + order)], recipe.working)
        if order
        else []
    )
    if found is None:
        raise GaveUp("its partial fractions were not found")
    weights, terms, parts = iter(map(indices.constant, found)), [], []
    for q, e in equations:
        polynomials = [
            sum(next(weights) * indices.n**i for i in range(e)) for _ in range(q.degree())
        ]
        if q.degree() == 1:
            terms.append(
                Term(polynomials[0], (Factor("power", (indices.constant(-q[0]), indices.n)),))
            )
        else:
            parts.append(_over_roots(writer, q, polynomials))
    return total(writer.sum(terms), *parts), start


def _gamma_offsets(
    indices: Indices, ratio: FlatFraction, first: int
) -> tuple[FlatFraction, dict[FlatFraction, int]]:
    """Return `R` and the `a` with exponents such that `R(n) \\prod \\Gamma(n + a)^e` has this ratio, but for a constant."""
    n, rational = indices.n, indices.one
    classes: dict[FlatFraction, int] = {}
    for p, sign in ((ratio.numerator(), 1), (ratio.denominator(), -1)):
        for q, e in factored(p):
            if (degree := q.degree(indices.flat.x)) <= 0:
                continue
            monic = indices.one * q / q.coefficient({indices.flat.x: degree})
            mean = indices.constant(indices.flat.to_polynomial(q).monic()[degree - 1] / degree)
            known, shift = monic, 0
            if (
                degree == 1
                and (c := indices.working.as_rational(indices.at(mean))) is not None
                and (c > -first or c not in ZZ)
            ):
                known, shift = n + c - c.ceil() + 1, int(c.ceil() - 1)
            else:
                for other in classes:
                    gap = _gap(indices, monic, other)
                    if gap is not None and other != n + 1:
                        known, shift = other, gap
            steps_between = (indices.put(known, n + i) for i in range(min(shift, 0), max(shift, 0)))
            rational *= prod(steps_between, indices.one) ** (sign * e * (1 if shift > 0 else -1))
            classes[known] = classes.get(known, 0) + sign * e
    if any(e and not indices.is_constant(q - n) for q, e in classes.items()):
        raise GaveUp(
            "the ratio of its terms has a factor that is not linear, so it is no product of factorials"
        )
    return rational, {q - n: e for q, e in classes.items() if e}


def _gap(indices: Indices, p: FlatFraction, q: FlatFraction) -> int | None:
    """Return the integer `m` with `p(n) = q(n + m)`, for monic polynomials."""
    a, b = (indices.flat.to_polynomial(f.numerator()).monic() for f in (p, q))
    return shift_between(indices.working, a, b) if a.degree() == b.degree() else None


def _factors(indices: Indices, offsets: dict[FlatFraction, int]) -> list[Factor]:
    """Return factorials and binomials that are `\\prod \\Gamma(n + a)^e`, but for a power."""
    n, one, offsets = indices.n, indices.one, dict(offsets)
    values = {indices.working.as_rational(indices.at(a)): a for a in offsets}
    counts: Counter[int] = Counter()
    factors = []

    def exponent(c: RationalNumber) -> int:
        return offsets.get(values.setdefault(c, one * c), 0)

    for m in range(
        max((int(c.denominator()) for c in values if c is not None and c > 0), default=1), 1, -1
    ):
        # By Gauss's multiplication formula, (mn)! has each Gamma(n + j/m) once.
        new = {exponent(QQ((j, m))) for j in range(1, m) if math.gcd(j, m) == 1}
        if len(new) == 1 and (e := new.pop()):
            counts[m] = e
            for c in (QQ((j, m)) for j in range(1, m + 1)):
                offsets[values[c]] = exponent(c) - e
    for a, e in offsets.items():
        counts[1] += e
        if e and a != 1:
            upper = (n + a - 1, n) if repr(a)[0] not in "-(" else (-a, n)
            factors.append(Factor("binomial", upper, e))
    for m in sorted(counts, reverse=True):
        for j in range(m // 2, 0, -1):
            while (
                (e := 1 if counts[m] > 0 else -1) * counts[m]
                > 0
                > max(e * counts[j] + (2 * j == m), e * counts[m - j])
            ):
                factors.append(Factor("binomial", (m * n, j * n), e))
                counts.update({m: -e})
                counts.update([j, m - j] * (e > 0))
                counts.subtract([j, m - j] * (e < 0))
    return factors + [Factor("factorial", (m * n,), e) for m, e in counts.items() if e]


def _of_hypergeometric(
    writer: TermWriter, recipe: Recipe, recurrence: ShiftEquation
) -> tuple[list[Term], int]:
    """Return the one term of a series with a recurrence of order 1, proved, and where it starts."""
    indices, (lower, upper) = writer.indices, recurrence.rows
    rational, offsets = _gamma_offsets(
        indices, indices.flat.from_fraction(-lower, upper), recurrence.first_regular()
    )
    term = Term(rational, tuple(_factors(indices, offsets)))
    first = max(
        [
            recurrence.first_regular(),
            *(r + 1 for r in natural_roots(indices.flat.to_polynomial(rational.denominator()))),
        ]
    )
    values = first_terms(recipe, first + _CHECKED)
    here, following = (indices.value([term], n) for n in (first, first + 1))
    if not (here and following and values[first] and values[first + 1]):
        raise GaveUp("its terms end too soon for a product of factorials")
    base = values[first + 1] * here / (values[first] * following)
    power = Factor("power", (indices.constant(base), indices.n))
    term = term.times(
        Term(indices.constant(values[first] / (here * base**first)), (power,) * (base != 1))
    )

    def exceptions(candidate: Term) -> int | None:
        for n in reversed(range(len(values))):
            with suppress(Pole):
                if indices.value([candidate], n) == values[n]:
                    continue
            return n + 1 if n < first + _CHECKED // 2 else None
        return 0

    for candidate in (writer.shortest([term], (1, 0), exceptions), term):
        if candidate is not None and (start := exceptions(candidate)) is not None:
            series = series_of_terms(indices, [candidate], values[:start])
            if compare(recipe.working, series, recipe) is YES:
                return [candidate], start
    raise GaveUp("no product of factorials was proved to give its terms")


def _of_section(writer: TermWriter, recipe: Recipe) -> tuple[list[Term], int]:
    recurrence = shortest_recurrence(recipe, full_effort())
    if recurrence.order > 1:
        raise GaveUp(f"its shortest recurrence has order {recurrence.order}")
    return (
        _of_hypergeometric(writer, recipe, recurrence)
        if recurrence.order
        else ([], recurrence.first_regular())
    )


def _cases(writer: TermWriter, recipe: Recipe) -> tuple[list[Node], int]:
    """Return the formula for each remainder of `n`, and where they all start."""
    if isinstance(recipe, Rational) and recipe.bottom.degree() > 0:
        tree, start = _of_fraction(writer, recipe)
        return [tree], start
    if isinstance(recipe, Rational) and recipe.top.degree() < _CHECKED // 2:
        return [writer.sum([])], recipe.top.degree() + 1
    recurrence = shortest_recurrence(recipe, full_effort())
    modulus = max(recurrence.order, 1)
    try:
        if modulus > _LARGEST_MODULUS:
            raise GaveUp(f"its shortest recurrence has order {modulus}")
        found = [_of_section(writer, ops.section(recipe, modulus, r)) for r in range(modulus)]
    except GaveUp as error:
        if isinstance(recipe, Rational):
            return [writer.sum([])], recipe.top.degree() + 1
        reasons = [f"its shortest recurrence has order {modulus}" if modulus > 1 else str(error)]
        for find in (
            partial(sum_of_products, one_term=partial(_of_hypergeometric, writer)),
            single_sum,
        ):
            try:
                tree, start = find(writer, recipe)
                return [tree], start
            except GaveUp as failure:
                reasons.append(str(failure))
        raise GaveUp("; ".join(["it is not rational", *reasons])) from None
    n = writer.indices.n
    trees = [
        writer.sum(writer.indices.moved(terms, (n - r) / modulus))
        for r, (terms, _) in enumerate(found)
    ]
    return trees, max(modulus * (start - 1) + r + 1 for r, (_, start) in enumerate(found))


def series_formula(domain: Domain, recipe: Recipe) -> IndexFormula:
    """Return a proved formula for the terms, or raise :class:`GaveUp`."""
    writer = TermWriter(domain)
    recipe = recognised(recipe)
    small_equation(recipe, 1)
    trees, start = _cases(writer, simplest(recipe))
    initial = domain.lower_row(first_terms(recipe, max(start, 0)))
    return IndexFormula(
        domain.field, writer.names[:1], by_remainders(symbol(writer.names[0]), trees), initial
    )
