"""From the syntax tree of a formula to its terms."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import partial, reduce
from typing import NoReturn, cast

from sage.arith.functions import lcm
from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ...base.fields.constants import MissingConstant
from ...base.kernels.constant_roots import constant_power
from ...base.kernels.multivariate import factored
from ...base.support.bounded import GaveUp
from ...base.support.options import require_limit
from ...base.support.types import FlatFraction, RationalNumber
from ...recipes.rationals import fraction_recipe
from ...theories.hypergeometric.inequalities import SLOTS, Linear, is_empty, projected, zero_of
from ...theories.hypergeometric.terms import (
    Factor,
    Indices,
    Term,
    collected,
    factor_value,
    rising,
    step,
)
from ...theories.summation.extraction import extraction, laurent_extraction, with_ends
from ...theories.summation.region import on_hyperplane
from ..reading.sage_objects import working_scalar
from ..syntax.building import letter_form, letters, links, minus, unrounded
from ..syntax.cursor import within_the_stack
from ..syntax.tree import Node
from .brackets import AMBIGUOUS_BRACKET, has_whole_values, is_written_whole
from .conditions import (
    NeedsRemainders,
    NeedsSign,
    NotATerm,
    Scope,
    comparison,
    conjunction,
    fractional_slopes,
    negation,
    remainder_cases,
    remainder_modulus,
)
from .language import Language
from .powers_of_series import products_in

#: A formula that is multiplied out may have so many terms, and a polynomial this degree.
_MOST_TERMS, _LARGEST_DEGREE = 512, 1000
#: A binomial coefficient with a constant up to here below is read as a polynomial.
_POLYNOMIAL_BINOMIAL = 12
#: The indices are split by remainders up to this modulus, and into so many cases in all.
_LARGEST_MODULUS, _MOST_CASES = 240, 1000
_NO_TERM = (
    "this is no hypergeometric term, nor another that is known; those have rational functions, "
    "powers with linear exponents, factorials, binomials, floors and the named numbers"
)


class TermReader:
    """Reads the resolved trees of a language. ``names`` has the letter of each index of a sum."""

    def __init__(self, language: Language, indices: Indices | None = None) -> None:
        self.language, self.indices = language, indices or Indices(language.domain.working)
        self.one = Term(self.indices.one)
        self.names: dict[int, str] = {}
        #: The constants, such as `\Gamma(a)`, that all terms had as factors, and were divided by.
        self.units: dict[FlatFraction, int] = {}
        #: Whether a sum was read that is not seen to end. Two such may cancel, though neither has a value.
        self.may_diverge = False
        self._cases_left = _MOST_CASES

    def read(
        self, tree: Node, free: Mapping[str, FlatFraction], known: Iterable[Linear] = ()
    ) -> list[Term]:
        """Return a formula as terms, given its ``free`` indices. Raise :class:`NotATerm` if it has none."""
        constants = {name: self.indices.constant(c) for name, c in self.language.parameters.items()}
        self._cases_left = _MOST_CASES
        with within_the_stack():
            terms = self.summand(tree, Scope({**constants, **free}, known=tuple(known)))
        units = [self._units(term) for term in terms if not term.named("undefined")]
        if any(other != units[0] for other in units):
            raise self.refusal(tree, "its terms have values of Gamma that do not cancel")
        self.units = units[0] if units else {}
        return collected(term.without(*term.named("unit")) for term in terms)

    @staticmethod
    def _units(term: Term) -> dict[FlatFraction, int]:
        totals: dict[FlatFraction, int] = defaultdict(int)
        for factor in term.named("unit"):
            totals[factor.arguments[0]] += factor.exponent
        return {c: e for c, e in totals.items() if e}

    @staticmethod
    def refusal(node: Node, message: str = _NO_TERM) -> NotATerm:
        return NotATerm(str(node.error(message)))

    def summand(self, node: Node, scope: Scope) -> list[Term]:
        """Return the terms of a summand of the whole, in as many cases as it needs."""
        indices = self.indices
        try:
            return self.terms(node, scope._replace(may_split=True))
        except NeedsSign as need:
            self._require_outer(node, scope, indices.of(need.form))
            forms = (need.form, need.form.opposite())
            cases = [([form], scope._replace(known=(*scope.known, form))) for form in forms]
        except NeedsRemainders as need:
            self._require_outer(node, scope, need.polynomial)
            slot, modulus = remainder_modulus(indices, need.polynomial)
            self._cases_left -= modulus
            if modulus > _LARGEST_MODULUS or self._cases_left < 0:
                raise self.refusal(node, "this depends on too many remainders") from None
            cases = []
            for value in remainder_cases(indices, need.polynomial, self._new_index(node, scope)):
                link = zero_of(indices.linear(indices.all[slot] - value))
                letters = {
                    name: indices.put(f, *indices.all[:slot], value)
                    for name, f in scope.letters.items()
                }
                cases.append(
                    (
                        link,
                        scope._replace(
                            letters=letters, depth=scope.depth + 1, known=(*scope.known, *link)
                        ),
                    )
                )
        found = [
            self.masked(term, system)
            for system, inner in cases
            for term in self.summand(node, inner)
        ]
        return self._closed(found, scope, node)

    def _require_outer(self, node: Node, scope: Scope, f: FlatFraction) -> None:
        """Refuse to split a summand by an index that a product inside it binds: each factor has its own case."""
        if max(self.indices.slots(f), default=0) >= scope.depth:
            raise self.refusal(node, "the factors of a product fall into cases") from None

    def _new_index(self, node: Node, scope: Scope) -> FlatFraction:
        if scope.depth == SLOTS:
            raise self.refusal(
                node, "this has more sums and floors inside each other than can be treated"
            )
        return self.indices.all[scope.depth]

    def masked(self, term: Term, system: Iterable[Linear]) -> Term:
        return term.scaled(1, *(step(self.indices.of(form)) for form in system))

    def _closed(self, terms: list[Term], scope: Scope, node: Node) -> list[Term]:
        """Return terms without the empty ones, and without the new indices that an equation fixes."""
        indices, found = self.indices, []
        while terms:
            term = terms.pop(0)
            system = projected(indices.steps(term), ())
            if is_empty([*system, *scope.known]):
                continue
            equations = (form for form in system if form.times(-1) in system)
            fixed = (
                (f, i)
                for f in equations
                for i in range(scope.depth, SLOTS)
                if abs(f.slopes[i]) == 1
            )
            if equation := next(fixed, None):
                terms += on_hyperplane(indices, term, *equation)
            else:
                found.append(indices.with_steps(term, sorted(system)))
        if len(found) > _MOST_TERMS:
            raise self.refusal(node, f"multiplied out, this has more than {_MOST_TERMS} terms")
        return collected(found)

    def terms(self, node: Node, scope: Scope) -> list[Term]:
        """Return the terms of a part of a formula."""
        if node.kind not in ("sum", "negative", "cases"):
            scope = scope.inside()
        try:
            return collected(
                getattr(self, f"_of_{node.kind.replace(' ', '_')}", self._unknown)(node, scope)
            )
        except ZeroDivisionError:
            return [self.one.scaled(1, Factor("undefined", ()))]

    def _part(self, node: Node, scope: Scope) -> list[Term]:
        return self.summand(node, scope) if scope.may_split else self.terms(node, scope)

    def _unknown(self, node: Node, scope: Scope) -> NoReturn:
        raise self.refusal(node)

    def rational(self, node: Node, scope: Scope) -> FlatFraction:
        """Return a part that must be a rational function of the indices."""
        total = 0 * self.indices.one
        for term in self.terms(node, scope.inside()):
            if (
                len(term.named("step")) < len(term.factors)
                or max(self.indices.slots_of(term), default=0) >= scope.depth
            ):
                raise self.refusal(node)
            signs = [(form, scope.decides(form)) for form in self.indices.steps(term)]
            if all(sign is not False for _, sign in signs):
                for form in (form for form, sign in signs if sign is None):
                    raise NeedsSign(form)
                total += term.coefficient
        return total

    def _whole(self, f: FlatFraction) -> FlatFraction:
        """Return a function of the indices, once no rational slope of it is a fraction."""
        if fractional_slopes(self.indices, f):
            raise NeedsRemainders(f)
        return f

    def linear(self, node: Node, scope: Scope) -> FlatFraction:
        """Return a part that must be linear in the indices, with no fraction for a slope."""
        f = self.rational(node, scope)
        if not self.indices.is_linear(f):
            raise self.refusal(node)
        return self._whole(f)

    def _inequality(self, f: FlatFraction, node: Node) -> Linear:
        """Return a positive multiple of a linear function that is an integer form."""
        values = [
            self.indices.as_rational(self.indices.one * c / f.denominator())
            for c in f.numerator().coefficients()
        ]
        form = (
            None
            if None in values
            else self.indices.form(f * lcm([QQ(c).denominator() for c in values]))
        )
        if form is None:
            raise self.refusal(
                node, "a limit or a condition must be linear in the indices, and have no parameter"
            )
        return form

    def _of_number(self, node: Node, scope: Scope) -> list[Term]:
        return [Term(self.indices.constant(working_scalar(self.language.domain, node.value)))]

    def _of_symbol(self, node: Node, scope: Scope) -> list[Term]:
        if node.value not in scope.letters:
            names = " nor ".join(
                name for name in scope.letters if name not in self.language.parameters
            )
            raise node.error(
                f"{node.value} is neither {names or 'an index'} nor in {self.language.domain.field}"
            )
        return [Term(scope.letters[node.value])]

    def _of_constant(self, node: Node, scope: Scope) -> list[Term]:
        if node.value == "pi":  # the square of Gamma(1/2)
            return [self.one.scaled(1, Factor("unit", (self.indices.one / 2,), 2))]
        if node.value != "I":
            raise node.error(f"{node.value} is not in {self.language.domain.field}")
        return self._root([self.one.scaled(-1)], QQ((1, 2)), node)

    def _of_sum(self, node: Node, scope: Scope) -> list[Term]:
        return [term for part in node.parts for term in self._part(part, scope)]

    def _of_negative(self, node: Node, scope: Scope) -> list[Term]:
        return [term.scaled(-1) for term in self._part(node.parts[0], scope)]

    def _is_natural(self, node: Node, scope: Scope) -> bool:
        """Return whether a part is proved to be a natural number."""
        if letter_form(node) is None or not set(letters(node)) <= set(scope.letters):
            return False
        form = self.indices.form(self.rational(node, scope))
        return form is not None and bool(scope.decides(form))

    def _of_bracket(self, node: Node, scope: Scope) -> list[Term]:
        """Return what stands in square brackets, if it is sure to be the same as its floor."""
        terms = self.terms(node.parts[0], scope)
        has_parameter = any(
            name not in scope.letters or self.indices.is_constant(scope.letters[name])
            for name in letters(node)
        )
        if has_parameter or is_written_whole(node, partial(self._is_natural, scope=scope)):
            return terms
        if any(part.kind == "indexed" for part in node.walk()):
            if is_written_whole(node, lambda exponent: True):  # no fraction is written
                return terms
            raise node.error(AMBIGUOUS_BRACKET)
        if not has_whole_values(self.indices, terms, scope):
            raise self.refusal(node, AMBIGUOUS_BRACKET)
        return terms

    def multiplied(
        self, left: list[Term], right: list[Term], scope: Scope, node: Node
    ) -> list[Term]:
        """Return a product of two sums. The indices of their own sums are kept apart."""
        indices, found = self.indices, []
        if len(left) * len(right) > _MOST_TERMS:
            raise self.refusal(node, f"multiplied out, this has more than {_MOST_TERMS} terms")
        for a, b in itertools.product(left, right):
            taken, own = (
                {i for i in indices.slots_of(t) if i >= scope.depth} if t.factors else set()
                for t in (a, b)
            )
            free = [i for i in range(scope.depth, SLOTS) if i not in taken | own]
            if len(free) < len(taken & own):
                raise self.refusal(node, "this multiplies more sums than can be treated")
            renamed = {old: indices.all[new] for old, new in zip(taken & own, free)}
            found += [a.times(t) for t in (indices.substituted([b], renamed) if renamed else [b])]
        return collected(found)

    def _raised(self, terms: list[Term], m: int, scope: Scope, node: Node) -> list[Term]:
        degree = max(
            (p.degree() for c, _ in terms for p in (c.numerator(), c.denominator())), default=0
        )
        require_limit("max_exponent", abs(m), "this power")
        if abs(m) * degree > _LARGEST_DEGREE:
            raise self.refusal(node, f"this polynomial has a degree past {_LARGEST_DEGREE}")
        is_single = (
            len(terms) == 1 and max(self.indices.slots_of(terms[0]), default=0) < scope.depth
        )
        if m < 0 and (len(terms) > 1 or any(t.named("step") for t in terms)):
            for term in terms:  # the reciprocal of a formula with cases is that of each case
                for form in (
                    form for form in self.indices.steps(term) if scope.decides(form) is None
                ):
                    if not any(form.slopes[scope.depth :]):
                        raise NeedsSign(form)
            alive = [
                t
                for t in terms
                if all(scope.decides(f) is not False for f in self.indices.steps(t))
            ]
            if len(alive) > 1 or (
                alive and max(self.indices.slots_of(alive[0]), default=0) >= scope.depth
            ):
                raise self.refusal(
                    node, "this power of a sum is no short sum of hypergeometric terms"
                )
            return self._raised([self.indices.with_steps(t, ()) for t in alive], m, scope, node)
        if not terms or is_single:
            c, factors = terms[0] if terms else Term(0 * self.indices.one)
            raised = (
                f if f.name in ("step", "undefined") else f._replace(exponent=f.exponent * m)
                for f in factors
            )
            return [Term(c**m, tuple(raised) if m else ())]
        if m < 0 or m > _MOST_TERMS:
            raise self.refusal(node, "this power of a sum is no short sum of hypergeometric terms")
        return reduce(lambda a, b: self.multiplied(a, b, scope, node), [terms] * m, [self.one])

    def _of_product(self, node: Node, scope: Scope) -> list[Term]:
        result = [self.one]
        for part, divides in zip(node.parts, node.value):
            factor = self.terms(part, scope)
            try:
                factor = self._raised(factor, -1, scope, part) if divides else factor
            except ZeroDivisionError:
                factor = [self.one.scaled(1, Factor("undefined", ()))]
            result = self.multiplied(result, factor, scope, node)
        return result

    def _root(self, terms: list[Term], exponent: RationalNumber, node: Node) -> list[Term]:
        c, factors = terms[0] if terms else Term(0 * self.indices.one)
        is_unit = all(f.name == "unit" and f.exponent * exponent in ZZ for f in factors)
        if len(terms) > 1 or not self.indices.is_constant(c) or not is_unit:
            raise self.refusal(node)
        root = self.indices.constant(
            constant_power(self.language.domain, self.indices.at(c), exponent)
        )
        return [Term(root, tuple(f._replace(exponent=int(f.exponent * exponent)) for f in factors))]

    def _of_power(self, node: Node, scope: Scope) -> list[Term]:
        indices, exponent = self.indices, self.rational(node.parts[1], scope)
        if (q := indices.as_rational(exponent)) is not None:
            terms = self.terms(node.parts[0], scope)
            return (
                self._raised(terms, int(q), scope, node) if q in ZZ else self._root(terms, q, node)
            )
        base = self.rational(node.parts[0], scope)
        if base == -1 and fractional_slopes(indices, self._whole(exponent)) is not None:
            exponent = self._parity(exponent)
        if indices.slopes(self._whole(exponent)) is None or not indices.is_constant(
            indices.one * base.denominator()
        ):
            raise self.refusal(node)
        shift = indices.as_rational(indices.constant(indices.at(exponent)))
        if shift is None:
            raise self.refusal(node, "an exponent with an index cannot have a parameter too")
        if shift not in ZZ:
            with suppress(MissingConstant):
                root = self._root([Term(base)], shift, node)
                return [term.scaled(1, Factor("power", (base, exponent - shift))) for term in root]
            return [self.one.scaled(1, Factor("undefined", ()))]
        if not base:
            pole = Term(indices.one, (Factor("undefined", ()), step(-exponent - 1)))
            return [self.masked(self.one, zero_of(indices.linear(exponent))), pole]
        if base == -1:
            exponent, sign = exponent - shift, (-1) ** int(shift % 2)
            return [Term(sign * indices.one, (Factor("power", (base, exponent)),) * bool(exponent))]
        return [self.one.scaled(1, Factor("power", (base, exponent)))]

    def _parity(self, f: FlatFraction) -> FlatFraction:
        """Return a linear form that differs from an integer polynomial by an even number."""
        indices = self.indices
        total = indices.constant(indices.at(f))
        for exponents, c in indices.monomials((f - total).numerator()).items():
            if QQ(c / indices.at(indices.one * (f - total).denominator())) % 2:
                used = [v for v, e in zip(indices.all, exponents) if e]
                if len(used) > 1:
                    raise NeedsRemainders(prod(used) / 2)
                total += used[0]
        return total

    def _gamma(self, z: FlatFraction, exponent: int, node: Node) -> Term:
        """Return a power of `z!`."""
        indices = self.indices
        if (m := indices.as_integer(z)) is not None:
            return (
                Term(indices.one * factor_value("factorial", [m], exponent))
                if m >= 0
                else self.one.scaled(1, Factor("factorial", (z,), exponent))
            )
        if indices.form(z) is not None:
            return self.one.scaled(1, Factor("factorial", (z,), exponent))
        if indices.slopes(z) is None:
            raise self.refusal(
                node, "this must be a constant plus integer multiples of the indices"
            )
        constant = indices.at(z + 1)
        c = indices.constant(constant - indices.working.integer_part(constant))
        return self.one.scaled(
            1, Factor("gamma", (c, z + 1 - c), exponent), Factor("unit", (c,), exponent)
        )

    def _binomial(self, node: Node, scope: Scope) -> list[Term]:
        indices, m = self.indices, self.linear(node.parts[1], scope)
        size, a = indices.as_integer(m), self.rational(node.parts[0], scope)
        is_long = size is None or (
            size > _POLYNOMIAL_BINOMIAL and indices.form(a) is not None and bool(indices.slots(a))
        )
        if (
            size is not None
            and not is_long
            and size <= _LARGEST_DEGREE
            and not (scope.is_open and indices.slots(a))
        ):
            return [Term(rising(a - size + 1, size) / ZZ(size).factorial() if size >= 0 else 0 * a)]
        a = self.linear(node.parts[0], scope)
        if indices.form(m) is None:
            if (
                indices.as_rational(indices.constant(indices.at(m))) is not None
                and indices.slopes(m) is not None
            ):
                return [self.one.scaled(1, Factor("undefined", ()))]
            if indices.form(a - m) is None:
                return [
                    reduce(
                        Term.times,
                        (self._gamma(z, e, node) for z, e in ((a, 1), (m, -1), (a - m, -1))),
                    )
                ]
            m = a - m
        term = self.one.scaled(1, Factor("binomial", (a, m)))
        if not scope.is_open:
            return [term]
        top, bottom = indices.form(a), indices.linear(m)
        ends = (
            [[bottom]] if top is None else [[bottom, top.minus(bottom)], [bottom, top.opposite()]]
        )
        return [
            self.masked(term, system) for system in ends if not is_empty([*system, *scope.known])
        ]

    def _of_call(self, node: Node, scope: Scope) -> list[Term]:
        if node.value == "binomial":
            return self._binomial(node, scope)
        if node.value == "factorial":
            return [self._gamma(self.linear(node.parts[0], scope), 1, node)]
        if node.value == "sqrt":
            return self._root(self.terms(node.parts[0], scope), QQ((1, 2)), node)
        if node.value != "floor":
            raise self.refusal(node)
        f = self._whole(self.rational(node.parts[0], scope))
        constant = (
            self.indices.working.as_rational(self.indices.at(f))
            if fractional_slopes(self.indices, f) == {}
            else None
        )
        if constant is None:
            raise self.refusal(
                node, "only the floor of a polynomial with rational coefficients is known"
            )
        return [Term(f - constant + constant.floor())]

    def _of_indexed(self, node: Node, scope: Scope) -> list[Term]:
        meaning = self.language.meanings[node.value, len(node.parts)]
        return self.terms(meaning.tree(*node.parts), scope)

    def _of_coefficient(self, node: Node, scope: Scope) -> list[Term]:
        order = self.linear(node.parts[0], scope)
        if self.indices.form(order) is None:
            return [self.one.scaled(1, Factor("undefined", ()))]

        found = []
        for outside, fixed, powers in products_in(self.language, node, set(scope.letters)):
            exponents = [(base, self.rational(exponent, scope)) for base, exponent in powers]
            if not all(self.indices.is_linear(e) for _, e in exponents):
                raise self.refusal(node)
            try:
                term = laurent_extraction(self.indices, order, fixed, exponents)
            except (GaveUp, ZeroDivisionError):
                raise self.refusal(node) from None
            found += self.multiplied(
                self.terms(outside, scope),
                [with_ends(self.indices, term, scope.is_open)],
                scope,
                node,
            )
        return found

    def _of_roots(self, node: Node, scope: Scope) -> list[Term]:
        """Return a sum over the roots of `p`. Those of their powers are the terms of a logarithmic derivative."""
        indices, root = self.indices, self._new_index(node, scope)
        inner = scope._replace(letters={**scope.letters, node.value: root}, depth=scope.depth + 1)
        equation = self.rational(node.parts[1], inner)
        p = indices.flat.to_polynomial(
            indices.put(equation, *indices.all[: scope.depth], indices.n).numerator()
        )
        sums, found = fraction_recipe(p.derivative().reverse(p.degree() - 1), p.reverse()), []
        for term in self.terms(node.parts[0], inner):
            powers = [f for f in term.named("power") if f.arguments[0] == root]
            rest, top = term.without(*powers), term.coefficient.numerator()
            order = sum((f.arguments[1] * f.exponent for f in powers), 0 * root)
            if scope.depth in indices.slots_of(
                Term(indices.one / term.coefficient.denominator(), rest.factors)
            ) or indices.slots(equation) != {scope.depth}:
                raise self.refusal(node)
            for j in range(top.degree(root.numerator()) + 1):
                c = (
                    indices.one
                    * top.coefficient({root.numerator(): j})
                    / term.coefficient.denominator()
                )
                found.append(Term(c, (*rest.factors, extraction(order + j, sums), step(order + j))))
                found.append(Term(c, (Factor("undefined", ()), step(-order - j - 1))))
        return self._closed(found, scope, node)

    def condition(self, node: Node, scope: Scope) -> list[list[Linear]]:
        """Return a condition as disjoint conjunctions of inequalities."""
        if node.kind == "not":
            return negation(self.condition(node.parts[0], scope))
        found: list[list[Linear]] = [] if node.kind == "any" else [[]]
        for part in node.parts if node.kind != "relation" else ():
            more = self.condition(part, scope)
            found = (
                found + conjunction(negation(found), more)
                if node.kind == "any"
                else conjunction(found, more)
            )
        for a, sign, b in links(node) if node.kind == "relation" else ():
            if "infinity" not in (a.kind, b.kind):
                difference = self._inequality(self.rational(minus(a, b), scope), node)
                found = conjunction(found, comparison(difference, sign))
        return found

    def _of_cases(self, node: Node, scope: Scope) -> list[Term]:
        found, left = [], cast("list[list[Linear]]", [[]])
        for value, condition in zip(node.parts[::2], node.parts[1::2]):
            holds = self.condition(condition, scope)
            for system in conjunction(left, holds):
                if not is_empty([*system, *scope.known]):
                    inner = scope._replace(known=(*scope.known, *system))
                    found += [self.masked(term, system) for term in self._part(value, inner)]
            left = conjunction(left, negation(holds))
        if node.value == "partial":
            found += [
                self.masked(self.one.scaled(1, Factor("undefined", ())), system) for system in left
            ]
        return found

    def _limits(self, node: Node, index: FlatFraction, sign: int, scope: Scope) -> list[Linear]:
        """Return the inequalities for an upper limit, whose ``sign`` is 1, or a lower one."""
        if node.kind == "infinity":
            return []
        if sign > 0 and unrounded(node) is not node:
            return self._limits(unrounded(node), index, sign, scope)
        return [self._inequality(sign * (self.rational(node, scope) - index), node).tightened()]

    def _of_sum_over(self, node: Node, scope: Scope) -> list[Term]:
        (body, low, high), index = node.parts, self._new_index(node, scope)
        limits = [*self._limits(low, index, -1, scope), *self._limits(high, index, 1, scope)]
        self.names.setdefault(scope.depth, node.value)
        inner = Scope(
            {**scope.letters, node.value: index},
            scope.depth + 1,
            (*scope.known, *limits),
            True,
            len(limits) < 2,
        )
        terms = [self.masked(term, limits) for term in self.summand(body, inner)]
        if inner.is_open:
            ends = (
                [step(f.arguments[0]) for f in term.named("factorial") if f.exponent < 0]
                for term in terms
            )
            terms = [term.scaled(1, *more) for term, more in zip(terms, list(ends))]
            if not all(scope.depth in self.indices.slots_of(term) for term in terms):
                raise self.refusal(node, "this sum does not end")
            self.may_diverge |= not all(self._ends(term, scope) for term in terms)
        return self._closed(terms, scope, node)

    def _ends(self, term: Term, scope: Scope) -> bool:
        """Return whether the steps of a term bound the first index past ``scope`` on both sides."""
        system = projected(self.indices.steps(term), range(scope.depth + 1, SLOTS))
        signs = {form.slopes[scope.depth] > 0 for form in system if form.slopes[scope.depth]}
        return len(signs) == 2 or is_empty([*system, *scope.known])

    def _of_product_over(self, node: Node, scope: Scope) -> list[Term]:
        """Return a product of linear factors as rising factorials."""
        indices, (body, low, high) = self.indices, node.parts
        index, first, last = (
            self._new_index(node, scope),
            self.linear(low, scope),
            self.linear(high, scope),
        )
        if indices.form(first) is None or indices.form(last) is None:
            raise self.refusal(node)
        limits = indices.linear(index - first), indices.linear(last - index)
        inner = Scope(
            {**scope.letters, node.value: index}, scope.depth + 1, (*scope.known, *limits)
        )
        length, factors = last - first + 1, []
        if not (f := self.rational(body, inner)):
            raise self.refusal(node)
        for p, sign in ((f.numerator(), 1), (f.denominator(), -1)):
            for q, e in (
                (indices.one * q, sign * e)
                for q, e in factored(p)
                if scope.depth in indices.slots(indices.one * q)
            ):
                monic = q / indices.slope(q, scope.depth)
                if not indices.is_linear(q):
                    raise self.refusal(node)
                top = indices.put(monic, *indices.all[: scope.depth], last)
                factors += [Factor("binomial", (top, length), e), Factor("factorial", (length,), e)]
                f /= monic**e
        if not indices.is_constant(indices.one * f.denominator()):
            raise self.refusal(node)
        full = Term(indices.one, (*factors, Factor("power", (f, length)), step(length)))
        return [full, self.one.scaled(1, step(-length - 1))]
