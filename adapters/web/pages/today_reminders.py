"""A reminder that has rung on a finished test is in neither the worklist nor the timers."""

from collections.abc import Collection
from contextlib import suppress

import sqlalchemy as sa

from ....domain.events import TimerRung
from ....domain.objections import Refused
from ....projections.reader import Document
from ...store.mapper import topic_of
from ...store.sql_store import deliveries_of
from ...store.tables import events, head
from ..visit import Visit
from .today_tasks import timers_of

NEWEST_EVENTS = 2000
"""How far back a ring is looked for: several days of a busy laboratory."""

_RUNG_STREAMS = (
    sa.select(events.c.stream)
    .where(events.c.id > sa.select(head.c.position).scalar_subquery() - NEWEST_EVENTS)
    .where(events.c.topic == topic_of(TimerRung))
    .distinct()
    .order_by(events.c.stream)
)


def rung_reminders(visit: Visit, but: Collection[str]) -> list[Document]:
    """`but` names the tests whose timers are known already."""
    store, now = visit.lab._store, visit.lab._here().now
    with store.database.reading() as connection:
        streams = connection.scalars(_RUNG_STREAMS).all()
    found: list[Document] = []
    for name in (stream.removesuffix(deliveries_of("")) for stream in streams):
        # A damaged test must not take the day's work off the wall.
        with suppress(Refused):
            if name not in but and any(ring.step == "remind" for ring in store.deliveries(name)):
                found += timers_of(store.load(name), visit.words, now)
    return [timer for timer in found if timer["step"] == "remind"]
