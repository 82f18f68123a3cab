"""
The syntax trees of Sage's and SymPy's expressions, and of polynomials and fractions.

The tree of an expression is walked. Its ``series`` method is never used, since it gives wrong
answers where terms cancel; nor is its printed form.
"""

from __future__ import annotations

import operator
from typing import Any

from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import parent
from sage.symbolic.constants import golden_ratio, pi
from sage.symbolic.expression import Expression
from sage.symbolic.function import SymbolicFunction
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from ...base.support.types import Coefficient
from .building import call, is_number, number, over, raised, related, symbol, times, total
from .tree import Node
from .vocabulary import WITH_PARAMETERS, Vocabulary

_SIGNS = {
    operator.eq: "=",
    operator.ne: "!=",
    operator.lt: "<",
    operator.le: "<=",
    operator.gt: ">",
    operator.ge: ">=",
}
_SYMPY_CONSTANTS = {"Exp1": "e", "Pi": "pi", "ImaginaryUnit": "I"}
_SYMPY_INFINITIES = {"Infinity": 1, "NegativeInfinity": -1}

#: The names of Sage's and SymPy's functions that nobody types.
_OTHER_NAMES = {"hyper": "hypergeom", "gen_harmonic_number": "harmonic", "jacobi": "jacobi_P"}


def is_symbolic(value: object) -> bool:
    """Return whether ``value`` is an expression. The class of SymPy's ``y(0)`` lies in no module."""
    modules = (str(cls.__module__) for cls in type(value).__mro__)
    return isinstance(value, Expression) or any(name.startswith("sympy.") for name in modules)


def _number(value: Coefficient) -> Node:
    ring = parent(value)
    if ring is int or (ring.is_exact() and value in QQ):
        return Node("number", QQ(value))
    if isinstance(ring, NumberField) and ring.degree() == 2 and QQbar(ring.gen()) == QQbar.gen():
        real, imaginary = (Node("number", c) for c in value.list())
        return Node(
            "sum", None, (real, Node("product", (False, False), (imaginary, Node("constant", "I"))))
        )
    return Node("number", value)


def _leaf(expression: Expression) -> Node:
    if expression.is_symbol():
        return symbol(repr(expression))
    if expression.is_infinity():
        return Node("infinity", -1 if expression.is_negative_infinity() else 1)
    if expression.is_numeric():
        value = expression.pyobject()
        return _number(value if not isinstance(value, float) else QQ(value).n())
    if expression.is_trivially_equal(golden_ratio):
        return over(total(1, call("sqrt", 5)), 2)
    return Node("constant", "pi") if expression.is_trivially_equal(pi) else number(expression)


def _function(name: str, arguments: list[Node], is_undefined: bool) -> Node | None:
    """Return a call of a function that has this name in Sage or in SymPy."""
    if name in ("Order", "O"):
        return Node("order", None, tuple(arguments[:1]))
    if name == "lambert_w" and len(arguments) == 2 and is_number(arguments[0], 0):
        arguments = arguments[1:]
    if name == "exp" and is_number(arguments[0], 1):
        return Node("constant", "e")
    standard = Vocabulary(of_terms=True).function(_OTHER_NAMES.get(name, name))
    if standard in ("sum", "product") and len(arguments) == 4:
        body, index, low, high = arguments
        return Node(f"{standard} over", index.value, (body, low, high))
    if standard is not None and (len(arguments) == 1 or standard in WITH_PARAMETERS):
        return call(standard, *arguments)
    return Node("indexed", name, tuple(arguments)) if is_undefined else None


def _sage_tree(expression: Expression) -> Node:
    if expression.is_terminating_series():
        return _sage_tree(expression.truncate())
    head = expression.operator()
    if head is None:
        return _leaf(expression)
    operands = expression.operands()
    if head is operator.pow and operands[1].is_numeric() and operands[1].is_real():
        return raised(_sage_tree(operands[0]), QQ(operands[1]))
    parts = [_sage_tree(operand) for operand in operands]
    if head is add_vararg or head is mul_vararg:
        return total(*parts) if head is add_vararg else times(*parts)
    if head is operator.pow:
        return raised(*parts)
    if head is tuple:
        return Node("list", None, tuple(parts))
    if expression.is_relational():
        return related(parts[0], _SIGNS[head], parts[1])
    name = head.name() if hasattr(head, "name") else getattr(head, "__name__", repr(head))
    found = _function(name, parts, isinstance(head, SymbolicFunction))
    if not expression.variables() and (found is None or found[:2] == ("call", "gamma")):
        return number(expression)
    if found is None:
        raise ValueError(f"{expression} cannot be read: {name} is not a known function")
    return found


def _sympy_tree(expression: Any) -> Node:
    name = type(expression).__name__
    if expression.is_Symbol:
        return symbol(expression.name)
    if name in _SYMPY_CONSTANTS:
        return Node("constant", _SYMPY_CONSTANTS[name])
    if name in _SYMPY_INFINITIES:
        return Node("infinity", _SYMPY_INFINITIES[name])
    if name in ("Sum", "Product"):
        body = _sympy_tree(expression.function)
        for index, *limits in expression.limits:
            body = Node(f"{name.lower()} over", index.name, (body, *map(_sympy_tree, limits)))
        return body
    if expression.args and name != "Poly":
        parts = [_sympy_tree(argument) for argument in expression.args]
        if name in ("Add", "Mul"):
            return total(*parts) if name == "Add" else times(*parts)
        if name == "Pow":
            return raised(*parts)
        if name in ("Tuple", "TupleArg"):
            return Node("list", None, tuple(parts))
        if getattr(expression, "is_Relational", False):
            return related(parts[0], expression.rel_op.replace("==", "="), parts[1])
        is_undefined = type(type(expression)).__name__ == "UndefinedFunction"
        if found := _function(name, parts, is_undefined):
            return found
    elif name in ("Tuple", "TupleArg"):
        return Node("list")
    return object_tree(expression._sage_())


def object_tree(value: Any) -> Node:
    """Return the syntax tree of an expression, a polynomial, a fraction or a number."""
    if isinstance(value, Expression):
        return _sage_tree(SR(value))
    if is_symbolic(value):
        return _sympy_tree(value)
    if isinstance(value, FractionFieldElement):
        return over(object_tree(value.numerator()), object_tree(value.denominator()))
    if not isinstance(value, (Polynomial, MPolynomial)):
        return _number(value)
    names = list(map(symbol, value.parent().variable_names()))
    terms = []
    for exponents, c in value.dict().items():
        powers = zip(names, [exponents] if isinstance(value, Polynomial) else exponents)
        terms.append(times(object_tree(c), *(raised(name, e) for name, e in powers if e)))
    return total(*terms)
