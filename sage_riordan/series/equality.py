r"""
Deciding whether two series are equal, and where a series starts.
"""

from __future__ import annotations

from math import inf

from sage.rings.rational_field import QQ

from .._bounded import GaveUp, bounded
from .._caches import read_ahead
from .._interrupts import holding_interrupts
from .._options import HASHED_TERMS, options
from .._truth import NO, UNDECIDED, YES, Truth, all_hold, truth
from ..kernels.domains import Domain, Floats, Parametric
from . import rationals, steps
from .elimination import _flat, _full_effort, _same_root
from .equations import equation_of, form_of
from .expansion import _shortage, expand, valuation_bound
from .forms import _form, _shared_atom
from .recipe import Recipe, _same_recipe, postorder
from .sources import Rational
from .steps import Composition, Product, Quotient, Sum

_FIRST_LOOK = 8
_LINEAR_STEPS = 64
_ONE_TO_ONE = (
    *(Sum, Product, Quotient, Composition),
    *(
        steps.Shift,
        steps.Power,
        steps.Exp,
        steps.Log,
        steps.Reversion,
        steps.Integral,
        steps.Weighted,
    ),
)


def _differ(domain: Domain, a: Recipe, b: Recipe, n: int) -> bool:
    """Return whether ``a`` and ``b`` certainly differ within ``n`` terms that both know."""
    count, n = 0, int(min(n, a.prec, b.prec))

    def differ(m: int) -> tuple[int, bool]:
        p, q = expand(a, m), expand(b, m)
        if domain.decides and p == q:
            return m, False
        indices = range(count, max(p.degree(), q.degree()) + 1)
        return m, any(domain.are_equal(p[i], q[i]) is NO for i in indices)

    while count < n:
        count, found = read_ahead(differ, count + 1, min(max(4 * count, _FIRST_LOOK), n))
        if found:
            return True
    return False


def _is_nonzero(a: Recipe) -> bool:
    """Return whether a first look shows a term that is not zero."""
    first = expand(a, int(min(a.floor + _FIRST_LOOK, a.prec)))
    return a.domain.first_nonzero(first) is not None


def _compare_fractions(a: Recipe, b: Recipe) -> Truth:
    (p, q), (r, s) = a.data, b.data
    if a.domain.decides:
        return truth(p == r and q == s)
    return all_hold(map(a.domain.is_zero, (p * s - r * q).list()))


def _linear_parts(a: Recipe, b: Recipe) -> dict[Recipe | None, Recipe] | None:
    """Return `a - b` as rational multiples of distinct recipes, where ``None`` stands for 1."""
    stack = [(rationals._constant(a.domain, sign), node) for sign, node in ((1, a), (-1, b))]
    totals: dict[Recipe | None, Recipe] = {}
    for _ in range(_LINEAR_STEPS):
        if not stack:
            return {node: total for node, total in totals.items() if not rationals._is_zero(total)}
        weight, node = stack.pop()
        node = rationals._simplest(node)
        parts = sorted(node.children, key=lambda child: not isinstance(child, Rational))
        if isinstance(node, Sum):
            stack.extend((weight, part) for part in parts)
        elif isinstance(node, Product) and isinstance(parts[0], Rational):
            if (scaled := rationals._multiply(weight, parts[0])) is None:
                return None
            stack.append((scaled, parts[1]))
        else:
            key: Recipe | None = None
            total: Rational | None = weight
            if isinstance(node, Rational):
                total = rationals._multiply(weight, node)
            else:
                key = next((known for known in totals if known and _same_recipe(known, node)), node)
            if total and key in totals:
                total = rationals._add(totals[key], total)
            if total is None:
                return None
            totals[key] = total
    return None


def _compare_linear(a: Recipe, b: Recipe) -> Truth:
    """Decide the case where all parts but one cancel, as in `e^x + x^{99999}` against `e^x`."""
    parts = _linear_parts(a, b)
    if parts is None or len(parts) > 1:
        return UNDECIDED
    if not parts:
        return YES
    ((node, weight),) = parts.items()
    has_weight = a.domain.first_nonzero(weight.data[0]) is not None
    return NO if has_weight and (node is None or _is_nonzero(node)) else UNDECIDED


