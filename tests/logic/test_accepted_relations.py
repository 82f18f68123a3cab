"""True congruences and inequalities, each with the rule that gives it. No prover has a part in these."""

import pytest

from sage_riordan import check_certificate

from certificates import certificate, step

N, NK = ", for n >= 0", ", for 0 <= k <= n"
CATALAN = "[x^n] (1 - sqrt(1 - 4*x))/(2*x)"


@pytest.mark.parametrize(
    "rule, statement, witness",
    [
        ("values", "n^2 >= n, for 0 <= n <= 9", []),
        ("period", "Fibonacci(5*n) == 0 (mod 5)" + N, []),
        ("period", "Lucas(n) != 0 (mod 5*10^20)" + N, []),
        ("period", "binomial(n, 2) == 0 (mod 2) iff n mod 4 <= 1" + N, []),
        ("period", "Fibonacci(n) == 0 (mod 2) iff Lucas(n) == 0 (mod 2)" + N, []),
        ("period", "n!^2 == 0 (mod 100), for n >= 5", []),
        ("period", "Bell(n + 3) == Bell(n) + Bell(n + 1) (mod 3)" + N, []),
        ("automaton", "binomial(n, 9) == 0 (mod 2), for 0 <= n <= 8", []),
        ("period", "4^(-n) == 1 (mod 3)" + N, []),
        ("period", "(3^n - 1)/2 == n (mod 2)" + N, []),
        ("automaton", "Motzkin(n) != 0 (mod 8)" + N, []),
        ("automaton", "Motzkin(n) != 0 (mod 24)" + N, ["1 + x + x^2"]),
        ("automaton", f"{CATALAN} == 1 (mod 2) iff n + 1 is a power of 2" + N, ["(1 + x)^2"]),
        ("automaton", f"{CATALAN} == 0 (mod 2) if n + 1 is not a power of 2 and n >= 1" + N, []),
        ("automaton", "Catalan(n) == 0 (mod 2) iff n + 1 is not a power of 2" + N, []),
        ("automaton", "binomial(2*n, n) == 0 (mod 6), for n = 2", []),
        ("automaton", "binomial(2*n + 1, 2*k) == binomial(n, k) (mod 2)" + NK, []),
        ("automaton", "binomial(5*n, 5*k) == binomial(n, k) (mod 25)" + NK, []),
        ("automaton", "sum(binomial(n, k)*2^(n - k)*k, k, 0, n) == n*3^(n - 1) (mod 4)" + N, []),
        ("automaton", "sum([k >= 1]*binomial(n, k)*0^k, k, 0, 9*n) == 0 (mod 3)" + N, []),
        ("signs", "Catalan(n + 1) < 4*Catalan(n)" + N, []),
        ("signs", "binomial(n, k)^2 >= binomial(n, k - 1)*binomial(n, k + 1)" + NK, []),
        ("signs", "n^2 - 3*n + 3 > 0" + N, []),
        ("signs", "n^2 - n*k + k^2 + 1 > 0" + NK, []),
        ("signs", "n*k + 1 > 0, for n >= 0 and k >= 0 and n + k >= 1 and 2*n + 3*k >= 5", []),
        ("signs", "n*k + 1 > 0, for 0 <= n <= 20 and 0 <= k <= 20", []),
        ("signs", "n^2 + k^2 >= 0" + NK, []),
        ("signs", "n^2 + k^2 >= 0, for n >= 0 and k >= 0 and n + k <= 12", []),
        ("signs", "n + k >= 0, for k >= 0 and 2*n >= 3*k and 2*n <= 3*k + 1 and k <= 5", []),
        ("signs", "n^2 + k^2 >= 0, for n >= 0 and 0 <= 3*k and 3*k <= n and 5*k >= n", []),
        ("signs", "(-2)^n*(-1)^n > 0" + N, []),
        ("signs", "[2*n = 3*k]*n >= 0" + NK, []),
        ("signs", "[x^n] (2 + x + x^2) >= 0" + N, []),
        ("cone", "Fibonacci(n) > 0, for n >= 1", ["1", "1", "1", "[0, 1]"]),
        ("cone", "Fibonacci(n + 2) >= Fibonacci(n)" + N, ["1", "1", "1", "[0, 1]"]),
        ("cone", "n! >= 2^n, for n >= 4", ["4", "1", "1", "[-2, 1]"]),
    ],
)  # fmt: skip
def test_a_step_by_itself(rule, statement, witness):
    assert check_certificate(certificate(step(rule, statement, witness=witness))).trusted == []


@pytest.mark.parametrize("condition", ["", " iff n + 1 is a power of 2"])
def test_equals_are_put_for_equals(condition):
    difference, sign = (
        "binomial(2*n, n) - binomial(2*n, n + 1)",
        "== 1 (mod 2)" if condition else "!= 3 (mod 4)",
    )
    data = certificate(
        step("automaton", f"{difference} {sign}{condition}{N}"),
        step("terms", f"Catalan(n) = {difference}{N}"),
        step("substitution", f"Catalan(n) {sign}{condition}{N}", premises=[1, 2]),
    )
    assert check_certificate(data).holds is True


def test_a_positive_divisor_is_cleared():
    F, G, late = "Fibonacci(n)", "Fibonacci(n + 1)", ", for n >= 1"
    data = certificate(
        step("signs", "0 <= 0" + late),
        step("cone", f"{F} > 0" + late, witness=["1", "1", "1", "[0, 1]"]),
        step(
            "fractions",
            f"({G}/{F})^2*2^(-1)/3 - 1/6 <= (({G} - {F})/{F})*(({G} + {F})/{F})/6" + late,
            premises=[1, 2],
        ),
    )
    assert check_certificate(data).holds is True


def test_pascals_rule_hands_on_a_bound():
    claim, inside = "binomial(n, k) < 2^(n + 1)", ", for 1 <= k < n"
    data = certificate(
        step("terms", "binomial(n, k) = binomial(n - 1, k) + binomial(n - 1, k - 1)" + inside),
        step("signs", "2^(n + 1) >= 2^n + 2^n" + inside),
        step("cone", "1 < 2^(n + 1)" + N, witness=["0", "1", "1", "[-2, 1]"]),
        step("substitution", claim + ", for n >= 0 and (k = 0 or k = n)", premises=[3]),
        step(
            "induction",
            claim + NK,
            premises=[1, 2, 4],
            factors=["-1", "1", "1"],
            witness=["n", "2", "[-1, -n]", "[-1, -n - k]", "[1, 0]"],
        ),
    )
    assert check_certificate(data).trusted == []
