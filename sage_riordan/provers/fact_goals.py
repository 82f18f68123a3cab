"""The facts of a search, which speak of terms, as goals in the letters of a claim."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from sage.arith.functions import lcm
from sage.rings.rational_field import QQ

from ..base.fields.domain import Domain
from ..base.fields.towers import parameters
from ..base.support.truth import YES
from ..base.support.types import FlatFraction
from ..formulas.index_polynomials import product_tree
from ..formulas.product_trees import ProductWriter
from ..logic.cells import Cell, Form, index_of
from ..logic.goals import Goal, equation
from ..logic.summands import Extraction, Factor, Term
from ..recipes.leaves import Rational
from ..recipes.rationals import is_monomial, is_polynomial, simplest
from ..recipes.recipe import Recipe
from ..recipes.steps import Exp
from ..summation.facts import Fact
from ..summation.indices import Indices
from ..summation.linear_forms import needed, system_tree
from ..text.reading.sage_objects import ReadySeries
from ..text.syntax.building import (
    all_of,
    call,
    coefficient_of,
    letters,
    number,
    only_if,
    raised,
    related,
    sum_over,
    symbol,
    times,
    total,
    unused_letter,
)
from ..text.syntax.tree import Node
from ..text.writing.writer import starts_with_minus
from ..theories.calculus import operations as ops
from ..theories.proofs.equality import compare


def _letters_for(names: Sequence[str], taken: Collection[str]) -> list[str]:
    """Return a letter for each index: that of the text, where it can be."""
    found: list[str] = []
    for name in names:
        spare = unused_letter([*names, *taken, *found], "jilrpqsuvw")
        found.append(name if name.isalnum() and name not in taken else spare)
    return found


class FactWriter(ProductWriter):
    """Writes facts in some ``free`` indices. It keeps each factor as it is, so that the checker knows it again."""

    def __init__(self, domain: Domain, indices: Indices, free: Sequence[str]) -> None:
        own = set(parameters(domain.field)).difference(free)
        super().__init__(
            domain, indices, [*free, *_letters_for(indices.names[len(free) :], [*free, *own])]
        )
        self._free, self._letters = free, [*self.names, *own]
        self._variable = unused_letter(self._letters, "xtzw")

    def letter(self, index: str) -> str:
        return self.names[self.indices.names.index(index)]

    def _series(self, recipe: Recipe) -> Node:
        return number(ReadySeries(recipe, self.domain, "x_"))

    def leaf(self, f: FlatFraction) -> Node:
        """Return a polynomial. In a linear one, the parameters are letters like the indices."""
        is_linear = len(self._letters) > len(self.names) and f.numerator().degree() == 1
        return self.lettered(super().leaf(f)) if is_linear else super().leaf(f)

    def _signed_power(self, base: Recipe, exponent: FlatFraction) -> tuple[Node, int]:
        if isinstance(base, Exp):
            return call("exp", times(self.leaf(exponent), self._series(base.argument))), 1
        sign = -1 if starts_with_minus(self.leaf(exponent)) else 1
        return raised(self._series(base), self.leaf(sign * exponent)), sign

    def _are_alike(self, first: Recipe, second: Recipe) -> bool:
        is_exponential = isinstance(first, Exp) or isinstance(second, Exp)
        return is_exponential and compare(self.indices.working, first, second) is YES

    def _gathered(self, factor: Extraction) -> tuple[Recipe, list[Recipe], list[FlatFraction]]:
        """Return the fixed series of a coefficient, its bases and their exponents, with no base left in the first."""
        fixed = simplest(factor.fixed)
        exponents: list[FlatFraction] = []
        bases: list[Recipe] = []
        for base, exponent in ((base, self.put(e)) for base, e in factor.powers):
            if (m := self.indices.as_integer(exponent)) is not None:
                fixed = simplest(ops.multiply(fixed, ops.integer_power(base, m)))
            elif alike := [i for i, known in enumerate(bases) if self._are_alike(known, base)]:
                exponents[alike[0]] += exponent
            else:
                bases.append(base)
                exponents.append(exponent)
        for i, base in enumerate(map(simplest, bases)):
            while isinstance(fixed, Rational) and is_polynomial(base) and base.top.degree() > 0:
                signs = [sign for p, sign in zip(fixed.fraction, (1, -1)) if p and not p % base.top]
                if not signs:
                    break
                fixed = simplest(ops.multiply(fixed, ops.integer_power(base, -signs[0])))
                exponents[i] += signs[0]
        return fixed, bases, exponents

    def factor_tree(self, factor: Factor) -> tuple[Node, int]:
        if not isinstance(factor, Extraction):
            return super().factor_tree(factor)
        fixed, bases, exponents = self._gathered(factor)
        powers = list(map(self._signed_power, bases, exponents))
        if all(sign < 0 for _, sign in powers) or not is_monomial(simplest(fixed), 0):
            powers.insert(0, (self._series(fixed), 1))
        powers.sort(key=lambda power: -power[1])
        return coefficient_of(self._variable, self.argument(factor.m), product_tree(powers)), 1

    def _conditions(self, functions: Iterable[FlatFraction]) -> Node:
        """Return that linear functions, which are ready to be written, are at least 0."""
        named = {index: index_of(letter) for index, letter in zip(self.indices.names, self.names)}
        return system_tree(
            [self.indices.inequality(f).substituted(named) for f in functions], self.names
        )

    def _masked(self, tree: Node, system: Sequence[Form]) -> Node:
        return only_if(tree, self._conditions(map(self.put, system))) if system else tree

    def _limit(self, form: Form, j: str) -> Node:
        """Return the limit that an inequality sets for an index."""
        root = self.put(self.indices.of(index_of(j)) - self.indices.of(form) / form.slope(j))
        rounding = "ceiling" if form.slope(j) > 0 else "floor"
        return self.leaf(root) if self.indices.form(root) else call(rounding, self.leaf(root))

    def _term(self, term: Term, walls: Sequence[Form]) -> Node:
        """Return a term with its sums and its conditions, as it is within some ``walls``."""
        tree, cell = self.product(self.normal(term)), Cell(term.conditions)
        for j in self.indices.summed(term):
            outer = [form for form in cell.forms if not form.slope(j)]
            own = sorted(
                (form for form in cell.forms if form.slope(j)), key=lambda f: len(f.slopes)
            )
            own, limits = needed(own, [*walls, *outer]), []
            for sign in (1, -1):
                ends = sorted(
                    (f for f in own if sign * f.slope(j) > 0), key=lambda f: abs(f.slope(j))
                )
                limits.append(self._limit(ends[0], j) if ends else Node("infinity", -sign))
                own = [form for form in own if form not in ends[:1]]
            tree = sum_over(self.letter(j), self._masked(tree, own), *limits)
            cell = Cell(f for f in cell.shadow([j]).forms if f in outer or f.indices & term.summed)
        return self._masked(tree, needed(cell.forms, walls))

    def _range(self, fact: Fact) -> Node:
        """Return the range of a fact: its region, on its plane, where its indices are integers."""
        indices, walls = self.indices, map(self.put, fact.region.cell.forms[::-1])
        found = [self._conditions([*walls, *fact.zeros, *(-f for f in fact.zeros)])]
        for f in fact.values.values():
            modulus = lcm([QQ(c).denominator() for c in indices.monomials(f).values()])
            if modulus > 1:
                slopes, constant = indices.whole(f * modulus)
                found.append(
                    related(
                        call("mod", self.leaf(indices.of(Form(slopes))), modulus),
                        "=",
                        -constant % modulus,
                    )
                )
        return all_of(*found)

    def goal(self, fact: Fact, keeps_constant: bool = False) -> tuple[Goal, Node]:
        """Return a fact as a goal, and the constant of its first term, by which it is divided for that."""
        writer, walls = self.at(fact.values), fact.region.cell.forms
        unit = self.factors(writer.put(fact.left[0].rational))[0]
        constant = (not keeps_constant and self.indices.as_rational(unit)) or QQ.one()
        left, right = (
            total(
                *(
                    [writer._term(term.scaled(~constant), walls) for term in side if term.rational]
                    or [number(0)]
                )
            )
            for side in (fact.left, fact.right)
        )
        condition = writer._range(fact)
        unbounded = (
            symbol(name)
            for name in letters(left, right)
            if name in self._free and name not in letters(condition)
        )
        any_sign = (Node("any", None, (related(i, ">=", 0), related(i, "<", 0))) for i in unbounded)
        return equation(left, right, all_of(condition, *any_sign)), number(constant)
