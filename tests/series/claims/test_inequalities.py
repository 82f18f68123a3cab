"""Inequalities: how they are read, what is proved, and from where."""

import json
from math import comb

import pytest
from sage.misc.unknown import Unknown

from sage_riordan import (
    Triangle,
    check_certificate,
    generating_function,
    prove,
    riordan_array,
    riordan_arrays,
    riordan_options,
    riordan_series,
)


def assert_checked(proof, trusted=()):
    assert proof.holds is True and proof.trusted == list(trusted)
    assert check_certificate(json.loads(json.dumps(proof.certificate()))).holds is True


@pytest.mark.parametrize(
    "words, read",
    [
        ("is positive", "a(n) > 0"),
        ("a(n) is non-negative", "a(n) >= 0"),
        ("increasing", "a(n) < a(n+1)"),
        ("The sequence is nondecreasing.", "a(n) <= a(n+1)"),
        ("is strictly decreasing", "a(n) > a(n+1)"),
        ("is log-convex", "a(n+1)^2 <= a(n)*a(n+2)"),
        ("a(2n) is log-concave", "a(2*(n+1))^2 >= a(2*n)*a(2*(n+2))"),
        ("convex", "2*a(n+1) <= a(n) + a(n+2)"),
    ],
)
def test_how_words_are_read(words, read):
    assert riordan_series.Catalan().proof(words).statement.startswith(f"{read}, for n >= 0")


@pytest.mark.parametrize(
    "text",
    [
        "Motzkin(n)^2 <= Motzkin(n-1) Motzkin(n+1), n >= 1",
        "2 Motzkin(n) <= Motzkin(n+1) < 3 Motzkin(n), n >= 1",
        "Motzkin(n+1)/Motzkin(n) < 3",
        "Motzkin(n) <= Catalan(n)",
        "Lucas(n)^2 <= 5 Fibonacci(n)^2 + 4",
        "4n binomial(2n,n)^2 >= 16^n, n >= 1",
        "Sum_{k=0..n} (-1)^(n-k) Catalan(k) >= 0",
        "Sum_{k=0..n} binomial(n,k)^3 is log-convex",
        "harmonic(n) <= n",
        "Lah(n,k)^2 >= Lah(n,k-1) Lah(n,k+1)",
        "n^2 + k^2 >= 2 n k",
    ],
)
def test_a_true_inequality(text):
    assert_checked(prove(text))


@pytest.mark.parametrize(
    "text",
    [
        "1 <= binomial(n,k) <= 2^n",
        "binomial(n+k,k) <= 2^(n+k), n >= 0, k >= 0",
        "binomial(n,k)^2 <= binomial(2n,2k)",
        "Stirling2(n,k) > 0, 1 <= k <= n",
        "abs(Stirling1(n,k)) <= n!",
        "Eulerian(n,k) >= 1, 0 <= k < n",
        "Catalan(m) Catalan(j) <= Catalan(m+j)",
    ],
)
def test_a_recurrence_hands_on_an_inequality(text):
    proof = prove(text)
    assert_checked(proof)
    assert "induction" in [step.rule for step in proof.steps]


def test_bounds_on_the_entries_of_an_array():
    assert_checked(riordan_array("(1/(1-x), x(1+x)/(1-x))").proof("T(n,k) <= (5/2)^n"))
    assert_checked(riordan_arrays.Motzkin().proof("T(n,k) >= binomial(n,k)"))


@pytest.mark.parametrize(
    "text, fails",
    [
        ("binomial(n,k) <= 1000 (199/100)^n", comb(4000, 2000) * 100**4000 > 1000 * 199**4000),
        ("1000 binomial(n,k) >= n", 1000 * comb(1001, 0) < 1001),
        ("binomial(n,k) <= 2^n - 2^n [n = 900 and k = 400]", comb(900, 400) > 0),
        ("10^9 binomial(n,k)^2 >= binomial(2n,2k) n^3", 10**9 * comb(1001, 0) ** 2 < 1001**3),
    ],
)
def test_no_recurrence_hands_on_what_fails_far_out(text, fails):
    with riordan_options(proof_seconds=1):
        assert fails and prove(text).holds is not True


def test_a_step_between_numbers_reads_back():
    assert_checked(prove("Motzkin(m)/(1 + 2^3) > 0"))
    assert prove("1 <= 1 + 1, for k >= 1 and n >= k + 1").holds is True


@pytest.mark.parametrize("text", ["1, for j >= 3", "Hankel transform is 1, for j >= 3"])
def test_any_other_claim_refuses_a_stray_range(text):
    with pytest.raises(ValueError, match="belongs to no claim"):
        riordan_series.Catalan().proof(text)


def test_roots_of_the_same_size():
    involutions = generating_function("a(n) = a(n-1) + (n-1)*a(n-2), a(0) = 1, a(1) = 1")
    assert_checked(involutions.proof("log-convex"))
    assert_checked(generating_function("G.f.: 1/((1-x)(1-x^2)(1-x^3))").proof("nondecreasing"))


