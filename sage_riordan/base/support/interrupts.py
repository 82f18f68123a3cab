r"""
Interrupts that wait for a native call to return.

Sage answers Ctrl-C and ``alarm`` by jumping out of FLINT, GMP or Singular, even
from inside ``malloc``, and the heap is then corrupt. While the package computes,
Python's own way takes over: the signal is noted, and raised between two bytecodes.
"""

from __future__ import annotations

import inspect
import signal
import threading
from _signal import getsignal  # the public one takes ten times as long, to make an enum
from collections.abc import Iterator
from contextlib import contextmanager
from functools import wraps
from types import FrameType
from typing import Any, Callable, TypeVar, cast

from cysignals.pysignals import getossignal, setossignal
from cysignals.signals import AlarmInterrupt, sig_on_reset

_Function = TypeVar("_Function", bound=Callable[..., Any])

_Class = TypeVar("_Class", bound=type)

_RAISED = {signal.SIGINT: KeyboardInterrupt, signal.SIGALRM: AlarmInterrupt}
#: Sage gives one handler to these signals and to SIGHUP. It is read where Python has not set its own.
_SAGES_HANDLER = getossignal(
    signal.SIGALRM if getsignal(signal.SIGALRM) in (signal.SIG_DFL, None) else signal.SIGHUP
)
#: What Python gives the operating system for every signal, once that has been seen.
_PYTHONS_HANDLER: list[object] = []
#: The function that Python called for each signal before ours.
_earlier: dict[signal.Signals, object] = {}
#: The operators that compute. Indexing is left out: a cached entry must cost next to nothing.
_OPERATORS = {
    "__call__",
    "__eq__",
    "__hash__",
    "__invert__",
    "__mul__",
    "__pow__",
    "_latex_",
    "_mul_",
    "_repr_",
}
#: The signals that are now held.
_replaced: list[signal.Signals] = []


def _hold() -> None:
    for number in _RAISED:
        if getossignal(number) == _SAGES_HANDLER:
            _replaced.append(number)
            if (earlier := getsignal(number)) is _deliver and _PYTHONS_HANDLER:
                setossignal(number, _PYTHONS_HANDLER[0])
            else:
                # It stays for good. To put back the default would let a signal in between kill us.
                _earlier[number] = _earlier[number] if earlier is _deliver else earlier
                signal.signal(number, _deliver)
                _PYTHONS_HANDLER[:] = [getossignal(number)]


def _release() -> None:
    for number in list(_replaced):
        setossignal(number, _SAGES_HANDLER)
    _replaced.clear()


def _deliver(code: int, frame: FrameType | None) -> None:
    number = signal.Signals(code)
    is_ours = number in _replaced or number is signal.SIGALRM
    _release()  # here, since the exception may skip the code that would do it
    if callable(earlier := _earlier[number]):
        earlier(code, frame)  # Sage raises through this what its own handler has noted
    if is_ours:
        raise _RAISED[number]


def in_main_thread() -> bool:
    """Return whether this is the one thread that may take signals, and call PARI."""
    return threading.current_thread() is threading.main_thread()


def holding_interrupts(function: _Function) -> _Function:
    """Return ``function``, run so that no interrupt breaks into a native call."""

    @wraps(function)
    def held(*arguments: object, **named: object) -> object:
        if _replaced or not in_main_thread():
            return function(*arguments, **named)
        try:
            _hold()
            return function(*arguments, **named)
        except KeyboardInterrupt:
            sig_on_reset()  # the exception may have left a block that Sage would jump back to
            raise
        finally:
            _release()

    return cast(_Function, held)


def holds_interrupts(cls: _Class) -> _Class:
    """Make a class hold interrupts in each public method that it defines."""
    for name, member in list(vars(cls).items()):
        if (name[0] != "_" or name in _OPERATORS) and inspect.isfunction(member):
            setattr(cls, name, holding_interrupts(member))
    return cls


@contextmanager
def interruptible() -> Iterator[None]:
    """Give Sage its handler back, for a user's own code or a call too long to wait for."""
    held = bool(_replaced) and in_main_thread()
    if held:
        _release()
    try:
        yield
    finally:
        if held:
            _hold()


class NeedsMainThread(RuntimeError):
    """A step was refused, since it would crash in this thread."""


def require_main_thread(what: str) -> None:
    """Refuse to call PARI in another thread, where Sage's copy of it crashes."""
    if not in_main_thread():
        raise NeedsMainThread(
            f"{what} needs PARI, which Sage can run in the main thread only; "
            "do this step there, or use a process pool"
        )
