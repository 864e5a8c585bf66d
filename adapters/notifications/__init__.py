"""Telling people of timers: the background jobs, and sending through Apprise."""

from collections.abc import Callable
from threading import Event

from ...domain.notifications import Channel, PendingTimer
from ...projections.session import Session
from ...workflows.services.timers import Ringer
from .dispatcher import Dispatcher
from .urls import described

__all__ = ["deliver_all", "described", "trial", "watch"]


def trial(session: Session, channel: Channel) -> str | None:
    return Dispatcher(session).trial(channel)


def deliver_all(session: Session) -> None:
    Dispatcher(session).deliver_all()


def watch(session: Session, ring: Callable[[PendingTimer], None], stop: Event | None) -> None:
    from .background import Watch, gauge_watch

    if stop is None:
        gauge_watch(session).record_due()
        Ringer(session, ring).ring_due()
        deliver_all(session)
    else:
        Watch(session, ring, stop=stop).run()
