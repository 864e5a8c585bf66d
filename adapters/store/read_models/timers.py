"""Claiming due timers, and marking them rung."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any

import sqlalchemy as sa

from ....domain.core.events import TimerRung, stream_id
from ....domain.core.objections import failure
from ....domain.notifications import PendingTimer
from ....workflows.engine.metadata import Metadata
from ..database.notify_tables import echoes
from ..database.tables import events, timers
from ..events.log import SqlEventLog, deliveries_of
from . import message_codec
from .projector import DROP_TIMER

LEASE = timedelta(seconds=30)
"""How long a claim holds. If its watcher dies, the timer rings again after this."""
BATCH = 1000
ECHO_KEPT = timedelta(minutes=10)

_NOW = sa.bindparam("now", type_=timers.c.due.type)
_HORIZON = sa.bindparam("horizon", type_=timers.c.due.type)
_FREE = timers.c.claimed_until.is_(None) | ~timers.c.claimed_until.between(_NOW, _HORIZON)
_FIRST_FREE = sa.select(timers).where(_FREE).order_by(timers.c.due, timers.c.key)
_NEXT_DUE = sa.select(timers.c.due).where(_FREE).order_by(timers.c.due).limit(1)
_ECHOES = sa.select(echoes).where(echoes.c.rung_at >= _NOW).order_by(echoes.c.due, echoes.c.key)
_LAST_VERSIONS = (
    sa.select(events.c.originator_id, sa.func.max(events.c.originator_version))
    .where(events.c.originator_id.in_(sa.bindparam("streams", expanding=True)))
    .group_by(events.c.originator_id)
)
_CLAIM = timers.update().where(timers.c.key == sa.bindparam("timer"))


class TimerTable:
    def __init__(self, log: SqlEventLog) -> None:
        self._log, self._database = log, log.database

    def next_due(self, now: datetime) -> datetime | None:
        with self._database.reading() as connection, _legible():
            due: datetime | None = connection.scalar(_NEXT_DUE, _times(now))
        return due

    def reminders(self) -> list[PendingTimer]:
        query = sa.select(timers).where(timers.c.step == "remind").order_by(timers.c.due)
        with self._database.reading() as connection:
            return _pending(connection.execute(query))

    def claim(self, clock: Callable[[], datetime]) -> list[PendingTimer]:
        """The clock is read under the lock, so that a wait for it does not use up the lease."""
        with self._database.writing():
            now = clock()
            due = self.due(now)
            self._hold(due, now + LEASE)
        return due

    def due(self, now: datetime) -> list[PendingTimer]:
        """A batch of unclaimed timers. It does not part those of one test and time."""
        query = _FIRST_FREE.where(timers.c.due <= _NOW)
        with self._database.reading() as connection:
            due = _pending(connection.execute(query.limit(BATCH), _times(now)))
            if len(due) == BATCH:
                alike = query.where(timers.c.test == due[-1].test, timers.c.due == due[-1].due)
                keys = {timer.key for timer in due}
                rest = _pending(connection.execute(alike, _times(now)))
                due += [timer for timer in rest if timer.key not in keys]
        return due

    def release(self, claimed: Sequence[PendingTimer]) -> None:
        self._hold(claimed, None)

    def mark_rung(self, rung: Sequence[PendingTimer], meta: Metadata) -> None:
        with self._database.writing() as connection:
            streams = list({stream_id(deliveries_of(timer.test)) for timer in rung})
            versions = dict(connection.execute(_LAST_VERSIONS, {"streams": streams}).tuples().all())
            marks = []
            for timer in rung:
                stream = deliveries_of(timer.test)
                version = versions[stream_id(stream)] = versions.get(stream_id(stream), 0) + 1
                about: dict[str, Any] = {"test": timer.test, "timer": timer.key, "step": timer.step}
                marks.append(TimerRung(**meta.stamp(stream, version), **about, due=timer.due))
            self._log.append(*marks)
            connection.execute(DROP_TIMER, [{"timer": timer.key} for timer in rung])

    def leave_echoes(self, rung: Sequence[PendingTimer], now: datetime) -> None:
        rows = [
            {"key": t.key, "test": t.test, "step": t.step, "due": t.due, "rung_at": now}
            | {"message": message_codec.encode(t.text)}
            for t in rung
        ]
        old = ~echoes.c.rung_at.between(now - ECHO_KEPT, now)
        with self._database.writing() as connection:
            connection.execute(echoes.delete().where(old | echoes.c.key.in_([t.key for t in rung])))
            connection.execute(echoes.insert(), rows)

    def take_echoes(self, since: datetime) -> list[PendingTimer]:
        """What a server has rung since then. Each is given to one caller."""
        with self._database.reading() as connection:
            if connection.execute(_ECHOES, {"now": since}).first() is None:
                return []
        with self._database.writing() as connection:
            taken = _pending(connection.execute(_ECHOES, {"now": since}))
            connection.execute(echoes.delete().where(echoes.c.rung_at >= since))
        return taken

    def _hold(self, claimed: Sequence[PendingTimer], until: datetime | None) -> None:
        if claimed:
            with self._database.writing() as connection:
                rows = [{"timer": timer.key, "claimed_until": until} for timer in claimed]
                connection.execute(_CLAIM, rows)


def _pending(rows: sa.CursorResult[tuple[object, ...]]) -> list[PendingTimer]:
    with _legible():
        return [
            PendingTimer(row.key, row.test, row.step, row.due, message_codec.decode(row.message))
            for row in rows
        ]


def _times(now: datetime) -> dict[str, datetime]:
    """A claim that ends past the horizon was made before the clock was set back."""
    return {"now": now, "horizon": now + 2 * LEASE}


@contextmanager
def _legible() -> Iterator[None]:
    try:
        yield
    except (ValueError, TypeError, ArithmeticError) as error:
        raise failure("store.needs-rebuild") from error
