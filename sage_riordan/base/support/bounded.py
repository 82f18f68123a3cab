r"""
Work that gives up in bounded time.

Singular cannot be stopped safely, and the size of its input says little about
the time that it will take, unless that size is small. So a job first runs in this
process, where it may make small calls only. At its first large one it starts
again in a forked process, which is ended when the time is up.

A call that makes several searches has one :func:`budget`, which they all share.

Time is CPU time, so that a busy machine proves what an idle one does. A forked process
is also ended by the clock, much later: it may wait for a lock that no thread of its own holds.
"""

from __future__ import annotations

import os
import pickle
import selectors
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from math import inf
from typing import Callable, NoReturn, TypeVar

from .interrupts import holding_interrupts
from .options import options

_T = TypeVar("_T")
#: By the clock, a forked job gets this many times its CPU seconds, and so many seconds more.
_PATIENCE, _GRACE = 8, 2


class GaveUp(ValueError):
    """A proof or a search ended without an answer. The message says why."""


class OutOfTime(GaveUp):
    """The budget was spent. With more time, the same work may succeed."""

    def __init__(self, *message: object) -> None:
        super().__init__(
            "the time for a proof ran out; raise riordan_options.proof_seconds to try further"
        )


class NoProcess(GaveUp):
    """The process that a long job needs was refused by the system, or stood still."""


class _LargeCall(BaseException):
    """A job is about to make a call that must not run in this process."""


class _State(threading.local):
    #: When the running job must end, if there is one.
    deadline: float | None = None
    forked = False
    #: When the budget of the running call ends, and the CPU seconds that forked jobs have taken.
    end, in_forks = inf, 0.0


_state = _State()
#: Singular has global state, so jobs take turns. A forked process needs a lock of its own.
_turns: dict[int, threading.RLock] = {}


def _now() -> float:
    return time.thread_time() + _state.in_forks


@contextmanager
def budget(seconds: float = inf, share: float = 1) -> Iterator[None]:
    """
    Give the work inside ``riordan_options.proof_seconds`` in all, or fewer ``seconds``.

    Inside another budget, it gets no more than this ``share`` of what is left of that.
    """
    before, now = _state.end, _now()
    allowed = min(seconds, options.proof_seconds, share * (before - now))
    try:
        _state.end = now + allowed
        yield
    finally:
        _state.end = before


def has_time() -> bool:
    """Return whether some of the budget is left. A forked job is ended from outside."""
    return _state.forked or _now() < _state.end


def require_time() -> None:
    """Give up if the budget is spent."""
    if not has_time():
        raise OutOfTime()


def had_own_time() -> bool:
    """Return whether a job that has just failed would fail again: it shared no time that ran out."""
    return _state.deadline is None and has_time()


def checkpoint(small: bool = True) -> None:
    """Come before each native call of a job, and say whether that call is certain to be short."""
    if _state.deadline is None or _state.forked:
        return
    if time.thread_time() > _state.deadline:
        raise OutOfTime()
    if not small:
        raise _LargeCall


def _serve(job: Callable[[], object], seconds: float, pipe: int) -> NoReturn:
    """Run ``job`` in the forked process, and send back its result or its error."""
    try:
        _state.forked = True
        for number in (signal.SIGPROF, signal.SIGINT, signal.SIGABRT, signal.SIGSEGV):
            signal.signal(number, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_PROF, seconds)
        silence = os.open(os.devnull, os.O_WRONLY)  # Singular prints when memory runs out
        os.dup2(silence, 1), os.dup2(silence, 2)
        outcome: tuple[object, Exception | None]
        try:
            outcome = job(), None
        except Exception as error:
            outcome = None, error
        with open(pipe, "wb") as stream:
            pickle.dump(outcome, stream)
    finally:
        os._exit(0)


def _received(pipe: int, seconds: float) -> bytes:
    """Return all that comes through a pipe, if it is closed within ``seconds`` by the clock."""
    end = time.monotonic() + seconds
    pieces: list[bytes] = []
    with selectors.DefaultSelector() as selector:
        selector.register(pipe, selectors.EVENT_READ)
        while (left := end - time.monotonic()) > 0:
            if selector.select(min(left, _GRACE)):
                if not (piece := os.read(pipe, 2**20)):
                    return b"".join(pieces)
                pieces.append(piece)
    raise NoProcess(
        f"the process of a long proof did not end in {seconds:.0f} s by the clock; "
        "the machine is very busy, or the proof waits for a lock of another thread"
    )


def _ended(child: int, started: float) -> int | None:
    """End a process and charge its time. Return its exit code, unless the program lets the system collect these."""
    with suppress(ProcessLookupError):
        os.kill(child, signal.SIGKILL)
    with suppress(ChildProcessError):
        _, status, usage = os.wait4(child, 0)
        _state.in_forks += usage.ru_utime + usage.ru_stime
        return os.waitstatus_to_exitcode(status)
    _state.in_forks += time.monotonic() - started
    return None


def _in_fork(job: Callable[[], _T], seconds: float) -> _T:
    # Sage's @fork waits by the wall clock, through files, and returns text for a failure.
    reading, writing = os.pipe()
    started = time.monotonic()
    try:
        child = os.fork()
    except OSError as error:
        os.close(reading)
        os.close(writing)
        raise NoProcess(f"no process could be started for a long proof ({error})") from None
    if not child:
        _serve(job, seconds, writing)
    try:
        os.close(writing)
        data = _received(reading, _PATIENCE * seconds + _GRACE)
    finally:
        os.close(reading)
        code = _ended(child, started)
    try:
        result, failure = pickle.loads(data)
    except (EOFError, pickle.UnpicklingError):
        if code == -signal.SIGPROF or (code is None and time.monotonic() - started >= seconds):
            raise OutOfTime() from None
        cause = f" by the signal {signal.Signals(-code).name}" if code and code < 0 else ""
        raise GaveUp(
            f"the process of a long proof was ended{cause} before it had an answer"
        ) from None
    if failure is not None:
        raise failure
    return result


@holding_interrupts
def bounded(job: Callable[[], _T], seconds: float | None = None, may_fork: bool = True) -> _T:
    """
    Return ``job()``, which must pickle, or raise :class:`GaveUp` after ``seconds``.

    The default is ``riordan_options.proof_seconds``. A job inside another, or inside a :func:`budget`,
    shares its time.
    """
    if _state.deadline is not None:
        return job()
    require_time()
    allowed = min(inf if seconds is None else seconds, options.proof_seconds, _state.end - _now())
    with _turns.setdefault(os.getpid(), threading.RLock()):
        deadline = time.thread_time() + allowed
        try:
            _state.deadline = deadline
            try:
                return job()
            except _LargeCall:
                left = deadline - time.thread_time()
                if not may_fork or left <= 0:
                    raise OutOfTime() from None
            return _in_fork(job, left)
        except (OverflowError, MemoryError) as error:
            raise GaveUp(f"a polynomial on the way is too large for Singular ({error})") from None
        finally:
            _state.deadline = None


def abandonable(job: Callable[[], _T], seconds: float) -> _T:
    """Return ``job()`` from a process that is ended after ``seconds``, whatever it is doing."""

    def forked() -> _T:
        checkpoint(small=False)
        return job()

    return bounded(forked, seconds)
