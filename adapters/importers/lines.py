"""From a sheet's cells to the lines of a record, each value with its place."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...domain.core.objections import Refusal, refuse
from ...workflows.engine.records import Line
from .captions import OTHER
from .sheet import Cell, Layout
from .tables.columns import Cells
from .tables.sheets import name_the_sheet
from .tables.table import Table


@dataclass(frozen=True)
class _SheetLine(Line):
    sheet: str | None = None

    def locate(self, refusal: Refusal) -> None:
        super().locate(refusal)
        name_the_sheet(refusal, self.sheet)


def line_of(table: Table, file: str, step: str, number: int, cells: Cells, **more: object) -> Line:
    values = {name: _plain(cell.text) for name, cell in cells.items()}
    blanks = {name: table.blank(name, number) for name in table.titles}
    places = {name: (cell.line, cell.column) for name, cell in (blanks | cells).items()}
    return _SheetLine({"step": step, **values, **more}, file, number, places, table.sheet.name)


def given_cells(overrides: Mapping[str, object], layout: Layout) -> Cells:
    """What the person says of every test, under any name that a caption may have."""
    given = {}
    for name, value in overrides.items():
        if (known := layout.captions.name_of(name)) is None or known == OTHER:
            raise refuse("input.unknown-field", name, known=layout.captions.names)
        given[known] = Cell(value)
    return given


def _plain(text: object) -> object:
    if isinstance(text, list):
        return [_plain(each) for each in text]
    return str(text) if isinstance(text, str) else text
