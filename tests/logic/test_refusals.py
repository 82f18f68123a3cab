"""
Each side condition of the checker, with a step that breaks it alone.

Nearly all of these statements are false, or lack a value somewhere in their range; many only far
out, where the first values do not show it. ``make audit`` removes each condition in turn.
"""

import re

import pytest

from sage_riordan import check_certificate
from sage_riordan.base.fields.domains import domain_of
from sage_riordan.base.support.bounded import budget
from sage_riordan.logic import proof_rules
from sage_riordan.logic.argument_reading import Scope
from sage_riordan.logic.cells import Cell, index_of
from sage_riordan.logic.checker import Derivation
from sage_riordan.logic.coefficient_laws import SeriesNumbers, coefficient
from sage_riordan.logic.goals import Goal, Refusal, Step
from sage_riordan.logic.index_ring import IndexRing
from sage_riordan.logic.rays import Ray
from sage_riordan.logic.translation import Translator
from sage_riordan.recipes.leaves import Terms
from sage_riordan.text.syntax.building import only_if, related, sum_over, symbol, times
from sage_riordan.text.syntax.line_parser import parse_line
from sage_riordan.text.syntax.sum_parser import parse_formula
from sage_riordan.text.syntax.vocabulary import Vocabulary
from sage_riordan.text.terms.language import Language
from sage_riordan.text.terms.recursions import Recursion
from sage_riordan.theories.calculus.laurent import Laurent

from certificates import certificate, step
from sage_names import QQ, RIF, RR

N, NK = ", for n >= 0", ", for n >= 0 and k >= 0"
POWERS = ", where u(n) = 1 if n <= 90, else 2*u(n - 1)"
TRUE = step("terms", "n = n + 0" + N)
WORDS = Vocabulary(of_terms=True)


def assert_refused(data, reason, place=None):
    place = place or f"step {len(data['steps'])}"
    with pytest.raises(ValueError, match=f"^{place}.* is refused: .*{re.escape(reason)}"):
        check_certificate(data)


