r"""
The elements of :class:`~.ring.GeneratingFunctionRing`.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.parent import Parent
from sage.symbolic.expression import Expression

from ...base.support.arguments import size, substitutions
from ...base.support.interrupts import holds_interrupts
from ...base.support.memory import OBJECT_BYTES, factorial_bytes, require_bytes
from ...base.support.truth import NO
from ...base.support.types import Coefficient, Field, SeriesLike
from ...recipes.rationals import fraction_degree, is_polynomial, simplest
from ...recipes.steps import Weighted
from ...text.reading.containers import in_order
from ...text.reading.sage_objects import variable_names_in
from ...text.syntax.from_objects import is_symbolic
from ...text.syntax.tree import Node
from ...text.writing.series_text import series_tree
from ...text.writing.writer import as_latex, as_text
from ...theories.algebraic.minimal_polynomials import small_equation
from ...theories.calculus import operations as ops
from ...theories.elementary.simplification import simplified
from .arithmetic import as_ready
from .function_methods import SeriesFunctions
from .moments import SeriesMoments
from .parameters import Replacement
from .protocols import SeriesProtocols
from .sage_names import SeriesNames
from .sequences import SeriesSequences


@holds_interrupts
class GeneratingFunction(
    SeriesProtocols, SeriesSequences, SeriesNames, SeriesMoments, SeriesFunctions
):
    r"""
    An exact power series, whose terms are computed when they are asked for.

    Besides the methods below, it has ``sin``, ``cosh``, ``arctan`` and the other
    functions of the manual's page "Getting data in and out",
    so that Sage's functions of those names apply.

    EXAMPLES::

        sage: from sage_riordan import GeneratingFunctionRing
        sage: S.<x> = GeneratingFunctionRing(QQ)
        sage: c = (1 - sqrt(1 - 4*x))/(2*x)
        sage: c[:7]
        [1, 1, 2, 5, 14, 42, 132]
        sage: 1/(2 - c)
        (1 - 4*x + sqrt(1 - 4*x))/(2 - 8*x)
        sage: tan(x).reverse(), (x + tan(x)).reverse()
        (arctan(x), 1/2*x - 1/48*x^3 + 1/1920*x^5 + ...)
    """

    def _repr_(self) -> str:
        return as_text(self._tree())

    def _latex_(self) -> str:
        return as_latex(self._tree())

    def _tree(self) -> Node:
        return series_tree(self.parent()._domain, self._recipe, self.parent().variable_name())

    def _symbolic_(self, ring: Parent) -> Expression:
        return self.symbolic()

    def __call__(self, inner: SeriesLike | None = None, **named: SeriesLike) -> Any:
        r"""
        Return the composition with ``inner``, which starts with 0 unless this series is rational.

        At a number, the result is a number.

        INPUT:

        - ``inner`` -- (optional) a series in any form, or a number
        - ``named`` -- the same, under the name of the variable

        ALGORITHM:

        Brent and Kung's method [BK1978]_.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S.<x> = GeneratingFunctionRing(QQ)
            sage: (1/(1 - x))(x/(1 - x))
            (1 - x)/(1 - 2*x)
            sage: exp(x)(0), (1/(1 - x))(1/2)
            (1, 2)
        """
        if named and inner is None:
            return self.subs(named)
        pair = self._beside(
            self.parent()._extended_by(inner) if isinstance(inner, (str, list)) else inner
        )
        if pair is None or named:
            raise TypeError(f"cannot compose a series with {inner!r}")
        outer, value = pair
        if value._start_is_zero() is NO:
            small_equation(
                simplified(outer._recipe), 1
            )  # only a fraction will do, and it may prove to be one
        result = outer._new(ops.compose(outer._recipe, value._recipe))
        constant = is_polynomial(value._recipe) and fraction_degree(value._recipe) <= 0
        is_number = constant and (is_symbolic(inner) or not variable_names_in(as_ready(inner))[1])
        return result[0] if is_number else result

    def subs(self, in_dict: Any = None, **named: SeriesLike) -> Any:
        r"""
        Return the series with values for its parameters, or its composition with one for the variable.

        The result lies over the field that is left. A value that makes a pole is an error.

        INPUT:

        - ``in_dict`` -- (optional) a dictionary, an equation such as ``x == 2*x``, or a list of
          equations
        - ``named`` -- the same, as keywords

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S.<x> = GeneratingFunctionRing(QQ)
            sage: (1/(1 - x)).subs(x=2*x), (1/(1 - x)).subs({x: -x})
            (1/(1 - 2*x), 1/(1 + x))
            sage: GeneratingFunctionRing(QQ["a"].fraction_field())("(1 - 4x)^a").subs(a=-1/2)
            1/sqrt(1 - 4*x)
        """
        values = substitutions(in_dict, named)
        inner = values.pop(self.parent().variable_name(), None)
        result = Replacement(self.parent(), values)(self) if values else self
        return result if inner is None else result(inner)

    substitute = subs

    def change_ring(self, field: Field) -> GeneratingFunction:
        r"""
        Return the same series over another field.

        INPUT:

        - ``field`` -- a field of characteristic zero

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("exp(x)").change_ring(RDF)[2]
            0.5
        """
        return self.parent().change_ring(field)(self)

    def reverse(self) -> GeneratingFunction:
        r"""
        Return the compositional inverse. ``revert`` and ``compositional_inverse`` are the same.

        ALGORITHM:

        FLINT's reversion over ``QQ``, and Lagrange's formula in baby and giant steps elsewhere
        [Joh2015]_. An algebraic result follows its recurrence.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S.<x> = GeneratingFunctionRing(QQ)
            sage: (x*exp(-x)).reverse()[:5]
            [0, 1, 1, 3/2, 8/3]
        """
        return self._new(ops.reverse(self._recipe))

    revert = compositional_inverse = reverse

    def sqrt(self) -> GeneratingFunction:
        r"""
        Return the square root whose first term is the principal root of this one's.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S.<x> = GeneratingFunctionRing(QQ)
            sage: sqrt(4 + x)[:3], sqrt(x^2 + x^3)[:4]
            ([2, 1/4, -1/64], [0, 1, 1/2, -1/8])
        """
        return self ** QQ((1, 2))

    def exp(self) -> GeneratingFunction:
        r"""
        Return the exponential.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S.<x> = GeneratingFunctionRing(QQ)
            sage: exp(exp(x) - 1).egf_to_ogf()[:7]
            [1, 1, 2, 5, 15, 52, 203]
        """
        return self._new(ops.exp(self.parent()._domain, self._recipe))

    def log(self) -> GeneratingFunction:
        r"""
        Return the logarithm.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S.<x> = GeneratingFunctionRing(QQ)
            sage: log(1/(1 - x))[:4]
            [0, 1, 1/2, 1/3]
        """
        return self._new(ops.log(self.parent()._domain, self._recipe))

    def derivative(self, order: object = 1, *more: object) -> GeneratingFunction:
        r"""
        Return the derivative of this ``order``. The variable may stand for order 1.

        INPUT:

        - ``order`` -- nonnegative integer, or the variable (default: ``1``)
        - ``more`` -- more of these, as in ``diff(s, x, 2)`` or ``diff(s, x, x)``

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S.<x> = GeneratingFunctionRing(QQ)
            sage: sqrt(1 - 4*x).derivative()
            -2/sqrt(1 - 4*x)
        """
        recipe = simplest(self._recipe)
        count, after_variable = 0, False
        for item in (order, *more):  # a number after the variable says how often that stands
            is_variable = str(item) == self.parent().variable_name()
            count += 1 if is_variable else size(item, "the order") - after_variable
            after_variable = is_variable
        if is_polynomial(recipe) and count > fraction_degree(recipe):
            return self.parent().zero()
        # Each derivative on the way keeps its terms, and the last has a factorial in its first.
        require_bytes(
            count * (OBJECT_BYTES + factorial_bytes(count)), f"the derivative of order {count}"
        )
        for _ in range(count):
            recipe = ops.derivative(recipe)
        return self._new(recipe)

    diff = differentiate = derivative

    def integral(
        self, variable: object = None, *, constants: Iterable[Coefficient] | None = None
    ) -> GeneratingFunction:
        r"""
        Return the integral that vanishes at 0. Only the series ``variable`` may be named.

        INPUT:

        - ``variable`` -- (optional) the variable of the series
        - ``constants`` -- (optional) a list; as for Sage's lazy series, the series is then integrated
          once for each item, and these are the value and the first derivatives of the result at 0

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("1/(1 + x^2)").integral()[:6]
            [0, 1, 0, -1/3, 0, 1/5]
            sage: GeneratingFunctionRing(QQ)(6).integral(constants=[5, 7, 1])[:4]
            [5, 7, 1/2, 1]
        """
        if variable is not None and str(variable) != self.parent().variable_name():
            raise ValueError(f"the series can be integrated in {self.parent().gen()} only")
        if constants is None:
            return self._new(ops.integral(self._recipe))
        found = self
        for constant in reversed(list(in_order(constants))):
            found = found.integral() + constant
        return found

    def _weighted(self, factorials: int, double_factorials: int = 0) -> GeneratingFunction:
        recipe = self._recipe
        undone = -factorials, -double_factorials
        if isinstance(recipe, Weighted) and (recipe.single, recipe.double) == undone:
            return self._new(recipe.series)
        return self._new(Weighted(recipe.working, recipe, factorials, double_factorials))

    def egf_to_ogf(self) -> GeneratingFunction:
        r"""
        Return the series with term `n` multiplied by `n!`.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("sec(x) + tan(x)").egf_to_ogf()[:8]
            [1, 1, 1, 2, 5, 16, 61, 272]
        """
        return self._weighted(1)

    def ogf_to_egf(self) -> GeneratingFunction:
        r"""
        Return the series with term `n` divided by `n!`.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("1/(1 - x)").ogf_to_egf()[:4]
            [1, 1, 1/2, 1/6]
        """
        return self._weighted(-1)
