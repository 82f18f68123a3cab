r"""
Formulas for the entries of an array, by the binomial theorem and Lagrange's formula.

An entry is the coefficient of `x^{n-k}` in `d\, u^k`, and by Lagrange's formula also in
`d(\bar h)\, \bar h'\, (x/\bar h)^{n+1}`. If such a series is a product of powers of short
polynomials, each power is expanded with one index for each term past the first. The degree fixes
one index, and the others are summed over.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Callable, NamedTuple

from sage.rings.polynomial.polynomial_element import Polynomial

from ..base.fields.domain import Domain
from ..base.kernels import transcendental
from ..base.kernels.multivariate import factored
from ..base.support.bounded import GaveUp
from ..base.support.truth import YES
from ..base.support.types import Coefficient, FlatFraction
from ..logic.cells import Cell, Form, index_of
from ..logic.coefficient_laws import stretched
from ..logic.summands import Binomial, Factor, Factorial, Power, Term, indices_of_factor
from ..recipes.rationals import constant_recipe, polynomial_recipe
from ..recipes.recipe import Recipe
from ..summation.linear_forms import far_point, triangle
from ..summation.term_poles import cancel
from ..text.syntax.building import call, sum_over, symbol, times, total
from ..text.syntax.tree import Node
from ..theories.algebraic.elimination import flat_ring_of, modest_effort
from ..theories.calculus import operations as ops
from ..theories.elementary.simplification import simplified
from ..theories.holonomic.closure import differential_equation
from ..theories.proofs.equality import compare, first_term
from .hidden_poles import without_hidden_poles
from .index_formula import IndexFormula, by_remainders
from .term_trees import TermWriter

#: A formula has at most so many nested sums, over at most so many terms.
_MOST_SUMS, _MOST_TERMS = 3, 12
#: A short candidate is held against so many rows, before it is worth a proof.
_CHECKED_ROWS = 7
#: An index from here on is past all the constants in a formula.
_FAR = 10**6


class Powers(NamedTuple):
    """The series `c\\, x^{order} e^{E} \\prod p^e`, where each `p` starts with 1."""

    lead: Coefficient
    order: int
    exponential: Polynomial
    factors: list[tuple[Polynomial, Coefficient]]


def as_powers(recipe: Recipe) -> Powers:
    """Return a series as a product of powers, from the partial fractions of `s'/s`."""
    equation, order = differential_equation(simplified(recipe), modest_effort()), first_term(recipe)
    if len(equation) != 2 or order is None:
        raise GaveUp("no product of powers")
    flat, (top, bottom) = flat_ring_of(recipe), (-equation[0], equation[1])
    factors = []
    for q, e in factored(flat.from_polynomials([bottom])):
        if (p := flat.to_polynomial(q)).degree() > 0 and (p[0] or e > 1):
            residue = top * (p.derivative() * (bottom // p)).inverse_mod(p) % p if e == 1 else p
            if residue.degree() > 0:
                raise GaveUp("no product of powers")
            factors.append((p / p[0], residue[0]))
    return Powers(ops.term(recipe, order), order, transcendental.integral(top // bottom), factors)


class Summands(NamedTuple):
    """Some ``terms`` with their ``writer``, and the upper ``limits`` of the sums over its inner indices."""

    writer: TermWriter
    terms: list[Term]
    limits: list[FlatFraction]


class Expansion:
    """The coefficient of `x^{degree}` in one product of powers times another to an ``exponent``."""

    def __init__(
        self,
        writer: TermWriter,
        fixed: Powers,
        base: Powers,
        exponent: Form,
        degree: Form,
    ) -> None:
        self.writer, self.indices = writer, writer.indices
        constant = self.indices.constant
        self.degree = degree.plus(-fixed.order).minus(exponent.times(base.order))
        self.outside = Term(constant(fixed.lead), (Power(exponent, constant(base.lead)),))
        exponents: dict[Polynomial, FlatFraction] = defaultdict(int)
        rates: dict[int, FlatFraction] = defaultdict(int)
        for part, weight in ((fixed, 1), (base, self.indices.of(exponent))):
            for p, e in part.factors:
                exponents[p] += constant(e) * weight
            for i, c in part.exponential.dict().items():
                rates[i] += constant(c) * weight
        self.rates = {i: c for i, c in rates.items() if c}
        self.polynomial, self.powers = self._multiplied_out(exponents)
        #: What one more of each index adds to the degree.
        self.weights = [
            b - a for p, _ in self.powers for a, b in zip(p.exponents(), p.exponents()[1:])
        ]
        self.weights += list(self.rates)
        self.stride = math.gcd(*self.weights)
        if (
            len(self.weights) > _MOST_SUMS + 1
            or self.stride not in self.weights
            or self.polynomial.number_of_terms() > _MOST_TERMS
        ):
            raise GaveUp("polynomials with too many terms")

    def _multiplied_out(
        self, exponents: Mapping[Polynomial, FlatFraction]
    ) -> tuple[Polynomial, list[tuple[Polynomial, FlatFraction]]]:
        """Return the product of the small whole powers, and the other powers, joined where that saves terms."""
        ring = self.indices.working.ring
        polynomial, powers = ring.one(), list[tuple[Polynomial, FlatFraction]]()
        for p, e in exponents.items():
            if (m := self.indices.as_integer(e)) is not None and 0 <= m <= _MOST_TERMS // 2:
                polynomial *= p**m
                continue
            alike = [
                i
                for i, (q, f) in enumerate(powers)
                if f == e and len((p * q).dict()) < len(p.dict()) + len(q.dict())
            ]
            powers.append((p * powers.pop(alike[0])[0] if alike else p, e))
        if powers or self.rates:
            return polynomial, powers
        # A formula needs one power: a lone binomial, or else (1 + x)^0.
        bases = [(p, e) for p, e in exponents.items() if e]
        if len(bases) == 1 and bases[0][0].number_of_terms() == 2:
            return ring.one(), bases
        return polynomial, [(ring([1, 1]), 0 * self.indices.one)]

    def _term(self, values: list[Form]) -> Term:
        """Return the product of the coefficients that these values of the indices choose."""
        factors, left, one = list[Factor](), iter(values), self.indices.one
        for p, e in self.powers:
            # p^e is the sum of binomial(e, j) (p - 1)^j, and p - 1 is a monomial times a shorter p.
            coefficients = p.coefficients()
            for before, c in zip(coefficients, coefficients[1:]):
                j, ratio = next(left), self.indices.constant(c / before)
                if before is coefficients[0] and self.writer.is_negative(e):
                    e, ratio = self.indices.of(j) - e - 1, -ratio
                factors += [Binomial(j, e), Power(j, ratio)]
                e = self.indices.of(j)
        for rate, j in zip(self.rates.values(), left):
            factors += [Power(j, rate), Factorial(j, -1)]
        return self.outside.times(Term(one, tuple(factors)))

    def case(self, remainder: int) -> Summands:
        """Return the sum where the degree leaves this remainder by the stride."""
        writer, indices, quotient = self.writer, self.indices, self.degree
        if self.stride > 1:  # the last index stands for the quotient, until it is written
            writer = writer.at(
                {writer.names[-1]: (indices.of(self.degree) - remainder) / self.stride}
            )
            quotient = index_of(writer.names[-1])
        fixed = len(self.weights) - 1 - self.weights[::-1].index(self.stride)
        free = self.weights[:fixed] + self.weights[fixed + 1 :]
        inner, limits, left = list(map(index_of, writer.names[2 : 2 + len(free)])), [], self.degree
        for j, weight in zip(inner, free):
            limits.append(indices.of(left) / weight)
            left, quotient = (
                left.minus(j.times(weight)),
                quotient.minus(j.times(weight // self.stride)),
            )
        found = []
        for i, c in self.polynomial.dict().items():
            if i % self.stride == remainder:
                values = [*inner[:fixed], quotient.plus(-(i // self.stride)), *inner[fixed:]]
                term = self._term(values).scaled(indices.constant(c))
                # The limits keep these values natural, and then binomial(j, j) is 1.
                ones = {Binomial(j, indices.of(j)) for j in (values if limits and not i else inner)}
                found.append(term.without(*(f for f in term.factors if f in ones)))
        return Summands(writer, found, limits)


def _with_weights(writer: TermWriter, term: Term, weights: Sequence[Factor]) -> Term:
    """Return a term times the weights, with a binomial for `n!/(k!\\, (n-k)!)`."""
    depth, k = triangle(*writer.names[:2])
    if weights and Factorial(depth, -1) in term.factors:
        term, weights = term.without(Factorial(depth, -1)), [Binomial(k, writer.indices.all[0])]
    return Term(term.rational, (*weights, *term.factors))


def _flipped(writer: TermWriter, term: Term) -> Term:
    """Return a term with `a - b` for each longer lower argument `b`, if `a` is a natural number."""
    indices, names = writer.indices, writer.names
    whole = Cell([*triangle(*names[:2]), *map(index_of, names[2:])])

    def flipped(factor: Factor) -> Term | None:
        if not isinstance(factor, Binomial) or (top := indices.form(factor.top)) is None:
            return None
        other = top.minus(factor.m)
        lengths = [len(str(writer.put(m))) for m in (other, factor.m)]
        is_better = other.indices <= set(names[:2]) and lengths[0] < lengths[1]
        if is_better and whole.implies(indices.inequality(writer.put(top))):
            return Term(indices.one, (Binomial(other, factor.top, factor.exponent),))
        return None

    return term.replaced(flipped)


def _merged(writer: TermWriter, terms: list[Term], slope: int) -> tuple[Term, int] | None:
    """Return one term that is proved to be the sum of ``terms`` from row 0 or 1 on, and that row."""
    indices, (n, k) = writer.indices, writer.names[:2]
    if not all(map(indices.is_plain, terms)):
        return None
    places = [{n: i, k: j} for i in range(_CHECKED_ROWS) for j in range(i + 1)]
    values = [indices.values.at(terms, place) for place in places]

    def exceptions(candidate: Term) -> int | None:
        for place, value in zip(places[::-1], values[::-1]):
            with suppress(ZeroDivisionError):
                if indices.values.at([candidate], place) == value:
                    continue
            return None if place[n] else 1
        return 0

    # Just below the last nonzero entry of each column, no term is zero.
    best = writer.shortest(terms, far_point({n: slope * _FAR**2 + _FAR, k: _FAR**2}), exceptions)
    if best is None or (start := exceptions(best)) is None:
        return None
    rows = Cell([*triangle(n, k), indices.n.plus(-start)])
    return (best, start) if cancel(indices, [*terms, best.scaled(-1)], rows) else None


def nested_sum(summands: Summands, outside: Term) -> Node:
    """Return ``outside`` times the sum of terms over the inner indices, each from 0 to its limit."""
    writer, terms, limits = summands
    indices, inner = writer.indices, set(writer.names[2 : 2 + len(limits)])
    common, rest = writer.common_part(_flipped(writer, term) for term in terms)
    if not limits or not rest:
        return writer.sum(outside.times(common).times(term) for term in rest)
    fixed = [f for f in common.factors if inner.isdisjoint(indices_of_factor(indices, f))]
    scale = common.rational if inner.isdisjoint(indices.indices(common.rational)) else indices.one
    tree = times(writer.tree(common.without(*fixed).scaled(~scale)), writer.side_by_side(rest))
    for name, limit in reversed(list(zip(writer.names[2:], limits))):
        last = writer.leaf(limit)
        tree = sum_over(name, tree, 0, last if indices.form(limit) else call("floor", last))
    return times(writer.tree(outside.scaled(scale, *fixed)), tree)


def _formula(
    expansion: Expansion, weights: Sequence[Factor], slope: int, corner: Coefficient
) -> IndexFormula:
    """Return an expansion as a formula. ``corner`` is the entry in row 0."""
    cases, has_corner = [], True
    for remainder in range(expansion.stride):
        writer, terms, limits = summands = expansion.case(remainder)
        if not limits and expansion.stride == 1 and (merged := _merged(writer, terms, slope)):
            has_corner = not merged[1]
            cases.append(writer.tree(_with_weights(writer, merged[0], weights)))
        elif limits:
            cases.append(nested_sum(summands, Term(writer.indices.one, tuple(weights))))
        else:
            cases.append(
                writer.sum(_with_weights(writer, _flipped(writer, t), weights) for t in terms)
            )
    tree = by_remainders(writer.argument(expansion.degree), cases)
    tree, has_pole = without_hidden_poles(tree, writer.names)
    initial = [writer.domain.lower(corner)] if has_pole or not has_corner else []
    return IndexFormula(writer.domain.field, writer.names[:2], tree, initial)


def _stirling_formula(writer: TermWriter, d: Recipe, h: Recipe) -> IndexFormula | None:
    """Return the entries of an exponential array whose `h` is one of Stirling's, scaled, if they are his."""
    indices, working, x = writer.indices, h.working, polynomial_recipe(h.ring.gen())
    h1, h2 = ops.term(h, 1), ops.term(h, 2)
    if not (h1 and h2 and ops.term(d, 0)):
        return None
    one, n, k = constant_recipe(working, 1), *map(symbol, writer.names[:2])
    kinds = [
        ("Stirling2", 2 * h2 / h1, ops.subtract(ops.exp(working, x), one)),
        ("Stirling1", -2 * h2 / h1, ops.log(working, ops.add(one, x))),
    ]
    for name, a, standard in kinds:
        if compare(working, h, ops.scale(stretched(standard, a), h1 / a)) is not YES:
            continue
        powers = [
            Power(m, indices.constant(c)) for c, m in zip((a, h1), triangle(*writer.names[:2]))
        ]
        outside = writer.tree(Term(indices.constant(ops.term(d, 0)), tuple(powers)))
        for shift, candidate in enumerate((one, ops.scale(ops.derivative(h), ~h1))):
            if compare(working, d, ops.scale(candidate, ops.term(d, 0))) is YES:
                tree = times(outside, call(name, total(n, shift), total(k, shift)))
                return IndexFormula(writer.domain.field, writer.names[:2], tree, [])
    return None


