"""The jobs of the benchmark, each beside its peers. Every run builds its objects afresh."""

import random
from functools import partial
from typing import Callable, NamedTuple

from sage_riordan import ExponentialRiordanGroup, RiordanGroup

# isort: split
import peers
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ


class Job(NamedTuple):
    name: str
    ours: Callable
    #: Each entry is a target for the ratio, or ``None``, and the peers whose fastest sets it.
    contests: list
    #: Whether to time the mere creation of the answer too.
    floor: bool = False
    #: Whether the peer only sets a scale: it returns the job to time, whose answer is another.
    yardstick: bool = False


def _root(s):
    return s.sqrt()


def _catalan(x):
    h = (1 - _root(1 - 4 * x)) / 2
    return h / x, h


def _motzkin(x):
    h = (1 - x - _root(1 - 2 * x - 3 * x**2)) / (2 * x)
    return h / x, h


RATIONAL = {
    "Delannoy": lambda x: (1 / (1 - x), x * (1 + x) / (1 - x)),
    "Fibonacci": lambda x: (1 / (1 - x - x**2), x / (1 - x - x**2)),
}
ALGEBRAIC = {"(c, xc)": _catalan, "Motzkin": _motzkin}
EXPONENTIAL = {
    "Stirling 2": lambda x: (1 + 0 * x, x.exp() - 1),
    "Stirling 1": lambda x: (1 + 0 * x, (1 + x).log()),
    "[sec, tan]": lambda x: (1 / x.cos(), x.tan()),
    "Bessel": lambda x: (1 / _root(1 - 2 * x), 1 - _root(1 - 2 * x)),
}
CUBIC = {
    "(1/(1-x), x/(1-x)^3)": lambda x: (1 / (1 - x), x / (1 - x) ** 3),
    "(1/(1+x+x^2), x(1-x)^2)": lambda x: (1 / (1 + x + x**2), x * (1 - x) ** 2),
}


def array(pair, field=QQ, kind=RiordanGroup):
    group = kind(field)
    return group.from_classical(*pair(group.series_ring().gen()))


def dense(seed, count, n, generator=0):
    """Return lists of small random coefficients that start with 1."""
    rng = random.Random(seed)
    return [
        [1] + [rng.randint(-5, 5) + rng.randint(-2, 2) * generator for _ in range(n - 1)]
        for _ in range(count)
    ]


def _as_pair(f, g):
    def pair(x):
        if hasattr(x, "coeffs"):
            top, bottom = type(x)(f), type(x)(g)
        else:
            top, bottom = (peers.pari(p).Polrev() + 0 * x for p in (f, g))
            bottom += peers.pari(f"O(x^{len(g)})")
        return top / bottom, x / bottom

    return pair


def _row_peers(pair, n, exponential=False):
    return {
        "python-flint": partial(peers.flint_rows, pair, n, exponential),
        "PARI": partial(peers.pari_rows, pair, n, exponential),
    }


def _parts(T, n):
    return [T.f()[:n], T.g()[:n]]


def _rows(pair, n, **options):
    return lambda: array(pair, **options).rows(n)


def _row_jobs():
    for family, target in ((RATIONAL, 2), (ALGEBRAIC, 3)):
        for name, pair in family.items():
            yield Job(
                f"1000 rows, {name}", _rows(pair, 1000), [(target, _row_peers(pair, 1000))], True
            )
    for name, pair in EXPONENTIAL.items():
        ours = _rows(pair, 400, kind=ExponentialRiordanGroup)
        yield Job(f"400 rows, {name}", ours, [(8, _row_peers(pair, 400, True))], True)
    for seed in (1, 2):
        f, g = dense(seed, 2, 500)
        contest = 0.8, _row_peers(_as_pair(f, g), 500)
        yield Job(
            f"500 rows, dense {seed}",
            lambda f=f, g=g: RiordanGroup(QQ)(f, g).rows(500),
            [contest],
            True,
        )
    field = QQ["a, b"].fraction_field()
    a, b = field.gens()
    for name, pair in {
        "(1/(1-ax), x(1+bx)/(1-ax))": lambda x: (1 / (1 - a * x), x * (1 + b * x) / (1 - a * x)),
        "T(1 | a+bx+x^2)": lambda x: (1 / (a + b * x + x**2), x / (a + b * x + x**2)),
    }.items():
        contest = 3, {"PowerSeries": partial(peers.sage_rows, pair, 60, field)}
        yield Job(f"60 rows, {name}", _rows(pair, 60, field=field), [contest])
    for name, pair in RATIONAL.items():
        contests = [
            (0.5, {"PowerSeries": partial(peers.sage_rows, pair, 10)}),
            (None, {"lazy series": partial(peers.lazy_rows, pair, 10)}),
        ]
        yield Job(f"build and 10 rows, {name}", _rows(pair, 10), contests)
        yield Job(
            f"50 rows, {name}",
            _rows(pair, 50),
            [(None, {"lazy series": partial(peers.lazy_rows, pair, 50)})],
        )


def _product(lists, n):
    G = RiordanGroup(QQ)
    return _parts(G(*lists[:2]) * G(*lists[2:]), n)


def _inverse(lists, n, field=QQ):
    return _parts(~RiordanGroup(field)(*lists), n)


def _rational_inverse(pair, n):
    inverse = ~array(pair)
    return [inverse.d()[:n], inverse.h()[:n]]


def _group_jobs():
    for seed in (1, 2):
        for name, count, ours, contests in (
            ("product", 4, _product, ((1, peers.flint_product), (5, peers.sage_product))),
            ("inverse", 2, _inverse, ((0.9, peers.flint_inverse), (10, peers.sage_inverse))),
        ):
            lists = dense(seed, count, 1000)
            named = zip(("python-flint", "PowerSeries"), contests)
            yield Job(
                f"{name}, 1000 terms, dense {seed}",
                partial(ours, lists, 1000),
                [(target, {label: partial(peer, lists, 1000)}) for label, (target, peer) in named],
            )
    for name, pair in CUBIC.items():
        contest = 50, {"python-flint": partial(peers.flint_rational_inverse, pair, 4000)}
        yield Job(f"inverse, 4000 terms, {name}", partial(_rational_inverse, pair, 4000), [contest])
    for name, field, n in (
        ("QQ(sqrt 5)", QuadraticField(5), 200),
        ("QQ(t)", QQ["t"].fraction_field(), 50),
    ):
        t = field.gen()
        for label, lists in (
            ("dense", dense(1, 2, n, t)),
            ("T(1+x | 1+tx+x^2)", [[1, 1], [1, t, 1]]),
        ):
            contest = 1, {"PowerSeries": partial(peers.sage_inverse, lists, n, field)}
            yield Job(
                f"inverse, {n} terms, {name}, {label}",
                partial(_inverse, lists, n, field),
                [contest],
            )


def all_jobs():
    yield from _row_jobs()
    yield from _group_jobs()
    for name, pair in RATIONAL.items():
        contest = 30, {"python-flint": partial(peers.flint_entry, pair, 10**4, 5000)}
        yield Job(
            f"entry (10^4, 5000), {name}", lambda pair=pair: array(pair)[10**4, 5000], [contest]
        )
