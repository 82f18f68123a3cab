"""Deciding all the claims of a line."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, Callable, TypeVar, cast

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...base.fields.domain import Domain
from ...base.fields.domains import domain_of
from ...base.fields.exact import Parametric
from ...base.support.bounded import GaveUp
from ...base.support.truth import NO, UNDECIDED, YES
from ...text.formulas.narration import Narrator, Sentence, sentence
from ...text.reading.field_choice import in_a_large_field
from ...text.reading.series_reader import Reader, usual_variable
from ...text.reading.series_values import Formula
from ...text.syntax.building import (
    ALWAYS,
    all_of,
    letters,
    minus,
    related,
    symbol,
)
from ...text.syntax.from_objects import is_symbolic
from ...text.syntax.sum_parser import formula_tree, parse_formula
from ...text.syntax.tree import FunctionForm, Node
from ...text.syntax.vocabulary import Vocabulary, index_names
from ...text.terms.conditions import form_in
from ...text.terms.language import Language
from ...text.terms.lines import (
    Rule,
    claims_in,
    is_subject,
    rules_of,
    statement_of,
    subject_name,
)
from ...text.terms.recurrence_reader import linear_rule
from ...theories.hypergeometric.terms import Indices
from ...theories.summation.derivation import Decision, Step, in_frame
from ...theories.summation.region import Deadline
from .definitions import as_formula, has_sums, reading_domain
from .findings import Finding, Subject, combined_truth
from .frames import Frame
from .further_indices import FurtherIndices
from .growth_claims import growth_finding
from .hankel_claims import HankelClaim
from .index_choice import Indexing, index_choices
from .linear_claims import RecurrenceCheck
from .provisos import Known, Provisos
from .refutations import at_failure, doubt, later_frames
from .rule_checks import RuleCheck
from .rule_ranges import Ranges, head_of
from .series_subject import SeriesSubject
from .slips import slip_in

_T = TypeVar("_T")


def _language(domain: Domain, where: Mapping[str, Any]) -> Language:
    """Return the language with the definitions of ``where=``: series, arrays, and formulas."""
    series, formulas = {}, {}
    for key, value in where.items():
        head = parse_formula(str(key), Vocabulary(of_terms=True))
        arguments = letters(*head.parts) if head.kind == "indexed" else []
        name = head.value if head.kind == "indexed" else str(key)
        is_text = isinstance(value, str) or is_symbolic(value)
        own = letters(formula_tree(value, Vocabulary(of_terms=True))) if is_text else []
        if is_text and not usual_variable(arguments or own):
            formulas[name] = arguments or [letter for letter in "nk" if letter in own], value
        elif not hasattr(value, "_subject") or value._subject().arity == 1:
            series[key] = value._subject().ready if hasattr(value, "_subject") else value
    language = Language(domain, Reader(domain.field, "x", series))
    for name, (arguments, value) in formulas.items():
        language.define_terms(name, arguments, formula_tree(value, language.vocabulary()))
    for key, value in where.items():
        if hasattr(value, "_subject"):
            subject = value._subject()
            language.meanings[str(key).partition("(")[0], subject.arity] = subject.meaning(domain)
    return language


def _with_parameters(domain: Domain, names: Sequence[str]) -> Domain:
    """Return the domain of a field with these generic parameters beside its own."""
    if not names:
        return domain
    if domain.constants is None or not domain.field.is_exact():
        raise ValueError(f"{names[0]} is neither an index nor in {domain.field}")
    own = list(domain.work.variable_names()) if isinstance(domain, Parametric) else []
    return domain_of(PolynomialRing(domain.constants, [*own, *names]).fraction_field())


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
        self.subject, self.source, self.where, self.start = (
            subject,
            as_formula(source),
            where or {},
            start,
        )
        self.language = _language(subject.domain, self.where)
        self.statement = statement_of(self.source, self.language.vocabulary())
        self.language.define(self.statement)
        known = [name for name, _ in self.language.meanings] + list(
            self.language.reader.definitions
        )
        claims = claims_in(self.statement)
        found = subject_name(
            (c for c in claims if c.parts[0].kind == "relation"), subject.arity, known
        )
        self.name = (found or ("a" if subject.arity == 1 else "T")) if subject.arity else None
        self.deadline = Deadline()

    def _language_over(self, domain: Domain) -> Language:
        language = _language(domain, self.where)
        language.define(self.statement)
        language.helpers.update(self.helpers)
        if self.name is not None:
            language.meanings[self.name, self.subject.arity] = self.subject.meaning(domain)
        return language

    def findings(self) -> list[Finding]:
        """Return what is found on each claim of the line."""
        self.language, name = self._language_over(self.subject.domain), cast(str, self.name)
        found, by_claim = [], []
        for claim in map(self._as_meant, claims_in(self.statement)):
            what = claim.parts[0]
            if what.kind == "relation" and "~" not in what.value:
                by_claim.append((claim, rules_of(claim, self.name)))
            elif what.kind == "function" and (
                more := self.subject.rules_of_function(claim, self.language, name)
            ):
                by_claim.append((claim, more))
                self.helpers.update(self.language.helpers)
            else:
                finding = self._of_other_claim(claim, name)
                found.append(finding._replace(claim=None if what.kind == "positive" else what))
        rules = [rule for _, own in by_claim for rule in own]
        self._require_subject(rules)
        for claim, own in by_claim:
            findings = [finding for rule in own for finding in self._in_any_form(rule, rules)]
            if not findings:
                raise claim.error("the range of this claim is empty, so it claims nothing")
            found += findings
        return found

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
        found = self._of_rule(rule, rules)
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
        line = Line(other[0], self.source, self.where, self.start, self.helpers)
        line.language = line._language_over(self.subject.domain)
        return line._of_rule(rule, rules), other[1]

    def _by_row_sums(
        self, rule: Rule, rules: Sequence[Rule]
    ) -> tuple[list[Finding], Sentence] | None:
        equation = related(rule.left, "=", rule.right)
        if len(rules) > 1 or self.name is None or letters(equation, rule.condition) != ["n"]:
            return None
        if (other := self.subject.on_row_sums(equation, self.name)) is None:
            return None
        # A rule on a sequence would start later by itself, where it needs no negative index.
        frames = (frame.tree() for frame in self._ranges(rules).frames(rule, ["n"]))
        claim = Node("claim", None, (other[1], Node("any", None, tuple(frames))))
        definitions = [clause for clause in self.statement.parts if clause.kind != "claim"]
        statement = Node("statement", None, (claim, *definitions))
        return Line(other[0], statement, self.where, helpers=self.helpers).findings(), other[2]

    def _of_other_claim(self, claim: Node, name: str) -> Finding:
        """Return the finding on a claim that is no equation between terms."""
        kind, subject = claim.parts[0].kind, self.subject
        if kind not in ("relation", "hankel") or not isinstance(subject, SeriesSubject):
            return subject.finding(claim, self.language, name)
        if kind == "relation":
            return growth_finding(subject, claim, self.language, name)

        def decide(determinants: Subject, about: Node) -> list[Finding]:
            statement = Node("statement", None, (about,))
            return Line(
                determinants, statement, self.where, helpers=self.language.helpers
            ).findings()

        return HankelClaim(subject, claim, self.language, decide).finding()

    def _as_meant(self, claim: Node) -> Node:
        """Return a claim with what its text leaves unsaid: the left side, or that it is on a series."""
        what, condition = claim.parts
        if what.kind in ("function", "hankel", "positive") or not self.subject.arity:
            return claim
        heads = [node for node in what.walk() if is_subject(node, self.name) and node.parts]
        names = set(letters(what)) - set(self.language.parameters)
        if (
            what.kind == "relation"
            and heads
            and usual_variable(letters(*heads))
            and names.isdisjoint("nk")
        ):
            return claim.with_parts(
                [
                    Node(
                        "function",
                        FunctionForm(False, self.name, satisfies=True),
                        (what,),
                        what.place,
                    ),
                    condition,
                ]
            )
        if what.kind == "relation":
            return claim
        if heads:
            return claim.with_parts([related(what, "=", 0), condition])
        indices = index_names(self.language.parameters)[: self.subject.arity]
        return claim.with_parts(
            [related(Node("indexed", self.name, tuple(map(symbol, indices))), "=", what), condition]
        )

    def _ranges(self, rules: Sequence[Rule]) -> Ranges:
        return Ranges(self.language, self.name, self.subject.arity, rules, self.start)

    def _of_rule(self, rule: Rule, rules: Sequence[Rule]) -> list[Finding]:
        """Return the findings on a rule, with the first choice of indices that decides it."""
        found: list[Finding] = []
        for i, indexing in enumerate(index_choices(rule, self.name, self.language)):
            attempt = self._with_indices(rule, rules, indexing)
            if not i or combined_truth(attempt) is YES:
                found = attempt
                generic = self._other_letters(rule, [*indexing.indices, *indexing.further])
            if combined_truth(found) is not UNDECIDED:
                break
        read = rule.mapped(self.language.as_read)
        if combined_truth(found) is NO and (slip := slip_in(read, self.name, generic)):
            raise slip.error(
                f"the claim fails, but {slip.value} is neither one of its usual indices nor in "
                f"{self.subject.domain.field}; is it a slip?"
            )
        return [finding._replace(claim=related(read.left, "=", read.right)) for finding in found]

    def _other_letters(self, rule: Rule, names: Sequence[str]) -> list[str]:
        """Return the letters of a rule that are neither among ``names`` nor in the field."""
        free = letters(*map(self.language.resolved, rule.sides))
        return [name for name in free if name not in (*names, *self.language.parameters)]

    def _in_a_field(self, rule: Rule, names: Sequence[str], job: Callable[[Language], _T]) -> _T:
        """Return ``job`` of a language that has the constants of a rule, and all letters but ``names``."""
        domain = _with_parameters(self.subject.domain, self._other_letters(rule, names))
        return in_a_large_field(domain, lambda own: job(self._language_over(own)))

    def _with_indices(self, rule: Rule, rules: Sequence[Rule], indexing: Indexing) -> list[Finding]:
        """Return the findings on a rule, for one choice of its indices."""
        ranges, whole = self._ranges(rules), [*indexing.indices, *indexing.further]
        frames, excuses = ranges.frames(rule, indexing.indices), ranges.excuses(rule)
        bounds = ranges.of_further(rule, indexing)

        def on_frame(frame: Frame) -> list[Finding]:
            own = [excuse for excuse in excuses if frame.meets(excuse)]
            if frame.without(own) is None:  # a rule that would say nothing is claimed in full
                own = []
            scope = all_of(frame.without(own) or frame.tree(), bounds)

            def generic() -> list[Finding]:
                job = partial(self._on_frame, rule=rule, frame=frame, excuses=own)
                if (found := self._in_a_field(rule, indexing.indices, job)) is None:
                    return []
                return [found._replace(scope=scope, proviso=self._proviso(rule, whole, scope))]

            def further(language: Language) -> list[Finding]:
                check = FurtherIndices(language, rule, indexing, scope)
                return check.findings(generic, lambda edge: self._of_rule(edge, [edge]))

            return self._in_a_field(rule, whole, further) if indexing.further else generic()

        return [finding for frame in frames for finding in on_frame(frame)]

    def _proviso(self, rule: Rule, whole: Sequence[str], scope: Node) -> str:
        """Return the words that a proof of a rule on a ``scope`` needs beside it."""
        generic, sides = self._other_letters(rule, whole), map(self.language.resolved, rule.sides)
        provisos = Provisos(sides, Known(frozenset(whole)).given(scope), generic)
        fragile = [name for name in provisos.discontinuous() if name in generic]
        words = f", with generic {', '.join(fragile)}" if fragile else ""
        return words + ", wherever both sides have a value" * provisos.may_lack_value()

    def _on_frame(
        self, language: Language, rule: Rule, frame: Frame, excuses: list[Node]
    ) -> Finding | None:
        """Return the finding on a rule on one cone, or ``None`` if it is claimed nowhere on it."""
        resolved = rule.mapped(language.resolved)
        check = RuleCheck(language, self.subject, resolved, frame, excuses)
        if check.is_vacuous():
            return None
        decision = None
        with suppress(GaveUp):
            decision = self._as_recurrence(rule, check)
        decision = decision or check.decision(self.deadline)
        if decision.truth is UNDECIDED and self.name is not None:
            decision = self.subject.decision_without_formula(check, self.name) or decision
        if decision.truth is YES:
            return Finding(YES, sentences=lambda: self._told(check.narrator, decision.steps))
        if decision.truth is UNDECIDED:
            return Finding(UNDECIDED, sentences=partial(doubt, check, decision.reason))
        point = cast("tuple[int, ...]", decision.failure)
        values, head = check.letters_at(point), head_of(resolved, self.name)
        place = tuple(values.values())
        if head is not None and (len(values) < self.subject.arity or rule.usual is not None):
            place = tuple(int(QQ(check.values.at(index, values))) for index in head.parts)
        return Finding(
            NO,
            sentences=partial(at_failure, check, point),
            counterexample=values or dict(zip("nk", place)),
            place=place,
            rest=partial(self._rest, rule, check, point),
        )

    def _rest(self, rule: Rule, check: RuleCheck, point: tuple[int, ...]) -> list[Sentence]:
        """Return the sentence that a rule holds away from its first failure, if that is proved."""
        self.deadline = Deadline()
        for frame in later_frames(check, point):
            with suppress(ValueError):
                found = self._on_frame(check.language, rule, frame, list(check.excused))
                scope = frame.without(check.excused)
                if found is not None and found.truth is YES and scope is not None:
                    proviso = self._proviso(rule, frame.letters, scope)
                    return [sentence("The claim is proved for {0}" + proviso + ".", scope)]
        return []

    def _told(self, narrator: Callable[[], Narrator], steps: Sequence[Step]) -> list[Sentence]:
        try:
            return narrator().told(steps)
        except GaveUp:  # formulas are not written over this field
            return [[step.sentence] for step in steps if not step.parts]

    def _as_recurrence(self, rule: Rule, check: RuleCheck) -> Decision | None:
        """Return the decision on a rule that is a linear recurrence from some index on."""
        frame, subject = check.frame, self.subject
        is_plain = (
            len(frame.letters) == 1 and frame.edges[0].slopes[0] == 1 and frame.condition == ALWAYS
        )
        if (
            not isinstance(subject, SeriesSubject)
            or not is_plain
            or check.language.domain is not subject.domain
        ):
            return None
        if has_sums(minus(*check.rule.sides)):
            return None
        (letter,), start = frame.letters, -frame.edges[0].constant
        points = [_stated_value(condition, letter) for condition in check.excused]
        if None in points:
            return None
        while start in points:
            start += 1
        language = self._language_over(reading_domain(subject.domain))
        linear = linear_rule(language, rule, cast(str, self.name), letter)
        later = sorted(n for n in cast("list[int]", points) if n > start)
        found = RecurrenceCheck(subject.domain, subject.recipe, linear, start).decision()
        while found.failure and found.failure[0] in later:
            found = RecurrenceCheck(
                subject.domain, subject.recipe, linear, found.failure[0] + 1
            ).decision()
        n = Indices(reading_domain(subject.domain).working).n
        steps = in_frame(found.steps, n - frame.edges[0].constant)
        return found._replace(
            steps=steps, failure=found.failure and (found.failure[0] + frame.edges[0].constant,)
        )


def _stated_value(condition: Node, letter: str) -> int | None:
    """Return `m` for a condition that says that ``letter`` is `m`."""
    if condition[:2] != ("relation", ("=",)):
        return None
    form = form_in(minus(*condition.parts), [letter])
    return None if form is None or abs(form.slopes[0]) != 1 else -form.constant * form.slopes[0]
