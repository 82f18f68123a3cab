r"""
Formulas in `n` and `k`, as users get them.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, count

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.symbolic.expression import Expression

from ..base.fields.constants import converted
from ..base.fields.domain import Domain
from ..base.fields.domains import domain_of
from ..base.support.arguments import size
from ..base.support.saving import restores, saved
from ..base.support.types import Coefficient, Field, Reduction, Row
from ..text.reading.field_choice import in_a_large_field
from ..text.syntax.building import (
    ALWAYS,
    all_of,
    call,
    letter_form,
    minus,
    number,
    raised,
    rebuilt,
    related,
    sum_over,
    symbol,
    total,
)
from ..text.syntax.condition_parser import between
from ..text.syntax.tree import FlatTree, Node, unflattened
from ..text.terms.language import Language
from ..text.terms.tree_values import TreeValues
from ..text.writing.symbolic import as_expression
from ..text.writing.writer import as_latex, as_text
from .index_polynomials import multiplied_out


def by_remainders(argument: Node, cases: Sequence[Node]) -> Node:
    """Return the formula that is case `r` where ``argument`` leaves the remainder `r`."""
    if len(cases) == 1:
        return cases[0]
    conditions = (related(call("mod", argument, len(cases)), "=", r) for r in range(len(cases)))
    kept = [(case, condition) for case, condition in zip(cases, conditions) if as_text(case) != "0"]
    otherwise = [(number(0), ALWAYS)] * (len(kept) < len(cases))
    return Node("cases", "partial", tuple(chain(*kept, *otherwise)))


class IndexFormula(SageObject):
    r"""
    A proved formula for the terms of a series, or for the entries of an array.

    Calling it evaluates the formula itself. It holds for `n \geq` ``start``, and the values before
    that are listed in ``initial``. Where it has cases, they go by a remainder. A binomial
    coefficient with a negative lower argument is 0.

    EXAMPLES::

        sage: from sage_riordan import riordan_arrays
        sage: f = riordan_arrays.Catalan().entry_formula(); f
        (k + 1)*binomial(2*n - k, n)/(n + 1), for 0 <= k <= n
        sage: f(4, 1)
        14
    """

    def __init__(self, field: Field, names: Sequence[str], tree: Node, initial: Row) -> None:
        self._field, self._names, self._tree = field, tuple(names), tree
        self.initial, self.start = list(initial), len(initial)

    def __reduce__(self) -> Reduction:
        return saved("formula", self._field, self._names, self._tree.flattened(), self.initial)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, IndexFormula) and (self._field, repr(self)) == (
            other._field,
            repr(other),
        )

    def __hash__(self) -> int:
        return hash(repr(self))

    def __call__(self, *indices: int) -> Coefficient:
        r"""
        Return the value of the formula.

        INPUT:

        - ``indices`` -- the integer `n \geq 0`; for an array, `k` too

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("x/(1 - x - x^2)").formula()(50)
            12586269025
        """
        if len(indices) != len(self._names):
            raise TypeError(f"this is a formula in {' and '.join(self._names)}")
        point = [size(i, "an index") for i in indices]
        if point[-1] > point[0]:
            return self._field.zero()
        if point[0] < self.start:
            return self.initial[point[0]]

        def value(domain: Domain) -> Coefficient:
            language = Language(domain)
            return domain.lower(
                TreeValues(language).at(
                    language.resolved(self._tree), dict(zip(self._names, point))
                )
            )

        return converted(in_a_large_field(domain_of(self._field), value), self._field)

    def _statement(self) -> Node:
        """Return the formula with its range, and the values before that."""
        n, *k = map(symbol, self._names)
        scope = related(n, ">=", self.start)
        if k:
            scope = all_of(between(number(0), k[0], n), *[scope] * bool(self.start))
        places = (
            Node("indexed", "T" if k else "a", (number(i), *[number(0)] * len(k))) for i in count()
        )
        values = (
            Node("claim", None, (related(place, "=", c), ALWAYS))
            for place, c in zip(places, self.initial)
        )
        return Node("statement", None, (Node("claim", None, (self._tree, scope)), *values))

    def _repr_(self) -> str:
        return as_text(self._statement())

    def _latex_(self) -> str:
        return as_latex(self._statement())

    def symbolic(self) -> Expression:
        r"""
        Return the formula as a symbolic expression, which holds for `n \geq` ``start``.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("1/sqrt(1 - 4x)").formula().symbolic()
            binomial(2*n, n)
        """
        return as_expression(self._tree)

    def _symbolic_(self, ring: Parent) -> Expression:
        return self.symbolic()


@restores("formula")
def _restore_formula(
    field: Field, names: Sequence[str], tree: FlatTree, initial: Row
) -> IndexFormula:
    return IndexFormula(field, names, unflattened(tree), initial)


def _from_polynomial_leaves(flat: FlatTree) -> Node:
    """Return a tree of the older kind of saved formula, whose numbers are polynomials in the indices."""
    kind, value, parts = flat[0], flat[1], tuple(map(_from_polynomial_leaves, flat[2]))
    if kind == "number":
        return multiplied_out(value)
    if kind == "sum over":
        is_whole = all(c in ZZ for c in (letter_form(parts[1]) or {}).values())
        return sum_over(value, parts[0], 0, parts[1] if is_whole else call("floor", parts[1]))
    if kind == "conjugates":
        radicand = number(-value[1][0])
        body = rebuilt(
            parts[0], lambda node: symbol("r_") if node[:2] == ("call", "sqrt") else node
        )
        has_parameters = value[1][0] not in QQ
        return (
            Node("roots", "r_", (body, minus(raised(symbol("r_"), 2), radicand)))
            if has_parameters
            else total(*parts)
        )
    return Node(kind, value[0] if kind == "roots" else value, parts)


@restores("IndexFormula")
def _restore_older_formula(
    arity: int, argument: MPolynomial, cases: Sequence[FlatTree], initial: Row
) -> IndexFormula:
    tree = by_remainders(multiplied_out(argument), list(map(_from_polynomial_leaves, cases)))
    return IndexFormula(
        argument.base_ring(), argument.parent().variable_names()[:arity], tree, initial
    )
