r"""
The weights `c_n` in the entries `(c_n/c_k)\, [x^n]\, d h^k`.

A sequence `s_n` that comes from an array is the series `\sum_n s_n x^n/c_n`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..base.fields.domains import domain_of, working_domain
from ..base.support.memory import require_bytes
from ..base.support.types import Coefficient, Row
from ..logic.cells import Form
from ..logic.summands import Factor, Factorial, Term
from ..recipes.steps import Weighted
from ..series.element.generating_function import GeneratingFunction
from ..summation.indices import Indices
from ..summation.term_products import series_of_terms
from ..text.syntax.building import call, number
from ..text.syntax.tree import Node
from ..theories.calculus import operations as ops


class Weights(ABC):
    """What the ordinary, the exponential and the weighted arrays differ in."""

    #: How messages name the kind, before a noun; and how a pair is written.
    adjective: str
    brackets: tuple[str, str]
    suffix = ""

    def value(self, n: int) -> Coefficient:
        """Return `c_n`."""
        return self.ratio(n, 0)

    @abstractmethod
    def ratio(self, n: int, k: int) -> Coefficient:
        """Return `c_n/c_k`, for `n \\geq k`."""

    @abstractmethod
    def weighted_row(self, row: Row) -> Row:
        """Return a row with each entry multiplied by its weight."""

    @abstractmethod
    def step(self, k: Polynomial) -> Polynomial | None:
        """Return `c_k/c_{k-1}`, if that is a polynomial."""

    @abstractmethod
    def tree(self, n: Node) -> Node:
        """Return `c_n` as a formula, or raise :class:`NotATerm`."""

    @abstractmethod
    def kernel(self, s: GeneratingFunction) -> GeneratingFunction:
        """Return `\\sum_k s^k/c_k`, the series of the sequence 1, 1, 1, ... at ``s``."""

    @abstractmethod
    def sequence_of(self, s: GeneratingFunction) -> GeneratingFunction:
        """Return the ordinary generating function of the sequence that ``s`` stands for."""

    @abstractmethod
    def series_of(self, sequence: GeneratingFunction) -> GeneratingFunction:
        """Undo :meth:`sequence_of`."""

    @abstractmethod
    def along(
        self, x: GeneratingFunction, step: tuple[int, int], start: tuple[int, int]
    ) -> GeneratingFunction:
        """Return the series of `c_n/(c_k c_j)`, for `(n, k) =` ``start`` `+ j` ``step``."""


class FactorialWeights(Weights):
    """The weights `c_n = n!^e`, where the ``power`` `e` is 0 or 1."""

    power: int

    def tree(self, n: Node) -> Node:
        return call("factorial", n) if self.power else number(1)

    def quotient(self, above: Form, *below: Form) -> list[Factor]:
        """Return one weight over others as the factors of a hypergeometric term."""
        signed = [(above, 1), *((n, -1) for n in below)]
        return [Factorial(n, sign) for n, sign in signed if self.power]

    def along(
        self, x: GeneratingFunction, step: tuple[int, int], start: tuple[int, int]
    ) -> GeneratingFunction:
        """Return the series of `c_n/(c_k c_j)`, for `(n, k) =` ``start`` `+ j` ``step``."""
        indices = Indices(working_domain(QQ))
        n, k = (indices.n.times(int(stride)).plus(int(first)) for first, stride in zip(start, step))
        term = Term(indices.one, tuple(self.quotient(n, k, indices.n)))
        return x._new(
            ops.carry(series_of_terms(indices, [term], []), domain_of(QQ), x.parent()._domain)
        )

    @abstractmethod
    def tail(self, s: GeneratingFunction) -> GeneratingFunction:
        """Return the series of the sequence without its first term."""

    @abstractmethod
    def after_zero(self, s: GeneratingFunction) -> GeneratingFunction:
        """Return the series of the sequence with a 0 put in front."""


class _Ordinary(FactorialWeights):
    """The weights `c_n = 1`."""

    adjective, brackets, power = "", ("(", ")"), 0

    def tail(self, s: GeneratingFunction) -> GeneratingFunction:
        return s._new(ops.shift((s - s._constant_term())._recipe, -1))

    def after_zero(self, s: GeneratingFunction) -> GeneratingFunction:
        return s.parent().gen() * s

    def ratio(self, n: int, k: int) -> Coefficient:
        return 1

    def weighted_row(self, row: Row) -> Row:
        return row

    def step(self, k: Polynomial) -> Polynomial | None:
        return k**0

    def kernel(self, s: GeneratingFunction) -> GeneratingFunction:
        return ~(-s + 1)

    def sequence_of(self, s: GeneratingFunction) -> GeneratingFunction:
        return s

    def series_of(self, sequence: GeneratingFunction) -> GeneratingFunction:
        return sequence


class _Exponential(FactorialWeights):
    """The weights `c_n = n!`."""

    adjective, brackets, power = "exponential ", ("[", "]"), 1

    def tail(self, s: GeneratingFunction) -> GeneratingFunction:
        return s.derivative()

    def after_zero(self, s: GeneratingFunction) -> GeneratingFunction:
        return s.integral()

    def ratio(self, n: int, k: int) -> Coefficient:
        require_bytes((n - k) * n.bit_length(), f"the weight of entry ({n}, {k})")
        return ZZ(n).binomial(k) * ZZ(n - k).factorial()

    def weighted_row(self, row: Row) -> Row:
        weight, row = ZZ.one(), list(row)
        for k in range(len(row) - 1, -1, -1):
            row[k] *= weight
            weight *= k
        return row

    def step(self, k: Polynomial) -> Polynomial | None:
        return k

    def kernel(self, s: GeneratingFunction) -> GeneratingFunction:
        return s.exp()

    def sequence_of(self, s: GeneratingFunction) -> GeneratingFunction:
        return s.egf_to_ogf()

    def series_of(self, sequence: GeneratingFunction) -> GeneratingFunction:
        recipe = sequence._recipe
        is_weighted = isinstance(recipe, Weighted) and (recipe.single, recipe.double) == (1, 0)
        return sequence._new(recipe.children[0]) if is_weighted else sequence.ogf_to_egf()


ORDINARY, EXPONENTIAL = _Ordinary(), _Exponential()


def classical_weights(weights: Weights) -> FactorialWeights:
    """Return weights that are ordinary or exponential, and refuse all others."""
    if not isinstance(weights, FactorialWeights):
        raise ValueError(
            "this is known for ordinary and exponential arrays only; with other weights, use "
            "rows(n), production_matrix(n), or the ordinary array of the same d and h"
        )
    return weights
