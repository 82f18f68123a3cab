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

from .base.support import compat as _compat  # noqa: F401 (it starts Sage, so it comes first)

# isort: split
from ._version import __version__ as __version__
from .base.support.options import options as riordan_options
from .base.support.saving import restore as restore
from .doors import generating_function, prove, riordan_array
from .formulas.entry_recurrence import EntryRecurrence
from .matrices.triangles.delta import deleham_delta
from .matrices.triangles.triangle import Triangle
from .oeis.batches import check_entries
from .oeis.entry import oeis_entry
from .riordan.array.finite_matrix import FiniteRiordanMatrix
from .riordan.array.lie import RiordanLieElement
from .riordan.array.riordan_array import RiordanArray
from .riordan.certificate_checks import check_certificate
from .riordan.families.almost import AlmostRiordanGroup
from .riordan.families.array_catalog import riordan_arrays
from .riordan.families.double import DoubleRiordanGroup
from .riordan.families.weighted import WeightedRiordanGroup
from .riordan.groups.finite_group import FiniteRiordanGroup
from .riordan.groups.group import ExponentialRiordanGroup, RiordanGroup
from .riordan.groups.subgroups import RiordanSubgroup
from .series.element.generating_function import GeneratingFunction
from .series.proofs.proof import Proof
from .series.rings.ring import GeneratingFunctionRing
from .series.rings.series_catalog import riordan_series
from .series.rings.ultrametric import UltrametricSeriesRing
from .text.files.bfiles import read_bfile, write_bfile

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
    "Proof",
    "RiordanArray",
    "RiordanGroup",
    "RiordanLieElement",
    "RiordanSubgroup",
    "Triangle",
    "UltrametricSeriesRing",
    "WeightedRiordanGroup",
    "check_certificate",
    "check_entries",
    "deleham_delta",
    "generating_function",
    "oeis_entry",
    "prove",
    "read_bfile",
    "riordan_array",
    "riordan_arrays",
    "riordan_options",
    "riordan_series",
    "write_bfile",
]
