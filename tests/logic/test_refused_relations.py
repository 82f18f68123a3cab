"""
Each side condition of the rules for congruences and inequalities, with a step that breaks it alone.

They stand in automaton_rule, congruences, digit_sums, induction_rule, period_rule, periodic_sums, residue_terms, restating,
sign_rules, term_signs, term_systems and valuations; and in cycles, diagonals and schemes.
"""

import re

import pytest

from sage_riordan import check_certificate
from sage_riordan.base.fields.domains import domain_of
from sage_riordan.logic import term_signs
from sage_riordan.logic.checker import Derivation
from sage_riordan.logic.goals import Goal, Refusal, Step, equation
from sage_riordan.text.syntax.building import congruent, number, only_if, related, symbol
from sage_riordan.text.syntax.line_parser import parse_line
from sage_riordan.text.syntax.vocabulary import Vocabulary
from sage_riordan.text.terms.language import Language

from certificates import certificate, step
from sage_names import QQ

N, NK = ", for n >= 0", ", for 0 <= k <= n"
FAILS = "its sides differ at a point"


def assert_refused(data, reason):
    with pytest.raises(
        ValueError, match=f"^step {len(data['steps'])}.* is refused: .*{re.escape(reason)}"
    ):
        check_certificate(data)


@pytest.mark.parametrize(
    "rule, statement, witness, reason",
    [
        ("values", "n^2 <= n, for 0 <= n <= 90", [], "it fails at {'n': 2}"),
        ("values", "n ~ n, for 0 <= n <= 1", [], "it fails at"),
        ("period", "n >= 0" + N, [], "its statement is no congruence"),
        ("period", "n == n (mod 5/2)" + N, [], "its modulus is no whole number"),
        ("period", "n*k == 0 (mod 2)" + NK, [], "a period needs one index"),
        ("period", "n == n + [n = -90] (mod 2), for n <= 0", [], "its range has no first index"),
        ("period", "a*n == 0 (mod 2)" + N, [], "its numbers are not rational"),
        ("period", "sum([k = 90], k, 0, n) == 0 (mod 2)" + N, [], "it has a sum"),
        ("period", "1/n! == n! (mod 2)" + N, [], "it divides by a factorial"),
        ("period", "binomial(n, 90) == 0 (mod 2)" + N, [], "not seen to be periodic"),
        ("period", "[x^(9000 - n)] (1 + x)/(1 - x) == 0 (mod 2), for 0 <= n <= 9000", [], "runs backwards"),
        ("period", "[x^(90 - n)] (1 + x)/(1 - x) == 0 (mod 2), for 0 <= n <= 90", [], FAILS),
        ("period", "Fibonacci(n) != 0 (mod 625), for n >= 1", [], FAILS),
        ("period", "Fibonacci(n) != 0 (mod 10^30), for n >= 1", [], FAILS),
        ("period", "Fibonacci(n) != 0 (mod 10^30) iff n >= 1, for n >= 1", [], "too large"),
        ("period", "[x^n] (1 + x + x^2 + x^3 + x^90)/(1 - 2*x) != 1 (mod 4), for n >= 9", [], FAILS),
        ("period", "[x^n] x^90/(1 - x) == 0 (mod 2)" + N, [], FAILS),
        ("period", "n*(n - 1)*(n - 2)*(n - 3)*(n - 4) == 0 (mod 7)" + N, [], FAILS),
        ("period", "[n >= 90]/2 == 1 (mod 2) only if n >= 0" + N, [], FAILS),
        ("period", "n == 0 (mod 97) iff n <= 0" + N, [], FAILS),
        ("period", "n != 90 (mod 97)" + N, [], FAILS),
        ("period", "[n >= 90]/2 + 1 != 0 (mod 2)" + N, [], FAILS),
        ("period", "[n >= 90]/2^(n - 90) == [n >= 90] (mod 3)" + N, [], FAILS),
        ("period", "n == 0 (mod 2) iff n mod 2 = 0 and n < 90" + N, [], FAILS),
        ("period", "[x^n] x^90/(1 - x/2) == [x^n] x^90 (mod 2)" + N, [], "not seen to be periodic"),
        ("period", "[x^n] exp(x) == 1 (mod 97)" + N, [], "not seen to be periodic"),
        ("period", "n!*([x^n] exp(x^9/9! + x/2)) == 0 (mod 2)" + N, [], "not seen to be periodic"),
        ("automaton", "1 == 1 (mod 2)", [], "an automaton needs an index"),
        ("automaton", "n == n + [n = -90] (mod 2), for n >= -99", [], "an index may be negative"),
        ("automaton", "binomial(2*n, n) != 0 (mod 6), for n >= 3", [], "in several bases"),
        ("automaton", "binomial(2*n, n) == 0 (mod 6) iff n >= 2" + N, [], "in several bases"),
        ("automaton", "n == 0 (mod 2) iff n is a power of 6" + N, [], "in several bases"),
        ("automaton", "1 + 2*[n = 90]/3 != 0 (mod 6)" + N, [], "a number has no residue"),
        ("automaton", "1 + 6*n == 1 + 2*[n = 90] (mod 6)" + N, [], FAILS),
        ("automaton", "[n = 1] == 1 (mod 2) iff n^2 + 1 is a power of 2" + N, [], "not linear"),
        ("automaton", "[n >= 90]/binomial(2*n, n) + 1 != 0 (mod 2)" + N, [], "it divides by a binomial"),
        ("automaton", "n! + 1 != 0 (mod 97)" + N, [], "not seen to be automatic"),
        ("automaton", "2^(90 - n) + 1 != 0 (mod 2)" + N, [], "an exponent may be negative"),
        ("automaton", "sum([k = -90], k, -n, n) == 0 (mod 2)" + N, [], "an index of a sum may be negative"),
        ("automaton", "sum([k = 200], k, 0, 20*n) == 0 (mod 2), for 0 <= n <= 15", [], FAILS),
        ("automaton", "binomial(2*n, n) != 0 (mod 2^90)" + N, [], FAILS),
        ("automaton", "binomial(2*n, n)/8 == 0 (mod 2), for n >= 61", [], FAILS),
        ("automaton", "binomial(2*n, n)/8 != 0 (mod 2^9), for 61 <= n <= 99", [], FAILS),
        # These are not left to the power of the prime in their factorials.
        ("automaton", "n*2^n != 0 (mod 4), for 1 <= n <= 3", [], FAILS),
        ("automaton", "binomial(2*n, n)*n^n != 0 (mod 4), for 1 <= n <= 2", [], "an index stands where a constant must"),
        ("automaton", "n! != 0 (mod 97)" + N, [], "not seen to be automatic"),
        ("automaton", "[x^n] x^90/(1 - x - x^2) + 1 != 0 (mod 2)" + N, [], FAILS),
        ("automaton", "[x^n] 1/(1 - x - x^2) != 0 (mod 89)" + N, [], FAILS),
        ("automaton", "n!/(n - 9)! != 0 (mod 97), for 0 <= n <= 96", [], FAILS),
        ("automaton", "binomial(n, n + 1) != 0 (mod 2)" + N, [], FAILS),
        ("automaton", "binomial(90, n) != 0 (mod 97)" + N, [], FAILS),
        ("automaton", "(n - 90) != 0 (mod 97), for 0 <= n <= 96", [], FAILS),
        ("automaton", "2^9*n!^2/(2*n)! == 0 (mod 2)" + N, [], "not seen to be automatic"),
        ("automaton", "[x^n] x^90/(1 - x/2) == [x^n] x^90 (mod 2)" + N, [], "not seen to have residues"),
        ("automaton", "[x^n] exp(x) == 1 (mod 97)" + N, [], "neither periodic nor algebraic"),
        ("automaton", "Motzkin(n) != 0 (mod 101^2)" + N, ["1 + x + x^2"], "101 matrices of"),
        ("automaton", "binomial(2*n, n) + 3^n != 0 (mod 1000000007)" + N, [], "transitions from each state"),
        ("signs", "n = n" + N, [], "its statement is no inequality"),
        ("signs", "0 <= n <= 90" + N, [], "its statement is no inequality"),
        ("signs", "a*n >= 0" + N, [], "its numbers are not rational"),
        ("signs", "sum(90 - k, k, 0, n) >= 0" + N, [], "it has a sum"),
        ("signs", "gamma(n - 1/2) > 0" + N, [], "a value of Gamma"),
        ("signs", "[x^n] (1 - 2*x^90)/(1 - x) > 0" + N, [], "not hypergeometric"),
        ("signs", "(90 - n)^n >= 0" + N, [], "not hypergeometric"),
        ("signs", "binomial(181/2, n) > 0" + N, [], "a factorial may have a negative argument"),
        ("signs", "2^n >= 3^n/10^9" + N, [], "have different signs"),
        ("signs", "(-1)^n*[n >= 90] >= 0" + N, [], FAILS),
        ("signs", "(n - 90)^2 > 0" + N, [], FAILS),
        ("signs", "n^2 - 180*n + 8099 + 1/2 > 0" + N, [], FAILS),
        ("signs", "n^2 - 3*n*k + k^2 + 9000 > 0" + NK, [], "not seen to keep its sign"),
        ("signs", "n^2 + k^2 > 0" + NK, [], FAILS),
        ("signs", "[9*n <= 10*k - 1]*[k <= n - 90]*(-1) >= 0" + NK, [], FAILS),
        ("cone", "n*k >= 0" + NK, ["0", "1", "1"], "a cone needs one index"),
        ("cone", "n + 90 >= 0, for n <= 0", ["0", "1", "1"], "its range has no first index"),
        ("cone", "floor(n/2) >= 0" + N, ["0", "1", "1"], "depend on a remainder"),
        ("cone", "n >= 0" + N, ["0", "1"], "its witness is no cone"),
        ("cone", "90 - n >= 0" + N, ["0", "0", "1"], "or no stride"),
        ("cone", "2^n >= 0" + N, ["-1", "1", "1"], "no start in the range"),
        ("cone", "2^n*[n < 90] - [n >= 90] >= 0" + N, ["0", "1", "1"], "it falls into cases"),
        ("cone", "[x^n] (1 + x - x^2)^n >= 0" + N, ["0", "1", "1"], "the index in an exponent"),
        ("cone", "[x^(900 - n)] 1/(1 - x - x^2) > 0" + N, ["0", "1", "1"], "it falls into cases"),
        ("cone", "[x^n] (1 - 2*x^90)/(1 - x) > 0" + N, ["0", "1", "1"], "it falls into cases"),
        ("cone", "1/(90 - n)! > 0" + N, ["0", "1", "1"], "it falls into cases"),
        ("cone", "(90 - n)^n >= 0" + N, ["91", "1", "1"], "has no recurrence"),
        ("cone", "2^n - [n = 50]*3^n >= 0" + N, ["51", "1", "1"], FAILS),
        ("cone", "2^n*10^9 - 3^n >= 0" + N, ["0", "1", "1"], "does not hold the terms"),
        ("cone", "(90 - n)*2^n >= 0" + N, ["0", "1", "1"], "a weight may be negative"),
        ("cone", "2^n*10^9 - 3^n >= 0" + N, ["0", "1", "1", "[-2, 1]"], "lie outside the cone"),
        ("cone", "(-1)^n >= 0" + N, ["90", "2", "1"], FAILS),
        ("cone", "(-1)^n >= 0, for n >= 90", ["90", "2", "1"], "lie outside the cone"),
        ("cone", "[x^n] (1 + x^90) > 0, for n >= 90", ["91", "1", "1"], "a weight may be negative"),
    ],
)  # fmt: skip
def test_a_step_by_itself(rule, statement, witness, reason):
    assert_refused(certificate(step(rule, statement, witness=witness)), reason)


