r"""
What the first terms can prove: that two series differ.
"""

from __future__ import annotations

from ...base.fields.domain import Domain
from ...base.fields.exact import Parametric
from ...base.support.bounded import has_time
from ...base.support.caches import read_ahead
from ...base.support.truth import NO
from ...recipes.expansion import expand
from ...recipes.recipe import Recipe

#: Nearly all unequal series differ within so many terms, which cost less than any proof.
FIRST_LOOK = 8


def differ(domain: Domain, a: Recipe, b: Recipe, n: int) -> bool:
    """Return whether ``a`` and ``b`` certainly differ within ``n`` terms that both know, as far as the budget lasts."""
    count, n = 0, int(min(n, a.prec, b.prec))

    def differ(m: int) -> tuple[int, bool]:
        p, q = expand(a, m), expand(b, m)
        if domain.decides and p == q:
            return m, False
        indices = range(count, max(p.degree(), q.degree()) + 1)
        return m, any(domain.are_equal(p[i], q[i]) is NO for i in indices)

    # Terms with parameters swell so fast that four times as many could outlast any budget.
    growth = 1.25 if isinstance(domain, Parametric) else 4
    while count < n and (not count or has_time()):
        count, found = read_ahead(differ, count + 1, min(max(int(growth * count), FIRST_LOOK), n))
        if found:
            return True
    return False


def is_nonzero(a: Recipe) -> bool:
    """Return whether a first look shows a term that is not zero."""
    first = expand(a, int(min(a.floor + FIRST_LOOK, a.prec)))
    return a.working.first_nonzero(first) is not None
