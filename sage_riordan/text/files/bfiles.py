r"""
The b-files of the OEIS: one line ``n a(n)`` for each term.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ

from ...base.support.arguments import integer, require_exact
from ...base.support.saving import saved_record
from ...base.support.types import Coefficient
from ..reading.containers import in_order
from .disk import Filename, read_text, write_lines

_LINE = re.compile(r"([-+]?[0-9]+)\s+([-+]?[0-9]+)")


@saved_record
class BFile(NamedTuple):
    """The ``terms`` of a b-file, and the index of the first, its ``offset``."""

    terms: list[Coefficient]
    offset: Coefficient


def read_bfile(path: Filename) -> BFile:
    r"""
    Return the ``terms`` and the ``offset`` of an OEIS b-file.

    Byte-order marks, UTF-16, any line ends, tabs, comments and blank lines are
    accepted. A gap in the indices is an error. For a triangle, see
    :meth:`RiordanGroup.from_bfile`.

    INPUT:

    - ``path`` -- string or path; the name of the file

    EXAMPLES::

        sage: from sage_riordan import read_bfile, write_bfile
        sage: path = tmp_filename()
        sage: write_bfile(path, [1, 2, 5, 14], offset=1)
        sage: read_bfile(path)
        BFile(terms=[1, 2, 5, 14], offset=1)
    """
    terms: list[Any] = []
    offset = None
    for number, line in enumerate(re.split(r"\r\n|\r|\n", read_text(path)), 1):
        content = line.partition("#")[0].replace("\u2212", "-").strip().strip("\x1a")
        if not content:
            continue
        match = _LINE.fullmatch(content)
        if match is None:
            raise ValueError(
                f"line {number} of {path} is not an index and an integer: {content[:40]!r}; "
                "start it with # if it is a comment"
            )
        index, term = (ZZ(group.lstrip("+"), 10) for group in match.groups())
        offset = index if offset is None else offset
        if index < offset + len(terms) - 1:
            raise ValueError(
                f"the indices of {path} descend: line {number} has {index!s:.40} after "
                f"{offset + len(terms) - 1}; sort the lines by their indices"
            )
        if index != offset + len(terms):
            raise ValueError(
                f"line {number} of {path} has the index {index!s:.40} where {offset + len(terms)} "
                "is due; the indices must follow each other without a gap"
            )
        terms.append(term)
    if not terms:
        raise ValueError(f"{path} holds no terms")
    return BFile(terms, offset)


def write_bfile(path: Filename, terms: Iterable[Coefficient], offset: int = 0) -> None:
    r"""
    Write integer ``terms`` as an OEIS b-file whose first index is ``offset``.

    The terms are streamed. If anything fails, a file already at ``path`` stays as it was.

    INPUT:

    - ``path`` -- string or path; the name of the file
    - ``terms`` -- an iterable of integers
    - ``offset`` -- integer (default: ``0``); the index of the first term in the file

    EXAMPLES::

        sage: from sage_riordan import write_bfile
        sage: path = tmp_filename()
        sage: write_bfile(path, (n^2 for n in range(1, 4)), offset=1)
        sage: with open(path) as stream:
        ....:     stream.read()
        '1 1\n2 4\n3 9\n'
    """

    def line(index: int, term: Coefficient) -> str:
        require_exact(term, "a b-file")
        try:
            return f"{index} {ZZ(term)!s}"  # Python's own formatting stops at 4300 digits
        except (TypeError, ValueError):
            raise ValueError(f"a b-file holds integers, but term {index} is {term}") from None

    numbered = enumerate(in_order(terms), integer(offset, "the offset"))
    write_lines(path, (line(*pair) for pair in numbered))
