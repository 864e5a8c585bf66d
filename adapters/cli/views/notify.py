"""Channels and their messages."""

from datetime import datetime, timedelta

from ....projections.models.laboratory import ChannelList, DeliveryList, OneChannel, TrialView
from ..terminal import Terminal


def channels(terminal: Terminal, found: ChannelList) -> None:
    screen, words = terminal.screen, terminal.words
    if found["channels"]:
        screen.table(
            [words(f"notify.{key}") for key in ("name", "audience", "language", "url")],
            [
                (c["name"], words(f"notify.for-{c['audience']}"), c["language"], c["description"])
                for c in found["channels"]
            ],
        )
    else:
        screen.line(words("notify.no-channels"))
        screen.command(terminal.command("notify", "add", "NAME"))
    screen.gap()
    address = found["address"] or found["served_at"]
    screen.line(words("notify.links-to", address=address) if address else words("notify.no-links"))
    screen.line(words("notify.delay-is", delay=timedelta(minutes=found["delay_min"])))


def added(terminal: Terminal, found: OneChannel) -> None:
    name = found["channel"]["name"]
    terminal.screen.line(terminal.words("notify.added", name=name))
    terminal.screen.command(terminal.command("notify", "test", name))


def removed(terminal: Terminal, found: OneChannel) -> None:
    terminal.screen.line(terminal.words("notify.removed", name=found["channel"]["name"]))


def tried(terminal: Terminal, found: TrialView) -> None:
    name, words = found["channel"]["name"], terminal.words
    if found["sent"]:
        terminal.screen.line(words("notify.trial-sent", name=name))
    else:
        terminal.warn(words("notify.not-sent", name=name, cause=found["cause"] or ""), "red")


def deliveries(terminal: Terminal, found: DeliveryList) -> None:
    screen, words = terminal.screen, terminal.words
    if not found["deliveries"]:
        screen.line(words("notify.no-deliveries"))
    for each in found["deliveries"]:
        at, kind = datetime.fromisoformat(each["created_at"]), words(f"notify.kind-{each['kind']}")
        about = " · ".join(filter(None, (words.value(at), each["channel"], each["test"], kind)))
        state = words(f"notify.state-{each['state']}")
        screen.line(about, " · ", (state, "red" if each["cause"] else ""))
        if each["cause"]:
            screen.line(each["cause"], indent=4)
        if each["cause"] and each["next_at"]:
            again = datetime.fromisoformat(each["next_at"])
            screen.line(words("notify.next-try", count=each["attempts"], at=again), indent=4)


def retried(terminal: Terminal, found: DeliveryList) -> None:
    terminal.screen.line(terminal.words("notify.retried", count=found["retried"]))
    if found["deliveries"]:
        deliveries(terminal, found)
