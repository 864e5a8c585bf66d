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


def dry_soil(form: Form) -> Cell | None:
    """Its own mass, or what it weighed on its ring or glass."""
    cells = form.before | form.after
    if "dry_soil_g" in cells or "dry_gross_g" not in cells:
        if "dry_gross_g" in cells:
            form.table.quote([cells["dry_gross_g"]])
        return cells.get("dry_soil_g")
    return with_tare(cells["dry_gross_g"], -number_in(form.given["tare_g"]))


def name_the_unused(form: Form) -> None:
    """What cannot change is taken once: a dry mass from after the test, the rest from before."""
    changing = {"gross_g", "height_mm", *["diameter_mm"] * form.shrinks}
    for name in form.before.keys() & form.after.keys() - changing:
        if number_in(form.before[name]) != number_in(form.after[name]):
            cell = (form.before if name.startswith("dry_") else form.after)[name]
            form.table.quote([replace(cell, text=cell.column), cell])


def left_open(form: Form, missing: Sequence[str]) -> None:
    form.table.remark(say("notice.left-open", names=tuple(say(f"pointer.{n}") for n in missing)))


def with_tare(soil: Cell, tare: Decimal) -> Cell:
    """A step takes what stood on the balance."""
    return replace(soil, text=str(number_in(soil) + tare))
