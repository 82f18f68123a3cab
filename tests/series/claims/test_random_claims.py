"""Random true and spoiled claims against brute force."""

from collections import Counter
from contextlib import suppress
from random import Random

from sage_riordan import check_certificate, prove, riordan_options

from certificates import certificate, step
from random_claims import random_claim

ROWS = 20


def test_prove_against_brute_force():
    answers = Counter()
    for seed in range(60):
        claim = random_claim(Random(seed))
        with riordan_options(proof_seconds=2, comparison_terms=ROWS):
            proof = prove(claim.text)
        answers[proof.holds] += 1
        failure = claim.first_failure(ROWS)
        if proof.holds is True:
            assert failure is None, claim.text
        elif proof.holds is False:
            assert claim.fails_at({name: int(i) for name, i in proof.counterexample.items()}), (
                claim.text
            )
            assert failure in (None, proof.counterexample), claim.text
    assert answers[True] >= 10 and answers[False] >= 20


def test_the_checker_alone_against_brute_force():
    accepted = 0
    for seed in range(1000, 1120):
        claim = random_claim(Random(seed))
        with suppress(ValueError), riordan_options(proof_seconds=2):
            check_certificate(certificate(step("series", claim.text)))
            accepted += 1
            assert claim.first_failure(ROWS) is None, claim.text
    assert accepted >= 15
