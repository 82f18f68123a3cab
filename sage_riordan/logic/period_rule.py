"""The rule for a congruence in one index whose terms are periodic."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial, reduce
from math import inf, lcm

from .argument_reading import Scope
from .cells import index_of
from .congruences import Congruence, as_congruence, congruence_of, implied
from .goals import require
from .inference import Inference
from .periodic_sums import SHORT_RAY, PeriodicSum

#: A longer period than this is not listed, if the zeros in it can be found without that.
_LONG_PERIOD = 10**5


def _first_failure(step: Inference, parts: Sequence[Congruence], scope: Scope) -> int | None:
    """Return the first value of the index at which the goal fails on a ray, or on a finite part of one."""
    (index,), ray, translator = step.indices, scope.cell, step.reading.translator
    require(ray.least(index_of(index)) > -inf, "its range has no first index")
    low, high = int(ray.least(index_of(index))), ray.greatest(index_of(index))
    sums = [
        PeriodicSum(step.ring, translator.terms(p.formula, scope), index, ray, p.m) for p in parts
    ]
    later = None
    if high - low < SHORT_RAY:
        count = int(high) - low + 1
    elif len(parts) == 1 and parts[0].is_zero:
        count = sums[0].order
    else:
        starts, periods = zip(*(own.period() for own in sums))
        start, period = max(low, *starts), lcm(*periods)
        if period > _LONG_PERIOD and len(parts) == sums[0].scale == 1:
            period, later = 0, sums[0].first_zero(start, period)
        count = start - low + period
    step.sizes.append(count if high == inf else 0)
    columns = (
        map(partial(p.holds, own.scale), own.values(low, count)) for p, own in zip(parts, sums)
    )
    truths = (reduce(partial(implied, step.goal.claim), own) for own in zip(*columns))
    first = next((n for n, holds in enumerate(truths, low) if not holds), later)
    return first if first is not None and first <= high else None


def by_period(step: Inference) -> None:
    """Modulo `m`, the terms obey a recurrence with constant coefficients. So finitely many values tell all."""
    require(len(step.indices) == 1, "a period needs one index")
    claim, failures = step.goal.claim, list[Mapping[str, int]]()
    first, *others = claim.parts if claim.kind == "iff" else [claim]
    parts = [congruence_of(step, first), *(as_congruence(step, part, 2) for part in others)]

    def job(scope: Scope) -> None:
        if (n := _first_failure(step, parts, scope)) is not None:
            failures.append(scope.point({step.indices[0]: n}))

    step.on_each_cell(job)
    step.require_none_of(failures)
