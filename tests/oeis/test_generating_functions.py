"""Each kind of title gives the terms that a closed formula, or plain Python, gives."""

import pickle
from fractions import Fraction
from functools import cache
from math import comb, factorial, gcd, isqrt, prod

import pytest
from sage.combinat.combinat import bell_number, euler_number, stirling_number2

from sage_riordan import PrecisionError, generating_function, prove, riordan_array, riordan_series

from made_entries import LIBRARY, internal
from sage_names import QQ


def catalan(n):
    return comb(2 * n, n) // (n + 1) if n >= 0 else 0


@cache
def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


@cache
def stern(n):
    return n if n < 2 else stern(n // 2) + (stern(n // 2 + 1) if n % 2 else 0)


@cache
def hofstadter(n):
    return 1 if n < 3 else hofstadter(n - hofstadter(n - 1)) + hofstadter(n - hofstadter(n - 2))


@cache
def zigzag(n):
    return (
        1 if n < 2 else sum(comb(n - 1, k) * zigzag(k) * zigzag(n - 1 - k) for k in range(n)) // 2
    )


@cache
def binary_partitions(n):
    return 1 if n == 0 else binary_partitions(n - 1) + (1 - n % 2) * binary_partitions(n // 2)


TITLES = [
    ("1/(1-x-x^2)", 0, lambda n: fibonacci(n + 1)),
    ("n^2 + 1", 0, lambda n: n * n + 1),
    ("Expansion of (1+q)/(1-q)^2 in powers of q.", 0, lambda n: 2 * n + 1),
    ("Expansion of 1/(1-2*x).", 2, lambda n: 2**n),
    ("Expansion of x*c(x), c(x) the g.f. of A000108.", 0, lambda n: catalan(n - 1)),
    ("Expansion of g^2, where g = 1+x*g^2 is the g.f. of A000108.", 0, lambda n: catalan(n + 1)),
    ("Expansion of g, where g = 1+x*g^4 is the g.f. of A002293.", 0, lambda n: comb(4 * n, n) // (3 * n + 1)),
    ("Expansion of B(2*x), where B(x) is the g.f. of A999007.", 0, lambda n: 6**n),
    ("Expansion of (1/x) * Series_Reversion( x*(1-x) ).", 0, catalan),
    ("G.f.: A(x) = 1/(1-2x) = 1 + 2*x + 4*x^2 + ...", 0, lambda n: 2**n),
    ("G.f.: Sum_{n>=0} n!*x^n.", 0, factorial),
    ("E.g.f.: expansion of 1/(1-x).", 0, factorial),
    ("Expansion of e.g.f. sec(x) (even powers only).", 0, lambda n: abs(euler_number(2 * n))),
    ("Expansion of e.g.f. tan(x) (odd powers only).", 1, lambda n: zigzag(2 * n - 1)),
    ("E.g.f.: tan(x), odd powers only.", 0, lambda n: zigzag(2 * n + 1)),
    ("G.f. A(x) satisfies A(x) = x + A(x)^2.", 1, lambda n: catalan(n - 1)),
    ("Expansion of e.g.f. A(x) satisfying A(x) = exp(x*A(x)).", 0, lambda n: Fraction(n + 1) ** (n - 1)),
    ("G.f. satisfies A(x) = A(x^2)/(1-x).", 0, binary_partitions),
    ("G.f. satisfies A(x)^2 = A(x^2)*(1+x)/(1-x).", 1, lambda n: 1),
    ("G.f. satisfies A(A(x)) = x/(1-2*x).", 1, lambda n: 1),
    ("G.f. satisfies A(x) = 1 + x*(d/dx x*A(x)).", 0, factorial),
    ("E.g.f. satisfies A'(x) = A(x)^2, A(0) = 1.", 0, factorial),
    ("E.g.f. satisfies: A''(x) = A(x)*A'(x), with A(0)=1, A'(0)=1.", 0, zigzag),
    ("E.g.f. satisfies y'' + y = 0 with y(0)=0, y'(0)=1.", 0, lambda n: (0, 1, 0, -1)[n % 4]),
    ("G.f. satisfies (1-4*x)*A'(x) = 2*A(x), a(0)=1.", 0, lambda n: comb(2 * n, n)),
    ("E.g.f. satisfies A(x) = exp( Integral A(x)^2 dx ).", 0, lambda n: prod(range(1, 2 * n, 2))),
    ("E.g.f. satisfies A(x) = 1 + Integral_{t=0..x} A(t)^2 dt.", 0, factorial),
    ("Fibonacci numbers: F(n) = F(n-1) + F(n-2) with F(0) = 0 and F(1) = 1.", 0, fibonacci),
    ("a(n) = a(n-1) + a(n-2), a(1) = a(2) = 1.", 2, fibonacci),
    ("a(0) = 1, a(n+1) = Sum_{k=0..n} a(k)*a(n-k).", 0, catalan),
    ("a(0) = 1; a(n) = Sum_{k=0..n-1} binomial(n-1,k)*a(k).", 0, bell_number),
    ("a(0)=0, a(1)=1, a(2n) = a(n), a(2n+1) = a(n) + a(n+1).", 0, stern),
    ("a(1) = a(2) = 1; a(n) = a(n-a(n-1)) + a(n-a(n-2)).", 1, hofstadter),
    ("a(1) = 1, a(n) = a(n-1) + 2 if n is odd, a(n) = a(n-1) if n is even.", 1, lambda n: n - 1 + n % 2),
    ("a(2n) = n, a(2n+1) = 2^n.", 0, lambda n: 2 ** (n // 2) if n % 2 else n // 2),
    ("a(n) = 1/n.", 1, lambda n: Fraction(1, n)),
    ("a(n) = [x^n] -1/(2*x - 1).", 0, lambda n: 2**n),
    ("a(n) = Sum_{d|n} d^2.", 1, lambda n: sum(d * d for d in range(1, n + 1) if n % d == 0)),
    ("a(n) = phi(n).", 1, lambda n: sum(gcd(n, k) == 1 for k in range(n))),
    ("a(n) = Sum_{d|n} mu(n/d)*sigma(d) + Sum_{d|n} mu(d)*tau(n/d).", 1, lambda n: n + 1),
    ("a(n) = floor(n*sqrt(2)).", 0, lambda n: isqrt(2 * n * n)),
    ("a(n) = floor(sqrt(n)).", 0, isqrt),
    ("a(n) = round(n!/e).", 1, lambda n: sum((-1) ** k * factorial(n) // factorial(k) for k in range(n + 1))),
    ("a(n) = A999001(n+1) - A999002(n).", 0, lambda n: 2 ** (n + 1) - n),
    ("a(n) = Sum_{k=1..n} A999006(n,k).", 1, bell_number),
    ("Partial sums of A999002.", 1, lambda n: comb(n + 1, 2)),
    ("First differences of A999007.", 0, lambda n: 2 * 3**n),
    ("Binomial transform of A999004.", 0, lambda n: bell_number(n + 1)),
    ("Third binomial transform of A999001.", 0, lambda n: 5**n),
    ("Inverse binomial transform of A999007.", 0, lambda n: 2**n),
    ("INVERT transform of A999002.", 1, lambda n: fibonacci(2 * n)),
    ("Catalan transform of A999001.", 0, lambda n: comb(2 * n, n)),
    ("Hankel transform of A999004.", 0, lambda n: prod(map(factorial, range(n + 1)))),
    ("Convolution of A999001 and A999007.", 0, lambda n: 3 ** (n + 1) - 2 ** (n + 1)),
    ("Self-convolution of the Catalan numbers.", 0, lambda n: catalan(n + 1)),
    ("Odd bisection of A000045.", 0, lambda n: fibonacci(2 * n + 1)),
    ("Even bisection of A999002.", 1, lambda n: 2 * n),
    ("Reversion of A999002.", 1, lambda n: (-1) ** (n - 1) * catalan(n)),
    ("Series reversion of x - x^2.", 1, lambda n: catalan(n - 1)),
    ("Partial sums of binomial transform of A999001.", 0, lambda n: (3 ** (n + 1) - 1) // 2),
    ("Row sums of triangle A999006.", 1, bell_number),
    ("Row sums of Riordan array (1/(1-x), x).", 0, lambda n: n + 1),
    ("Diagonal sums of Pascal's triangle A999003.", 0, lambda n: fibonacci(n + 1)),
    ("Column k=3 of A999006.", 3, lambda n: stirling_number2(n, 3)),
    ("Third column of triangle A999003.", 0, lambda n: comb(n + 2, 2)),
    ("Central terms of A999003.", 0, lambda n: comb(2 * n, n)),
]  # fmt: skip


@pytest.mark.parametrize(("title", "offset", "term"), TITLES, ids=[row[0] for row in TITLES])
def test_a_title(title, offset, term):
    series = generating_function(title, offset, library=LIBRARY)
    expected = [0] * offset + [QQ(str(term(n))) for n in range(offset, 14)]
    assert series[:14] == expected
    assert pickle.loads(pickle.dumps(series))[:14] == expected


@pytest.mark.parametrize(
    ("title", "message"),
    [
        ("Number of partitions of n.", "Number is"),
        ("a(n) = 2^n except when n is squarefree.", "condition"),
        ("Numerators of: a(n) = 1/2^n.", "Numerators"),
        ("Partial sums of squares of A999001.", "squares"),
        ("Row sums of Signed triangle A999003.", "Signed"),
        ("Partial sums of A999999.", "not in the library"),
        ("Row sums of A999001.", "no triangle"),
        ("Bisection of A999001.", "two bisections"),
        ("Expansion of 1/(1-x^2) in powers of x^2.", "expected"),
        ("Expansion of g, where g = 1+x*g^3 is the g.f. of A000108.", "not the series"),
        ("G.f.: 1/(1-x) = 1/(1-2*x).", "not proved to equal"),
        ("G.f. satisfies A(x)^2 = 1 + x.", "several solutions"),
        ("E.g.f. satisfies y'' + y = 0 with y(0) = 0.", "leaves term 1 open"),
        ("G.f. satisfies A(x) = 1 + x*A'(x^2).", "at the variable itself"),
        ("G.f.: d/dt 1/(1-x*t).", "one variable"),
        ("a(n) = a(n-1) + a(n-2).", "needs 2 initial terms"),
        ("a(n) = a(n-1) + 1, a(n) = 2*a(n-1), a(0) = 1.", "two rules"),
        ("a(0) = 1; a(n) = a(n+1)^2.", "do not determine"),
        ("a(n) = A999005(n) + 1.", "A999005 has no formula"),
        ("Riordan array (1, x).", "riordan_array"),
    ],
)
def test_what_is_refused(title, message):
    with pytest.raises(ValueError, match=message):
        generating_function(title, library=LIBRARY)[:5]


def test_a_convolution_is_guessed_only_if_that_is_proved():
    rule = "a(0) = 1, a(n) = Sum_{k=0..n-1} a(k)*a(n-1-k)"
    assert generating_function(rule).equals(riordan_series.Catalan()) is True
    assert generating_function(f"{rule} + binomial(n,80)")[80] == catalan(80) + 1


def test_a_linear_differential_equation_has_a_recurrence():
    series = generating_function("E.g.f. satisfies (1-x)*y' = (2-x)*y, y(0) = 1.")
    assert series.satisfies("a(n) = n*a(n-1) + 1") is True


def test_parameters():
    series = generating_function("a(n) = r^n + n")
    assert series[3] == series.base_ring().gen() ** 3 + 3


def test_an_entry_with_no_definition_gives_its_terms_and_no_more():
    series = generating_function("Partial sums of A999005.", 1, library=LIBRARY)
    assert series[:9] == [0, 2, 5, 10, 17, 28, 41, 58, 77]
    with pytest.raises(PrecisionError):
        series[9]


def test_entries_are_followed_to_any_depth():
    library = {f"A{i:06}": f"a(n) = A{i + 1:06}(n) + 1." for i in range(200001, 200151)}
    library["A200151"] = "a(n) = n."
    assert generating_function("A200001", library=library)[:3] == [150, 151, 152]


def test_a_circle_is_an_error():
    library = {
        "A999001": internal("Partial sums of A999002.", [1, 2, 3, 4], number="A999001"),
        "A999002": internal("First differences of A999001.", [1, 1, 1, 1], number="A999002"),
    }
    with pytest.raises(ValueError, match="A999001 needs A999002 needs A999001"):
        generating_function("Binomial transform of A999001.", library=library)
    library["A999002"] += "%F A999002 G.f.: 1/(1-x).\n"
    assert generating_function("A999001", library=library)[:6] == [1, 2, 3, 4, 5, 6]


def test_the_other_doors_take_a_library():
    assert prove("Sum_{k=0..n} A999003(n,k)*A999001(k) = A999007(n)", library=LIBRARY).holds is True
    assert prove("A999006(n,2) = 2^n, n >= 2", library=LIBRARY).counterexample == {"n": 2}
    assert riordan_array("(b(x), x), b(x) the g.f. of A999007", library=LIBRARY).row(2) == [9, 3, 1]
    assert riordan_array("Matrix inverse of A999003", library=LIBRARY).row(2) == [1, -2, 1]
    given = {"A999001": riordan_series.Motzkin(), "A999003": riordan_array("(1, x)")}
    assert generating_function("Partial sums of A999001", library=given)[:4] == [1, 2, 4, 8]
    assert generating_function("Row sums of A999003", library=given)[:4] == [1, 1, 1, 1]
