"""Noticing that soillab was installed anew under a program that still runs."""

from pathlib import Path

_WITNESS = Path(__file__)


def _stamp() -> tuple[int, int] | None:
    """An installer writes every file again, whatever has changed."""
    try:
        found = _WITNESS.stat()
    except OSError:
        return None
    return found.st_mtime_ns, found.st_size


_AT_THE_START = _stamp()


def was_replaced() -> bool:
    return _stamp() != _AT_THE_START
