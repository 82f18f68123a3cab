r"""
The terms of a series with a recurrence of order 1, as one product.

Its quotient `a_{n+1}/a_n` is a rational function, and each factor `n + c` of that is the quotient of
`\Gamma(n + c)`. The formula is made in four steps.

1. Factors that are shifts of each other become one, and a rational function.
2. The values of `\Gamma` become factorials, by Gauss's multiplication formula, and else binomials.
3. Factorials `(a + b)!/(a!\, b!)` become binomials.
4. A constant and a geometric factor are fitted to two terms.

That is a candidate. It is returned once ``equals`` has proved its series to be the given one.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ

from ..base.kernels.integer_roots import natural_roots
from ..base.kernels.multivariate import factored
from ..base.support.bounded import GaveUp
from ..base.support.truth import YES
from ..base.support.types import Coefficient, FlatFraction, Row
from ..logic.cells import Cell
from ..logic.summands import Binomial, Factor, Factorial, Power, Term
from ..recipes.recipe import Recipe
from ..summation.indices import Indices
from ..summation.linear_forms import far_point
from ..summation.term_poles import poles
from ..summation.term_products import series_of_terms
from ..theories.holonomic.checking import first_terms
from ..theories.holonomic.hypergeometric_solutions import shift_between
from ..theories.holonomic.operators import ShiftEquation
from ..theories.proofs.equality import compare
from .term_trees import TermWriter

#: A candidate is held against so many terms past its start, before it is worth a proof.
_CHECKED = 8
#: An index from here on is past all the constants in a formula.
FAR = 10**9


def _standard_shift(
    indices: Indices, p: Polynomial, known: Iterable[Polynomial], first: int
) -> int:
    """Return the `s` for which a monic factor is `q(n + s)`, where `q` is `n + c` with `0 < c \\leq 1`, or else is ``known``."""
    c = indices.working.as_rational(p[0]) if p.degree() == 1 else None
    if c is not None and (c > -first or c not in ZZ):
        return int(c.ceil() - 1)
    others = (q for q in known if q.degree() == p.degree() and q != q.parent()([1, 1]))
    shifts = (shift_between(indices.working, p, q) for q in others)
    return next((s for s in shifts if s is not None), 0)


def _gamma_exponents(
    indices: Indices, ratio: FlatFraction, first: int
) -> tuple[FlatFraction, Counter[Coefficient]]:
    r"""Return `R`, and the `c` with their exponents, such that `R(n) \prod \Gamma(n + c)^e` has this ratio, but for a constant."""
    n, rational, exponents = indices.working.ring.gen(), indices.one, Counter[Polynomial]()
    for whole, sign in ((ratio.numerator(), 1), (ratio.denominator(), -1)):
        for p, e in ((indices.univariate(q).monic(), sign * e) for q, e in factored(whole)):
            if p.degree() > 0:
                shift = _standard_shift(indices, p, exponents, first)
                exponents[q := p(n - shift)] += e
                between = prod((q(n + i) for i in range(min(shift, 0), max(shift, 0))), n**0)
                rational *= indices.flat.from_fraction(between, n**0) ** (e if shift > 0 else -e)
    if any(e and q.degree() > 1 for q, e in exponents.items()):
        raise GaveUp(
            "the ratio of its terms has a factor that is not linear, so it is no product of factorials"
        )
    return rational, Counter({q[0]: e for q, e in exponents.items() if e})


def _as_factorials(
    indices: Indices, gammas: Counter[Coefficient]
) -> tuple[Counter[int], list[Factor]]:
    r"""Return the `m` with the exponents of `(mn)!`, and binomials: but for a power, they make up these values of `\Gamma`."""
    working, gammas = indices.working, Counter(gammas)
    denominators = (
        q.denominator() for q in map(working.as_rational, gammas) if q is not None and q > 0
    )
    counts, binomials = Counter[int](), list[Factor]()
    for m in range(int(max(denominators, default=1)), 1, -1):
        # By Gauss's multiplication formula, (mn)! has each Gamma(n + j/m) once.
        new = {gammas[working.work(QQ((j, m)))] for j in range(1, m) if math.gcd(j, m) == 1}
        if len(new) == 1 and (e := new.pop()):
            counts[m] = e
            gammas.subtract({working.work(QQ((j, m))): e for j in range(1, m + 1)})
    for (
        c,
        e,
    ) in gammas.items():  # Gamma(n + c) is n! times a binomial, but for a constant and a sign
        counts[1] += e
        if e and c != 1:
            own = indices.constant(c)
            top = -own if repr(own)[0] in "-(" else indices.of(indices.n) + own - 1
            binomials.append(Binomial(indices.n, top, e))
    return counts, binomials


def _in_binomials(indices: Indices, counts: Counter[int]) -> list[Factor]:
    """Return powers of each `(mn)!`, with a binomial wherever `(mn)!` stands against `(jn)!` and `((m - j)n)!`."""
    n, counts, found = indices.n, Counter(counts), list[Factor]()
    for m in sorted(counts, reverse=True):
        for j in range(m // 2, 0, -1):
            sign, below = 1 if counts[m] > 0 else -1, Counter([j, m - j])
            while counts[m] and all(-sign * counts[i] >= needed for i, needed in below.items()):
                found.append(Binomial(n.times(j), indices.of(n.times(m)), sign))
                counts.update({m: -sign, **{i: sign * needed for i, needed in below.items()}})
    return found + [Factorial(n.times(m), e) for m, e in counts.items() if e]


def _fitted(indices: Indices, term: Term, values: Row, first: int) -> Term:
    """Return a term times a constant and a geometric factor, with which it has two of these values."""
    here, following = indices.sequence([term], first, first + 2)[first:]
    if not (here and following and values[first] and values[first + 1]):
        raise GaveUp("its terms end too soon for a product of factorials")
    base = values[first + 1] * here / (values[first] * following)
    power = [Power(indices.n, indices.constant(base))] * (base != 1)
    return term.scaled(indices.constant(values[first] / (here * base**first)), *power)


def one_product(
    writer: TermWriter, recipe: Recipe, recurrence: ShiftEquation
) -> tuple[list[Term], int]:
    """Return the one term of a series with a recurrence of order 1, proved, and where it starts."""
    indices, (lower, upper), first = writer.indices, recurrence.rows, recurrence.first_regular()
    rational, gammas = _gamma_exponents(indices, indices.flat.from_fraction(-lower, upper), first)
    counts, binomials = _as_factorials(indices, gammas)
    first = max(
        [first, *(r + 1 for r in natural_roots(indices.univariate(rational.denominator())))]
    )
    values = first_terms(recipe, first + _CHECKED)
    term = _fitted(
        indices, Term(rational, (*binomials, *_in_binomials(indices, counts))), values, first
    )

    def exceptions(candidate: Term) -> int | None:
        """Return how many first terms a candidate gets wrong, if they are few."""
        for n in reversed(range(len(values))):
            with suppress(ZeroDivisionError):
                if indices.values.at([candidate], {indices.first: n}) == values[n]:
                    continue
            return n + 1 if n < first + _CHECKED // 2 else None
        return 0

    for candidate in (writer.shortest([term], far_point({indices.first: FAR}), exceptions), term):
        if candidate is None or (start := exceptions(candidate)) is None:
            continue
        if not poles(indices, candidate, Cell([indices.n.plus(-start)])):
            series = series_of_terms(indices, [candidate], values[:start])
            if compare(recipe.working, series, recipe) is YES:
                return [candidate], start
    raise GaveUp("no product of factorials was proved to give its terms")
