"""Triangles from their rules, against plain recursions in Python."""

from functools import cache
from math import comb, factorial

import pytest

from sage_riordan import (
    RiordanGroup,
    Triangle,
    riordan_array,
    riordan_arrays,
    riordan_options,
    riordan_series,
)

from sage_names import QQ, RR, dumps, loads

PASCAL = "T(n,k) = T(n-1,k-1) + T(n-1,k)"
EULERIAN = "T(n,k) = (k+1) T(n-1,k) + (n-k+1) T(n-1,k-1), T(0,0) = 1"
WITH_DIAGONAL = PASCAL + " + T(n-2,k-2), T(0,0) = 1"


def rows(rule, count=12, corner=1):
    """Return the rows of ``rule(T, n, k)``, with zeros outside the triangle."""

    @cache
    def T(n, k):
        return 0 if not 0 <= k <= n else rule(T, n, k) if n else corner

    return [[T(n, k) for k in range(n + 1)] for n in range(count)]


def pascal(T, n, k):
    return T(n - 1, k - 1) + T(n - 1, k)


@pytest.mark.parametrize(
    "text, rule",
    [
        (EULERIAN, lambda T, n, k: (k + 1) * T(n - 1, k) + (n - k + 1) * T(n - 1, k - 1)),
        (f"Triangle T(n,k), 0 <= k <= n, read by rows, defined by: {PASCAL}, T(n,0) = 2^n.", lambda T, n, k: pascal(T, n, k) if k else 2**n),
        (f"Triangle read by rows: T(n,0) = 1, T(n,n) = n + 1 and {PASCAL}, 0 < k < n.", lambda T, n, k: n + 1 if k == n else pascal(T, n, k)),
        (f"T(n,k) = 1 for k = 0 and k = n; otherwise {PASCAL} + 1", lambda T, n, k: pascal(T, n, k) + (0 < k < n)),
        (f"T(0,0) = 1; {PASCAL} for k = 0,1,...,n; T(n,k) = 0 for n or k < 0", pascal),
        (f"T(n,0) = T(n,n) = the n-th Catalan number, {PASCAL}", lambda T, n, k: pascal(T, n, k) if 0 < k < n else comb(2 * n, n) // (n + 1)),
        ("a(0,0) = 1, a(i,0) = a(i-1,i-1), a(i,j) = a(i,j-1) + a(i-1,j-1)", lambda T, n, k: T(n, k - 1) + T(n - 1, k - 1) if k else T(n - 1, n - 1)),
        ("T(n+1,k+1) = T(n,k) T(n,k+1) + 1, T(n,0) = 1", lambda T, n, k: T(n - 1, k - 1) * T(n - 1, k) + 1 if k else 1),
        ("k T(n,k) - n T(n-1,k-1) = 0, T(n,0) = 1", lambda T, n, k: comb(n, k)),
        ("T(n,k) = Sum_{j>=0} T(n-1,k-1+j), T(0,0) = 1", lambda T, n, k: sum(T(n - 1, j) for j in range(k - 1, n))),
        (PASCAL + " + [n = 0][k = 0]", pascal),
        ("T(2n,k) = n + 1, T(2n+1,k) = k", lambda T, n, k: k if n % 2 else n // 2 + 1),
        ("T(n,k) = k + 1 for k <= n/2, T(n,k) = T(n,n-k) for k > n/2", lambda T, n, k: min(k, n - k) + 1),
        ("Triangle t(n,m) = f(n)/(f(m) f(n-m)), read by rows, where f(n) = n!^2", lambda T, n, k: comb(n, k) ** 2),
        ("T(n,k) = C(n,k) = n!/(k! (n-k)!) = T(n-1,k-1) + T(n-1,k)", pascal),
        # Values outside the triangle, where the text gives some.
        (f"{PASCAL}, T(n,-1) = 1, T(0,0) = 1", lambda T, n, k: comb(n + 1, k + 1)),
        ("T(0,k) = k + 1, T(n,k) = T(n-1,k) + T(n-1,k+1)", lambda T, n, k: 2 ** (n - 1) * (n + 2 * k + 2)),
        (f"T(0,k) = 0^k, {PASCAL}", pascal),
        # Rows and columns that are numbered from 1.
        ("Triangle T(n,k) (n >= 1, 1 <= k <= n) read by rows: T(n,k) = C(n,k) C(n,k-1)/n", lambda T, n, k: comb(n, k) * comb(n + 1, k) // (k + 1)),
        ("T(n,k) = n k, 1 <= k <= n", lambda T, n, k: (n + 1) * (k + 1)),
        ("T(n,k) = k T(n-1,k) + T(n-1,k-1), T(1,1) = 1", lambda T, n, k: (k + 1) * T(n - 1, k) + T(n - 1, k - 1)),
    ],
)  # fmt: skip
def test_the_rows(text, rule):
    T = Triangle.from_formula(text)
    assert T.rows(9) == rows(rule, 9) and loads(dumps(T)).rows(10) == rows(rule, 10)


@pytest.mark.parametrize(
    "text, message",
    [
        (PASCAL, r"do not determine T\(0,0\)"),
        (PASCAL + " for k >= 1, T(0,0) = 1", r"do not determine T\(1,0\)"),
        (PASCAL + " for 0 < k < n, T(n,0) = 1", r"do not determine T\(1,1\)"),
        (PASCAL + " for 0 < k < n, T(n,n) = 1 for n >= 1", r"do not determine T\(0,0\)"),
        (PASCAL + " for n <= 200, T(0,0) = 1", r"do not determine T\(201,0\)"),
        (PASCAL + " for k even, T(0,0) = 1", r"do not determine T\(1,1\)"),
        ("T(n+1,k+1) = T(n,k) + T(n,k+1), T(0,0) = 1", r"do not determine T\(1,0\)"),
        ("T(n,k) = T(n+1,k) - T(n,k-1), T(0,0) = 1", r"do not determine T\(1,0\)"),
        ("T(n,k) = T(n,k-1) + T(n,k+1), T(n,0) = 1", r"do not determine T\(2,1\)"),
        ("(n-90) T(n,k) = T(n-1,k-1) + T(n-1,k), T(0,0) = 1", r"do not determine T\(90,0\)"),
        ("C(n,k) C(n,k-1)/n", r"do not determine T\(0,0\)"),
        (PASCAL + ", T(n,0) = 1, T(n,n) = 2", r"T\(0,0\) is given twice"),
        ("T(n,100) = 5, T(n,n) = 1, T(n,k) = 2", r"T\(100,100\) is given twice"),
        ("T(n,k) = C(n,k) = C(n,n-k) + C(n,90)", r"T\(90,0\) is given twice"),
        ("T(n,k) = 5 for k < 2 and k > 4, T(n,k) = 1", "range of this rule is empty"),
        ("T(n,0) = k, T(n,k) = 1", "k is neither an index"),
        ("T(n+k,k) = 1", "one new letter"),
        ("T(n,k)^2 = 1", "solve this equation"),
        ("T(0,0) = 1", "single values only"),
        ("G.f.: 1/(1 - x - x*y)", "a formula for the entries"),
        ("Square array read by antidiagonals: T(n,k) = n + k", "Square"),
        ("Triangle read by rows, without column 0: T(n,k) = n + k", "without"),
    ],
)
def test_rules_that_give_no_triangle(text, message):
    with pytest.raises(ValueError, match=message):
        Triangle.from_formula(text)


def test_parameters_and_fields():
    T = Triangle.from_formula("T(n,k) = q^k T(n-1,k) + T(n-1,k-1), T(0,0) = 1")
    q = T.base_ring().gen()
    assert T[4, 2] == (1 + q**2) * (1 + q + q**2) and T.subs(q=1).rows(9) == rows(pascal, 9)
    assert Triangle.from_formula("1/(n + k + 1)", RR)[1, 0] == RR(0.5)
    assert Triangle.from_formula("sqrt(2)^n")[3, 0] ** 2 == 8


def test_series_and_arrays_by_name():
    where = {"A": riordan_arrays.Pascal(), "c": riordan_series.Catalan()}
    T = Triangle.from_formula("T(n,k) = A(n,k) c(n) + [x^n] c(x)^2", where=where)
    assert T.row(3) == [comb(3, k) * 5 + 14 for k in range(4)] == loads(dumps(T)).row(3)


def test_powers_of_a_named_series_and_an_array_without_a_closed_formula():
    c, M = riordan_series.Catalan(), riordan_arrays.Motzkin()
    T = Triangle.from_formula("T(n,k) = M(n,k) + [x^n] c(x)^k", where={"M": M, "c": c})
    assert T.row(6) == [M[6, k] + (c**k)[6] for k in range(7)]


def test_a_far_entry_of_a_formula():
    assert Triangle.from_formula("n!/k! + 1")[5000, 4999] == 5001


@pytest.mark.parametrize(
    "text, pair",
    [
        (PASCAL + " + T(n-2,k-1), T(0,0) = 1", "(1/(1-x), x(1+x)/(1-x))"),
        (PASCAL + " + T(n-1,k+1) + T(n-2,k), T(0,0) = 1", "(h(x)/x, h(x)), where h(x) = (1-x-x^2 - sqrt((1-x-x^2)^2 - 4x^2))/(2x)"),
        ("T(n,k) = T(n-1,k-1) + 2 T(n-1,k) + T(n-1,k+1), T(n,0) = T(n-1,0) + T(n-1,1), T(0,0) = 1", "(c(x), x c(x)^2), c(x) the g.f. of A000108"),
        ("T(n,k) = T(n-1,k-1) + T(n,k+1), T(0,0) = 1", "(c(x), x c(x)), c(x) the g.f. of A000108"),
        ("T(n,k) = Sum_{j=k-1..n-1} T(n-1,j), T(0,0) = 1", "(c(x), x c(x)), c(x) the g.f. of A000108"),
        (PASCAL + ", T(n,0) = Fibonacci(n+1)", "(1/(1-x-x^2), x/(1-x))"),
        ("T(n,k) = T(n-1,k-1) + a T(n-1,k), T(0,0) = 1", "(1/(1-a*x), x/(1-a*x))"),
        ("T(n,k) = T(n-2,k-1) + T(n-1,k), T(0,0) = 1", "(1/(1-x), x^2/(1-x))"),
        ("T(n,k) = T(n-1,k-1) + (n+k-1) T(n-1,k), T(0,0) = 1", "[1, x/(1-x)]"),
        ("T(n,k) = T(n-1,k-1) + (n-1) T(n-1,k), T(0,0) = 1", "[1, -log(1-x)]"),
        ("T(n,k) = T(n-1,k-1) + (3k+2) T(n-1,k), T(0,0) = 1", "[e^(2x), (e^(3x) - 1)/3]"),
        ("T(n,k) = T(n-1,k-1) + (k+1)^2 T(n-1,k+1), T(0,0) = 1", "[1/cos(x), tan(x)]"),
        ("T(n,k) = T(n-1,k-1) + (n-1) T(n-2,k-1), T(0,0) = 1", "[1, x + x^2/2]"),
        ("T(n,k) = T(n-1,k-1) + k T(n-1,k) + (n-1) T(n-2,k), T(0,0) = 1", "[e^(x^2/2), e^x - 1]"),
        ("k T(n,k) = n T(n-1,k-1), T(n,0) = n T(n-1,0), T(0,0) = 1", "[1/(1-x), x]"),
        ("binomial(n + k, 2k)", "(1/(1-x), x/(1-x)^2)"),
    ],
)  # fmt: skip
def test_the_pair(text, pair):
    T, expected = riordan_array(text), riordan_array(pair)
    assert type(T) is type(expected) and T.equals(expected) is True


def test_a_column_with_a_recurrence_of_its_own():
    T = riordan_array(PASCAL + ", T(n,0) = n T(n-1,0), T(0,0) = 1")
    assert T.d()[:30] == [factorial(n) for n in range(30)] and T.h().equals("x/(1-x)") is True


def test_a_root_that_has_no_radicals():
    T = riordan_array("T(n,k) = T(n-1,k-1) + T(n-1,k+4), T(0,0) = 1")
    assert T.rows(20) == rows(lambda T, n, k: T(n - 1, k - 1) + T(n - 1, k + 4), 20)
    assert T.parent() is RiordanGroup(QQ)


@pytest.mark.parametrize(
    "text",
    [
        EULERIAN,
        WITH_DIAGONAL,
        PASCAL + " + [n = 100][k = 50], T(0,0) = 1",
        PASCAL + ", T(0,0) = T(200,3) = 1",
        "T(n,k) = T(n-1,k-1) + k T(n-1,k) + [k = 90], T(0,0) = 1",
    ],
)
def test_rules_that_are_not_riordan(text):
    with riordan_options(proof_seconds=2):
        assert isinstance(riordan_array(text), Triangle)
        with pytest.raises(ValueError, match=r"not a Riordan array|not proved for all"):
            RiordanGroup(QQ).from_formula(text)


@pytest.mark.parametrize(
    "text, claim",
    [
        (EULERIAN, "T(n,k) = T(n,n-k)"),
        (EULERIAN, "T(n,1) = 2^(n+1) - n - 2"),
        (EULERIAN, "Sum_{k=0..n} T(n,k) C(x+k,n+1) = x^(n+1)"),
        (WITH_DIAGONAL, "G.f.: 1/(1 - x - x*y - x^2*y^2)"),
        (WITH_DIAGONAL, "T(n,n) = Fibonacci(n+1)"),
        (PASCAL + " + 1, T(n,0) = T(n,n) = 1", "T(n,k) = 2 C(n,k) - 1"),
        (PASCAL + ", T(n,0) = T(n,n) = Fibonacci(n)", "T(n,1) = Fibonacci(n+1), n >= 1"),
        (PASCAL + " + T(n-2,k-1), T(0,0) = 1", "T(n,k) = T(n,n-k)"),
        (PASCAL + " + T(n-1,k+1), T(0,0) = 1", "Sum_k T(m,k) T(n,k) = T(m+n,0)"),
        ("C(n,k) C(n+1,k)/(k+1)", "Sum_{k=0..n} T(n,k) = Catalan(n+1)"),
    ],
)
def test_a_claim(text, claim):
    proof = Triangle.from_formula(text).proof(claim)
    assert proof.holds is True and proof.trusted == []


def test_equality_without_generating_functions():
    T = Triangle.from_formula(EULERIAN)
    assert (
        T.reversal().equals(T) is True
        and T.equals(Triangle.from_formula("Eulerian(n+1,k)")) is True
    )


def test_a_far_change_of_the_rules_is_not_overlooked():
    T = Triangle.from_formula(EULERIAN + ", T(70,1) = 0")
    with riordan_options(proof_seconds=2):
        assert T.satisfies("Sum_{k=0..n} T(n,k) = (n+1)!") is not True
        assert (
            Triangle.from_formula(WITH_DIAGONAL + ", T(70,1) = 0").equals(
                "1/(1 - x - x*y - x^2*y^2)"
            )
            is not True
        )
    assert sum(T.row(69)) == factorial(70)


@pytest.mark.parametrize(
    ("term", "message"),
    [
        ("C(n-k, 40)", r"entry \(44, 2\) is"),
        ("C(n-k, 100)", r"at the entry \(104, 2\)"),
        ("C(n-k, 300)", r"at the entry \(302, 1\)"),
    ],
)
def test_a_formula_that_stops_being_riordan_far_out(term, message):
    with pytest.raises(ValueError, match=message):
        RiordanGroup(QQ).from_formula(f"C(n,k) + {term}")
