"""Congruences: how they are read, what is proved, and where a false one first fails."""

import json

import pytest
from sage.misc.unknown import Unknown

from sage_riordan import (
    check_certificate,
    generating_function,
    oeis_entry,
    prove,
    riordan_array,
    riordan_arrays,
    riordan_options,
    riordan_series,
)

APERY = "Sum_{k=0..n} binomial(n,k)^2*binomial(n+k,k)^2"


def assert_checked(proof):
    assert proof.holds is True and proof.trusted == []
    assert check_certificate(json.loads(json.dumps(proof.certificate()))).holds is True
    assert prove(proof.statement).holds is True


@pytest.mark.parametrize(
    "text, read",
    [
        ("Lucas(2n) \u2261 3^n mod 2", "Lucas(2*n) == 3^n (mod 2)"),
        (r"Lucas(n) \not\equiv 0 \pmod{5}", "Lucas(n) != 0 (mod 5)"),
        ("Lucas(n) = 1 (modulo 5)", "Lucas(n) == 1 (mod 5)"),
        ("Lucas(n) = 1 mod 5", "Lucas(n) == 1 (mod 5)"),
        ("Lucas(n) = n mod 5", "Lucas(n) = mod(n, 5)"),
        ("Lucas(n) mod 5 != 0", "Lucas(n) != 0 (mod 5)"),
        ("Lucas(n) mod 5 = 2^n mod 5", "Lucas(n) == 2^n (mod 5)"),
        ("Lucas(n) is never divisible by 5", "Lucas(n) != 0 (mod 5)"),
        ("Lucas(n) is a multiple of 5", "Lucas(n) == 0 (mod 5)"),
        ("Lucas(n) is congruent to 2 modulo 5", "Lucas(n) == 2 (mod 5)"),
        ("5 does not divide Lucas(n)", "Lucas(n) != 0 (mod 5)"),
        ("5 | Fibonacci(5n)", "Fibonacci(5*n) == 0 (mod 5)"),
        ("Lucas(n) is even iff 3 | n", "Lucas(n) == 0 (mod 2) iff n = 0 mod 3"),
        ("Lucas(n) is odd <=> n = 4^(j+1) - 2", "Lucas(n) == 1 (mod 2) iff 1/4*n + 1/2 is a power of 4"),
        ("Lucas(n) is odd unless n = 2^k", "Lucas(n) == 1 (mod 2) if n is not a power of 2"),
        ("Lucas(n) mod 5 has period 8", "Lucas(n + 8) == Lucas(n) (mod 5)"),
        ("Lucas(n) is periodic modulo 5", "Lucas(n + 4) == Lucas(n) (mod 5)"),
    ],
)  # fmt: skip
def test_how_a_claim_is_read(text, read):
    assert prove(text).statement == f"{read}, for n >= 0"


def test_a_letter_of_the_range_alone_gives_the_form_of_the_index():
    assert prove("Catalan(n) is even, for n = 4k + 2").holds is True
    assert prove("Catalan(n) = 1, for n = 2^k - 1").counterexample == {"n": 3}
    assert prove("floor(n/2) = (n - 1)/2, for n = 2k + 1").holds is True
    with pytest.raises(ValueError, match="k stands in no claim"):
        prove("Catalan(n) is even, for n = k^2")


@pytest.mark.parametrize(
    "text",
    [
        "Motzkin(n) != 0 (mod 25)",
        "Catalan(n) != 9 (mod 16)",
        "Catalan(n) is odd if and only if n + 1 is a power of 2",
        "binomial(2n, 2k+1) is even",
        f"{APERY} == (-1)^n (mod 3)",
        "binomial(3n,n)/(2n+1) is divisible by 3 iff 2n + 1 is not a power of 3",
        "Sum_{k=0..n} (-1)^k n!/k! == (-1)^n (mod 7), for n = 7k",
        "Bell(n + 13) == Bell(n) (mod 3)",
        "n! is eventually periodic modulo 1000",
        "n^5 == n (mod 30)",
        "Catalan(5) == 0 (mod 7)",
    ],
)
def test_a_true_congruence(text):
    assert_checked(prove(text))


