"""A sequence or an array modulo an integer, as users get it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING, Any

from sage.arith.functions import lcm
from sage.arith.misc import crt
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from ...base.support.arguments import integer, require_exact, size
from ...base.support.bounded import GaveUp, budget
from ...base.support.interrupts import holds_interrupts
from ...base.support.memory import require_count
from ...base.support.saving import restores, saved
from ...base.support.types import Reduction
from ...logic.congruences import MODULUS_BITS
from ...provers.restatements import DEFINING_FORMULA
from ...text.syntax.tree import FlatTree, unflattened
from ..claims.modular_terms import ByDigits, ByPeriod, modular_parts

if TYPE_CHECKING:
    from sage.combinat.finite_state_machine import Automaton

#: Terms up to the first index are computed whole. So are those up to the second, if there is no scheme.
_SMALL_INDEX, _WHOLE_INDEX = 16, 10**4
#: So many terms are searched for residues that two primes may, or may not, have together.
_SEARCHED_TERMS = 20000


@holds_interrupts
class Residues(SageObject):
    r"""
    The terms of a series, or the entries of an array, modulo an integer.

    ``modulo`` returns one. An index may have hundreds of digits. The manual's page "Congruences" says for
    which sequences and arrays that works.

    EXAMPLES::

        sage: from sage_riordan import riordan_arrays, riordan_series
        sage: riordan_series.Motzkin().modulo(25)[10^100]
        12
        sage: riordan_arrays.Pascal().modulo(10)[10^100, 10^99]
        0
    """

    def __init__(self, owner: Any, modulus: object) -> None:
        self._owner, self._subject, self._modulus = (
            owner,
            owner._subject(),
            int(size(modulus, "the modulus")),
        )
        if not 1 < self._modulus < 2**MODULUS_BITS:
            raise ValueError(f"the modulus must be at least 2, and less than 2^{MODULUS_BITS}")

    def __reduce__(self) -> Reduction:
        formula = DEFINING_FORMULA.of(self._subject.recipe) if self._subject.arity == 1 else None
        return saved(
            "Residues", self._owner, self._modulus, formula and (formula[0], formula[1].flattened())
        )

    def __eq__(self, other: object) -> bool:
        is_alike = isinstance(other, Residues) and self._modulus == other._modulus
        return is_alike and bool(self._owner == other._owner)  # type: ignore[attr-defined]

    def __hash__(self) -> int:
        return self._modulus

    def _repr_(self) -> str:
        return f"{'Terms' if self._subject.arity == 1 else 'Entries'} of {self._owner} modulo {self._modulus}"

    @cached_property
    def _parts(self) -> Sequence[ByDigits | ByPeriod]:
        with budget():
            return modular_parts(
                self._subject, getattr(self._subject, "recipe", None), self._modulus
            )

    def _refusal(self, error: GaveUp) -> ValueError:
        return ValueError(f"this is out of reach modulo {self._modulus}: {error}")

    def _whole(self, indices: Sequence[int]) -> Integer:
        term = self._owner[tuple(indices) if len(indices) > 1 else indices[0]]
        require_exact(term, "a residue")
        try:
            return ZZ(QQ(term) % self._modulus)
        except (TypeError, ValueError, ZeroDivisionError):
            raise ValueError(f"the term {term} has no residue modulo {self._modulus}") from None

    def __getitem__(self, place: Any) -> Any:
        r"""
        Return a residue, from 0 on: ``[n]`` for a series, and ``[n, k]`` for an array. A series takes slices too.

        EXAMPLES::

            sage: from sage_riordan import riordan_series
            sage: parities = riordan_series.Catalan().modulo(2)
            sage: parities[:8], parities[2^300 - 1]
            ([1, 1, 0, 1, 0, 0, 0, 1], 1)
        """
        if isinstance(place, slice) and self._subject.arity == 1:
            places = range(
                size(place.start or 0, "the start"), size(place.stop, "the end"), place.step or 1
            )
            require_count("max_terms", (places.stop - places.start) // places.step, "this slice")
            return [self[n] for n in places]
        indices = [
            int(integer(i, "an index")) for i in (place if isinstance(place, tuple) else [place])
        ]
        if len(indices) != self._subject.arity:
            raise TypeError(
                f"this takes {('one index, as in [n]', 'two indices, as in [n, k]')[self._subject.arity - 1]}"
            )
        if indices[0] <= _SMALL_INDEX or min(indices) < 0:
            return self._whole(indices)
        try:
            parts = self._parts
        except GaveUp as error:
            if indices[0] <= _WHOLE_INDEX:
                return self._whole(indices)
            raise self._refusal(error) from None
        return ZZ(
            crt([ZZ(part.at(indices)) for part in parts], [ZZ(part.modulus) for part in parts])
        )

    def __iter__(self) -> Any:
        raise TypeError("these residues do not end; take a slice such as [:10]")


@holds_interrupts
class SeriesResidues(Residues):
    r"""
    The terms of a series modulo an integer.

    EXAMPLES::

        sage: from sage_riordan import riordan_series
        sage: riordan_series.Catalan().modulo(4)
        Terms of (1 - sqrt(1 - 4*x))/(2*x) modulo 4
    """

    def residues(self) -> set[Integer]:
        r"""
        Return the set of the residues that occur.

        Where the modulus has several primes, and the terms are not periodic, that is a question on digits in
        several bases. If the first terms do not settle it, a ``ValueError`` names the residues in doubt.

        EXAMPLES::

            sage: from sage_riordan import riordan_series
            sage: sorted(riordan_series.Motzkin().modulo(8).residues())
            [1, 2, 3, 4, 5, 6, 7]
        """
        try:
            sets, moduli = (
                [part.residues() for part in self._parts],
                [ZZ(part.modulus) for part in self._parts],
            )
        except GaveUp as error:
            raise self._refusal(error) from None
        possible = {ZZ(crt(list(map(ZZ, choice)), moduli)) for choice in product(*sets)}
        unseen = set(possible) if sum(len(own) > 1 for own in sets) > 1 else set()
        for n in range(_SEARCHED_TERMS):
            if not unseen:
                return possible
            unseen.discard(self[n])
        raise ValueError(
            f"it is not known whether the residues {sorted(unseen)} occur; the others that do are "
            f"{sorted(possible - unseen)}. Ask modulo one prime power at a time"
        )

    def period(self) -> tuple[Integer, Integer]:
        r"""
        Return the first index from which the residues are periodic, and their least period.

        EXAMPLES::

            sage: from sage_riordan import generating_function
            sage: generating_function("a(n) = Fibonacci(n)").modulo(1000).period()
            (0, 1500)
            sage: generating_function("a(n) = Bell(n)").modulo(7).period()
            (0, 137257)
        """
        try:
            with budget():
                periods = [part.cycle.period for part in self._parts if isinstance(part, ByPeriod)]
        except GaveUp as error:
            raise self._refusal(error) from None
        if len(periods) < len(self._parts):
            raise ValueError("these residues were not seen to be periodic; see automaton()")
        return ZZ(max(start for start, _ in periods)), lcm([period for _, period in periods])

    def automaton(self) -> Automaton:
        r"""
        Return Sage's least automaton that reads an index by its digits, the least significant first.

        The base is the prime of the modulus, or its least one. The ``color`` of a state is the residue of the
        term whose index leads there, and its label is a number with that residue. It is final unless that is 0.

        EXAMPLES::

            sage: from sage_riordan import riordan_series
            sage: A = riordan_series.Catalan().modulo(4).automaton(); A
            Automaton with 4 states
            sage: A.process(9.digits(2))[1].color, catalan_number(9) % 4
            (2, 2)
        """
        from sage.combinat.finite_state_machine import Automaton, FSMState  # this is slow to import

        try:
            if len(self._parts) > 1:
                raise GaveUp(
                    "each prime needs the digits in its own base; ask for one prime power at a time"
                )
            found = self._parts[0].automaton
        except GaveUp as error:
            raise self._refusal(error) from None
        states = [
            FSMState((i, c), is_initial=not i, is_final=bool(c), color=ZZ(c))
            for i, c in enumerate(found.outputs)
        ]
        machine = Automaton(input_alphabet=list(map(ZZ, range(found.base))))
        machine.add_states(states)
        for state, row in zip(states, found.moves):
            for digit, target in enumerate(row):
                machine.add_transition(state, states[target], ZZ(digit))
        return machine


@restores("Residues")
def _saved_residues(owner: Any, modulus: int, formula: tuple[str, FlatTree] | None) -> Residues:
    if formula is not None:
        DEFINING_FORMULA.note(owner._subject().recipe, (formula[0], unflattened(formula[1])))
    return owner.modulo(modulus)
