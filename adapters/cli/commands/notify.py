"""The channels that timers are told to."""

import os
import sys
from getpass import getpass
from typing import Annotated

from typer import Argument, Option

from ....domain.core.objections import refuse
from ....projections.models.laboratory import OneChannel
from ....projections.queries.notifications import (
    channel_view,
    left_after_retry,
    list_channels,
    list_deliveries,
    try_channel,
)
from ....workflows.services.notifications import (
    add_channel,
    change_notifying,
    remove_channel,
    retry_deliveries,
)
from ..command_line import VALUED
from ..terminal import Terminal
from ..views import notify

Name = Annotated[str, Argument(metavar="NAME")]
VARIABLE = "SOILLAB_NOTIFY_URL"
NOT_SENT = 1


def list_(terminal: Terminal) -> None:
    terminal.show(list_channels(terminal.session), notify.channels)


def add(
    terminal: Terminal,
    name: Name,
    url: Annotated[str | None, Argument(metavar="URL")] = None,
    audience: Annotated[str, Option("--for", metavar="bench|head")] = "bench",
    language: Annotated[str | None, Option("--language", metavar=VALUED["--lang"])] = None,
) -> None:
    if url in (None, "-") and "://" not in name:
        url = (url is None and os.environ.get(VARIABLE)) or _asked(terminal)
    added = add_channel(
        terminal.session, name, url or "", language or terminal.words.language, audience
    )
    terminal.show(OneChannel(channel=channel_view(added)), notify.added)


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
    terminal.show(
        OneChannel(channel=channel_view(remove_channel(terminal.session, name))), notify.removed
    )


def test(terminal: Terminal, name: Name) -> int:
    outcome = try_channel(terminal.session, name)
    terminal.show(outcome, notify.tried)
    return 0 if outcome["sent"] else NOT_SENT


def set_(
    terminal: Terminal,
    address: Annotated[str | None, Option("--address", metavar="URL")] = None,
    delay: Annotated[str | None, Option("--delay", metavar="SPAN")] = None,
) -> None:
    change_notifying(terminal.session, address, delay)
    list_(terminal)


def deliveries(terminal: Terminal, failed: Annotated[bool, Option("--failed")] = False) -> None:
    terminal.show(list_deliveries(terminal.session, failed=failed), notify.deliveries)


def retry(terminal: Terminal, name: Annotated[str | None, Argument(metavar="NAME")] = None) -> int:
    retried = retry_deliveries(terminal.session, name)
    outcome = left_after_retry(terminal.session, name, retried, wait=True)
    terminal.show(outcome, notify.retried)
    return NOT_SENT if outcome["deliveries"] else 0
