r"""
Reading text files as people save them, and writing them whole or not at all.
"""

from __future__ import annotations

import codecs
import errno
import io
import os
import secrets
import stat
from collections.abc import Iterable
from pathlib import Path
from typing import Union

Filename = Union[str, "os.PathLike[str]"]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def open_text(path: Filename) -> io.TextIOWrapper:
    """Return a file for reading, with any line ends. Bytes of an unknown code page become replacement characters."""
    stream = Path(path).expanduser().open("rb")
    start = stream.peek(4)[:4]
    encoding = next((name for mark, name in _MARKS if start.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in start[:2]:
        encoding = "utf-16-le" if start[0] else "utf-16-be"
    return io.TextIOWrapper(stream, encoding, errors="replace")


def read_text(path: Filename) -> str:
    with open_text(path) as stream:
        return stream.read().replace("\ufeff", "")


def _mode_to_keep(target: Path, name: str) -> int | None:
    """Return the permissions of a file that may be replaced, or ``None`` if there is no file."""
    if not target.exists():
        return None
    mode = target.stat().st_mode
    if stat.S_ISDIR(mode):
        raise IsADirectoryError(errno.EISDIR, "this is a folder; give the name of a file", name)
    if not stat.S_ISREG(mode):
        raise OSError(errno.EINVAL, "this is no regular file, and is not replaced", name)
    if not mode & 0o222 or not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "this file is read-only, and is not replaced", name)
    return stat.S_IMODE(mode)


def write_lines(path: Filename, lines: Iterable[str]) -> None:
    """Stream ASCII lines into a new file, which takes the place of ``path`` once it is complete."""
    # Sage's atomic_write would replace a read-only file or a FIFO, and names its draft in errors.
    target = Path(path).expanduser().resolve()
    mode = _mode_to_keep(target, os.fspath(path))
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        handle = os.open(
            draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666 if mode is None else mode
        )
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    try:
        with open(handle, "w", encoding="ascii", newline="\n") as stream:
            if mode is not None:
                os.chmod(draft, mode)
            stream.writelines(f"{line}\n" for line in lines)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)
