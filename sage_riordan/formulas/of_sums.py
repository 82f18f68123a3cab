"""Formulas for terms that are no single product: sums of several products, harmonic numbers, and one sum."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from typing import Callable

from ..base.fields.domain import WorkingDomain
from ..base.kernels.integer_roots import natural_roots
from ..base.kernels.linear import solution
from ..base.support.bounded import GaveUp, bounded
from ..base.support.truth import YES
from ..base.support.types import Row
from ..logic.cells import Form
from ..logic.summands import Factorial, Term
from ..recipes.expansion import expand
from ..recipes.rationals import polynomial_recipe
from ..recipes.recipe import Recipe
from ..recipes.sequence_steps import Recurrent
from ..recipes.steps import Weighted
from ..summation.indices import Indices
from ..summation.linear_forms import far_point
from ..summation.term_products import series_of_terms
from ..text.syntax.building import call, number, symbol, times, total
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from ..text.terms.tree_values import TreeValues
from ..text.writing.writer import as_text
from ..theories.algebraic.elimination import full_effort
from ..theories.calculus import operations as ops
from ..theories.elementary.simplification import simplified
from ..theories.holonomic.checking import first_terms
from ..theories.holonomic.closure import shortest_recurrence
from ..theories.holonomic.hypergeometric_solutions import hypergeometric_solutions
from ..theories.holonomic.operators import ShiftEquation
from ..theories.holonomic.systems import common_recurrence
from ..theories.proofs.by_recurrence import compare_holonomic
from ..theories.proofs.equality import first_term
from .factorial_products import FAR, one_product
from .index_formula import by_remainders
from .of_entries import Expansion, Powers, as_powers, nested_sum
from .term_trees import TermWriter

#: The harmonic numbers that a formula may have: the multiple of `n` in their argument, and their order.
_HARMONIC = ((1, 1), (2, 1), (1, 2))
#: So many more terms are fitted than there are unknowns. A first term that is given apart counts as
#: the second number of characters.
_SPARE, _COST_OF_EXCEPTION = 4, 16


def _solutions(recipe: Recipe, *others: Recipe) -> list[tuple[Recipe, ShiftEquation]]:
    """Return the hypergeometric series that obey a common recurrence of some series, and their own."""
    rows = common_recurrence(
        [shortest_recurrence(s, full_effort()) for s in (recipe, *others)]
    ).rows
    found: list[tuple[Recipe, ShiftEquation]] = []
    for above, below in bounded(lambda: hypergeometric_solutions(recipe.working, rows)):
        first = max(natural_roots(above * below), default=-1) + 1
        series = Recurrent(recipe.working, (-above, below), recipe.ring.gen() ** first, first + 1)
        found.append((series, ShiftEquation([-above, below], first)))
    return found


def _harmonic_series(working: WorkingDomain, multiple: int, order: int) -> Recipe:
    indices = Indices(working)
    terms = [Term(1 / (multiple * indices.all[0] - i) ** order) for i in range(multiple)]
    steps = series_of_terms(indices, terms, [working.work.zero()])
    return ops.divide_by_unit(steps, polynomial_recipe(working.ring([1, -1])))


def _fitted(recipe: Recipe, basis: Sequence[Recipe], start: int) -> Row | None:
    """Return weights with which ``basis`` is proved to add up to a series from ``start`` on."""
    stop = start + len(basis) + _SPARE
    weights = solution(
        [first_terms(s, stop)[start:] for s in basis],
        first_terms(recipe, stop)[start:],
        recipe.working,
    )
    if not weights:
        return None
    whole = reduce(ops.add, (ops.scale(s, c) for s, c in zip(basis, weights)))
    head = polynomial_recipe(expand(recipe, start) - expand(whole, start))
    return weights if compare_holonomic(recipe, ops.add(whole, head), None) is YES else None


def sum_of_products(writer: TermWriter, recipe: Recipe) -> tuple[Node, int]:
    """Return a formula with several products, which may have harmonic numbers as factors; and its start."""
    working, indices, plain = recipe.working, writer.indices, _solutions(recipe)
    if not plain:
        raise GaveUp("its recurrence has no hypergeometric solution")
    # If A H + B obeys a recurrence, for products A and B and harmonic numbers H, then so does A.
    for kinds in ((), _HARMONIC[:1], _HARMONIC[:2], _HARMONIC[2:]):
        special = [(known, kind) for known in plain for kind in kinds]
        products = [
            ops.hadamard(series, _harmonic_series(working, *kind)) for (series, _), kind in special
        ]
        others = _solutions(recipe, *products) if kinds else plain
        start = max(
            shortest_recurrence(recipe, full_effort()).first_regular(),
            *(r.start for _, r in [*plain, *others]),
        )
        if (
            weights := _fitted(recipe, [*products, *(series for series, _ in others)], start)
        ) is None:
            continue
        groups: dict[tuple[int, int] | None, list[Term]] = defaultdict(list)
        for c, (found, kind) in zip(weights, [*special, *((other, None) for other in others)]):
            if c:
                terms, first = one_product(writer, *found)
                groups[kind] += [term.scaled(indices.constant(c)) for term in terms]
                start = max(start, first)
        tree = total(
            *(
                times(
                    writer.sum(writer.as_one(terms, far_point({indices.first: FAR}))),
                    _harmonic_tree(writer, kind),
                )
                for kind, terms in groups.items()
            )
        )
        return tree, _least_start(writer, tree, recipe, start)
    raise GaveUp("it is no sum of the hypergeometric solutions of its recurrence")


def _harmonic_tree(writer: TermWriter, kind: tuple[int, int] | None) -> Node:
    if kind is None:
        return number(1)
    multiple, order = kind
    return call("harmonic", times(multiple, symbol(writer.names[0])), *[order] * (order > 1))


def _least_start(writer: TermWriter, tree: Node, recipe: Recipe, start: int) -> int:
    """Return the first index from which a formula holds, given that it does from ``start`` on."""
    language = Language(writer.domain)
    values, resolved = TreeValues(language), language.resolved(tree)
    with suppress(ValueError):
        while start and values.at(resolved, {writer.names[0]: start - 1}) == ops.term(
            recipe, start - 1
        ):
            start -= 1
    return start


def _expansions(
    writer: TermWriter, recipe: Recipe
) -> Iterator[tuple[Callable[[], Expansion], Term, int]]:
    r"""
    Iterate over ways to expand term `n`, each with a factor and the first `n` for which it holds.

    The series may be a product of powers itself. Or `y = x^e s`, or `s - s_0`, may be the reversion
    of such a product `x/\varphi`; then `[x^m]\, y = [t^{m-1}]\, \varphi^m/m`, by Lagrange's formula.
    """
    indices, one = writer.indices, Powers(recipe.field.one(), 0, recipe.ring.zero(), [])
    n = indices.n
    yield lambda: Expansion(writer, as_powers(recipe), one, Form(), n), Term(indices.one), 0
    rest = ops.subtract(recipe, polynomial_recipe(expand(recipe, 1)))
    for series, start in ((recipe, 0), (rest, 1)) if recipe.algebraic else ():
        if (order := first_term(series)) is not None:
            inverse, m = ops.reverse(ops.shift(series, 1 - order)), n.plus(1 - order)

            def by_lagrange(inverse: Recipe = inverse, m: Form = m) -> Expansion:
                return Expansion(
                    writer,
                    one,
                    as_powers(ops.integer_power(ops.shift(inverse, -1), -1)),
                    m,
                    m.plus(-1),
                )

            yield by_lagrange, Term(~indices.of(m)), max(start, order)


def single_sum(writer: TermWriter, recipe: Recipe) -> tuple[Node, int]:
    """Return one sum of products for the terms, and its start; or raise :class:`GaveUp`."""
    indices, weights, found = writer.indices, [], []
    if isinstance(inner := recipe, Weighted) and not inner.double:
        recipe, weights = (
            simplified(inner.series),
            [Factorial(indices.n, inner.single)],
        )
    for make, factor, start in _expansions(writer, recipe):
        with suppress(GaveUp):
            if len((expansion := make()).weights) <= 2:
                cases = [
                    nested_sum(expansion.case(r), factor.scaled(1, *weights))
                    for r in range(expansion.stride)
                ]
                found.append((by_remainders(writer.argument(expansion.degree), cases), start))
    if not found:
        raise GaveUp("Lagrange's formula gives no single sum")
    return min(found, key=lambda entry: len(as_text(entry[0])) + _COST_OF_EXCEPTION * entry[1])
