"""Filling and emptying the outbox. Each channel has a thread, so that none waits for another."""

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta, tzinfo
from threading import Event, Thread
from uuid import uuid4

from ...domain.objections import Refused
from ..store.channel_table import BENCH, Channel, ChannelTable
from ..store.outbox import Delivery, Letter, Outbox
from ..store.sql_store import SqlStore
from ..store.timer_table import PendingTimer
from ..wording import Words
from . import composing, sending
from .overdue import FollowUps

ROUND = timedelta(seconds=2)
"""How soon a retry, or a message that another process has left, is seen."""
CHECKS_A_ROUND = 20
PRUNE_EVERY = timedelta(hours=6)


class Courier:
    def __init__(
        self,
        store: SqlStore,
        now: Callable[[], datetime],
        zone: Callable[[], tzinfo],
        on_failure: Callable[[Exception], None],
        on_undelivered: Callable[[str, str], None],
    ) -> None:
        self._store, self._now, self._zone = store, now, zone
        self._on_failure, self._on_undelivered = on_failure, on_undelivered
        self._outbox, self._channels = Outbox(store.database), ChannelTable(store)
        self._follow_ups = FollowUps(store)
        self._threads: dict[str, Thread] = {}
        self._pruned_at: datetime | None = None
        self._closed = Event()

    def post(self, rung: Sequence[PendingTimer], now: datetime) -> None:
        """One message a test, under the key of its first timer."""
        keys: dict[str, list[str]] = {}
        for timer in rung:
            keys.setdefault(timer.test, []).append(timer.key)
        letters = [Letter(own[0], "due", test, own) for test, own in keys.items()]
        self._outbox.post(letters, BENCH, now)
        self._follow_ups.follow(list(keys))

    def round(self) -> timedelta | None:
        """Starts what is due and waits for none of it. Returns a wait if checks are left over."""
        more = all(self._follow_ups.check_one(self._now) for _ in range(CHECKS_A_ROUND))
        now = self._now()
        self._threads = {name: t for name, t in self._threads.items() if t.is_alive()}
        for name in self._outbox.ready_channels(now) - self._threads.keys():
            thread = Thread(target=self._empty, args=[name], name="soillab-channel", daemon=True)
            thread.start()
            self._threads[name] = thread
        if self._pruned_at is None or abs(now - self._pruned_at) > PRUNE_EVERY:
            with self._store.writing():
                self._outbox.prune(now)
                self._follow_ups.prune()
            self._pruned_at = now
        return timedelta(seconds=0.05) if more else None

    def deliver_all(self) -> None:
        """Returns when each channel has taken its messages, or has failed."""
        while self._follow_ups.check_one(self._now):
            pass
        self.round()
        for thread in self._threads.values():
            thread.join()

    def close(self) -> None:
        """Gives a sending a moment to be marked, so that it is not repeated at the next start."""
        self._closed.set()
        for thread in list(self._threads.values()):
            thread.join(1)

    def trial(self, channel: Channel) -> str | None:
        letter = Letter(f"trial/{uuid4().hex}", "trial")
        note = composing.trial_note(letter, channel.name, self._words(channel), self._address())
        cause = sending.send(channel.url, note)
        self._outbox.log_trial(channel.name, letter, self._now(), cause)
        return cause

    def _empty(self, name: str) -> None:
        try:
            while not self._closed.is_set() and (delivery := self._outbox.claim(name, self._now)):
                if cause := self._deliver(delivery):
                    self._outbox.failed(delivery, cause, self._now())
                    if cause != delivery.cause:
                        self._on_undelivered(name, cause)
                    return
        except Exception as error:  # The claim runs out, and the message is tried again.
            self._on_failure(error)

    def _deliver(self, delivery: Delivery) -> str | None:
        channel, note = self._channels.find(delivery.channel), None
        if channel and delivery.letter.test:
            try:
                test = self._store.load(delivery.letter.test)
            except Refused:
                return "unreadable"
            words, address = self._words(channel), self._address()
            note = composing.note(delivery.letter, test, words, address, self._now())
        if channel is None or note is None:
            self._outbox.dropped(delivery)
        elif cause := sending.send(channel.url, note):
            return cause
        else:
            self._outbox.sent(delivery)
        return None

    def _address(self) -> str | None:
        settings = self._channels.settings()
        return settings.address or settings.served_at

    def _words(self, channel: Channel) -> Words:
        return Words(channel.language, self._zone())
