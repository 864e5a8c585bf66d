"""What an approver reads, and where a test stands in review."""

from collections.abc import Mapping
from typing import Any

from ....projections.models.history import Dossier
from ....projections.models.orders import StatusList
from ....projections.models.tests import DensityCheck, Status
from ...i18n import values
from ..escaping import BLANK
from ..terminal import Terminal
from . import results, status, trail

MOST_LATE = 3


def dossier(terminal: Terminal, test: Dossier) -> None:
    words, screen = terminal.words, terminal.screen
    results.show(terminal, test)
    screen.gap()
    screen.line(words("cli.performers", names=tuple(test["performers"])))
    for line in test["origins"]:
        screen.line(line, indent=2)
    if test["imported"]:
        screen.line((words("cli.was-imported"), "yellow"))
    lists = {name: test[name] for name in ("corrections", "late_entries", "notes") if test[name]}
    for name, events in lists.items():
        screen.heading(words(f"cli.{name.replace('_', '-')}"), "yellow")
        if name == "late_entries" and len(events) > MOST_LATE:
            screen.line(words("queue.late", count=len(events)), indent=2)
            screen.command(terminal.command("history", test["id"]))
            continue
        for event in events:
            trail.entry(terminal, test["method"], event)
    if not (test["findings"] or lists):
        screen.line(words("cli.nothing-to-query"))


def in_brief(terminal: Terminal, test: Dossier) -> None:
    status.title(terminal, test)
    results.figures(terminal, test["result"] or {})
    for finding in test["findings"]:
        status.finding(terminal, finding)


def several(terminal: Terminal, found: StatusList) -> None:
    for test in found["tests"]:
        review = test["review"]
        number = review["reports"][-1]["number"] if review["reports"] else ""
        said = terminal.words(f"cli.review-{review['status']}", number=number)
        terminal.screen.line(said, lead=(f"{test['id']}  ", "bold"))


def standing(terminal: Terminal, test: Status) -> None:
    words, screen, review = terminal.words, terminal.screen, test["review"]
    status.title(terminal, test)
    screen.gap()
    number = review["reports"][-1]["number"] if review["reports"] else ""
    screen.line((words(f"cli.review-{review['status']}", number=number), "bold green"))
    name = test["id"]
    onward = {
        "submitted": ("approve", name),
        "approved": ("report", name, "-o", f"{name}.pdf"),
    }.get(review["status"], ("correct", name, BLANK, BLANK, "--reason", BLANK))
    screen.command(terminal.command(*onward))


def written(terminal: Terminal, done: Mapping[str, Any]) -> None:
    terminal.screen.line(terminal.words("cli.written", file=done["file"]))


def field_check(terminal: Terminal, checked: DensityCheck) -> None:
    words = terminal.words
    terminal.screen.heading(f"{checked['id']} · {status.sample(terminal, checked)}")
    names = ("dry_density", "max_dry_density", "compaction_coefficient", "required")
    results.figures(terminal, {name: checked.get(name) for name in names})
    if checked["passes"] is not None:
        key, colour = ("cli.passes", "green") if checked["passes"] else ("cli.fails", "red")
        required = values.figure(words, checked["required"])
        terminal.screen.heading(words(key, required=required), colour)