def _compare_algebraic(a: Recipe, b: Recipe) -> Truth:
    effort = _full_effort()
    first, second = form_of(a, effort), form_of(b, effort)
    shared, atom = _shared_atom(first, second)
    if shared:
        return truth(not _form(_flat(a), first.value - second.value, atom, effort).value)
    equation = equation_of(a, effort)
    return truth(equation == equation_of(b, effort) and _same_root(equation, a, b))


def _is_injective(outer: Recipe, u: Recipe, w: Recipe) -> bool:
    """
    Return whether a first look shows that ``outer(u) = outer(w)`` only if `u = w`.

    If ``outer`` is `a + bx^v + \\cdots` and `u`, `w` start alike, the difference starts as
    `v b u^{v-1} (u - w)`. For `v = 1` they may start as they like.
    """
    domain = outer.domain
    slope = expand(outer, _FIRST_LOOK) >> 1
    if domain.first_nonzero(slope) is None:
        return False
    p, q = expand(u, _FIRST_LOOK), expand(w, _FIRST_LOOK)
    start = domain.first_nonzero(p)
    return domain.is_zero(slope[0]) is NO or (
        start is not None and domain.first_possible((p - q).truncate(start + 1)) is None
    )


def _other_parts(a: Recipe, b: Recipe) -> tuple[Recipe, Recipe] | None:
    """Return the parts in which the last steps differ, if the steps are one-to-one in them."""
    x = rationals._polynomial(a.domain.ring.gen())
    for first, second in ((a, b), (b, a)):
        if isinstance(first, Composition):
            for outer, inner in [(second, x), *([second.children] if a._same_step(b) else [])]:
                if _same_recipe(first.children[0], outer):
                    parts = first.children[1], inner
                    return parts if _is_injective(outer, *parts) else None
    if not (isinstance(a, _ONE_TO_ONE) and a._same_step(b)):
        return None
    pairs = list(zip(a.children, b.children))
    if len(pairs) == 1:
        return pairs[0]
    for shared, other in (pairs, pairs[::-1]):
        if _same_recipe(*shared) and (isinstance(a, Sum) or _is_nonzero(shared[0])):
            return other
    return None


def _peeled(a: Recipe, b: Recipe) -> tuple[Recipe, Recipe] | None:
    """Return the parts in which two recipes differ, if they are equal just when those are."""
    found = None
    for _ in range(_LINEAR_STEPS):
        if a.domain.inexact or min(a.prec, b.prec) < inf or not (parts := _other_parts(a, b)):
            break
        a, b = found = parts
    return found


def _proof(a: Recipe, b: Recipe, may_fork: bool = True) -> Truth:
    parts = _peeled(a, b)
    answer = UNDECIDED if parts is None else _direct_proof(*parts, may_fork)
    return _direct_proof(a, b, may_fork) if answer is UNDECIDED else answer


def _direct_proof(a: Recipe, b: Recipe, may_fork: bool) -> Truth:
    a, b = rationals._simplest(a), rationals._simplest(b)
    if isinstance(a, Rational) and isinstance(b, Rational):
        return YES if a is b else _compare_fractions(a, b)
    if _same_recipe(a, b):
        return YES
    answer = _compare_linear(a, b)
    if answer is UNDECIDED and a.algebraic and b.algebraic:
        try:
            return bounded(lambda: _compare_algebraic(a, b), may_fork=may_fork)
        except GaveUp:
            pass
    return answer


def _is_approximate(domain: Domain, *recipes: Recipe) -> bool:
    """Return whether a constant was approximated, so that a tiny difference proves nothing."""
    if not isinstance(domain, Floats):
        return False
    nodes = [node for recipe in recipes for node in postorder(recipe)]
    fractions = (n for n in nodes if isinstance(n, Rational) and n.domain.work is domain.work)
    return any(domain.is_approximate(c) for n in fractions for p in n.data for c in p.list())


