"""Sums of hypergeometric terms as syntax trees, and the shortest of the ways to write one."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import inf
from typing import Callable, cast

from sage.arith.misc import gcd
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..logic.cells import Cell, Form
from ..logic.gamma_classes import shaped, similar_terms
from ..logic.index_ring import rising
from ..logic.summands import Binomial, Factor, Power, Term, collected
from ..text.syntax.building import number, times
from ..text.syntax.tree import Node
from ..text.writing.writer import as_text, shortest, starts_with_minus
from .product_trees import ProductWriter

#: So many consecutive linear factors may be written as one binomial coefficient.
_RUN = 3
#: An argument of a binomial or a factorial is moved by up to this much in one step of the search.
_MOVES = (-2, -1, 0, 1, 2)
#: A formula that leaves out one more first value counts as this many characters longer.
_COST_OF_EXCEPTION = 24
#: Of the candidates in one step, so many with the lowest degrees are written out and measured.
_WRITTEN = 24


class TermWriter(ProductWriter):
    """Writes terms over the user's field, as shortly as it can."""

    def _plain(self, term: Term) -> Term:
        r"""Return the normal term that has `\binom{2m}{m}/4^m` for each `\binom{m - 1/2}{m}`."""
        indices = self.indices
        for factor in term.of_kind(Binomial):
            if factor.m.slopes and 2 * (indices.of(m := factor.m) - factor.top) == 1:
                central = Binomial(m, 2 * indices.of(m), factor.exponent)
                term = term.without(factor).scaled(
                    1, central, Power(m.times(-2 * factor.exponent), 2 * indices.one)
                )
        return self.normal(term)

    def _with_binomial(self, term: Term) -> Term | None:
        """Return a term with a binomial coefficient for the longest run of factors `a (a - 1) \\cdots`."""
        above = [
            q for q, e in self.factors(term.rational)[1] if e > 0 and self.indices.is_linear(q)
        ]
        runs = [(next(i for i in itertools.count() if q - i not in above), q) for q in above]
        length, top = max(runs, key=lambda run: run[0], default=(0, self.indices.one))
        if length < _RUN:
            return None
        whole = rising(top - length + 1, length) / ZZ(length).factorial()
        return term.scaled(~whole, Binomial(Form((), length), top))

    def tree(self, term: Term) -> Node:
        """Return a term as a product."""
        term = self._plain(term)
        if not term.rational:
            return number(0)
        ways = (
            self._with_constant_in_a_power(way) for way in (term, self._with_binomial(term)) if way
        )
        return shortest(map(self.product, ways))

    def _with_constant_in_a_power(self, term: Term) -> Term:
        """Return a term whose constant has gone into a power, as in `2^{n+1}`, if it is a power of that base."""
        unit = self.indices.as_rational(self.factors(self.put(term.rational))[0])
        for factor in term.of_kind(Power) if unit else ():
            base = self.indices.as_integer(factor.base)
            if base is None or base < 2:
                continue
            shift = int(
                QQ(unit).numerator().valuation(base) - QQ(unit).denominator().valuation(base)
            )
            if abs(QQ(unit)) == QQ(base) ** shift:
                moved = Power(factor.m.plus(shift), factor.base)
                factors = tuple(moved if f is factor else f for f in term.factors)
                return Term(term.rational / factor.base**shift, factors)
        return term

    def _split_off_constants(self, term: Term) -> Term:
        """Return a term whose powers of constants have no constant in their exponents."""

        def split(f: Factor) -> Term | None:
            if isinstance(f, Power) and f.base and self.indices.is_constant(f.base):
                return Term(f.base**f.m.constant, (Power(Form(f.m.slopes), f.base),))
            return None

        return term.replaced(split)

    def common_part(self, terms: Iterable[Term]) -> tuple[Term, list[Term]]:
        """Return what the terms of a sum have in common, and the terms without it, like ones collected."""
        indices = self.indices
        terms = collected(self._split_off_constants(self._plain(term)) for term in terms)
        if len(terms) < 2:
            return (terms[0], [Term(indices.one)]) if terms else (Term(indices.one), [])
        shared = tuple(f for f in terms[0].factors if all(f in term.factors for term in terms))
        below = indices.common_denominator(term.rational for term in terms)
        common = gcd([(term.rational * below).numerator() for term in terms]) / below
        units = [indices.as_rational(self.factors(self.put(t.rational / common))[0]) for t in terms]
        common *= 1 if None in units else gcd(units)
        return Term(common, shared), [term.without(*shared).scaled(~common) for term in terms]

    def side_by_side(self, terms: Iterable[Term]) -> Node:
        """Return a sum of terms, with one in front that has no minus sign."""
        trees = [self.tree(term) for term in terms if term.rational]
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

    def _neighbours(self, factor: Factor) -> Iterator[Factor]:
        """Iterate over the factors with nearly the same arguments."""
        moved = [replace(cast(Binomial, factor), m=factor.m.plus(i)) for i in _MOVES]
        if not isinstance(factor, Binomial):
            yield from moved
            return
        pairs = [(factor.top + i, own.m) for i in _MOVES for own in moved]
        yield from (Binomial(m, top, factor.exponent) for top, m in pairs)
        if self.indices.form(factor.top) is not None:
            yield from (
                Binomial(self.indices.whole(top).minus(m), top, factor.exponent) for top, m in pairs
            )

    def _with_factors(
        self, terms: list[Term], choices: list[tuple[Factor, ...]], far: Cell
    ) -> list[Term]:
        """Return a sum of similar terms as one term, with each choice of its factors that allows it."""
        units = [Term(self.indices.one, factors) for factors in choices]
        found = list(shaped(self.indices, [*terms, *units], far))
        own = [similar for similar in found if any(similar.terms[0] is term for term in terms)]
        if len({similar.shape for similar in own}) != 1:
            return []
        whole = sum(similar.rational for similar in own)
        alike = (s for s in found[len(own) :] if s.shape == own[0].shape)
        return [similar.terms[0].scaled(whole / similar.rational) for similar in alike]

    def as_one(self, terms: list[Term], far: Cell) -> list[Term]:
        """Return a sum with one term for each class of terms that are similar in a ``far`` cell."""
        classes = similar_terms(self.indices.numbers, self.indices, terms, far)
        return [t for s in classes for t in self._with_factors(s.terms, [s.terms[0].factors], far)]

    def shortest(
        self, terms: list[Term], far: Cell, exceptions: Callable[[Term], int | None]
    ) -> Term | None:
        """
        Return a short candidate for a sum of terms that are similar in a ``far`` cell, or ``None``.

        ``exceptions`` says how many first values a candidate gets wrong, or ``None`` to reject it.
        """
        if len(joined := self.as_one(terms, far)) != 1:
            return None
        best, cost, around = None, inf, joined[0].factors
        while True:
            variants = (
                (*around[:i], other, *around[i + 1 :])
                for i, f in enumerate(around)
                for other in self._neighbours(f)
            )
            candidates, before = self._with_factors(joined, [around, *variants], far), cost
            candidates.sort(
                key=lambda t: t.rational.numerator().degree() + t.rational.denominator().degree()
            )
            measured = [(len(as_text(self.tree(term))), term) for term in candidates[:_WRITTEN]]
            for length, term in sorted(measured, key=lambda pair: pair[0]):
                count = exceptions(term) if length < cost else None
                if count is not None and length + _COST_OF_EXCEPTION * count < cost:
                    best, cost = term, length + _COST_OF_EXCEPTION * count
            if cost == before or best is None:
                return best
            around = best.factors
