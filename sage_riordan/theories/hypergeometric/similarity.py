r"""
Sorting terms into classes whose quotients are rational functions.

Where each integer argument keeps its sign, a term is zero, or a rational function times powers
and values of `\Gamma` at no pole. Terms with the same powers, and arguments of `\Gamma` that
differ by integers, are *similar*. If the rational functions of each class add up to zero, that is
an identity of meromorphic functions, and so holds at each point with those signs.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from sage.rings.integer_ring import ZZ

from ...base.support.poles import Pole
from ...base.support.types import FlatFraction
from .terms import Factor, Indices, Term, rising

#: Arguments of Gamma that differ by more are not brought together: the product would be too long.
_FARTHEST = 200

_Gammas = list[tuple[FlatFraction, int]]


class Shape(NamedTuple):
    """The bases of the powers of `n` and `k`, and the arguments of `\\Gamma` with their exponents."""

    bases: tuple[FlatFraction, FlatFraction]
    gammas: frozenset[tuple[FlatFraction, int]]


class Classes:
    """The classes of terms far out in a ``direction``, which no sloping argument is constant in."""

    def __init__(self, indices: Indices, direction: tuple[int, int]) -> None:
        self.indices, self.direction = indices, direction
        self._arguments: list[FlatFraction] = []

    def _is_negative(self, f: FlatFraction) -> bool:
        form = self.indices.integer_form(f)
        return form is not None and (
            form[0] * self.direction[0] + form[1] * self.direction[1],
            form[2],
        ) < (0, 0)

    def _as_gammas(self, factor: Factor) -> tuple[FlatFraction | int, FlatFraction, _Gammas] | None:
        """Return a factor as a base, its exponent and powers of `\\Gamma`; or ``None`` for zero."""
        if factor.name == "undefined":
            return None
        a, b = factor.arguments[0], factor.arguments[-1]
        if factor.name == "gamma":
            return 1, b, [(a + b, 1), (a, -1)]
        if factor.name == "power":
            if not a and self._is_negative(b):
                raise Pole("the formula has a negative power of 0")
            return (a, b, []) if a else None if b else (1, b, [])
        if self._is_negative(b):
            return None
        if factor.name != "binomial":
            return 1, b, [(b + 1, 1)] if factor.name == "factorial" else []
        if self._is_negative(a):  # binomial(a, b) = (-1)^b binomial(b - a - 1, b)
            return -1, b, [(b - a, 1), (b + 1, -1), (-a, -1)]
        return (
            None if self._is_negative(a - b) else (1, b, [(a + 1, 1), (b + 1, -1), (a - b + 1, -1)])
        )

    def _standard(self, argument: FlatFraction) -> tuple[FlatFraction | None, FlatFraction]:
        """Return the class's own argument, and the quotient of the two values of `\\Gamma`."""
        if (m := self.indices.as_integer(argument)) is not None:
            return None, self.indices.one * ZZ(m - 1).factorial()
        for known in self._arguments:
            if (m := self.indices.as_integer(argument - known)) is not None and abs(m) <= _FARTHEST:
                return known, rising(known, m)
        self._arguments.append(argument)
        return argument, self.indices.one

    def classified(self, term: Term) -> tuple[Shape, FlatFraction] | None:
        """Return the shape of a term and its rational function, or ``None`` if it is zero."""
        parts = [(f, self._as_gammas(f)) for f in term.factors]
        zeros = [f for f, part in parts if part is None]
        is_pole = any(
            f.name == "undefined" or (f.exponent > 0) == (f.name == "factorial") for f in zeros
        )
        if is_pole and not any(f.name == "step" for f in zeros):
            raise Pole(
                "far out, the formula divides by zero or has the factorial of a negative integer"
            )
        if zeros or not term.coefficient:
            return None
        one, coefficient, bases = self.indices.one, term.coefficient, [self.indices.one] * 2
        gammas: Counter[FlatFraction] = Counter()
        for factor, part in parts:
            assert part is not None
            base, form = one * part[0], self.indices.integer_form(part[1] * factor.exponent)
            assert form is not None, "lower arguments and exponents are integers"
            bases, coefficient = (
                [b * base**e for b, e in zip(bases, form)],
                coefficient * base ** form[2],
            )
            for argument, e in part[2]:
                known, ratio = self._standard(argument)
                coefficient *= ratio ** (e * factor.exponent)
                gammas[known] += 0 if known is None else e * factor.exponent
        first, second = bases
        return Shape(
            (first, second), frozenset(item for item in gammas.items() if item[1])
        ), coefficient

    def sums(self, terms: Iterable[Term]) -> list[tuple[Shape, FlatFraction, list[Term]]]:
        """Return each class that does not cancel: its shape, its rational function and its terms."""
        found: list[tuple[Shape, FlatFraction, list[Term]]] = []
        for term in terms:
            if (part := self.classified(term)) is not None:
                i = next((i for i, known in enumerate(found) if known[0] == part[0]), len(found))
                _, total, members = found[i] if i < len(found) else (None, 0, [])
                found[i : i + 1] = [(part[0], total + part[1], [*members, term])]
        return [entry for entry in found if entry[1]]


def is_hypergeometric(indices: Indices, factor: Factor) -> bool:
    """Return whether a step of 1 in any index multiplies a factor by a rational function."""
    if factor.name == "power":
        return indices.is_constant(factor.arguments[0])
    return factor.name != "coefficient" and all(
        indices.slopes(a) is not None for a in factor.arguments
    )


def is_plain(indices: Indices, term: Term) -> bool:
    """Return whether a term is hypergeometric, and no sum."""
    return not indices.summed(term) and all(is_hypergeometric(indices, f) for f in term.factors)


def critical_forms(indices: Indices, terms: Iterable[Term]) -> set[tuple[int, int, int]]:
    """Return the integer linear forms whose signs say what the terms are."""
    arguments = []
    for factor in (factor for term in terms for factor in term.factors if factor.arguments):
        a, b = factor.arguments[0], factor.arguments[-1]
        arguments += (
            [a, b, a - b]
            if factor.name == "binomial"
            else []
            if a and factor.name == "power"
            else [b]
        )
    return {form for form in map(indices.integer_form, arguments) if form and any(form[:2])}
