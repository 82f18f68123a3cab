r"""
The ways in which a triangle is made: one class each, with its rows and its generating function.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from functools import cached_property, reduce
from math import inf
from typing import Any, Callable

from sage.rings.integer_ring import ZZ
from sage.symbolic.ring import SR

from ...base.support.interrupts import interruptible
from ...base.support.memory import require_count
from ...base.support.saving import restores, saved
from ...base.support.types import Coefficient, Reduction, Row, SeriesLike
from ...recipes.leaves import Coefficients
from ...series.element.generating_function import GeneratingFunction
from ...series.rings.ring import GeneratingFunctionRing
from ...text.files.tables import cut_into_rows, whole_rows
from ...text.syntax.building import letters, minus, sum_over, symbol, times, total, unused_letter
from ...text.syntax.tree import Node
from ..source import RowSource
from ..triangular import multiplied, solved
from ..weights import EXPONENTIAL, ORDINARY, Weights
from .bivariate import has_functions, renamed, ring_with_y, rows_of

#: What a source is made of: series, arrays and triangles, which all save themselves.
Part = Any
#: The classes by their saved names.
SOURCES: dict[str, type[Source]] = {}


class Source(RowSource):
    """The ``parts`` lie over the field of ``ring``. The ``settings`` do not depend on a field."""

    tag: str

    def __init_subclass__(cls, tag: str) -> None:
        SOURCES[tag], cls.tag = cls, tag

    def __init__(self, ring: GeneratingFunctionRing, parts: Iterable[Part], *settings: Any) -> None:
        self.ring, self.domain, self.parts, self.settings = (
            ring,
            ring._domain,
            tuple(parts),
            settings,
        )
        # The result, one operand that is done and one that is being computed.
        self.copies = min(len(self.inner), 2) + max(
            (source.copies for source in self.inner), default=2
        )

    def over(self, ring: GeneratingFunctionRing, values: Mapping[str, SeriesLike]) -> Source:
        """Return the source over the field of ``ring``, with ``values`` for its parameters."""
        parts = (
            (part.subs(values) if values else part).change_ring(ring.base_ring())
            for part in self.parts
        )
        return type(self)(ring, parts, *self.settings)

    @property
    def inner(self) -> list[Source]:
        """The sources of the parts that are matrices."""
        return [part._source for part in self.parts if not isinstance(part, GeneratingFunction)]

    def calls_user(self) -> bool:
        return any(
            part._recipe.calls_user
            if isinstance(part, GeneratingFunction)
            else part._source.calls_user()
            for part in self.parts
        )

    def known_rows(self) -> float:
        return min(source.known_rows() for source in self.inner)

    @cached_property
    def weights(self) -> Weights:
        """The kind of the generating function: that of the parts, if they agree."""
        kinds = {source.weights for source in self.inner}
        return EXPONENTIAL if kinds == {EXPONENTIAL} else ORDINARY

    def function(self) -> GeneratingFunction | None:
        """Return the bivariate generating function of the kind ``weights``, if it is known."""
        ring, y = ring_with_y(self.ring)
        return self.act(self.weights.kernel(y * ring.gen()))

    def act(self, s: GeneratingFunction) -> GeneratingFunction | None:
        """Return the image of a series of the kind ``weights``, if there is a formula for it."""
        return None

    @cached_property
    def _function(self) -> GeneratingFunction | None:
        return self.function() if has_functions(self.domain) else None

    def function_as(self, weights: Weights) -> GeneratingFunction | None:
        """Return the ordinary or the exponential bivariate generating function, if it is known."""
        if (F := self._function) is None or weights is self.weights:
            return F
        return F.egf_to_ogf() if weights is ORDINARY else F.ogf_to_egf()


class OfArray(Source, tag="array"):
    """An element of one of the groups."""

    def working_rows(self, n: int) -> list[Row]:
        return self.inner[0].working_rows(n)

    def working_row(self, n: int) -> Row:
        return self.inner[0].working_row(n)

    def entry_tree(self, n: Node, k: Node) -> Node:
        return self.parts[0]._entry_tree(n, k)

    def inverse_array(self) -> OfArray:
        return OfArray(self.ring, [~self.parts[0]])

    @cached_property
    def weights(self) -> Weights:
        return EXPONENTIAL if self.parts[0]._weights is EXPONENTIAL else ORDINARY

    def act(self, s: GeneratingFunction) -> GeneratingFunction | None:
        array = self.parts[0]
        if array._weights is not self.weights:
            return None
        own = array._ring.change_ring(s.base_ring())
        return s._new(array(own._new(s._recipe))._recipe)


class Sum(Source, tag="sum"):
    """A sum of any number of triangles."""

    def working_row(self, n: int) -> Row:
        return list(map(sum, zip(*(source.working_row(n) for source in self.inner))))

    def entry_tree(self, n: Node, k: Node) -> Node:
        return total(*(part._entry_tree(n, k) for part in self.parts))

    def working_rows(self, n: int) -> list[Row]:
        def add(left: list[Row], right: list[Row]) -> list[Row]:
            return [list(map(operator.add, a, b)) for a, b in zip(left, right)]

        return reduce(add, (source.working_rows(n) for source in self.inner))

    def function(self) -> GeneratingFunction | None:
        return _total([source.function_as(self.weights) for source in self.inner])

    def act(self, s: GeneratingFunction) -> GeneratingFunction | None:
        return _total(
            [source.act(s) if source.weights is self.weights else None for source in self.inner]
        )


def _total(terms: list[GeneratingFunction | None]) -> GeneratingFunction | None:
    return None if any(term is None for term in terms) else reduce(operator.add, terms)


class Multiple(Source, tag="multiple"):
    """A triangle times a constant series."""

    def working_rows(self, n: int) -> list[Row]:
        c = self.parts[1]._working_term(0)
        return [[c * entry for entry in row] for row in self.inner[0].working_rows(n)]

    def working_row(self, n: int) -> Row:
        c = self.parts[1]._working_term(0)
        return [c * entry for entry in self.inner[0].working_row(n)]

    def entry_tree(self, n: Node, k: Node) -> Node:
        return times(self.parts[1][0], self.parts[0]._entry_tree(n, k))

    def _scaled(self, s: GeneratingFunction | None) -> GeneratingFunction | None:
        return None if s is None else s * self.parts[1][0]

    def function(self) -> GeneratingFunction | None:
        return self._scaled(self.inner[0].function_as(self.weights))

    def act(self, s: GeneratingFunction) -> GeneratingFunction | None:
        return self._scaled(self.inner[0].act(s))


class Product(Source, tag="product"):
    """The product of two triangles. Its generating function is the first acting on the second's."""

    def working_rows(self, n: int) -> list[Row]:
        return multiplied(self.domain, *(source.working_rows(n) for source in self.inner))

    def entry_tree(self, n: Node, k: Node) -> Node:
        name = unused_letter(letters(n, k), ["j_"])
        j = symbol(name)
        return sum_over(
            name, times(self.parts[0]._entry_tree(n, j), self.parts[1]._entry_tree(j, k)), k, n
        )

    def _after(self, s: GeneratingFunction | None) -> GeneratingFunction | None:
        left = self.parts[0]._acting
        return None if s is None or left.weights is not self.weights else left.act(s)

    def function(self) -> GeneratingFunction | None:
        return self._after(self.inner[1].function_as(self.weights))

    def act(self, s: GeneratingFunction) -> GeneratingFunction | None:
        right = self.parts[1]._acting
        return self._after(right.act(s) if right.weights is self.weights else None)


