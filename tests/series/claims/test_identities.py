"""Identities and formula lines: proofs, and refutations that first fail far out."""

import pytest
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads
from sage.misc.unknown import Unknown
from sage.rings.rational_field import QQ

from sage_riordan import (
    GeneratingFunctionRing,
    Triangle,
    check_certificate,
    deleham_delta,
    prove,
    riordan_array,
    riordan_arrays,
    riordan_options,
    riordan_series,
)
from sage_riordan.base.support.bounded import budget

from identities import IDENTITIES, OPEN

S = GeneratingFunctionRing(QQ)
ALL = {name: text for group in IDENTITIES.values() for name, text in group.items()}


@pytest.mark.parametrize("name", OPEN)
def test_a_classical_identity_that_is_out_of_reach(name):
    assert prove(ALL[name]).holds is Unknown


@pytest.mark.parametrize(
    ("identity", "place"),
    [
        ("Sum_{k=0..n} C(n,k) = 2^n + C(n,150)", {"n": 150}),
        ("Sum_{k=0..n} C(n,k)^2 = C(2n,n) + [n = 137]", {"n": 137}),
        ("Sum_{k=0..n} C(n,k)^3 = Sum_{k=0..n} C(n,k)^2 C(2k,n) + C(n,120)", {"n": 120}),
        ("Sum_{k=0..n} Stirling2(n,k) = Bell(n) + floor(n/110)", {"n": 110}),
        ("Sum_{j=0..n} C(j,k) = C(n+1,k+1) + C(k,105)", {"n": 105, "k": 105}),
        ("Sum_{j=k..n} C(n,j) C(j,k) = 2^(n-k) C(n,k) + [n = 120]*[k = 7]", {"n": 120, "k": 7}),
        ("Sum_{k=0..n} C(a,k) C(b,n-k) = C(a+b,n) + a*C(n,30)", {"n": 30}),
        ("C(n,k) = C(n,n-k) + C(k,90)*C(n-k,70)", {"n": 160, "k": 90}),
        ("C(n,k) = C(n,n-k) + floor(k/150)", {"n": 150, "k": 150}),
        ("[x^n] (1/(1-x) + x^300)*(x/(1-x))^k = C(n,k)", {"n": 300, "k": 0}),
        ("[x^n] (x/(1-x) + x^140)^k/(1-x) = C(n,k)", {"n": 140, "k": 1}),
        ("gamma(n+1/2) = sqrt(pi)*(2n)!/(4^n n!)*(1 + [n = 300])", {"n": 300}),
        (
            "Sum_{k=0..n} Stirling1(n,k) Stirling2(k,m) = [n = m] + [n = 90]*[m = 2]",
            {"n": 90, "m": 2},
        ),
        (
            "Sum_{k=0..n} C(k,r) C(n-k,s) = C(n+1,r+s+1) + [n = 70]*[r = 1]*[s = 2]",
            {"n": 70, "r": 1, "s": 2},
        ),
        ("Eulerian(n,k) = Eulerian(n,n-1-k) + [n = 60]*[k = 3], for n >= 1", {"n": 60, "k": 3}),
        ("Product_{k=1..n} k^2 = n!^2 + [n = 200]", {"n": 200}),
    ],
)
def test_a_far_failure_is_found(identity, place):
    proof = prove(identity)
    assert proof.holds is False and proof.counterexample == place and not proof


@pytest.mark.parametrize(
    "identity",
    [
        "Sum_{k=0..n} C(n,k) Fibonacci(k+m) = Fibonacci(2n+m) + C(m,200)",
        "Sum_{k=0..n} C(n,k) Fibonacci(k+m) = Fibonacci(2n+m) + [n = 200]",
        "Sum_{k=0..n} Eulerian(n,k) = n! + C(n,200)",
        "Sum_{j=0..n} C(j,k) H(j) = C(n+1,k+1) (H(n+1) - 1/(k+1)) + [n = 300]*[k = 200]",
        "Fibonacci(n+i) Fibonacci(n+j) - Fibonacci(n) Fibonacci(n+i+j) = (-1)^n Fibonacci(i) Fibonacci(j) + [i = 200]",
        "Sum_{k=0..n} k! H(n-k)^2 = Sum_{k=0..n} (n-k)! H(k)^2 [k != 200]",
        "u(n) = 2^n - 1, where u(n) = 0 if n <= 0, 0 if n = 2000, else 2*u(n-1) + 1",
    ],
)
def test_an_induction_does_not_pass_a_far_failure(identity):
    with riordan_options(proof_seconds=2):
        assert prove(identity).holds is not True


