"""Polynomials and fractions in the indices as syntax trees, over the user's field."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sage.arith.functions import lcm
from sage.misc.misc_c import prod
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ..base.fields.domain import Domain
from ..base.fields.domains import domain_of
from ..base.fields.towers import parameters
from ..base.kernels.multivariate import factored
from ..base.support.bounded import GaveUp
from ..base.support.types import Coefficient, FlatFraction
from ..summation.indices import Indices
from ..text.syntax.building import negative, number, over, raised, symbol, tidied, times
from ..text.syntax.sum_parser import parse_formula
from ..text.syntax.tree import Node
from ..text.syntax.vocabulary import Vocabulary, index_names
from ..text.writing.writer import as_text, starts_with_minus


def multiplied_out(p: MPolynomial | Polynomial) -> Node:
    """Return a polynomial in descending powers, but with a term in front that has no minus sign."""
    names, terms = list(map(symbol, p.parent().variable_names())), []
    is_univariate = isinstance(p, Polynomial)
    for exponents in reversed(p.exponents()) if is_univariate else p.exponents():
        c = p[exponents]
        powers = [
            raised(v, int(e))
            for v, e in zip(names, [exponents] if is_univariate else exponents)
            if e
        ]
        is_negative = starts_with_minus(number(c)) and not starts_with_minus(number(-c))
        terms.append(times(*([-1, -c] if is_negative else [c]), *powers))
    first = next((i for i, term in enumerate(terms) if not starts_with_minus(term)), 0)
    return Node("sum", None, (*terms[first : first + 1], *terms[:first], *terms[first + 1 :]))


class IndexWriter:
    """Writes the functions of the ``indices`` of a domain, with these ``names`` for them, in their order."""

    def __init__(
        self, domain: Domain, indices: Indices | None = None, names: Sequence[str] = ()
    ) -> None:
        if domain.constants is None or not domain.field.is_exact():
            raise GaveUp(
                f"formulas are found over QQ, number fields and their rational function fields, not over {domain.field}"
            )
        self.domain, self.names = domain, list(names or index_names(parameters(domain.field)))
        self.indices = indices or Indices(domain.working, self.names)
        self.ring = PolynomialRing(domain.field, len(self.names), self.names)

    def polynomial(self, f: FlatFraction) -> MPolynomial:
        """Return a polynomial in the indices over the user's field."""
        f, flat = self.indices.one * f, self.indices.flat
        below = self.indices.value(self.indices.one * f.denominator())
        terms = flat.to_terms(f.numerator(), len(self.names))
        return self.ring({e: self.domain.lower(c / below) for e, c in terms.items()})

    def leaf(self, f: FlatFraction) -> Node:
        """Return a polynomial in the indices, over one denominator."""
        p = self.polynomial(f)
        is_fraction = not p.is_constant() and all(c in QQ for c in p.coefficients())
        below = lcm([QQ(c).denominator() for c in p.coefficients()]) if is_fraction else 1
        return multiplied_out(p) if below == 1 else over(multiplied_out(p * below), below)

    def is_negative(self, f: FlatFraction) -> bool:
        """Return whether the leading term of a polynomial has a minus sign."""
        return bool(f) and starts_with_minus(number(self.polynomial(f).lc()))

    def factors(self, f: FlatFraction) -> tuple[FlatFraction, list[tuple[FlatFraction, int]]]:
        """Return a constant, and the factors of a fraction with their exponents, the simplest first."""
        unit, found = self.indices.one * f, []
        for p, sign in ((unit.numerator(), 1), (unit.denominator(), -1)):
            for q, e in factored(p):
                q = self.indices.one * (q * q.denominator() if q.base_ring().degree() == 1 else q)
                q = -q if self.is_negative(q) else q
                unit /= q ** (sign * e)
                found.append((q, sign * e))

        def simplicity(factor: tuple[FlatFraction, int]) -> tuple[object, ...]:
            p = self.polynomial(factor[0])
            c = p.constant_coefficient()
            return p.degree(), p.number_of_terms(), str(p - c), abs(QQ(c)) if c in QQ else 0, str(c)

        return unit, sorted(found, key=simplicity)

    def constant_parts(self, c: FlatFraction) -> list[tuple[Node, int]]:
        """Return a constant as its numerator and its denominator, with the exponents 1 and -1."""
        q = self.indices.as_rational(c)
        return (
            [(self.leaf(c), 1), (number(1), -1)]
            if q is None
            else [(number(q.numerator()), 1), (number(q.denominator()), -1)]
        )

    def factored(self, f: FlatFraction) -> Node:
        """Return a function of the indices in factors."""
        if not f:
            return number(0)
        unit, factors = self.factors(f)
        return product_tree([*self.constant_parts(unit), *((self.leaf(q), e) for q, e in factors)])

    def in_letters(self, f: FlatFraction) -> Node:
        return self.lettered(self.factored(f))

    def lettered(self, tree: Node) -> Node:
        """Return a tree in which the parameters are letters like the indices."""
        words = Vocabulary(names=[*self.names, *parameters(self.domain.field)], of_terms=True)
        is_rational = (
            self.domain.constants.degree() == 1
        )  # the name of an algebraic number would not read back
        return tidied(parse_formula(as_text(tree), words) if is_rational else tree)


def product_tree(parts: Iterable[tuple[Node, int]]) -> Node:
    """Return a product of powers, with those of negative exponents below the line."""
    powers = [(raised(node, abs(int(e))) if abs(e) > 1 else node, e < 0) for node, e in parts if e]
    return Node("product", tuple(below for _, below in powers), tuple(node for node, _ in powers))


def factored_tree(p: Coefficient) -> Node:
    """Return a coefficient of a recurrence: a number, or a polynomial in the indices, in factors."""
    ring = parent(p)
    if not isinstance(p, (Polynomial, MPolynomial)):
        is_negative = starts_with_minus(number(p)) and not starts_with_minus(number(-p))
        return negative(-p) if is_negative else number(p)
    try:
        domain, own = domain_of(ring.base_ring()), list(ring.variable_names())
        writer = IndexWriter(domain, None, own)
        powers = ((c, [e] if isinstance(p, Polynomial) else e) for e, c in p.dict().items())
        terms = (
            writer.indices.constant(domain.lift(c)) * prod(map(pow, writer.indices.all, e))
            for c, e in powers
        )
        return writer.factored(sum(terms, 0 * writer.indices.one))
    except GaveUp:
        return multiplied_out(p)
