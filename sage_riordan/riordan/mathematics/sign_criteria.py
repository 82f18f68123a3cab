r"""
Criteria by which the entries of a Riordan array are positive, or its rows or its columns log-concave.

Call a sequence *bell-shaped* if it is log-concave, has no negative term, and has no 0 between two other terms.
The product of two bell-shaped series is bell-shaped [Hog1974]_.
"""

from __future__ import annotations

from ...base.support.truth import YES
from ...matrices.weights import ORDINARY
from ...recipes.rationals import is_polynomial, simplest
from ...series.element.generating_function import GeneratingFunction
from ...text.writing.sentences import Sentence, sentence
from ...theories.calculus.recognition import recognised
from ...theories.elementary.simplification import simplified
from ...theories.proofs.equality import first_term
from ..rows.pair import SeriesPair
from .positivity_criteria import is_frequency_series
from .production import A_sequence, Z_sequence


def _is_bell_shaped(s: GeneratingFunction) -> bool:
    if (first := first_term(s._recipe)) is None or is_frequency_series(s):
        return True
    recipe = simplest(recognised(simplified(s._recipe)))
    last = f" and n <= {recipe.top.degree()}" if is_polynomial(recipe) else ""
    return s.satisfies(f"a(n) > 0, for n >= {first}{last}; a(n) is log-concave") is True


def _is_nonnegative(s: GeneratingFunction) -> bool:
    return s.satisfies("a(n) >= 0") is True


def _of_rows(pair: SeriesPair) -> list[Sentence] | None:
    """Return a proof that each row is bell-shaped, by induction on the rows, if the criterion applies."""
    A, Z = A_sequence(pair), Z_sequence(pair)
    sequences = sentence("The A-sequence is {0}, and the Z-sequence is {1}.", A._tree(), Z._tree())
    if not (pair.d[0] > 0 and _is_bell_shaped(A)):
        return None
    if pair.weights is not ORDINARY:
        is_linear = all(s._compare(s.parent()(s[:count])) is YES for s, count in ((A, 2), (Z, 1)))
        step = "The row polynomials obey P(n+1) = (a(0)*y + z(0))*P(n) + a(1)*y*P'(n), which keeps their roots real. Newton's inequalities give the claim."
        return [sequences, [step]] if is_linear and Z[0] >= 0 else None
    if Z._compare(A) is YES:
        edge = "Column 0 then repeats column 1. The rows thus fall from the start, which keeps them log-concave."
    elif _is_nonnegative(Z) and _is_nonnegative((A - A[0]) / A.parent().gen() - Z):
        edge = "As 0 <= z(j) <= a(j+1), the entry in column 0 is at most that of the product, which keeps it log-concave."
    else:
        return None
    return [
        sequences,
        ["A is log-concave and positive up to its end. But for column 0, each row is the one before, taken backwards, times A; and such products are log-concave (Hoggar)."],
        [edge],
    ]  # fmt: skip


def _of_columns(pair: SeriesPair) -> list[Sentence] | None:
    """Return a proof that each column is bell-shaped, if the criterion applies."""
    if not (pair.weights is ORDINARY and _is_bell_shaped(pair.d) and _is_bell_shaped(pair.h)):
        return None
    words = "Both {0} and {1} are log-concave, with no negative term and no 0 between two others. Each column is a product of these, and so is log-concave (Hoggar)."
    return [sentence(words, pair.d._tree(), pair.h._tree())]


def _of_entries(pair: SeriesPair, sign: str) -> list[Sentence] | None:
    """Return a proof that the entries have a sign. Column `k` is `d\\, h^k`, and `h^k` starts with `h_1^k x^k`."""
    d, h = pair.d, pair.h
    is_large = sign == ">=" or h[1] > 0
    if not (is_large and d.satisfies(f"a(n) {sign} 0") is True and _is_nonnegative(h)):
        return None
    words = f"The terms of {{0}} are {sign} 0, and {{1}} has no negative term{', and starts with a positive one' * (sign == '>')}. Each column is a product of these."
    return [sentence(words, d._tree(), h._tree())]


def sign_reasons(pair: SeriesPair, words: str, is_invertible: bool) -> list[Sentence] | None:
    """Return a proof of a claim such as "rows are log-concave", if a criterion applies."""
    if words.startswith("entries"):
        return _of_entries(pair, ">" if words == "entries are positive" else ">=")
    if words.startswith("columns"):
        return _of_columns(pair)
    return _of_rows(pair) if is_invertible else None