@pytest.mark.parametrize(
    "statement, reason",
    [
        # Each part must have a value throughout the range.
        ("(n - 90)/(n - 90) = 1" + N, "may divide by zero"),
        ("(n^2 - 8100)/(n^2 - 8100) = 1" + N, "may divide by zero"),
        ("(n + a*k)/(n + a*k) = 1" + NK, "may divide by zero"),
        ("(n^2 + k^2 - 2500)/(n^2 + k^2 - 2500) = 1" + NK, "0 on a curve"),
        ("(n*k + 900)/(n*k + 900) = 1, for n >= 0 and k <= 0", "0 on a curve"),
        ("(n^2 + k^2)/(n^2 + k^2) = 1" + NK, "0 on a curve"),
        ("n/(n - n) = 0" + N, "it divides by zero"),
        ("(2^n + 1)/(2^n + 1) = 1" + N, "by a sum of unlike terms"),
        ("(n - 90)^(k - 50)*0 = 0" + NK, "may divide by zero"),
        ("0^(90 - n)*0 = 0" + N, "it divides by zero"),
        ("(n - 90)^k/(n - 90)^k = 1" + NK, "may divide by zero"),
        ("(90 - n)!*0 = 0" + N, "factorial of a negative integer"),
        ("binomial(90, n)/binomial(90, n) = 1" + N, "a binomial that may be 0"),
        ("binomial(a, 90 - n)/binomial(a, 90 - n) = 1" + N, "a binomial that may be 0"),
        ("binomial(n/2 + 50, n)/binomial(n/2 + 50, n) = 1" + N, "a binomial that may be 0"),
        ("binomial(a*n, n + 1)/binomial(a*n, n + 1) = 1" + N, "no integer linear form"),
        ("([x^n] exp(x))/([x^n] exp(x)) = 1" + N, "divides by a coefficient"),
        ("[n >= 90]*1/0 = [n >= 90]*1/0" + N, "divides by zero"),
        ("0 = 0*n if n < 90, 0 if n > 90" + N, "none of its cases may apply"),
        ("n*binomial(n, n/2) = n*binomial(n, n/2)" + N, "an argument is no integer"),
        ("[n >= 90]*sum(1, k, n, infinity)*0 = 0" + N, "a sum is not seen to end"),
        ("sum(binomial(-1 - n, k), k, 0, infinity)*0 = 0" + N, "not seen to end"),
        # What the checker does not read, it does not take for something else.
        ("sum(k, k, 0, n)! = 1" + N, "a sum stands in an argument"),
        ("binomial(2^n, 1) = 1" + N, "no rational function"),
        ("gamma(a*n) = 1" + N, "a parameter stands where an integer must"),
        ("[n > a] = 1" + N, "a condition has a parameter"),
        ("[n^2 > 90] = 0" + N, "no integer linear form"),
        ("(n^2)! = 1" + N, "an argument is not linear"),
        ("floor(90/(n + 1)) = 90" + N, "an index stands below the line"),
        ("[x^k] (1 + x)^(n^2) = 0" + NK, "an argument is not linear"),
        ("log(n + 1) = 0" + N, "does not read log"),
        ("sqrt(n) = 0" + N, "an index stands where a constant must"),
        ("sqrt(4*n!) = 2" + N, "the root of a term"),
        ("(n + 1)^a = 1" + N, "an exponent has a parameter"),
        ("floor(n + a) = n" + N, "the floor of a parameter"),
        ("binomial(a - b, a - b) = 1", "where a reader takes an integer"),
        ("u(n) = u(n) + 0" + N + ", where u(n) = (a + n)!", "where a reader takes an integer"),
        ("(a + 1)! = (a + 1)*a!", "where a reader takes an integer"),
        ("product([k = 90] + 1, k, 1, n) = 1" + N, "fall into cases"),
        ("product(k/(n - 90), k, 1, n - 90)*0 = 0, for n >= 90", "a factor of a product may have no value"),
        ("product(1/(k - 90), k, 1, n)*0 = 0" + N, "may divide by zero"),
        ("[n*k = 90] = 0" + NK, "no integer linear form"),
        # Values of Gamma are not in the field, and do not cancel against its elements.
        ("gamma(1/2) = 1", "its sides differ at a point"),
        ("gamma(n + 1/2)*4^n*n! = (2*n)!" + N, "its terms do not cancel"),
        ("pi = sqrt(pi)", "its sides differ at a point"),
        ("[n = 90]*gamma(n + 1/3) = [n = 90]*gamma(n + 1/3)/gamma(1/3)" + N, "its sides differ at a point"),
        ("[(n - 90)*(k - 90) = 0] = 0" + NK, "do not cancel"),
        ("n = n = n + 1" + N, "no equation"),
        ("n <= n" + N, "no equation"),
        ("n^500 = n^500" + N, "too large"),
        ("floor(n/1000) = floor(n/1000)" + N, "too large"),
        ("a + b + c + d + f + g + h + i + j + k + l = 0, for a + b + c + d + f + g + h + i + j + k + l = 0", "too many indices"),
        # Terms cancel only if they are equal.
        ("n + [n = 90] = n" + N, "its sides differ at a point"),
        ("n + [n >= 90] = n" + N, "its terms do not cancel"),
        ("binomial(n, 90) = 0" + N, "its terms do not cancel"),
        ("binomial(n - 90, k) = binomial(n - 90, n - 90 - k)" + NK, "do not cancel"),
        ("binomial(90 - n, 90 - n) = 1" + N, "its terms do not cancel"),
        ("binomial(n/2, n/2 + 0)*[n even] + binomial(n/2, k) = binomial(n/2, k + 1) + [n even]" + NK, "do not cancel"),
        ("binomial(-1, 90 - n) = (-1)^n" + N, "its terms do not cancel"),
        ("binomial(a*(n - 90), k)/binomial(a*(n - 90), k) = 1" + NK, "no integer linear form"),
        ("sum([k = 90], k, 0, n) = [n >= 91]" + N, "its sides differ at a point"),
        ("sum(1, k, 0, n) = n + 1 + [n = 90]" + N, "its sides differ at a point"),
        ("sum([k = n]*[n = 90], k, 0, n) = 0" + N, "its sides differ at a point"),
        ("2^n = 3^n" + N, "its terms do not cancel"),
        ("(n + 1)^n = (n + 1)^k" + NK, "its terms do not cancel"),
        ("0^n = 1" + N, "its terms do not cancel"),
        ("[x^n] exp(x + x^90) = 1/n!" + N, "its terms do not cancel"),
        ("[x^n] (1 + x + x^2) = binomial(2, n)/2^n" + N, "differ at a point"),
        ("[x^n] (1 + x)/(1 - x) = binomial(1, n)" + N, "differ at a point"),
        ("[x^n] (exp(x) + x^90) = [x^n] (exp(x) + x^91)" + N, "its terms do not cancel"),
        ("[x^n] (1 + x + x^2)^(-k) = 0, for k >= 1 and n >= 0", "do not cancel"),
        ("sum([k >= 90], k, 0, n) = 0" + N, "a sum over k is left"),
        ("sum([k = 90], k, 0, n) = 0" + N, "its terms do not cancel"),
        ("sum([2*k = n + 90]*k, k, 0, n) = 0" + N, "its terms do not cancel"),
        ("2^(n^2) = 2^(n^2 + 1)" + N, "its terms do not cancel"),
        ("2^(n + 1/2) = 2^n" + N, "its terms do not cancel"),
        ("2^(n*k) = 3^(n*k)" + NK, "its terms do not cancel"),
        ("0^(n^2 - 8100)*0 = 0" + N, "an argument is not linear"),
        ("(n - 90)^(n*k - 1)*0 = 0" + NK, "an argument is not linear"),
        ("2^(n^2 + a)*0 = 0" + N, "an argument is not linear"),
        ("Eulerian(n, k)/Eulerian(n, k) = 1" + NK, "by a named number"),
        ("Eulerian(n, k) = Eulerian(n, k + 1)" + NK, "its terms do not cancel"),
        ("Eulerian(n, k) = Eulerian2(n, k)" + NK, "its terms do not cancel"),
        ("Eulerian(n, k) = (k + 1)*Eulerian(n - 1, k) + (n - k)*Eulerian(n - 1, k - 1)" + NK, "its sides differ at a point"),
        ("Eulerian(n + 1, k) = (k + 1)*Eulerian(n, k), for 0 <= k <= n and n >= 90", "its terms do not cancel"),
        # A recursion must give each of its terms a value.
        ("u(n + 1) = u(n)" + N + ", where u(n) = 1 if n <= 90, else sum(u(k), k, 0, n - 1)", "its terms do not cancel"),
        ("u(n)*0 = 0" + N + ", where u(n) = 1 if n = 0, else u(n - 1)", "has no first row"),
        ("u(n)*0 = 0" + N + ", where u(n) = 1 if n < 90, else u(n + 1)", "may name a later row"),
        ("u(n)*0 = 0" + N + ", where u(n) = 1 if n < 90, else u(n) + 1", "may name the term that it defines"),
        ("u(n,k)*0 = 0" + NK + ", where u(n,k) = 1 if n < 90 or k > n, else u(n,k - 1)", "has no end"),
        ("u(n,k)*0 = 0" + NK + ", where u(n,k) = 1 if n < 90 or k < 0 or k > n, else u(n,k - 1) + u(n,k + 1)", "may go round within a row"),
        ("u(n)*0 = 0" + N + ", where u(n) = 1 if n < 1, else u(n - 1)/(n - 90)", "may divide by zero"),
        ("u(n)*0 = 0" + N + ", where u(n) = 1 if n < 1, else gamma(1/2)*u(n - 1)", "has a value of Gamma"),
        ("n = n, for n >= 0 and n < 0", "its range is empty"),
    ],
)  # fmt: skip
def test_by_terms(statement, reason):
    assert_refused(certificate(step("terms", statement)), reason)


