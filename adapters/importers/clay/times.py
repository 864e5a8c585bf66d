"""When each reading was taken: by the clock, or so long after the first."""

import re
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from ....domain.core.fields import folded
from ....domain.core.numbers import shown
from ....domain.core.objections import located, refuse
from ....domain.core.times import read_span, written_day
from ..captions import ELAPSED
from ..sheet import Cell, Dated, Exact, at
from ..tables.columns import Cells
from ..tables.table import Table

_CLOCK = re.compile(
    r"(?:(?P<day>\S+) )?(?P<hour>\d{1,3})[:.,-](?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d))?"
    r"(?: ?(?P<half>[ap])\.?m\.?)?"
)
_IN_WORDS = re.compile(r"(?P<hour>\d\d?) ?ч\.? ?(?P<minute>[0-5]\d)(?: ?мин\.?)?")
_AT_THE_START = re.compile(r"0+([:.,]00)*( ?[^\W\d]+\.?)?|нач\w*|start|initial|")
_UNIT = re.compile(r"\b(мин|min|ч|h|сут|days?)\b")


def moments(table: Table, began: Cell | None) -> list[datetime]:
    """As they were written, with no zone. A date holds for the rows below it."""
    first = table.rows[0][1].get("time", Cell(""))
    if _AT_THE_START.fullmatch(folded(str(first.text))):
        if began is None:
            line = first.line or table.rows[0][0]
            raise at(refuse("file.no-start-time", "began"), line, table.titles["time"])
        first, elapsed = began, True
    elif ELAPSED.search(folded(table.titles["time"])):
        raise at(refuse("file.no-first-reading"), first.line, table.titles["time"])
    else:
        later = [cells["time"] for _, cells in table.rows[1:] if "time" in cells]
        elapsed = bool(later) and not any(_clock(cell, words=False) for cell in later[:1])
        elapsed = elapsed and not all(_clock(cell) for cell in (first, *later))
    found: list[datetime] = []
    for (line, cells), day in zip(table.rows, _days(table), strict=True):
        cell = first if not found else cells.get("time", table.blank("time", line))
        with located(line=cell.line or line, column=cell.column, field="time"):
            if found and elapsed:
                moment = found[0] + _span(cell, table.titles["time"])
                if "day" in cells and moment.date() != day:
                    raise refuse("file.day-and-hours-differ", day=day or "", counted=moment.date())
            else:
                dated = day if not found or "day" in table.titles else found[-1].date()
                moment = _by_the_clock(cell, dated)
            if found and moment < found[-1]:
                raise refuse("file.time-goes-back", typed=shown(cell.text))
        found.append(moment)
    return found


def _days(table: Table) -> Iterator[date | None]:
    day = min(table.days_of_testing, default=None)
    for _, cells in table.rows:
        yield (day := _day(cells) or day)


def _day(cells: Cells) -> date | None:
    if (cell := cells.get("day")) is None:
        return None
    with located(line=cell.line, column=cell.column):
        return written_day(cell.text)


def _clock(cell: Cell, *, words: bool = True) -> tuple[date | None, time] | None:
    if isinstance(cell.text, Dated):
        value = cell.text.value
        if isinstance(value, timedelta):
            value = (
                (datetime.combine(date.min, time()) + value).time() if value.days == 0 else value
            )
        if isinstance(value, datetime):  # A spreadsheet's time may be a millisecond short.
            value = (value + timedelta(milliseconds=500)).replace(microsecond=0)
            return (value.date(), value.time()) if value.year > 1904 else None
        if isinstance(value, time):
            whole = datetime.combine(date.min, value) + timedelta(milliseconds=500)
            return None, whole.time().replace(microsecond=0)
        return None
    text = folded(str(cell.text))
    found = _CLOCK.fullmatch(text) or (_IN_WORDS.fullmatch(text) if words else None)
    # 9.3 in a number cell may be 9:30 or 9.3 hours.
    if not found or int(found["hour"]) > 23 or isinstance(cell.text, Exact):
        return None
    parts = found.groupdict()
    hour, half = int(parts["hour"]), parts.get("half")
    clock = time(
        hour % 12 + 12 * (half == "p") if half else hour,
        int(parts["minute"]),
        int(parts.get("second") or 0),
    )
    return written_day(parts["day"]) if parts.get("day") else None, clock


def _by_the_clock(cell: Cell, day: date | None) -> datetime:
    if not cell.text:
        raise refuse("input.missing", "time", names=("time",))
    if (clock := _clock(cell)) is None:
        raise refuse("file.not-a-reading-time", typed=shown(cell.text))
    if (own := clock[0] or day) is None:
        raise refuse("file.no-day")
    return datetime.combine(own, clock[1])


def _span(cell: Cell, title: str) -> timedelta:
    if isinstance(cell.text, Dated) and isinstance(value := cell.text.value, timedelta):
        return timedelta(seconds=round(value.total_seconds()))
    text, units = folded(str(cell.text or "")), _UNIT.findall(folded(title))
    units = _UNIT.findall(getattr(cell.text, "unit", "")) or units
    if found := re.fullmatch(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?", text):
        return timedelta(hours=int(found[1]), minutes=int(found[2]), seconds=int(found[3] or 0))
    if re.fullmatch(r"\d+([.,]\d+)?", text):
        if len(units) != 1:
            raise refuse("file.not-a-reading-time", typed=shown(cell.text))
        text += f" {units[0]}"
    return min(read_span(text), timedelta(days=3650))
