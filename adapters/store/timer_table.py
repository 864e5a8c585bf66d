"""Claiming due timers, and marking them rung."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta

import sqlalchemy as sa

from ...domain.events import TimerRung
from ...domain.message import Message
from ...domain.objections import failure
from ...workflows.commands import Act
from . import message_codec
from .sql_store import DROP_TIMER, SqlStore, deliveries_of
from .tables import timers

LEASE = timedelta(seconds=30)
"""How long a claim holds. If its watcher dies, the timer rings again after this."""
BATCH = 200

_NOW = sa.bindparam("now", type_=timers.c.due.type)
_HORIZON = sa.bindparam("horizon", type_=timers.c.due.type)
_FREE = timers.c.claimed_until.is_(None) | ~timers.c.claimed_until.between(_NOW, _HORIZON)
_FIRST_FREE = sa.select(timers).where(_FREE).order_by(timers.c.due, timers.c.key)
_NEXT_DUE = sa.select(timers.c.due).where(_FREE).order_by(timers.c.due).limit(1)
_CLAIM = timers.update().where(timers.c.key == sa.bindparam("timer"))


@dataclass(frozen=True)
class PendingTimer:
    key: str
    test: str
    step: str
    due: datetime
    text: Message


class TimerTable:
    def __init__(self, store: SqlStore) -> None:
        self._store = store
        self._database = store.database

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
        query = _FIRST_FREE.where(timers.c.due <= _NOW).limit(BATCH)
        with self._database.writing() as connection:
            now = clock()
            due = _pending(connection.execute(query, _times(now)))
            self._hold(due, now + LEASE)
        return due

    def release(self, claimed: Sequence[PendingTimer]) -> None:
        self._hold(claimed, None)

    def mark_rung(self, rung: Sequence[PendingTimer], act: Act) -> None:
        if not rung:
            return
        with self._database.writing() as connection:
            versions = {t.test: len(self._store.hashes(deliveries_of(t.test))) for t in rung}
            events = []
            for timer in rung:
                versions[timer.test] += 1
                stamp = act.stamp(deliveries_of(timer.test), versions[timer.test])
                events.append(
                    TimerRung(
                        **stamp, test=timer.test, timer=timer.key, step=timer.step, due=timer.due
                    )
                )
            self._store.append(*events)
            connection.execute(DROP_TIMER, [{"timer": timer.key} for timer in rung])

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
