"""
The parser's rules for the lines of an entry of the OEIS, which take more liberties than a claim. ::

    item = ... | formula "=" formula {"," formula} "for" letter "=" formula {"," formula} ["respectively"]
         | "Limit_{n->infinity}" term ["/" factors] "=" formula
         | ("Let" | "Define") head "=" formula

Dots after the first terms of a series stand for terms that are not shown, and for no pattern.
"""

from __future__ import annotations

from collections.abc import Iterator

from .building import ALWAYS, integer_in, letters, raised, related, symbol, times, with_values
from .clause_parser import GENERATING_FUNCTION
from .condition_parser import ENDS
from .cursor import within_the_stack
from .line_parser import HEADINGS, Item, LineParser, statement_of_items
from .tree import Node, Place
from .vocabulary import Vocabulary

_CAUTIONS = ("apparently|empirically|conjectures", "it appears|seems that", "i conjecture that")
_LABELS = (
    "homogeneous|inhomogeneous|linear? recurrence|recursion relation?",
    "in? closed -? form",
    "explicit|recursive|asymptotic formula",
    "asymptotics|asymptotically",
    "in particular ,?",
    "the? sequence? is? defined|given recursively? by the?",
    "we have",
    "here",
)
_DEFINING = ("if we? define|put|set|let", "define|put|set")


def _degree(term: Node) -> tuple[str, int] | None:
    """Return the variable and the degree of a term such as ``3*x^2/2!``."""
    if term.kind == "negative":
        return _degree(term.parts[0])
    for factor in term.parts if term.kind == "product" else [term]:
        base, exponent = factor.parts if factor.kind == "power" else (factor, Node("number", 1))
        if base.kind == "symbol" and base.value in "xz" and (m := integer_in(exponent)):
            return base.value, m
    return None


class _PublishedParser(LineParser):
    headings = (*_CAUTIONS, *_LABELS, *_DEFINING, *HEADINGS)

    def _continued(self, terms: list[Node], place: Place) -> list[Node]:
        last = _degree(terms[-1])
        if last is None or self.next.kind == "+":
            return super()._continued(terms, place)
        return [*terms, Node("order", "O", (raised(symbol(last[0]), last[1] + 1),), place)]

    def _listed_formulas(self) -> list[Node]:
        found = [self.formula()]
        while not self.sees(",? for|respectively") and self.take_phrase(", and?", "and"):
            found.append(self.formula())
        return found

    def _respectively(self) -> Node | None:
        """Return ``f(x) = u, v for x = 0, 1 respectively`` as a list of equations."""
        left = self.formula()
        self.expect("=", "an equation")
        sides = self._listed_formulas()
        self.take_phrase(",? respectively")
        if len(sides) < 2 or not self.take_phrase(",? for") or self.next.kind != "symbol":
            return None
        letter = self.operand().value
        self.expect("=", "the values of the letter")
        values = self._listed_formulas()
        self.take_phrase(",? respectively")
        if len(values) != len(sides) or letter not in letters(left):
            return None
        equations = (related(left, "=", side)._replace(place=left.place) for side in sides)
        return Node(
            "list", None, tuple(with_values(e, {letter: v}) for e, v in zip(equations, values))
        )

    def _limit(self) -> Node | None:
        r"""Return `\lim a(n)/f = c` as `a(n) \sim c f`, which says the same unless `c = 0`."""
        if not self.take_phrase("lim|limit _? {|(? n - > +? infinity }|)?"):
            return None
        quotient = self.product()
        self.expect("=", "the value of the limit")
        value = self.formula()
        if quotient.kind != "product" or not all(quotient.value[1:]) or integer_in(value) == 0:
            return None
        term, *below = quotient.parts
        if any(node.kind == "indexed" for factor in below for node in factor.walk()):
            return None
        return related(term, "~", times(value, *below))._replace(place=term.place)

    def _chain(self) -> Node:
        found = self.attempt(self._respectively) or self.attempt(self._limit) or super()._chain()
        head = found.parts[0] if found[:2] == ("relation", ("=",)) else found
        if head.kind in ("symbol", "helper", "indexed") and head.value not in ("a", "T"):
            self.attempt(self._byname)
        return found

    def _byname(self) -> bool | None:
        """Step over a name for what a formula has just defined, as in "... is the n-th harmonic number"."""
        if not self.take_phrase(",? is|are the n|k? -? th?") or self.sees(
            *GENERATING_FUNCTION, "e.g.f."
        ):
            return None
        self.take_word()
        if not self.take_phrase("function|number|numbers|ratio|constant"):
            return None
        self.attempt(lambda: self.entry_number() if self.take_phrase(",?") else None)
        return self.next.kind in ENDS or None

    def items(self, opens_with_claim: bool, start: int = 0) -> Iterator[Item]:
        self.index = start
        is_announced = self.sees("let", *_DEFINING)
        for item in super().items(opens_with_claim, start):
            if item.node.kind == "list" and not item.is_range:
                yield from (Item(equation, ";") for equation in item.node.parts)
            else:  # what a line announces, later lines may use
                yield (
                    item._replace(joint="where")
                    if is_announced and item.joint in (",", "and")
                    else item
                )

    def announced_range(self) -> Node | None:
        return None if self.sees(*_DEFINING) else super().announced_range()


def parse_published(text: str, words: Vocabulary) -> Node:
    """Return the ``statement`` of a line, which may have definitions alone."""
    with within_the_stack():
        parser = _PublishedParser.knowing_its_series(text, words)
        items = list(parser.items(False))
        if all(item.is_range or item.node == ALWAYS for item in items):
            items = list(parser.items(True))
    return statement_of_items(items, words)
