r"""
Proofs by a common recurrence: both sides obey it, and they start alike.

Zeilberger's algorithm finds `c_i(n)` and a rational `R` such that `G = RF` has
`\sum_i c_i F(n + i, k) = G(n, k + 1) - G(n, k)` [PWZ1996]_. It takes all other indices for parameters.
The checker then sums this between the limits, whatever those indices are.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from math import inf
from typing import NamedTuple

from sage.rings.rational_field import QQ

from ..base.fields.domains import with_parameters
from ..base.kernels.integer_roots import integer_roots
from ..base.support.bounded import GaveUp
from ..base.support.types import FlatFraction
from ..logic.checker import Derivation
from ..logic.goals import Goal, Step, equation
from ..logic.inference import Inference
from ..text.formulas.index_polynomials import IndexWriter
from ..text.syntax.building import (
    ALWAYS,
    all_of,
    conjuncts,
    integer_in,
    letter_form,
    letters,
    minus,
    number,
    only_if,
    rebuilt,
    related,
    symbol,
    tidied,
    times,
    total,
    unrounded,
    unused_letter,
    with_values,
)
from ..text.syntax.sum_parser import parse_formula
from ..text.syntax.tree import Node
from ..text.syntax.vocabulary import Vocabulary
from ..text.terms.language import Language
from ..text.terms.lines import stated_start
from ..text.terms.named_numbers import defined_by
from ..text.terms.term_reader import TermReader
from ..text.writing.writer import as_text
from ..theories.hypergeometric.inequalities import SLOTS, index_form
from ..theories.hypergeometric.similarity import is_plain
from ..theories.summation.certificates import certificate
from .attempts import by_terms_or_series, first_success

#: The recurrence is tried from so many first values of its index on.
_STARTS = 3


def _sums_in(node: Node) -> Iterator[Node]:
    """Iterate over the sums that a formula adds up, each with the factors before it taken inside."""
    if node[:2] == ("call", "hypergeometric"):
        node = defined_by(node) or node
    if node.kind == "sum over":
        yield node
    elif node.kind == "sum":
        yield from (found for part in node.parts for found in _sums_in(part))
    elif node.kind in ("negative", "product", "cases", "bracket"):
        for i, part in enumerate(node.parts):
            for found in _sums_in(part):
                summand = node.with_parts([*node.parts[:i], found.parts[0], *node.parts[i + 1 :]])
                yield found.with_parts([summand, *found.parts[1:]])


def shifted(tree: Node, n: str, i: int) -> Node:
    """Return a formula at `n + i`."""
    return tidied(with_values(tree, {n: total(symbol(n), i)})) if i else tree


class _Telescoper(NamedTuple):
    """The ``rows`` `c_i` and the ``ratio`` `R` of one sum, and the ``writer`` for them."""

    rows: Sequence[FlatFraction]
    ratio: FlatFraction
    writer: IndexWriter

    def tree(self, f: FlatFraction) -> Node:
        """Return a function as a tree in which the other indices are letters again."""
        return tidied(parse_formula(as_text(self.writer.factored(f)), Vocabulary(of_terms=True)))


class _Induction:
    """A proof of a ``goal`` by induction on its index `n`."""

    def __init__(self, derivation: Derivation, goal: Goal, n: str) -> None:
        self._derivation, self._goal, self._n = derivation, goal, n
        self._others = [index for index in goal.indices if index != n]
        self._sums = [list(_sums_in(side)) for side in goal.sides]
        every = [node for side in self._sums for node in side]
        if not every:
            raise GaveUp("it has no sum")
        self._found = {id(node): self._telescoper(node) for node in every}
        self._first = self._found[id(every[0])]
        self._rows = [self._first.tree(row) for row in self._first.rows]

    def _telescoper(self, node: Node) -> _Telescoper:
        own = self._derivation.language
        domain = with_parameters(
            own.domain, [name for name in self._others if name not in own.parameters]
        )
        language = Language(domain).hiding([self._n, node.value])

        def without_other_exponents(part: Node) -> Node:
            if part.kind != "power":
                return part
            return part.with_parts(
                [part.parts[0], with_values(part.parts[1], dict.fromkeys(self._others, number(0)))]
            )

        summand = rebuilt(
            own.hiding(self._goal.indices).resolved(node.parts[0]), without_other_exponents
        )
        if any(part.kind in ("indexed", "helper", "coefficient") for part in summand.walk()):
            raise GaveUp("its summand is not hypergeometric")
        reader = TermReader(language)
        indices = reader.indices
        terms = reader.read(
            summand, {self._n: indices.n, node.value: indices.k}, [index_form(0), index_form(1)]
        )
        if len(terms) != 1 or not is_plain(indices, terms[0]):
            raise GaveUp("its summand is not hypergeometric")
        found, names = certificate(indices, terms[0], 1), [self._n, node.value]
        while len(names) < SLOTS:
            names.append(unused_letter([*names, *language.parameters]))
        top, bottom = found.partner.coefficient.numerator(), found.partner.coefficient.denominator()
        ratio = indices.one * top / bottom / terms[0].coefficient
        return _Telescoper(found.rows, ratio, IndexWriter(domain, indices, names))

    def _boxes(self, *conditions: Node) -> list[dict[str, tuple[float, float]]]:
        """Return boxes that cover the range of the goal, where more conditions hold."""
        goal = self._goal._replace(range=all_of(self._goal.range, *conditions))
        return Inference(self._derivation.language, Step("", goal), []).bounds()

    def _partner(self, node: Node, sign: FlatFraction | int, start: Node) -> list[Node]:
        """Return the certificate `R` of a sum, which is taken as 0 at its poles, and the sum."""
        own, (_, low, high) = self._found[id(node)], node.parts
        scale = self._first.rows[-1] / own.rows[-1]
        if [row * scale for row in own.rows] != list(self._first.rows):
            raise GaveUp("its sums have different recurrences")
        ratio, k = sign * scale * own.ratio, symbol(node.value)
        limits = [
            related(a, "<=", b)
            for a, b in ((low, k), (k, unrounded(high)))
            if "infinity" not in (a.kind, b.kind)
        ]
        poles = []
        for p, exponent in own.writer.factors(ratio)[1] if ratio else ():
            tree = own.tree(p)
            is_line = letter_form(tree) and set(letters(tree)) <= {node.value, *self._goal.indices}
            if exponent < 0 and is_line and self._boxes(start, *limits, related(tree, "=", 0)):
                poles.append(related(tree, "!=", 0))
        return [only_if(own.tree(ratio), all_of(*poles)) if poles else own.tree(ratio), node]

    def _partners(self, start: Node, divisor: FlatFraction | int = 1) -> list[Node]:
        """Return the certificates and the sums of both sides, for the difference of those."""
        signed = ((sign, node) for sign, side in zip((1, -1), self._sums) for node in side)
        return [
            tree for sign, node in signed for tree in self._partner(node, QQ(sign) / divisor, start)
        ]

    def _recurrence(self, side: Node) -> Node:
        """Return the left side of the recurrence, for one side of the goal."""
        shifts = [
            times(row, shifted(side, self._n, i))
            for i, row in enumerate(self._rows)
            if integer_in(row) != 0
        ]
        return total(*shifts[::-1])

    def _from(self, start: int) -> Node:
        """Return the range of the goal from a value of `n` on."""
        parts = conjuncts(self._goal.range)
        kept = [part for part in parts if stated_start(part, self._n) is None]
        is_known = not self._boxes(related(symbol(self._n), "<", start))
        return (
            self._goal.range if is_known else all_of(related(symbol(self._n), ">=", start), *kept)
        )

    def _obeyed(self, left: Node, right: Node, partners: Sequence[Node], start: int) -> int:
        step = Step(
            "telescoping", equation(left, right, self._from(start)), witness=tuple(partners)
        )
        return (
            self._derivation.add(step) if partners else by_terms_or_series(self._derivation, step)
        )

    def _premises(self, start: int, is_homogeneous: bool) -> tuple[list[int], list[int]]:
        """Return the steps that say that the sides obey the recurrence, and their signs."""
        later = related(symbol(self._n), ">=", start)
        left, right = map(self._recurrence, self._goal.sides)
        if not is_homogeneous:
            return [self._obeyed(left, right, self._partners(later), start)], [1]
        steps = {}
        for i in sorted(
            (0, 1), key=lambda i: len(self._sums[i])
        ):  # the cheaper side may show that this fails
            if integer_in(self._goal.sides[i]) != 0:
                partners = [
                    tree for node in self._sums[i] for tree in self._partner(node, 1, later)
                ]
                steps[i] = self._obeyed((left, right)[i], number(0), partners, start)
        return list(steps.values()), [(1, -1)[i] for i in steps]

    def _attempt(self, option: tuple[int, bool]) -> int:
        (start, _), n = option, symbol(self._n)
        premises, signs = self._premises(*option)
        last = start + len(self._rows) - 2
        if self._boxes(early := related(n, "<=", last)):
            kept = [
                part for part in conjuncts(self._goal.range) if stated_start(part, self._n) is None
            ]
            is_single = not self._boxes(related(n, "<", last))
            first = (
                all_of(related(n, "=", last), *kept)
                if is_single
                else all_of(self._goal.range, early)
            )
            step = Step("values", self._goal._replace(range=first))
            premises.append(
                by_terms_or_series(self._derivation, step)
                if self._others
                else self._derivation.add(step)
            )
            signs.append(1)
        witness = (n, number(start), *self._rows)
        return self._derivation.add(
            Step("induction", self._goal, tuple(premises), witness, tuple(map(number, signs)))
        )

    def proof(self) -> int:
        least = min((box[self._n][0] for box in self._boxes()), default=-inf)
        if abs(least) == inf:
            raise GaveUp("its index has no first value")
        lead = self._first.writer.indices.flat.to_polynomial(self._first.rows[-1].numerator())
        first = max([int(least), *(root + 1 for root in integer_roots(lead))])
        if len(self._rows) == 1 and not letters(*self._rows):  # the sums themselves telescope
            partners = self._partners(ALWAYS, self._first.rows[0])
            return self._derivation.add(Step("telescoping", self._goal, witness=tuple(partners)))
        options = (
            (start, is_homogeneous)
            for start in range(first, first + _STARTS)
            for is_homogeneous in (True, False)
        )
        return first_success(options, self._attempt)


def _by_induction_on(derivation: Derivation, goal: Goal, n: str) -> int:
    return _Induction(derivation, goal, n).proof()


def by_zeilberger(derivation: Derivation, goal: Goal) -> int:
    """Return the position of a goal whose sums are hypergeometric, or give up. An index in a limit is tried first."""
    limits = letters(*(end for node in _sums_in(minus(*goal.sides)) for end in node.parts[1:]))
    indices = sorted(goal.indices, key=lambda index: index not in limits)
    return first_success(indices, partial(_by_induction_on, derivation, goal))
