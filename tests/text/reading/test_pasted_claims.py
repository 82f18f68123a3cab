"""Claims and recurrences as they stand in papers, on Wikipedia, in the OEIS and in other systems."""

from math import comb, factorial

import pytest
import sympy

from sage_riordan import Triangle, deleham_delta, prove, riordan_array, riordan_series, write_bfile

from sage_names import SR, function, tmp_filename
from samples import G, S

ROW_SUM = "Sum_{k=0..n} C(n,k) = 2^n"


@pytest.mark.parametrize(
    ("text", "scope"),
    [
        ("n! = n*(n-1)!, n >= 1", "n >= 1"),
        ("n!=n*(n-1)!, n >= 1", "n >= 1"),
        ("n >= 1: n! = n*(n-1)!", "n >= 1"),
        ("n mod 2 = (1-(-1)^n)/2", "n >= 0"),
        ("n mod 2 = (n+2) mod 2, n >= 1", "n >= 1"),
        ("Sum_{1<=i<j<=n} (j - i) = C(n+1,3)", "n >= 0"),
        ("Sum_{n>=k>j>i>=1} 1 = C(n,3)", "n >= 0"),
        ("Sum_{1<=i,j<=n} i*j = C(n+1,2)^2", "n >= 0"),
        (r"{\displaystyle \sum _{k=0}^{n}{\binom {n}{k}}2^{n-k}=3^{n}}", "n >= 0"),
        (r"{\displaystyle \sum _{k=0}^{n}k{\binom {n}{k}}=n2^{n-1},}", "n >= 0"),
        (
            r"\begin{equation}\label{eq:a_1} \sum_{k=0}^n \binom{n}{k} = 2^n \quad (n \ge 2) "
            r"\tag{1} \end{equation}",
            "n >= 2",
        ),
        (r"\begin{align*} n! &= n (n-1)! && \text{for } n \geq 1 \\ \end{align*}", "n >= 1"),
        (r"\begin{multline} (n+1)^2 = n^2 \\ + 2n + 1 \end{multline}", "n >= 0"),
        (r"\[ n! = n (n-1)! \qquad n \geqslant 1. \]", "n >= 1"),
        (r"n! = n (n-1)! \quad \forall n \in \mathbb{Z}^+", "n >= 1"),
        (ROW_SUM + " for all n", "n >= 0"),
        (ROW_SUM + ", ∀ n ∈ ℕ", "n >= 0"),
        ("∀ n ∈ ℕ: " + ROW_SUM, "n >= 0"),
        (ROW_SUM + ", n ⩾ 3", "n >= 3"),
        (ROW_SUM + " for every positive integer n.", "n >= 1"),
        ("Sum_{k=0..n} C(n,k) x^k = (1+x)^n for all x and n", "n >= 0"),
        ("C(n+1,k+1) = C(n,k) + C(n,k+1) for all n, k", "n >= 0 and k >= 0"),
    ],
)
def test_an_identity_with_its_range(text, scope):
    assert repr(prove(text)).startswith(f"Proved for all {scope}: ")


def test_each_row_of_an_alignment_is_claimed():
    rows = r"\begin{align} \sum_{k=0}^n \binom{n}{k} &= (1+1)^n \\ &= %s^n \\ -n &= %s \end{align}"
    assert prove(rows % (2, "0 - n")).holds is True
    assert prove(rows % (3, "0 - n")).counterexample == {"n": 1}
    assert prove(rows % (2, "n")).counterexample == {"n": 1}
    assert prove(r"\begin{align} n &= n & n^2 &= n \end{align}").counterexample == {"n": 2}


def test_a_remainder_alone_is_a_claim():
    assert prove("n mod 2 = 0").counterexample == {"n": 1}
    assert prove("0!=1").holds is True and prove("3!=7; n = n").holds is False


