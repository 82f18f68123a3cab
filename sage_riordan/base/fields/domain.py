r"""
How a field of coefficients is computed in.

A :class:`Domain` pairs the user's field with a *working field*, in which all
the arithmetic happens. The two differ where the user's field is unfit for it.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import isqrt
from typing import Any, NewType

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ..support.truth import NO, UNDECIDED, YES, Truth, UndecidedError
from ..support.types import Coefficient, Field, RationalNumber, Row

#: What Python and GMP take for a number, besides its digits.
NUMBER_OVERHEAD = 128


class Domain:
    """An exact field that is its own working field."""

    #: Whether a test for zero is a decision.
    decides = True
    #: Whether fractions of polynomials can be reduced.
    cancels = True
    #: Whether rounding errors must be kept from growing.
    inexact = False
    #: Whether FLINT does the arithmetic, which makes it some fifty times as fast.
    is_fast = False
    #: The field under the parameters, where Singular can factor over it.
    constants: Any = None
    #: The domain of the working field, in which recipes are computed. ``domain_of`` fills it in.
    working: WorkingDomain

    def __init__(self, field: Field, work: Field = None) -> None:
        self.field = field
        self.work = field if work is None else work
        # The name is never shown, so recipes serve rings with any variable.
        self.ring = PolynomialRing(self.work, "X_")

    def element(self, value: Coefficient) -> Coefficient:
        """Return ``value`` in the user's field."""
        if isinstance(value, (str, bytes)):  # many fields would evaluate it
            raise TypeError(f"a coefficient must be a number here, not the text {value!r}")
        return self.field(value)

    def lift(self, value: Coefficient) -> Coefficient:
        """Return ``value`` in the working field."""
        return self.element(value)

    def lower(self, value: Coefficient) -> Coefficient:
        """Return an element of the working field in the user's field."""
        return value

    def polynomial(self, values: Iterable[Coefficient]) -> Polynomial:
        """Return the working polynomial with these coefficients."""
        return self.ring([self.lift(value) for value in values])

    def terms(self, p: Polynomial, n: int) -> list[Coefficient]:
        """Return the first ``n`` coefficients of ``p`` in the user's field."""
        terms = (p.truncate(n) if p.degree() >= n else p).list()
        if self.work is not self.field:
            terms = [self.lower(term) for term in terms]
        if len(terms) < n:
            terms.extend([self.field.zero()] * (n - len(terms)))
        return terms

    def lower_row(self, row: Row) -> Row:
        """Return a row of the working field in the user's field."""
        return row if self.work is self.field else list(map(self.lower, row))

    def is_zero(self, value: Coefficient) -> Truth:
        """Return whether a working element is zero."""
        return NO if value else YES

    def are_equal(self, a: Coefficient, b: Coefficient) -> Truth:
        """Return whether two working elements are equal."""
        return self.is_zero(a - b)

    def as_rational(self, value: Coefficient) -> RationalNumber | None:
        """Return an exact working element in ``QQ``, if it is seen to lie there."""
        try:
            return QQ(value)
        except (TypeError, ValueError):
            return None

    def integer_part(self, c: Coefficient) -> int:
        """Return an integer `m` such that `c - m` is the same for all exact `c` that differ by integers."""
        return int(QQ(c.list()[0] if hasattr(c, "list") else c).floor())

    def vanishes(self, value: Coefficient, what: str) -> bool:
        """Return whether ``value`` is zero, where a result depends on it: or else raise an error."""
        answer = self.is_zero(value)
        if answer is UNDECIDED:
            remedy = (
                "use more precision, or an exact field" if self.inexact else "simplify it first"
            )
            raise UndecidedError(
                f"{what} is {self.lower(value)}, which may or may not be zero; {remedy}"
            )
        return answer is YES

    def vanishes_as_required(self, value: Coefficient, what: str) -> bool:
        """
        Return whether ``value`` is zero, where the request has no meaning unless it is.

        A ball that holds zero will do: the result then encloses every answer that exists.
        """
        return self.is_zero(value) is not NO if self.inexact else self.vanishes(value, what)

    def conflict(
        self, given: Coefficient, computed: Coefficient, scale: Iterable[Coefficient]
    ) -> bool:
        """Return whether a user's number, which stands among those in ``scale``, contradicts ours."""
        return not self.vanishes_as_required(given - computed, "the difference from an entry")

    def first_nonzero(self, p: Polynomial) -> int | None:
        """Return the index of the first coefficient that is certainly not zero."""
        if self.decides:
            return int(p.valuation()) if p else None
        return next((i for i, c in enumerate(p.list()) if self.is_zero(c) is NO), None)

    def first_possible(self, p: Polynomial) -> int | None:
        """Return the index of the first coefficient that is not certainly zero."""
        if self.decides:
            return self.first_nonzero(p)
        return next((i for i, c in enumerate(p.list()) if self.is_zero(c) is not YES), None)

    def first_forbidden(self, p: Polynomial, what: str) -> int | None:
        """Return the index of the first coefficient that does not vanish as required."""
        if self.decides:
            return self.first_nonzero(p)
        found = (i for i, c in enumerate(p.list()) if not self.vanishes_as_required(c, what))
        return next(found, None)

    def bytes_of(self, value: Coefficient) -> float:
        """Return about how much memory a working element takes."""
        return NUMBER_OVERHEAD + 4 * len(repr(value))

    def bytes_in(self, p: Polynomial) -> float:
        """Return about how much memory the coefficients of a working polynomial take."""
        return sum(map(self.bytes_of, p.list()))

    def neat(self, c: Coefficient) -> Coefficient:
        """Return a working element in a form that is cheap to use again."""
        return c

    def tidy(self, p: Polynomial) -> Polynomial:
        """Return ``p`` with its coefficients in a form that is cheap to use again."""
        return p

    def affordable(self, terms: int) -> int:
        """Return how many terms here cost about as much as ``terms`` over ``QQ``."""
        return min(terms, 3 * isqrt(terms))

    def grown(self, n: int) -> int:
        """Return how far a cache that must hold ``n`` terms is filled."""
        step = 1 << max(n.bit_length() - 3, 0)
        return -(-n // step) * step


#: The domain of a working field, which a recipe has. A user's field has a plain ``Domain``, and
#: only that knows how to round, and which constants the user may have.
WorkingDomain = NewType("WorkingDomain", Domain)


def is_rational(value: Coefficient) -> bool:
    """Return whether ``value`` is held as an element of ``QQ``."""
    return parent(value) is QQ
