"""A file to read, whichever kind it is. Its content tells which; its extension is not trusted."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from ...domain.core.message import Message, say
from ...domain.core.objections import located
from ...workflows.ports import File, Upload
from ...workflows.ports.files import Lines
from .decoding import decode, read_bytes, within_size
from .delimited import delimited_sheets
from .journal_table import journal_layout, read_journals
from .record_file import Record, is_record
from .sheet import Layout, Sheet
from .workbooks import is_workbook, workbook_sheets


def opened(source: File | Upload) -> tuple[str, bytes]:
    name = source[0] if isinstance(source, tuple) else Path(source).name
    with located(file=name):
        if isinstance(source, tuple):
            return name, within_size(bytes(source[1]))
        return name, read_bytes(Path(source))


def sheets_in(data: bytes, encoding: str | None, layout: Layout) -> Iterable[Sheet]:
    if is_workbook(data):
        return workbook_sheets(data)
    return delimited_sheets(decode(data, encoding), layout)


def read_source(
    source: File | Upload, encoding: str | None, overrides: Mapping[str, object]
) -> tuple[Lines, list[Message]]:
    name, data = opened(source)
    with located(file=name):
        text = None if is_workbook(data) else decode(data, encoding)
        if text and is_record(text):
            return Record(text, name, overrides), []
        layout = journal_layout()
        sheets = delimited_sheets(text, layout) if text else workbook_sheets(data)
        lines, notices = read_journals(sheets, layout, name, overrides)
    return lines, [say("notice.in-file", file=name, notice=notice) for notice in notices]
