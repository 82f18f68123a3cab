"""Claims that are false, or true only in part, in ways that a reader of their text can miss."""

import random
from itertools import product

import pytest
from sage.misc.unknown import Unknown

from sage_riordan import prove, riordan_array, riordan_arrays, riordan_options, riordan_series

from sage_names import binomial
from samples import S

P = riordan_arrays.Pascal()
ONES = S("1/(1-x)")


def heading(proof):
    """Return the first line of a proof, up to its claim."""
    return repr(proof).partition(": ")[0] + "."


@pytest.mark.parametrize(
    ("line", "failure"),
    [
        # The corner is left out for a recurrence only, and only if no range is stated.
        ("T(n,k) = T(n,n-k) + 5*[n = 0]", (0, 0)),
        ("T(n,k) = T(n,n-k) + 5*[n = 0], for 0 <= k <= n", (0, 0)),
        ("T(n,k) = T(n+1,k+1) - T(n,k+1) + [n = 0]", (0, 0)),
        ("T(n,k) = Sum_{j=0..n} [j = k]*T(n,j) + [n = 0]", (0, 0)),
        ("T(n,n) = T(n,0) + [n = 0]", (0, 0)),
        ("T(n,k) = T(n-1,k-1) + T(n-1,k), for 0 <= k <= n", (0, 0)),
        ("T(n,k) = T(n-1,k-1) + T(n-1,k)", None),
        ("T(n,k) = Sum_{j>=0} T(n-1-j,k-1) + [k = 0]*[n > 0]", None),
        # A rule excuses another only where it is itself claimed.
        ("T(n+200,0) = 1; T(n,k) = binomial(n,k) + 7*[k = 0]", (0, 0)),
        ("T(n+200,0) = 1; T(n,k) = binomial(n,k) + 7*[k = 0]*[n >= 199]", (199, 0)),
        ("T(n+200,0) = 1; T(n,k) = binomial(n,k) + 7*[k = 0]*[n >= 200]", None),
        ("T(n,0) = T(n-1,0); T(n,k) = binomial(n,k) + 7*[n = 0]", (0, 0)),
        ("T(n,0) = 5; T(n,k) = 7 for k < 1", (0, 0)),
        ("T(n,0) = 1; T(n,k) = 7 for k < 1", (0, 0)),
        ("T(k,n) = [n = k]", (0, 1)),
        ("T(n,k) = C(n,k) + [k = 3] for k = 0, 1, ..., n", (3, 3)),
        # Each side of a generating function is claimed, and each power of its variable.
        ("G.f. of column k: x^k/(1-x)^(k+5) = x^k/(1-x)^(k+1)", (1, 0)),
        ("G.f. of column k: x^k/(1-x)^(k+1) = x^k/(1-x)^(k+5)", (1, 0)),
        ("G.f. of column k: g(x) = x^k/(1-x)^(k+1)", None),
        ("G.f. of column k: Sum_{n>=k} T(n,k)*x^n = x^k/(1-x)^(k+1)", None),
        ("G.f. for column 2: x^2/(1-x)^3 + 1/x", (-1, 2)),
        ("G.f. of column k: x^k/(1-x)^(k+1) + [k = 200]/x", (-1, 200)),
        ("E.g.f. of column 1: x*exp(x) + x^(-150)", (-150, 1)),
        ("G.f. of row 3: (1+x)^3 + 1/x", (3, -1)),
        ("G.f. of diagonal 1: 1/(1-x)^2 + 1/x", (0, -1)),
        ("G.f. of diagonal k: 1/(1-x)^(k+1) + [k = 5]*x^2", (7, 2)),
        ("G.f. of diagonal k: 1/(1-x)^(k+1)", None),
    ],
)
def test_lines_on_pascals_triangle(line, failure):
    assert P.first_failure(line) == failure


