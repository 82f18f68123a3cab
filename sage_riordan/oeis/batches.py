"""Checking many entries, in parallel, and with memory that does not grow with their number."""

from __future__ import annotations

import os
import re
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, Future
from pathlib import Path
from typing import Any

from ..base.support.arguments import size
from ..base.support.options import options
from ..text.files.disk import Filename
from .entry import Entry
from .isolation import Task, checked_apart, failure
from .journal import Journal
from .library import Library
from .records import Malformed, Record, is_entry_text, record_of, records_in_file, records_in_text
from .report_formats import Plain

#: The files of a folder that hold entries. A copy of the OEIS's data has b-files and programs too.
_ENTRY_FILE = re.compile(r"[^.].*\.(?:seq|json)|A[0-9]{6}\.txt", re.IGNORECASE)


def files_in(path: Filename) -> Iterator[Path]:
    """Iterate over a file, or over the files of entries in a folder and below it, in the order of their names."""
    if not (path := Path(path).expanduser()).is_dir():
        yield path
    for folder, below, names in os.walk(path):
        below[:] = sorted(name for name in below if name[0] != ".")
        yield from (Path(folder, name) for name in sorted(names) if _ENTRY_FILE.fullmatch(name))


def _records_of(source: Any, output: Path | None) -> Iterator[Record | Malformed]:
    if isinstance(source, str) and is_entry_text(source):
        yield from records_in_text(source)
    elif isinstance(source, (str, os.PathLike)):
        for path in files_in(source):
            try:
                if output is None or path.resolve() != output:
                    yield from records_in_file(path)
            except OSError as error:
                yield Malformed(str(path), f"{path} cannot be read: {error.strerror}")
    else:
        try:
            record = source._record if isinstance(source, Entry) else record_of(source)
        except ValueError as error:
            yield Malformed("entry", str(error))
            return
        if record is None:
            raise TypeError("give files, folders or entries; oeis_entry says what an entry may be")
        yield record


def _finished(report: Plain) -> Future[Plain]:
    future: Future[Plain] = Future()
    future.set_result(report)
    return future


def _in_order(
    tasks: Iterable[Task | Malformed], executor: Executor | None, ahead: int
) -> Iterator[Plain]:
    """Iterate over the reports. No more than ``ahead`` are under way, or wait for an earlier one."""
    pending: deque[Future[Plain]] = deque()
    try:
        for task in tasks:
            if isinstance(task, Malformed):
                pending.append(_finished({**failure(task.id, task.reason), "malformed": True}))
            else:
                pending.append(
                    executor.submit(checked_apart, task)
                    if executor
                    else _finished(checked_apart(task))
                )
            while pending and (pending[0].done() or len(pending) >= ahead):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()


def _with_journal(
    tasks: Iterable[Task | Malformed], journal: Journal, executor: Executor | None, ahead: int
) -> Iterator[Plain]:
    yield from journal.earlier()
    left = (
        task
        for task in tasks
        if (task.record if isinstance(task, Task) else task).id not in journal
    )
    for report in _in_order(left, executor, ahead):
        journal.add(report)
        yield report


def check_entries(
    sources: Any,
    library: Any = None,
    executor: Executor | None = None,
    seconds: float = 120,
    memory: int = 2 * 2**30,
    output: Filename | None = None,
    ahead: int = 256,
) -> Iterator[dict[str, Any]]:
    r"""
    Iterate over the reports on many entries, in their order, each as :meth:`~sage_riordan.oeis.report.Report.data` gives it.

    Each entry is checked in a process of its own. One that is malformed, passes a limit or dies gives a
    report with an ``"error"`` and no lines, and the run goes on.

    INPUT:

    - ``sources`` -- a file, a folder, or the text of some entries; or an iterable of those, and of entries
    - ``library`` -- (optional) as for :func:`oeis_entry`. It is sent to the workers with each entry, so a folder is best
    - ``executor`` -- (optional) any ``concurrent.futures`` executor, such as a pool or that of a Dask client
    - ``seconds`` -- (default: ``120``) the time for one entry, by the clock
    - ``memory`` -- (default: 2 GiB) the bytes for one entry, beyond those of Sage itself
    - ``output`` -- (optional) a file that gets each report as one line of JSON. The reports that it has already
      come first, and their entries are not checked again
    - ``ahead`` -- (default: ``256``) how many entries the executor has at one time

    EXAMPLES::

        sage: from sage_riordan import check_entries
        sage: entries = [{"number": 999008, "name": "a(n) = 3^n.", "offset": "0", "formula": ["G.f.: 1/(1-3*x)."]},
        ....:            "%N A999009 An entry that was cut short."]
        sage: good, bad = check_entries(entries)
        sage: good["lines"][0]["verdict"], bad["error"]
        ('proved', 'A999009 is malformed: it must have one offset, and has 0')
    """
    if (
        not seconds > 0
        or not size(memory, "the memory")
        or not size(ahead, "the number of entries ahead")
    ):
        raise ValueError("seconds, memory and ahead must be positive")
    source, settings = Library(library).source, dict(vars(options))
    source = source.resolve() if isinstance(source, Path) else source
    is_one = isinstance(sources, (str, bytes, os.PathLike, dict, Entry)) or hasattr(
        sources, "raw_entry"
    )
    path = None if output is None else Path(output).expanduser().resolve()
    records = (
        record for one in ([sources] if is_one else sources) for record in _records_of(one, path)
    )
    tasks = (
        Task(record, source, float(seconds), int(memory), settings)
        if isinstance(record, Record)
        else record
        for record in records
    )
    if path is None:
        return _in_order(tasks, executor, int(ahead))
    return _with_journal(tasks, Journal(path), executor, int(ahead))
