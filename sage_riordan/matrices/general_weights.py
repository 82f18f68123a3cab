r"""
Weights `c_n` that the user gives, as a formula, a function or a series.
"""

from __future__ import annotations

import math
import operator
from contextlib import suppress
from functools import cached_property
from itertools import accumulate, count
from typing import Callable, Union

from sage.arith.misc import factorial
from sage.functions.other import factorial as symbolic_factorial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.structure.element import Element

from ..base.support.caches import KeptStream
from ..base.support.saving import restores, saved
from ..base.support.types import Coefficient, FormulaLike, Reduction, Row
from ..series.element.generating_function import GeneratingFunction
from ..series.rings.ring import GeneratingFunctionRing
from ..text.syntax.building import over, with_values
from ..text.syntax.from_objects import is_symbolic, object_tree
from ..text.syntax.sum_parser import formula_tree
from ..text.syntax.tree import Node
from ..text.terms.language import Language, NotATerm
from ..text.writing.writer import as_text
from .weights import EXPONENTIAL, ORDINARY, Weights

#: A formula in `n`, a function of `n`, or the series `\\sum c_n x^n`.
WeightsLike = Union[FormulaLike, Callable[[int], Coefficient], GeneratingFunction]


@restores("term reciprocals")
class _TermReciprocals:
    """The function `n \\mapsto 1/c_n`, in a form that can be saved."""

    def __init__(self, series: GeneratingFunction) -> None:
        self.series = series

    def __reduce__(self) -> Reduction:
        return saved("term reciprocals", self.series)

    def __call__(self, n: Coefficient) -> Coefficient:
        return self.series.parent()._domain.lower(~_nonzero_term(self.series, n))


def _nonzero_term(series: GeneratingFunction, n: int) -> Coefficient:
    c = series._working_term(n)
    if series.parent()._domain.vanishes(c, f"the weight c_{n}"):
        raise ValueError(f"the weight c_{n} is zero, but entries are divided by their weights")
    return c


def _hypergeometric(ring: GeneratingFunctionRing, formula: Node) -> GeneratingFunction:
    """Return the series with these terms, exactly even if the field is not exact."""
    with suppress(ValueError):
        return ring.change_ring(QQ).from_formula(formula)
    return ring.from_formula(formula)


class GeneralWeights(Weights):
    """The weights ``given``, as numbers of the field of ``ring``."""

    adjective, brackets = "weighted ", ("(", ")")

    def __init__(self, given: WeightsLike, ring: GeneratingFunctionRing) -> None:
        self.given, self._steps = given, KeptStream[Coefficient]()
        self._formula: Node | None = None
        if isinstance(given, str):
            self._formula = formula_tree(given, Language(ring._domain).vocabulary())
            self.exact = _hypergeometric(ring, self._formula)
        else:
            self.exact = (
                given if isinstance(given, GeneratingFunction) else ring.from_coefficients(given)
            )
        self.series = ring(self.exact)
        self.suffix = f" with the weights {getattr(given, '__name__', given)}"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GeneralWeights):
            return False
        if any(s._recipe.calls_user for s in (self.exact, other.exact)):
            return self.given is other.given
        return self.given is other.given or self.exact.equals(other.exact) is True

    def __hash__(self) -> int:
        return 0  # equal weights may be written differently, and lie in different fields

    @cached_property
    def _reciprocals(self) -> GeneratingFunction:
        """The series `\\sum_n x^n/c_n`."""
        ring = self.series.parent()
        if self._formula is not None:
            with suppress(ValueError):
                return ring(_hypergeometric(ring, over(1, self._formula)))
        return ring.from_coefficients(_TermReciprocals(self.series))

    def value(self, n: int) -> Coefficient:
        return _nonzero_term(self.series, n)

    def ratio(self, n: int, k: int) -> Coefficient:
        return self.value(n) / self.value(k)

    def weighted_row(self, row: Row) -> Row:
        steps = self._steps.grow(
            len(row), lambda done: (self.ratio(k, max(k - 1, 0)) for k in count(done))
        )
        weights = accumulate(reversed(steps[1 : len(row)]), operator.mul, initial=steps[0])
        return list(map(operator.mul, reversed(row), weights))[::-1]

    def step(self, k: Polynomial) -> Polynomial | None:
        return None

    def tree(self, n: Node) -> Node:
        if self._formula is None:
            raise NotATerm("its weights have no formula")
        return with_values(Language(self.series.parent()._domain).resolved(self._formula), {"n": n})

    def series_of(self, sequence: GeneratingFunction) -> GeneratingFunction:
        return sequence.hadamard_product(self._reciprocals)

    def kernel(self, s: GeneratingFunction) -> GeneratingFunction:
        return s.parent()(self._reciprocals)(s)

    def sequence_of(self, s: GeneratingFunction) -> GeneratingFunction:
        return s.hadamard_product(self.series)

    def along(
        self, x: GeneratingFunction, step: tuple[int, int], start: tuple[int, int]
    ) -> GeneratingFunction:
        above, below = (
            s.section(stride, first) if stride else s[first] / (1 - x)
            for s, stride, first in zip((self.series, self._reciprocals), step, start)
        )
        return above.hadamard_product(below).hadamard_product(self._reciprocals)


def weights_from(given: WeightsLike, ring: GeneratingFunctionRing) -> Weights:
    """Return the weights, as ``ORDINARY`` or ``EXPONENTIAL`` where they are proved to be those."""
    if any(given is f for f in (math.factorial, factorial, symbolic_factorial)):
        return EXPONENTIAL
    if isinstance(given, (list, tuple)):
        raise TypeError(
            "give the weights as a formula in n, such as '(2n)!/2^n', or as a function of n"
        )
    if is_symbolic(given) or (
        isinstance(given, (Element, int)) and not isinstance(given, GeneratingFunction)
    ):
        given = as_text(object_tree(given))  # a formula is saved, and shown, as its text
    try:
        weights = GeneralWeights(given, ring)
    except ValueError as error:
        raise ValueError(f"{error}; weights may also be given as a function of n") from None
    weights.ratio(1, 0)
    c = weights.exact
    if not c._recipe.calls_user:
        for known, plain in ((ORDINARY, c), (EXPONENTIAL, c.ogf_to_egf())):
            if plain.equals(~c.parent()([1, -1])) is True:
                return known
    return weights
