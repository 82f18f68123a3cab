r"""
Arrays on the screen, on paper and in files.
"""

from __future__ import annotations

from itertools import chain, islice

from sage.misc.latex import latex
from sage.plot.graphics import Graphics

from ..formats.bfiles import write_bfile
from ..formats.files import Filename
from ..rows.choice import require_entries
from ..rows.weights import ORDINARY
from ..support.arguments import size
from ..support.interrupts import holds_interrupts
from ..support.memory import require_count
from .entries import Entries
from .pictures import residue, residue_colours, signed_colours, signed_size
from .tables import TypesetTriangle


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

        if not (rows := self.rows(n)):
            raise ValueError("there is nothing to plot in 0 rows")
        if modulus is not None and size(modulus, "the modulus") < 2:
            raise ValueError("the modulus must be at least 2")
        values = numpy.full((len(rows), len(rows)), numpy.nan)
        for i, row in enumerate(rows):
            values[i, : i + 1] = [residue(c, modulus) if modulus else signed_size(c) for c in row]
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
        write_bfile(path, chain.from_iterable(islice(self.iter_rows(), n)), offset)
