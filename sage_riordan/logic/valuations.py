r"""
The power of a prime in a quotient of factorials, however high the modulus.

By Legendre's formula, `p` stands `\sum_{i \geq 1} \lfloor m/p^i \rfloor` times in `m!`. Let the arguments above
and below the line have the same sum, but for a constant. Then the floors at each `i` add up to a number
that the lowest `i` digits of the indices tell. It is the number of carries in Kummer's theorem.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import lcm

from sage.rings.rational_field import QQ

from ..base.kernels.multivariate import factored
from ..theories.residues.automata import Automaton, explored, letters_of
from ..theories.residues.schemes import Modulus
from .cells import Cell, Form
from .coefficient_laws import SeriesNumbers
from .gamma_classes import Similar, similar_terms
from .goals import require
from .index_ring import IndexRing
from .residue_terms import linear
from .summands import Term

#: The carry of each argument, and the power of the prime so far.
_State = tuple[tuple[int, ...], int]


def _factorials(
    ring: IndexRing, similar: Similar, cell: Cell, prime: int
) -> tuple[Counter[Form], int]:
    """Return the exponent of each factorial in a class of terms, and the power of the prime in its constant."""
    shape, rest, found = similar.shape, similar.rational, Counter[Form]()
    are_units = all(
        QQ(ring.value(ring.one * a / b)).valuation(prime) == 0 for _, (a, b) in shape.ratios
    )
    require(
        are_units and not shape.others,
        "it has a power of the prime, or a factor that is no factorial",
    )
    for argument, exponent in shape.gammas:
        found[ring.whole(ring.one * argument).plus(-1)] += exponent
    for p, sign in ((rest.numerator(), 1), (rest.denominator(), -1)):
        for factor, exponent in factored(p):
            denominators = (QQ(c).denominator() for c in ring.monomials(ring.one * factor).values())
            form = ring.whole(ring.one * factor * lcm(*denominators))
            form = form if cell.decides(form) else form.times(-1)
            found.update(
                {form: sign * exponent, form.plus(-1): -sign * exponent}
            )  # m = m!/(m - 1)!
            rest /= ring.of(form) ** (sign * exponent)
    require(all(map(cell.decides, found)), "a factorial may have a negative argument")
    return found, int(QQ(ring.value(rest)).valuation(prime))


def valuations(
    numbers: SeriesNumbers, terms: list[Term], indices: Sequence[str], cell: Cell, modulus: Modulus
) -> Automaton:
    """Return the automaton that gives the power of the prime in some terms on a cell, or that of the modulus if that is less."""
    ring, (p, most) = numbers.ring, modulus
    is_plain = len(terms) == 1 and not (terms[0].summed or terms[0].units or terms[0].extractions)
    require(ring.working.is_fast and is_plain, "it is no quotient of factorials")
    classes = similar_terms(
        numbers, ring, [t for t in terms if all(map(cell.decides, t.conditions))], cell
    )
    require(len(classes) == 1, "it is 0")
    exponents, constant = _factorials(ring, classes[0], cell, p)
    require(
        not any(sum(e * form.slope(i) for form, e in exponents.items()) for i in indices),
        "its factorials are not balanced",
    )
    forms, letters = [linear(form, indices) for form in exponents], letters_of(p, len(indices))

    def step(state: _State, position: int) -> _State:
        carries = tuple(
            (form.at_digits(letters[position]) + c) // p for form, c in zip(forms, state[0])
        )
        gain = sum(e * c for e, c in zip(exponents.values(), carries))
        require(gain >= 0, "a later digit may lower the power of the prime")
        return carries, min(state[1] + gain, most)

    def output(state: _State) -> int:
        while max(state[0], default=0) > 0:
            state = step(state, 0)
        return state[1]

    return explored(
        p, len(indices), (tuple(form.constant for form in forms), min(constant, most)), step, output
    )