POSITIVE, NATURAL = step("signs", "n + 1 > 0" + N), step("signs", "n >= 0" + N)
EVEN = step("period", "2*n == 0 (mod 2)" + N)


@pytest.mark.parametrize(
    "rule, premises, statement, reason",
    [
        ("substitution", [], "n >= 0" + N, "it needs premises"),
        ("substitution", [step("signs", "90 >= n, for 0 <= n <= 90")], "90 >= n" + N, "a premise has a smaller range"),
        ("substitution", [NATURAL], "n > 0" + N, "its first premise is another claim"),
        ("substitution", [EVEN], "2*n == 0 (mod 4)" + N, "its first premise is another claim"),
        ("substitution", [EVEN], "2*n + [n = 90] == 0 (mod 2)" + N, FAILS),
        ("substitution", [step("values", "n < 1 < 2, for n = 0")], "n + 1 < 2 < 2, for n = 0", "is a chain"),
        ("substitution", [step("period", "n == 0 (mod 2) iff n mod 2 = 0" + N)], "n == 0 (mod 2) iff n mod 2 = 0 and n < 90" + N, "another claim"),
        ("substitution", [NATURAL, POSITIVE], "n >= 0" + N, "its statement is no equation"),
        ("substitution", [step("signs", "90 >= 0" + N), step("values", "n = 0, for n = 0")], "90 >= n" + N, "a premise has a smaller range"),
        ("fractions", [NATURAL, NATURAL], "n^2/n >= 0" + N, "does not say that a divisor is positive"),
        ("fractions", [NATURAL, POSITIVE], "n/(n + 1) > 0" + N, "is not strict"),
        ("fractions", [NATURAL, POSITIVE], "(n - 99*[n = 90])/(n + 1) >= 0" + N, FAILS),
        ("fractions", [NATURAL, POSITIVE], "n/(90 - n + 1/2) >= 0" + N, "do not cancel"),
    ],
)  # fmt: skip
def test_a_step_on_others(rule, premises, statement, reason):
    numbers = list(range(1, len(premises) + 1))
    assert_refused(certificate(*premises, step(rule, statement, premises=numbers)), reason)


