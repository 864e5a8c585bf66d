"""The results of a test, with their units."""

from collections.abc import Collection, Iterator, Mapping
from datetime import datetime
from typing import Any

from .. import standing
from .model import Block, Line, Lines, Paragraph, Section
from .paper import Paper
from .tables import row, table


def lines(paper: Paper, found: Mapping[str, Any], strong: Collection[str] = ()) -> Iterator[Line]:
    """A main figure that the test did not give says so. Any other is left out."""
    for key, value in found.items():
        name = paper.figure_name(key)
        if key == "computed":
            continue
        if isinstance(value, Mapping):
            for line in lines(paper, value):
                inner = line.caption[:1].lower() + line.caption[1:]
                yield Line(f"{name} ({inner})", line.value)
        elif value is not None:
            yield Line(name, paper.figure(value), strong=key in strong)
        elif key in strong:
            yield Line(name, paper.words("report.not-determined"), strong=True)


def section(paper: Paper, title: str, blocks: list[Block]) -> Section:
    words = paper.words
    blocks = [*blocks, *_read_off(paper)]
    if not paper.result:
        absent = "report.no-result-yet" if paper.test.open else "report.no-result"
        blocks = [Paragraph(words(absent))]
    elif paper.test.open:
        title = words("report.provisional-results")
    return Section("results", title, blocks)


def _read_off(paper: Paper) -> Iterator[Block]:
    """What an engineer read from the graph, beside what the program computed."""
    words, computed, body, notes = paper.words, paper.result.get("computed"), [], []
    for each in standing.read_off(paper.test, words) if "computed" in paper.result else ():
        for key in each["keys"]:
            own = (computed or {}).get(key)
            own = words("report.not-determined") if own is None else own
            body.append(row(paper.figure_name(key), paper.result[key], own, each["by"]))
        day = paper.day(datetime.fromisoformat(each["at"]))
        notes.append(words("report.read-off-by", by=each["by"], day=day, reason=each["reason"]))
    if body:
        head = [paper.headings("figure", "read-off", "computed", "read-by")]
        title = words("report.read-off")
        yield table(paper, "read-off", (5, 2, 2, 3), head, body, title=title, notes=notes)


def plain(paper: Paper, strong: Collection[str], *more: Block) -> Section:
    found = Lines(list(lines(paper, paper.result, strong)))
    return section(paper, paper.words("report.results"), [found, *more])
