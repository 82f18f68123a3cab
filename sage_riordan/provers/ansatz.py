r"""
Creative telescoping for summands that obey recurrences, by linear algebra.

For a summand `F(n, k)`, with any number of indices `n`, this seeks

.. MATH:: \sum_v c_v(n)\, F(n + v, k) = G(n, k + 1) - G(n, k),

where `G` is a sum of shifts of the products in `F`, times polynomials in `k`. So `G` has no poles. The recurrences of the
named terms bring all shifts to a few products, between which there is no relation. Their coefficients
give linear equations. This is the method of Chyzak, Kauers and Salvy [CKS2009]_, with Wegschaider's
form of the certificate [Weg1997]_, which serves for double sums too.

The equations are first solved at one value of `n`. That shows which few unknowns are needed.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import chain, product
from typing import NamedTuple

from sage.misc.misc_c import prod

from ..base.support.bounded import GaveUp, require_time
from ..base.support.types import FlatFraction, FlatPolynomial
from ..formulas.index_polynomials import IndexWriter
from ..logic.argument_reading import whole_scope
from ..logic.cells import Cell, Form, NeedsRemainders, form_of, index_of
from ..logic.checker import Derivation
from ..logic.families import Reduction, by_definitions
from ..logic.gamma_classes import shaped
from ..logic.goals import Goal
from ..logic.name_reading import keeping
from ..logic.summands import Entry, Term, substituted, support
from ..logic.translation import Translator
from ..summation.indices import Indices
from ..summation.linear_forms import Polyhedron, far_inside
from ..text.syntax.building import letters, minus, symbol
from ..text.syntax.tree import Node
from ..text.terms.language import Language
from .dependencies import Equations
from .induction import Pair, Relation
from .remainders import remainder_of
from .summand_trees import Summand, summands_of

#: So many relations of one ansatz are offered.
_OFFERED = 2


class _Size(NamedTuple):
    """The ``moves`` of the free indices; and how far a certificate shifts an index of summation, and its ``degree`` in it."""

    moves: Sequence[Form]
    shift: int
    degree: int


class _Shifted(NamedTuple):
    """Summand number ``summand``, with its indices moved."""

    summand: int
    move: Form


class _Unknown(NamedTuple):
    """A part of `G`: a ``monomial`` times a shifted summand, for the difference in one ``letter``."""

    shifted: _Shifted
    letter: str
    monomial: FlatPolynomial


def _box(orders: Mapping[str, int]) -> list[Form]:
    """Return the moves up to these orders, the shortest first."""
    steps = sorted(
        product(*(range(order + 1) for order in orders.values())), key=lambda s: (sum(s), s)
    )
    return [form_of(dict(zip(orders, step))) for step in steps]


def is_recursive(language: Language, node: Node) -> bool:
    """Return whether a node is a term of a recursion."""
    if node.kind not in ("indexed", "recursion"):
        return False
    found = language.resolved(node)
    if found.kind == "indexed":
        found = language.meanings[found.value, len(found.parts)].tree(*found.parts)
    return found.kind == "recursion"


def _cores(language: Language, summands: Sequence[Summand], known: Sequence[Goal]) -> list[Summand]:
    """Return the different summands from which a certificate is made. The ``known`` goals are recurrences."""
    heads = [own.sides[0][:2] for own in known]

    def is_named(node: Node) -> bool:
        return node[:2] in heads or is_recursive(language, node)

    cores = (core for summand in summands if summand.sums for core in summand.cores(is_named))
    return list({core.tree().flattened(): core for core in cores}.values())


def _sizes(names: Sequence[str], depth: int) -> Iterator[_Size]:
    """Iterate over the sizes to try, for sums that are nested so deep."""
    yield _Size([Form()], 1, 2)
    units = [move for move in _box(dict.fromkeys(names, 1)) if len(move.slopes) <= 3]
    yield _Size(units, 0, 1)
    if depth:
        yield _Size(units, 0, 3 - depth + (len(names) < 3) + 2 * (len(names) == 1))
        yield _Size(units, 1, 3 - depth + (len(names) < 3))
    for name in names:
        yield _Size(_box({name: 2}), 1, 5 - depth)
    if len(names) == 2:
        yield _Size(_box(dict.fromkeys(names, 2)), 1, 4 - depth)
    for order, name in product((3, 4), names):
        yield _Size(_box({name: order}), order - 2 if depth == 1 else 1, order + 2)


class Ansatz:
    """Finds relations for a ``goal``, whose ``sides`` have no names but those with ``recurrences``."""

    def __init__(
        self,
        derivation: Derivation,
        goal: Goal,
        sides: Sequence[Node],
        recurrences: tuple[int, ...],
    ) -> None:
        self._names, self._sides, self._recurrences = goal.indices, sides, recurrences
        self._language, domain = derivation.language, derivation.language.domain
        summands = summands_of(sides, goal.indices) or [Summand(0, minus(*sides), [])]
        self._bound = max((summand.indices for summand in summands), key=len)
        names = [*self._names, *self._bound]
        self._ring = Indices(domain.working, names)
        self._writer = IndexWriter(domain, self._ring, names)
        known = [derivation.steps[i].goal for i in recurrences]
        language = keeping(derivation.language.hiding(names), known)
        #: The summands of the goal come first, and then those of the certificate.
        self._summands, self._count = [*summands, *_cores(language, summands, known)], len(summands)
        conditions = [goal.range, *(summand.limits() for summand in summands)]
        walls = [wall for own in conditions for wall in Polyhedron.of(own, names).walls]
        translator, scope = (
            Translator(language, self._ring, known),
            whole_scope(names).given(*walls),
        )
        try:
            self._terms = [
                translator.terms(language.resolved(s.body), scope) for s in self._summands
            ]
        except NeedsRemainders:
            raise GaveUp("its summand depends on a remainder") from None
        self._cell = self._typical_point(walls, names)

    def _typical_point(self, walls: Sequence[Form], names: Sequence[str]) -> Cell:
        """Return a point far within the ``walls``, at which few terms are 0. The relation is sought around it."""
        wishes = list(walls)
        for term in chain(*self._terms):
            if term.summed:
                raise GaveUp("its summand has a sum")
            wishes += support(self._ring, term.factors, Cell([*walls, *term.conditions]))
            wishes += term.conditions
        return far_inside(wishes, names)

    def _vectors(self, wanted: Sequence[_Shifted]) -> dict[_Shifted, dict[Hashable, FlatFraction]]:
        """Return each shifted summand by the rational function that it has of each product."""
        ring, cell, terms = self._ring, self._cell, {}
        for own in wanted:
            require_time()
            values = {name: index_of(name).plus(a) for name, a in own.move.slopes}
            live = (
                t._replace(conditions=())
                for t in self._terms[own.summand]
                if all(map(cell.implies, t.conditions))
            )
            terms[own] = substituted(ring, live, values)
        reduction = Reduction([term for own in terms.values() for term in own], cell)
        owners: list[tuple[_Shifted, Term]] = [
            (own, term) for own in wanted for term in self._counted(reduction.of(terms[own]))
        ]
        owner = {id(term): own for own, term in owners}
        vectors: dict[_Shifted, dict[Hashable, FlatFraction]] = {
            own: defaultdict(int) for own in wanted
        }
        for similar in shaped(ring, (term for _, term in owners), cell):
            own = owner[id(similar.terms[0])]
            series = frozenset(Counter(map(ring.numbers.identity, similar.extractions)).items())
            vectors[own][len(self._summands[own.summand].indices), similar.shape, series] += (
                similar.rational
            )
        return vectors

    def _counted(self, terms: list[Term]) -> list[Term]:
        """Return the terms that a relation has to cancel."""
        return terms

    def _unknowns(self, size: _Size) -> list[_Unknown]:
        """Return the parts that `G` may have, the plainest first."""
        found = []
        for i, summand in list(enumerate(self._summands))[self._count :]:
            powers = (
                p
                for p in _box(dict.fromkeys(summand.indices, size.degree))
                if sum(a for _, a in p.slopes) <= size.degree
            )
            shifts = _box(dict.fromkeys(summand.indices, size.shift))
            for power, shift, move, index in product(powers, shifts, size.moves, summand.indices):
                monomial = prod(
                    (self._ring.variable(name) ** e for name, e in power.slopes),
                    self._ring.flat.ring.one(),
                )
                found.append(_Unknown(_Shifted(i, move.plus(shift)), index, monomial))
        return sorted(found, key=lambda unknown: unknown.monomial.degree())

    def _difference(self, unknown: _Unknown) -> dict[_Shifted, FlatPolynomial]:
        """Return `G(k) - G(k + 1)` for one part of `G`, with the sign of its side."""
        (i, move), k = unknown.shifted, self._ring.variable(unknown.letter)
        sign, following = (
            (-1) ** self._summands[i].side,
            _Shifted(i, move.plus(index_of(unknown.letter))),
        )
        return {
            unknown.shifted: sign * unknown.monomial,
            following: -sign * unknown.monomial.subs({k: k + 1}),
        }

    def _relation(
        self, coefficients: Mapping[Form, FlatPolynomial], parts: Mapping[_Unknown, FlatPolynomial]
    ) -> Relation:
        certificates: dict[tuple[_Shifted, str], FlatPolynomial] = defaultdict(int)
        for unknown, c in parts.items():
            certificates[unknown.shifted, unknown.letter] += c * unknown.monomial
        pairs = []
        for ((i, move), index), p in certificates.items():
            summand = (self._summands[i] if len(certificates) == 1 else self._named(i)).moved(move)
            pairs.append(Pair(summand.side, *summand.with_certificate(self._tree(p), index)))
        trees = {move: self._tree(c) for move, c in coefficients.items()}
        remainder = remainder_of(self._sides, self._summands[: self._count], trees, pairs)
        return Relation(trees, pairs, self._recurrences, remainder=remainder)

    def _named(self, i: int) -> Summand:
        """Return a summand by a name, so that a certificate with many shifts of it stays short."""
        summand = self._summands[i]
        names = [name for name in (*self._names, *summand.indices) if name in letters(summand.body)]
        if not names:
            return summand
        name = self._language.name_for(names, summand.body)
        return summand._replace(body=Node("indexed", name, tuple(map(symbol, names))))

    def _tree(self, p: FlatPolynomial) -> Node:
        return self._writer.in_letters(self._ring.one * p)

    def _of_size(self, size: _Size) -> Iterator[Relation]:
        unknowns, one = self._unknowns(size), self._ring.flat.ring.one()
        columns = list(map(self._difference, unknowns))
        for move in size.moves:
            columns.append(
                {
                    _Shifted(i, move): (-1) ** s.side * one
                    for i, s in enumerate(self._summands[: self._count])
                }
            )
        vectors = self._vectors(list(dict.fromkeys(own for column in columns for own in column)))
        equations = Equations(
            self._ring, list(map(self._ring.variable, self._bound)), vectors, columns
        )
        for _, weights in zip(range(_OFFERED), equations.dependencies(len(unknowns))):
            yield self._relation(
                {
                    size.moves[i - len(unknowns)]: c
                    for i, c in weights.items()
                    if i >= len(unknowns)
                },
                {unknowns[i]: c for i, c in weights.items() if i < len(unknowns)},
            )

    def relations(self) -> Iterator[Relation]:
        """Iterate over relations, from the smallest ansatz on."""
        seen = set()
        for size in _sizes(self._names, len(self._bound)):
            for relation in self._of_size(size):
                first = min(
                    relation.coefficients, key=lambda move: list(map(move.slope, self._names))
                )
                if (
                    moves := frozenset(move.minus(first) for move in relation.coefficients)
                ) not in seen:
                    seen.add(moves)
                    yield relation


class HomogeneousAnsatz(Ansatz):
    """Finds relations that may leave terms with a formula. Another step has to cancel those."""

    def _counted(self, terms: list[Term]) -> list[Term]:
        explicit = by_definitions(terms, self._cell)
        return [term for term in (terms if explicit is None else explicit) if term.of_kind(Entry)]
