"""The channels that timers are told to."""

import os
import sys
from getpass import getpass
from typing import Annotated

from typer import Argument, Option

from ....domain.objections import refuse
from ..terminal import Terminal
from ..views import notify

Name = Annotated[str, Argument(metavar="NAME")]
VARIABLE = "SOILLAB_NOTIFY_URL"
NOT_SENT = 1


def list_(terminal: Terminal) -> None:
    terminal.show(terminal.lab.channels(), notify.channels)


def add(
    terminal: Terminal,
    name: Name,
    url: Annotated[str | None, Argument(metavar="URL")] = None,
    audience: Annotated[str, Option("--for", metavar="bench|head")] = "bench",
    language: Annotated[str | None, Option("--language", metavar="ru|en")] = None,
) -> None:
    if url in (None, "-") and "://" not in name:
        url = (url is None and os.environ.get(VARIABLE)) or _asked(terminal)
    added = terminal.lab.add_channel(name, url or "", language=language, audience=audience)
    terminal.show(added, notify.added)


def _asked(terminal: Terminal) -> str:
    """Unseen, so that the secret stays out of the screen and of the shell's history."""
    try:
        if sys.stdin.isatty():
            url = getpass(terminal.words("notify.ask-url"))
        else:
            url = sys.stdin.readline(10_000).lstrip("\ufeff")
    except (EOFError, OSError, UnicodeError):
        url = ""
    if not url.strip():
        raise refuse("notify.no-url", "url", variable=VARIABLE)
    return url


def remove(terminal: Terminal, name: Name) -> None:
    terminal.show(terminal.lab.remove_channel(name), notify.removed)


def test(terminal: Terminal, name: Name) -> int:
    outcome = terminal.lab.test_channel(name)
    terminal.show(outcome, notify.tried)
    return 0 if outcome["sent"] else NOT_SENT


def set_(
    terminal: Terminal,
    address: Annotated[str | None, Option("--address", metavar="URL")] = None,
    delay: Annotated[str | None, Option("--delay", metavar="SPAN")] = None,
) -> None:
    terminal.show(terminal.lab.change_notifying(address=address, delay=delay), notify.channels)


def deliveries(terminal: Terminal, failed: Annotated[bool, Option("--failed")] = False) -> None:
    terminal.show(terminal.lab.deliveries(failed=failed), notify.deliveries)


def retry(terminal: Terminal, name: Annotated[str | None, Argument(metavar="NAME")] = None) -> int:
    outcome = terminal.lab.retry_deliveries(name)
    terminal.show(outcome, notify.retried)
    return NOT_SENT if outcome["deliveries"] else 0
