"""Each fast route is the one that runs at the sizes that test it, and gives a closed formula."""

import pytest

from sage_riordan import GeneratingFunctionRing
from sage_riordan import riordan_arrays as A

from routes import by
from sage_names import QQ, binomial, catalan_number, factorial, fibonacci, stirling_number2
from samples import QQ_ROOT5, QQ_T, G, S, catalan, x


def ballot(n, k):
    return QQ(k + 1) * binomial(2 * n - k, n) / (n + 1)


def bessel(n, k):
    return factorial(2 * n - k) / (factorial(k) * factorial(n - k) * 2 ** (n - k))


@pytest.mark.parametrize(
    ("route", "build", "n", "entry"),
    [
        ("by_products", A.Pascal, 10, binomial),
        ("ordinary_rows", A.Pascal, 104, binomial),
        ("ordinary_rows", A.Catalan, 104, ballot),
        ("ordinary_rows", lambda: A.Pascal(QQ_T), 26, binomial),
        ("_by_stencil", A.Stirling2, 34, stirling_number2),
        ("_is_proved", A.Stirling2, 210, stirling_number2),
        ("_unrolled", lambda: A.Stirling2(QQ_T), 34, stirling_number2),
        ("_mixed_rate", A.Bessel, 34, bessel),
    ],
)
def test_rows(route, build, n, entry):
    assert by(route, lambda: build().rows(n))[-1] == [entry(n - 1, k) for k in range(n)]


def test_leftward_products():
    dense = S([2] + [i**3 % 11 - 5 for i in range(1, 210)])
    rows = by("by_leftward_products", lambda: G.from_classical(1, x / dense).rows(210))
    assert rows[209][2] == (dense.expand(208) ** -2)[207]


@pytest.mark.parametrize(
    ("route", "build", "entry"),
    [("_row_of_fraction", A.Pascal, binomial), ("_row_by_lagrange", A.Catalan, ballot)],
)
def test_a_lone_row(route, build, entry):
    assert by(route, lambda: build().row(103)) == [entry(103, k) for k in range(104)]


def test_a_far_entry():
    assert by("_row_series", lambda: A.Catalan()[2000, 1000]) == ballot(2000, 1000)
    assert by("far_term", lambda: A.Pascal()[2000, 1000]) == binomial(2000, 1000)


def test_terms():
    assert by("unrolled", lambda: catalan()[:500])[-1] == catalan_number(499)
    assert by("hypergeometric_term", lambda: catalan()[20000]) == catalan_number(20000)
    far = by("_split_number", lambda: (catalan() / (1 - x))[20000])
    assert far - (catalan() / (1 - x))[19999] == catalan_number(20000)
    assert by("far_coefficient", lambda: S("x/(1-x-x^2)")[1000]) == fibonacci(1000)


def test_kernels():
    bell = by("_by_matrix", lambda: x.exp()(x.exp() - 1)[:70])
    assert bell[69] * factorial(69) == sum(stirling_number2(69, k) for k in range(70))
    for field, route in ((QQ_ROOT5, "_number_field_product"), (QQ_T, "_parametric_product")):
        e = (field.gen() * GeneratingFunctionRing(field).gen()).exp()
        assert by(route, lambda e=e: (e * e)[:40])[39] == (2 * field.gen()) ** 39 / factorial(39)
    tree = by("_newton", lambda: S.fixed_point(lambda y: x * y.exp())[:30])
    assert tree[29] == QQ(29) ** 28 / factorial(29)
