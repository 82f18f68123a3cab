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

from . import _compat as _compat  # first, because it starts Sage
from ._options import options as riordan_options
from ._saving import restore as restore
from ._version import __version__ as __version__
from .arrays.catalog import riordan_arrays
from .arrays.constructor import riordan_array
from .arrays.element import RiordanArray
from .arrays.finite import FiniteRiordanGroup, FiniteRiordanMatrix
from .arrays.group import ExponentialRiordanGroup, RiordanGroup
from .arrays.lie import RiordanLieElement
from .arrays.sequences import EntryRecurrence
from .arrays.subgroups import RiordanSubgroup
from .formats.bfiles import read_bfile, write_bfile
from .series.element import GeneratingFunction
from .series.ring import GeneratingFunctionRing
from .series.ultrametric import UltrametricSeriesRing

from sage.rings.padics.precision_error import PrecisionError  # isort: skip

__all__ = [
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
    "UltrametricSeriesRing",
    "read_bfile",
    "riordan_array",
    "riordan_arrays",
    "riordan_options",
    "write_bfile",
]
