r"""
Riordan arrays as formulas and as pictures of residues.
"""

from __future__ import annotations

from contextlib import suppress

from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ

from ...base.support.interrupts import holds_interrupts
from ...base.support.types import Row
from ...matrices.methods.exhibits import Picture
from ...matrices.weights import EXPONENTIAL, ORDINARY
from ..mathematics.exponential_recurrence import exponential_recurrence
from ..rows.residues import EntryRule, fill_residues
from .entries import Entries


@holds_interrupts
class Display(Entries):
    """The methods that show a Riordan array."""

    def _is_classical(self) -> bool:
        """Return whether to print `d` and `h`: `f` and `g` are unusual or missing there."""
        return (
            self._weights is not ORDINARY
            or self.parent() is self._group._monoid()
            or self._pair.known_rows() < 2
        )

    def _repr_(self) -> str:
        if not self._is_classical():
            return f"T({self.f()} | {self.g()})"
        left, right = self._weights.brackets
        return f"{left}{self._d}, {self._h}{right}{self._weights.suffix}"

    def _latex_(self) -> str:
        if not self._is_classical():
            return rf"T\left({latex(self.f())} \,\middle|\, {latex(self.g())}\right)"
        left, right = self._weights.brackets
        return rf"\left{left}{latex(self._d)},\, {latex(self._h)}\right{right}"

    def _integral_rule(self) -> tuple[EntryRule, list[Row]] | None:
        """Return a recurrence that gives each entry of an exponential array, and its first rows."""
        with suppress(ValueError):
            rule = exponential_recurrence(self._pair)
            start = self.rows(rule.first_row)
            if (
                rule.leading == 1
                and not rule.first_column
                and all(c in ZZ for row in start for c in row)
            ):
                return rule.coefficients, start
        return None

    def _fill_residues(self, values: Picture, modulus: int) -> bool:
        is_filled = self._weights in (ORDINARY, EXPONENTIAL) and fill_residues(
            self._pair, values, modulus, self._integral_rule
        )
        return is_filled or super()._fill_residues(values, modulus)
