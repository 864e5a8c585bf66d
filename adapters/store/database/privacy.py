"""Stores and backups hold password hashes and the secrets of channels."""

import os
import stat
from collections.abc import Iterable
from pathlib import Path

from ....domain.core.message import Message, say

PRIVATE_FILE, PRIVATE_FOLDER = 0o600, 0o700


def is_exposed(file: Path) -> bool:
    """A group that may also write was given the file on purpose. Windows has no such bits."""
    try:
        mode = file.stat().st_mode
    except OSError:
        return False
    by_group = mode & stat.S_IRGRP and not mode & stat.S_IWGRP
    return os.name == "posix" and bool(by_group or mode & (stat.S_IROTH | stat.S_IWOTH))


def exposure(files: Iterable[Path]) -> list[Message]:
    exposed = tuple(str(file) for file in files if is_exposed(file))
    return [say("store.exposed", files=exposed)] if exposed else []