@pytest.mark.parametrize(
    ("series", "line", "failure"),
    [
        ("1/(1-x)", "a(n) = a(n-2) for n even; a(n) = mod(n,2)", 0),
        ("1/(1-x)", "a(n) = a(n-2) for n even; a(n) = mod(n,2); a(0) = 1", None),
        ("1/(1-x)", "a(n) = 1 + [n = 7] for n = 0, 1, 2, ...", 7),
        ("1/(1-x)", "a(n) = 1 + [n = 7], n = 0, 7", 7),
        ("1/(1-x)", "a(n) = 1 + [n = 7] for n = 8, 9, ...", None),
        ("1/(1-x)", "a(n) = 1 + [n = 7] for n = 0, 1, ..., 9", 7),
        ("1/(1-x)", "a(n) = 1 + [n = 7] for n = 0, 1, ..., 6", None),
        ("1/(1-x)", "a(n) = 1 if n = 0, 2 if n > 0", 1),
        ("1/(1-x)", "a(n) = 1 if n = 0, 2 otherwise", 1),
        ("1+x+x^2", "G.f.: A(x)^2 = Sum_{k=0..2} x^k", 1),
        ("1/(1-2x)", "G.f.: 1/(1-x) = Sum_{k>=0} 2^k x^k", 1),
        ("1/(1-x)", "G.f.: Sum_{k>=-1} x^k", -1),
        ("1/(1-x)", "G.f. A(x) is 1/(1-2x) = 1/(1-2x)", 1),
        ("1/(1-2x)", "G.f.: 1/(1-q) = 1/(1-q)", 1),
        ("1/(1-x)", "G.f. A(x) satisfies log(A(x)) = Sum_{k>=1} x^k/k", None),
        ("1/(1-x)", "G.f. A(x) satisfies log(A(x)) = x^140 + Sum_{k>=1} x^k/k", 140),
        ("2/(1+sqrt(1-4x))", "G.f. A(x) satisfies A(x) = Sum_{k>=0} x^k*A(x)^k", None),
        ("1/(1-x)", "E.g.f.: Sum_{k>=0} x^k/k!", None),
        ("2/(1+sqrt(1-4x))", "Hankel transform is A000045(n) = 1", 0),
        ("2/(1+sqrt(1-4x))", "Hankel transform is h(n) = 1 = 2", 0),
        ("2/(1+sqrt(1-4x))", "Hankel transform is h(n) = 1 = 1^n", None),
    ],
)
def test_lines_on_a_series(series, line, failure):
    assert S(series).first_failure(line) == failure


@pytest.mark.parametrize("start", [4, 20, 21, 300])
def test_a_somos_claim_is_compared_within_its_range(start):
    s, repeated = riordan_series.Motzkin().shift(-1), [1, 0, -1, -1, 0, 1]
    H = (repeated * 60)[: start + 7]
    assert s.hankel_transform(12) == repeated * 2
    for alpha, beta in ((5, 7), (1, 0), (1, 1), (1, -1), (-1, 1)):
        fails = (
            n
            for n in range(start, len(H))
            if H[n] * H[n - 4] != alpha * H[n - 1] * H[n - 3] + beta * H[n - 2] ** 2
        )
        line = f"Hankel transform is a ({alpha}, {beta}) Somos-4 sequence for n >= {start}"
        assert s.first_failure(line) == next(fails, None)


