"""Emptying the outbox. Each channel has a thread, so that none waits for another."""

import logging
from dataclasses import replace
from datetime import datetime, timedelta
from threading import Event, Thread
from uuid import uuid4

from ...domain.core.message import say
from ...domain.core.objections import Refusal
from ...domain.notifications import Channel, Delivery, Notification
from ...projections.queries.notifications import worded_cause
from ...projections.session import Session
from ...workflows.services.overdue import check_one
from ..i18n import Words
from . import composing, sending

ROUND = timedelta(seconds=2)
"""How soon a retry, or a message that another process has left, is seen."""
CHECKS_A_ROUND = 20
PRUNE_EVERY = timedelta(hours=6)


class Dispatcher:
    def __init__(self, session: Session) -> None:
        self._session, self._store = session, session.store
        self._outbox, self._channels = session.store.outbox, session.store.channels
        self._threads: dict[str, Thread] = {}
        self._pruned_at: datetime | None = None
        self._closed = Event()

    def tell_failure(self, error: Exception) -> None:
        if isinstance(error, Refusal):
            self._session.warn(error)
        else:
            # Only its kind: the text of an unforeseen error may hold a channel's address.
            text = self._session.words("notify.loop-failed", kind=type(error).__name__)
            logging.getLogger("soillab").error("%s", text)

    def round(self) -> timedelta | None:
        """Starts what is due and waits for none of it. Returns a wait if checks are left over."""
        more = all(check_one(self._session) for _ in range(CHECKS_A_ROUND))
        now = self._now()
        self._threads = {name: t for name, t in self._threads.items() if t.is_alive()}
        for name in self._outbox.ready_channels(now) - self._threads.keys():
            thread = Thread(target=self._empty, args=[name], name="soillab-channel", daemon=True)
            thread.start()
            self._threads[name] = thread
        if self._pruned_at is None or abs(now - self._pruned_at) > PRUNE_EVERY:
            with self._store.writing():
                self._outbox.prune(now)
                self._store.follow_ups.prune()
            self._pruned_at = now
        return timedelta(seconds=0.05) if more else None

    def deliver_all(self) -> None:
        """Returns when each channel has taken its messages, or has failed."""
        while check_one(self._session):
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
        letter = Notification(f"trial/{uuid4().hex}", "trial")
        note = composing.trial_note(letter, channel.name, self._words(channel), self._address())
        cause = sending.send(channel.url, note).cause
        self._outbox.log_trial(channel.name, letter, self._now(), cause)
        return cause

    def _empty(self, name: str) -> None:
        try:
            while not self._closed.is_set() and (delivery := self._outbox.claim(name, self._now)):
                sent = self._deliver(delivery)
                if cause := sent.cause:
                    self._outbox.failed(replace(delivery, reached=sent.reached), cause, self._now())
                    if cause != delivery.cause:
                        said = worded_cause(cause, self._session.words) or ""
                        self._session.warn(say("notify.not-sent", name=name, cause=said))
                    if not sent.reached:
                        return
        except Exception as error:  # The claim runs out, and the message is tried again.
            self.tell_failure(error)

    def _deliver(self, delivery: Delivery) -> sending.Sent:
        channel, note = self._channels.find(delivery.channel), None
        if channel and delivery.letter.test:
            try:
                test = self._store.tests.get(delivery.letter.test)
            except Refusal:
                return sending.Sent(list(delivery.reached), "unreadable")
            words, address = self._words(channel), self._address()
            note = composing.note(delivery.letter, test, words, address, self._now())
        if channel is None or note is None:
            self._outbox.dropped(delivery)
            return sending.Sent([], None)
        sent = sending.send(channel.url, note, delivery.reached)
        if not sent.cause:
            self._outbox.sent(delivery)
        return sent

    def _address(self) -> str | None:
        settings = self._channels.settings()
        return settings.address or settings.served_at

    def _words(self, channel: Channel) -> Words:
        self._session.adopt_zone()  # It may have been set since a long watch began.
        return Words(channel.language, self._session.zone)

    def _now(self) -> datetime:
        return self._session.here.now
