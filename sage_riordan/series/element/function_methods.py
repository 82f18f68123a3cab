r"""
The elementary functions as methods, so that Sage's functions of those names apply to a series.
"""

from __future__ import annotations

from ...base.support.arguments import integer
from ...base.support.interrupts import holds_interrupts
from ...base.support.options import require_limit
from ...base.support.types import Self
from ...theories.calculus.named_functions import FUNCTIONS
from .arithmetic import SeriesArithmetic


@holds_interrupts
class SeriesFunctions(SeriesArithmetic):
    """Each method needs a result that is a power series, with its constant term in the field."""

    def _applied(self, name: str) -> Self:
        return self._new(FUNCTIONS[name](self._laurent()).series())

    def cbrt(self) -> Self:
        r"""
        Return the cube root that starts with the real root.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("8 + x").cbrt()[:3]
            [2, 1/12, -1/288]
        """
        return self._applied("cbrt")

    def sin(self) -> Self:
        r"""
        Return the sine.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("x").sin()[:6]
            [0, 1, 0, -1/6, 0, 1/120]
        """
        return self._applied("sin")

    def cos(self) -> Self:
        r"""
        Return the cosine.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("x").cos()[:6]
            [1, 0, -1/2, 0, 1/24, 0]
        """
        return self._applied("cos")

    def tan(self) -> Self:
        r"""
        Return the tangent.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("x").tan()[:6]
            [0, 1, 0, 1/3, 0, 2/15]
        """
        return self._applied("tan")

    def cot(self) -> Self:
        r"""
        Return the cotangent.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(SR)("pi/4 + x").cot()[1:3]
            [-2, 2]
        """
        return self._applied("cot")

    def sec(self) -> Self:
        r"""
        Return the secant.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("x").sec()[:6]
            [1, 0, 1/2, 0, 5/24, 0]
        """
        return self._applied("sec")

    def csc(self) -> Self:
        r"""
        Return the cosecant.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(SR)("pi/2 + x").csc()[1:3]
            [0, 1/2]
        """
        return self._applied("csc")

    def sinh(self) -> Self:
        r"""
        Return the hyperbolic sine.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("x").sinh()[:6]
            [0, 1, 0, 1/6, 0, 1/120]
        """
        return self._applied("sinh")

    def cosh(self) -> Self:
        r"""
        Return the hyperbolic cosine.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("x").cosh()[:6]
            [1, 0, 1/2, 0, 1/24, 0]
        """
        return self._applied("cosh")

    def tanh(self) -> Self:
        r"""
        Return the hyperbolic tangent.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("x").tanh()[:6]
            [0, 1, 0, -1/3, 0, 2/15]
        """
        return self._applied("tanh")

    def coth(self) -> Self:
        r"""
        Return the hyperbolic cotangent.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(SR)("log(2) + x").coth()[1:3]
            [-16/9, 80/27]
        """
        return self._applied("coth")

    def sech(self) -> Self:
        r"""
        Return the hyperbolic secant.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("x").sech()[:6]
            [1, 0, -1/2, 0, 5/24, 0]
        """
        return self._applied("sech")

    def csch(self) -> Self:
        r"""
        Return the hyperbolic cosecant.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(SR)("log(2) + x").csch()[1:3]
            [-20/9, 82/27]
        """
        return self._applied("csch")

    def arcsin(self) -> Self:
        r"""
        Return the inverse sine.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("x").arcsin()[:6]
            [0, 1, 0, 1/6, 0, 3/40]
        """
        return self._applied("arcsin")

    def arccos(self) -> Self:
        r"""
        Return the inverse cosine.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(SR)("x").arccos()[1:3]
            [-1, 0]
        """
        return self._applied("arccos")

    def arctan(self) -> Self:
        r"""
        Return the inverse tangent.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("x").arctan()[:6]
            [0, 1, 0, -1/3, 0, 1/5]
        """
        return self._applied("arctan")

    def arccot(self) -> Self:
        r"""
        Return the inverse cotangent.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(SR)("1 + x").arccot()[1:3]
            [-1/2, 1/4]
        """
        return self._applied("arccot")

    def arcsec(self) -> Self:
        r"""
        Return the inverse secant.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(SR)("5/4 + x").arcsec()[1:3]
            [16/15, -1088/675]
        """
        return self._applied("arcsec")

    def arccsc(self) -> Self:
        r"""
        Return the inverse cosecant.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(SR)("5/4 + x").arccsc()[1:3]
            [-16/15, 1088/675]
        """
        return self._applied("arccsc")

    def arcsinh(self) -> Self:
        r"""
        Return the inverse hyperbolic sine.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("x").arcsinh()[:6]
            [0, 1, 0, -1/6, 0, 3/40]
        """
        return self._applied("arcsinh")

    def arccosh(self) -> Self:
        r"""
        Return the inverse hyperbolic cosine.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(SR)("5/4 + x").arccosh()[1:3]
            [4/3, -40/27]
        """
        return self._applied("arccosh")

    def arctanh(self) -> Self:
        r"""
        Return the inverse hyperbolic tangent.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("x").arctanh()[:6]
            [0, 1, 0, 1/3, 0, 1/5]
        """
        return self._applied("arctanh")

    def arccoth(self) -> Self:
        r"""
        Return the inverse hyperbolic cotangent.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(SR)("2 + x").arccoth()[1:3]
            [-1/3, 2/9]
        """
        return self._applied("arccoth")

    def arcsech(self) -> Self:
        r"""
        Return the inverse hyperbolic secant.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(SR)("4/5 + x").arcsech()[1:3]
            [-25/12, -875/864]
        """
        return self._applied("arcsech")

    def arccsch(self) -> Self:
        r"""
        Return the inverse hyperbolic cosecant.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(SR)("4/3 + x").arccsch()[1:3]
            [-9/20, 1107/4000]
        """
        return self._applied("arccsch")

    def lambert_w(self) -> Self:
        r"""
        Return the principal branch of Lambert's `W`, for a series that starts with 0.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("x").lambert_w()[:6]
            [0, 1, -1, 3/2, -8/3, 125/24]
        """
        return self._applied("lambert_w")

    def erf(self) -> Self:
        r"""
        Return the error function. The field must hold `\sqrt{\pi}`.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(SR)("x").erf()[:4]
            [0, 2/sqrt(pi), 0, -2/3/sqrt(pi)]
        """
        return self._applied("erf")

    def polylog(self, s: int) -> Self:
        r"""
        Return the polylogarithm `\sum_{n \geq 1} u^n/n^s` of a series `u` that starts with 0.

        INPUT:

        - ``s`` -- integer

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: x = GeneratingFunctionRing(QQ).gen()
            sage: x.polylog(3)[:4], (2*x).polylog(-1)
            ([0, 1, 1/8, 1/27], 2*x/(1 - 2*x)^2)
        """
        x, order = self.parent().gen(), integer(s, "the order")
        require_limit("max_nesting", abs(order), "this order")
        found = x / (1 - x)
        for _ in range(abs(order)):
            found = (found / x).integral() if order > 0 else x * found.derivative()
        return found(self)

    def dilog(self) -> Self:
        r"""
        Return the dilogarithm of a series that starts with 0.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: dilog(GeneratingFunctionRing(QQ)("2x"))[:4]
            [0, 2, 1, 8/9]
        """
        return self.polylog(2)