F = "x/(1 - x - x^2)"
PAIR = "([x^(n - k)] exp(x))*([x^k] exp(x))"
FIBONACCI = "Fibonacci(n + k + 1) - Fibonacci(n + 1)*Fibonacci(k + 1) - Fibonacci(n)*Fibonacci(k)"


@pytest.mark.parametrize(
    "rule, statement, witness, reason",
    [
        ("values", "n^2 = n, for 0 <= n <= 2", [], "its sides differ at {'n': 2}"),
        ("values", "n = n" + N, [], "its range is not finite"),
        ("values", "gamma(1/2) = 1", [], "no integer"),
        ("series", "gamma(n + 1/2)*4^n*n! = (2*n)!" + N, [], "its sides differ at a point"),
        ("series", "([x^n] tan(x))^2 = ([x^n] tan(x))*([x^n] tan(x + x^900))" + N, [], "not proved to be equal"),
        ("equals", "n = [x^n] x" + N, [], "its sides are no coefficients"),
        ("equals", "[x^n] exp(x) = [x^(n + 1)] exp(x)" + N, [], "the orders differ"),
        ("equals", "[x^(n/2)] exp(x) = [x^(n/2)] exp(x)" + N, [], "the order is not its index"),
        ("equals", "[x^n] (n - 90)/(n - 90) = [x^n] 1" + N, [], "a series has the index"),
        ("equals", "[x^n] exp(x + x^90) = [x^n] exp(x)" + N, [], "not proved to be equal"),
        ("series", "[x^n] exp(x + x^90) = 1/n!" + N, [], "its sides differ at a point"),
        ("series", "n*([x^n] exp(x + x^90)) = [x^(n - 1)] exp(x + x^90), for n >= 1", [], "its sides differ at a point"),
        ("series", "(n - 90)*binomial(2*n, n) = 0, for n >= 90", [], "its sides differ at a point"),
        ("series", "(n - 90)^(n + 1)/n! = (n - 90)*([x^n] exp((n - 90)*x + x^100))" + N, [], "its sides differ at a point"),
        ("series", "[n <= -90]*2^n = 0, for n >= 0 or n < 0", [], "its sides differ at a point"),
        ("series", "binomial(n, 90)*k = 0" + NK, [], "in several indices do not cancel"),
        ("series", "(n + 1)^(-n) = 1" + N, [], "a falling exponent"),
        ("series", "binomial(1/a, n) = 1" + N, [], "a factor has no generating function"),
        ("series", "[x^n] (exp(x) + x^90)*(1 + x)^k = [x^n] exp(x)*(1 + x)^k" + NK, ["n"], "its columns do not cancel"),
        ("series", "[x^n] (1 + x + x^2)/(1 + x^3)^k = [x^n] 1/(1 + x^3)^k, for n >= 90 and k >= 0", ["n"], "its columns do not cancel"),
        ("series", f"([x^(k + 2)] {F})*([x^n] {F}) = ([x^(k + 1)] {F})*([x^(n + 1)] {F}) + ([x^k] {F})*([x^(n + 2)] {F}){NK}", [], "do not cancel"),
        ("series", "(n - 90)^(1 - k)*([x^n] x^90) = 0, for n >= 0 and k <= 1", [], "its sides differ at a point"),
        ("series", "[x^n] (1 + x + x^3)*(1 + x)^k = 2^k*n" + NK, ["n"], "its columns do not cancel"),
        ("series", "binomial(2*n, n) = 0, for n >= 0 or n < 0", ["n"], "its sides differ at a point"),
        ("series", "binomial(2*n, n) = 2^n, for 0 <= n <= 2", [], "its sides differ at a point"),
        ("series", "2^n = 0, for n >= -90", [], "its sides differ at a point"),
        ("recurrence", "n*([x^k] 1/(1 - x^9)) = 0, for n >= 1 and k >= 1", ["k"], "its sides differ at a point"),
        ("series", "n = n" + N, ["a"], "its witness is no direction"),
        ("recurrence", f"{FIBONACCI} = binomial(k, 90)*n!" + NK, ["k"], "obeys no recurrence"),
        ("recurrence", f"{FIBONACCI} = n*([x^k] x^90/(1 - x^2))" + NK, ["k"], "its sides differ at a point"),
        ("recurrence", "(n + 1)*k*(k - 1)*(k - 2) = 0" + NK, ["k"], "its sides differ at a point"),
        ("recurrence", "n*([x^k] (1 + x^9)) = 0, for n >= 1 and k >= 1", ["k"], "its sides differ at a point"),
        ("recurrence", "n*2^k = 0, for n >= 0 and k <= 0", ["k"], "has no first values"),
        ("composition", f"sum({PAIR}, k, 0, n) = [x^n] exp(2*x)" + N, ["2*k"], "its witness is no index"),
        ("composition", f"sum([k <= 90]*{PAIR}, k, 0, n) = [x^n] exp(2*x)" + N, ["k"], "a limit cuts off terms"),
        ("composition", f"sum({PAIR}*binomial(k + 90, 90 + k*0), k, 0, n) = [x^n] exp(2*x)" + N, ["k"], "a third factor has the index"),
        ("composition", f"sum({PAIR}/(k + 1), k, 0, n) = 0" + N, ["k"], "the index stands below the line"),
        ("composition", f"sum({PAIR}*([x^k] exp(x)), k, 0, n) = [x^n] exp(2*x)" + N, ["k"], "no product of two coefficients"),
        ("composition", "sum(([x^(n - k)] exp(x))*([x^(2*k)] exp(x)), k, 0, n) = 0" + N, ["k"], "does not move by 1"),
        ("composition", "sum(([x^(n - 2*k)] exp(x))*([x^(2*k - m)] exp(x)), k, m/2, n/2) = 0, for n >= 0 and m >= 0", ["k"], "neither limit"),
        ("composition", "sum([x^n] exp(k*x), k, 0, n/2) = 0" + N, ["k"], "not two plain ones"),
        ("composition", "sum(([x^k] (1 + x)^n)*([x^k] 1/(1 - 2*x)), k, 0, n) = 0" + N, ["k"], "the outer one does not end"),
        ("telescoping", "sum(k, k, 0, n) = n*(n + 1)/2" + N, ["1", "n"], "its witness is no sum"),
        ("telescoping", "sum(k*k!, k, 0, n) = (n + 1)!" + N, ["1", "sum(k!, k, 0, n)"], "its sides differ at a point"),
        ("telescoping", "sum(k*k!, k, 0, n) = (n + 1)! - 1" + N, ["1/k", "sum(k*k!, k, 0, n)"], "may divide by zero"),
        ("induction", "n = 0" + N, ["n", "0"], "its witness is no recurrence"),
        ("induction", "n = 0" + N, ["n", "n", "1"], "its witness has no start"),
        ("induction", "n = 0" + N, ["m", "0", "1"], "its witness is no direction"),
        ("induction", "n = 0" + N, ["n/2", "0", "1"], "its witness is no direction"),
        ("induction", "k - n = 0" + NK, ["n", "0", "[-1, k]", "[1, k]"], "is not earlier"),
        ("definition", "n = n" + N, [], "its left side has no recursive definition"),
        ("definition", f"u(n) = 2*u(n - 1){N}{POWERS}", [], "its sides differ at a point"),
        ("reversal", "n = n" + N, ["n"], "no sum over an index of its own"),
        ("reversal", "sum(k!, k, 0, n) = sum((n - k)!, k, 1, n)" + N, ["sum((n - k)!, k, 1, n)"], "a sum over k is left"),
        ("series", "2^n*([x^(2*n)] (tanh(x) + 1/(1 - x))) = 2^n" + N, [], "the ratio of its terms is no square"),
        ("series", "[x^(2*n)] (tanh(x) + x^900) = 0" + N, [], "its sides differ at a point"),
        ("induction", "2^n = 0" + N, ["n", "0", "-2", "1"], "its first values are missing"),
        ("induction", "[n = 90] = 0" + N, ["n", "0", "n - 90"], "leading coefficient"),
        ("induction", "[n = 90] = 0" + N, ["n", "0", "0"], "leading coefficient"),
        ("induction", "[n = 90] = 0" + N, ["n", "0", "1"], "its sides differ at a point"),
        ("specialising", "n = n" + N, [], "it needs one premise"),
        ("guessing", "n = n" + N, [], "there is no such rule"),
        ("Hankel laws", "Hankel transform is 2" + N + ", where a(n) = Catalan(n)", [], "the theorem does not give it"),
        ("asymptotics", "n = n + 0" + N, [], "the theorem does not give it"),
        # The search reads this as a claim for n >= 0 too.
        ("unchecked search", "abs(n) = n, for n <= 5", [], "the theorem does not give it"),
    ],
)  # fmt: skip
def test_by_another_rule(rule, statement, witness, reason):
    assert_refused(certificate(step(rule, statement, witness=witness)), reason)


