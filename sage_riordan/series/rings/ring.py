r"""
The ring of exact series.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Callable, cast

from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ...base.support.arguments import attribute_or_hint, flag, size
from ...base.support.interrupts import holds_interrupts
from ...base.support.saving import restores, saved
from ...base.support.types import Coefficient, Field, FormulaLike, Reduction, SeriesLike
from ...recipes.fixed_points import SEED, fixed_point
from ...recipes.flat_data import SavedStep, from_steps
from ...recipes.jacobi_step import Jacobi, Successor
from ...recipes.leaves import Coefficients
from ...recipes.rationals import constant_recipe
from ...recipes.recipe import Recipe
from ...text.reading.containers import as_list, is_oeis_entry
from ...text.reading.implicit import read_coefficients, read_equation
from ...text.reading.sage_objects import working_scalar
from ...text.syntax.from_objects import is_symbolic
from ...theories.algebraic.branches import branch
from ...theories.calculus.continued_fractions import finite_fraction, repeating_fraction
from ...theories.calculus.guessing import MOST_UNKNOWNS, guess
from ..definitions.functional_equations import recipe_of_equation
from ..definitions.initial_terms import InitialTerms
from ..definitions.recurrence_definitions import recipe_of_recurrence
from ..definitions.term_formulas import recipe_of_formula
from ..element.arithmetic import as_ready
from ..element.generating_function import GeneratingFunction
from .ring_structure import SeriesRingStructure, checked_variable

#: What to type instead, for the names that Sage's rings of lazy series have.
_HINTS = {
    **dict.fromkeys(
        ("undefined", "unknown", "define_implicitly"),
        "fixed_point(...) takes an equation for a series, as a function or as text",
    ),
    "taylor": "S(f) is the series of a formula f",
    "uniformizer": "gen() is the variable",
    "residue_field": "base_ring() is the field of the terms",
    "options": "riordan_options has the settings",
    "fraction_field": "a quotient must be a power series; s.lazy() lies in a ring that has fractions",
}


@restores("GeneratingFunctionRing")
@holds_interrupts
class GeneratingFunctionRing(SeriesRingStructure):
    r"""
    The ring of exact power series over a field of characteristic zero.

    An element is a recipe, and its terms are computed on demand, so there is no
    precision to choose. Calling the ring converts numbers, lists (as polynomials),
    polynomials, rational functions, power series, lazy series, symbolic
    expressions and text. For text, ``where=`` defines helpers.

    EXAMPLES::

        sage: from sage_riordan import GeneratingFunctionRing
        sage: S = GeneratingFunctionRing(QQ, "x"); S
        Ring of generating functions in x over Rational Field
        sage: S([1, 2, 1]) / S("1 - x^2")
        (1 + x)/(1 - x)
        sage: S("1 + xc(x)^2", where={"c": "(1 - sqrt(1 - 4x))/(2x)"})
        (1 - sqrt(1 - 4*x))/(2*x)
    """

    @staticmethod
    def __classcall__(
        cls: type, base_ring: Field, name: str = "x", names: tuple[str, ...] | None = None
    ) -> Parent:
        return UniqueRepresentation.__classcall__(
            cls, base_ring, checked_variable(base_ring, name, names)
        )

    def __reduce__(self) -> Reduction:
        return saved("GeneratingFunctionRing", self.base_ring(), self.variable_name())

    def __getattr__(self, name: str) -> Any:
        return attribute_or_hint(self, name, _HINTS)

    def from_coefficients(
        self, function: Callable[[Coefficient], Coefficient]
    ) -> GeneratingFunction:
        r"""
        Return the series whose term `n` is ``function(n)``.

        The function is called later, once for each term, and must always give
        the same value. The series pickles if the function does.

        INPUT:

        - ``function`` -- a function from the integers `n \geq 0` to the field

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ).from_coefficients(factorial)[:6]
            [1, 1, 2, 6, 24, 120]
        """
        if not callable(function):
            raise TypeError("from_coefficients takes a function of n; call the ring on a list")
        return self._new(Coefficients(self.gen()._recipe.working, function, self.base_ring()))

    def from_formula(
        self, term: FormulaLike, initial_terms: InitialTerms = ()
    ) -> GeneratingFunction:
        r"""
        Return the series with a formula for term `n`, which may have sums.

        A binomial coefficient is `a(a-1)\cdots(a-b+1)/b!` for `b \geq 0`, and 0 for `b < 0`, as in
        Sage. The reciprocal of the factorial of a negative integer is 0. Any other pole is an error.

        INPUT:

        - ``term`` -- text or an expression in `n`, made of rational functions, powers, factorials,
          binomials, floors, named numbers, sums and ``[x^n]``; the manual's page "Getting data in and out"
          lists them. ``Stirling1`` is signed, as in the OEIS
        - ``initial_terms`` -- (optional) the first terms, for where the formula does not hold yet;
          as for :meth:`from_recurrence`

        .. SEEALSO::

            :meth:`GeneratingFunction.formula`, :meth:`from_recurrence`, :meth:`from_coefficients`

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S = GeneratingFunctionRing(QQ)
            sage: S.from_formula("binomial(2n, n)/(n + 1)")
            (1 - sqrt(1 - 4*x))/(2*x)
            sage: S.from_formula("Sum_{k=0..n} binomial(n - k, k)")
            1/(1 - x - x^2)
            sage: S.from_formula("1/n", [0]).equals("-log(1 - x)")
            True
        """
        return self._new(recipe_of_formula(self._domain, term, initial_terms))

    def from_recurrence(
        self, recurrence: FormulaLike, initial_terms: InitialTerms | None = None
    ) -> GeneratingFunction:
        r"""
        Return the series that starts with ``initial_terms``, and goes on by a linear recurrence.

        INPUT:

        - ``recurrence`` -- as for :meth:`GeneratingFunction.satisfies`
        - ``initial_terms`` -- a list; a dictionary, by index; or equations such as ``"a(1) = 2"``.
          The recurrence applies after the last of them. They may be left out if the recurrence has
          them. If they start past index 0, the recurrence is run backwards for the terms before;
          from where it cannot be, those are 0

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S = GeneratingFunctionRing(QQ)
            sage: S.from_recurrence("n a(n) = 2(2n-1) a(n-1)", [1])
            1/sqrt(1 - 4*x)
            sage: S.from_recurrence("a(n) = n*a(n-1) + 1, a(0) = 1")[:6]
            [1, 2, 5, 16, 65, 326]
            sage: S.from_recurrence("a(n) = a(n-1) + a(n-2)", {1: 1, 2: 3})[:6]
            [2, 1, 3, 4, 7, 11]
        """
        return self._new(recipe_of_recurrence(self._domain, recurrence, initial_terms))

    def fixed_point(
        self,
        F: Callable[[GeneratingFunction], GeneratingFunction] | FormulaLike,
        start: SeriesLike | None = None,
    ) -> GeneratingFunction:
        r"""
        Return the series `y` with `y = F(y)`, for a contractive map ``F``.

        The iteration begins at ``start``; by default at 0, or at 1 if ``F`` is
        not defined at 0. A polynomial or rational map gives an algebraic series.

        INPUT:

        - ``F`` -- a function from series to series; or an equation as text, such as
          ``"A(x) = 1 + x*A(x)^2"``, which need not be solved for the series
        - ``start`` -- (optional) a series; where the iteration begins. Among several solutions of an
          equation, it chooses the one that starts so

        ALGORITHM:

        Newton's iteration where the map is a function of the value of `y`, and else Picard's.

        .. SEEALSO::

            :meth:`algebraic`, :meth:`UltrametricSeriesRing.fixed_point`

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S.<x> = GeneratingFunctionRing(QQ)
            sage: S.fixed_point(lambda y: 1 + x*y + x^2*y^2)
            (1 - x - sqrt(1 - 2*x - 3*x^2))/(2*x^2)
            sage: S.fixed_point(lambda y: x + y(x^2 + x^3))[:10]  # 2-3 trees
            [0, 1, 1, 1, 1, 2, 2, 3, 4, 5]
        """

        if isinstance(F, str) or is_symbolic(F):
            first = None if start is None else self(start)._recipe
            return self._new(recipe_of_equation(self._domain, F, first))

        def apply(recipe: Recipe) -> Recipe:
            return self(F(self._new(recipe)))._recipe

        if start is None:
            try:
                apply(constant_recipe(self._domain, 0))
                start = 0
            except (ValueError, ZeroDivisionError):
                start = 1
        return self._new(fixed_point(apply, self._domain.polynomial(self(start)[:SEED])))

    def algebraic(
        self, P: FormulaLike | MPolynomial, initial_terms: Iterable[Coefficient] = ()
    ) -> GeneratingFunction:
        r"""
        Return the series `y` with `P(x, y) = 0` that begins with ``initial_terms``.

        ``P`` is a polynomial in the series variable and one more, or text or an
        expression for one.

        INPUT:

        - ``P`` -- a polynomial, text or a symbolic expression
        - ``initial_terms`` -- a list (default: ``()``); enough first terms to tell the branch from
          the others

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S = GeneratingFunctionRing(QQ); R.<x, y> = QQ[]
            sage: S.algebraic(x*y^3 - y + 1, [1])[:6]
            [1, 1, 3, 12, 55, 273]
            sage: S.algebraic(y^2 - x^2 - x^3, [0])
            Traceback (most recent call last):
            ...
            ValueError: several branches of the equation begin with these terms; give more terms
        """
        if isinstance(P, Polynomial) and isinstance(P.base_ring(), GeneratingFunctionRing):
            rows = read_coefficients(self._domain, self.variable_name(), map(as_ready, P.list()))
        else:
            rows = read_equation(self._domain, self.variable_name(), P)
        terms = [working_scalar(self._domain, term) for term in as_list(initial_terms)]
        return self._new(branch(self.gen()._recipe.working, rows, terms))

    def guess(
        self, terms: Iterable[Coefficient], max_degree: int = 4, spare: int = 3
    ) -> GeneratingFunction:
        r"""
        **Guess** a rational or algebraic series from its first ``terms``.

        The result has those terms, and predicted at least ``spare`` of them.
        That it is the series you have in mind is a conjecture.

        INPUT:

        - ``terms`` -- a list of exact numbers; the first terms of the sequence
        - ``max_degree`` -- integer (default: ``4``); the highest degree in `y` of an equation to
          try
        - ``spare`` -- positive integer (default: ``3``); how many terms the guess must predict

        ALGORITHM:

        Padé approximation, and then linear algebra for each shape of equation, the smallest first.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S = GeneratingFunctionRing(QQ)
            sage: S.guess([1, 2, 6, 20, 70, 252, 924, 3432])
            1/sqrt(1 - 4*x)
            sage: S.guess([2, 3, 5, 7, 11, 13, 17, 19, 23])
            Traceback (most recent call last):
            ...
            ValueError: no guess fits these 9 terms with 3 to spare; equations of degree up to 4 with up to 7 coefficients were tried
        """
        listed = cast(Any, terms).first_terms() if is_oeis_entry(terms) else as_list(terms)
        values = [working_scalar(self._domain, term) for term in listed]
        if size(spare, "the number of spare terms") < 1:
            raise ValueError("a guess needs at least one term to spare as a check")
        recipe = guess(self._domain, values, size(max_degree, "the degree"), int(spare))
        if recipe is None:
            most = max(min(len(values) - spare + 1, self._domain.affordable(MOST_UNKNOWNS)), 0)
            raise ValueError(
                f"no guess fits these {len(values)} terms with {spare} to spare; equations of "
                f"degree up to {max_degree} with up to {most} coefficients were tried"
            )
        return self._new(recipe)

    def from_jacobi_fraction(
        self, b: Any, lambdas: Any, scale: Coefficient = 1, repeat: bool = False
    ) -> GeneratingFunction:
        r"""
        Return the continued fraction of :meth:`GeneratingFunction.jacobi_fraction`.

        INPUT:

        - ``b``, ``lambdas`` -- lists `b_0, \dots, b_{n-1}` and `\lambda_1, \dots,
          \lambda_{n-1}` for a finite fraction, or functions of the index
        - ``scale`` -- the constant term
        - ``repeat`` -- whether the last entries of the lists go on for ever

        REFERENCES:

        - [Fla1980]_

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S = GeneratingFunctionRing(QQ)
            sage: S.from_jacobi_fraction([1, 2], [1], repeat=True)
            (1 - sqrt(1 - 4*x))/(2*x)
            sage: S.from_jacobi_fraction(lambda n: n + 1, lambda n: n)[:7]
            [1, 1, 2, 5, 15, 52, 203]
        """
        if callable(b) and callable(lambdas):
            b, lambdas = (self.from_coefficients(f)._recipe for f in (b, Successor(lambdas)))
            return scale * self._new(Jacobi(b.working, b, lambdas))
        b, lambdas = (
            [working_scalar(self._domain, c) for c in row] for row in map(as_list, (b, lambdas))
        )
        build = repeating_fraction if flag(repeat, "repeat") else finite_fraction
        return scale * self._new(build(self.gen()._recipe.working, b, lambdas))


@restores("GeneratingFunction")
def _restore_series(
    ring: GeneratingFunctionRing, steps: list[SavedStep], roots: list[int]
) -> GeneratingFunction:
    return ring._new(*from_steps(steps, roots))
