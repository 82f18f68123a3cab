"""True statements, each with the plainest rule that gives it. No prover has a part in these."""

import pytest

from sage_riordan import Triangle, check_certificate, riordan_arrays

from certificates import certificate, step

N, NK = ", for n >= 0", ", for n >= 0 and k >= 0"
CATALAN = "(1 - sqrt(1 - 4*x))/(2*x)"
ROW = "sum(binomial({0}, k), k, 0, {0})"

BY_TERMS = [
    "binomial(n + 1, k + 1) = binomial(n, k) + binomial(n, k + 1)" + NK,
    "binomial(-n, k) = (-1)^k*binomial(n + k - 1, k), for n >= 1 and (k >= 0 or k < 0)",
    "binomial(a, n)*(a - n) = (n + 1)*binomial(a, n + 1)" + N,
    "binomial(-1/2, n + 1)*(n + 1) = (-1/2 - n)*binomial(-1/2, n)" + N,
    "binomial(n/a, n)^2 = binomial(n/a, n)*binomial(n/a, n)" + N,
    "binomial(a*n, 13)*(a*n - 13) = 14*binomial(a*n, 14)" + N,
    "binomial(n, 2) = n*(n - 1)/2" + N,
    "n!/(n - 1)! = n" + N,
    "n!/(k!*(n - k)!) = binomial(n, k)" + NK,
    "1/n!^2 = (n + 1)^2/(n + 1)!^2" + N,
    "1/binomial(n, k) = k!*(n - k)!/n!, for 0 <= k <= n",
    "binomial(a, n)/binomial(a, n) = 1" + N,
    "4^n/2^n = 2^(n + 1)/2" + N,
    "sum(1/(k - n)!, k, 0, n) = 1" + N,
    "n^(n + 1) = n*n^n" + N,
    "(-n)^n = (-1)^n*n^n" + N,
    "(n - 3)^(k + 1) = (n - 3)*(n - 3)^k" + NK,
    "1/(n - 3)! = 0, for n = 1",
    "sum(floor(n/2), k, 0, n) = sum(floor(n/2), k, 1, n) + floor(n/2)" + N,
    "0^n = [n = 0]" + N,
    "(-1)^(n^2) = (-1)^n" + N,
    "floor(n/2) + floor((n + 1)/2) = n" + N,
    "floor((n + k)/2) + floor((n + k + 1)/2) = n + k" + NK,
    "floor(n^2/4) = floor(n/2)*floor((n + 1)/2)" + N,
    "max(n, k) + min(n, k) = n + k" + NK,
    "[2*n = 3*k]*n = [2*n = 3*k]*3*k/2" + NK,
    "[n != 2]*(n^2 - 4)/(n - 2) = [n != 2]*(n + 2)" + N,
    "[n > 2] = 1 - [n/2 <= 1]" + N,
    "n/n = 1, except for n = 0",
    "(n^2 + k^2 + 1)/(n^2 + k^2 + 1) = 1" + NK,
    "(k + a*n)/(k + a*n) = 1, for n >= 0 and k >= 1",
    "(1 + (-1)^n)*binomial(n, n/2) = 2*[n even]*binomial(n, n/2)" + N,
    "sum(k^3, k, 0, n + 1) = sum(j^3, j, 0, n) + (n + 1)^3" + N,
    "sum(binomial(n, k), k, 0, infinity) = sum(binomial(n, k), k, 0, n)" + N,
    "(sum(k, k, 0, n))^2 = sum(sum(j*k, j, 0, n), k, 0, n)" + N,
    "sum([k even]*k, k, 0, n) = sum(2*j, j, 0, n/2)" + N,
    "sum([2*k = n]*k, k, 0, n) = [n even]*n/2" + N,
    "sum(k, k, n + 1, n) = 0" + N,
    "sum(k!, k, 0, n) = 154, for n = 5",
    "[x^k] (1 + 2*x)^n = 2^k*binomial(n, k)" + NK,
    "[x^n] (1 + x)^a/(1 + x) = binomial(a - 1, n)" + N,
    "[x^n] exp(k*x) = k^n/n!" + NK,
    "[x^n] (2*x)^k/(1 - x) = [n >= k]*2^k" + NK,
    "[x^2] (1 + x + x^2)^n = binomial(n + 1, 2)" + N,
    "[x^(-1)] (1 + x + x^2)^n = 0" + N,
    "[x^n] (x - x) = 0" + N,
    "[x^n] (1 + x + x^2)^k = 0, for k >= 0 and n > 2*k",
    "T(n,k) = binomial(n, k)" + NK + ", where T(n,k) = [x^n] x^k/(1 - x)^(k + 1)",
    "sqrt(5)*n*sqrt(5) = 5*n" + N,
    "4^(n/2) = 2^n" + N,
    "2^(n + 1/2) = sqrt(2)*2^n" + N,
    "n/(k - k - 1)! = 0" + NK,
    "sum((n - 3)^(k + 1), k, 0, n) = (n - 3)*sum((n - 3)^k, k, 0, n)" + N,
    "binomial(n, n - 9) = 0, for n = 2",
    "n! + (n + 300)! + (n + 1)! = (n + 2)*n! + (n + 300)*(n + 299)!" + N,
    "[n*k = 0] = [n = 0] + [k = 0] - [n = 0]*[k = 0]" + NK,
    "binomial(n/2 + 1, k + 1) = binomial(n/2, k) + binomial(n/2, k + 1)" + NK,
    "gamma(a + n + 1) = (a + n)*gamma(a + n), for n >= 0 or n < 0",
    "gamma(n + 1/3) + n! = gamma(n + 4/3)/(n + 1/3) + n!" + N,
    "gamma(n/2 + 2) = (n/2 + 1)*gamma(n/2 + 1)" + N,
    "gamma(5/2) = 3*sqrt(pi)/4",
    "gamma(-1/2)^2 = 4*pi",
    "(4*pi)^(3/2) = 8*gamma(1/2)^3",
    "product(k, k, 1, n) = n!" + N,
    "product(k + a, k, n, 2*n - 1) = n!*binomial(2*n - 1 + a, n)" + N,
    "product(1 - 1/k^2, k, 2, n) = (n + 1)/(2*n), for n >= 1",
    "product(2*n, k, 3, n) = [n >= 2]*(2*n)^(n - 2) + [n < 2]" + N,
    "sum(binomial(k - n - 1, k), k, 0, infinity) = sum((-1)^k*binomial(n, k), k, 0, n)" + N,
    "binomial(n, 300)*binomial(n, 900)*(n - 300) = 301*binomial(n, 900)*binomial(n, 301)" + N,
    "2^n*n!*binomial(n + 3, n)*([x^n] exp(x)) = 4*10, for n = 2",
    "5^(k*(n - k))*5^k = 5^(k*(n + 1 - k))" + NK,
    "2^((n + 1)^2)/2^(n^2) = 2*4^n" + N,
    "sum(2^(k^2), k, 0, n) = 19, for n = 2",
    "Eulerian(n + 1, k) = (k + 1)*Eulerian(n, k) + (n + 1 - k)*Eulerian(n, k - 1), for n >= 1 and k >= 0",
    "sum(Eulerian(n, k), k, -infinity, infinity) = sum(Eulerian(n, k), k, 0, n)" + N,
    "sum(Eulerian(n, k), k, 0, n) = 24, for n = 4",
    "u(n + 1) + u(n) = u(n) + u(n + 1) + [n < 0]*u(n)"
    + N
    + ", where u(n) = 1 if n <= 0, else sum(u(k), k, 0, n - 1)",
    "n*Eulerian(3, 1) = 4*n" + N,
    "u(n + 2) = 4*u(n)" + N + ", where u(n) = 1 if n <= 0, else 2*u(n - 1)",
    "u(2*n + 2) = 6*u(2*n)"
    + N
    + ", where u(n) = 1 if n <= 0, 2*u(n - 1) if n even, else 3*u(n - 1)",
    "u(n,k + 1) = u(n,k) + 1, for 0 <= k < n, where u(n,k) = 0 if k < 0 or k > n, else u(n,k - 1) + 1",
]

