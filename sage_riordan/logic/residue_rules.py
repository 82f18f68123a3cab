r"""
The rules for congruences. Each decides its goal: it accepts it, or has the first place at which it fails.

`a \equiv b \pmod m` says that `a - b` is `m` times a fraction whose denominator is prime to `m`. Its opposite says
that `a - b` has such a denominator too, but is no such multiple. A claim may also say that a congruence holds
just where a condition does.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial, reduce
from math import inf, lcm
from typing import Optional

from sage.rings.integer_ring import ZZ

from ..recipes.recipe import Recipe
from ..text.syntax.building import integer_in, letters, minus, only_if
from ..text.syntax.tree import Node
from ..text.terms.tree_values import IMPLICATIONS, TreeValues
from ..theories.residues.automata import Automaton, combined, mapped
from ..theories.residues.cycles import LISTED_TERMS
from ..theories.residues.schemes import Modulus, PowerTest, Sign
from .argument_reading import Scope
from .cells import Form, index_of
from .goals import Refusal, by_rows, require
from .index_ring import small
from .inference import Inference
from .residue_terms import DigitSum, PeriodicSum, linear
from .summands import Term
from .valuations import valuations

#: Whether a part of a claim holds at some indices. It has ``None`` where a number has no residue.
_Truth = Optional[bool]
#: A modulus may have so many bits, since it is factored. A ray may start so far after its cell.
_MODULUS_BITS, _LATEST_RAY = 200, 5000


def _modulus(step: Inference, congruence: Node) -> int:
    require(not letters(congruence.parts[2]), "its modulus varies")
    m = TreeValues(step.language, is_bounded=True).at(congruence.parts[2], {})
    require(m in ZZ and ZZ(m) > 1, "its modulus is no whole number from 2 on")
    small(ZZ(m).nbits(), _MODULUS_BITS)
    return int(m)


def _parts(claim: Node) -> Sequence[Node]:
    """Return the congruence of a claim, and the condition under which it is to hold, if there is one."""
    parts = claim.parts if claim.kind == "iff" else [claim]
    require(parts[0].kind == "congruence", "its statement is no congruence")
    return parts


def _truth(sign: str, scale: int, value: int) -> _Truth:
    """Return whether a difference is, or is not, congruent to 0, given its ``value`` times a ``scale``."""
    return None if value % scale else (value == 0) == (sign == "=")


def _sign(part: Node) -> str:
    return part.value if part.kind == "congruence" else "!="


def _agree(claim: Node, first: _Truth, second: _Truth) -> _Truth:
    """Return whether a congruence and its condition are as a claim says."""
    return None if None in (first, second) else IMPLICATIONS[claim.value](first, second)


def _difference(step: Inference, part: Node, scope: Scope) -> list[Term]:
    """Return the terms of a congruence; or of a plain condition, which is then that they are not 0 modulo any number."""
    is_congruence = part.kind == "congruence"
    return step.reading.translator.terms(
        minus(*part.parts[:2]) if is_congruence else only_if(1, part), scope
    )


def _periodic_failure(step: Inference, scope: Scope) -> int | None:
    """Return the first value of the index at which the goal fails on a ray, or on a finite part of one."""
    (index,), claim, ray = step.indices, step.goal.claim, scope.cell
    low, high = ray.least(index_of(index)), ray.greatest(index_of(index))
    require(low > -inf, "its range has no first index")
    moduli = [_modulus(step, part) if part.kind == "congruence" else 2 for part in _parts(claim)]
    sums = [
        PeriodicSum(step.ring, _difference(step, part, scope), index, ray, m)
        for part, m in zip(_parts(claim), moduli)
    ]
    low, start, period, later = int(low), int(low), sums[0].order, None
    if claim[:2] != ("congruence", "=") and high - low >= _LATEST_RAY:
        starts, periods = zip(*(own.period() for own in sums))
        start, period = max(low, *starts), lcm(*periods)
        if period > LISTED_TERMS // 10 and claim.kind == "congruence" and sums[0].scale == 1:
            period, later = 0, sums[0].first_zero(start, period)
    elif claim[:2] != ("congruence", "="):
        period = _LATEST_RAY
    step.sizes.append(count := int(min(start - low + period, high - low + 1)))
    columns = (
        map(partial(_truth, _sign(part), own.scale), own.values(low, count))
        for part, own in zip(_parts(claim), sums)
    )
    truths = (reduce(partial(_agree, claim), own) for own in zip(*columns))
    first = next((n for n, holds in enumerate(truths, low) if not holds), later)
    return first if first is not None and first <= high else None


def by_period(step: Inference) -> None:
    """Modulo `m`, the terms obey a recurrence with constant coefficients. So finitely many values tell all."""
    require(len(step.indices) == 1, "a period needs one index")
    failures: list[Mapping[str, int]] = []

    def job(scope: Scope) -> None:
        if (n := _periodic_failure(step, scope)) is not None:
            failures.append(scope.point({step.indices[0]: n}))

    step.on_each_cell(job)
    step.require_none_of(failures)


def _is_power_test(part: Node) -> bool:
    """Return whether a condition is ``is_power(form, base) = 1``, or its opposite."""
    is_test = (
        part.kind == "relation"
        and part.value in (("=",), ("!=",))
        and integer_in(part.parts[1]) == 1
    )
    return is_test and part.parts[0][:2] == ("call", "is_power")


def _power_test(step: Inference, part: Node, scope: Scope, prime: int) -> Automaton:
    """Return the automaton of such a condition."""
    tree, base = part.parts[0].parts[0], ZZ(integer_in(part.parts[0].parts[1]) or 0)
    require(
        base > 1 and base.prime_to_m_part(prime) == 1,
        "it has powers of a number that is no power of its prime",
    )
    # A fraction is no power, so each class of remainders has a whole form or none.
    f = step.reading.translator.with_whole_slopes(
        step.reading.translator.function(tree, scope), scope
    )
    step.ring.affine(f)
    form = step.ring.form(f) or Form()
    scheme = PowerTest(
        Modulus(prime, 1), linear(form, by_rows(step.indices)), int(base.valuation(prime))
    )
    return mapped(
        lambda value: bool(value) == (part.value == ("=",)), scheme.automaton(len(step.indices))
    )


def _truths(
    step: Inference, part: Node, scope: Scope, modulus: Modulus, substitutions: Sequence[Recipe]
) -> Automaton:
    """Return the automaton that says where one part of a claim holds."""
    if part.kind in ("all", "any"):
        own = (_truths(step, condition, scope, modulus, substitutions) for condition in part.parts)
        return reduce(partial(combined, min if part.kind == "all" else max), own)
    if _is_power_test(part):
        return _power_test(step, part, scope, modulus.prime)
    terms, is_zero = _difference(step, part, scope), _sign(part) == "="
    with suppress(Refusal):
        powers = valuations(step.reading.numbers, terms, by_rows(step.indices), scope.cell, modulus)
        step.sizes.append(len(powers.outputs))
        return mapped(lambda v: None if v < 0 else (v == modulus.power) == is_zero, powers)
    total = DigitSum(step.ring, terms, by_rows(step.indices), scope.cell, modulus, substitutions)
    step.sizes.append(len((residues := total.automaton()).outputs))
    return mapped(partial(_truth, _sign(part), total.scale), residues)


def _digit_failures(step: Inference, moduli: Sequence[Modulus]) -> list[Mapping[str, int]]:
    """Return the first failure on each cell, if each part of the claim has its own power of one prime."""
    substitutions = [step.language.series(tree, "x").series() for tree in step.witness]
    failures: list[Mapping[str, int]] = []

    def job(scope: Scope) -> None:
        require(
            all(scope.cell.implies(index_of(index)) for index in step.indices),
            "an index may be negative",
        )
        parts = zip(_parts(step.goal.claim), moduli)
        holds = reduce(
            partial(combined, partial(_agree, step.goal.claim)),
            (_truths(step, part, scope, own, substitutions) for part, own in parts),
        )
        for wall in scope.cell.forms:
            inside = Sign(moduli[0], linear(wall, by_rows(step.indices))).automaton(
                len(step.indices)
            )
            holds = combined(lambda truth, is_inside: truth or not is_inside, holds, inside)
        if (place := holds.first_place(lambda truth: not truth)) is not None:
            failures.append(scope.point(dict(zip(by_rows(step.indices), place))))

    step.on_each_cell(job)
    return failures


def _prime_powers(step: Inference, congruence: Node) -> Iterator[Modulus]:
    return (Modulus(int(p), int(a)) for p, a in ZZ(_modulus(step, congruence)).factor())


def by_automaton(step: Inference) -> None:
    r"""
    Modulo each prime power, an automaton reads the claim off the digits of the indices, and no state denies it.

    The witness has the `\varphi` of Lagrange's substitutions, by which its series may become rational.
    """
    require(step.indices, "an automaton needs an index")
    first, *others = _parts(step.goal.claim)
    powers = list(_prime_powers(step, first))
    if step.goal.claim[:2] == ("congruence", "="):
        step.require_none_of(
            [point for power in powers for point in _digit_failures(step, [power])]
        )
        return
    more = [
        power for part in others if part.kind == "congruence" for power in _prime_powers(step, part)
    ]
    if len({power.prime for power in (*powers, *more)}) > 1:
        # Numbers differ modulo m if they do modulo one of its prime powers. The converse fails.
        for power in () if others else powers:
            with suppress(Refusal):
                if not _digit_failures(step, [power]):
                    return
        raise Refusal("it needs the digits of its indices in several bases")
    step.require_none_of(
        _digit_failures(step, [powers[0], *(more or [Modulus(powers[0].prime, 1)])])
    )
