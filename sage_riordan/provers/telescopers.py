r"""
The recurrence of a sum in the syntax tree of a claim, and its certificate.

Zeilberger's algorithm finds `c_i(n)` and a rational `R` such that `G = RF` has
`\sum_i c_i F(n + i, k) = G(n, k + 1) - G(n, k)` [PWZ1996]_. It takes all other indices for parameters,
and knows nothing of limits or of cases. The checker sees to those.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..base.fields.domains import with_parameters
from ..base.support.bounded import GaveUp
from ..base.support.types import FlatFraction
from ..formulas.index_polynomials import IndexWriter
from ..logic.cells import index_of
from ..logic.checker import Derivation
from ..logic.goals import Goal
from ..logic.summands import Term
from ..summation.certificates import certificate
from ..summation.linear_forms import Polyhedron, form_in
from ..summation.term_reader import TermReader
from ..text.syntax.building import (
    all_of,
    conjuncts,
    integer_in,
    letter_form,
    number,
    only_if,
    rebuilt,
    related,
    symbol,
    times,
    total,
    with_values,
)
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from .induction import Pair, Relation
from .summand_trees import Limits, factors_of, is_polynomial_tree, product_of, sums_in


def _without_polynomials(summand: Node) -> Node:
    """Return a product without its factors that are polynomials, and not linear: `R` would have their zeros for poles."""

    def is_left_out(node: Node, divides: bool) -> bool:
        return (
            node.kind == "sum"
            and not divides
            and is_polynomial_tree(node)
            and not letter_form(node)
        )

    factors = list(factors_of(summand))
    kept = [factor for factor in factors if not is_left_out(*factor)]
    return summand if kept == factors else product_of(kept)


def _progression(goal: Goal, n: str) -> tuple[int, int]:
    """Return `q` and `r`, if the range says that `n` leaves the remainder `r` by `q`; else 1 and 0."""
    for part in conjuncts(goal.range):
        if part[:2] == ("relation", ("=",)) and part.parts[0][:2] == ("call", "mod"):
            (index, modulus), remainder = part.parts[0].parts, integer_in(part.parts[1])
            if (
                letter_form(index) == {n: 1}
                and (q := integer_in(modulus))
                and remainder is not None
            ):
                return q, remainder
    return 1, 0


class _Telescoper(NamedTuple):
    """The ``rows`` `c_i` of a sum; the ``ratio`` `R`, and the sum of the `F` that it goes with; their ``writer``."""

    rows: Sequence[FlatFraction]
    ratio: FlatFraction
    whole: Node
    writer: IndexWriter


def _generic_summand(language: Language, summand: Node, others: Sequence[str]) -> Node:
    """Return a summand as it is away from its edges, less the powers of constants that only ``others`` change."""

    def generic(part: Node) -> Node:
        if part.kind == "indexed":
            return rebuilt(
                language.meanings[part.value, len(part.parts)].tree(*part.parts), generic
            )
        if part.kind in ("helper", "coefficient", "sum over"):
            raise GaveUp("its summand is not hypergeometric")
        if part.kind == "power":
            base, exponent = part.parts
            return part.with_parts([base, with_values(exponent, dict.fromkeys(others, number(0)))])
        return part.parts[0] if part.kind == "cases" and len(part.parts) == 2 else part

    return rebuilt(language.resolved(summand), generic)


def _telescoper(language: Language, goal: Goal, whole: Node, n: str) -> _Telescoper:
    """Return the recurrence in `n` of a sum in a goal, or give up."""
    k, others = whole.value, [index for index in goal.indices if index != n]
    domain = with_parameters(
        language.domain, [name for name in others if name not in language.parameters]
    )
    reader = TermReader(Language(domain), [n, k])
    indices, (stride, remainder) = reader.indices, _progression(goal, n)

    def term_of(summand: Node) -> Term:
        tree = _generic_summand(language.hiding(goal.indices), summand, others)
        tree = with_values(tree, {n: total(times(stride, symbol(n)), remainder)})
        terms = reader.read(tree, [indices.n, index_of(k)])
        if len(terms) != 1 or not indices.is_plain(terms[0]):
            raise GaveUp("its summand is not hypergeometric")
        return terms[0]

    found, core = (
        certificate(indices, term_of(whole.parts[0]), k),
        _without_polynomials(whole.parts[0]),
    )
    top, bottom = found.partner.rational.numerator(), found.partner.rational.denominator()
    quotient = {n: (indices.of(indices.n) - remainder) / stride}
    ratio = indices.substituted(indices.one * top / bottom / term_of(core).rational, quotient)
    rows = [0 * indices.one] * (stride * (len(found.rows) - 1) + 1)
    rows[::stride] = [indices.substituted(indices.one * row, quotient) for row in found.rows]
    writer = IndexWriter(domain, indices, [n, k])
    return _Telescoper(rows, ratio, whole.with_parts([core, *whole.parts[1:]]), writer)


def _with_poles_left_out(goal: Goal, own: _Telescoper, ratio: FlatFraction) -> Node:
    """Return a certificate that is 0 where a linear factor below its line is 0 between the limits of the sum."""
    limits, names = Limits(own.whole.value, *own.whole.parts[1:]), [*goal.indices, own.whole.value]
    cell, conditions = Polyhedron.of(all_of(goal.range, limits.condition()), names).cell, []
    for p, exponent in own.writer.factors(ratio)[1] if ratio else ():
        line = form_in(tree := own.writer.in_letters(p), names) if exponent < 0 else None
        if line is not None and not cell.on(line).is_empty:
            conditions.append(related(tree, "!=", 0))
    tree = own.writer.in_letters(ratio)
    return only_if(tree, all_of(*conditions)) if conditions else tree


def zeilberger_relation(derivation: Derivation, goal: Goal, n: str) -> Relation:
    """Return the recurrence in `n` that all sums of a goal have, or give up."""
    sums = [
        (side, _telescoper(derivation.language, goal, whole, n))
        for side, tree in enumerate(goal.sides)
        for whole in sums_in(tree)
    ]
    first, pairs = sums[0][1], []
    for side, own in sums:
        scale = first.rows[-1] / own.rows[-1]
        if [row * scale for row in own.rows] != list(first.rows):
            raise GaveUp("its sums have different recurrences")
        pairs.append(Pair(side, _with_poles_left_out(goal, own, scale * own.ratio), own.whole))
    rows = {
        index_of(n).times(i): first.writer.in_letters(row)
        for i, row in enumerate(first.rows)
        if row
    }
    return Relation(rows, pairs, is_common=True)
