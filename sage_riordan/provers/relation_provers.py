"""The provers for congruences and inequalities. Each returns the position of its goal, has its first failure, or gives up."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from math import inf
from typing import Callable

from sage.rings.rational_field import QQ

from ..base.support.bounded import GaveUp, OutOfTime, budget
from ..formulas.index_polynomials import factored_tree
from ..logic.argument_reading import Scope
from ..logic.checker import Derivation
from ..logic.goals import Counterexample, Goal, Step, equation
from ..logic.restating import ARITHMETIC, as_one_fraction
from ..logic.summands import Term
from ..recipes.recipe import Recipe
from ..text.syntax.building import over, related
from ..text.syntax.tree import Node
from ..theories.residues.automata import TooLargeScheme
from ..theories.residues.substitutions import substitutions_for
from .attempts import Prover, by_rule
from .cones import ConeSearch
from .majorants import by_majorant
from .prover_table import by_any_prover
from .restatements import Restatement, in_binomials, in_series

#: One attempt may take this share of the time that is left.
_SHARE = 0.7


def _first_decision(attempts: Iterable[Callable[[], int]]) -> int:
    """Return the first success, or raise the first counterexample. Else give up, for the weightiest reason."""
    errors: list[GaveUp] = []
    for attempt in attempts:
        try:
            with budget(share=_SHARE):
                return attempt()
        except Counterexample:
            raise
        except GaveUp as error:
            errors.append(error)
    weighty = (
        error for kind in (TooLargeScheme, OutOfTime) for error in errors if isinstance(error, kind)
    )
    raise next(weighty, errors[-1])


def series_in(terms: Iterable[Term]) -> list[Recipe]:
    """Return the series whose coefficients some terms have."""
    factors = (factor for term in terms for factor in term.extractions)
    return [
        own for factor in factors for own in (*(base for base, _ in factor.powers), factor.fixed)
    ]


def _by_automaton(derivation: Derivation, goal: Goal) -> int:
    step, terms = derivation.inference(Step("automaton", goal)), list[Term]()
    sides = [
        side
        for node in step.goal.claim.walk()
        if node.kind == "congruence"
        for side in node.parts[:2]
    ]

    def collect(scope: Scope) -> None:
        terms.extend(term for side in sides for term in step.reading.translator.terms(side, scope))

    step.on_each_cell(collect)
    fractions = substitutions_for(dict.fromkeys(series_in(terms)))
    witness = tuple(over(*(factored_tree(QQ["x"](p.list())) for p in pair)) for pair in fractions)
    return derivation.add(Step("automaton", goal, witness=witness))


def _by_cone(derivation: Derivation, goal: Goal) -> int:
    search = ConeSearch(derivation, goal)
    try:
        with budget(share=_SHARE):
            return search.prove()
    except Counterexample:
        raise
    except GaveUp:
        with suppress(OutOfTime), budget(share=_SHARE):
            search.find_failure()
        raise


def _divisors(derivation: Derivation, tree: Node) -> Iterator[Node]:
    """Iterate over the divisors in a claim that the checker cannot take as they stand."""
    for part, divides in zip(tree.parts, tree.value) if tree.kind == "product" else ():
        nodes = list(derivation.language.resolved(part).walk())
        is_sum = part.kind == "sum" and any(node.kind in ("call", "power") for node in nodes)
        if divides and (is_sum or any(node.kind in ("coefficient", "indexed") for node in nodes)):
            yield part
    for part in tree.parts if tree.kind in (*ARITHMETIC, "relation") else ():
        yield from _divisors(derivation, part)


def _by_fractions(derivation: Derivation, goal: Goal) -> int:
    divisors = list({own.flattened(): own for own in _divisors(derivation, goal.claim)}.values())
    if not divisors:
        raise GaveUp("no cone was found that holds its terms")
    left, right = (as_one_fraction(side, divisors) for side in goal.claim.parts)
    cleared = goal.claim.with_parts(
        own.top_over(left.divisors | right.divisors, divisors) for own in (left, right)
    )
    try:
        others = [
            _as_it_stands(derivation, Goal(related(own, ">", 0), goal.range)) for own in divisors
        ]
    except Counterexample:
        raise GaveUp("it divides by a number that is not always positive") from None
    first = _as_it_stands(derivation, Goal(cleared, goal.range))
    return derivation.add(Step("fractions", goal, (first, *others)))


def _as_it_stands(derivation: Derivation, goal: Goal) -> int:
    """Return the position of a goal by one of the rules that decide its kind."""
    provers: list[Prover] = [by_rule("period"), _by_automaton]
    if goal.claim.kind == "relation" and any(_divisors(derivation, goal.claim)):
        provers = [by_rule("signs"), _by_fractions]
    elif goal.claim.kind == "relation":
        provers = [by_rule("signs"), *[_by_cone] * (len(goal.indices) == 1)]
    return _first_decision(partial(prover, derivation, goal) for prover in provers)


def _by_substitution(derivation: Derivation, goal: Goal, other: Restatement) -> int:
    """Return the position of a goal, from another form of it. That is decided first, as it is less often reached."""

    def equations() -> list[int]:
        try:
            return [by_any_prover(derivation, equation(*pair, goal.range)) for pair in other.pairs]
        except Counterexample:
            raise GaveUp("one of its parts was not seen to be a known sequence") from None

    try:
        first = _as_it_stands(derivation, Goal(other.claim, goal.range))
    except Counterexample:
        equations()
        raise
    return derivation.add(Step("substitution", goal, (first, *equations())))


def by_relation_provers(derivation: Derivation, goal: Goal) -> int:
    """Return the position of a congruence or an inequality, or raise its first failure; or give up."""
    language, boxes = (
        derivation.language.hiding(goal.indices),
        derivation.inference(Step("values", goal)).bounds(),
    )
    firsts = [low for box in boxes for low, _ in box.values()]
    others = chain(
        in_binomials(language, goal) if goal.claim.kind != "relation" else (),
        in_series(language, goal, int(min(firsts)))
        if len(goal.indices) == 1 and min(firsts) > -inf
        else (),
    )
    attempts = (partial(_by_substitution, derivation, goal, other) for other in others)
    direct = (partial(prover, derivation, goal) for prover in (by_rule("values"), _as_it_stands))
    last = [partial(by_majorant, by_relation_provers, derivation, goal)]
    return _first_decision(chain(direct, attempts, last * (goal.claim.kind == "relation")))
