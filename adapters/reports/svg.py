"""The graphs alone, at their true size, one under another."""

from dataclasses import replace

from ...domain.core.message import Message, say
from ...domain.core.objections import refuse
from ...projections.report.formats import Written
from ...projections.report.model import Plot, Report
from ...projections.translator import Translator
from . import graphs
from .graphs.shapes import SERIF, element, number, picture, text
from .lettering import Proof, wrapped
from .pages import graph_notices
from .paper import PORTRAIT

_MARGIN = 8
_RED = "#a3160f"


class _Column:
    """What has been drawn so far, and how far down it reaches."""

    def __init__(self, width: float) -> None:
        self.width, self.bottom = width, float(_MARGIN)
        self.parts: list[str] = []

    def write(self, words: str | None, size: float, bold: bool = False, fill: str = "#000") -> None:
        middle, weight = _MARGIN + self.width / 2, "bold" if bold else None
        for line in wrapped(words, size * (1.1 if bold else 1), self.width) if words else ():
            self.bottom += size * 1.35
            face = {"font_size": number(size), "font_weight": weight, "fill": fill}
            self.parts.append(text(line, middle, self.bottom, text_anchor="middle", **face))

    def draw(self, graph: graphs.Printed) -> None:
        self.write(graph.title, 3.9, bold=True)
        corner = f"{number(_MARGIN + (self.width - graph.width) / 2)} {number(self.bottom + 3)}"
        self.parts.append(element("g", graph.markup, transform=f"translate({corner})"))
        self.bottom += graph.height + 3
        for caption in graph.captions:
            self.write(caption, 3.2)
        self.write(graph.warning, 3.2, bold=True, fill=_RED)
        self.bottom += 3


def write(report: Report, words: Translator) -> Written:
    proof, tests, drawn = Proof(), [], []
    for test in report.tests:
        blocks = (block for section in test.sections for block in section.blocks)
        drawn.append([graphs.printed(b, words, proof) for b in blocks if isinstance(b, Plot)])
        tests.append(replace(test, sections=()))
    if not any(drawn):
        raise refuse("print.no-graph", numbers=tuple(test.number for test in tests))
    column = _Column(max(PORTRAIT.text_width, *(graph.width for own in drawn for graph in own)))
    notices: list[Message] = []
    for test, own in zip(tests, drawn, strict=True):
        if not own:
            notices.append(say("print.left-out", number=test.number))
            continue
        column.write(proof(test.stamp or ""), 4.5, bold=True, fill=_RED)
        column.write(proof(test.header), 3.5)
        for graph in own:
            column.draw(graph)
            notices += graph_notices(test, graph)
        column.write(proof(test.footer), 2.6)
        column.bottom += _MARGIN
    paper = element("rect", width="100%", height="100%", fill="#fff")
    size = column.width + 2 * _MARGIN, column.bottom
    svg = picture(paper + "".join(column.parts), proof(report.title), *size, font_family=SERIF)
    declared = f'<?xml version="1.0" encoding="UTF-8"?>\n{svg}\n'
    return Written(declared.encode("utf-8"), [*notices, *proof.notices()])
