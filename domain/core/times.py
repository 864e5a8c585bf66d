"""Times as people type them. Inside the program every moment is in UTC."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo

from .numbers import read_number, shown
from .objections import Refusal, refuse
from .zones import zone_of_place

YEARS = range(1950, 2200)
_MONTHS = (
    ("янв", "jan"), ("фев", "feb"), ("мар", "mar"), ("апр", "apr"), ("ма", "may"), ("июн", "jun"),
    ("июл", "jul"), ("авг", "aug"), ("сен", "sep"), ("окт", "oct"), ("ноя", "nov"), ("дек", "dec"),
)  # fmt: skip
_MOMENT = re.compile(
    r"(?:(?P<day>.+?)(?:,? +|t))??(?:(?:в|at) )?"
    r"(?P<hour>\d{1,2})(?P<rest>:\d\d(?::\d\d(?:\.\d{1,9})?)?)"
    r" ?(?P<offset>z|[+-]\d\d(?::?\d\d)?)?",
    re.ASCII,
)
_WITHOUT_A_COLON = re.compile(r"((?:.* )?[0-9]{1,2})[.,-]([0-5][0-9])")
_WITHOUT_A_YEAR = re.compile(r"[0-9]{1,2}(?:(\.)[0-9]{1,2}\.?| [a-zа-я]{3,9}\.?)")
_DAYS_AGO = {"today": 0, "сегодня": 0, "yesterday": 1, "вчера": 1, "позавчера": 2}
LATELY = timedelta(days=7)
_DOTTED = re.compile(r"(\d{1,2})\.(\d{1,2})\.(\d{4}|\d\d)", re.ASCII)
_SLASHED = re.compile(r"(\d{1,2})[/-](\d{1,2})[/-](\d{4})", re.ASCII)
_YEAR_FIRST = re.compile(r"(\d{4})[-./](\d{1,2})[-./](\d{1,2})", re.ASCII)
_WORDED = re.compile(r"[«\"]?([0-9]{1,2})[»\"]?[ -]([a-zа-я]{3,9})\.?[ -]([0-9]{4}|[0-9]{2})")
_MONTH_FIRST = re.compile(r"^([a-z]{3,9})\.? ([0-9]{1,2}),?(?= [0-9]{4}$)")
_OFFSET = re.compile(r"(?:UTC)?([+-])(\d{1,2})(?::([0-5]\d))?", re.ASCII | re.IGNORECASE)
_SPAN = re.compile(r" *([0-9]+(?:[.,][0-9]+)?) *([a-zа-я]+)\.?")
_SECONDS_IN = {
    name: seconds
    for seconds, names in {
        1: "s sec second seconds с сек",
        60: "m min minute minutes м мин минута минуты минут",
        3600: "h hr hour hours ч час часа часов",
        86400: "d day days д дн день дня дней сут",
    }.items()
    for name in names.split()
}


@dataclass(frozen=True, slots=True)
class Here:
    """Where and when something was typed."""

    zone: tzinfo
    now: datetime

    @property
    def today(self) -> date:
        return self.now.astimezone(self.zone).date()


@lru_cache(maxsize=64)
def read_zone(name: str) -> tzinfo:
    """An IANA name such as Europe/Moscow, a fixed offset such as +03:00, or a city."""
    return _exact_zone(name) or read_zone(zone_name(name))


def zone_name(typed: str) -> str:
    """The name under which a zone is stored."""
    name = typed if _exact_zone(typed) else zone_of_place(typed[:80])
    if not name or not _exact_zone(name):
        raise refuse("input.not-a-zone", typed=shown(typed))
    return name


def _exact_zone(name: str) -> tzinfo | None:
    try:
        if offset := _OFFSET.fullmatch(name):
            shift = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
            return timezone(shift if offset[1] == "+" else -shift)
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        return None


def read_day(raw: object, here: Here) -> date:
    if isinstance(raw, date):
        return date(raw.year, raw.month, raw.day)
    if (days := _DAYS_AGO.get(_tidy(raw))) is not None:
        return here.today - timedelta(days=days)
    return written_day(raw)


def _day_of_a_moment(text: str, here: Here) -> date:
    """02.03 and 2 марта are the last such day. One just ahead is a slip, and not a year ago."""
    if not (found := _WITHOUT_A_YEAR.fullmatch(text)):
        return read_day(text, here)
    for year in (here.today.year, here.today.year - 1):
        with suppress(Refusal):
            day = written_day(f"{text.rstrip('.')}{found[1] or ' '}{year}")
            if day <= here.today + LATELY:
                return day
    raise refuse("input.not-a-date", typed=shown(text))


def written_day(raw: object) -> date:
    text = re.sub(r"(?:[ t]0?0:00(?::00)?| ?г\.?| года)$", "", _tidy(raw))
    try:
        day = date(*_year_month_day(text))
    except ValueError:
        raise refuse("input.not-a-date", typed=shown(raw)) from None
    if day.year not in YEARS:
        raise refuse("input.not-a-date", typed=shown(raw))
    return day


def _year_month_day(text: str) -> tuple[int, int, int]:
    if found := _DOTTED.fullmatch(text):
        return _year(found[3]), int(found[2]), int(found[1])
    if found := _YEAR_FIRST.fullmatch(text):
        return int(found[1]), int(found[2]), int(found[3])
    if found := _SLASHED.fullmatch(text):
        month, day = sorted((int(found[1]), int(found[2])))
        if month < day <= 12:
            raise refuse("input.date-ambiguous", typed=text)
        return int(found[3]), month, day
    if found := _WORDED.fullmatch(_MONTH_FIRST.sub(r"\2 \1", text)):
        for number, names in enumerate(_MONTHS, start=1):
            if found[2].startswith(names):
                return _year(found[3]), number, int(found[1])
    raise ValueError(text)


def _year(typed: str) -> int:
    year = int(typed)
    return year + (0 if len(typed) > 2 else 1900 if 1900 + year in YEARS else 2000)


def read_clock_time(raw: object) -> time:
    found = _MOMENT.fullmatch(_tidy(raw))
    if not found or found["day"] or found["offset"]:
        raise refuse("input.not-a-time", typed=shown(raw))
    return _clock_time(found)


def _clock_time(found: re.Match[str]) -> time:
    offset = (found["offset"] or "").upper()
    try:
        return time.fromisoformat(found["hour"].zfill(2) + found["rest"] + offset)
    except ValueError:
        raise refuse("input.not-a-time", typed=shown(found.string)) from None


def read_moment(raw: object, here: Here) -> datetime:
    """A time without a date is today's; a time without an offset is the laboratory's."""
    moment = read_wall_time(raw, here)
    if moment.tzinfo is None:
        first, second = (moment.replace(tzinfo=here.zone, fold=fold) for fold in (0, 1))
        if first.utcoffset() != second.utcoffset():
            if first.astimezone(UTC) > second.astimezone(UTC):
                raise refuse("input.time-skipped", typed=shown(raw))
            choices = first.isoformat(timespec="minutes"), second.isoformat(timespec="minutes")
            raise refuse("input.time-repeated", typed=shown(raw), choices=choices)
        moment = first
    return moment.astimezone(UTC)


def read_bound(raw: object, here: Here, of_a_day: time) -> datetime:
    """An end of a period. A date alone means that time of its day."""
    if isinstance(raw, datetime) or ":" in str(raw) or _dotted_time(_tidy(raw)):
        return read_moment(raw, here)
    return datetime.combine(read_day(raw, here), of_a_day, here.zone)


def read_wall_time(raw: object, here: Here) -> datetime:
    """The moment as it was written, with its own offset or with none."""
    if isinstance(raw, datetime) and raw.year in YEARS:
        return raw
    text = _tidy(raw)
    if clock := _dotted_time(text):
        if text in (f"{here.today - timedelta(days=n):%d.%m}" for n in range(LATELY.days)):
            raise refuse("input.time-or-date", typed=text, time=clock)
        text = clock
    found = _MOMENT.fullmatch(text)
    if not found:
        raise refuse("input.not-a-time", typed=shown(raw))
    day = _day_of_a_moment(found["day"], here) if found["day"] else here.today
    return datetime.combine(day, _clock_time(found))


def _dotted_time(text: str) -> str | None:
    """14.30 as 14:30."""
    found = None if ":" in text else _WITHOUT_A_COLON.fullmatch(text)
    return f"{found[1]}:{found[2]}" if found else None


def read_span(raw: object) -> timedelta:
    """4h, 90 min, 1ч 30мин. Real elapsed time, whatever the clocks do."""
    if isinstance(raw, timedelta):
        return raw
    text = _tidy(raw)
    parts = _SPAN.findall(text)
    if not parts or _SPAN.sub("", text) or any(unit not in _SECONDS_IN for _, unit in parts):
        raise refuse("input.not-a-span", typed=shown(raw))
    seconds = sum(read_number(amount) * _SECONDS_IN[unit] for amount, unit in parts)
    return timedelta(seconds=int(min(seconds, 10**10)))


def _tidy(raw: object) -> str:
    return " ".join(str(raw)[:80].lower().split())
