"""The facts of a search, which speak of terms in numbered indices, as goals in the letters of a claim."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from sage.arith.functions import lcm
from sage.rings.rational_field import QQ

from ..base.fields.domain import Domain
from ..base.fields.towers import parameters
from ..base.support.bounded import GaveUp
from ..base.support.truth import YES
from ..base.support.types import FlatFraction
from ..logic.goals import Goal, equation
from ..recipes.leaves import Rational
from ..recipes.rationals import is_monomial, is_polynomial, simplest
from ..recipes.recipe import Recipe
from ..recipes.steps import Exp
from ..text.formulas.index_polynomials import IndexWriter, product_tree
from ..text.reading.sage_objects import ReadySeries
from ..text.syntax.building import (
    all_of,
    call,
    coefficient_of,
    number,
    only_if,
    raised,
    related,
    sum_over,
    symbol,
    tidied,
    times,
    total,
    unused_letter,
)
from ..text.syntax.condition_parser import between
from ..text.syntax.sum_parser import parse_formula
from ..text.syntax.tree import Node
from ..text.syntax.vocabulary import Vocabulary
from ..text.writing.writer import as_text, starts_with_minus
from ..theories.calculus import operations as ops
from ..theories.hypergeometric.inequalities import Linear, is_empty, projected
from ..theories.hypergeometric.terms import Factor, Indices, Term
from ..theories.proofs.equality import compare
from ..theories.summation.derivation import Fact, Substitution
from ..theories.summation.extraction import powers_of


class FactWriter(IndexWriter):
    """Writes terms with these ``names`` for the indices. It changes no factor, so that the checker knows each again."""

    def __init__(self, domain: Domain, indices: Indices, names: Sequence[str]) -> None:
        super().__init__(domain, indices, names)
        self._letters = [*names, *parameters(domain.field)]
        self._variable = unused_letter(self._letters, "xtzw")

    def _series(self, recipe: Recipe) -> Node:
        return number(ReadySeries(recipe, self.domain, "x_"))

    def leaf(self, f: FlatFraction) -> Node:
        """Return a polynomial. In a linear one, the parameters are letters like the indices."""
        tree = super().leaf(f)
        has_parameters = len(self.indices.flat.ring.gens()) > len(self.names)
        if has_parameters and self.domain.constants.degree() == 1 and f.numerator().degree() == 1:
            return tidied(
                parse_formula(as_text(tree), Vocabulary(names=self._letters, of_terms=True))
            )
        return tree

    def _signed_power(self, base: Recipe, exponent: FlatFraction) -> tuple[Node, int]:
        if isinstance(base, Exp):
            return call("exp", times(self.leaf(exponent), self._series(base.argument))), 1
        sign = -1 if starts_with_minus(self.leaf(exponent)) else 1
        return raised(self._series(base), self.leaf(sign * exponent)), sign

    def _are_alike(self, first: Recipe, second: Recipe) -> bool:
        is_exponential = isinstance(first, Exp) or isinstance(second, Exp)
        return is_exponential and compare(self.indices.working, first, second) is YES

    def _gathered(self, factor: Factor) -> tuple[Recipe, list[Recipe], list[FlatFraction]]:
        """Return the fixed series of a coefficient, its bases and their exponents, with no base left in the first."""
        fixed = simplest(factor.series[0])
        exponents: list[FlatFraction] = []
        bases: list[Recipe] = []
        for base, exponent in powers_of(factor):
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

    def _factor(self, factor: Factor) -> tuple[Node, int]:
        """Return a factor as a tree, and its exponent."""
        if factor.name in ("binomial", "factorial"):
            return call(factor.name, *map(self.leaf, factor.arguments)), factor.exponent
        if factor.name == "power":
            base, exponent = factor.arguments
            return raised(self.leaf(base), self.leaf(exponent * factor.exponent)), 1
        if factor.name != "coefficient":
            raise GaveUp("the checker does not read values of Gamma")
        *_, order = factor.arguments
        fixed, bases, exponents = self._gathered(factor)
        powers = [self._signed_power(b, e) for b, e in zip(bases, exponents)]
        if all(sign < 0 for _, sign in powers) or not is_monomial(simplest(fixed), 0):
            powers.insert(0, (self._series(fixed), 1))
        powers.sort(key=lambda power: -power[1])
        return coefficient_of(
            self._variable, self.leaf(order), product_tree(powers)
        ), factor.exponent

    def _product(self, coefficient: FlatFraction, factors: Sequence[Factor]) -> Node:
        exponents: Counter[Factor] = Counter()
        for factor in factors:
            form = self.indices.form(factor.arguments[-1])
            if factor.name == "power" and factor.arguments[0] == -1 and form is not None:
                odd = Linear(tuple(a if a % 2 else 0 for a in form.slopes), form.constant)
                factor = factor._replace(arguments=(factor.arguments[0], self.indices.of(odd)))
            m = self.indices.as_integer(factor.arguments[-1])
            if (
                factor.name == "power"
                and m is not None
                and self.indices.is_constant(factor.arguments[0])
            ):
                coefficient *= factor.arguments[0] ** (m * factor.exponent)
            elif (factor.name, m) not in (("factorial", 0), ("factorial", 1), ("power", 0)):
                exponents[factor._replace(exponent=1)] += factor.exponent
        unit, polynomials = self.factors(coefficient)
        parts = [self._factor(f._replace(exponent=e)) for f, e in exponents.items() if e]
        return product_tree(
            [*self.constant_parts(unit), *((self.leaf(q), e) for q, e in polynomials), *parts]
        )

    def relation(self, f: FlatFraction, sign: str) -> Node:
        """Return a relation of a linear function to 0, with its positive terms on the left."""
        p = self.polynomial(f)
        p = p * lcm([QQ(c).denominator() for c in p.coefficients()])
        slopes = {
            name: QQ(p.monomial_coefficient(v)) for name, v in zip(self.names, self.ring.gens())
        }
        left, right = (
            sum(
                (side * c * v for c, v in zip(slopes.values(), self.indices.all) if side * c > 0),
                0 * f,
            )
            for side in (1, -1)
        )
        constant = QQ(p.constant_coefficient())
        if not left:
            return related(self.leaf(right), "<=" if sign == ">=" else sign, constant)
        return related(self.leaf(left), sign, self.leaf(right - constant))

    def term(
        self, term: Term, edges: Sequence[Linear], values: Sequence[FlatFraction], weight: Term
    ) -> Node:
        """Return a term times a ``weight``, with ``values`` for its free indices, which keep within ``edges``."""
        indices = self.indices

        def put(f: FlatFraction) -> FlatFraction:
            return indices.put(indices.one * f, *values)

        def masked(tree: Node, system: Sequence[Linear]) -> Node:
            conditions = [self.relation(put(indices.of(form)), ">=") for form in system]
            return only_if(tree, all_of(*conditions)) if conditions else tree

        factors = [
            f._replace(arguments=tuple(map(put, f.arguments)))
            for f in term.factors
            if f.name != "step"
        ]
        tree = self._product(
            put(term.coefficient) * weight.coefficient, [*weight.factors, *factors]
        )
        system = projected(indices.steps(term), ())
        for slot in indices.summed(term):
            outer = projected(system, [slot])
            own = _needed(
                [f for f in system if f.slopes[slot]],
                [*edges, *(f for f in system if not f.slopes[slot])],
            )
            limits = []
            for sign in (1, -1):
                ends = [form for form in own if sign * form.slopes[slot] > 0]
                if not ends:
                    limits.append(Node("infinity", -sign))
                    continue
                own.remove(end := min(ends, key=lambda form: abs(form.slopes[slot])))
                root = put(indices.all[slot] - indices.of(end) / end.slopes[slot])
                rounding = "ceiling" if sign > 0 else "floor"
                limits.append(
                    self.leaf(root) if indices.form(root) else call(rounding, self.leaf(root))
                )
            tree = sum_over(self.names[slot], masked(tree, own), *limits)
            system = [f for f in outer if f in system or any(f.slopes[2:])]
        return masked(tree, _needed(system, edges))

    def _whole_numbers(self, values: Sequence[FlatFraction]) -> Iterator[Node]:
        """Iterate over the conditions that linear functions are integers."""
        for f in values:
            modulus = lcm([QQ(c).denominator() for c in self.polynomial(f).coefficients()])
            if modulus > 1:
                constant = QQ(self.indices.at(f * modulus))
                yield related(
                    call("mod", self.leaf(f * modulus - constant), modulus),
                    "=",
                    -constant % modulus,
                )

    def goal(self, fact: Fact, whole: bool = False) -> tuple[Goal, Node]:
        """Return a fact as a goal, and the constant by which the search has it. With ``whole``, that is 1."""
        indices = self.indices
        values, weight, zeros = [indices.n, indices.k], Term(indices.one), []
        wholes: list[Node] = []
        for context in fact.contexts:
            if isinstance(context, Substitution):
                zeros += [indices.put(indices.one * f, *values) for f in context.zeros]
                values = [indices.put(indices.one * f, *values) for f in context.values]
                wholes += self._whole_numbers(values)
            else:
                moved = (
                    f._replace(arguments=tuple(indices.put(a, *values) for a in f.arguments))
                    for f in context.factors
                )
                weight = weight.scaled(indices.put(context.coefficient, *values), *moved)
        edges = fact.region.edges()
        forms = [indices.put(indices.of(edge), *values) for edge in edges]
        bounds = [self.relation(f, ">=") for f in forms]
        if set(forms) == {indices.n - indices.k, indices.k}:
            bounds = [between(number(0), *map(symbol, self.names[1::-1]))]
        condition = all_of(*bounds, *(self.relation(f, "=") for f in zeros), *wholes)
        # The first term is stated without its constant.
        unit = self.factors(fact.left[0].coefficient * weight.coefficient)[0]
        constant = indices.as_rational(indices.one if whole else unit) or QQ.one()
        left, right = (
            total(0, *(self.term(term, edges, values, weight.scaled(~constant)) for term in side))
            for side in (fact.left, fact.right)
        )
        return equation(_bare(left), _bare(right), condition), number(constant)


def _bare(tree: Node) -> Node:
    """Return a sum that starts with 0 without it."""
    return total(*tree.parts[1:]) if tree.kind == "sum" else tree


def _needed(system: Sequence[Linear], given: Sequence[Linear]) -> list[Linear]:
    """Return inequalities without those that follow from the others, and from the ``given`` ones."""
    kept = list(system)
    for form in sorted(system, key=lambda form: -sum(map(bool, form.slopes))):
        if is_empty([*given, *(other for other in kept if other != form), form.opposite()]):
            kept.remove(form)
    return kept
