"""The words of formulas, in the spellings of the OEIS, LaTeX, Sage, Maple, Mathematica and PARI."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import NamedTuple

from ...theories.calculus.named_functions import SPELLINGS
from ...theories.calculus.series_operators import OPERATORS
from ...theories.calculus.special import SPECIAL_SPELLINGS
from .building import unused_letter

GREEK = (
    *("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "kappa", "lambda"),
    *("mu", "nu", "rho", "sigma", "tau", "phi", "chi", "psi", "omega"),
)
CONSTANTS = {"e": "e", "E": "e", "I": "I", "pi": "pi", "Pi": "pi", "PI": "pi"}
#: The functions of integers: their numbers of arguments, and their other spellings.
_OF_INTEGERS = {
    "binomial": ((2,), "binom dbinom tbinom choose comb"),
    "rising_factorial": ((2,), "pochhammer risingfactorial rf"),
    "falling_factorial": ((2,), "fallingfactorial factorialpower ff"),
    "factorial": ((1,), ""),
    "double_factorial": ((1,), "doublefactorial factorial2"),
    "gamma": ((1,), ""),
    "floor": ((1,), ""),
    "ceiling": ((1,), "ceil"),
    "abs": ((1,), ""),
    "min": ((2,), "min_symbolic"),
    "max": ((2,), "max_symbolic"),
    "mod": ((2,), ""),
    "kronecker_delta": ((2,), "kroneckerdelta"),
    "Fibonacci": ((1,), "fib"),
    "Lucas": ((1,), "lucasl lucasnumber"),
    "Catalan": ((1,), "catalan_number catalannumber cat"),
    "Motzkin": ((1,), "motzkin_number motzkinnumber"),
    "Bell": ((1,), "bell_number bellb bellnumber"),
    "Bernoulli": ((1,), "bernoullib bernfrac"),
    "harmonic": ((1, 2), "harmonic_number harmonicnumber"),
    "Stirling1": ((2,), "stirlings1"),
    "Stirling2": ((2,), "stirlings2 stirling_number2"),
    "stirling_number1": ((2,), ""),  # Sage's, which has no sign
}
ARITIES = {name: arities for name, (arities, _) in _OF_INTEGERS.items()}
_OPERATORS = {"sum": "sum", "add": "sum", "product": "product", "prod": "product", "mul": "product"}
#: The standard name for each spelling, in lower case, in a formula in `n` and `k`.
TERM_SPELLINGS = {
    **SPELLINGS,
    **_OPERATORS,
    **{
        spelling: name
        for name, (_, others) in _OF_INTEGERS.items()
        for spelling in (name.lower(), *others.split())
    },
}
#: The functions that take several arguments.
WITH_PARAMETERS = {
    *SPECIAL_SPELLINGS.values(),
    *OPERATORS,
    *(name for name, arities in ARITIES.items() if max(arities) > 1),
}
#: What a letter with so many indices is, unless the line gives it another meaning.
LETTER_MEANINGS = {
    ("C", 2): "binomial",
    ("C", 1): "Catalan",
    ("F", 1): "Fibonacci",
    ("L", 1): "Lucas",
    ("H", 1): "harmonic",
    ("S1", 2): "Stirling1",
    ("S2", 2): "Stirling2",
    ("W", 1): "lambert_w",
}
INFINITY = ("infinity", "infty", "inf", "oo")
#: These words are never products of letters. The short ones may be, in a formula for a series.
CONNECTIVES = ("and", "where", "with", "for")
TERM_CONNECTIVES = (
    *CONNECTIVES,
    *("if", "or", "is", "in", "to", "of", "as", "when", "else", "otherwise", "mod", "over"),
    *("even", "odd", "except", "not", "then"),
)


def index_names(taken: Collection[str]) -> list[str]:
    """Return letters for `n`, `k` and four indices of sums, with others in place of those ``taken``."""
    names: list[str] = []
    for choices in ("nmN", "kjK", "jip", "ipq", "lpq", "rsq"):
        names.append(unused_letter([*taken, *names], choices))
    return names


class Vocabulary(NamedTuple):
    """The names of helpers, other known names, and whether the text speaks of terms."""

    helpers: Collection[str] = ()
    names: Collection[str] = ()
    of_terms: bool = False
    #: Whether "where a(n) = ..." defines a sequence. In a line on a given subject, it is one more claim.
    defines_terms: bool = False

    @property
    def functions(self) -> Mapping[str, str]:
        """The standard name of each function, by its spellings in lower case."""
        return TERM_SPELLINGS if self.of_terms else SPELLINGS