@pytest.mark.parametrize(
    ("claim", "place"),
    [
        ("Product_{j=1..n} (1+[j=100]) = Product_{j=2..n+1} (1+[j=100])", {"n": 99}),
        ("Product_{j=1..n} max(j,100) = Product_{j=2..n+1} max(j,100)", {"n": 100}),
        ("Product_{j=1..n} min(j,100) = n!", {"n": 101}),
        ("Product_{j=1..n} abs(2j-201) = Product_{j=1..n} (201-2j)", {"n": 101}),
        ("Product_{j=1..n} (1+floor(j/100)) = 1", {"n": 100}),
        ("[k <= n] = 1, for n >= 0, k >= 0", {"n": 0, "k": 1}),
        ("abs(n) = n for all integers n", {"n": -1}),
        ("Sum_{k=0..n} C(n,k) = n + 1, where k = 0", {"n": 2}),
        # The first lines of a claim that is split by remainders
        ("[n >= 7]*floor(k/2) = 0", {"n": 7, "k": 2}),
        ("[n = 11]*[k = 3]*floor((n+k)/3) = 0", {"n": 11, "k": 3}),
        # Letters past the second that must be whole numbers
        (
            "Sum_{k=0..n} C(k+a-1,a-1) C(n-k+b-1,b-1) = C(n+a+b-1,a+b-1)",
            {"n": 0, "a": 0, "b": 1},
        ),
        ("C(a-b,n) = C(a-b,a-b-n)", {"n": 0, "a": 0, "b": 1}),
        ("C(a-b+20,n) = C(a-b+20,a-b+20-n)", {"n": 0, "a": 0, "b": 21}),
    ],
)
def test_false_identities(claim, place):
    proof = prove(claim)
    assert proof.holds is False and proof.counterexample == place


@pytest.mark.parametrize(
    "claim",
    [
        "Product_{j=1..n} (1+[j=1000]) = Product_{j=2..n+1} (1+[j=1000])",
        "Product_{j=1..n} 2^floor(j/200) = 1",
        "C(a-b+400,n) = C(a-b+400,a-b+400-n)",
        "n! * b! * c! * ([x^0] x/(c - 300 + x)) = 0",
        "Sum_{k>=0} [n > 200]*2^2^k = Sum_{k>=0} [n > 200]*2^2^k",
        "C(a+b,a)*C(a+b+c,c) = (a+b+c)!/(a!*b!*c!) + C(c,70)",
        "floor(n/10^9) = 0",
        "C(n,10^6) = 0",
        "2^2^n * (1 + [n = 50]) = 2^2^n",
    ],
)
def test_what_fails_out_of_sight_is_not_proved(claim):
    assert prove(claim).holds is not True


@pytest.mark.parametrize(
    ("claim", "first_line"),
    [
        (
            "Sum_{k=0..n} C(k+a-1,a-1) C(n-k+b-1,b-1) = C(n+a+b-1,a+b-1), a >= 1, b >= 1",
            "Proved for all n >= 0 and a >= 1 and b >= 1.",
        ),
        ("C(a+b+c,a) = C(a+b+c,b+c)", "Proved for all a >= 0 and b >= 0 and c >= 0."),
        ("Product_{j=1..n} max(j,0) = n!", "Proved for all n >= 0."),
        ("Sum_{k=0..n} C(n,k)/(k+1) = (2^(n+1)-1)/(n+1)", "Proved for all n >= 0."),
        ("(n-500)/(n-500) = 1", "Proved for all n >= 0, wherever both sides have a value."),
        ("(500-n)! = (500-n)!", "Proved for all n >= 0, wherever both sides have a value."),
        (
            "Sum_{k=0..n} x^k = (1-x^(n+1))/(1-x)",
            "Proved for all n >= 0, wherever both sides have a value.",
        ),
        (
            "Sum_{k>=0} k*[n > 200] = Sum_{k>=0} k*[n > 200]",
            "Proved for all n >= 0, wherever both sides have a value.",
        ),
        ("Sum_{k>=0} C(n,k) = 2^n", "Proved for all n >= 0."),
        ("sqrt(a^2) = a", "Proved, with generic a."),
        ("2^2^n = 2^2^n", "Proved for all n >= 0."),
        ("2^2^2^n + Sum_{k=0..n} C(n,k) = 2^n + 2^2^2^n", "Proved for all n >= 0."),
    ],
)
def test_the_heading_is_the_theorem(claim, first_line):
    assert heading(prove(claim)) == first_line


def test_the_heading_leaves_out_what_is_excused():
    assert heading(P.proof("T(n,k) = T(n-1,k-1) + T(n-1,k)")) == (
        "Proved for all 0 <= k <= n and n >= 1."
    )
    lines = repr(ONES.proof("a(n) = 1 + [n < 2] + [n = 5]; a(0) = a(1) = a(5) = 1"))
    assert "for all n >= 2 and n != 5: " in lines


