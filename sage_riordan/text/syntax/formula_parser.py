"""
The parser's rules for formulas.

Juxtaposition is a product. Where people read it in two ways, as in ``1/2x``, the parser refuses
to choose. ::

    formula = product {("+" | "-") product}
    product = signed {["*" | "/"] signed}
    signed  = {"+" | "-"} atom {"!"} ["^" signed]
    atom    = number | name | call | "(" formula ")"
"""

from __future__ import annotations

from sage.rings.integer_ring import ZZ

from ...base.support.options import options
from .building import number, times
from .cursor import Cursor
from .function_table import BY_NAME
from .tokens import BRACKETS, Token
from .tree import Node
from .vocabulary import WITH_PARAMETERS

STARTS = ("number", "symbol", "constant", "call", "helper", "indexed", "frac", "pfq", *BRACKETS)
_ROUNDING = {"\u230a": "floor", "\u2308": "ceiling"}
#: The functions that LaTeX writes between their arguments, as in ``{n \choose k}``.
_INFIX = {"choose": "binomial", "brace": "Stirling2", "brack": "stirling_number1"}


class FormulaParser(Cursor):
    """The rules that formulas for series and for terms share."""

    def formula(self) -> Node:
        """Return a sum of products."""
        terms = [self.product()]
        while self.next.kind in ("+", "-"):
            terms.append(self.product())
        return terms[0] if len(terms) == 1 else Node("sum", None, tuple(terms), terms[0].place)

    def product(self) -> Node:
        """Return a product of factors, of which some may divide."""
        factors, divides = [self.signed()], [False]
        while (sign := self.take("*", "/", "\\")) or self.is_factor_next():
            if sign is not None and sign.kind == "\\":
                quotient = Node("product", (*divides, True), (*factors, self.signed()), sign.place)
                factors, divides = [Node("call", "floor", (quotient,), sign.place)], [False]
                continue
            if sign is None:
                self._check_juxtaposition(divides[-1])
            factors.append(self.signed())
            divides.append(sign is not None and sign.kind == "/")
        if len(factors) == 1:
            return factors[0]
        return Node("product", tuple(divides), tuple(factors), factors[0].place)

    def is_factor_next(self) -> bool:
        """Return whether the product goes on without a sign."""
        return self.next.kind in STARTS

    def _check_juxtaposition(self, after_division: bool) -> None:
        token = self.next
        is_spaced = token.place.text[token.place.position - 1].isspace()
        is_apart = is_spaced or self.tokens[self.index - 1].kind in ("}", ")", "symbol")
        is_base = token.kind == "number" and is_apart and self.ahead(1).kind == "^"
        # Everyone reads 1/(n+1) binomial(2n, n) and n! 2^n as products of two factors.
        if self.words.of_terms and (
            token.kind in ("call", "helper", "indexed")
            or (token.kind == "[" and is_spaced)
            or (is_base and not after_division)
        ):
            return
        if token.kind == "number":
            raise token.place.error("a number here is ambiguous; is a ^ or a * missing?")
        if after_division:
            raise token.place.error(
                "a/bc is ambiguous: it may mean (a/b)*c or a/(b*c); add brackets or a *"
            )

    def signed(self) -> Node:
        """Return a power with the signs before it."""
        with self.nested():
            if not (sign := self.take("+", "-")):
                return self._power()
            node = self.signed()
            return Node("negative", None, (node,), sign.place) if sign.kind == "-" else node

    def is_factorial_next(self) -> bool:
        """Return whether the next token is the mark of a factorial."""
        return self.words.of_terms and self.next.kind == "!"

    def _power(self) -> Node:
        base = self.with_primes(self.written_operation() or self.atom())
        while self.is_factorial_next():
            place, self.index = self.next.place, self.index + 1
            name = "double_factorial" if self.take("!") else "factorial"
            base = Node("call", name, (base,), place)
        if not (hat := self.take("^")):
            return base
        exponent = self.signed()
        is_bare = self.tokens[self.index - 1].kind not in BRACKETS.values()
        if is_bare and self.next.kind == "symbol" and self._may_join(base, exponent):
            raise self.next.place.error("this exponent is ambiguous; put it in brackets")
        return Node("power", None, (base, exponent), hat.place)

    def _may_join(self, base: Node, exponent: Node) -> bool:
        """Return whether the next letter may be part of the exponent, as in ``(1-x)^-2r``."""
        place = self.next.place
        touches = not place.text[place.position - 1].isspace()
        if base.kind in ("constant", "number"):
            return touches or not self.words.of_terms
        is_parameter = self.next.value not in ("x", "X", "z", "t")
        return touches and (exponent.kind == "negative" or (is_parameter and base.kind == "sum"))

    def in_bracket(self) -> Node:
        """Return a formula where it may have cases."""
        return self.formula()

    def group(self) -> Node:
        """Return the formula in a bracket."""
        opening, self.index = self.next, self.index + 1
        node = self.in_bracket()
        if infix := self.take(*_INFIX):
            node = Node("call", _INFIX[infix.kind], (node, self.formula()), infix.place)
        elif self.words.of_terms and self.take_phrase("mod", "%"):
            node = Node("call", "mod", (node, self.formula()), opening.place)
        self.expect(BRACKETS[opening.kind], "a closing bracket")
        if opening.kind in _ROUNDING:
            return Node("call", _ROUNDING[opening.kind], (node,), opening.place)
        return node

    def written_operation(self) -> Node | None:
        """Return a derivative or an integral that starts with a word, if one is next."""
        return None

    def with_primes(self, found: Node) -> Node:
        """Return an atom, or the derivative that primes after it make of it."""
        return found

    def atom(self) -> Node:
        """Return a number, a name, a call or a bracket."""
        if self.next.kind in BRACKETS:
            return self.group()
        token = self.take(*STARTS)
        if token is None:
            raise self.unexpected("a number, a name or a bracket")
        if token.kind == "frac":
            return Node("product", (False, True), (self.operand(), self.operand()), token.place)
        if token.kind == "pfq":
            return self._pfq(token)
        # As in Bell_n or Fibonacci^2(n), a function that may have one argument is mostly read as others are.
        is_unary = (token.value, 1) in BY_NAME and not self.is_list_next()
        if token.kind == "call" and token.value in WITH_PARAMETERS and not is_unary:
            return Node("call", token.value, self._several_arguments(token), token.place)
        if token.kind in ("call", "helper"):
            return self._call(token)
        if token.kind == "number" and not self.words.of_terms and self.take("!"):
            if token.value not in ZZ or token.value > options.max_digits // 5:
                raise token.place.error("this factorial is not of an integer within the limit")
            return Node("number", ZZ(token.value).factorial(), (), token.place)
        return Node(token.kind, token.value, self._bracket_after(token), token.place)

    def _several_arguments(self, token: Token) -> tuple[Node, ...]:
        if token.place.text[token.place.position] == "\\" and token.value == "binomial":
            return self.operand(), self.operand()
        return self.arguments()

    def is_list_next(self) -> bool:
        """Return whether a bracket follows that is empty, or has a comma of its own."""
        if self.next.kind not in BRACKETS:
            return False
        kinds = [token.kind for token in self.own_tokens(self.index)]
        return not kinds or "," in kinds or ";" in kinds

    def arguments(self) -> tuple[Node, ...]:
        """Return the formulas, and lists of formulas, in a bracket."""
        opening = self.take(*BRACKETS)
        if opening is None:
            raise self.unexpected("a bracket with the arguments")
        found: list[Node] = []
        while not self.take(BRACKETS[opening.kind]):
            if found and not self.take(",", ";"):
                raise self.unexpected("a comma or a closing bracket")
            with self.nested():
                found.append(self.argument())
        return tuple(found)

    def argument(self) -> Node:
        return Node("list", None, self.arguments()) if self.is_list_next() else self.formula()

    def _pfq(self, token: Token) -> Node:
        (p, q), given = token.value, self.arguments()
        flat = [item for part in given for item in (part.parts if part.kind == "list" else [part])]
        if len(flat) != p + q + 1:
            raise token.place.error(f"{p}F{q} takes {p + q} parameters, and then its argument")
        lists = (Node("list", None, tuple(part)) for part in (flat[:p], flat[p:-1]))
        return Node("call", "hypergeometric", (*lists, flat[-1]), token.place)

    def operand(self) -> Node:
        """Return one number or letter, or a bracket: what LaTeX takes for an argument."""
        if self.next.kind in BRACKETS:
            return self.group()
        if token := self.take("number", "symbol", "constant"):
            return Node(token.kind, token.value, (), token.place)
        raise self.unexpected("an argument in brackets")

    def _bracket_after(self, token: Token) -> tuple[Node, ...]:
        """Return the names in each term of a bracket after a symbol, which may be a call."""
        if token.kind != "symbol" or self.next.kind not in ("(", "["):
            return ()
        terms: list[list[Node]] = [[]]
        depth = 0
        for i in range(self.index, self.partners[self.index]):
            before, inner = self.tokens[i - 1], self.tokens[i]
            depth += (inner.kind in BRACKETS) - (inner.kind in BRACKETS.values())
            if depth == 1 and inner.kind in ("+", "-") and before.kind not in (*"^*/([+-",):
                terms.append([])
            elif inner.kind in ("symbol", "helper"):
                terms[-1].append(Node(inner.kind, inner.value))
        return (Node("sum", None, tuple(times(*term) for term in terms)),)

    def _call(self, token: Token) -> Node:
        kind, name, start = token.kind, token.value, self.index
        exponent = self._raised() if self.take("^") else None
        if kind == "helper" and self.next.kind not in ("(", "["):
            self.index = start
            return Node(kind, name, (), token.place)
        if exponent is not None and exponent.kind == "negative":
            inverse = self.words.function(f"arc{name}")
            if kind != "call" or inverse is None or exponent.parts[0].value != 1:
                raise token.place.error(f"{name}^-n(...) is ambiguous; write 1/{name}(...)^n")
            name, exponent = inverse, None
        is_latex_root = name == "sqrt" and token.place.text[token.place.position] == "\\"
        is_bare, has_index = self.next.kind not in BRACKETS, is_latex_root and self.next.kind == "["
        if self.words.of_terms:
            self.take("_")  # as in Bell_n
        argument = self.operand()
        if has_index:
            root = Node("product", (False, True), (number(ZZ.one()), argument), token.place)
            return Node("power", None, (self.operand(), root), token.place)
        goes_on = self.next.kind in ("symbol", "constant", "helper", "^", *BRACKETS)
        if is_bare and goes_on and not is_latex_root:
            raise token.place.error(f"the argument of {name} is ambiguous; put it in brackets")
        is_order = name == "O" and kind == "call"
        node = Node("order" if is_order else kind, name, (argument,), token.place)
        return node if exponent is None else Node("power", None, (node, exponent), token.place)

    def _raised(self) -> Node:
        sign = self.take("-")
        node = self.operand()
        return Node("negative", None, (node,), sign.place) if sign else node
