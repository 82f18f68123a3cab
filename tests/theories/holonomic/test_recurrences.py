"""Recurrences and differential equations, against terms that are computed another way."""

from itertools import islice

import numpy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sage_riordan import GeneratingFunctionRing as GF
from sage_riordan import riordan_array
from sage_riordan import riordan_arrays as A
from sage_riordan.theories.holonomic import shortest

from sage_names import QQ, RR, SR, Unknown, bessel_J, binomial, factorial, hypergeometric, latex
from samples import QQ_ROOT5, QQ_T, G, S, catalan, truncated, x

CATALAN = "(n+1)*a(n) +2*(-2*n+1)*a(n-1)=0"


def check(s, count=100):
    """Hold both equations of a fresh series against terms that were expanded before them."""
    values, series = s[:count], s.expand(count)
    rows, initial = s.recurrence()
    assert initial == s[: len(initial)] and all(
        rows[-1](n) for n in range(len(initial) - len(rows) + 1, count)
    )
    for n in range(count - len(rows)):
        assert sum(q(n) * values[n + i] for i, q in enumerate(rows)) == 0
    total = 0
    for p in s.differential_equation().coefficients:
        total, series = total + p * series, series.derivative()
    assert total == 0 and total.prec() > count // 2
    return rows


algebraic = st.sampled_from(["x/(1-x)", "1-sqrt(1-4x)", "x+x^2", "2x", "x/sqrt(1+x^2)"]).map(S)
atoms = st.builds(
    lambda f, u: f(u),
    st.sampled_from([lambda u: u, S("exp(x)"), S("log(1+x)"), S("sin(x)"), S("BesselI(1, x)")]),
    algebraic,
)
steps = st.sampled_from(
    [
        lambda s, t: s + t,
        lambda s, t: s * t,
        lambda s, t: s.integral() - 1 / (1 - x),
        lambda s, t: s.egf_to_ogf(),
        lambda s, t: s.ogf_to_egf() * x.exp(),
        lambda s, t: s.section(2, 1),
        lambda s, t: s.hadamard_product(catalan()),
    ]
)


@settings(max_examples=20)
@given(steps, atoms, atoms, st.integers(1, 40))
def test_closure(step, s, t, late):
    result = step(s, t)
    rows = check(result)
    assert result.satisfies(rows) is True
    assert S.from_recurrence(rows, result.recurrence().initial_terms)[:100] == result[:100]
    assert (result + x ** (late + len(rows)) / (1 - 7 * x)).satisfies(rows) is False


@pytest.mark.parametrize(
    ("build", "order"),
    [
        (lambda: A.Schroeder().d(), 2),
        (lambda: S("exp(x)/(1-x)").egf_to_ogf(), 2),
        (lambda: catalan() + x**70, 1),
        (lambda: S("exp(arcsin(x))"), 2),
        (lambda: S("sqrt(pi) erf(x)"), 2),
        (lambda: S("cosh(sqrt(2x))"), 1),
        (lambda: (~A.Stirling2()).column(2), 2),
        (lambda: riordan_array("(1/(1-x-x^2), x/(1-x-x^2)^2)").central_coefficients(), 2),
        (lambda: A.Delannoy().entries_along((3, 1)), 2),
    ],
)
def test_the_order_is_the_least(build, order):
    assert len(check(build())) == order + 1


def test_other_fields():
    assert len(check(GF(QQ_T)("(1-tx-sqrt((1-tx)^2-4x))/(2x)"), 20)) == 3
    assert len(check(GF(QQ_T)("(1-x)^t exp(x)"), 20)) == 3
    assert len(check(GF(QQ_ROOT5)("(1-sqrt(1-4rx))/(2x)"), 30)) == 2
    assert GF(SR)("erf(x)").satisfies("(n^2-n) a(n) = (4-2n) a(n-2)") is True
    assert GF(RR).from_formula("1/n!")[3] == RR(1 / 6)


def test_it_prints_as_people_write_it():
    rule = catalan().recurrence()
    assert repr(rule) == "(n + 1)*a(n) = 2*(2*n - 1)*a(n-1), for n >= 1"
    assert latex(rule).startswith(r"\left(n + 1\right) a(n) = ")
    late = (catalan() + x**9).recurrence()
    assert repr(late).endswith("for n >= 11") and (catalan() + x**9).satisfies(repr(late)) is True


@pytest.mark.parametrize(
    "text",
    [
        CATALAN,
        "Conjecture: (n+1)*a(n) +2*(-2*n+1)*a(n-1)=0. - _A. Name_, Nov 30 2012",
        "D-finite with recurrence: (n+2)a(n+1) = (4n+2)a(n)",
        "a(n) = 2(2n-1)/(n+1) * a(n-1) for n > 0, with a(0) = 1",
        "(n+1) c_n = (4n-2) c_{n-1}",
        "a(n) = binomial(2n,n)/(n+1)",
        "a(n) - 4a(n-1) = -6*(2n-2)!/((n-1)!*(n+1)!)",
    ],
)
def test_a_conjecture_as_it_is_typed(text):
    assert catalan().satisfies(text) is True
    assert (catalan() + x**700).satisfies(text) is False


