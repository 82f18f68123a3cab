"""A matrix as the subject of claims, and the claims on its generating functions."""

from __future__ import annotations

from contextlib import suppress
from typing import Callable, cast

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..base.support.truth import NO, UNDECIDED
from ..base.support.types import Coefficient, RationalNumber
from ..recipes.recipe import Recipe
from ..series.claims.equal_series import EqualSeries
from ..series.claims.findings import Finding, Outcome, Subject, first_refutation, said
from ..series.claims.function_lines import function_sides, rules_of_line, written_sides
from ..series.claims.rule_checks import RuleCheck
from ..series.claims.series_subject import series_term
from ..series.element.arithmetic import as_ready
from ..series.element.generating_function import GeneratingFunction
from ..series.rings.ring import GeneratingFunctionRing
from ..text.syntax.building import integer_in, letters, minus, number, rebuilt, symbol
from ..text.syntax.tree import Node
from ..text.terms.language import Language, NotATerm
from ..text.terms.lines import Rule, is_subject
from ..text.writing.sentences import Sentence, sentence
from ..theories.calculus import operations as ops
from .function_recurrences import by_bivariate_function
from .methods.line_sums import LineSums
from .triangles.bivariate import first_rows_as_series, has_functions, renamed
from .weights import EXPONENTIAL, ORDINARY, Weights

#: Of two variables, the one that is earlier here marks the rows, unless that gives no triangle.
_ROW_VARIABLES = "zxt"


def _row_sum(node: Node, name: str) -> tuple[Node, RationalNumber] | None:
    r"""Return `m` and `c`, if a tree is the sum of `T(m, k)\, c^k` over a whole row."""
    if node.kind != "sum over":
        return None
    (body, low, high), k = node.parts, ("symbol", node.value)
    is_product = body.kind == "product" and not any(body.value)
    entry, *powers = sorted(
        body.parts if is_product else [body], key=lambda part: part.kind == "power"
    )
    if not (is_subject(entry, name) and len(entry.parts) == 2 and entry.parts[1][:2] == k):
        return None
    row = entry.parts[0]
    is_whole = integer_in(low) == 0 and (
        high.kind == "infinity" or integer_in(minus(high, row)) == 0
    )
    bases = [
        integer_in(p.parts[0]) if p.kind == "power" and p.parts[1][:2] == k else None
        for p in powers
    ]
    if not is_whole or node.value in letters(row) or None in bases:
        return None
    return row, QQ(prod(bases))


def _at_entry(refuted: Finding, difference: Recipe, y: str) -> Finding:
    """Return a refutation in one row with the column of the first term, in `y`, of that row of a difference."""
    (n,) = refuted.place or ()
    row = ops.term(difference, n).numerator()
    position = 0 if isinstance(row, Polynomial) else row.parent().variable_names().index(y)
    k = int(min(e if isinstance(row, Polynomial) else e[position] for e in row.exponents()))
    return refuted._replace(counterexample={"n": n, "k": k}, place=(n, k))