def recurrence(statement):
    return step("series", statement)


BY_ONE = recurrence("harmonic(n) = harmonic(n - 1) + 1/n, for n >= 1")
GENERIC = "[x^n] (a + x)^k/(a + x)^k = [x^n] 1"
QUOTIENT = "(a - 90)/(a - 90) + n = 1 + n"


@pytest.mark.parametrize(
    "first, second, reason",
    [
        (TRUE, step("terms", "n = 0" + N, premises=[2]), "does not come before it"),
        (TRUE, step("terms", "n = n" + N, premises=[0]), "does not come before it"),
        (TRUE, step("terms", "n = n" + N, premises=[1], factors=["1", "1"]), "each premise needs one factor"),
        (TRUE, step("terms", "n = n" + N, premises=[1], factors=["1/(n - 90)"]), "may divide by zero"),
        (step("terms", "[n = 90] = 0, for 0 <= n <= 89"), step("terms", "[n = 90] = 0" + N, premises=[1]), "differ at a point"),
        (step("terms", "a*n = n*a" + N), step("terms", "a*n = n*a, for n >= 0 and a >= 0", premises=[1]), "an index is a parameter in a premise"),
        (step("terms", "k*n = n*k" + NK), step("terms", "k*n = n*k" + N, premises=[1]), "a parameter is an index in a premise"),
        (step("terms", "n + k = k + n" + NK), step("terms", "n = n" + N, sequences=[1]), "a sequence needs one index"),
        (TRUE, step("terms", "n = n" + N, sequences=[1]), "a sequence is not one coefficient"),
        (step("terms", "2^n/n! = 2^n*([x^n] exp(x))" + N), step("terms", "[x^n] exp(x) = 2^n/n!" + N, sequences=[1]), "no plain coefficient"),
        (step("terms", "1/(2*n)! = [x^(2*n)] exp(x)" + N), step("terms", "[x^n] exp(x) = 1/(2*n)!" + N, sequences=[1]), "no plain coefficient"),
        (step("terms", "n/n! = n*([x^n] exp(x))" + N), step("terms", "n = n" + N, sequences=[1]), "an index stands where a constant must"),
        (step("terms", "0 = [x^n] (1 + x^90), for 1 <= n <= 89"), step("terms", "[x^n] (1 + x^90) = 0, for n >= 1", sequences=[1]), "differ at a point"),
        (TRUE, step("terms", "n = n" + N, recurrences=[2]), "does not come before it"),
        (TRUE, step("terms", "n = n" + N, recurrences=[1]), "has no name on its left"),
        (recurrence("Fibonacci(2*n) = Fibonacci(n)*Lucas(n)" + N), step("terms", "Fibonacci(n) = 0" + N, recurrences=[1]), "no new letter plus an integer"),
        (step("terms", "min(n, n) = n" + N), step("terms", "min(n, k) = n" + NK, recurrences=[1]), "no new letter plus an integer"),
        (recurrence("Fibonacci(n) = Fibonacci(n) + 0*k" + NK), step("terms", "Fibonacci(n) = 0" + N, recurrences=[1]), "an index that its left side lacks"),
        (step("terms", "u(n) = n^2" + N + ", where u(m) = m*n"), step("terms", "u(k) = k^2, for k >= 0, where u(m) = m*n", recurrences=[1]), "an index that it does not show"),
        (step("terms", "u(n) = a*n" + N + ", where u(m) = m*a"), step("terms", "sum(u(n), a, 0, 1) = 2*u(n)" + N + ", where u(m) = m*a", recurrences=[1]), "an index that it does not show"),
        (step("terms", "binomial(a, n) = binomial(a, n)" + N), step("terms", "a = a, for a >= 0", recurrences=[1]), "an index is a parameter in a premise"),
        (recurrence("harmonic(n) = harmonic(n - 1), for n <= 0"), step("terms", "harmonic(n) = harmonic(n - 1), for n >= -90", recurrences=[1]), "its terms do not cancel"),
        (BY_ONE, step("terms", "harmonic(n) = harmonic(n - 1) + [n != 0]/n, for n >= -90", recurrences=[1]), "its sides differ at a point"),
        (TRUE, step("specialising", "[a = 90] + n = n + 0, for n >= 0 and a >= 0", premises=[1]), "its premise is another equation"),
        (step("terms", "k*n = n*k" + NK), step("specialising", "k*n = n*k" + N, premises=[1]), "a parameter is an index in its premise"),
        (step("terms", "abs(n) = n" + N), step("specialising", "abs(n) = n, for n >= 0 or n <= -90", premises=[1]), "a premise has a smaller range"),
        (step("terms", QUOTIENT + N), step("specialising", QUOTIENT + N + " and a >= 0", premises=[1]), "a side may have no value"),
        (step("series", GENERIC + NK), step("specialising", GENERIC + NK + " and a >= 0", premises=[1]), "no rational function of the further"),
    ],
)  # fmt: skip
def test_a_step_on_another(first, second, reason):
    assert_refused(certificate(first, second), reason)