@pytest.mark.parametrize(
    "identity",
    [
        "Sum_{k=0..n} C(k,r) C(n-k,s) = C(n+1,r+s+1)",
        "Sum_{k=0..n} C(n,k) gamma(a+k) gamma(b+n-k) = gamma(a) gamma(b) gamma(a+b+n)/gamma(a+b)",
        "[x^n] x^k/((1-x)*(1-x^2)^k) = C(floor((n+k)/2),k)",
        "[x^n] x^k/(1-x^2)^(k+1) = C((n+k)/2,k)*(1+(-1)^(n-k))/2",
        "C(n,k) = C(n-1,k-1) + C(n-1,k), for n*k != 0",
        "Sum_{k=0..-n} k = n(n-1)/2, for n <= 0",
        "2^(n+1/2) = sqrt(2)*2^n",
    ],
)
def test_the_checker_needs_no_trust(identity):
    proof = prove(identity)
    assert proof.holds is True and proof.trusted == []
    assert check_certificate(proof.certificate()).holds is True


def test_a_list_of_coefficients_goes_through_the_checker():
    proof = riordan_series.Catalan().proof(["-(4*n + 2)", "n + 2"])
    assert proof.holds is True and proof.trusted == []


def test_a_far_pole_is_named():
    with pytest.raises(ValueError, match="no value at n = 500"):
        prove("(500-n)! = (500-n)*(499-n)!")


def test_a_proof_names_its_array_and_is_saved():
    proof = prove("Sum_{k=0..floor(n/2)} C(n,2k) 2^(n-2k) Catalan(k) = Catalan(n+1)")
    assert "(1/(1 - 2*x), x^2/(1 - 2*x)^2)" in repr(proof)
    again = loads(dumps(proof))
    assert again and again == proof and latex(again) == latex(proof)


def test_a_refutation_says_from_where_the_claim_holds():
    proof = prove("Sum_{k=0..n} (-1)^k C(n,k) = 0")
    assert proof.counterexample == {"n": 0} and "proved for n >= 1" in repr(proof)


@pytest.mark.parametrize(
    ("claim", "failure"),
    [
        ("T(n,k) = n!/(k!*(n-k)!)", None),
        ("T(n,k) = T(n,n-k)", None),
        ("T(2n,n) = Sum_{k=0..n} T(n,k)^2", None),
        ("T(n,k) = T(n-1,k-1) + T(n-1,k), T(0,0) = 1", None),
        ("G.f.: 1/(1 - x - x*y)", None),
        ("G.f. of column k: x^k/(1-x)^(k+1)", None),
        ("Sum_{k=0..n} k*T(n,k) = n*2^(n-1)", None),
        ("T(n,k) = C(n,k) + C(k,110)", (110, 110)),
        ("T(n,k) = C(n,k) + [n = 130]*[k = 64]", (130, 64)),
        ("T(n,k) = T(n-1,k-1) + T(n-1,k) + C(n-k,101), T(0,0) = 1", (101, 0)),
        ("G.f.: 1/(1 - x - x*y) + x^120*y^3", (120, 3)),
        ("Sum_{k=0..n} T(n,k) = 2^n + C(n,140)", (140,)),
        ("T(2n,n) = C(2n,n) + C(n,101)", (202, 101)),
    ],
)
def test_lines_on_pascals_triangle(claim, failure):
    assert riordan_arrays.Pascal().first_failure(claim) == failure


