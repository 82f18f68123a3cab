r"""
The array with a given formula, or a given recurrence, for its entries.

The first two columns of a formula leave one candidate, and :mod:`.from_recurrence` finds one for a
recurrence. The rules are then proved as a claim on that array.

A hypergeometric formula has a second proof. The equation of an algebraic `h` is a recurrence among
the entries, which with the first columns fixes all of them. So it is enough that the formula obeys
that recurrence in the whole triangle, and agrees with those columns.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import product
from typing import NamedTuple, cast

from sage.rings.rational_field import QQ

from ...base.support.bounded import GaveUp, budget, require_time
from ...base.support.truth import YES
from ...base.support.types import Coefficient, FormulaLike
from ...logic.cells import Cell, Form, index_of
from ...logic.summands import Term, substituted
from ...matrices.triangles.of_rules import OfRules
from ...matrices.triangles.rule_input import source_of_rules
from ...matrices.triangles.triangle_input import ring_over
from ...recipes.leaves import Rational
from ...recipes.rationals import simplest
from ...recipes.recipe import Recipe
from ...series.claims.findings import Finding, combined_truth, first_refutation
from ...series.claims.line_checks import Line
from ...series.element.generating_function import GeneratingFunction
from ...series.rings.ring import GeneratingFunctionRing
from ...summation.indices import Indices
from ...summation.linear_forms import triangle
from ...summation.sum_series import SeriesFinder
from ...summation.term_poles import cancel
from ...summation.term_products import is_closed
from ...summation.term_reader import TermReader
from ...text.syntax.building import ALWAYS, integer_in, number, over, related, symbol, times
from ...text.syntax.condition_parser import between
from ...text.syntax.tree import Node
from ...text.terms.language import Language
from ...text.terms.recursions import OpenTerm
from ...theories.calculus.guessing import guess
from ...theories.calculus.recognition import recognised
from ..array.riordan_array import RiordanArray
from ..rows.ordinary import Relation
from ..rows.row_choice import as_relation
from .from_recurrence import require_determined, suggested_array
from .from_tables import array_from_rows
from .parents import ArrayParent

#: So many rows are read to refute a formula, and so many terms to guess `h`, by rising effort.
_ROWS, _TERMS = 10, (14, 30, 60)
#: The highest degree of an equation for `h`, and the terms that a guess must predict.
_DEGREE, _SPARE = 8, 3
#: Up to this row, an error says what the entry that does not fit would have to be.
_NAMED_ROWS = 64
#: Before a proof is tried, the first columns are compared down to this row at most.
_FARTHEST_ROW = 1000


class _Verdict(NamedTuple):
    """A candidate ``array``, and the ``place`` of an entry in which it differs, if one is known."""

    array: RiordanArray
    is_proved: bool
    place: tuple[int, ...] | None


def _relation_terms(indices: Indices, terms: list[Term], relation: Relation) -> list[Term]:
    """Return `\\sum p_{ij}\\, F(n - i, k + j)`, where `F` is 0 outside the triangle."""
    n, k = indices.names[:2]
    inside = [term.where(triangle(n, k)[0]) for term in terms]
    return [
        term.scaled(indices.constant(c))
        for (i, j), c in relation.items()
        for term in substituted(
            indices, inside, {n: index_of(n).plus(-int(i)), k: index_of(k).plus(int(j))}
        )
    ]


def _column(indices: Indices, terms: list[Term], k: int) -> Recipe:
    """Return the series of one column."""
    column = substituted(indices, terms, {indices.names[1]: Form((), k)})
    return recognised(SeriesFinder(indices).series(column, k))


def _candidate(
    ring: GeneratingFunctionRing, indices: Indices, plain: list[Term]
) -> tuple[GeneratingFunction, GeneratingFunction]:
    """Return the `d` and `h` of the first two columns. An algebraic `h` is guessed, to be proved later."""
    domain = ring._domain
    d, second = (ring._new(_column(indices, plain, j)) for j in (0, 1))
    quotient = second / d
    if not isinstance(simplest(quotient._recipe), Rational) and all(
        s._recipe.algebraic or not is_closed(s._recipe) for s in (d, second)
    ):
        for count in _TERMS:
            if found := guess(
                domain, quotient._working_terms(domain.affordable(count) + _SPARE), _DEGREE, _SPARE
            ):
                return d, ring._new(found)
    return d, quotient


def _by_recurrence(
    indices: Indices, plain: list[Term], d: GeneratingFunction, h: GeneratingFunction
) -> bool:
    """Return whether hypergeometric terms are proved to be the entries of `(d, h)`, for an algebraic `h`."""
    if not h._recipe.algebraic or not all(map(indices.is_plain, plain)):
        return False
    relation = as_relation(h._equation_rows())
    columns = range(1, min(j for i, j in relation if i == 0))
    with suppress(GaveUp), budget(share=0.5):
        return all(
            (d * h**j).equals(d._new(_column(indices, plain, j))) is True for j in columns
        ) and cancel(
            indices, _relation_terms(indices, plain, relation), Cell(triangle(*indices.names[:2]))
        )
    return False


def _first_rows(group: ArrayParent, source: OfRules, count: int) -> RiordanArray:
    """Return the array with ``count`` rows of a source, or name the first entry that is not Riordan."""
    return array_from_rows(group, source.first_rows(count), stretched=True)


def _far_difference(array: RiordanArray, source: OfRules, tree: Node) -> tuple[int, int] | None:
    """Return an entry of the first columns that differs. A large number in a formula hints at how far out it is."""
    largest = max(
        (integer_in(node) or 0 for node in tree.walk() if node.kind == "number"), default=0
    )
    if largest < _ROWS:
        return None
    count = source.domain.affordable(min(2 * largest + _ROWS, _FARTHEST_ROW))
    with suppress(GaveUp), budget(share=0.2):
        for n, k in product(range(_ROWS, count), (1, 2)):
            require_time()
            if array[n, k] != source.entry(n, k):
                return n, k
    return None


def _of_formula(group: ArrayParent, source: OfRules) -> _Verdict:
    """Return the array of the first two columns of a formula, with what is found without a general proof."""
    names = source.definition.arguments
    n, k = map(symbol, names)
    tree = times(over(group._weights.tree(k), group._weights.tree(n)), source.entry_tree(n, k))
    reader = TermReader(Language(source.domain), names)
    indices, plain = reader.indices, reader.read(tree, triangle(*names))
    d, h = _candidate(group.series_ring(), indices, plain)
    array = group._new(d, h, False)._in_fitting_parent()
    place = _far_difference(array, source, tree)
    return _Verdict(array, not place and _by_recurrence(indices, plain, d, h), place)


def _findings(array: RiordanArray, source: OfRules) -> list[Finding]:
    """Return what is found on the claim that an array has the entries of a source."""
    n, k = map(symbol, source.definition.arguments)
    entry = Node("indexed", "T", (n, k))
    if not source.is_recursive or source.reaches_outside:
        claims = [Node("claim", None, (related(entry, "=", source.entry_tree(n, k)), ALWAYS))]
    else:
        # Rules that determine their entries have one solution. So it is enough that the array obeys each.
        require_determined(source)
        body = source.with_entries(entry.with_parts)
        claims = [Node("claim", None, (related(entry, "=", body), between(number(0), k, n)))]
    return Line(array._subject(), Node("statement", None, tuple(claims))).findings()


@budget()
def _verdict(group: ArrayParent, source: OfRules, first_rows: RiordanArray) -> _Verdict:
    """Return the one array that may have the entries of a source, and whether it has."""
    if source.is_recursive:
        found = _Verdict(suggested_array(source, first_rows), False, None)
    else:
        found = _of_formula(group, source)
    if found.is_proved or found.place:
        return found
    checked = _findings(found.array, source)
    place = getattr(first_refutation(checked), "place", None)
    return _Verdict(found.array, combined_truth(checked) is YES, place)


def array_of_rules(group: ArrayParent, source: OfRules) -> RiordanArray:
    """Return the array with the entries of a source, proved; or raise ``ValueError``."""
    first_rows = _first_rows(group, source, _ROWS)
    try:
        array, is_proved, place = _verdict(group, source, first_rows)
        if is_proved:
            return array
        if place and place[0] < _NAMED_ROWS:
            _first_rows(group, source, place[0] + 1)
        reason = (
            f"it differs from the array of its first columns at the entry {place}"
            if place
            else "no method applies"
        )
    except GaveUp as error:
        reason = str(error)
    _first_rows(group, source, source.domain.affordable(_TERMS[1]))
    raise ValueError(
        f"the first rows are Riordan, but that was not proved for all: {reason}; from_triangle takes the rows themselves"
    )


def array_from_formula(
    group: ArrayParent, text: FormulaLike, d0: Coefficient | None
) -> RiordanArray:
    """Return the element of a group that some rules give, proved; or raise ``ValueError``."""
    domain = group.series_ring()._domain
    if domain.constants is None or not domain.field.is_exact():
        return group(array_from_formula(group.change_ring(QQ), text, d0))
    try:
        source = source_of_rules(text, domain.field, {}, d0)
        if not source.entry(0, 0):
            raise OpenTerm(
                "the formula is 0 at n = 0, k = 0, where binomial(-1, -1) is 0 too", (0, 0)
            )
    except OpenTerm as error:
        if error.place != (0, 0):
            raise
        raise ValueError(f"{error.cause}; give that entry beside it, as in d0=1") from None
    array_from_rows(group, source.first_rows(2))
    return array_of_rules(group, cast(OfRules, source.over(ring_over(domain.field), {})))
