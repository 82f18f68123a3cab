r"""
The differences between SageMath and passagemath.

Importing this module starts Sage, so it comes before any other Sage import.
"""

from __future__ import annotations

import importlib
from contextlib import suppress

_NO_SAGE = (
    "sage_riordan needs Sage, and this Python has none. Install the package into your Sage "
    "('make install SAGE=sage' in a clone), or let pip bring one ('pip install \".[passagemath]\"')."
)


def _start_sage() -> list[str]:
    """Import the modules that fill the ``sage:`` prompt, and return their names."""
    # A modular passagemath has no sage.all, and its imports fail in cycles in any other order.
    parts = ("modules", "combinat", "flint", "pari", "singular", "symbolics", "plot")
    for names in (["sage.all"], [f"sage.all__sagemath_{part}" for part in parts]):
        try:
            for name in names:
                importlib.import_module(name)
        except ModuleNotFoundError as error:
            cause = error
        else:
            return names
    raise ImportError(f"{_NO_SAGE} ({cause})") from cause


_PROMPT_MODULES = _start_sage()


def prompt_names() -> dict[str, object]:
    """Return the names of a full ``sage:`` prompt. A modular Sage starts with few of them."""
    spaces = [vars(importlib.import_module(module)) for module in _PROMPT_MODULES]
    with suppress(ImportError):  # the package itself needs no Maxima, but taylor and solve do
        spaces.insert(0, vars(importlib.import_module("sage.all__sagemath_maxima")))
    return {name: value for space in spaces for name, value in space.items() if name[0] != "_"}


from sage.rings.polynomial import polynomial_ring  # noqa: E402

try:
    UnivariatePolynomialRing = polynomial_ring.PolynomialRing_generic
except AttributeError:
    UnivariatePolynomialRing = polynomial_ring.PolynomialRing_general

try:
    from sage.rings.lazy_series_ring import LazyPowerSeriesRing as LazyRing
except ImportError:  # SageMath 9.5 has lazy Laurent series only
    from sage.rings.lazy_series_ring import LazyLaurentSeriesRing as LazyRing

__all__ = ["LazyRing", "UnivariatePolynomialRing"]
