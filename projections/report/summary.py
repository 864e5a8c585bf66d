"""Several tests in one table."""

from collections.abc import Sequence

from .methods import journal_of
from .model import Cell, Row, Table
from .paper import Paper
from .tables import row, table

MOST_FIGURE_COLUMNS = 6


def summary(papers: Sequence[Paper]) -> Table:
    """A column a figure. With more figures than a page has room for, a row a figure."""
    first = papers[0]
    main = [journal_of(paper.method.name).main or tuple(paper.result) for paper in papers]
    keys = list(dict.fromkeys(key for each in main for key in each))
    head = first.headings("report", "sample", "place", "depth", "method", "standing")
    widths, body = [5, 5, 9, 4, 8, 7], list[Row]()
    if len(keys) <= MOST_FIGURE_COLUMNS:
        head += row(*map(first.figure_name, keys))
        widths += [6] * len(keys)
        for paper, own in zip(papers, main, strict=True):
            figures = (paper.figure(paper.result.get(key)) if key in own else None for key in keys)
            body.append(_test(paper, 1) + row(*figures))
    else:
        head += first.headings("figure", "value")
        widths += [16, 4]
        for paper, own in zip(papers, main, strict=True):
            found = [row(paper.figure_name(k), paper.figure(paper.result.get(k))) for k in own]
            top, *rest = found or [row(None, None)]
            body += [_test(paper, 1 + len(rest)) + top, *rest]
    title, notes = first.words("report.summary"), [first.words("report.summary-note")]
    return table(first, "summary", widths, [head], body, title=title, notes=notes)


def _test(paper: Paper, rows: int) -> list[Cell]:
    start, approval = paper.test.start, paper.issue.approval
    if approval:
        standing = paper.words("report.approved-on", day=paper.day(approval.recorded_at))
    elif paper.test.cancelled:
        standing = paper.words("state.cancelled")
    else:
        standing = paper.words("report.running" if paper.test.open else "report.draft")
    if paper.doubts:
        standing = paper.words("report.with-doubts", standing=standing)
    return row(
        paper.issue.number,
        start.sample,
        "; ".join(filter(None, (start.site, start.location))) or None,
        paper.depth_line("").value,
        f"{paper.method_name}, {paper.standard}",
        standing,
        rows=rows,
    )
