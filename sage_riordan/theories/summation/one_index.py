"""Deciding whether a sum of terms in `n` is zero, through its generating function."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial, reduce
from typing import cast

from sage.misc.misc_c import prod

from ...base.kernels.integer_roots import natural_roots
from ...base.kernels.multivariate import factored
from ...base.support.bounded import GaveUp, budget, require_time
from ...base.support.truth import NO, UNDECIDED, YES
from ...base.support.types import FlatPolynomial
from ...recipes.rationals import constant_recipe
from ...recipes.recipe import Recipe
from ..calculus import operations as ops
from ..hypergeometric.similarity import is_hypergeometric, is_plain
from ..hypergeometric.term_series import series_of_terms
from ..hypergeometric.terms import Factor, Indices, Term, collected, reciprocal
from ..proofs.equality import compare, first_term
from .by_coefficients import Summation
from .by_telescoping import first_values
from .derivation import Decision, within
from .region import MayHavePole, Region
from .sum_series import SeriesFinder
from .term_products import factorial_power

#: A pole is looked for at so many indices, unless it lies past the second number.
_POLE_ROWS, _FARTHEST_POLE = 12, 10**4


def _is_transcendental(indices: Indices, term: Term) -> bool:
    """Return whether a term has a coefficient of a series that is not algebraic, or a power like `n^n`."""
    powers = (f for f in term.named("power") if not is_hypergeometric(indices, f))
    return any(powers) or not all(s.algebraic for f in term.factors for s in f.series)


def _multipliers(indices: Indices, terms: Sequence[Term], start: int) -> list[Term]:
    """
    Return factors without a zero from ``start`` on, by which the series of the terms may be closed.

    The series of the Bell numbers is closed only after a division by `n!`, and so on.
    """
    special = [term for term in terms if _is_transcendental(indices, term)]
    if not special:
        return [Term(indices.one)]
    below = (p for term in terms for p in factored(term.coefficient.denominator()))
    exponents: dict[FlatPolynomial, int] = {}
    for p, e in below:
        if (
            indices.slots(indices.one * p) == {0}
            and max(natural_roots(indices.flat.to_polynomial(p)), default=-1) < start
        ):
            exponents[p] = max(e, exponents.get(p, 0))
    common = prod((p**e for p, e in exponents.items()), indices.one)
    powers = [factorial_power(indices, term) for term in special if not indices.summed(term)]
    return [
        Term(common, (Factor("factorial", (indices.n,), -e),) * bool(e))
        for e in dict.fromkeys([*powers[:1], 1, 0])
    ]


def _by_series(finder: SeriesFinder, terms: list[Term], start: int, weight: Term) -> Decision:
    indices = finder.indices
    terms = [weight.times(term) for term in terms]
    first, others = terms[:1], [term.scaled(-1) for term in terms[1:]]
    if weight == Term(indices.one) or not any(_is_transcendental(indices, t) for t in terms):
        parts = [finder.series(first, start), finder.series(others, start)]
    else:  # closed series for the hypergeometric terms too
        parts = [finder.of_term(term, start) for term in (*first, *others)]
    zero: Recipe = constant_recipe(indices.working, 0)
    left, right = parts[0][0], reduce(ops.add, (series for series, _ in parts[1:]), zero)
    require_time()
    answer = compare(indices.working, left, right)
    if answer is UNDECIDED:
        raise GaveUp("the generating functions of the two sides were not proved to be equal")
    if answer is NO:
        return Decision(NO, failure=(cast(int, first_term(ops.subtract(left, right))),))
    negated = within((fact for _, facts in parts[1:] for fact in facts), Term(-indices.one))
    facts = within([*parts[0][1], *negated], reciprocal(weight))
    return Decision(YES, facts, sequences=finder.known)


def _by_similarity(indices: Indices, terms: list[Term], start: int) -> Decision:
    """Decide on hypergeometric terms, whose classes cancel or do not."""
    order = first_term(series_of_terms(indices, terms, [indices.working.work.zero()] * start))
    return (
        Decision(YES, ending=("terms", None)) if order is None else Decision(NO, failure=(order,))
    )


def decide_in_one_index(indices: Indices, terms: list[Term], start: int) -> Decision:
    """Return whether terms add up to 0 for all `n \\geq` ``start``. A pole raises :class:`Pole`."""
    terms, finder, reason = collected(terms), SeriesFinder(indices), ""
    if all(is_plain(indices, term) for term in terms):
        return _by_similarity(indices, terms, start)
    for weight in _multipliers(indices, terms, start):
        try:
            return _by_series(finder, terms, start, weight)
        except MayHavePole as error:
            look_for_pole(indices, terms, error)
            return Decision(UNDECIDED, reason=str(error))
        except GaveUp as error:
            reason = reason or str(error)
    return Decision(UNDECIDED, reason=reason)


def look_for_pole(indices: Indices, terms: list[Term], error: MayHavePole) -> None:
    """Raise :class:`Pole` if the terms have one at the first indices at which they may."""
    if 0 <= error.start <= _FARTHEST_POLE:
        with suppress(GaveUp), budget():
            first_values(indices, terms, int(error.start), int(error.start) + _POLE_ROWS)


def without_sums(indices: Indices, terms: list[Term], start: int) -> Decision:
    """Return the facts that remove the sums by closed series, with no look at whether the claim is true."""
    finder, facts = SeriesFinder(indices), []
    for term in filter(indices.summed, collected(terms)):
        region = Region(indices, [start])
        region.require_values(term)
        summation = Summation(region, partial(finder.sequence, closed=True))
        facts += summation.evaluated([term], lambda part: part, may_peel=False)[1]
    return Decision(UNDECIDED, facts, sequences=finder.known)
