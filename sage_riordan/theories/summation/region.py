"""The values of the free indices for which a derivation holds, and what is true on them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations
from typing import NoReturn

from sage.arith.misc import gcd
from sage.rings.rational_field import QQ

from ...base.fields.domains import domain_of
from ...base.kernels.integer_roots import coordinates, integer_roots
from ...base.kernels.multivariate import factored
from ...base.support.bounded import GaveUp, require_time
from ...base.support.types import FlatFraction, FlatPolynomial, RationalNumber
from ..hypergeometric.inequalities import (
    SLOTS,
    Linear,
    greatest,
    index_form,
    is_empty,
    least,
    projected,
    zero_of,
)
from ..hypergeometric.terms import INNER_SLOTS, Factor, Indices, Term, collected

#: An optional rule may cost so many first values of an index. A necessary one may cost the second
#: number, each of which is a sum to compute; or with two indices the third, each a line to prove.
_NEAR, _FAR, _FAR_LINES = 12, 20000, 400
#: Two opposite steps that leave at most so many values are taken one value at a time.
_THIN = 6


class MayHavePole(GaveUp):
    """A term was not proved to have a value everywhere. It has one while `n <` ``start``."""

    def __init__(self, start: float) -> None:
        super().__init__("a term may have no value inside its range")
        self.start = start


class Region:
    """
    The points whose free indices are at least their ``margins``.

    Unless the region ``is_fixed``, these rise as a proof goes on. Its maker must then see to the
    points that have been left out.
    """

    def __init__(self, indices: Indices, margins: Iterable[int], is_fixed: bool = False) -> None:
        self.indices, self.margins = indices, list(margins)
        self._is_fixed = is_fixed

    def edges(self) -> list[Linear]:
        """Return the inequalities of the region."""
        return [index_form(slot).plus(-margin) for slot, margin in enumerate(self.margins)]

    def excludes(self, system: Sequence[Linear], far: bool = False) -> bool:
        """Return whether ``system`` has no point here, if need be after a margin has risen."""
        system = [*system, *self.edges()]
        if is_empty(system):
            return True
        if self._is_fixed:
            return False
        rise, slot = min(
            (greatest(system, index_form(slot)) + 1 - margin, slot)
            for slot, margin in enumerate(self.margins)
        )
        if rise > (_NEAR if not far else _FAR if len(self.margins) == 1 else _FAR_LINES):
            return False
        self.margins[slot] += int(max(rise, 0))
        return True

    def proves(self, f: FlatFraction, given: Sequence[Linear], far: bool = False) -> bool:
        """Return whether ``f`` is a natural number wherever ``given`` holds."""
        form = self.indices.form(f)
        return form is not None and self.excludes([*given, form.opposite()], far)

    def is_nonzero(self, p: FlatPolynomial, given: Sequence[Linear], far: bool = False) -> bool:
        """Return whether a polynomial is proved to have no zero where ``given`` holds."""
        return bool(p) and all(self._has_no_zero(q, given, far) for q, _ in factored(p))

    def _has_no_zero(self, p: FlatPolynomial, given: Sequence[Linear], far: bool) -> bool:
        # With parameters or irrational numbers, p is zero only where each rational part of it is.
        monomials = self.indices.monomials(p)
        parts: dict[Hashable, dict[tuple[int, ...], RationalNumber]] = defaultdict(dict)
        values = coordinates(list(monomials.values()), self.indices.working.work)
        for exponents, value in zip(monomials, values):
            for key, c in value.items():
                parts[key][exponents] = c
        by_size = sorted(parts.values(), key=lambda part: max(map(sum, part)))
        return any(self._has_no_rational_zero(part, given, far) for part in by_size)

    def _has_no_rational_zero(
        self, p: dict[tuple[int, ...], RationalNumber], given: Sequence[Linear], far: bool
    ) -> bool:
        slots, origin = {i for e in p for i in range(SLOTS) if e[i]}, (0,) * SLOTS
        if not slots:
            return True
        if max(map(sum, p)) == 1:
            scale = gcd(list(p.values()))
            slopes = tuple(int(p.get(index_form(i).slopes, 0) / scale) for i in range(SLOTS))
            return self.excludes(
                [*given, *zero_of(Linear(slopes, int(p.get(origin, 0) / scale)))], far
            )
        if len(slots) == 1:
            roots = integer_roots(domain_of(QQ).ring({sum(e): c for e, c in p.items()}))
            lines = (zero_of(index_form(min(slots)).plus(-root)) for root in roots)
            return all(self.excludes([*given, *line], far) for line in lines)
        # Terms of one sign do not cancel, so it is enough that one of them is not zero.
        system = [*given, *self.edges()]
        if len({c > 0 for c in p.values()}) > 1 or any(
            least(system, index_form(i)) < 0 for i in slots
        ):
            return False
        return origin in p or any(
            all(self.excludes([*given, index_form(i).times(-1)]) for i in slots if e[i]) for e in p
        )

    def require_values(self, term: Term) -> None:
        """Raise :class:`MayHavePole` unless a term has a value wherever its steps hold."""
        given = self.indices.steps(term)
        for p, _ in factored(term.coefficient.denominator()):
            if not self._has_no_zero(p, given, True):
                line = self.indices.form(self.indices.one * p * p.denominator())
                self._refuse([*given, *(zero_of(line) if line else [])])
        for factor in term.factors:
            for system in self._poles(factor, given):
                if not self.excludes([*given, *system], True):
                    self._refuse([*given, *system])

    def _refuse(self, system: list[Linear]) -> NoReturn:
        raise MayHavePole(least([*system, *self.edges()], index_form(0)))

    def _poles(self, factor: Factor, given: list[Linear]) -> list[list[Linear]]:
        """Return systems that cover the points at which a factor has no value."""
        if factor.name == "undefined" or (factor.name == "coefficient" and factor.exponent < 0):
            return [[]]
        first, last = (
            self.indices.form(factor.arguments[0]),
            self.indices.linear(factor.arguments[-1]),
        )
        if factor.name == "factorial" and factor.exponent > 0:
            return [[last.opposite()]]
        if factor.name == "binomial" and factor.exponent < 0:
            if first is None and self.indices.slopes(factor.arguments[0]) is None:
                return [[]]
            return [[last.opposite()], *([[first, first.minus(last).opposite()]] if first else [])]
        if factor.name == "power":
            negative = [last.times(factor.exponent).opposite()]
            if not self.is_nonzero(factor.arguments[0].numerator(), [*given, *negative], True):
                return [[*negative, *(zero_of(first) if first else [])]]
        return []

    def support(self, term: Term) -> list[Linear]:
        """Return inequalities outside of which a term that has values is zero."""
        indices, given = self.indices, self.indices.steps(term)
        found = list(given)
        for factor in term.named("binomial", "factorial", "coefficient"):
            if (factor.exponent < 0) == (factor.name == "factorial"):
                found.append(indices.linear(factor.arguments[-1]))
            top = indices.form(factor.arguments[0]) if factor.name == "binomial" else None
            if top and factor.exponent > 0 and is_empty([*given, *self.edges(), top.opposite()]):
                found.append(top.minus(found[-1]))
        return found

    def tidied(self, terms: Iterable[Term]) -> list[Term]:
        """Return terms that have values without the zero ones, needless steps, and sums of few values."""
        found, pending = [], list(terms)[::-1]
        while pending:
            require_time()
            term = pending.pop()
            system = projected(self.indices.steps(term), ())
            support = projected(self.support(term), ())
            if not term.coefficient or self.excludes(support):
                continue
            if (slices := thin_slices(self.indices, term, support)) is not None:
                pending += slices
                continue
            for form in list(system):
                others = [other for other in system if other != form]
                if not any(form.slopes[2:]) and self.excludes([*others, form.opposite()]):
                    system = others
            found.append(self.indices.with_steps(term, system))
        return collected(found)


def on_hyperplane(indices: Indices, term: Term, form: Linear, slot: int) -> list[Term]:
    """Return a term where ``form`` is 0, without the index in ``slot``, whose slope is 1 or -1."""
    value = index_form(slot).minus(form.times(form.slopes[slot]))
    return indices.substituted([term], {slot: indices.of(value)})


def thin_slices(
    indices: Indices, term: Term, system: Sequence[Linear], most: int = _THIN
) -> list[Term] | None:
    """Return a sum one value at a time, if two of its steps leave an index at most ``most``."""
    for first, second in combinations(system, 2):
        width = first.plus(second)
        slot = next((i for i in INNER_SLOTS if abs(first.slopes[i]) == 1), None)
        if slot is not None and not any(width.slopes) and width.constant < most:
            planes = (first.plus(-i) for i in range(width.constant + 1))
            return [t for plane in planes for t in on_hyperplane(indices, term, plane, slot)]
    return None
