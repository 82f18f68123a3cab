r"""
Differential equations and recurrences, as users get them.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from sage.rings.polynomial.polynomial_element import Polynomial

from ..base.support.saving import restores, saved
from ..base.support.types import Reduction, Row
from ..text.syntax.building import minus, related, symbol, times
from ..text.syntax.tree import Node
from ..text.writing.writer import as_latex, as_text
from .index_polynomials import factored_tree


class LinearEquation(NamedTuple):
    """The ``coefficients`` of a linear equation, and ``initial_terms`` that fix its solution."""

    coefficients: list[Polynomial]
    initial_terms: Row

    def __reduce__(self) -> Reduction:
        return saved("differential equation", *self)


class Recurrence(LinearEquation):
    r"""
    The ``coefficients`` `q_i` of `\sum_i q_i(n)\, a_{n+i} = 0`, and the ``initial_terms``.

    That holds for all `n \geq 0`. It prints solved for its last term, as people write it.
    """

    __slots__ = ()

    def __reduce__(self) -> Reduction:
        return saved("recurrence", *self)

    def _tree(self) -> Node:
        rows, order = self.coefficients, len(self.coefficients) - 1
        n, start = rows[0].parent().gen(), 0
        # A factor that all rows share only marks an index at which the recurrence fails.
        for m in range(len(self.initial_terms) + 1):
            if n.base_ring().is_exact() and not any(row(m) for row in rows):
                rows, start = [row // (n - m) for row in rows], m + 1
        index = symbol(n.parent().variable_name())

        def term(row: Polynomial, back: int) -> Node:
            return times(
                factored_tree(row(n - order) + 0 * n), Node("indexed", "a", (minus(index, back),))
            )

        right = tuple(term(-row, back) for back, row in enumerate(rows[::-1]) if back and row)
        equation = related(term(rows[-1], 0), "=", Node("sum", None, right))
        return Node("claim", None, (equation, related(index, ">=", start + order)))

    def __repr__(self) -> str:
        return as_text(self._tree())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))

    def _latex_(self) -> str:
        return as_latex(self._tree())


restores("differential equation")(LinearEquation)
restores("recurrence")(Recurrence)


@restores("LinearEquation")
def _restore_either(coefficients: list[Polynomial], initial_terms: Row) -> LinearEquation:
    """Return what an older file holds, where only the variable tells the two kinds apart."""
    is_recurrence = coefficients[0].variable_name().rstrip("_") == "n"
    return (Recurrence if is_recurrence else LinearEquation)(coefficients, initial_terms)
