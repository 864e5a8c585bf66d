"""Messages waiting for their channels: adding, claiming, retrying and pruning them."""

import json
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import Any

import sqlalchemy as sa

from ....domain.notifications import Delivery, Notification
from ..database.connection import Database
from ..database.notify_tables import channels, outbox

LEASE = timedelta(minutes=2)
"""Longer than a sending may take. If its process dies, the message is sent again after this."""
SHORTEST_WAIT, LONGEST_WAIT = timedelta(seconds=10), timedelta(minutes=15)
GIVE_UP = timedelta(days=3)
"""Outlasts a weekend."""
KEPT = timedelta(days=30)

_NOW = sa.bindparam("now", type_=outbox.c.next_at.type)
_HORIZON = sa.bindparam("horizon", type_=outbox.c.next_at.type)
_READY = (outbox.c.next_at <= _NOW) | (outbox.c.next_at > _HORIZON)
_READY_CHANNELS = sa.select(outbox.c.channel).where(_READY)


class OutboxTable:
    def __init__(self, database: Database) -> None:
        self._database = database

    def post(self, letters: Sequence[Notification], audience: str, now: datetime) -> None:
        """A row for each channel of that audience, unless it has that key already."""
        with self._database.writing() as connection:
            listening = sa.select(channels.c.name).where(channels.c.audience == audience)
            keys = [letter.key for letter in letters]
            for name in connection.scalars(listening).all():
                same = outbox.c.channel == name, outbox.c.key.in_(keys)
                known = set(connection.scalars(sa.select(outbox.c.key).where(*same)))
                rows = [_row(name, letter, now) for letter in letters if letter.key not in known]
                if rows:
                    connection.execute(outbox.insert(), rows)

    def log_trial(
        self, channel: str, letter: Notification, now: datetime, cause: str | None
    ) -> None:
        ended = {"state": "failed" if cause else "sent", "next_at": None, "attempts": 1}
        with self._database.writing() as connection:
            connection.execute(
                outbox.insert(), _row(channel, letter, now) | ended | {"cause": cause}
            )

    def ready_channels(self, now: datetime) -> set[str]:
        with self._database.reading() as connection:
            return set(connection.scalars(_READY_CHANNELS, _times(now)))

    def claim(self, channel: str, clock: Callable[[], datetime]) -> Delivery | None:
        """The least tried goes first, so that one which is always rejected blocks no other."""
        order = outbox.c.attempts, outbox.c.created_at, outbox.c.key
        query = sa.select(outbox).where(outbox.c.channel == channel, _READY).order_by(*order)
        with self._database.writing() as connection:
            now = clock()
            row = connection.execute(query.limit(1), _times(now)).first()
            if row is None:
                return None
            delivery = _delivery(row)
            self._change(delivery, state="sending", next_at=now + LEASE)
        return delivery

    def sent(self, delivery: Delivery) -> None:
        """The channel works again, so what waits for it need wait no longer."""
        waiting = outbox.c.channel == delivery.channel, outbox.c.state == "waiting"
        with self._database.writing() as connection:
            tried = delivery.attempts + 1
            self._change(delivery, state="sent", next_at=None, attempts=tried, cause=None)
            if delivery.cause:
                release = outbox.update().where(*waiting)
                connection.execute(release.values(next_at=outbox.c.created_at))

    def dropped(self, delivery: Delivery) -> None:
        self._change(delivery, state="dropped", next_at=None, cause=None)

    def failed(self, delivery: Delivery, cause: str, now: datetime) -> None:
        """The wait is as long as the trying has lasted, so it doubles. The channel's queue waits
        with it, and does not run into the same timeout a message at a time; but not if some of
        the recipients were reached."""
        lasted = now - delivery.trying_since
        again = now + min(max(lasted, SHORTEST_WAIT), LONGEST_WAIT)
        queue = outbox.update().where(outbox.c.channel == delivery.channel, _READY)
        with self._database.writing() as connection:
            if delivery.reached:
                self._change(delivery, reached=json.dumps(list(delivery.reached)))
            else:
                waiting = queue.values(state="waiting", next_at=again, cause=cause)
                connection.execute(waiting, _times(now))
            state, next_at = ("failed", None) if lasted >= GIVE_UP else ("waiting", again)
            tried = delivery.attempts + 1
            self._change(delivery, state=state, next_at=next_at, attempts=tried, cause=cause)

    def retry(self, channel: str | None, now: datetime) -> int:
        stuck = outbox.c.state.in_(("waiting", "failed")), outbox.c.cause.is_not(None)
        query = outbox.update().where(*stuck, outbox.c.kind != "trial")
        if channel is not None:
            query = query.where(outbox.c.channel == channel)
        with self._database.writing() as connection:
            again = query.values(state="waiting", next_at=now, trying_since=now)
            return connection.execute(again).rowcount

    def listed(self, limit: int, *, failing: bool) -> list[Delivery]:
        """Those in trouble first, then the newest."""
        fine = sa.case((outbox.c.cause.is_(None) | (outbox.c.kind == "trial"), 1), else_=0)
        query = sa.select(outbox).order_by(fine, outbox.c.created_at.desc(), outbox.c.key)
        if failing:
            query = query.where(outbox.c.cause.is_not(None))
        with self._database.reading() as connection:
            return [_delivery(row) for row in connection.execute(query.limit(limit))]

    def prune(self, now: datetime) -> None:
        old = outbox.c.created_at < now - KEPT, outbox.c.next_at.is_(None)
        with self._database.writing() as connection:
            connection.execute(outbox.delete().where(*old))

    def _change(self, delivery: Delivery, **values: object) -> None:
        same = outbox.c.channel == delivery.channel, outbox.c.key == delivery.letter.key
        with self._database.writing() as connection:
            connection.execute(outbox.update().where(*same).values(values))


def _row(channel: str, letter: Notification, now: datetime) -> dict[str, object]:
    times = dict.fromkeys(("created_at", "trying_since", "next_at"), now)
    fresh = {"channel": channel, "state": "waiting", "attempts": 0, "cause": None}
    return {**vars(letter), "timers": json.dumps(list(letter.timers)), **times, **fresh}


def _delivery(row: sa.Row[Any]) -> Delivery:
    letter = Notification(row.key, row.kind, row.test, json.loads(row.timers))
    times = row.created_at, row.trying_since, row.next_at
    return Delivery(
        row.channel,
        letter,
        row.state,
        *times,
        row.attempts,
        row.cause,
        json.loads(row.reached or "[]"),
    )


def _times(now: datetime) -> dict[str, datetime]:
    """A wait that ends past the horizon was set before the clock was set back."""
    return {"now": now, "horizon": now + 2 * LONGEST_WAIT}
