"""Holding each line of an entry against its definition, or else against its published terms."""

from __future__ import annotations

import re
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain
from math import inf

from ..base.support.bounded import budget
from ..series.definitions.from_function import is_implicit
from ..series.definitions.given_names import Where
from ..text.syntax.tree import Node
from ..text.syntax.vocabulary import Vocabulary
from ..text.terms.lines import NO_FORMULAS, claims_in, statement_of
from .doubts import doubts_on_range, doubts_on_words, other_readings
from .entry_definitions import UNREADABLE, Defined, cause_of, definitions_in_name
from .entry_statements import Parsed, for_the_engine, is_own_term, parsed, used_definitions
from .library import Library
from .line_verdicts import Trial, Verdict
from .named_values import (
    Numbered,
    Reading,
    corners_of,
    is_triangle,
    published_rows,
    published_series,
)
from .prose import PublishedLine, bare_claim, comment_lines, formula_lines, without_label
from .records import Record
from .report import CheckedLine
from .sequence_readings import sequence_readings
from .text_readings import TextReader

#: Of the verdicts under several numberings of a triangle, the first in this order stands.
_RANKS = ("proved", "proved later", "unknown", "skipped", "refuted")
#: A line gets this share of the time that is left for its entry, and at least so many seconds.
_SHARE, _LEAST_SECONDS = 0.25, 0.25
#: The seconds for a second proof of a conjecture, which reads better than the first.
_RESTATING_SECONDS = 1
_TWO_INDICES = re.compile(r"\w\(\w, ?\w\) ?=")
_NAMES_FUNCTION = re.compile(r"g\.? ?f|generating|expansion", re.IGNORECASE)


def _skipped(reason: str) -> Verdict:
    return Verdict("skipped", reason)


def _arity(claims: Sequence[Node], usual: int) -> int:
    """Return how many indices the terms in some claims have."""
    arities = {len(node.parts) for claim in claims for node in claim.walk() if is_own_term(node)}
    for what in (claim.parts[0] for claim in claims):
        if what.kind not in ("relation", *NO_FORMULAS):
            raise ValueError("it has a formula, but no equation")
    if not arities and all(
        claim.parts[0].kind not in ("function", "hankel", "positive") for claim in claims
    ):
        raise ValueError("it does not speak of the terms of this entry")
    if len(arities) > 1:
        raise ValueError("it speaks of the terms both as a(n) and as T(n,k)")
    return min(arities, default=usual)


def _best(subjects: Sequence[Numbered], statement: Node, where: Where) -> tuple[Verdict, Numbered]:
    """Return the most favourable verdict under some numberings of an entry, and its numbering."""
    found = []
    for subject in subjects:
        found.append((Trial(subject.subject(), statement, where).verdict(), subject))
        if found[-1][0].word == "proved":
            break
    verdict, subject = min(found, key=lambda pair: _RANKS.index(pair[0].word))
    if len(subjects) == 1:
        return verdict, subject
    first = "The first entry is taken as T({},{}).".format(*subject.corner)
    return verdict._replace(reason=f"{verdict.reason} {first}".strip()), subject


