"""
The parser's rules for congruences and inequalities, in signs and in words. ::

    claim      = congruence [("iff" | "if" | "only if") condition] | formula "is" adjective
               | formula "mod" formula "has period" formula | "rows are log-concave"
    congruence = formula ("=" | "==" | "!=") formula ("(mod" formula ")" | "mod" formula)
               | formula "is" ["not"] ("odd" | "even" | "divisible by" formula)
               | formula ("|" | "divides") formula

The formula of a claim in words may be left out, or be "columns", "entries" or "row sums".
Words become the relations that they stand for, so a proof shows how they were read.
"""

from __future__ import annotations

from functools import partial
from typing import Callable

from .building import (
    all_of,
    call,
    congruent,
    integer_in,
    letters,
    links,
    minus,
    negated,
    raised,
    related,
    shifted,
    sum_over,
    symbol,
    times,
    total,
    with_values,
)
from .clause_parser import ClauseParser
from .hidden_letters import without_hidden_letters
from .tokens import CONGRUENT, Token
from .tree import Node

#: A sequence, as its term at `n + i` for each `i`.
_Terms = Callable[[int], Node]


def _sign(sign: str) -> Callable[[_Terms], Node]:
    return lambda a: related(a(0), sign, 0)


def _monotone(sign: str) -> Callable[[_Terms], Node]:
    return lambda a: related(a(0), sign, a(1))


def _logarithmic(sign: str) -> Callable[[_Terms], Node]:
    return lambda a: related(raised(a(1), 2), sign, times(a(0), a(2)))


_ADJECTIVES = {
    "positive": _sign(">"),
    "negative": _sign("<"),
    "nonnegative": _sign(">="),
    "non - negative": _sign(">="),
    "strictly|monotonically? increasing": _monotone("<"),
    "strictly|monotonically? decreasing": _monotone(">"),
    **dict.fromkeys(("nondecreasing", "non - decreasing", "weakly increasing"), _monotone("<=")),
    **dict.fromkeys(("nonincreasing", "non - increasing", "weakly decreasing"), _monotone(">=")),
    **dict.fromkeys(("log -? convex", "logconvex", "logarithmically convex"), _logarithmic("<=")),
    **dict.fromkeys(
        ("log -? concave", "logconcave", "logarithmically concave"), _logarithmic(">=")
    ),
    "strictly log -? convex": _logarithmic("<"),
    "strictly log -? concave": _logarithmic(">"),
    "convex": lambda a: related(times(2, a(1)), "<=", total(a(0), a(2))),
    "concave": lambda a: related(times(2, a(1)), ">=", total(a(0), a(2))),
}
_THE_SEQUENCE = ("the|this sequence", "all|the? the? terms", "each|every term")
_OF_THE_ARRAY = "of the|this triangle|array"
_MULTIPLE = ("divisible by", "a multiple of", "multiples of")
_EVENTUALLY = "is|are eventually|ultimately periodic"
_BOTH_WAYS = ("iff", "if and only if", "exactly|precisely when|if|for")


_ENTRY = Node("indexed", "T", (symbol("n"), symbol("k")))
#: The inequalities on a whole array for which there are criteria, by their words.
OF_ARRAYS = {
    "rows are log-concave": _logarithmic(">=")(lambda i: shifted(_ENTRY, "k", i - 1)),
    "columns are log-concave": _logarithmic(">=")(partial(shifted, _ENTRY, "n")),
    "entries are positive": related(_ENTRY, ">", 0),
    "entries are nonnegative": related(_ENTRY, ">=", 0),
}


def _may_mark_a_claim(token: Token) -> bool:
    """Return whether a token is a sign or a word of the kind that each of these claims has."""
    is_word = token.kind == "word" and token.value not in ("for", "and", "where", "with")
    return is_word or token.kind in ("error", "|", "%") or token.value == "mod"


def _is_polynomial(node: Node) -> bool:
    """Return whether a formula is one whose remainders are decided as those of its indices are."""
    if node.kind == "power":
        return not letters(node.parts[1]) and _is_polynomial(node.parts[0])
    is_plain = node.kind in ("sum", "negative", "product") or node[:2] == ("call", "floor")
    return node.kind in ("symbol", "number") or (is_plain and all(map(_is_polynomial, node.parts)))