BY_SERIES = [
    "gamma(n + 1/2) = sqrt(pi)*(2*n)!/(4^n*n!)" + N,
    f"[x^n] {CATALAN} = binomial(2*n, n)/(n + 1)" + N,
    "binomial(-1/2, n) = (-1/4)^n*binomial(2*n, n)" + N,
    "(n - 3)*binomial(-1/2, n) = (n - 3)*(-1/4)^n*binomial(2*n, n)" + N,
    f"(n + 2)*([x^(n + 1)] {CATALAN}) = (4*n + 2)*([x^n] {CATALAN})" + N,
    "(n + 1)*([x^(n + 1)] exp(exp(x) - 1)) = [x^n] exp(x)*exp(exp(x) - 1)" + N,
    "n*([x^n] tan(x)) - n*([x^(n + 1)] tan(x)) = [x^n] (x/cos(x)^2 - 1/cos(x)^2 + tan(x)/x)" + N,
    "Fibonacci(n - 1)*Fibonacci(n + 1) - Fibonacci(n)^2 = (-1)^n, for n >= 0 or n < 0",
    "Fibonacci(2*n) = Fibonacci(n)*Lucas(n)" + N,
    "n^(n - 1)/n! = [x^n] (-lambert_w(-x)), for n >= 1",
    "[x^n] (exp(x) + exp(-x)) = (1 + (-1)^n)/n!" + N,
    "binomial(a*n + 1, n)/(a*n + 1) = [x^n] (1 + x)^(a*n + 1)*(1 - a*x/(1 + x))" + N,
    f"k*([x^n] (1 + x + x^2)^k*(1 + 2*x)/(1 + x + x^2)) = (n + 1)*([x^(n + 1)] (1 + x + x^2)^k){NK}",
    "[x^(n + k)] (1 + x + x^2)^n = [x^(n - k)] (1 + x + x^2)^n" + NK,
    "Bernoulli(2*n + 1) = 0, for n >= 1",
    "4^n*([x^(2*n)] (tanh(x) + 1/(1 - x))) = 4^n" + N,
    "hermite(2*n, a) = (-4)^n*n!*laguerre(n, -1/2, a^2)" + N,
    "Fibonacci(k)*(Lucas(n + 2) - Lucas(n + 1)) = Fibonacci(k)*Lucas(n)" + NK,
    "[x^n] (1 + x + x^3)*(x*(exp(x)*exp(-x)))^k = 0, for k >= 0 and n >= k + 4",
]


