"""Linear recurrences with polynomial coefficients, from text or from lists."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from copy import copy
from typing import NamedTuple, NoReturn

from sage.rings.polynomial.polynomial_element import Polynomial

from ..base.fields.domain import Domain
from ..base.support.bounded import budget
from ..base.support.options import require_limit
from ..base.support.types import Coefficient, FlatFraction, FormulaLike
from ..logic.cells import Cell
from ..logic.summands import Term, substituted
from ..recipes.leaves import Coefficients
from ..recipes.recipe import Recipe
from ..text.reading.sage_objects import ReadySeries, working_scalar
from ..text.syntax.building import coefficient_of, minus, number, raised
from ..text.syntax.sum_parser import formula_tree
from ..text.syntax.tree import Node
from ..text.terms.language import Language, Meaning, NotATerm
from ..text.terms.lines import Rule
from .indices import Indices
from .sum_series import SeriesFinder
from .term_poles import require_values
from .term_reader import TermReader

_NOT_LINEAR = "the recurrence must be linear, with rational functions of n as its coefficients"


class LinearRule(NamedTuple):
    """That `\\sum_i` ``rows[i](m)`` `a_{m+i}` plus ``terms`` in some ``indices`` is 0, where `m = n +` ``low``."""

    indices: Indices
    rows: list[Polynomial]
    terms: list[Term]
    low: int = 0

    def forcing_at(self, m: int) -> Coefficient:
        """Return the sum of the terms beside the sequence, or raise :class:`Pole`."""
        indices = self.indices
        require_values(indices, self.terms, Cell().on(indices.n.plus(-m)), [indices.first])
        return indices.values.at(self.terms, {indices.first: m})

    @budget()
    def forcing(self, first: int) -> Recipe | None:
        """Return their series, from the index ``first`` on."""
        return SeriesFinder(self.indices).series(self.terms, max(first, 0)) if self.terms else None


def _polynomial(
    reader: TermReader, language: Language, source: FormulaLike | Coefficient
) -> Polynomial:
    """Return a coefficient of a recurrence as a working polynomial."""
    domain, indices = language.domain, reader.indices
    if isinstance(source, Polynomial) and source.variable_name() not in language.parameters:
        return domain.ring([working_scalar(domain, c) for c in source.list()])
    terms = reader.read(language.resolved(formula_tree(source, language.vocabulary())))
    if any(
        term != Term(term.rational) or not indices.is_polynomial(term.rational) for term in terms
    ):
        raise ValueError(f"the coefficient {source} is no polynomial in n")
    return indices.in_n(terms[0].rational) if terms else domain.ring.zero()


def listed_rule(domain: Domain, source: Sequence[object]) -> LinearRule:
    """Return a recurrence from the list of its coefficients."""
    reader = TermReader(language := Language(domain), ["n"])
    rows = [_polynomial(reader, language, p) for p in getattr(source, "coefficients", source)]
    if not any(rows):
        raise ValueError("all coefficients of the recurrence are zero")
    return LinearRule(reader.indices, rows[: max(i for i, row in enumerate(rows) if row) + 1], [])


def with_unknown(language: Language, name: str, arity: int) -> tuple[Language, Recipe]:
    """Return a language in which `a(n)` is `[x^n] U`, or `T(n, k)` is `[x^n] U^k`; and that series `U`."""
    domain, own = language.domain, copy(language)
    unknown = Coefficients(domain.working, lambda n: 1, domain.field)
    series = number(ReadySeries(unknown, domain, "x_"))

    def term(n: Node, *k: Node) -> Node:
        return coefficient_of("x_", n, raised(series, *k) if k else series)

    own.meanings = {**language.meanings, (name, arity): Meaning(term, _no_value)}
    return own, unknown


def _no_value(*indices: int) -> NoReturn:
    raise NotATerm("the index of each term must be n plus or minus a number")


def linear_rule(language: Language, rule: Rule, name: str, letter: str) -> LinearRule:
    """Return an equation in the sequence ``name`` as a linear recurrence, or give up."""
    own, unknown = with_unknown(language, name, 1)
    reader, terms = TermReader(own, [letter]), []
    indices, weights = reader.indices, defaultdict[int, FlatFraction](int)
    for term in reader.read(own.resolved(minus(rule.left, rule.right))):
        if term.units:
            raise NotATerm(_NOT_LINEAR)
        if not any(factor.fixed is unknown for factor in term.extractions):
            terms.append(term)
        elif term != Term(term.rational, term.factors[:1]):
            raise NotATerm(_NOT_LINEAR)
        elif term.factors[0].m.slopes != indices.n.slopes:
            raise NotATerm(f"the index of {name} must be {letter} plus or minus a number")
        else:
            weights[term.factors[0].m.constant] += term.rational
    if not (shifts := [i for i, c in weights.items() if c]):
        raise NotATerm("the terms of the sequence cancel from this recurrence")
    low, scale = min(shifts), indices.common_denominator(weights[i] for i in shifts)
    require_limit("max_exponent", (max(shifts) - low) ** 2, "the square of the order")
    moved = {letter: indices.n.plus(-low)}
    rows = (indices.substituted(weights[i] * scale, moved) for i in range(low, max(shifts) + 1))
    terms = substituted(indices, [term.scaled(scale) for term in terms], moved)
    return LinearRule(indices, list(map(indices.in_n, rows)), terms, low)
