"""The settings and the health of the store."""

from ....projections.models.history import StoreEventView, StoreHistory, VerdictView
from ....projections.models.laboratory import Rebuilt, SettingsView
from ...i18n import values
from ..terminal import Terminal
from . import results, status


def settings(terminal: Terminal, document: SettingsView) -> None:
    screen, words = terminal.screen, terminal.words
    for name, value in document["settings"].items():
        screen.line((name, "bold"), " = ", values.figure(words, value))
        if about := words.first(f"setting.{name}", f"field.settings/{name}", f"field.{name}"):
            screen.line((values.capital(about), "dim"), indent=4)
    screen.gap()
    screen.line(words("cli.zone", zone=str(words.zone)), " ", words("cli.settings-apply"))


def verdict(terminal: Terminal, found: VerdictView) -> None:
    screen, words = terminal.screen, terminal.words
    if test := found.get("test"):
        results.show(terminal, test)
    key, colour = ("cli.intact", "green") if found["ok"] else ("cli.damaged", "red")
    screen.heading(words(key, events=found["events"]), colour)
    for problem in found["problems"]:
        screen.line(problem["message"], indent=2, lead=("! ", "red"))
    if not found.get("test"):
        status.reconsider(terminal, found["reconsider"])
    if found["sealed_at"] is not None:
        screen.line(words("cli.seal-holds", position=found["sealed_at"]))
    if found["ok"] and "test" not in found:
        screen.line(words("cli.seal"))
        screen.unbroken(found["seal"], indent=2)
    history(terminal, found.get("store_history", []))


def history(terminal: Terminal, events: list[StoreEventView]) -> None:
    if events:
        terminal.screen.heading(terminal.words("custody.title"))
    for event in events:
        terminal.screen.line(event["message"], indent=2)


def restores(terminal: Terminal, found: StoreHistory) -> None:
    history(terminal, found["store_history"])
    if not found["store_history"]:
        terminal.screen.line(terminal.words("numbers.never-restored"))


def rebuilt(terminal: Terminal, counts: Rebuilt) -> None:
    terminal.screen.line(
        terminal.words("cli.rebuilt", tests=counts["tests"], events=counts["events"])
    )
