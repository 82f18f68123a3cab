"""
The sequences that a statement may define, the literal one first.

The published terms, if there are any, give the initial values that a recurrence lacks, and choose among
the solutions of an equation. Whether a reading has all of them is for the caller to see.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial

from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from ..base.fields.domains import domain_of, with_parameters
from ..recipes.recipe import Recipe
from ..series.definitions.from_function import is_implicit, series_of_function
from ..series.definitions.from_rules import SequenceRules
from ..series.definitions.functional_equations import Equation, only_solution
from ..series.definitions.given_names import Where
from ..series.element.generating_function import GeneratingFunction
from ..series.rings.ring import GeneratingFunctionRing
from ..summation.term_products import with_first_terms
from ..text.syntax.building import ALWAYS, letters
from ..text.syntax.tree import FunctionForm, Node
from ..text.terms.lines import claims_in
from .named_values import Numbered, Reading
from .transforms import from_index

#: An equation is given so many of the published terms.
_TERMS_FOR_EQUATION = 4
#: Rules must predict so many of the published terms.
_PREDICTED_TERMS = 2
#: A title may hold only after so many more terms than its rules need.
_SLACK = 3


def from_offset(series: GeneratingFunction, offset: int) -> Numbered:
    """Return a series with zeros before an offset."""
    zeros = [series._recipe.working.work.zero()] * offset
    is_clean = not any(series[:offset])
    return Numbered(
        series if is_clean else series._new(with_first_terms(series._recipe, zeros)), (offset,)
    )


def at_offset(terms: GeneratingFunction, offset: int) -> Numbered:
    """Return the sequence that has this list of terms from an offset on."""
    return Numbered(terms.section(1, -offset), (offset,))


def _placed(series: GeneratingFunction, offset: int, parity: int | None) -> Iterator[Reading]:
    """Iterate over the sequences that have a generating function. With a ``parity``, such powers alone are listed."""
    if parity is not None:
        listed = series.section(2, parity)
        # With offset 1, term n of the odd powers is that of x^(2n - 1).
        yield Reading(at_offset(listed, offset) if parity else from_offset(listed, offset))
        yield Reading(
            from_offset(listed, offset) if parity else at_offset(listed, offset),
            "with another offset",
        )
        return
    yield Reading(from_offset(series, offset))
    if offset:
        yield Reading(at_offset(series, offset), "if its constant term is the first term")
    for r, name in enumerate(("even", "odd")):
        if not any(series[1 - r : 8 : 2]):
            for reading in _placed(series, offset, r):
                yield Reading(reading.numbered, f"of the {name} powers only")
    yield Reading(at_offset(from_index(series, offset + 1), offset), "without its first term")


def _solutions(
    equation: Equation, offset: int, terms: Sequence[Integer], is_exponential: bool
) -> Iterator[tuple[Recipe, str]]:
    """Iterate over the solutions that may be meant, each with the liberty that it takes."""
    zeros = [QQ.zero()] * offset
    if not terms:
        with suppress(*[ValueError] * bool(offset)):
            if (found := only_solution(equation, zeros)).floor <= offset or not offset:
                yield found, ""
                return
        yield (
            only_solution(
                equation, [*zeros, ~QQ(Integer(offset).factorial() if is_exponential else 1)]
            ),
            "",
        )
        return
    heads = {"": zeros}
    if offset:
        heads.update(
            {
                "with the constant term 1": [QQ.one(), *zeros[1:]],
                "if its constant term is the first term": [],
            }
        )
    errors = []
    for liberty, head in heads.items():
        first = [*head, *map(QQ, terms[:_TERMS_FOR_EQUATION])]
        try:
            yield (
                only_solution(
                    equation,
                    [
                        c / Integer(n).factorial() if is_exponential else c
                        for n, c in enumerate(first)
                    ],
                ),
                liberty,
            )
        except ValueError as error:
            errors.append(error)
    if errors:
        raise errors[0]


def _of_function(
    statement: Node, where: Where, offset: int, terms: Sequence[Integer], parity: int | None
) -> Iterator[Reading]:
    is_exponential = claims_in(statement)[0].parts[0].value.exponential

    def as_terms(series: GeneratingFunction) -> GeneratingFunction:
        return series.egf_to_ogf() if is_exponential else series

    if not is_implicit(statement, where):
        domain, recipe = series_of_function(statement, where)
        yield from _placed(
            as_terms(GeneratingFunctionRing(domain.field)._new(recipe)), offset, parity
        )
        return
    equation, ring = Equation(domain_of(QQ), statement, where), GeneratingFunctionRing(QQ)
    known = terms if parity is None else ()
    for recipe, liberty in _solutions(
        equation, offset if parity is None else parity, known, is_exponential
    ):
        for reading in _placed(as_terms(ring._new(recipe)), offset, parity):
            yield Reading(reading.numbered, liberty or reading.liberty)


def _of_rules(
    statement: Node, where: Where, offset: int, terms: Sequence[Integer]
) -> Iterator[Reading]:
    claims = claims_in(statement)
    defined = [clause.value[0] for clause in statement.parts if clause.kind != "claim"]
    heads = [node for claim in claims for node in claim.walk() if node[:2] == ("indexed", "a")]
    free = set(letters(*claims)) - {*(letters(*heads) or "n"), *defined, *where}
    domain = with_parameters(domain_of(QQ), sorted(free) if not terms else [])
    rules, ring = (
        SequenceRules(domain, statement, where, offset),
        GeneratingFunctionRing(domain.field),
    )

    def as_written(beside: Mapping[int, Integer]) -> Numbered:
        return from_offset(ring._new(rules.as_written(beside)), offset)

    errors: list[ValueError] = []
    least = None
    for count in range(max(len(terms) - _PREDICTED_TERMS, 0) + 1):
        if least is not None and count > least + _SLACK:
            return
        if count and least is None and not rules.lacks_terms(offset + count - 1):
            break
        beside = {n: c for n, c in enumerate(terms[:count], offset) if n not in rules.values}
        try:
            series = ring._new(rules.recipe(beside))
        except ValueError as error:
            errors.append(error)
            continue
        # A convolution with no first term has nothing but zeros to start from.
        is_empty = (
            rules.is_recursive
            and not count
            and bool(terms)
            and not any(series[: offset + len(terms)])
        )
        if not is_empty:
            least = count if least is None else least
            liberty = f"from n = {offset + count} on" * (count > least)
            yield Reading(from_offset(series, offset), liberty, partial(as_written, beside))
    if least is None and errors:
        raise errors[0]


def sequence_readings(
    statement: Node, where: Where, offset: int, terms: Sequence[Integer], parity: int | None = None
) -> Iterator[Reading]:
    """Iterate over the sequences that a statement may define, or raise the reason why it defines none."""
    if offset < 0:
        raise ValueError(f"a series has no term of index {offset}; number the terms from 0")
    first, *others = statement.parts
    what, names = first.parts[0], letters(first)
    if (
        what.kind not in ("relation", "function")
        and "n" not in names
        and not set(names).isdisjoint("xzt")
    ):
        what = Node("function", FunctionForm(False), (what,), what.place)
        statement = statement.with_parts([first.with_parts([what, ALWAYS]), *others])
    if what.kind == "function":
        return _of_function(statement, where, offset, terms, parity)
    if parity is not None:
        raise what.error("only a generating function has even and odd powers")
    return _of_rules(statement, where, offset, terms)
