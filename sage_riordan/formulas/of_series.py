"""
A proved formula for the terms of a series. The first of these that applies is taken.

1. A rational series has partial fractions.
2. A recurrence of order `m` may link only indices with the same remainder by `m`. Each remainder then
   has one product of factorials.
3. The terms may be a sum of such products, with harmonic numbers.
4. Lagrange's formula may give one sum.
"""

from __future__ import annotations

from contextlib import suppress

from ..base.fields.domain import Domain
from ..base.support.bounded import GaveUp
from ..logic.summands import Term
from ..recipes.leaves import Rational
from ..recipes.rationals import simplest
from ..recipes.recipe import Recipe
from ..text.syntax.building import symbol
from ..text.syntax.tree import Node
from ..theories.algebraic.elimination import full_effort
from ..theories.algebraic.minimal_polynomials import small_equation
from ..theories.calculus import operations as ops
from ..theories.calculus.recognition import recognised
from ..theories.holonomic.checking import first_terms
from ..theories.holonomic.closure import shortest_recurrence
from .factorial_products import one_product
from .index_formula import IndexFormula, by_remainders
from .of_sums import single_sum, sum_of_products
from .partial_fractions import by_partial_fractions
from .term_trees import TermWriter

#: A polynomial below this degree is given by its terms, with no search for a formula.
_SHORT_POLYNOMIAL = 4
#: Terms are parted by their remainders up to this modulus.
_LARGEST_MODULUS = 6


def _of_section(writer: TermWriter, recipe: Recipe) -> tuple[list[Term], int]:
    """Return the product that the terms of a series are, or none if they end; and where that starts."""
    recurrence = shortest_recurrence(recipe, full_effort())
    if recurrence.order > 1:
        raise GaveUp(f"its shortest recurrence has order {recurrence.order}")
    return (
        one_product(writer, recipe, recurrence)
        if recurrence.order
        else ([], recurrence.first_regular())
    )


def _by_sections(writer: TermWriter, recipe: Recipe) -> tuple[Node, int]:
    """Return one product for each remainder of `n` by the order of the recurrence, and where they all start."""
    modulus = max(shortest_recurrence(recipe, full_effort()).order, 1)
    too_high = GaveUp(f"its shortest recurrence has order {modulus}")
    if modulus > _LARGEST_MODULUS:
        raise too_high
    indices, trees, starts = writer.indices, [], []
    for r in range(modulus):
        try:
            terms, start = _of_section(writer, ops.section(recipe, modulus, r))
        except GaveUp as error:
            raise (too_high if modulus > 1 else error) from None
        trees.append(writer.at({indices.first: (indices.of(indices.n) - r) / modulus}).sum(terms))
        starts.append(modulus * (start - 1) + r + 1)
    return by_remainders(symbol(writer.names[0]), trees), max(starts)


def _formula(writer: TermWriter, recipe: Recipe) -> tuple[Node, int]:
    """Return a formula, and the index from which it holds."""
    if isinstance(recipe, Rational):
        if recipe.bottom.degree() > 0:
            return by_partial_fractions(writer, recipe)
        with suppress(GaveUp):
            if recipe.top.degree() >= _SHORT_POLYNOMIAL:
                return _by_sections(writer, recipe)
        return writer.sum([]), recipe.top.degree() + 1
    shortest_recurrence(recipe, full_effort())  # without one, this error says most
    reasons = ["it is not rational"]
    for method in (_by_sections, sum_of_products, single_sum):
        try:
            return method(writer, recipe)
        except GaveUp as error:
            reasons.append(str(error))
    raise GaveUp("; ".join(reasons))


def series_formula(domain: Domain, recipe: Recipe) -> IndexFormula:
    """Return a proved formula for the terms, or raise :class:`GaveUp`."""
    writer, recipe = TermWriter(domain), recognised(recipe)
    small_equation(recipe, 1)  # a rational series is then known to be one
    tree, start = _formula(writer, simplest(recipe))
    initial = domain.lower_row(first_terms(recipe, max(start, 0)))
    return IndexFormula(domain.field, writer.names[:1], tree, initial)
