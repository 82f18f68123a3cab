"""
The prose around the formulas of an entry: blocks, signatures, and remarks that are known to be harmless.

A pattern here must not match words that could change a claim, since what it matches is never read.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..text.syntax.trimmings import without_trimmings
from .records import Record

_START = re.compile(r"\((?:start|begin)\)[.:]?", re.IGNORECASE)
_END = re.compile(r"\(end(?: of [a-z ]+)?\)\.?", re.IGNORECASE)
#: The heading of a block that says who wrote it, and nothing else.
_CREDIT = re.compile(
    r"(?i:(?:conjectures?|empirical(?: formulas)?|contribution|formulas?|comments?)? ?(?:(?:from|by) [^:=]*)?):?"
)
_CONJECTURE = re.compile(
    r"conjectur|empirical|apparently|it (?:appears|seems)|(?:appears|seems) to|probably|guess",
    re.IGNORECASE,
)
#: Words by which a line that was not read may set a condition, or a notation, for the lines after it.
_SETS_CONTEXT = re.compile(
    r"\b(?:let|defin|denot|assum|suppos|if\b|put\b|set\b|offset|below|following)|:\s*$",
    re.IGNORECASE,
)

_A_NUMBERS = r"(?:also )?A[0-9]{6}(?:(?:,|,? and) A[0-9]{6})*"
_THE_RECURRENCE = r"(?:the |[\w. ]{1,40}'s )(?:(?:above|conjectured|(?:first|second|third)[- ]order) )*(?:recurrence|conjecture)(?: above)?"
_REMARKS = (
    rf"[(\[](?:see|cf\.?) {_A_NUMBERS}\.?[)\]]",
    rf"(?<=[.,;])\s+(?:see|cf\.?) {_A_NUMBERS}\.?\s*$",
    # A sentence on how a recurrence may be proved, which has no formula of its own.
    rf"(?<=\.)\s+\[?{_THE_RECURRENCE} (?:follows|can be (?:obtained|derived|proved)) from (?:[a-z ]|\(x\))*\.?\]?(?=\s*$)",
    rf"\[this (?:can be used to prove|proves|implies) {_THE_RECURRENCE}\.?\]",
    r"[(\[](?:conjectured?|empirical(?:ly)?|conjectural)\.?[)\]]",
    r"^\s*(?:\*|\([0-9a-z]\)|[0-9]\)) +(?=[A-Za-z])",
)
_REMARK = re.compile("|".join(_REMARKS), re.IGNORECASE)
#: "H(n) is the n-th harmonic number" is an equation.
_NAMED_NUMBER = re.compile(r"(?<=\w\((\w)\)) (?:is|denotes) (?=the \1-th \w+ number)")
_LABEL = re.compile(
    r"^(?:(?:conjectur\w*|empirical\w*|to be|d-finite|with|recurrence)\b[ :,]*)+", re.IGNORECASE
)


class PublishedLine(NamedTuple):
    """A line as it was published, and its ``claim``: the same without its prose, which may leave nothing."""

    text: str
    claim: str
    conjecture: bool
    #: The positions of the earlier lines that would qualify this one, if they are not understood.
    context: Sequence[int] = ()


def bare_claim(text: str) -> str:
    """Return a line without its signature, and without harmless remarks."""
    text = _REMARK.sub("", without_trimmings(re.sub(r"\s", " ", text)).strip())
    text = _NAMED_NUMBER.sub(" = ", text)
    return re.sub(r"(?<=\.)(?:\s+\.)+$", "", text.strip()).rstrip(" ;,")


def without_label(claim: str) -> str:
    """Return a conjecture without the words that call it one, to quote it."""
    return _LABEL.sub("", claim).rstrip(".")


def _is_conjecture(text: str) -> bool:
    """Return whether a line calls itself a conjecture. A remark on how to prove another one does not count."""
    return bool(_CONJECTURE.search(bare_claim(text)) or re.search(_REMARKS[4], text, re.IGNORECASE))


def _in_blocks(texts: Sequence[str]) -> Iterator[PublishedLine]:
    """Iterate over some lines, each with what its block says of it."""
    context: list[int] = []
    # A heading such as "Conjectures:" has no "(Start)", and holds up to the next signature.
    is_block = has_conjectures = False
    for position, text in enumerate(texts):
        claim = _END.sub("", text)
        if start := _START.search(claim):
            heading, claim = claim[: start.start()].strip(), claim[start.end() :]
            is_block, has_conjectures = True, _is_conjecture(heading)
            is_credit = _CREDIT.fullmatch(heading)
            context, claim = ([], claim) if is_credit else ([position], f"{heading} {claim}")
        earlier = [i for i in context if i != position]
        yield PublishedLine(
            text, bare_claim(claim), has_conjectures or _is_conjecture(claim), earlier
        )
        is_heading = claim.rstrip().endswith(":")
        if is_heading or (is_block and _SETS_CONTEXT.search(claim)):
            context = [*context, position]
            has_conjectures = has_conjectures or (is_heading and _is_conjecture(claim))
        if _END.search(text) or (not is_block and without_trimmings(text) != text):
            context, is_block, has_conjectures = [], False, False


def formula_lines(record: Record) -> list[PublishedLine]:
    return list(_in_blocks(record.formulas))


def comment_lines(record: Record) -> list[PublishedLine]:
    return list(_in_blocks(record.comments))
