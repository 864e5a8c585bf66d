"""A report laid out for paper, as plain data that the PDF and HTML templates both read.

A *part* is a report or the summary, and has page numbers of its own. A *run* is the blocks
that follow each other on one kind of sheet, from the top of a page.
"""

from collections.abc import Sequence
from dataclasses import asdict
from itertools import chain
from typing import Any, TypeAlias

from ...domain.core.message import Message, say
from ...projections.report import model
from ...projections.translator import Translator
from . import columns, graphs
from .columns import Placed
from .lettering import MM_PER_POINT, SYMBOL, Proof, as_text, wrapped
from .paper import BOTTOM, LANDSCAPE, LEFT, PORTRAIT, RIGHT, TOP, Sheet

Data: TypeAlias = dict[str, Any]

_RUNNING_SIZE, _RUNNING_LEADING = 8 * MM_PER_POINT, 3.3
# Beside the running lines stand the stamp and the page number.
_RUNNING_WIDTH = PORTRAIT.text_width - 45
# A row taller than this may go on over the page.
_TALLEST_WHOLE_MM = 60
# A table that takes less than this share of a page is not divided.
_WHOLE_TABLE = 0.45
_KEPT_WHOLE = ("signatures", "paragraph", "graph")


class Compositor:
    def __init__(self, words: Translator, proof: Proof) -> None:
        self._words, self._proof = words, proof
        self._notices: list[Message] = []

    def notices(self) -> list[Message]:
        return [*self._notices, *self._proof.notices()]

    def document(self, report: model.Report) -> Data:
        """Its `parts` are laid out one by one, as they are gone through."""
        author, cover = (
            (report.cover or report.tests[0]).laboratory_name,
            filter(None, [report.cover]),
        )
        summary = [self._summary(report, report.summary, author or "")] if report.summary else []
        return {
            "language": report.language,
            "title": self._proof(report.title),
            "author": self._text(author),
            "program": report.program,
            "symbol": SYMBOL,
            "page": self._words("print.page", page="<page>", pages="<pages>"),
            "signature": [self._words(f"print.sign-{what}") for what in ("here", "name", "day")],
            "parts": chain(summary, map(self._paper, chain(cover, report.tests))),
        }

    def _text(self, value: model.Value, corrected: bool = False, read: bool = False) -> str:
        marks = model.READ * read + model.CORRECTED * corrected
        return self._proof(as_text(value, self._words)) + marks

    def _part(self, title: str, header: str, footer: str, stamp: str | None) -> Data:
        header, footer = self._proof(header), self._proof(footer)
        above, below = (
            _RUNNING_LEADING * max(len(wrapped(text, _RUNNING_SIZE, _RUNNING_WIDTH)) - 2, 0)
            for text in (header, footer)
        )
        return {
            "title": self._proof(title),
            "header": header,
            "footer": footer,
            "stamp": self._text(stamp),
            "margin": {"left": LEFT, "right": RIGHT, "top": TOP + above, "bottom": BOTTOM + below},
            "laboratory": [],
            "logo": None,
            "runs": [],
        }

    def _summary(self, report: model.Report, table: model.Table, header: str) -> Data:
        part = self._part(table.title or report.title, header, report.program, report.stamp)
        block = {**self._table(table, LANDSCAPE), "title": ""}
        return {**part, "runs": [_run(LANDSCAPE, [block])]}

    def _paper(self, test: model.Paper) -> Data:
        part = self._part(test.title, test.header, test.footer, test.stamp)
        part |= {"laboratory": [*map(self._proof, test.laboratory)], "logo": test.logo}
        reserved = part["margin"]["top"] + part["margin"]["bottom"] - TOP - BOTTOM
        runs: list[tuple[Sheet, list[Data]]] = []
        previous = None
        for section in test.sections:
            usual = LANDSCAPE if section.landscape else PORTRAIT
            # A few closing lines stay on a graph's sheet, rather than take a page to themselves.
            brief = all(isinstance(b, model.Paragraph | model.Signatures) for b in section.blocks)
            if section.new_page or usual != previous or (runs[-1][0] != usual and not brief):
                runs.append((usual, []))
            previous = usual
            heading = [{"kind": "heading", "text": self._text(section.title)}] * bool(section.title)
            for block in section.blocks:
                if isinstance(block, model.Plot):
                    graph = graphs.printed(block, self._words, self._proof, usual, reserved)
                    self._notices += graph_notices(test, graph)
                    if graph.sheet != runs[-1][0]:
                        runs.append((graph.sheet, []))
                    laid = _graph(graph)
                else:
                    laid = self._block(block, runs[-1][0])
                runs[-1][1].extend([*heading, laid])
                heading = []
        filled = [_run(sheet, blocks) for sheet, blocks in runs if blocks]
        return {**part, "runs": filled or [_run(PORTRAIT, [])]}

    def _block(self, block: model.Block, sheet: Sheet) -> Data:
        match block:
            case model.Table():
                return self._table(block, sheet)
            case model.Lines():
                lines = [self._line(line) for line in block.lines]
                return {
                    "kind": "lines",
                    "lines": lines,
                    "abreast": sheet.landscape and len(lines) > 4,
                }
            case model.Items():
                return {"kind": "list", "entries": [*map(self._proof, block.items)]}
            case model.Signatures():
                rows = [
                    [*map(self._text, (s.role.replace(": ", ":\n", 1), s.name, s.day))]
                    for s in block.signatures
                ]
                return {"kind": "signatures", "rows": rows}
        assert isinstance(block, model.Paragraph)
        return {"kind": "paragraph", "text": self._proof(block.text), "style": block.style}

    def _line(self, line: model.Line) -> Data:
        value = self._text(line.value, line.corrected, line.read)
        return {"caption": self._proof(line.caption), "value": value, "strong": line.strong}

    def _table(self, table: model.Table, sheet: Sheet) -> Data:
        head, body = self._placed(table.head), self._placed(table.body)
        sizes, widths = columns.fit(table.widths, head, body, sheet.text_width)
        prose = columns.prose_columns(body)
        above, below = (
            columns.heights(c, size, widths) for c, size in zip((head, body), sizes, strict=True)
        )
        notes = [*map(self._proof, table.notes)]
        noted = sum(len(wrapped(note, _RUNNING_SIZE, sheet.text_width)) for note in notes)
        height = sum(above.values()) + sum(below.values()) + 5 * noted
        return {
            "kind": "table",
            "title": self._text(table.title),
            "sizes": sizes,
            "widths": widths,
            "head": _rows(head, len(table.head), above, widths, None),
            "body": _rows(body, len(table.body), below, widths, prose),
            "notes": notes,
            "whole": height < sheet.text_height * _WHOLE_TABLE,
        }

    def _placed(self, rows: Sequence[model.Row]) -> list[Placed]:
        return [
            Placed(cell, self._text(cell.value, cell.corrected, cell.read), row, column)
            for cell, row, column in columns.places(rows)
        ]


