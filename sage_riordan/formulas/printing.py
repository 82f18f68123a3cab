r"""
Series as text and as LaTeX, in ascending powers.
"""

from __future__ import annotations

import re
from math import inf

from sage.misc.latex import latex, latex_variable_name
from sage.rings.polynomial.polynomial_element import Polynomial

from ..algebraic.elimination import modest_effort
from ..fields.domains import Domain
from ..recipes.expansion import expand
from ..recipes.recipe import Recipe
from ..support.truth import YES
from ..support.types import Coefficient
from .radicals import ClosedForm, closed_form

#: So many terms are enough to look a sequence up, and fit on a line.
_SHOWN_TERMS = 7


def _has_outer(signs: str, text: str) -> bool:
    """Return whether one of ``signs`` stands in ``text``, past its start and outside brackets."""
    while (flat := re.sub(r"[({\[][^(){}\[\]]*[)}\]]", "_", text)) != text:
        text = flat
    return bool(re.search(f"[{signs}]", re.sub(r"\de[-+]", "", text[1:])))


class TextPrinter:
    """Writes series so that the parser reads them back."""

    times, dots = "*", "..."

    def __init__(self, domain: Domain, name: str) -> None:
        self.domain, self.name = domain, name

    def _number(self, value: Coefficient) -> str:
        return repr(value)

    def _power(self, n: float) -> str:
        return self.name if n == 1 else f"{self.name}^{n}"

    def _bracket(self, text: str) -> str:
        return f"({text})"

    def _root(self, text: str) -> str:
        return f"sqrt({text})"

    def _fraction(self, top: str, bottom: str) -> str:
        return f"{self._factor(top)}/{self._factor(bottom, '-+*/')}"

    def _factor(self, text: str, signs: str = "-+") -> str:
        return self._bracket(text) if _has_outer(signs, text) else text

    def product(self, first: str, second: str) -> str:
        if first in ("1", "-1"):
            return first[:-1] + second
        return self._factor(first) + self.times + second

    def sum(self, parts: list[str]) -> str:
        return " + ".join(parts).replace("+ -", "- ") or "0"

    def _monomials(self, p: Polynomial) -> list[str]:
        parts = []
        for i, c in sorted(p.dict().items()):
            if not c:
                continue
            value = self.domain.lower(c)
            text = self._number(value)
            if i and not self.domain.inexact and c.parent()(1) in (c, -c):
                text = "1" if c == 1 else "-1"
            if (
                i
                and text.startswith("-")
                and not (opposite := self._number(-value)).startswith("-")
            ):
                parts.append("-" + self.product("1" if text == "-1" else opposite, self._power(i)))
            else:
                parts.append(self.product(text, self._power(i)) if i else text)
        return parts

    def polynomial(self, p: Polynomial) -> str:
        return self.sum(self._monomials(p))

    def _closed(self, form: ClosedForm) -> str:
        a, b, radicand, c = form
        parts = self._monomials(a)
        if b.degree() >= 0:
            root = self._root(self.polynomial(radicand))
            if not a and not c % radicand:
                bottom = self.product(self._one_or(c // radicand), root)
                return self._fraction(self.polynomial(b), bottom)
            sign = "-" if self.polynomial(b).startswith("-") else ""
            parts.append(sign + self.product(self._one_or(-b if sign else b), root))
        bottom = self._one_or(c)
        return self.sum(parts) if bottom == "1" else self._fraction(self.sum(parts), bottom)

    def _one_or(self, p: Polynomial) -> str:
        one = p.degree() == 0 and self.domain.are_equal(p[0], self.domain.work.one()) is YES
        return "1" if one else self.polynomial(p)

    def series(self, recipe: Recipe) -> str:
        """Return the closed form if it is found with modest effort, and else the first terms."""
        if form := closed_form(self.domain, recipe, modest_effort()):
            return self._closed(form)
        if recipe.prec < inf and recipe.prec <= 3 * _SHOWN_TERMS:
            parts = self._monomials(expand(recipe, int(recipe.prec)))
        else:
            parts = [*self._monomials(expand(recipe, _SHOWN_TERMS)), self.dots]
        if recipe.prec < inf:
            parts.append("O" + self._bracket(self._power(recipe.prec)))
        return self.sum(parts if parts != [self.dots] else ["0", self.dots])


class LatexPrinter(TextPrinter):
    """Writes series as LaTeX."""

    times, dots = " ", r"\cdots"

    def _number(self, value: Coefficient) -> str:
        return str(latex(value)).strip()

    def _power(self, n: float) -> str:
        name = latex_variable_name(self.name)
        return str(name) if n == 1 else f"{name}^{{{n}}}"

    def _bracket(self, text: str) -> str:
        return rf"\left({text}\right)"

    def _root(self, text: str) -> str:
        return rf"\sqrt{{{text}}}"

    def _fraction(self, top: str, bottom: str) -> str:
        return rf"\frac{{{top}}}{{{bottom}}}"
