r"""
Hypergeometric terms as syntax trees, and the shortest of the ways to write one.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from math import inf
from typing import Callable

from sage.arith.functions import lcm
from sage.arith.misc import gcd
from sage.rings.rational_field import QQ

from ...base.support.poles import Pole
from ...base.support.types import FlatFraction
from ...theories.hypergeometric.similarity import Classes
from ...theories.hypergeometric.terms import Factor, Term, collected
from ..syntax.building import call, number, raised, times
from ..syntax.tree import Node
from ..writing.writer import as_text, shortest, starts_with_minus
from .index_polynomials import IndexWriter, product_tree

#: An argument of a binomial or a factorial is moved by up to this much in one step of the search.
_MOVES = (-2, -1, 0, 1, 2)
#: A formula that leaves out one more first value counts as this many characters longer.
_COST_OF_EXCEPTION = 24
#: Of the candidates in one step, so many with the lowest degrees are written out and measured.
_WRITTEN = 24


class TermWriter(IndexWriter):
    """Writes terms over the user's field."""

    def normal(self, term: Term) -> Term:
        """Return a term without factors that are 1, and with one power for each base."""
        indices, coefficient = self.indices, term.coefficient
        powers: dict[FlatFraction, FlatFraction] = defaultdict(int)
        others: Counter[Factor] = Counter()
        for factor in term.factors:
            first, last = (
                (factor.arguments or (indices.one,))[0],
                (factor.arguments or (indices.one,))[-1],
            )
            m = indices.as_integer(last)
            if factor.name == "power":
                c = indices.as_rational(first)
                pieces = (
                    [(c.sign(), 1), (abs(c).numerator(), 1), (c.denominator(), -1)]
                    if c
                    else [(first, 1)]
                )
                for piece, sign in pieces:
                    powers[indices.one * piece] += sign * factor.exponent * last
            elif factor.name in ("binomial", "factorial") and m in (0, 1):
                coefficient *= (
                    first ** (m * factor.exponent) if factor.name == "binomial" and m else 1
                )
            elif factor.name == "binomial" and 2 * (last - first) == 1:  # a central one over 4^m
                others[Factor("binomial", (2 * last, last))] += factor.exponent
                powers[2 * indices.one] -= 2 * last * factor.exponent
            else:
                others[factor._replace(exponent=1)] += factor.exponent
        if (sign_form := indices.form(indices.one * powers.get(-indices.one, 0))) is not None:
            # Only the parity of an exponent of -1 matters. It is written as n - k - j.
            odd = [v for v, a in zip(indices.all, sign_form.slopes) if a % 2]
            coefficient *= (-1) ** (sign_form.constant % 2)
            powers[-indices.one] = odd[0] - sum(odd[1:]) if odd else 0 * indices.one
        factors = [
            Factor("power", item)
            for item in sorted(powers.items(), key=lambda item: item[0] != -1)
            if item[0] != 1 and item[1]
        ]
        return Term(
            coefficient, (*factors, *(f._replace(exponent=e) for f, e in others.items() if e))
        )

    def factor_tree(self, factor: Factor) -> tuple[Node, int]:
        """Return a factor as a tree, and its exponent."""
        if factor.name == "power":
            base, exponent = factor.arguments
            sign = -1 if self.is_negative(exponent) and base != -1 else 1
            return raised(self.leaf(base), self.leaf(sign * exponent)), sign
        return call(factor.name, *map(self.leaf, factor.arguments)), factor.exponent

    def _product(self, term: Term) -> Node:
        unit, factors = self.factors(term.coefficient)
        powers = [self.factor_tree(f) for f in term.named("power")]
        calls = [self.factor_tree(f) for f in term.factors if f.name != "power"]
        above, below = self.constant_parts(unit)
        return product_tree(
            [above, *powers, below, *((self.leaf(q), e) for q, e in factors), *calls]
        )

    def tree(self, term: Term) -> Node:
        """Return a term as a product."""
        term = self.normal(term)
        if not term.coefficient:
            return number(0)
        ways = (
            self._with_constant_in_a_power(way) for way in (term, self.with_binomial(term)) if way
        )
        return shortest(map(self._product, ways))

    def _with_constant_in_a_power(self, term: Term) -> Term:
        """Return a term whose constant has gone into a power, as in `2^{n+1}`, if it is a power of that base."""
        unit = self.indices.as_rational(self.factors(term.coefficient)[0])
        for factor in term.named("power") if unit else ():
            base, exponent = factor.arguments
            m = self.indices.as_integer(base)
            if m is None or m < 2:
                continue
            shift = QQ(unit).numerator().valuation(m) - QQ(unit).denominator().valuation(m)
            if abs(QQ(unit)) == QQ(m) ** shift:
                moved = factor._replace(arguments=(base, exponent + shift))
                return Term(
                    term.coefficient / base**shift,
                    tuple(moved if f is factor else f for f in term.factors),
                )
        return term

    def _split_off_constants(self, term: Term) -> Term:
        """Return a term whose powers of constants have no constant in their exponents."""
        coefficient, factors = term.coefficient, []
        for factor in term.factors:
            if (
                factor.name == "power"
                and self.indices.is_constant(factor.arguments[0])
                and factor.arguments[0]
            ):
                base, exponent = factor.arguments
                shift = (
                    self.indices.as_integer(self.indices.constant(self.indices.at(exponent))) or 0
                )
                coefficient, factor = (
                    coefficient * base**shift,
                    factor._replace(arguments=(base, exponent - shift)),
                )
            factors.append(factor)
        return Term(coefficient, tuple(factors))

    def common_part(self, terms: Iterable[Term]) -> tuple[Term, list[Term]]:
        """Return what the terms of a sum have in common, and the terms without it, like ones collected."""
        terms = collected(self._split_off_constants(self.normal(term)) for term in terms)
        if len(terms) < 2:
            return (terms[0], [Term(self.indices.one)]) if terms else (Term(self.indices.one), [])
        shared = tuple(f for f in terms[0].factors if all(f in term.factors for term in terms))
        below = lcm([term.coefficient.denominator() for term in terms])
        common = Term(
            self.indices.one * gcd([(t.coefficient * below).numerator() for t in terms]) / below,
            shared,
        )
        units = [
            self.indices.as_rational(self.factors(t.coefficient / common.coefficient)[0])
            for t in terms
        ]
        common = common.scaled(1 if None in units else gcd(units))
        return common, [term.without(*shared).scaled(~common.coefficient) for term in terms]

    def side_by_side(self, terms: Iterable[Term]) -> Node:
        """Return a sum of terms, with one in front that has no minus sign."""
        trees = [self.tree(term) for term in terms if term.coefficient]
        first = next((i for i, tree in enumerate(trees) if not starts_with_minus(tree)), 0)
        return Node("sum", None, (*trees[first : first + 1], *trees[:first], *trees[first + 1 :]))

    def sum(self, terms: Iterable[Term]) -> Node:
        """Return a sum of terms, with their common factors in front if that is shorter."""
        terms = list(terms)
        if len(terms) < 2:
            return self.side_by_side(terms)
        common, rest = self.common_part(terms)
        return shortest(
            [
                times(self.tree(common), self.side_by_side(rest)),
                self.side_by_side(common.times(t) for t in rest),
            ]
        )

    def _variants(self, term: Term) -> Iterator[tuple[Factor, ...]]:
        for i, factor in enumerate(term.factors):
            a, b = factor.arguments[0], factor.arguments[-1]
            others: list[tuple[FlatFraction, ...]] = [(a + s,) for s in _MOVES]
            if factor.name == "binomial":
                pairs = [(a + s, b + t) for s in _MOVES for t in _MOVES]
                flipped = [(p, p - q) for p, q in pairs if self.indices.integer_form(p)]
                others = [*pairs, *flipped]
            elif factor.name == "power":
                others = [(a, b + s) for s in _MOVES]
            for arguments in others:
                yield (
                    *term.factors[:i],
                    factor._replace(arguments=arguments),
                    *term.factors[i + 1 :],
                )

    def shortest(
        self,
        terms: list[Term],
        direction: tuple[int, int],
        exceptions: Callable[[Term], int | None],
    ) -> Term | None:
        """
        Return a short candidate for a sum of similar terms, or ``None``.

        ``exceptions`` says how many first values a candidate gets wrong, or ``None`` to reject it.
        """
        classes = Classes(self.indices, direction)
        if len(found := classes.sums(terms)) != 1:
            return None
        shape, total, members = found[0]
        best, cost, around = None, inf, members[0]
        while True:
            candidates = []
            for factors in [around.factors, *self._variants(around)]:
                with suppress(Pole):
                    part = classes.classified(Term(self.indices.one, factors))
                    if part is not None and part[0] == shape:
                        candidates.append(Term(total / part[1], factors))
            before = cost
            candidates.sort(
                key=lambda term: (
                    term.coefficient.numerator().degree() + term.coefficient.denominator().degree()
                )
            )
            for length, term in sorted(
                ((len(as_text(self.tree(t))), t) for t in candidates[:_WRITTEN]),
                key=lambda pair: pair[0],
            ):
                if (
                    length < cost
                    and (count := exceptions(term)) is not None
                    and length + _COST_OF_EXCEPTION * count < cost
                ):
                    best, cost = term, length + _COST_OF_EXCEPTION * count
            if cost == before or best is None:
                return best
            around = best
