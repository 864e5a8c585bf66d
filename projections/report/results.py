"""The results of a test, with their units."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from .model import Block, Line, Lines, Paragraph, Section
from .paper import Paper


def lines(paper: Paper, found: Mapping[str, Any], strong: Collection[str] = ()) -> Iterator[Line]:
    """A main figure that the test did not give says so. Any other is left out."""
    for key, value in found.items():
        name = paper.figure_name(key)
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
    if not paper.result:
        absent = "report.no-result-yet" if paper.test.open else "report.no-result"
        blocks = [Paragraph(words(absent))]
    elif paper.test.open:
        title = words("report.provisional-results")
    return Section("results", title, blocks)


def plain(paper: Paper, strong: Collection[str], *more: Block) -> Section:
    found = Lines(list(lines(paper, paper.result, strong)))
    return section(paper, paper.words("report.results"), [found, *more])
