"""Deciding all the claims of a line."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, cast

from ...base.fields.domain import Domain
from ...base.support.bounded import GaveUp, OutOfTime, budget
from ...base.support.truth import UNDECIDED, YES
from ...logic.goals import Goal
from ...provers.prover_table import on_trust
from ...text.reading.series_reader import usual_variable
from ...text.reading.series_values import Formula
from ...text.syntax.building import ALWAYS, letters, number, only_if, related, symbol, with_values
from ...text.syntax.condition_parser import between
from ...text.syntax.relation_parser import OF_ARRAYS
from ...text.syntax.tree import FunctionForm, Node
from ...text.syntax.vocabulary import index_names
from ...text.terms.language import Language, Meaning
from ...text.terms.lines import (
    NO_FORMULAS,
    Rule,
    claims_in,
    is_equation,
    is_on_terms,
    is_subject,
    relations_of,
    rules_of,
    statement_of,
    subject_name,
)
from ...text.terms.tree_values import TreeValues
from ...text.writing.sentences import Sentence
from ...text.writing.writer import as_text
from ..definitions.given_names import language_with
from ..definitions.term_formulas import as_formula
from .excuses import Excuses
from .findings import Finding, Subject, combined_truth, said
from .growth_claims import growth_finding
from .hankel_claims import HankelClaim
from .modular_terms import with_its_period
from .rule_findings import RuleFinder
from .rule_ranges import Ranges
from .series_subject import SeriesSubject

#: The theorem behind each kind of claim that is no equation.
_THEOREMS = {"~": "asymptotics", "hankel": "Hankel laws", "positive": "positivity"}


def _defines_array(clause: Node, language: Language) -> bool:
    """Return whether a clause is ``T(n,k) = [0 <= k <= n]*([x^n] ...)``, as a proof prints an array."""
    if (
        clause.kind != "term definition"
        or len(clause.value[1]) != 2
        or clause.parts[0].kind != "product"
    ):
        return False
    (n, k), (mask, *factors) = map(symbol, clause.value[1]), clause.parts[0].parts
    kinds = {node.kind for factor in factors for node in factor.walk()}
    is_closed = set(letters(*factors)) <= {*clause.value[1], *language.parameters}
    is_triangle = mask.flattened() == only_if(1, between(number(0), k, n)).flattened()
    return is_triangle and is_closed and "coefficient" in kinds and "indexed" not in kinds


def _meaning_of(clause: Node, language: Language) -> Meaning:
    """Return a defined array as one that keeps its name, so that the provers look for its recurrence."""
    names, body, values = clause.value[1], language.resolved(clause.parts[0]), TreeValues(language)
    return Meaning(
        lambda *indices: with_values(body, dict(zip(names, indices))),
        lambda *indices: values.at(body, dict(zip(names, indices))),
    )


def _after(first: Sentence, finding: Finding) -> Finding:
    return finding._replace(sentences=lambda: [first, *finding.sentences()])


class Line:
    """A formula line about a ``subject``. ``start`` replaces the first index of its rules.

    A line that is a resolved tree comes with the ``helpers`` that it names."""

    def __init__(
        self,
        subject: Subject,
        source: object,
        where: Mapping[str, Any] | None = None,
        start: int | None = None,
        helpers: Mapping[str, Formula] | None = None,
    ) -> None:
        self.helpers = dict(helpers or {})
        self.subject, self.where, self.start = subject, where or {}, start
        self.language = language_with(subject.domain, self.where)
        words = self.language.vocabulary()._replace(defines_terms=not subject.arity)
        self.statement = statement_of(as_formula(source), words)
        self.language.define(self.statement)
        known = [name for name, _ in self.language.meanings] + list(
            self.language.reader.definitions
        )
        claims = claims_in(self.statement)
        found = subject_name(
            (c for c in claims if is_on_terms(c.parts[0]) or c.parts[0].kind == "relation"),
            subject.arity,
            known,
        )
        self.name = (found or ("a" if subject.arity == 1 else "T")) if subject.arity else None

    def _ranges(self) -> Ranges:
        return Ranges(self.language, self.name, self.subject.arity, self.start, self.subject.corner)

    def _finder(self, subject: Subject, rules: Sequence[Rule]) -> RuleFinder:
        """Return what decides the rules of this line, for a form of its subject."""
        language_over = partial(self._language_over, subject)
        return RuleFinder(subject, self.name, language_over, Excuses(self._ranges(), rules))

    def _language_over(self, subject: Subject, domain: Domain) -> Language:
        language = language_with(domain, self.where)
        language.define(self.statement)
        language.helpers.update(self.helpers)
        for clause in self.statement.parts:
            if _defines_array(clause, language):
                language.meanings[clause.value[0], 2] = _meaning_of(clause, language)
        if self.name is not None:
            language.meanings[self.name, subject.arity] = subject.meaning(domain)
        return language

    @budget()
    def findings(self) -> list[Finding]:
        """Return what is found on each claim of the line, within one budget for all."""
        self.language = self._language_over(self.subject, self.subject.domain)
        name = cast(str, self.name)
        found: list[Finding] = []
        by_claim = []
        for claim in map(self._as_meant, claims_in(self.statement)):
            with suppress(GaveUp):
                claim = (
                    with_its_period(claim, self.language)
                    if claim.parts[0].kind == "periodic"
                    else claim
                )
            what = claim.parts[0]
            if is_equation(what):
                by_claim.append((claim, rules_of(claim, self.name)))
            elif is_on_terms(what):
                by_claim.append((claim, relations_of(claim)))
            elif what.kind == "function" and (
                more := self.subject.rules_of_function(claim, self.language, name)
            ):
                by_claim.append((claim, more))
                self.helpers.update(self.language.helpers)
            else:
                found += (
                    finding._replace(
                        claim=finding.claim if what.kind == "positive" and finding.claim else what
                    )
                    for finding in self._of_other_claim(claim, name)
                )
        rules = [rule for _, own in by_claim for rule in own]
        self._require_subject(rules)
        for claim, own in by_claim:
            findings = [finding for rule in own for finding in self._in_any_form(rule, rules)]
            if not findings:
                raise claim.error("the range of this claim is empty, so it claims nothing")
            found += findings
        return list(map(self._completed, found))

    def _completed(self, finding: Finding) -> Finding:
        """Return a finding with its language. One that holds without checked steps gets the theorem that it trusts."""
        finding = finding._replace(language=finding.language or self.language)
        if finding.truth is not YES or finding.accepted or finding.claim is None:
            return finding
        claim, arity = finding.claim, self.subject.arity
        theorem = _THEOREMS.get(
            "~" if claim[:2] == ("relation", ("~",) * (len(claim.parts) - 1)) else claim.kind
        )
        subject = [Node("indexed", self.name, tuple(map(symbol, "nk"[:arity])))] if arity else []
        # In a claim on Hankel determinants, H(n) is no harmonic number.
        goal = Goal(
            self.language.as_read(claim, keeps_letters=claim.kind == "hankel"), finding.scope
        )
        return finding._replace(
            accepted=on_trust(self.language, goal, theorem or "unchecked search", subject)
        )

    def _require_subject(self, rules: Sequence[Rule]) -> None:
        """Refuse rules of which none has a term of the subject, or comes from its generating function."""
        nodes = (node for rule in rules for side in rule.sides for node in side.walk())
        if self.name is None or any(rule.usual is not None for rule in rules):
            return
        if rules and not any(is_subject(node, self.name) for node in nodes):
            raise rules[0].left.error(
                f"this line does not speak of {self.name}; an identity on its own goes to prove()"
            )

    def _in_any_form(self, rule: Rule, rules: Sequence[Rule]) -> list[Finding]:
        """Return the findings on a rule. If they leave a doubt, the subject is tried in its other forms."""
        is_on_signs = rule.relation is not None and rule.relation.kind == "relation"
        if is_on_signs and (
            other := self._by_restated_subject(rule, rules)
        ):  # signs are read off a product
            return [_after(other[1], f) if f.truth is YES else f for f in other[0]]
        found = self._finder(self.subject, rules).findings(rule)
        for attempt in (self._by_row_sums, self._by_restated_subject):
            if combined_truth(found) is UNDECIDED and (other := attempt(rule, rules)):
                again, reason = other
                if again and combined_truth(again) is not UNDECIDED:
                    return [_after(reason, f) if f.truth is YES else f for f in again]
        return found

    def _by_restated_subject(
        self, rule: Rule, rules: Sequence[Rule]
    ) -> tuple[list[Finding], Sentence] | None:
        if (other := self.subject.restated()) is None:
            return None
        return self._finder(other[0], rules).findings(rule), other[1]

    def _by_row_sums(
        self, rule: Rule, rules: Sequence[Rule]
    ) -> tuple[list[Finding], Sentence] | None:
        equation = rule.claim
        if len(rules) > 1 or self.name is None or letters(equation, rule.condition) != ["n"]:
            return None
        if (other := self.subject.on_row_sums(equation, self.name)) is None:
            return None
        # A rule on a sequence would start later by itself, where it needs no negative index.
        frames = (frame.tree() for frame in self._ranges().frames(rule, ["n"]))
        claim = Node("claim", None, (other[1], Node("any", None, tuple(frames))))
        definitions = [clause for clause in self.statement.parts if clause.kind != "claim"]
        statement = Node("statement", None, (claim, *definitions))
        return Line(other[0], statement, self.where, helpers=self.helpers).findings(), other[2]

    def _of_other_claim(self, claim: Node, name: str) -> list[Finding]:
        """Return the findings on a claim that is no equation between terms."""
        try:
            return self._by_its_kind(claim, name)
        except OutOfTime as error:
            return [Finding(UNDECIDED, sentences=said(f"What is missing: {error}."))]

    def _by_its_kind(self, claim: Node, name: str) -> list[Finding]:
        kind, subject = claim.parts[0].kind, self.subject
        if kind == "periodic":
            return [Finding(UNDECIDED, sentences=said("What is missing: no period was found."))]
        if kind not in ("relation", "hankel") or not isinstance(subject, SeriesSubject):
            return subject.findings(claim, self.language)
        if kind == "relation":
            return [growth_finding(subject, claim, self.language, name)]

        def decide(determinants: Subject, about: Node) -> list[Finding]:
            statement = Node("statement", None, (about,))
            return Line(
                determinants, statement, self.where, helpers=self.language.helpers
            ).findings()

        return [HankelClaim(subject, claim, self.language, decide).finding()]

    def _as_meant(self, claim: Node) -> Node:
        """Return a claim with what its text leaves unsaid: the left side, or that it is on a series."""
        what, condition = claim.parts
        for words, inequality in OF_ARRAYS.items() if self.subject.has_criteria else ():
            if condition == ALWAYS and as_text(what) == as_text(inequality):
                return claim.with_parts([Node("positive", words, (), what.place), condition])
        if what.kind in NO_FORMULAS or not self.subject.arity:
            return claim
        heads = [node for node in what.walk() if is_subject(node, self.name) and node.parts]
        names = set(letters(what)) - set(self.language.parameters)
        is_on_series = usual_variable(letters(*heads)) and names.isdisjoint("nk")
        if what.kind == "relation" and is_on_series:
            form = FunctionForm(False, self.name, satisfies=True)
            return claim.with_parts([Node("function", form, (what,), what.place), condition])
        if what.kind == "relation":
            return claim
        if heads:
            return claim.with_parts([related(what, "=", 0), condition])
        indices = index_names(self.language.parameters)[: self.subject.arity]
        return claim.with_parts(
            [related(Node("indexed", self.name, tuple(map(symbol, indices))), "=", what), condition]
        )
