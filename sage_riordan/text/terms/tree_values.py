"""
The value of a formula at integers, computed as it is written.

This is what a formula means. It shares no code with the provers or with the checker's rules, which
work on terms. Each refutation, and the first values of each proved claim, are held against it.
"""

from __future__ import annotations

import operator
from collections.abc import Iterator
from functools import partial
from math import inf
from typing import Callable, NoReturn

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ...base.fields.constants import MissingConstant
from ...base.fields.domain import NUMBER_OVERHEAD
from ...base.kernels.constant_roots import constant_power
from ...base.support.bounded import GaveUp, require_time
from ...base.support.memory import factorial_bytes, require_bytes, require_count
from ...base.support.poles import Pole, no_value
from ...base.support.types import Coefficient, RationalNumber
from ...theories.calculus.laurent import Laurent
from ...theories.holonomic.fast_terms import lone_term
from ..reading.sage_objects import ReadySeries, working_scalar
from ..syntax.building import (
    integer_in,
    is_mask,
    letters,
    links,
    minus,
    number,
    only_if,
    raised,
    unrounded,
)
from ..syntax.tree import Node
from .brackets import AMBIGUOUS_BRACKET, is_written_whole
from .language import Language
from .real_floors import is_real_floor, is_real_formula, real_floor, real_sign
from .recursions import OpenTerm, Place, Recursion
from .supports import Point, Supports

COMPARISONS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
#: Whether the truth of a claim, and that of its condition, are as each word says.
IMPLICATIONS: dict[str, Callable[..., bool]] = {
    "iff": operator.eq,
    "if": operator.ge,
    "only if": operator.le,
}
#: So many series of one formula are kept, each at its values of the indices.
_KEPT_SERIES = 4096
#: An exponent, a factorial or a term up to this index takes milliseconds.
_LARGEST_INDEX = 10**5
#: A recursion that leads this far past the indices of its term is taken to have no start.
_FARTHEST_START = 100


class TooLarge(GaveUp):
    """A value was not computed, since it would be huge."""


class _NoInteger(ValueError):
    """An argument that must be an integer is none. A factor that is 0 makes up for that."""


class _Needed(Exception):
    """A term of a recursion needs another, which is not yet known."""


def _has_property(n: RationalNumber, base: RationalNumber | None = None) -> int:
    """Return 1 if a number is a prime; or with a ``base``, a power of that. Else return 0."""
    if base is None:
        return int(n in ZZ and ZZ(n).is_prime())
    if base not in ZZ or base < 2:
        raise ValueError("power_of takes a whole base from 2 on")
    return int(n in ZZ and n > 0 and base ** ZZ(n).exact_log(base) == n)


def is_congruent(difference: RationalNumber, modulus: int) -> bool | None:
    """Return whether a fraction is 0 modulo an integer, or ``None`` if it has no residue."""
    if modulus and difference.denominator().gcd(modulus) > 1:
        return None
    return bool(ZZ(modulus).divides(difference.numerator()))


