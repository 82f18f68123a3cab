"""Claims on the Hankel transform of a series, for all `n`."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property, partial
from itertools import chain, islice
from math import inf
from typing import Callable

from ...base.kernels.hankel import fraction_levels, hankel_determinants
from ...base.support.bounded import GaveUp, bounded
from ...base.support.truth import NO, UNDECIDED, YES
from ...base.support.types import Coefficient, Row
from ...formulas.index_formula import by_remainders
from ...formulas.index_polynomials import IndexWriter
from ...recipes.leaves import Rational, Terms
from ...recipes.rationals import fraction_recipe, polynomial_recipe, simplest
from ...text.syntax.building import (
    ALWAYS,
    minus,
    number,
    over,
    raised,
    related,
    symbol,
    times,
    total,
)
from ...text.syntax.tokens import is_a_number
from ...text.syntax.tree import Node
from ...text.syntax.vocabulary import LETTER_MEANINGS
from ...text.terms.language import Language, NotATerm
from ...text.terms.lines import is_subject, stated_start, subject_name
from ...text.terms.tree_values import TreeValues
from ...text.writing.sentences import Sentence, listed, sentence
from ...text.writing.series_text import series_tree
from ...theories.calculus.recognition import recognised
from ...theories.holonomic.fast_terms import terms
from ...theories.moments.hankel_laws import HankelLaws, Quotients
from ...theories.moments.moment_sequences import hankel_laws
from ..definitions.term_formulas import recipe_of_formula
from .findings import Finding, Subject, combined_truth, first_refutation, said
from .second_quotients import SecondQuotient
from .series_subject import SeriesSubject

#: So many determinants are compared without a law; with one that gives them cheaply, the second number.
_COMPARED, _COMPARED_BY_LAW, _MOST_COMPARED = 24, 160, 1000
#: A formula is taken apart by the remainders modulo these multiples of the period of the fraction.
_PERIODS = (1, 2, 4, 6, 12, 60)
#: The findings on a claim, given as a tree, about another subject.
Decider = Callable[[Subject, Node], list[Finding]]
#: A proof shows fewer levels of the continued fraction than this.
_SHOWN_LEVELS = 5

_N = symbol("n")


def _determinant(index: Node | int) -> Node:
    return Node("indexed", "H", (number(index),))


def _somos_tree(alpha: Coefficient, beta: Coefficient) -> Node:
    H = [_determinant(minus(_N, i)) for i in range(5)]
    right = total(times(alpha, H[1], H[3]), times(beta, raised(H[2], 2)))
    return related(times(H[0], H[4]), "=", right)


class HankelClaim:
    """One claim on the Hankel determinants of a ``subject``."""

    def __init__(
        self, subject: SeriesSubject, claim: Node, language: Language, decide: Decider
    ) -> None:
        self._subject, self._language, self._decide = subject, language, decide
        self._what, self._condition = claim.parts
        self._domain, self._values = subject.domain, TreeValues(language)
        self._known: Row = []
        if self._domain.constants is None or not self._domain.decides:
            raise self._what.error("a claim on Hankel determinants needs an exact field")

    @cached_property
    def _laws(self) -> HankelLaws:
        with suppress(GaveUp):
            if self._subject.known_rows() == inf:
                return bounded(partial(hankel_laws, self._domain, self._subject.recipe))
        return HankelLaws()

    def _determinants(self, count: int) -> Row:
        """Return the first determinants. Past its start, a law gives them."""
        law, repeats = self._laws.quotients, self._laws.repeats
        direct = count if law is None else min(count, law.start + 1)
        if law is None and repeats is not None:
            direct = min(count, repeats.start + repeats.period)
        if len(self._known) < direct:
            self._known = hankel_determinants(terms(self._subject.recipe, 2 * direct - 1), direct)
        H = self._known
        while law is not None and (n := len(H) - 1) < count - 1:
            H.append(law.function(n)(n) * H[n] ** 2 / (H[n - 1] if n else 1))
        while repeats is not None and len(H) < count:
            H.append(repeats.factor * H[-repeats.period])
        return H[:count]

    def _reach(self) -> int:
        """Return how many determinants are compared in search of a failure."""
        if self._domain.work is not self._domain.constants:  # parameters make them swell
            count = self._domain.affordable(_COMPARED) // 2
        elif self._laws.quotients is None:
            count = self._domain.affordable(_COMPARED)
        else:
            count = _COMPARED_BY_LAW
        return int(min(count, (self._subject.known_rows() + 1) / 2))

    def _shown(self, c: Coefficient) -> Node:
        return number(self._domain.lower(c))

    def _refuted(self, n: int, left: Coefficient, right: Coefficient, what: str) -> Finding:
        sentences = said(what, self._shown(left), self._shown(right))
        return Finding(NO, None, self._condition, sentences, {"n": n}, (n,))

    def _mismatch(
        self, value: Callable[[int], Coefficient], start: int, count: int
    ) -> Finding | None:
        for n in range(start, count):
            if (true := self._determinants(max(n + 1, min(count, _COMPARED)))[n]) != (
                claimed := value(n)
            ):
                return self._refuted(
                    n, true, claimed, "There the determinant is {0}, and the claim has {1}."
                )
        return None

    def _reasons(self) -> list[Sentence]:
        """Return the first levels of the continued fraction, and why the others follow a law."""
        count, x = 2 * _SHOWN_LEVELS + 2, symbol("x")
        levels = list(
            islice(fraction_levels(terms(self._subject.recipe, count), count), _SHOWN_LEVELS)
        )
        names = [Node("helper", f"F{i}") for i in range(len(levels) + 1)]
        equations = []
        for (k, v, q), own, following in zip(levels[:-1], names, names[1:]):
            bottom = minus(
                series_tree(self._domain, polynomial_recipe(q), "x"),
                times(raised(x, k + 2), following),
            )
            equations.append(
                related(own, "=", over(times(self._shown(v), *[raised(x, k)] * bool(k)), bottom))
            )
        start: Sentence = [
            "The series is the continued fraction with ",
            *listed(equations),
            ", and so on.",
        ]
        return [*[start] * bool(equations), [self._laws.reason]]

    def _proved(self, *sentences: Sentence) -> Finding:
        scope = related(_N, ">=", max(self._start(), 4 * (self._what.value == "somos")))
        return Finding(YES, None, scope, lambda: [*self._reasons(), *sentences])

    def _doubt(self, missing: str) -> Finding:
        lines = [
            [f"The claim holds for the first {self._reach()} determinants."],
            [f"What is missing: {missing}."],
        ]
        return Finding(UNDECIDED, sentences=partial(list, lines))

    def finding(self) -> Finding:
        """Return whether the claim holds."""
        if self._what.value == "somos":
            return self._of_somos(
                [self._values.at(self._language.resolved(c), {}) for c in self._what.parts]
            )
        (tree,) = self._what.parts
        if tree.kind == "list":
            return self._of_list(tree)
        if (
            tree.kind in ("symbol", "helper", "indexed")
            and is_a_number(tree.value)
            and not tree.parts
        ):
            tree = Node("indexed", tree.value, (_N,), tree.place)
        if tree.kind != "relation":
            return self._of_formula(self._language.resolved(tree))
        name = self._name_in(tree)
        head, *sides = tree.parts
        is_named = is_subject(head, name) and [part[:2] for part in head.parts] == [_N[:2]]
        formulas = sides if is_named else tree.parts
        has_name = any(is_subject(node, name) for side in formulas for node in side.walk())
        if has_name or set(tree.value) != {"="}:
            return self._by_series(tree) or self._of_recurrence(tree)
        found = [self._of_formula(self._language.resolved(side)) for side in formulas]
        doubts = (finding for finding in found if finding.truth is UNDECIDED)
        steps = found[0]._replace(sentences=lambda: [*chain(*(f.sentences() for f in found))])
        return first_refutation(found) or next(doubts, steps)

    def _name_in(self, equation: Node) -> str | None:
        """Return the name that an equation has for the determinants. A known sequence is claimed, and no name."""
        name = subject_name([equation], 1)
        has_meaning = (
            name != "H" and (name, 1) in LETTER_MEANINGS and self._what.value != "satisfies"
        )
        return None if name is None or has_meaning or is_a_number(name) else name

    def _of_list(self, tree: Node) -> Finding:
        if self._start():
            raise self._what.error("a list of determinants starts at n = 0, and takes no range")
        values = [
            self._values.at(self._language.resolved(c), {}) for c in tree.parts if c.kind != "dots"
        ]
        if found := self._mismatch(values.__getitem__, 0, len(values)):
            return found
        if len(values) == len(tree.parts):
            return Finding(YES, sentences=said(f"These are the first {len(values)} determinants."))
        if len(values) > 2 and len(set(values)) == 1:
            return self._of_formula(tree.parts[0])
        return Finding(
            UNDECIDED, sentences=said("The listed values are right, but the dots give no formula.")
        )

    def _by_series(self, claim: Node) -> Finding | None:
        """Return the finding if the determinants are known as a rational series, and the claim is decided."""
        if (law := self._laws.repeats) is None:
            return None
        ring, count = self._domain.ring, law.start + law.period
        bottom = 1 - (ring([law.factor]) << law.period)
        series = fraction_recipe((ring(self._determinants(count)) * bottom).truncate(count), bottom)
        try:
            found = self._decide(
                SeriesSubject(self._domain, series), Node("claim", None, (claim, self._condition))
            )
        except NotATerm:
            return None
        if combined_truth(found) is not YES:
            return first_refutation(found)
        rule = related(
            _determinant(total(_N, law.period)),
            "=",
            times(self._shown(law.factor), _determinant(_N)),
        )
        steps: list[Sentence] = [
            sentence("So the determinants have {0} for {1}.", rule, related(_N, ">=", law.start)),
        ]
        return found[0]._replace(
            accepted=None,
            sentences=lambda: [*self._reasons(), *steps, *chain(*(f.sentences() for f in found))],
        )

    def _start(self) -> int:
        start = 0 if self._condition == ALWAYS else stated_start(self._condition, "n")
        if start is None:
            raise self._what.error("the range of this claim must be n >= a number")
        return max(start, 0)

    def _of_recurrence(self, tree: Node) -> Finding:
        count = self._reach()
        known = Terms(self._domain.working, self._domain.ring(self._determinants(count)), count)
        found = self._decide(
            SeriesSubject(self._domain, known), Node("claim", None, (tree, self._condition))
        )
        return first_refutation(found) or self._doubt("a proof of this recurrence for all n")

    def _of_formula(self, tree: Node) -> Finding:
        def value(n: int) -> Coefficient:
            return self._values.at(tree, {"n": n})

        if found := self._mismatch(value, self._start(), min(self._reach(), _COMPARED)):
            return found
        missing = "a law for the continued fraction of this series"
        if self._laws.quotients is not None:
            try:
                return self._by_quotients(tree, self._laws.quotients, value)
            except GaveUp as error:
                missing = str(error)
        found = self._by_series(related(_determinant(_N), "=", tree)) or self._by_somos(tree, value)
        return found or self._mismatch(value, self._start(), self._reach()) or self._doubt(missing)

    def _quotient_tree(self, law: Quotients) -> Node:
        """Return the law of the quotients as an equation."""
        writer, cases = IndexWriter(self._domain), []
        for f in law.functions:
            top, bottom = (self._domain.ring(p.list()) for p in (f.numerator(), f.denominator()))
            cases.append(writer.factored(writer.indices.flat.from_fraction(top, bottom)))
        neighbours = times(_determinant(total(_N, 1)), _determinant(minus(_N, 1)))
        return related(over(neighbours, raised(_determinant(_N), 2)), "=", by_remainders(_N, cases))

    def _by_quotients(
        self, tree: Node, law: Quotients, value: Callable[[int], Coefficient]
    ) -> Finding:
        """Return the finding on a formula whose second quotient is rational. Two values then fix the rest."""
        own, functions = SecondQuotient(self._values, tree, "n"), None
        for period in (len(law.functions) * factor for factor in _PERIODS):
            try:
                functions = [own.function(period, r) for r in range(period)]
                break
            except GaveUp:
                if period == len(law.functions) * _PERIODS[-1]:
                    raise
        differences = [f - law.function(r) for r, f in enumerate(functions or ())]
        # Where the quotients differ, they do so at one of more indices than their degree.
        spare = max((period * (f.numerator().degree() + 2) for f in differences if f), default=0)
        count = max(own.bound, law.start, self._start()) + spare + 3
        if count > _MOST_COMPARED:
            raise GaveUp(f"a comparison of {count} determinants")
        if found := self._mismatch(value, self._start(), count):
            return found
        if spare:
            raise GaveUp("a place at which the quotients differ")
        return self._proved(
            sentence(
                "So the determinants have {0}, for {1}.",
                self._quotient_tree(law),
                related(_N, ">=", max(law.start, 1)),
            ),
            [f"The formula has the same quotient, and the first {count} values agree."],
        )

    def _by_somos(self, tree: Node, value: Callable[[int], Coefficient]) -> Finding | None:
        r"""
        Return a proof for a formula with `f_{n+1} = p f_n + q f_{n-1}`, such as a Fibonacci number.

        Products of two such terms have a recurrence of order 3, so three instances prove Somos's
        recurrence for `f`. That fixes `f` if no term is zero: with `p > 0` and `p^2 + 4q \geq 0`,
        a quotient `f_{n+1}/f_n \geq p/2` is followed by another.
        """
        if (law := self._laws.somos) is None or not self._domain.working.is_fast:
            return None
        try:
            series = simplest(recognised(recipe_of_formula(self._domain, tree, ())))
        except ValueError:
            return None
        if not isinstance(series, Rational) or series.bottom.degree() != 2:
            return None
        p, q, last = (
            -series.bottom[1],
            -series.bottom[2],
            max(law.start, series.top.degree() + 4, self._start() + 4) + 2,
        )
        f = [value(n) for n in range(last - 3, last + 1)]
        if not (all(f) and p > 0 and p * p + 4 * q >= 0 and 2 * f[-1] / f[-2] >= p):
            return None
        return self._mismatch(value, self._start(), last + 1) or self._proved(
            sentence("So the determinants have {0}.", _somos_tree(law.alpha, law.beta)),
            [
                f"The formula, which has a linear recurrence of order 2 and no later zero, satisfies this too, and the first {last + 1} values agree."
            ],
        )

    def _of_somos(self, parameters: Row) -> Finding:
        law, quotients = self._laws.somos, self._laws.quotients
        if len(parameters) != 2:
            raise self._what.error("write the two parameters, as in 'a (1, 1) Somos-4 sequence'")
        (alpha, beta), first = parameters, max(self._start(), 4)
        count, is_proved = self._reach(), False
        if law is not None and (alpha, beta) == law[1:]:
            count, is_proved = law.start + 1, True
        elif quotients is not None:  # the recurrence over H(n-2)^2, in the quotients
            n = quotients.functions[0].parent().gen()
            rows = (
                [quotients.function(r + i)(n + i) for i in (-1, 0, 1)]
                for r in range(len(quotients.functions))
            )
            if is_proved := all(a * b * b * c == alpha * b + beta for a, b, c in rows):
                count = quotients.start + 5
        elif (
            repeats := self._laws.repeats
        ) is not None:  # both sides gain the square of the factor
            # So a whole period of instances, all within the range and past the start of the law, decides.
            count, is_proved = max(repeats.start + 5, first) + repeats.period, True
            if count > _MOST_COMPARED:
                return self._doubt(f"a comparison of {count} determinants")
        H = self._determinants(count)
        for m in range(first, count):
            left, right = H[m] * H[m - 4], alpha * H[m - 1] * H[m - 3] + beta * H[m - 2] ** 2
            if left != right:
                return self._refuted(
                    m,
                    left,
                    right,
                    "There the left side of Somos's recurrence is {0}, and the right side is {1}.",
                )
        if not is_proved:
            return self._doubt("a law for the continued fraction of this series")
        rule = _somos_tree(*map(self._domain.lower, parameters))
        return self._proved(
            sentence(
                f"This gives {{0}} for n >= {count}, and the first determinants have it too.", rule
            )
        )
