"""A claim that some formulas are the same series, as in ``G.f.: f = g``."""

from __future__ import annotations

from contextlib import suppress
from itertools import chain
from typing import cast

from ...base.fields.constants import MissingConstant
from ...base.fields.domains import domain_of
from ...base.support.truth import NO, UNDECIDED, YES
from ...logic.goals import Goal, equation
from ...provers.attempts import Prover, by_rule, directly
from ...provers.prover_table import Accepted, accepted
from ...recipes.recipe import Recipe
from ...text.reading.field_choice import in_a_large_field
from ...text.reading.sage_objects import ReadySeries
from ...text.reading.series_reader import Reader
from ...text.syntax.building import (
    coefficient_of,
    free_symbols,
    letters,
    number,
    raised,
    related,
    symbol,
    unused_letter,
)
from ...text.syntax.condition_parser import between
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...theories.calculus import operations as ops
from ...theories.proofs.equality import compare, first_term
from .findings import Finding, said
from .function_lines import with_definitions, with_helpers


class EqualSeries:
    """Some ``sides``, in which ``name`` stands for a ``series``. The line has the words of ``language``."""

    def __init__(
        self, language: Language, name: str, series: ReadySeries, sides: list[Node]
    ) -> None:
        reader = Reader(series.domain.field, series.variable, {name: series}, extend=True)
        named = [with_helpers(side, [name]) for side in sides]
        definitions, self._sides = with_definitions(language.reader, named, series.variable)
        reader.definitions = {**definitions, name: reader.definitions[name]}
        field, self._variable, self._recipes = reader.read(self._sides)
        self._given, self._language = language, Language(domain_of(field), reader)
        self._language.helpers = reader.helpers(self._sides, self._variable)

    def require_known_letters(self) -> None:
        """Refuse a letter that is neither the variable nor a parameter: it is more likely a slip."""
        variable = self._variable
        known = [variable, variable.upper(), *self._given.parameters]
        for letter in chain(*map(free_symbols, self._sides)):
            if letter.value not in known:
                raise letter.error(
                    f"{letter.value} is neither {variable} nor in {self._given.domain.field}"
                )

    def difference(self, position: int) -> Recipe:
        """Return the first side less another."""
        return ops.subtract(self._recipes[0], self._recipes[position])

    def _refutation(self, position: int) -> Finding:
        n = cast(int, first_term(self.difference(position)))
        values = (self._language.domain.lower(ops.term(self._recipes[i], n)) for i in (0, position))
        sentences = said(
            "There {0} has the coefficient {1} on the left, and {2} on the right.",
            raised(symbol(self._variable), n),
            *map(number, values),
        )
        return Finding(NO, sentences=sentences, counterexample={"n": n}, place=(n,))

    def _accepted(self, goal: Goal, prover: Prover) -> Accepted | None:
        """Return the steps of a goal, over a field that also has the roots which cancel from its series."""
        with suppress(MissingConstant):
            return in_a_large_field(
                self._language.domain,
                lambda domain: accepted(self._language.over(domain), goal, [prover]),
            )
        return None

    def _on_first_terms(self, position: int, n: Node) -> Finding | None:
        """Return a proof for a side that ends in `O(x^m)`, and so claims the first `m` terms alone."""
        side, count = self._sides[position], self._recipes[position].prec
        if side.kind != "sum" or side.parts[-1].kind != "order" or self._recipes[0].prec < count:
            return None
        sides = self._sides[0], side.with_parts(side.parts[:-1])
        left, right = (coefficient_of(self._variable, n, tree) for tree in sides)
        goal = equation(left, right, between(number(0), n, number(int(count) - 1)))
        found = self._accepted(goal, directly)
        return found and Finding(YES, accepted=found)

    def _finding(self, position: int) -> Finding:
        answer = compare(self._language.domain, self._recipes[0], self._recipes[position])
        if answer is NO:
            return self._refutation(position)
        n = symbol(unused_letter([*letters(*self._sides), *self._language.parameters], "nmN"))
        if answer is UNDECIDED and (found := self._on_first_terms(position, n)):
            return found
        if answer is UNDECIDED:
            doubt = "The first terms of the two series agree, but no proof is known that they are equal."
            return Finding(UNDECIDED, sentences=said(doubt))
        left, right = (coefficient_of(self._variable, n, self._sides[i]) for i in (0, position))
        goal = equation(left, right, related(n, ">=", 0))
        return Finding(YES, accepted=self._accepted(goal, by_rule("equals")))

    def findings(self) -> list[Finding]:
        """Return what is found on the first side and each of the others, in turn."""
        return list(map(self._finding, range(1, len(self._sides))))
