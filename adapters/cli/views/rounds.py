"""What is in the oven, and which dials are to be read."""

from collections.abc import Sequence

from ....projections.models.laboratory import DialsView, OvenView, Round, StopView
from ..escaping import BLANK, quoted
from ..terminal import Terminal
from . import status, timing


def oven(terminal: Terminal, view: OvenView) -> None:
    words, drying = terminal.words, {(each["test"], each["label"]) for each in view["drying"]}
    _recorded(terminal, view)
    for key, again in (("round.constant", False), ("round.again", True)):
        own = (e["label"] for e in view["recorded"] if ((e["test"], e["label"]) in drying) == again)
        if labels := tuple(own):
            terminal.screen.line(words(key, labels=labels))
    _stops(terminal, view["drying"], "oven")


def dials(terminal: Terminal, view: DialsView) -> None:
    _recorded(terminal, view)
    _stops(terminal, view["reading"], "dials")


def _recorded(terminal: Terminal, view: Round) -> None:
    screen = terminal.screen
    if view["recorded"]:
        screen.line((terminal.words("round.recorded", count=len(view["recorded"])), "bold green"))
    for found in view["findings"]:
        found["message"] = f"{found['test']}. {found['message']}"
        status.finding(terminal, found)


def _stops(terminal: Terminal, stops: Sequence[StopView], station: str) -> None:
    screen, words = terminal.screen, terminal.words
    screen.heading(words(f"round.{station}"))
    if not stops:
        screen.line(words(f"round.empty-{station}"))
        return
    head = [words(key) for key in ("round.label", "office.test", "office.sample", "round.due")]
    screen.table(head, [[e["ref"], e["test"], e["sample"], _due(terminal, e)] for e in stops])
    screen.gap()
    screen.line((words(f"round.how-{station}"), "dim"))
    screen.command(terminal.command(station, fields={quoted(stops[0]["ref"]): BLANK}))


def _due(terminal: Terminal, stop: StopView) -> tuple[str, str]:
    urgency = stop["prompt"]["urgency"]
    said = timing.when(terminal, stop["due"]) if stop["due"] else ""
    return terminal.words("round.ready") if urgency == "due" else said, status.COLOURS[urgency]
