"""Asking an instrument, and listening for its Print key.

A frame counts only if its first byte came after it was wanted, and it goes to one person or none.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from threading import Lock
from time import monotonic

from ...domain.core.displays import Display, NoReading
from ...domain.core.message import say
from ...domain.core.numbers import shown
from ...domain.core.objections import Refusal, failure
from ...domain.readings.connection import Connection
from ...domain.readings.framing import Frame
from ...workflows.ports.instruments import Heard, Listener
from .devices import check_port
from .wire import Wire, wire_of

PATIENCE_S, LISTENS_S = 4.0, 8.0
SETTLES_S = 0.4
"""What comes so soon after a port is opened has lain in a buffer on the way."""
AGAIN_S = 0.25
QUIET_S = 0.25
"""A print-out is over after this silence. An instrument that sends all the time has none."""
TWICE_S = 2.5
"""The same print-out again so soon is a second press, or a slow stream."""
LATE_S = 10.0
"""How long an answer that never came is still expected, and so kept from a listener."""
PRESENT_S = 1.0
"""A listener is between two of its requests for no longer."""


@dataclass
class _Desk:
    """Who is at one port."""

    asking: Lock = field(default_factory=Lock)
    asked_until: float = 0
    owed_until: float = 0
    listeners: dict[Listener, float] = field(default_factory=dict)
    """Each with the moment until which it counts as present."""
    latest: dict[Listener, float] = field(default_factory=dict)
    """When each began its newest request, which takes the place of its earlier ones."""


_DESKS: defaultdict[str, _Desk] = defaultdict(_Desk)


def ask(name: str, connection: Connection, patience_s: float = PATIENCE_S) -> Heard:
    desk = _DESKS[str(connection.port)]
    if not desk.asking.acquire(blocking=False):
        raise failure("reading.busy", id=name)
    try:
        desk.asked_until = float("inf")
        with settled(name, connection) as wire:
            return _asked(name, connection, wire, desk, monotonic() + patience_s)
    finally:
        desk.asked_until = monotonic() + QUIET_S
        desk.asking.release()


def _asked(name: str, connection: Connection, wire: Wire, desk: _Desk, until: float) -> Heard:
    """It is asked again only once it has answered, so that no answer is left over."""
    began, asked, count = monotonic(), 0.0, -1
    while (now := monotonic()) < until:
        frames = wire.since(began)
        for frame in frames:
            if isinstance(shown_on_it := connection.parse(frame.data), Display):
                return Heard(shown_on_it, connection.as_text(frame.data))
        _insist_on(wire, name)
        if count < 0 or (wire.heard_at > asked and now - wire.heard_at > AGAIN_S):
            asked, count = now, len(frames)
            wire.send(connection.request)
        wire.changed.wait(0.05)
    if connection.request and wire.heard_at < asked:
        desk.owed_until = now + LATE_S
    raise _why_not(name, connection, wire.since(began), heard=wire.heard_at > began)


def listen(name: str, connection: Connection, listener: Listener) -> Heard | None:
    """With two people listening, nobody can say whose a print-out is, so neither gets it."""
    desk, mine = _DESKS[str(connection.port)], monotonic()
    for gone in [each for each, until in list(desk.listeners.items()) if until < mine - LATE_S]:
        desk.listeners.pop(gone, None)
        desk.latest.pop(gone, None)
    desk.latest[listener] = began = mine
    desk.listeners[listener] = mine + LISTENS_S + PRESENT_S
    try:
        with settled(name, connection) as wire:
            began = max(began, (wire.opened_at or 0) + SETTLES_S)
            while desk.latest.get(listener) == mine:
                # A print-out that has begun is heard to its end.
                if (now := monotonic()) > mine + LISTENS_S + PRESENT_S * (wire.heard_at > began):
                    break
                _insist_on(wire, name)
                began = max(began, min(desk.asked_until, now))
                if (frames := wire.since(began)) and now - wire.heard_at > QUIET_S:
                    if heard := _printed(name, connection, wire, desk, frames, listener):
                        return heard
                    began = now
                wire.changed.wait(0.05)
            return None
    finally:
        if desk.latest.get(listener) == mine:
            desk.listeners[listener] = monotonic() + PRESENT_S


def _printed(
    name: str,
    connection: Connection,
    wire: Wire,
    desk: _Desk,
    frames: Sequence[Frame],
    listener: Listener,
) -> Heard | None:
    first, data = frames[0].began, {each.data for each in frames}
    before = [each for each in wire.frames if first - TWICE_S < each.began < first]
    if first < desk.owed_until:
        desk.owed_until = 0
        return None
    readings = {
        shown_on_it: each.data
        for each in frames
        if isinstance(shown_on_it := connection.parse(each.data), Display)
    }
    if not readings:
        raise _why_not(name, connection, frames, heard=True)
    pressed_twice = {each.data for each in before}.issuperset(data)
    if pressed_twice or any(first - each.began < QUIET_S for each in before):
        return None
    present = (each for each, until in list(desk.listeners.items()) if until > first)
    if others := tuple({each.person: None for each in present if each != listener}):
        raise failure("reading.two-people", id=name, others=others)
    gross = [each for each in readings if not each.net] or list(readings)
    if gross[1:]:
        raise failure("reading.several", id=name)
    return Heard(gross[0], connection.as_text(readings[gross[0]]))


@contextmanager
def settled(name: str, connection: Connection) -> Iterator[Wire]:
    """With its lock held, except while it is waited on."""
    check_port(str(connection.port))
    with wire_of(connection) as wire, wire.changed:
        if not wire.changed.wait_for(lambda: wire.opened_at or wire.closing, PATIENCE_S):
            raise failure(
                "reading.unreachable", id=name, port=wire.port, cause=say("reading.no-answer")
            )
        while not wire.closing and (left := (wire.opened_at or 0) + SETTLES_S - monotonic()) > 0:
            wire.changed.wait(left)
        _insist_on(wire, name)
        yield wire


def _insist_on(wire: Wire, name: str) -> None:
    if wire.closing or wire.fault:
        raise failure(
            "reading.unreachable", id=name, port=wire.port, cause=(wire.fault or "—")[-160:]
        )


def _why_not(name: str, connection: Connection, frames: Sequence[Frame], *, heard: bool) -> Refusal:
    reasons = {connection.parse(each.data): connection.as_text(each.data) for each in frames}
    for why in NoReading:
        if why in reasons:
            return failure(
                "reading.none", id=name, why=say(f"reading.{why}"), raw=legible(reasons[why])
            )
    return failure("reading.cut-off" if heard else "reading.silent", id=name)


def legible(text: str) -> str:
    return shown("".join(each if each.isprintable() else "·" for each in text).strip())
