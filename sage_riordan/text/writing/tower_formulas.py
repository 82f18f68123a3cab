r"""
An element of a tower as a short formula.

There is no one simplest way to write a function, so several are made, and the shortest is taken.
Each is the same element to the letter, but for the identities between sines, cosines and tangents.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import partial

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ...base.kernels.multivariate import factored, is_small, pseudo_division
from ...base.support.bounded import GaveUp
from ...base.support.caches import Fact
from ...base.support.types import FlatFraction, FlatPolynomial
from ...recipes import steps
from ...recipes.leaves import Elementary, Rational
from ...recipes.rationals import constant_recipe
from ...recipes.recipe import Recipe
from ...theories.algebraic.elimination import Effort, modest_effort
from ...theories.algebraic.extensions import substituted
from ...theories.elementary.function_tower import FunctionTower
from ...theories.elementary.simplification import with_value
from ...theories.elementary.tower import Generator
from ..syntax.building import number
from ..syntax.tree import Node
from .polynomial_trees import in_a_root, polynomial_tree
from .writer import as_text, shortest, starts_with_minus

#: So many generators of one formula are tried as sines and cosines, each in about seven ways.
_MOST_ANGLES = 2
#: A longer formula says less than the first terms do.
_LONGEST = 240

_Factors = list[tuple[FlatPolynomial, int]]
_FORMULA: Fact[tuple[Effort, Node | None]] = Fact()


class _Writer:
    def __init__(self, tower: FunctionTower) -> None:
        self.tower = tower
        self._written: dict[FlatFraction, Node] = {}

    def write(self, element: FlatFraction) -> Node:
        """Return the shortest formula that is found for ``element``."""
        element = self.tower.normal(element)
        if any(
            g.name in ("opaque", "implicit", "integral") for g in self.tower.generators_in(element)
        ):
            raise GaveUp("it has no formula")
        if element not in self._written:
            forms = [element]
            for g in reversed(self.tower.generators_in(element)):
                if g.relation is not None and g.relation.degree(g.variable) == 2:
                    forms.append(self._rationalised(forms[-1], g.variable, g.relation))
            angles = [g for g in self.tower.generators_in(element) if self._is_angle(g)]
            self._written[element] = shortest(
                self._with_angles(form, angles[:_MOST_ANGLES]) for form in dict.fromkeys(forms)
            )
        return self._written[element]

    def _is_angle(self, g: Generator) -> bool:
        is_power = any(other.name == "log" for other in self.tower.generators_in(g.argument))
        return g.name == "tan" or (g.name == "exp" and not is_power)

    def _reduced(
        self, element: FlatFraction, v: FlatPolynomial, relation: FlatPolynomial
    ) -> FlatFraction:
        top, bottom = (
            self.tower.flat.fractions(*pseudo_division(p, relation, v, self.tower.effort.allow)[1:])
            for p in self.tower.parts(element)
        )
        return top / bottom

    def _rationalised(
        self, element: FlatFraction, v: FlatPolynomial, relation: FlatPolynomial
    ) -> FlatFraction:
        """Return ``element`` without ``v`` below the line, given a quadratic relation for that."""
        top, bottom = self.tower.parts(self._reduced(element, v, relation))
        a, b = (relation.coefficient({v: j}) for j in (2, 1))
        conjugate = a * bottom.coefficient({v: 0}) - (a * v + b) * bottom.coefficient({v: 1})
        if not self.tower.shows_a_term(conjugate):
            return element
        above, below = (
            self._reduced(self.tower.one * p * conjugate, v, relation) for p in (top, bottom)
        )
        return above / below

    def _put(self, element: FlatFraction, v: FlatPolynomial, value: FlatFraction) -> FlatFraction:
        flat, effort = self.tower.flat, self.tower.effort
        top, bottom = (substituted(flat, p, v, value, effort) for p in self.tower.parts(element))
        return top / bottom

    def _named(self, name: str, angle: FlatFraction) -> Generator:
        """Return a generator, for writing only, that is a sine, a cosine or a tangent."""
        working, u = self.tower.working, self.tower.recipe(angle)
        sine: Recipe
        cosine: Recipe
        if name.endswith("h"):
            up, down = (steps.Exp(working, self.tower.recipe(a)) for a in (angle, -angle))
            halves = (constant_recipe(working, QQ((sign, 2))) for sign in (1, 1, -1))
            a, b, less = map(partial(steps.Product, working), halves, (up, down, down))
            sine, cosine = steps.Sum(working, a, less), steps.Sum(working, a, b)
        else:
            sine, cosine = (
                steps.Composition(working, Elementary(working, f), u) for f in ("sin", "cos")
            )
        recipe = {"sin": sine, "cos": cosine, "tan": steps.Quotient(working, sine, cosine)}[
            name[:3]
        ]
        return self.tower.adjoin(name, angle, recipe)

    def _with_angles(self, element: FlatFraction, angles: list[Generator]) -> Node:
        """Return the shortest formula, with each of ``angles`` as it is or as sines and cosines."""
        if not angles:
            return self._fraction(element)
        g, count = angles[0], len(self.tower.generators)
        forms = [element]
        if g.name == "tan":
            forms += self._circular(element, g, "")
        else:
            half = self._named("tanh", g.argument / 2)
            forms.append(self._put(element, g.variable, (1 + half.element) / (1 - half.element)))
            forms += self._circular(forms[-1], half, "h")
        best = shortest(self._with_angles(form, angles[1:]) for form in dict.fromkeys(forms))
        del self.tower.generators[count:]
        self._written.clear()
        return best

    def _circular(
        self, element: FlatFraction, half: Generator, suffix: str, again: bool = True
    ) -> list[FlatFraction]:
        """Return ``element`` in the functions of an angle, given it in the tangent of its half."""
        sign, T = -1 if suffix else 1, half.variable
        sine, cosine, tangent = (
            self._named(f + suffix, 2 * half.argument) for f in ("sin", "cos", "tan")
        )
        s, c, t = sine.variable, cosine.variable, tangent.variable
        circle = c * c + sign * s * s - 1

        def without(value: FlatFraction, v: FlatPolynomial) -> FlatFraction:
            in_sine = self._rationalised(self._put(value, T, sine.element / (1 + c)), s, circle)
            return in_sine if v is s else self._rationalised(in_sine, c, circle)

        top, bottom = self.tower.parts(element)
        scale = (1 + sign * half.element**2) ** (-max(top.degree(T), bottom.degree(T)) // 2)
        forms = [without(element, v) for v in (s, c)]
        forms += [without(top * scale, v) / without(bottom * scale, v) for v in (s, c)]
        by_tangent = self._put(forms[0], s, tangent.element * c)
        by_tangent = self._rationalised(by_tangent, c, c * c * (1 + sign * t * t) - 1)
        if cosine not in self.tower.generators_in(by_tangent):
            forms += [
                by_tangent,
                *(self._circular(by_tangent, tangent, suffix, False) if again else []),
            ]
        return forms

    def _fraction(self, element: FlatFraction) -> Node:
        """Return the shortest of the product, the sum of terms, and a constant plus the rest."""
        tower, (top, bottom) = self.tower, self.tower.parts(element)
        if not tower.generators_in(element) and bottom.is_constant():
            return self._leaf(element)
        candidates = [self._quotient(top, bottom)]
        if len(tower.flat.collected(bottom)) == 1 and len(terms := self._terms(top)) > 1:
            candidates.append(
                self._sum(self._quotient(*tower.parts(t / (tower.one * bottom))) for t in terms)
            )
        elif (
            top.lm() == bottom.lm() and top.lc() / bottom.lc() in ZZ and tower.generators_in(bottom)
        ):
            whole = tower.one * top.lc() / bottom.lc()
            candidates.append(
                self._sum([self._leaf(whole), self._quotient(*tower.parts(element - whole))])
            )
        return shortest(candidates)

    def _leaf(self, element: FlatFraction) -> Node:
        """Return a polynomial in `x`."""
        recipe = self.tower.recipe(element)
        assert isinstance(recipe, Rational)
        return polynomial_tree(self.tower.working, recipe.top)

    def _terms(self, p: FlatPolynomial) -> list[FlatPolynomial]:
        """Return the parts of ``p`` that have the same powers of the generators, the lowest first."""
        groups: dict[tuple[int, ...], FlatPolynomial] = defaultdict(int)
        for c, monomial in p:
            exponents = tuple(monomial.degrees())[1 : len(self.tower.generators) + 1]
            groups[(sum(exponents), *exponents[::-1])] += c * monomial
        return [groups[key] for key in sorted(groups)]

    def _sum(self, terms: Iterable[Node]) -> Node:
        """Return a sum that does not start with a minus sign, unless each term does."""
        parts = list(terms)
        first = next((i for i, t in enumerate(parts) if not starts_with_minus(t)), 0)
        return Node("sum", None, (*parts[first:], *parts[:first]))

    def _with_powers_apart(self, p: FlatPolynomial) -> _Factors:
        """Return a polynomial as the powers of the generators that divide it, and what is left."""
        powers = [
            (g.variable, min(m.degree(g.variable) for m in p.monomials()))
            for g in self.tower.generators
        ]
        rest = p // prod(variable**e for variable, e in powers)
        return [(q, e) for q, e in (*powers, (rest, 1)) if e]

    def _factored(self, p: FlatPolynomial, sign: int) -> list[_Factors]:
        """Return the factors of ``p``, and the same with those that are no variables multiplied out."""
        factors = list(factored(p)) if is_small(p) else self._with_powers_apart(p)
        single = [(q, sign * e) for q, e in factors if q.number_of_terms() == 1]
        rest = [(q, e) for q, e in factors if q.number_of_terms() > 1]
        ways = [[*single, *((q, sign * e) for q, e in rest)]]
        if len(rest) > 1:
            ways.append([*single, (prod(q**e for q, e in rest), sign)])
        return ways

    def _quotient(self, top: FlatPolynomial, bottom: FlatPolynomial) -> Node:
        whole = self.tower.flat.fractions(top, bottom)
        if not self.tower.generators_in(whole) and bottom.is_constant():
            return self._leaf(whole)
        ways = [a + b for a in self._factored(top, 1) for b in self._factored(bottom, -1)]
        return shortest(self._product(whole, factors) for factors in ways)

    def _signed(self, p: FlatPolynomial) -> FlatPolynomial:
        """Return the one of ``p`` and ``-p`` whose series starts with a plus sign."""
        if p.number_of_terms() == 1:
            return p / p.lc()
        return -p if starts_with_minus(number(self.tower.first_term(p)[1])) else p

    def _product(self, whole: FlatFraction, factors: _Factors) -> Node:
        """Return ``whole``, which is a constant times these factors."""
        tower, factors = self.tower, [(self._signed(p), e) for p, e in factors]
        unit = whole / prod(((tower.one * p) ** e for p, e in factors), tower.one)
        powers = {g: e for g in tower.generators for p, e in factors if p == g.variable}
        factors = [(p, e) for p, e in factors if all(p != g.variable for g in powers)]
        constants = [g for g in powers if g.name == "constant"]
        numbers = [(self._leaf(g.element), powers.pop(g)) for g in constants]
        exponentials = [g for g in powers if g.name == "exp"]
        angle = tower.normal(sum((powers.pop(g) * g.argument for g in exponentials), 0 * tower.one))
        raised = []
        for g in tower.generators_in(angle):  # a multiple of a logarithm makes a power
            exponent = angle.derivative(g.variable)
            if g.name == "log" and g not in tower.generators_in(exponent):
                angle -= exponent * g.element
                for p, e in list(factors):
                    if tower.is_constant(ratio := p / g.argument):
                        factors.remove((p, e))
                        unit, exponent = unit * ratio**e, exponent + e
                raised.append((self.write(g.argument), exponent))
        factors.sort(key=lambda f: (not tower.is_constant(f[0]), f[0].number_of_terms()))
        plain = [(self._leaf(p), e) for p, e in factors if not tower.generators_in(p)]
        sums = [(self._polynomial(p), e) for p, e in factors if tower.generators_in(p)]
        last = [(Node("call", "exp", (self.write(angle),)), 1)] if angle else []
        return self._assembled(
            unit, [*numbers, *plain, *raised, *self._calls(powers), *last, *sums]
        )

    def _polynomial(self, p: FlatPolynomial) -> Node:
        terms = self._terms(p)
        return self._sum(
            self._product(self.tower.one * t, self._factored(t, 1)[-1])
            if self.tower.generators_in(t)
            else self._leaf(t)
            for t in terms
        )

    def _calls(self, powers: dict[Generator, int]) -> list[tuple[Node, int]]:
        """Return powers of generators, with a tangent for a sine over a cosine, and a secant."""
        named = {(g.name, g.argument): e for g, e in powers.items()}
        for (name, angle), e in list(named.items()):
            if name in ("cos", "cosh") and e < 0:
                h = name[3:]
                shared = max(min(named.get(("sin" + h, angle), 0), -e), 0)
                named["sin" + h, angle] = named.get(("sin" + h, angle), 0) - shared
                named[name, angle], named["sec" + h, angle] = 0, -e - shared
                named["tan" + h, angle] = named.get(("tan" + h, angle), 0) + shared
        return [(Node("call", name, (self.write(a),)), e) for (name, a), e in named.items() if e]

    def _assembled(self, unit: FlatFraction, powers: list[tuple[Node, FlatFraction]]) -> Node:
        """Return the product of a constant and powers, with the negative ones below the line."""
        tower, rational = self.tower, self.tower.as_rational(unit)
        numbers = [unit, 1] if rational is None else [rational.numerator(), rational.denominator()]
        parts = [(self._leaf(tower.one * c), i == 1) for i, c in enumerate(numbers)]
        for base, exponent in powers:
            e = tower.as_rational(tower.one * exponent)
            if e is None:
                parts.append((Node("power", None, (base, self.write(exponent))), False))
            elif abs(e) == QQ((1, 2)):
                parts.append((Node("call", "sqrt", (base,)), e < 0))
            elif e:
                power = Node("power", None, (base, Node("number", abs(e))))
                parts.append((base if abs(e) == 1 else power, e < 0))
        return Node("product", tuple(below for _, below in parts), tuple(part for part, _ in parts))


def elementary_formula(recipe: Recipe) -> Node | None:
    """Return a short formula for a series, if one is proved with modest effort."""
    effort = modest_effort()

    if (known := _FORMULA.of(recipe)) is None or known[0] != effort:
        node = with_value(recipe, effort, lambda tower, value: _Writer(tower).write(value))
        if node is not None and len(as_text(node)) > _LONGEST:
            node = None
        if node is None and isinstance(recipe, steps.Decimation):
            inner = elementary_formula(recipe.series)
            node = inner and in_a_root(inner, recipe.stride)
        known = _FORMULA.note(recipe, (effort, node))
    return known[1]
