"""Why a sending failed, told without a word of the libraries' own, which may hold the secret."""

import logging
import re
import smtplib
import socket
import ssl
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_LOGGERS = (
    *("apprise", "urllib3.connection", "urllib3.connectionpool", "urllib3.poolmanager"),
    *("urllib3.response", "urllib3.util.retry"),
)
_KINDS: dict[type[BaseException], str] = {
    smtplib.SMTPAuthenticationError: "password",
    smtplib.SMTPNotSupportedError: "mode",
    ssl.SSLCertVerificationError: "certificate",
    ssl.SSLError: "mode",
    socket.gaierror: "no-host",
    TimeoutError: "timeout",
    ConnectionRefusedError: "refused",
}
_heard: ContextVar[list[str] | None] = ContextVar("heard", default=None)


@contextmanager
def overheard() -> Iterator[list[str]]:
    """What the libraries log in this thread reaches no log. It becomes a list of causes."""
    for name in _LOGGERS:
        logging.getLogger(name).addFilter(_overhear)
    causes: list[str] = []
    token = _heard.set(causes)
    try:
        yield causes
    finally:
        _heard.reset(token)


def cause_of(error: BaseException) -> str:
    link: BaseException | None = error
    while link is not None:
        for kind, cause in _KINDS.items():
            if isinstance(link, kind):
                return cause
        link = link.__cause__ or link.__context__
    answered = isinstance(error, smtplib.SMTPResponseException | smtplib.SMTPRecipientsRefused)
    return "connection" if isinstance(error, OSError) and not answered else "rejected"


def _overhear(record: logging.LogRecord) -> bool:
    causes = _heard.get()
    if causes is None:
        return True
    if record.name == "apprise" and record.levelno >= logging.WARNING:
        if status := re.search(r"error=([0-9]{3})\.$", record.getMessage()):
            causes.append(f"http:{status[1]}")
        elif error := sys.exception():  # Apprise logs from inside its `except`.
            causes.append(cause_of(error))
    return False
