"""Setting up the channels that timers are told to."""

import re
from datetime import timedelta

from ...domain.core.fields import Choice, Text, required_text
from ...domain.core.numbers import read_whole
from ...domain.core.objections import located, refuse
from ...domain.core.times import read_span
from ...domain.notifications import AUDIENCES, Channel
from .context import Context

NAME = Text(60)
LONGEST_DELAY = timedelta(days=7)


def add_channel(context: Context, name: str, url: str, language: str, audience: str) -> Channel:
    if "://" in str(name):
        raise refuse("notify.url-as-name", "name")
    name, url = " ".join(required_text("name", name, NAME).split()), str(url).strip()
    with located(field="language"):
        language = Choice(context.languages).read(language, context.here)
    with located(field="audience"):
        audience = Choice(AUDIENCES).read(audience, context.here)
    channel = Channel(name, url, context.describe_channel(url), language, audience)
    context.store.channels.add(channel, context.metadata())
    return channel


def remove_channel(context: Context, name: str) -> Channel:
    """Its messages go with it, sent or not."""
    return context.store.channels.remove(name, context.metadata())


def change_notifying(context: Context, address: str | None, delay: timedelta | str | None) -> None:
    """An empty text restores the default. A bare number of `delay` is in minutes."""
    fields: dict[str, object] = {}
    if address is not None:
        fields["address"] = _read_address(address) if address.strip() else None
    if delay is not None:
        fields["delay_min"] = _minutes(delay) if str(delay).strip() else None
    with context.store.writing():
        now = context.store.channels.settings()
        standing = {"address": now.address, "delay_min": now.delay // timedelta(minutes=1)}
        if fields := {name: new for name, new in fields.items() if new != standing[name]}:
            context.store.channels.change_settings(fields, context.metadata())
            context.store.follow_ups.look_again()


def retry_deliveries(context: Context, name: str | None) -> int:
    """Puts the failed messages back in the queue. Returns how many."""
    channel = None if name is None else context.store.channels.named(name).name
    return context.store.outbox.retry(channel, context.here.now)


def _read_address(typed: str) -> str:
    """Where people open the laboratory's pages."""
    address = typed.strip().rstrip("/")
    form = r"https?://(\[[0-9a-f:]+\]|[\w.-]+)(:[0-9]{1,5})?(/[\w.~%/-]*)?"
    if len(address) > 200 or not re.fullmatch(form, address, re.IGNORECASE):
        raise refuse("notify.bad-address", "address")
    return address


def _minutes(delay: timedelta | str) -> int:
    with located(field="delay"):
        bare = str(delay).strip().isdecimal() and len(str(delay)) < 9
        span = timedelta(minutes=read_whole(delay)) if bare else read_span(delay)
    if not timedelta(0) <= span <= LONGEST_DELAY:
        raise refuse("notify.delay-range", "delay", longest=LONGEST_DELAY)
    return -(-span // timedelta(minutes=1))
