r"""
Checks of the arguments that many methods share.
"""

from __future__ import annotations

import operator
from collections.abc import Mapping
from typing import Any, NoReturn, TypeVar

from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, Expression
from sage.structure.parent import Parent

from .types import Coefficient

_T = TypeVar("_T")


def integer(value: Any, name: str) -> int:
    """Return ``value`` as a Python integer; ``name`` is what an error calls it."""
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None


def size(value: Any, name: str) -> int:
    """Return ``value`` as a nonnegative Python integer."""
    number = integer(value, name)
    if number < 0:
        raise ValueError(f"{name} cannot be negative, but it is {number}; give 0 or more")
    return number


def flag(value: object, name: str, advice: str = "") -> bool:
    """Return a switch as a bool. A number past 1 is more likely a size in the wrong place."""
    is_number = hasattr(value, "__index__") or type(value).__name__.startswith("bool")
    if value is None or (is_number and value in (0, 1)):
        return bool(value)
    raise TypeError(f"{name} must be True or False, not {value!r}{advice}")


def substitutions(given: Any, named: Mapping[str, Any]) -> dict[str, Any]:
    """Return the values of ``subs`` by name, from a dictionary, equations or keywords."""
    if isinstance(given, Mapping):
        pairs = list(given.items())
    else:
        equations = [] if given is None else given if isinstance(given, (list, tuple)) else [given]
        if not all(isinstance(e, Expression) and e.operator() is operator.eq for e in equations):
            raise TypeError("say what to replace, as in subs(x=2*x), subs({x: 2*x}) or s(2*x)")
        pairs = [(equation.lhs(), equation.rhs()) for equation in equations]
    return {**{str(name): value for name, value in pairs}, **named}


def algorithm_named(name: str | None, choices: Mapping[str | None, _T]) -> _T:
    """Return the entry of ``choices`` for an ``algorithm`` argument."""
    if name not in choices:
        names = ", ".join(repr(choice) for choice in choices if choice)
        raise ValueError(f"unknown algorithm {name!r}; choose {names}, or leave it out")
    return choices[name]


def require_exact(value: Coefficient, purpose: str) -> None:
    """Refuse a rounded or `p`-adic number, whose digits as an integer would be made up."""
    numeric = isinstance(value, Expression) and value.is_numeric()
    number = py_scalar_to_element(value.pyobject() if numeric else value)
    is_number = isinstance(number, Element) and not isinstance(number, Expression)
    if is_number and not number.parent().is_exact():
        raise ValueError(f"{purpose} needs exact numbers, but {value} is inexact; work over QQ")


def attribute_or_hint(value: Element | Parent, name: str, hints: Mapping[str, str]) -> Any:
    """Refuse a name that neither an element or a parent nor its category has, and say what to type."""
    if name in hints:
        raise AttributeError(f"there is no method {name!r} here; {hints[name]}")
    base = Element if isinstance(value, Element) else Parent
    if (inherited := getattr(base, "__getattr__", None)) is not None:
        return inherited(value, name)
    raise AttributeError(f"{type(value).__name__!r} object has no attribute {name!r}")


def refuse_conjugacy_class(element: Element) -> NoReturn:
    r"""
    Refuse to list a conjugacy class, which Sage's default method would try for ever.

    EXAMPLES::

        sage: from sage_riordan import riordan_arrays
        sage: riordan_arrays.Pascal().conjugacy_class()
        Traceback (most recent call last):
        ...
        TypeError: a conjugacy class here is infinite; T.conjugate(U) is one element of it
    """
    raise TypeError("a conjugacy class here is infinite; T.conjugate(U) is one element of it")
