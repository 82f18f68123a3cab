"""
The terms of a formula, for a search.

This is the checker's translation, but that it lets a term have poles, which :mod:`.term_poles`
finds afterwards. So a pole may cancel. And a class of remainders becomes a sum with one summand:
where `n` is odd, `f(n)` is the sum over `j` of `[n = 2j + 1]\\, f(2j + 1)`.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from functools import partial, reduce

from sage.rings.integer_ring import ZZ

from ..base.support.poles import Pole
from ..base.support.types import FlatFraction
from ..logic.argument_reading import NoInteger, Scope, whole_scope
from ..logic.cells import Cell, Form, NeedsRemainders, index_of
from ..logic.coefficient_laws import coefficient
from ..logic.factor_reading import NoValue
from ..logic.index_ring import MOST_REMAINDERS, small
from ..logic.summands import (
    Extraction,
    Factorial,
    HighPower,
    Power,
    Term,
    collected,
    indices_of,
    substituted,
)
from ..logic.translation import Translator
from ..recipes.rationals import fraction_recipe, is_monomial
from ..text.syntax.building import call, free_symbols, letters, minus, over, times
from ..text.syntax.cursor import within_the_stack
from ..text.syntax.tree import Node
from ..text.terms.brackets import AMBIGUOUS_BRACKET, is_written_whole
from ..text.terms.language import Language, NotATerm
from ..text.terms.real_floors import is_real_floor
from ..theories.calculus.laurent import Laurent
from .indices import Indices

#: A test of whole values looks at so many of them at most.
_LARGEST_GRID = 10**4


class TermReader(Translator):
    """Reads the resolved trees of a ``language`` in some free indices."""

    def __init__(self, language: Language, names: Sequence[str]) -> None:
        self.indices, self._names = Indices(language.domain.working, names), tuple(names)
        super().__init__(language.hiding(names), self.indices)

    def read(self, tree: Node, known: Iterable[Form] = ()) -> list[Term]:
        """Return a formula as terms that are right where ``known`` holds, or give up."""
        for letter in free_symbols(tree):
            if letter.value not in (*self._names, *self._language.parameters):
                field = self._language.domain.field
                raise letter.error(
                    f"{letter.value} is neither {' nor '.join(self._names)} nor in {field}"
                )
        if any(map(is_real_floor, tree.walk())):
            raise NotATerm("it has the floor of an irrational number")
        scope = whole_scope(self._names).given(*known)
        with within_the_stack():
            return collected(
                part for term in self._summands(tree, scope) for part in self._bare(term)
            )

    def _summands(self, node: Node, scope: Scope) -> list[Term]:
        """Return the terms of a formula. Only the summands that need it are split by remainders."""
        if node.kind in ("sum", "negative"):
            sign = -1 if node.kind == "negative" else 1
            return [
                term.scaled(sign) for part in node.parts for term in self._summands(part, scope)
            ]
        try:
            terms = self.terms(node, scope)
        except NeedsRemainders as need:
            small(need.modulus * scope.letters[need.index].slope(need.index), MOST_REMAINDERS)
            return [
                term
                for part in need.classes()
                for term in self._summands(node, scope.substituted(part))
            ]
        return self._in_own_letters(terms, scope)

    def _in_own_letters(self, terms: list[Term], scope: Scope) -> list[Term]:
        """Return the terms of a class of remainders as sums over its quotients."""
        changed = [name for name, form in scope.letters.items() if form != index_of(name)]
        if not changed:
            return terms
        quotients = {name: index_of(f"{name}/") for name in changed}
        links = [
            index_of(name).minus(scope.letters[name].substituted(quotients)) for name in changed
        ]
        sums = Term(
            self.indices.one,
            (),
            (*links, *(link.times(-1) for link in links)),
            frozenset(f"{name}/" for name in changed),
        )
        for name in sums.summed:
            self.indices.variable(name)
        return list(map(sums.times, substituted(self.indices, terms, quotients)))

    def _bare(self, term: Term) -> Iterator[Term]:
        """Iterate over a term with conditions in place of `0^m` and of `[t^m]\\, 1`."""
        for factor in term.factors:
            is_zero = isinstance(factor, Power) and not factor.base
            if is_zero:
                yield self._undefined()._replace(
                    conditions=(*term.conditions, factor.m.opposite()), summed=term.summed
                )
            if is_zero or (
                isinstance(factor, Extraction)
                and not factor.powers
                and is_monomial(factor.fixed, 0)
            ):
                term = term.without(factor).where(factor.m, factor.m.times(-1))
        yield term

    def _undefined(self) -> Term:
        return self._one.scaled(1, Factorial(Form((), -1)))

    def terms(self, node: Node, scope: Scope, divides: bool = False) -> list[Term]:
        try:
            return super().terms(node, scope, divides)
        except (NoInteger, NoValue, Pole):
            return [self._undefined()]

    def _of_recursion(self, node: Node, scope: Scope) -> list[Term]:
        raise NotATerm(f"{node.value.name} is known by its recurrence alone")

    def _power(self, node: Node, exponent: FlatFraction, scope: Scope) -> list[Term]:
        terms = super()._power(node, exponent, scope)
        if any(term.of_kind(HighPower) for term in terms):
            raise NotATerm("an exponent is not linear")
        return terms

    def _require_nonzero(self, f: FlatFraction, cell: Cell) -> None:
        pass

    def _require_empty(self, poles: Cell, missing: str) -> None:
        pass

    def _of_binomial(self, node: Node, scope: Scope) -> list[Term]:
        """Return a binomial. With a parameter below it is symmetric, or else a quotient of values of Gamma."""
        top, bottom = node.parts
        if self._rational_constant(self.function(bottom, scope)) is not None:
            return super()._of_binomial(node, scope)
        if self._rational_constant(self.function(rest := minus(top, bottom), scope)) is not None:
            return super()._of_binomial(node.with_parts([top, rest]), scope)
        return self.terms(
            over(call("factorial", top), times(call("factorial", bottom), call("factorial", rest))),
            scope,
        )

    def _is_natural(self, node: Node, scope: Scope) -> bool:
        form = self._as_form(node, scope)
        return form is not None and scope.cell.implies(form)

    def _of_bracket(self, node: Node, scope: Scope) -> list[Term]:
        """Return what stands in square brackets, if it is sure to be the same as its floor."""
        terms = self.terms(node.parts[0], scope)
        has_parameter = not set(letters(node)) <= set(scope.letters)
        if has_parameter or is_written_whole(node, partial(self._is_natural, scope=scope)):
            return terms
        if any(part.kind == "indexed" for part in node.walk()):
            if is_written_whole(node, lambda exponent: True):  # no fraction is written
                return terms
            raise node.error(AMBIGUOUS_BRACKET)
        if not self._has_whole_values(terms, scope.cell):
            raise NotATerm(str(node.error(AMBIGUOUS_BRACKET)))
        return terms

    def _has_whole_values(self, terms: list[Term], cell: Cell) -> bool:
        """
        Return whether terms are proved to add up to whole numbers, if they are polynomials times powers.

        In each index their sum obeys a monic recurrence with integer coefficients. So its values are
        whole if the first are, as many as the order of that recurrence.
        """
        indices, factors = self.indices, [f for term in terms for f in term.factors]
        names = sorted({name for term in terms for name in indices_of(indices, term)})
        are_powers = all(
            isinstance(f, Power)
            and indices.as_integer(f.base)
            and all(a > 0 for _, a in f.m.slopes)
            for f in factors
        )
        if not are_powers or (factors and not all(cell.implies(index_of(name)) for name in names)):
            return False
        if any(t.conditions or t.summed or not indices.is_polynomial(t.rational) for t in terms):
            return False
        order = sum(term.rational.numerator().degree() + 1 for term in terms)
        grid = (
            dict(zip(names, place)) for place in itertools.product(range(order), repeat=len(names))
        )
        values = (indices.working.as_rational(indices.values.at(terms, point)) for point in grid)
        return order ** len(names) <= _LARGEST_GRID and all(value in ZZ for value in values)

    def _of_roots(self, node: Node, scope: Scope) -> list[Term]:
        """Return a sum over the roots of `p`. Those of their powers are the terms of a logarithmic derivative."""
        indices, r = self.indices, scope.new_index(node.value)
        inner = Scope({**scope.letters, node.value: index_of(r)}, (*scope.indices, r), scope.cell)
        equation, root, found = (
            self.function(node.parts[1], inner),
            indices.variable(r),
            list[Term](),
        )
        p = indices.univariate(equation.numerator())
        sums = fraction_recipe(p.derivative().reverse(p.degree() - 1), p.reverse())
        for term in self.terms(node.parts[0], inner):
            powers = [f for f in term.of_kind(Power) if f.base == root]
            order, top = reduce(Form.plus, (f.m for f in powers), Form()), term.rational.numerator()
            rest = term.without(*powers)._replace(
                rational=indices.one / term.rational.denominator()
            )
            if (
                r in indices_of(indices, rest)
                or indices.indices(equation) != {r}
                or not scope.cell.implies(order)
            ):
                raise NotATerm("this sum over roots is not read")
            for j in range(top.degree(root) + 1):
                parts = coefficient(indices, order.plus(j), Laurent(indices.working, sums), [])
                found += map(rest.scaled(top.coefficient({root: j})).times, parts)
        return collected(found)
