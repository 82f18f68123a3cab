r"""
The choice of how to get terms: through the recipe, or from a recurrence.

Recurrences run in exact arithmetic only. With error bounds they are unstable.
"""

from __future__ import annotations

from itertools import islice
from math import inf

from sage.rings.polynomial.polynomial_element import Polynomial

from ...base.fields.exact import Parametric
from ...base.kernels.fractions import far_coefficient
from ...base.kernels.integer_roots import natural_roots
from ...base.kernels.products import SHORT, polynomial_of
from ...base.kernels.recurrences import far_term, in_field, unrolled
from ...base.support.bounded import GaveUp, had_own_time
from ...base.support.caches import Fact
from ...base.support.interrupts import holding_interrupts
from ...base.support.memory import require_count, require_room
from ...base.support.types import Coefficient
from ...recipes import steps
from ...recipes.expansion import CHECKED_FROM, expand, mean_bytes, reach
from ...recipes.leaves import Rational
from ...recipes.rationals import fraction_degree, simplest
from ...recipes.recipe import Recipe
from ..algebraic.elimination import flat_ring_of, modest_effort
from ..algebraic.minimal_polynomials import small_equation
from .closure import some_recurrence

#: From this many terms over ``QQ``, it pays to find a recurrence.
LONG = 400
#: From this many terms, a short fraction is expanded term by term, which takes no workspace.
_VERY_LONG = 2**14

#: A lone term takes this many times the mean size of those before it, with its workspace.
_LONE_WORKSPACE = 64

#: A recurrence is not sought for a deeper recipe, or for a factor of a higher degree.
_DEEPEST, _PRODUCT_DEGREE = 40, 40

#: With several parameters, terms swell so fast that a recurrence pays from this many on.
_SWELLING = 12

#: FLINT's exp and log are fast, and equations dear: a transcendental series needs so many times more.
_TRANSCENDENTAL = 4

_IN_VAIN: Fact[bool] = Fact()
_RECURRENCE: Fact[tuple[list[Polynomial], list[int]]] = Fact()
#: Past these degrees, over ``QQ`` and elsewhere, finding a recurrence costs more than it saves.
_FAST_DEGREE, _SLOW_DEGREE = 6, 3
#: For terms of this size, and denominators up to this degree, Python's loop costs less than FLINT.
_HEAVY_BYTES, _LONGEST_DENOMINATOR = 256, 64


def _is_long(recipe: Recipe, n: int) -> bool:
    working = recipe.working
    is_swelling = isinstance(working, Parametric) and working.work.ngens() > 1
    return working.constants is not None and n >= (
        _SWELLING if is_swelling else working.affordable(LONG)
    )


def _is_worth_an_equation(recipe: Recipe, n: int) -> bool:
    """Return whether the recurrence of a series is likely to cost less than ``n`` terms do."""
    if recipe.prec < inf or recipe.calls_user or recipe.depth > _DEEPEST:
        return False
    factors = [recipe]
    while products := [f for f in factors if isinstance(f, (steps.Monomial, steps.Power))]:
        factors = [f for f in factors if f not in products]
        factors += list({simplest(child): None for f in products for child in f.children})
    for factor in factors:
        if isinstance(factor, Rational):
            if max(factor.top.degree() - factor.floor, factor.bottom.degree()) > _PRODUCT_DEGREE:
                return False
        elif factor.algebraic:
            p = small_equation(factor, _FAST_DEGREE if recipe.working.is_fast else _SLOW_DEGREE)
            # The recurrence grows with the cube of the degree in y.
            flat = flat_ring_of(factor)
            if p is None or 4 * p.degree(flat.y) ** 3 * p.degree(flat.x) > max(n, LONG):
                return False
    return True


def quick_recurrence(recipe: Recipe, n: int) -> tuple[list[Polynomial], list[int]] | None:
    """Return a recurrence, if one is worth finding for ``n``, and the indices that it leaves open."""
    if (found := _RECURRENCE.of(recipe)) is None:
        if (
            _IN_VAIN.of(recipe)
            or not _is_worth_an_equation(recipe, n)
            or isinstance(simplest(recipe), Rational)
        ):
            return None
        try:
            recurrence = some_recurrence(recipe, modest_effort())
        except GaveUp:
            _IN_VAIN.note(recipe, had_own_time())
            return None
        singular = (root + recurrence.order for root in natural_roots(recurrence.rows[-1]))
        open_indices = sorted({*range(recurrence.start + recurrence.order), *singular})
        found = _RECURRENCE.note(recipe, (recurrence.rows, open_indices))
    return found


