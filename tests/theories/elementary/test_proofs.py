"""Identities between elementary series: true ones are proved, and perturbed ones never are."""

import random

import pytest

from sage_riordan import GeneratingFunctionRing as GF
from sage_riordan import riordan_array, riordan_options
from sage_riordan import riordan_arrays as A

from sage_names import AA, QQ, SR, Infinity, QuadraticField, Unknown, factorial
from samples import QQ_AB, E, S, x

IDENTITIES = [
    ("sin(x)^2 + cos(x)^2", "1"),
    ("W(x) exp(W(x))", "x"),
    ("W(x exp(x))", "x"),
    ("exp(arcsinh(x))", "x + sqrt(1 + x^2)"),
    ("exp(x)/(1-x)", "1/(1-x)*exp(x)"),
    ("sin(3x)", "3sin(x) - 4sin(x)^3"),
    ("arctan(x) + arctan(x^2)", "arctan((x + x^2)/(1 - x^3))"),
    ("arcsin(x)", "arctan(x/sqrt(1 - x^2))"),
    ("2arctan(tanh(x/2))", "arctan(sinh(x))"),
    ("log(sec(x) + tan(x))", "arcsinh(tan(x))"),
    ("cosh(sqrt(x))^2", "(1 + cosh(2sqrt(x)))/2"),
    ("(1+x)^x (1-x)^x", "(1-x^2)^x"),
    ("exp(x/97)^97", "exp(x)"),
    ("cos(arcsin(x)/3)^3", "(sqrt(1-x^2) + 3cos(arcsin(x)/3))/4"),
]


@pytest.mark.parametrize(("left", "right"), IDENTITIES)
def test_an_identity_and_its_perturbation(left, right):
    assert S(left).equals(right) is True
    assert S(left).equals(S(right) + x**1500 * x.cos()) is False


def test_a_difference_deep_inside():
    for outer in ("exp({})", "log(1+{})", "tan({})", "arcsin({})", "W({})"):
        left, right = (S(outer.format(u) + "sin(x)") for u in ("x", "(x+x^1200)"))
        assert left.equals(right) is not True


def test_a_late_start_that_only_the_residue_shows():
    late = x.exp() - x.exp().mod(x**40)
    assert (late / x**40).equals(0) is False and (late * x.sin()).equals(0) is False
    assert (late * late).equals(late**2) is True


def test_other_fields():
    assert GF(QuadraticField(-1, "I"))("exp(I x)").equals("cos(x) + I sin(x)") is True
    ring = GF(QQ["r, s, t"].fraction_field())
    r, s, t = ring.base_ring().gens()
    B = ring.fixed_point(lambda B: 1 + ring.gen() * B**t)
    assert (B**r * B**s).equals(B ** (r + s)) is True
    assert (B**r * B**s).equals(B ** (r + s) * (1 + ring.gen() ** 200)) is not True
    U, V, W = (riordan_array(f"[(1-bx)^(-({e})/b), x]") for e in ("a", "c", "a+c"))
    assert (U * V).equals(W) is True


def test_calculus():
    assert (x.exp() - 1).reverse().equals((1 + x).log()) is True
    assert S.fixed_point(lambda y: x * y.exp()).equals("-W(-x)") is True
    assert S.fixed_point(lambda y: 1 + (y * y).integral()).equals("1/(1-x)") is True
    assert S("exp(x^2)(1 + 2x^2)").integral().equals("x exp(x^2)") is True
    assert (x.sin() ** 2 + x.cos() ** 2 - 1).valuation() is Infinity


def test_the_classical_arrays():
    S2, one = A.Stirling2(), E.one()
    assert (S2 * ~S2).equals(one) is (~S2 * S2).equals(one) is (~S2).equals(A.Stirling1()) is True
    assert (S2 * A.Lah()).equals("[1, 1/(2 - e^x) - 1]") is True
    assert (E.pascal() ** 2).equals("[e^(2x), x]") is True
    assert (E("[1 + 2x, x]") ** QQ("1/2")).equals("[sqrt(1 + 2x), x]") is True


@pytest.mark.parametrize("field", [QQ, SR, AA], ids=str)
def test_laws_hold_for_every_series(field):
    group = E.change_ring(field)
    f = group.series_ring().from_coefficients(factorial)
    T, U = group.from_classical(f, f.parent().gen() * f), group("[e^x, x + sin(x)]")
    V = group("[1, tan(x)]")
    for left, right in [
        (T * ~T, T**0),
        (~U * U, T**0),
        ((T * U) * V, T * (U * V)),
        (~(T * U), ~U * ~T),
    ]:
        assert left.equals(right) is True
    assert f.derivative().integral().equals(f - 1) is True


