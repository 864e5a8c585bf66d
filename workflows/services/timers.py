"""Ringing timers. They are rows in the store, so any process may ring them, and only one does."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from ...domain.notifications import BENCH, Notification, PendingTimer
from .context import Context

POLL = timedelta(seconds=0.5)
"""How soon a timer that another process has set is seen."""


class Ringer:
    """A server has no `ring`, and leaves what it has rung for a terminal to sound."""

    def __init__(self, context: Context, ring: Callable[[PendingTimer], None] | None) -> None:
        self._context, self._table, self._ring = context, context.store.timers, ring
        self._since = self._now()
        self.marked = 0

    def ring_due(self) -> timedelta | None:
        """Returns the wait for the next timer."""
        while (wait := self._wait()) == timedelta(0):
            if not (self._sound(self._ring) if self._ring else self._pass_on()):
                return POLL
        return wait

    def echo(self) -> None:
        """Sounds what a server has rung while this watcher ran."""
        self._since = min(self._since, self._now())  # The clock may have been set back.
        if self._ring:
            for timer in self._table.take_echoes(self._since):
                self._ring(timer)

    def _sound(self, ring: Callable[[PendingTimer], None]) -> bool:
        """Claims, rings, then marks: a crash between them rings twice, never not at all."""
        claimed = self._table.claim(self._now)
        rung: list[PendingTimer] = []
        try:
            for timer in claimed:
                ring(timer)
                rung.append(timer)
        finally:
            if rung:
                self._mark(rung)
            self._table.release(claimed[len(rung) :])
        return bool(claimed)

    def _pass_on(self) -> bool:
        """With no bell to wait for, one transaction does it all and needs no claim."""
        with self._context.store.writing():
            if due := self._table.due(self._now()):
                self._mark(due)
                self._table.leave_echoes(due, self._now())
        return bool(due)

    def _mark(self, rung: Sequence[PendingTimer]) -> None:
        """Posts one message a test, under the key of its first timer."""
        store, keys = self._context.store, dict[str, list[str]]()
        for timer in rung:
            keys.setdefault(timer.test, []).append(timer.key)
        letters = [Notification(own[0], "due", test, own) for test, own in keys.items()]
        with store.writing():
            meta = replace(self._context.metadata(), channel="timer")
            self._table.mark_rung(rung, meta)
            store.outbox.post(letters, BENCH, meta.here.now)
            store.follow_ups.follow(list(keys))
        self.marked += len(rung)

    def _now(self) -> datetime:
        return self._context.here.now

    def _wait(self) -> timedelta | None:
        now = self._now()
        due = self._table.next_due(now)
        return None if due is None else max(due - now, timedelta(0))
