"""The sums in the syntax tree of a claim, each as one summand under its limits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, product
from typing import Callable, NamedTuple

from ..logic.cells import Form
from ..text.syntax.building import (
    all_of,
    integer_in,
    letters,
    minus,
    moved,
    number,
    only_if,
    rebuilt,
    sum_over,
    symbol,
    tidied,
    times,
    total,
    unrounded,
    unused_letter,
    with_values,
)
from ..text.syntax.condition_parser import between
from ..text.syntax.tree import Node
from ..text.terms.named_numbers import defined_by

#: A sum of at most so many terms needs no telescoping.
_FEW_TERMS = 4


def sums_in(node: Node) -> Iterator[Node]:
    """Iterate over the sums that a formula adds up, each with the factors before it taken inside."""
    if node[:2] == ("call", "hypergeometric"):
        node = defined_by(node) or node
    if node.kind == "sum over":
        yield node
    elif node.kind == "sum":
        yield from (found for part in node.parts for found in sums_in(part))
    elif node.kind in ("negative", "product", "cases", "bracket"):
        for i, part in enumerate(node.parts):
            for found in sums_in(part):
                summand = node.with_parts([*node.parts[:i], found.parts[0], *node.parts[i + 1 :]])
                yield found.with_parts([summand, *found.parts[1:]])


def factors_of(node: Node, divides: bool = False) -> Iterator[tuple[Node, bool]]:
    """Iterate over the factors of nested products, each with whether it divides."""
    if node.kind == "negative":
        yield from [(number(-1), False), *factors_of(node.parts[0], divides)]
    elif node.kind == "product":
        for part, is_below in zip(node.parts, node.value):
            yield from factors_of(part, divides != is_below)
    else:
        yield node, divides


def product_of(factors: Sequence[tuple[Node, bool]]) -> Node:
    return Node("product", tuple(below for _, below in factors), tuple(node for node, _ in factors))


def is_polynomial_tree(node: Node) -> bool:
    return all(
        part.kind in ("sum", "negative", "symbol", "number")
        or (part.kind == "product" and not any(part.value))
        or (part.kind == "power" and (integer_in(part.parts[1]) or 0) > 0)
        for part in node.walk()
    )


def _monomials(body: Node, is_named: Callable[[Node], bool]) -> Iterator[list[tuple[Node, bool]]]:
    """Iterate over the products that a formula adds up, less their polynomials, with each named term on its own."""
    choices = []
    for node, divides in factors_of(body):
        power = integer_in(node.parts[1]) if node.kind == "power" else None
        if divides or not any(map(is_named, node.walk())):
            choices.append([[(node, divides)] * (divides or not is_polynomial_tree(node))])
        elif node.kind == "sum":
            choices.append([own for part in node.parts for own in _monomials(part, is_named)])
        elif power is not None and 0 < power <= _FEW_TERMS:
            choices += [list(_monomials(node.parts[0], is_named))] * power
        else:
            choices.append([[(node, False)]])
    return (list(chain(*choice)) for choice in product(*choices))


def unrolled(tree: Node) -> Node:
    """Return a formula in which each sum of a few terms is written out."""

    def written_out(node: Node) -> Node:
        last = integer_in(minus(*node.parts[:0:-1])) if node.kind == "sum over" else None
        if last is None or last >= _FEW_TERMS:
            return node
        values = ({node.value: total(node.parts[1], i)} for i in range(last + 1))
        return tidied(total(0, *(with_values(node.parts[0], value) for value in values)))

    return rebuilt(tree, written_out)


class Limits(NamedTuple):
    letter: str
    low: Node
    high: Node

    def condition(self) -> Node:
        return between(self.low, symbol(self.letter), unrounded(self.high))


class Summand(NamedTuple):
    """A ``body`` under some ``sums``, from the outermost on, on one ``side`` of a claim."""

    side: int
    body: Node
    sums: Sequence[Limits]

    @property
    def indices(self) -> list[str]:
        return [limits.letter for limits in self.sums]

    def limits(self) -> Node:
        return all_of(*(limits.condition() for limits in self.sums))

    def tree(self) -> Node:
        found = self.body
        for limits in reversed(self.sums):
            found = sum_over(limits.letter, found, limits.low, limits.high)
        return found

    def moved(self, move: Form) -> Summand:
        """Return the sum at other values of the free indices. A move of its own indices takes its limits along."""
        steps = dict(move.slopes)

        def end(tree: Node, index: str) -> Node:
            found = moved(tree, steps)
            return (
                found
                if tree.kind == "infinity" or index not in steps
                else tidied(minus(found, steps[index]))
            )

        sums = [Limits(index, end(low, index), end(high, index)) for index, low, high in self.sums]
        return Summand(self.side, moved(self.body, steps), sums)

    def cores(self, is_named: Callable[[Node], bool]) -> Iterator[Summand]:
        """
        Iterate over the summands of which a certificate is made: the products in this one, less their polynomials.

        Where several named terms have an index of the sum, each of them may also be one step behind.
        """
        for factors in _monomials(self.body, is_named):
            yield self._replace(body=product_of(factors))
            for k in self.indices:
                named = [
                    i
                    for i, (node, _) in enumerate(factors)
                    if is_named(node) and k in letters(node)
                ]
                for i in named if len(named) > 1 else ():
                    behind = [
                        *factors[:i],
                        *factors[i + 1 :],
                        (moved(factors[i][0], {k: -1}), False),
                    ]
                    yield self._replace(body=product_of(behind))

    def with_outermost(self, index: str) -> Summand:
        """Return the same sum with this index outside. If its limits have another index, they become a condition."""
        own = self.sums[self.indices.index(index)]
        others = [limits for limits in self.sums if limits.letter != index]
        if set(letters(own.low, own.high)).isdisjoint(self.indices):
            return self._replace(sums=[own, *others])
        whole = Limits(index, Node("infinity", -1), Node("infinity", 1))
        return Summand(self.side, only_if(self.body, own.condition()), [whole, *others])

    def with_certificate(self, certificate: Node, index: str) -> tuple[Node, Node]:
        """Return the pair in a witness that telescopes this summand, times a certificate, in one index."""
        if len(self.sums) == 1:
            return certificate, self.tree()
        return number(1), self._replace(body=times(certificate, self.body)).with_outermost(
            index
        ).tree()


def summands_of(sides: Sequence[Node], free: Sequence[str]) -> list[Summand]:
    """Return the sums of two sides. Those that are nested equally deep get the same letter."""
    names: list[str] = []
    taken = {*free, *letters(*sides)}

    def under(side: int, body: Node, sums: list[Limits]) -> Iterator[Summand]:
        wholes = list(sums_in(body))
        if sums and not wholes:
            yield Summand(side, body, sums)
        for whole in wholes:
            if len(names) == len(sums):
                names.append(unused_letter([*taken, *names], [whole.value, *"jilrpq"]))
            index, (inner, low, high) = names[len(sums)], whole.parts
            inner = with_values(inner, {whole.value: symbol(index)})
            yield from under(side, inner, [*sums, Limits(index, low, high)])

    return [summand for side, tree in enumerate(sides) for summand in under(side, tree, [])]
