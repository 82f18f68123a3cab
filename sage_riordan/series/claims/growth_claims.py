r"""
Claims `a(n) \sim f(n)`, which say that the quotient tends to 1.

The formula is expanded for large `n`, as a sum of *waves* `e^{E} S`. Here `S` is a local series in
`t = 1/n`, and the exponent `E` has the terms that grow faster than `\log n`.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from contextlib import suppress
from functools import partial, reduce
from itertools import chain
from math import inf
from typing import NamedTuple

from sage.rings.complex_arb import ComplexBall
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from ...base.support.bounded import GaveUp, bounded, checkpoint
from ...base.support.truth import NO, UNDECIDED, YES, Truth, all_hold
from ...base.support.types import Coefficient
from ...formulas.asymptotic_expansion import AsymptoticExpansion, expansion_of
from ...formulas.of_growth import growth_of
from ...text.syntax.building import (
    ALWAYS,
    call,
    free_symbols,
    letter_form,
    letters,
    minus,
    number,
    over,
    times,
    total,
    with_values,
)
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.lines import is_subject, stated_start
from ...text.writing.symbolic import as_expression
from ...text.writing.writer import as_text
from ...theories.asymptotics.growth import Growth, Numbers, Wave, stirling_exponent
from ...theories.asymptotics.local_series import Local, LocalRing, TooShort
from ...theories.asymptotics.symbolic_constants import Symbolic, rational_in
from .findings import Finding
from .periodic_signs import fourier_parts, keeps_away_from_zero
from .series_subject import SeriesSubject

_I, _HALF = SR(-1).sqrt(), QQ((1, 2))
#: The keys of `n` and of `n \log n` in a local series.
_LINEAR, _FACTORIAL = (-QQ.one(), 0), (-QQ.one(), 1)
_DEPTHS = (2, 5)


class _Wave(NamedTuple):
    exponent: Local
    series: Local


def _is_positive(z: ComplexBall) -> bool:
    return bool(z.imag().is_zero() and z.real() > 0)


class _Expander:
    """Expands a formula in one letter for large values of it."""

    def __init__(self, name: str, depth: int) -> None:
        self._name, self._ring = name, LocalRing(Symbolic(), depth)
        self._zero, self.numbers = self._ring.constant(0), self._ring.numbers

    def _plain(self, node: Node) -> Local:
        """Return a formula that grows like a power of `n`."""
        waves = self.waves(node)
        if len(waves) != 1 or waves[0].exponent.terms:
            raise GaveUp(f"an expansion of {as_text(node)} in powers of {self._name}")
        return waves[0].series

    def _exp(self, u: Local) -> _Wave:
        large, small = u.split()
        for (order, logs), c in large.items():
            # Such a phase may repeat, as that of (-1)^(n^2) does. The wave is then not a new one.
            is_polynomial = order < -1 and order in ZZ and not logs
            if is_polynomial and not self.numbers.ball(c).imag().is_zero():
                raise GaveUp(f"an expansion of a phase that is a polynomial in {self._name}")
        slow = {key: large.pop(key) for key in ((0, 0), (0, 1)) if key in large}
        return _Wave(Local(self._ring, large, inf), (small + Local(self._ring, slow, inf)).exp())

    def _log(self, node: Node) -> Local:
        waves = self.waves(node)
        if len(waves) != 1:
            raise GaveUp(f"an expansion of a power of {as_text(node)}")
        if not all(self.numbers.ball(c).imag().is_zero() for c in waves[0].exponent.terms.values()):
            raise GaveUp(f"the branch of a power of {as_text(node)}")
        return waves[0].exponent + waves[0].series.log()

    def _log_factorial(self, node: Node) -> Local:
        r"""Return `\log u!` by Stirling's series, for a `u` that tends to `+\infty`."""
        if self._name not in letters(node):
            return self._ring.constant((as_expression(node) + 1).gamma().log())
        u, count = self._plain(node), self._ring.depth + 1
        if u.order >= 0 or not self.numbers.ball(u.leading()[1]).real() > 0:
            raise GaveUp(f"an expansion of the factorial of {as_text(node)}")
        tail = u.power(-1).inside(
            lambda j: stirling_exponent([QQ.one()] * (j + count + 1), j + count)[j]
        )
        return (u.plus(_HALF) * u.log() + u.scaled(-1) + tail).plus((2 * SR(pi)).log() / 2)

    def _collected(self, waves: Iterable[_Wave]) -> list[_Wave]:
        """Return a sum with like waves added up, and without those that are exponentially smaller."""
        kept: list[_Wave] = []
        for wave in waves:
            for i, other in enumerate(kept):
                gap = (wave.exponent + other.exponent.scaled(-1)).terms
                if set(gap) <= {_LINEAR} and self.numbers.is_zero(
                    gap.get(_LINEAR, SR.zero()).exp() - 1
                ):
                    kept[i] = other._replace(series=other.series + wave.series)
                    break
            else:
                kept.append(wave)
        for wave in kept:
            wave.series.leading()  # a wave that has cancelled cannot be compared
        return [wave for wave in kept if not any(self._is_below(wave, other) for other in kept)]

    def _is_below(self, wave: _Wave, other: _Wave) -> bool:
        gap = (wave.exponent + other.exponent.scaled(-1)).terms
        for key in sorted(gap, key=lambda key: (key[0], -key[1])):
            real = self.numbers.ball(gap[key]).real()
            if not real.contains_zero():
                return bool(real < 0)
            if not real.is_zero() and not self.numbers.is_zero(gap[key] + gap[key].conjugate()):
                raise GaveUp("a comparison of two exponentials of almost the same size")
        return False

    def _product(self, first: list[_Wave], second: list[_Wave]) -> list[_Wave]:
        pairs = itertools.product(first, second)
        return self._collected(
            _Wave(a.exponent + b.exponent, a.series * b.series) for a, b in pairs
        )

    def _with_periodic_sign(self, base: Node, exponent: Node) -> list[_Wave] | None:
        """Return the waves of a negative or imaginary constant to a power that is whole, and not linear."""
        if self._name in letters(base) or letter_form(exponent) is not None:
            return None
        value = as_expression(base)
        quarters = next(
            (j for j in (1, 2, 3) if _is_positive(self.numbers.ball(value / _I**j))), None
        )
        if quarters is None or (parts := fourier_parts(exponent, self._name, quarters)) is None:
            return None
        signs = [
            _Wave(
                Local(self._ring, {_LINEAR: 2 * pi * _I * turn} if turn else {}, inf),
                self._ring.constant(c),
            )
            for turn, c in parts
        ]
        size = value / _I**quarters
        if (size - 1).is_trivial_zero():
            return signs
        return self._product(signs, [self._exp(self._plain(exponent).scaled(size.log()))])

    def _power(self, base: Node, exponent: Node) -> list[_Wave]:
        m = None if self._name in letters(exponent) else rational_in(as_expression(exponent))
        if m is None and (found := self._with_periodic_sign(base, exponent)):
            return found
        if m is not None and m in ZZ and base.kind == "power":
            return self._power(base.parts[0], times(m, base.parts[1]))
        waves = self.waves(base)
        if m is not None and m in range(1, 9):
            return reduce(self._product, [waves] * int(m))
        if m is not None and len(waves) == 1 and (m in ZZ or not waves[0].exponent.terms):
            return [_Wave(waves[0].exponent.scaled(m), waves[0].series.power(m))]
        return [self._exp(self._log(base) * self._plain(exponent))]

    def _call(self, node: Node) -> list[_Wave]:
        name, u = node.value, node.parts[0]
        if name == "sqrt":
            return self._power(u, number(_HALF))
        if name in ("log", "exp"):
            return [_Wave(self._zero, self._log(u)) if name == "log" else self._exp(self._plain(u))]
        if name in ("factorial", "binomial"):
            below = (node.parts[1], minus(*node.parts)) if name == "binomial" else ()
            logarithm = sum(
                (self._log_factorial(m).scaled(-1) for m in below), self._log_factorial(u)
            )
            return [self._exp(logarithm)]
        if name not in ("sin", "cos", "sinh", "cosh"):
            raise GaveUp(f"an expansion of {as_text(node)}")
        turn = 1 if name.endswith("h") else _I
        halves = ((self._exp(self._plain(u).scaled(sign * turn)), sign) for sign in (1, -1))
        return self._collected(
            _Wave(E, S.scaled(_HALF * (sign / turn if name.startswith("sin") else 1)))
            for (E, S), sign in halves
        )

    def waves(self, node: Node) -> list[_Wave]:
        """Return the waves of the largest size in a formula."""
        checkpoint()
        kind, parts = node.kind, node.parts
        is_masked = kind == "cases" and len(parts) == 2 and parts[1][:2] == ("relation", (">=",))
        if is_masked and (letter_form(minus(*parts[1].parts)) or {}).get(self._name, 0) > 0:
            return self.waves(parts[0])
        if kind in ("cases", "coefficient", "indexed", "sum over", "product over"):
            raise GaveUp(f"an expansion of {as_text(node)}")
        if self._name not in letters(node):
            return [_Wave(self._zero, self._ring.constant(as_expression(node)))]
        if kind == "symbol":
            return [_Wave(self._zero, Local(self._ring, {_LINEAR: 1}, inf))]
        if kind == "sum":
            return self._collected(chain(*map(self.waves, parts)))
        if kind == "negative":
            return [_Wave(E, S.scaled(-1)) for E, S in self.waves(parts[0])]
        if kind == "product":
            factors = (
                self._power(p, number(-1)) if is_below else self.waves(p)
                for p, is_below in zip(parts, node.value)
            )
            return reduce(self._product, factors)
        if kind not in ("power", "call"):
            raise GaveUp(f"an expansion of {as_text(node)}")
        return self._power(*parts) if kind == "power" else self._call(node)


