"""The series that a linear recurrence and its initial terms define."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import count, takewhile

from ...base.fields.domain import Domain, WorkingDomain
from ...base.support.memory import require_count
from ...base.support.poles import Pole
from ...base.support.types import Coefficient
from ...recipes.recipe import Recipe
from ...summation.recurrence_reader import LinearRule, linear_rule, listed_rule
from ...text.syntax.building import ALWAYS, letters, number
from ...text.syntax.from_objects import is_symbolic
from ...text.syntax.tree import Node
from ...text.terms.lines import stated_start, subject_name
from ...theories.calculus import operations as ops
from ...theories.calculus.recognition import recognised
from ...theories.holonomic.given_recurrences import series_of_recurrence
from .given_names import Where
from .initial_terms import InitialTerms, terms_by_index
from .term_formulas import Definition, reading_domain


def _recurrence_in(
    domain: Domain, source: object, where: Where | None
) -> tuple[LinearRule, int | None, dict[int, Coefficient]]:
    """Return a recurrence, the `n` from which it is said to hold, and the terms that stand beside it."""
    if isinstance(source, (list, tuple)) and not isinstance(source, Node):
        return listed_rule(domain, source), None, {}
    if not (isinstance(source, (str, Node)) or is_symbolic(source)):
        raise TypeError(
            "give a recurrence as text, such as 'a(n) = a(n-1) + a(n-2)', or as a list of coefficients"
        )
    line = Definition(domain, source, where)
    rule, name = line.rules[0], line.name or subject_name([line.rules[0].right], 1)
    if name is None:
        raise ValueError("a recurrence names its terms, as in '(n+1) a(n) = (4n-2) a(n-1)'")
    if len(line.rules) > 1:
        raise line.rules[1].right.error("give one recurrence; satisfies() checks the others")
    rule = rule._replace(left=number(0)) if rule.left == Node("indexed") else rule
    names = [n for n in letters(rule.left, rule.right) if n not in line.language.parameters]
    letter = "n" if "n" in names or not names else names[0]
    if (start := stated_start(rule.condition, letter)) is None and rule.condition != ALWAYS:
        raise rule.condition.error("the range of a recurrence must be one such as n >= 2")
    return (
        linear_rule(line.language, rule, name, letter),
        start,
        {n: c for (n,), c in line.values.items()},
    )


def _earlier_terms(
    working: WorkingDomain, rule: LinearRule, start: int | None, given: Mapping[int, Coefficient]
) -> dict[int, Coefficient]:
    """Return the terms before the first that is given: by the recurrence while it has them, and then 0."""
    first, order = min(given), len(rule.rows) - 1
    require_count("max_terms", first, "an initial term")
    if missing := [n for n in range(first, first + order) if n not in given]:
        raise ValueError(
            f"the recurrence needs {order} initial terms; term {missing[0]} is missing"
        )
    found = dict(given)
    for m in reversed(range(first)):
        if not rule.rows[0](m) or (start is not None and m < start + rule.low):
            break
        try:
            rest = rule.forcing_at(m)
        except Pole:
            break
        rest += sum(row(m) * found[m + i] for i, row in enumerate(rule.rows) if i)
        found[m] = -rest / rule.rows[0](m)
    return {n: found.get(n, working.work.zero()) for n in range(first)}


def recipe_of_recurrence(
    domain: Domain, source: object, initial: InitialTerms | None, where: Where | None = None
) -> Recipe:
    """Return the series with these first terms, and then those that a recurrence gives."""
    own = reading_domain(domain)
    rule, start, in_text = _recurrence_in(own, source, where)
    beside = terms_by_index(
        own, getattr(source, "initial_terms", ()) if initial is None else initial
    )
    given = {**in_text, **beside}
    if given and min(given) > 0:
        given.update(_earlier_terms(own.working, rule, start, given))
    values = [given[n] for n in takewhile(given.__contains__, count())]
    order, earlier = len(rule.rows) - 1, list(takewhile(given.__contains__, count(-1, -1)))
    # Terms before the first serve to compute the first ones.
    while -len(earlier) <= (m := len(values) - order) < 0 and (
        start is None or m >= start + rule.low
    ):
        window = [given[i] if i < 0 else values[i] for i in range(m, m + order)]
        known = sum(row(m) * c for row, c in zip(rule.rows, window)) + rule.forcing_at(m)
        if not rule.rows[-1](m):
            break
        values.append(-known / rule.rows[-1](m))
    first = len(values) - order
    if start is not None and first < start + rule.low:
        raise ValueError(
            f"the recurrence needs {start + rule.low + order} initial terms, since it holds from n = {start} on"
        )
    recipe = series_of_recurrence(rule.rows, rule.forcing(first), values)
    for n, value in [*in_text.items(), *beside.items()]:
        if n >= 0 and ops.term(recipe, n) != value:
            raise ValueError(
                f"the text gives term {n} as {own.lower(value)}, but the rest makes it {own.lower(ops.term(recipe, n))}"
            )
    return ops.carry(recognised(recipe), own, domain)
