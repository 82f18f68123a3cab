"""
The functions of integers: the one table of their names, their definitions and their conventions.

The reader takes its words from here, the checker and the plain evaluator its definitions, and the
manual its list. Case does not matter in a name, nor does an underscore.
"""

from __future__ import annotations

from typing import NamedTuple


class Function(NamedTuple):
    """A ``head`` such as ``Lah(n, k)``. One with no ``definition`` is known to the readers themselves."""

    head: str
    definition: str | None
    convention: str
    spellings: str = ""
    #: Whether its values are whole numbers, so that square brackets around it are no floor.
    is_whole: bool = False

    @property
    def name(self) -> str:
        return self.head.partition("(")[0]

    @property
    def arguments(self) -> list[str]:
        return self.head.partition("(")[2].removesuffix(")").split(", ")


_GEGENBAUER = "(1 - 2*x*t + t^2)"

# A coefficient of negative order is 0. So a second one, as in Fibonacci(n), gives the negative indices.
FUNCTIONS = {
    "Factorials and pieces": [
        Function("binomial(n, k)", None, "`n(n-1)\\cdots(n-k+1)/k!`, and 0 for `k < 0`", "binom dbinom tbinom choose comb"),
        Function("factorial(n)", None, "`n!`. Its reciprocal is 0 for `n < 0`"),
        Function("floor(n)", None, "the greatest integer up to `n`"),
        Function("ceiling(n)", "-floor(-n)", "the least integer from `n` on", "ceil"),
        Function("round(n)", "floor(n + 1/2)", "the nearest integer, and of two the greater"),
        Function("rising_factorial(n, k)", "binomial(n + k - 1, k) * k!", "`n(n+1)\\cdots(n+k-1)`", "pochhammer rf"),
        Function("falling_factorial(n, k)", "binomial(n, k) * k!", "`n(n-1)\\cdots(n-k+1)`", "FactorialPower ff"),
        Function("double_factorial(n)", "[n even] * 2^(n/2) * (n/2)! + [n odd] * (n + 1)!/(2^((n + 1)/2) * ((n + 1)/2)!)", "`n!!`, with `(-1)!! = 1`", "factorial2", True),
        Function("gamma(n)", "(n - 1)!", "`\\Gamma(n)`"),
        Function("abs(n)", "[n >= 0]*n - [n < 0]*n", "`|n|`, of a linear form or of ``Stirling1``"),
        Function("min(n, k)", "[n <= k]*n + [n > k]*k", "of linear forms", "min_symbolic"),
        Function("max(n, k)", "[n >= k]*n + [n < k]*k", "of linear forms", "max_symbolic"),
        Function("mod(n, k)", "n - k*floor(n/k)", "the remainder, with the sign of `k`"),
        Function("kronecker_delta(n, k)", "[n = k]", "1 if `n = k`, and else 0"),
    ],
    "Sequences": [
        Function("Fibonacci(n)", "[x^n] x/(1 - x - x^2) + [x^(-n)] x/(1 + x - x^2)", "0, 1, 1, 2, …, and backwards by the recurrence", "fib", True),
        Function("Lucas(n)", "[x^n] (2 - x)/(1 - x - x^2) + [x^(-n)] (2*x^2 - x)/(1 + x - x^2)", "2, 1, 3, 4, …, and backwards by the recurrence", "LucasL LucasNumber", True),
        Function("Catalan(n)", "[n >= 0] * binomial(2*n, n)/(n + 1)", "1, 1, 2, 5, …", "catalan_number cat", True),
        Function("Motzkin(n)", "[x^n] (1 - x - sqrt(1 - 2*x - 3*x^2))/(2*x^2)", "1, 1, 2, 4, 9, …", "motzkin_number", True),
        Function("Bell(n)", "[n >= 0] * n! * [x^n] exp(exp(x) - 1)", "1, 1, 2, 5, 15, …", "bell_number BellB", True),
        Function("Bernoulli(n)", "[n >= 0] * n! * [x^n] x/(exp(x) - 1)", "1, -1/2, 1/6, 0, …", "BernoulliB bernfrac"),
        Function("Euler(n)", "[n >= 0] * n! * [x^n] 2/(exp(x) + exp(-x))", "1, 0, -1, 0, 5, …", "euler_number EulerE eulerfrac", True),
        Function("harmonic(n)", "[x^n] log(1 - x)/(x - 1)", "`1 + 1/2 + \\dots + 1/n`", "harmonic_number"),
        Function("harmonic(n, k)", "Sum_{j=1..n} 1/j^k", "`1 + 1/2^k + \\dots + 1/n^k`"),
    ],
    "Divisors": [
        Function("number_of_divisors(n)", "Sum_{j|n} 1", "also ``tau(n)``. These are all 0 for `n < 1`", "numdiv", True),
        Function("sum_of_divisors(n)", "Sum_{j|n} j", "also ``sigma(n)``", "", True),
        Function("isprime(n)", None, "1 if `n` is a prime, and else 0", "PrimeQ"),
        Function("power_of(n, k)", None, "1 if `n` is one of 1, `k`, `k^2`, …, and else 0"),
        Function("moebius(n)", "[n = 1] - Sum_{j=1..n-1} [n = j*floor(n/j)]*moebius(j)", "also ``mu(n)``: 1, -1, -1, 0, … from `n = 1` on", "mobius MoebiusMu", True),
        Function("euler_phi(n)", "[n >= 1]*n - Sum_{j=1..n-1} [n = j*floor(n/j)]*euler_phi(j)", "also ``phi(n)``: 1, 1, 2, 2, 4, … from `n = 1` on", "totient", True),
    ],
    "Triangles": [
        Function("Stirling1(n, k)", "[n >= 0 and k >= 0] * n!/k! * [x^n] log(1 + x)^k", "with signs: row 3 is 0, 2, -3, 1", "StirlingS1", True),
        Function("stirling_number1(n, k)", "[n >= 0 and k >= 0] * n!/k! * [x^n] (-log(1 - x))^k", "without signs, as in Sage: row 3 is 0, 2, 3, 1", "StirlingCycle", True),
        Function("Stirling2(n, k)", "[n >= 0 and k >= 0] * n!/k! * [x^n] (exp(x) - 1)^k", "row 3 is 0, 1, 3, 1", "StirlingS2 stirling_number2 StirlingSet", True),
        Function("Lah(n, k)", "[0 <= k <= n] * n!/k! * binomial(n - 1, n - k)", "without signs: row 3 is 0, 6, 6, 1", "lah_number", True),
        Function("Eulerian(n, k)", "[n = 0 and k = 0] + [0 <= k < n] * ((k + 1)*Eulerian(n - 1, k) + (n - k)*Eulerian(n - 1, k - 1))", "`k` descents: row 0 is 1, and row 3 is 1, 4, 1, 0", "eulerian_number eulerian1", True),
        Function("Eulerian2(n, k)", "[n = 0 and k = 0] + [0 <= k < n] * ((k + 1)*Eulerian2(n - 1, k) + (2*n - k - 1)*Eulerian2(n - 1, k - 1))", "of the second order: row 3 is 1, 8, 6, 0", "", True),
        Function("Narayana(n, k)", "[n = 0 and k = 0] + [1 <= k <= n] * binomial(n, k)*binomial(n, k - 1)/n", "`k` peaks, as in the OEIS: row 0 is 1, and row 3 is 0, 1, 3, 1", "", True),
        Function("narayana_number(n, k)", "[n >= 1] * Narayana(n, k + 1)", "as in Sage: row 3 is 1, 3, 1, 0", "", True),
    ],
    "Polynomials": [
        Function("Bernoulli(n, x)", "[n >= 0] * n! * [t^n] t*exp(x*t)/(exp(t) - 1)", "1, `x - 1/2`, …", "bernpol"),
        Function("bernoulli_polynomial(x, n)", "Bernoulli(n, x)", "the same, with Sage's order of the arguments"),
        Function("Euler(n, x)", "[n >= 0] * n! * [t^n] 2*exp(x*t)/(exp(t) + 1)", "1, `x - 1/2`, `x^2 - x`, …", "eulerpol"),
        Function("Bell(n, x)", "[n >= 0] * n! * [t^n] exp(x*(exp(t) - 1))", "Touchard's: 1, `x`, `x^2 + x`, …"),
        Function("Fibonacci(n, x)", "[t^n] t/(1 - x*t - t^2) + [t^(-n)] t/(1 + x*t - t^2)", "0, 1, `x`, `x^2 + 1`, …, and backwards"),
        Function("Lucas(n, x)", "Fibonacci(n + 1, x) + Fibonacci(n - 1, x)", "2, `x`, `x^2 + 2`, …, and backwards"),
        Function("chebyshev_T(n, x)", f"[t^n] (1 - x*t)/{_GEGENBAUER} + [t^(-n)] (x*t - t^2)/{_GEGENBAUER}", "1, `x`, `2x^2 - 1`, …, with `T_{-n} = T_n`", "orthopoly[T]"),
        Function("chebyshev_U(n, x)", f"[t^n] 1/{_GEGENBAUER} - [t^(-n - 2)] 1/{_GEGENBAUER}", "1, `2x`, `4x^2 - 1`, …, with `U_{-n} = -U_{n-2}`", "orthopoly[U]"),
        Function("legendre_P(n, x)", f"[t^n] 1/sqrt{_GEGENBAUER} + [t^(-n - 1)] 1/sqrt{_GEGENBAUER}", "1, `x`, `(3x^2 - 1)/2`, …, with `P_{-n} = P_{n-1}`", "Legendre pollegendre orthopoly[P]"),
        Function("gegenbauer(n, a, x)", f"[t^n] {_GEGENBAUER}^(-a)", "1, `2ax`, …", "GegenbauerC ultraspherical orthopoly[G]"),
        Function("jacobi_P(n, a, b, x)", "Sum_{j=0..n} binomial(n + a, n - j)*binomial(n + b, j)*((x - 1)/2)^j*((x + 1)/2)^(n - j)", "1, `(a + 1) + (a + b + 2)(x - 1)/2`, …"),
        Function("hermite(n, x)", "[n >= 0] * n! * [t^n] exp(2*x*t - t^2)", "the physicists': 1, `2x`, `4x^2 - 2`, …", "HermiteH polhermite orthopoly[H]"),
        Function("laguerre(n, x)", "[t^n] exp(x*t/(t - 1))/(1 - t)", "1, `1 - x`, …", "LaguerreL orthopoly[L]"),
        Function("laguerre(n, a, x)", "[t^n] exp(x*t/(t - 1))/(1 - t)^(a + 1)", "1, `1 + a - x`, …", "gen_laguerre assoc_laguerre"),
    ],
}  # fmt: skip

#: Each function, by its name and its number of arguments.
BY_NAME = {(f.name, len(f.arguments)): f for group in FUNCTIONS.values() for f in group}
