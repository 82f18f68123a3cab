"""Terms and entries modulo an integer, against the whole numbers and against Lucas's theorem."""

import pickle
from math import comb, prod

import pytest
from sage.combinat.finite_state_machine import Automaton

from sage_riordan import (
    Triangle,
    generating_function,
    riordan_array,
    riordan_arrays,
    riordan_series,
)

from sage_names import ZZ

SERIES = [
    "G.f.: (1 - x - sqrt(1 - 2x - 3x^2))/(2x^2)",
    "G.f.: sqrt(1 - 4x)*sqrt(1 + 4x^2)",
    "G.f. A(x) satisfies A(x) = 1 + x*A(x)^3",
    "G.f.: (1 + x^9)/(1 - x - 6x^2)",
    "a(n) = Sum_{k=0..n} binomial(n,k)^2*binomial(n+k,k)^2",
    "a(n) = n*a(n-1) + (-1)^n, a(0) = 1",
    "a(n) = Bell(n)",
]


@pytest.mark.parametrize("text", SERIES)
@pytest.mark.parametrize("m", [4, 5, 18])
def test_the_first_terms(text, m):
    s = generating_function(text)
    residues = s.modulo(m)
    assert residues[:200] == [c % m for c in s[:200]] and 0 <= residues[10**100] < m


@pytest.mark.parametrize("text", SERIES)
def test_the_automaton_gives_the_terms_and_the_residues(text):
    s = generating_function(text)
    A, terms = s.modulo(4).automaton(), [c % 4 for c in s[:300]]
    assert isinstance(A, Automaton) and s.modulo(4).residues() == set(terms)
    assert [A.process(ZZ(n).digits(2))[1].color for n in range(1, 100)] == terms[1:100]


def by_lucas(n, k, p):
    digits = ZZ(n).digits(p)
    return prod(map(comb, digits, ZZ(k).digits(p, padto=len(digits)))) % p


def test_far_terms_follow_the_theorem_of_lucas():
    n = 3**200 - 1 - 3**77
    assert riordan_arrays.Pascal().modulo(3)[n, 10**90] == by_lucas(n, 10**90, 3)
    assert riordan_arrays.Pascal().modulo(3)[n, n + 10**90] == 0
    franel = generating_function("a(n) = Sum_{k=0..n} binomial(n,k)^3")
    expected = prod(franel[d] for d in ZZ(10**100).digits(11)) % 11
    assert pickle.loads(pickle.dumps(franel.modulo(11)))[10**100] == expected != 0


@pytest.mark.parametrize(
    "T",
    [
        riordan_arrays.Motzkin(),
        riordan_array("(1/(1-2x), 2x(1+x)/(1-x))"),
        riordan_array("((1-sqrt(1-4x))/(2x), x/sqrt(1+4x^3))"),
        Triangle.from_formula("binomial(n,k)^2*2^(n-k)"),
    ],
    ids=["Motzkin", "rational", "two roots", "formula"],
)
def test_the_entries(T):
    residues = T.modulo(6)
    assert all(residues[n, k] == T[n, k] % 6 for n in range(15, 40) for k in range(n + 2))


def test_the_picture_of_a_triangle():
    T = Triangle.from_formula("binomial(n,k)*binomial(n+k,k)")
    picture = T.plot(130, modulus=12)[0].xy_data_array
    assert all(picture[n][k] == T[n, k] % 12 for n in range(130) for k in range(n + 1))


def test_periods():
    assert generating_function("a(n) = Fibonacci(n)").modulo(10**6).period() == (0, 15 * 10**5)
    assert generating_function("a(n) = n!").modulo(1000).period() == (15, 1)
    assert generating_function("a(n) = Bell(n)").modulo(13).period() == (0, (13**13 - 1) // 12)


def test_several_primes():
    assert riordan_series.Catalan().modulo(6).residues() == set(range(6))
    with pytest.raises(ValueError, match="one prime power at a time"):
        riordan_series.Catalan().modulo(6).automaton()


def test_what_is_refused():
    motzkin = riordan_series.Motzkin()
    assert motzkin.modulo(2**20)[99] == motzkin[99] % 2**20
    for ask, words in [
        (lambda: motzkin.modulo(2**20)[10**100], "1572867 by 1572867"),
        (lambda: motzkin.modulo(10007).automaton(), "10007 transitions"),
        (lambda: motzkin.modulo(8).period(), "not seen to be periodic"),
        (lambda: motzkin.modulo(1), "at least 2"),
        (lambda: generating_function("G.f.: sqrt(1-x)").modulo(2)[1], "no residue"),
        (lambda: generating_function("G.f.: tan(x)").modulo(5)[10**30], "neither periodic nor"),
    ]:
        with pytest.raises(ValueError, match=words):
            ask()
    with pytest.raises(TypeError, match="one index"):
        motzkin.modulo(8)[1, 2]
