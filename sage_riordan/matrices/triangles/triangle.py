r"""
The class of all infinite lower triangular matrices.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from itertools import chain
from types import ModuleType
from typing import Any, NoReturn

from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.element import Matrix, Vector
from sage.structure.sage_object import SageObject

from ...base.fields.towers import common_field, parameters
from ...base.support.arguments import flag, integer, substitutions
from ...base.support.interrupts import holding_interrupts, holds_interrupts
from ...base.support.saving import restores, saved
from ...base.support.truth import NO, UNDECIDED, Truth, Verdict
from ...base.support.types import Coefficient, Field, FormulaLike, Reduction, Row, SeriesLike
from ...series.element.generating_function import GeneratingFunction
from ...series.element.parameters import Replacement
from ...series.rings.ring import GeneratingFunctionRing
from ...text.syntax.tree import Node
from ...text.syntax.vocabulary import index_names
from ...text.terms.language import NotATerm
from ...text.terms.recursions import OpenTerm
from ...text.writing.sentences import Sentence
from ..methods.line_sums import Pair
from ..methods.lower_triangular import LowerTriangular
from ..methods.row_access import HINTS
from ..weights import EXPONENTIAL, ORDINARY, Weights
from .bivariate import at_y_equal_x, column_of_fraction
from .comparison import compare_sources
from .constructions import SOURCES, Inverse, Multiple, OfArray, Part, Product, Reversal, Source, Sum
from .of_rules import OfRules
from .rule_input import source_of_rules
from .triangle_input import ring_over, source_of

#: So many rows are printed.
_SHOWN_ROWS = 4


def _riordan_arrays() -> ModuleType:
    """Return the module that turns triangles into arrays. Those come later, so it is imported late."""
    from ...riordan.groups import of_triangles

    return of_triangles


def _has_rules(source: Source) -> bool:
    return isinstance(source, OfRules) or any(
        _has_rules(inner) for inner in source.inner if isinstance(inner, Source)
    )


@holds_interrupts
class Triangle(LowerTriangular, SageObject):
    r"""
    Any infinite lower triangular matrix. Triangles add, multiply and invert, row by row on demand.

    ``T + U``, ``2*T`` and ``T.reversal()`` give one, and :meth:`riordan` goes back.

    INPUT:

    - ``data`` -- an array; a bivariate generating function in `x` and `y`, as text, a symbolic
      expression or a series over `K(y)`; a function of `n` and `k`; or a list of the first rows
    - ``base_ring`` -- the field; by default, one that holds the data, or ``QQ`` for a function
    - ``exponential`` -- boolean (default: ``False``); whether the generating function is exponential
    - ``name`` -- string (default: ``'y'``); the variable that marks the columns

    EXAMPLES::

        sage: from sage_riordan import Triangle, riordan_arrays
        sage: T = Triangle("1/(1 - x - xy)"); T
        Triangle with the rows [1], [1, 1], [1, 2, 1], [1, 3, 3, 1], ...
        sage: (T + riordan_arrays.Delannoy()).row(3)
        [2, 8, 8, 2]
        sage: (~Triangle(lambda n, k: n - k + 1)).row(3)
        [0, 1, -2, 1]
    """

    _source: Source

    def __init__(
        self, data: Any, base_ring: Field = None, exponential: bool = False, name: str = "y"
    ) -> None:
        self._source = (
            data
            if isinstance(data, Source)
            else source_of(data, base_ring, flag(exponential, "exponential"), str(name))
        )
        if base_ring is not None:
            self._source = self.change_ring(base_ring)._source
        self._ring, self._weights = self._source.ring, self._source.weights

    @staticmethod
    @holding_interrupts
    def from_formula(
        rules: FormulaLike, base_ring: Field = None, where: Mapping[str, Any] | None = None
    ) -> Triangle:
        r"""
        Return the triangle of a formula in `n` and `k`, or of a recurrence with its initial values.

        Entries outside the triangle are 0, and a narrow rule comes before a wide one. If the rules
        leave an entry open, the error names it. For the details, see the
        manual's page "Triangles from their rules".

        INPUT:

        - ``rules`` -- text, such as a title in the OEIS; or a symbolic expression
        - ``base_ring`` -- the field; by default, one that holds the constants and the other letters
        - ``where`` -- (optional) dictionary; the sequences, arrays and series that the text names

        .. SEEALSO::

            :func:`riordan_array`, which reads the same text and finds the pair

        EXAMPLES::

            sage: from sage_riordan import Triangle
            sage: Triangle.from_formula("binomial(n, k)^2").row(4)
            [1, 16, 36, 16, 1]
            sage: E = Triangle.from_formula("T(n,k) = (k+1) T(n-1,k) + (n-k+1) T(n-1,k-1), T(0,0) = 1")
            sage: E.row(4)
            [1, 26, 66, 26, 1]
            sage: E.satisfies("Sum_{k=0..n} T(n,k) = (n+1)!")
            True
            sage: Triangle.from_formula("T(n,k) = T(n-1,k-1) + T(n-1,k) for 0 < k < n, T(n,0) = 1")
            Traceback (most recent call last):
            ...
            ValueError: the rules do not determine T(1,1); give it, or widen a range
        """
        try:
            return Triangle(source_of_rules(rules, base_ring, where or {}), base_ring)
        except OpenTerm as error:
            raise ValueError(str(error)) from None

    def __reduce__(self) -> Reduction:
        source = self._source
        return saved("Triangle", source.tag, source.ring, source.parts, source.settings)

    def __getattr__(self, name: str) -> NoReturn:
        hint = (
            f"; {HINTS[name]}"
            if name in HINTS
            else "; riordan() gives the Riordan array, if it is one"
        )
        raise AttributeError(f"a Triangle has no method {name!r}{hint}")

    def _shown_rows(self) -> list[Row]:
        with suppress(ValueError, ArithmeticError):  # an inverse may meet a zero
            return self.rows(int(min(_SHOWN_ROWS, self._source.known_rows())))
        return []

    def _repr_(self) -> str:
        return "Triangle with the rows " + ", ".join([*map(repr, self._shown_rows()), "..."])

    def _latex_(self) -> str:
        return str(latex(self.table(len(self._shown_rows()))))

    def _over(self, ring: GeneratingFunctionRing) -> Triangle:
        return self if ring is self._source.ring else Triangle(self._source.over(ring, {}))

    def _beside(self, other: LowerTriangular) -> tuple[Triangle, Triangle]:
        """Return both triangles over one field."""
        ring = ring_over(common_field(self.base_ring(), other.base_ring()))
        return self._over(ring), as_triangle(other)._over(ring)

    def __add__(self, other: object) -> Triangle:
        if isinstance(other, (int, Integer)) and other == 0:  # where sum() starts
            return self
        if not isinstance(other, LowerTriangular):
            raise TypeError("only a triangle can be added to a triangle; the identity is T^0")
        pair = self._beside(other)
        terms = (T._source.parts if isinstance(T._source, Sum) else [T] for T in pair)
        return Triangle(Sum(pair[0]._source.ring, chain.from_iterable(terms)))

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, (GeneratingFunction, Vector, Matrix)):
            return self._times_sequence(other)
        if isinstance(other, LowerTriangular):
            pair = self._beside(other)
            return Triangle(Product(pair[0]._source.ring, pair))
        c = self._source.ring._extended_by(other) if self._source.ring._takes(other) else None
        if c is None or not c._is_constant():
            raise TypeError(
                "a triangle is multiplied by a number or a triangle; to act on a series, type T(s)"
            )
        return Triangle(Multiple(c.parent(), [self._over(c.parent()), c]))

    def __truediv__(self, other: Any) -> Triangle:
        if isinstance(other, GeneratingFunction):
            raise TypeError(
                "a triangle is divided by a number or a triangle; (~T)(s) solves for a series"
            )
        return self * (
            ~as_triangle(other) if isinstance(other, LowerTriangular) else ZZ.one() / other
        )

    def __invert__(self) -> Triangle:
        source = self._source
        if isinstance(source, Inverse):
            return source.parts[0]
        inverse = Triangle(Inverse(source.ring, [self]))
        inverse.rows(int(min(_SHOWN_ROWS, source.known_rows())))  # an early zero is refused now
        return inverse

    def __pow__(self, exponent: int) -> Triangle:
        if (m := integer(exponent, "the exponent")) < 0:
            return (~self) ** -m
        if m <= 1:
            return self if m else Triangle(_riordan_arrays().identity_array(self._source))
        half = self ** (m // 2)
        return half * half * self if m % 2 else half * half

    @cached_property
    def _acting(self) -> Source:
        """The source that acts on series: that of a Riordan array, if this is proved to be one."""
        if not isinstance(self._source, OfArray):
            with suppress(ValueError, ArithmeticError):
                return OfArray(
                    self._source.ring, [_riordan_arrays().array_of(self, [self._weights])]
                )
        return self._source

    @cached_property
    def _best_source(self) -> Source:
        """The source with the best formulas: for rules, that of the array that they are proved to give."""
        if isinstance(self._source, OfRules):
            with suppress(ValueError, ArithmeticError):
                return OfArray(self._source.ring, [self.riordan()])
        return self._source

    def __call__(self, s: SeriesLike) -> GeneratingFunction:
        r"""
        Return the matrix times the sequence of a series, which is exponential if the triangle is.

        INPUT:

        - ``s`` -- a series in any form

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: (2*riordan_arrays.Pascal())("1/(1-x)")
            2/(1 - 2*x)
        """
        s = self._source.ring._extended_by(s)
        T = self._over(s.parent())
        if (image := T._acting.act(s)) is not None:
            return image
        rows = _RowProducts(T, T._weights.sequence_of(s))
        return T._weights.series_of(s.parent().from_coefficients(rows))

    def _function_as(self, weights: Weights) -> GeneratingFunction | None:
        return self._best_source.function_as(weights)

    def _entry_tree(self, n: Node, k: Node) -> Node:
        if isinstance(self._source, OfRules) and self._source.is_recursive:
            return self._best_source.entry_tree(n, k)
        try:
            return self._source.entry_tree(n, k)
        except NotATerm:
            return self._acting.entry_tree(n, k)

    def _positivity_criterion(self) -> list[Sentence] | None:
        if isinstance(self._source, Product):  # by the formula of Cauchy and Binet
            first, second = (part._positivity_criterion() for part in self._source.parts)
            return (
                first
                and second
                and [
                    *first,
                    *second,
                    ["So is the product of the two, by the formula of Cauchy and Binet."],
                ]
            )
        return (
            self._acting.parts[0]._positivity_criterion()
            if isinstance(self._acting, OfArray)
            else None
        )

    def _weighted_sums(self, y: Coefficient) -> GeneratingFunction:
        if (F := self._function_as(self._weights)) is None:
            return super()._weighted_sums(y)
        return self._ring(F.subs({F.base_ring().variable_name(): y}))

    def _diagonal_sums(self) -> GeneratingFunction:
        found = super()._diagonal_sums()
        F = (
            self._function_as(ORDINARY)
            if found._recipe.calls_user and self._weights is ORDINARY
            else None
        )
        return found if F is None else at_y_equal_x(F, self._ring, found)

    def _along(self, step: Pair, start: Pair) -> GeneratingFunction:
        found, (n, k) = super()._along(step, start), start
        is_line = step in ((1, 0), (1, 1)) and min(n, k, n - k if step[1] else 0) >= 0
        if not (found._recipe.calls_user and is_line and self._weights is ORDINARY):
            return found
        F = (self.reversal() if step[1] else self)._function_as(ORDINARY)
        column = None if F is None else column_of_fraction(F, n - k if step[1] else k, self._ring)
        return found if column is None else column.shift(-n)

    def reversal(self) -> LowerTriangular:
        r"""
        Return the :class:`Triangle` whose rows are these, read from right to left.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Catalan().reversal().rows(4)
            [[1], [1, 1], [1, 2, 2], [1, 3, 5, 5]]
        """
        source = self._source
        return (
            source.parts[0]
            if isinstance(source, Reversal)
            else Triangle(Reversal(source.ring, [self]))
        )

    def _compare(self, other: LowerTriangular) -> Truth:
        left, right = self._beside(other)
        return compare_sources(left._best_source, right._best_source)

    def equals(self, other: LowerTriangular) -> Verdict:
        r"""
        Return ``True`` or ``False`` with proof, and otherwise ``Unknown``.

        ``True`` needs both generating functions, or formulas for the entries of triangles from rules.
        Wherever ``==`` is ``False``, so is this.

        INPUT:

        - ``other`` -- an array or a triangle

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: D = riordan_arrays.Delannoy()
            sage: D.reversal().equals(D)
            True
        """
        other = other if isinstance(other, LowerTriangular) else Triangle(other)
        answer, (left, right) = self._compare(other), self._beside(other)
        if answer is UNDECIDED and (_has_rules(left._source) or _has_rules(right._source)):
            n, k = index_names(parameters(left.base_ring()))[:2]
            return left.satisfies(f"T({n},{k}) = U({n},{k})", where={"U": right})
        return answer.verdict()

    def __eq__(self, other: object) -> bool:
        with suppress(TypeError):  # there is no common field
            return isinstance(other, LowerTriangular) and self._compare(other) is not NO
        return False

    def __hash__(self) -> int:
        known = self._source.known_rows()
        return hash((self[0, 0] if known else 0, known))

    def riordan(self, exponential: bool | None = None) -> LowerTriangular:
        r"""
        Return the Riordan array that this is proved to be.

        Otherwise a ``ValueError`` names the first entry that does not fit, or says that it cannot tell.

        INPUT:

        - ``exponential`` -- whether to look for an exponential array; by default, whether the
          triangle was made of exponential ones. For one from rules, both kinds are tried

        ALGORITHM:

        Columns 0 and 1 leave one candidate, which is compared with the triangle. In closed form it
        comes from `F(x, 0) = d`, and `F(x, 1) = d/(1 - h)` or `d e^h`.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: P = riordan_arrays.Pascal()
            sage: (P + P.reversal()).riordan()
            T(2 | 1 - x)
        """
        if exponential is not None:
            kinds: list[Weights] = [EXPONENTIAL if flag(exponential, "exponential") else ORDINARY]
        else:
            kinds = (
                [ORDINARY, EXPONENTIAL] if isinstance(self._source, OfRules) else [self._weights]
            )
        return _riordan_arrays().array_of(self, kinds)

    def base_ring(self) -> Field:
        r"""
        Return the field of the entries.

        EXAMPLES::

            sage: from sage_riordan import Triangle
            sage: Triangle("1/(1 - x - xy)").base_ring()
            Rational Field
        """
        return self._source.ring.base_ring()

    def change_ring(self, field: Field) -> Triangle:
        r"""
        Return the same triangle over another field.

        INPUT:

        - ``field`` -- a field of characteristic zero

        EXAMPLES::

            sage: from sage_riordan import Triangle
            sage: Triangle([[1/2]]).change_ring(RDF).rows(1)
            [[0.5]]
        """
        return self._over(ring_over(field))

    def subs(self, in_dict: object = None, **named: SeriesLike) -> Triangle:
        r"""
        Return the triangle with parameters replaced, over the field that is left.

        INPUT:

        - ``in_dict``, ``named`` -- the values of parameters, as a dictionary or by name

        EXAMPLES::

            sage: from sage_riordan import Triangle
            sage: Triangle("1/(1 - ax - xy)").subs(a=2).row(2)
            [4, 4, 1]
        """
        if not (values := substitutions(in_dict, named)):
            return self
        ring = ring_over(Replacement(self._source.ring, values).ring.base_ring())
        return Triangle(self._source.over(ring, values))

    substitute = subs


def as_triangle(matrix: LowerTriangular) -> Triangle:
    return matrix if isinstance(matrix, Triangle) else Triangle(matrix)


@restores("row products")
class _RowProducts:
    """The function that multiplies row `n` by the terms of a series."""

    def __init__(self, triangle: Triangle, series: GeneratingFunction) -> None:
        self.triangle, self.series = triangle, series

    def __reduce__(self) -> Reduction:
        return saved("row products", self.triangle, self.series)

    def __call__(self, n: Coefficient) -> Coefficient:
        return sum(a * b for a, b in zip(self.triangle.row(n), self.series[: n + 1]))


@restores("Triangle")
def _restore_triangle(
    tag: str,
    ring: GeneratingFunctionRing,
    parts: tuple[Part, ...],
    settings: tuple[Any, ...],
) -> Triangle:
    return Triangle(SOURCES[tag](ring, parts, *settings))
