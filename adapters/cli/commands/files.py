"""Records and tables, in and out."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ....domain.core.objections import failure, refuse
from ....domain.core.times import Here
from ....projections.json_text import as_json
from ....projections.queries.files import export_tests, find_peaks, import_report, tried_files
from ....projections.queries.layouts import marked_sheets
from ....workflows.services.importing import SomeUnread, import_files
from ..arguments import Encoding, Output, Tests, assignments
from ..terminal import Terminal
from ..views import importing, listing, review


def import_(
    terminal: Terminal,
    files: Annotated[list[str], Argument(metavar="FILE…")],
    given: Annotated[list[str] | None, Option("--set", metavar="FIELD=VALUE")] = None,
    encoding: Encoding = None,
    dry_run: Annotated[bool, Option("--dry-run")] = False,
    skip_unread: Annotated[bool, Option("--skip-unread")] = False,
) -> None:
    fields, paths = assignments(given), [path for file in files for path in _expanded(file)]
    session, as_text = terminal.session, not terminal.options.json
    if dry_run and as_text and len(paths) == 1:
        importing.understood(terminal, marked_sheets(session, paths[0], fields, encoding))
    try:
        with terminal.progress("cli.importing") as progress:
            done = import_files(
                session, paths, fields, encoding, progress, dry_run=dry_run, skip_unread=skip_unread
            )
    except SomeUnread as refusal:
        if as_text:
            importing.files(terminal, tried_files(terminal.words, refusal.files))
        raise
    terminal.show(import_report(session, done), importing.tried if dry_run else importing.imported)


def export(terminal: Terminal, tests: Tests, output: Output = None) -> None:
    lines = export_tests(terminal.session, tests)
    if output is None:
        for line in lines:
            print(as_json(line))
        sys.stdout.flush()
        return
    record = [as_json(line) for line in lines]
    write_json(output, record)
    terminal.show(
        {"file": output, "lines": len(record)},
        lambda _, done: terminal.screen.line(
            terminal.words("cli.exported", file=output, lines=len(record))
        ),
    )


def curve(
    terminal: Terminal,
    file: Annotated[str, Argument(metavar="FILE")],
    peak: Annotated[str, Option("--peak", metavar="curve|point")] = "curve",
    encoding: Encoding = None,
) -> None:
    """Opens no store, so it makes none."""
    words = terminal.words
    with terminal.progress("cli.computing") as progress:
        found = find_peaks(
            terminal.program.importers,
            words,
            Here(words.zone, terminal.clock()),
            file,
            peak,
            encoding,
            progress,
        )
    terminal.show(found, listing.peaks)


def template(
    terminal: Terminal,
    file: Annotated[str | None, Argument(metavar="FILE")] = None,
    output: Output = None,
    method: Annotated[str, Option("--method", metavar="METHOD")] = "standard-compaction",
) -> None:
    if (file is None) == (output is None):
        raise refuse("sheets.template-name", "file")
    from ....projections.queries.reports import make_template

    name = output if file is None else file
    blank = make_template(terminal.session, method, name)
    terminal.show({"file": name, "bytes": len(blank.data)}, review.written)


def write_json(output: str, lines: list[str]) -> None:
    path = Path(output)
    try:
        if _holds_something_else(path):
            raise refuse("cli.not-overwritten", "output", file=output)
        path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8", newline="\n")
    except OSError as error:
        raise failure("cli.not-written", file=output, cause=error.strerror or "") from None


def _expanded(file: str) -> list[Path]:
    """The shells of Windows leave *.csv for the program to expand."""
    path = Path(file)
    if sys.platform == "win32" and "*" in path.name:
        return sorted(path.parent.glob(path.name)) or [path]
    return [path]


def _holds_something_else(path: Path) -> bool:
    """A slip in the name must not put a record in place of a journal, or of the store itself."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(1) not in (b"", b"{")
