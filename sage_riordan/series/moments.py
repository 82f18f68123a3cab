r"""
Series as moment sequences: Hankel determinants and Jacobi continued fractions.
"""

from __future__ import annotations

from typing import Any, Callable, NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.polynomial.polynomial_element import Polynomial

from .._arguments import size
from .._interrupts import holds_interrupts
from .._memory import require_count
from .._saving import _record, _restores, _saved
from ..kernels.domains import Domain
from ..kernels.products import quotient
from . import operations as ops
from .access import SeriesAccess
from .branches import branch
from .coefficients import require_table, terms
from .rationals import _fraction, _polynomial
from .recipe import Recipe


@_record
class JacobiFraction(NamedTuple):
    r"""The `b_0, b_1, \dots`, the `\lambda_1, \lambda_2, \dots` and the constant term."""

    b: list[Any]
    lambdas: list[Any]
    scale: Any


def _convergent(b: list[Any], lambdas: list[Any], top: Polynomial, bottom: Polynomial) -> Any:
    """Return the continued fraction whose tail, below the last of ``b``, is ``top/bottom``."""
    ring = top.parent()
    for level, weight in zip(reversed(b), reversed(lambdas)):
        top, bottom = bottom, ring([1, -level]) * bottom - ((top * weight) << 2)
    return top, bottom


def _finite_fraction(domain: Domain, b: list[Any], lambdas: list[Any]) -> Recipe:
    if len(lambdas) != max(len(b) - 1, 0):
        raise ValueError("a finite fraction has one lambda fewer than it has b's")
    one = domain.ring.one()
    return _fraction(*_convergent(b, [*lambdas, 0], one, one))


def _repeating_fraction(domain: Domain, b: list[Any], lambdas: list[Any]) -> Recipe:
    if not (b and lambdas):
        raise ValueError("there is nothing to repeat: give at least one b and one lambda")
    ring, depth = domain.ring, max(len(b), len(lambdas))
    b, lambdas = (row + row[-1:] * (depth - len(row)) for row in (b, lambdas))
    tail = branch(domain, [ring.one(), ring([-1, b[-1]]), ring([0, 0, lambdas[-1]])], [1])
    for level, weight in zip(b[-2::-1], lambdas[-2::-1]):
        below = ops._add(_polynomial(ring([1, -level])), ops._shift(ops._scale(tail, -weight), 2))
        tail = ops._integer_power(below, -1)
    return tail


@_restores("successor")
class _Successor:
    """The function `n \\mapsto f(n + 1)`, which pickles if `f` does."""

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self.function = function

    def __call__(self, n: Any) -> Any:
        return self.function(n + 1)

    def __reduce__(self) -> tuple[Any, ...]:
        return _saved("successor", self.function)


class Jacobi(Recipe, tag="jacobi"):
    r"""The continued fraction with the terms of two series for `b_n` and `\lambda_{n+1}`."""

    arity = 2
    keeps_algebraic = pointwise = False

    def _bounds(self) -> tuple[float, int]:
        b, lambdas = self.children
        return min(2 * b.prec + 1, 2 * lambdas.prec + 2), 0

    def _needs(self, n: int) -> tuple[int, ...]:
        return n // 2, (n - 1) // 2

    def _compute(self, n: int, *values: Polynomial) -> Polynomial:
        b, lambdas = (p.padded_list(n // 2) for p in values)
        one = self.domain.ring.one()
        top, bottom = _convergent(b, lambdas, one, one)
        return quotient(top, bottom, n)


@holds_interrupts
class SeriesMoments(SeriesAccess):
    """The methods that take the terms for moments."""

    def hankel_transform(self, n: int) -> list[Any]:
        r"""
        Return the determinants of the Hankel matrices `(s_{i+j})` of sizes 1 to ``n``.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("1/sqrt(1 - 4x)").hankel_transform(5)
            [1, 2, 4, 8, 16]
        """
        n, domain = size(n, "the size"), self.parent()._domain
        require_count("max_entries", n * n, f"a Hankel transform of size {n}")
        require_table(self._recipe, 2 * n, 2 * n * n, f"a Hankel transform of size {n}")
        s = terms(self._recipe, max(2 * n - 1, 0))
        hankel = matrix(domain.work, n, n, lambda i, j: s[i + j])
        return [domain._lower(hankel[:k, :k].determinant()) for k in range(1, n + 1)]

    def jacobi_fraction(self, n: int) -> JacobiFraction:
        r"""
        Return the first ``n`` levels of the Jacobi continued fraction

        .. MATH::

            s = \cfrac{s_0}{1 - b_0 x - \cfrac{\lambda_1 x^2}{1 - b_1 x - \cdots}}.

        OUTPUT: the lists ``b`` and ``lambdas``, of lengths `n` and `n - 1` unless
        the fraction ends sooner, and the ``scale`` `s_0`. They fix `2n` terms.
        :meth:`GeneratingFunctionRing.from_jacobi_fraction` goes back.

        EXAMPLES::

            sage: from sage_riordan import GeneratingFunctionRing
            sage: GeneratingFunctionRing(QQ)("(1 - sqrt(1 - 4x))/(2x)").jacobi_fraction(4)
            JacobiFraction(b=[1, 2, 2, 2], lambdas=[1, 1, 1], scale=1)
        """
        n, domain = size(n, "the number of levels"), self.parent()._domain
        if not self.is_unit():
            raise ValueError("a Jacobi continued fraction needs a nonzero constant term")
        s = terms(self._recipe, max(2 * n, 1))
        top, bottom = s * ~s[0], s.parent().one()
        b, lambdas = [], []
        for left in range(2 * n - 2, -1, -2):
            b.append(top[1] - bottom[1])
            rest = ((s.parent()([1, -b[-1]]) * top - bottom) >> 2).truncate(left)
            order = domain.first_possible(rest)
            if order is None:
                break
            domain.vanishes(rest[order], f"a coefficient at level {len(b)}")
            if order:
                raise ValueError(
                    f"the series has no Jacobi continued fraction past level {len(b)}: "
                    f"its Hankel determinant of size {len(b) + 1} is zero"
                )
            lambdas.append(rest[0])
            top, bottom = rest * ~rest[0], top
        return JacobiFraction([*map(domain._lower, b)], [*map(domain._lower, lambdas)], self[0])
