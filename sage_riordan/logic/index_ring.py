"""The rational functions of named indices over a field, and where a polynomial may be 0."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from math import inf

from sage.arith.functions import lcm
from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..base.fields.domain import WorkingDomain
from ..base.kernels.integer_roots import coordinates
from ..base.kernels.multivariate import factored, flat_ring
from ..base.support.types import Coefficient, FlatFraction, FlatPolynomial
from .cells import Cell, Form, form_of
from .goals import require

#: One step may have so many indices, free and bound together.
_MOST_INDICES = 10

#: No exponent, and no factorial that is computed, is larger than this.
_LARGEST_NUMBER = 10**5

#: No polynomial is multiplied out past this degree.
LARGEST_DEGREE = 400

#: An index may be split by so many remainders.
MOST_REMAINDERS = 240

#: The indices of a monomial in alphabetical order, each with its exponent, which is not 0.
Monomial = tuple[tuple[str, int], ...]


def small(number: float, limit: int = _LARGEST_NUMBER) -> int:
    """Return a number that sets the size of a computation, or refuse one that is too large."""
    require(abs(number) <= limit, "it needs a number or a polynomial that is too large")
    return int(number)


def rising(f: FlatFraction, count: int) -> FlatFraction:
    r"""Return `\Gamma(f + count)/\Gamma(f)`."""
    one = f.parent().one()
    above = prod((f + i for i in range(small(count, LARGEST_DEGREE))), one)
    return above / prod((f - i for i in range(1, 1 - count)), one)


class IndexRing:
    """The fractions over a ``working`` field. An index becomes a variable when it is first named."""

    def __init__(self, working: WorkingDomain) -> None:
        require(
            working.constants is not None,
            "its field is no number field, with or without parameters",
        )
        self.working, self.flat = working, flat_ring(working.work, _MOST_INDICES - 2)
        self.one = self.flat.fractions.one()
        self.names: list[str] = []
        self._fractions: dict[Form, FlatFraction] = {}
        self._forms: dict[FlatFraction, Form | None] = {}
        self._monomials: dict[FlatPolynomial, dict[Monomial, Coefficient]] = {}

    def variable(self, name: str) -> FlatPolynomial:
        if name not in self.names:
            require(len(self.names) < _MOST_INDICES, "it has too many indices")
            self.names.append(name)
        return self.flat.ring.gen(self.names.index(name))

    def constant(self, c: Coefficient) -> FlatFraction:
        """Return an element of the working field."""
        if (rational := self.working.as_rational(c)) is not None:
            return self.one * rational
        return self.flat.from_fraction(self.working.ring([c]), self.working.ring.one())

    def _polynomial(self, form: Form) -> FlatPolynomial:
        terms = (a * self.variable(name) for name, a in form.slopes)
        return sum(terms, self.flat.ring(form.constant))

    def of(self, form: Form) -> FlatFraction:
        if form not in self._fractions:
            self._fractions[form] = self.flat.fractions(self._polynomial(form))
        return self._fractions[form]

    def of_monomial(self, monomial: Monomial) -> FlatFraction:
        return self.one * prod(self.variable(name) ** e for name, e in monomial)

    def indices(self, *fractions: FlatFraction) -> set[str]:
        """Return the indices that stand in some fractions."""
        parts = (p for f in fractions for p in (f.numerator(), f.denominator()))
        return {name for p in parts for name, degree in zip(self.names, p.degrees()) if degree > 0}

    def _terms(self, p: FlatPolynomial) -> dict[Monomial, Coefficient]:
        if p not in self._monomials:
            self._monomials[p] = {
                tuple(sorted((name, int(e)) for name, e in zip(self.names, exponents) if e)): c
                for exponents, c in self.flat.to_terms(p, _MOST_INDICES).items()
            }
        return self._monomials[p]

    def is_polynomial(self, f: FlatFraction) -> bool:
        """Return whether no index stands below the line."""
        return set(self._terms(f.denominator())) == {()}

    def monomials(self, f: FlatFraction) -> dict[Monomial, Coefficient]:
        """Return the coefficients of a polynomial in the indices."""
        require(self.is_polynomial(f), "an index stands below the line where it may not")
        below = self._terms(f.denominator())[()]
        return {monomial: c / below for monomial, c in self._terms(f.numerator()).items()}

    def affine(self, f: FlatFraction) -> tuple[dict[str, Coefficient], Coefficient]:
        """Return the slopes and the constant of a linear function, in the working field."""
        terms = self.monomials(f)
        require(all(sum(e for _, e in m) <= 1 for m in terms), "an argument is not linear")
        slopes = {monomial[0][0]: c for monomial, c in terms.items() if monomial}
        return slopes, terms.get((), self.working.work.zero())

    def value(self, f: FlatFraction) -> Coefficient:
        """Return a fraction that has no index as an element of the working field."""
        require(not self.indices(f), "an index stands where a constant must")
        return self.affine(f)[1]

    def form(self, f: FlatFraction) -> Form | None:
        """Return a fraction as an integer linear form, if it is one."""
        try:
            return self._forms[f]
        except KeyError:
            return self._forms.setdefault(f, self._new_form(f))

    def _new_form(self, f: FlatFraction) -> Form | None:
        if f.numerator().degree() > 1 or not f.denominator().is_constant():
            return None
        slopes, constant = self.affine(f)
        numbers = [self.working.as_rational(c) for c in (constant, *slopes.values())]
        if not all(c is not None and c in ZZ for c in numbers):
            return None
        whole_constant, *whole_slopes = (int(ZZ(c)) for c in numbers)
        return form_of(dict(zip(slopes, whole_slopes)), whole_constant)

    def inequality(self, f: FlatFraction) -> Form:
        """Return a positive multiple of a linear function that is an integer form."""
        numbers = list(map(self.working.as_rational, self.monomials(f).values()))
        require(None not in numbers, "a limit or a condition has a parameter")
        return self.whole(f * lcm([QQ(c).denominator() for c in numbers]))

    def whole(self, f: FlatFraction) -> Form:
        """Return a fraction that has to be an integer linear form."""
        form = self.form(f)
        require(form is not None, "an argument is no integer linear form in the indices")
        return form or Form()

    def substituted(
        self, f: FlatFraction, values: Mapping[str, Form | FlatFraction]
    ) -> FlatFraction:
        """Return a fraction with forms, or with polynomials, in place of some indices."""
        point, changed = list(self.flat.ring.gens()), self.indices(f).intersection(values)
        for name in changed:
            value = self.of(value) if isinstance(value := values[name], Form) else value
            below = value.denominator().constant_coefficient()
            point[self.names.index(name)] = value.numerator() / below
        if not changed:
            return f
        top, bottom = self.flat.fractions(f.numerator()(*point)), f.denominator()
        return top if bottom.is_one() else top / bottom(*point)

    def at(self, f: FlatFraction, point: Mapping[str, int]) -> Coefficient:
        """Return a fraction at integers, as an element of the working field."""
        top, bottom = (
            sum(c * math.prod(point[name] ** e for name, e in m) for m, c in self._terms(p).items())
            for p in (f.numerator(), f.denominator())
        )
        return self.working.work(top) / bottom

    def univariate(self, p: FlatPolynomial) -> Polynomial:
        """Return a polynomial in at most one index as one over the working field."""
        return self.working.ring({sum(e for _, e in m): c for m, c in self._terms(p).items()})

    def common_denominator(self, fractions: Iterable[FlatFraction]) -> FlatFraction:
        return self.one * lcm([self.flat.ring.one(), *(f.denominator() for f in fractions)])

    @staticmethod
    def key(f: FlatFraction) -> tuple[FlatPolynomial, FlatPolynomial]:
        """Return what equal fractions, and no others, have in common."""
        lead = f.denominator().lc()
        return f.numerator() / lead, f.denominator() / lead

    def _rational_parts(self, p: FlatPolynomial) -> list[FlatFraction]:
        """Return polynomials over ``QQ`` that are all 0 at an integer point where ``p`` is."""
        terms = self._terms(p)
        parts: dict[Hashable, FlatFraction] = defaultdict(int)
        for monomial, vector in zip(terms, coordinates(list(terms.values()), self.working.work)):
            for basis_element, c in vector.items():
                parts[basis_element] += c * self.of_monomial(monomial)
        return sorted(parts.values(), key=lambda part: part.numerator().degree())

    def _keeps_its_sign(self, f: FlatFraction, cell: Cell) -> bool:
        """Return whether, from the corner of the cell on, all terms of ``f`` have the sign of its value there."""
        for name in self.indices(f):
            index = form_of({name: 1})
            if abs(corner := cell.least(index)) == inf:
                return False
            f = self.substituted(f, {name: index.plus(int(corner))})
        terms = self.monomials(f)
        return () in terms and all(QQ(c / terms[()]) > 0 for c in terms.values())

    def _lines_of(self, f: FlatFraction, cell: Cell) -> list[Form] | None:
        """Return the lines that meet a cell, on which a polynomial over ``QQ`` has its zeros there; if it has."""
        lines = []
        for q, _ in factored(f.numerator()):
            factor = self.one * q
            if q.degree() == 1:
                lines.append(self.inequality(factor))
            elif len(self.indices(factor)) > 1 and not self._keeps_its_sign(factor, cell):
                return None  # in one index, such a factor would have no rational root
        return [line for line in lines if not cell.on(line).is_empty]

    def zero_lines(self, f: FlatFraction, cell: Cell) -> Iterator[Form]:
        """Iterate over forms of which one is 0 at each zero of ``f`` in a cell."""
        require(f, "it divides by zero")
        for p, _ in factored(f.numerator()):
            choices = (self._lines_of(part, cell) for part in self._rational_parts(p))
            known = [lines for lines in choices if lines is not None]
            require(known, "a denominator may be 0 on a curve")
            yield from min(known, key=len, default=[])

    def is_nonzero(self, f: FlatFraction, cell: Cell) -> bool:
        """Return whether a fraction is proved to be 0 nowhere in a cell."""
        return cell.is_empty or not list(self.zero_lines(f, cell))

    def is_never_whole(self, f: FlatFraction) -> bool:
        """Return whether a polynomial is proved to be an integer at no integer point."""
        if not f.denominator().is_constant():
            return False
        terms = self.monomials(f)
        constant = terms.get((), self.working.work.zero())
        slopes = [c for monomial, c in terms.items() if monomial]
        rational = self.working.as_rational(constant)
        if rational is not None:
            numbers = map(self.working.as_rational, slopes)
            return rational not in ZZ and all(c is not None and c in ZZ for c in numbers)
        # The constant has a part that neither an integer nor the other terms can make up for.
        own, *others = coordinates([constant, constant**0, *slopes], self.working.work)
        return bool(set(own).difference(*others))