@pytest.mark.parametrize(
    ("claim", "failure"),
    [
        ("a(n) = Sum_{k=0..n-1} a(k)*a(n-1-k), a(0) = 1", None),
        ("G.f. A(x) satisfies A(x) = 1 + x*A(x)^2.", None),
        ("a(n) = [x^n] (1-x)*(1+x)^(2n)", None),
        ("G.f.: 2/(1 + u), where u = sqrt(v), v = 1 - m*x, m = 4.", None),
        ("a(n) = [x^n] 2/(1 + u), where u = sqrt(1 - 4*x).", None),
        ("G.f. A(x) satisfies A(x) = 1 + x*A(x)^2 + x^125.", 125),
        ("a(n) = Sum_{k=0..n-1} a(k)*a(n-1-k) + [n = 117], a(0) = 1", 117),
        ("a(n) = [x^n] (1-x+x^140)*(1+x)^(2n)", 140),
    ],
)
def test_lines_on_the_catalan_numbers(claim, failure):
    assert riordan_series.Catalan().first_failure(claim) == failure


def test_claims_on_other_families():
    T = riordan_array("(1/(1+x), x(1+x)/(1-x))")
    assert T.satisfies("T(n,k) = Sum_{j=0..n-k} C(k-1,j)*C(n-j-1,n-k-j)") is True
    assert riordan_array("[1, e^x-1]").satisfies("T(n,k) = k*T(n-1,k) + T(n-1,k-1), n >= 1") is True
    assert Triangle("1/(1 - x - x*y - x^2*y^2)").satisfies("T(n,n) = Fibonacci(n+1)") is True


def test_products_of_entries():
    T = riordan_array("(c(x), xc(x)^2), where c(x) is the g.f. of A000108")
    assert T.satisfies("Sum_{k=0..n} T(n,k)^2 = A000108(2n).") is True
    assert T.first_failure("Sum_{k=0..n} T(n,k)^2 = A000108(2n) + C(n,102)") == (102,)


def test_a_definition_may_name_its_series():
    T = riordan_array("(c(x), xc(x)), where c(x) is the g.f. of A000108")
    line = "G.f.: c(x)/(1 - x*y*c(x)), where c(x) = (1-sqrt(1-4*x))/(2*x) is the g.f. of {}."
    assert T.satisfies(line.format("A000108")) is True
    assert T.satisfies("G.f.: G(t,z) = C/(1-t*z*C), where C = (1-sqrt(1-4*z))/(2*z).") is True
    with pytest.raises(ValueError, match="not the series of the formula"):
        T.satisfies(line.format("A001006"))


def test_row_sums_of_a_triangle_with_no_formula_for_its_entries():
    narayana = deleham_delta("[0,1,0,1,0,1,...] DELTA [1,0,1,0,1,0,...]")
    assert narayana.satisfies("Sum_{k=0..n} T(n,k) = A000108(n)") is True
    assert narayana.first_failure("Sum_{k=0..n} T(n,k) = A000108(n) + C(n,140)") == (140,)
    T = Triangle("1/(1 - x - x*y - x^2*y^2)")
    assert T.satisfies("Sum_{k=0..n} (-1)^k*T(n,k) = (1 + (-1)^n)/2") is True
    rule = "Sum_{k=0..n} T(n,k) = 2*Sum_{k=0..n-1} T(n-1,k) + Sum_{k=0..n-2} T(n-2,k)"
    assert T.first_failure(rule) == (0,) and T.satisfies(rule + ", n >= 1") is True


def test_a_recurrence_of_a_triangle_with_no_formula_for_its_entries():
    T, rule = Triangle("1/(1 - x - x*y - x^2*y^2)"), "T(n,k) = T(n-1,k) + T(n-1,k-1) + T(n-2,k-2)"
    assert T.satisfies(rule) is True
    assert Triangle("1/(1 - x - x*y - x^2*y^2) + x^140*y^3").first_failure(rule) == (140, 3)


def test_what_is_not_understood_is_an_error():
    with pytest.raises(ValueError, match="A123456"):
        riordan_series.Catalan().satisfies("a(n) = A123456(n)")
    with pytest.raises(ValueError, match="at character"):
        riordan_series.Catalan().satisfies("a(n) = C(2n,n)/(n+1), see the paper")


@pytest.mark.parametrize("seconds", [0, 0.01])
def test_a_spent_budget_is_no_error(seconds):
    for text in ALL.values():
        with budget(seconds):
            assert prove(text).holds is not False
