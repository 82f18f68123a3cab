"""The parts of a formula that become factors of a term, and the conditions under which they have a value."""

from __future__ import annotations

from sage.rings.integer_ring import ZZ

from ..base.fields.constants import MissingConstant
from ..base.kernels.constant_roots import constant_power
from ..base.kernels.multivariate import factored
from ..base.support.types import FlatFraction, RationalNumber
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from ..text.terms.tree_values import TreeValues
from .argument_reading import Arguments, NoInteger, Scope
from .cells import Cell, Form, NeedsCases, NeedsRemainders, index_of
from .goals import Refusal, require
from .index_ring import IndexRing, rising
from .summands import Binomial, Factorial, Gamma, HighPower, Power, Term, collected, inverse

#: A binomial coefficient with a constant up to here below is read as a polynomial.
_POLYNOMIAL_BINOMIAL = 12


class NoValue(Refusal):
    """A part of a formula has no value anywhere in its cell."""


class FactorReader(Arguments):
    """Reads factorials, binomials, powers and products."""

    def __init__(self, language: Language, ring: IndexRing) -> None:
        super().__init__(ring)
        self._language, self._one = language, Term(ring.one)
        self._values = TreeValues(language, is_bounded=True)

    def _require_nonzero(self, f: FlatFraction, cell: Cell) -> None:
        require(self.ring.is_nonzero(f, cell), "it may divide by zero within its range")

    def _require_empty(self, poles: Cell, missing: str) -> None:
        require(poles.is_empty, missing)

    def _inverse(self, term: Term, cell: Cell) -> Term:
        """Return the reciprocal of a term that is 0 nowhere in a cell."""
        self._require_nonzero(term.rational, cell)
        found, missing = (
            Term(~term.rational),
            "it divides by a factorial or a binomial that may be 0",
        )
        for factor in term.factors:
            if isinstance(factor, Power):
                self._require_nonzero(factor.base, cell)
            if isinstance(factor, (Factorial, Binomial)):
                self._require_empty(cell.given(factor.m.opposite()), missing)
            if isinstance(factor, Binomial) and not self.ring.is_never_whole(factor.top):
                top = self.ring.whole(factor.top)
                self._require_empty(cell.given(top, top.minus(factor.m).opposite()), missing)
            found = found.scaled(1, inverse(factor))
        return found

    def _factorial(self, z: FlatFraction, exponent: int, scope: Scope) -> Term:
        """Return `z!` or its reciprocal. At no integer, that is a value of Gamma."""
        ring, (_, constant) = self.ring, self.ring.affine(self.with_whole_slopes(z, scope))
        if ring.is_never_whole(z):
            c = ring.constant(constant - ring.working.integer_part(constant))
            return self._one.scaled(1, Gamma(ring.whole(z + 1 - c), c, exponent))
        m = ring.whole(z)
        if exponent > 0:
            missing = "it may have the factorial of a negative integer"
            self._require_empty(scope.cell.given(m.opposite()), missing)
        return self._one.scaled(1, Factorial(m, exponent))

    def _of_factorial(self, node: Node, scope: Scope) -> list[Term]:
        return [self._factorial(self.function(node.parts[0], scope), 1, scope)]

    def _of_constant(self, node: Node, scope: Scope) -> list[Term]:
        r"""Return `\pi`, which is the square of `\Gamma(1/2)`. No other constant comes here."""
        return [self._one.scaled(1, Gamma(Form(), self.ring.one / 2, 2))]

    def _of_binomial(self, node: Node, scope: Scope) -> list[Term]:
        top, m = self.function(node.parts[0], scope), self._integer(node.parts[1], scope)
        if not m.slopes and 0 <= m.constant <= _POLYNOMIAL_BINOMIAL:
            falling = rising(top - m.constant + 1, m.constant)
            return collected([Term(falling / ZZ(m.constant).factorial())])
        if top.numerator().degree() == 1 and top.denominator().is_constant():
            self.with_whole_slopes(top, scope)
        return [self._one.scaled(1, Binomial(m, top))]

    def _constant_root(self, c: FlatFraction, exponent: RationalNumber) -> FlatFraction:
        return self.ring.constant(
            constant_power(self._language.domain, self.ring.value(c), exponent)
        )

    def _root(self, node: Node, exponent: FlatFraction, scope: Scope) -> list[Term]:
        r"""Return a rational power of a constant times a power of `\pi`."""
        terms, q = self._settled(node, scope), self._rational_constant(exponent)
        (pi,) = self._of_constant(node, scope)[0].factors
        require(len(terms) == 1 and set(terms[0].factors) <= {pi}, "it has the root of a term")
        require(q is not None, "an exponent has a parameter")
        power = self.ring.whole(2 * len(terms[0].factors) * exponent).constant
        root = self._constant_root(terms[0].rational, q)
        return [Term(root, (Gamma(Form(), self.ring.one / 2, power),))]

    def _of_sqrt(self, node: Node, scope: Scope) -> list[Term]:
        return self._root(node.parts[0], self.ring.one / 2, scope)

    def _power(self, node: Node, exponent: FlatFraction, scope: Scope) -> list[Term]:
        """Return a rational function to an exponent that has an index."""
        ring, base, root = self.ring, self.function(node, scope), self.ring.one
        if base == -1 and exponent.numerator().degree() > 1:
            parity = exponent - 2 * self._floor(exponent / 2, scope)
            return [Term(1 - 2 * ring.of(ring.whole(parity)))]
        constant = self._rational_constant(self.with_whole_slopes(exponent, scope))
        if exponent.numerator().degree() > 1 and constant in ZZ and base and not ring.indices(base):
            return [self._one.scaled(1, HighPower(base, exponent))]
        if constant is not None and constant not in ZZ and base and not ring.indices(base):
            try:
                root, exponent = self._constant_root(base, constant), exponent - constant
            except MissingConstant as error:
                raise NoInteger("an argument is no integer") from error
        power = self._whole(exponent, scope)
        if base == -1 and not any(slope % 2 for _, slope in power.slopes):
            return [Term(root * base ** (power.constant % 2))]
        self._require_nonzero(base, scope.cell.given(power.opposite()))
        return [Term(root, (Power(power, base),))]

    def _of_product_over(self, node: Node, scope: Scope) -> list[Term]:
        r"""Return a product of linear factors, by `\prod_{i=a}^{b} (i + c) = L!\, \binom{b + c}{L}` for `L = b - a + 1`."""
        ring, (low, high) = self.ring, (self._integer(end, scope) for end in node.parts[1:])
        if not scope.cell.decides(length := high.minus(low).plus(1)):
            return [self._one]
        i = index_of(name := scope.new_index(node.value))
        cell = scope.cell.given(i.minus(low), high.minus(i))
        try:
            inner = Scope({**scope.letters, node.value: i}, (*scope.indices, name), cell)
            f, found = self.function(node.parts[0], inner), self._one
        except (NeedsCases, NeedsRemainders):
            raise Refusal("the factors of a product fall into cases") from None
        for p, sign in ((f.numerator(), 1), (f.denominator(), -1)):
            for q, e in ((ring.one * q, sign * e) for q, e in factored(p)):
                if name in ring.indices(q):
                    monic = q / ring.constant(ring.affine(q)[0][name])
                    top, f = ring.substituted(monic, {name: high}), f / monic**e
                    found = found.scaled(1, Binomial(length, top, e), Factorial(length, e))
        require(ring.is_polynomial(f), "a factor of a product may have no value")
        return [found.scaled(1, Power(length, f))]
