"""The asymptotic expansion of the terms of a series, as users get it."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any, Callable

from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.complex_mpfr import ComplexField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField
from sage.rings.real_mpfr import RealField, RealNumber
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from ..base.support.arguments import size
from ..base.support.interrupts import require_main_thread
from ..base.support.saving import restores, saved
from ..base.support.types import RationalNumber, Reduction
from ..text.syntax.building import (
    call,
    letters,
    number,
    over,
    raised,
    rebuilt,
    related,
    symbol,
    times,
    total,
)
from ..text.syntax.tree import FlatTree, Node, unflattened
from ..text.writing.sentences import Sentence, sentence
from ..text.writing.symbolic import as_expression
from ..text.writing.writer import as_latex, as_text, typeset
from ..theories.asymptotics.balls import enclosure
from ..theories.asymptotics.growth import Growth, Order, Wave
from .asymptotic_rings import ring_element
from .constant_trees import ConstantWriter, Root, power_tree, short_tree

_Operation = Callable[[Any, Any], Any]
_N = symbol("n")
#: A value has so many bits, and a named root shows so many digits.
_BITS, _DIGITS = 128, 16


def _order_tree(order: Order) -> Node:
    return times(power_tree(_N, order[0]), power_tree(call("log", _N), order[1]))


def _error_tree(order: Order, *factors: Node) -> Node:
    """Return `O(n^a \\log(n)^b)`, with a negative exponent left standing."""
    power = power_tree(_N, order[0]) if order[0] >= 0 else raised(_N, order[0])
    return Node("order", None, (times(*factors, power, power_tree(call("log", _N), order[1])),))


class _ExpansionWriter(ConstantWriter):
    def __init__(self, growth: Growth) -> None:
        super().__init__()
        self._growth = growth

    def _exponential(self, base: Expression, factor: Expression) -> Node:
        """Return the factors that are no powers of `n` or of its logarithm."""
        speed, base = self._growth.speed, base * factor
        exponent = times(abs(speed).numerator(), over(_N, speed.denominator()))
        has_e = speed and not (base - 1).is_trivial_zero()
        power = (
            raised(over(_N, Node("constant", "e")) if has_e else _N, exponent)
            if speed
            else number(1)
        )
        base *= SR(speed).exp() if has_e else 1
        front = raised(short_tree(base), _N)
        if base.operator() is not None and as_text(front).startswith("(1/"):
            front = over(1, raised(short_tree(~base), _N))
        stretch = [times(short_tree(c), power_tree(_N, a)) for a, c in self._growth.stretch]
        return times(
            number(1) if (base - 1).is_trivial_zero() else front,
            over(1, power) if speed < 0 else power,
            call("exp", total(*stretch)) if stretch else number(1),
        )

    def _wave(self, wave: Wave, error: Order | None) -> Node:
        """Return the leading term of a wave, times the rest relative to that."""
        (first, lead), *rest = sorted(wave.terms.items(), key=lambda item: item[0], reverse=True)
        numbers, relative = wave.numbers, [number(1)]
        exponential = self._exponential(self.expression(numbers, wave.base), wave.factor)
        front = short_tree(self.expression(numbers, lead) * wave.scale)
        for (a, b), c in rest:
            ratio = short_tree(self.expression(numbers, c / lead))
            relative.append(times(ratio, _order_tree((a - first[0], b - first[1]))))
        if error is not None:
            relative.append(_error_tree((error[0] - first[0], error[1] - first[1])))
        leading = times(front, exponential, _order_tree(first))
        return Node("scaled", None, (leading, total(*relative))) if relative[1:] else leading

    def tree(self) -> Node:
        growth, parts = self._growth, []
        is_single = len(growth.waves) == 1
        for wave in sorted(
            growth.waves,
            key=lambda w: (max(w.terms), w.numbers.ball(w.base).real().mid()),
            reverse=True,
        ):
            height = wave.numbers.ball(wave.base).imag()
            if not height < 0:  # the terms are real, so the wave below the axis is the conjugate
                tree = self._wave(wave, growth.error if is_single else None)
                parts.append(times(2, call("real_part", tree)) if height > 0 else tree)
        if growth.error is None and growth.rate:
            parts.append(Node("order", None, (raised(growth.rate, _N),)))
        elif growth.error is not None and not is_single:
            wave = max(growth.waves, key=lambda w: w.numbers.ball(w.base).real().mid())
            base = self.expression(wave.numbers, wave.base)
            is_positive = (
                not wave.numbers.ball(wave.base).imag() > 0
                and wave.numbers.ball(wave.base).real() > 0
            )
            parts.append(
                _error_tree(
                    growth.error,
                    self._exponential(base if is_positive else _modulus(base), wave.factor),
                )
            )
        return total(*parts) if parts else number(0)


def _modulus(base: Expression) -> Expression:
    return (
        base.abs(hold=True)
        if base.variables()
        else (base * base.conjugate()).expand() ** QQ((1, 2))
    )


def expansion_of(growth: Growth) -> AsymptoticExpansion:
    """Return an expansion as the object that users get."""
    writer = _ExpansionWriter(growth)
    return AsymptoticExpansion(writer.tree(), writer.roots)


def _without_error(tree: Node) -> Node:
    def dropped(node: Node) -> Node:
        if node.kind == "order":
            return number(0)
        if node.kind == "scaled" and all(p.kind == "number" for p in node.parts[1].parts):
            return node.parts[0]
        return node

    return rebuilt(tree, dropped)


def _in_ring(operation: _Operation) -> tuple[_Operation, _Operation]:
    """Return the two methods, for the left and the right operand, that compute in an ``AsymptoticRing``."""

    def computed(*operands: Any) -> Any:
        converted = (
            value.in_asymptotic_ring() if isinstance(value, AsymptoticExpansion) else value
            for value in operands
        )
        return operation(*converted)

    return computed, lambda right, left: computed(left, right)


class AsymptoticExpansion(SageObject):
    r"""
    How the terms of a series grow: the result of :meth:`GeneratingFunction.asymptotics`.

    It prints with its error term. Two conjugate singularities give twice a real part. A constant
    with no short form in radicals has a name, and its equation and digits follow the formula.

    EXAMPLES::

        sage: from sage_riordan import GeneratingFunctionRing
        sage: S = GeneratingFunctionRing(QQ)
        sage: S("1/sqrt(1 - 4x)").asymptotics(2)
        4^n/(sqrt(pi)*sqrt(n)) * (1 - 1/(8*n) + O(n^-2))
        sage: S("1/(1 - x - x^3)").asymptotics()
        r2*r1^n + O((9/10)^n)
        where r1 = 1.46557123187677 is a root of r1^3 - r1^2 - 1
        where r2 = 0.611491991950812 is a root of 31*r2^3 - 31*r2^2 + 9*r2 - 1
    """

    def __init__(self, tree: Node, roots: Sequence[Root]) -> None:
        self._tree, self._roots = tree, list(roots)

    def __reduce__(self) -> Reduction:
        roots = [(name, equation.flattened(), value) for name, equation, value in self._roots]
        return saved("asymptotic expansion", self._tree.flattened(), roots)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AsymptoticExpansion) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    def _lines(self, write: Callable[[Node], str], tree: Node, words: str) -> list[str]:
        """Return a tree, and a line for each root that it names, which has these ``words``."""
        lines, digits = [write(tree)], ComplexField(int(_DIGITS * 3.33))
        for name, equation, (real, imaginary) in (
            r for r in self._roots if r.name in letters(tree)
        ):
            value = digits(real, imaginary) if imaginary else digits(real).real()
            lines.append(words.format(write(related(symbol(name), "=", value)), write(equation)))
        return lines

    def _repr_(self) -> str:
        return "\n".join(self._lines(as_text, self._tree, "where {0} is a root of {1}"))

    def _latex_(self) -> str:
        lines = self._lines(
            as_latex, self._tree, r"\text{{where }} {0} \text{{ is a root of }} {1}"
        )
        return (
            lines[0]
            if len(lines) == 1
            else r"\begin{array}{l} " + r" \\ ".join(lines) + r" \end{array}"
        )

    def _repr_latex_(self) -> str:
        return f"$${self._latex_()}$$"

    def _rich_repr_(self, manager: Any, **unused: object) -> object:
        return typeset(self, manager)

    def _leading(self) -> tuple[str, str]:
        """Return the expansion without its error term, as text and as LaTeX."""
        plain = AsymptoticExpansion(_without_error(self._tree), self._roots)
        return plain._repr_(), plain._latex_()

    def _sentence(self) -> Sentence:
        """Return the expansion as a step of a proof."""
        found = sentence("The terms are {0}", self._tree)
        for name, equation, value in self._roots:
            digits = ComplexField()(*value) if value[1] else RealField()(value[0])
            found += sentence(
                ", where {0} is a root of {1}", related(symbol(name), "=", digits), equation
            )
        return [*found, "."]

    def __call__(self, n: int) -> RealNumber:
        r"""
        Return the value of the expansion without its error term, as a real number of 128 bits.

        INPUT:

        - ``n`` -- positive integer

        EXAMPLES::

            sage: from sage_riordan import riordan_series
            sage: C = riordan_series.Catalan()
            sage: (C.asymptotics(3)(1000)/C[1000]).n(digits=12)
            1.00000000113
        """
        if (n := size(n, "the index")) < 1:
            raise ValueError("an expansion has values for n >= 1")
        balls = ComplexBallField(3 * _BITS + 2 * int(n).bit_length())
        values = {root.name: balls(*root.value) for root in self._roots}
        value = enclosure(as_expression(_without_error(self._tree)), balls)(
            {**values, "n": balls(n)}
        )
        return RealField(_BITS)(value.real().mid())

    def _root_values(self) -> dict[Expression, Expression]:
        require_main_thread("an exact form of an expansion")
        found = {}
        for name, equation, value in self._roots:
            r, f, z = SR.symbol(name), as_expression(equation), ComplexIntervalField(250)(*value)
            z += z.parent()(*[RealIntervalField(250)(-1, 1) * abs(z) >> 200] * 2)
            try:
                root = QQbar.polynomial_root(f.polynomial(QQ), z)
                found[r] = SR(root if value[1] else AA(root))
            except TypeError:
                found[r] = SR(ComplexField(250)(*value) if value[1] else RealField(250)(value[0]))
        return found

    def symbolic(self) -> Expression:
        r"""
        Return the expansion without its error term, as a symbolic expression in `n`.

        A named root of a polynomial becomes an element of ``QQbar``. That of a transcendental
        equation, which Sage cannot hold, becomes a number of 250 bits.

        EXAMPLES::

            sage: from sage_riordan import riordan_series
            sage: riordan_series.Catalan().asymptotics().symbolic()
            4^n/(sqrt(pi)*n^(3/2))
        """
        return as_expression(_without_error(self._tree)).subs(self._root_values())

    def _symbolic_(self, ring: Parent) -> Expression:
        return self.symbolic()

    def in_asymptotic_ring(self) -> Any:
        r"""
        Return the expansion as an element of one of Sage's ``AsymptoticRing``, with its error term.

        The exponential factors must be powers of real algebraic numbers. Sums, products, quotients
        and powers of expansions are computed there.

        EXAMPLES::

            sage: from sage_riordan import riordan_series
            sage: riordan_series.Catalan().asymptotics(2).in_asymptotic_ring()
            1/sqrt(pi)*4^n*n^(-3/2) - 9/8/sqrt(pi)*4^n*n^(-5/2) + O(4^n*n^(-7/2))
            sage: C = riordan_series.Catalan()
            sage: C.shift(-1).asymptotics(2) / C.asymptotics(2)
            4 - 6*n^(-1) + O(n^(-2))
        """
        return ring_element(self._tree, self._root_values())

    __add__, __radd__ = _in_ring(operator.add)
    __sub__, __rsub__ = _in_ring(operator.sub)
    __mul__, __rmul__ = _in_ring(operator.mul)
    __truediv__, __rtruediv__ = _in_ring(operator.truediv)

    def __pow__(self, exponent: RationalNumber) -> Any:
        return self.in_asymptotic_ring() ** exponent

    def __neg__(self) -> Any:
        return -self.in_asymptotic_ring()


@restores("asymptotic expansion")
def _restore_expansion(
    tree: FlatTree, roots: Sequence[tuple[str, FlatTree, Any]]
) -> AsymptoticExpansion:
    return AsymptoticExpansion(
        unflattened(tree), [Root(name, unflattened(f), z) for name, f, z in roots]
    )
