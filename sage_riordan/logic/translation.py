"""
From the syntax tree of a formula to its terms.

Each kind of node has a method, and any other is refused. Each part is read on a cell of the indices,
and must have a value throughout it. Where a part depends on a sign or on a remainder, the cell is
split and the part is read again.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from functools import reduce
from itertools import count
from typing import NamedTuple

from sage.arith.functions import lcm
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..base.support.bounded import require_time
from ..base.support.types import FlatFraction
from ..text.syntax.building import (
    LetterForm,
    all_of,
    integer_in,
    is_mask,
    letter_form,
    letters,
    links,
    minus,
    unrounded,
)
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from ..text.terms.powers_of_series import products_in
from ..text.terms.tree_values import TreeValues
from .cells import Cell, Form, NeedsCases, NeedsRemainders, form_of, index_of
from .coefficient_laws import coefficient
from .goals import Refusal, require
from .index_ring import LARGEST_DEGREE, IndexRing, rising, small
from .summands import Binomial, Extraction, Factorial, Power, Term, renamed, support

#: A binomial coefficient with a constant up to here below is read as a polynomial.
_POLYNOMIAL_BINOMIAL = 12

#: A formula may have so many terms, and an index so many remainders.
_MOST_TERMS, MOST_REMAINDERS = 2000, 240


class Scope(NamedTuple):
    """The form that each letter stands for, the ``indices`` from the outermost on, and their ``cell``."""

    letters: Mapping[str, Form]
    indices: tuple[str, ...]
    cell: Cell

    def given(self, *forms: Form) -> Scope:
        return self._replace(cell=self.cell.given(*forms))

    def new_index(self, letter: str, taken: Collection[str] = ()) -> str:
        """Return a name for a new index: the letter itself, if that is free."""
        names = (letter + "'" * primes for primes in count())
        return next(name for name in names if name not in (*self.indices, *taken))


class _NoInteger(Refusal):
    """An argument that must be an integer is none. A factor that is 0 makes up for that."""


class _Look(NamedTuple):
    """A ``node``, its free ``letters``, and its linear ``form`` if it is written as one."""

    node: Node
    letters: frozenset[str]
    form: LetterForm | None


class Translator:
    """Reads the resolved trees of a ``language``."""

    def __init__(self, language: Language, ring: IndexRing) -> None:
        self._language, self._ring, self._one = language, ring, Term(ring.one)
        self._values = TreeValues(language, is_bounded=True)
        self._looks: dict[int, _Look] = {}

    def _look(self, node: Node) -> _Look:
        if id(node) not in self._looks:
            self._looks[id(node)] = _Look(node, frozenset(letters(node)), letter_form(node))
        return self._looks[id(node)]

    def _as_form(self, node: Node, scope: Scope) -> Form | None:
        """Return a part that is written as an integer form in the indices. Most arguments are."""
        _, names, form = self._look(node)
        if (
            form is None
            or not names <= scope.letters.keys()
            or not all(c in ZZ for c in form.values())
        ):
            return None
        parts = (scope.letters[name].times(int(c)) for name, c in form.items() if name)
        return reduce(Form.plus, parts, Form((), int(form.get("", 0))))

    def terms(self, node: Node, scope: Scope, divides: bool = False) -> list[Term]:
        """Return a formula, or its reciprocal, as terms that are right on the cell of ``scope``."""
        require_time()
        try:
            found = self._reciprocal(node, scope) if divides else self._read(node, scope)
        except NeedsCases as need:
            found = [
                term.where(form)
                for form in need.cases
                for term in self.terms(node, scope.given(form), divides)
            ]
        small(len(found), _MOST_TERMS)
        return found

    def _read(self, node: Node, scope: Scope) -> list[Term]:
        if (form := self._as_form(node, scope)) is not None:
            return [Term(self._ring.of(form))] if form != Form() else []
        if self._look(node).letters.isdisjoint(scope.letters):
            c = self._ring.constant(self._values.at(node, {}))
            return [Term(c)] if c else []
        kind = node.value if node.kind == "call" else node.kind.replace(" ", "_")
        reader = getattr(self, f"_of_{kind}", None)
        if reader is None:
            raise Refusal(f"the checker does not read {kind} with an index in it")
        return reader(node, scope)

    def _settled(self, node: Node, scope: Scope) -> list[Term]:
        """Return the terms of a formula that has no sums, on a cell where it has no cases."""
        terms = self.terms(node, scope)
        require(not any(term.summed for term in terms), "a sum stands in an argument or a divisor")
        live = (t for t in terms if all(scope.cell.decides(form) for form in t.conditions))
        return _collected([term._replace(conditions=()) for term in live])

    def _function(self, node: Node, scope: Scope) -> FlatFraction:
        """Return a part that has to be a rational function of the indices."""
        terms = self._settled(node, scope)
        require(not any(term.factors for term in terms), "an argument is no rational function")
        return sum((term.rational for term in terms), 0 * self._ring.one)

    def _with_whole_slopes(self, f: FlatFraction, scope: Scope) -> FlatFraction:
        """Return a polynomial whose coefficients, but for its constant, are integers."""
        slopes = {m: self._ring.working.as_rational(c) for m, c in self._ring.monomials(f).items()}
        require(None not in slopes.values(), "a parameter stands where an integer must")
        fractions = {monomial: c for monomial, c in slopes.items() if monomial and c not in ZZ}
        if not fractions:
            return f
        index = max(
            (name for monomial in fractions for name, _ in monomial), key=scope.indices.index
        )
        modulus = lcm([QQ(c).denominator() for m, c in fractions.items() if index in dict(m)])
        outer = {}
        if f.numerator().degree() == 1 and all(c * modulus in ZZ for c in fractions.values()):
            # The other indices go along, so that this one alone decides the remainder of f.
            own = QQ(fractions.pop(((index, 1),)))
            outer = {
                monomial[0][0]: int(-QQ(c) / own % modulus) for monomial, c in fractions.items()
            }
        raise NeedsRemainders(index, int(modulus), form_of(outer))

    def _integer(self, node: Node, scope: Scope) -> Form:
        if (form := self._as_form(node, scope)) is not None:
            return form
        return self._whole(self._function(node, scope), scope)

    def _whole(self, f: FlatFraction, scope: Scope) -> Form:
        self._ring.affine(f)
        if (form := self._ring.form(self._with_whole_slopes(f, scope))) is None:
            raise _NoInteger("an argument is no integer")
        return form

    def _floor(self, f: FlatFraction, scope: Scope) -> FlatFraction:
        constant = QQ(self._ring.monomials(self._with_whole_slopes(f, scope)).get((), 0))
        return f - constant + constant.floor()

    def _of_floor(self, node: Node, scope: Scope) -> list[Term]:
        return [Term(self._floor(self._function(node.parts[0], scope), scope))]

    def _of_indexed(self, node: Node, scope: Scope) -> list[Term]:
        meaning = self._language.meanings[node.value, len(node.parts)]
        return self.terms(meaning.tree(*node.parts), scope)

    def _of_sum(self, node: Node, scope: Scope) -> list[Term]:
        return _collected([term for part in node.parts for term in self.terms(part, scope)])

    def _of_negative(self, node: Node, scope: Scope) -> list[Term]:
        return [term.scaled(-1) for term in self.terms(node.parts[0], scope)]

    def product(self, left: list[Term], right: list[Term], scope: Scope) -> list[Term]:
        """Return a product of two formulas, in which no index is summed over twice."""
        found: list[Term] = []
        small(len(left) * len(right), _MOST_TERMS)
        for first in left:
            for second in right:
                names = set(second.summed - first.summed)
                for name in sorted(first.summed & second.summed):
                    names.add(scope.new_index(name, {*first.summed, *names}))
                found += map(first.times, renamed(self._ring, second, frozenset(names)))
        return _collected([t for t in found if not scope.cell.given(*t.conditions).is_empty])

    def _of_product(self, node: Node, scope: Scope) -> list[Term]:
        factors = list(zip(node.parts, node.value))
        # Where one of Iverson's brackets is 0, the other factors need have no value.
        masks = [part.parts[1] for part, divides in factors if is_mask(part) and not divides]
        if not self._holds(all_of(*masks), scope):
            return []
        found, doubt = [self._one], None
        for part, divides in factors:
            try:
                found = self.product(found, self.terms(part, scope, divides), scope)
            except _NoInteger as error:
                doubt = error
        if doubt is not None and found:
            raise doubt
        return found

    def _raised(self, terms: list[Term], m: int, scope: Scope) -> list[Term]:
        degrees = [
            p.degree() for t in terms for p in (t.rational.numerator(), t.rational.denominator())
        ]
        small(m * max([1, *degrees]), LARGEST_DEGREE)
        return reduce(lambda a, b: self.product(a, b, scope), [terms] * m, [self._one])

    def _reciprocal(self, node: Node, scope: Scope) -> list[Term]:
        """Return 1 over a formula. A factorial has a reciprocal even where it has no value."""
        if node.kind == "product":
            return self.terms(node._replace(value=tuple(not d for d in node.value)), scope)
        if node[:2] == ("call", "factorial") and letters(node):
            return [Term(self._ring.one, (Factorial(self._integer(node.parts[0], scope), -1),))]
        if node.kind == "power" and letters(node) and (m := integer_in(node.parts[1]) or 0) > 0:
            return self._raised(self.terms(node.parts[0], scope, True), m, scope)
        terms = self._settled(node, scope)
        require(len(terms) == 1, "it divides by zero, or by a sum of unlike terms")
        self._require_nonzero(terms[0].rational, scope.cell)
        inverses = tuple(self._inverse(factor, scope.cell) for factor in terms[0].factors)
        return [Term(~terms[0].rational, inverses)]

    def _require_nonzero(self, f: FlatFraction, cell: Cell) -> None:
        require(self._ring.is_nonzero(f, cell), "it may divide by zero within its range")

    def _inverse(
        self, factor: Factorial | Binomial | Power | Extraction, cell: Cell
    ) -> Factorial | Binomial | Power:
        """Return the reciprocal of a factor that is 0 nowhere in a cell."""
        if isinstance(factor, Extraction):
            raise Refusal("it divides by a coefficient of a series")
        if isinstance(factor, Power):
            self._require_nonzero(factor.base, cell)
            return factor._replace(m=factor.m.times(-1))
        is_nonzero = cell.implies(factor.m)
        if isinstance(factor, Binomial) and not self._ring.is_never_whole(factor.top):
            top = self._ring.whole(factor.top)
            is_nonzero &= cell.given(top, top.minus(factor.m).opposite()).is_empty
        require(is_nonzero, "it divides by a factorial or a binomial that may be 0")
        return factor._replace(exponent=-factor.exponent)

    def _of_power(self, node: Node, scope: Scope) -> list[Term]:
        ring, exponent = self._ring, self._function(node.parts[1], scope)
        if not ring.indices(exponent):
            m = ring.whole(exponent).constant
            return self._raised(self.terms(node.parts[0], scope, m < 0), abs(m), scope)
        base = self._function(node.parts[0], scope)
        if base == -1 and exponent.numerator().degree() > 1:
            parity = exponent - 2 * self._floor(exponent / 2, scope)
            return [Term(1 - 2 * ring.of(ring.whole(parity)))]
        power = self._whole(exponent, scope)
        if base == -1 and not any(slope % 2 for _, slope in power.slopes):
            return [Term(base ** (power.constant % 2))]
        self._require_nonzero(base, scope.cell.given(power.opposite()))
        return [Term(ring.one, (Power(power, base),))]

    def _of_factorial(self, node: Node, scope: Scope) -> list[Term]:
        m = self._integer(node.parts[0], scope)
        require(scope.cell.implies(m), "it may have the factorial of a negative integer")
        return [Term(self._ring.one, (Factorial(m),))]

    def _of_binomial(self, node: Node, scope: Scope) -> list[Term]:
        top, m = self._function(node.parts[0], scope), self._integer(node.parts[1], scope)
        if not m.slopes and 0 <= m.constant <= _POLYNOMIAL_BINOMIAL:
            return _collected(
                [Term(rising(top - m.constant + 1, m.constant) / ZZ(m.constant).factorial())]
            )
        return [Term(self._ring.one, (Binomial(m, top),))]

    def _of_coefficient(self, node: Node, scope: Scope) -> list[Term]:
        order, found = self._integer(node.parts[0], scope), []
        for outside, fixed, powers in products_in(
            self._language.hiding(scope.letters), node, scope.letters
        ):
            exponents = [(base, self._function(e, scope)) for base, e in powers]
            inside = coefficient(self._ring, order, fixed, exponents)
            found += self.product(self.terms(outside, scope), inside, scope)
        return found

    def _holds(self, node: Node, scope: Scope) -> bool:
        """Return whether a condition holds in a cell, or ask for that to be split."""
        if node.kind == "not":
            return not self._holds(node.parts[0], scope)
        if node.kind in ("all", "any"):
            return (all if node.kind == "all" else any)(self._holds(p, scope) for p in node.parts)
        return all(self._is_related(*link, scope) for link in links(node))

    def _is_related(self, left: Node, sign: str, right: Node, scope: Scope) -> bool:
        first, second = self._as_form(left, scope), self._as_form(right, scope)
        if first is not None and second is not None:
            gap = first.minus(second)
        else:
            gap = self._ring.inequality(self._function(minus(left, right), scope))
        at_least, at_most = gap, gap.times(-1)
        if sign in ("=", "!="):
            return (scope.cell.decides(at_least) and scope.cell.decides(at_most)) == (sign == "=")
        forms = {">=": at_least, "<=": at_most, ">": at_most.opposite(), "<": at_least.opposite()}
        return scope.cell.decides(forms[sign])

    def _of_cases(self, node: Node, scope: Scope) -> list[Term]:
        for value, condition in zip(node.parts[::2], node.parts[1::2]):
            if self._holds(condition, scope):
                return self.terms(value, scope)
        require(node.value != "partial", "none of its cases may apply")
        return []

    def _of_sum_over(self, node: Node, scope: Scope) -> list[Term]:
        """Return a sum over the integers between two limits."""
        low, high = (
            None if limit.kind == "infinity" else self._function(limit, scope)
            for limit in (node.parts[1], unrounded(node.parts[2]))
        )
        index = scope.new_index(node.value)
        inner = scope._replace(indices=(*scope.indices, index))
        return self._summed(node, (low, high), index_of(index), inner)

    def _summed(
        self,
        node: Node,
        ends: tuple[FlatFraction | None, FlatFraction | None],
        values: Form,
        scope: Scope,
    ) -> list[Term]:
        """Return the part of a sum in which its letter takes the ``values`` of a form in the last index."""
        ring, index = self._ring, scope.indices[-1]
        limits = [
            ring.inequality(sign * (ring.of(values) - end))
            for sign, end in zip((1, -1), ends)
            if end is not None
        ]
        inner = scope.given(*limits)._replace(letters={**scope.letters, node.value: values})
        try:
            terms = [] if inner.cell.is_empty else self.terms(node.parts[0], inner)
        except NeedsRemainders as need:
            if need.index != index:
                raise
            small(need.modulus * values.slope(index), MOST_REMAINDERS)
            parts = (self._summed(node, ends, part, scope) for part in need.classes(values))
            return [term for part in parts for term in part]
        terms = [term.where(*limits)._replace(summed=term.summed | {index}) for term in terms]
        return terms if len(limits) == 2 else [self._ended(term, scope) for term in terms]

    def _ended(self, term: Term, scope: Scope) -> Term:
        """Return a term of a sum that has an open limit, with the limits at which its factors end."""
        index = scope.indices[-1]
        term = term.where(*support(self._ring, term.factors, scope.cell.given(*term.conditions)))
        bounds = scope.cell.given(*term.conditions).shadow(term.summed - {index})
        signs = {form.slope(index) > 0 for form in bounds.forms if form.slope(index)}
        require(bounds.is_empty or len(signs) == 2, "a sum is not seen to end")
        return term


def _collected(terms: list[Term]) -> list[Term]:
    """Return the same sum, with its rational functions added up where all else is the same."""
    totals: dict[tuple[object, ...], Term] = {}
    for term in terms:
        key = tuple(map(type, term.factors)), *term[1:]
        known = totals.get(key)
        totals[key] = term._replace(rational=known.rational + term.rational) if known else term
    return [term for term in totals.values() if term.rational]
