"""Formulas in n and k, in and out."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sage_riordan import GeneratingFunctionRing as GF
from sage_riordan import riordan_array
from sage_riordan import riordan_arrays as A

from sage_names import QQ, SR, ZZ, binomial, factorial, latex
from samples import QQ_T, E, G, S, catalan, x

FACTORS = {
    "binomial(2n+1, n)": lambda n: binomial(2 * n + 1, n),
    "binomial(n-3, 2)": lambda n: binomial(n - 3, 2),
    "binomial(n-4, n-2)": lambda n: binomial(n - 4, n - 2),
    "C(3n, n-2)": lambda n: binomial(3 * n, n - 2),
    "binomial(1/2, n)": lambda n: binomial(QQ("1/2"), n),
    "binomial(9-n, n)": lambda n: binomial(9 - n, n),
    "(1/(n-2)!)": lambda n: 1 / factorial(n - 2) if n >= 2 else 0,
    "(2n)!": lambda n: factorial(2 * n),
    "(-1)^n": lambda n: (-1) ** n,
    "2^(3-n)": lambda n: QQ(2) ** (3 - n),
    "((n-7)/(2n-1))": lambda n: (n - 7) / (2 * n - 1),
    "(n^2+1)": lambda n: n * n + 1,
}
products = st.lists(st.sampled_from(list(FACTORS)), min_size=1, max_size=3)


def values_of(names):
    return [QQ.prod(QQ(FACTORS[name](n)) for name in names) for n in ZZ.range(100)]


@given(products, products)
def test_a_formula_goes_in(first, second):
    s = S.from_formula("*".join(first) + " - " + "*".join(second))
    assert s[:100] == [a - b for a, b in zip(values_of(first), values_of(second))]


@settings(max_examples=20)
@given(products)
def test_a_formula_comes_out(names):
    s = S.from_formula("*".join(names))
    f = s.formula()
    assert [f(n) for n in range(100)] == values_of(names)
    assert S.from_formula(repr(f)).equals(s) is True
    assert S.from_formula(f).equals(s + x**150) is False


@pytest.mark.parametrize(
    "text",
    [
        "x/(1-x-x^2)",
        "(1+x^5)/(1-x-x^2-x^3)",
        "1/((1+x^2)^2(1-2x))",
        "sin(x)",
        "log(1+x)",
        "(1+x)^12",
        "1+2x",
        "arcsin(x)^2",
    ],
)
def test_formulas_of_series(text):
    f = S(text).formula()
    assert [f(n) for n in range(100)] == S(text)[:100] and latex(f)
    n = f.start + 6
    assert abs(f.symbolic().subs({SR.var("n"): n}).n() - S(text)[n]) < 1e-9


def test_how_formulas_print():
    c = catalan()
    assert repr((c / (1 - 4 * x).sqrt()).formula()) == "binomial(2*n + 1, n), for n >= 0"
    assert repr(S("-log(1-x)").formula()) == "1/n, for n >= 1; a(0) = 0"
    assert repr(G.pascal().entries_along((3, 1)).formula()) == "binomial(3*n, n), for n >= 0"
    t = QQ_T.gen()
    assert GF(QQ_T)("(1+x)^t").formula()(3) == t * (t - 1) * (t - 2) / 6


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/(n-40)", "n = 40"),
        ("(n-3)!", "n = 0"),
        ("(5-n)!", "negative integer"),
        ("binomial(n, n/2)", "integer multiples"),
        ("2^m", "neither n"),
    ],
)
def test_a_formula_that_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        S.from_formula(text)


def test_what_has_no_formula_says_what_was_tried():
    with pytest.raises(ValueError, match="order 2"):
        S.from_formula("Sum_{k=0..n} binomial(n,k)^3").formula()
    with pytest.raises(ValueError, match="Lagrange"):
        riordan_array("[sec(x), tan(x)]").entry_formula()


@pytest.mark.parametrize("name", [n for n in dir(A) if n[0] != "_" and "Stirling" not in n])
def test_formulas_of_the_catalog(name):
    T = getattr(A, name)()
    f = T.entry_formula()
    assert [[f(n, k) for k in range(n + 1)] for n in range(15)] == T.rows(15) and latex(f)
    is_one_term = name in ("Pascal", "Catalan", "Shapiro", "Lah", "Bessel", "Laguerre")
    assert "sum" not in repr(f) if is_one_term else repr(f).count("sum") <= 1
    if is_one_term:
        assert T.parent().from_formula(f).equals(T) is True
        assert T.parent().from_formula(f.symbolic(), d0=1).equals(T) is True


powers = st.lists(
    st.tuples(
        st.sampled_from(["(1-x)", "(1+2x)", "(1+x^2)", "(1-x-x^2)"]),
        st.sampled_from(["-2", "-1", "1", "1/2"]),
    ),
    max_size=1,
).map(lambda pairs: "".join(f"{p}^({e})" for p, e in pairs))


@given(powers, powers, st.sampled_from(["({})", "[{}]"]), st.booleans())
def test_entry_formulas(d, u, kind, inverted):
    T = riordan_array(kind.format(f"3{d}, 2x{u}"))
    T = ~T if inverted else T
    f = T.entry_formula()
    assert [[f(n, k) for k in range(n + 1)] for n in range(14)] == T.rows(14)


def test_arrays_from_formulas():
    c = catalan()
    T = G.from_formula("(2k+1)/(n+k+1) binomial(2n, n-k)")
    assert T.equals(G.from_classical(c, x * c * c)) is True
    assert repr(T.entry_formula()) == "(2*k + 1)*binomial(2*n, n - k)/(n + k + 1), for 0 <= k <= n"
    assert (
        G.from_formula("k/n*binomial(2n-k-1, n-k)", d0=1).equals(G.from_classical(1, x * c)) is True
    )
    assert E.from_formula("n!/k! C(n-1, k-1)", d0=1).equals(A.Lah()) is True
    assert (
        G.change_ring(QQ_T).from_formula("binomial(n+t, n-k)").equals("((1-x)^(-t-1), x/(1-x))")
        is True
    )
    assert G.from_formula("binomial(k, n-k) + 2binomial(k, n-k-1)").equals("(1+2x, x+x^2)") is True


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("binomial(n+1,k)binomial(n+1,k+1)/(n+1)", r"entry \(3, 2\)"),
        ("binomial(n,k) + binomial(k-20, k-20)binomial(n-k-15, n-k-15)", r"entry \(35, 20\)"),
        ("binomial(n,k) + binomial(k-500, k-500)", "not proved"),
        ("binomial(n,k) + 1/(n-k-30) - 1/(n-k-30)*binomial(k,k)", "n = 30"),
    ],
)
def test_a_formula_that_is_not_riordan(text, cause):
    with pytest.raises(ValueError, match=cause):
        G.from_formula(text)