def test_the_first_values_of_an_induction_cover_its_start():
    data = certificate(
        step("values", "binomial(n, 1) = 0, for n = 0"),
        step(
            "induction", "binomial(n, 1) = 0" + N, premises=[1], witness=["n", "0", "1", "-2", "1"]
        ),
    )
    assert_refused(data, "its first values are missing")


def test_two_definitions_may_not_name_each_other():
    n = symbol("n")
    inner = Recursion("v", ["n"], n)
    outer = Recursion("u", ["n"], inner.at(n))
    inner.body = only_if(outer.at(n), related(n, ">", 90))
    goal = Goal(related(times(0, outer.at(n)), "=", 0), related(n, ">=", 0))
    with pytest.raises(Refusal, match="two definitions name each other"):
        Derivation(Language(domain_of(QQ))).add(Step("terms", goal))


def test_a_sum_is_not_reversed_if_a_limit_has_its_letter():
    k = symbol("k")
    reversal = Step("reversal", goal_of("k = k, for k >= 0"), witness=(sum_over("k", k, 0, k),))
    with pytest.raises(Refusal, match="no sum over an index of its own"):
        Derivation(Language(domain_of(QQ))).add(reversal)


def test_a_faulty_rule_is_caught_by_the_first_values(monkeypatch):
    monkeypatch.setitem(proof_rules.RULES, "terms", lambda inference: None)
    assert_refused(
        certificate(step("terms", "n^2 = n, for n >= 1")), "its sides differ at {'n': 2}"
    )


