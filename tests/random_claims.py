"""Random claims from the whole grammar, each with its two sides as plain Python."""

import itertools
from fractions import Fraction
from functools import cache
from math import factorial, prod
from typing import NamedTuple


@cache
def binomial(a, m):
    return prod((Fraction(a - i, i + 1) for i in range(m)), start=Fraction(m >= 0))


@cache
def fibonacci(n):
    if n < 0:
        return (-1) ** (-n + 1) * fibonacci(-n)
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


@cache
def stirling(n, k):
    if min(n, k) <= 0:
        return int(n == k == 0)
    return stirling(n - 1, k - 1) + k * stirling(n - 1, k)


@cache
def eulerian(n, k):
    terms = ((-1) ** j * binomial(n + 1, j) * (k + 1 - j) ** n for j in range(k + 1))
    return sum(terms) if 0 <= k < n else int(n == k == 0)


#: Formulas in two linear forms, as text and as functions.
ATOMS = [
    ("C({0},{1})", binomial),
    ("C({0},{1})", binomial),
    ("{0}", lambda a, b: a),
    ("(-1)^{0}", lambda a, b: Fraction(-1) ** a),
    ("2^{0}", lambda a, b: Fraction(2) ** a),
    ("[{0} >= {1}]", lambda a, b: int(a >= b)),
    ("[{0} = {1}]", lambda a, b: int(a == b)),
    ("[{0} even]", lambda a, b: 1 - a % 2),
    ("floor({0}/2)", lambda a, b: a // 2),
    ("mod({0},3)", lambda a, b: a % 3),
    ("max({0},{1})", max),
    ("min({0},{1})", min),
    ("abs({0})", lambda a, b: abs(a)),
    ("(1/{0}!)", lambda a, b: Fraction(1, factorial(a)) if a >= 0 else 0),
    ("(1/(2*{0} + 1))", lambda a, b: Fraction(1, 2 * a + 1)),
    ("Fibonacci({0})", lambda a, b: fibonacci(a)),
    ("Catalan({0})", lambda a, b: binomial(2 * a, a) / (a + 1) if a >= 0 else 0),
    ("harmonic({0})", lambda a, b: sum(Fraction(1, i) for i in range(1, a + 1))),
    ("Stirling2({0},{1})", stirling),
    ("Eulerian({0},{1})", eulerian),
    ("Lah({0},{1})", lambda a, b: binomial(a - 1, a - b) * factorial(a) / factorial(b) if 0 <= b <= a else 0),
    ("cos({0}*Pi/3)", lambda a, b: Fraction([2, 1, -1, -2, -1, 1][a % 6], 2)),
    ("([x^{0}] (1+x+x^2)^{1})", lambda a, b: sum(binomial(b, j) * binomial(j, a - j) for j in range(a + 1))),
    ("(Product_{{i=1..{0}}} (2*i + 1))", lambda a, b: prod(2 * i + 1 for i in range(1, a + 1))),
]  # fmt: skip


class Formula(NamedTuple):
    """A formula as text, and its value at a dictionary of indices."""

    text: str
    value: object

    def __add__(self, other):
        return Formula(f"{self.text} + {other.text}", lambda at: self.value(at) + other.value(at))

    def __mul__(self, other):
        return Formula(f"({self.text})*({other.text})", lambda at: self.value(at) * other.value(at))


def form(constant, **slopes):
    text = " + ".join([*(f"({a})*{name}" for name, a in slopes.items() if a), f"({constant})"])
    return Formula(
        f"({text})", lambda at: constant + sum(a * at[name] for name, a in slopes.items())
    )


def applied(atom, a, b):
    text, function = atom
    return Formula(text.format(a.text, b.text), lambda at: function(a.value(at), b.value(at)))


def C(a, b):
    return applied(ATOMS[0], a, b)


def summed(body, low, high):
    def value(at):
        return sum(body.value({**at, "j": j}) for j in range(low.value(at), high.value(at) + 1))

    return Formula(f"(Sum_{{j={low.text}..{high.text}}} ({body.text}))", value)


def plus(a, b):
    return Formula(f"({a.text} + {b.text})", (a + b).value)


def random_form(random, names):
    return form(
        random.choice([0, 0, 1, -1, 2]),
        **{name: random.choice([0, 1, 1, 1, -1, 2]) for name in names},
    )


def random_sides(random, names):
    """Return two sides that are equal by a law, at least where the limits of their sums are in order."""
    zero, one, j, n = form(0), form(1), form(0, j=1), form(0, n=1)
    a, b = random_form(random, names), random_form(random, names)
    atom, slope = random.choice(ATOMS), random.choice([1, 1, 2, -1])

    def f(i):
        return applied(atom, plus(Formula(f"({slope})*{i.text}", (form(slope) * i).value), a), b)

    back = form(0, n=1, j=-1)
    return random.choice(
        [
            (f(zero) * C(plus(a, one), plus(b, one)), f(zero) * (C(a, b) + C(a, plus(b, one)))),
            (f(zero) * C(a, b), f(zero) * C(a, plus(a, Formula(f"(-{b.text})", (form(-1) * b).value)))),
            (summed(f(j), zero, plus(b, one)), summed(f(j), zero, b) + f(plus(b, one))),
            (summed(f(j), zero, n), summed(f(back), zero, n)),
            (summed(f(plus(j, one)) + form(-1) * f(j), zero, n), f(plus(n, one)) + form(-1) * f(zero)),
            (summed(C(a, j) * C(b, back), zero, n), C(plus(a, b), n)),
            (summed(C(plus(n, one), j) * f(j), zero, plus(n, one)), summed(C(n, j) * (f(j) + f(plus(j, one))), zero, n)),
        ]
    )  # fmt: skip


class Claim(NamedTuple):
    left: Formula
    right: Formula
    names: str

    @property
    def text(self):
        ranges = [f"0 <= {name} <= n" for name in self.names[1:]] or ["n >= 0"]
        return f"{self.left.text} = {self.right.text}, for " + " and ".join(ranges)

    def fails_at(self, at):
        return self.left.value(at) != self.right.value(at)

    def first_failure(self, rows):
        places = itertools.product(range(rows), repeat=len(self.names))
        points = (dict(zip(self.names, place)) for place in places if max(place) == place[0])
        return next(filter(self.fails_at, points), None)


def random_claim(random):
    """Return a claim that is mostly true, or that one with a fault which first shows in a row from 13 to 17."""
    names = random.choice(["n", "n", "n", "nk", "nk", "nkm"])
    left, right = random_sides(random, names)
    n, far = form(0, n=1), form(random.randrange(13, 18))
    if random.random() < 0.5:
        right += random.choice([C(n, far), applied(ATOMS[5], n, far), applied(ATOMS[6], n, far)])
    return Claim(
        left + form(0, **dict.fromkeys(names, 1)), right + form(0, **dict.fromkeys(names, 1)), names
    )