def motzkin_numbers():
    n, a, b = 0, 1, 1
    while True:
        yield a, b
        n += 1
        a, b = b, ((2 * n + 3) * b + 3 * n * a) // (n + 3)


def test_a_far_failure():
    first = next(n for n, (a, b) in enumerate(motzkin_numbers()) if 1000 * b >= 2999 * a)
    assert first > 4000 and prove("1000 Motzkin(n+1) < 2999 Motzkin(n)").counterexample == {
        "n": first
    }
    assert prove("n^2 - 10^6 n + 10^11 > 0").counterexample == {"n": 112702}
    assert prove("1000 binomial(n,k) >= binomial(n,k+1)").counterexample == {"n": 1001, "k": 0}
    assert prove("Motzkin(n) >= 10^9 binomial(n, 300) 3^(n-300)").holds is False


@pytest.mark.parametrize(
    "text, first, start",
    [("n! > 2^n", 0, 4), ("2^n > n^10", 2, 59), ("Catalan(n) is increasing", 0, 1)],
)
def test_a_claim_that_holds_later_says_from_where(text, first, start):
    proof = prove(text)
    assert proof.counterexample == {"n": first} and f"proved for n >= {start}." in repr(proof)


def test_what_is_out_of_reach_is_compared():
    with riordan_options(proof_seconds=1):
        assert prove("Bell(n) is log-convex").holds is Unknown
        assert "squaring" in repr(prove("binomial(2n,n) <= 4^n/sqrt(3n+1)"))
    assert prove("binomial(2n,n) <= 4^n/sqrt(4n+1)").counterexample == {"n": 1}


def test_an_inequality_defines_nothing():
    with pytest.raises(ValueError, match="defines nothing"):
        Triangle.from_formula("T(n,k) <= T(n-1,k), T(0,0) = 1")


def test_rows_with_a_formula_are_checked():
    assert_checked(riordan_arrays.Pascal().proof("rows are log-concave"))
    assert_checked(Triangle.from_formula("binomial(n,k)^2").proof("each column is log-concave"))
    assert_checked(riordan_arrays.Motzkin().proof("column 0 is log-convex"))


@pytest.mark.parametrize(
    "array, words",
    [
        ("((1-x-sqrt(1-2x-3x^2))/(2x^2), (1-x-sqrt(1-2x-3x^2))/(2x))", "rows are log-concave"),
        ("((1-x-sqrt(1-2x-3x^2))/(2x^2), (1-x-sqrt(1-2x-3x^2))/(2x))", "T(n,k) > 0"),
        ("((1-x-sqrt(1-6x+x^2))/(2x), (1-x-sqrt(1-6x+x^2))/2)", "T(n,k)^2 >= T(n,k-1)*T(n,k+1)"),
        ("(1/(1-x), x(1+x)/(1-x))", "columns are log-concave"),
        ("[exp(2x), exp(x)-1]", "rows are log-concave"),
    ],
)
def test_the_criteria_for_arrays(array, words):
    assert_checked(riordan_array(array).proof(words), ["positivity"])


@pytest.mark.parametrize(
    "rule, words",
    [
        # Each breaks one condition of a criterion, and is false in a row that brute force finds.
        ("T(n,k) = T(n-1,k-1) + T(n-1,k+1), T(n,0) = T(n-1,1)", "rows"),
        ("T(n,k) = T(n-1,k-1) + T(n-1,k) + 9*T(n-1,k+1), T(n,0) = T(n-1,0)", "rows"),
        ("T(n,k) = T(n-1,k-1) + T(n-1,k) + T(n-1,k+1), T(n,0) = T(n-1,0) + 50*T(n-1,1)", "rows"),
        ("T(n,k) = T(n-1,k-1) + T(n-1,k) + T(n-1,k+1), T(n,0) = -5*T(n-1,0)", "rows"),
        ("[exp(9x^2), x]", "rows"),
        ("[1, exp(x)-1 + 9x^3]", "rows"),
        ("(1/(1-x) + x^9, x/(1-x))", "columns"),
        ("(1 + x, x + x^4)", "columns"),
        ("[1/(1-x), x]", "columns"),
    ],
)
def test_a_criterion_gives_no_false_proof(rule, words):
    T = riordan_array(rule + ", T(0,0) = 1" * rule.startswith("T"))
    lines = T.rows(20) if words == "rows" else [[T[n, k] for n in range(k, 20)] for k in range(8)]
    assert any(b * b < a * c for line in lines for a, b, c in zip(line, line[1:], line[2:]))
    assert T._sign_criterion(f"{words} are log-concave") is None


@pytest.mark.parametrize("pair", ["(1/(1-x) - 2x^90, x)", "(1/(1-x), x - x^90)", "(1/(1-x), x^2)"])
def test_the_entries_are_not_called_positive(pair):
    assert riordan_array(pair)._sign_criterion("entries are positive") is None