def changed(**fields):
    return {**certificate(TRUE), **fields}


@pytest.mark.parametrize(
    "data, place, reason",
    [
        ([], "the certificate", "no object with a format"),
        (changed(format="1"), "the certificate", "no version number"),
        (changed(format=2), "the certificate", "upgrade"),
        (changed(claim=None), "the certificate", "it needs a claim and steps"),
        (changed(trusted=[]), "the certificate", "it needs a claim and steps"),
        (changed(steps=[TRUE] * 1001), "the certificate", "up to 1000 steps"),
        (changed(steps=[[]]), "step 1", "it is no object"),
        (changed(steps=[{**TRUE, "holds": True}]), "step 1", "an unknown field"),
        (changed(steps=[{"rule": "terms"}]), "step 1", "it needs a rule and a statement"),
        (changed(steps=[{**TRUE, "premises": [True]}]), "step 1", "its premises are malformed"),
        (changed(steps=[{**TRUE, "witness": ["1" + " " * 2000] * 600}]), "step 1", "limit of 1000000 characters"),
        (changed(steps=[step("terms", "n = n + 0" + N + "; n = 1" + N)]), "step 1", "more than one claim"),
        (changed(claim="n = n + 0, for n >= -1"), "step 1", "no step states the claim"),
        (changed(claim="n = n + 0" + N + "; n = 1" + N), "step 1", "no step states the claim"),
        (changed(claim="n = n +"), "the claim", ""),
        (changed(claim="sum(binomial(n, k), k, 0, -infinity) = 2^n"), "the claim", "wrong end"),
        (changed(claim="sum(binomial(9, k), k, 0, k) = 512"), "the claim", "a limit of its own sum"),
        (changed(claim="m*n = n" + N + ", where m = 1"), "the claim", "neither a series nor a sequence"),
        (changed(claim="[x^n] A(x) = 1" + N + ", where A(x) = 1/(1 - n*x)"), "the claim", "the series A has an index"),
        ({**certificate(step("terms", "a(n) = 1" + N + ", where a(n) = 1")), "claim": "a(n) = 1" + N + ", where a(n) = 2"}, "step 1", "a has two definitions"),
        ({**certificate(step("terms", "F(n) = F(n) + b(n)" + N + ", where b(n) = 0")), "claim": "F(n) = F(n) + b(n)" + N}, "the certificate", "lacks one of its definitions"),
        (certificate(step("terms", "n*e = e*n" + N)), "step 1", "e is not in"),
        (certificate(step("terms", "[x^n] exp(1 + x) = 0" + N)), "step 1", "Rational Field"),
    ],
)  # fmt: skip
def test_a_certificate_of_the_wrong_shape(data, place, reason):
    assert_refused(data, reason, place)


