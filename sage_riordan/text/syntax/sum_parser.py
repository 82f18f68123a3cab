r"""
The parser's rules for what only formulas in `n` and `k` have: indices, sums and `[x^n]`.

A sum, and `[x^n]`, run to the end of the product that follows. These are one and the same::

    Sum_{k=0..n} f    Sum_{0<=k<=n} f    \sum_{k=0}^n f    sum(k=0..n, f)    sum(f, k=0..n)
    sum(k=0, n, f)    Sum[f, {k, 0, n}]  sum(f, k, 0, n)   sum(f for k in (0..n))
"""

from __future__ import annotations

from itertools import takewhile
from typing import Callable

from .building import all_of, call, minus, number, only_if, related, times
from .condition_parser import ConditionParser, between
from .cursor import within_the_stack
from .formula_parser import STARTS
from .from_objects import object_tree
from .ranges import nested_sums, progression
from .tokens import BRACKETS, Token
from .tree import Node, Place
from .vocabulary import Vocabulary

#: The letters that ``[x^n]`` may have for `x`.
_VARIABLES = frozenset("xyztuwq")
_CONDITIONS = ("relation", "all", "any", "not")


class SumParser(ConditionParser):
    """The rules for all formulas."""

    def formula(self) -> Node:
        if not self.words.of_terms:
            return super().formula()
        terms = [self.product()]
        while self.next.kind in ("+", "-"):
            if self.take_phrase("+ ..."):
                terms = self._continued(terms, self.tokens[self.index - 1].place)
            else:
                terms.append(self.product())
        return terms[0] if len(terms) == 1 else Node("sum", None, tuple(terms), terms[0].place)

    def _continued(self, terms: list[Node], place: Place) -> list[Node]:
        """Return ``terms`` with a sum for the last ones, the dots, and the term after those."""
        last = self.product() if self.take("+") else None
        for shown in (2, 1) if last else (2,):
            if len(terms) >= shown and (found := progression(terms[-shown:], last)):
                return [*terms[:-shown], found]
        raise place.error("the terms around these dots show no pattern; write a Sum_{...}")

    def atom(self) -> Node:
        token = self.next
        if not self.words.of_terms:
            return super().atom()
        if token.kind == "call" and token.value in ("sum", "product"):
            return self._iterated()
        may_be_ordinal = token.text.lower() == "the" or self.ahead(2).text == "th"
        if may_be_ordinal and (named := self.attempt(self._named_number)):
            return named
        is_letter = token.kind in ("symbol", "constant") and token.value not in ("n", "k")
        if token.kind == "indexed" or (is_letter and self._has_two_indices()):
            return self._indexed()
        if token.kind == "symbol" and self.ahead(1).kind == "_":  # a parameter such as r_1
            self.index += 2
            return Node("symbol", f"{token.value}_{self.operand().value}", (), token.place)
        if token.kind == "[":
            return self._square_bracket()
        if self.take("|"):
            inside = self.formula()
            self.expect("|", "a closing bar")
            return Node("call", "abs", (inside,), token.place)
        if self.take_phrase("mod"):
            return Node("call", "mod", self.arguments(), token.place)
        return super().atom()

    def _named_number(self) -> Node | None:
        """Return ``the n-th Catalan number``."""
        self.take_phrase("the")
        index = self.operand()
        name = self.take_phrase("- th") and self.words.function(self.take_word())
        return (
            Node("call", name, (index,), index.place)
            if name and self.take_phrase("number")
            else None
        )

    def _has_two_indices(self) -> bool:
        follows = self.ahead(1).kind in ("(", "[")
        return follows and any(token.kind == "," for token in self.own_tokens(self.index + 1))

    def _indexed(self) -> Node:
        token, self.index = self.next, self.index + 1
        if self.take("_"):
            indices = self.arguments() if self.next.kind in BRACKETS else (self.operand(),)
            if token.value == "H" and self.take_phrase("^ { ("):  # H_n^{(2)}
                order = self.formula()
                self.expect(")", "a closing bracket")
                self.expect("}", "a closing bracket")
                return Node("call", "harmonic", (*indices, order), token.place)
            self._check_superscript(token)
        else:
            indices = self.arguments() if self.next.kind in ("(", "[") else ()
        return Node("indexed", token.value, indices, token.place)

    def _check_superscript(self, letter: Token) -> None:
        """Refuse a superscript that some authors write for a second index, and others for a power."""
        if letter.value == "C" and self.next.kind == "^":
            raise letter.place.error(
                "C_n^k is a binomial to some, and a power of a Catalan number to others; "
                "write binomial(n, k) or Catalan(n)^k"
            )
        has_brackets = self.sees("^ { (|[")
        if has_brackets and self.partners[self.index + 2] + 1 == self.partners[self.index + 1]:
            raise self.next.place.error(
                f"a superscript in brackets may be a second index of {letter.value}, which is "
                "not known; for a power, leave out the brackets"
            )

    def _is_sign_next(self) -> bool:
        """Return whether a minus follows that has a space before it and none after, and so is no subtraction."""
        place = self.next.place
        before, after = (place.text[place.position + i :][:1].isspace() for i in (-1, 1))
        return self.next.kind == "-" and before and not after

    def _square_bracket(self) -> Node:
        """Return `[x^n] f`, Iverson's bracket, or a bracket that may also mean a floor."""
        place = self.next.place
        if self.has_condition_next():
            self.take("[")
            condition = self.condition(commas=True)
            self.expect("]", "a closing bracket")
            return only_if(1, condition)._replace(place=place)
        inside = self.group()
        is_product = inside.kind == "product"
        factors = list(zip(inside.parts, inside.value)) if is_product else [(inside, False)]
        powers = [
            f.parts if f.kind == "power" else (f, number(1)) for f, below in factors if not below
        ]
        if not all(base.kind == "symbol" and base.value in _VARIABLES for base, _ in powers) or (
            self.next.kind not in STARTS and not self._is_sign_next() and not self.take("*", ":")
        ):
            return Node("bracket", None, (inside,), place)
        found = self.product()
        for base, order in powers:
            found = Node("coefficient", base.value, (order, found), place)
        weights = [factor for factor, below in factors if below]  # as in [x^n/n!]
        return times(*weights, found) if weights else found

    def _iterated(self) -> Node:
        """Return a sum or a product, in any of its spellings."""
        token, self.index = self.next, self.index + 1
        kind, is_below = f"{token.value} over", bool(self.take("_"))
        opening = self.take(*BRACKETS)
        if opening is None:
            items = [self.operand()]
        else:
            items = [self._item()]
            if self.take_phrase("over the roots"):
                name, _, polynomial = self.operand(), self.take_phrase("of"), self.formula()
                self.expect(")", "a closing bracket")
                return Node("roots", name.value, (items[0], polynomial), token.place)
            while self.sees("for"):
                items.append(self._python_range())
            while self.take(",", ";") and not self.sees(BRACKETS[opening.kind]):
                items.append(self._item())
            self.expect(BRACKETS[opening.kind], "a closing bracket")
        if self.take("^"):
            items = [self._from_to(items[0], self._upper_limit()), *items[1:]]
        items = self._with_plain_ranges(items)
        conditions = [item for item in items if item.kind in _CONDITIONS]
        others = [item for item in items if item.kind not in _CONDITIONS]
        # Under the sign, a lone letter before the conditions names an index.
        is_named = is_below or (opening is not None and opening.kind == "{")
        named = list(takewhile(lambda item: is_named and item.kind == "symbol", items))
        if len(bodies := others[len(named) :]) > 1:
            raise token.place.error("this sum has several summands; write it as Sum_{k=0..n} f")
        body = bodies[0] if bodies else self.product()
        return nested_sums(kind, body, conditions, [item.value for item in named], token.place)

    def _item(self) -> Node:
        if self.is_list_next():
            return Node("list", None, self._sides(), self.next.place)
        if divisors := self.attempt(self._divisors):
            return divisors
        if self.next.kind == "symbol" and self.ahead(1).kind == "!" and self.ahead(2).kind == "=":
            return self.clause()
        return self.attempt(self._two_bounded) or self.relation()

    def _divisors(self) -> Node | None:
        """Return ``d|n``: the positive divisors, of which 0 is taken to have none."""
        if self.next.kind != "symbol" or self.ahead(1).text not in ("|", "divides"):
            return None
        d, _, n = self.operand(), self.take_word(), self.formula()
        return all_of(between(number(1), d, n), related(call("mod", n, d), "=", 0))

    def _two_bounded(self) -> Node | None:
        """Return ``i, j >= 0``."""
        kinds = [self.ahead(i).kind for i in range(4)]
        return (
            self.clause() if kinds[:3] == ["symbol", ",", "symbol"] and kinds[3] == ">=" else None
        )

    def _sides(self) -> tuple[Node, ...]:
        opening, self.index = self.next, self.index + 1
        found = [self.side()]
        while self.take(","):
            found.append(self.side())
        self.expect(BRACKETS[opening.kind], "a closing bracket")
        return tuple(found)

    def _upper_limit(self) -> Node:
        if self.take_phrase("infinity", "{ +? infinity }"):
            return Node("infinity", 1)
        return self.operand()

    def _from_to(self, start: Node, high: Node) -> Node:
        """Return the range that starts as ``k = 0`` says."""
        if start.kind != "relation" or start.value != ("=",) or start.parts[0].kind != "symbol":
            raise start.error("a lower limit such as k=0 was expected")
        return between(start.parts[1], start.parts[0], high)

    def _python_range(self) -> Node:
        self.take_phrase("for")
        index = self.operand()
        if self.take_phrase("in range|srange"):
            *start, stop = self._sides()
            if len(start) > 1:
                raise index.error("a range with a step is not read")
            return between(start[0] if start else number(0), index, minus(stop, 1))
        if not (self.take_phrase("in") and (opening := self.take("(", "["))):
            raise self.unexpected("in (0..n), or in range(n + 1),")
        low = self.formula()
        self.expect("..", "two dots")
        high = self.formula()
        self.expect(BRACKETS[opening.kind], "a closing bracket")
        return between(low, index, high)

    def _with_plain_ranges(self, items: list[Node]) -> list[Node]:
        """Return the items of a call with conditions for the limits that are given by position."""
        kinds = [item.kind in _CONDITIONS for item in items]
        if kinds == [True, False, False]:  # PARI
            return [self._from_to(items[0], items[1]), items[2]]
        if kinds == [False] * 4 and items[1].kind == "symbol":  # Sage
            return [between(items[2], items[1], items[3]), items[0]]
        found = []
        for item in items:  # Mathematica and SymPy
            if item.kind == "list":
                if len(item.parts) not in (2, 3) or item.parts[0].kind != "symbol":
                    raise item.error("the range must be {k, low, high}")
                low = item.parts[1] if len(item.parts) == 3 else number(1)
                item = between(low, item.parts[0], item.parts[-1])
            found.append(item)
        return found


def _parsed(text: str, words: Vocabulary, rule: Callable[[SumParser], Node]) -> Node:
    with within_the_stack():
        node = rule(parser := SumParser(text, words))
    parser.expect("end", "the end of the formula")
    return node


def parse_formula(text: str, words: Vocabulary) -> Node:
    """Return the syntax tree of one formula."""
    return _parsed(text, words, SumParser.formula)


def parse_argument(text: str, words: Vocabulary) -> Node:
    """Return the syntax tree of a formula, or of a list of formulas."""
    return _parsed(text, words, SumParser.argument)


def parse_equation(text: str, words: Vocabulary) -> Node:
    """Return the syntax tree of a formula, or of a relation between formulas."""
    return _parsed(text, words, SumParser.relation)


def formula_tree(source: object, words: Vocabulary) -> Node:
    """Return the syntax tree of a formula that is text, an expression, a number or a tree."""
    if isinstance(source, Node):
        return source
    return parse_formula(source, words) if isinstance(source, str) else object_tree(source)
