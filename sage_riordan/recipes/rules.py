r"""
Tables with one rule for each kind of step.
"""

from __future__ import annotations

from typing import Callable, ClassVar, Generic, TypeVar, cast

from .recipe import Recipe

_Rule = TypeVar("_Rule")


class Rules(Generic[_Rule]):
    """
    What one prover does at each step that it ``covers``.

    A rule for a class serves its subclasses. A test holds every table to its claim.
    """

    tables: ClassVar[dict[str, Rules[object]]] = {}

    def __init__(self, name: str, covers: Callable[[type[Recipe]], bool]) -> None:
        self.name, self.covers = name, covers
        self._rules: dict[type, _Rule] = {}
        Rules.tables[name] = cast("Rules[object]", self)

    def at(self, *kinds: type[Recipe]) -> Callable[[_Rule], _Rule]:
        """Return a decorator that makes a function the rule for these kinds of step."""

        def register(rule: _Rule) -> _Rule:
            self._rules.update(dict.fromkeys(kinds, rule))
            return rule

        return register

    def __getitem__(self, kind: type[Recipe]) -> _Rule:
        for base in kind.__mro__:
            if base in self._rules:
                return self._rules[base]
        raise NotImplementedError(f"the table {self.name!r} has no rule for the step {kind.tag!r}")