class MatrixSubject(Subject):
    """The entries of a matrix. ``function`` gives its ordinary or exponential bivariate series, if it can."""

    arity = 2

    def __init__(
        self, matrix: LineSums, function: Callable[[Weights], GeneratingFunction | None]
    ) -> None:
        super().__init__(matrix._source.domain)
        self.matrix, self.function = matrix, function

    def term_tree(self, *indices: Node) -> Node:
        try:
            return self.matrix._entry_tree(*indices)
        except NotATerm:
            if (found := self._on_a_line(*indices)) is None:
                raise
            return found

    def _on_a_line(self, row: Node, column: Node) -> Node | None:
        """Return the entries of a column or a diagonal as the terms of a series, if that is exact."""
        depth, k = integer_in(minus(row, column)), integer_in(column)
        if self.matrix._weights is not ORDINARY or (depth if k is None else k) not in ZZ:
            return None
        if cast(int, depth if k is None else k) < 0:
            return number(0)
        line = self.matrix.diagonal(cast(int, depth)) if k is None else self.matrix.column(k)
        if line._recipe.calls_user:
            return None
        return series_term(line._recipe, self.domain, column if k is None else row)

    def term(self, *indices: int) -> Coefficient:
        n, k = indices
        return self.domain.lift(self.matrix[n, k]) if 0 <= k <= n else self.domain.work.zero()

    def known_rows(self) -> float:
        return self.matrix._source.known_rows()

    def on_row_sums(self, equation: Node, name: str) -> tuple[Subject, Node, Sentence] | None:
        weights: set[RationalNumber] = set()

        def as_term(node: Node) -> Node:
            if (found := _row_sum(node, name)) is None:
                return node
            weights.add(found[1])
            return Node("indexed", name, (found[0],))

        rewritten = rebuilt(equation, as_term)
        has_entries = any(
            is_subject(node, name) and len(node.parts) != 1 for node in rewritten.walk()
        )
        if has_entries or len(weights) != 1 or self.matrix._weights is not ORDINARY:
            return None
        sums = self.matrix._weighted_sums(weights.pop())
        if sums._recipe.calls_user:
            return None
        reason = sentence(
            "By the bivariate generating function, these sums along the rows have the series {0}.",
            sums._tree(),
        )
        return sums._subject(), rewritten, reason

    def _free_letters(self, what: Node, language: Language, name: str | None) -> list[str]:
        found = letters(
            *function_sides(what, name)[1],
            *(tree for tree, own in language.reader.definitions.values() if not own),
        )
        known = {*language.parameters, *language.reader.definitions}
        return [letter for letter in found if letter not in known]

    def rules_of_function(self, claim: Node, language: Language, name: str) -> list[Rule] | None:
        what = claim.parts[0]
        form, formula = what.value, written_sides(what)[-1]
        exponents = letters(*(node.parts[1] for node in formula.walk() if node.kind == "power"))
        if form.line is None and "k" in exponents and "k" in letters(formula):
            form = form._replace(line="column", position=symbol("k"))
        if form.line is None:
            return None
        known = [*language.parameters, *language.reader.definitions]
        return rules_of_line(
            claim.with_parts([what._replace(value=form), claim.parts[1]]), name, known
        )

    def findings(self, claim: Node, language: Language) -> list[Finding]:
        what = claim.parts[0]
        if what.kind != "function":
            raise what.error(
                "this is a claim on a sequence; ask a column of the array, or its row sums"
            )
        own = what.value.name
        if own is None and what.parts[0].kind == "relation":
            own = next(
                (n.value for n in what.walk() if n.kind == "indexed" and len(n.parts) == 2), None
            )
        free = sorted(
            self._free_letters(what, language, own),
            key=lambda letter: (_ROW_VARIABLES + letter).index(letter),
        )
        if len(free) > 2:
            raise what.error(
                f"a bivariate generating function has two variables, and this has {', '.join(free)}"
            )
        variables = [*free, *(letter for letter in "xy" if letter not in free)][:2]
        found = self._of_function(what, language, own, *variables)
        if (refuted := first_refutation(found)) is not None:
            with suppress(ValueError):
                other = self._of_function(what, language, own, *variables[::-1])
                later = first_refutation(other)
                if later is None or (later.place or ()) > (refuted.place or ()):
                    return other
        return found

    def _of_function(
        self, what: Node, language: Language, own: str | None, x: str, y: str
    ) -> list[Finding]:
        """Return the finding on a bivariate generating function in which ``x`` marks the rows."""
        weights = EXPONENTIAL if what.value.exponential else ORDINARY
        ring = GeneratingFunctionRing(self.domain.field, x)
        if not has_functions(self.domain):
            doubt = "Bivariate generating functions are compared over exact fields only."
            return [Finding(UNDECIDED, sentences=said(doubt))]
        F = self.function(weights)
        F = (
            first_rows_as_series(self.matrix, weights, ring, y)
            if F is None
            else renamed(F, F.base_ring().variable_name(), ring, y)
        )
        name, sides = function_sides(what, own)
        for node in (
            node
            for side in sides
            for node in side.walk()
            if node[:2] == ("helper", name) and node.parts
        ):
            if sorted(part[:2] for part in node.parts) != sorted([("symbol", x), ("symbol", y)]):
                raise node.error(f"{name} is read at its own two variables only")
        sides = [
            rebuilt(side, lambda n: n._replace(parts=()) if n[:2] == ("helper", name) else n)
            for side in sides
        ]
        equal = EqualSeries(language, name, as_ready(F), sides)
        return [
            _at_entry(finding, equal.difference(position), y) if finding.truth is NO else finding
            for position, finding in enumerate(equal.findings(), 1)
        ]

    def decision_without_formula(self, check: RuleCheck, name: str) -> Outcome | None:
        F = self.function(ORDINARY) if len(check.frame.letters) == 2 else None
        return None if F is None else by_bivariate_function(F, check, name)
