r"""
The methods that a user of Sage's lazy series and power series reaches for.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from math import inf
from typing import Any

from sage.misc.lazy_list import lazy_list
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.integer_ring import ZZ
from sage.rings.power_series_ring_element import PowerSeries

from ...base.support.arguments import attribute_or_hint, integer, size
from ...base.support.interrupts import holds_interrupts
from ...base.support.memory import require_count
from ...base.support.types import Coefficient, Row, Self
from ...recipes.rationals import fraction_recipe, is_polynomial, polynomial_recipe, simplest
from ...theories.calculus import operations as ops
from ...theories.holonomic.fast_terms import require_table, term_list, terms
from ...theories.proofs.by_terms import FIRST_LOOK
from ...theories.proofs.equality import first_term
from .equations import SeriesAnswers

#: What to type instead, for the other names that users try.
_HINTS = {
    **dict.fromkeys(
        ("list", "padded_list", "terms", "first_terms"), "s[:n] lists the first n terms"
    ),
    **dict.fromkeys(
        ("coefficient", "coeff", "constant_coefficient"), "s[n] is the term of index n"
    ),
    **dict.fromkeys(
        ("series", "taylor", "power_series", "approximate_series"),
        "expand(n) gives n terms as a power series",
    ),
    **dict.fromkeys(
        ("polynomial", "degree"), "truncate(n) is a polynomial, and QQ['x'](s) converts one"
    ),
    **dict.fromkeys(("reversion", "revert_series"), "reverse() is the compositional inverse"),
    **dict.fromkeys(("simplify", "simplify_full", "factor"), "symbolic() gives an expression"),
    "compose": "s(t) is the composition",
    "integrate": "integral() is the integral",
    "minpoly": "minimal_polynomial() is the equation",
    "square_root": "sqrt() is the square root",
    "variable": "parent().variable_name() is the name of the variable",
    "truncate_powerseries": "expand(n) gives n terms as a power series",
    **dict.fromkeys(
        ("define", "set", "solve_linear_de"),
        "a series never changes; S.fixed_point(...) and S.from_recurrence(...) solve for one",
    ),
    **dict.fromkeys(
        ("compute_coefficients", "lift_to_precision"), "terms are computed on demand, as in s[:n]"
    ),
    **dict.fromkeys(
        ("precision_absolute", "precision_relative", "common_prec"),
        "prec() is the number of terms that are known",
    ),
    **dict.fromkeys(
        ("is_nonzero", "is_trivial_zero", "is_gen", "is_monomial"),
        "equals(...) is True, False or Unknown, as in s.equals(0)",
    ),
    **dict.fromkeys(("adams_operator", "V"), "s(x^p) has the terms of s at the multiples of p"),
    "restrict": "truncate(n) keeps the terms below degree n, and s - s.truncate(n) the others",
    "map_coefficients": "S.from_coefficients(lambda n: f(s[n])) applies f to each term",
    **dict.fromkeys(
        ("dict", "exponents", "monomial_coefficients"), "expand(n) is a power series, which has it"
    ),
    **dict.fromkeys(
        ("jacobi_continued_fraction", "stieltjes_continued_fraction", "super_delta_fraction"),
        "jacobi_fraction(n) gives the continued fraction",
    ),
    **dict.fromkeys(
        (
            *("gcd", "lcm", "xgcd", "quo_rem", "radical", "squarefree_part"),
            *("euclidean_degree", "valuation_zero_part"),
        ),
        "a series is a unit times a power of x, whose exponent is valuation()",
    ),
    "laurent_series": "expand(n).laurent_series() is one",
    "exponential": "exp() is the exponential function",
    "hypergeometric": "S('hypergeom([a, b], [c], x)')(s) is the hypergeometric function of s",
    **dict.fromkeys(
        ("euler", "jacobi_theta", "q_pochhammer"),
        "lazy() is Sage's lazy series, which has it, and S(...) converts the result back",
    ),
}


@holds_interrupts
class SeriesNames(SeriesAnswers):
    """Each method means what it does for Sage's lazy series."""

    def __getattr__(self, name: str) -> Any:
        return attribute_or_hint(self, name, _HINTS)

    def _sympy_(self) -> object:
        return self.symbolic()._sympy_()

    def _nonzero_terms(self) -> Iterator[Coefficient]:
        rest, start, domain = self._recipe, 0, self.parent()._domain
        while True:
            stop = int(min(2 * start + FIRST_LOOK, max(rest.prec, start + 1)))
            found = [c for c in term_list(rest, start, stop) if not domain.vanishes(c, "a term")]
            yield from map(domain.lower, found)
            # After a run of zeros, only a proof can say that nothing follows.
            if (
                not found
                and first_term(ops.subtract(rest, polynomial_recipe(terms(rest, stop)))) is None
            ):
                return
            start = stop

    def coefficients(self, n: int | None = None) -> Row:
        r"""
        Return the first ``n`` terms that are not zero. ``s[:n]`` keeps the zeros.

        INPUT:

        - ``n`` -- nonnegative integer; by default all, as a lazy list unless they are finitely many

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("sin(x)").coefficients(3)
            [1, -1/6, 1/120]
        """
        if n is not None:
            require_count("max_terms", size(n, "the number of terms"), f"a request for {n} terms")
            return list(islice(self._nonzero_terms(), int(n)))
        if self._recipe.prec < inf:
            return self.truncate(int(self._recipe.prec)).coefficients()
        is_finite = is_polynomial(simplest(self._recipe))
        return list(self._nonzero_terms()) if is_finite else lazy_list(self._nonzero_terms())

    def truncate(self, d: int) -> Self:
        r"""
        Return the terms of degree below ``d``, as an exact series that is a polynomial.

        INPUT:

        - ``d`` -- integer

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("exp(x)").truncate(3)
            1 + x + 1/2*x^2
        """
        return self._new(polynomial_recipe(terms(self._recipe, max(integer(d, "the degree"), 0))))

    def add_bigoh(self, prec: int) -> PowerSeries:
        r"""
        Return Sage's power series of at most this precision. ``O`` is the same.

        INPUT:

        - ``prec`` -- nonnegative integer; the number of terms

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("exp(x)").O(3)
            1 + x + 1/2*x^2 + O(x^3)
        """
        return self.expand(int(min(size(prec, "the precision"), self._recipe.prec)))

    O = add_bigoh  # noqa: E741 (Sage's name)

    def shift(self, n: int) -> Self:
        r"""
        Return the series times `x^n`, without the terms that a negative ``n`` takes below `x^0`.

        ``s << n`` and ``s >> n`` shift up and down.

        INPUT:

        - ``n`` -- integer

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("1/(1 - 2x)").shift(-2)
            4/(1 - 2*x)
        """
        n = integer(n, "the shift")
        return self._new(
            ops.shift((self - self.truncate(-n))._recipe if n < 0 else self._recipe, n)
        )

    def __lshift__(self, n: int) -> Self:
        return self.shift(n)

    def __rshift__(self, n: int) -> Self:
        return self.shift(-integer(n, "the shift"))

    def nth_root(self, n: int) -> Self:
        r"""
        Return the root that starts with the principal root of the first term, or the real one.

        INPUT:

        - ``n`` -- nonzero integer

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("16 + x").nth_root(4)[:2]
            [2, 1/32]
        """
        if not integer(n, "the index of a root"):
            raise ValueError("there is no root of index 0")
        return self ** (1 / ZZ(n))

    def pade(self, m: int, n: int) -> FractionFieldElement:
        r"""
        Return the Padé approximant: the fraction of these degrees with the first `m + n + 1` terms.

        INPUT:

        - ``m``, ``n`` -- nonnegative integers; bounds for the degrees above and below the line

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("exp(x)").pade(1, 1)
            (-x - 2)/(x - 2)
        """
        count = size(m, "a degree") + size(n, "a degree") + 1
        require_table(self._recipe, count, count * count, "this approximant")
        s = terms(self._recipe, count)
        (above, before), (top, bottom) = (s.parent().one() << count, 0 * s), (s, s**0)
        while top.degree() > m:  # Euclid's algorithm; Sage's own method reads one term too many
            step, rest = above.quo_rem(top)
            (above, before), (top, bottom) = (top, bottom), (rest, before - step * bottom)
        if self._recipe.working.vanishes(bottom[0], "a determinant"):
            raise ValueError(f"no fraction of the degrees {m} and {n} has these {count} terms")
        return self._new(fraction_recipe(top, bottom)).rational_function()
