"""The journals and records in a folder, and in those under it."""

import os
from pathlib import Path

from ...domain.core.objections import located, refuse
from ...workflows.ports import File, Upload

MOST_FILES = 5000
MOST_FOLDERS = 5000
SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".txt", ".jsonl")


def files_in(source: File | Upload) -> list[tuple[str, File | Upload]]:
    if isinstance(source, tuple):
        return [(source[0], source)]
    top = Path(source)
    if not _is_folder(top):
        return [(top.name, source)]
    found: list[Path] = []
    with located(file=top.name):
        for count, (folder, inside, names) in enumerate(os.walk(top)):
            inside[:] = [name for name in inside if not name.startswith(".")]
            # Excel and LibreOffice keep a lock file beside an open workbook.
            own = (name for name in names if not name.startswith((".", "~$")))
            found += (Path(folder, name) for name in own if name.lower().endswith(SUFFIXES))
            if len(found) > MOST_FILES or count > MOST_FOLDERS:
                raise refuse("file.too-many-files", most=MOST_FILES)
        if not found:
            raise refuse("file.empty-folder", suffixes=SUFFIXES)
    return [(path.relative_to(top).as_posix(), path) for path in sorted(found)]


def _is_folder(path: Path) -> bool:
    try:
        return path.is_dir()
    except OSError:  # Reading it as a file names the cause.
        return False
