"""Several tests in one table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from . import head
from .journal import journal_of
from .model import Cell, Row, Table, Value
from .source import ReportSource
from .tables import row, table

MOST_FIGURE_COLUMNS = 6


@dataclass(frozen=True)
class Listed:
    """What a file of several tests needs of each, without the test itself."""

    cells: Sequence[Cell]
    figures: dict[str, tuple[str, Value]]
    """The main ones, by key: the name and the value."""
    issued: tuple[datetime, str] | None
    """When, and by which version of the program."""
    stamp: str | None


def listed(source: ReportSource) -> Listed:
    main, approval = journal_of(source.method.name).main or source.result, source.issue.approval
    return Listed(
        _test(source),
        {key: (source.figure_name(key), source.figure(source.result.get(key))) for key in main},
        (source.local(approval.recorded_at), approval.program) if approval else None,
        head.stamp(source),
    )


def of(tests: Sequence[Listed], first: ReportSource) -> Table:
    """A column a figure. With more figures than a page has room for, a row a figure."""
    keys = list(dict.fromkeys(key for test in tests for key in test.figures))
    heads = first.headings("report", "sample", "place", "depth", "method", "standing")
    widths, body = [5, 5, 9, 4, 8, 7], list[Row]()
    if len(keys) <= MOST_FIGURE_COLUMNS:
        heads += row(*map(first.figure_name, keys))
        widths += [6] * len(keys)
        for test in tests:
            figures = (test.figures[key][1] if key in test.figures else None for key in keys)
            body.append([*test.cells, *row(*figures)])
    else:
        heads += first.headings("figure", "value")
        widths += [16, 4]
        for test in tests:
            top, *rest = [row(*figure) for figure in test.figures.values()] or [row(None, None)]
            body += [[*(replace(cell, rows=1 + len(rest)) for cell in test.cells), *top], *rest]
    title, notes = first.words("report.summary"), [first.words("report.summary-note")]
    return table(first, "summary", widths, [heads], body, title=title, notes=notes)


def _test(source: ReportSource) -> list[Cell]:
    start, approval = source.test.start, source.issue.approval
    if approval:
        standing = source.words("report.approved-on", day=source.day(approval.recorded_at))
    elif source.test.cancelled:
        standing = source.words("state.cancelled")
    else:
        standing = source.words("report.running" if source.test.open else "report.draft")
    if source.doubts:
        standing = source.words("report.with-doubts", standing=standing)
    return row(
        source.issue.number,
        start.sample,
        "; ".join(filter(None, (start.site, start.location))) or None,
        source.depth_line("").value,
        f"{source.method_name}, {source.standard}",
        standing,
    )