def test_laws_of_powers():
    T, (a, b), half = A.Stirling2(), QQ_AB.gens(), QQ("1/2")
    for left, right in [
        ((T**a) ** b, T ** (a * b)),
        (T**a * T**b, T ** (a + b)),
        (T**a * T, T ** (a + 1)),
        ((T**half) ** 2, T),
        ((T**2) ** half, T),
        (~(T**half), T**-half),
    ]:
        assert left.equals(right) is True
    assert (T**half).matrix(7) ** 3 == ((T**half) ** 3).matrix(7)
    flip = E.from_classical(1, -x)
    assert ((flip**2) ** half).equals(E.one()) is True


def test_functions_that_agree_at_first_are_not_confused():
    f, g = (S.from_coefficients(lambda n, m=m: int(n in (1, m))) for m in (500, 600))
    assert f.exp().equals(g.exp()) is Unknown and f.reverse()(g).equals(x) is Unknown


def test_predicates_say_whether_they_are_proved():
    late = S.from_coefficients(lambda n: int(n == 500))
    T, U = E("[1, log(2 - e^x)]"), E.from_classical(1, late - x)
    assert (T.is_involution(proof=True), T.order(proof=True)) == (True, 2)
    assert U.is_involution() and U.is_involution(proof=True) is U.order(proof=True) is Unknown
    assert E.pascal().is_pseudo_involution(proof=True) is True
    assert (~E("[sec(x), tan(x)]")).is_orthogonal(proof=True) is True
    assert E("[sec(x), tan(x)]").is_orthogonal(proof=True) is False
    assert E.from_classical((-x * x).exp() + late, x).is_orthogonal(proof=True) is Unknown
    H = E.derivative_subgroup()
    assert H.contains(E("[cos(x), sin(x)]")) is True and H.contains(E.pascal()) is False
    assert H.contains(E.from_classical(1 + late, x)) is Unknown


#: Pairs of ways to write one function of series u and v, all of which start with 0.
REWRITES = [
    ("(exp({u}+{v})-1)", "(exp({u})exp({v})-1)"),
    ("log((1+{u})(1+{v}))", "(log(1+{u})+log(1+{v}))"),
    ("sin({u}+{v})", "(sin({u})cos({v})+cos({u})sin({v}))"),
    ("({u})", "(exp(log(1+{u}))-1)"),
    ("({u})", "arctan(tan({u}))"),
    ("sinh(2{u})", "(2sinh({u})cosh({u}))"),
    ("(sqrt(1+{u})-1)", "({u}/(1+(1+{u})^(1/2)))"),
    ("arcsinh({u})", "log({u}+sqrt(1+({u})^2))"),
    ("({u}*exp(-W({u})))", "W({u})"),
    ("({u}*{v})", "((({u}+{v})^2-({u}-{v})^2)/4)"),
]


def rewritten(chance, depth):
    """Return two formulas for one series. The second has a # after each of its leaves."""
    if not depth:
        leaf = chance.choice(["x", "2x", "x/3", "x^2", "x-x^2", "x/(1-x)"])
        return f"({leaf})", f"({leaf}#)"
    (u, p), (v, q) = rewritten(chance, depth - 1), rewritten(chance, chance.randrange(depth))
    left, right = chance.sample(chance.choice(REWRITES), 2)
    return left.format(u=u, v=v), right.format(u=p, v=q)


def test_random_rewritings():
    chance, answers = random.Random(0), []
    for _ in range(40):
        left, right = rewritten(chance, 2)
        answers.append(S(left).equals(right.replace("#", "")))
    print(f"{answers.count(True)} of {len(answers)} rewritings are proved")
    assert not any(answer is False for answer in answers) and answers.count(True) >= 36


def test_random_perturbations():
    chance = random.Random(1)
    for _ in range(12):
        left, right = rewritten(chance, 2)
        late = f"+x^{chance.choice([1000, 5000])}"
        with riordan_options(proof_seconds=1, zero_test_terms=64):
            assert S(left).equals(right.replace("#", late, 1).replace("#", "")) is not True


def test_a_term_of_high_degree_beside_a_function_prints():
    assert repr(S("exp(x) - 1 + x^50")) == "exp(x) - 1 + x^50"
    assert S(repr(s := S("x*exp(x) + x^60*exp(2*x)"))).equals(s) is True
