"""A form's cells as the values of steps."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from ....domain.core.message import say
from ....domain.core.numbers import read_number
from ....domain.core.objections import located, refuse
from ..sheet import Cell
from ..tables.columns import Cells
from .forms import Form


def taken(cells: Cells, **names: str) -> Cells:
    """Under the names that a step has for them."""
    for name in names.values():
        if name not in cells:
            raise refuse("file.no-property", name, name=say(f"pointer.{name}"))
    return {ours: cells[name] for ours, name in names.items()}


def several(name: str, cells: Cells, *parts: str) -> Cells:
    given = [cells[part] for part in parts if part in cells]
    return {name: replace(given[0], text=[cell.text for cell in given])} if given else {}


def number_in(cell: Cell) -> Decimal:
    with located(line=cell.line, column=cell.column):
        return read_number(cell.text)


def left_open(form: Form, missing: Sequence[str]) -> None:
    form.table.remark(say("notice.left-open", names=tuple(say(f"pointer.{n}") for n in missing)))


def with_tare(soil: Cell, tare: Decimal) -> Cell:
    """A step takes what stood on the balance."""
    return replace(soil, text=str(number_in(soil) + tare))
