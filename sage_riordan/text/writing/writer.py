"""The one writer, which turns a syntax tree into text that reads back, or into LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from sage.misc.latex import latex, latex_variable_name
from sage.structure.sage_object import SageObject

from ...base.support.types import Coefficient
from ..syntax.building import ALWAYS, integer_in, negated, negative, symbol
from ..syntax.tree import Node

#: How tightly a formula binds. One that binds less tightly than its place asks for gets brackets.
_CASES, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_LATEX_FUNCTIONS = ("log", "sin", "cos", "tan", "sec", "sinh", "cosh", "tanh", "arcsin", "arctan")
_LATEX_SIGNS = {"<=": r"\leq", ">=": r"\geq", "!=": r"\neq", "~": r"\sim"}


class _Written(NamedTuple):
    """A formula as ``text``, but for a minus sign in front of a product."""

    text: str
    level: int = _ATOM
    is_negative: bool = False

    def signed(self) -> str:
        return "-" * self.is_negative + self.text


def _level_of(text: str) -> int:
    """Return how tightly a number binds, as its own field has written it."""
    depth, level = 0, _ATOM
    for i, char in enumerate(text):
        depth += (char in "([{") - (char in ")]}")
        is_exponent = i > 1 and text[i - 1] == "e" and text[i - 2].isdigit()
        if not depth and i and not is_exponent:
            level = min(
                level,
                _SUM
                if char in "+-"
                else _PRODUCT
                if char in "*/ "
                else _POWER
                if char == "^"
                else _ATOM,
            )
    return _PRODUCT if text.startswith(r"\frac") and level > _PRODUCT else level


def _is_congruence(relation: Node) -> bool:
    """Return whether a relation holds a remainder against one of the values that it can take."""
    if relation.parts[0][:2] != ("call", "mod") or relation.value not in (("=",), ("!=",)):
        return False
    modulus, remainder = integer_in(relation.parts[0].parts[1]), integer_in(relation.parts[1])
    return modulus is not None and remainder is not None and 0 <= remainder < modulus


def _property_words(relation: Node) -> str | None:
    """Return the words for a relation that says whether a number is a prime, or a power of another."""
    test, value = relation.parts[0], relation.parts[-1]
    words = (
        {"isprime": "prime", "power_of": "a power of "}.get(test.value)
        if test.kind == "call"
        else None
    )
    is_test = words and relation.value in (("=",), ("!=",)) and integer_in(value) == 1
    if not is_test or (words != "prime" and integer_in(test.parts[1]) is None):
        return None
    return f" is {'not ' * (relation.value != ('=',))}{words}"


class _TextWriter:
    times, dots = "*", "..."

    def written(self, node: Node) -> _Written:
        """Return a part of a formula. Cases get brackets, or their last one would take in what follows."""
        found = self._plain(node)
        return _Written(self._bracket(found.text)) if found.level == _CASES else found

    def _plain(self, node: Node) -> _Written:
        return getattr(self, f"_of_{node.kind.replace(' ', '_')}")(node)

    def last(self, node: Node) -> str:
        """Return a formula that nothing follows."""
        return self._plain(node).signed()

    def whole(self, node: Node) -> str:
        return self.written(node).signed()

    def _at_least(self, found: _Written, level: int) -> str:
        return (
            found.text
            if found.level >= level and not found.is_negative
            else self._bracket(found.signed())
        )

    def _bracket(self, text: str) -> str:
        return f"({text})"

    def _words(self, text: str) -> str:
        return text

    def _number(self, value: Coefficient) -> str:
        return repr(value)

    def _of_number(self, node: Node) -> _Written:
        text = self._number(node.value)
        level = _level_of(text)
        if text.startswith("-") and (level := _level_of(text[1:].lstrip())) > _SUM:
            return _Written(text[1:].lstrip(), level, True)
        return _Written(text, level)

    def _of_symbol(self, node: Node) -> _Written:
        return _Written(node.value)

    def _of_variable(self, node: Node) -> _Written:
        return _Written("x")

    def _of_constant(self, node: Node) -> _Written:
        return _Written(node.value)

    def _of_dots(self, node: Node) -> _Written:
        return _Written(self.dots)

    def _of_infinity(self, node: Node) -> _Written:
        return _Written("infinity", _ATOM, node.value < 0)

    def _of_bracket(self, node: Node) -> _Written:
        return self.written(node.parts[0])

    def _of_sum(self, node: Node) -> _Written:
        parts = [part for part in map(self.written, node.parts) if part.text != "0"]
        if len(parts) == 1 and parts[0].text == self.dots:
            parts.insert(0, _Written("0"))
        if len(parts) < 2:
            return parts[0] if parts else _Written("0")
        first, *others = (part.signed() for part in parts)
        rest = (f" - {text[1:].lstrip()}" if text[0] == "-" else f" + {text}" for text in others)
        return _Written(first + "".join(rest), _SUM)

    def _of_negative(self, node: Node) -> _Written:
        found = self.written(node.parts[0])
        if found.level == _SUM:
            return _Written(self._bracket(found.text), _ATOM, True)
        return found._replace(is_negative=not found.is_negative and found.text != "0")

    def _factors(self, node: Node, divides: bool = False) -> Iterator[tuple[_Written, bool]]:
        """Iterate over the factors of nested products, each with whether it divides."""
        while node.kind == "sum" and len(node.parts) == 1:
            (node,) = node.parts
        if node.kind != "product":
            yield self.written(node), divides
        for part, is_below in zip(node.parts, node.value) if node.kind == "product" else ():
            yield from self._factors(part, divides != is_below)

    def _joined(self, factors: Sequence[_Written]) -> _Written:
        if len(factors) < 2:
            return factors[0] if factors else _Written("1")
        return _Written(self.times.join(self._at_least(f, _PRODUCT) for f in factors), _PRODUCT)

    def _of_product(self, node: Node) -> _Written:
        factors = list(self._factors(node))
        is_negative = sum(found.is_negative for found, _ in factors) % 2 == 1
        top, bottom = (
            self._joined(
                [f._replace(is_negative=False) for f, d in factors if d == side and f.text != "1"]
            )
            for side in (False, True)
        )
        if any(f.text == "0" and not d for f, d in factors):
            return _Written("0")
        found = top if bottom.text == "1" else _Written(self._fraction(top, bottom), _PRODUCT)
        if is_negative and found.level == _SUM:
            return _Written(self._bracket(found.text), _ATOM, True)
        return found._replace(is_negative=is_negative)

    def _fraction(self, top: _Written, bottom: _Written) -> str:
        return f"{self._at_least(top, _PRODUCT)}/{self._at_least(bottom, _POWER)}"

    def _of_power(self, node: Node) -> _Written:
        base, exponent = map(self.written, node.parts)
        if exponent.signed() == "1":
            return base
        return _Written(
            f"{self._at_least(base, _ATOM)}^{self._exponent(exponent.signed())}", _POWER
        )

    def _exponent(self, text: str) -> str:
        return text if text.isalnum() else self._bracket(text)

    def _call(self, name: str, arguments: list[str]) -> str:
        return f"{name}({', '.join(arguments)})"

    def _of_call(self, node: Node) -> _Written:
        if node.value == "factorial":
            text = self.whole(node.parts[0])
            return _Written((text if text.isalnum() else self._bracket(text)) + "!")
        return _Written(self._call(node.value, list(map(self.whole, node.parts))))

    def _of_order(self, node: Node) -> _Written:
        inside = re.sub(r"^(\w+)\^\((-\d+)\)$", r"\1^\2", self.whole(node.parts[0]))
        return _Written("O" + self._bracket(inside))

    def _of_scaled(self, node: Node) -> _Written:
        front, rest = self.written(node.parts[0]), self._bracket(self.whole(node.parts[1]))
        if front.text == "1":
            whole = node.parts[1]
            return self.written(negative(whole) if front.is_negative else whole)
        text = self._at_least(front._replace(is_negative=False), _PRODUCT)
        return _Written(f"{text} {self.times} {rest}", _PRODUCT, front.is_negative)

    def _of_list(self, node: Node) -> _Written:
        return _Written(f"[{', '.join(map(self.whole, node.parts))}]")

    def _of_helper(self, node: Node) -> _Written:
        return _Written(node.value + "".join(self._bracket(self.whole(p)) for p in node.parts))

    def _of_indexed(self, node: Node) -> _Written:
        indices = (self.whole(part).replace(" + ", "+").replace(" - ", "-") for part in node.parts)
        return _Written(f"{node.value}({','.join(indices)})" if node.parts else node.value)

    def _of_sum_over(self, node: Node) -> _Written:
        body, low, high = map(self.whole, node.parts)
        return _Written(f"{node.kind.split()[0]}({body}, {node.value}, {low}, {high})", _POWER)

    def _of_product_over(self, node: Node) -> _Written:
        return self._of_sum_over(node)

    def _of_coefficient(self, node: Node) -> _Written:
        monomial = f"{self.whole(symbol(node.value))}^{self._exponent(self.whole(node.parts[0]))}"
        series = self._at_least(self.written(node.parts[1]), _PRODUCT)
        return _Written(f"[{monomial}]{self._words(' ')}{series}", _SUM)

    def _of_roots(self, node: Node) -> _Written:
        body, polynomial = map(self.whole, node.parts)
        return _Written(f"sum({body} over the roots {node.value} of {polynomial})")

    def _sign(self, sign: str) -> str:
        return sign

    def _of_relation(self, node: Node) -> _Written:
        sides = [*map(self.whole, node.parts[:-1]), self.last(node.parts[-1])]
        if _is_congruence(node):
            value, modulus = map(self.whole, node.parts[0].parts)
            sign, mod = self._sign(node.value[0]), self._words(" mod ")
            return _Written(f"{value} {sign} {sides[1]}{mod}{modulus}", _SUM)
        if words := _property_words(node):
            value, *base = map(self.whole, node.parts[0].parts)
            return _Written(value + self._words(words) + "".join(base), _SUM)
        rest = (f" {self._sign(sign)} {side}" for sign, side in zip(node.value, sides[1:]))
        return _Written(sides[0] + "".join(rest), _SUM)

    def _of_congruence(self, node: Node) -> _Written:
        left, right, modulus = map(self.whole, node.parts)
        return _Written(
            f"{left} {'==' if node.value == '=' else '!='} {right} (mod {modulus})", _SUM
        )

    def _of_iff(self, node: Node) -> _Written:
        return _Written(self._words(f" {node.value} ").join(map(self.whole, node.parts)), _SUM)

    def _of_all(self, node: Node) -> _Written:
        parts = (
            self._bracket(self.whole(p)) if p.kind == "any" else self.whole(p) for p in node.parts
        )
        return _Written(self._words(" and ").join(parts), _SUM)

    def _of_any(self, node: Node) -> _Written:
        return _Written(self._words(" or ").join(map(self.whole, node.parts)), _SUM)

    def _of_not(self, node: Node) -> _Written:
        opposite = negated(node.parts[0])
        text = self.whole(opposite)
        return _Written(self._bracket(text) if opposite.kind == "any" else text, _SUM)

    def _of_cases(self, node: Node) -> _Written:
        pairs = list(zip(node.parts[::2], node.parts[1::2]))
        if node.value is None and len(pairs) == 1:
            bracket = f"[{self.whole(node.parts[1])}]"
            value = self.written(node.parts[0])
            return (
                _Written(bracket)
                if value.signed() == "1"
                else self._joined([_Written(bracket), value])
            )
        cases = (
            self._words("else ") + self.whole(value)
            if condition == ALWAYS
            else self.whole(value) + self._words(" if ") + self.whole(condition)
            for value, condition in pairs
        )
        return _Written(", ".join(cases), _CASES)

    def _of_claim(self, node: Node) -> _Written:
        what, condition = map(self.last, node.parts)
        return _Written(what + (f",{self._words(' for ')}{condition}" if condition else ""), _SUM)

    def _of_function(self, node: Node) -> _Written:
        form = node.value
        words = self._words("E.g.f. " if form.exponential else "G.f. ")
        if form.line is not None:
            words += self._words(f"of {form.line} ")
            words += self._at_least(self.written(form.position), _ATOM) + self._words(" ")
        words += self._words(
            f"{form.name} " * bool(form.name) + ("satisfies " if form.satisfies else "is ")
        )
        return _Written(words + self.whole(node.parts[0]), _SUM)

    def _of_hankel(self, node: Node) -> _Written:
        verb, parts = (
            "satisfies" if node.value == "satisfies" else "is",
            map(self.whole, node.parts),
        )
        text = ", ".join(parts)
        if node.value == "somos":
            text = self._words("a ") + self._bracket(text) + self._words(" Somos-4 sequence")
        return _Written(self._words(f"Hankel transform {verb} ") + text, _SUM)

    def _of_periodic(self, node: Node) -> _Written:
        words = self._words(f" is {'eventually ' * node.value}periodic modulo ")
        return _Written(words.join(map(self.whole, node.parts)), _SUM)

    def _of_positive(self, node: Node) -> _Written:
        return _Written(
            self._words(node.value or "totally positive"),
            _SUM,
        )

    def _of_statement(self, node: Node) -> _Written:
        first, *others = map(self.whole, node.parts)
        return _Written(first + ("; " + ", ".join(others) if others else ""), _SUM)

    def _of_pair(self, node: Node) -> _Written:
        left, right = "[]" if node.value.exponential else "()"
        return _Written(f"{left}{', '.join(map(self.whole, node.parts))}{right}")


class _LatexWriter(_TextWriter):
    times, dots = " ", r"\cdots"

    def _bracket(self, text: str) -> str:
        return rf"\left({text}\right)"

    def _words(self, text: str) -> str:
        return r"\, " if text == " " else r" \bmod " if text == " mod " else rf" \text{{{text}}} "

    def _number(self, value: Coefficient) -> str:
        return str(latex(value)).strip()

    def _of_symbol(self, node: Node) -> _Written:
        return _Written(str(latex_variable_name(node.value)))

    def _of_constant(self, node: Node) -> _Written:
        return _Written(
            {"pi": r"\pi", "I": "i", "euler_gamma": r"\gamma"}.get(node.value, node.value)
        )

    def _of_infinity(self, node: Node) -> _Written:
        return _Written(r"\infty", _ATOM, node.value < 0)

    def _joined(self, factors: Sequence[_Written]) -> _Written:
        dotted = (
            f._replace(text=rf"\cdot {f.text}")
            if i and f.level > _SUM and f.text[0].isdigit()
            else f
            for i, f in enumerate(factors)
        )
        return super()._joined(list(dotted))

    def _fraction(self, top: _Written, bottom: _Written) -> str:
        return rf"\frac{{{top.text}}}{{{bottom.text}}}"

    def _exponent(self, text: str) -> str:
        return f"{{{text}}}"

    def _of_call(self, node: Node) -> _Written:
        found = super()._of_call(node)
        return found._replace(level=_POWER) if node.value == "exp" else found

    def _call(self, name: str, arguments: list[str]) -> str:
        if name in ("sqrt", "exp", "binomial"):
            head = {"sqrt": r"\sqrt", "exp": "e^", "binomial": r"\binom"}[name]
            return head + "".join(f"{{{argument}}}" for argument in arguments)
        if name in ("floor", "ceiling"):
            word = name.removesuffix("ing")
            return rf"\left\l{word} {arguments[0]} \right\r{word}"
        escaped = name.replace("_", r"\_")
        known = {
            "lambert_w": "W",
            "gamma": r"\Gamma",
            "real_part": r"\operatorname{Re}",
            "zeta": r"\zeta",
            "psi": r"\psi",
            **{f: f"\\{f}" for f in _LATEX_FUNCTIONS},
        }
        return known.get(name, rf"\operatorname{{{escaped}}}") + self._bracket(", ".join(arguments))

    def _of_sum_over(self, node: Node) -> _Written:
        body, (low, high) = self.written(node.parts[0]), map(self.whole, node.parts[1:])
        sign = r"\sum" if node.kind == "sum over" else r"\prod"
        is_inner_sum = node.parts[0].kind == "sum over"
        summand = body.text if is_inner_sum else self._at_least(body, _PRODUCT)
        return _Written(
            rf"{sign}_{{{self.whole(symbol(node.value))} = {low}}}^{{{high}}} {summand}", _PRODUCT
        )

    def _of_roots(self, node: Node) -> _Written:
        body = self._at_least(self.written(node.parts[0]), _PRODUCT)
        return _Written(rf"\sum_{{{self.whole(node.parts[1])} = 0}} {body}", _PRODUCT)

    def _sign(self, sign: str) -> str:
        return latex_sign(sign)

    def _of_congruence(self, node: Node) -> _Written:
        left, right, modulus = map(self.whole, node.parts)
        sign = r"\equiv" if node.value == "=" else r"\not\equiv"
        return _Written(rf"{left} {sign} {right} \pmod{{{modulus}}}", _SUM)

    def _of_pair(self, node: Node) -> _Written:
        left, right = "[]" if node.value.exponential else "()"
        inside = r",\, ".join(map(self.whole, node.parts))
        return _Written(rf"\left{left}{inside}\right{right}")


def latex_sign(sign: str) -> str:
    return _LATEX_SIGNS.get(sign, sign)


def as_text(node: Node) -> str:
    """Return a tree as text that the parser reads back."""
    return _TextWriter().last(node)


def as_latex(node: Node) -> str:
    """Return a tree as LaTeX."""
    return _LatexWriter().last(node)


def starts_with_minus(node: Node) -> bool:
    return as_text(node).startswith("-")


def shortest(candidates: Iterable[Node]) -> Node:
    """Return the tree with the shortest text; of several, the first."""
    return min(candidates, key=lambda node: len(as_text(node)))


def without_markup(math: str) -> str:
    """Return LaTeX that a browser cannot take for HTML."""
    return math.replace("<", r"\lt ").replace(">", r"\gt ")


def typeset(value: SageObject, manager: Any) -> object:
    """Return the LaTeX of ``value`` for Sage's Jupyter kernel, or ``None`` where text is wanted."""
    if (
        manager.types.OutputHtml not in manager.supported_output()
        or manager.preferences.text == "plain"
    ):
        return None
    return manager.types.OutputHtml(f"<html>\\[{without_markup(value._latex_())}\\]</html>")