def _terms_to_compare(a: Recipe, b: Recipe) -> int:
    """Return a number of terms that reaches past the degrees of the polynomials in the input."""
    affordable = a.domain._affordable
    degree = min(max(map(rationals._highest_degree, (a, b))), affordable(options.zero_test_terms))
    return degree + affordable(options.comparison_terms)


@holding_interrupts
def compare(domain: Domain, a: Recipe, b: Recipe) -> Truth:
    r"""
    Return whether two series are equal, with proof. If undecided, the compared terms agree.

    The cheap things come first: a few terms, a small proof, more terms, a long proof.

    EXAMPLES::

        sage: from sage_riordan import GeneratingFunctionRing
        sage: x = GeneratingFunctionRing(QQ).gen()
        sage: x.exp().equals(x.exp() + x^9999)  # indirect doctest
        False
    """
    if a is b:
        return YES
    if _differ(domain, a, b, min(_FIRST_LOOK, options.comparison_terms)):
        return NO
    is_approximate = _is_approximate(domain, a, b)
    # With parameters, terms swell so fast that even a long proof is the cheaper of the two.
    proof_first = isinstance(domain, Parametric)
    answer = _proof(a, b, may_fork=proof_first)
    if answer is YES or (answer is NO and not is_approximate):
        return answer
    known = min(a.prec, b.prec)
    if _differ(domain, a, b, int(known if known < inf else _terms_to_compare(a, b))):
        return NO
    return UNDECIDED if is_approximate or proof_first else _proof(a, b)


def _certain_start(recipe: Recipe, index: int) -> int:
    """Return ``index``, before which all terms are zero, once that term is known not to be."""
    recipe.domain.vanishes(expand(recipe, index + 1)[index], f"term {index} of the series")
    return index


@holding_interrupts
def first_term(recipe: Recipe) -> int | None:
    r"""
    Return the index of the first nonzero term, or ``None`` for a series that is provably zero.

    EXAMPLES::

        sage: from sage_riordan import GeneratingFunctionRing
        sage: x = GeneratingFunctionRing(QQ).gen()
        sage: (x.sin()^2 + x.cos()^2 - 1).valuation()  # indirect doctest
        Traceback (most recent call last):
        ...
        ZeroDivisionError: the series seems to be zero: its first 1024 terms are; raise riordan_options.zero_test_terms to look further
    """
    recipe = rationals._simplest(recipe)
    domain = recipe.domain
    if isinstance(recipe, Rational):
        top = recipe.data[0]
        if (found := domain.first_possible(top)) is not None:
            domain.vanishes(top[found], f"term {found} of the series")
        return found
    found = valuation_bound(recipe, search=_FIRST_LOOK)
    if found >= recipe.prec:
        raise _shortage(recipe, found + 1)
    if found < recipe.floor + _FIRST_LOOK or recipe.prec < inf:
        return _certain_start(recipe, found)
    zero, search = rationals._constant(domain, 0), domain._affordable(options.zero_test_terms)
    for may_fork in (False, True):
        answer = _proof(recipe, zero, may_fork)
        if answer is YES:
            return None
        found = valuation_bound(recipe, search=inf if answer is NO else search)
        if answer is NO or found < recipe.floor + search:
            return _certain_start(recipe, found)
    raise ZeroDivisionError(
        f"the series seems to be zero: its first {found} terms are; "
        "raise riordan_options.zero_test_terms to look further"
    )


def _fingerprint(domain: Domain, recipe: Recipe) -> int:
    """Return a hash that series share whenever ``==`` holds, also across fields."""
    if recipe.prec < HASHED_TERMS:
        raise TypeError(
            f"a series with fewer than {HASHED_TERMS} known terms is not hashable, "
            "since it equals series that differ"
        )
    if domain.inexact:
        return 0
    values = []
    for term in domain._terms(expand(recipe, HASHED_TERMS), HASHED_TERMS):
        try:
            values.append(QQ(term if domain.field.is_exact() else domain._lift(term)))
        except (TypeError, ValueError):
            values.append(None)
    return hash(tuple(v or 0 for v in values) if any(values[1:]) else values[0] or 0)