def entry_formula(
    domain: Domain, d: Recipe, h: Recipe, quotient: Callable[[Form, Form], Sequence[Factor]]
) -> IndexFormula:
    """Return the shortest proved formula that is found, or give up. ``quotient`` gives `c_n/c_k`, which is 1 or `n!/k!`."""
    writer = TermWriter(domain)
    n, k = map(index_of, writer.names[:2])
    if (
        (weights := quotient(n, k))
        and not h.algebraic
        and (stirling := _stirling_formula(writer, d, h))
    ):
        return stirling
    found: list[Expansion] = []
    reasons = []

    def direct() -> Expansion:
        return Expansion(writer, as_powers(d), as_powers(h), k, n)

    def by_lagrange() -> Expansion:
        if first_term(h) != 1:
            raise GaveUp("no inverse")
        inverse = ops.reverse(h)
        base = ops.integer_power(ops.shift(inverse, -1), -1)
        fixed = ops.multiply(ops.multiply(ops.compose(d, inverse), ops.derivative(inverse)), base)
        return Expansion(writer, as_powers(fixed), as_powers(base), n, n.minus(k))

    for route, what in (
        (direct, "d and h"),
        (by_lagrange, "their images under Lagrange's formula"),
    ):
        if not any(len(expansion.weights) == 1 for expansion in found):
            try:
                found.append(route())
            except GaveUp as error:
                reasons.append(f"{what} were tried ({error})")
    if not found:
        raise GaveUp("; ".join(reasons))
    best = min(
        found,
        key=lambda expansion: (len(expansion.weights), expansion.polynomial.number_of_terms()),
    )
    return _formula(best, weights, first_term(h) or 1, ops.term(d, 0))
