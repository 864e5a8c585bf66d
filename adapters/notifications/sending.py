"""Handing one message to Apprise."""

from html import escape
from queue import Empty, SimpleQueue
from threading import Thread

from ...domain.core.objections import Refusal
from .causes import cause_of, overheard
from .composing import Note
from .urls import MAIL, TELEGRAM, service

SOCKET_WAIT_S = 10.0
LONGEST_SENDING_S = 60.0
"""For a server that answers a byte at a time, and so never runs into the socket's limit."""


def send(url: str, note: Note) -> str | None:
    """Returns the cause of a failure."""
    outcome: SimpleQueue[str | None] = SimpleQueue()
    Thread(target=lambda: outcome.put(_send(url, note)), daemon=True).start()
    try:
        return outcome.get(timeout=LONGEST_SENDING_S)
    except Empty:
        return "timeout"


def _send(url: str, note: Note) -> str | None:
    from apprise import NotifyFormat

    scheme = url.partition("://")[0].lower()
    title, body, form = note.title, note.body, NotifyFormat.TEXT
    with overheard() as causes:
        try:
            sender = service(url)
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
        except Refusal:
            return "address"
        except Exception as error:  # Its text may hold the address, so it goes no further.
            return cause_of(error)
    return causes[0] if causes else "rejected"
