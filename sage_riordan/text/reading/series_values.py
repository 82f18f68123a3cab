r"""
The value of a syntax tree over one field.

The series variable is `t^q`, and values are Laurent series in `t`, so that the
parts of a formula may have poles and fractional powers.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple, NoReturn

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import parent
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from ...base.fields.constants import MissingConstant, function_value
from ...base.fields.domain import Domain, is_rational
from ...base.fields.domains import domain_of
from ...base.fields.exact import Parametric
from ...base.fields.towers import parameters
from ...base.kernels.constant_roots import constant_power
from ...base.support.options import require_limit
from ...base.support.types import RationalNumber
from ...recipes.leaves import Terms
from ...recipes.rationals import (
    constant_recipe,
    fraction_degree,
    is_monomial,
    is_polynomial,
    polynomial_recipe,
)
from ...theories.calculus import operations as ops
from ...theories.calculus.laurent import FractionalPower, Laurent
from ...theories.calculus.named_functions import FUNCTIONS
from ...theories.calculus.series_operators import OPERATORS, operated
from ...theories.calculus.special import SPECIAL_SPELLINGS, special_function
from ..syntax.building import integer_in, number
from ..syntax.tree import Node, is_placed
from .sage_objects import ReadySeries, recipe_of

_ARITHMETIC = ("number", "sum", "product", "negative", "power")


class Formula(NamedTuple):
    """A syntax tree, and the names that stand for the series variable in it."""

    tree: Node
    variables: frozenset[str]


#: A sum of more terms than this is searched for monomials, up to the second number as their degree.
_LONG_SUM, _LARGEST_DEGREE = 50, 10**6


def _monomial(node: Node, names: Collection[str]) -> tuple[RationalNumber, int] | None:
    """Return `c` and `m` if a tree is written as `c\\, x^m`, with a rational `c` and one of ``names``."""
    if node.kind == "negative":
        inner = _monomial(node.parts[0], names)
        return inner and (-inner[0], inner[1])
    c, degree = QQ.one(), 0
    for part, divides in zip(node.parts, node.value) if node.kind == "product" else [(node, False)]:
        base, exponent = part.parts if part.kind == "power" else (part, number(1))
        m = integer_in(exponent)
        if (
            base.kind == "symbol"
            and base.value in names
            and m is not None
            and m >= 0
            and not divides
        ):
            degree += m
        elif part.kind == "number" and parent(part.value) in (int, ZZ, QQ) and part.value:
            c = c / part.value if divides else c * part.value
        else:
            return None
    return (c, degree) if degree <= _LARGEST_DEGREE else None


class Evaluator:
    """Computes formulas over ``domain``, with ``ramification`` for `q`."""

    def __init__(
        self, domain: Domain, name: str, ramification: int, helpers: Mapping[str, Formula]
    ) -> None:
        self.name = name
        self.domain, self.q, self.helpers = domain, ramification, helpers
        self.names = parameters(domain.field)
        self.zero = Laurent(domain, constant_recipe(domain, 0))
        self.x = Laurent(domain, polynomial_recipe(domain.ring.gen() ** ramification))
        self._at_x: dict[str, Laurent] = {}
        self._active: list[str] = []
        self._steps = 0

    def formula(self, formula: Formula, at: Laurent | None = None) -> Laurent:
        return self._value(formula.tree, dict.fromkeys(formula.variables, at or self.x))

    def _value(self, node: Node, bound: Mapping[str, Laurent]) -> Laurent:
        self._steps += 1
        try:
            require_limit(
                "max_text_length", self._steps, "the formula, with its helpers written out,"
            )
            return getattr(self, f"_of_{node.kind}", self._unknown)(node, bound)
        except FractionalPower:
            raise
        except MissingConstant as error:
            error.node = error.node or node
            raise
        except (ValueError, ArithmeticError) as error:
            if node.place is None or is_placed(error):
                raise
            raise node.error(str(error)) from None

    def _unknown(self, node: Node, bound: Mapping[str, Laurent]) -> NoReturn:
        what = node.value if node.kind in ("call", "indexed") else f"a {node.kind.split()[0]}"
        raise ValueError(f"this cannot be read as a series: {what} is not a known function")

    def _of_bracket(self, node: Node, bound: Mapping[str, Laurent]) -> Laurent:
        return self._value(node.parts[0], bound)

    def _of_number(self, node: Node, bound: Mapping[str, Laurent]) -> Laurent:
        recipe = recipe_of(self.domain, self.name, node.value)
        if is_polynomial(recipe) and fraction_degree(recipe) <= 0:
            return Laurent(self.domain, recipe)
        return self._of_variable(node, bound).into(recipe)

    def _of_constant(self, node: Node, bound: Mapping[str, Laurent]) -> Laurent:
        one = self.domain.work.one()
        if node.value == "e":
            return self.zero.like(1).exp()
        if node.value == "I":
            return self.zero.like(constant_power(self.domain, -one, QQ((1, 2))))
        try:
            return self.zero.like(function_value(self.domain, lambda _: pi, one))
        except MissingConstant:
            raise MissingConstant("pi", self.domain.field) from None

    def _of_symbol(self, node: Node, bound: Mapping[str, Laurent]) -> Laurent:
        name = node.value
        if name in bound:
            return bound[name]
        if name not in self.names and self.domain.field is not SR:
            raise ValueError(f"{name} is neither the series variable nor in {self.domain.field}")
        return self.zero.like(self.domain.lift(self.names.get(name) or SR.symbol(name)))

    def _of_variable(self, node: Node, bound: Mapping[str, Laurent]) -> Laurent:
        return next(iter(bound.values()))

    def _of_sum(self, node: Node, bound: Mapping[str, Laurent]) -> Laurent:
        # Each monomial of a long polynomial would be a dense polynomial of its own.
        is_long = len(node.parts) > _LONG_SUM and self.domain.constants is not None
        names = [name for name, value in bound.items() if value is self.x and is_long]
        monomials = [_monomial(part, names) if names else None for part in node.parts]
        terms = [self._value(part, bound) for part, m in zip(node.parts, monomials) if m is None]
        if any(monomials):
            coefficients: dict[int, RationalNumber] = defaultdict(int)
            for c, exponent in filter(None, monomials):
                coefficients[self.q * exponent] += c
            terms.append(
                Laurent(self.domain, polynomial_recipe(self.domain.ring(dict(coefficients))))
            )
        while len(terms) > 1:  # in pairs, so that a long polynomial takes no quadratic time
            terms = [a + b for a, b in zip(terms[::2], terms[1::2])] + terms[len(terms) // 2 * 2 :]
        return terms[0]

    def _of_negative(self, node: Node, bound: Mapping[str, Laurent]) -> Laurent:
        return -self._value(node.parts[0], bound)

    def _of_product(self, node: Node, bound: Mapping[str, Laurent]) -> Laurent:
        result = self._value(node.parts[0], bound)
        for part, divides in zip(node.parts[1:], node.value[1:]):
            factor = self._value(part, bound)
            result = result / factor if divides else result * factor
            self._check_size(result, 1)
        return result

    def _of_power(self, node: Node, bound: Mapping[str, Laurent]) -> Laurent:
        base, exponent = node.parts
        if base[:2] == ("constant", "e"):
            return self._value(exponent, bound).exp()
        # A field with error bounds could not tell the exponent 2 from one that is close to it.
        plain = all(n.kind in _ARITHMETIC for n in exponent.walk())
        exact = plain and self.domain.inexact
        source = Evaluator(domain_of(QQ), self.name, 1, {}) if exact else self
        value, power = self._value(base, bound), source._value(exponent, bound)
        scalar = power.scalar()
        if scalar is None or not is_rational(scalar):
            return value**power
        require_limit("max_exponent", abs(scalar), "this exponent")
        self._check_size(value, abs(scalar))
        return value**scalar

    def _check_size(self, base: Laurent, exponent: RationalNumber) -> None:
        """Refuse a power whose first term alone would be too large."""
        order = (base.recipe.floor + abs(base.shift)) * exponent / self.q
        require_limit("max_exponent", order, "this power of the variable")
        lead: Any = base.leading_term() if exponent != 1 or not base.recipe.depth else 0
        if lead in (0, 1, -1):
            return
        if is_rational(lead):
            digits = lead.height().nbits() * 0.30103 * exponent
        else:
            digits = len(str(lead)) * exponent
            has_symbols = self.domain.field is SR and not lead.value.is_numeric()
            if isinstance(self.domain, Parametric) or has_symbols:
                digits *= exponent ** max(len(self.names), 2 * (self.domain.field is SR))
        require_limit("max_digits", digits, "the number of digits in this value")

    def _of_call(self, node: Node, bound: Mapping[str, Laurent]) -> Laurent:
        if node.value in FUNCTIONS:
            return FUNCTIONS[node.value](self._value(node.parts[0], bound))
        if node.value == "factorial" and (m := integer_in(node.parts[0])) is not None and m >= 0:
            require_limit("max_digits", 5 * m, "this factorial")
            return self.zero.like(ZZ(m).factorial())
        if node.value in OPERATORS:
            return self._of_operator(node, bound)
        if node.value not in SPECIAL_SPELLINGS.values():
            self._unknown(node, bound)
        return special_function(node.value, [self._argument(part, bound) for part in node.parts])

    def _argument(self, node: Node, bound: Mapping[str, Laurent]) -> Laurent | list[Laurent]:
        if node.kind == "list":
            return [self._value(item, bound) for item in node.parts]
        return self._value(node, bound)

    def _of_operator(self, node: Node, bound: Mapping[str, Laurent]) -> Laurent:
        """Return an operation on series in the variable itself, at the value that the variable has."""
        plain = Evaluator(self.domain, self.name, 1, self.helpers)
        plain._active, plain._steps = self._active, self._steps
        arguments = [plain._argument(part, dict.fromkeys(bound, plain.x)) for part in node.parts]
        self._steps = plain._steps
        return self._of_variable(node, bound).into(operated(node.value, arguments))

    def _of_order(self, node: Node, bound: Mapping[str, Laurent]) -> Laurent:
        power = self._value(node.parts[0], bound).series()
        order = ops.unit_part(power)[0]
        if not self.domain.inexact and not is_monomial(power, order):
            raise ValueError("O(...) must hold a power of the series variable")
        return Laurent(self.domain, Terms(power.working, self.domain.ring.zero(), order))

    def _of_helper(self, node: Node, bound: Mapping[str, Laurent]) -> Laurent:
        name = node.value
        argument = (
            self._value(node.parts[0], bound) if node.parts else self._of_variable(node, bound)
        )
        if name in self._active:
            raise ValueError(f"the helper {name} is defined through itself")
        self._active.append(name)
        if name not in self._at_x:
            self._at_x[name] = self.formula(self.helpers[name])
        value = self._at_x[name]
        is_series = isinstance(self.helpers[name].tree.value, ReadySeries)
        if node.parts and not is_series and value.scalar() is not None:
            raise ValueError(
                f"{name} is a constant, so {name}(...) is ambiguous; write {name}*(...)"
            )
        if argument is not self.x:
            value = self._composed(value, argument) or self.formula(self.helpers[name], argument)
        self._active.pop()
        return value

    def _composed(self, helper: Laurent, argument: Laurent) -> Laurent | None:
        """Compose as power series if both are: putting -x into a root could change its branch."""
        try:
            outer, inner = ops.decimate(helper.series(), self.q), argument.series()
            Laurent(self.domain, outer).leading_term()
        except ValueError:
            return None
        return argument.into(outer) if ops.starts_with_zero(inner) else None
