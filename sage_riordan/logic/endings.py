"""The ways to show that terms without sums, which do not cancel as they stand, add up to 0 on a cell."""

from __future__ import annotations

from math import inf

from sage.misc.misc_c import prod

from ..base.support.types import Coefficient
from ..recipes.leaves import Rational
from ..recipes.rationals import simplest
from .cells import Cell, Form, NeedsCases, index_of
from .coefficient_laws import stretched, with_constant_exponents
from .goals import Refusal, Uncancelled, require
from .index_ring import IndexRing, small
from .rays import Ray
from .summands import Extraction, Power, Term, indices_of, indices_of_factor
from .vanishing import Vanishing

#: A recurrence with constant coefficients may have this order, which is the number of its lines.
_HIGHEST_ORDER = 64


def _free_indices(vanishing: Vanishing, terms: list[Term], cell: Cell) -> set[str]:
    bare = (term._replace(conditions=()) for term in terms)
    return cell.indices.union(*(indices_of(vanishing.ring, term) for term in bare))


def on_a_ray(vanishing: Vanishing, terms: list[Term], cell: Cell) -> None:
    """Decide terms in one index by their generating functions."""
    indices = _free_indices(vanishing, terms, cell)
    if len(indices) != 1:
        raise Uncancelled("its terms in several indices do not cancel")
    index = indices.pop()
    n = index_of(index)
    low, high = cell.least(n), cell.greatest(n)
    require(high - low == inf, "its terms do not cancel")  # the values are then taken one by one
    if high < inf:
        vanishing.require_zero_with(terms, cell, {index: n.times(-1)})
    elif low < 0:
        raise NeedsCases(n)
    else:
        Ray(vanishing.numbers, vanishing.ring, index, int(low)).require_zero(terms)


def _growth(ring: IndexRing, term: Term, direction: Form) -> Coefficient:
    """Return the factor that the powers of constants in a term gain by one step along a direction."""
    powers = (f for f in term.factors if isinstance(f, Power) and not ring.indices(f.base))
    gains = (ring.value(f.base) ** small(f.m.slope_along(direction)) for f in powers if f.base)
    return prod(gains, ring.working.work.one())


def as_one_column(ring: IndexRing, term: Term, direction: Form) -> Term:
    """Return a term whose coefficient has taken in all that varies along a direction, as far as it can."""
    varying = [f for f in term.extractions if f.m.slope_along(direction) > 0]
    if len(varying) != 1:
        return term
    flat = with_constant_exponents(ring, varying[0], direction)
    # [t^m] f(t) = c^-m [t^m] f(ct), for any c that is not 0.
    c = (
        _growth(ring, term, direction)
        if flat.m.slope_along(direction) == 1
        else ring.working.work.one()
    )
    powers = tuple((stretched(base, c), e) for base, e in flat.powers)
    column = Extraction(flat.m, stretched(flat.fixed, c), powers)
    return term.without(*varying).times(
        Term(ring.one, (column, Power(flat.m.times(-1), ring.constant(c))))
    )


def as_columns(vanishing: Vanishing, terms: list[Term], cell: Cell) -> None:
    """Compare the terms as columns of arrays, which run along the direction."""
    if len(_free_indices(vanishing, terms, cell)) == 1:
        on_a_ray(vanishing, terms, cell)
    else:
        columns = [as_one_column(vanishing.ring, term, vanishing.direction) for term in terms]
        require(not vanishing.uncancelled(columns, cell), "its columns do not cancel")


def _order_of_term(ring: IndexRing, term: Term, direction: Form, cell: Cell) -> int:
    r"""
    Return the order of a recurrence with constant coefficients that a term obeys along a direction.

    The terms of a fraction `p/q` obey one of order `\deg q`, from the index `\deg p - \deg q + 1`
    on, and so does each section of them. A polynomial of degree `d` has one of order `d + 1`. The
    orders multiply for a product.
    """
    order = 1 + max(sum(e for _, e in monomial) for monomial in ring.monomials(term.rational))
    for factor in term.factors:
        if isinstance(factor, Power) and factor.base and not ring.indices(factor.base):
            continue
        if isinstance(factor, Extraction) and not factor.powers:
            if not factor.m.slope_along(direction):
                continue
            if isinstance(series := simplest(factor.fixed), Rational):
                top, bottom = (int(p.degree()) for p in series.fraction)
                require(cell.decides(factor.m.plus(bottom - top - 1)), "a sequence has not started")
                order *= bottom
                continue
        if indices_of_factor(ring, factor) & direction.indices:
            raise Refusal("a factor obeys no recurrence with constant coefficients")
    return order


def by_constant_recurrence(vanishing: Vanishing, terms: list[Term], cell: Cell) -> None:
    """
    Decide terms that obey a recurrence with constant coefficients along the direction.

    The orders add for a sum. A point from which one can go back so many steps within the cell has
    the value 0 if the points before it have. The others lie in strips along the walls of the cell.
    """
    if len(_free_indices(vanishing, terms, cell)) == 1:
        on_a_ray(vanishing, terms, cell)
        return
    direction = vanishing.direction
    order = sum(_order_of_term(vanishing.ring, term, direction, cell) for term in terms)
    walls = [form for form in cell.forms if form.slope_along(direction) > 0]
    require(walls, "the recurrence has no first values")
    for wall in walls:
        for distance in range(small(order * wall.slope_along(direction), _HIGHEST_ORDER)):
            vanishing.require_zero(terms, cell.on(wall.plus(-distance)))
