"""
The sides of a line such as ``G.f.: f = g``, and the claims on terms that it comes to.

Each side is claimed, and so is each power of the variable, the negative ones too.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ...text.reading.series_reader import Reader, usual_variable
from ...text.syntax.building import (
    ALWAYS,
    all_of,
    call,
    coefficient_of,
    conjuncts,
    letters,
    rebuilt,
    related,
    symbol,
    times,
    total,
    unused_letter,
)
from ...text.syntax.tokens import is_a_number
from ...text.syntax.tree import FunctionForm, Node
from ...text.terms.lines import Rule

_NAMES = ("indexed", "helper", "symbol")


def with_helpers(node: Node, names: Collection[str]) -> Node:
    """Return a formula that was parsed for terms as one for a series, in which ``names`` are helpers."""
    if node.kind == "symbol":
        if node.value in names:
            return Node("helper", node.value, (), node.place)
        return node._replace(parts=())
    found = node.with_parts(with_helpers(part, names) for part in node.parts)
    if node.kind != "indexed":
        return found
    if node.value == "W" and "W" not in names:
        return found._replace(kind="call", value="lambert_w")
    return found._replace(kind="order" if node.value == "O" and "O" not in names else "helper")


def with_definitions(
    reader: Reader, sides: Sequence[Node], variable: str | None
) -> tuple[dict[str, tuple[Node, str]], list[Node]]:
    """Return the definitions of a line and some formulas, with helpers for the letters that it defines."""
    defined = {name for name in reader.definitions if name != variable}
    definitions = {
        name: (with_helpers(tree, defined - {own}), own)
        for name, (tree, own) in reader.definitions.items()
    }
    return definitions, [with_helpers(side, defined) for side in sides]


def written_sides(what: Node) -> list[Node]:
    """Return the formulas that a line on a generating function has."""
    (formula,) = what.parts
    if formula.kind != "relation":
        return [formula]
    if set(formula.value) != {"="}:
        raise formula.error("an equation was expected")
    return list(formula.parts)


def function_name(what: Node, known: Collection[str]) -> str | None:
    """Return the name that an equation has for the generating function."""
    sides = written_sides(what)
    if what.value.name in known and what.value.name is not None:
        raise what.error(f"{what.value.name} names the generating function, and something else too")
    if what.value.name or len(sides) == 1:
        return what.value.name
    free = [name for name in letters(*sides) if name not in known]
    for node in what.walk():
        is_series = len(node.parts) < 2 and (not node.parts or set(letters(node)) & set(free))
        is_known = node.value in (*known, "W", "O") or is_a_number(str(node.value))
        if node.kind in ("indexed", "helper") and is_series and not is_known:
            return node.value
    # A small letter may also be a parameter in two formulas, each of which is claimed.
    is_equation = what.value.satisfies or any(side.kind == "number" for side in sides)
    alone = [side.value for side in sides if side.kind == "symbol"]
    plain = (name for name in free if name not in "xzt")
    named = [name for name in plain if is_equation or name.isupper() or name in (*alone, "y")]
    return min(named, key=lambda name: not name.isupper(), default=None)


def function_sides(what: Node, name: str | None) -> tuple[str, list[Node]]:
    """Return the name of a generating function, and the formulas that are claimed to be equal."""
    own = name or "A_"

    def as_helper(node: Node) -> Node:
        if node.kind not in _NAMES or node.value != own:
            return node
        return Node("helper", own, () if node.kind == "symbol" else node.parts, node.place)

    sides = [rebuilt(side, as_helper) for side in written_sides(what)]
    is_named = any(node[:2] == ("helper", own) for side in sides for node in side.walk())
    return own, sides if is_named and len(sides) > 1 else [Node("helper", own), *sides]


def series_variable(sides: Sequence[Node], known: Collection[str]) -> str:
    """Return the variable of some formulas: `x`, `z` or `t`, or else their one unknown letter."""
    names = [name for name in letters(*sides) if name not in known]
    return usual_variable(names) or (names[0] if len(names) == 1 else "x")


def coefficient_inside(variable: str, order: Node, formula: Node) -> Node:
    """Return a coefficient of a formula for a series, taken inside its sums."""
    if formula.kind in ("sum", "negative"):
        return formula.with_parts(
            coefficient_inside(variable, order, part) for part in formula.parts
        )
    if formula.kind == "sum over" and formula.value != variable:
        return formula.with_parts(
            [coefficient_inside(variable, order, formula.parts[0]), *formula.parts[1:]]
        )
    for i, part in enumerate(formula.parts if formula.kind == "product" else ()):
        if part.kind == "sum over" and not formula.value[i] and part.value not in letters(formula):
            body = formula.with_parts([*formula.parts[:i], part.parts[0], *formula.parts[i + 1 :]])
            return coefficient_inside(variable, order, part.with_parts([body, *part.parts[1:]]))
    return coefficient_of(variable, order, formula)


def _new_index(claim: Node, choices: str) -> Node:
    """Return a letter for the exponent of the variable, which a claim has for nothing else."""
    form, names = claim.parts[0].value, (node.value for node in claim.walk())
    taken = [name for name in names if isinstance(name, str)]
    return symbol(unused_letter([*taken, *letters(form.position or ALWAYS)], choices))


def _term(form: FunctionForm, variable: str, j: Node, formula: Node) -> Node:
    """Return term `j \\geq 0` of the sequence that has this generating function."""
    coefficient = coefficient_inside(variable, j, formula)
    return times(call("factorial", j), coefficient) if form.exponential else coefficient


def rules_of_series(
    claim: Node, name: str, function: str, sides: Sequence[Node], variable: str
) -> list[Rule]:
    """Return the claims on terms for equal ``sides``, given the names of the sequence and its ``function``."""
    form, n, (first, *others) = claim.parts[0].value, _new_index(claim, "nmN"), sides
    arguments = [part[:2] for part in first.parts]
    is_plain = first[:2] == ("helper", function) and arguments in ([], [("symbol", variable)])
    left = Node("indexed", name, (n,)) if is_plain else coefficient_inside(variable, n, first)
    rules = []
    for side in others:
        right = coefficient_inside(variable, n, side)
        term = _term(form, variable, n, side) if is_plain else right
        rules.append(Rule(left, term, related(n, ">=", 0), ALWAYS))
        rules.append(Rule(left, right, related(n, "<", 0), ALWAYS))
    return rules


def _is_name(side: Node, known: Collection[str]) -> bool:
    """Return whether a side only names a series, as ``g``, ``g(x)``, ``G(k, x)`` or ``g_k(x)`` do."""
    head, *rest = side.parts if side.kind == "product" and not any(side.value) else [side]
    arguments = [*(() if head.kind == "symbol" else head.parts), *rest]
    is_unknown = head.kind in _NAMES and head.value not in known and not is_a_number(head.value)
    is_call = not rest or (head.kind == "indexed" and len(rest) == 1 and rest[0].value in known)
    return is_unknown and is_call and all(part.kind in ("symbol", "number") for part in arguments)


def rules_of_line(claim: Node, name: str, known: Collection[str]) -> list[Rule]:
    """Return the claims on entries for the generating function of a column, a row or a diagonal."""
    what, condition = claim.parts
    form, position = what.value, what.value.position
    sides, own = written_sides(what), letters(position)
    variable = series_variable(sides[-1:], [*own, *known])
    if len(sides) > 1 and _is_name(sides[0], [*known, *own, variable, name]):
        sides = sides[1:]
    j = _new_index(claim, "km" if form.line == "row" else "nm")
    n, k = {"column": (j, position), "row": (position, j), "diagonal": (total(j, position), j)}[
        form.line
    ]
    stated = conjuncts(condition)
    entry, usual = Node("indexed", name, (n, k)), related(position, ">=", 0)
    rules = []
    for side in sides:
        term, is_natural = _term(form, variable, j, side), related(j, ">=", 0)
        rules.append(Rule(entry, term, all_of(*stated, is_natural, related(k, "<=", n)), usual))
        if form.line != "diagonal":
            rules.append(Rule(entry, term, all_of(*stated, is_natural, related(k, ">", n)), usual))
        below = all_of(*stated, related(j, "<", 0))
        rules.append(Rule(entry, coefficient_inside(variable, j, side), below, usual))
    return rules