def graph_notices(test: model.Paper, graph: graphs.Printed) -> list[Message]:
    return [
        say("print.of-graph", number=test.number, title=graph.title, notice=notice)
        for notice in graph.notices
    ]


def _rows(
    cells: Sequence[Placed],
    count: int,
    heights: dict[int, float],
    widths: Sequence[float],
    prose: set[int] | None,
) -> list[list[Data]]:
    """`prose` has the columns of the body that are set to the left; a head has None."""
    rows: list[list[Data]] = [[] for _ in range(count)]
    for each in cells:
        cell = each.cell
        height = sum(heights[row] for row in range(each.row, each.row + cell.rows))
        rows[each.row].append(
            {
                "text": each.text,
                "columns": cell.columns,
                "rows": cell.rows,
                "struck": cell.struck,
                "strong": cell.strong,
                "room": each.room(widths),
                "left": prose is not None and (each.column in prose or each.is_prose),
                "tall": height > _TALLEST_WHOLE_MM,
            }
        )
    return rows


def _graph(graph: graphs.Printed) -> Data:
    names = ("title", "svg", "width", "height", "captions", "warning")
    return {"kind": "graph", **{name: getattr(graph, name) for name in names}}


def _run(sheet: Sheet, blocks: list[Data]) -> Data:
    """A block that is `kept` stays on the page of the next."""
    for block, following in zip(blocks, [*blocks[1:], {}], strict=False):
        ends = following.get("style") == "closing" or following.get("kind") == "signatures"
        block["kept"] = ends and block.get("whole", block["kind"] in _KEPT_WHOLE)
    lines = [(line["caption"], line["value"]) for b in blocks for line in b.get("lines", ())]
    share = columns.caption_share(lines, PORTRAIT.text_width)
    return {"sheet": asdict(sheet), "blocks": blocks, "captions": share}