@pytest.mark.parametrize("statement", BY_TERMS)
def test_by_terms(statement):
    assert check_certificate(certificate(step("terms", statement))).holds is True


@pytest.mark.parametrize("statement", BY_SERIES)
def test_by_series(statement):
    assert check_certificate(certificate(step("series", statement))).holds is True


@pytest.mark.parametrize(
    "rule, statement, witness",
    [
        ("values", "sum(k^k, k, 1, 3) = 32", []),
        ("values", "n^2 = 3*n - 2, for 1 <= n <= 2", []),
        ("equals", f"[x^n] (1 + x*A(x)^2) = [x^n] A(x){N}, where A(x) = {CATALAN}", []),
        ("equals", "[x^n] (1/x + 1) = [x^n] (1 + x)/x" + N, []),
        ("series", "[x^(n - k)] (1 + x)^n/(1 + x + x^2) = [x^(n - k)] (1 - x)^(1 - k)/(1 - x + x^2)" + NK, ["n"]),
        ("series", "2^n*([x^n] 1/(1 - x - x^2)) + k = [x^n] 1/(1 - 2*x - 4*x^2) + k" + NK, ["n"]),
        ("recurrence", "Fibonacci(n + k + 1) = Fibonacci(n + 1)*Fibonacci(k + 1) + Fibonacci(n)*Fibonacci(k)" + NK, ["k"]),
        ("recurrence", "2^n*Lucas(n + k + 1) = 2^n*Lucas(n + 1)*Fibonacci(k + 1) + 2^n*Lucas(n)*Fibonacci(k)" + NK, ["k"]),
        ("composition", "sum(([x^(n - k)] 1/(1 - x)^(k + 1))*([x^k] x/(1 - x - x^2)), k, 0, n) = [x^n] x/(1 - 3*x + x^2)" + N, ["k"]),
        ("composition", "sum(k*([x^(n - k)] exp(x))*([x^k] exp(x)), k, 0, n) = [x^n] x*exp(2*x)" + N, ["k"]),
        ("composition", "sum(3^k*([x^k] (1 + x)^n), k, 0, n) = 4^n" + N, ["k"]),
        ("composition", "sum([x^m] (1 + x)^k, k, 0, n) = [x^(m + 1)] (1 + x)^(n + 1), for n >= 0 and m >= 0", ["k"]),
        ("composition", "sum(([x^(n - k)] (1 + x)^(2*n - 2*k))*([x^k] (1 + x)^(2*k)), k, 0, n) = 4^n" + N, ["k"]),
        ("composition", "sum(([x^(n - k)] 1/(1 - x))*([x^k] (1 + x)^(2*k)), k, 0, n) = [x^n] 1/((1 - x)*sqrt(1 - 4*x))" + N, ["k"]),
        ("definition", "u(n) = sum(u(k), k, 0, n - 1), for n >= 1, where u(n) = 1 if n <= 0, else sum(u(k), k, 0, n - 1)", []),
        ("reversal", "sum(k!, k, 0, n) = sum((n - k)!, k, 0, n)" + N, ["sum((n - k)!, k, 0, n)"]),
        ("telescoping", "sum(k*k!, k, 0, n) = (n + 1)! - 1" + N, ["1", "sum(k!, k, 0, n)"]),
    ],
)  # fmt: skip
def test_one_step_with_a_witness(rule, statement, witness):
    assert check_certificate(certificate(step(rule, statement, witness=witness))).holds is True


