"""Clause 4.6: at least two measurements a day, in the desiccator and in air."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from itertools import groupby
from typing import NamedTuple

from ....core.calendar import Calendar
from . import tables
from .specimen import Specimen


class ShortDays(NamedTuple):
    """Days in a row, each with that many measurements."""

    first: date
    last: date
    measured: int


def due_times(specimen: Specimen, calendar: Calendar) -> Iterator[datetime]:
    """The start and the end of each working day after the last measurement, without end.

    A measurement that is taken a little early stands for the one that was about to fall due.
    """
    last = specimen.last.at
    day = calendar.day_of(last)
    taken = sum(calendar.day_of(each.at) == day for each in specimen.measurements)
    for opens, closes in calendar.shifts(last):
        if calendar.day_of(opens) != day:
            yield from (opens, closes)
            continue
        half = (closes - opens) / 2
        early = half if taken >= tables.MEASUREMENTS_A_DAY else min(half, tables.TOO_SOON)
        if last <= closes - early:
            yield closes


def short_days(specimen: Specimen, calendar: Calendar) -> Iterator[ShortDays]:
    """The full calendar days that lack measurements: not the first day, nor the latest."""
    counts = Counter(calendar.day_of(each.at) for each in specimen.measurements)
    first = calendar.day_of(specimen.initial.at)
    latest = calendar.day_of(specimen.oven_at or specimen.latest_at)
    days = (first + timedelta(days=n) for n in range(1, (latest - first).days))
    for measured, run in groupby(days, key=counts.__getitem__):
        if measured < tables.MEASUREMENTS_A_DAY:
            alike = list(run)
            yield ShortDays(alike[0], alike[-1], measured)
