"""What the searches ask about the functions and the terms in some indices."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from sage.rings.polynomial.polynomial_element import Polynomial

from ..base.fields.domain import WorkingDomain
from ..base.kernels.multivariate import factored
from ..base.support.bounded import GaveUp
from ..base.support.types import FlatFraction, RationalNumber, Row
from ..logic.cells import Form, index_of
from ..logic.coefficient_laws import SeriesNumbers
from ..logic.index_ring import IndexRing
from ..logic.summands import (
    Binomial,
    Factor,
    Factorial,
    Gamma,
    Power,
    Term,
    fractions_in,
    indices_of_factor,
    substituted,
)
from ..logic.term_values import TermValues


class Indices(IndexRing):
    """The functions of some indices, which get their variables in this order. The ``first`` is that of a sequence."""

    def __init__(self, working: WorkingDomain, names: Sequence[str] = ("n",)) -> None:
        super().__init__(working)
        self.first, self.values, self.numbers = names[0], TermValues(self), SeriesNumbers(self)
        self.all = [self.of(index_of(name)) for name in names]
        self.n = index_of(self.first)

    def is_constant(self, f: FlatFraction) -> bool:
        return not self.indices(f)

    def as_rational(self, f: FlatFraction) -> RationalNumber | None:
        return None if self.indices(f) else self.working.as_rational(self.value(f))

    def as_integer(self, f: FlatFraction) -> int | None:
        form = self.form(f)
        return None if form is None or form.slopes else form.constant

    def slope(self, f: FlatFraction, index: str) -> FlatFraction:
        """Return the coefficient of one index in a linear function."""
        if (form := self.form(f)) is not None:
            return self.one * form.slope(index)
        return self.flat.fractions(f.numerator().derivative(self.variable(index)), f.denominator())

    def is_linear(self, f: FlatFraction) -> bool:
        """Return whether a function is linear in the indices, with any constants as coefficients."""
        return self.is_polynomial(f) and all(sum(e for _, e in m) <= 1 for m in self.monomials(f))

    def denominators(self, f: FlatFraction) -> list[tuple[FlatFraction, int]]:
        """Return the irreducible factors below the line that have an index, with their exponents."""
        below = ((self.one * p, e) for p, e in factored(f.denominator()))
        return [(p, e) for p, e in below if self.indices(p)]

    def in_n(self, f: FlatFraction) -> Polynomial:
        """Return a polynomial in the first index as one over the working field."""
        return self.univariate(f.numerator()) / self.univariate(f.denominator())[0]

    def arguments(self, *factors: Factor) -> list[FlatFraction]:
        return [f for factor in factors for f in (self.of(factor.m), *fractions_in(factor))]

    def is_geometric(self, factor: Factor) -> bool:
        return isinstance(factor, Power) and self.is_constant(factor.base)

    def varying(self, term: Term, indices: Collection[str]) -> list[Factor]:
        """Return the factors with these indices, but for the powers of constants."""
        own = (f for f in term.factors if not indices_of_factor(self, f).isdisjoint(indices))
        return [factor for factor in own if not self.is_geometric(factor)]

    def is_hypergeometric(self, factor: Factor) -> bool:
        """Return whether a step of 1 in any index multiplies a factor by a rational function."""
        if isinstance(factor, Binomial):
            top = factor.top
            return self.is_linear(top) and all(
                self.form(self.slope(top, i)) for i in self.indices(top)
            )
        return isinstance(factor, (Factorial, Gamma)) or self.is_geometric(factor)

    def is_plain(self, term: Term) -> bool:
        """Return whether a term is hypergeometric, and no sum."""
        return not term.summed and all(map(self.is_hypergeometric, term.factors))

    def summed(self, term: Term) -> list[str]:
        """Return the indices that a term is summed over, the innermost first."""
        return [name for name in reversed(self.names) if name in term.summed]

    def on_plane(self, term: Term, form: Form, index: str) -> list[Term]:
        """Return a term where a form is 0, without an index whose slope in it is 1 or -1."""
        try:
            return substituted(self, [term], {index: form.solved_for(index)})
        except ZeroDivisionError:
            raise GaveUp("a term has no value on the edge of its sum") from None

    def sequence(self, terms: Sequence[Term], start: int, stop: int) -> Row:
        """Return the values of terms in the first index before ``stop``, with zeros before ``start``."""
        zeros = [self.working.work.zero()] * min(start, stop)
        return zeros + [self.values.at(terms, {self.first: n}) for n in range(start, stop)]
