"""The three doors for text: one for arrays, one for sequences, and one for claims."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sage.symbolic.expression import Expression

from .base.support.arguments import integer
from .base.support.interrupts import holding_interrupts
from .base.support.types import Field, FormulaLike, SeriesLike
from .matrices.general_weights import WeightsLike
from .oeis.entry_statements import looked_up
from .oeis.library import Library
from .oeis.named_values import Value
from .oeis.prose import bare_claim
from .oeis.records import Record
from .oeis.text_readings import TextReader, a_numbers_in
from .oeis.transforms import is_array_in_words
from .riordan.array.riordan_array import RiordanArray
from .riordan.defined_subjects import with_subject
from .riordan.families.constructor import array_of_input
from .series.definitions.given_names import Where
from .series.element.generating_function import GeneratingFunction
from .series.proofs.proof import Proof, proof_about


def _with_entries(text: object, where: Where | None, library: Library) -> Where | None:
    """Return ``where`` with the values of the other A-numbers in a text."""
    names = a_numbers_in(text) - set(where or ())
    return {**found, **(where or {})} if (found := looked_up(names, library.defined)) else where


def _of_text(text: str, offset: int, where: Where | None, library: Library, arity: int) -> Value:
    """Return the literal meaning of a title, which must have so many indices."""
    reader = TextReader(Record("", text, offset), library.defined, where)
    numbered = next(reader.readings(bare_claim(text), True)).numbered
    if len(numbered.corner) != arity:
        kind, door = (
            ("a sequence", "generating_function") if arity == 2 else ("an array", "riordan_array")
        )
        raise ValueError(f"this text defines {kind}; give it to {door}")
    return numbered.value


def riordan_array(
    d: SeriesLike,
    h: SeriesLike | None = None,
    exponential: bool | None = None,
    base_ring: Field = None,
    variable: str | Expression | None = None,
    where: Mapping[str, SeriesLike] | None = None,
    weights: WeightsLike | None = None,
    library: Any = None,
) -> RiordanArray:
    r"""
    Return the array `(d, h)`, whose column `k` is `d h^k`.

    INPUT:

    - ``d``, ``h`` -- series in any form; or ``d`` alone, as text: a pair, ``T(f|g)``, or a whole
      statement with products, inverses and definitions; or the rules for the entries
    - ``exponential`` -- whether the entries carry the weights `n!/k!`; by default,
      whether the text says so or has square brackets
    - ``base_ring`` -- the field; by default, one that holds the coefficients
    - ``variable`` -- the series variable; by default `x`, else `z` or `t`, else the only symbol
    - ``where`` -- the definitions of helper functions, by name
    - ``weights`` -- other weights `c_n`, as for :class:`WeightedRiordanGroup`
    - ``library`` -- (optional) where A-numbers are looked up, as for :func:`oeis_entry`

    The text ``(a | d, h)`` gives an almost-Riordan array, and a sum gives a :class:`Triangle`.
    Rules are read as by :meth:`Triangle.from_formula`. They give the ordinary or the exponential
    array that they are proved to define, and otherwise their :class:`Triangle`.

    With `d(0) = 0` or `h'(0) = 0`, the array lies outside the group. It has
    entries, products and an action, but no inverse.
    The manual's page "Getting data in and out" says what text is read.

    EXAMPLES::

        sage: from sage_riordan import riordan_array
        sage: riordan_array("(1/(1-x), x(1+x)/(1-x))").row_sums()[:6]
        [1, 2, 5, 12, 29, 70]
        sage: riordan_array("Inverse of Riordan array (1, xc(x)), c(x) the g.f. of A000108.")
        T(1/(1 - x) | 1/(1 - x))
        sage: riordan_array("(c(x), xc(x))", where={"c": "(1-sqrt(1-4x))/(2x)"}).row(4)
        [14, 14, 9, 4, 1]
        sage: riordan_array("[e^(rx), x]").row(2)
        [r^2, 2*r, 1]
        sage: riordan_array(1/(1 - x), x^2/(1 - x)).row(4)
        [1, 3, 1, 0, 0]
        sage: T = riordan_array("T(n,k) = T(n-1,k-1) + T(n-1,k) + T(n-1,k+1) + T(n-2,k), T(0,0) = 1")
        sage: T.h()
        (1 - x - x^2 - sqrt((1 + x - x^2)*(1 - 3*x - x^2)))/(2*x)
        sage: riordan_array("T(n,k) = T(n-1,k-1) + k T(n-1,k), T(0,0) = 1")
        [1, exp(x) - 1]
    """
    entries = Library(library)
    if library is not None and h is None and isinstance(d, str) and is_array_in_words(d):
        return _of_text(d, 0, where, entries, 2)
    where = _with_entries(f"{d} {h}" if isinstance(h, str) else d, where, entries)
    return array_of_input(d, h, exponential, base_ring, variable, where, weights)


@holding_interrupts
def generating_function(
    text: str, offset: int = 0, where: Mapping[str, Any] | None = None, library: Any = None
) -> GeneratingFunction:
    r"""
    Return the series of the sequence that a title or a formula line defines, as the OEIS prints it.

    Its term ``s[n]`` is `a(n)`, for an exponential generating function too, with zeros before the offset.
    The manual's page "Entries of the OEIS" lists what is read.

    INPUT:

    - ``text`` -- string; a generating function or an equation for it, a formula or a recurrence for the
      terms, or a transform of other entries
    - ``offset`` -- nonnegative integer (default: ``0``); the index of the first term
    - ``where`` -- (optional) dictionary; the sequences, arrays and series that the text names
    - ``library`` -- (optional) where A-numbers are looked up, as for :func:`oeis_entry`

    EXAMPLES::

        sage: from sage_riordan import generating_function
        sage: generating_function("Expansion of 1/(1 - x*c(x)), where c(x) is the g.f. of A000108.")[:7]
        [1, 1, 2, 5, 14, 42, 132]
        sage: generating_function("Expansion of e.g.f. sec(x) (even powers only).")[:5]
        [1, 1, 5, 61, 1385]
        sage: generating_function("a(1) = 1; a(n) = Sum_{k=1..n-1} a(k)*a(n-k).", offset=1)
        (1 - sqrt(1 - 4*x))/2
        sage: generating_function("E.g.f. satisfies A'(x) = 1 + A(x)^2, A(0) = 0.")[:8]
        [0, 1, 0, 2, 0, 16, 0, 272]
        sage: generating_function("Binomial transform of A000079.", library={"A000079": "a(n) = 2^n."})
        1/(1 - 3*x)

    .. SEEALSO::

        :func:`oeis_entry`, :class:`GeneratingFunctionRing`
    """
    if not isinstance(text, str):
        raise TypeError(
            "give a title or a formula line as text; GeneratingFunctionRing(QQ) converts all else"
        )
    return _of_text(text, integer(offset, "the offset"), where, Library(library), 1)


@holding_interrupts
def prove(
    identity: FormulaLike, where: Mapping[str, Any] | None = None, library: Any = None
) -> Proof:
    r"""
    Return a :class:`Proof` or a refutation of an identity, for all values of its indices.

    The indices are the free letters in the limits of sums, or else `n` and `k`, and any letter that
    has to be an integer. They run from 0 on, with `k \leq n`, unless the text has a range. All other
    letters are parameters. The manual's page "Sums and identities" has the exact rules.

    INPUT:

    - ``identity`` -- an equation, as text or as an expression of Sage or of SymPy
    - ``where`` -- (optional) dictionary; the sequences, arrays and series that the text names
    - ``library`` -- (optional) where A-numbers are looked up, as for :func:`oeis_entry`

    EXAMPLES::

        sage: from sage_riordan import prove
        sage: prove("Sum_{k=0..floor(n/2)} C(n,2k) 2^(n-2k) Catalan(k) = Catalan(n+1)")
        Proved for all n >= 0: sum(binomial(n, 2*k)*2^(n - 2*k)*Catalan(k), k, 0, floor(n/2)) = Catalan(n + 1).
        1. binomial(2*n, n)/(n + 1) = [x^n] (1 - sqrt(1 - 4*x))/(2*x), for n >= 0. By series: both sides have the same generating function.
        2. sum(2^(n - 2*k)*binomial(n, 2*k)*binomial(2*k, k)/(k + 1), k, 0, floor(n/2)) = sum(2^(n - 2*k)*([x^(n - 2*k)] 1/(1 - x)^(2*k + 1))*([x^k] (1 - sqrt(1 - 4*x))/(2*x)), k, 0, floor(n/2)), for n >= 0. By terms, from 1: the sides agree term by term.
        3. That right side is 2^n*([x^n] (2 - 2*x - 2*sqrt(1 - 2*x))/x^2), for n >= 0. By composition: the fundamental theorem of Riordan arrays sums over k, for the array (1/(1 - 2*x), x^2/(1 - 2*x)^2) times a vector.
        4. The claim holds. By series, from 2 and 3: both sides have the same generating function.
        sage: prove("Sum_{k=0..n} C(a,k) C(b,n-k) = C(a+b,n)").holds
        True

    REFERENCES:

    - [Spr1994]_, [PWZ1996]_

    .. SEEALSO::

        :meth:`GeneratingFunction.proof`, :meth:`RiordanArray.proof`
    """
    subject, claim = with_subject(identity)
    return proof_about(subject, claim, _with_entries(identity, where, Library(library)))
