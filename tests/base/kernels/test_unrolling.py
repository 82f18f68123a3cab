from itertools import islice

import pytest

from sage_riordan.base.kernels import recurrences
from sage_riordan.base.kernels.recurrences import far_term, split_term, unrolled

from sage_names import QQ, ZZ, binomial, fibonacci, legendre_P, polygen

n = polygen(QQ)


def test_a_sequence_may_leave_the_integers():
    terms = unrolled([n - QQ((1, 2)), n + 1], [QQ(16)])
    assert list(islice(terms, 12)) == [16 * binomial(QQ((1, 2)), k) for k in range(12)]


def test_binary_splitting():
    assert far_term([n + 1, -n - 2], [QQ((1, 3))], 5000) == QQ((1, 3 * 5001))
    assert far_term([n**0, n**0, -(n**0)], [QQ(0), QQ(1)], 17000) == fibonacci(17000)


def by_the_recurrence(recurrence, initial, count):
    terms, (*lower, leading) = list(initial), recurrence
    while len(terms) < count:
        m = len(terms) - len(lower)
        terms.append(-sum(q(m) * a for q, a in zip(lower, terms[m:])) / leading(m))
    return terms


RECURRENCES = {
    "whole terms": ([3 * n + 3, 2 * n + 5, -n - 4], [1, 1]),
    "fractions": ([n + 2, n**2 - 7, -(n + 1) * (2 * n + 3)], [QQ((1, 3)), 5]),
    "order 3, with a gap": ([n + 1, 0 * n, n / 2, 3 * n + 1], [0, 1, QQ((2, 7))]),
    "a common factor, zero at the start": ([(n - 1) * (n + 1), n - 1, (1 - n) * (n + 5)], [9, 8, 7, 6]),
    "terms that end": ([n - 40, 0 * n, n**2 + 1], [1, QQ((1, 2))]),
    "monic": ([n + 1, n**0, -(n**0)], [1, 1]),
    "a degree above a block's": ([n**70 + 1, n**0, n + 1], [1, QQ((1, 5))]),
    "order 1": ([n**2 + 2, -3 * n - 1], [4, 2]),
}  # fmt: skip


@pytest.mark.parametrize("name", RECURRENCES)
def test_terms_in_turn_and_alone(name, monkeypatch):
    recurrence, initial = RECURRENCES[name][0], list(map(QQ, RECURRENCES[name][1]))
    terms = by_the_recurrence(recurrence, initial, 334)
    assert list(islice(unrolled(recurrence, initial), 334)) == terms
    monkeypatch.setattr(recurrences, "_SPLITTING_FROM", 0)
    for m in (4, 5, 33, 65, 66, 67, 130, 333):
        assert far_term(recurrence, initial, m) == terms[m]


@pytest.mark.parametrize("stop", [1, 2, 15, 16, 17, 77])
def test_binary_splitting_of_polynomials(stop):
    y = polygen(ZZ, "y")
    m = polygen(y.parent(), "m")
    top, bottom = split_term([m + 1, -y * (2 * m + 3), m + 2], [y**0, y], 0, stop)
    assert top / bottom == legendre_P(stop + 1, y)
