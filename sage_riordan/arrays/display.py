r"""
Arrays on the screen, on paper and in files.
"""

from __future__ import annotations

from itertools import chain, islice
from typing import Any

from sage.misc.latex import latex
from sage.misc.table import table
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from .._arguments import _require_exact, size
from .._interrupts import holds_interrupts
from .._memory import require_count
from .._saving import _restores, _saved
from ..formats.bfiles import write_bfile
from ..formats.files import Filename
from .entries import Entries
from .triangles import require_entries

_PALE = (0.93, 0.93, 0.93, 1.0)


@_restores("table")
class _Triangle(table):
    """Sage's table, as a triangle in text and as an array in mathematics."""

    def __init__(self, rows: list[list[Any]], changes: dict[str, Any] | None = None) -> None:
        self._entries = rows
        super().__init__(
            [row + [""] * (len(rows) - len(row)) for row in rows] or [[""]], align="right"
        )
        self._plain = dict(self._options)
        self._options.update(changes or {})

    def __reduce__(self) -> tuple[Any, ...]:
        return _saved("table", self._entries, *([self._options] if self._is_styled() else []))

    def _is_styled(self) -> bool:
        """Return whether ``options`` was used. Sage's own layout then takes over."""
        return bool(self._options != self._plain)

    def _repr_(self) -> str:
        if self._is_styled():
            return str(super()._repr_())
        columns = range(len(self._rows))
        widths = [max(len(str(row[k])) for row in self._rows) for k in columns]
        lines = ("  ".join(str(c).rjust(w) for c, w in zip(row, widths)) for row in self._rows)
        return "\n".join(line.rstrip() for line in lines)

    def _latex_(self) -> str:
        if self._is_styled():
            return str(super()._latex_())
        lines = (
            " & ".join(str(latex(c)) for c in row[: n + 1]) for n, row in enumerate(self._rows)
        )
        body = " \\\\\n".join(lines)
        return f"\\begin{{array}}{{{'r' * len(self._rows)}}}\n{body}\n\\end{{array}}"

    def _repr_latex_(self) -> str | None:
        return None if self._is_styled() else f"$${self._latex_()}$$"

    def _rich_repr_(self, manager: Any, **unused: Any) -> Any:
        if self._is_styled():
            return super()._rich_repr_(manager)
        if (
            manager.types.OutputHtml not in manager.supported_output()
            or manager.preferences.text == "plain"
        ):
            return None
        return manager.types.OutputHtml(f"<html>\\[{self._latex_()}\\]</html>")


def _signed_size(entry: Any) -> float:
    try:
        value = RealField(53)(entry)
    except (TypeError, ValueError):
        raise ValueError(f"only real entries can be plotted, and {entry} is none") from None
    return float(value.sign() * (1 + abs(value)).log10())


def _residue(entry: Any, modulus: int) -> float:
    _require_exact(entry, "a picture of residues")
    try:
        return float(QQ(entry) % modulus)
    except (TypeError, ValueError, ZeroDivisionError):
        raise ValueError(f"the entry {entry} has no residue modulo {modulus}") from None


def _shades(name: str, start: float, stop: float, count: int) -> list[Any]:
    from matplotlib import cm

    return [getattr(cm, name)(start + (stop - start) * i / count) for i in range(count)]


def _colours(shades: list[Any], low: float, high: float) -> dict[str, Any]:
    from matplotlib.colors import ListedColormap

    return {"cmap": ListedColormap(shades), "vmin": low, "vmax": high}


def _signed_colours(largest: float) -> dict[str, Any]:
    """Return colours that jump at zero, so that the sign of a small entry shows beside large ones."""
    count = max(128, int(4 * largest))
    shades = [*_shades("Blues", 0.3, 1, count)[::-1], _PALE, *_shades("Reds", 0.3, 1, count)]
    return _colours(shades, -largest, largest)


def _residue_colours(modulus: int) -> dict[str, Any]:
    shades = [_PALE, *_shades("viridis", 0, 1, min(modulus - 1, 4095))]
    ticks = list(range(0, modulus, -(-modulus // 12)))
    return {**_colours(shades, -0.5, modulus - 0.5), "colorbar_options": {"ticks": ticks}}


@holds_interrupts
class Display(Entries):
    """The methods that show or export an array."""

    def _is_classical(self) -> bool:
        """Return whether to print `d` and `h`: `f` and `g` are unusual or missing there."""
        return (
            self.is_exponential()
            or self.parent() is self._group._monoid()
            or self._known_rows() < 2
        )

    def _repr_(self) -> str:
        if not self._is_classical():
            return f"T({self.f()} | {self.g()})"
        return ("[{}, {}]" if self.is_exponential() else "({}, {})").format(self._d, self._h)

    def _latex_(self) -> str:
        if not self._is_classical():
            return rf"T\left({latex(self.f())} \,\middle|\, {latex(self.g())}\right)"
        left, right = "[]" if self.is_exponential() else "()"
        return rf"\left{left}{latex(self._d)},\, {latex(self._h)}\right{right}"

    def table(self, n: int) -> Any:
        r"""
        Return the first ``n`` rows as a table: aligned at the prompt, typeset in Jupyter and LaTeX.

        EXAMPLES::

            sage: from sage_riordan import riordan_arrays
            sage: riordan_arrays.Delannoy().table(5)
            1
            1  1
            1  3   1
            1  5   5  1
            1  7  13  7  1
        """
        require_entries(self, size(n, "the number of rows"), 4 * n * n, f"a table of {n} rows")
        return _Triangle(self.rows(n))

    def plot(self, n: int, modulus: int | None = None, **plot_options: Any) -> Any:
        r"""
        Return a picture of the first ``n`` rows.

        Red is positive and blue negative, and the colour bar shows `\pm\log_{10}(1 + |t|)`.
        With ``modulus``, colours are residues, and 0 is left pale. Other options go to
        Sage's ``matrix_plot``.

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
            values[i, : i + 1] = [_residue(c, modulus) if modulus else _signed_size(c) for c in row]
        largest = float(numpy.nanmax(abs(values))) or 1.0
        style = _residue_colours(int(modulus)) if modulus else _signed_colours(largest)
        return matrix_plot(values, **{**style, "colorbar": modulus != 2, **plot_options})

    def write_bfile(self, path: Filename, n: int, offset: int = 0) -> None:
        r"""
        Write the first ``n`` rows as an OEIS b-file whose first index is ``offset``.

        The rows are streamed. If anything fails, a file already at ``path`` stays as it was.

        EXAMPLES::

            sage: from sage_riordan import read_bfile, riordan_arrays
            sage: path = tmp_filename()
            sage: riordan_arrays.Pascal().write_bfile(path, 3)
            sage: read_bfile(path).terms
            [1, 1, 1, 1, 2, 1]
        """
        n = size(n, "the number of rows")
        require_count("max_entries", n * (n + 1) // 2, f"a request for {n} rows")
        self._require_rows(n)
        write_bfile(path, chain.from_iterable(islice(self.iter_rows(), n)), offset)
