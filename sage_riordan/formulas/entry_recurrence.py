r"""
The recurrence among neighbouring entries, as users get it.
"""

from __future__ import annotations

from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.rational_field import QQ
from sage.structure.element import parent
from sage.structure.sage_object import SageObject

from ..base.fields.towers import parameters
from ..base.support.saving import restores, saved
from ..base.support.types import Coefficient, Reduction
from ..text.syntax.building import ALWAYS, minus, related, symbol, times, total
from ..text.syntax.tree import Node
from ..text.syntax.vocabulary import index_names
from ..text.writing.writer import as_latex, as_text
from .index_polynomials import factored_tree


@restores("EntryRecurrence")
class EntryRecurrence(SageObject):
    r"""
    The relation `l\, T(n, k) = \sum c_{ij}\, T(n - i, k + j)` of :meth:`RiordanArray.entry_recurrence`.

    ``coefficients`` maps `(i, j)` to `c_{ij}`, and ``leading`` is `l`. For an ordinary array they
    are constants, and `l = 1`. For an exponential one they are polynomials in `n` and `k`. The
    relation holds for `n \geq` ``first_row`` and `k \geq` ``first_column``, with zeros outside
    the triangle.

    EXAMPLES::

        sage: from sage_riordan import riordan_arrays
        sage: rule = riordan_arrays.Catalan().entry_recurrence(); rule
        T(n,k) = T(n,k+1) + T(n-1,k-1)
        sage: rule.coefficients, rule.first_column
        ({(0, 1): 1, (1, -1): 1}, 1)
    """

    def __init__(
        self,
        coefficients: dict[tuple[int, int], Coefficient],
        first_column: int,
        leading: Coefficient = 1,
        first_row: int = 0,
    ) -> None:
        self.coefficients, self.first_column = dict(sorted(coefficients.items())), first_column
        self.leading, self.first_row = leading, first_row

    def __reduce__(self) -> Reduction:
        return saved(
            "EntryRecurrence", self.coefficients, self.first_column, self.leading, self.first_row
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, EntryRecurrence) and vars(self) == vars(other)

    def _tree(self) -> Node:
        names = next(
            (
                c.parent().variable_names()
                for c in self.coefficients.values()
                if isinstance(c, MPolynomial)
            ),
            None,
        )
        taken = parameters(parent(next(iter(self.coefficients.values()), QQ.one())))
        n, k = map(symbol, names or index_names(taken)[:2])

        def term(c: Coefficient, i: int, j: int) -> Node:
            return times(factored_tree(c), Node("indexed", "T", (minus(n, i), total(k, j))))

        right = Node("sum", None, tuple(term(c, *ij) for ij, c in self.coefficients.items()))
        is_restricted = self.first_column > 1 or (self.first_row and self.first_column)
        scope = related(k, ">=", self.first_column) if is_restricted else ALWAYS
        return Node("claim", None, (related(term(self.leading, 0, 0), "=", right), scope))

    def _repr_(self) -> str:
        return as_text(self._tree())

    def _latex_(self) -> str:
        return as_latex(self._tree())
