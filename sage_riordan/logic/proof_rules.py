r"""
The rules. Each is a function that returns if its step follows from earlier ones, and else refuses.

Most rules subtract the *premises* of the step from its goal, each where its own range holds. Those
are 0 at all integers. So the goal holds if what is left is 0, which :mod:`.vanishing` shows.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Callable

from ..base.support.truth import YES
from ..text.syntax.building import (
    call,
    letters,
    minus,
    only_if,
    shifted,
    sum_over,
    symbol,
    times,
    total,
    with_values,
)
from ..text.syntax.tree import Node
from ..theories.calculus import operations as ops
from ..theories.proofs.equality import compare
from .automaton_rule import by_automaton
from .endings import as_columns, by_constant_recurrence, on_a_ray
from .fundamental_theorem import summed_by_composition
from .goals import require
from .index_ring import IndexRing
from .induction_rule import by_induction
from .inference import Inference
from .period_rule import by_period
from .restating import by_fractions, by_substitution
from .sign_rules import by_cone, by_signs
from .summands import Term


def by_values(step: Inference) -> None:
    """The range is finite, and both sides are computed."""
    require(step.language.domain.decides, "its field is not exact")
    step.require_true_at(step.points())


def by_terms(step: Inference) -> None:
    """The terms cancel: they are rational multiples of each other, summand by summand."""
    step.require_zero(step.left_over())


def by_series(step: Inference) -> None:
    """The terms cancel as coefficients of series. A witness is the direction of their columns."""
    if step.witness:
        step.require_zero(
            step.left_over(), as_columns, direction=step.direction(total(*step.witness))
        )
    else:
        step.require_zero(step.left_over(), on_a_ray)


def by_equals(step: Inference) -> None:
    """The sides are the same coefficient of two series without indices, and those are equal."""
    left, right = step.goal.sides
    require(left.kind == right.kind == "coefficient", "its sides are no coefficients")
    require(left.parts[0].flattened() == right.parts[0].flattened(), "the orders differ")
    require(
        left.parts[0].kind == "symbol" and letters(left.parts[0]) == step.indices,
        "the order is not its index",
    )
    # An index in a series would be read as a parameter of the same name.
    free = (set(letters(side.parts[1])) - {side.value} for side in (left, right))
    require(all(names.isdisjoint(step.indices) for names in free), "a series has the index")
    both = [step.language.series(side.parts[1], side.value) for side in (left, right)]
    low = min(series.shift for series in both)
    recipes = (ops.shift(series.recipe, series.shift - low) for series in both)
    require(compare(step.language.domain, *recipes) is YES, "the series are not proved to be equal")


def by_recurrence(step: Inference) -> None:
    """Along the direction of the witness, the terms obey a recurrence with constant coefficients."""
    step.require_zero(
        step.left_over(), by_constant_recurrence, direction=step.direction(total(*step.witness))
    )


def by_composition(step: Inference) -> None:
    """Each sum over the index that is the witness is a composition of series."""
    require([node.kind for node in step.witness] == ["symbol"], "its witness is no index")
    j = step.witness[0].value

    def change(ring: IndexRing, term: Term) -> list[Term]:
        return summed_by_composition(ring, term, j) if j in term.summed else [term]

    step.require_zero(step.left_over(), on_a_ray, change)


def by_definition(step: Inference) -> None:
    """The left side is a term of a recursion, and the right side is what the definition has for it."""
    left, right = step.goal.sides
    if left.kind == "indexed":
        left = step.language.meanings[left.value, len(left.parts)].tree(*left.parts)
    require(left.kind == "recursion", "its left side has no recursive definition")
    body = with_values(left.value.body, dict(zip(left.value.arguments, left.parts)))
    step.require_zero(only_if(total(times(0, left), minus(body, right)), step.goal.range))


def _telescope(whole: Node, certificate: Node) -> Node:
    """Return `\\sum G(k) - \\sum G(k + 1)`, which is 0 since the second sum has limits that are 1 less."""
    require(whole.kind == "sum over", "its witness is no sum")
    k, (F, *limits) = whole.value, whole.parts
    G, lower = (
        times(certificate, F),
        [end if end.kind == "infinity" else minus(end, 1) for end in limits],
    )
    return minus(sum_over(k, G, *limits), sum_over(k, shifted(G, k, 1), *lower))


def by_telescoping(step: Inference) -> None:
    r"""
    The witness has pairs of a *certificate* `R` and a sum of some `F`. Let `G = RF`.

    The sum of `G(k)` is that of `G(k + 1)` between limits that are 1 less. Adding the one, and
    taking away the other, makes the terms cancel.
    """
    parts = map(_telescope, step.witness[1::2], step.witness[::2])
    step.require_zero(total(step.left_over(), only_if(total(0, *parts), step.goal.range)), on_a_ray)


def by_reversal(step: Inference) -> None:
    """Each sum in the witness is taken backwards: an integer `c` turns its index `k` into `c - k`."""
    parts = []
    for whole in step.witness:
        require(
            whole.kind == "sum over" and whole.value not in letters(whole),
            "its witness is no sum over an index of its own",
        )
        k, (F, low, high) = whole.value, whole.parts
        c = call("floor", total(low, high))
        parts.append(
            minus(
                whole,
                sum_over(
                    k, with_values(F, {k: minus(c, symbol(k))}), minus(c, high), minus(c, low)
                ),
            )
        )
    step.require_zero(total(step.left_over(), only_if(total(0, *parts), step.goal.range)), on_a_ray)


def fragile_parts(node: Node) -> Iterator[Node]:
    """Iterate over the parts of a resolved tree of which it need be no rational function."""
    rational: Sequence[Node] = ()
    if node.kind in ("sum", "negative", "product"):
        rational = node.parts
    elif node.kind in ("power", "sum over") or node[:2] == ("call", "binomial"):
        rational = node.parts[:1]
    elif node.kind == "cases":
        rational = node.parts[::2]
    for part in node.parts if node.kind != "symbol" else ():
        if any(part is other for other in rational):
            yield from fragile_parts(part)
        else:
            yield part


def by_specialising(step: Inference) -> None:
    """
    The premise is the same equation, with parameters where the goal has further indices.

    At fixed values of its own indices, both sides are rational functions of those parameters. So
    they are equal at any integers at which they have a value.
    """
    require(len(step.premises) == 1, "it needs one premise")
    (premise,) = step.premises
    require(step.has_same_sides(premise), "its premise is another equation")
    require(set(premise.indices) <= set(step.indices), "a parameter is an index in its premise")
    further = set(step.indices) - set(premise.indices)
    parts = (part for side in step.goal.sides for part in fragile_parts(side))
    require(
        further.isdisjoint(letters(*parts)), "a side is no rational function of the further indices"
    )
    step.require_covered_by(premise)
    require(step.cancels(times(step.goal.difference(), 0)), "a side may have no value")


RULES: dict[str, Callable[[Inference], None]] = {
    "values": by_values,
    "definition": by_definition,
    "terms": by_terms,
    "series": by_series,
    "equals": by_equals,
    "recurrence": by_recurrence,
    "composition": by_composition,
    "telescoping": by_telescoping,
    "reversal": by_reversal,
    "induction": by_induction,
    "specialising": by_specialising,
    "substitution": by_substitution,
    "fractions": by_fractions,
    "period": by_period,
    "automaton": by_automaton,
    "signs": by_signs,
    "cone": by_cone,
}
