"""When work will probably end, given the usual waits and the laboratory's working hours."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from ...domain.core.calendar import Calendar
from ..engine.aggregate import SoilTest
from ..engine.registry import method_named
from .contents import Contents


def after(waits: Iterable[timedelta], since: datetime, calendar: Calendar) -> datetime:
    """Soil waits by night too, but someone must be there at the end of each wait."""
    at = calendar.next_working(since)
    for wait in waits:
        at = calendar.next_working(at + wait)
    return at


def end_of_test(test: SoilTest, now: datetime, calendar: Calendar) -> datetime:
    needed = [p.not_before or now for p in test.workflow.prompts() if not p.optional]
    since = max(now, min(needed, default=now))
    return after(test.method.waits(test.workflow.state, test.state), since, calendar)


def end_of_order(contents: Contents, now: datetime, calendar: Calendar) -> datetime | None:
    """As if all that is not started began now, side by side. None if no work is left."""
    ends = [end_of_test(test, now, calendar) for test in contents.standing if test.open]
    for name in {m for place in contents.order.samples for m in contents.unstarted(place)}:
        method = method_named(name)
        ends.append(after(method.waits(None, method.machine.initial), now, calendar))
    return max(ends, default=None)
