"""A file to read, whichever kind it is. Its content tells which; its extension is not trusted."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path

from ...domain.core.layouts import Pointer
from ...domain.core.message import Message, say
from ...domain.core.objections import Refusal, located
from ...workflows.engine.records import Line
from ...workflows.engine.registry import paper_journals
from ...workflows.ports import File, Upload
from ...workflows.ports.files import Lines
from . import journal_table
from .clay import journals as clay
from .decoding import decode, read_bytes, within_size
from .delimited import delimited_sheets
from .journal_head import named_in
from .record_file import Record, is_record
from .sheet import Layout, Sheet
from .workbooks import is_workbook, read_workbook

Sheets = Callable[[], Iterable[Sheet]]


def opened(source: File | Upload) -> tuple[str, bytes]:
    name = source[0] if isinstance(source, tuple) else Path(source).name
    with located(file=name):
        if isinstance(source, tuple):
            return name, within_size(bytes(source[1]))
        return name, read_bytes(Path(source))


def sheets_in(data: bytes, encoding: str | None, layout: Layout) -> Iterable[Sheet]:
    if is_workbook(data):
        return read_workbook(data)()
    return delimited_sheets(decode(data, encoding), layout)


def content_of(data: bytes, encoding: str | None, pointers: Sequence[Pointer]) -> Sheets | str:
    """A journal's sheets, or the text of a record."""
    if is_workbook(data):
        return read_workbook(data)
    text, layout = decode(data, encoding), journal_table.journal_layout().taught(pointers)
    return text if is_record(text) else partial(delimited_sheets, text, layout)


def read_source(
    source: File | Upload,
    encoding: str | None,
    overrides: Mapping[str, object],
    pointers: Sequence[Pointer] = (),
) -> tuple[Lines, list[Message]]:
    name, data = opened(source)
    with located(file=name):
        if isinstance(content := content_of(data, encoding, pointers), str):
            return Record(content, name, overrides), []
        lines, notices = read_journals(content, pointers, name, overrides)
    return lines, [say("notice.in-file", file=name, notice=notice) for notice in notices]


def read_journals(
    sheets: Sheets, pointers: Sequence[Pointer], file: str, overrides: Mapping[str, object]
) -> tuple[list[Line], list[Message]]:
    """Of compaction or, if the file has none or the person says so, of swelling and shrinkage."""
    of_clay = partial(clay.read_journals, pointers=pointers, file=file, overrides=overrides)
    asked = named_in(str(overrides.get("method", "")), list(paper_journals(timed=True)))
    if asked and (found := of_clay(sheets())):
        return found
    layout = journal_table.journal_layout().taught(pointers)
    try:
        return journal_table.read_journals(sheets(), layout, file, overrides)
    except Refusal as refusal:
        if refusal.code == "file.no-header" and (found := of_clay(sheets())):
            return found
        raise
