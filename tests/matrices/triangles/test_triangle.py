"""Triangles and DELTA against plain matrices and a plain continued fraction."""

import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.matrix.constructor import matrix
from sage.misc.unknown import Unknown
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF

from sage_riordan import (
    PrecisionError,
    RiordanGroup,
    Triangle,
    deleham_delta,
    riordan_array,
    riordan_arrays,
)

N = 6
P, D, S2 = riordan_arrays.Pascal(), riordan_arrays.Delannoy(), riordan_arrays.Stirling2()
NARAYANA = "[1,0,1,0,1,0,...] DELTA [0,1,0,1,0,1,...]"
MAKERS = [
    lambda: P,
    lambda: S2,
    lambda: Triangle("1/(1 - x - xy - x^2 y^2)"),
    lambda: Triangle("exp(x + xy + x^2)", exponential=True),
    lambda: Triangle(lambda n, k: n + k + 1),
    lambda: Triangle(D.rows(N + 1)),
    lambda: riordan_array("(1/(1-2x) | 1 + x, x/(1-x))"),
    lambda: riordan_array("1/(1-x)", "x + x^2", weights="n + 1"),
    lambda: deleham_delta("[1,1,1,...] DELTA [1,0,0,0,...]"),
]


@settings(max_examples=25)
@given(st.sampled_from(MAKERS), st.sampled_from(MAKERS), st.integers(-3, 3))
def test_arithmetic_is_that_of_matrices(first, second, c):
    T, U = Triangle(first()), second()
    A, B = T.matrix(N), U.matrix(N)
    for found, expected in [
        (T + U, A + B),
        (T - U, A - B),
        (T * U, A * B),
        (U * T, B * A),
        (c * U, c * B),
        (QQ(c) / 2 * U, c * B / 2),
        (~T, ~A),
        (T**-2, A**-2),
    ]:
        assert found.matrix(N) == expected
    assert T.reversal().rows(N) == [row[::-1] for row in T.rows(N)]


@pytest.mark.parametrize("make", MAKERS[:4] + MAKERS[6:7] + MAKERS[8:])
def test_generating_functions_list_the_rows(make):
    T = Triangle(make())
    for U in (T + D, 3 * T.reversal() + P, D * T):
        F = U.bivariate_generating_function()
        assert [F[n].numerator().padded_list(n + 1) for n in range(N)] == U.rows(N)
        assert U.row_sums()[:N] == list(map(sum, U.rows(N)))
        assert pickle.loads(pickle.dumps(U)).rows(N) == U.rows(N)


def test_the_action_needs_no_formula():
    assert Triangle(lambda n, k: n + k)("1/(1-x)")[:4] == [0, 3, 9, 18]


def test_proofs_and_their_absence():
    assert (P + D - P).riordan().equals(D) is True
    assert (S2 + S2).riordan().equals(riordan_array("[2, e^x - 1]")) is True
    assert RiordanGroup(QQ)("(1, x) + (1, x)").equals(riordan_array("(2, x)")) is True
    assert (~(2 * D) * D * 2).equals(P**0) is True
    assert Triangle("1/(1 - x - xy) + x^70").equals(P) is False
    with pytest.raises(ValueError, match=r"entry \(50, 3\)"):
        Triangle("1/(1 - x - xy) + x^50 y^3").riordan()
    function = Triangle(lambda n, k: P[n, k])
    assert function.equals(P) is Unknown
    with pytest.raises(ValueError, match="cannot tell"):
        function.riordan()


def test_other_variables_and_far_rows():
    assert Triangle("1/(1 - t - t u)", name="u").equals(Triangle("1/(1 - z - zy)")) is True
    assert Triangle(lambda n, k: n * k)[10**6, 3] == 3 * 10**6
    assert (3 * P - P.reversal())[3000, 2] == 3000 * 2999


