"""
The parser's rules for derivatives and integrals of series. ::

    derivative = atom "'" {"'"} | name "'" {"'"} "(" letter ")" | "d/dx" product | "diff(" formula ", x)"
    integral   = "Integral" ["_{t=0..x}"] formula "dx"

An integral with no limits is the one that vanishes at 0.
"""

from __future__ import annotations

from math import factorial

from .building import coefficient_of, is_number, letters, symbol, times, with_values
from .formula_parser import FormulaParser
from .tree import Node, Place

_VARIABLES = ("x", "z", "t")
_DIFFERENTIALS = "|".join(f"d{letter}" for letter in (*_VARIABLES, "u", "s"))


class CalculusParser(FormulaParser):
    """The rules for formulas that may have derivatives and integrals."""

    #: How many integrals wait for their ``dx``.
    _open_integrals = 0

    def is_factor_next(self) -> bool:
        if self._open_integrals and self.sees(_DIFFERENTIALS):
            return False
        return super().is_factor_next()

    def _operation(self, name: str, operand: Node, place: Place, variable: str = "") -> Node:
        """Return an operation in the variable of the series, which must be the only one in sight."""
        found = {variable, *letters(operand)} & {*_VARIABLES, "y"}
        is_plain = variable in ("", "x") or all(token.value != "x" for token in self.tokens)
        if len(found) > 1 or not is_plain or variable not in ("", *_VARIABLES):
            raise place.error("a derivative or an integral is read for series in one variable only")
        return Node("call", f"series_{name}", (operand,), place)

    def _limits(self) -> tuple[str, str] | None:
        """Return the `t` and the `x` of ``_{t=0..x}``, if limits follow."""
        if not self.take("_"):
            return None
        self.expect("{", "limits such as {t=0..x}")
        inner = self.operand()
        if not self.take_phrase("= 0 .."):
            raise self.unexpected("the lower limit 0")
        outer = self.operand()
        self.expect("}", "a closing bracket")
        return inner.value, outer.value

    def _integral(self, place: Place) -> Node:
        limits = self._limits()
        self._open_integrals += 1
        try:
            integrand = self.formula()
        finally:
            self._open_integrals -= 1
        if not self.sees(_DIFFERENTIALS):
            raise self.unexpected("the dx of the integral")
        letter = self.take_word()[1:]
        inner, outer = limits or (letter, letter)
        if inner != letter or (inner != outer and outer in letters(integrand)):
            raise place.error(f"the integrand must be a series in {letter} alone")
        integrand = with_values(integrand, {inner: symbol(outer)})
        return self._operation("integral", integrand, place, outer)

    def written_operation(self) -> Node | None:
        place, word = self.next.place, self.next.text.lower()
        if word == "integral" and self.take_word():
            return self._integral(place)
        if word in ("diff", "dif") and self.ahead(1).kind == "(" and self.take_word():
            operand, *variables = self.arguments()
            if [node.kind for node in variables] != ["symbol"]:
                raise place.error("write a derivative as diff(f, x)")
            return self._operation("derivative", operand, place, variables[0].value)
        for letter in _VARIABLES if word in ("d", "(") else ():
            if self.take_phrase(f"d / d{letter}", f"( d / d{letter} )"):
                return self._operation("derivative", self.product(), place, letter)
        return None

    def with_primes(self, found: Node) -> Node:
        place, order = self.next.place, 0
        while self.take("'"):
            order += 1
        if order and found.kind in ("indexed", "helper") and not found.parts and self.sees("("):
            argument = self.group()
            if argument.kind != "symbol" and not is_number(argument, 0):
                raise argument.error("a derivative is read at the variable itself, or at 0")
            if argument.kind == "number":
                series = found.with_parts([symbol("x")])
                return times(factorial(order), coefficient_of("x", order, series))._replace(
                    place=place
                )
            found = found.with_parts([argument])
        for _ in range(order):
            found = self._operation("derivative", found, place)
        return found
