import pytest
from hypothesis import given

from sage_riordan import RiordanGroup

from sage_names import QQ, TestSuite, factorial
from samples import QQ_T, E, G, arrays, catalan, kinds, numbers, x

N = 7
pairs = kinds.flatmap(
    lambda kind: arrays(kind(QQ), lead=1).flatmap(
        lambda T: arrays(kind(QQ), lead=1).map(lambda U: (T, U))
    )
)


def matrix_log(M):
    return sum((1 - M) ** m / -m for m in range(1, M.nrows()))


def matrix_exp(L):
    return sum(L**m / factorial(m) for m in range(L.nrows()))


@pytest.mark.parametrize("group", [G, E], ids=str)
def test_the_suites_pass(group):
    TestSuite(group.lie_algebra()).run(raise_on_failure=True)
    TestSuite(group.pascal().log()).run(raise_on_failure=True)


@given(pairs, numbers())
def test_the_algebra_is_that_of_matrices(pair, r):
    (T, U), (a, b) = pair, (matrix_log(T.matrix(N)) for T in pair)
    assert T.log().matrix(N) == a
    assert (r * T.log() - U.log()).exp().matrix(N) == matrix_exp(r * a - b)
    assert T.log().bracket(U.log()).matrix(N) == a * b - b * a
    assert (T**r).matrix(N) == matrix_exp(r * a)


@pytest.mark.parametrize("order", [2, 3, 9])
def test_a_logarithm_and_a_root_of_many_rows(order):
    T = G.from_classical(1 / (1 - x - x**3 / 2), x + x**order / (3 - x))
    assert T.log().matrix(40) == matrix_log(T.matrix(40))
    assert (T ** QQ((1, 3))).matrix(70) ** 3 == T.matrix(70)


def test_a_closed_form_that_only_fits_the_first_terms_is_not_taken():
    for T in (G(1, 1 - x + x**22), G(1 + x**22, 1 - x), G.from_classical(1 + x, x + x**22)):
        L = matrix_log(T.matrix(26))
        assert T.log().matrix(26) == L
        assert (T ** QQ((1, 2))).matrix(26) == matrix_exp(L / 2)


def test_known_powers():
    t, c = QQ_T.gen(), catalan()
    assert (G.pascal() ** t).equals(RiordanGroup(QQ_T)(1, [1, -t])) is True
    root = G.from_classical(c, x * c) ** QQ((1, 2))
    assert root.column(0)[:6] == [QQ(q) for q in ("1", "1/2", "3/4", "3/2", "55/16", "545/64")]


def test_off_the_unit_diagonal():
    for call in (G(2, 1).log, G(2, 2 - x).log, lambda: G(1, -1) ** QQ((1, 2))):
        with pytest.raises(ValueError, match="unit diagonal"):
            call()
