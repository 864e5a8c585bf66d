"""Points, results and their comparison."""

from collections.abc import Iterator, Mapping, Sequence

from ....projections.findings import doubts
from ....projections.models.tests import Comparison, Result
from ....projections.models.values import Values
from ....projections.translator import Translator
from ...i18n import values
from ..screen import Part
from ..terminal import Terminal
from . import plot, status


def show(terminal: Terminal, test: Result) -> None:
    screen, words = terminal.screen, terminal.words
    status.title(terminal, test)
    points(terminal, test)
    if test["result"]:
        screen.heading(words("cli.result"), "green")
        figures(terminal, test["result"])
    elif test["provisional"]:
        screen.heading(words("cli.provisional"), "yellow")
        figures(terminal, test["provisional"])
    for each in test["read_off"]:
        screen.line(words("review.read-off-by", by=each["by"], reason=each["reason"]), indent=2)
    doubted = doubts(test["findings"])
    status.findings(terminal, doubted, "review.doubts")
    status.reconsider(terminal, test["reconsider"])
    _properties(terminal, test["properties"])
    status.findings(terminal, [each for each in test["findings"] if each not in doubted])
    if test["unchecked"]:
        screen.gap()
        screen.line(words("cli.unchecked", clauses=tuple(test["unchecked"])))


def points(terminal: Terminal, test: Result) -> None:
    terminal.screen.gap()
    if test["points"]:
        table(terminal, test["points"])
    else:
        terminal.screen.line(terminal.words("cli.no-points"))
    if test["graph"]:
        terminal.screen.gap()
        plot.show(terminal, test["graph"])


def comparison(terminal: Terminal, compared: Comparison) -> None:
    screen, words = terminal.screen, terminal.words
    shared = {name: value for name, value in compared.items() if name not in _NOT_FIGURES}
    tests = compared["tests"]
    names = [name for name in tests[0]["result"] if name in shared]
    rows = [[words("cli.column-sample"), *(test["sample"] for test in tests)]]
    for name in names:
        each = [values.figure(words, test["result"][name]) for test in tests]
        rows.append([values.figure_name(words, name), *each])
    screen.table(["", *(test["id"] for test in tests)], rows, range(1, len(tests) + 1))
    verdict = words("cli.agree" if compared["agree"] else "cli.disagree")
    colour = "green" if compared["agree"] else "red"
    screen.heading(verdict + values.clause(words, compared.get("clause")), colour)
    figures(terminal, shared)


_NOT_FIGURES = ("tests", "notices", "agree", "clause")


def figures(terminal: Terminal, found: Values, indent: int = 2) -> None:
    """A name, a row of dots and a value. A value too long for that goes on the next line."""
    screen, rows = terminal.screen, list(_rows(terminal.words, found, indent))
    edge = min(max((depth + len(name) for depth, name, _ in rows), default=0), screen.width - 12)
    for depth, name, value in rows:
        dots = edge - depth - len(name)
        if not value:
            screen.line(f"{name}:", indent=depth)
        elif dots >= 0 and edge + 4 + len(value) <= screen.width:
            screen.line(name, (f" {'.' * (dots + 2)} ", "dim"), (value, "bold"), indent=depth)
        else:
            screen.line(f"{name}: ", (value, "bold"), indent=depth)


def in_a_line(words: Translator, found: Values) -> str:
    return "; ".join(f"{name}: {value}" for _, name, value in _rows(words, found, 0))


def _rows(words: Translator, found: Values, depth: int) -> Iterator[tuple[int, str, str]]:
    for key, value in found.items():
        if isinstance(value, Mapping):
            yield depth, values.figure_name(words, key), ""
            yield from _rows(words, dict(value), depth + 2)
        elif value is not None:
            yield depth, values.figure_name(words, key), values.figure(words, value)


def table(terminal: Terminal, found: Sequence[Values]) -> None:
    words = terminal.words
    keys = list(dict.fromkeys(key for point in found for key in point))
    rows: list[list[Part]] = [[values.figure(words, p.get(key)) for key in keys] for p in found]
    terminal.screen.table([values.figure_name(words, key) for key in keys], rows, range(len(keys)))


def _properties(terminal: Terminal, rows: Sequence[Values]) -> None:
    """A column for each row of the document, two specimens to a table."""
    words = terminal.words
    if rows:
        terminal.screen.heading(words("cli.properties"))
    for first in range(0, len(rows), 4):
        some = rows[first : first + 4]
        keys = [key for key in some[0] if any(row[key] is not None for row in some)]
        table = [
            [values.figure_name(words, key), *(values.figure(words, row[key]) for row in some)]
            for key in keys
        ]
        terminal.screen.table([""] * (len(some) + 1), table, range(1, len(some) + 1))
        terminal.screen.gap()
