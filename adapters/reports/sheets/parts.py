"""Which blocks go on which sheet, and where a table's cells fall."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ....projections.report.model import (
    Block,
    Cell,
    Paper,
    Paragraph,
    Plot,
    Report,
    Row,
    Section,
    Table,
    TestReport,
)
from ....projections.translator import Translator


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass
class Part:
    """One sheet. Its name is unique in the file."""

    name: str
    blocks: list[Block | Heading] = field(default_factory=list)
    test: Paper | None = None


def parts_of(report: Report, words: Translator) -> Iterator[Part]:
    if report.summary:
        yield Part(report.summary.name, [report.summary])
    if report.cover:
        yield from (replace(part, test=report.cover) for part in _parts(report.cover, words))
    for test in report.tests:
        prefix, taken = f"{test.test.name} " if report.summary or report.cover else "", set()
        for part in _parts(test, words):
            name, count = prefix + part.name, 1
            while name in taken:
                name = f"{prefix}{part.name} {(count := count + 1)}"
            taken.add(name)
            yield Part(name, part.blocks, test)


def _parts(test: Paper, words: Translator) -> list[Part]:
    stamp = [Paragraph(test.stamp, "warning")] if test.stamp else []
    letterhead = [Paragraph(line) for line in test.laboratory]
    first = Part(words("sheets.report"), [*letterhead, Heading(test.title), *stamp])
    parts = [first]
    for section in test.sections:
        if section.kind in ("journal", "graph", "audit"):
            for name, blocks in _own_sheets(section, test, words):
                parts.append(Part(name, [Heading(test.title), *stamp, *blocks]))
        else:
            first.blocks += _titled(section)
    first.blocks.append(Paragraph(test.footer, "small"))
    return parts


def _titled(section: Section) -> list[Block | Heading]:
    return [*([Heading(section.title)] if section.title else []), *section.blocks]


def _own_sheets(
    section: Section, test: Paper, words: Translator
) -> Iterator[tuple[str, list[Block | Heading]]]:
    """A journal that can be imported again has nothing under its table."""
    blocks = _titled(section)
    tables = [(index, block) for index, block in enumerate(blocks) if isinstance(block, Table)]
    if not tables:
        drawn = any(isinstance(block, Plot) for block in blocks)
        yield words("sheets.graph" if drawn else "sheets.notes"), blocks
        return
    index, table = tables[0]
    importable = (
        isinstance(test, TestReport)
        and test.test.method.unchecked_in_a_journal
        and section is _journal(test)
    )
    if importable and blocks[index + 1 :]:
        yield table.name, blocks[: index + 1]
        yield words("sheets.continued"), blocks[index + 1 :]
    else:
        yield table.name, blocks


def _journal(test: Paper) -> Section | None:
    return next((section for section in test.sections if section.kind == "journal"), None)


def placed(rows: Sequence[Row]) -> Iterator[tuple[int, int, Cell]]:
    """Each cell with its row and its column, once the spans are counted."""
    covered: set[tuple[int, int]] = set()
    for top, cells in enumerate(rows):
        left = 0
        for cell in cells:
            while (top, left) in covered:
                left += 1
            yield top, left, cell
            covered |= {(top + r, left + c) for r in range(cell.rows) for c in range(cell.columns)}
