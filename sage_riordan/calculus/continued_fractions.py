r"""
Jacobi continued fractions that end or repeat, which are rational or algebraic.
"""

from __future__ import annotations

from typing import Any

from ..algebraic.branches import branch
from ..fields.domains import Domain
from ..recipes.continued_fractions import convergent
from ..recipes.rationals import fraction_recipe, polynomial_recipe
from ..recipes.recipe import Recipe
from . import operations as ops


def finite_fraction(domain: Domain, b: list[Any], lambdas: list[Any]) -> Recipe:
    if len(lambdas) != max(len(b) - 1, 0):
        raise ValueError("a finite fraction has one lambda fewer than it has b's")
    one = domain.ring.one()
    return fraction_recipe(*convergent(b, [*lambdas, 0], one, one))


def repeating_fraction(domain: Domain, b: list[Any], lambdas: list[Any]) -> Recipe:
    if not (b and lambdas):
        raise ValueError("there is nothing to repeat: give at least one b and one lambda")
    ring, depth = domain.ring, max(len(b), len(lambdas))
    b, lambdas = (row + row[-1:] * (depth - len(row)) for row in (b, lambdas))
    tail = branch(domain, [ring.one(), ring([-1, b[-1]]), ring([0, 0, lambdas[-1]])], [1])
    for level, weight in zip(b[-2::-1], lambdas[-2::-1]):
        below = ops.add(
            polynomial_recipe(ring([1, -level])), ops.shift(ops.scale(tail, -weight), 2)
        )
        tail = ops.integer_power(below, -1)
    return tail