def goal_of(text):
    return Goal(*parse_line(text, WORDS).parts[0].parts)


@pytest.mark.parametrize("rule, text", [("values", "1/3 = 1/3"), ("terms", "n/3 = n/3" + N)])
def test_floats_prove_nothing(rule, text):
    with pytest.raises(Refusal, match="its field is not exact"):
        Derivation(Language(domain_of(RIF if rule == "values" else RR))).add(
            Step(rule, goal_of(text))
        )


def test_terms_need_a_field_of_numbers():
    with pytest.raises(Refusal, match="no number field"):
        IndexRing(domain_of(RIF).working)


def test_a_truncated_series_proves_nothing():
    ring = IndexRing(domain_of(QQ))
    truncated = Laurent(ring.working, Terms(ring.working, ring.working.ring.one(), 90))
    with pytest.raises(Refusal, match="only the first terms"):
        coefficient(ring, index_of("n"), truncated, [])


def test_only_a_known_theorem_is_trusted():
    with pytest.raises(Refusal, match="no such rule"):
        Derivation(Language(domain_of(QQ))).add_theorem(
            Step("common sense", goal_of("1 = 2")), True
        )


@pytest.mark.parametrize(
    "formula, reason",
    [
        ("[x^(-n)] exp(x + x^2)", "order of a coefficient falls"),
        ("1/(-n - 1)!", "a factorial has no value"),
    ],
)
def test_a_ray_takes_no_term_that_has_ended(formula, reason):
    ring, n = IndexRing(domain_of(QQ)), index_of("n")
    scope = Scope({"n": n}, ("n",), Cell([n]))
    terms = Translator(Language(domain_of(QQ)), ring).terms(parse_formula(formula, WORDS), scope)
    with pytest.raises(Refusal, match=reason):
        Ray(SeriesNumbers(ring), ring, "n", 0).require_zero(terms)


def test_a_long_elimination_ends_with_the_budget():
    walls = [
        index_of("n").times(a).plus(index_of("k").times(b)).plus(a * a + b * b)
        for a in range(-9, 10)
        for b in range(-9, 10)
    ]
    with pytest.raises(ValueError, match="ran out"), budget(0):
        Cell(walls).shadow(["k"])