@pytest.mark.parametrize(
    "premises, statement, rows, reason",
    [
        ([step("signs", "[n = 90] >= 0" + N)], "[n = 90] <= 0" + N, ["-1"], "leading coefficient"),
        ([], "[n = 90] <= 0" + N, ["(n - 90)^2"], "leading coefficient"),
        ([step("values", "(-1)^n >= 0, for n = 90")], "(-1)^n >= 0, for n >= 90", ["[1, -n]", "[1, 0]"], "a weight may be negative"),
        ([step("signs", "[n < 90] >= 0" + N)], "[n < 90] > 0" + N, ["1"], "no weight is seen to be positive"),
        # The term before n = 0 lies outside the range, and gives nothing.
        ([step("signs", "[n >= 1] >= 0" + N)], "n > 0" + N, ["[-1, -n]", "[1, 0]"], "no weight is seen to be positive"),
        ([], "n - n >= 1" + N, ["[-1, -n]", "[1, 0]"], FAILS),
        ([step("signs", "90 - n >= 0, for 0 <= n <= 90")], "90 >= n" + N, ["1"], FAILS),
        ([step("signs", "[n = 90] >= 0" + N)], "[n = 90] <= 0" + N, ["1"], FAILS),
        # A weaker claim gives no first values.
        ([step("values", "n >= 0, for n = 0"), step("signs", "1 >= 0" + N)], "n > 0" + N, ["[-1, -n]", "[1, 0]"], "no weight is seen to be positive"),
        ([], "n == 1 (mod 2)" + N, ["1"], "its statement is no inequality"),
    ],
)  # fmt: skip
def test_an_inequality_by_induction(premises, statement, rows, reason):
    numbers = list(range(1, len(premises) + 1))
    last = step("induction", statement, premises=numbers, witness=["n", "0", *rows])
    assert_refused(certificate(*premises, last), reason)


