r"""
The quotient `f(n+1)\, f(n-1)/f(n)^2` of a product formula, as a rational function.

This is what a Jacobi fraction says of Hankel determinants. It is rational for formulas such as
`2^{n(n+1)/2}` and `\prod_{k \leq n} k!`, which are no terms of the summation engine.
"""

from __future__ import annotations

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...base.kernels.integer_roots import natural_roots
from ...base.support.bounded import GaveUp, checkpoint
from ...base.support.memory import require_count
from ...base.support.types import Coefficient
from ...logic.index_ring import rising
from ...text.syntax.building import (
    call,
    is_number,
    letter_form,
    letters,
    minus,
    number,
    over,
    raised,
    symbol,
    times,
    total,
    with_values,
)
from ...text.syntax.tree import Node
from ...text.terms.tree_values import TreeValues

_ONE = number(1)


def _step(tree: Node, name: str) -> Node:
    """Return a formula for `f(n + 1)/f(n)`, for large `n`, in which like factors have cancelled."""
    if name not in letters(tree):
        return _ONE

    def moved(node: Node) -> Node:
        return with_values(node, {name: total(symbol(name), 1)})

    kind, parts = tree.kind, tree.parts
    if kind == "product":
        return tree.with_parts(_step(part, name) for part in parts)
    if kind == "negative":
        return _step(parts[0], name)
    if kind == "cases" and len(parts) == 2 and _is_eventually_true(parts[1], name):
        return times(_step(parts[0], name), Node("needs", None, (minus(*parts[1].parts),)))
    if kind == "power":  # b(n+1)^e(n+1)/b(n)^e(n)
        base, exponent = parts
        same = raised(_step(base, name), exponent) if name in letters(base) else _ONE
        if name not in letters(exponent):
            return same
        return times(same, raised(moved(base), minus(moved(exponent), exponent)))
    if tree[:2] == ("call", "binomial") and name in letters(parts[1]):
        below = (call("factorial", m) for m in (parts[1], minus(*parts)))
        return _step(over(call("factorial", parts[0]), times(*below)), name)
    if tree[:2] == ("call", "factorial"):
        if _slope(parts[0], name) < 0:
            raise GaveUp("a factorial has an argument that falls")
        factors = (total(parts[0], i + 1) for i in range(_slope(parts[0], name)))
        return times(_ONE, *factors)
    if kind == "product over" and name not in letters(parts[1]) and _slope(parts[2], name) > 0:
        body, _, high = parts
        added = (total(high, i + 1) for i in range(_slope(high, name)))
        new = (with_values(moved(body), {tree.value: index}) for index in added)
        old = tree.with_parts([_step(body, name), *parts[1:]]) if name in letters(body) else _ONE
        return times(*new, old, Node("needs", None, (minus(high, parts[1]),)))
    return over(moved(tree), tree)


def _slope(form: Node, name: str) -> int:
    found = letter_form(form)
    if found is None or found.get(name, 0) not in ZZ:
        raise GaveUp("a limit or a factorial is not linear in the index")
    return int(found.get(name, 0))


def _is_eventually_true(condition: Node, name: str) -> bool:
    return condition[:2] == ("relation", (">=",)) and _slope(minus(*condition.parts), name) > 0


class SecondQuotient:
    """The quotient of a formula in ``name``, by the remainder of that. It holds past ``bound``."""

    def __init__(self, values: TreeValues, tree: Node, name: str) -> None:
        self._values, self._name, self.bound = values, name, 0
        self._tree = with_values(_step(_step(tree, name), name), {name: minus(symbol(name), 1)})
        self._field = PolynomialRing(values.working.work, "n_").fraction_field()

    def function(self, period: int, remainder: int) -> Coefficient:
        """Return the quotient as a function of `n`, for one remainder; or raise :class:`GaveUp`."""
        m = self._field.gen()
        return self._value(self._tree, period * m + remainder, period)((m - remainder) / period)

    def _factor(self, node: Node, n: Coefficient, period: int) -> Coefficient:
        """Return the value of what must be neither zero nor infinite, and note from where it is so."""
        if not (found := self._value(node, n, period)):
            raise GaveUp("the formula has a factor that vanishes")
        self._pass(found.numerator() * found.denominator(), period)
        return found

    def _pass(self, p: Polynomial, period: int) -> None:
        self.bound = max([self.bound, *(period * (m + 2) for m in natural_roots(p))])

    def _value(self, node: Node, n: Coefficient, period: int) -> Coefficient:
        """Return a tree as a rational function of `m`, where ``n`` is linear in `m`."""
        checkpoint()
        kind = node.kind
        if kind == "needs":  # a linear form that grows, and must not be negative
            form = self._value(node.parts[0], n, period)
            self.bound = max(
                self.bound, period * (2 + int(QQ(form(0) / (form(0) - form(1))).ceil()))
            )
            return self._field.one()
        if self._name not in letters(node) and all(part.kind != "needs" for part in node.walk()):
            return self._field(self._values.at(node, {}))
        if kind == "symbol":
            return n
        if kind == "product":
            factors = (
                ~self._factor(part, n, period) if is_below else self._value(part, n, period)
                for part, is_below in zip(node.parts, node.value)
            )
            return prod(factors)
        if kind == "power":
            return self._power(
                self._factor(node.parts[0], n, period), self._value(node.parts[1], n, period)
            )
        if kind == "product over" and self._is_one(node.parts[0], n, period):
            return self._field.one()
        if kind not in ("sum", "negative", "call"):
            raise GaveUp("the formula is no product whose second quotient is rational")
        parts = [self._value(part, n, period) for part in node.parts]
        if kind != "call":
            return sum(parts) if kind == "sum" else -parts[0]
        if node.value == "binomial" and (bottom := _rational_polynomial(parts[1])) in ZZ:
            m = int(bottom)
            return rising(parts[0] - m + 1, m) / ZZ(m).factorial() if m >= 0 else self._field.zero()
        if node.value == "floor" and _is_whole((p := _rational_polynomial(parts[0])) - p[0]):
            return parts[0] - p[0] + p[0].floor()
        raise GaveUp(f"the formula has a {node.value} that is no rational function")

    def _is_one(self, body: Node, n: Coefficient, period: int) -> bool:
        """Return whether the factor of a product is 1 for all values of its index."""
        if body.kind == "product":
            return all(self._is_one(part, n, period) for part in body.parts)
        if body.kind != "power":
            return is_number(body, 1)
        return self._is_one(body.parts[0], n, period) or letter_form(body.parts[1]) == {}

    def _power(self, base: Coefficient, exponent: Coefficient) -> Coefficient:
        if base == 1:
            return base
        p = _rational_polynomial(exponent)
        if p[0] not in ZZ or not (p.degree() <= 0 or (base == -1 and _is_whole((p - p[0]) / 2))):
            raise GaveUp("the formula has a power whose second quotient is not constant")
        require_count("max_terms", abs(int(p[0])), "an exponent in this formula")
        return base ** int(p[0])


def _rational_polynomial(f: Coefficient) -> Polynomial:
    coefficients = [c / f.denominator()[0] for c in f.numerator()]
    if f.denominator().degree() > 0 or any(c not in QQ for c in coefficients):
        raise GaveUp("the formula has an exponent that is no polynomial with rational coefficients")
    return PolynomialRing(QQ, "m_")([QQ(c) for c in coefficients])


def _is_whole(p: Polynomial) -> bool:
    """Return whether a polynomial takes integer values. It does if it does at one more than its degree."""
    return all(p(i) in ZZ for i in range(p.degree() + 1))
