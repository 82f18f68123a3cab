"""The series in `[x^n] f` as a sum of products: of a term, a fixed series, and powers of others."""

from __future__ import annotations

import itertools
from collections.abc import Collection
from functools import reduce
from typing import NamedTuple

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ...theories.calculus import operations as ops
from ...theories.calculus.laurent import Laurent
from ..reading.sage_objects import ReadySeries
from ..syntax.building import letter_form, letters, negative, number, raised, times
from ..syntax.tree import Node
from .language import Language, NotATerm


class SeriesProduct(NamedTuple):
    """A formula without the variable, times a series without indices, times ``powers`` of such series."""

    outside: Node
    fixed: Laurent
    powers: tuple[tuple[Laurent, Node], ...] = ()

    def times(self, other: SeriesProduct) -> SeriesProduct:
        return SeriesProduct(
            times(self.outside, other.outside), self.fixed * other.fixed, self.powers + other.powers
        )


class _Splitter:
    def __init__(self, language: Language, variable: str, indices: Collection[str]) -> None:
        self.language, self.variable = language, variable
        self.indices = set(indices) - {variable, *language.parameters}
        self.one = SeriesProduct(number(1), language.series(number(1), variable))

    def products(self, node: Node) -> list[SeriesProduct]:
        names = set(letters(node))
        if names.isdisjoint(self.indices):
            return [self.one._replace(fixed=self.language.series(node, self.variable))]
        is_series = any(n.kind == "helper" or isinstance(n.value, ReadySeries) for n in node.walk())
        if self.variable not in names and not is_series:
            return [self.one._replace(outside=node)]
        if node.kind in ("sum", "bracket"):
            return [product for part in node.parts for product in self.products(part)]
        if node.kind == "negative":
            return [p._replace(outside=negative(p.outside)) for p in self.products(node.parts[0])]
        if node.kind == "product":
            factors = (
                self._raised(part, number(-1)) if d else self.products(part)
                for part, d in zip(node.parts, node.value)
            )
            return [reduce(SeriesProduct.times, choice) for choice in itertools.product(*factors)]
        if node[:2] == ("call", "exp") or (
            node.kind == "power" and node.parts[0][:2] == ("constant", "e")
        ):
            return [self._exponential(node.parts[-1])]
        if node.kind == "power":
            return self._raised(*node.parts)
        if node[:2] == ("call", "sqrt"):
            return self._raised(node.parts[0], number(QQ((1, 2))))
        raise self._refusal(node)

    @staticmethod
    def _refusal(node: Node) -> NotATerm:
        return NotATerm(
            str(node.error("the indices stand in this series other than in factors and exponents"))
        )

    def _raised(self, base: Node, exponent: Node) -> list[SeriesProduct]:
        products = self.products(base)
        if len(products) != 1 or self.variable in letters(exponent):
            raise self._refusal(base)
        outside, fixed, powers = products[0]
        # A root of a power is the power of a root only for a base that starts with 1.
        form = letter_form(exponent)
        is_whole = (
            form is not None
            and set(form) <= {"", *self.indices}
            and all(c in ZZ for c in form.values())
        )
        if not is_whole and any(s.shift or ops.term(s.recipe, 0) != 1 for s, _ in powers):
            raise self._refusal(base)
        inner = ((series, times(e, exponent)) for series, e in powers)
        is_plain = letter_form(outside) == {"": 1}
        return [
            SeriesProduct(
                number(1) if is_plain else raised(outside, exponent),
                self.one.fixed,
                ((fixed, exponent), *inner),
            )
        ]

    def _exponential(self, argument: Node) -> SeriesProduct:
        products = self.products(argument)
        if any(product.powers for product in products):
            raise self._refusal(argument)
        return self.one._replace(powers=tuple((p.fixed.exp(), p.outside) for p in products))


def products_in(language: Language, node: Node, indices: Collection[str]) -> list[SeriesProduct]:
    """Return the series of a ``coefficient`` node as products, or raise :class:`NotATerm`."""
    return _Splitter(language, node.value, indices).products(node.parts[1])
