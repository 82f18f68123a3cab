"""The rule for a congruence whose terms are read off the digits of their indices."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import partial, reduce
from typing import Callable

from sage.rings.integer_ring import ZZ

from ..text.syntax.building import integer_in
from ..text.syntax.tree import Node
from ..theories.residues.automata import Automaton, combined, mapped
from ..theories.residues.schemes import Modulus, PowerTest, Sign
from .argument_reading import Scope
from .cells import Form, index_of
from .congruences import Congruence, Holds, as_congruence, congruence_of, implied
from .digit_sums import DigitSum
from .goals import Refusal, by_rows, require
from .inference import Inference
from .residue_terms import linear
from .valuations import valuations


class _Automata:
    """The automata that read the indices of a ``step`` in the base of a ``prime``."""

    def __init__(self, step: Inference, prime: int) -> None:
        self._step, self._prime, self._indices = step, prime, by_rows(step.indices)
        self._translator, self._width = step.reading.translator, len(step.indices)
        self._substitutions = [step.language.series(tree, "x").series() for tree in step.witness]

    def _exponent(self, number: int) -> int:
        """Return the power of the prime that a modulus, or the base of some powers, must be."""
        is_power = number > 1 and ZZ(number).prime_to_m_part(self._prime) == 1
        require(is_power, "it needs the digits of its indices in several bases")
        return int(ZZ(number).valuation(self._prime))

    def _of_congruence(self, part: Congruence, scope: Scope) -> Automaton:
        step, modulus = self._step, Modulus(self._prime, self._exponent(part.m))
        terms = self._translator.terms(part.formula, scope)
        with suppress(Refusal):
            found = valuations(step.reading.numbers, terms, self._indices, scope.cell, modulus)
            step.sizes.append(len(found.outputs))
            return mapped(lambda v: None if v < 0 else (v == modulus.power) == part.is_zero, found)
        total = DigitSum(step.ring, terms, self._indices, scope.cell, modulus, self._substitutions)
        step.sizes.append(len((found := total.automaton()).outputs))
        return mapped(partial(part.holds, total.scale), found)

    def _of_powers(self, value: Node, base: Node, scope: Scope) -> Automaton:
        """Return where a linear ``value`` is a power. In each class of remainders it is whole, or else never is."""
        f = self._translator.with_whole_slopes(self._translator.function(value, scope), scope)
        self._step.ring.affine(f)
        form = linear(self._step.ring.form(f) or Form(), self._indices)
        test = PowerTest(Modulus(self._prime, 1), form, self._exponent(integer_in(base) or 0))
        return mapped(bool, test.automaton(self._width))

    def _of_condition(self, part: Node, scope: Scope) -> Automaton:
        if part.kind in ("all", "any"):
            own = (self._of_condition(condition, scope) for condition in part.parts)
            return reduce(partial(combined, min if part.kind == "all" else max), own)
        is_test = part.value in (("=",), ("!=",)) and part.parts[0][:2] == ("call", "power_of")
        if is_test and integer_in(part.parts[1]) == 1:
            found = self._of_powers(part.parts[0].parts[0], part.parts[0].parts[1], scope)
            return mapped(lambda holds: holds == (part.value == ("=",)), found)
        return self._of_congruence(as_congruence(self._step, part, self._prime), scope)

    def failures(
        self, first: Congruence, is_good: Callable[[Holds], bool] = bool
    ) -> list[Mapping[str, int]]:
        """Return the first failure on each cell, for the goal with this congruence in place of its own."""
        claim, found = self._step.goal.claim, list[Mapping[str, int]]()

        def job(scope: Scope) -> None:
            require(
                all(map(scope.cell.implies, map(index_of, self._indices))),
                "an index may be negative",
            )
            holds = self._of_congruence(first, scope)
            if claim.kind == "iff":
                holds = combined(
                    partial(implied, claim), holds, self._of_condition(claim.parts[1], scope)
                )
            fails = mapped(lambda own: not is_good(own), holds)
            for wall in scope.cell.forms:
                inside = Sign(Modulus(self._prime, 1), linear(wall, self._indices))
                fails = combined(min, fails, inside.automaton(self._width))
            if (place := fails.first_place(bool)) is not None:
                found.append(scope.point(dict(zip(self._indices, place))))

        self._step.on_each_cell(job)
        return found


def by_automaton(step: Inference) -> None:
    r"""
    Modulo each prime power, an automaton reads the claim off the digits of the indices, and no state denies it.

    The witness has the `\varphi` of Lagrange's substitutions, by which its series may become rational.
    """
    require(step.indices, "an automaton needs an index")
    claim = step.goal.claim
    whole = congruence_of(step, claim.parts[0] if claim.kind == "iff" else claim)
    parts = {int(p): whole._replace(m=int(p**a)) for p, a in ZZ(whole.m).factor()}
    if claim.kind == "iff" or len(parts) == 1:
        step.require_none_of(_Automata(step, min(parts)).failures(whole))
    elif whole.is_zero:
        step.require_none_of(
            [point for p, part in parts.items() for point in _Automata(step, p).failures(part)]
        )
    else:  # numbers with residues differ modulo m if they do modulo one of its prime powers
        lacking = (
            _Automata(step, p).failures(whole._replace(m=p), lambda holds: holds is not None)
            for p in parts
        )
        require(not any(lacking), "a number has no residue")
        differ = (not _Automata(step, p).failures(part) for p, part in parts.items())
        require(any(differ), "it needs the digits of its indices in several bases")