def test_no_factor_turns_an_inequality_round():
    last = step(
        "induction", "[n = 90] <= 0" + N, premises=[1], factors=["-1"], witness=["n", "0", "1"]
    )
    assert_refused(certificate(step("signs", "[n = 90] >= 0" + N), last), FAILS)


def test_an_index_of_a_sum_may_have_more_digits_than_the_others():
    assert check_certificate(
        certificate(step("automaton", "sum([k = 200], k, 0, 20*n) == [n >= 10] (mod 2)" + N))
    )


def test_a_linear_factor_may_be_zero():
    for statement in (
        "n*(n - 1)*(n - 2)*(n - 3) == 0 (mod 8)" + N,
        "n*(n - 1) == 0 (mod 25) iff n <= 1, for 0 <= n <= 24",
    ):
        assert check_certificate(certificate(step("automaton", statement)))


def test_a_congruence_is_no_condition():
    n = symbol("n")
    goal = equation(only_if(1, congruent(n, "=", 0, 2)), number(1), related(n, ">=", 0))
    with pytest.raises(Refusal, match="a congruence stands in a condition"):
        Derivation(Language(domain_of(QQ))).add(Step("terms", goal))


def test_a_wrong_sign_is_refused_even_with_no_point_to_show(monkeypatch):
    monkeypatch.setattr(term_signs.Cell, "points", lambda *unused: iter(()))
    goal = Goal(*parse_line("90 >= n, for n >= 91", Vocabulary(of_terms=True)).parts[0].parts)
    with pytest.raises(Refusal, match="its terms have the wrong sign"):
        Derivation(Language(domain_of(QQ))).add(Step("signs", goal))
