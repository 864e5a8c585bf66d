"""Telling the head of the laboratory of a step that stays undone."""

from collections.abc import Callable, Collection
from datetime import UTC, datetime, timedelta

import sqlalchemy as sa

from ...domain.calendar import Calendar
from ...domain.objections import Refused
from ...workflows.aggregate import SoilTest
from ...workflows.bench import Bench
from ...workflows.prompts import Prompt
from ..store.channel_table import HEAD, ChannelTable
from ..store.notify_tables import channels, follow_ups
from ..store.outbox import Letter, Outbox
from ..store.sql_store import SqlStore
from ..store.tables import tests

_NOW = sa.bindparam("now", type_=follow_ups.c.check_at.type)
_HEAD_LISTENS = sa.exists().where(channels.c.audience == HEAD)
_NEXT = sa.select(follow_ups).where(follow_ups.c.check_at <= _NOW, _HEAD_LISTENS).limit(1)
_AT_ONCE = datetime(2000, 1, 1, tzinfo=UTC)
"""A time that is past however the clock is set."""
UNREADABLE_WAIT = timedelta(hours=1)


def with_deadlines(test: SoilTest) -> list[tuple[datetime, Prompt]]:
    prompts = [] if test.cancelled else test.course.prompts()
    return sorted(((p.deadline, p) for p in prompts if p.deadline), key=lambda pair: pair[0])


def alarm_time(deadline: datetime, delay: timedelta, calendar: Calendar) -> datetime:
    """The delay runs from when someone is at work, and ends when the head is."""
    return calendar.next_working(calendar.next_working(deadline) + delay)


class FollowUps:
    """A test is followed from when its timer rings until none of its steps has a deadline."""

    def __init__(self, store: SqlStore) -> None:
        self._store, self._database = store, store.database

    def follow(self, names: Collection[str]) -> None:
        among = follow_ups.c.test.in_(names)
        with self._database.writing() as connection:
            known = set(connection.scalars(sa.select(follow_ups.c.test).where(among)))
            connection.execute(follow_ups.update().where(among).values(check_at=_AT_ONCE))
            if rows := [{"test": n, "check_at": _AT_ONCE} for n in names if n not in known]:
                connection.execute(follow_ups.insert(), rows)

    def look_again(self) -> None:
        with self._database.writing() as connection:
            connection.execute(follow_ups.update().values(check_at=_AT_ONCE))

    def prune(self) -> None:
        closed = sa.exists().where(tests.c.id == follow_ups.c.test, ~tests.c.open)
        with self._database.writing() as connection:
            connection.execute(follow_ups.delete().where(closed))

    def check_one(self, clock: Callable[[], datetime]) -> bool:
        """Whether there was a test to check. Under the lock, only one process tells."""
        with self._database.reading() as connection:
            if connection.execute(_NEXT, {"now": clock()}).first() is None:
                return False
        with self._database.writing() as connection:
            now = clock()
            if row := connection.execute(_NEXT, {"now": now}).first():
                check_at, told_at = self._check(row.test, row.told_at, now)
                update = follow_ups.update().where(follow_ups.c.test == row.test)
                connection.execute(update.values(check_at=check_at, told_at=told_at))
        return True

    def _check(
        self, name: str, told_at: datetime | None, now: datetime
    ) -> tuple[datetime | None, datetime | None]:
        """One message covers all that is overdue by then, so it is not told again."""
        try:
            test = self._store.load(name)
        except Refused:
            return now + UNREADABLE_WAIT, told_at  # One damaged test must not hold up the others.
        untold = [at for at, _ in with_deadlines(test) if told_at is None or at >= told_at]
        if not untold:
            return None, told_at
        settings = Bench(self._store).settings()
        calendar = settings.changed({"zone": settings.zone or test.settings.zone}).calendar
        alarm = alarm_time(untold[0], ChannelTable(self._store).settings().delay, calendar)
        alarm = max(alarm, untold[0] + timedelta(seconds=1), calendar.next_working(now))
        if alarm > now:
            return alarm, told_at
        letter = Letter(
            f"{name}/overdue/{untold[0].astimezone(UTC):%Y%m%dT%H%M%SZ}", "overdue", name
        )
        Outbox(self._database).post([letter], HEAD, now)
        return next((at for at in untold if at >= now), None), now
