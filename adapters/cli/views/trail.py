"""The audit trail."""

from collections.abc import Iterator, Mapping
from typing import Any

from ....projections.models.history import EventView, History, Replay
from ....projections.models.tests import Heading
from ...i18n import values
from ..terminal import Terminal
from . import events, results, status, store

MARGIN = 6


def history(terminal: Terminal, trail: History) -> None:
    words, screen = terminal.words, terminal.screen
    _title(terminal, trail)
    for event in trail["events"]:
        entry(terminal, trail["method"], event)
    if trail["deliveries"]:
        screen.heading(words("cli.deliveries"))
    for rung in trail["deliveries"]:
        step = values.step_name(words, trail["method"], rung["step"])
        text = words(
            "cli.delivery", step=step, due=values.moment(words, rung["due"]), by=rung["by"]
        )
        screen.line(text, indent=2, lead=values.moment(words, rung["recorded_at"]) + "  ")
    store.history(terminal, trail["store_history"])


def replay(terminal: Terminal, trail: Replay) -> None:
    """After each event, what it changed in the test as it was then known."""
    words, screen = terminal.words, terminal.screen
    _title(terminal, trail)
    before: Mapping[str, Any] = {"points": [], "findings": [], "result": None}
    for event in trail["events"]:
        test = event["test"]
        screen.gap()
        entry(terminal, trail["method"], event)
        steps = dict.fromkeys(
            values.step_name(words, test["method"], p["step"]) for p in test["next"]
        )
        state = values.state_name(words, test)
        known = words("cli.then", state=state, steps=tuple(steps))
        screen.line((known, "cyan"), indent=MARGIN, lead="= ")
        for point in test["points"]:
            if point not in before["points"]:
                screen.line(results.in_a_line(words, point), indent=MARGIN, lead="= ")
        for finding in status.fresh(test, before["findings"]):
            status.finding(terminal, finding, MARGIN)
        if test["result"] and test["result"] != before["result"]:
            results.figures(terminal, test["result"], MARGIN + 2)
        before = test


def entry(terminal: Terminal, method: str, event: EventView) -> None:
    words, screen = terminal.words, terminal.screen
    style = "strike dim" if event.get("withdrawn_by") else ""
    at = values.moment(words, event["at"]) if event["at"] else words("cli.no-time")
    step = values.step_name(words, method, event["step"])
    number = (f"{event['version']:>{MARGIN - 2}}  ", "bold")
    screen.line(f"{at}  {event['by']}  ", (step, style or "bold"), lead=number)
    if marks := "; ".join(_marks(terminal, event)):
        screen.line((f"[{marks}]", "yellow"), indent=MARGIN)
    events.details(terminal, method, event, MARGIN, style)


def _title(terminal: Terminal, trail: Heading) -> None:
    method = values.method_name(terminal.words, trail["method"])
    terminal.screen.heading(f"{trail['id']} · {status.sample(terminal, trail)} · {method}")
    zone = terminal.words("cli.zone", zone=str(terminal.words.zone))
    terminal.screen.line((f"{zone} {terminal.words('cli.names-declared')}", "dim"))
    terminal.screen.gap()


def _marks(terminal: Terminal, event: EventView) -> Iterator[str]:
    words = terminal.words
    recorded = values.moment(words, event["recorded_at"])
    if event["proof"] != "declared":
        yield event["origin"]
    if event["late"]:
        yield words("cli.late", at=recorded)
    if event["together"]:
        yield words("audit.together")
    if event["imported"]:
        yield words("cli.imported-at", at=recorded)
    if event.get("corrected_by"):
        yield words("cli.corrected-by", versions=tuple(event["corrected_by"]))
    if event.get("withdrawn_by"):
        yield words("cli.withdrawn-by", version=event["withdrawn_by"])
