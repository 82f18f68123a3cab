"""
From the syntax tree of a formula to its terms.

Each kind of node has a method, and any other is refused. Each part is read on a cell of the indices,
and must have a value throughout it. Where a part depends on a sign or on a remainder, the cell is
split and the part is read again.
"""

from __future__ import annotations

from functools import reduce

from ..base.support.bounded import require_time
from ..base.support.types import FlatFraction
from ..text.syntax.building import all_of, integer_in, is_mask, unrounded
from ..text.syntax.tree import Node
from ..text.terms.powers_of_series import products_in
from .argument_reading import NoInteger, Scope
from .cells import Form, NeedsCases, NeedsRemainders, index_of
from .coefficient_laws import coefficient
from .factor_reading import NoValue
from .goals import Refusal, require
from .index_ring import LARGEST_DEGREE, MOST_REMAINDERS, small
from .name_reading import NameReader
from .summands import Binomial, Term, collected, renamed, support

#: A formula may have so many terms.
_MOST_TERMS = 2000


def _may_be_no_number(node: Node) -> bool:
    """Return whether a formula may have a value of Gamma, or a name that is kept."""
    names = (("constant", "pi"), ("call", "factorial"), ("call", "binomial"))
    return any(part[:2] in names or part.kind == "entry" for part in node.walk())


class Translator(NameReader):
    """Reads the resolved trees of a ``language``."""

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
            return [Term(self.ring.of(form))] if form != Form() else []
        if self._look(node).letters.isdisjoint(scope.letters):
            try:
                return collected([Term(self.ring.constant(self._values.at(node, {})))])
            except ValueError:
                if not _may_be_no_number(node):
                    raise
        kind = node.value if node.kind == "call" else node.kind.replace(" ", "_")
        reader = getattr(self, f"_of_{kind}", None)
        if reader is None:
            raise Refusal(f"the checker does not read {kind} here")
        if node.kind not in ("sum over", "coefficient"):
            return reader(node, scope)
        key = node.flattened(), tuple(scope.letters.items()), scope.indices, *scope.cell.forms
        if key not in self._known:
            self._known[key] = reader(node, scope)
        return list(self._known[key])

    def _of_floor(self, node: Node, scope: Scope) -> list[Term]:
        return [Term(self._floor(self.function(node.parts[0], scope), scope))]

    def _of_indexed(self, node: Node, scope: Scope) -> list[Term]:
        meaning = self._language.meanings[node.value, len(node.parts)]
        return self.terms(meaning.tree(*node.parts), scope)

    def _of_sum(self, node: Node, scope: Scope) -> list[Term]:
        return collected([term for part in node.parts for term in self.terms(part, scope)])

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
                found += map(first.times, renamed(self.ring, second, frozenset(names)))
        return collected([t for t in found if not scope.cell.given(*t.conditions).is_empty])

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
            except NoInteger as error:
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
        if node[:2] == ("call", "factorial") and self._look(node).letters:
            return [self._factorial(self.function(node.parts[0], scope), -1, scope)]
        if (
            node.kind == "power"
            and self._look(node).letters
            and (m := integer_in(node.parts[1]) or 0) > 0
        ):
            return self._raised(self.terms(node.parts[0], scope, True), m, scope)
        terms = self._settled(node, scope)
        if not terms:
            raise NoValue("it divides by zero")
        require(len(terms) == 1, "it divides by a sum of unlike terms")
        return [self._inverse(terms[0], scope.cell)]

    def _of_power(self, node: Node, scope: Scope) -> list[Term]:
        exponent = self.function(node.parts[1], scope)
        if self.ring.indices(exponent):
            return self._power(node.parts[0], exponent, scope)
        if (m := self.ring.form(exponent)) is None:
            return self._root(node.parts[0], exponent, scope)
        return self._raised(
            self.terms(node.parts[0], scope, m.constant < 0), abs(m.constant), scope
        )

    def _of_coefficient(self, node: Node, scope: Scope) -> list[Term]:
        order, found = self._integer(node.parts[0], scope), []
        for outside, fixed, powers in products_in(
            self._language.hiding(scope.letters), node, scope.letters
        ):
            exponents = [(base, self.function(e, scope)) for base, e in powers]
            inside = coefficient(self.ring, order, fixed, exponents)
            found += self.product(self.terms(outside, scope), inside, scope)
        return found

    def _of_cases(self, node: Node, scope: Scope) -> list[Term]:
        for value, condition in zip(node.parts[::2], node.parts[1::2]):
            if self._holds(condition, scope):
                return self.terms(value, scope)
        if node.value == "partial":
            raise NoValue("none of its cases may apply")
        return []

    def _of_sum_over(self, node: Node, scope: Scope) -> list[Term]:
        """Return a sum over the integers between two limits."""
        low, high = (
            None if limit.kind == "infinity" else self.function(limit, scope)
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
        ring, index = self.ring, scope.indices[-1]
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
            parts = map(values.substituted, need.classes())
            return [term for part in parts for term in self._summed(node, ends, part, scope)]
        terms = [term.where(*limits)._replace(summed=term.summed | {index}) for term in terms]
        return (
            terms
            if len(limits) == 2
            else [part for term in terms for part in self._ended(term, scope)]
        )

    def _ended(self, term: Term, scope: Scope) -> list[Term]:
        """Return a term of a sum that has an open limit, with the limits at which its factors end."""
        index = scope.indices[-1]
        term = term.where(*support(self.ring, term.factors, scope.cell.given(*term.conditions)))
        cell = scope.cell.given(*term.conditions)
        bounds = cell.shadow(term.summed - {index})
        signs = {form.slope(index) > 0 for form in bounds.forms if form.slope(index)}
        if bounds.is_empty or len(signs) == 2:
            return [term] * (not bounds.is_empty)
        # A binomial ends where its top is not negative, and the rest may end for that reason.
        tops = filter(None, (self.ring.form(factor.top) for factor in term.of_kind(Binomial)))
        top = next(
            (top for top in tops if not (cell.implies(top) or cell.implies(top.opposite()))), None
        )
        if top is None:
            raise Refusal("a sum is not seen to end")
        return [
            part for form in (top, top.opposite()) for part in self._ended(term.where(form), scope)
        ]
