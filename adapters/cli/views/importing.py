"""What an import did, or would do, and the layouts that it reads by."""

from collections.abc import Sequence

from ....projections.models.tests import ImportReport, LayoutList, TriedFile
from ....projections.queries.layouts import MarkedSheet
from ...i18n import values
from ..terminal import Terminal
from . import results, status


def imported(terminal: Terminal, found: ImportReport) -> None:
    screen, words = terminal.screen, terminal.words
    for test in found["tests"]:
        about = f"{status.sample(terminal, test)} · {values.state_name(words, test)}"
        outcome = words(f"cli.import-{test['imported']}")
        screen.line(f"{about} · {outcome}", lead=(f"{test['id']}  ", "bold"))
        for finding in test["findings"] if test["imported"] != "known" else ():
            status.finding(terminal, finding)
    files(terminal, found.get("files", ()))
    if found["tests"]:
        screen.gap()
        screen.command(terminal.command("result", found["tests"][0]["id"]))


def tried(terminal: Terminal, found: ImportReport) -> None:
    screen, words = terminal.screen, terminal.words
    several = len(found["files"]) > 1 or not found["tests"]
    for test in () if several else found["tests"]:
        outcome = words(f"cli.would-be-{test['imported']}", test=test["id"])
        method = values.method_name(words, test["method"])
        screen.heading(f"{status.sample(terminal, test)} · {method} · {outcome}")
        if test["points"]:
            results.table(terminal, test["points"])
        results.figures(terminal, test["result"] or {})
        for finding in test["findings"]:
            status.finding(terminal, finding)
    files(terminal, found["files"] if several else ())
    screen.gap()
    screen.line((words("cli.dry-run"), "bold"))


def files(terminal: Terminal, found: Sequence[TriedFile]) -> None:
    if not found:
        return
    words = terminal.words
    rows = [
        [
            each["file"],
            str(each["tests"] or values.NOTHING),
            (each["refusal"], "red")
            if each["refusal"]
            else values.how_read(words, each["notices"]),
        ]
        for each in found
    ]
    terminal.screen.gap()
    terminal.screen.table([words(f"upload.column-{c}") for c in ("file", "tests", "outcome")], rows)
    read = sum(each["refusal"] is None for each in found)
    terminal.screen.line(words("upload.files-read", read=read, total=len(found)))


def understood(terminal: Terminal, sheets: Sequence[MarkedSheet]) -> None:
    words = terminal.words
    for sheet in (sheet for sheet in sheets if sheet.captions):
        rows = [[c.address, " ".join(c.text.split()), c.label or ""] for c in sheet.captions]
        terminal.screen.heading(sheet.name or words("upload.understood"))
        terminal.screen.table(
            [words(f"layout.column-{c}") for c in ("cell", "caption", "field")], rows
        )


def layouts(terminal: Terminal, found: LayoutList) -> None:
    words = terminal.words
    rows = [[str(e["number"]), e["place"], e["label"], e["by"]] for e in found["layouts"]]
    if rows:
        columns = ("number", "place", "field", "by")
        terminal.screen.table([words(f"layout.column-{name}") for name in columns], rows)
    else:
        terminal.screen.line(words("layout.none"))
