"""The error for a formula that has no value at some index."""

from __future__ import annotations

from collections.abc import Sequence


class Pole(ValueError):
    """A formula has no value at some index. ``point`` has the values of `n` and `k`, if they are known."""

    def __init__(self, message: str, point: Sequence[int] = ()) -> None:
        super().__init__(message)
        self.point = tuple(point)


def no_value(where: str) -> str:
    """Return the message for a pole at these indices."""
    return (
        f"the formula has no value at {where}: it divides by zero, "
        "or has the factorial of a negative integer"
    )
