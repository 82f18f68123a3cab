"""Proofs as a referee reads them: each step is true on its own, and none needs more than a page."""

import re
from functools import cache

import pytest

from sage_riordan import check_certificate, prove, riordan_arrays, riordan_series

from identities import IDENTITIES, OPEN
from sage_names import latex

GALLERY = {
    name: text for group in IDENTITIES.values() for name, text in group.items() if name not in OPEN
}

#: A page has so many rows, and the text of a proof so many characters.
ROWS, CHARACTERS = 50, 3200


@cache
def proof_of(name):
    return prove(GALLERY[name])


@pytest.mark.parametrize("name", GALLERY)
def test_the_gallery_is_checked_and_fits_a_page(name):
    proof = proof_of(name)
    assert proof.holds is True and proof.trusted == []
    assert check_certificate(proof.certificate()).holds is True
    assert len(repr(proof)) <= CHARACTERS and latex(proof).count(r"\\") < ROWS
    assert "..." not in repr(proof) and "O(" not in repr(proof)
    for step in proof.steps:
        left, right = step.statement.partition(", for ")[0].split(" = ", 1)
        assert left != right


@pytest.mark.parametrize(
    "claim",
    [
        GALLERY["Dixon's identity"],
        GALLERY["Shapiro's convolution"],
        GALLERY["Abel's binomial theorem"],
        GALLERY["the explicit formula"],
        "Sum_{k=0..n} 3 C(n,k) = 3*2^n",
        "Sum_{k=0..n} C(n,k) C(r,m+k) = C(r+n,m+n)",
    ],
)
def test_each_step_is_proved_on_its_own(claim):
    steps = prove(claim).steps
    assert steps and all(prove(step.statement).holds is True for step in steps)


def test_the_first_values_are_those_of_the_claim():
    # Sum_k Catalan(2k) Catalan(2n-2k) is 1, 4, 32, ..., and Franel's numbers are 1, 2, 10, ...
    assert "for n = 0. By values: both sides are 1." in repr(proof_of("Shapiro's convolution"))
    assert "both sides are 1 and 2." in repr(proof_of("Strehl, for the Franel numbers"))


def test_telescoping_shows_its_certificate_and_its_boundary_terms():
    text = repr(proof_of("Dixon's sum of cubes"))
    assert "(n + 1)^2*S(n+1) + 3*(3*n + 1)*(3*n + 2)*S(n) = 0" in text
    assert "certificate -k^3*(448*n^5" in text
    # At k = 2n + 2 only (n + 1)^2 F(n + 1, k) is left, and that binomial is 1.
    assert "(n + 1)^2 at k = 2*n + 2" in text


@pytest.mark.parametrize(
    "name, words",
    [
        ("binomial inversion", "the arrays (1/(1 - x), -x/(1 - x)) and (1/(1 - x), x/(1 - x))."),
        ("the two kinds are inverse", "the arrays [1, log(1 + x)] and [1, exp(x) - 1]."),
        ("Cesaro's sum", "the array (1/(1 - x), x/(1 - x)) times a vector."),
        ("Bell's numbers as row sums", "the array [1, exp(x) - 1] times a vector."),
    ],
)
def test_a_proof_names_the_arrays_that_it_multiplies(name, words):
    assert words in repr(proof_of(name))


def test_the_print_begins_with_the_theorem():
    proof = prove("Sum_{k=1..n} C(n,k) C(n,k-1)/n = Catalan(n), for n >= 1")
    claim, _, scope = proof.statement.partition(", for ")
    assert repr(proof).splitlines()[0] == f"Proved for all {scope}: {claim}." and scope == "n >= 1"
    assert re.search(r"Proved for all ?\} n \\geq 1.*\\sum_\{k = 1\}", latex(proof).splitlines()[1])


def test_a_theorem_shows_its_coefficients():
    assert "1/(1 - x)" in repr(riordan_arrays.Pascal().proof("totally positive"))
    assert "F0 = 1/(1 - x - x^2*F1), F1 = 1/(1 - 2*x - x^2*F2)" in repr(
        riordan_series.Catalan().proof("Hankel transform is 1")
    )
    assert "H(n+1)*H(n-1)/H(n)^2 = 2" in repr(
        riordan_series.LargeSchroeder().proof("Hankel transform is 2^(n*(n+1)/2)")
    )


def test_a_refutation_has_a_statement_and_no_steps():
    proof = riordan_arrays.Pascal().proof("T(n,k) = T(n,n-k) + 5*0^n")
    assert (
        proof.holds is False
        and proof.steps == proof.trusted == []
        and "undefined" not in repr(proof)
    )
    assert prove(proof.statement).counterexample == {"n": 0, "k": 0}
