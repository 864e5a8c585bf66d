"""The channels, without their secrets, and how their messages fared."""

from datetime import timedelta

from ...domain.notifications import Channel, Delivery
from ..models.laboratory import ChannelList, ChannelView, DeliveryList, DeliveryView, TrialView
from ..plain import plain
from ..session import Session
from ..translator import Translator

MOST_LISTED = 200


def list_channels(session: Session) -> ChannelList:
    settings = session.store.channels.settings()
    return {
        "channels": list(map(channel_view, session.store.channels.listed())),
        "address": settings.address,
        "served_at": settings.served_at,
        "delay_min": settings.delay // timedelta(minutes=1),
    }


def channel_view(of: Channel) -> ChannelView:
    return ChannelView(
        name=of.name, description=of.description, language=of.language, audience=of.audience
    )


def try_channel(session: Session, name: str) -> TrialView:
    """Sends a trial message now, and waits for the answer."""
    channel = session.store.channels.named(name)
    cause = session.notifier.trial(session, channel)
    return {
        "channel": channel_view(channel),
        "sent": not cause,
        "cause": worded_cause(cause, session.words),
    }


def list_deliveries(session: Session, *, failed: bool = False) -> DeliveryList:
    """The messages in trouble, then the newest."""
    listed = session.store.outbox.listed(MOST_LISTED, failing=failed)
    return {"deliveries": [_delivery(each, session.words) for each in listed]}


def left_after_retry(
    session: Session, name: str | None, retried: int, *, wait: bool
) -> DeliveryList:
    """Unless it is to `wait`, the sending is left to the loop that is running."""
    channel = None if name is None else session.store.channels.named(name).name
    if wait:
        session.notifier.deliver_all(session)
    failed = list_deliveries(session, failed=True)["deliveries"]
    left = [d for d in failed if d["kind"] != "trial" and channel in (None, d["channel"])]
    return {"retried": retried, "deliveries": left}


def worded_cause(cause: str | None, words: Translator) -> str | None:
    kind, _, status = (cause or "").partition(":")
    return words(f"undelivered.{kind}", status=status) if cause else None


def _delivery(delivery: Delivery, words: Translator) -> DeliveryView:
    return {
        "key": delivery.letter.key,
        "channel": delivery.channel,
        "kind": delivery.letter.kind,
        "test": delivery.letter.test,
        "state": delivery.state,
        "attempts": delivery.attempts,
        "created_at": plain(delivery.created_at, words.zone),
        "next_at": plain(delivery.next_at, words.zone),
        "cause": worded_cause(delivery.cause, words),
    }