class Inverse(Source, tag="inverse"):
    """The inverse of a triangle. It has a formula if that triangle is a group element."""

    def working_rows(self, n: int) -> list[Row]:
        zero, one = self.domain.work.zero(), self.domain.work.one()
        return solved(
            self.domain, self.inner[0].working_rows(n), [[zero] * i + [one] for i in range(n)]
        )

    def entry_tree(self, n: Node, k: Node) -> Node:
        source = self.parts[0]._acting
        return (
            source.inverse_array().entry_tree(n, k)
            if isinstance(source, OfArray)
            else super().entry_tree(n, k)
        )

    def act(self, s: GeneratingFunction) -> GeneratingFunction | None:
        source = self.parts[0]._acting
        return source.inverse_array().act(s) if isinstance(source, OfArray) else None


class Reversal(Source, tag="reversal"):
    """Reversed rows: `p_n(y)` becomes `y^n p_n(1/y)`, so `F(x, y)` becomes `F(xy, 1/y)`."""

    def working_rows(self, n: int) -> list[Row]:
        return [row[::-1] for row in self.inner[0].working_rows(n)]

    def working_row(self, n: int) -> Row:
        return self.inner[0].working_row(n)[::-1]

    def entry_tree(self, n: Node, k: Node) -> Node:
        return self.parts[0]._entry_tree(n, minus(n, k))

    def function(self) -> GeneratingFunction | None:
        if (F := self.inner[0].function_as(self.weights)) is None:
            return None
        ring, y = ring_with_y(self.ring)
        return ring(F.subs({str(y): ~y}))(y * ring.gen())