class TreeValues:
    r"""
    Computes resolved trees.

    With ``drops_units``, `\Gamma(c + m)` stands for `\Gamma(c + m)/\Gamma(c)`. With ``is_bounded``,
    a part whose value would be huge raises :class:`TooLarge`, and a sum ends with the budget.
    """

    def __init__(
        self, language: Language, drops_units: bool = False, is_bounded: bool = False
    ) -> None:
        self.language, self.working = language, language.domain.working
        self.drops_units, self.is_bounded = drops_units, is_bounded
        self._field_key = self.working.work, *language.parameters
        self._unwinding: set[Recursion] = set()
        self._series: dict[tuple[object, ...], tuple[Node, Laurent]] = {}
        self._letters: dict[int, tuple[Node, list[str]]] = {}

    def at(self, node: Node, point: Point) -> Coefficient:
        """Return the value in the working field, or raise :class:`Pole`."""
        try:
            value = self._guarded(node, {name: self.working.work(c) for name, c in point.items()})
        except _NoInteger as error:
            raise error.args[0] from None
        return self.working.work(value)

    def holds_at(self, condition: Node, point: Point) -> bool:
        """Return whether a condition holds, or raise :class:`Pole`."""
        return bool(self.at(only_if(1, condition), point))

    def _require_small(self, index: RationalNumber) -> None:
        """Give up on a power, a factorial or a term with a huge index, if values are to be small."""
        if self.is_bounded and abs(index) > _LARGEST_INDEX:
            raise TooLarge("the values of this formula are too large to compare")

    def _guarded(self, node: Node, point: Point) -> Coefficient:
        try:
            return self._value(node, point)
        except ZeroDivisionError:
            raise Pole(no_value(self._where(point))) from None

    @staticmethod
    def _where(point: Point) -> str:
        return ", ".join(f"{name} = {value}" for name, value in point.items()) or "all"

    def _value(self, node: Node, point: Point) -> Coefficient:
        return getattr(self, f"_of_{node.kind.replace(' ', '_')}", self._unknown)(node, point)

    def _unknown(self, node: Node, point: Point) -> NoReturn:
        what = node.value if node.kind in ("call", "helper", "constant") else "this"
        raise node.error(f"{what} has no value in {self.language.domain.field} as a term")

    def _rational(self, node: Node, point: Point) -> RationalNumber:
        value = self.working.as_rational(self._value(node, point))
        if value is None:
            raise node.error("this must be a rational number")
        return value

    def _integer(self, node: Node, point: Point) -> int:
        value = self.working.as_rational(self._value(node, point))
        if value is None or value.denominator() != 1:
            raise self._no_integer(node, point)
        return int(value)

    def _no_integer(self, node: Node, point: Point) -> _NoInteger:
        return _NoInteger(
            node.error(
                f"this is no integer at {self._where(point)}; it must be an integer plus integer "
                "multiples of the indices, unless it stands in floor(...) or beside a factor that is 0 there"
            )
        )

    def _of_number(self, node: Node, point: Point) -> Coefficient:
        return working_scalar(self.language.domain, node.value)

    def _of_symbol(self, node: Node, point: Point) -> Coefficient:
        value = point.get(node.value, self.language.parameters.get(node.value))
        if value is None:
            names = " nor ".join(point) or "an index"
            raise node.error(f"{node.value} is neither {names} nor in {self.language.domain.field}")
        return value

    def _of_constant(self, node: Node, point: Point) -> Coefficient:
        if node.value == "I":
            return constant_power(self.language.domain, -self.working.work.one(), QQ((1, 2)))
        if node.value != "pi" or not self.drops_units:
            raise node.error(f"{node.value} is not in {self.language.domain.field}")
        return self.working.work.one()

    def _of_sum(self, node: Node, point: Point) -> Coefficient:
        return sum((self._value(part, point) for part in node.parts), self.working.work.zero())

    def _of_negative(self, node: Node, point: Point) -> Coefficient:
        return -self._value(node.parts[0], point)

    def _is_natural(self, point: Point, node: Node) -> bool:
        return set(letters(node)) <= set(point) and self._rational(node, point) >= 0

    def _of_bracket(self, node: Node, point: Point) -> Coefficient:
        value = self._value(node.parts[0], point)
        # Parameters have no floor; nor is one meant of the terms of a series, if no fraction is written.
        has_parameter = not set(letters(node)) <= set(point)
        is_whole = self.working.as_rational(value) in ZZ
        if not (
            has_parameter or is_whole or is_written_whole(node, partial(self._is_natural, point))
        ):
            raise node.error(AMBIGUOUS_BRACKET)
        return value

    def _of_product(self, node: Node, point: Point) -> Coefficient:
        result, doubt = self.working.work.one(), None
        if any(
            is_mask(part) and not self._holds(part.parts[1], point)
            for part, d in zip(node.parts, node.value)
            if not d
        ):
            return 0 * result
        for part, divides in zip(node.parts, node.value):
            try:
                result *= self._reciprocal(part, point) if divides else self._value(part, point)
            except _NoInteger as error:
                doubt = error
        if doubt is not None and result:
            raise doubt
        return result

    def _reciprocal(self, node: Node, point: Point) -> Coefficient:
        """Return 1 over a value. A factorial has a reciprocal even where it has no value."""
        if node.kind == "product":
            return self._of_product(node._replace(value=tuple(not d for d in node.value)), point)
        if node[:2] == ("call", "factorial"):
            return self._factorial(self._value(node.parts[0], point), -1, node, point)
        if node.kind == "power" and (m := integer_in(node.parts[1])) is not None and m > 0:
            return self._reciprocal(node.parts[0], point) ** m
        return ~self.working.work(self._value(node, point))

    def _of_power(self, node: Node, point: Point) -> Coefficient:
        exponent = self._rational(node.parts[1], point)
        if exponent in ZZ and exponent < 0:
            return self._raised(self._reciprocal(node.parts[0], point), -exponent)
        base = self._value(node.parts[0], point)
        if exponent in ZZ:
            return self._raised(base, exponent)
        if letters(node.parts[1]) and not self._has_root(base, exponent):
            raise self._no_integer(node.parts[1], point)
        return constant_power(self.language.domain, self.working.work(base), exponent)

    def _has_root(self, base: Coefficient, exponent: RationalNumber) -> bool:
        try:
            constant_power(self.language.domain, self.working.work(base), exponent)
        except MissingConstant:
            return False
        return True

    def _raised(self, base: Coefficient, exponent: RationalNumber) -> Coefficient:
        if exponent > 256 and parent(base) is self.working.work and base not in (0, 1, -1):
            self._require_small(exponent)
            require_bytes(
                float(min(exponent, 10**100)) * (self.working.bytes_of(base) - NUMBER_OVERHEAD),
                "a power in this formula",
            )
        return base ** ZZ(exponent)

    def _factorial(self, z: Coefficient, exponent: int, node: Node, point: Point) -> Coefficient:
        if (rational := self.working.as_rational(z)) is not None and rational in ZZ:
            self._require_small(rational)
            if rational < 0:
                return self.working.work.zero() ** -exponent
            require_bytes(8 * factorial_bytes(int(rational)), "a factorial in this formula")
            return self.working.work(ZZ(rational).factorial()) ** exponent
        if not self.drops_units:
            raise self._no_integer(node.parts[-1], point)
        m = self.working.integer_part(z + 1)
        above, below = prod(z - i for i in range(m)), prod(z + i for i in range(1, 1 - m))
        return (self.working.work(above) / below) ** exponent

    def _of_call(self, node: Node, point: Point) -> Coefficient:
        if is_real_floor(node):
            return self.working.work(
                real_floor(node.parts[0], partial(self._rational, point=point))
            )
        if node.value == "floor":
            return self.working.work(self._rational(node.parts[0], point).floor())
        if node.value == "sqrt":
            return self._of_power(raised(node.parts[0], QQ((1, 2))), point)
        if node.value in ("isprime", "power_of"):
            return self.working.work(_has_property(*(self._rational(p, point) for p in node.parts)))
        if node.value not in ("factorial", "binomial"):
            self._unknown(node, point)
        a = self._value(node.parts[0], point)
        if node.value == "factorial":
            return self._factorial(a, 1, node, point)
        m = self._value(node.parts[1], point)
        for bottom in (m, a - m):
            if (rational := self.working.as_rational(bottom)) is not None:
                if rational not in ZZ:
                    raise self._no_integer(node.parts[1], point)
                top = self.working.as_rational(a)
                is_natural = top is not None and top in ZZ and top >= 0
                if rational < 0 or (is_natural and rational > top):
                    return self.working.work.zero()
                rational = min(rational, top - rational) if is_natural else rational
                self._require_small(rational)
                require_bytes(8 * factorial_bytes(int(rational)), "a binomial in this formula")
                if top is not None and top in ZZ:
                    return self.working.work(ZZ(top).binomial(rational))
                falling = prod((a - i for i in range(rational)), self.working.work.one())
                return falling / ZZ(rational).factorial()
        return prod(self._factorial(z, e, node, point) for z, e in ((a, 1), (m, -1), (a - m, -1)))

    def _of_indexed(self, node: Node, point: Point) -> Coefficient:
        meaning = self.language.meanings[node.value, len(node.parts)]
        indices = [self._integer(part, point) for part in node.parts]
        self._require_small(max([0, *indices]))
        return meaning.value(*indices)

    def _of_recursion(self, node: Node, point: Point) -> Coefficient:
        return self.term_of(node.value, tuple(self._integer(part, point) for part in node.parts))

    def known_terms(self, recursion: Recursion) -> dict[Place, Coefficient]:
        return recursion.known.setdefault(self._field_key, {})

    def term_of(self, recursion: Recursion, place: Place) -> Coefficient:
        """Return one term of a recursion, or raise :class:`OpenTerm`."""
        known = self.known_terms(recursion)
        if place not in known:
            if recursion in self._unwinding:
                raise _Needed(place)
            self._require_small(max(place))
            self._unwinding.add(recursion)
            try:
                self._unwind(recursion, place, known)
            finally:
                self._unwinding.remove(recursion)
        return known[place]

    def _unwind(self, recursion: Recursion, place: Place, known: dict[Place, Coefficient]) -> None:
        """Compute a term after those that it needs. These wait on a path, and not on Python's stack."""
        path, reach = {place: None}, 2 * max(map(abs, place)) + _FARTHEST_START
        while path:
            if self.is_bounded:
                require_time()
            last = next(reversed(path))
            try:
                known[last] = self.at(recursion.body, dict(zip(recursion.arguments, last)))
                del path[last]
            except _Needed as need:
                (needed,) = need.args
                if needed in path or needed[0] > last[0] or max(map(abs, needed)) > reach:
                    names = map(recursion.term_name, (place, last, needed))
                    raise OpenTerm(
                        "the rules do not determine {}: {} needs {}".format(*names), place
                    ) from None
                path[needed] = None

    def _of_coefficient(self, node: Node, point: Point) -> Coefficient:
        order, tree = self._integer(node.parts[0], point), node.parts[1]
        self._require_small(max(order, 0))
        if id(tree) not in self._letters:
            self._letters[id(tree)] = tree, [name for name in letters(tree) if name != node.value]
        used = {name: point[name] for name in self._letters[id(tree)][1] if name in point}
        if (key := (id(tree), *used.items())) not in self._series:
            if len(self._series) == _KEPT_SERIES:
                self._series.clear()
            self._series[key] = (
                tree,
                self.language.series(self._with_numbers(tree, node.value, point), node.value),
            )
        series = self._series[key][1]
        return (
            lone_term(series.recipe, order - series.shift)
            if order >= series.shift
            else self.working.work.zero()
        )

    def _with_numbers(self, node: Node, variable: str, point: Point) -> Node:
        """Return the tree of a series, with numbers for its parts that have indices but no variable."""
        names = set(letters(node))
        if names.isdisjoint(point) or names == {variable}:
            return node
        series = (
            p.kind in ("helper", "list") or isinstance(p.value, ReadySeries) for p in node.walk()
        )
        if variable not in names and not any(series):
            return number(self.language.domain.lower(self.working.work(self._value(node, point))))
        return node.with_parts(self._with_numbers(part, variable, point) for part in node.parts)

    def _of_cases(self, node: Node, point: Point) -> Coefficient:
        for value, condition in zip(node.parts[::2], node.parts[1::2]):
            if self._holds(condition, point):
                return self._value(value, point)
        if node.value == "partial":
            raise node.error(f"none of these cases applies at {self._where(point)}")
        return self.working.work.zero()

    def _holds(self, node: Node, point: Point) -> bool:
        """Return whether a condition holds."""
        if node.kind == "not":
            return not self._holds(node.parts[0], point)
        if node.kind in ("congruence", "iff"):
            return bool(self._residue_truth(node, point))
        if node.kind != "relation":
            return (all if node.kind == "all" else any)(
                self._holds(part, point) for part in node.parts
            )
        if any(map(is_real_formula, node.parts)):
            value_of = partial(self._rational, point=point)
            return all(
                COMPARISONS[s](real_sign(minus(a, b), value_of), 0) for a, s, b in links(node)
            )
        sides = [
            inf * p.value if p.kind == "infinity" else self._rational(p, point) for p in node.parts
        ]
        return all(COMPARISONS[sign](a, b) for sign, a, b in zip(node.value, sides, sides[1:]))

    def _residue_truth(self, node: Node, point: Point) -> bool | None:
        """Return whether a claim on residues holds, or ``None`` if one of its numbers has no residue."""
        if node.kind == "iff":
            first, second = (self._residue_truth(part, point) for part in node.parts)
            return None if None in (first, second) else IMPLICATIONS[node.value](first, second)
        if node.kind != "congruence":
            return self._holds(node, point)
        difference = self._rational(minus(*node.parts[:2]), point)
        found = is_congruent(difference, self._integer(node.parts[2], point))
        return None if found is None else found == (node.value == "=")

    def _range(self, node: Node, point: Point) -> Iterator[Point]:
        """Iterate over the points of a sum or a product."""
        limits = node.parts[1], unrounded(node.parts[2])
        low, high = (
            inf * p.value
            if p.kind == "infinity"
            else int(sign * (sign * self._rational(p, point)).floor())
            for p, sign in zip(limits, (-1, 1))
        )
        if inf in (-low, high) and node.kind == "sum over":
            first, last = Supports(self.language, self.at).of(node.parts[0], node.value, point)
            low, high = max(low, first), min(high, last)
        if low > high:
            return
        if inf in (-low, high):
            raise node.error(
                f"this sum is not seen to end at {self._where(point)}; give {node.value} both of its limits"
            )
        self._require_small(high - low)
        require_count("max_terms", int(high - low), "this sum")
        for i in range(int(low), int(high) + 1):
            if self.is_bounded:
                require_time()
            yield {**point, node.value: self.working.work(i)}

    def _of_sum_over(self, node: Node, point: Point) -> Coefficient:
        terms = (self._guarded(node.parts[0], inner) for inner in self._range(node, point))
        return sum(terms, self.working.work.zero())

    def _of_product_over(self, node: Node, point: Point) -> Coefficient:
        factors = (self._guarded(node.parts[0], inner) for inner in self._range(node, point))
        return prod(factors, self.working.work.one())

    def _of_roots(self, node: Node, point: Point) -> Coefficient:
        # In the ring that has one root, the sum over all of them is the trace.
        ring = self.working.ring
        polynomial = self._value(node.parts[1], {**point, node.value: ring.gen()})
        root = ring.quotient(polynomial).gen()
        return (root**0 * self._value(node.parts[0], {**point, node.value: root})).trace()