def _recurrence_up_to(recipe: Recipe, n: int) -> tuple[list[Polynomial], int] | None:
    """Return a recurrence, and how many first terms it needs to go on to index ``n``."""
    if (found := quick_recurrence(recipe, n)) is None:
        return None
    count = max((i + 1 for i in found[1] if i <= n), default=0)
    return (found[0], count) if 2 * count < n else None


def _first_terms(recipe: Recipe, count: int) -> list[Coefficient]:
    return list(expand(recipe, count).padded_list(count))


def _is_linear_time(recipe: Recipe) -> bool:
    if isinstance(recipe, steps.Product):
        return any(isinstance(c, Rational) and fraction_degree(c) <= SHORT for c in recipe.children)
    return recipe.linear_time


def _shortcut(recipe: Recipe, n: int) -> Polynomial | None:
    count = n if recipe.algebraic else n // _TRANSCENDENTAL
    worth_trying = _is_long(recipe, count) and not _is_linear_time(simplest(recipe))
    if worth_trying and (found := _recurrence_up_to(recipe, n)):
        rows, count = found
        start = _first_terms(recipe, max(count, recipe.computed))
        return polynomial_of(recipe.ring, list(islice(unrolled(rows, start), n)))
    return None if simplest(recipe) is recipe else expand(simplest(recipe), n)


def _require_terms_fit(recipe: Recipe, n: int, items: float, what: str) -> float:
    """Return the bytes of ``items`` terms of the mean size of the first ``n``, or refuse them."""
    require_count("max_terms", n, what)
    return require_room(lambda m: mean_bytes(recipe, m), n, items, what, reach(recipe))


def require_table(recipe: Recipe, n: int, items: float, what: str) -> None:
    """Refuse ``what`` unless ``items`` numbers, of the size of the first ``n`` terms, fit."""
    if n <= recipe.prec:
        _require_terms_fit(recipe, n, items, what)


def _own_recurrence(recipe: Recipe, n: int) -> tuple[list[Polynomial], int] | None:
    """Return a recurrence that gives ``n`` terms in less memory than a polynomial takes."""
    if not isinstance(recipe, Rational):
        return _recurrence_up_to(recipe, n) if _is_long(recipe, n) else None
    top, bottom = recipe.fraction
    if n < _VERY_LONG or bottom.degree() > _LONGEST_DENOMINATOR or recipe.working.inexact:
        return None
    rows = [recipe.ring([c]) for c in reversed(bottom.list())]
    return rows, min(max(top.degree() + 1, bottom.degree()), n)


@holding_interrupts
def term_list(recipe: Recipe, start: int, stop: int) -> list[Coefficient]:
    """Return the terms from ``start`` to before ``stop``, in the working field."""
    recipe, what = simplest(recipe), f"a request for {stop} terms"
    if recipe.computed < stop <= recipe.prec and stop >= max(CHECKED_FROM, 4 * LONG):
        size = _require_terms_fit(recipe, stop, stop - start, what)
        is_heavy = size > _HEAVY_BYTES * (stop - start)
        if is_heavy and (found := _own_recurrence(recipe, stop)):
            values = islice(unrolled(found[0], _first_terms(recipe, found[1])), start, stop)
            return in_field(recipe.field, values)
    p = terms(recipe, stop)
    return list((p >> start if start else p).padded_list(stop - start))


def terms(recipe: Recipe, n: int) -> Polynomial:
    """Return the series modulo `x^n`, through recurrences where they pay."""
    return expand(recipe, n, _shortcut)


@holding_interrupts
def lone_term(recipe: Recipe, n: int) -> Coefficient:
    """Return term ``n`` in the working field, without the earlier ones where that is possible."""
    recipe = simplest(recipe)
    if n < recipe.floor:
        return recipe.field.zero()
    if n >= recipe.computed and _is_long(recipe, n) and n < recipe.prec:
        found = None
        if not isinstance(recipe, Rational):
            _require_terms_fit(recipe, n, _LONE_WORKSPACE, f"the term of index {n}")
            found = _recurrence_up_to(recipe, n)
            recipe = simplest(recipe)
        if found:
            return far_term(found[0], _first_terms(recipe, found[1]), n)
        if isinstance(recipe, Rational):
            if not recipe.working.is_fast and recipe.bottom.degree():
                _require_terms_fit(recipe, n, _LONE_WORKSPACE, f"the term of index {n}")
            return far_coefficient(recipe.top, recipe.bottom, n)
    return terms(recipe, n + 1)[n]