def _equal(numbers: Numbers, c: Coefficient, claimed: Expression) -> Truth:
    """Return whether a constant of the expansion is a claimed one."""
    if isinstance(numbers, Symbolic):
        return numbers.vanishes(c - claimed)
    if not numbers.ball(c).overlaps(Symbolic().ball(claimed)):
        return NO
    terms = {monomial: a for monomial, a in Symbolic().normal(claimed).items() if a}
    checkpoint(small=False)
    if set(terms) != {frozenset()}:
        return UNDECIDED
    return YES if terms[frozenset()] == numbers.exact(c).in_qqbar() else NO


def _same_wave(growth: Growth, wave: Wave, claimed: _Wave) -> Truth:
    ((order, c),), ((e, k), d) = wave.terms.items(), claimed.series.leading()
    exponent = dict(claimed.exponent.terms)
    base = SR(exponent.pop(_LINEAR, 0)).exp()
    own = {_FACTORIAL: SR(growth.speed), **{(-a, 0): c for a, c in growth.stretch}}
    if order != (-e, k):
        return NO
    numbers = wave.numbers if isinstance(wave.numbers, Symbolic) else Symbolic()
    rest = (numbers.vanishes(own.get(key, 0) - exponent.get(key, 0)) for key in {*own, *exponent})
    constants = (
        _equal(wave.numbers, wave.base, base / wave.factor),
        _equal(wave.numbers, c, d / wave.scale),
    )
    return all_hold([*rest, *constants])


