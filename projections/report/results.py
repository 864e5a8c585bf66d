"""The results of a test, with their units."""

from collections.abc import Collection, Iterator, Mapping
from datetime import datetime
from typing import Any

from .. import standing
from .model import Block, Line, Lines, Paragraph, Section
from .source import ReportSource
from .tables import row, table


def lines(
    source: ReportSource, found: Mapping[str, Any], strong: Collection[str] = ()
) -> Iterator[Line]:
    """A main figure that the test did not give says so. Any other is left out."""
    for key, value in found.items():
        name = source.figure_name(key)
        if key == "computed":
            continue
        if isinstance(value, Mapping):
            for line in lines(source, value):
                inner = line.caption[:1].lower() + line.caption[1:]
                yield Line(f"{name} ({inner})", line.value)
        elif value is not None:
            yield Line(name, source.figure(value), strong=key in strong)
        elif key in strong:
            yield Line(name, source.words("report.not-determined"), strong=True)


def section(source: ReportSource, title: str, blocks: list[Block]) -> Section:
    words = source.words
    blocks = [*blocks, *_read_off(source)]
    if not source.result:
        absent = "report.no-result-yet" if source.test.open else "report.no-result"
        blocks = [Paragraph(words(absent))]
    elif source.test.open:
        title = words("report.provisional-results")
    return Section("results", title, blocks)


def _read_off(source: ReportSource) -> Iterator[Block]:
    """What an engineer read from the graph, beside what the program computed."""
    words, computed, body, notes = source.words, source.result.get("computed"), [], []
    for each in standing.read_off(source.test, words) if "computed" in source.result else ():
        for key in each["keys"]:
            own = (computed or {}).get(key)
            own = words("report.not-determined") if own is None else own
            body.append(row(source.figure_name(key), source.result[key], own, each["by"]))
        day = source.day(datetime.fromisoformat(each["at"]))
        notes.append(words("report.read-off-by", by=each["by"], day=day, reason=each["reason"]))
    if body:
        head = [source.headings("figure", "read-off", "computed", "read-by")]
        title = words("report.read-off")
        yield table(source, "read-off", (5, 2, 2, 3), head, body, title=title, notes=notes)


def plain(source: ReportSource, strong: Collection[str], *more: Block) -> Section:
    found = Lines(list(lines(source, source.result, strong)))
    return section(source, source.words("report.results"), [found, *more])
