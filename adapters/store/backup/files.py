"""Where copies of a store go, and how one appears there: private, and whole or not at all."""

import os
import re
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from hashlib import sha256
from itertools import count
from pathlib import Path

from ....domain.core.objections import failure
from ..database.connection import Database
from ..database.privacy import PRIVATE_FILE
from ..database.sqlite import SIDE_FILES

DRAFT = ".partial"


def backup_folder(database: Database) -> Path:
    if chosen := os.environ.get("SOILLAB_BACKUP_DIR"):
        return Path(chosen).expanduser().absolute()
    if database.file:
        return Path(f"{database.file}.backups")
    from platformdirs import user_data_path

    return user_data_path("soillab", False) / "backups"


def prefix(database: Database) -> str:
    """Stores that share a folder, and even a name, do not share their backups."""
    name = database.file.stem if database.file else str(database.url.database)
    place = os.fsencode(database.file.resolve() if database.file else database.name)
    return re.sub(r"[^\w-]", "_", name)[:40] + "-" + sha256(place).hexdigest()[:6]


def unused_name(folder: Path, stem: str) -> Path:
    stem += datetime.now(UTC).strftime("-%Y%m%dT%H%M%SZ")
    paths = (folder / (f"{stem}-{n}.db" if n > 1 else f"{stem}.db") for n in count(1))
    return next(path for path in paths if not any(map(Path.exists, with_side_files(path))))


def with_side_files(file: Path) -> list[Path]:
    return [Path(f"{file}{ending}") for ending in ("", *SIDE_FILES)]


@contextmanager
def writing_to(file: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.Error) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise failure("backup.cannot-write", file=str(file), cause=cause) from error


@contextmanager
def draft_beside(file: Path) -> Iterator[Path]:
    """An empty file that only its owner can read. Unless it is published, it is removed."""
    with writing_to(file):
        handle, name = tempfile.mkstemp(DRAFT, f".{file.name[:80]}.", file.parent)
        os.close(handle)
        try:
            yield Path(name)
        finally:
            for path in with_side_files(Path(name)):
                path.unlink(missing_ok=True)


def set_aside(file: Path, why: str) -> Path | None:
    """The database goes first: Windows does not move an open one, and then nothing has changed."""
    kept = unused_name(file.parent, f"{file.stem}-{why}")
    pairs = zip(with_side_files(file), with_side_files(kept), strict=True)
    try:
        moved = [old.rename(new) for old, new in pairs if old.exists()]
    except PermissionError as error:
        raise failure("restore.held-open", store=str(file)) from error
    for path in moved:
        with suppress(OSError):
            path.chmod(PRIVATE_FILE)
    return moved[0] if moved else None


def publish(draft: Path, file: Path) -> None:
    flush(draft)
    for stale in with_side_files(file)[1:]:
        stale.unlink(missing_ok=True)
    draft.replace(file)
    # Windows and some shares cannot sync a folder.
    with suppress(OSError):
        flush(file.parent, os.O_RDONLY)


def flush(path: Path, mode: int = os.O_RDWR) -> None:
    handle = os.open(path, mode)
    try:
        os.fsync(handle)
    finally:
        os.close(handle)
