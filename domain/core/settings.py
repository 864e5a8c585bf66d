"""What a laboratory may set. A test keeps the copy that it started with."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Annotated

from .calendar import MOST_DAYS, WEEKDAYS, Calendar, Dates, Weekdays, WorkingHours, hours_by_day
from .fields import Day, Kind, Number, Several
from .forms import Form
from .times import Here, read_zone, zone_name

DAYS_OFF = ("holidays", "extra_working_days")
"""The settings that a running test follows."""


class Zone(Kind):
    name = "text"

    def read(self, raw: object, here: Here) -> str:
        return zone_name(str(raw).strip())


Hours = Annotated[tuple[Decimal, ...], Several(Number("h", most="240"), 2, 2)]
Days = Annotated[tuple[date, ...], Dates(Day(), 0, MOST_DAYS)]


class Settings(Form):
    zone: Annotated[str, Zone()] | None = None
    working_hours: Annotated[str, WorkingHours()] = "09:00-18:00"
    working_days: Annotated[tuple[str, ...], Weekdays()] = WEEKDAYS[:5]
    holidays: Days = ()
    extra_working_days: Days = ()

    # Figures of GOST 5180, which all three standards cite.
    constant_mass_g: Annotated[Decimal, Number("g", most="10")] = Decimal("0.02")
    constant_mass_pct: Annotated[Decimal, Number("pct", most="10")] = Decimal("0.1")
    tin_spread_pct: Annotated[tuple[Decimal, ...], Several(Number("pct", most="100"), 5, 5)] = (
        tuple(map(Decimal, ("0.2", "0.6", "2.0", "4.0", "5.0")))
    )
    sand_drying_h: Hours = (Decimal(3), Decimal(1))
    soil_drying_h: Hours = (Decimal(5), Decimal(2))

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(
            read_zone(self.zone or "+00:00"),
            hours_by_day(self.working_hours),
            frozenset(self.working_days),
            frozenset(self.holidays),
            frozenset(self.extra_working_days),
        )
