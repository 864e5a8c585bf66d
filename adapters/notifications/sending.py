"""Handing one message to Apprise, a recipient at a time."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from html import escape
from queue import Empty, SimpleQueue
from threading import Event, Thread
from time import monotonic
from typing import Any

from ...domain.core.objections import Refusal
from .causes import cause_of, overheard
from .composing import Note
from .urls import MAIL, TELEGRAM, service

SOCKET_WAIT_S = 10.0
LONGEST_SENDING_S = 60.0
"""For a server that answers a byte at a time, and so never runs into the socket's limit."""
_OF_ONE_RECIPIENT = ("rejected", "http")
"""Any other cause is the channel's, and would be the same for the rest."""


@dataclass(frozen=True)
class Sent:
    reached: list[str]
    """With those who had it before."""
    cause: str | None
    """Why someone did not get it."""


def send(url: str, note: Note, reached: Collection[str] = ()) -> Sent:
    tried: SimpleQueue[tuple[str, str | None] | None] = SimpleQueue()
    given_up, deadline = Event(), monotonic() + LONGEST_SENDING_S

    def work() -> None:
        for outcome in _send(url, note, reached):
            tried.put(outcome)
            if given_up.is_set():
                break
        tried.put(None)

    Thread(target=work, daemon=True).start()
    have_it, causes = list(reached), []
    with suppress(Empty):
        while outcome := tried.get(timeout=max(deadline - monotonic(), 0)):
            recipient, cause = outcome
            if cause:
                causes.append(cause)
            else:
                have_it.append(recipient)
        return Sent(have_it, causes[0] if causes else None)
    given_up.set()
    return Sent(have_it, "timeout")


def _send(url: str, note: Note, reached: Collection[str]) -> Iterator[tuple[str, str | None]]:
    """Each recipient, with the cause of a failure. Apprise would only say that one had failed."""
    try:
        sender = service(url)
    except Refusal:
        yield "", "address"
        return
    scheme = url.partition("://")[0].lower()
    for recipient, target in _recipients(sender, scheme).items():
        if recipient not in reached:
            if target:
                sender.targets = [target]
            yield recipient, (cause := _notify(sender, scheme, note))
            if cause and not cause.startswith(_OF_ONE_RECIPIENT):
                return


def _recipients(sender: Any, scheme: str) -> dict[str, object]:
    """A copy would go out again with each retry, so cc and bcc get letters of their own."""
    if scheme in MAIL:
        copies = [(False, address) for address in sorted(sender.cc | sender.bcc)]
        sender.cc, sender.bcc = set(), set()
        return {target[1]: target for target in (*copies, *sender.targets)}
    if scheme in TELEGRAM:
        return {f"{chat}:{topic}": (chat, topic) for chat, topic in sender.targets}
    return {"": None}


def _notify(sender: Any, scheme: str, note: Note) -> str | None:
    from apprise import NotifyFormat

    title, body, form = note.title, note.body, NotifyFormat.TEXT
    with overheard() as causes:
        try:
            sender.socket_connect_timeout = sender.socket_read_timeout = SOCKET_WAIT_S
            if scheme in TELEGRAM:
                # Telegram is always sent markup, and Apprise's sender does not escape for it.
                body = f"<b>{escape(title, quote=False)}</b>\n{escape(body, quote=False)}"
                title, form = "", NotifyFormat.HTML
            elif scheme in MAIL:
                sender.headers |= {"X-Soillab-Key": note.key, "Auto-Submitted": "auto-generated"}
            else:
                sender.headers["Idempotency-Key"] = note.key
                sender.payload_extras |= {"key": note.key, **note.about}
            if sender.notify(title=title, body=body, body_format=form, body_passthrough=False):
                return None
        except Exception as error:  # Its text may hold the address, so it goes no further.
            return cause_of(error)
    return causes[0] if causes else "rejected"
