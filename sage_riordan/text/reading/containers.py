r"""
The containers of terms that Sage, NumPy and SymPy have, as lists and power series.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sage.structure.element import Vector

from ...base.support.memory import require_count
from ...base.support.types import SeriesLike


def is_oeis_entry(value: object) -> bool:
    """Return whether ``value`` is what Sage's ``oeis`` returns, without loading that module."""
    return hasattr(type(value), "first_terms") and hasattr(type(value), "offsets")


def in_order(value: Any) -> Any:
    """Return a dictionary as the list of its values, and all else as it is. To iterate would give its keys."""
    if isinstance(value, (set, frozenset)):
        raise TypeError("a set has no order; give a list")
    if not isinstance(value, Mapping):
        return value
    if set(value) != set(range(len(value))):
        raise ValueError("the keys of this dictionary must be 0, 1, 2, ...; or give a list")
    return [value[n] for n in range(len(value))]


def as_list(value: Any) -> Any:
    """Return a vector, a range, an array or a dictionary as a list, nested if it has rows; and all else as it is."""
    value = in_order(value)
    library = type(value).__module__.partition(".")[0]
    if (
        library in ("numpy", "sympy")
        and hasattr(value, "tolist")
        and len(getattr(value, "shape", ()))
    ):
        rows = value.tolist()
        is_line = len(value.shape) == 2 and 1 in value.shape
        return [entry for row in rows for entry in row] if is_line else rows
    if isinstance(value, range):
        require_count("max_terms", max((value.stop - value.start) // value.step, 0), "this range")
    return list(value) if isinstance(value, (range, Vector)) else value


def as_plain(value: Any, name: str) -> SeriesLike:
    """Return ``value`` as a list, a fraction or a series in ``name``, if it is a container of terms."""
    if is_oeis_entry(value):
        # An entry lists some terms, from its offset on, and says nothing of the rest.
        offset, terms = int(value.offsets()[0]), list(value.first_terms())
        if offset < 0:
            raise ValueError(f"this entry starts at the index {offset}; take its first_terms()")
        return PowerSeriesRing(QQ, name)([0] * offset + terms, offset + len(terms))
    if type(value).__module__ == "sage.rings.cfinite_sequence" and hasattr(value, "ogf"):
        return value.ogf()
    return as_list(value)