@pytest.mark.parametrize(
    "line",
    [
        "%F A000244 a(n) = {}^n.",
        "a(n) = {}^n. - A. Contributor, Jan 01 2020",
        "a(n) = {}^n. - _A. Contributor_, Jan 01 2020.",
        "a(n) = {}^n. [A. Contributor, Jan 01 2020]",
        "a(n) = {}^n. [From _A. Contributor_, Jan 01 2020]",
        "a(n) = {}^n. - _A. Contributor_ and _B. Contributor_, Jan 01 2020",
        "a(n) = {}^n - É. van der Contributor-Two, Jan 01 2020 [corrected by _B. Contributor_]",
        "a(n) = {}^n. - A. Contributor, Jan 01 2020; corrected by B. Contributor, Feb 02 2021",
    ],
)
def test_a_signature_says_nothing(line):
    s = S("1/(1-3x)")
    assert s.satisfies(line.format(3)) is True and s.first_failure(line.format(4)) == 1


def test_mathematics_is_never_taken_for_a_signature():
    s = S("1/(1-3x)")
    assert s.first_failure("a(n) = 3^n - F(n) - A. Contributor, Jan 01 2020") == 1
    for line in ("a(n) = 3^n [corrected by a factor 2]", "a(n) = 3^n - N, Jan 01 2020"):
        with pytest.raises(ValueError, match="at character"):
            s.satisfies(line)


LUCAS = [2, 1, 3, 4, 7, 11]
FIBONACCI_RULE = "a(n) = a(n-1) + a(n-2)"


@pytest.mark.parametrize(
    ("recurrence", "initial", "terms"),
    [
        (
            "a(n+3) = 3a(n+1) - 2a(n)",
            {1: 0, 2: 8, 3: -2},
            [2 * n + (-2) ** n for n in range(6)],
        ),
        (FIBONACCI_RULE, {1: 1, 0: 2}, LUCAS),
        (FIBONACCI_RULE, {"a(3)": 4, "a(4)": 7}, LUCAS),
        (FIBONACCI_RULE, "{a(0) = 2, a(1) = 1}", LUCAS),
        (FIBONACCI_RULE, "2, 1", LUCAS),
        (FIBONACCI_RULE + " with initial values 2, 1", None, LUCAS),
        (FIBONACCI_RULE + ", with initial conditions a(0) = 2, a(1) = 1.", None, LUCAS),
        ("{" + FIBONACCI_RULE + ", a(0) = 2, a(1) = 1}", None, LUCAS),
        (FIBONACCI_RULE + " for n >= 3, a(1) = 1, a(2) = 3", None, [0, *LUCAS[1:]]),
        ("a(n) = (n-1)*a(n-1), a(1) = 1", None, [0, 1, 1, 2, 6, 24]),
    ],
)
def test_initial_terms(recurrence, initial, terms):
    assert S.from_recurrence(recurrence, initial)[:6] == terms


