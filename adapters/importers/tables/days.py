"""The days of testing in a line of a form, which may give one, two, or a range."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta

from ....domain.core.objections import Refusal
from ....domain.core.times import written_day

DAY = r"\d{4}-\d\d-\d\d|\d\d?\.\d\d?\.\d{2,4}|\d\d?»? [а-яa-z]{3,9}\.? \d{4}"
_TESTED = re.compile(
    r"(?:дат[аы] (?:проведения |начала |окончания )?испытани|dates? of (?:the )?test|test date"
    r"|date tested)(.*?)(?=дат[аы]|date|отб[ои]р|$)"
)
_FROM = re.compile(
    r"(?<![\d.])(\d\d?)»?(?:\.(\d\d?)\.?| ([а-яa-z]{3,9})\.?)? ?(?:[-–—]|по|to) ?«?$"
)


def days_of_testing(text: str) -> Iterator[tuple[str, date]]:
    """Each with the words that it was read from. One that cannot be read is no reason to refuse."""
    for line in _TESTED.findall(text):
        done = 0
        for found in re.finditer(DAY, line):
            with suppress(Refusal, ValueError):
                day = written_day(found[0])
                if begun := _FROM.search(line, done, found.start()):
                    yield found[0], _first(begun, day)
                yield found[0], day
            done = found.end()


def _first(begun: re.Match[str], last: date) -> date:
    """Of "02-04.03.2026" or "30 декабря – 2 января 2026"."""
    day, month, worded = int(begun[1]), begun[2], begun[3]
    if not month and not worded:
        return (last if day <= last.day else last - timedelta(days=last.day)).replace(day=day)
    number = int(month) if month else written_day(f"1 {worded} {last.year}").month
    return date(last.year - ((number, day) > (last.month, last.day)), number, day)