def _compared(growth: Growth, formula: Node, name: str) -> Truth:
    """Return whether the terms of a leading order are those of a formula. Distinct waves are independent."""
    for depth in _DEPTHS:
        with suppress(TooShort):
            waves = _Expander(name, depth).waves(formula)
            break
    else:
        raise GaveUp("an expansion of the formula, in which too many terms cancel")
    if not growth.waves:
        return NO
    sizes = [(-e, k) for (e, k), _ in (wave.series.leading() for wave in waves)]
    waves = [wave for wave, size in zip(waves, sizes) if size == max(sizes)]
    answers = [[_same_wave(growth, own, wave) for wave in waves] for own in growth.waves]
    if any(all(answer is NO for answer in line) for line in (*answers, *zip(*answers))):
        return NO
    if not all(YES in line for line in (*answers, *zip(*answers))):
        raise GaveUp("a proof that the constants, which agree to 90 digits, are equal")
    leading = [
        (wave.exponent.terms.get(_LINEAR, SR.zero()), wave.series.leading()[1]) for wave in waves
    ]
    # Each wave is one of the series, so their exponents differ in their linear terms alone.
    if not keeps_away_from_zero(leading):
        raise GaveUp("a proof that the leading term, which oscillates, keeps away from 0")
    return YES


def growth_finding(subject: SeriesSubject, claim: Node, language: Language, name: str) -> Finding:
    """Return whether a claim `a(n) \\sim f(n)` holds."""
    what, condition = claim.parts
    head = what.parts[0]
    if not (is_subject(head, name) and len(head.parts) == 1 and head.parts[0].kind == "symbol"):
        raise what.error(f"write a claim on growth as {name}(n) ~ a formula")
    index, golden = head.parts[0].value, over(total(1, call("sqrt", 5)), 2)
    formulas = [with_values(language.resolved(side), {"phi": golden}) for side in what.parts[1:]]
    for letter in chain(*map(free_symbols, formulas)):
        if letter.value != index:
            raise letter.error(
                f"{letter.value} has no value; define it, as in 'where {letter.value} = 2'"
            )
    if set(what.value) != {"~"} or (condition != ALWAYS and stated_start(condition, index) is None):
        raise what.error("a claim on growth takes only the sign ~, and no range; see section()")

    def job() -> tuple[Truth, AsymptoticExpansion]:
        growth = growth_of(subject.domain, subject.recipe, 1)
        return all_hold(_compared(growth, f, index) for f in formulas), expansion_of(growth)

    try:
        truth, expansion = bounded(job)
    except GaveUp as error:
        return Finding(UNDECIDED, what, sentences=partial(list, [[f"What is missing: {error}."]]))
    ending = (
        "The claimed formula has the same leading term."
        if truth is YES
        else "That is not the leading term of the claimed formula."
    )
    return Finding(truth, what, sentences=partial(list, [expansion._sentence(), [ending]]))
