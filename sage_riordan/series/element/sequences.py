r"""
A series as a sequence: its recurrence, its formula, and other sequences from it.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Callable, TypeVar

from sage.misc.misc_c import prod
from sage.misc.unknown import UnknownClass
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.fields.domains import domain_of, working_domain
from ...base.fields.towers import parameters
from ...base.support.arguments import integer, size
from ...base.support.bounded import GaveUp, bounded
from ...base.support.interrupts import holds_interrupts
from ...base.support.truth import Verdict
from ...base.support.types import FormulaLike, Self, SeriesLike
from ...formulas.asymptotic_expansion import AsymptoticExpansion, expansion_of
from ...formulas.index_formula import IndexFormula
from ...formulas.linear_equations import LinearEquation, Recurrence
from ...formulas.of_growth import growth_of
from ...formulas.of_series import series_formula
from ...recipes.recipe import Recipe
from ...text.syntax.vocabulary import index_names
from ...text.writing.radicals import normalised
from ...theories.algebraic.elimination import Effort, full_effort
from ...theories.calculus import operations as ops
from ...theories.calculus.descent import descended
from ...theories.elementary.simplification import simplified
from ...theories.holonomic.closure import differential_equation, shortest_recurrence
from ...theories.holonomic.operators import ShiftEquation, recurrence_of_equation
from ...theories.holonomic.shortest import failures
from ..claims.findings import Finding, combined_truth
from ..claims.line_checks import Line
from ..claims.linear_claims import listed_claim
from ..claims.series_subject import SeriesSubject
from ..proofs.proof import Proof, first_failure_in, proof_about
from .access import SeriesAccess
from .modulo import SeriesResidues

_Found = TypeVar("_Found")


@holds_interrupts
class SeriesSequences(SeriesAccess):
    """The methods that speak of the terms."""

    def _holonomic(
        self, find: Callable[[Recipe, Effort], _Found]
    ) -> tuple[_Found, Callable[[Polynomial], Polynomial]]:
        """Return an equation, and the map of its coefficients into the working field."""
        recipe, domain = simplified(self._recipe), self.parent()._domain
        if domain.field is SR and (found := descended(recipe, domain, domain_of(QQ))):
            recipe = found[1]  # a constant factor changes no linear equation
        try:
            return find(recipe, full_effort()), lambda p: domain.ring(p.list())
        except GaveUp as error:
            raise ValueError(f"no equation is known for this series: {error}") from None

    def differential_equation(self) -> LinearEquation:
        r"""
        Return an equation `\sum_i p_i(x)\, s^{(i)} = 0`: for an algebraic series, the least one.

        The series must be holonomic by construction; see :meth:`recurrence`.

        OUTPUT: the list ``coefficients`` of the `p_i`, and the ``initial_terms``
        that single the series out among the solutions.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("1/sqrt(1 - 4x)").differential_equation()
            LinearEquation(coefficients=[-2, -4*x + 1], initial_terms=[1])
            sage: GeneratingFunctionRing(QQ)("BesselJ(0, x)").differential_equation().coefficients
            [x, 1, x]
        """
        equation, lifted = self._holonomic(differential_equation)
        rows = list(map(lifted, normalised(working_domain(equation[0].base_ring()), equation)))
        count = recurrence_of_equation(equation).first_count()
        return LinearEquation(self._public(rows, self.parent().variable_name()), self[:count])

    def recurrence(self) -> Recurrence:
        r"""
        Return the shortest recurrence `\sum_i q_i(n)\, s_{n+i} = 0` that can be proved.

        The series must be holonomic by construction. Algebraic series are, and their exponentials,
        logarithms and powers. So is all that sums, products, integrals, algebraic substitutions,
        :meth:`egf_to_ogf`, :meth:`section` and :meth:`hadamard_product` make of such series.

        OUTPUT: the list ``coefficients`` of the `q_i`, which hold for all `n \geq 0`, and the
        ``initial_terms``, which reach past each index that a zero of the last `q_i` leaves open.

        ALGORITHM:

        Closure properties give a recurrence [Sta1980]_. One of a lower order is then guessed
        modulo primes, and proved by means of the first.

        .. SEEALSO::

            :meth:`satisfies`, :meth:`formula`, :meth:`GeneratingFunctionRing.from_recurrence`

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S = GeneratingFunctionRing(QQ)
            sage: rule = S("(1 - sqrt(1 - 4x))/(2x)").recurrence(); rule
            (n + 1)*a(n) = 2*(2*n - 1)*a(n-1), for n >= 1
            sage: rule.coefficients, rule.initial_terms
            ([-4*n - 2, n + 2], [1])
            sage: S("exp(x)/(1 - x)").egf_to_ogf().recurrence()
            a(n) = (n + 1)*a(n-1) - (n - 1)*a(n-2), for n >= 2
        """
        found, lifted = self._holonomic(shortest_recurrence)
        rows, n = found.rows, found.rows[0].parent().gen()
        values = self._working_terms(found.start + found.order)
        marks = prod(
            n - m for m in failures(ShiftEquation(list(map(lifted, rows)), found.start), values)
        )
        rows = [row * marks for row in rows]
        count = ShiftEquation(rows).first_count()
        rows = list(map(lifted, normalised(working_domain(n.base_ring()), rows, rows[-1].lc())))
        name = index_names(parameters(self.base_ring()))[0]
        return Recurrence(self._public(rows, name, rows[-1].leading_coefficient()), self[:count])

    def _subject(self) -> SeriesSubject:
        return SeriesSubject(self.parent()._domain, self._recipe)

    def modulo(self, m: int) -> SeriesResidues:
        r"""
        Return the terms modulo ``m``, for indices of hundreds of digits.

        The result has ``[n]``, ``residues()``, ``period()`` and ``automaton()``. The manual's page
        "Congruences" says which series it suits.

        INPUT:

        - ``m`` -- integer from 2 on; the modulus

        EXAMPLES::

            sage: from sage_riordan import riordan_series
            sage: residues = riordan_series.Motzkin().modulo(25)
            sage: residues[10^100], 0 in residues.residues()
            (12, False)
        """
        return SeriesResidues(self, m)

    def _findings(
        self, claim: object, start: int | None, where: Mapping[str, Any] | None
    ) -> list[Finding]:
        first = None if start is None else integer(start, "the start")
        if isinstance(claim, (list, tuple)):
            claim, first = listed_claim(self.parent()._domain, claim, first or 0), None
        return Line(self._subject(), claim, where, first).findings()

    def first_failure(
        self,
        recurrence: FormulaLike,
        start: int | None = None,
        where: Mapping[str, Any] | None = None,
    ) -> Integer | UnknownClass | None:
        r"""
        Return the first `n` at which a claim fails, ``None`` if it is proved, or ``Unknown``.

        INPUT:

        - ``recurrence``, ``start``, ``where`` -- as for :meth:`satisfies`

        EXAMPLES::

            sage: from sage_riordan import riordan_series
            sage: c = riordan_series.Catalan()
            sage: c.first_failure("a(n) = 3*a(n-1) - a(n-2)")
            4
        """
        found = first_failure_in(self._findings(recurrence, start, where))
        return found[0] if isinstance(found, tuple) else found

    def satisfies(
        self,
        recurrence: FormulaLike,
        start: int | None = None,
        where: Mapping[str, Any] | None = None,
    ) -> Verdict:
        r"""
        Return whether a formula line is true of the terms: ``True`` or ``False`` with proof, or ``Unknown``.

        The manual's page "Sums and identities" says what a line may claim, and what it means.

        INPUT:

        - ``recurrence`` -- the claim, as the OEIS prints it: a recurrence, a formula, a sum, a
          generating function, an equation for that, an asymptotic form or a Hankel transform; or
          the result of :meth:`recurrence` or of :meth:`formula`
        - ``start`` -- integer; the first `n`, by default the first with no negative index
        - ``where`` -- (optional) dictionary; the sequences, arrays and series that the line names

        EXAMPLES::

            sage: from sage_riordan import riordan_series
            sage: c = riordan_series.Catalan()
            sage: c.satisfies("Conjecture: (n+1)*a(n) + 2*(-2*n+1)*a(n-1) = 0.")
            True
            sage: c.satisfies("a(n) = Sum_{k=0..n-1} a(k)*a(n-1-k), with a(0) = 1.")
            True
            sage: c.satisfies("G.f. A(x) satisfies A(x) = 1 + x*A(x)^3.")
            False

        .. SEEALSO::

            :meth:`proof`, :meth:`first_failure`
        """
        return combined_truth(self._findings(recurrence, start, where)).verdict()

    def proof(
        self, claim: FormulaLike, start: int | None = None, where: Mapping[str, Any] | None = None
    ) -> Proof:
        r"""
        Return a :class:`Proof` of a formula line, or a refutation.

        INPUT:

        - ``claim``, ``start``, ``where`` -- as for :meth:`satisfies`

        EXAMPLES::

            sage: from sage_riordan import riordan_series
            sage: riordan_series.Motzkin().proof("a(n) = Sum_{k=0..n} binomial(n,2*k)*Catalan(k)")
            Proved for all n >= 0: a(n) = sum(binomial(n, 2*k)*Catalan(k), k, 0, n).
            Here a(n) = [x^n] A(x) and A(x) = (1 - x - sqrt(1 - 2*x - 3*x^2))/(2*x^2).
            1. binomial(2*n, n)/(n + 1) = [x^n] (1 - sqrt(1 - 4*x))/(2*x), for n >= 0. By series: both sides have the same generating function.
            2. sum(binomial(n, 2*k)*binomial(2*k, k)/(k + 1), k, 0, floor(n/2)) = sum(([x^(n - 2*k)] 1/(1 - x)^(2*k + 1))*([x^k] (1 - sqrt(1 - 4*x))/(2*x)), k, 0, floor(n/2)), for n >= 0. By terms, from 1: the sides agree term by term.
            3. That right side is [x^n] A(x), for n >= 0. By composition: the fundamental theorem of Riordan arrays sums over k, for the array (1/(1 - x), x^2/(1 - x)^2) times a vector.
            4. The claim holds. By terms, from 2 and 3: the terms are rational multiples of each other, and cancel.
        """
        first = None if start is None else integer(start, "the start")
        if isinstance(claim, Recurrence):
            claim = claim._tree()
        elif isinstance(claim, (list, tuple)):
            claim, first = listed_claim(self.parent()._domain, claim, first or 0), None
        return proof_about(self._subject(), claim, where, first)

    def formula(self) -> IndexFormula:
        r"""
        Return a proved formula for the terms.

        It is a sum of hypergeometric terms, which may have harmonic numbers as factors, or one case
        for each remainder of `n`. Failing that, it is one sum, by Lagrange's formula.

        .. SEEALSO::

            :meth:`recurrence`, :meth:`GeneratingFunctionRing.from_formula`

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: S = GeneratingFunctionRing(QQ)
            sage: S("(1 - sqrt(1 - 4x))/(2x)").formula()
            binomial(2*n, n)/(n + 1), for n >= 0
            sage: S("1/((1 - x)(1 - 2x))").formula()
            2^(n + 1) - 1, for n >= 0
        """
        try:
            return series_formula(self.parent()._domain, self._recipe)
        except GaveUp as error:
            raise ValueError(
                f"no formula is known for these terms: {error}. recurrence() may still give a recurrence"
            ) from None

    def asymptotics(self, terms: int = 1) -> AsymptoticExpansion:
        r"""
        Return how the terms grow, with exact constants and a proved error term.

        The series may be rational, algebraic, hypergeometric or elementary, also after
        :meth:`egf_to_ogf`. At an essential singularity, only the leading term is found.

        INPUT:

        - ``terms`` -- positive integer (default: ``1``); the number of orders `n^a \log(n)^b`,
          each with all the nearest singularities that have a share in it

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing, riordan_series
            sage: riordan_series.Catalan().asymptotics(2)
            4^n/(sqrt(pi)*n^(3/2)) * (1 - 9/(8*n) + O(n^-2))
            sage: GeneratingFunctionRing(QQ)("exp(x + x^2/2)").egf_to_ogf().asymptotics()
            exp(-1/4)*(n/e)^(n/2)*exp(sqrt(n))/sqrt(2) * (1 + O(n^(-1/2)))
        """
        if not (count := size(terms, "the number of terms")):
            raise ValueError("the number of terms must be at least 1")
        try:
            return bounded(
                lambda: expansion_of(growth_of(self.parent()._domain, self._recipe, count))
            )
        except GaveUp as error:
            raise ValueError(
                f"no asymptotic expansion is proved for this series: {error}"
            ) from None

    def section(self, m: int, r: int = 0) -> Self:
        r"""
        Return the series of the terms ``s[m*n + r]``.

        INPUT:

        - ``m`` -- positive integer
        - ``r`` -- integer (default: ``0``); terms of a negative index are 0

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("x/(1 - x - x^2)").section(2, 1)
            (1 - x)/(1 - 3*x + x^2)
        """
        m, r = size(m, "the stride"), integer(r, "the offset")
        if not m:
            raise ValueError("the stride must be at least 1")
        late = max(-(r // m), 0)
        return self._new(ops.shift(ops.section(self._recipe, m, r + late * m), late))

    def hadamard_product(self, other: SeriesLike) -> Self:
        r"""
        Return the series of the products of the terms.

        INPUT:

        - ``other`` -- a series in any form

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: s = GeneratingFunctionRing(QQ)("1/sqrt(1 - 4x)")
            sage: s.hadamard_product(s).formula()
            binomial(2*n, n)^2, for n >= 0
        """
        second = self.parent()._extended_by(other)
        return second._new(ops.hadamard(second.parent()(self)._recipe, second._recipe))
