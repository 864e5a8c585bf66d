"""The steps of a specimen that swelled, freely or under load."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial

from ....domain.core.fields import folded
from ....domain.core.message import Param
from ....domain.core.objections import refuse
from ....workflows.engine.records import Line
from ..lines import line_of
from ..sheet import Cell, at
from ..tables.columns import Cells
from .forms import Form
from .times import moments
from .values import dry_soil, left_open, number_in, several, taken, with_tare

_SOAKED = re.compile(
    r"\b(замач|замоч|зали[втл]|soak|flood|inundat)|(пода|пус[кт]|нали|добав)\w* вод|^(вода|water)$"
    r"|вод\w+ (пода|нали)|water (added|in|let in)|add\w* water"
)
_NOT_THEN = re.compile(
    r"\b(до|перед|без|после|не|от|с|before|after|without|no|not|since)( начала| момента| the)? \w+"
)


def swelling_steps(form: Form, head: Cells, number: int, file: str) -> Iterator[Line]:
    table, line = form.table, partial(line_of, form.table, file, specimen=number)
    loaded, times = head["method"].text == "swell-under-load", moments(table, head.get("began"))
    noted = [
        n
        for n, (_, c) in enumerate(table.rows)
        if "note" in c and _SOAKED.search(_NOT_THEN.sub("", folded(str(c["note"].text))))
    ]
    if loaded and not noted:
        raise at(refuse("file.no-soaking"), table.rows[0][0])
    soaked, pressure = noted[0] if noted else 0, Decimal(0)
    for index, ((row, cells), moment) in enumerate(zip(table.rows, times, strict=True)):
        when, dials = moment.isoformat(), several("dial_mm", cells, "dial_1_mm", "dial_2_mm")
        if "note" in cells:
            table.quote([cells["note"]])
        if index == 0:
            sizes = {
                name: form.given[name]
                for name in ("diameter_mm", "ring_height_mm")
                if name in form.given
            }
            mount = taken(form.before, mass_g="gross_g", height_mm="height_mm")
            mount |= taken(form.given, ring_g="tare_g") | sizes | dials
            mount |= {name: head[name] for name in ("dial_reversed",) if name in head}
            yield line("specimen", row, mount, at=when)
        load = cells.get("pressure_mpa") or (head.get("pressure_mpa") if index == 0 else None)
        if load and (given := number_in(_without_brackets(load))) not in (0, pressure):
            pressure, weight = given, {n: cells[n] for n in ("weight_kg",) if n in cells}
            more = weight | _correction(table.rows[index:], head, given)
            yield line("load", row, {"pressure_mpa": _without_brackets(load), **more}, at=when)
        if index and dials:
            yield line("reading", row, dials, at=when)
        if index == soaked:
            yield line("soak", row, {} if loaded else _correction(table.rows, head, None), at=when)
    missing = [n for n in ("gross_g", "height_mm") if n not in form.after]
    if not missing:
        drained = taken(form.after, mass_g="gross_g", height_mm="height_mm")
        yield line("drain", drained["mass_g"].line or 0, drained)
    if missing or not (dry := dry_soil(form)):
        left_open(form, missing or ["dry_soil_g"])
    else:
        ring = number_in(form.given["tare_g"])
        yield line("dry-mass", dry.line or 0, {"mass_g": with_tare(dry, ring)}, constant=True)


def _correction(rows: Sequence[tuple[int, Cells]], head: Cells, pressure: Decimal | None) -> Cells:
    """One for a load, however often it is written."""
    own: list[Cell] = []
    for _, cells in rows:
        if (
            "pressure_mpa" in cells
            and number_in(_without_brackets(cells["pressure_mpa"])) != pressure
        ):
            break
        own += [cells["correction_mm"]] if "correction_mm" in cells else []
    # Before soaking, the filters' correction is often written as 0.
    own = [cell for cell in own if number_in(cell)] or own
    for cell in own:
        if number_in(cell) != number_in(own[0]):
            texts: dict[str, Param] = {
                "here": str(cell.text),
                "there": str(own[0].text),
                "line": own[0].line or 0,
            }
            raise at(refuse("file.rows-disagree", "correction_mm", **texts), cell.line, cell.column)
    found = own[0] if own else head.get("correction_mm")
    return {"correction_mm": found} if found else {}


def _without_brackets(cell: Cell) -> Cell:
    """The form has the pressure in two units: "0,05 (0,5)"."""
    return replace(cell, text=str(cell.text).partition("(")[0].strip())
