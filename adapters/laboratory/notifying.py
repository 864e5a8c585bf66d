"""Ringing timers, and the channels that tell of them."""

import logging
from collections.abc import Callable
from datetime import timedelta, tzinfo
from threading import Event
from typing import TYPE_CHECKING

from ...domain.fields import Choice, Text
from ...domain.numbers import read_whole
from ...domain.objections import Refused, located, refuse
from ...domain.times import read_span
from ...projections.reader import Document, plain
from ...workflows.act import Act, required_text
from .. import environment
from ..refusal import Refusal
from ..store.channel_table import AUDIENCES, BENCH, Channel, ChannelTable
from ..store.outbox import Delivery, Outbox
from ..store.timer_table import PendingTimer
from ..watcher import Watcher
from ..wording import LANGUAGES
from .session import Session, refusing

if TYPE_CHECKING:
    from ..notifying.courier import Courier
    from ..notifying.watch import Watch

NAME = Text(60)
LONGEST_DELAY = timedelta(days=7)
MOST_LISTED = 200


class Notifying(Session):
    @refusing
    def watch(
        self, ring: Callable[[Document], None], *, once: bool = False, stop: Event | None = None
    ) -> None:
        """Calls `ring` for each timer as it falls due, and sends messages, until `stop` is set."""
        from ..notifying.watch import Watch

        courier = self._courier()
        watcher = self._watcher(courier, lambda timer: ring(self._timer(timer)))
        watch = Watch(watcher, courier, self._tell_failure)
        if once:
            watch.once()
        else:
            watch.run(stop or Event())

    @refusing
    def channels(self) -> Document:
        """The channels, without their secrets, and the settings of notifications."""
        table = ChannelTable(self._store)
        settings = table.settings()
        return {
            "channels": [channel.public() for channel in table.listed()],
            "address": settings.address,
            "served_at": settings.served_at,
            "delay_min": settings.delay // timedelta(minutes=1),
        }

    @refusing
    def add_channel(
        self, name: str, url: str, *, language: str | None = None, audience: str = BENCH
    ) -> Document:
        from ..notifying.urls import described

        if "://" in str(name):
            raise refuse("notify.url-as-name", "name")
        name, url = " ".join(required_text("name", name, NAME).split()), str(url).strip()
        with located(field="language"):
            language = Choice(LANGUAGES).read(language or self._words.language, self._here())
        with located(field="audience"):
            audience = Choice(AUDIENCES).read(audience, self._here())
        channel = Channel(name, url, described(url), language, audience)
        ChannelTable(self._store).add(channel, self._act())
        return {"channel": channel.public()}

    @refusing
    def remove_channel(self, name: str) -> Document:
        """Its messages go with it, sent or not."""
        return {"channel": ChannelTable(self._store).remove(name, self._act()).public()}

    @refusing
    def test_channel(self, name: str) -> Document:
        """Sends a trial message now, and waits for the answer."""
        channel = ChannelTable(self._store).named(name)
        cause = self._courier().trial(channel)
        return {"channel": channel.public(), "sent": not cause, "cause": self._cause(cause)}

    @refusing
    def change_notifying(
        self, *, address: str | None = None, delay: timedelta | str | None = None
    ) -> Document:
        """An empty text restores the default. A bare number of `delay` is in minutes."""
        from ..notifying.overdue import FollowUps
        from ..notifying.urls import read_address

        fields: Document = {}
        if address is not None:
            fields["address"] = read_address(address) if address.strip() else None
        if delay is not None:
            fields["delay_min"] = _minutes(delay) if str(delay).strip() else None
        with self._store.writing():
            standing = self.channels()
            if fields := {name: new for name, new in fields.items() if new != standing[name]}:
                ChannelTable(self._store).change_settings(fields, self._act())
                FollowUps(self._store).look_again()
        return self.channels()

    @refusing
    def deliveries(self, *, failed: bool = False) -> Document:
        """The messages in trouble, then the newest."""
        listed = Outbox(self._store.database).listed(MOST_LISTED, failing=failed)
        return {"deliveries": [self._delivery(delivery) for delivery in listed]}

    @refusing
    def retry_deliveries(self, name: str | None = None, *, wait: bool = True) -> Document:
        """Tries the failed messages again: here and now, or in the loop that is running."""
        channel = None if name is None else ChannelTable(self._store).named(name).name
        count = Outbox(self._store.database).retry(channel, self._here().now)
        if wait:
            self._courier().deliver_all()
        left = self.deliveries(failed=True)["deliveries"]
        left = [d for d in left if d["kind"] != "trial" and channel in (None, d["channel"])]
        return {"retried": count, "deliveries": left}

    def _server_watch(self, address: str | None, seconds: Callable[[], float]) -> "Watch":
        from ..notifying.watch import Watch

        def leave_address() -> None:
            if address:
                ChannelTable(self._store).serve_at(address.rstrip("/"))

        courier = self._courier()
        return Watch(
            self._watcher(courier, None),
            courier,
            self._tell_failure,
            survives=Exception,
            seconds=seconds,
            prepare=leave_address,
        )

    def _watcher(self, courier: "Courier", ring: Callable[[PendingTimer], None] | None) -> Watcher:
        by = environment.user(self._by)
        return Watcher(self._timers, lambda: Act(by, "timer", self._here()), courier.post, ring)

    def _courier(self) -> "Courier":
        from ..notifying.courier import Courier

        def undelivered(name: str, cause: str) -> None:
            self._warn(self._words("notify.not-sent", name=name, cause=self._cause(cause) or ""))

        def zone() -> tzinfo:
            self._adopt_zone()  # It may have been set since a long watch began.
            return self._words.zone

        return Courier(self._store, lambda: self._here().now, zone, self._tell_failure, undelivered)

    def _tell_failure(self, error: Exception) -> None:
        if isinstance(error, Refused):
            self._warn(Refusal(error, self._words).message)
        else:
            # Only its kind: the text of an unforeseen error may hold a channel's address.
            text = self._words("notify.loop-failed", kind=type(error).__name__)
            logging.getLogger("soillab").error("%s", text)

    def _cause(self, cause: str | None) -> str | None:
        if cause is None:
            return None
        kind, _, status = cause.partition(":")
        return self._words(f"undelivered.{kind}", status=status)

    def _delivery(self, delivery: Delivery) -> Document:
        return {
            "key": delivery.letter.key,
            "channel": delivery.channel,
            "kind": delivery.letter.kind,
            "test": delivery.letter.test,
            "state": delivery.state,
            "attempts": delivery.attempts,
            "created_at": plain(delivery.created_at, self._words.zone),
            "next_at": plain(delivery.next_at, self._words.zone),
            "cause": self._cause(delivery.cause),
        }


def _minutes(delay: timedelta | str) -> int:
    with located(field="delay"):
        bare = str(delay).strip().isdecimal() and len(str(delay)) < 9
        span = timedelta(minutes=read_whole(delay)) if bare else read_span(delay)
    if not timedelta(0) <= span <= LONGEST_DELAY:
        raise refuse("notify.delay-range", "delay", longest=LONGEST_DELAY)
    return -(-span // timedelta(minutes=1))