def test_initial_terms_from_one_on_and_from_other_systems():
    assert S.from_recurrence("f(n+1) = 2f(n) + n^2 + 1, f(1) = 0")[1:5] == [0, 2, 9, 28]
    y, n = sympy.Function("y"), sympy.Symbol("n")
    assert S.from_recurrence(y(n + 2) - y(n + 1) - y(n), {y(0): 2, y(1): 1})[:6] == LUCAS
    y, n = function("y"), SR.var("n")
    assert S.from_recurrence(y(n + 2) == y(n + 1) + y(n), [y(1) == 1, y(2) == 3])[:6] == LUCAS
    assert S.from_formula("n", {0: 7, 2: 9})[:4] == [7, 1, 9, 3]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: S.from_recurrence(FIBONACCI_RULE, {1: 1, 3: 4}), "term 2 is missing"),
        (lambda: S.from_recurrence(FIBONACCI_RULE, {0: 2, 1: 1, 5: 12}), "term 5 as 12"),
        (lambda: S.from_recurrence(FIBONACCI_RULE, "a(0) = 1, b(1) = 1"), "one sequence"),
        (lambda: S.from_formula("a(n) = n, a(0) = 5, a(0) = 6"), "given twice"),
        (lambda: S.from_recurrence(FIBONACCI_RULE, {5, 3}), "no order"),
        (lambda: S.guess(dict.fromkeys(range(1, 9), 1)), "keys"),
        (lambda: S.from_jacobi_fraction({1: 5, 2: 5}, [3]), "keys"),
        (lambda: write_bfile(tmp_filename(), {1: 5, 2: 7}), "keys"),
        (lambda: deleham_delta({1: 5, 2: 7}, [1, 0]), "keys"),
        (lambda: Triangle([[1], {1: 5, 2: 7}]), "keys"),
        (lambda: S.algebraic("y^2 = 1 + x", {1: -1}), "keys"),
    ],
)
def test_keys_are_never_taken_for_terms(make, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        make()


@pytest.mark.parametrize(
    "text", ["[ C(2n,n)/(n+2) ]", "[n!/2^n]", "[3^n/2]", "[2^(n-3)]", "[harmonic(n)]", "[n/2]"]
)
def test_square_brackets_that_may_be_a_floor_are_refused(text):
    with pytest.raises(ValueError, match="may mean a floor"):
        S.from_formula(text)


def test_square_brackets_are_refused_wherever_the_readings_differ():
    with pytest.raises(ValueError, match="may mean a floor"):
        S.from_formula("a(n) = [ C(2n,n)/n ]")
    late = S.from_formula("[1 + binomial(n,60)/2]")
    assert late[59] == 1
    with pytest.raises(ValueError, match="may mean a floor"):
        late[60]
    with pytest.raises(ValueError, match="may mean a floor"):
        prove("[n*sqrt(2)] = n*sqrt(2)")
    assert prove("[1 + C(n,200)/2] = C(n,200)/2 + 1").holds is not True


def test_square_brackets_around_whole_numbers_only_group():
    assert S.from_formula("[(3^n - 1)/2]").equals("x/((1-x)(1-3x))") is True
    assert S.from_formula("[C(2n,n)/(n+1)]")[:6] == riordan_series.Catalan()[:6]
    assert prove("[F(n) + 2^n]^2 = F(n)^2 + 2^(n+1)*F(n) + 4^n").holds is True
    assert S.from_recurrence("a(n) = n*[a(n-1) + 1]", [0])[:4] == [0, 1, 4, 15]


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("floor(binomial(n,10)/10)", lambda n: comb(n, 10) // 10),
        ("(n^2)!", lambda n: factorial(n * n)),
        ("2^(n^2)", lambda n: 2 ** (n * n)),
        ("C(n,10^6)", lambda n: 0),
        ("n^1000", lambda n: n**1000),
        ("n^5000", lambda n: n**5000),
        ("mod(2^n, n+1)", lambda n: 2**n % (n + 1)),
        ("mod(n, 10^9)", lambda n: n),
        (
            "Sum_{k=0..floor(n/50)} (n-4*k)!/k!",
            lambda n: factorial(n),
        ),
    ],
)
def test_whatever_has_values_gives_its_terms(text, term):
    assert S.from_formula(text)[:14] == [term(n) for n in range(14)]


def test_errors_speak_of_the_formula():
    with pytest.raises(ValueError, match="a formula that is beyond"):
        S.from_formula("2^(n^2)").recurrence()
    with pytest.raises(ValueError, match="no integer") as caught:
        prove("C(n,1/2) = 1")
    assert type(caught.value) is ValueError


def test_a_sum_with_a_floor_gets_its_recurrence():
    s = S.from_formula("Sum_{k=0..floor(n/5)} (n-4*k)!/k!")
    terms = [
        sum(factorial(n - 4 * k) // factorial(k) for k in range(n // 5 + 1)) for n in range(40)
    ]
    assert S.from_recurrence(s.recurrence())[:40] == terms


@pytest.mark.parametrize(
    "pair",
    ["[1, -LambertW(-x)]", "[1, LambertW(2x)]", "[(1+x)exp(-x), x exp(x)]", "(1+x^2, x e^x)"],
)
def test_an_entry_formula_has_a_value_at_each_entry(pair):
    T = riordan_array(pair)
    formula = T.entry_formula()
    assert [[formula(n, k) for k in range(n + 1)] for n in range(7)] == T.rows(7)
    assert T.satisfies(repr(formula)) is True


def test_the_formula_of_the_tree_function_reads_back():
    T = riordan_array("[1, -LambertW(-x)]")
    again = T.parent().from_formula(repr(T.entry_formula()))
    assert again.row(4) == [0, *(comb(3, k - 1) * 4 ** (4 - k) for k in range(1, 5))]


def test_roots_that_cancel_leave_a_series_algebraic():
    T = G.from_classical(1, "sqrt(2)*sin(arcsin(sqrt(2)*x)/2)")
    rule = T.central_coefficients().recurrence()
    assert S.from_recurrence(rule)[:12] == [T[2 * n, n] for n in range(12)]
