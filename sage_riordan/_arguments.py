r"""
Checks of the arguments that many methods share.
"""

from __future__ import annotations

import operator
from collections.abc import Mapping
from typing import Any, NoReturn, TypeVar

from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, Expression

_T = TypeVar("_T")


def integer(value: Any, name: str) -> int:
    r"""
    Return ``value`` as a Python integer; ``name`` is what an error calls it.

    EXAMPLES::

        sage: from sage_riordan._arguments import integer
        sage: integer(1/2, "the index")
        Traceback (most recent call last):
        ...
        TypeError: the index must be an integer, not 1/2
    """
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None


def size(value: Any, name: str) -> int:
    r"""
    Return ``value`` as a nonnegative Python integer.

    EXAMPLES::

        sage: from sage_riordan._arguments import size
        sage: size(-1, "the size")
        Traceback (most recent call last):
        ...
        ValueError: the size cannot be negative, but it is -1; give 0 or more
    """
    number = integer(value, name)
    if number < 0:
        raise ValueError(f"{name} cannot be negative, but it is {number}; give 0 or more")
    return number


def algorithm_named(name: str | None, choices: Mapping[str | None, _T]) -> _T:
    r"""
    Return the entry of ``choices`` for an ``algorithm`` argument.

    EXAMPLES::

        sage: from sage_riordan._arguments import algorithm_named
        sage: algorithm_named("magic", {None: 0, "newton": 1})
        Traceback (most recent call last):
        ...
        ValueError: unknown algorithm 'magic'; choose 'newton', or leave it out
    """
    if name not in choices:
        names = ", ".join(repr(choice) for choice in choices if choice)
        raise ValueError(f"unknown algorithm {name!r}; choose {names}, or leave it out")
    return choices[name]


def _require_exact(value: Any, purpose: str) -> None:
    """Refuse a rounded or `p`-adic number, whose digits as an integer would be made up."""
    numeric = isinstance(value, Expression) and value.is_numeric()
    number = py_scalar_to_element(value.pyobject() if numeric else value)
    is_number = isinstance(number, Element) and not isinstance(number, Expression)
    if is_number and not number.parent().is_exact():
        raise ValueError(f"{purpose} needs exact numbers, but {value} is inexact; work over QQ")


def _refuse_substitution(element: Any, *arguments: Any, **values: Any) -> NoReturn:
    r"""
    Refuse a substitution, which Sage's default method would ignore in silence.

    EXAMPLES::

        sage: from sage_riordan import riordan_array
        sage: riordan_array("(1/(1-rx), x)").subs(r=2)
        Traceback (most recent call last):
        ...
        TypeError: a parameter cannot be replaced afterwards; build the object with its value, as where={'r': 2} does for text, or substitute in its terms
        sage: riordan_array("(1/(1-rx), x)", where={"r": 2})
        T(1/(1 - 2*x) | 1)
    """
    raise TypeError(
        "a parameter cannot be replaced afterwards; build the object with its value, "
        "as where={'r': 2} does for text, or substitute in its terms"
    )
