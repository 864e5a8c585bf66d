"""Telling the head of the laboratory of a step that stays undone."""

from datetime import UTC, datetime, timedelta

from ...domain.core.calendar import Calendar
from ...domain.core.objections import Refusal
from ...domain.notifications import HEAD, Notification
from ..engine.aggregate import SoilTest
from ..engine.prompts import Prompt
from ..ports.store import UnitOfWork
from ..settings import settings_of
from .context import Context

UNREADABLE_WAIT = timedelta(hours=1)


def with_deadlines(test: SoilTest) -> list[tuple[datetime, Prompt]]:
    prompts = [] if test.cancelled else test.workflow.prompts()
    return sorted(((p.deadline, p) for p in prompts if p.deadline), key=lambda pair: pair[0])


def alarm_time(deadline: datetime, delay: timedelta, calendar: Calendar) -> datetime:
    """The delay runs from when someone is at work, and ends when the head is."""
    return calendar.next_working(calendar.next_working(deadline) + delay)


def check_one(context: Context) -> bool:
    """Whether there was a test to check. Under the lock, only one process tells."""
    store = context.store
    if store.follow_ups.due(context.here.now) is None:
        return False
    with store.writing():
        now = context.here.now
        if due := store.follow_ups.due(now):
            store.follow_ups.checked(due[0], *_check(store, *due, now))
    return True


def _check(
    store: UnitOfWork, name: str, told_at: datetime | None, now: datetime
) -> tuple[datetime | None, datetime | None]:
    """One message covers all that is overdue by then, so it is not told again."""
    try:
        test = store.tests.get(name)
    except Refusal:
        return now + UNREADABLE_WAIT, told_at  # One damaged test must not hold up the others.
    untold = [at for at, _ in with_deadlines(test) if told_at is None or at >= told_at]
    if not untold:
        return None, told_at
    settings = settings_of(store)
    calendar = settings.changed({"zone": settings.zone or test.settings.zone}).calendar
    alarm = alarm_time(untold[0], store.channels.settings().delay, calendar)
    alarm = max(alarm, untold[0] + timedelta(seconds=1), calendar.next_working(now))
    if alarm > now:
        return alarm, told_at
    letter = Notification(
        f"{name}/overdue/{untold[0].astimezone(UTC):%Y%m%dT%H%M%SZ}", "overdue", name
    )
    store.outbox.post([letter], HEAD, now)
    return next((at for at in untold if at >= now), None), now
