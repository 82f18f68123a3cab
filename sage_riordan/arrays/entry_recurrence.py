r"""
The recurrence among neighbouring entries, as users get it.
"""

from __future__ import annotations

from typing import Callable

from sage.misc.latex import latex
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from ..fields.domains import domain_of
from ..formulas.printing import LatexPrinter, TextPrinter
from ..support.saving import restores, saved
from ..support.types import Coefficient, Reduction


@restores("EntryRecurrence")
class EntryRecurrence(SageObject):
    r"""
    The relation `T(n, k) = \sum c_{ij}\, T(n - i, k + j)` of :meth:`RiordanArray.entry_recurrence`.

    ``coefficients`` maps `(i, j)` to `c_{ij}`. The relation holds for all `n` and
    for `k \geq` ``first_column``, with zeros above the diagonal.

    EXAMPLES::

        sage: from sage_riordan import riordan_arrays
        sage: rule = riordan_arrays.Catalan().entry_recurrence(); rule
        T(n,k) = T(n,k+1) + T(n-1,k-1)
        sage: rule.coefficients, rule.first_column
        ({(0, 1): 1, (1, -1): 1}, 1)
    """

    def __init__(self, coefficients: dict[tuple[int, int], Coefficient], first_column: int) -> None:
        self.coefficients, self.first_column = dict(sorted(coefficients.items())), first_column

    def __reduce__(self) -> Reduction:
        return saved("EntryRecurrence", self.coefficients, self.first_column)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, EntryRecurrence) and vars(self) == vars(other)

    def _written(
        self, printer: TextPrinter, number: Callable[[Coefficient], str], scope: str
    ) -> str:
        def entry(i: int, j: int) -> str:
            return f"T(n{f'{-i:+}' if i else ''},k{f'{j:+}' if j else ''})"

        parts = [printer.product(str(number(c)), entry(*ij)) for ij, c in self.coefficients.items()]
        return f"T(n,k) = {printer.sum(parts)}" + (
            "" if self.first_column == 1 else f"{scope} {self.first_column}"
        )

    def _repr_(self) -> str:
        return self._written(TextPrinter(domain_of(QQ), ""), repr, ", for k >=")

    def _latex_(self) -> str:
        return self._written(LatexPrinter(domain_of(QQ), ""), latex, r", \quad k \geq")
