"""Sums against plain summation."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.misc.persist import dumps, loads
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from sage_riordan import GeneratingFunctionRing, RiordanGroup

S = GeneratingFunctionRing(QQ)


def C(n, k):
    return ZZ(n).binomial(k) if k >= 0 else 0


@pytest.mark.parametrize(
    "text",
    [
        "a(n) = Sum_{k=0..floor(n/2)} binomial(n-k,k) * binomial(2k,k)",
        "sum(k=0..n, C(n-k,k)*C(2*k,k))",
        "sum{k=0..floor(n/2), C(n-k,k)C(2k,k)}",
        "add(binomial(n-k,k)*binomial(2*k,k), k=0..n)",
        "Sum[Binomial[n-k,k] Binomial[2k,k], {k, 0, n}]",
        r"sum(k=0, n\2, binomial(n-k,k)*binomial(2*k,k))",
        r"\sum_{k=0}^{\lfloor n/2 \rfloor} \binom{n-k}{k} \binom{2k}{k}",
        "sum(binomial(n-k,k)*binomial(2*k,k), k, 0, n)",
    ],
)
def test_one_sum_in_each_notation(text):
    s = S.from_formula(text)
    assert s.equals("1/sqrt((1 - x)*(1 - x - 4*x^2))") is True and loads(dumps(s)) == s


def test_an_unevaluated_sum_of_sage():
    from sage.functions.other import binomial, symbolic_sum

    n, k = SR.var("n, k")
    assert S.from_formula(symbolic_sum(binomial(n, k) ** 2, k, 0, n))[:5] == [1, 2, 6, 20, 70]


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("Sum_{k=0..n} binomial(2,k) k^2", lambda n, k: C(2, k) * k**2),
        (
            "Sum_{k=0..n} (-1)^k binomial(7,k) binomial(7,n-k)",
            lambda n, k: (-1) ** k * C(7, k) * C(7, n - k),
        ),
        ("Sum_{k=0..n} C(n,k)^2 C(n+k,k)^2", lambda n, k: C(n, k) ** 2 * C(n + k, k) ** 2),
        ("Sum_{k=0..n} C(n,k) k^(n-k)", lambda n, k: C(n, k) * k ** (n - k)),
        (
            "Sum_{k=0..n} Sum_{j=0..k} C(n,j) C(k,j)",
            lambda n, k: sum(C(n, j) * C(k, j) for j in range(k + 1)),
        ),
        ("hypergeom([-n, n+1], [1], -1)", lambda n, k: C(n, k) * C(n + k, k)),
        ("[x^n] (1 + x + x^2)^n", lambda n, k: C(n, 2 * k) * C(2 * k, k)),
    ],
)
def test_first_and_far_terms(text, term):
    s = S.from_formula(text)
    assert all(s[n] == sum(term(n, k) for k in range(n + 1)) for n in (*range(18), 130))


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        ("Sum_{k=0..n} binomial(n,k)/(k+1)", "(2^(n + 1) - 1)/(n + 1), for n >= 0"),
        ("Sum_{k=0..n} k*k!", "(n + 1)! - 1, for n >= 0"),
    ],
)
def test_closed_forms(text, formula):
    assert repr(S.from_formula(text).formula()) == formula


def test_bad_sums():
    with pytest.raises(ValueError, match="k = 3"):
        S.from_formula("Sum_{k=0..n} 1/(k-3)")
    with pytest.raises(ValueError, match="end"):
        S.from_formula("Sum_{k>=0} binomial(n+k,k)")


def test_an_array_from_a_sum():
    T = RiordanGroup(QQ).from_formula("T(n,k) = Sum_{j=0..n-k} C(k,j)*C(n-j,k)")
    assert T.row(4) == [1, 7, 13, 7, 1]


def test_equations_as_text():
    assert S.fixed_point("G.f. A(x) satisfies A(x) = 1 + x*(1+x)*A(x)^2.")[:5] == [1, 1, 3, 9, 31]
    assert S.fixed_point("A(x) = 1 + u*A(x)^2, where u = x*(1+x)")[:5] == [1, 1, 3, 9, 31]
    with pytest.raises(ValueError, match="start"):
        S.fixed_point("A(x)^2 = 1 + x*A(x)")
    assert S.fixed_point("A(x)^2 = 1 + x*A(x)", start=-1)[:2] == [-1, QQ((1, 2))]


form = st.tuples(st.integers(0, 2), st.integers(-1, 1), st.integers(-3, 12))


@given(form, form, st.integers(-2, 4), st.integers(-3, 9), st.sampled_from([1, -1, 2, 1000003]))
def test_random_sums_with_shifted_limits(first, second, low, high, base):
    (a, b, c), (d, e, f) = first, second
    s = S.from_formula(
        f"Sum_{{k={low}..n+({high})}} ({base})^k * binomial({a}*n + ({b})*k + ({c}), k)"
        f" * binomial({d}*n + ({e})*k + ({f}), n - k)"
    )
    for n in (*range(16), 45):
        terms = (
            QQ(base) ** k * C(a * n + b * k + c, k) * C(d * n + e * k + f, n - k)
            for k in range(low, n + high + 1)
        )
        assert s[n] == sum(terms)
