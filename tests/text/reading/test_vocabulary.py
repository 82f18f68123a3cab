"""Each function of the table has the values that Sage, or a closed formula, gives it."""

import pytest
from sage.combinat.combinat import (
    bell_number,
    bernoulli_polynomial,
    catalan_number,
    euler_number,
    lucas_number1,
    lucas_number2,
    narayana_number,
    stirling_number1,
    stirling_number2,
)
from sage.functions import orthogonal_polys as polys

from sage_riordan import GeneratingFunctionRing, Triangle, prove
from sage_riordan.text.syntax.function_table import BY_NAME

from random_claims import binomial
from sage_names import QQ, SR, ZZ

S, X = GeneratingFunctionRing(QQ), QQ((2, 3))

SEQUENCES = {
    "Catalan(n)": catalan_number,
    "Bell(n)": bell_number,
    "BernoulliB[n]": lambda n: bernoulli_polynomial(0, n),
    "EulerE[n]": euler_number,
    "harmonic(n, 2)": lambda n: sum(QQ((1, j * j)) for j in range(1, n + 1)),
    "LucasL[n]": lambda n: lucas_number2(n, 1, -1),
    "(2n - 1)!!": lambda n: (2 * n).factorial() / (2**n * n.factorial()),
    "bernoulli(n, 2/3)": lambda n: bernoulli_polynomial(X, n),
    "bernoulli_polynomial(2/3, n)": lambda n: bernoulli_polynomial(X, n),
    "EulerE[n, 2/3]": lambda n: 2 * (bernoulli_polynomial(X, n + 1) - 2 ** (n + 1) * bernoulli_polynomial(X / 2, n + 1)) / (n + 1),
    "BellB[n, 2/3]": lambda n: sum(stirling_number2(n, k) * X**k for k in range(n + 1)),
    "Fibonacci[n, 3]": lambda n: lucas_number1(n, 3, -1),
    "LucasL[n, 3]": lambda n: lucas_number2(n, 3, -1),
    "ChebyshevT[n, 2/3]": lambda n: polys.chebyshev_T(n, X),
    "orthopoly[U](n, 2/3)": lambda n: polys.chebyshev_U(n, X),
    "LegendreP(n, 2/3)": lambda n: polys.legendre_P(n, X),
    "GegenbauerC[n, 3/2, 2/3]": lambda n: polys.gegenbauer(n, QQ((3, 2)), X),
    "jacobi_P(n, 1, 2, 2/3)": lambda n: polys.jacobi_P(n, 1, 2, SR("x")).subs(x=X) if n else 1,
    "HermiteH[n, 2/3]": lambda n: polys.hermite(n, X),
    "LaguerreL[n, 2/3]": lambda n: polys.laguerre(n, X),
    "gen_laguerre(n, 2, 2/3)": lambda n: polys.gen_laguerre(n, 2, X),
    "hypergeom([-n, 1/2], [2], 4)": lambda n: sum((-1) ** k * n.binomial(k) * catalan_number(k) for k in range(n + 1)),
    "Hypergeometric2F1[-n, -n, 1, 1]": lambda n: (2 * n).binomial(n),
    "cos(n*Pi/3)": lambda n: (n * SR("pi") / 3).cos(),
    "Sin[n Pi/2]": lambda n: (n * SR("pi") / 2).sin(),
    "Product_{k=1..n} (3k - 1)": lambda n: ZZ.prod(3 * k - 1 for k in range(1, n + 1)),
}  # fmt: skip

TRIANGLES = {
    "StirlingS1[n, k]": lambda n, k: (-1) ** (n - k) * stirling_number1(n, k),
    "stirling_number1(n, k)": stirling_number1,
    "abs(Stirling1(n, k))": stirling_number1,
    "|Stirling1(n, k)|": stirling_number1,
    "combinat[stirling2](n, k)": stirling_number2,
    "Lah(n, k)": lambda n, k: sum(stirling_number1(n, j) * stirling_number2(j, k) for j in range(n + 1)),
    "eulerian_number(n, k)": lambda n, k: sum((-1) ** j * (n + 1).binomial(j) * (k + 1 - j) ** n for j in range(k + 1)),
    "narayana_number(n + 1, k)": lambda n, k: narayana_number(n + 1, k),
    "Narayana(n + 1, k + 1)": lambda n, k: (n + 1).binomial(k) * n.binomial(k) / (k + 1),
    "Sum_{j=0..k} Eulerian2(k, j) C(n + k - 1 - j, 2k)": lambda n, k: stirling_number2(n, n - k),
    "Pochhammer[n, k]": lambda n, k: k.factorial() * QQ(binomial(int(n + k - 1), int(k))),
}  # fmt: skip


@pytest.mark.parametrize("text", SEQUENCES)
def test_a_sequence(text):
    assert S.from_formula(text)[:8] == [QQ(SEQUENCES[text](ZZ(n))) for n in range(8)]


@pytest.mark.parametrize("text", TRIANGLES)
def test_a_triangle(text):
    expected = [[TRIANGLES[text](ZZ(n), ZZ(k)) for k in range(n + 1)] for n in range(7)]
    assert Triangle.from_formula(text).rows(7) == expected


def test_each_spelling_means_its_function():
    for (name, arity), function in BY_NAME.items():
        arguments = ", ".join("4213"[:arity])
        for spelling in function.spellings.split():
            assert prove(f"{spelling}({arguments}) = {name}({arguments})").holds is True, spelling


def test_a_cosine_that_is_no_square_root():
    assert prove("cos(Pi/7) - cos(2*Pi/7) + cos(3*Pi/7) = 1/2").holds is True


def test_a_wrong_number_of_arguments_is_named():
    with pytest.raises(ValueError, match=r"write Lah\(n, k\)"):
        prove("Lah(n) = 1")
