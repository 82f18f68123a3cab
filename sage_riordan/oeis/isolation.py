"""
Checking one entry in a process of its own, within limits of time and memory.

That process is a fork, since Sage takes seconds to start. But PARI runs in a main thread only, and so does a
fork of that. Any other thread, such as one of a Dask worker, therefore keeps a *helper*: a second Python,
which takes entries through a pipe and forks for each.
"""

from __future__ import annotations

import json
import os
import pickle
import resource
import selectors
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple, NoReturn

from ..base.support.interrupts import in_main_thread
from ..base.support.memory import mapped_bytes
from ..base.support.options import options
from .entry import Entry
from .records import Record
from .report_formats import Plain

#: The lines of an entry share this part of its time. The rest is for its definition, its additions and its print.
_SHARE_OF_LINES = 0.6
#: The check of this entry loads what Sage loads on first use, so that no fork has to.
_FIRST_ENTRY = Record(
    "A000000",
    "Expansion of 1/sqrt(1 - 2*x - 3*x^2).",
    0,
    formulas=["a(n) = Sum_{k=0..n} C(n,2*k)*C(2*k,k)."],
)


class Task(NamedTuple):
    """An entry, its ``library``, its limits in ``seconds`` and in bytes, and the ``settings`` of ``riordan_options``."""

    record: Record
    library: Any
    seconds: float
    memory: int
    settings: dict[str, int]


def failure(id: str, reason: str, name: str = "") -> Plain:
    """Return the report on an entry that was not checked."""
    return {"id": id, "name": name, "error": reason, "lines": []}


def _unfinished(task: Task, cause: str) -> Plain:
    return failure(task.record.id, f"The check was not finished: {cause}.", task.record.name)


@cache
def _warm_up() -> None:
    Entry(_FIRST_ENTRY).check().data()


def _run_in_fork(task: Task, pipe: int) -> NoReturn:
    try:
        os.setpgid(0, 0)  # so that the processes of its long proofs can be ended with it
        silence = os.open(os.devnull, os.O_RDWR)  # GMP and Singular print when memory runs out
        for descriptor in range(3):
            os.dup2(silence, descriptor)
        for number in (
            signal.SIGALRM,
            signal.SIGABRT,
            signal.SIGSEGV,
            signal.SIGBUS,
            signal.SIGXCPU,
        ):
            signal.signal(number, signal.SIG_DFL)
        # These hold even if the process that waits for this one is gone.
        limits = {
            resource.RLIMIT_AS: mapped_bytes() + task.memory,
            resource.RLIMIT_CPU: task.seconds + 1,
            resource.RLIMIT_CORE: 0,
        }
        for kind, limit in limits.items():
            with suppress(ValueError, OSError, OverflowError):  # a stricter limit is in force
                resource.setrlimit(kind, (int(limit), resource.getrlimit(kind)[1]))
        try:
            with options(**task.settings):
                found = (
                    Entry(task.record, task.library).check(_SHARE_OF_LINES * task.seconds).data()
                )
        except MemoryError:
            found = _unfinished(task, "it ran out of its memory")
        except Exception as error:
            found = _unfinished(task, f"{type(error).__name__}: {error}")
        with open(pipe, "w", encoding="ascii") as stream:
            json.dump(found, stream)
    finally:
        os._exit(0)


def _answer(pipe: int, seconds: float) -> bytes | None:
    """Return all that comes through a pipe, or ``None`` if it is not closed in time."""
    end, pieces = time.monotonic() + seconds, []
    with selectors.DefaultSelector() as selector:
        selector.register(pipe, selectors.EVENT_READ)
        while selector.select(min(max(end - time.monotonic(), 0), 10**6)):
            pieces.append(os.read(pipe, 2**20))
            if not pieces[-1]:
                return b"".join(pieces)
    return None


def _in_fork(task: Task) -> Plain:
    _warm_up()
    reading, writing = os.pipe()
    if not (child := os.fork()):
        _run_in_fork(task, writing)
    try:
        os.close(writing)
        answer = _answer(reading, task.seconds)
    finally:
        os.close(reading)
        for end in (os.killpg, os.kill):
            with suppress(OSError):
                end(child, signal.SIGKILL)
        with suppress(ChildProcessError):
            os.waitpid(child, 0)
    if answer is None:
        return _unfinished(task, f"it took more than {task.seconds:g} seconds")
    try:
        return json.loads(answer)
    except ValueError:
        return _unfinished(task, "its process died, perhaps for want of memory")


def serve() -> None:
    """Be a helper: answer each task that comes in, until the pipe is closed."""
    answers = os.fdopen(os.dup(1), "w", encoding="ascii")
    os.dup2(2, 1)  # what Sage may print must not pass for an answer
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        while True:
            print(json.dumps(_in_fork(pickle.load(sys.stdin.buffer))), file=answers, flush=True)


class _Helper:
    """The helper of one thread. It ends when this object does."""

    def __init__(self) -> None:
        path = os.pathsep.join(
            [os.path.dirname(sys.modules[__name__.partition(".")[0]].__path__[0]), *sys.path]
        )
        self.process = subprocess.Popen(
            [sys.executable, "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": path},
        )

    def answer(self, task: Task) -> Plain:
        process: Any = self.process
        process.stdin.write(pickle.dumps(task))
        process.stdin.flush()
        return json.loads(process.stdout.readline())

    def __del__(self) -> None:
        with suppress(OSError), self.process:
            self.process.kill()


_thread = threading.local()


def checked_apart(task: Task) -> Plain:
    """Return the plain report on an entry. Whatever becomes of its check, this process goes on."""
    if in_main_thread():
        return _in_fork(task)
    if not hasattr(_thread, "helper") or _thread.helper.process.poll() is not None:
        _thread.helper = _Helper()
    try:
        return _thread.helper.answer(task)
    except (BrokenPipeError, json.JSONDecodeError):
        code = _thread.helper.process.wait()
        del _thread.helper
        if code in (
            0,
            -signal.SIGINT,
        ):  # an interrupt has reached it, and the entry is not at fault
            raise InterruptedError("the check was interrupted") from None
        return _unfinished(task, "its worker died")
