"""From the ways to write the range of a sum, to one index with two limits for each node."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import partial, reduce

from sage.rings.rational_field import QQ

from .building import (
    ALWAYS,
    LetterForm,
    all_of,
    call,
    conjuncts,
    form_tree,
    letter_form,
    letters,
    minus,
    number,
    sum_over,
    symbol,
    times,
    total,
    unused_letter,
    with_values,
)
from .condition_parser import between
from .tree import Node, Place

_MIRRORED = {">": "<", ">=": "<="}


def _ascending(relation: Node) -> Node:
    """Return a chain of inequalities from its smallest side on."""
    if not all(sign in _MIRRORED for sign in relation.value):
        return relation
    signs = tuple(_MIRRORED[sign] for sign in reversed(relation.value))
    return Node("relation", signs, relation.parts[::-1], relation.place)


def _summed_names(conditions: Sequence[Node]) -> list[str]:
    """Return the indices that the conditions under a sum sign introduce."""
    names: list[str] = []
    for condition in conditions:
        if condition.kind != "relation" or condition.parts[0][:2] == ("call", "mod"):
            continue
        left, right = condition.parts[0], condition.parts[-1]
        if len(condition.parts) > 2:
            names += letters(*condition.parts[1:-1])
        elif not set(letters(condition)) & set(names) or condition.value == ("=",):
            names += letters(left) or letters(right)
    return list(dict.fromkeys(names))


def _limit(chain: Node, position: int, direction: int, later: Collection[str]) -> Node | None:
    """Return the nearest side in this direction that has none of the ``later`` indices."""
    is_strict = False
    for i in range(position + direction, len(chain.parts) if direction > 0 else -1, direction):
        is_strict = is_strict or chain.value[i - (direction > 0)] == "<"
        side = chain.parts[i]
        if not set(letters(side)) & set(later):
            if not is_strict or side.kind == "infinity":
                return side
            return total(call("ceiling" if direction > 0 else "floor", side), -direction)
    return None


def _limits(name: str, chains: Sequence[Node], later: Collection[str]) -> list[Node]:
    """Return the lower and the upper limit of one index."""
    limits = []
    for direction, tightest in ((-1, "max"), (1, "min")):
        sides = [
            _limit(chain, i, direction, later)
            for chain in chains
            for i, side in enumerate(chain.parts)
            if side[:2] == ("symbol", name)
        ]
        for side in sides:
            if side is not None and side[:2] == ("infinity", -direction):
                raise side.error("this infinity is at the wrong end")
        found = [side for side in sides if side is not None and side.kind != "infinity"]
        limits.append(
            reduce(partial(call, tightest), found) if found else Node("infinity", direction)
        )
    return limits


def _with_shared_bounds(conditions: Sequence[Node]) -> list[Node]:
    """Return the conditions under a sum sign, where ``1 <= i, j <= n`` bounds both ``i`` and ``j``."""
    if len(conditions) != 2 or any(c.kind != "relation" or len(c.parts) != 2 for c in conditions):
        return list(conditions)
    (low, first), (second, high) = (condition.parts for condition in conditions)
    signs = conditions[0].value + conditions[1].value
    are_letters = first.kind == second.kind == "symbol" and first.value != second.value
    is_chain = set(signs) <= {"<", "<="} and not set(letters(first, second)) & set(
        letters(low, high)
    )
    if not (are_letters and is_chain):
        return list(conditions)
    return [Node("relation", signs, (low, index, high), index.place) for index in (first, second)]


def nested_sums(
    kind: str, body: Node, conditions: Sequence[Node], declared: Sequence[str], place: Place
) -> Node:
    """Return a sum, or a product, over all the indices that ``conditions`` speak of."""
    conditions = _with_shared_bounds(conjuncts(all_of(*conditions)))
    names = list(dict.fromkeys([*declared, *_summed_names(conditions)]))
    if not names:
        raise place.error("this sum names no index; write it as Sum_{k=0..n}")
    chains, filters = [], []
    for condition in conditions:
        chain = _ascending(condition) if condition.kind == "relation" else condition
        is_chain = chain.kind == "relation" and set(chain.value) <= {"<", "<="}
        if is_chain:
            chains.append(chain)
        plain = [side for side in chain.parts if side.kind == "symbol" and side.value in names]
        if len({side.value for side in plain}) < len(plain):
            raise plain[-1].error("an index cannot be a limit of its own sum; use another letter")
        if not is_chain or len(plain) < sum(
            bool(set(letters(s)) & set(names)) for s in chain.parts
        ):
            filters.append(condition)
        if chain.kind == "relation" and chain.value == ("=",) and chain.parts[0].kind == "sum":
            # As in i + j = n: the parts are natural numbers.
            parts = (part for part in chain.parts[0].parts if part.kind != "negative")
            chains += [between(number(0), symbol(i), chain.parts[1]) for i in letters(*parts)]
    if filters:
        otherwise = () if kind == "sum over" else (number(1), ALWAYS)
        body = Node("cases", None, (body, all_of(*filters), *otherwise), place)
    for i in reversed(range(len(names))):
        body = Node(kind, names[i], (body, *_limits(names[i], chains, names[i:])), place)
    return body


def _pattern(terms: Sequence[Node], holes: list[list[LetterForm]]) -> Node | None:
    """Return what ``terms`` have in common, with a numbered symbol for each place that differs."""
    first = terms[0]
    if all(term.flattened() == first.flattened() for term in terms):
        return first
    forms = [form for form in map(letter_form, terms) if form is not None]
    if len(forms) == len(terms):
        holes.append(forms)
        return symbol(str(len(holes) - 1))
    if any(term[:2] != first[:2] or len(term.parts) != len(first.parts) for term in terms):
        return None
    parts = [_pattern(column, holes) for column in zip(*(term.parts for term in terms))]
    found = [part for part in parts if part is not None]
    return first.with_parts(found) if len(found) == len(parts) else None


def _gap(start: LetterForm, stop: LetterForm) -> LetterForm:
    return letter_form(minus(form_tree(stop), form_tree(start))) or {}


def progression(shown: Sequence[Node], last: Node | None) -> Node | None:
    """Return the sum that goes on from the ``shown`` terms to the ``last``, if they say how."""
    holes: list[list[LetterForm]] = []
    pattern = _pattern([*shown, *([] if last is None else [last])], holes)
    if pattern is None or not holes:
        return None
    name = unused_letter(letters(*shown, *([] if last is None else [last])))
    values, lengths = {}, []
    for i, forms in enumerate(holes):
        step = _gap(forms[0], forms[1])
        if len(shown) == 1:  # the steps are of 1, up or down as n takes them
            leading = step.get("n") or next((c for key, c in step.items() if key), step.get("", 0))
            step = {"": QQ(leading).sign()}
        if set(step) != {""} or not step[""]:
            return None
        values[str(i)] = total(form_tree(forms[0]), times(step[""], symbol(name)))
        lengths.append({key: c / step[""] for key, c in _gap(forms[0], forms[-1]).items()})
    if any(length != lengths[0] for length in lengths):
        return None
    high = Node("infinity", 1) if last is None else form_tree(lengths[0])
    return sum_over(name, with_values(pattern, values), 0, high)._replace(place=shown[0].place)
