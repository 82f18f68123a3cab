"""What people paste, and how the answers print."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.arith.misc import binomial, factorial
from sage.misc.latex import latex
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.rings.real_mpfr import RR
from sage.symbolic.ring import SR

from sage_riordan import (
    ExponentialRiordanGroup,
    GeneratingFunctionRing,
    RiordanGroup,
    riordan_array,
)

G = RiordanGroup(QQ)
S = G.series_ring()


@pytest.mark.parametrize(("field", "text"), [(RR, "x/cos(pi/2+x)"), (RDF, "x/sin(pi+x)")])
def test_a_rounding_residue_is_not_divided_by(field, text):
    assert GeneratingFunctionRing(field)(text)[:3] == [-1, 0, field(QQ((-1, 6)))]


def test_square_brackets_that_may_mean_floor():
    with pytest.raises(ValueError, match="floor"):
        S.from_recurrence("a(n) = 2*a(n-1) - [(n+1)/3], a(0) = 1")
    assert S.from_recurrence("a(n) = 2*a(n-1) - floor((n+1)/3), a(0) = 1")[:5] == [1, 2, 3, 5, 9]


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("a(n) = 6*a(n-1) - a(n-2) - 4 with n > 1, a(0)=1, a(1)=3", [1, 3, 13, 71]),
        ("a(n) = (n+5)*a(n-1) + (n-1)*a(n-2), a(-1)=0, a(0)=1", [1, 6, 43, 356]),
    ],
)
def test_recurrences_as_published(text, terms):
    assert S.from_recurrence(text)[:4] == terms


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("a(n) = n*n! = (n+1)! - n!", [0, 1, 4, 18, 96]),
        ("Fibonacci(2n) + Lucas(n)", [2, 2, 6, 12, 28]),
        ("(n mod 3) + ceiling(n/2) + 0^n + [n = 2]", [1, 2, 4, 2, 3]),
        ("(n+1)^(n-1)", [1, 1, 3, 16, 125]),
        ("Stirling1(n, 1)", [0, 1, -1, 2, -6]),
        ("Bell(n) + Motzkin(n) - Catalan(n)", [1, 1, 2, 4, 10]),
        ("HarmonicNumber[n] * n!", [0, 1, 3, 11, 50]),
    ],
)
def test_the_language_of_terms(text, terms):
    assert S.from_formula(text)[:5] == terms


def test_stirlings_triangle_by_name():
    T = ExponentialRiordanGroup(QQ).from_formula("Stirling2(n,k)")
    assert T.row(4) == [0, 1, 7, 6, 1] and "Stirling2(n, k)" in repr(T.entry_formula())


@pytest.mark.parametrize(
    ("make", "text"),
    [
        (lambda: (~riordan_array("[sec(x), tan(x)]")).d(), "1/sqrt(1 + x^2)"),
        (lambda: S("x/(1-x)^3"), "x/(1 - x)^3"),
        (lambda: S("x(1+x)/(1-x)"), "x*(1 + x)/(1 - x)"),
        (lambda: S.from_formula("binomial(n,13)").formula(), "binomial(n, 13), for n >= 0"),
        (lambda: S.from_formula("(-1)^n/(n+1)"), "log(1 + x)/x"),
        (lambda: S.fixed_point(lambda y: S.gen() * y.exp()), "-lambert_w(-x)"),
    ],
)
def test_printing(make, text):
    assert repr(make()) == text


def test_a_fixed_point_in_lamberts_function():
    s = S.fixed_point(lambda y: (S.gen() * y**2).exp())
    assert "lambert_w" in repr(s) and S(repr(s))[7] == QQ(15) ** 6 / factorial(7)


def test_a_parameter_named_like_an_index():
    formula = riordan_array("(1/(1-nx), x/(1-nx))").entry_formula()
    assert repr(formula) == "n^(m - k)*binomial(m, k), for 0 <= k <= m"


def test_html_is_escaped():
    table = RiordanGroup(SR)(SR.var("v", latex_name="a<b"), 1).table(2)
    assert "<" not in table._repr_latex_() and "a<b" in latex(table)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("binomial(2n,n)/(n+1)", lambda n: binomial(2 * n, n) / QQ(n + 1)),
        (
            "(-3)^n*binomial(3n+2,n-1)/(2n-1)",
            lambda n: (-3) ** n * binomial(3 * n + 2, n - 1) / QQ(2 * n - 1),
        ),
        ("(4n)!/((2n)!*5^n)", lambda n: factorial(4 * n) / factorial(2 * n) / QQ(5) ** n),
        ("binomial(-1/3,n)", lambda n: binomial(QQ((-1, 3)), n)),
    ],
)
def test_far_terms_with_a_closed_form(text, value):
    assert S.from_formula(text)[6001] == value(6001)


def test_a_long_polynomial_as_text():
    s = S(" - ".join(f"{i}*x^{i}/2" for i in range(1, 300)) + " + x*x - 1/(1-x)")
    assert s[:4] == [-1, QQ((-1, 2)), -1, QQ((-5, 2))] and s[299] == QQ((-301, 2))


small = st.lists(st.integers(-3, 3), min_size=2, max_size=2)


@given(
    small,
    small,
    st.sampled_from(["{}/{}", "sqrt({})/{}", "exp(x*{})*{}", "log({})/{}", "({})^(1/3)*{}"]),
)
def test_a_printed_series_reads_back(a, b, shape):
    s = S(shape.format(*(f"(1 + ({c[0]})*x + ({c[1]})*x^2)" for c in (a, b))))
    assert S(repr(s))[:12] == s[:12]


@given(small, small)
def test_a_printed_array_and_its_formulas_read_back(a, b):
    T = riordan_array(f"(1/(1 + ({a[0]})*x + ({a[1]})*x^2), x*(1 + ({b[0]})*x)/(1 + ({b[1]})*x))")
    assert G(repr(T)).rows(6) == T.rows(6)
    s = T.row_sums()
    assert S.from_recurrence(repr(s.recurrence()), s.recurrence().initial_terms)[:14] == s[:14]


@given(st.integers(1, 3), st.integers(0, 2), st.integers(-3, 3), st.integers(1, 3))
def test_a_printed_formula_reads_back(p, q, base, shift):
    s = S.from_formula(f"binomial({p}*n + {q}, n) * ({base})^n/(n + {shift})")
    assert S.from_formula(repr(s.formula()))[:12] == s[:12]


@given(st.integers(0, 2), st.integers(1, 2), st.integers(-2, 2))
def test_a_printed_entry_formula_reads_back(p, q, c):
    T = riordan_array(f"(1/(1 - x)^{p}, x*(1 + ({c})*x)/(1 - x)^{q})")
    assert T.satisfies(repr(T.entry_formula())) is True
