"""The steps of a specimen that shrank. The journal gives its masses without the glass."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial

from ....domain.core.message import say
from ....domain.core.objections import located, refuse
from ....workflows.engine.records import Line
from ..lines import line_of
from ..sheet import at
from ..tables.columns import Cells
from .forms import Form
from .times import moments
from .values import dry_soil, left_open, number_in, several, taken, with_tare

SAME_MASS_G = Decimal("0.05")


def shrinkage_steps(form: Form, head: Cells, file: str) -> Iterator[Line]:
    """The first row may repeat the specimen as it was set out, and the last may be oven-dry."""
    table, line = form.table, partial(line_of, form.table, file)
    glass = taken(form.given, glass_g="tare_g")
    tare, set_out = number_in(glass["glass_g"]), taken(form.before, mass_g="gross_g")
    rows = [
        (row, _measured(form, row, cells, tare), moment.isoformat())
        for (row, cells), moment in zip(table.rows, moments(table, head.get("began")), strict=True)
    ]
    began = rows[0][2]
    if abs(number_in(rows[0][1]["mass_g"]) - number_in(set_out["mass_g"])) <= SAME_MASS_G:
        set_out = rows.pop(0)[1] | set_out
    else:
        set_out |= _size(form, form.before)
    set_out |= glass | {name: head[name] for name in ("glass",) if name in head}
    yield line("specimen", table.rows[0][0], set_out, at=began)
    dry = dry_soil(form)
    if dry is None and (gross := form.after.get("gross_g")):
        dry = replace(gross, text=str(number_in(gross) - tare))
    final = None
    if (
        dry
        and rows
        and abs(number_in(rows[-1][1]["mass_g"]) - tare - number_in(dry)) <= SAME_MASS_G
    ):
        final = rows.pop()
    yield from (line("measure", row, cells, at=when) for row, cells, when in rows)
    if dry is None:
        return left_open(form, ["dry_soil_g"])
    yield from (line(step, dry.line or 0, {}) for step in ("air", "oven"))
    yield line("dry-mass", dry.line or 0, {"mass_g": with_tare(dry, tare)}, constant=True)
    if final:
        size = {name: cell for name, cell in final[1].items() if name != "mass_g"}
        yield line("finish", final[0], size, at=final[2])
    elif missing := [name for name in ("height_mm", "diameter_mm") if name not in form.after]:
        left_open(form, missing)
    else:
        yield line("finish", dry.line or 0, _size(form, form.after))


def _measured(form: Form, row: int, cells: Cells, tare: Decimal) -> Cells:
    if "note" in cells:
        form.table.quote([cells["note"]])
    if "gross_g" not in cells and "soil_g" not in cells:
        raise at(refuse("input.missing", "mass_g", names=("mass_g",)), row)
    mass = cells.get("gross_g") or with_tare(cells["soil_g"], tare)
    across = several("diameter_mm", cells, "d1_mm", "d2_mm", "d3_mm")
    with located(line=row):
        size = taken(cells, height_mm="height_mm") | across if across else _size(form, cells)
    return {"mass_g": mass, **size}


def _size(form: Form, cells: Cells) -> Cells:
    size = taken(cells, height_mm="height_mm", diameter_mm="diameter_mm")
    form.table.remark(say("notice.one-diameter"))
    return size | {"diameter_mm": replace(size["diameter_mm"], text=[size["diameter_mm"].text] * 3)}
