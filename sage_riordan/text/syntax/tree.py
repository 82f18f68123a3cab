"""The one kind of syntax tree, which all text and all symbolic expressions become."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

#: An error shows this many characters on each side of its place, which fills one line.
_CONTEXT = 40


class Place(NamedTuple):
    """A position in a text."""

    text: str
    position: int

    def error(self, message: str) -> ValueError:
        """Return an error that shows this place under the text around it."""
        start = max(self.position - _CONTEXT, 0)
        shown = "".join(c if c.isprintable() else " " for c in self.text[start:][: 2 * _CONTEXT])
        marker = " " * (self.position - start) + "^"
        error = ValueError(
            f"{message} (at character {self.position + 1})\n    {shown}\n    {marker}"
        )
        vars(error)["position"] = self.position
        return error


def is_placed(error: Exception) -> bool:
    """Return whether an error already points at its place."""
    return hasattr(error, "position")


class Node(NamedTuple):
    r"""
    One node of a formula, a condition or a statement.

    ================  ====================================  =====================================
    ``kind``          ``value``                             ``parts``
    ================  ====================================  =====================================
    *Formulas*
    ``number``        a number, or a ready-made series
    ``constant``      ``"e"``, ``"pi"`` or ``"I"``
    ``symbol``        its name                              the bracket that follows it, if any
    ``variable``                                            none: the series variable, unnamed
    ``sum``                                                 the terms
    ``product``       for each factor, if it divides        the factors
    ``negative``                                            the operand
    ``power``                                               the base and the exponent
    ``call``          a function's standard name            the arguments
    ``list``                                                its items
    ``helper``        the name of a series                  the argument, if it has one
    ``order``                                               the argument of `O`
    ``scaled``                                              a leading term, and a relative rest
    ``digits``        a decimal, and its number of places   the constant that starts so
    ``indexed``       the name of a sequence or an array    the indices
    ``recursion``     a :class:`Recursion`                  the indices of one of its terms
    ``entry``         the position of a name among others   the same, for a name that a step keeps
    ``part``          its position, and its variable        its indices; see ``of_rules``
    ``sum over``      the name of the index                 the summand, and the two limits
    ``product over``  the same                              the same
    ``infinity``      1 or -1, for a limit that is open
    ``coefficient``   the variable `x` of `[x^n] f`         `n` and `f`
    ``roots``         the name of a root                    the summand, and the polynomial
    ``bracket``                                             what stands in square brackets
    ``cases``                                               values and their conditions, in turn
    ``dots``
    *Conditions*
    ``relation``      its signs, such as ``("<=", "<")``    its sides, one more than the signs
    ``congruence``    ``"="`` or ``"!="``                   its two sides, and the modulus
    ``iff``           ``"iff"``, ``"if"`` or ``"only if"``  a congruence, and a condition
    ``all``, ``any``                                        conditions
    ``not``                                                 a condition
    *Statements*
    ``statement``                                           its clauses, which follow here
    ``pair``          a :class:`PairForm`                   `d` and `h`, and the column before
    ``delta``                                               the two lists of DELTA
    ``definition``    the name, and those of its arguments  the formula
    ``term definition`` the same, for a sequence or an array  the formula
    ``named series``  the name, its words, its A-number
    ``shape``                                               the range in a triangle's heading
    ``claim``                                               what is claimed, and its range
    ``function``      a :class:`FunctionForm`               a formula for it, or an equation
    ``hankel``        ``"somos"``, ``"satisfies"`` or none  a formula, an equation or some values
    ``periodic``      whether only in the end               a sequence, and the modulus
    ``positive``      none, or words such as "rows are log-concave"
    ================  ====================================  =====================================

    A ``claim`` holds a condition, a ``function``, a ``hankel``, ``periodic`` or ``positive``. With no words,
    that says that an array is totally positive. In a title, pairs stand in sums, products and powers as numbers do.
    """

    kind: str
    value: Any = None
    parts: tuple[Node, ...] = ()
    place: Place | None = None

    def walk(self) -> Iterator[Node]:
        """Iterate over this node and all below it, in the order of the text."""
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            if node.kind != "symbol":
                stack.extend(reversed(node.parts))

    def error(self, message: str) -> ValueError:
        """Return an error that points at this node."""
        return ValueError(message) if self.place is None else self.place.error(message)

    def with_parts(self, parts: Iterable[Node]) -> Node:
        """Return the same node on other parts."""
        return Node(self.kind, self.value, tuple(parts), self.place)

    def flattened(self) -> FlatTree:
        """Return the tree as plain tuples without places, to compare it or to save it."""
        parts = () if self.kind == "symbol" else self.parts
        return self.kind, self.value, tuple(part.flattened() for part in parts)


FlatTree = tuple[str, Any, tuple[Any, ...]]


def unflattened(flat: FlatTree) -> Node:
    """Undo :meth:`Node.flattened`."""
    return Node(flat[0], flat[1], tuple(map(unflattened, flat[2])))


class PairForm(NamedTuple):
    """How a pair was written: as `T(f|g)` or not, as exponential or not, and in which words."""

    is_luzon: bool = False
    exponential: bool = False
    texts: tuple[str, str] | None = None


class FunctionForm(NamedTuple):
    """Which generating function a line speaks of."""

    exponential: bool
    #: Its name, as the `A` of "G.f. A(x) satisfies".
    name: str | None = None
    #: For one line of an array: ``"column"``, ``"row"`` or ``"diagonal"``, and its index.
    line: str | None = None
    position: Node | None = None
    #: Whether the line says "satisfies", so that its equation is not a chain of formulas for it.
    satisfies: bool = False