def test_bad_input_is_refused():
    with pytest.raises(ValueError, match="no lower triangular"):
        Triangle("1/(1 - x y^2)")
    with pytest.raises(ValueError, match="no inverse"):
        ~(P - D)
    with pytest.raises(PrecisionError):
        (Triangle(P.rows(3)) * D).row(3)


def test_fields_and_parameters():
    T = Triangle("1/(1 - ax - xy)") + riordan_array("(1, bx)", base_ring=QQ["a,b"].fraction_field())
    assert T.subs(a=1, b=2).rows(3) == [[2], [1, 3], [1, 2, 5]]
    assert T.subs(a=1, b=0).equals(P + riordan_array("(1, 0)")) is True
    assert Triangle("1/(1 - x/3 - xy)").change_ring(RDF).row(1) == [RDF(1) / 3, 1]
    assert (RiordanGroup(RDF).pascal() / 4).row(2) == [0.25, 0.5, 0.25]


values = st.lists(st.integers(-2, 2), max_size=3)


@settings(max_examples=25)
@given(values, values, st.lists(st.integers(-1, 2), min_size=4, max_size=4))
def test_delta_is_the_continued_fraction(r, s, tails):
    r, s = r + tails[:2] * 3, s + tails[2:] * 3
    R = PowerSeriesRing(QQ["y"], "x", default_prec=N + 1)
    fraction = R.one()
    for j in reversed(range(N)):
        fraction = ~(1 - (r[j] + s[j] * R.base_ring().gen()) * R.gen() * fraction).add_bigoh(N + 1)
    expected = [fraction[n].padded_list(n + 1) for n in range(N + 1)]
    exact = deleham_delta([*r, ...], [*s, ...])
    assert exact.rows(N + 1) == expected == deleham_delta(r, s).rows(N + 1)
    assert Triangle(exact.bivariate_generating_function()).rows(N + 1) == expected


def test_a_list_goes_on_only_after_three_repeats():
    T = deleham_delta("[1,2,3,3,...] DELTA [1,0,0,0,...]")
    assert T.row(4)[-1] == 1
    with pytest.raises(PrecisionError):
        T.row(5)
    with pytest.raises(ValueError, match="without 0-column"):
        deleham_delta("[1,1,1,...] DELTA [1,0,0,0,...] without 0-column")


def test_delta_and_the_riordan_group():
    T = deleham_delta("[0,1,1,1,...] DELTA [1,0,0,0,...]").riordan()
    assert T.equals(riordan_array("(1, (1 - sqrt(1-4x))/2)")) is True
    with pytest.raises(ValueError, match=r"entry \(\d, \d\)"):
        deleham_delta(NARAYANA).riordan()
    with pytest.raises(ValueError, match=r"entry \(3, 2\)"):
        deleham_delta("[0,1,0,1,0,1,...] DELTA [1,0,1,0,1,0,...]").riordan()


@pytest.mark.parametrize(
    "title",
    [
        "Triangle (read by rows); equal to (1,0,0,0,..) DELTA (1, 0, 0, 0 . . .)",
        "T(n,k) = [1,0,0,0,...] DELTA [1,0,0,0,...], where DELTA is the operator defined by A084938.",
    ],
)
def test_the_words_around_a_delta(title):
    assert deleham_delta(title).equals(P) is True


@pytest.mark.parametrize("size", [1, 24, 25, 61])
@pytest.mark.parametrize(
    "entry",
    [
        lambda n, k: (n * k) % 7 + (n == k),
        lambda n, k: QQ((n - 3 * k + 200, k % 4 + 1)),
        lambda n, k: n + 2**70 * k + 1,
    ],
    ids=["whole", "fractions", "long denominators"],
)
def test_quotients_of_several_blocks(entry, size):
    T = Triangle([[entry(n, k) for k in range(n + 1)] for n in range(size + 1)])
    M = matrix(QQ, size + 1, lambda n, k: entry(n, k) if k <= n else 0)
    assert (~T).matrix(size) == M[:size, :size].inverse()
    assert T.production_matrix(size) == M[:size, :size].inverse() * M[1:, :size]