def test_an_edge_with_fewer_indices_gets_its_own_proof():
    # At a = 0 the upper argument a - 1 is negative, and continuity says nothing.
    claim = "C(a-1,b) * C(n+c,c) * [n >= 0] = C(a-1,b) * C(n+c,n) + 0*a!"
    proof = prove(claim)
    assert proof.holds is True and "a >= 0" in heading(proof)
    spoiled = "C(a-1,b) * C(n+c,c) = C(a-1,a-1-b) * C(n+c,n)"
    assert prove(spoiled + ", for b >= 100").counterexample["a"] == 0


@pytest.mark.parametrize(
    ("claim", "rest"),
    [
        (
            "Sum_{k=0..n} C(k+a-1,a-1) C(n-k+b-1,b-1) = C(n+a+b-1,a+b-1)",
            "n >= 0 and a >= 1 and b >= 1",
        ),
        ("C(a-b,n) = C(a-b,a-b-n)", "n >= 0 and a >= b and b >= 0"),
        ("k*C(n,k) = n*C(n-1,k-1) + [k = 0]", "n >= k and k >= 1"),
    ],
)
def test_a_failure_at_an_edge_leaves_the_rest_proved(claim, rest):
    assert repr(prove(claim)).endswith(f"The claim is proved for {rest}.")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: prove("1/0 = 1"), "no value"),
        (lambda: prove("n/0 = n/0"), "no value"),
        (lambda: prove("n = n + 1, for n > 3, n < 2"), "range of this claim is empty"),
        (lambda: prove("n = n + 1, for n even and n odd"), "range of this claim is empty"),
        (lambda: ONES.proof("a(n) = 2 for n <= 3", start=5), "range of this claim is empty"),
        (lambda: prove("1 = 1, 2 > 3"), "belongs to no claim"),
        (lambda: prove("Sum_{k=0..n} C(n,k) = n + 1, k = 0"), "does not use"),
        (lambda: ONES.proof("a(n) = 1, A(x) = 1/(1-2x)"), "does not use"),
        (lambda: ONES.proof("a(n) = u, where u = 2, u = 1"), "defined twice"),
        (lambda: ONES.proof("G.f. A(x) satisfies A = 1 + x*A, A(x) = 2"), "something else too"),
        (lambda: ONES.proof("Hankel transform is 1, 0, 0 for n > 2"), "takes no range"),
        (lambda: P.proof("totally positive for n > 3"), "takes no range"),
        (lambda: ONES.proof("(n7)*a(n) = (n+7)*a(n-1)"), r"n7 is neither(.|\n)*\n +\^"),
        (lambda: ONES.proof("(m+1)*a(n) = m*a(n-1)"), "m is neither"),
        (lambda: ONES.proof("a(n) = a(n1) + 1"), "n1 is neither"),
        (lambda: ONES.proof("G.f.: 1/(1 - q*x)"), "q is neither"),
        (lambda: prove("Sum_{k=0..n} k = n*(n1)/2"), "n1 is neither"),
        (lambda: prove(r"\sum_{k=0}^n C_n^k 2^{n-k} = 3^n"), "binomial to some"),
        (lambda: prove("F_n^{(2)} = F_n"), "second index"),
    ],
)
def test_what_claims_nothing_or_has_two_readings_is_an_error(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()


def test_a_parameter_that_is_meant_is_no_slip():
    assert P.satisfies("Sum_{k=0..n} T(n,k) x^k = (1+x)^n") is True
    assert P.first_failure("Sum_{k=0..n} T(n,k) x^k = (2+x)^n") == (1,)
    assert prove("Sum_{k=0..n} C(n1,k) C(n2,n-k) = C(n1+n2,n) + n").counterexample == {"n": 1}


def test_a_refutation_shows_the_claim_as_it_was_read():
    assert "read as Catalan(n) = Fibonacci(n + 1), for n >= 0." in repr(prove("C(n) = F(n+1)"))
    assert "read as G.f. is 1/(1 - 2*x)." in repr(ONES.proof("G.f.: 1/(1-2x)"))
    assert "read as Hankel transform is 2" in repr(ONES.proof("Hankel transform is 2"))


@pytest.mark.parametrize(
    ("series", "formula", "holds"),
    [
        ("(1+2x)/(1+4x^2)", "(-1)^binomial(n,2)*2^n", True),
        ("(1+2x)/(1+4x^2)", "(-1)^floor(n/2)*2^n", True),
        ("(1+2x)/(1+4x^2)", "2^n/(-1)^(n*(n-1)/2)", True),
        ("(1+2x)/(1+4x^2)", "(-1)^binomial(n+1,2)*2^n", False),
        ("(1+x+x^2)/(1+x^3)", "(-1)^floor(n/3)", True),
        ("1/(1+x)", "(-1)^(n^2)", True),
        ("1/(1-x)", "(-1)^(n^2)", False),
        ("1/(1-x)", "(-1)^(n^2+n)", True),
        ("1/(1+x)", "cos(Pi*n^2)", Unknown),
        ("1/(1-x)", "(-1)^floor(n/1000)", Unknown),
        # The quotient has no limit: at odd n the terms are 2, and the formula is 1.
        ("2/(1-4x^2) + 2x/(1-x^2)", "(1 + (-1)^n)*2^n + 1", Unknown),
    ],
)
def test_growth_with_a_periodic_sign(series, formula, holds):
    assert S(series).satisfies(f"a(n) ~ {formula}") is holds


def test_whole_values_of_further_indices_against_brute_force():
    chance = random.Random(26)
    for _ in range(25):
        p, q, r, c = (chance.randint(-1, 1) for _ in range(4))
        top = f"({p}*n + {q}*a + {r}*b + {c} + a + b)"
        proof = prove(f"C({top}, a + b + n) * a! * b! = C({top}, {top} - a - b - n) * a! * b!")
        tops = (
            (p * n + (q + 1) * a + (r + 1) * b + c, a + b + n)
            for n, a, b in product(range(4), repeat=3)
        )
        is_true = all(binomial(t, m) == binomial(t, t - m) for t, m in tops)
        assert proof.holds is is_true, (top, proof)


def test_a_window_of_a_formula_with_floors_against_brute_force():
    chance = random.Random(27)
    for _ in range(12):
        row, column, q = chance.randint(7, 12), chance.randint(0, 6), chance.randint(2, 3)
        a, b, c = chance.randint(-1, 1), chance.randint(1, 2), chance.randint(-3, 3)
        value = (a * row + b * column + c) // q
        claim = f"[n = {row}]*[k = {column}]*floor(({a}*n + {b}*k + {c})/{q}) = 0"
        assert prove(claim).counterexample == ({"n": row, "k": column} if value else None), claim


@pytest.mark.parametrize(
    ("claim", "place"),
    [
        ("[n >= 7]*C(k-25,k+1)*floor((n+k+2)/3) = 0", {"n": 7, "k": 0}),
        (
            "[n >= 7 and n - k <= 1]*(Sum_{j=0..n+k-1} H(k+j-n)*H(2n+20))/(2k+1) + F(n+k+1) "
            "- F(n+1)*F(k+1) - F(n)*F(k) = [n >= 7 and n - k <= 1]*abs(1-k)",
            {"n": 7, "k": 6},
        ),
    ],
)
def test_a_prover_that_fails_leaves_the_values_to_refute(claim, place):
    with riordan_options(proof_seconds=2):
        assert prove(claim).counterexample == place


def test_a_late_column_of_an_array_is_not_lost_with_its_floors():
    T = riordan_array("(1/((1-x)(1-x^2)), x)")
    assert T.satisfies("T(n,k) = floor((n-k)/2) + 1") is True
    assert T.first_failure("T(n,k) = floor((n-k)/2) + 1 + [n = 9]*floor(k/2)") == (9, 2)
