r"""
The Riordan array that a recurrence among entries suggests. It is a candidate, and is proved afterwards.

Let `t(n, k) = [x^n]\, d h^k` be the entries without their weights. Suppose that, away from the edges,

.. MATH:: t(n, k) = \sum c_{ij}\, t(n - i, k + j).

With constant `c_{ij}` that says `1 = \sum c_{ij}\, x^i h^j`, and `h` is the root of this *kernel* that
starts as the triangle does. The rule of column 0 is then a linear equation for `d`.

If each `n c_{ij}` is linear in `n`, multiply by `n`, which acts on a series as `x\, d/dx`. After a
division by `d h^k`, each column gives a linear equation for `d'/d` and `h'/h`. Two of them give both,
as rational functions of `x` and `h`.
"""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from functools import partial

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ...base.support.bounded import GaveUp, budget
from ...base.support.types import Coefficient, FlatFraction
from ...logic.checker import Derivation
from ...logic.goals import Step, equation
from ...matrices.triangles.of_rules import OfRules
from ...series.definitions.term_formulas import series_of_tree
from ...series.element.generating_function import GeneratingFunction
from ...text.syntax.building import (
    ALWAYS,
    integer_in,
    number,
    over,
    rebuilt,
    related,
    symbol,
    with_values,
)
from ...text.syntax.condition_parser import between
from ...text.syntax.tree import Node
from ...text.terms.language import Language, Meaning
from ...text.terms.tree_values import TreeValues
from ...theories.algebraic.branches import branch
from ...theories.calculus.recognition import recognised
from ..array.riordan_array import RiordanArray
from .from_tables import array_from_rows, guess_array

#: The coefficient `c_{ij}` for each `(i, j)`.
_Stencil = dict[tuple[int, int], Coefficient]

#: The general rule is read at this entry and its neighbours, and that of column 0 in the same rows.
_ROW, _COLUMN = 60, 24
#: A rule that reaches further than this is taken to have a sum with no fixed number of terms.
_FARTHEST_REACH = 12
#: Any other rule is guessed from so many rows.
_GUESSED_ROWS = 24


