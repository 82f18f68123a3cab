"""A formula line as rules: each is an equation, a congruence or an inequality, with the condition under which it is claimed."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Callable, NamedTuple

from ..syntax.building import ALWAYS, all_of, conjuncts, letter_form, links, minus, related, unless
from ..syntax.line_parser import parse_line
from ..syntax.sum_parser import formula_tree
from ..syntax.tokens import is_a_number
from ..syntax.tree import Node
from ..syntax.vocabulary import LETTER_MEANINGS, Vocabulary

#: The kinds of claim that are neither a formula nor a chain of formulas.
NO_FORMULAS = ("function", "hankel", "positive", "periodic", "congruence", "iff", "all")


class Rule(NamedTuple):
    """
    That ``left`` equals ``right`` where ``condition`` holds; or that they stand in another ``relation``.

    A rule that the package has derived brings the bounds that are ``usual`` for its indices.
    Those of any other follow from its form.
    """

    left: Node
    right: Node
    condition: Node = ALWAYS
    usual: Node | None = None
    relation: Node | None = None

    @property
    def claim(self) -> Node:
        return self.relation or related(self.left, "=", self.right)

    @property
    def sides(self) -> tuple[Node, Node]:
        return self.left, self.right

    def mapped(self, change: Callable[[Node], Node]) -> Rule:
        """Return the rule with each of its trees changed."""
        return Rule._make(tree and change(tree) for tree in self)


def statement_of(source: object, words: Vocabulary) -> Node:
    """Return the ``statement`` of a line that is text, or an equation of Sage or of SymPy."""
    if isinstance(source, str):
        return parse_line(source, words)
    if isinstance(source, Node) and source.kind in ("statement", "claim"):
        return source if source.kind == "statement" else Node("statement", None, (source,))
    return Node("statement", None, (Node("claim", None, (formula_tree(source, words), ALWAYS)),))


def claims_in(statement: Node) -> list[Node]:
    return [clause for clause in statement.parts if clause.kind == "claim"]


def subject_name(trees: Iterable[Node], arity: int, others: Collection[str] = ()) -> str | None:
    """Return the name of the sequence or the array that a line speaks of, if it names one."""
    trees = list(trees)
    nodes = [node for tree in trees for node in tree.walk()]
    heads = [node.parts[0] for node in nodes if node.kind == "claim"]
    first_sides = [head.parts[0] for head in heads if head.kind == "relation"]

    def names(among: Iterable[Node]) -> list[str]:
        found = (n.value for n in among if n.kind == "indexed" and len(n.parts) == arity)
        return [name for name in found if name not in others]

    everywhere = names(nodes)
    for usual in ("a",) if arity == 1 else ("T", "a"):
        if usual in everywhere:
            return usual
    letters_first = sorted(
        [*names(first_sides), *everywhere],
        key=lambda name: (is_a_number(name), (name, arity) in LETTER_MEANINGS),
    )
    return next(iter(letters_first), None)


def is_subject(node: Node, name: str | None) -> bool:
    return node.kind == "indexed" and node.value == name


def is_equation(claim: Node) -> bool:
    """Return whether what is claimed is a chain of equations."""
    return claim.kind == "relation" and set(claim.value) == {"="}


def is_on_terms(claim: Node) -> bool:
    """Return whether what is claimed is a relation between terms, and not one of growth or one in words."""
    return claim.kind in ("congruence", "iff", "all") or (
        claim.kind == "relation" and "~" not in claim.value
    )


def sides_of(claim: Node) -> tuple[Node, Node]:
    """Return the two sides of a relation, or of the congruence in a claim on residues."""
    left, right, *_ = claim.parts[0].parts if claim.kind == "iff" else claim.parts
    return left, right


def relations_of(claim: Node) -> list[Rule]:
    """Return a rule for each link of a chain that is no plain equation, or for a claim on residues."""
    what, condition = claim.parts
    if what.kind == "relation":
        return [
            Rule(a, b, condition, None, None if s == "=" else related(a, s, b))
            for a, s, b in links(what)
        ]
    return [Rule(*sides_of(own), condition, None, own) for own in conjuncts(what)]


def rules_of(claim: Node, name: str | None) -> list[Rule]:
    """Return the equations in a chain. Each side is held against the first, or each entry against the last."""
    what, condition = claim.parts
    if not is_equation(what):
        raise what.error("an equation was expected; a congruence or an inequality defines nothing")
    *sides, last = what.parts
    if all(is_subject(side, name) for side in sides):  # as in a(0) = a(1) = 1
        pairs = [(side, last) for side in sides]
    else:
        pairs = [(sides[0], side) for side in what.parts[1:]]
    rules = []
    for left, right in pairs:
        if right.kind != "cases" or right.value != "partial":
            rules.append(Rule(left, right, condition))
            continue
        earlier: list[Node] = []
        for value, case in zip(right.parts[::2], right.parts[1::2]):
            rules.append(Rule(left, value, all_of(condition, case, *map(unless, earlier))))
            earlier.append(case)
    return rules


def stated_start(condition: Node, letter: str) -> int | None:
    """Return `m` for a condition that says no more than that ``letter`` is at least `m`."""
    starts = []
    for part in conjuncts(condition):
        is_simple = part.kind == "relation" and part.value in (("<",), ("<=",), (">",), (">=",))
        form = letter_form(minus(*part.parts)) if is_simple else None
        if (
            form is None
            or set(form) - {"", letter}
            or (form.get(letter, 0) > 0) != (part.value[0][0] == ">")
            or letter not in form
        ):
            return None
        root = -form.get("", 0) / form[letter]
        starts.append(int(root.ceil() if "=" in part.value[0] else root.floor() + 1))
    return max(starts, default=None)