def _of_remainders(relation: Node) -> Node | None:
    """Return ``a(n) mod 3 = 1``, or ``a(n) mod 3 = b(n) mod 3``, as a congruence."""
    left, right = relation.parts
    if left[:2] != ("call", "mod") or _is_polynomial(left.parts[0]):
        return None
    value, modulus = left.parts
    if right[:2] == ("call", "mod") and right.parts[1].flattened() == modulus.flattened():
        return congruent(value, relation.value[0], *right.parts)
    size, remainder = integer_in(modulus), integer_in(right)
    is_remainder = remainder is not None and 0 <= remainder < (size or 0)
    return congruent(value, relation.value[0], right, modulus) if is_remainder else None


class RelationParser(ClauseParser):
    """The rules for the claims on terms that are no equations."""

    def _modulus(self) -> Node | None:
        """Return the `m` of ``(mod m)``, or of ``modulo m``."""
        if self.take_phrase("( mod|modulo"):
            found = self.formula()
            self.expect(")", "a closing bracket")
            return found
        return self.formula() if self.take_phrase("mod|modulo") else None

    def _divisibility(self, subject: Node) -> Node | None:
        """Return ``is odd``, ``is never divisible by 3`` and the like, as said of a ``subject``."""
        self.take_phrase("is|are")
        sign = "!=" if self.take_phrase("not|never") else "="
        self.take_phrase("always|all")
        if self.sees("even|odd"):
            return congruent(subject, sign, int(self.take_word().lower() == "odd"), 2)
        if self.take_phrase(*_MULTIPLE):
            return congruent(subject, sign, 0, self.formula())
        if self.take_phrase("congruent to"):
            value, modulus = self.formula(), self._modulus()
            return modulus and congruent(subject, sign, value, modulus)
        return None

    def _terms_of(self, subject: Node) -> _Terms:
        names = letters(subject)
        if len(names) != 1 and "n" not in names:
            raise subject.error("these words speak of a sequence; write it with the index n")
        return partial(shifted, subject, "n" if "n" in names else names[0])

    def _adjective(self, subject: Node) -> Node | None:
        self.take_phrase("is|are always|all?")
        words = self.take_phrase(*_ADJECTIVES)
        return None if words is None else _ADJECTIVES[words](self._terms_of(subject))

    def _period(self, subject: Node) -> Node | None:
        """Return ``mod 9 has period 24``, which need not be the least one; or ``is periodic mod 9``."""
        modulus = self._modulus()
        words = self.take_phrase("is|are purely? periodic", _EVENTUALLY, "has")
        modulus, period = modulus or self._modulus(), None
        if words != _EVENTUALLY and self.take_phrase(",? with|of? period length?"):
            period = integer_in(self.formula())
        if not words or not (modulus := modulus or self._modulus()):
            return None
        if period is not None:
            return congruent(self._terms_of(subject)(period), "=", subject, modulus)
        is_claim = words != "has" and len(letters(subject)) == 1 and (integer_in(modulus) or 0) > 1
        return Node("periodic", words == _EVENTUALLY, (subject, modulus)) if is_claim else None

    def _predicate(self, subject: Node) -> Node | None:
        for rule in (self._divisibility, self._adjective, self._period):
            if found := self.attempt(partial(rule, subject)):
                return found
        if self.take("|") or self.take_phrase("divides"):
            found = congruent(self.formula(), "=", 0, subject)
            return None if self.next.kind == "|" else found  # as in |x|
        if self.take_phrase("does not divide", "never divides"):
            return congruent(self.formula(), "!=", 0, subject)
        return None

    def _of_the_subject(self) -> Node | None:
        """Return a claim in words that does not name its sequence, or its array."""
        if self.take_phrase("the? row sums"):
            return self._predicate(sum_over("k", _ENTRY, 0, symbol("n")))
        if self.take_phrase("all|each|every? the? row|rows"):
            self.take_phrase(_OF_THE_ARRAY)
            is_claim = self.take_phrase("is|are? log -? concave", "is|are? logconcave")
            return OF_ARRAYS["rows are log-concave"] if is_claim else None
        if self.take_phrase("all|each|every? the? column|columns|entry|entries"):
            column = self.operand() if self.next.kind == "number" else symbol("k")
            self.take_phrase(_OF_THE_ARRAY)
            return self._predicate(_ENTRY.with_parts([symbol("n"), column]))
        self.take_phrase(*_THE_SEQUENCE)
        return self._predicate(Node("indexed", "a", (symbol("n"),), self.next.place))

    def _in_signs(self) -> Node | None:
        """Return a relation that is a congruence."""
        start = self.index
        sides, signs = [self.formula()], []
        while sign := self.take("=", "!="):
            signs.append(sign)
            sides.append(self.formula())
        # With a plain "=", as in a(n) = n mod 2, the right side is a remainder.
        is_marked = all(sign.kind == "!=" or sign.value == CONGRUENT for sign in signs)
        is_remainder = self.sees("mod") and letters(sides[-1]) and not is_marked
        if signs and not is_remainder and (modulus := self._modulus()):
            chain = Node("relation", tuple(sign.kind for sign in signs), tuple(sides))
            return all_of(*(congruent(*link, modulus) for link in links(chain)))
        self.index = start
        found = self.relation()
        return (
            _of_remainders(found)
            if found[:2] in (("relation", ("=",)), ("relation", ("!=",)))
            else None
        )

    def _plain_claim(self) -> Node | None:
        rules = self._of_the_subject, lambda: self._predicate(self.formula()), self._in_signs
        return next(filter(None, map(self.attempt, rules)), None)

    def _on_powers(self, claim: Node) -> Node:
        """Return a condition on the indices of a claim, in which a letter of its own may be an exponent."""
        start = self.index
        name = self.take("symbol")
        if name and self.take_phrase("is|has of? the form"):
            found = related(symbol(name.value), "=", self.formula())
        else:
            self.index = start
            found = self.condition()
        shown = ["n", *letters(claim)]
        for k in set(letters(found)).difference(shown):
            some = f",? for|with some? integer? {k}"
            if self.take_phrase(f"{some} >= 1", f"{some} > 0", f", {k} >= 1", f", {k} > 0"):
                found = with_values(found, {k: total(symbol(k), 1)})
            elif not self.take_phrase(f"{some} >= 0", f", {k} >= 0"):
                self.take_phrase(some)
        return without_hidden_letters(found, shown)

    def _other_side(self, claim: Node) -> Node:
        """Return the other side of "iff": a congruence, or a condition on the indices."""
        start = self.index
        if (found := self._plain_claim()) and found.kind == "congruence":
            left, right, modulus = found.parts
            if not _is_polynomial(minus(left, right)):
                return found
            if integer_in(right) == 0:  # as in 3 | n
                return related(call("mod", left, modulus), found.value, 0)
        self.index = start
        return self._on_powers(claim)

    def _one_way(self, claim: Node) -> Node | None:
        """Return a congruence that is claimed at some powers. Any other "if" starts a plain range."""
        is_negated = self.take_phrase(",? unless", ",? except if|when|for")
        if not (is_negated or self.take_phrase(",? if|when|for")):
            return None
        found = self._on_powers(claim)
        if not any(node[:2] == ("call", "power_of") for node in found.walk()):
            return None
        return Node("iff", "if", (claim, negated(found) if is_negated else found))

    def relation_claim(self) -> Node | None:
        """Return a congruence, or a claim in words. Inequalities in signs are plain relations."""
        place = self.next.place
        if not any(map(_may_mark_a_claim, self.tokens)) or (found := self._plain_claim()) is None:
            return None
        if found.kind == "congruence":
            if words := self.take_phrase(*_BOTH_WAYS, "only if|when|for"):
                way = "only if" if words.startswith("only") else "iff"
                found = Node("iff", way, (found, self._other_side(found)))
            else:
                found = self.attempt(partial(self._one_way, found)) or found
        return found._replace(place=place)
