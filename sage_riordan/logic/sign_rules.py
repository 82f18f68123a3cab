"""The rules for inequalities between rational numbers. Each is about `D`, the greater side less the smaller."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from math import inf

from sage.rings.rational_field import QQ

from ..base.support.bounded import require_time
from ..base.support.types import Coefficient
from ..text.syntax.building import integer_in, minus, related
from ..text.syntax.tree import Node
from ..text.terms.tree_values import TreeValues
from .argument_reading import Scope, whole_scope
from .cells import NeedsCases, NeedsRemainders, index_of
from .goals import Goal, Refusal, Step, require
from .index_ring import small
from .inference import Inference
from .term_signs import Signs
from .term_systems import Rational, TermSystem, sign_from
from .term_values import TermValues

#: A cone may start so many indices into its range, and take steps of this length.
LATEST_CONE, LONGEST_STRIDE = 5000, 24


def excess(step: Inference, goal: Goal) -> tuple[Node, int]:
    """Return `D`, and the least sign that it may have."""
    claim = goal.claim
    require(
        claim.kind == "relation" and claim.value in (("<",), ("<=",), (">",), (">=",)),
        "its statement is no inequality",
    )
    require(step.language.domain.working.is_fast, "its numbers are not rational")
    (sign,) = claim.value
    return minus(*claim.parts[:: 1 if sign[0] == ">" else -1]), int("=" not in sign)


def by_signs(step: Inference) -> None:
    """On each part of the range, `D` is a sum of products whose factors have known signs."""
    D, least = excess(step, step.goal)
    signs, failures = Signs(step.reading.numbers, least), list[Mapping[str, int]]()

    def job(scope: Scope) -> None:
        failures.extend(list(signs.failures(step.reading.translator.terms(D, scope), scope)))

    step.on_each_cell(job)
    step.require_none_of(failures)


def has_sign(step: Inference, formula: Node, least: int, where: Node) -> bool:
    """Return whether the rule of signs shows that a formula has at ``least`` this sign, where a condition holds."""
    goal = Goal(related(formula, ">" if least else ">=", 0), where)
    with suppress(Refusal):
        by_signs(Inference(step.reading, Step("signs", goal)))
        return True
    return False


class RayOfTerms:
    """The ``terms`` of `D` in one ``index`` from ``first`` on, which covers the range of a step."""

    def __init__(self, step: Inference) -> None:
        D, self.least = excess(step, step.goal)
        require(len(step.indices) == 1, "a cone needs one index")
        (self.index,) = step.indices
        first = min((box[self.index][0] for box in step.bounds()), default=-inf)
        require(first > -inf, "its range has no first index")
        self.first, self._step, self._values = int(first), step, TermValues(step.ring)
        try:
            self.terms = step.reading.translator.terms(D, self.scope(self.first))
        except NeedsRemainders:
            raise Refusal("its terms depend on a remainder of the index") from None
        self._known: dict[int, Coefficient] = {}

    def scope(self, start: int) -> Scope:
        return whole_scope([self.index]).given(index_of(self.index).plus(-start))

    def values(self, start: int, stop: int) -> list[Coefficient]:
        for n in reversed(range(start, stop)):  # so that each series is expanded once
            require_time()
            if n not in self._known:
                self._known[n] = self._values.at(self.terms, {self.index: n})
        return [self._known[n] for n in range(start, stop)]

    def require_before(self, stop: int) -> None:
        """Refuse unless the claim holds in its range before an index."""
        values = self.values(self.first, self.first + small(stop - self.first, LATEST_CONE))
        self.require_outside([n for n, c in enumerate(values, self.first) if c.sign() < self.least])

    def require_outside(self, places: Sequence[int]) -> None:
        """Refuse if one of some indices, at which `D` has the wrong sign, lies in the range."""
        in_range = partial(TreeValues(self._step.language).holds_at, self._step.goal.range)
        self._step.require_none_of(list(filter(in_range, ({self.index: n} for n in places))))

    def lies_in(self, operators: Sequence[Sequence[Rational]], stride: int, start: int) -> bool:
        """Return whether some combinations of the values of `D` have its least sign, at a whole stride of indices."""
        values = self.values(start, start + stride + max(map(len, operators)))
        return all(
            QQ(sum(c(start + i) * value for c, value in zip(operator, values[i:]))).sign()
            >= self.least
            for operator in operators
            for i in range(stride)
        )


def cone_weights(
    system: TermSystem, operators: Sequence[Sequence[Rational]], stride: int
) -> list[list[Rational]] | None:
    """Return `D`, and each `u_i` one stride later, as combinations of the `u_i`; if they are such."""
    basis = system.applied(operators)
    return system.weights(basis, [system.vector, *(system.shifted(u, stride) for u in basis)])


def has_good_signs(weights: Sequence[Sequence[Rational]], start: int, least: int) -> bool:
    """Return whether no weight is negative from ``start`` on. For a strict claim, each row must have a positive one."""
    rows = ([sign_from(c, start) for c in row] for row in weights)
    return all(None not in row and (1 in row or not least) for row in rows)


def by_cone(step: Inference) -> None:
    r"""
    The witness is `N`, `h`, and for each `i` a list of the `c_j` in `u_i(n) = \sum_j c_j(n)\, D(n + j)`.

    From `N` on, `D(n)` and each `u_i(n + h)` are combinations of the `u_i(n)` with no negative weight. So the
    `u_i` stay in the cone in which they start, by induction. The values before `N` are computed.
    """
    ray = RayOfTerms(step)
    require(len(step.witness) > 2, "its witness is no cone")
    start, stride = (integer_in(tree) or 0 for tree in step.witness[:2])
    require(
        start >= ray.first and 0 < stride <= LONGEST_STRIDE,
        "its witness has no start in the range, or no stride",
    )
    ray.require_before(start)
    rows, translator = (
        (row.parts if row.kind == "list" else [row] for row in step.witness[2:]),
        step.reading.translator,
    )
    try:
        system = TermSystem(step.reading.numbers, ray.terms, ray.index, start)
        operators = [
            [system.rational(translator.function(c, ray.scope(start))) for c in row] for row in rows
        ]
    except (NeedsCases, NeedsRemainders):
        raise Refusal("it falls into cases from its start on") from None
    weights = cone_weights(system, operators, stride)
    require(weights is not None, "its cone does not hold the terms, or not their shifts")
    require(has_good_signs(weights or [], start, ray.least), "a weight may be negative")
    require(ray.lies_in(operators, stride, start), "its first values lie outside the cone")
