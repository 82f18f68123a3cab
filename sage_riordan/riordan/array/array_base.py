r"""
The parts of a Riordan array, and the group law.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import inf

from sage.structure.parent import Parent

from ...base.support.arguments import integer
from ...base.support.interrupts import holds_interrupts
from ...base.support.saving import saved
from ...base.support.truth import NO
from ...base.support.types import Reduction, Self
from ...matrices.group_law.family_elements import FamilyElement
from ...matrices.weights import EXPONENTIAL, ORDINARY
from ...recipes.flat_data import to_steps
from ...recipes.rationals import simplest
from ...series.element.generating_function import GeneratingFunction
from ...theories.calculus import operations as ops
from ..mathematics.pair_law import pair_inverse, pair_product
from ..rows.pair import SeriesPair
from ..rows.pair_rows import PairRows


@holds_interrupts
class ArrayBase(FamilyElement):
    """A :class:`.SeriesPair` as an element of a Sage group."""

    def __init__(self, parent: Parent, pair: SeriesPair) -> None:
        super().__init__(parent)
        self._pair, self._is_luzon, self._source = pair, pair.is_luzon, PairRows(pair)

    def _given(self) -> Sequence[GeneratingFunction]:
        return self._pair.given

    def _classical(self) -> Sequence[GeneratingFunction]:
        return self._d, self._h

    def _like(self, parent: Parent, series: Iterable[GeneratingFunction]) -> Self:
        return parent._new(*series, self._is_luzon)

    def _checked_like(self, group: Parent, series: Iterable[GeneratingFunction]) -> Self:
        first, second = series
        if self._is_luzon and not second.is_unit():
            raise ValueError("these values make a pole: g(0) is zero there")
        return self._like(group, (first, second))._in_fitting_parent()

    def _act(self, s: GeneratingFunction) -> GeneratingFunction:
        d, h = map(s.parent(), (self._d, self._h))
        return d * s._new(ops.compose(s._recipe, h._recipe))

    def __reduce__(self) -> Reduction:
        steps = to_steps(*(simplest(part._recipe) for part in self._pair.given))
        return saved("RiordanArray", self.parent(), self._is_luzon, *steps)

    def _in_fitting_parent(self) -> Self:
        """Return this new array in the group if it has an inverse, and else in the monoid."""
        return self._in(self._group if self._is_invertible() else self._group._monoid())

    @property
    def _d(self) -> GeneratingFunction:
        return self._pair.d

    @property
    def _u(self) -> GeneratingFunction:
        return self._pair.u

    @property
    def _h(self) -> GeneratingFunction:
        return self._pair.h

    def _is_invertible(self) -> bool:
        """Return whether the diagonal certainly has no zero."""
        return self._d._start_is_zero() is NO and self._u._start_is_zero() is NO

    def _require_group(self, what: str) -> None:
        """Refuse ``what`` for an array outside the group."""
        for name, part in (("d(0)", self._d), ("h'(0)", self._u)):
            if part._recipe.prec and not part.is_unit():
                raise ValueError(
                    f"this array has no {what}: {name} is zero, so its diagonal has zeros "
                    "and it lies outside the Riordan group"
                )

    def _require_ordinary(self, what: str) -> None:
        if self._weights is not ORDINARY:
            raise ValueError(
                f"{what} not defined for {self._weights.adjective}arrays, because of their weights"
            )

    def f(self) -> GeneratingFunction:
        r"""
        Return the series `f` of `T(f \mid g)`.

        EXAMPLES::

            sage: from sage_riordan import riordan_array
            sage: riordan_array("(1, x/(1-x))").f()
            1 - x
        """
        return self._pair.luzon[0]

    def g(self) -> GeneratingFunction:
        r"""
        Return the series `g` of `T(f \mid g)`.

        EXAMPLES::

            sage: from sage_riordan import riordan_array
            sage: riordan_array("(1, x(1+x))").g()
            1/(1 + x)
        """
        return self._pair.luzon[1]

    def d(self) -> GeneratingFunction:
        r"""
        Return `d = f/g`, the first series of the classical pair.

        EXAMPLES::

            sage: from sage_riordan import RiordanGroup
            sage: RiordanGroup(QQ).pascal().d()
            1/(1 - x)
        """
        return self._d

    def h(self) -> GeneratingFunction:
        r"""
        Return `h = x/g`, the second series of the classical pair.

        EXAMPLES::

            sage: from sage_riordan import RiordanGroup
            sage: RiordanGroup(QQ).pascal().h()
            x/(1 - x)
        """
        return self._h

    def is_exponential(self) -> bool:
        r"""
        Return whether the entries carry the weights `n!/k!`.

        EXAMPLES::

            sage: from sage_riordan import riordan_array
            sage: riordan_array("[e^x, x]").is_exponential()
            True
        """
        return self._weights is EXPONENTIAL

    def _mul_(self, other: ArrayBase) -> Self:
        return type(self)(self.parent(), pair_product(self._pair, other._pair))

    def __invert__(self) -> Self:

        self._require_group("inverse")
        return type(self)(self.parent(), pair_inverse(self._pair))

    def shift(self, m: int) -> Self:
        r"""
        Return `T(f g^m \mid g)`: for an ordinary array, this one with ``m`` more columns on the left.

        A negative ``m`` deletes rows and columns instead (Proposition 6).

        INPUT:

        - ``m`` -- integer; the number of columns to add

        REFERENCES:

        - [Luz2010]_, Proposition 6

        EXAMPLES::

            sage: from sage_riordan import RiordanGroup
            sage: P = RiordanGroup(QQ).pascal()
            sage: P.shift(1).rows(3), P.shift(-1).rows(3)
            ([[1], [0, 1], [0, 1, 1]], [[1], [2, 1], [3, 3, 1]])
        """
        m = integer(m, "the shift")
        first, second = self._pair.given
        factor = second**m if self._is_luzon else self._u**-m
        return self.parent()._over(self._group)._new(first * factor, second, self._is_luzon)

    def factorization(self) -> tuple[Self, Self]:
        r"""
        Return `T(f \mid 1)` and `T(1 \mid g)`, whose product is this array.

        EXAMPLES::

            sage: from sage_riordan import RiordanGroup
            sage: RiordanGroup(QQ)("1 + x", "1 - x").factorization()
            (T(1 + x | 1), T(1 | 1 - x))
        """
        self._require_group("factorization")
        return self._group(self.f(), 1), self._group(1, self.g())

    def _pairs_to_compare(
        self, other: Self
    ) -> Iterable[tuple[GeneratingFunction, GeneratingFunction]]:
        """Return the given series where they will do: converting would lose a term of truncated input."""
        exact = all(part._recipe.prec == inf for part in self._pair.given + other._pair.given)
        if self._is_luzon == other._is_luzon and (
            exact or self._pair.given[0] is other._pair.given[0]
        ):
            return zip(self._pair.given, other._pair.given)
        return super()._pairs_to_compare(other)
