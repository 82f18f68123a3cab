"""Expansions against exact far terms: the error must fall at the rate that is stated."""

import mpmath
import pytest
from sage.functions.log import lambert_w
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.symbolic.ring import SR

from sage_riordan import GeneratingFunctionRing, riordan_array, riordan_series
from sage_riordan.theories.asymptotics.balls import enclosure

S, REALS = GeneratingFunctionRing(QQ), RealField(200)


def series(text):
    kind, _, rest = text.rpartition(": ")
    makers = {"egf": lambda t: S(t).egf_to_ogf(), "terms": S.from_formula, "root": S.fixed_point}
    return makers.get(kind, S)(rest)


def error(s, expansion, n):
    window = range(n, n + 6)
    largest = max(abs(RealField(2000)(s[m])) for m in window)
    return max(abs(REALS(expansion(m)) - REALS(RealField(2000)(s[m]))) for m in window) / largest


@pytest.mark.parametrize(
    "text",
    [
        "(1 - x - sqrt(1 - 2x - 3x^2))/(2x^2)",
        "1/sqrt(1 - 4x^2)",  # two singularities on the circle
        "1/sqrt(1 + x + 4x^2)",  # a complex pair
        "1/(1 - 9x(1 + x)^3)^(1/3)",  # constants of degree 12
        "sqrt(1 - x)/(3 + sqrt(1 - x))^2",
        "1/(2 + sqrt(1 - x/9)) + 1/(3/2 + sqrt(1 - x)) * (1 - x)^(1/2)",
        "(1 - sqrt(1 - 4x))/(2x) * (1 - 6x)/(1 - 3x)",
        "1/(2 + sqrt(1 - x) * (1 + 8x))",
        "sqrt(2 - sqrt(1 - 4x))",
        "root: A(x) = 1 + x*A(x)^2 + x^3*A(x)^5",
        "arcsin(x)",
        "-W(-x)",
        "arctan(x*(1 + 2x))",
        "arctanh(x*(1 - 3x))",
        "log((1 - sqrt(1 - 4x))/(2x))",
        "egf: 1/(2 - exp(x))",
        "egf: tan(x) + sec(x)",
        "egf: 1/(1 - sin(x))",
        "egf: 1/cosh(x)",
        "egf: 1/(1 - x*exp(x))",
        "1/(1 - x*tan(x))",
        "egf: 1/sqrt(2 - exp(x))",
        "egf: exp(-x/2 - x^2/4)/sqrt(1 - x)",
        "egf: exp(x^2/2)",
        "exp(x) + x*exp(2x)",
        "terms: (3n)!/n!^3",
        "terms: n! + 2^n",
        "terms: (-1)^n * binomial(2n, n)^2",
    ],
)
def test_three_terms_leave_an_error_of_the_third_order(text):
    s = series(text)
    expansion = s.asymptotics(3)
    near, far = error(s, expansion, 150), error(s, expansion, 300)
    assert far < 1e-4 and (far < near / 6 or far < 1e-30)


@pytest.mark.parametrize(
    ("text", "rate"),
    [
        ("egf: exp(x + x^2/2)", 1 / 2),
        ("egf: (1 + x) * exp(x + x^3/3)", 1 / 3),
        ("egf: exp(-x + x^2)", 1 / 2),
        ("egf: exp(x^2/2 + x^4/4)", 1 / 2),
        ("exp(x^6 - x^3)", 1 / 2),
        ("egf: exp(x/(1 - x))/(1 - x)", 1 / 2),
        ("exp(x/(1 - 2x)^2)", 1 / 3),
    ],
)
def test_the_saddle_point_gives_the_leading_term(text, rate):
    s = series(text)
    near, far = (error(s, s.asymptotics(), n) for n in (100, 800))
    assert far < 0.2 and far < 1.3 * near / 8**rate


def test_logarithms_count_as_orders():
    s = S("-log(1 - x)/(1 - x)")
    gamma, n = REALS.euler_constant(), REALS(1000)
    assert abs(s.asymptotics(4)(1000) - (n.log() + gamma + 1 / (2 * n) - 1 / (12 * n**2))) < 1e-30


