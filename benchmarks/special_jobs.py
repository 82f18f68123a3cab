"""Requests one step away from the usual ones, each beside special-purpose code."""

from functools import partial
from math import comb

from sage_riordan import ExponentialRiordanGroup, GeneratingFunctionRing, Triangle

# isort: split
import special_peers as peers
from jobs import ALGEBRAIC, EXPONENTIAL, RATIONAL, Job, array
from sage.rings.rational_field import QQ


def _exponential(pair):
    return array(pair, kind=ExponentialRiordanGroup)


def _job(name, ours, target, peer, in_sage=None, **options):
    """Return a job with its peer, and perhaps that peer ``in_sage``, which is a floor."""
    floors = [(None, {"plain Sage": in_sage})] if in_sage else []
    return Job(name, ours, [(target, {"python-flint": peer}), *floors], **options)


def _series(formula):
    return formula(GeneratingFunctionRing(QQ).gen())


def _rows():
    for name, d, h in (
        ("Delannoy", ([1], [1, -1]), ([0, 1, 1], [1, -1])),
        ("Fibonacci", ([1], [1, -1, -1]), ([0, 1], [1, -1, -1])),
    ):
        peer = partial(peers.row_by_doubling, d, h, 10**4)
        yield _job(f"row 10^4, {name}", lambda name=name: array(RATIONAL[name]).row(10**4), 5, peer)
    n = 20000
    for name, pair, first, ratio in (
        ("Pascal", lambda x: (1 / (1 - x), x / (1 - x)), lambda: 1, lambda n, k: (n - k, k + 1)),
        (
            "(c, xc)",
            ALGEBRAIC["(c, xc)"],
            lambda: comb(2 * n, n) // (n + 1),
            lambda n, k: ((k + 2) * (n - k), (k + 1) * (2 * n - k)),
        ),
    ):
        yield _job(
            f"row 20000, {name}",
            lambda pair=pair: array(pair).row(n),
            0.6,
            lambda first=first, ratio=ratio: peers.row_by_ratios(n, first(), ratio),
            lambda first=first, ratio=ratio: peers.row_of_rationals(n, first(), ratio),
        )
    for name, pair, factor in (
        ("Stirling 1", EXPONENTIAL["Stirling 1"], lambda i: -i),
        (
            "[1/sqrt(1-2x), -log(1-2x)/2]",
            lambda x: (1 / (1 - 2 * x).sqrt(), -(1 - 2 * x).log() / 2),
            lambda i: 2 * i + 1,
        ),
    ):
        yield _job(
            f"row 3000, {name}",
            lambda pair=pair: _exponential(pair).row(3000),
            1,
            partial(peers.row_by_a_tree, factor, 3000),
            partial(peers.rationals_by_a_tree, factor, 3000),
        )


def _square_root(pair):
    root = array(pair) ** QQ((1, 2))
    return [root.d()[:300], root.h()[:300]]


def _far_terms():
    n = 500_000
    for name, formula, start, step in (
        ("Motzkin", lambda x: ALGEBRAIC["Motzkin"](x)[0], [1, 1], lambda m: ([[0, m + 2], [3 * m - 3, 2 * m + 1]], m + 2)),
        ("central Delannoy", lambda x: 1 / (1 - 6 * x + x * x).sqrt(), [1, 3], lambda m: ([[0, m], [1 - m, 6 * m - 3]], m)),
    ):  # fmt: skip
        peer = partial(peers.term_by_a_tree, step, start, n)
        yield _job(f"term 500000, {name}", lambda formula=formula: _series(formula)[n], 1.5, peer)


def _inverses():
    for formula, entry in (
        ("binomial(n,k)^2", lambda n, k: comb(n, k) ** 2),
        ("binomial(n+k,2k)*binomial(n,k)", lambda n, k: comb(n + k, 2 * k) * comb(n, k)),
    ):
        yield _job(
            f"inverse of 250 rows, {formula}",
            lambda entry=entry: (
                ~Triangle([[entry(n, k) for k in range(n + 1)] for n in range(250)])
            ).rows(250),
            10,
            partial(peers.inverse_rows, entry, 250),
        )


def special_jobs():
    yield from _rows()
    yield from _far_terms()
    yield from _inverses()
    for name, weight in (("Bell", 1), ("exp(3(e^x-1))", 3)):
        yield _job(
            f"2000 terms, {name}",
            lambda weight=weight: _series(lambda x: (weight * (x.exp() - 1)).exp()).egf_to_ogf()[
                :2000
            ],
            1,
            partial(peers.by_aitkens_array, weight, 2000),
        )
    for name, pair, peer in (
        ("Stirling 2", EXPONENTIAL["Stirling 2"], peers.stirling),
        ("[e^x, (e^(2x)-1)/2]", lambda x: (x.exp(), ((2 * x).exp() - 1) / 2), peers.whitney),
    ):
        yield _job(
            f"entry (5000, 2500), {name}",
            lambda pair=pair: _exponential(pair)[5000, 2500],
            0.5,
            partial(peer, 5000, 2500),
        )
    for name, formula, start, step in (
        ("e^x/(1-x)", lambda x: x.exp() / (1 - x), [1], lambda n, a: n * a[-1] + 1),
        (
            "e^(x+x^2/2)",
            lambda x: (x + x * x / 2).exp(),
            [1, 1],
            lambda n, a: a[-1] + (n - 1) * a[-2],
        ),
    ):
        yield _job(
            f"10^4 terms, {name}",
            lambda formula=formula: _series(formula).egf_to_ogf()[: 10**4],
            0.3,
            partial(peers.terms_in_a_loop, start, step, 10**4),
        )
    for name, formula, term in (
        ("Catalan", lambda x: ALGEBRAIC["(c, xc)"](x)[0], lambda n: comb(2 * n, n) // (n + 1)),
        ("central Delannoy", lambda x: 1 / (1 - 6 * x + x * x).sqrt(), peers.central_delannoy),
    ):
        yield _job(
            f"Hankel transform 120, {name}",
            lambda formula=formula: _series(formula).hankel_transform(120)[-1],
            10,
            partial(peers.last_hankel_determinant, term, 120),
        )
    for name, pair in (("Delannoy", RATIONAL["Delannoy"]), ("(c, xc)", ALGEBRAIC["(c, xc)"])):
        yield _job(
            f"square root, 300 terms, {name}",
            partial(_square_root, pair),
            1,
            lambda pair=pair: peers.composition_with_itself(_square_root(pair)[1]),
            yardstick=True,
        )
