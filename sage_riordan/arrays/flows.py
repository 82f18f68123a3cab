r"""
The series behind logarithms and exponentials of arrays.

The logarithm of `(d, h)` is the operator `a + b\, \partial_x`. The two pairs are tied by

.. MATH:: b(h) = h' b, \qquad a(h) - a = b\, d'/d,

and, if `b \neq 0`, by the first nonzero term of `b`, which is that of `h - x`. These
fix each pair given the other, so a guessed closed form that passes them is proved.
"""

from __future__ import annotations

from ..calculus.guessing import guess
from ..recipes.array_steps import Flow, Generator
from ..recipes.expansion import expand
from ..recipes.recipe import Recipe
from ..series.element import GeneratingFunction

#: So many terms fix a quadratic equation of degree 4 in `x`, with three to spare.
_GUESSED_FROM = 18


def _node(
    kind: type[Recipe], first: GeneratingFunction, second: GeneratingFunction, k: int
) -> GeneratingFunction:
    return first._new(kind(first._recipe.working, first._recipe, second._recipe, k))


def _guessed(s: GeneratingFunction, *sources: GeneratingFunction) -> GeneratingFunction | None:
    """Return a candidate for a closed form of ``s``, if its ``sources`` would allow a proof."""
    working = s._recipe.working
    if working.constants is None or not all(source._recipe.algebraic for source in sources):
        return None
    values = expand(s._recipe, _GUESSED_FROM).padded_list(_GUESSED_FROM)
    found = guess(working, values, 2, 3)
    return None if found is None else s._new(found)


def _commutes(b: GeneratingFunction, h: GeneratingFunction) -> bool:
    # The guess must have seen the first nonzero term of b.
    return bool(any(b[:_GUESSED_FROM]) and b(h).equals(h.derivative() * b) is True)


def _transports(
    a: GeneratingFunction, b: GeneratingFunction, d: GeneratingFunction, h: GeneratingFunction
) -> bool:
    return (a(h) - a).equals(b * d.derivative() / d) is True


def logarithm_parts(
    d: GeneratingFunction, h: GeneratingFunction
) -> tuple[GeneratingFunction, GeneratingFunction]:
    """Return `a` and `b`, in closed form where one is proved."""
    x = h.parent().gen()
    if h.equals(x) is True:
        return d.log(), 0 * x
    a, b = _node(Generator, d, h, 0), _node(Generator, x**0, h, 1)
    if (closed := _guessed(b, h)) is not None and _commutes(closed, h):
        b = closed
        if (closed := _guessed(a, d)) is not None and _transports(closed, b, d, h):
            a = closed
    return a, b


def exponential_parts(
    a: GeneratingFunction, b: GeneratingFunction
) -> tuple[GeneratingFunction, GeneratingFunction]:
    """Return `d` and `h`, in closed form where one is proved."""
    x = b.parent().gen()
    if b.equals(0) is True:
        return a.exp(), x
    d, h = _node(Flow, a, b, 0), _node(Flow, 0 * x, b, 1)
    if (closed := _guessed(h, b)) is not None and _commutes(b, closed):
        h = closed
        if (closed := _guessed(d, a)) is not None and _transports(a, b, closed, h):
            d = closed
    return d, h
