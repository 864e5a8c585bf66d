from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

ZONE = ZoneInfo("Europe/Moscow")
DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MONDAY = datetime(2026, 3, 2, tzinfo=ZONE)


def moment(text):
    """ "Tue 05:00" in the week of 2 March 2026, "Tue+1 05:00" a week later, or an ISO time."""
    if isinstance(text, datetime):
        return text
    if text[:3] not in DAYS:
        return datetime.fromisoformat(text)
    day, _, clock = text.partition(" ")
    hours, minutes, *seconds = map(int, clock.split(":"))
    days = DAYS.index(day[:3]) + 7 * int(day[3:] or 0)
    return MONDAY + timedelta(days=days, hours=hours, minutes=minutes, seconds=sum(seconds))


class Clock:
    """Stands still until it is moved."""

    def __init__(self, at="Mon 09:00"):
        self.set(at)

    def __call__(self):
        return self.now

    def set(self, at):
        self.now = moment(at)

    def advance(self, **span):
        self.now += timedelta(**span)
