"""
Random congruences and inequalities, against brute force.

They go to the provers with no values compared first, so that each verdict is a rule's own. A failure must be
the first one. The values come from Sage's functions, and from nothing of this package.
"""

import operator
from random import Random

import pytest
from sage.arith.misc import binomial, factorial
from sage.combinat.combinat import bell_number, catalan_number, fibonacci

from sage_riordan.base.fields.domains import domain_of
from sage_riordan.base.support.bounded import GaveUp, budget
from sage_riordan.logic.checker import Derivation
from sage_riordan.logic.goals import Counterexample, Goal
from sage_riordan.provers.relation_provers import by_relation_provers
from sage_riordan.text.syntax.line_parser import parse_line
from sage_riordan.text.syntax.vocabulary import Vocabulary
from sage_riordan.text.terms.language import Language

from sage_names import QQ, ZZ


def motzkin(n):
    return sum(binomial(n, 2 * j) * catalan_number(j) for j in range(n // 2 + 1))


def signed_fibonacci(n):
    return fibonacci(n) if n >= 0 else (-1) ** (1 - n) * fibonacci(-n)


PERIODIC = {
    "Fibonacci(2*n + 1)": lambda n, k: fibonacci(2 * n + 1),
    "Fibonacci(20 - n)": lambda n, k: signed_fibonacci(20 - n),
    "n^2": lambda n, k: n**2,
    "binomial(n, 3)": lambda n, k: binomial(n, 3),
    "2^n": lambda n, k: 2**n,
    "3^(n - 2)": lambda n, k: QQ(3) ** (n - 2),
    "(-1)^n": lambda n, k: (-1) ** n,
    "floor(n/3)": lambda n, k: n // 3,
    "[n >= 17]": lambda n, k: int(n >= 17),
    "n!": lambda n, k: factorial(n),
    "Bell(n + 1)": lambda n, k: bell_number(n + 1),
}
AUTOMATIC = {
    "Catalan(n)": lambda n, k: catalan_number(n),
    "Motzkin(n + 2)": lambda n, k: motzkin(n + 2),
    "binomial(3*n, n + 1)": lambda n, k: binomial(3 * n, n + 1),
    "binomial(2*n, n)": lambda n, k: binomial(2 * n, n),
    "sum(binomial(n, j)^2*2^(n - j), j, 0, n)": lambda n, k: sum(binomial(n, j) ** 2 * 2 ** (n - j) for j in range(n + 1)),
    "sum(j*binomial(n + j, 2*j), j, 1, n)": lambda n, k: sum(j * binomial(n + j, 2 * j) for j in range(n + 1)),
    **{text: PERIODIC[text] for text in ("n^2", "2^n", "3^(n - 2)", "[n >= 17]", "Fibonacci(2*n + 1)")},
}  # fmt: skip
IN_TWO = {
    "binomial(n, k)": binomial,
    "binomial(n + k, 2*k + 1)": lambda n, k: binomial(n + k, 2 * k + 1),
    "binomial(2*n, k - 1)": lambda n, k: binomial(2 * n, k - 1),
    "2^(n - k)": lambda n, k: 2 ** (n - k),
    "(n - 2*k)": lambda n, k: n - 2 * k,
    "(-1)^k": lambda n, k: (-1) ** k,
    "(n^2 - 5*k + 7)": lambda n, k: n**2 - 5 * k + 7,
}
GROWING = {
    **{text: AUTOMATIC[text] for text in list(AUTOMATIC)[:4]},
    **{text: own for text, own in PERIODIC.items() if "Bell" not in text},
    "(7/2)^n": lambda n, k: QQ((7, 2)) ** n,
    "(n - 30)": lambda n, k: n - 30,
}
CONDITIONS = {
    "n + 1 is a power of 2": lambda n: ZZ(n + 1).prime_to_m_part(2) == 1,
    "n = 1 mod 3": lambda n: n % 3 == 1,
    "n >= 9": lambda n: n >= 9,
}
SIGNS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
WAYS = {"iff": operator.eq, "only if": operator.le}


def product(random, parts):
    chosen, c = (
        random.sample(list(parts), random.choice([1, 1, 2])),
        random.choice([1, 1, 2, 3, -1, 50]),
    )
    return "*".join(
        [f"({c})", *chosen]
    ), lambda n, k: c * QQ.prod(parts[text](n, k) for text in chosen)


def congruence(random):
    parts = random.choice([PERIODIC, AUTOMATIC, IN_TWO])
    (left, f), (right, g) = product(random, parts), product(random, parts)
    m, sign = random.choice([2, 3, 4, 5, 6, 8, 9]), random.choice(["==", "!=", "!="])
    if random.random() < 0.6:
        right, g = (r := random.choice([0, random.randrange(m)])), lambda n, k: r
    way, condition = random.choice([*WAYS, None, None, None]), random.choice(list(CONDITIONS))

    def holds(n, k):
        difference = f(n, k) - g(n, k)
        if difference.denominator().gcd(m) > 1:
            return False
        found = (difference % m == 0) == (sign == "==")
        return WAYS[way](found, CONDITIONS[condition](n)) if way else found

    return (
        f"{left} {sign} {right} (mod {m})" + (f" {way} {condition}" if way else ""),
        holds,
        parts is IN_TWO,
    )


def inequality(random):
    parts = random.choice([GROWING, GROWING, IN_TWO])
    (left, f), (right, g), sign = (
        product(random, parts),
        product(random, parts),
        random.choice(list(SIGNS)),
    )
    if parts is IN_TWO:
        right, g = "0", lambda n, k: 0
    return f"{left} {sign} {right}", lambda n, k: SIGNS[sign](f(n, k), g(n, k)), parts is IN_TWO


def is_decided_rightly(draw, seed):
    """Return whether a random claim was decided. Its verdict is held against the first values."""
    random = Random(seed)
    text, holds, has_two = draw(random)
    low = random.choice([0, 2, 11])
    text += f", for n >= {low}" + " and 0 <= k <= n" * has_two
    last = 24 if has_two else 70
    points = ((n, k) for n in range(low, last) for k in range(n + 1 if has_two else 1))
    expected = next((point for point in points if not holds(*point)), None)
    goal = Goal(*parse_line(text, Vocabulary(of_terms=True)).parts[0].parts)
    try:
        with budget(1):
            by_relation_provers(Derivation(Language(domain_of(QQ))), goal)
        found = None
    except Counterexample as error:
        found = error.point["n"], error.point.get("k", 0)
    except GaveUp:
        return False
    assert found == expected or (expected is None and found[0] >= last), text
    return True


@pytest.mark.parametrize("draw", [congruence, inequality])
def test_verdicts_agree_with_brute_force(draw):
    assert sum(is_decided_rightly(draw, seed) for seed in range(60)) >= 40
