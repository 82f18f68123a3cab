r"""
Refusing what cannot fit in memory. GMP and FLINT end the process when they run out.
"""

from __future__ import annotations

import gc
import os
import resource
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from math import inf, log2
from pathlib import Path, PurePosixPath
from typing import Callable

from .options import options

#: A request of fewer bytes is not worth a look at the machine.
_TRIFLE = 2**24
#: The CPU seconds for samples, which leave time for a refusal within two.
_SAMPLING_SECONDS = 0.5
#: The first sample has this size, and the last is this many times smaller than the request.
_FIRST_SAMPLE, _LAST_FRACTION = 4, 4
#: Small samples are trusted to within this factor.
_ROUGHNESS = 16
#: What a small number takes in a list or a matrix, and what a step of a recipe takes.
NUMBER_BYTES, OBJECT_BYTES = 160, 1000
#: A sample is expected to take up to this many times as long as the one before.
_GROWTH_OF_TIME = 5


def _number_in(path: str, label: str = "") -> float:
    """Return the first number after ``label`` in a file of the kernel, or infinity."""
    try:
        text = Path(path).read_text()
        return int(text[text.index(label) + len(label) :].split()[0])
    except (OSError, ValueError, IndexError):
        return inf


def group_limit(groups: str = "/proc/self/cgroup", root: str = "/sys/fs/cgroup") -> float:
    """Return the least memory limit of the control group of this process, and of those around it."""
    paths = {PurePosixPath(".")}
    with suppress(OSError):
        for line in Path(groups).read_text().splitlines():
            own = PurePosixPath(line.split(":", 2)[-1].lstrip("/"))
            paths.update([own, *own.parents])
    files = ("{0}/{1}/memory.max", "{0}/memory/{1}/memory.limit_in_bytes")
    return min(_number_in(name.format(root, path)) for name in files for path in paths)


def mapped_bytes() -> float:
    """Return the size of the address space of this process, or infinity if the system does not say."""
    return 1024 * _number_in("/proc/self/status", "VmSize:")


def available_bytes() -> float:
    """Return how much more memory the process may use."""
    if options.max_memory is not None:
        return options.max_memory
    bounds = [
        os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"),
        1024 * _number_in("/proc/meminfo", "MemAvailable:"),
    ]
    for limit, label in (
        (resource.getrlimit(resource.RLIMIT_AS)[0], "VmSize:"),
        (resource.getrlimit(resource.RLIMIT_DATA)[0], "VmData:"),
        (group_limit(), "VmRSS:"),
    ):
        if limit != resource.RLIM_INFINITY:
            used = 1024 * _number_in("/proc/self/status", label)
            bounds.append(limit - (used if used < inf else 0))
    return max(min(bounds), 0)


def _written(size: float) -> str:
    for unit, scale in (("TB", 10**12), ("GB", 10**9), ("MB", 10**6)):
        if size >= scale:
            return f"{min(size, 10**300) / scale:.3g} {unit}"
    return f"{size:.0f} bytes"


def require_bytes(size: float, what: str) -> None:
    """Refuse ``what`` if it needs more than the available memory."""
    if (size > _TRIFLE or options.max_memory is not None) and size > (room := available_bytes()):
        raise ValueError(
            f"{what} would take about {_written(size)}, and {_written(room)} are available; "
            "ask for less, or raise riordan_options.max_memory if you mean it"
        )


def require_count(option: str, count: int, what: str) -> None:
    """Refuse ``what`` if it has more terms or entries than ``option`` allows."""
    if count > getattr(options, option):
        raise ValueError(
            f"{what} is past the limit of {getattr(options, option)}, and would take over "
            f"{_written(64 * count)}; raise riordan_options.{option} if you mean it, "
            "within riordan_options.max_memory"
        )


def _extrapolated(sizes: list[float], doublings: float) -> float:
    r"""
    Return what the last of ``sizes``, each from twice as long a sample, grows to.

    Terms have about `\log n`, `n^p` or `n^p \log n` bytes. So the gain from one doubling
    to the next stays the same, or grows by `2^p` and a little more, which fades.
    """
    if len(sizes) < 3:
        return sizes[-1]
    before, gain = sizes[-2] - sizes[-3], sizes[-1] - sizes[-2]
    if gain <= 0:
        return sizes[-1]
    ratio = gain / before if before > 0 else 2
    exponent = min(max(round(log2(ratio)), 0), 4)
    if exponent == 0 or ratio < 2**exponent * 0.85:
        rate, excess = (1 if ratio < 1.25 else ratio), 0.0
    else:
        rate, excess = 2**exponent, min(max(1 - 2**exponent / ratio, 0), 0.25)
    size, step = sizes[-1], 0
    while step < doublings and size < 1e100:
        step += 1
        part = min(doublings - step + 1, 1)
        share = part if rate == 1 else (rate**part - 1) / (rate - 1)
        size += gain * rate**step * (1 + excess * step) * share
    return size


def require_room(
    sample: Callable[[int], float], n: int, items: float, what: str, settled: int = 0
) -> float:
    """
    Return the bytes of ``items`` items at size ``n``, or refuse ``what`` if they cannot fit.

    ``sample(m)`` computes the request at the size `m`, and returns the mean bytes of an item.
    Its growth may change up to the size ``settled``, so samples go past that if they can.
    """
    sizes: list[float] = []
    m, started, estimate = _FIRST_SAMPLE, time.thread_time(), 0.0
    while m * _LAST_FRACTION <= n and time.thread_time() - started < _SAMPLING_SECONDS:
        before = time.thread_time()
        sizes.append(sample(m))
        estimate = min(items, 1e100) * _extrapolated(sizes, log2(n) - log2(m))
        if len(sizes) >= 3 and m >= 4 * settled:
            rough = estimate * _ROUGHNESS
            if (rough < _TRIFLE and options.max_memory is None) or rough < available_bytes():
                return estimate
        if len(sizes) >= 3 and _GROWTH_OF_TIME * (time.thread_time() - before) > _SAMPLING_SECONDS:
            break
        m *= 2
    require_bytes(estimate, what)
    return estimate


def factorial_bytes(n: int) -> float:
    """Return about how many bytes `n!` has."""
    return min(n, 10**100) * max(log2(n + 1) - 1.44, 0) / 8


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the cycle collector: it would take half of the time, and numbers form no cycles."""
    enabled = gc.isenabled()
    try:
        if enabled:
            gc.disable()
        yield
    finally:
        if enabled:
            gc.enable()
