"""A file's sheets, with what was made of each cell."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, takewhile

from ...domain.core.layouts import Pointer
from ...domain.core.objections import Refusal
from ...workflows.ports import File, Upload
from ...workflows.ports.files import ShownSheet
from .sheet import MOST_LINES_SHOWN, Row, Sheet
from .sources import content_of, opened, read_journals

MOST_SHEETS_SHOWN = 12


def show_source(
    source: File | Upload,
    encoding: str | None,
    overrides: Mapping[str, object],
    pointers: Sequence[Pointer],
) -> list[ShownSheet]:
    """As far as the reading got. A record, or a file that does not open, has no sheets."""
    made: list[Sheet] = []
    shown: list[ShownSheet] = []
    with suppress(Refusal):
        name, data = opened(source)
        if isinstance(content := content_of(data, encoding, pointers), str):
            return []

        def sheets() -> Iterator[Sheet]:
            for index, sheet in enumerate(content()):
                # Both kinds of journal may be tried, and each marks what it understood.
                made[index:] = made[index:] or [sheet]
                yield replace(sheet, uses=made[index].uses)

        with suppress(Refusal):
            read_journals(sheets, pointers, name, overrides)
        for index, sheet in enumerate(islice(content(), MOST_SHEETS_SHOWN)):
            cells = {row.number: row.cells for row in top_of(sheet)}
            uses = made[index].uses if index < len(made) else {}
            shown.append(ShownSheet(sheet.name, cells, uses))
    return shown


def top_of(sheet: Sheet) -> list[Row]:
    rows: list[Row] = []
    with suppress(Refusal):
        rows.extend(takewhile(lambda row: row.number <= MOST_LINES_SHOWN, sheet.rows))
    return rows
