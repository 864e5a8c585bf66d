"""A file to import, whichever kind it is."""

from collections.abc import Mapping
from pathlib import Path

from ...domain.message import Message, say
from ...domain.objections import located
from ...workflows.records import Line
from .decoding import decode, read_bytes
from .delimited import delimited_rows
from .journal_table import LAYOUT, read_journal
from .record_file import is_record, read_record


def read_source(
    path: Path, encoding: str | None, overrides: Mapping[str, object]
) -> tuple[list[Line], list[Message]]:
    """The content tells a record from a table; the file's extension is not trusted."""
    with located(file=path.name):
        text = decode(read_bytes(path), encoding)
        if is_record(text):
            return read_record(text, path.name, overrides), []
        lines, notices = read_journal(delimited_rows(text, LAYOUT), path.name, overrides)
    return lines, [say("notice.in-file", file=path.name, notice=notice) for notice in notices]
