"""
The parts of a formula that are functions of the indices: arguments, limits and conditions.

Each is read on a cell. If it depends on a sign or on a remainder that varies there, the reader asks
for the cell to be split.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from sage.arith.functions import lcm
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..base.kernels.multivariate import factored
from ..base.support.types import FlatFraction, RationalNumber
from ..text.syntax.building import bound_in, letter_form, links, minus
from ..text.syntax.tree import Node
from .cells import Cell, Form, NeedsRemainders, form_of, index_of
from .goals import Refusal, require
from .index_ring import IndexRing
from .summands import Term, collected


class Scope(NamedTuple):
    """The form that each letter stands for, the ``indices`` from the outermost on, and their ``cell``."""

    letters: Mapping[str, Form]
    indices: tuple[str, ...]
    cell: Cell

    def given(self, *forms: Form) -> Scope:
        return self._replace(cell=self.cell.given(*forms))

    def substituted(self, values: Mapping[str, Form]) -> Scope:
        """Return the scope with forms in place of some of its indices."""
        forms = {name: form.substituted(values) for name, form in self.letters.items()}
        return Scope(forms, self.indices, self.cell.substituted(values))

    def point(self, values: Mapping[str, int]) -> dict[str, int]:
        """Return the value of each letter, at values of the indices."""
        return {name: form.at(values) for name, form in self.letters.items()}

    def new_index(self, letter: str, taken: Collection[str] = ()) -> str:
        """Return a name for a new index: the letter itself, if that is free."""
        names = (letter + "'" * primes for primes in count())
        return next(name for name in names if name not in (*self.indices, *taken))


def whole_scope(indices: Sequence[str]) -> Scope:
    """Return the scope in which these letters are indices, and may have any values."""
    return Scope({index: index_of(index) for index in indices}, tuple(indices), Cell())


class NoInteger(Refusal):
    """An argument that must be an integer is none. A factor that is 0 makes up for that."""


class _Look(NamedTuple):
    """A ``node``, its free ``letters``, and its ``form`` in those if it is written as an integer one."""

    node: Node
    letters: frozenset[str]
    form: Form | None


def _is_zero(form: Form, cell: Cell) -> bool:
    return cell.decides(form) and cell.decides(form.times(-1))


class Arguments(ABC):
    """Reads the parts of a resolved tree that may have no factors and no sums."""

    def __init__(self, ring: IndexRing) -> None:
        self.ring = ring
        self._looks: dict[int, _Look] = {}

    @abstractmethod
    def terms(self, node: Node, scope: Scope) -> list[Term]:
        """Return a formula as terms that are right on the cell of ``scope``."""

    def _look(self, node: Node) -> _Look:
        if id(node) not in self._looks:
            free = {node.value} if node.kind == "symbol" else set()
            for i, part in enumerate(node.parts if node.kind != "symbol" else ()):
                free |= self._look(part).letters.difference(bound_in(node, i))
            slopes, form = letter_form(node), None
            if slopes is not None and all(c.denominator() == 1 for c in slopes.values()):
                whole = {name: int(c) for name, c in slopes.items()}
                form = form_of(whole | {"": 0}, whole.get("", 0))
            self._looks[id(node)] = _Look(node, frozenset(free), form)
        return self._looks[id(node)]

    def _as_form(self, node: Node, scope: Scope) -> Form | None:
        """Return a part that is written as an integer form in the indices. Most arguments are."""
        _, names, form = self._look(node)
        is_in_indices = form is not None and names <= scope.letters.keys()
        return form.substituted(scope.letters) if form and is_in_indices else None

    def _settled(self, node: Node, scope: Scope) -> list[Term]:
        """Return the terms of a formula that has no sums, on a cell where it has no cases."""
        terms = self.terms(node, scope)
        require(not any(term.summed for term in terms), "a sum stands in an argument or a divisor")
        live = (t for t in terms if all(scope.cell.decides(form) for form in t.conditions))
        return collected([term._replace(conditions=()) for term in live])

    def function(self, node: Node, scope: Scope) -> FlatFraction:
        """Return a part that has to be a rational function of the indices."""
        terms = self._settled(node, scope)
        require(not any(term.factors for term in terms), "an argument is no rational function")
        return sum((term.rational for term in terms), 0 * self.ring.one)

    def with_whole_slopes(self, f: FlatFraction, scope: Scope) -> FlatFraction:
        """Return a polynomial whose coefficients, but for its constant, are integers."""
        slopes = {m: self.ring.working.as_rational(c) for m, c in self.ring.monomials(f).items()}
        slopes.pop((), None)
        require(None not in slopes.values(), "a parameter stands where an integer must")
        fractions = {monomial: c for monomial, c in slopes.items() if c not in ZZ}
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
        return self._whole(self.function(node, scope), scope)

    def _whole(self, f: FlatFraction, scope: Scope) -> Form:
        self.ring.affine(f)
        if (form := self.ring.form(self.with_whole_slopes(f, scope))) is None:
            raise NoInteger("an argument is no integer")
        return form

    def _floor(self, f: FlatFraction, scope: Scope) -> FlatFraction:
        constant = self._rational_constant(self.with_whole_slopes(f, scope))
        require(constant is not None, "it has the floor of a parameter")
        return f - constant + QQ(constant).floor()

    def _rational_constant(self, f: FlatFraction) -> RationalNumber | None:
        """Return the constant term of a polynomial, if that is rational."""
        working = self.ring.working
        return working.as_rational(self.ring.monomials(f).get((), working.work.zero()))

    def _holds(self, node: Node, scope: Scope) -> bool:
        """Return whether a condition holds in a cell, or ask for that to be split."""
        if node.kind == "not":
            return not self._holds(node.parts[0], scope)
        if node.kind in ("all", "any"):
            return (all if node.kind == "all" else any)(self._holds(p, scope) for p in node.parts)
        require(node.kind == "relation", "a congruence stands in a condition")
        return all(self._is_related(*link, scope) for link in links(node))

    def _is_related(self, left: Node, sign: str, right: Node, scope: Scope) -> bool:
        first, second = self._as_form(left, scope), self._as_form(right, scope)
        if first is not None and second is not None:
            gap = first.minus(second)
        elif (
            sign in ("=", "!=")
            and (f := self.function(minus(left, right), scope)).numerator().degree() > 1
        ):
            lines = [self.ring.inequality(self.ring.one * p) for p, _ in factored(f.numerator())]
            return any(_is_zero(line, scope.cell) for line in lines) == (sign == "=")
        else:
            gap = self.ring.inequality(self.function(minus(left, right), scope))
        at_least, at_most = gap, gap.times(-1)
        if sign in ("=", "!="):
            return _is_zero(gap, scope.cell) == (sign == "=")
        forms = {">=": at_least, "<=": at_most, ">": at_most.opposite(), "<": at_least.opposite()}
        return scope.cell.decides(forms[sign])