def test_the_first_failure_and_the_start():
    s = catalan() + x**700
    assert s.first_failure(CATALAN) == 700 and s.satisfies(CATALAN, start=702) is True
    assert (catalan() * (1 + x**3000)).first_failure(CATALAN) == 3000
    assert S("1/(1-x^100)").satisfies("a(n) = a(n-100)") is True
    assert S("1/(1-2x)").satisfies("a(n) = 2a(n-1)", start=0) is False
    assert catalan().satisfies(CATALAN + ", a(3) = 6") is False


def test_without_a_proof():
    assert S.from_coefficients(factorial).satisfies("a(n) = n a(n-1)") is Unknown
    assert S(truncated([1, 1, 2, 5])).satisfies(CATALAN) is Unknown
    assert x.tan().satisfies("a(n) = a(n-2)") is False
    with pytest.raises(ValueError, match="not holonomic"):
        x.tan().recurrence()


@pytest.mark.parametrize(
    ("text", "terms", "cause"),
    [
        ("(n-5) a(n) = a(n-1)", [1], "needs 6 initial terms"),
        ("a(n) = a(n-1) + a(n-2)", [1], "needs 2 initial terms"),
        ("a(n) = a(n-1)^2", [2], "must be linear"),
        ("a(n) = a(2n)", [2], "names its terms|plus or minus"),
        ("a(n) = a(n-1) unless n is squarefree", [2], "unknown word|a condition"),
    ],
)
def test_a_recurrence_that_is_refused(text, terms, cause):
    with pytest.raises(ValueError, match=cause):
        S.from_recurrence(text, terms)


def test_series_from_recurrences():
    assert S.from_recurrence("n a(n) = 2(2n-1) a(n-1)", [1]).equals("1/sqrt(1-4x)") is True
    derangements = S.from_recurrence("a(n) = n*a(n-1) + (-1)^n", [1])
    assert derangements.ogf_to_egf().equals("exp(-x)/(1-x)") is True
    assert S.from_recurrence("a(n) = 2a(n-1) + 1/n", [5, 7])[2] == 14 + QQ("1/2")


def test_equality_and_sections():
    c = catalan()
    assert c.section(2)[:4] == [1, 2, 14, 132] and (c.section(2) ** 2).equals(c(4 * x)) is True
    assert (c / (1 - 4 * x).sqrt()).equals(S.from_formula("binomial(2n+1,n)")) is True
    assert S("I_0(2x)").section(2).equals(x.exp().hadamard_product(x.exp())) is True
    assert S("I_0(2x)").equals(S("I_0(2x)") + x**2000 * x.exp().section(2)) is False
    assert S(truncated(range(9))).section(3, 1).prec() == 3 and x.exp().section(2, -3)[:3] == [
        0,
        0,
        1,
    ]


def test_special_functions():
    X = SR.var("x")
    values = [(-1) ** m / QQ(2 ** (2 * m + 2) * factorial(m) * factorial(m + 2)) for m in range(5)]
    for s in ("BesselJ[2, x]", "J_2(x)", "bessel_J(-2, x)", bessel_J(2, X)):
        assert S(s)[2:12:2] == values
    for s in ("2F1(1/2, 1/2; 1; 16x)", "HypergeometricPFQ[{1/2, 1/2}, {1}, 16x]"):
        assert S(s)[:6] == [binomial(2 * n, n) ** 2 for n in range(6)]
    assert S(hypergeometric([1, 1], [2], X)).equals("-log(1-x)/x") is True
    assert S("hypergeom([-2], [], 3+x)").equals("(2+x)^2") is True


@given(
    st.integers(0, 3), st.integers(-1, 3), st.integers(0, 4), st.integers(0, 3), st.integers(0, 3)
)
def test_entries_along(a, b, n, k, which):
    T = [
        G.pascal(),
        G.from_classical(2 * catalan(), 3 * x * catalan()),
        A.Lah(),
        riordan_array("(1+x, x^2/(1-x))"),
    ][which]
    b = abs(b) if which > 1 else b
    s = T.entries_along((a, b), (n, k))
    assert (s.egf_to_ogf() if which == 2 else s)[:7] == [T[n + a * j, k + b * j] for j in range(7)]


def test_a_table_of_residues_keeps_its_entries():
    primes = list(islice(shortest._primes(), 3))
    assert primes == [2**23 - 15, 2**23 - 21, 2**23 - 27]
    for p in (*primes, 101):
        rows = [[0, 1, p - 1], [p // 2, 7, 64]]
        table = shortest._from_array(numpy.transpose(numpy.array(rows)), p)
        assert [list(map(int, column)) for column in table.columns()] == rows
