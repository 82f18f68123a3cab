"""Lone rows, far entries and residues come by their own routes, and agree with the triangle."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sage_riordan import GeneratingFunctionRing as GF
from sage_riordan import riordan_array
from sage_riordan.riordan.rows import power_sums

from routes import by, functions_run
from sage_names import QQ, ZZ, factorial, matrix
from samples import QQ_AB, G, S, x

N = 320


def column_entry(T, n, k):
    weight = QQ(factorial(n)) / factorial(k) if T.is_exponential() else 1
    return weight * (T.d().expand(n + 1) * T.h().expand(n + 1) ** k)[n]


@pytest.mark.parametrize(
    ("route", "text"),
    [
        ("_row_by_recurrence", "(1/(1-x), x(1+x)/(1-x))"),
        ("_row_by_recurrence", "(1/(2-x), x/(3+x^2))"),
        ("_row_by_recurrence", "[exp(-x^2), 2x]"),
        ("_row_by_recurrence", "[1/sqrt(1-2x), 1-sqrt(1-2x)]"),
        ("split_term", "[1/(1-x), log(1+x/2)]"),
        ("split_term", "[1/2, arcsin(x)]"),
    ],
)
def test_a_lone_row(route, text):
    T = riordan_array(text)
    row, names = functions_run(lambda: T.row(N))
    assert route in names and not names & {
        "_row_of_fraction",
        "_row_by_lagrange",
        "exponential_rows",
    }
    assert row == riordan_array(text).rows(N + 1)[N] and row[2] == column_entry(T, N, 2)


@pytest.mark.parametrize(
    "text",
    ["[(1+x)e^x, (e^(2x)-1)/2]", "[1, e^(x/2)-e^(-x/3)]", "[cos(x), sin(x)]", "[sin(x), sin(3x)]"],
)
def test_entries_as_sums_of_powers(text):
    T = riordan_array(text)
    for k in (4, 5):
        assert by("power_sums", lambda k=k: riordan_array(text)[N, k]) == column_entry(T, N, k)
    assert T._far._power_sums is not None


@given(
    st.lists(st.tuples(st.sampled_from([*range(-12, 31), 1009, 2 * 1013, 1009 * 1013]), st.integers(-3, 3))),
    st.integers(0, 7),
)  # fmt: skip
def test_a_sum_of_powers_through_the_primes(pairs, n):
    found = power_sums._sum_of_powers([(ZZ(b), ZZ(w)) for b, w in pairs], n)
    assert found == sum(w * b**n for b, w in pairs)


def test_a_late_perturbation_takes_no_shortcut():
    T = riordan_array("[1, e^x - 1 + x^250]")
    assert T[N, 3] == T.rows(N + 1)[N][3] == column_entry(T, N, 3)


@pytest.mark.parametrize(
    ("route", "text"),
    [("_by_convolution", "(1/(2-x), (1-sqrt(1-4x))/2)"), ("_by_recurrence", "[sec(x), tan(x)]")],
)
def test_a_picture_of_residues(route, text):
    T = riordan_array(text)
    values = by(route, lambda: T.plot(110, modulus=7))[0].xy_data_array
    assert [list(values[n, : n + 1]) for n in range(110)] == [
        [int(c % 7) for c in row] for row in T.rows(110)
    ]


@given(st.lists(st.sampled_from([0, 0, 0, 1, -1, 2, 3]), min_size=13, max_size=13), st.booleans())
def test_hankel_determinants_with_zeros(choices, with_parameters):
    a, b = QQ_AB.gens() if with_parameters else (QQ("1/2"), 5)
    values = [{2: a, 3: 1 / (b + 1)}.get(c, c) for c in choices]
    ring, n = GF(QQ_AB) if with_parameters else S, 5 if with_parameters else 7
    hankel = matrix(ring.base_ring(), n, n, lambda i, j: values[i + j])
    assert ring(values).hankel_transform(n) == [hankel[:k, :k].det() for k in range(1, n + 1)]


@pytest.mark.parametrize("h", [x + x**2, x + 2 * x**4 - x**5, x + x**23])
def test_logarithms_and_roots_by_newton(h):
    T = G.from_classical(1 + x + x**3, h)
    step = T.matrix(24) - 1
    assert by("growth_rate", lambda: T.log().matrix(24)) == sum(
        -((-step) ** m) / m for m in range(1, 24)
    )
    assert (T ** QQ("1/3")).matrix(24) ** 3 == T.matrix(24)
