"""An entry of the OEIS, as users get it."""

from __future__ import annotations

import os
from math import inf
from typing import Any

from sage.structure.sage_object import SageObject

from ..base.support.interrupts import holding_interrupts, holds_interrupts
from ..base.support.saving import restores, saved
from ..base.support.types import Reduction
from ..text.syntax.tokens import is_a_number
from .additions import additions_to
from .entry_checks import EntryCheck
from .entry_definitions import Defined
from .library import Library
from .named_values import Value
from .records import Record, only_record, record_of, records_in_file
from .report import Addition, Report


@restores("Entry")
@holds_interrupts
class Entry(SageObject):
    r"""
    An entry of the OEIS, with its ``id``, ``name``, ``offset`` and published ``terms``. :func:`~sage_riordan.oeis_entry` returns one.

    EXAMPLES::

        sage: from sage_riordan import oeis_entry
        sage: entry = oeis_entry({"number": 999004, "name": "Partial sums of A000108.", "offset": "0,2", "data": "1,2,4,9,23"})
        sage: entry
        A999004: Partial sums of A000108.
        sage: entry.offset, entry.terms
        (0, [1, 2, 4, 9, 23])
    """

    def __init__(self, record: Record, library: Any = None) -> None:
        self._record, self._library = record, Library(library)
        self.id, self.name, self.offset, self.terms = (
            record.id,
            record.name,
            record.offset,
            list(record.terms),
        )

    def __reduce__(self) -> Reduction:
        return saved("Entry", self._record, self._library.source)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Entry) and self._record == other._record

    def __hash__(self) -> int:
        return hash(self.id)

    def _repr_(self) -> str:
        return f"{self.id}: {self.name}"

    def _defined(self) -> Defined | None:
        found = holding_interrupts(self._library.outcome)(self._record)
        return found if isinstance(found, Defined) else None

    @property
    def definition(self) -> str | None:
        r"""
        The line that defines the entry, or ``None``.

        That is its name if the name can be read, and else a formula line that is no conjecture. It gives all the
        published terms. A recurrence that lacks initial values takes them from those.

        EXAMPLES::

            sage: from sage_riordan import oeis_entry
            sage: oeis_entry({"number": 999005, "name": "Number of tilings.", "offset": "1", "data": "1,2,3,5,8,13",
            ....:     "formula": ["Conjecture: a(n) = Fibonacci(n+1).", "a(n) = a(n-1) + a(n-2)."]}).definition
            'a(n) = a(n-1) + a(n-2).'
        """
        defined = self._defined()
        return defined and defined.text

    def value(self) -> Value:
        r"""
        Return the series or the array that :attr:`definition` gives, or say why there is none.

        Term `n` of a series is `a(n)`. The rows and columns of an array count from 0, whatever the offset.

        EXAMPLES::

            sage: from sage_riordan import oeis_entry
            sage: oeis_entry({"number": 999006, "name": "a(n) = 2*a(n-1) + 1.", "offset": "1", "data": "1,3,7,15"}).value()
            x/(1 - 3*x + 2*x^2)
        """
        found = self._library.outcome(self._record)
        if isinstance(found, ValueError):
            raise ValueError(str(found))
        return found.numbered.value

    def check(self, seconds: float = inf) -> Report:
        r"""
        Return a :class:`Report` with a verdict on each formula line, and on each conjecture in a comment.

        The manual's page "Entries of the OEIS" says what each verdict means.

        INPUT:

        - ``seconds`` -- (optional) about how long all the lines may take. In any case, each has no more than
          ``riordan_options.proof_seconds``

        EXAMPLES::

            sage: from sage_riordan import oeis_entry
            sage: entry = oeis_entry({"number": 999007, "name": "Expansion of (1 + x)/(1 - 2*x).", "offset": "0",
            ....:     "data": "1,3,6,12,24", "formula": ["Empirical: a(n) = 2*a(n-1)."]})
            sage: line, = entry.check().lines
            sage: line.verdict, line.start, line.conjecture
            ('proved later', 2, True)
        """
        defined = self._defined()
        check = EntryCheck(self._record, defined, self._library)
        lines = check.lines(float(seconds))

        def additions() -> list[Addition]:
            return additions_to(self._record, defined.numbered, check.statements) if defined else []

        return Report(self.id, self.name, self.definition, lines, additions)


def _record_in(source: Any, library: Any) -> Record:
    if isinstance(source, Entry):
        return source._record
    if (record := record_of(source)) is not None:
        return record
    if isinstance(source, str) and is_a_number(source.strip()):
        if not isinstance(found := Library(library).item(source.strip()), Record):
            raise ValueError(
                f"the library has no entry {source.strip()}; give library= a dictionary of entries, "
                "the folder of a copy of the OEIS's data, or Sage's oeis"
            )
        return found
    if not isinstance(source, (str, os.PathLike)):
        raise TypeError(
            "give an entry in the OEIS's internal format or JSON, as text or a path; or an A-number"
        )
    if isinstance(source, str) and (not source.strip() or "\n" in source or len(source) > 4096):
        raise ValueError("this text holds no entry in the OEIS's internal format or JSON")
    return only_record(records_in_file(source))


def oeis_entry(source: Any, library: Any = None) -> Entry:
    r"""
    Return an :class:`~sage_riordan.oeis.entry.Entry` of the OEIS, which can be checked.

    The package opens no connection of its own.

    INPUT:

    - ``source`` -- one entry, in the OEIS's internal format or its JSON, as text, a path or a dictionary; Sage's
      ``OEISSequence``; or an A-number of the library
    - ``library`` -- (optional) where A-numbers are looked up: a dictionary from ``"A000108"`` to an entry, its
      text, a title, a series or an array; the folder of a copy of the OEIS's data; a file of entries; or Sage's ``oeis``

    EXAMPLES::

        sage: from sage_riordan import oeis_entry
        sage: entry = oeis_entry('''
        ....: %S A002627 0,1,3,10,41,206,1237,8660
        ....: %N A002627 a(n) = n*a(n-1) + 1, a(0) = 0.
        ....: %F A002627 Conjecture: a(n) - (n+1)*a(n-1) + (n-1)*a(n-2) = 0.
        ....: %O A002627 0,3''')
        sage: entry.value()[10]
        6235301
        sage: entry.check().lines[0].verdict
        'proved'

    .. SEEALSO::

        :func:`generating_function`, :func:`check_entries`
    """
    return Entry(_record_in(source, library), library)
