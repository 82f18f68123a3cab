r"""
Solving an equation `\Phi(A) = 0` term by term, where it is no contraction as it stands.

Past some first terms, term `m` of `A` first shows in term `m + s` of `\Phi(A)`, and does so with a factor
`\lambda(m)`. That is a polynomial, whose degree is at most the order of the derivatives. So the solution
is the fixed point of the map that takes `[x^{m+s}]\, \Phi(A)/\lambda(m)` off each term `m`.

The lag `s` and the factor are found from samples. A wrong one cannot give a wrong term: each fixed point of
the map solves the equation, and a map that does not contract is refused.
"""

from __future__ import annotations

from typing import Callable

from sage.rings.polynomial.polynomial_element import Polynomial

from ...base.fields.domain import WorkingDomain
from ...base.kernels.integer_roots import natural_roots
from ...base.support.types import Row
from ...recipes.expansion import expand
from ...recipes.fixed_points import SEED, fixed_point
from ...recipes.leaves import Rational
from ...recipes.rationals import fraction_recipe, polynomial_recipe, simplest
from ...recipes.recipe import Recipe
from ...theories.calculus import operations as ops
from ...theories.holonomic.given_recurrences import series_of_recurrence
from ...theories.holonomic.operators import recurrence_of_equation

#: The difference of the two sides of an equation, at a series.
Residual = Callable[[Recipe], Recipe]
#: The lag is sought up to this size.
_LARGEST_LAG = 8


def _lag_and_factor(
    residual: Residual, head: Polynomial, first: int, order: int
) -> tuple[int, Polynomial]:
    """Return `s` and `\\lambda`, from what a change of a term from index ``first`` on does."""
    one, indices = head.parent().one(), range(first, first + order + 1)
    count = indices[-1] + _LARGEST_LAG + 1
    before = expand(residual(polynomial_recipe(head)), count)
    changes = [
        expand(residual(polynomial_recipe(head + (one << m))), count) - before for m in indices
    ]
    lags = [change.valuation() - m for m, change in zip(indices, changes) if change]
    if not lags:
        raise ValueError("the equation does not determine a series with these first terms")
    lag = int(min(lags))
    samples = [(m, change[m + lag]) for m, change in zip(indices, changes)]
    return lag, head.parent().lagrange_polynomial(samples)


def solution_after(working: WorkingDomain, residual: Residual, terms: Row, order: int) -> Recipe:
    """Return the solution that begins with ``terms``. The equation has derivatives up to this ``order``."""
    head, count, x = working.ring(terms), len(terms), working.ring.gen()
    lag, factor = _lag_and_factor(residual, head, count + _LARGEST_LAG + SEED, order)
    if (last_open := max(natural_roots(factor), default=-1)) >= count:
        raise ValueError(f"the equation leaves term {last_open} open")
    if expand(residual(polynomial_recipe(head)), max(count + lag, 0)):
        raise ValueError("the equation fails for these first terms")
    zeros = [working.work.zero()] * count
    reciprocals = series_of_recurrence([-factor, factor(x + 1)], None, [*zeros, ~factor(count)])
    ones = fraction_recipe(x**count, 1 - x)

    def improved(series: Recipe) -> Recipe:
        series = ops.add(polynomial_recipe(head), ops.hadamard(series, ones))
        correction = ops.hadamard(ops.shift(residual(series), -lag), reciprocals)
        return ops.subtract(series, correction)

    return fixed_point(improved, head)


def by_its_recurrence(residual: Residual, solution: Recipe, order: int) -> Recipe:
    r"""
    Return a solution of a linear equation `f + \sum_i p_i A^{(i)} = 0` as a holonomic series, if it is seen to be one.

    The values of the equation at `0, 1, x, x^2, \dots` give `f` and the `p_i` in turn. They must be rational.
    """
    x = solution.ring.gen()
    values = [
        simplest(residual(polynomial_recipe(p))) for p in (0 * x, *(x**j for j in range(order + 1)))
    ]
    fractions = [value.top / value.bottom for value in values if isinstance(value, Rational)]
    if len(fractions) < len(values):
        return solution
    free, *images = fractions
    found: list[Polynomial] = []
    for j, image in enumerate(images):
        earlier = sum(p * (x**j).derivative(i) for i, p in enumerate(found))
        found.append((image - free - earlier) / (x**j).derivative(j))
    scale = free.denominator()
    for p in found:
        scale = scale.lcm(p.denominator())
    recurrence = recurrence_of_equation(
        [(p * scale).numerator() / (p * scale).denominator()[0] for p in found]
    )
    # The coefficients of the equation are this recurrence, from where f has ended.
    count = recurrence.first_count() + (free * scale).numerator().degree() + order + 1
    return series_of_recurrence(recurrence.rows, None, expand(solution, count).padded_list(count))
