r"""
Which :class:`.Domain` computes in which field.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.categories.fields import Fields
from sage.categories.rings import Rings
from sage.misc.cachefunc import cached_function
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ..support.types import Field
from .domain import Domain, WorkingDomain
from .exact import AbsoluteNumbers, AlgebraicNumbers, Parametric, Rationals
from .inexact import Floats, Intervals, Wrapping
from .towers import COMPLEX_FLOATS, INTERVALS, REAL_FLOATS, tower
from .wrapped import WrappedField


def _check(field: Field) -> None:
    if field not in Rings():
        raise TypeError(f"the coefficients must lie in a field, such as QQ, not in {field!r}")
    if field.characteristic() != 0:
        raise ValueError(
            f"{field} has characteristic {field.characteristic()}, and characteristic zero is "
            "needed; compute over QQ and reduce the results"
        )
    if field not in Fields():
        remedy = "QQ" if field is ZZ else "its fraction_field(), or another field that holds it"
        raise TypeError(f"{field} is not a field; use {remedy}")


def _new_domain(field: Field) -> Domain:
    if field is QQ:
        return Rationals(QQ)
    if field is SR:
        return Wrapping(SR)

    _check(field)
    if isinstance(field, NumberField):
        return AbsoluteNumbers(field)
    if field is AA or field is QQbar:
        return AlgebraicNumbers(field)
    if isinstance(field, REAL_FLOATS + COMPLEX_FLOATS):
        return Floats(field)
    if isinstance(field, INTERVALS):
        return Intervals(field)
    if not field.is_exact():
        if not hasattr(field.one(), "precision_absolute"):
            raise TypeError(
                f"{field} is inexact, and its elements carry no error bound; "
                "use an exact field, such as QQ(t), or a ball field"
            )
        return Wrapping(field)
    bottom, generators = tower(field)
    if generators and isinstance(bottom, NumberField) and bottom.is_absolute():
        return Parametric(field, domain_of(bottom), generators)
    return Domain(field)


@cached_function
def domain_of(field: Field) -> Domain:
    """Return the :class:`Domain` of ``field``, or say why there is none."""
    if isinstance(field, WrappedField):
        return domain_of(field.field)
    domain = _new_domain(field)
    is_own = domain.work is field or isinstance(domain, Wrapping)
    domain.working = WorkingDomain(domain if is_own else domain_of(domain.work))
    return domain


def working_domain(work: Field) -> WorkingDomain:
    """Return the domain of a working field."""
    return WorkingDomain(domain_of(work))


def with_parameters(domain: Domain, names: Sequence[str]) -> Domain:
    """Return the domain of a field with these generic parameters beside its own."""
    if not names:
        return domain
    if domain.constants is None or not domain.field.is_exact():
        raise ValueError(f"{names[0]} is neither an index nor in {domain.field}")
    own = list(domain.work.variable_names()) if isinstance(domain, Parametric) else []
    return domain_of(PolynomialRing(domain.constants, [*own, *names]).fraction_field())
