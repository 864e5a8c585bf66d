"""What the use cases need from outside. `adapters/bootstrap.py` supplies it."""

from collections.abc import Callable
from os import PathLike
from typing import TypeAlias

Progress: TypeAlias = Callable[[int, int], None]
"""Told how much is done, and of how much."""
Upload: TypeAlias = tuple[str, bytes]
"""The name and the content of a file that is in memory."""
File: TypeAlias = str | PathLike[str]


def quiet(done: int, total: int) -> None:
    """The progress of a caller who does not ask for it."""