def test_congruences_of_series_and_arrays():
    assert_checked(riordan_series.Catalan().proof("a(n) is odd iff n = 2^k - 1"))
    assert check_certificate(
        generating_function(f"a(n) = {APERY}").proof("a(n) == 5^n (mod 8)").certificate()
    )
    assert_checked(
        generating_function("E.g.f.: 1/(2 - exp(x))").proof("a(n+4) == a(n) (mod 10), n >= 1")
    )
    assert_checked(riordan_arrays.Catalan().proof("T(2n+1,2k+1) == T(n,k) (mod 2)"))
    assert_checked(riordan_array("(1/(1-x), x(1+x)/(1-x))").proof("entries are odd"))


@pytest.mark.parametrize(
    "text, first",
    [
        # By Kummer's theorem, each digit 1 of n is one factor 2; and of n + 1, but for one, in Catalan's number.
        ("binomial(2n,n) != 0 (mod 2^100)", 2**100 - 1),
        ("Catalan(n) != 0 (mod 2^100)", 2**101 - 2),
        ("Catalan(n) is even, for n >= 10^29", 2**97 - 1),
        # 2^a divides Fibonacci(n) just if 3*2^(a-2) divides n, and 5^a just if 5^a does.
        ("Fibonacci(n) != 0 (mod 10^30), n >= 1", 3 * 2**28 * 5**30),
        ("Fibonacci(5n) == binomial(n, 10^30) (mod 5)", 10**30),
        ("Bell(n + 13) == Bell(n) + [n = 10^6] (mod 3)", 10**6),
        ("Lucas(n) + [n >= 99]/5 != 0 (mod 5)", 99),
        ("n! is periodic modulo 1000", 1),
    ],
)
def test_the_first_failure(text, first):
    proof = prove(text)
    assert (proof.holds, proof.counterexample) == (False, {"n": first})


def test_a_refutation_shows_the_residues():
    assert "modulo 49 are 0 on the left" in repr(prove("Motzkin(n) != 0 (mod 49)"))
    assert "too large to compute" in repr(prove("binomial(2n,n) != 0 (mod 2^100)"))


@pytest.mark.parametrize(
    "text, words",
    [
        ("binomial(2p,p) == 2 (mod p^3), for all primes p > 3", "for all primes is out of reach"),
        ("binomial(2n,n) == 0 (mod n + 1)", "a modulus that varies"),
        ("Motzkin(n) != 0 (mod 2^20)", "1572867 by 1572867"),
        ("Catalan(n) is periodic modulo 2", "no period was found"),
    ],
)
def test_what_is_out_of_reach(text, words):
    with riordan_options(proof_seconds=1):
        proof = prove(text)
    assert proof.holds is Unknown and words in repr(proof)


def test_a_claim_for_all_primes_is_compared():
    assert prove("binomial(2p,p) == 2 (mod p^3), p prime").counterexample == {"p": 2}
    assert prove("2^(p-1) != 1 (mod p^2), for odd primes p").counterexample == {"p": 1093}


def test_an_entry_with_congruences_and_inequalities():
    entry = oeis_entry(
        """%S A999001 1,1,2,4,9,21,51,127,323,835
%N A999001 Expansion of (1 - x - sqrt(1 - 2*x - 3*x^2))/(2*x^2).
%F A999001 a(n) != 0 (mod 8).
%F A999001 a(n+1) < 3*a(n).
%F A999001 a(n+1) > a(n).
%F A999001 a(n) != 0 (mod 49).
%C A999001 Conjecture: the sequence is log-convex.
%C A999001 Conjecture: a(n) is never divisible by 25.
%O A999001 0,3"""
    )
    verdicts = [line.verdict for line in entry.check().lines]
    assert verdicts == ["proved", "proved", "proved later", "refuted", "proved", "proved"]
