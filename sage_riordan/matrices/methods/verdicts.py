"""What can be claimed of any triangle: formula lines, and total positivity."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from copy import copy
from functools import partial
from math import inf
from typing import Any, Callable

from sage.misc.unknown import UnknownClass
from sage.rings.integer import Integer

from ...base.support.arguments import flag, size
from ...base.support.bounded import GaveUp, budget
from ...base.support.interrupts import holds_interrupts
from ...base.support.truth import NO, UNDECIDED, YES, Verdict
from ...base.support.types import FormulaLike
from ...formulas.index_formula import IndexFormula
from ...series.claims.findings import Finding, Subject, combined_truth, said
from ...series.claims.line_checks import Line
from ...series.claims.modular_terms import residue_table
from ...series.element.generating_function import GeneratingFunction
from ...series.element.modulo import Residues
from ...series.proofs.proof import Proof, first_failure_in, proof_about
from ...text.syntax.building import ALWAYS, all_of, number, only_if, related, total, with_values
from ...text.syntax.relation_parser import OF_ARRAYS
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.writing.sentences import Sentence, sentence
from ..matrix_subject import MatrixSubject
from ..positivity import Minor, all_minors_nonnegative, exact_rows, negative_minor
from ..source import inside_triangle
from ..weights import Weights
from .exhibits import Picture
from .line_sums import LineSums

#: Without a criterion, a negative minor is looked for in blocks of these sizes.
_BLOCKS = (6, 12, 24)
#: A picture waits so long for a scheme, before its entries are computed whole.
_SCHEME_SECONDS = 3


class _ByFormula(MatrixSubject):
    """The entries of a matrix as its proved ``formula`` gives them."""

    def __init__(
        self,
        matrix: LineSums,
        function: Callable[[Weights], GeneratingFunction | None],
        formula: IndexFormula,
    ) -> None:
        super().__init__(matrix, function)
        self._formula = formula

    def term_tree(self, *indices: Node) -> Node:
        (n, k), formula = indices, self._formula
        entry = with_values(formula._tree, dict(zip(formula._names, indices)))
        corner = (
            only_if(c, all_of(related(n, "=", 0), related(k, "=", 0))) for c in formula.initial
        )
        return total(
            inside_triangle(only_if(entry, related(n, ">=", formula.start)), n, k), *corner
        )


class _Subject(MatrixSubject):
    matrix: Verdicts
    has_criteria = True

    def findings(self, claim: Node, language: Language) -> list[Finding]:
        what, condition = claim.parts
        if what.kind != "positive":
            return super().findings(claim, language)
        if what.value is not None:
            return self._by_checker_or_criterion(what.value)
        if condition != ALWAYS:
            raise condition.error("total positivity takes no range; see is_totally_positive(n)")
        return [self.matrix._positivity()[0]]

    def _by_checker_or_criterion(self, words: str) -> list[Finding]:
        """Return the findings on a claim such as "rows are log-concave". The checker has the first try if there is a product formula."""
        plain = copy(self)
        plain.has_criteria = False

        def by_checker() -> list[Finding]:
            return Line(plain, Node("claim", None, (OF_ARRAYS[words], ALWAYS))).findings()

        found = by_checker() if self.restated() or self.known_rows() < inf else []
        is_open = self.known_rows() == inf and (not found or combined_truth(found) is UNDECIDED)
        if is_open and (reasons := self.matrix._sign_criterion(words)):
            return [Finding(YES, sentences=partial(list, reasons))]
        return found or by_checker()

    def restated(self) -> tuple[Subject, Sentence] | None:
        formula = self.matrix._product_formula()
        if formula is None:
            return None
        statement = sentence(
            "By the binomial theorem and Lagrange's formula, the entries are {0}.",
            formula._statement(),
        )
        return _ByFormula(self.matrix, self.function, formula), statement


@holds_interrupts
class Verdicts(LineSums):
    """The methods that prove or refute."""

    def _function_as(self, weights: Weights) -> GeneratingFunction | None:
        """Return the ordinary or the exponential bivariate generating function, if it is known."""
        raise NotImplementedError

    def _positivity_criterion(self) -> list[Sentence] | None:
        """Return a proof that all minors are nonnegative, if one is known."""
        return None

    def _sign_criterion(self, words: str) -> list[Sentence] | None:
        """Return a proof of a claim such as "rows are log-concave", if one is known."""
        return None

    def _product_formula(self) -> IndexFormula | None:
        """Return a formula for the entries that has no sum and no cases, if one is known."""
        return None

    def _subject(self) -> MatrixSubject:
        return _Subject(self, self._function_as)

    def satisfies(self, claim: FormulaLike, where: Mapping[str, Any] | None = None) -> Verdict:
        r"""
        Return whether a formula line is true of the entries: ``True`` or ``False`` with proof, or ``Unknown``.

        The indices run over `0 \leq k \leq n`, and the entries outside the triangle are 0. The
        manual's page "Sums and identities" says what a line may claim, and what it means.

        INPUT:

        - ``claim`` -- the line, as the OEIS prints it: a formula, a sum or a recurrence in two
          indices, a generating function, or a claim on row sums or on a line of entries
        - ``where`` -- (optional) dictionary; the sequences, arrays and series that the line names

        EXAMPLES::

            sage: from sage_riordan import riordan_array
            sage: T = riordan_array("(1/(1+x), x(1+x)/(1-x))")
            sage: T.satisfies("T(n,k) = Sum_{j=0..n-k} C(k-1,j)*C(n-j-1,n-k-j)")
            True
            sage: T.satisfies("G.f.: 1/(1 - x - x*y)")
            False

        .. SEEALSO::

            :meth:`proof`, :meth:`first_failure`
        """
        return combined_truth(Line(self._subject(), claim, where).findings()).verdict()

    def first_failure(
        self, claim: FormulaLike, where: Mapping[str, Any] | None = None
    ) -> tuple[Integer, ...] | UnknownClass | None:
        r"""
        Return the first `(n, k)` at which a claim fails, ``None`` if it is proved, or ``Unknown``.

        The order is that of the rows. For a claim on whole rows, such as their sums, it is `(n,)`.

        INPUT:

        - ``claim``, ``where`` -- as for :meth:`satisfies`

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Delannoy().first_failure("T(n,k) = binomial(n,k)")
            (2, 1)
        """
        return first_failure_in(Line(self._subject(), claim, where).findings())

    def proof(self, claim: FormulaLike, where: Mapping[str, Any] | None = None) -> Proof:
        r"""
        Return a :class:`Proof` of a formula line, or a refutation.

        INPUT:

        - ``claim``, ``where`` -- as for :meth:`satisfies`; the claim may be ``"totally positive"``

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Pascal().proof("Sum_{k=0..n} T(n,k) = 2^n")
            Proved for all n >= 0: sum(T(n,k), k, 0, n) = 2^n.
            Here T(n,k) = [0 <= k <= n]*binomial(n, n - k).
            1. sum(binomial(n, n - k), k, 0, n) = sum(([x^(n - k)] 1/(1 - x)^(k + 1))*([x^k] 1/(1 - x)), k, 0, n), for n >= 0. By terms: the sides agree term by term.
            2. That right side is [x^n] 1/(1 - 2*x), for n >= 0. By composition: the fundamental theorem of Riordan arrays sums over k, for the array (1/(1 - x), x/(1 - x)) times a vector.
            3. The claim holds. By terms, from 1 and 2: the terms are rational multiples of each other, and cancel.
        """
        return proof_about(self._subject(), claim, where)

    def _fill_residues(self, values: Picture, modulus: int) -> bool:
        with suppress(GaveUp), budget(_SCHEME_SECONDS):
            table = residue_table(self._subject(), modulus, len(values))
            for n, row in enumerate(table):
                values[n, : n + 1] = row[: n + 1]
            return True
        return False

    def modulo(self, m: int) -> Residues:
        r"""
        Return the entries modulo ``m``, as ``[n, k]``, for indices of hundreds of digits.

        The manual's page "Congruences" says which arrays it suits.

        INPUT:

        - ``m`` -- integer from 2 on; the modulus

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Pascal().modulo(9)[3^200, 3^199]
            3
        """
        return Residues(self, m)

    def _positivity(self) -> tuple[Finding, Minor | None]:
        """Return whether the whole matrix is totally positive, and a negative minor if it is not."""
        known, count = self._source.known_rows(), 0
        for block in _BLOCKS:
            count = int(min(self._source.domain.affordable(block), known))
            if not all_minors_nonnegative(rows := exact_rows(self, count)):
                minor = negative_minor(rows, self.base_ring())
                sentences = said(
                    "The minor of the rows {0} and the columns {1} is {2}.",
                    str(minor.rows),
                    str(minor.columns),
                    number(minor.value),
                )
                return Finding(NO, sentences=sentences), minor
            if block == _BLOCKS[0] and known == inf and (reasons := self._positivity_criterion()):
                return Finding(YES, sentences=partial(list, reasons)), None
        return Finding(
            UNDECIDED,
            sentences=said(
                f"No minor of the first {count} rows is negative, but no criterion applies."
            ),
        ), None

    def is_totally_positive(
        self, n: int | None = None, certificate: bool = False
    ) -> Verdict | tuple[Verdict, Minor | None]:
        r"""
        Return whether all minors are nonnegative: of the leading ``n`` by ``n`` block, or of the whole matrix.

        For the whole matrix, the answer is ``True`` by a criterion, ``False`` by a negative minor,
        and else ``Unknown``; ``proof("totally positive")`` says which. For a block, the test takes
        `O(n^3)` operations, and the certificate `O(n^4)`.

        INPUT:

        - ``n`` -- (optional) nonnegative integer; the size of the block
        - ``certificate`` -- boolean (default: ``False``); whether to return also a negative minor
          (its ``rows``, ``columns`` and ``value``), or ``None``

        ALGORITHM:

        Neville elimination, which keeps the signs of all minors by Whitney's theorem.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Catalan().is_totally_positive(12)
            True
            sage: riordan_arrays.Catalan().is_totally_positive()
            True
            sage: riordan_arrays.Motzkin().is_totally_positive(5, certificate=True)
            (False, Minor(rows=[1, 2, 3], columns=[0, 1, 2], value=-1))

        REFERENCES:

        - [GP1992]_
        """
        certificate = flag(certificate, "certificate")
        if n is None:
            finding, minor = self._positivity()
            verdict = finding.truth.verdict()
        else:
            verdict = all_minors_nonnegative(rows := exact_rows(self, size(n, "the size")))
            minor = negative_minor(rows, self.base_ring()) if certificate and not verdict else None
        return (verdict, minor) if certificate else verdict
