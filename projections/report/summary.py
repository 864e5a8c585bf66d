"""Several tests in one table."""

from collections.abc import Sequence

from .journal import journal_of
from .model import Cell, Row, Table
from .source import ReportSource
from .tables import row, table

MOST_FIGURE_COLUMNS = 6


def summary(sources: Sequence[ReportSource]) -> Table:
    """A column a figure. With more figures than a page has room for, a row a figure."""
    first = sources[0]
    main = [journal_of(source.method.name).main or tuple(source.result) for source in sources]
    keys = list(dict.fromkeys(key for each in main for key in each))
    head = first.headings("report", "sample", "place", "depth", "method", "standing")
    widths, body = [5, 5, 9, 4, 8, 7], list[Row]()
    if len(keys) <= MOST_FIGURE_COLUMNS:
        head += row(*map(first.figure_name, keys))
        widths += [6] * len(keys)
        for source, own in zip(sources, main, strict=True):
            figures = (
                source.figure(source.result.get(key)) if key in own else None for key in keys
            )
            body.append(_test(source, 1) + row(*figures))
    else:
        head += first.headings("figure", "value")
        widths += [16, 4]
        for source, own in zip(sources, main, strict=True):
            found = [row(source.figure_name(k), source.figure(source.result.get(k))) for k in own]
            top, *rest = found or [row(None, None)]
            body += [_test(source, 1 + len(rest)) + top, *rest]
    title, notes = first.words("report.summary"), [first.words("report.summary-note")]
    return table(first, "summary", widths, [head], body, title=title, notes=notes)


def _test(source: ReportSource, rows: int) -> list[Cell]:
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
        rows=rows,
    )
