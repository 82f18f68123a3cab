"""
The parser's rules for formula lines: claims with their ranges, given values and definitions. ::

    line   = item {("," | ";" | "." | "and" | "with" | "where") item}
    item   = {heading} (chain [cases] | claim | function | hankel | named series | range | initial values)
    range  = ["for" | "if"] condition | "for all" ["integers" | "natural numbers"] name {"," name}
    chain  = formula {sign formula}

:mod:`.relation_parser` has the ``claim``: a congruence, or an inequality in words.

A range belongs to the last claim before it that has its letters, and to those that "and" joins to
that one. If there is none, or if a colon follows the range, it belongs to the claims after it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from .building import ALWAYS, all_of, letter_form, letters, number, related, symbol, unless
from .clause_parser import GENERATING_FUNCTION
from .condition_parser import ENDS, integers_from
from .cursor import within_the_stack
from .relation_parser import RelationParser
from .title_parser import NEUTRAL
from .tree import FunctionForm, Node
from .vocabulary import LETTER_MEANINGS, Vocabulary

HEADINGS = (
    "conjecture|conjectured|conjectural|conjecturally|empirical|empirically|recurrence|formula",
    "d - finite",
    "p - recursive",
    "to be",
    "the? boundary condition|conditions",
    "also|equivalently|explicitly|hence|thus|then|let",
    ":",
    *NEUTRAL,
)
_JOINTS = (",|;|.", "and|with|where")
_BY_ROWS = ("read by rows", "( read by rows )")
_FOR_ALL = "for all|every|each|any?"
_RANGE_WORDS = (_FOR_ALL, "if", "when")
_EXCEPTIONS = ("except for|if|when|at?", "unless")
#: The functions that a range may have, if no word announces it.
_OF_RANGES = ("floor", "ceiling", "mod", "min", "max", "abs", "isprime")
_LINES = "column|row|diagonal"
#: The least of the numbers that these words name. The integers have none.
_NUMBERS = {
    "natural number|numbers": 0,
    "nonnegative integer|integers": 0,
    "non - negative integer|integers": 0,
    "positive integer|integers": 1,
    "integer|integers": None,
}
_INITIAL_VALUES = "the? initial|starting|first value|values|term|terms|condition|conditions :?"
_EXPANSION = "the? power|taylor? series? expansion of :?"
_SATISFIES = (
    ",? that|which? satisfies|satisfying the? functional|differential|algebraic? equation? :?"
)
_FUNCTIONS = {
    "the? bivariate? e.g.f.": True,
    "the? bivariate? exponential bivariate? generating function": True,
    **{f"the? bivariate? {words}": False for words in GENERATING_FUNCTION},
}


class Item(NamedTuple):
    """A clause of a line, and the words before it."""

    node: Node
    joint: str
    is_range: bool = False


def _is_linear(side: Node) -> bool:
    """Return whether a side of a relation is a linear form, or the remainder of one."""
    is_remainder = side[:2] == ("call", "mod")
    return letter_form(side.parts[0] if is_remainder else side) is not None


def _is_property(relation: Node) -> bool:
    return (
        relation.parts[0][:2] == ("call", "isprime") and relation.parts[0].parts[0].kind == "symbol"
    )


def _has_named_number(relation: Node) -> bool:
    """Return whether a relation has more than a range would: a named number, or a letter in an exponent."""
    return any(
        letters(node.parts[1])
        if node.kind == "power"
        else node.kind == "call" and node.value not in _OF_RANGES
        for node in relation.walk()
    )


class LineParser(RelationParser):
    """The rules for a whole line."""

    #: The words that may stand before a clause.
    headings: Sequence[str] = HEADINGS
    _expects_claim = False

    @classmethod
    def knowing_its_series(cls, text: str, words: Vocabulary) -> LineParser:
        """Return the parser of a text, whose helpers include the series that the text defines."""
        parser = cls(text, words)
        series = [name for name, is_series in parser.defined_names().items() if is_series]
        return cls(text, words._replace(helpers=[*words.helpers, *series])) if series else parser

    def _line_of_array(self) -> tuple[str, Node] | None:
        """Return the kind and the index in "of column k", "k-th column" and the like."""
        self.take_phrase("of|for? the?")
        if self.take_phrase("columns have"):
            return "column", symbol("k")
        if self.sees(_LINES):
            kind = self.take_word().lower()
            if self.next.kind == "symbol" and self.ahead(1).kind == "=":
                self.index += 2
            return kind, self.operand()
        index = self.operand()
        if self.take_phrase("-? th") and self.sees(_LINES):
            return self.take_word().lower(), index
        return None

    def _function(self) -> Node | None:
        """Return the start of ``G.f.: ...`` and of its variants, without the formula."""
        place, line = self.next.place, self.attempt(self._line_of_array)
        self.take_phrase("has")
        is_expansion = self.take_phrase(_EXPANSION)
        if not (words := self.take_phrase(*_FUNCTIONS)):
            return Node("function", FunctionForm(False), (), place) if is_expansion else None
        line = line or self.attempt(self._line_of_array)
        self.take_phrase("of|for the? triangle|array|sequence")
        self.take_phrase("is? given by", "is")
        self.take_phrase(":|=")
        name = self.attempt(self._function_name)
        satisfies = bool(self.take_phrase(_SATISFIES))
        self.take_phrase("is", _EXPANSION)
        kind, position = line or (None, None)
        form = FunctionForm(_FUNCTIONS[words], name, kind, position, satisfies)
        return Node("function", form, (), place)

    def _function_name(self) -> str | None:
        head = self.head()
        if head and self.sees(f"= {head[0].lower()} ("):  # as in G = G(z)
            self.take("=")
            head = self.head()
        return head[0] if head and self.sees(_SATISFIES, "is") else None

    def _function_claim(self, function: Node) -> Node:
        """Return a claim on a generating function, given its start."""
        formula = self.relation()
        if self.take_phrase(",? in powers of"):
            variable = self.operand()
            if letters(formula) != [variable.value] and variable.value != "x":
                raise variable.error("the formula must be in this letter alone, or in x")
        return function.with_parts([formula])

    def _opened_list(self) -> str | None:
        """Take an opening bracket of any shape, if one is next, and return the one that closes it."""
        return next((pair[1] for pair in ("[]", "()", "{}") if self.take(pair[0])), None)

    def _list_of_values(self) -> Node | None:
        """Return a list such as ``[1, 2, 4, ...]``, whose brackets may be left out."""
        closing = self._opened_list()
        values: list[Node] = []
        while not values or (values[-1].kind != "dots" and self.take(",")):
            values.append(Node("dots") if self.take("...") else self.formula())
        is_list = len(values) > 2 and not letters(*values) and (not closing or self.take(closing))
        return Node("list", None, tuple(values)) if is_list else None

    def _hankel(self) -> Node | None:
        place = self.next.place
        if not self.take_phrase("the? hankel transform"):
            return None
        self.take_phrase("of this|the sequence", "of a ( n )", "of a")
        self.take_phrase("is? given by", "is equal to", "is|=|:|equals")
        self.take_phrase("the sequence", "a|an")
        if self.next.kind == "(" and self.is_list_next():
            parameters = self.arguments()
            if not self.take_phrase("somos -? 4 sequence?"):
                raise self.unexpected("the words 'Somos-4 sequence'")
            return Node("hankel", "somos", parameters, place)
        if self.take_phrase("somos -? 4 sequence?"):
            return Node("hankel", "somos", self.arguments() if self.is_list_next() else (), place)
        if values := self.attempt(self._list_of_values):
            return Node("hankel", None, (values,), place)
        is_equation = self.take_phrase("satisfies :?")
        found = self.relation()
        if is_equation and found.kind != "relation":
            raise self.unexpected("an equation")
        return Node("hankel", "satisfies" if is_equation else None, (found,), place)

    def _chain(self) -> Node:
        found = self.relation()
        last = found.parts[-1] if found.kind == "relation" else found
        _, point, decimals = self.tokens[self.index - 1].text.partition(".")
        is_chain = found.kind == "relation" and found.value == ("=", "=")
        if is_chain and last.kind == "number" and point and self.take("..."):  # c = 1/e = 0.3678...
            digits = Node("digits", (last.value, len(decimals)), (found.parts[1],), last.place)
            return found._replace(value=("=",), parts=(found.parts[0], digits))
        if cases := self.attempt(lambda: self.cases(last)):
            return found.with_parts([*found.parts[:-1], cases]) if found is not last else cases
        self.take_phrase(",? as n - > infinity", ",? as n tends to infinity")
        return found

    def plain_range(self) -> Node | None:
        """Return a condition that no word announces: an inequality or a remainder, on letters alone."""
        if self.next.kind in ("indexed", "helper") or self.next.value == "sum":
            return None
        start, found = self.index, self.condition()
        if self.sees("iff|only", "if and only"):
            return None
        has_factorial = any(token.kind == "!" for token in self.tokens[start : self.index])
        nodes = list(found.walk())
        if any(node.kind in ("indexed", "helper", "sum over", "coefficient") for node in nodes):
            return None
        relations = [node for node in nodes if node.kind == "relation"]
        if any(map(_has_named_number, relations)):
            return None
        for relation in relations:  # these are claims: n mod 2 = (1 - (-1)^n)/2, n!=n*(n-1)!, 0!=1
            is_plain = letters(relation) and all(map(_is_linear, relation.parts))
            may_be_equation = relation.value == ("=",) or (
                has_factorial and relation.value == ("!=",)
            )
            if may_be_equation and not is_plain and not _is_property(relation):
                return None
        is_equation = found.kind == "relation" and set(found.value) == {"="}
        is_range = not is_equation or found.parts[0][:2] == ("call", "mod") or _is_property(found)
        return found if is_range else None

    def _all_values(self, kind: str | None) -> Node | None:
        """Return the range of ``n`` or ``n, k`` after "for all", and a ``kind`` of numbers if any."""
        names = self.listed_letters()
        if not names or self.next.kind not in (*ENDS, ":") or self.sees("is|even|odd|not|mod|or"):
            return None
        if kind is not None:
            return integers_from(names, _NUMBERS[kind])
        # A bare letter keeps its usual values, but k is then not held below n.
        return integers_from(names, 0) if sorted(letters(*names)) == ["k", "n"] else ALWAYS

    def announced_range(self) -> Node | None:
        """Return a range with the words that announce it."""
        if self.take_phrase(*_EXCEPTIONS):
            return unless(self.condition())
        if not (words := self.take_phrase(*_RANGE_WORDS)):
            return None
        if words != _FOR_ALL:
            return self.condition()
        kind = self.take_phrase(*_NUMBERS)
        if (found := self.attempt(partial(self._all_values, kind))) is not None:
            return found
        found = self.condition()
        if kind is None or _NUMBERS[kind] is None:
            return found
        raise found.error("say either which numbers these are, or their range")

    def _initial_values(self, name: str | None) -> list[Node] | None:
        """Return the equations for ``2, 5`` after "initial values". The sequence has this ``name``."""
        closing = self._opened_list()
        values = [self.formula()]
        while self.sees(",|and") and self.ahead(1).kind in ("number", "-"):
            self.take_word()
            values.append(self.formula())
        if name is None or (closing and not self.take(closing)) or self.next.kind not in ENDS:
            return None
        return [related(Node("indexed", name, (number(n),)), "=", c) for n, c in enumerate(values)]

    def _clause_item(self, joint: str) -> Item:
        while self.take_phrase(*self.headings, "with"):
            pass
        found = self.announced_range()
        if found is None and not self._expects_claim:
            found = self.attempt(self.plain_range)
        if found is not None:
            return Item(found, ":" if self.take(":") else joint, True)
        self._expects_claim = False
        if self.take_phrase("is? totally positive"):
            return Item(Node("positive"), joint)
        if function := self.attempt(self._function):
            return Item(self._function_claim(function), joint)
        found = self._hankel() or self.attempt(self.named_series) or self.relation_claim()
        return Item(found or self._chain(), joint)

    def _drop_outer_braces(self) -> None:
        """Step into the braces around all equations of a line, as Maple and Mathematica have them."""
        last = len(self.tokens) - 2
        if self.next.kind == "{" and self.partners.get(0) == last and self.has_condition_next():
            self.tokens[last], self.index = self.tokens[-1], 1

    def items(self, opens_with_claim: bool, start: int = 0) -> Iterator[Item]:
        """Iterate over the clauses. With ``opens_with_claim``, the first is no range unless a word announces one."""
        self.index, self._expects_claim = start, opens_with_claim
        self._drop_outer_braces()
        joint, sequences = ".", (token.value for token in self.tokens if token.kind == "indexed")
        sequence = next(sequences, None)
        while self.next.kind != "end":
            values = None
            if self.take_phrase(_INITIAL_VALUES):
                values = self.attempt(partial(self._initial_values, sequence))
            found = [Item(value, joint) for value in values or ()] or [self._clause_item(joint)]
            yield from found
            item = found[-1]
            if item.node.kind == "relation" and _is_definition(item):  # c = ... is the g.f. of ...
                name = item.node.parts[0].value
                if named := self.attempt(partial(self.description, name, self.next.place)):
                    yield Item(named, joint)
            joint = ""
            while self.sees(*_JOINTS, *_BY_ROWS):
                word = "," if self.take_phrase(*_BY_ROWS) else self.take_word().lower()
                joint = word if joint not in (";", ".") or word == "where" else joint
            is_range = self.sees(*_RANGE_WORDS, *_EXCEPTIONS) or self.next.kind == "("
            if not (joint or is_range or item.is_range or self.next.kind == "end"):
                raise self.unexpected("the end of the formula")


def _scope(items: list[Item], position: int, known: Collection[str]) -> list[int]:
    """Return the positions of the claims that the range at ``position`` belongs to."""
    wanted = set(letters(items[position].node)) - set(known)

    def shared(item: Item) -> set[str]:
        named = item.node.value.position if item.node.kind == "function" else None
        own = letters(item.node, *([named] if named else []))
        return set() if item.is_range or _is_definition(item) else wanted & set(own)

    claims = [i for i, item in enumerate(items) if shared(item)]
    claims = [i for i in claims if shared(items[i]) == wanted] or claims
    before, after = [i for i in claims if i < position], [i for i in claims if i > position]
    if after and (not before or items[position].joint in (":", ";", ".")):
        ends = [i for i in range(after[0] + 1, len(items)) if items[i].joint in (";", ".", ":")]
        return [i for i in after if not ends or i < ends[0]]
    scope = before[-1:]
    while scope and items[scope[0]].joint == "and" and scope[0] - 1 in before:
        scope.insert(0, scope[0] - 1)
    return scope


def _with_term_definitions(items: list[Item]) -> list[Item]:
    """Return the items of a line that ends in ``where a(n) = ..., b(n, k) = ...``, with those as definitions."""
    first = next((i for i, item in enumerate(items) if item.joint == "where"), len(items))
    found = items[:first]
    for item in items[first:]:
        if (
            item.is_range
            or item.joint not in ("where", ",")
            or item.node[:2] != ("relation", ("=",))
        ):
            return items
        head, body = item.node.parts
        if head.kind == "indexed":
            arguments = tuple(part.value for part in head.parts if part.kind == "symbol")
            # With no cases, as in "where a(n) = 2*a(n-1)", a recurrence would have no start.
            is_recursive = body.kind != "cases" and any(
                node[:2] == head[:2] for node in body.walk()
            )
            is_known = (head.value, len(arguments)) in LETTER_MEANINGS
            if len(set(arguments)) < len(head.parts) or is_recursive or is_known:
                return items
            item = item._replace(
                node=Node("term definition", (head.value, arguments), (body,), head.place)
            )
        found.append(item)
    return found


def _is_definition(item: Item) -> bool:
    """Return whether an item gives a series, a sequence or a letter its meaning."""
    node = item.node
    if item.is_range or node.kind != "relation" or node.value != ("=",):
        return node.kind in ("named series", "term definition", "shape")
    return node.parts[0].kind in ("symbol", "helper") and item.joint in (
        "where",
        "with",
        "and",
        ",",
    )


def _relates_numbers(claim: Node) -> bool:
    """Return whether a claim is a relation or a congruence with no letter."""
    return claim.kind in ("relation", "congruence") and not letters(claim)


def _ranges(items: list[Item], known: Collection[str]) -> dict[int, list[Node]]:
    """Return the ranges of each claim, by its position."""
    ranges: dict[int, list[Node]] = defaultdict(list)
    claims = [i for i, item in enumerate(items) if not (item.is_range or _is_definition(item))]
    for position, (node, _, is_range) in enumerate(items):
        if not is_range or node == ALWAYS:
            continue
        scope = _scope(items, position, known)
        is_triangle = node.kind == "relation" and letters(node) == ["k", "n"]
        if not scope and not is_triangle:
            # A claim in words, as on a Hankel transform, speaks of n without naming it.
            # One between numbers is the same on any range.
            is_idle = len(claims) == 1 and letters(node) and _relates_numbers(items[claims[0]].node)
            if letters(node) != ["n"] and not is_idle:
                raise node.error("this range belongs to no claim of the line")
            scope = claims[:1]
        for i in scope:
            ranges[i].append(node)
    return ranges


def _definition(item: Item, others: Iterable[Item]) -> Node:
    """Return the clause of a definition. One that nothing uses may be a claim, which must not be lost."""
    head, body = item.node.parts
    trees = [other.node for other in others]
    called = (n.value for tree in trees for n in tree.walk() if n.kind in ("helper", "indexed"))
    names = {*called, *letters(*trees)}
    if item.joint != "where" and head.value not in names:
        raise head.error(
            f"this defines {head.value}, which the line does not use; "
            "if it is a claim, put a semicolon before it"
        )
    arguments = tuple(letters(*head.parts)) if head.kind == "helper" else ()
    return Node("definition", (head.value, arguments), (body,), head.place)


def _items(text: str, words: Vocabulary, kind: type[LineParser]) -> list[Item]:
    """Return the clauses of a line, of which one at least is a claim."""
    parser = kind.knowing_its_series(text, words)
    for opens_with_claim in (False, True):
        items = list(parser.items(opens_with_claim))
        items = _with_term_definitions(items) if words.defines_terms else items
        if not all(item.is_range or _is_definition(item) for item in items):
            return items
    raise ValueError("this text claims nothing; give a line such as 'a(n) = 2^n'")


def parse_line(text: str, words: Vocabulary, kind: type[LineParser] = LineParser) -> Node:
    """Return the ``statement`` of a line: its claims, each with its range, and its definitions."""
    with within_the_stack():
        return statement_of_items(_items(text, words, kind), words)


def statement_of_items(items: list[Item], words: Vocabulary) -> Node:
    """Return the ``statement`` of some clauses, with each range beside its claims."""
    ranges = _ranges(items, words.names)
    clauses: list[Node] = []
    for i, item in enumerate(items):
        if item.node.kind in ("named series", "shape"):
            clauses.append(item.node)
        elif _is_definition(item):
            is_ready = item.node.kind == "term definition"
            found = item.node if is_ready else _definition(item, [*items[:i], *items[i + 1 :]])
            if any(c.kind.endswith("definition") and c.value[0] == found.value[0] for c in clauses):
                raise found.error(f"{found.value[0]} is defined twice")
            clauses.append(found)
        elif not item.is_range:
            clauses.append(Node("claim", None, (item.node, all_of(*ranges[i])), item.node.place))
    return Node("statement", None, tuple(clauses))
