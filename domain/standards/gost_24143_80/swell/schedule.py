"""When readings fall due (4.3), and which of them were taken."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import pairwise

from ....core.calendar import Calendar
from .tables import FIRST_READINGS, LATER_READINGS

EARLIEST = timedelta(minutes=30)
EARLY_SHARE = 5
"""A reading may be early by a fifth of the wait before it, up to `EARLIEST`."""


def to_the_minute(at: datetime) -> datetime:
    """Times are typed and shown to the minute, so waits are counted to the minute."""
    return at.replace(second=0, microsecond=0)


def due_times(calendar: Calendar, since: datetime) -> Iterator[datetime]:
    """Without end. The first hour's readings fall due whatever the working hours."""
    since = to_the_minute(since)
    yield from (since + wait for wait in FIRST_READINGS)
    hour = since + FIRST_READINGS[-1]
    for shift in calendar.shifts(hour):
        times = set(shift)
        if calendar.day_of(shift.opens) == calendar.day_of(since):
            count = (shift.closes - hour) // LATER_READINGS
            times |= {hour + LATER_READINGS * n for n in range(1, count + 1)}
        yield from sorted(at for at in times if at > hour and at >= shift.opens)


class Attendance:
    """Sets the times of the readings, in order, against the times at which they fell due.

    A reading counts for the last time that fell due before it. If that one has its reading
    already, and the next is near, it counts for the next: 17:55 does for the end of the day.
    """

    def __init__(self, calendar: Calendar, since: datetime, taken: Sequence[datetime]) -> None:
        self._times = due_times(calendar, since)
        self._due = [to_the_minute(since), next(self._times)]
        self._met = {0}
        place = 0
        for at in taken:
            while self._at(place + 1) <= at:
                place += 1
            last, coming = self._at(place), self._at(place + 1)
            near = coming - at <= min(EARLIEST, (coming - last) / EARLY_SHARE)
            self._met.add(place + 1 if near and place in self._met else place)

    def upcoming(self) -> Iterator[datetime]:
        """Without end, from the first that is due after the last reading."""
        place = max(self._met)
        while True:
            place += 1
            yield self._at(place)

    def missed(self, until: datetime) -> list[datetime]:
        """Those that had no reading before the next fell due."""
        while self._due[-1] <= until:
            self._due.append(next(self._times))
        spans = enumerate(pairwise(self._due))
        return [due for n, (due, then) in spans if then <= until and n not in self._met]

    def _at(self, place: int) -> datetime:
        while len(self._due) <= place:
            self._due.append(next(self._times))
        return self._due[place]


def good_time_to_soak(calendar: Calendar, at: datetime) -> datetime:
    """The first time, from that one, that has the first hour's readings inside working hours."""
    shift = next(calendar.shifts(to_the_minute(at) + FIRST_READINGS[-1]))
    return max(at, shift.opens)
