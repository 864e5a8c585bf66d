"""The laboratory's working hours, and whether a wait would end inside them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import NamedTuple

from .fields import Kind, folded
from .message import Message, say
from .numbers import shown
from .objections import refuse
from .times import Here, read_clock_time

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_RUSSIAN = ("пн пон", "вт", "ср", "чт чет", "пт пят", "сб суб", "вс вос")
_DASH = " *[-–—] *"
SHORTEST_DAY = timedelta(hours=1)
USABLE = timedelta(minutes=15)
"""A good time to wet leaves at least this much of the window inside working hours."""
LOOKS_AHEAD = timedelta(days=31)


class Shift(NamedTuple):
    """One working day, in UTC."""

    opens: datetime
    closes: datetime


@dataclass(frozen=True)
class Calendar:
    zone: tzinfo
    opens: time
    closes: time
    weekdays: frozenset[str]
    holidays: frozenset[date]
    extra_days: frozenset[date]

    def day_of(self, at: datetime) -> date:
        return at.astimezone(self.zone).date()

    def shift(self, day: date) -> Shift | None:
        usual = WEEKDAYS[day.weekday()] in self.weekdays and day not in self.holidays
        if not usual and day not in self.extra_days:
            return None
        ends = (datetime.combine(day, end, self.zone) for end in (self.opens, self.closes))
        return Shift(*(end.astimezone(UTC) for end in ends))

    def shifts(self, since: datetime) -> Iterator[Shift]:
        """Without end, from the first that is not over by then."""
        day = self.day_of(since)
        while True:
            if (shift := self.shift(day)) and shift.closes >= since:
                yield shift
            day += timedelta(days=1)

    def next_working(self, at: datetime) -> datetime:
        """That time itself, if it is inside working hours."""
        return max(at, next(self.shifts(at)).opens)

    def attended(self, opens: datetime, closes: datetime) -> bool:
        """Whether any part of that span is inside working hours."""
        return any(min(closes, s.closes) > max(opens, s.opens) for s in self._until(opens, closes))

    def good_times(self, now: datetime, opens: timedelta, closes: timedelta) -> Iterator[Shift]:
        """The working times at which to wet, for a window that opens and closes that long after."""
        usable = min(USABLE, closes - opens)
        for today in self._until(now, now + LOOKS_AHEAD):
            for then in self._until(today.opens + opens, today.closes + closes):
                first = max(now, today.opens, then.opens + usable - closes)
                last = min(today.closes, then.closes - usable - opens)
                if first <= last:
                    yield Shift(first, last)

    def window_advice(self, now: datetime, opens: timedelta, closes: timedelta) -> Message | None:
        """What to tell someone who is about to wet."""
        good = next(self.good_times(now, opens, closes), None)
        if self.attended(now + opens, now + closes):
            hurry = good and good.opens == now and good.closes < next(self.shifts(now)).closes
            return say("calendar.latest", latest=good.closes) if good and hurry else None
        way_on = say("calendar.never")
        if good:
            way_on = say("calendar.next", first=good.opens, latest=good.closes)
        return say("calendar.missed", opens=now + opens, closes=now + closes, way_on=way_on)

    def _until(self, since: datetime, until: datetime) -> Iterator[Shift]:
        for shift in self.shifts(since):
            if shift.opens > until:
                return
            yield shift


class WorkingHours(Kind):
    """09:00-18:00, or 9-18."""

    name = "text"

    def read(self, raw: object, here: Here) -> str:
        ends = re.split(_DASH, str(raw).strip()[:40])
        if len(ends) == 2 and all(re.fullmatch(r"[0-9]{1,2}([:.][0-9]{2})?", end) for end in ends):
            opens, closes = (_hour(end) for end in ends)
            day = date(2000, 1, 1)
            if datetime.combine(day, closes) - datetime.combine(day, opens) >= SHORTEST_DAY:
                return f"{opens:%H:%M}-{closes:%H:%M}"
        raise refuse("input.not-hours", typed=shown(raw))


def _hour(typed: str) -> time:
    hours, _, minutes = typed.replace(".", ":").partition(":")
    text = f"{hours}:{minutes or '00'}"
    return read_clock_time("23:59" if text == "24:00" else text)


class Weekdays(Kind):
    """mon-fri, пн;ср;сб."""

    name = "text"

    def read(self, raw: object, here: Here) -> tuple[str, ...]:
        parts = raw if isinstance(raw, list | tuple) else re.split("[;/,]", str(raw)[:200])
        days: set[int] = set()
        for part in parts:
            ends = [_weekday(end) for end in re.split(_DASH, str(part)[:40], maxsplit=1)]
            days |= {(ends[0] + n) % 7 for n in range((ends[-1] - ends[0]) % 7 + 1)}
        if not days:
            raise refuse("input.not-a-weekday", typed=shown(raw))
        return tuple(WEEKDAYS[day] for day in sorted(days))


def _weekday(typed: str) -> int:
    for number, (english, russian) in enumerate(zip(WEEKDAYS, _RUSSIAN, strict=True)):
        if folded(typed).startswith((english, *russian.split())) and " " not in typed.strip():
            return number
    raise refuse("input.not-a-weekday", typed=shown(typed))
