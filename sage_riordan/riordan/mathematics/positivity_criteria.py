r"""
Criteria by which all minors of a Riordan array are nonnegative.

A series is a *Pólya frequency series* if its Toeplitz matrix is totally positive. All the proofs
write a matrix as a product of such matrices and of bidiagonal ones with no negative entry.
Positive weights change no sign of a minor, so an exponential array is as its ordinary one.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.qqbar import AA

from ...base.support.interrupts import require_main_thread
from ...base.support.truth import YES
from ...base.support.types import Coefficient
from ...matrices.weights import ORDINARY
from ...recipes.leaves import Rational
from ...recipes.rationals import simplest
from ...series.element.generating_function import GeneratingFunction
from ...text.syntax.building import number
from ...text.writing.sentences import Sentence, sentence
from ...theories.algebraic.minimal_polynomials import small_equation
from ...theories.calculus.recognition import recognised
from ...theories.elementary.simplification import simplified
from ...theories.proofs.equality import first_term
from ..rows.pair import SeriesPair
from .production import A_sequence, Z_sequence


def _fraction(s: GeneratingFunction) -> tuple[Polynomial, Polynomial] | None:
    """Return a series as a fraction over ``AA``, if it is proved to be one."""
    recipe = recognised(simplified(s._recipe))
    small_equation(recipe, 1)
    if not isinstance(recipe := simplest(recipe), Rational):
        return None
    return recipe.top.change_ring(AA), recipe.bottom.change_ring(AA)


def is_frequency_series(s: GeneratingFunction) -> bool:
    r"""
    Return whether `s` is proved to be `c\, x^k e^{\gamma x} \prod (1 + a_i x)/\prod (1 - b_i x)`.

    With all these constants nonnegative, that is a Pólya frequency series [ASW1952]_. Then `s'/s`
    is `k/x + \gamma` plus simple poles, whose residues are the orders of the zeros and poles.
    """
    if (k := first_term(s._recipe)) is None:
        return True
    unit = s / s.parent().gen() ** k
    if not unit[0] > 0 or (found := _fraction(unit.derivative() / unit)) is None:
        return False
    (top, bottom), whole = found, found[0] // found[1]
    poles = bottom.roots(multiplicities=False)
    if whole.degree() > 0 or whole[0] < 0 or len(poles) < bottom.degree():
        return False
    return all((order := top(r) / bottom.derivative()(r)) in ZZ and order * r < 0 for r in poles)


def _is_positive_tridiagonal(A: Polynomial, Z: Polynomial) -> bool:
    r"""
    Return whether the production matrix with these polynomials is a product of bidiagonal ones.

    That needs `A = (1 + ux)(1 + vx)` with `0 \leq u \leq v`, and `0 \leq z_1 \leq v z_0`: the pivots
    of Gauss's elimination then stay positive, for ordinary and for exponential weights [CLW2016]_.
    """
    if A.degree() > 2 or Z.degree() > 1 or any(c < 0 for c in chain(A, Z)) or A[1] ** 2 < 4 * A[2]:
        return False
    return bool(Z[1] <= Z[0] * (A[1] + (A[1] ** 2 - 4 * A[2]).sqrt()) / 2)


def _by_production(pair: SeriesPair) -> list[Sentence] | None:
    A, Z = A_sequence(pair), Z_sequence(pair)
    conclusion: Sentence = [
        "Each row is the one before times the production matrix, so the array is totally positive too (Chen, Liang and Wang, arXiv:1601.05637)."
    ]
    sequences = sentence("The A-sequence is {0}, and the Z-sequence is {1}.", A._tree(), Z._tree())
    if (found := _fraction(Z / A)) is not None and _is_positive_tridiagonal(found[1], found[0]):
        common = A / A.parent()([A.base_ring()(c) for c in found[1]])
        if is_frequency_series(common):
            reason = "So the production matrix is the Toeplitz matrix of the Polya frequency series {0}, times a totally positive tridiagonal matrix: that with the A-sequence {1} and the Z-sequence {2}."
            parts = (common, A / common, Z / common)
            return [sequences, sentence(reason, *(part._tree() for part in parts)), conclusion]
    if pair.weights is ORDINARY and is_frequency_series(A):
        # Z = u A + v (A - A(0))/x says that x Z + v A(0) is A times a polynomial of degree 1.
        x, ring = A.parent().gen(), A.base_ring()
        for u, v in _combinations(A, Z):
            if (
                min(u, v) >= 0
                and (x * Z + ring(v * A[0]))._compare(A * (ring(v) + ring(u) * x)) is YES
            ):
                reason = "A is a Polya frequency series, and column 0 of the production matrix is a combination of two neighbouring columns of its Toeplitz matrix, with the weights {0} and {1}."
                return [sequences, sentence(reason, number(u), number(v)), conclusion]
    return None


def _combinations(
    A: GeneratingFunction, Z: GeneratingFunction
) -> Iterator[tuple[Coefficient, Coefficient]]:
    """Iterate over the `u` and `v` that the first terms allow in `Z = u A + v\\, (A - A(0))/x`."""
    yield Z[0] / A[0], 0 * A[0]
    if determinant := A[0] * A[2] - A[1] ** 2:
        yield (Z[0] * A[2] - Z[1] * A[1]) / determinant, (A[0] * Z[1] - A[1] * Z[0]) / determinant


def positivity_reasons(pair: SeriesPair, is_invertible: bool) -> list[Sentence] | None:
    """Return a proof that an array with positive weights is totally positive, if a criterion applies."""
    require_main_thread("a proof of total positivity")
    if is_frequency_series(pair.d) and is_frequency_series(pair.h):
        return [
            sentence(
                "Both {0} and {1} are Polya frequency series, by their zeros and poles.",
                pair.d._tree(),
                pair.h._tree(),
            ),
            [
                "The array is the Toeplitz matrix of d times (1, h), which is totally positive by the criterion of Mao, Mu and Wang (arXiv:2107.08436)."
            ],
        ]
    if not is_invertible or not pair.d[0] > 0:
        return None
    if (found := _by_production(pair)) or pair.weights is ORDINARY:
        return found
    found = _by_production(SeriesPair(pair.d, pair.h, False, ORDINARY))
    return found and [
        ["The weights change no sign of a minor, so take the ordinary array of the same pair."],
        *found,
    ]
