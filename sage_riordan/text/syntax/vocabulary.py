"""The words of formulas, in the spellings of the OEIS, LaTeX, Sage, Maple, Mathematica and PARI."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from ...theories.calculus.named_functions import SPELLINGS
from ...theories.calculus.series_operators import OPERATORS
from ...theories.calculus.special import SPECIAL_SPELLINGS
from .building import unused_letter
from .function_table import BY_NAME

GREEK = (
    *("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "kappa", "lambda"),
    *("mu", "nu", "rho", "sigma", "tau", "phi", "chi", "psi", "omega"),
)
CONSTANTS = {"e": "e", "E": "e", "I": "I", "pi": "pi", "Pi": "pi", "PI": "pi"}


def plain_spelling(name: str) -> str:
    """Return a name in lower case, and without its underscores."""
    return name.lower().replace("_", "")


_OPERATORS = {"sum": "sum", "add": "sum", "product": "product", "prod": "product", "mul": "product"}
#: The standard name for each plain spelling in a formula in `n` and `k`.
TERM_SPELLINGS = {
    **{plain_spelling(spelling): name for spelling, name in SPELLINGS.items()},
    **_OPERATORS,
    **{
        plain_spelling(spelling): function.name
        for function in BY_NAME.values()
        for spelling in (function.name, *function.spellings.split())
    },
}
#: The functions that take several arguments.
WITH_PARAMETERS = {
    *SPECIAL_SPELLINGS.values(),
    *OPERATORS,
    *(name for name, arity in BY_NAME if arity > 1),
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
    ("tau", 1): "number_of_divisors",
    ("sigma", 1): "sum_of_divisors",
    ("mu", 1): "moebius",
    ("phi", 1): "euler_phi",
    ("W", 1): "lambert_w",
}
INFINITY = ("infinity", "infty", "inf", "oo")
#: These words are never products of letters. The short ones may be, in a formula for a series.
CONNECTIVES = ("and", "where", "with", "for")
TERM_CONNECTIVES = (
    *CONNECTIVES,
    *("if", "or", "is", "in", "to", "of", "as", "when", "else", "otherwise", "mod", "over"),
    *("even", "odd", "except", "not", "then", "iff", "are", "has", "divides", "modulo"),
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

    def function(self, spelling: str) -> str | None:
        """Return the standard name of the function that has this spelling, if there is one."""
        if self.of_terms and not spelling.endswith("_"):
            return TERM_SPELLINGS.get(plain_spelling(spelling))
        return SPELLINGS.get(spelling.lower())
