"""A proof, a refutation or a doubt, as users get it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property, partial
from itertools import count
from typing import Any, Callable

from sage.misc.unknown import Unknown, UnknownClass
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from ...base.fields.domains import domain_of
from ...base.support.interrupts import holding_interrupts
from ...base.support.saving import restores, saved
from ...base.support.truth import UNDECIDED, YES, Verdict
from ...base.support.types import FormulaLike, Reduction
from ...text.formulas.narration import Sentence
from ...text.syntax.building import ALWAYS, all_of, related, symbol
from ...text.syntax.tree import Node
from ...text.writing.writer import as_latex, as_text, typeset, without_markup
from .findings import Finding, Subject, combined_truth, first_refutation
from .line_checks import Line

#: A sentence as text and as LaTeX.
_Written = tuple[str, str]
_ESCAPES = str.maketrans(
    {
        "_": r"\_",
        "^": r"\^{}",
        "%": r"\%",
        "&": r"\&",
        "#": r"\#",
        "{": r"\{",
        "}": r"\}",
        "$": r"\$",
        "~": " ",
        "\\": "/",
    }
)
_SIGNS = {">=": r"\geq", "<=": r"\leq", "<": "<", ">": ">"}


def _latex_words(words: str) -> str:
    """Return words for a formula of LaTeX. A sign of order leaves the text, where it would be misprinted."""
    pieces: list[str] = []
    plain: list[str] = []
    for word in words.split(" "):
        if word in _SIGNS:
            pieces += [rf"\text{{{' '.join(plain)}}}", _SIGNS[word]]
            plain = []
        else:
            plain.append(word.translate(_ESCAPES).replace("<", "").replace(">", ""))
    return " ".join([*pieces, rf"\text{{{' '.join(plain)}}}"]).replace(r"\text{}", "")


def _written(parts: Sentence) -> _Written:
    text = "".join(part if isinstance(part, str) else as_text(part) for part in parts)
    return text, " ".join(
        _latex_words(part) if isinstance(part, str) else as_latex(part) for part in parts
    )


@restores("Proof")
class Proof(SageObject):
    r"""
    A proof of a claim, a refutation, or the reason why there is neither.

    :func:`prove`, :meth:`GeneratingFunction.proof` and :meth:`RiordanArray.proof` return one.
    ``holds`` is ``True``, ``False`` or ``Unknown``, and only a proof is true as a bool.
    ``counterexample`` has the first indices at which the claim fails, and else is ``None``.

    The first line states the set on which the claim was proved, and the steps outline the method.
    They print as text, and are typeset in Jupyter.

    EXAMPLES::

        sage: from sage_riordan import prove
        sage: p = prove("Sum_{k=0..n} binomial(n,k) = n^2 - n + 2, for n >= 1"); p
        False at n = 4.
        The claim was read as sum(binomial(n, k), k, 0, n) = n^2 - n + 2, for n >= 1.
        There the left side is 16, and the right side is 14.
        sage: p.holds, p.counterexample
        (False, {'n': 4})
    """

    def __init__(
        self,
        holds: Verdict | None,
        counterexample: Mapping[str, int] | None,
        lines: Sequence[_Written] | Callable[[], list[Sentence]],
    ) -> None:
        self.holds = Unknown if holds is None else holds
        self.counterexample = (
            None if counterexample is None else {name: ZZ(i) for name, i in counterexample.items()}
        )
        self._given = lines

    @cached_property
    def _lines(self) -> list[_Written]:
        return list(
            map(_written, holding_interrupts(self._given)())
            if callable(self._given)
            else self._given
        )

    def __reduce__(self) -> Reduction:
        return saved(
            "Proof", None if self.holds is Unknown else self.holds, self.counterexample, self._lines
        )

    def __bool__(self) -> bool:
        return self.holds is True

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Proof) and self._lines == other._lines

    def __hash__(self) -> int:
        return hash(repr(self))

    def _repr_(self) -> str:
        return "\n".join(text for text, _ in self._lines)

    def _latex_(self) -> str:
        rows = (rf"\displaystyle {math}" for _, math in self._lines)
        return "\\begin{array}{l}\n" + " \\\\[2.5ex]\n".join(rows) + "\n\\end{array}"

    def _repr_latex_(self) -> str:
        return f"$${without_markup(self._latex_())}$$"

    def _rich_repr_(self, manager: Any, **unused: object) -> object:
        return typeset(self, manager)


def _for_all(finding: Finding) -> Sentence:
    scope: Sentence = [] if finding.scope == ALWAYS else [" for all ", finding.scope]
    return [*scope, finding.proviso] if finding.proviso else scope


def _proved(findings: Sequence[Finding]) -> list[Sentence]:
    """Return numbered steps, under a heading for each claim if there are several."""
    lines: list[Sentence] = [
        ["Proved", *(_for_all(findings[0]) if len(findings) == 1 else []), "."]
    ]
    numbers = count(1)
    for finding in findings:
        if len(findings) > 1 and finding.claim is not None:
            lines.append(["Claim: ", finding.claim, *_for_all(finding), "."])
        lines += [[f"{next(numbers)}. ", *parts] for parts in finding.sentences()]
    return lines


def _about(finding: Finding, findings: Sequence[Finding]) -> Sentence:
    return [": ", finding.claim] if len(findings) > 1 and finding.claim is not None else []


def _as_read(finding: Finding) -> list[Sentence]:
    """Return the claim as it was read, so that the reader of a refutation can see a misreading."""
    if finding.claim is None:
        return []
    return [["The claim was read as ", Node("claim", None, (finding.claim, finding.scope)), "."]]


def proof_of(findings: Sequence[Finding], remarks: Callable[[], list[Sentence]] = list) -> Proof:
    """Return the proof object for the findings on a line. ``remarks`` are added to a refutation."""
    if (refuted := first_refutation(findings)) is not None:
        values = [
            related(symbol(name), "=", i) for name, i in (refuted.counterexample or {}).items()
        ]
        place: Sentence = [" at ", all_of(*values)] if values else []
        heading: Sentence = ["False", *place, "."]
        return Proof(
            False,
            refuted.counterexample or None,
            lambda: [
                heading,
                *_as_read(refuted),
                *refuted.sentences(),
                *refuted.rest(),
                *remarks(),
            ],
        )
    if doubts := [finding for finding in findings if finding.truth is UNDECIDED]:
        return Proof(
            Unknown,
            None,
            lambda: [
                line
                for f in doubts
                for line in (["Unknown", *_about(f, findings), "."], *f.sentences())
            ],
        )
    return Proof(True, None, partial(_proved, findings))


def proof_about(
    subject: Subject, claim: object, where: Mapping[str, Any] | None, start: int | None = None
) -> Proof:
    """Return the proof object for a line about a subject."""

    def is_not_proved(other: Subject) -> bool:
        with suppress(ValueError):
            return combined_truth(Line(other, claim, where, start).findings()) is not YES
        return True

    return proof_of(
        Line(subject, claim, where, start).findings(), partial(subject.remarks, is_not_proved)
    )


def first_failure_in(findings: Sequence[Finding]) -> tuple[Integer, ...] | UnknownClass | None:
    """Return the first place at which a line fails, ``None`` if it is proved, or ``Unknown``."""
    if (refuted := first_refutation(findings)) is None:
        return None if combined_truth(findings) is YES else Unknown
    if refuted.place is None:
        raise ValueError("this claim is false, but fails at no index; proof() says why it is false")
    return tuple(map(ZZ, refuted.place))


@holding_interrupts
def prove(identity: FormulaLike, where: Mapping[str, Any] | None = None) -> Proof:
    r"""
    Return a :class:`Proof` or a refutation of an identity, for all values of its indices.

    The indices are the free letters in the limits of sums, or else `n` and `k`, and any letter that
    has to be an integer. They run from 0 on, with `k \leq n`, unless the text has a range. All other
    letters are parameters. The manual's page "Sums and identities" has the exact rules.

    INPUT:

    - ``identity`` -- an equation, as text or as an expression of Sage or of SymPy
    - ``where`` -- (optional) dictionary; the sequences, arrays and series that the text names

    EXAMPLES::

        sage: from sage_riordan import prove
        sage: prove("Sum_{k=0..floor(n/2)} C(n,2k) 2^(n-2k) Catalan(k) = Catalan(n+1)")
        Proved for all n >= 0.
        1. 2^(n - 2*k)*binomial(n, 2*k) is entry (n, k) of the Riordan array (1/(1 - 2*x), x^2/(1 - 2*x)^2).
        2. In coefficients, the sum over k is sum(2^(n - 2*k)*([x^(n - 2*k)] 1/(1 - x)^(2*k + 1))*([x^k] (1 - sqrt(1 - 4*x))/(2*x)), k, 0, floor(n/2)).
        3. Composing the series gives 2^n*([x^n] (2 - 2*x - 2*sqrt(1 - 2*x))/x^2).
        4. So the generating function of sum(2^(n - 2*k)*binomial(n, 2*k)*binomial(2*k, k)/(k + 1), k, 0, floor(n/2)) is (1 - 2*x - sqrt(1 - 4*x))/(2*x^2).
        5. Both sides have the generating function (1 - 2*x - sqrt(1 - 4*x))/(2*x^2).
        sage: prove("Sum_{k=0..n} C(a,k) C(b,n-k) = C(a+b,n)").holds
        True

    REFERENCES:

    - [Spr1994]_, [PWZ1996]_

    .. SEEALSO::

        :meth:`GeneratingFunction.proof`, :meth:`RiordanArray.proof`
    """
    return proof_about(Subject(domain_of(QQ)), identity, where)
