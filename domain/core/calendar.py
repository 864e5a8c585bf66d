"""The laboratory's working hours, and whether a wait would end inside them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import NamedTuple

from .fields import Kind, Several, folded
from .message import Message, say
from .numbers import shown
from .objections import Refusal, refuse
from .times import Here, read_clock_time, read_day

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_RUSSIAN = ("пн пон", "вт", "ср", "чт чет", "пт пят", "сб суб", "вс вос")
_DASH = " *[-–—] *"
SHORTEST_DAY = timedelta(hours=1)
USABLE = timedelta(minutes=15)
"""A good time to wet leaves at least this much of the window inside working hours."""
MOST_DAYS = 400
_CLOCK = "[0-9]{1,2}(?:[:.][0-9]{2})?"
_HOURS = re.compile(rf"(?:(.+?)[ :=]+)??(?:с |from )?({_CLOCK})(?:{_DASH}| до | to )({_CLOCK})")
_THROUGH = re.compile(r" *(?:\.\.+|[–—…]) *| +(?:-|по|to) +|(?<=\.[0-9]{4})-|(?<=\.[0-9]{2})-")
LOOKS_AHEAD = timedelta(days=31)


class Shift(NamedTuple):
    """One working day, in UTC."""

    opens: datetime
    closes: datetime


@dataclass(frozen=True)
class Calendar:
    zone: tzinfo
    hours: Mapping[str, tuple[time, time]]
    """By a date, by a day of the week, or under "" for any other day."""
    weekdays: frozenset[str]
    holidays: frozenset[date]
    extra_days: frozenset[date]

    def day_of(self, at: datetime) -> date:
        return at.astimezone(self.zone).date()

    def shift(self, day: date) -> Shift | None:
        usual = WEEKDAYS[day.weekday()] in self.weekdays and day not in self.holidays
        if not usual and day not in self.extra_days:
            return None
        own = self.hours.get(day.isoformat()) or self.hours.get(WEEKDAYS[day.weekday()])
        ends = (datetime.combine(day, end, self.zone) for end in own or self.hours[""])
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
    """9-18, then any days that differ: "9-18; fri 9-16:45; 31.12.2026 9-13"."""

    name = "text"

    def read(self, raw: object, here: Here) -> str:
        hours: dict[str, str] = {}
        for part in re.split(r";|(?<=[0-9]), ", folded(str(raw)[:2000])):
            found = _HOURS.fullmatch(part.strip())
            if not found or _span(_hour(found[2]), _hour(found[3])) < SHORTEST_DAY:
                raise refuse("input.not-hours", typed=shown(part.strip()))
            span = f"{_hour(found[2]):%H:%M}-{_hour(found[3]):%H:%M}"
            hours |= dict.fromkeys(_days_named(found[1], here), span)
        usual = hours.pop("", None) or next(iter(hours.values()))
        return "; ".join(
            [usual, *(f"{day} {span}" for day, span in hours.items() if span != usual)]
        )


def hours_by_day(stored: str) -> dict[str, tuple[time, time]]:
    hours = {}
    for part in stored.split("; "):
        day, _, span = part.rpartition(" ")
        opens, closes = map(time.fromisoformat, span.split("-"))
        hours[day] = opens, closes
    return hours


def _days_named(typed: str | None, here: Here) -> Sequence[str]:
    if typed is None:
        return [""]
    if typed[0].isdecimal():
        return [day.isoformat() for day in _dates(typed, here)]
    return Weekdays().read(typed, here)


def _span(opens: time, closes: time) -> timedelta:
    return datetime.combine(date.min, closes) - datetime.combine(date.min, opens)


class Dates(Several):
    """Days, and ranges of them: 01.01.2027-08.01.2027, or 2027-01-01..2027-01-08."""

    def read(self, raw: object, here: Here) -> tuple[object, ...]:
        parts = re.split("[;,\n]", raw) if isinstance(raw, str) else raw
        days: list[date] = []
        for part in parts if isinstance(parts, list | tuple) else [parts]:
            pieces = part.split("/") if isinstance(part, str) else [part]
            days += (day for each in pieces if str(each).strip() for day in _dates(each, here))
            if len(days) > self.most:
                break
        return super().read(list(dict.fromkeys(days)), here)


def _dates(typed: object, here: Here) -> list[date]:
    try:
        return [read_day(typed, here)]
    except Refusal:
        ends = _THROUGH.split(folded(str(typed)[:80]).removeprefix("с "), maxsplit=1)
        if len(ends) == 1 and not (ends := _halves(ends[0])):
            raise
    last = read_day(ends[1], here)
    # In 1-8.01.2027 and 01.01-08.01.2027 the first day takes the rest from the last.
    given = (
        ends[0].rstrip(".").split(".")
        if re.fullmatch(r"[0-9]{1,2}(\.[0-9]{1,2})?\.?", ends[0])
        else []
    )
    rest = (str(last.month), str(last.year))[len(given) - 1 :]
    first = read_day(".".join([*given, *rest]) if given else ends[0], here)
    if not 0 <= (last - first).days < MOST_DAYS:
        raise refuse("input.not-a-range", typed=shown(typed), most=MOST_DAYS)
    return [first + timedelta(days=n) for n in range((last - first).days + 1)]


def _halves(text: str) -> list[str]:
    """Where a hyphen joins the ends: 1-8.01.2027, 2027-01-01-2027-01-08."""
    found = re.fullmatch(r"([0-9]{1,2})-([0-9]+\.[0-9.]+)|([-0-9]{10})-([-0-9]{10})", text)
    return [end for end in found.groups() if end] if found else []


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