class _Rule:
    """The recurrence of a ``source``, and the array that has its ``first_rows``."""

    def __init__(self, source: OfRules, first_rows: RiordanArray) -> None:
        self._definition, self._first_rows = source.definition, first_rows
        self._ring, self._weights = first_rows._ring, first_rows._weights
        self._domain = source.domain
        #: The formula of the rule with the name T, and with 0 for each entry.
        self._body = source.with_entries(Node("indexed", "T").with_parts)
        self._forcing = source.with_entries(lambda indices: number(0))

    def stencil(self, n: int, k: int) -> _Stencil:
        """Return the coefficients of the rule at one place. Each is its value if one entry is 1, and all others 0."""
        language, body = Language(self._domain), self._body
        entries: dict[tuple[int, ...], int] = defaultdict(int)
        language.meanings["T", 2] = Meaning(symbol, lambda *place: entries[place])
        values, point = TreeValues(language), dict(zip(self._definition.arguments, (n, k)))
        constant, found = values.at(body, point), {}
        for row, column in list(entries):
            if max(n - row, abs(column - k)) > _FARTHEST_REACH:
                raise GaveUp("the rule has no fixed number of terms")
            entries[row, column] = 1
            if column >= 0 and (c := values.at(body, point) - constant):
                found[n - row, column - k] = (
                    c * self._weights.ratio(row, column) / self._weights.ratio(n, k)
                )
            entries[row, column] = 0
        return found

    def by_kernel(self, stencil: _Stencil) -> tuple[GeneratingFunction, GeneratingFunction]:
        """Return `d` and `h` for constant coefficients."""
        working, x = self._domain.working, self._ring.gen()
        columns = [0, *(j for _, j in stencil)]
        rows = [working.ring(int(j == 0)) for j in range(min(columns), max(columns) + 1)]
        for (i, j), c in stencil.items():
            rows[j - min(columns)] -= working.ring([c]) << i
        count = int(self._first_rows._pair.known_rows())
        h = x._new(recognised(branch(working, rows, self._first_rows._h._working_terms(count))))
        # What the rule of column 0 has beside its entries is the series of kernel * d, from some row on.
        first = self.stencil(_ROW, 0)
        if first != self.stencil(_ROW + 1, 0):
            return self._column_0(count), h
        kernel = x**0 - sum(
            (self._domain.lower(c) * x**i * h**j for (i, j), c in first.items()), 0 * x
        )
        n, k = self._definition.arguments
        rest = over(with_values(self._forcing, {k: number(0)}), self._weights.tree(symbol(n)))
        start = (kernel * self._first_rows._d)._working_terms(count)
        d = x._new(series_of_tree(Language(self._domain), rest, n, start)) / kernel
        return d._new(recognised(d._recipe)), h

    def _column_0(self, count: int) -> GeneratingFunction:
        """Return `d`, if column 0 has a recurrence that names no other column."""
        (n, k), body = self._definition.arguments, self._body
        holds = partial(TreeValues(Language(self._domain)).holds_at, point={n: _ROW, k: 0})
        value = next(
            value for value, region in zip(body.parts[::2], body.parts[1::2]) if holds(region)
        )

        def as_term(node: Node) -> Node:
            if (
                node.kind != "indexed"
                or (column := integer_in(node.parts[1])) is None
                or column > 0
            ):
                return node
            return number(0) if column else node.with_parts(node.parts[:1])

        right = rebuilt(with_values(value, {k: number(0)}), as_term)
        recurrence = Node(
            "claim", None, (related(Node("indexed", "T", (symbol(n),)), "=", right), ALWAYS)
        )
        terms = self._ring.from_recurrence(
            recurrence, [self._first_rows[i, 0] for i in range(count)]
        )
        return self._weights.series_of(terms)

    def _equation(self, k: int, x: FlatFraction, h: FlatFraction) -> list[FlatFraction]:
        r"""Return `a, b, c` with `a\, x d'/d + b\, x h'/h = c`, from the rule of one column."""
        here, below = self.stencil(_ROW, k), self.stencil(_ROW + 1, k)
        a, b, c = x**0, k * x**0, 0 * x
        for i, j in {*here, *below}:
            value = _ROW * here.get((i, j), 0)
            slope = (_ROW + 1) * below.get((i, j), 0) - value
            term = x**i * h**j
            a, b, c = (
                a - slope * term,
                b - slope * (k + j) * term,
                c + (value - slope * (_ROW - i)) * term,
            )
        return [a, b, c]

    def by_derivatives(self) -> tuple[GeneratingFunction, GeneratingFunction]:
        """Return `d` and `h` for coefficients that are linear in `n`."""
        x, y = PolynomialRing(self._domain.work, ["x_", "h_"]).fraction_field().gens()
        (a, b, c), (p, q, r) = (self._equation(k, x, y) for k in (_COLUMN, _COLUMN + 1))
        scale = x * (a * q - b * p)
        h = self._solution(y * (a * r - c * p) / scale)
        d = (
            self._first_rows[0, 0]
            * self._at((c * q - b * r) / scale, self._ring.gen(), h).integral().exp()
        )
        return d._new(recognised(d._recipe)), h._new(recognised(h._recipe))

    def _at(
        self, f: FlatFraction, x: GeneratingFunction, h: GeneratingFunction
    ) -> GeneratingFunction:
        """Return a rational function of `x` and `h`, at two series."""
        top, bottom = (
            sum(
                (self._domain.lower(c) * x**i * h**j for (i, j), c in p.dict().items()),
                self._ring.zero(),
            )
            for p in (f.numerator(), f.denominator())
        )
        return top / bottom

    def _solution(self, slope: FlatFraction) -> GeneratingFunction:
        """Return the `h` with this derivative and `h(0) = 0`, if the equation is separable or linear."""
        x, zero, (u, v) = self._ring.gen(), self._ring.zero(), slope.parent().gens()
        if slope * slope(0, 0) == slope(u, 0) * slope(0, v) != 0:
            time = (self._at(slope, x, zero) / self._at(slope, zero, zero)).integral()
            return (~self._at(slope, zero, x)).integral().reverse()(time)
        if slope.derivative(v, 2):
            raise GaveUp("the equation for h is neither separable nor linear")
        factor = self._at(slope.derivative(v), x, zero).integral().exp()
        return factor * (self._at(slope, x, zero) / factor).integral()


def suggested_array(source: OfRules, first_rows: RiordanArray) -> RiordanArray:
    """Return an exact array that starts with some rows, and may have the recurrence of a source."""
    rule = _Rule(source, first_rows)
    with suppress(ValueError, ZeroDivisionError):
        stencil = rule.stencil(_ROW, _COLUMN)
        is_constant = stencil == rule.stencil(_ROW + 1, _COLUMN + 2)
        d, h = rule.by_kernel(stencil) if is_constant else rule.by_derivatives()
        return first_rows.parent()._new(d, h, False)._in_fitting_parent()
    try:
        return guess_array(
            array_from_rows(
                first_rows.parent(), source.first_rows(source.domain.affordable(_GUESSED_ROWS))
            )
        )
    except ValueError:
        raise GaveUp("no closed form was found for its first columns") from None


def require_determined(source: OfRules) -> None:
    """Give up, unless the checker sees that each entry rests on finitely many others."""
    n, k = map(symbol, source.definition.arguments)
    entry = source.entry_tree(n, k)
    goal = equation(entry, source.definition.body, between(number(0), k, n))
    with budget():
        Derivation(Language(source.domain)).add(Step("definition", goal))
