"""
The parser's rules for equations and conditions. ::

    condition = clause {("and" | "or") clause}
    clause    = formula {sign formula} ["mod" number] | formula ["is"] ("even" | "odd")
              | name "=" formula ".." formula | name {"," name} sign formula
              | list "<>" list {"," list} | name {"," name} "in" ("N" | "Z")
    cases     = "if" condition {"," formula "if" condition} ["," formula "otherwise"]
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from sage.rings.integer_ring import ZZ

from .building import (
    ALWAYS,
    all_of,
    call,
    integer_in,
    letter_form,
    letters,
    minus,
    number,
    related,
    unless,
)
from .calculus_parser import CalculusParser
from .tokens import RELATIONS
from .tree import Node

_PARITIES = {"even": 0, "odd": 1}
#: The kinds of token at which a clause ends.
ENDS = (",", ";", ".", "word", "end")


def between(low: Node, index: Node, high: Node) -> Node:
    """Return the condition that an index runs from ``low`` to ``high``."""
    return Node("relation", ("<=", "<="), (low, index, high), index.place)


def integers_from(names: Iterable[Node], least: int | None) -> Node:
    """Return the condition that letters are at least ``least``; with ``None``, that they have any sign."""
    if least is not None:
        return all_of(*(related(name, ">=", least) for name in names))
    signs = ((related(name, ">=", 0), related(name, "<", 0)) for name in names)
    return all_of(*(Node("any", None, pair) for pair in signs))


def _is_prime(value: Node) -> Node:
    return related(call("isprime", value), "=", 1)


def _fix_one_letter(*clauses: Node) -> bool:
    """Return whether clauses are like ``k = 0`` and ``k = n``, between which "and" lists two cases."""
    heads = {
        clause.parts[0][:2] if clause[:2] == ("relation", ("=",)) else () for clause in clauses
    }
    return len(heads) == 1 and heads.pop()[:1] == ("symbol",)


class ConditionParser(CalculusParser):
    """The rules for relations, and for what is made of them."""

    #: Inside a condition, ``n!=1`` is no equation for a factorial.
    _in_condition = False

    def is_factorial_next(self) -> bool:
        return super().is_factorial_next() and not self._is_unequal_next()

    def _is_unequal_next(self) -> bool:
        mark, sign = self.next, self.ahead(1)
        touch = sign.place.position == mark.place.position + 1
        return self._in_condition and (mark.kind, sign.kind) == ("!", "=") and touch

    def _sign(self) -> str | None:
        if self._is_unequal_next():
            self.index += 2
            return "!="
        token = self.take(*RELATIONS)
        return token.kind if token else None

    def side(self) -> Node:
        """Return one side of a relation, which may be a remainder or infinity."""
        start = self.index
        sign = self.take("+", "-")
        if self.take("infinity"):
            return Node("infinity", -1 if sign and sign.kind == "-" else 1)
        self.index = start
        node = self.formula()
        if self.take_phrase("mod", "%"):
            return Node("call", "mod", (node, self.signed()), node.place)
        return node

    def _property(self, value: Node) -> Node | None:
        """Return ``is prime``, ``is a multiple of 3`` or ``is a power of 2``, as said of a ``value``."""
        self.take_phrase("is")
        sign = "!=" if self.take_phrase("not") else "="
        if self.take_phrase("a? power of"):
            base = number(2) if self.take_phrase("two") else self.operand()
            return related(call("power_of", value, base), sign, 1)
        if self.take_phrase("divisible by", "a? multiple of"):
            return related(call("mod", value, self.operand()), sign, 0)
        if self.take_phrase("a? prime number?"):
            return related(call("isprime", value), sign, 1)
        is_odd = sign == "=" and self.take_phrase("an? odd prime")
        return all_of(related(value, ">", 2), _is_prime(value)) if is_odd else None

    def _primes(self) -> Node | None:
        """Return ``primes p``, or ``odd primes p > 3``."""
        if not (words := self.take_phrase("a? prime|primes", "an? odd prime|primes")):
            return None
        p, sign = self.operand(), self._sign()
        bounds = [related(p, sign, self.side())] if sign else []
        return all_of(*bounds, *[related(p, ">", 2)] * ("odd" in words), _is_prime(p))

    def relation(self) -> Node:
        """Return a chain of relations, a range, or a formula if no sign follows it."""
        place, sides, signs = self.next.place, [self.side()], []
        if self.sees("is? not? even|odd") and not self.sees("is? odd prime"):
            self.take_phrase("is")
            is_negated = bool(self.take_phrase("not"))
            parity = _PARITIES[self.take_word().lower()] ^ is_negated
            return related(call("mod", sides[0], 2), "=", parity)._replace(place=place)
        if self._in_condition and (found := self.attempt(partial(self._property, sides[0]))):
            return found
        while sign := self._sign():
            signs.append(sign)
            sides.append(self.side())
        if self._in_condition and signs and self.take_phrase("is? a? prime"):  # p > 3 prime
            inequality = Node("relation", tuple(signs), tuple(sides), place)
            return all_of(inequality, _is_prime(sides[0]))
        if signs == ["="] and self.take_phrase("..", "to", ", ... ,", "..."):
            return between(sides[1], sides[0], self.side())
        if self._in_condition and len(signs) == 1 and signs[0] in ("=", "!="):
            sides = self._congruence(*sides)
        return Node("relation", tuple(signs), tuple(sides), place) if signs else sides[0]

    @staticmethod
    def _congruence(left: Node, right: Node) -> list[Node]:
        """Return the sides of a relation, where ``n = 1 mod 2`` is a congruence."""
        if right[:2] != ("call", "mod") or letters(right):
            return [left, right]
        remainder, modulus = right.parts
        value, size = integer_in(remainder), integer_in(modulus)
        is_plain = value is not None and size is not None and size > 0
        return [call("mod", left, modulus), number(ZZ(value) % size) if is_plain else right]

    def _points(self) -> Node | None:
        """Return ``(n, k) <> (0, 0), (1, 1)``, or the same with ``=``."""
        if not self.is_list_next():
            return None
        names, sign, points = self.arguments(), self._sign(), []
        while self.is_list_next() and len(values := self.arguments()) == len(names):
            points.append(all_of(*(related(a, "=", b) for a, b in zip(names, values))))
            after = self.index
            if not (self.take_phrase(", and|or?", "and|or") and self.is_list_next()):
                self.index = after
                break
        if not points or sign not in ("=", "!="):
            return None
        found = Node("any", None, tuple(points))
        return found if sign == "=" else unless(found)

    def _shared_bound(self) -> Node | None:
        """Return ``n, k >= 0`` or ``n or k < 0``."""
        names = []
        joints = set()
        while self.next.kind == "symbol" and self.ahead(1).text in (",", "and", "or"):
            names.append(self.operand())
            joints.add(self.take_word())
        if not names or (last := self.relation()).kind != "relation" or len(last.parts) != 2:
            return None
        bounds = *(last.with_parts((name, last.parts[1])) for name in names), last
        return Node("any", None, bounds) if "or" in joints else all_of(*bounds)

    def listed_letters(self) -> list[Node]:
        """Return the letters in ``n``, ``n, k`` or ``n and k``."""
        names = [self.operand()] if self.next.kind == "symbol" else []
        while names and self.sees(",|and") and self.ahead(1).kind == "symbol":
            if self.ahead(2).kind not in (*ENDS, ":", "member"):
                break
            self.take_word()
            names.append(self.operand())
        return names

    def _members(self) -> Node | None:
        """Return ``n, k in N``."""
        names, among = self.listed_letters(), self.take("member")
        return integers_from(names, among.value) if names and among else None

    def _listed_values(self) -> Node | None:
        """Return ``n = 0, 1``, or ``n = 1, 2, ...``."""
        if not (self.next.kind == "symbol" and self.ahead(1).kind == "="):
            return None
        name, _, values = self.operand(), self.take("="), [self.signed()]
        while (value := self.attempt(self._listed_value)) is not None:
            values.append(value)
        if len(values) < 2:
            return None
        if not self.take_phrase(",? ..."):
            return Node("any", None, tuple(related(name, "=", value) for value in values))
        if any(letter_form(minus(b, a)) != {"": 1} for a, b in zip(values, values[1:])):
            return None
        has_end = self.sees(",") and self.ahead(1).kind in ("symbol", "number")
        last = self.attempt(self._last_value) if has_end else None
        return between(values[0], name, last or Node("infinity", 1))

    def _listed_value(self) -> Node | None:
        """Return the 1 of ``n = 0, 1``. In ``n = 0, 1 otherwise`` it is the value of the next case."""
        if not (self.take(",") and self.next.kind == "number"):
            return None
        value = self.operand()
        starts_case = self.sees("if|for|when|otherwise|else") or (
            self.sees(", otherwise|else") and self.ahead(2).kind in ENDS
        )
        return value if self.next.kind in (*ENDS, ":", ")") and not starts_case else None

    def _last_value(self) -> Node | None:
        """Return the `n` of ``k = 0, 1, ..., n``, unless it starts another clause."""
        self.take(",")
        last = self.formula()
        return last if self.next.kind in (*ENDS, ":", ")") else None

    def clause(self) -> Node:
        """Return one relation of a condition."""
        before, self._in_condition = self._in_condition, True
        try:
            rules = (
                self._primes,
                self._points,
                self._members,
                self._shared_bound,
                self._listed_values,
            )
            for rule in (*rules, self._bracketed):
                if found := self.attempt(rule):
                    return found
            if self.sees("even|odd"):  # as in "for even n"
                parity = _PARITIES[self.take_word().lower()]
                name = self.operand()
                found = related(call("mod", name, 2), "=", parity)
                sign = self._sign()
                return all_of(found, related(name, sign, self.side())) if sign else found
            found = self.relation()
        finally:
            self._in_condition = before
        if found.kind != "all" and (found.kind != "relation" or "~" in found.value):
            raise self.unexpected("a condition such as n >= 1")
        if self.take_phrase("( mod"):
            modulus = self.formula()
            self.expect(")", "a closing bracket")
            return found.with_parts(call("mod", part, modulus) for part in found.parts)
        return found

    def _bracketed(self) -> Node | None:
        if self.next.kind != "(" or not self.has_condition_next() or not self.take("("):
            return None
        with self.nested():
            found = self.condition(commas=True)
        return found if self.take(")") else None

    def has_condition_next(self) -> bool:
        """Return whether the bracket that follows has a relation or a parity of its own."""
        own = self.own_tokens(self.index)
        return any(t.kind in (*RELATIONS, "member") or t.text.lower() in _PARITIES for t in own)

    def _joined_clause(self, *joints: str) -> Node | None:
        """Return the next clause after one of ``joints``, unless it speaks of a sequence."""
        if not self.take_phrase(*joints):
            return None
        found = self.clause()
        is_claim = any(node.kind in ("indexed", "helper") for node in found.walk())
        return None if is_claim else found

    def condition(self, commas: bool = False) -> Node:
        """Return clauses that are joined by "and" and "or"."""
        joints = ("and if|for?", ",") if commas else ("and if|for?",)
        choices = [[self.clause()]]
        while True:
            if more := self.attempt(lambda: self._joined_clause(",? or if|for?")):
                choices.append([more])
            elif more := self.attempt(lambda: self._joined_clause(*joints)):
                if len(choices[-1]) == 1 and _fix_one_letter(choices[-1][0], more):
                    choices.append([])
                choices[-1].append(more)
            else:
                found = tuple(all_of(*clauses) for clauses in choices)
                return found[0] if len(found) == 1 else Node("any", None, found)

    def _case(self) -> tuple[Node, Node] | None:
        """Return one more value and its condition."""
        self.take_phrase(",|;? and|or?")
        if self.take_phrase("else|otherwise ,?"):
            value = self.formula()
            return (value, ALWAYS) if self.next.kind in (*ENDS, ")") else None
        self.take("=")
        value = self.formula()
        if self.take_phrase(",? otherwise|else"):
            return value, ALWAYS
        return (value, self.condition()) if self.take_phrase(",? if|for|when") else None

    def cases(self, value: Node) -> Node | None:
        """Return a value that has a condition, if more values with conditions follow."""
        if not self.take_phrase(",? if|for|when"):
            return None
        parts = [value, self.condition()]
        while parts[-1] is not ALWAYS and (case := self.attempt(self._case)):
            parts += case
        return Node("cases", "partial", tuple(parts), value.place) if len(parts) > 2 else None

    def in_bracket(self) -> Node:
        value = self.formula()
        return (self.words.of_terms and self.attempt(lambda: self.cases(value))) or value

    def is_factor_next(self) -> bool:
        # The brackets of "n = 1 (mod 2)" and of "2^n (n >= 1)" are no factors.
        is_remark = self.next.kind == "(" and (
            self.sees("( mod|modulo") or self.has_condition_next()
        )
        return super().is_factor_next() and not is_remark