def test_the_nearest_root_of_the_discriminant_may_be_on_another_branch():
    s = S("1/(1 + 3*sqrt(1 - x))")
    assert error(s, s.asymptotics(3), 400) < 1e-2  # the pole at 8/9 is on the other sheet
    assert "(9/8)" not in repr(s.asymptotics())


def test_a_pole_may_cancel():
    s = S("(sqrt(1 - 3x) - 1/2)/(1 - 4x)")
    assert repr(s.asymptotics()).startswith(("3^n", "-3^n", "3*3^n", "-3*3^n"))
    assert error(s, s.asymptotics(3), 600) < 1e-3


def test_a_far_pole_is_not_missed():
    s = S("exp(x)/(1 - x/2000)")
    assert repr(s.asymptotics()).startswith("exp(2000)") or "e^2000" in repr(s.asymptotics())


def test_a_singular_term_of_a_high_order():
    s = S("exp(x) + (1 - x)^(11/2)")
    assert error(s, s.asymptotics(3), 600) < 1e-3


def test_poles_alone_leave_an_exponentially_small_error():
    s = S("1/((1 - x)(1 - x^2)(1 - x^3))")
    assert all(abs(s.asymptotics(3)(n) - s[n]) < 1e-25 for n in range(1, 20))
    assert repr(S("1/((1 - 2x)(1 - 3x))").asymptotics(5)) == "3*3^n + O((21/10)^n)"


def test_real_algebraic_coefficients():
    field = QuadraticField(2, "w")
    x, w = GeneratingFunctionRing(field).gen(), field.gen()
    for s in (1 / (1 + (1 - w) * x), (1 - w * x - x**2).sqrt()):
        assert error(s, s.asymptotics(3), 200) < 1e-4


def test_what_cannot_be_proved_is_refused():
    with pytest.raises(ValueError, match="constant in front"):
        S.from_formula("Sum_{k=0..n} binomial(n,k)^3").asymptotics()
    with pytest.raises(ValueError, match="subs"):
        riordan_array("(1/(1 - r x), x)").d().asymptotics()
    with pytest.raises(ValueError, match="at least 1"):
        S("1/(1 - x)").asymptotics(0)


@pytest.mark.parametrize(
    "text", ["1/(1 - x - x^3)", "1/sqrt(1 + x + 4x^2)", "egf: 1/(1 - x*exp(x))"]
)
def test_an_expansion_is_saved_typeset_and_converted(text):
    expansion = series(text).asymptotics(2)
    again = loads(dumps(expansion))
    assert again == expansion and again(50) == expansion(50) and latex(again)
    value = expansion.symbolic().subs({SR.symbol("n"): 50}).n(100)
    assert abs(value / expansion(50) - 1) < 1e-20


def test_the_catalan_numbers():
    found = riordan_series.Catalan().asymptotics(2)
    assert repr(found) == "4^n/(sqrt(pi)*n^(3/2)) * (1 - 9/(8*n) + O(n^-2))"


def test_arithmetic_on_expansions():
    C = riordan_series.Catalan()
    now, following = C.asymptotics(2), C.shift(-1).asymptotics(2)
    n = now.in_asymptotic_ring().parent().gen()
    # The quotient of neighbouring Catalan numbers is (4n + 2)/(n + 2).
    assert (following / now).exact_part() == 4 - 6 / n
    assert (2 * now - now).exact_part() == (1 / now**-1).exact_part()


@pytest.mark.parametrize("series", ["(1-1000x)^(1/240)", "(1-3x+x^2)^(1/24)", "(1-3x+x^2)^(1/8)"])
def test_a_root_of_a_high_order(series):
    s = S(series)
    assert abs(s.asymptotics(3)(300) / s[300] - 1) < 1e-5


@pytest.mark.parametrize("branch", [-1, 0, 1])
def test_a_branch_of_lamberts_function_is_enclosed(branch):
    value = enclosure(lambert_w(branch, SR(-1) / 5, hold=True))({})
    assert abs(complex(value.mid()) - complex(mpmath.lambertw(-0.2, branch))) < 1e-12
