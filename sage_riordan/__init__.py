r"""
Riordan arrays for SageMath.

The names below are the whole public interface. The modules under this package
are internal, and may change in any release.

EXAMPLES::

    sage: from sage_riordan import *
    sage: G.<x> = RiordanGroup(QQ)
    sage: G(1, 1 - x)^-3
    T(1 | 1 + 3*x)
"""

from .support import compat as _compat  # noqa: F401 (it starts Sage, so it comes first)

# isort: split
from ._version import __version__ as __version__
from .arrays.element import RiordanArray
from .arrays.entry_recurrence import EntryRecurrence
from .arrays.finite import FiniteRiordanMatrix
from .arrays.lie import RiordanLieElement
from .formats.bfiles import read_bfile, write_bfile
from .groups.almost import AlmostRiordanGroup
from .groups.catalog import riordan_arrays
from .groups.constructor import riordan_array
from .groups.double import DoubleRiordanGroup
from .groups.finite import FiniteRiordanGroup
from .groups.group import ExponentialRiordanGroup, RiordanGroup
from .groups.subgroups import RiordanSubgroup
from .groups.weighted import WeightedRiordanGroup
from .series.catalog import riordan_series
from .series.element import GeneratingFunction
from .series.ring import GeneratingFunctionRing
from .series.ultrametric import UltrametricSeriesRing
from .support.options import options as riordan_options
from .support.saving import restore as restore
from .triangles.delta import deleham_delta
from .triangles.triangle import Triangle

from sage.rings.padics.precision_error import PrecisionError  # isort: skip

__all__ = [
    "AlmostRiordanGroup",
    "DoubleRiordanGroup",
    "EntryRecurrence",
    "ExponentialRiordanGroup",
    "FiniteRiordanGroup",
    "FiniteRiordanMatrix",
    "GeneratingFunction",
    "GeneratingFunctionRing",
    "PrecisionError",
    "RiordanArray",
    "RiordanGroup",
    "RiordanLieElement",
    "RiordanSubgroup",
    "Triangle",
    "UltrametricSeriesRing",
    "WeightedRiordanGroup",
    "deleham_delta",
    "read_bfile",
    "riordan_array",
    "riordan_arrays",
    "riordan_options",
    "riordan_series",
    "write_bfile",
]