class OfFunction(Source, tag="generating function"):
    """A series over `K(y)`; the setting says whether it is exponential."""

    def over(self, ring: GeneratingFunctionRing, values: Mapping[str, SeriesLike]) -> Source:
        F, new = self.parts[0], ring._unused_name("y")
        old = F.base_ring().variable_name()
        if not has_functions(ring._domain):  # the series stays exact, and its rows are converted
            if values:
                raise ValueError("replace the parameters by exact values, and then use change_ring")
            return OfFunction(ring, [F], *self.settings)
        values = {**values, old: SR.symbol(new)} if old != new else values
        return OfFunction(ring, [renamed(F.subs(values), new, ring)], *self.settings)

    def known_rows(self) -> float:
        return self.parts[0]._recipe.prec

    @cached_property
    def weights(self) -> Weights:
        return EXPONENTIAL if self.settings[0] else ORDINARY

    def working_rows(self, n: int) -> list[Row]:
        return rows_of(self.weights.sequence_of(self.parts[0]), self.domain, n)

    def function(self) -> GeneratingFunction | None:
        return self.parts[0]


class OfEntries(Source, tag="entries"):
    """A series that lists the entries, row after row."""

    def known_rows(self) -> float:
        count = self.parts[0]._recipe.prec
        return inf if count == inf else whole_rows(int(count))

    @cached_property
    def weights(self) -> Weights:
        return ORDINARY

    def _working_entry(self, n: int, k: int) -> Coefficient:
        """Return one entry. A function is not asked for those before it."""
        recipe, place = self.parts[0]._recipe, n * (n + 1) // 2 + k
        if not isinstance(recipe, Coefficients):
            return self.parts[0]._working_term(place)
        with interruptible():
            return recipe.term(place)

    def entry(self, n: int, k: int) -> Coefficient:
        self.require_rows(n + 1)
        return self.domain.lower(self._working_entry(n, k))

    def working_row(self, n: int) -> Row:
        require_count("max_terms", n, f"row {n}")
        return [self._working_entry(n, k) for k in range(n + 1)]

    def working_rows(self, n: int) -> list[Row]:
        return cut_into_rows(self.parts[0]._working_terms(n * (n + 1) // 2))


@restores("entries by rows")
class EntriesByRows:
    """A function of `n` and `k`, as one of the place in the list of all entries."""

    def __init__(self, entry: Callable[[int, int], Coefficient]) -> None:
        self.entry = entry

    def __reduce__(self) -> Reduction:
        return saved("entries by rows", self.entry)

    def __call__(self, place: Coefficient) -> Coefficient:
        n = whole_rows(int(place))
        return self.entry(ZZ(n), ZZ(place) - n * (n + 1) // 2)
