r"""
Deciding whether two series are equal, and where a series starts.
"""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from math import inf

from sage.rings.rational_field import QQ

from ...base.fields.domain import Domain
from ...base.fields.exact import Parametric
from ...base.fields.inexact import Floats
from ...base.support.bounded import GaveUp, require_time
from ...base.support.interrupts import holding_interrupts
from ...base.support.options import HASHED_TERMS, options
from ...base.support.truth import NO, UNDECIDED, YES, Truth
from ...recipes import rationals
from ...recipes.expansion import expand, shortage, valuation_bound
from ...recipes.leaves import Rational
from ...recipes.recipe import Recipe, postorder, same_recipe
from .by_algebra import compare_algebraic
from .by_linearity import compare_fractions, compare_linear
from .by_recurrence import compare_holonomic
from .by_structure import peeled
from .by_terms import FIRST_LOOK, differ
from .by_tower import compare_in_tower

#: The first attempt in a tower may take so long. It costs less than a thousand terms would.
_SHORT_SECONDS = 1


def _proof(a: Recipe, b: Recipe, is_long: bool = True) -> Truth:
    parts = peeled(a, b)
    answer = UNDECIDED if parts is None else _direct_proof(*parts, is_long)
    return _direct_proof(a, b, is_long) if answer is UNDECIDED else answer


def _direct_proof(a: Recipe, b: Recipe, is_long: bool) -> Truth:
    a, b = rationals.simplest(a), rationals.simplest(b)
    if isinstance(a, Rational) and isinstance(b, Rational):
        return YES if a is b else compare_fractions(a, b)
    if same_recipe(a, b):
        return YES
    answer = compare_linear(a, b)
    seconds = None if is_long else _SHORT_SECONDS
    provers = [partial(compare_in_tower, seconds=seconds)]
    if any(step.on_sequences for s in (a, b) for step in postorder(s)):
        provers.append(partial(compare_holonomic, seconds=None))
    elif is_long:
        provers.append(partial(compare_holonomic, seconds=_SHORT_SECONDS))
    if a.algebraic and b.algebraic:
        provers.insert(int(is_long), partial(compare_algebraic, may_fork=is_long))
    for prover in provers:
        if answer is UNDECIDED:
            with suppress(GaveUp):
                answer = prover(a, b)
    return answer


def _is_approximate(domain: Domain, *recipes: Recipe) -> bool:
    """Return whether a constant was approximated, so that a tiny difference proves nothing."""
    if not isinstance(domain, Floats):
        return False
    nodes = [node for recipe in recipes for node in postorder(recipe)]
    fractions = (n for n in nodes if isinstance(n, Rational) and n.field is domain.work)
    return any(domain.is_approximate(c) for n in fractions for p in n.fraction for c in p.list())


def _terms_to_compare(a: Recipe, b: Recipe) -> int:
    """Return a number of terms that reaches past the degrees of the polynomials in the input."""
    affordable = a.working.affordable
    degree = min(max(map(rationals.highest_degree, (a, b))), affordable(options.zero_test_terms))
    return degree + affordable(options.comparison_terms)


@holding_interrupts
def compare(domain: Domain, a: Recipe, b: Recipe) -> Truth:
    """
    Return whether two series are equal, with proof. If undecided, the compared terms agree.

    The cheap things come first: a few terms, a small proof, more terms, a long proof.
    """
    if a is b:
        return YES
    if differ(domain, a, b, min(FIRST_LOOK, options.comparison_terms)):
        return NO
    is_approximate = _is_approximate(domain, a, b)
    # With parameters, terms swell so fast that even a long proof is the cheaper of the two.
    proof_first = isinstance(domain, Parametric)
    answer = _proof(a, b, is_long=proof_first)
    if answer is YES or (answer is NO and not is_approximate):
        return answer
    known = min(a.prec, b.prec)
    if differ(domain, a, b, int(known if known < inf else _terms_to_compare(a, b))):
        return NO
    return UNDECIDED if is_approximate or proof_first else _proof(a, b)


def _certain_start(recipe: Recipe, index: int) -> int:
    """Return ``index``, before which all terms are zero, once that term is known not to be."""
    recipe.working.vanishes(expand(recipe, index + 1)[index], f"term {index} of the series")
    return index


@holding_interrupts
def first_term(recipe: Recipe) -> int | None:
    """Return the index of the first nonzero term, or ``None`` for a series that is provably zero."""
    recipe = rationals.simplest(recipe)
    domain = recipe.working
    if isinstance(recipe, Rational):
        top = recipe.top
        if (found := domain.first_possible(top)) is not None:
            domain.vanishes(top[found], f"term {found} of the series")
        return found
    found = valuation_bound(recipe, search=FIRST_LOOK)
    if found >= recipe.prec:
        raise shortage(recipe, found + 1)
    if found < recipe.floor + FIRST_LOOK or recipe.prec < inf:
        return _certain_start(recipe, found)
    zero, search = rationals.constant_recipe(domain, 0), domain.affordable(options.zero_test_terms)
    for is_long in (False, True):
        answer = _proof(recipe, zero, is_long)
        if answer is YES:
            return None
        found = valuation_bound(recipe, search=inf if answer is NO else search)
        if answer is NO or found < recipe.floor + search:
            return _certain_start(recipe, found)
    require_time()
    raise ZeroDivisionError(
        f"the series seems to be zero: its first {found} terms are; "
        "raise riordan_options.zero_test_terms to look further"
    )


def fingerprint(domain: Domain, recipe: Recipe) -> int:
    """Return a hash that series share whenever ``==`` holds, also across fields."""
    if recipe.prec < HASHED_TERMS:
        raise TypeError(
            f"a series with fewer than {HASHED_TERMS} known terms is not hashable, "
            "since it equals series that differ"
        )
    if domain.inexact:
        return 0
    values = []
    for term in domain.terms(expand(recipe, HASHED_TERMS), HASHED_TERMS):
        try:
            values.append(QQ(term if domain.field.is_exact() else domain.lift(term)))
        except (TypeError, ValueError):
            values.append(None)
    return hash(tuple(v or 0 for v in values) if any(values[1:]) else values[0] or 0)
