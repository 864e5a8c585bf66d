"""Holidays that are declared after a test began."""

from collections.abc import Mapping

from ...domain.core import events
from ...domain.core.settings import DAYS_OFF, Settings
from .aggregate import SoilTest
from .commands import stamp
from .metadata import Metadata


def follow(test: SoilTest, settings: Settings, meta: Metadata) -> None:
    """A running test takes the laboratory's days, but forgets none that is already past.

    Its other settings stay, since they decide results or readings that are already taken.
    """
    if not (test.open and test.method.follows_calendar) or test.transcribed:
        return
    began, days = test.settings.calendar.day_of(test.entries[1].at), {}
    for name in DAYS_OFF:
        own = {day for day in getattr(test.settings, name) if day >= began}
        declared = {day for day in getattr(settings, name) if day >= began}
        days[name] = own, declared | {day for day in own if day < meta.here.today}
    if any(own != new for own, new in days.values()):
        change(test, meta, {name: sorted(new) for name, (_, new) in days.items()})


def change(test: SoilTest, meta: Metadata, typed: Mapping[str, object]) -> None:
    days = Settings.read_some({name: typed.get(name) for name in DAYS_OFF}, meta.here)
    fields: events.Fields = {name: days[name] or () for name in DAYS_OFF}
    test.apply(events.DaysOffChanged(**stamp(test, meta), **fields))
