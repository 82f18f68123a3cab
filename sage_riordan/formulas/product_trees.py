"""A term as the syntax tree of a product."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import replace
from typing import TypeVar, Union, cast

from ..base.support.types import FlatFraction
from ..logic.cells import Form, form_of
from ..logic.summands import Binomial, Factor, Factorial, Gamma, Power, Term
from ..text.syntax.building import call, raised
from ..text.syntax.tree import Node
from .index_polynomials import IndexWriter, product_tree

_Writer = TypeVar("_Writer", bound="ProductWriter")


class ProductWriter(IndexWriter):
    """Writes a term without its conditions and its sums."""

    #: Linear functions, which may have fractions, that are written in place of some indices.
    values: Mapping[str, FlatFraction] = {}

    def at(self: _Writer, values: Mapping[str, FlatFraction]) -> _Writer:
        """Return the writer that has these functions in place of some indices."""
        found = copy(self)
        found.values = values
        return found

    def put(self, f: FlatFraction | Form) -> FlatFraction:
        """Return a function as it is to be written."""
        return self.indices.substituted(
            self.indices.of(f) if isinstance(f, Form) else f, self.values
        )

    def argument(self, f: FlatFraction | Form) -> Node:
        return self.leaf(self.put(f))

    def _powers(self, powers: Iterable[Power]) -> Term:
        """Return a product of powers with one for each base. A rational base gives its sign, top and bottom."""
        indices, exponents = self.indices, defaultdict[FlatFraction, Form](Form)
        for power in powers:
            c = indices.as_rational(power.base)
            pieces = (
                [(c.sign(), 1), (abs(c).numerator(), 1), (c.denominator(), -1)]
                if c
                else [(power.base, 1)]
            )
            for piece, sign in pieces:
                exponents[indices.one * piece] = exponents[indices.one * piece].plus(
                    power.m.times(sign)
                )
        # Only the parity of an exponent of -1 matters. It is written as n - k - j.
        parity = exponents.pop(-indices.one, Form())
        odd = [name for name in indices.names if parity.slope(name) % 2]
        signs = form_of({name: -1 if i else 1 for i, name in enumerate(odd)})
        found = Term(indices.one * (-1) ** (parity.constant % 2))
        for base, m in [(-indices.one, signs), *exponents.items()]:
            if base != 1:
                found = (
                    found.scaled(1, Power(m, base)) if m.slopes else found.scaled(base**m.constant)
                )
        return found

    def normal(self, term: Term) -> Term:
        """Return a term without factors that are 1, and with like factors joined."""
        found, exponents = (
            self._powers(term.of_kind(Power)).scaled(term.rational),
            Counter[Union[Binomial, Factorial, Gamma]](),
        )
        for factor in term.factors:
            if isinstance(factor, (Binomial, Factorial)) and factor.m in (Form(), Form((), 1)):
                if isinstance(factor, Binomial):
                    found = found.scaled(factor.top ** (factor.m.constant * factor.exponent))
            elif isinstance(factor, (Binomial, Factorial, Gamma)):
                exponents[replace(factor, exponent=1)] += factor.exponent
        others = (replace(factor, exponent=e) for factor, e in exponents.items() if e)
        return found.scaled(1, *others, *term.extractions)

    def factor_tree(self, factor: Factor) -> tuple[Node, int]:
        """Return a factor as a tree, and its exponent."""
        if isinstance(factor, Power):
            is_below = self.is_negative(self.put(factor.m)) and factor.base != -1
            sign = -1 if is_below and self.indices.is_constant(factor.base) else 1
            return raised(self.argument(factor.base), self.argument(factor.m.times(sign))), sign
        if isinstance(factor, Binomial):
            return call(
                "binomial", self.argument(factor.top), self.argument(factor.m)
            ), factor.exponent
        if isinstance(factor, Gamma):
            return call(
                "gamma", self.argument(self.indices.of(factor.m) + factor.c)
            ), factor.exponent
        return call("factorial", self.argument(factor.m)), cast(Factorial, factor).exponent

    def product(self, term: Term) -> Node:
        """Return a normal term that is not 0."""
        unit, factors = self.factors(self.put(term.rational))
        powers = list(map(self.factor_tree, term.of_kind(Power)))
        calls = [self.factor_tree(f) for f in term.factors if not isinstance(f, Power)]
        above, below = self.constant_parts(unit)
        return product_tree(
            [above, *powers, below, *((self.leaf(q), e) for q, e in factors), *calls]
        )