class EntryCheck:
    """The check of a ``record``, which may be ``defined``. It keeps the definitions that its lines make."""

    def __init__(self, record: Record, defined: Defined | None, library: Library) -> None:
        self._record, self._defined, self._library = record, defined, library
        self._reader = TextReader(record, library.known)
        self._definitions = dict(definitions_in_name(record))
        self._times_defined = Counter(self._definitions.keys())
        self._function_names = {"A": False}
        self._closed_form: tuple[str, Numbered] | None = None
        #: The statements that were read, for seeing what the entry lacks.
        self.statements: list[Node] = []
        self._note_function_names(name := bare_claim(record.name))
        with suppress(*UNREADABLE):
            claims = parsed(name, record.id, {}, {}, True).claims
            self.statements.append(Node("statement", None, tuple(claims)))

    def _note_function_names(self, text: str) -> None:
        with suppress(*UNREADABLE):
            for claim in parsed(text, self._record.id, self._definitions, {}).claims:
                if (what := claim.parts[0]).kind == "function" and what.value.line is None:
                    sides = what.parts[0].parts if what.parts[0].kind == "relation" else ()
                    named = (
                        sides[0].value if sides and sides[0].kind in ("indexed", "helper") else None
                    )
                    if name := what.value.name or named:
                        self._function_names[name] = what.value.exponential

    @property
    def _usual_arity(self) -> int:
        has_array = self._defined is not None and len(self._defined.numbered.corner) == 2
        return 2 if has_array or {"tabl", "tabf"} & set(self._record.keywords) else 1

    def _published(self, arity: int) -> list[Numbered]:
        """Return the published terms, in each numbering that they may have."""
        record = self._record
        if not record.terms or record.offset < 0:
            raise ValueError("the entry has no terms, or starts at a negative index")
        if arity == 1:
            return [published_series(record)]
        has_array = self._defined is not None and len(self._defined.numbered.corner) == 2
        if not ((is_triangle(record) or has_array) and corners_of(record)):
            raise ValueError(
                "it has two indices, and the entry is not seen to be a triangle read by rows"
            )
        return [Numbered(published_rows(record), corner) for corner in corners_of(record)]

    def _subjects(self, arity: int) -> list[Numbered]:
        if self._defined is None or len((own := self._defined.numbered).corner) != arity:
            return self._published(arity)
        corners = dict.fromkeys([own.corner, *(corners_of(self._record) if arity == 2 else ())])
        return [own._replace(corner=corner) for corner in corners]

    def _doubts_on_kind(
        self, line: PublishedLine, statement: Node, subject: Numbered
    ) -> Iterator[str]:
        """Iterate over the doubts on what the terms, or the generating function, of a line stand for."""
        if len(subject.corner) != self._usual_arity:
            yield "in a triangle, a(n) may be a row or a term"
        if not any(claim.parts[0].kind == "function" for claim in claims_in(statement)):
            return
        if not _NAMES_FUNCTION.search(line.claim):
            yield "it does not say which generating function it speaks of"
        with suppress(*UNREADABLE):
            for numbered, liberty, _ in self._reader.readings(line.claim, False, self._definitions):
                if (liberty or any(subject.corner)) and numbered.gives(self._record.terms):
                    yield f"it gives the published terms {liberty or 'with another offset'}"

    def _doubts_on_numbering(
        self, statement: Node, where: Where, subject: Numbered
    ) -> Iterator[str]:
        """Iterate over the other readings, of the line or of the entry's indices, that the published terms bear out."""
        with suppress(*UNREADABLE):
            published = {own.corner: own.subject() for own in self._published(len(subject.corner))}
            own = published.pop(subject.corner, None)
            if own is None or not Trial(own, statement, where).fails():
                return  # the line fails past the published terms, which then favour no other reading
            for corner, other in published.items():
                if not Trial(other, statement, where).fails():
                    yield "it agrees with the published terms if the first is T({},{})".format(
                        *corner
                    )
            for words, reading in other_readings(statement):
                if not Trial(own, reading, where).fails():
                    yield f"it agrees with the published terms {words}"

    def _on_statement(self, line: PublishedLine, read: Parsed, context: Sequence[str]) -> Verdict:
        definitions = used_definitions(read, self._definitions)
        statement, where = for_the_engine(read.claims, definitions, self._library.known)
        subjects = self._subjects(_arity(claims_in(statement), self._usual_arity))
        self.statements.append(statement)
        # A definition that names the entries has settled how they are numbered.
        is_settled = self._defined is not None and bool(_TWO_INDICES.search(self._defined.text))
        verdict, subject = _best(subjects[:1] if is_settled else subjects, statement, where)
        if verdict.word == "proved" and self._closed_form is None:
            self._note_closed_form(line, statement, where)
        if verdict.proof and line.conjecture and len(subject.corner) == 1:
            return self._from_the_rules(statement, where, verdict)
        if verdict.word == "unknown" and len(subject.corner) == 1:
            return self._by_closed_form(statement, where) or verdict
        if verdict.word != "refuted":
            return verdict
        borrowed = (
            name
            for name in definitions
            if name not in read.definitions and self._times_defined[name] > 1
        )
        doubts = chain(
            context,
            (f"{name} has several meanings in this entry" for name in borrowed),
            doubts_on_words(line.claim, statement, verdict.point or {}, subject.corner),
            doubts_on_range(statement, verdict, subject),
            self._doubts_on_kind(line, statement, subject),
            self._doubts_on_numbering(statement, where, subject),
        )
        doubt = next(doubts, None)
        return (
            verdict
            if doubt is None
            else _skipped(f"It may be misread: {doubt}. As read: {verdict.reason}")
        )

    def _from_the_rules(self, statement: Node, where: Where, verdict: Verdict) -> Verdict:
        """Return the same verdict with a proof that starts from the rules of the definition, if one is found."""
        if self._defined is not None and self._defined.as_written is not None:
            with suppress(*UNREADABLE), budget(_RESTATING_SECONDS):
                found = Trial(self._defined.as_written().subject(), statement, where).verdict()
                if (found.word, found.start, found.trusted) == (verdict.word, verdict.start, []):
                    return found
        return verdict

    def _note_closed_form(self, line: PublishedLine, statement: Node, where: Where) -> None:
        """Keep a generating function that was proved. More can be proved of it than of a recurrence or a sum."""
        is_formula = statement.parts[0].parts[0].kind == "function" and self._usual_arity == 1
        with suppress(*UNREADABLE):
            if is_formula and not is_implicit(statement, where):
                found = next(sequence_readings(statement, where, self._record.offset, ())).numbered
                self._closed_form = (line.claim, found) if found.is_exact else None

    def _by_closed_form(self, statement: Node, where: Where) -> Verdict | None:
        if self._closed_form is None:
            return None
        text, numbered = self._closed_form
        found = Trial(numbered.subject(), statement, where).verdict()
        way = f'Its proof starts from the line "{text.rstrip(".")}", which is proved too.'
        return found._replace(reason=f"{found.reason} {way}".strip()) if found.proof else None

    def _on_construction(self, readings: Iterator[Reading]) -> Verdict:
        """Return the verdict on a line that names a transform or a pair. Words have conventions, so it is never refuted."""
        terms = self._record.terms
        for numbered, *_ in readings:
            known = numbered.value._subject().known_rows() - numbered.corner[0]
            if numbered.gives(terms[: int(min(known, len(terms)))]):
                break
        else:
            return _skipped(
                "It does not give the published terms, in any of the usual senses of its words."
            )
        is_array = len(numbered.corner) == 2
        subject = self._subjects(len(numbered.corner))[0]
        subject = subject._replace(corner=(0, 0)) if is_array else subject
        words = Vocabulary([] if is_array else ["B"], of_terms=True)
        statement = statement_of("T(n,k) = U(n,k)" if is_array else "G.f.: B(x)", words)
        return Trial(
            subject.subject(), statement, {"U" if is_array else "B": numbered.value}
        ).verdict()

    def _verdict(self, line: PublishedLine, context: Sequence[str]) -> Verdict:
        if not line.claim:
            return _skipped("It claims nothing.")
        try:
            read = parsed(line.claim, self._record.id, self._definitions, self._function_names)
        except ValueError:
            readings = self._reader.constructions(line.claim) or self._reader.of_parity(line.claim)
            if readings is None:
                raise
            return self._on_construction(readings)
        try:
            if not read.claims:
                return _skipped(f"It claims nothing, but defines {', '.join(read.definitions)}.")
            return self._on_statement(line, read, context)
        finally:
            self._definitions.update(read.definitions)
            self._times_defined.update(read.definitions.keys())
            self._note_function_names(line.claim)

    def checked(
        self, line: PublishedLine, context: Sequence[str] = (), is_definition: bool = False
    ) -> tuple[CheckedLine, bool]:
        """Return the outcome for a line, and whether it was understood."""
        if is_definition:
            with suppress(*UNREADABLE):
                read = parsed(line.claim, self._record.id, self._definitions, self._function_names)
                self.statements.append(Node("statement", None, tuple(read.claims)))
                self._definitions.update(read.definitions)
                self._note_function_names(line.claim)
            reason = "It gives all the published terms, and the other lines are held against it."
            return CheckedLine(line.text, "definition", reason), True
        try:
            verdict, is_read = self._verdict(line, context), True
        except UNREADABLE as error:
            verdict, is_read = _skipped(f"It was not read: {cause_of(error)}."), False
        reason = (
            f"{verdict.reason} {self._grounds(verdict)}".strip()
            if verdict.proof
            else verdict.reason
        )
        sentence = self._sentence(line, verdict) if line.conjecture else None
        return CheckedLine(
            line.text, verdict.word, reason, verdict.proof, line.conjecture, verdict.start, sentence
        ), is_read

    def _grounds(self, verdict: Verdict) -> str:
        """Return what a proof rests on."""
        source = "the published terms" if self._defined is None else "the definition"
        if self._defined is not None and self._defined.liberty:
            source += f" (which gives the terms {self._defined.liberty})"
        if verdict.trusted:
            return f"It follows from {source}{verdict.scope}, and takes on trust: {', '.join(verdict.trusted)}."
        return f"It follows from {source}{verdict.scope}; the checker has accepted each step."

    def _sentence(self, line: PublishedLine, verdict: Verdict) -> str | None:
        """Return the words that tell the OEIS of a conjecture that is settled."""
        claim = f'The conjecture "{without_label(line.claim)}"'
        if verdict.word == "refuted":
            return f"{claim} is false. {verdict.reason}"
        if not verdict.proof:
            return None
        source = (
            "the terms"
            if self._defined is None
            else f'"{bare_claim(self._defined.text).rstrip(".")}"'
        )
        return f"{claim} is true{verdict.scope}. It follows from {source}, by a proof that sage_riordan found and checked."

    def _section(
        self, lines: Sequence[PublishedLine], is_formula: bool, end: float
    ) -> Iterator[CheckedLine]:
        """Iterate over the outcomes for the formula lines, or for the conjectures among the comments."""
        unread = set()
        for position, line in enumerate(lines):
            if not (is_formula or (line.conjecture and line.claim)):
                unread.add(position)
                continue
            context = ["an earlier line of its block, which was not understood, may qualify it"] * (
                not unread.isdisjoint(line.context)
            )
            is_definition = (
                is_formula and self._defined is not None and self._defined.position == position
            )
            with budget(max(_SHARE * (end - time.monotonic()), _LEAST_SECONDS)):
                found, is_read = self.checked(line, context, is_definition)
            if not is_read:
                unread.add(position)
            yield found

    def lines(self, seconds: float = inf) -> list[CheckedLine]:
        """Return the outcome for each formula line, and then for each conjecture in a comment."""
        end = time.monotonic() + seconds
        return [
            *self._section(formula_lines(self._record), True, end),
            *self._section(comment_lines(self._record), False, end),
        ]