def test_an_induction():
    row, next_row = ROW.format("n"), ROW.format("n + 1")
    data = certificate(
        step("telescoping", f"{next_row} = 2*{row}{N}", witness=["-k/(n + 1 - k)", row]),
        step("values", f"{row} = 2^n, for n = 0"),
        step("induction", f"{row} = 2^n{N}", premises=[1, 2], witness=["n", "0", "-2", "1"]),
    )
    assert [found.rule for found in check_certificate(data).steps] == [
        "telescoping",
        "values",
        "induction",
    ]


def test_an_induction_in_two_indices():
    claim, difference = (
        "Eulerian(n, k) = Eulerian(n, n - 1 - k)",
        "Eulerian({0}, {1}) - Eulerian({0}, {0} - 1 - ({1}))",
    )
    terms = (("1", "n + 1", "k + 1"), ("-(k + 2)", "n", "k + 1"), ("(k - n)", "n", "k"))
    relation = " + ".join(f"({c})*({difference.format(n, k)})" for c, n, k in terms)
    data = certificate(
        step("terms", f"{relation} = 0, for n >= 1 and (k >= 0 or k < 0)"),
        step("terms", f"{claim}, for n = 1 and (k >= 0 or k < 0)"),
        step("induction", f"{claim}, for n >= 1 and (k >= 0 or k < 0)", premises=[1, 2], witness=["n", "1", "[k - n, 0]", "[-(k + 2), k]", "[1, n + k]"]),
    )  # fmt: skip
    assert check_certificate(data).holds is True


def test_a_name_with_its_recurrence():
    whole = "sum(harmonic(k), k, 1, n)"
    data = certificate(
        step("series", "harmonic(n + 1) = harmonic(n) + 1/(n + 1)" + N),
        step("telescoping", f"{whole} = (n + 1)*harmonic(n) - n{N}", recurrences=[1], witness=["1", "sum(k*harmonic(k) - k, k, 1, n)"]),
    )  # fmt: skip
    assert check_certificate(data).holds is True


def test_a_premise_with_a_factor():
    data = certificate(
        step(
            "telescoping",
            "sum(k, k, 0, n) = n*(n + 1)/2" + N,
            witness=["(k - 1)/2", "sum(k, k, 0, n)"],
        ),
        step("terms", "sum(2*k, k, 0, n)/(n + 1) = n" + N, premises=[1], factors=["2/(n + 1)"]),
    )
    assert check_certificate(data).holds is True


@pytest.mark.parametrize(
    "sequence, statement",
    [
        (f"Catalan(n) = [x^n] {CATALAN}", f"sum(Catalan(k)/k!, k, 0, n) = sum(([x^k] {CATALAN})/k!, k, 0, n)"),
        ("[n even] = [x^n] 1/(1 - x^2)", "n*([x^n] 1/(1 - x^2)) = sum([x^n] 1/(1 - x^2), k, 1, 1)*n"),
    ],
)  # fmt: skip
def test_a_sequence_in_a_sum(sequence, statement):
    data = certificate(step("series", sequence + N), step("terms", statement + N, sequences=[1]))
    assert check_certificate(data).holds is True


def test_a_parameter_becomes_an_index():
    claim = "[n >= 0]*binomial(a, n + 1)*(n + 1)/a = sum(binomial(a - 1, n), k, 0, 0)"
    data = certificate(
        step("terms", claim + N), step("specialising", claim + N + " and a >= 1", premises=[1])
    )
    assert check_certificate(data).statement.endswith("for n >= 0 and a >= 1")


def test_the_entries_of_an_array():
    proof = riordan_arrays.Pascal().proof("T(n+1,k+1) = T(n,k) + T(n,k+1)")
    assert [found.rule for found in proof.steps] == ["terms"]


def test_the_rule_of_a_triangle():
    rule = "T(n,k) = Sum_{j=0..k} j! T(n-1,j)"
    proof = Triangle.from_formula(rule + ", T(0,0) = 1").proof(rule + ", for n >= 1")
    assert [found.rule for found in proof.steps] == ["definition"]


def test_a_theorem_is_named():
    data = certificate(
        step("Hankel laws", f"Hankel transform is 1{N}, where a(n) = [x^n] {CATALAN}")
    )
    assert check_certificate(data).trusted == ["Hankel laws"]


def test_values_that_are_too_large_are_not_computed():
    assert check_certificate(certificate(step("terms", "(n + 1)! = (n + 1)*n!, for n >= 1000000")))
