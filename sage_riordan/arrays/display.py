r"""
Arrays on the screen, on paper and in files.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import chain, islice

from sage.misc.latex import latex
from sage.plot.graphics import Graphics
from sage.rings.integer_ring import ZZ

from ..formats.bfiles import write_bfile
from ..formats.files import Filename
from ..recipes.expansion import WORKSPACE
from ..rows.choice import require_entries
from ..rows.residues import EntryRule, fill_residues
from ..rows.weights import ORDINARY
from ..support.arguments import size
from ..support.interrupts import holds_interrupts
from ..support.memory import require_bytes, require_count
from ..support.progress import with_progress
from ..support.types import Row
from .entries import Entries
from .exponential_recurrence import exponential_recurrence
from .pictures import residue, residue_colours, signed_colours, signed_size
from .tables import TypesetTriangle

#: A point of a picture takes so many bytes, in its array and in the copies that are drawn from.
_PIXEL_BYTES = 40
#: From this many rows, a picture of residues pays for being computed in residues.
_MANY_ROWS = 100


@holds_interrupts
class Display(Entries):
    """The methods that show or export an array."""

    def _is_classical(self) -> bool:
        """Return whether to print `d` and `h`: `f` and `g` are unusual or missing there."""
        return (
            self._weights is not ORDINARY
            or self.parent() is self._group._monoid()
            or self._pair.known_rows() < 2
        )

    def _repr_(self) -> str:
        if not self._is_classical():
            return f"T({self.f()} | {self.g()})"
        left, right = self._weights.brackets
        return f"{left}{self._d}, {self._h}{right}"

    def _latex_(self) -> str:
        if not self._is_classical():
            return rf"T\left({latex(self.f())} \,\middle|\, {latex(self.g())}\right)"
        left, right = self._weights.brackets
        return rf"\left{left}{latex(self._d)},\, {latex(self._h)}\right{right}"

    def table(self, n: int) -> TypesetTriangle:
        r"""
        Return the first ``n`` rows as a table: aligned at the prompt, typeset in Jupyter and LaTeX.

        INPUT:

        - ``n`` -- nonnegative integer; the number of rows

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Delannoy().table(5)
            1
            1  1
            1  3   1
            1  5   5  1
            1  7  13  7  1
        """
        require_entries(
            self._pair, size(n, "the number of rows"), 4 * n * n, f"a table of {n} rows"
        )
        return TypesetTriangle(self.rows(n))

    def _integral_rule(self) -> tuple[EntryRule, list[Row]] | None:
        """Return a recurrence that gives each entry of an exponential array, and its first rows."""
        with suppress(ValueError):
            rule = exponential_recurrence(self._pair)
            start = self.rows(rule.first_row)
            if (
                rule.leading == 1
                and not rule.first_column
                and all(c in ZZ for row in start for c in row)
            ):
                return rule.coefficients, start
        return None

    def plot(self, n: int, modulus: int | None = None, **plot_options: object) -> Graphics:
        r"""
        Return a picture of the first ``n`` rows.

        Red is positive and blue negative, and the colour bar shows `\pm\log_{10}(1 + |t|)`.
        With ``modulus``, colours are residues, and 0 is left pale. Other options go to
        Sage's ``matrix_plot``.

        INPUT:

        - ``n`` -- positive integer; the number of rows
        - ``modulus`` -- (optional) integer; colour the entries by their residues modulo this
        - ``plot_options`` -- passed on to ``matrix_plot``

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Pascal().plot(64, modulus=2)
            Graphics object consisting of 1 graphics primitive
        """
        import numpy  # these take a second to import
        from sage.plot.matrix_plot import matrix_plot

        if not (n := size(n, "the number of rows")):
            raise ValueError("there is nothing to plot in 0 rows")
        if modulus is not None and size(modulus, "the modulus") < 2:
            raise ValueError("the modulus must be at least 2")
        require_count("max_entries", n * (n + 1) // 2, f"a picture of {n} rows")
        require_bytes(_PIXEL_BYTES * n * n, f"a picture of {n} rows")
        self._pair.require_rows(n)
        values = numpy.full((n, n), numpy.nan)
        if not (
            modulus
            and n >= _MANY_ROWS
            and fill_residues(self._pair, values, int(modulus), self._integral_rule)
        ):
            require_entries(self._pair, n, WORKSPACE * n, f"a picture of {n} rows")
            for i, row in enumerate(with_progress(islice(self.iter_rows(), n), n, "rows")):
                values[i, : i + 1] = [
                    residue(c, modulus) if modulus else signed_size(c) for c in row
                ]
        largest = float(numpy.nanmax(abs(values))) or 1.0
        style = residue_colours(int(modulus)) if modulus else signed_colours(largest)
        return matrix_plot(values, **{**style, "colorbar": modulus != 2, **plot_options})

    def write_bfile(self, path: Filename, n: int, offset: int = 0) -> None:
        r"""
        Write the first ``n`` rows as an OEIS b-file whose first index is ``offset``.

        The rows are streamed. If anything fails, a file already at ``path`` stays as it was.

        INPUT:

        - ``path`` -- string or path; the name of the file
        - ``n`` -- nonnegative integer; the number of rows
        - ``offset`` -- integer (default: ``0``); the index of the first term in the file

        EXAMPLES::

            sage: from sage_riordan import read_bfile, riordan_arrays
            sage: path = tmp_filename()
            sage: riordan_arrays.Pascal().write_bfile(path, 3)
            sage: read_bfile(path).terms
            [1, 1, 1, 1, 2, 1]
        """
        n = size(n, "the number of rows")
        require_count("max_entries", n * (n + 1) // 2, f"a request for {n} rows")
        self._pair.require_rows(n)
        write_bfile(
            path, chain.from_iterable(with_progress(islice(self.iter_rows(), n), n, "rows")), offset
        )
