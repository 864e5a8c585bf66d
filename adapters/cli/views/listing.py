"""Several tests at once: found, or read from a table of points."""

from datetime import datetime

from ....projections.models.tests import PeakList, SummaryList
from ...i18n import values
from ..terminal import Terminal
from . import status


def tests(terminal: Terminal, found: SummaryList) -> None:
    words = terminal.words
    if not found["tests"]:
        terminal.screen.line(words("cli.none-found"))
        return
    rows = [
        [
            test["id"],
            " · ".join(filter(None, (test["sample"], test["site"]))),
            values.method_name(words, test["method"]),
            values.state_name(words, test),
            words.value(datetime.fromisoformat(test["started_at"]).date())
            if test["started_at"]
            else values.NOTHING,
        ]
        for test in found["tests"]
    ]
    columns = ("test", "sample", "method", "state", "started")
    terminal.screen.table([words(f"cli.column-{name}") for name in columns], rows)


def peaks(terminal: Terminal, found: PeakList) -> None:
    words, all_tests = terminal.words, found["tests"]
    keys = [key for test in all_tests[:1] for key in test if key not in ("test", "findings")]
    terminal.screen.table(
        [words("cli.column-test"), *(values.figure_name(words, key) for key in keys), ""],
        [
            [
                test["test"] or values.NOTHING,
                *(values.figure(words, test.get(key)) for key in keys),
                ("!" if test["findings"] else "", "yellow"),
            ]
            for test in all_tests
        ],
        right=range(1, len(keys) + 1),
    )
    for test in all_tests:
        if test["findings"]:
            terminal.screen.heading(test["test"] or words("cli.findings"))
        for finding in test["findings"]:
            status.finding(terminal, finding)
