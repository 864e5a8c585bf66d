"""The choice of a plot's scales and of its sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from decimal import Decimal
from itertools import product

from ....domain.core.message import Message, say
from ....projections.report.model import Axis, Plot
from ....projections.translator import Translator
from ..lettering import Proof, wrapped
from ..paper import PORTRAIT, SHEETS, Sheet
from .drawing import PAPER, SCREEN, Drawing
from .ruler import CELL_MM, Ruler, Span
from .shapes import SERIF, number, picture

MM_PER_PIXEL = 25.4 / 96
# The frame in cells, across and up: the least that is drawn, and what a scale of our own aims at.
_LEAST, _USUAL = (11, 7), (15, 10)
# Clear millimetres before the first point and after the last. The result's label goes on top.
_CLEAR = ((5, 10), (5, 14))
# For a section's heading, the scale and three lines of remarks.
_CAPTIONS_MM = 28
_TITLE_SIZE, _TITLE_LEADING = 4, 5


@dataclass(frozen=True)
class Printed:
    title: str
    markup: str
    """SVG elements, in millimetres."""
    width: float
    height: float
    sheet: Sheet
    captions: Sequence[str]
    """The scale, and what else the reader should know."""
    warning: str | None
    """That the graph is not at the standard's scale."""
    notices: Sequence[Message]
    """The remarks on scale and sheet, for whoever prints it."""

    @property
    def svg(self) -> str:
        return picture(self.markup, self.title, self.width, self.height, font_family=SERIF)


def printed(
    plot: Plot, words: Translator, proof: Proof, sheet: Sheet = PORTRAIT, reserved_mm: float = 0
) -> Printed:
    """On `sheet` if any permitted scale lets it be; otherwise on the smallest that holds it."""
    plot = _proofed(plot, proof)
    for paper in (sheet, *(each for each in SHEETS if each != sheet)):
        for drawing in _drawings(plot, words, paper, reserved_mm):
            remarks = [*_other_scales(drawing), *([_other_sheet(paper)] if paper != sheet else [])]
            return _print(drawing, paper, remarks, None)
    free = replace(plot, x=replace(plot.x, scales=()), y=replace(plot.y, scales=()))
    paper, drawing = next(
        (paper, drawing)
        for paper in (sheet, *SHEETS)
        for drawing in _drawings(free, words, paper, reserved_mm)
    )
    return _print(drawing, paper, [], say("print.off-scale", sheet=SHEETS[-1].name))


def fitted(plot: Plot, words: Translator, width: int = 640, height: int = 420) -> str:
    """An `<svg>` that fills a box of so many CSS pixels, at no set scale.

    It takes its colour and its face from the page, and needs nothing of a content security policy.
    """
    plot, room = _proofed(plot, Proof()), (width * MM_PER_PIXEL, height * MM_PER_PIXEL)
    lengths = [room[0] - 20, room[1] - 25]
    # The margins depend on the ticks and the legend, and those on the margins.
    for _ in range(3):
        x, y = map(_stretched, _spans(plot), lengths)
        drawing = Drawing(plot, x, y, words, SCREEN, room[0])
        lengths = [x.length + room[0] - drawing.width, y.length + room[1] - drawing.height]
    size = max(drawing.width, room[0]), max(drawing.height, room[1])
    # Where the frame is and what it spans, so that a tap on it can be read as two values.
    ends = (ruler.step * n for ruler in (x, y) for n in (ruler.first, ruler.last))
    scale = {
        "data_frame": " ".join(map(number, astuple(drawing.frame))),
        "data_span": " ".join(f"{end:f}" for end in ends),
    }
    markup = drawing.markup()
    return picture(markup, plot.title, *size, width=width, height=height, class_="graph", **scale)


def _stretched(span: Span, length: float) -> Ruler:
    length = max(length, 30)
    ruler = span.ruler(span.round_step(int(length // CELL_MM)))
    ruler = span.eased(ruler, 3, ruler.cells + 2, (1, 2))
    return replace(ruler, cell_mm=length / ruler.cells)


def _proofed(plot: Plot, proof: Proof) -> Plot:
    return Plot(
        proof(plot.title),
        replace(plot.x, label=proof(plot.x.label)),
        replace(plot.y, label=proof(plot.y.label)),
        [replace(each, name=each.name and proof(each.name)) for each in plot.series],
        replace(plot.mark, label=proof(plot.mark.label)) if plot.mark else None,
    )


def _spans(plot: Plot) -> tuple[Span, Span]:
    held = [pair for each in plot.series if each.style != "limit" for pair in each.points]
    held += [plot.mark.at] if plot.mark else []
    xs, ys = [x for x, _ in held], [y for _, y in held]
    return Span.of(xs, plot.x.from_zero), Span.of(ys, plot.y.from_zero)


def _steps(axis: Axis, span: Span, cells: int) -> list[Decimal]:
    ours = [span.round_step(n) for n in (cells, cells // 2)]
    return [scale * CELL_MM for scale in axis.scales] or ours


def _drawings(plot: Plot, words: Translator, sheet: Sheet, reserved_mm: float) -> Iterator[Drawing]:
    """Those that fit the sheet, the best first: by scale, then by the room around the points."""
    title = _TITLE_LEADING * len(wrapped(plot.title, _TITLE_SIZE, sheet.text_width))
    width, height = sheet.text_width, sheet.text_height - _CAPTIONS_MM - title - reserved_mm
    spans = across, up = _spans(plot)
    for steps in product(*map(_steps, (plot.x, plot.y), spans, _USUAL)):
        x, y = across.ruler(steps[0]), up.ruler(steps[1])
        most = [width // CELL_MM, int(height // CELL_MM)]
        while x.cells <= most[0] and y.cells <= most[1]:
            eased = map(Span.eased, spans, (x, y), _LEAST, most, _CLEAR)
            drawing = Drawing(plot, next(eased), next(eased), words, PAPER, width - 1)
            if drawing.width > width:
                most[0] = drawing.x.cells - 1
            elif drawing.height > height:
                most[1] = drawing.y.cells - 1
            else:
                yield drawing
                break


def _other_scales(drawing: Drawing) -> Iterator[Message]:
    for axis, ruler, key in (
        (drawing.plot.x, drawing.x, "print.other-scale-across"),
        (drawing.plot.y, drawing.y, "print.other-scale-up"),
    ):
        if axis.scales and ruler.step != axis.scales[0] * CELL_MM:
            yield say(key, scale=_worth(axis, ruler))


def _other_sheet(sheet: Sheet) -> Message:
    return say("print.sheet-landscape" if sheet.landscape else "print.sheet", sheet=sheet.name)


def _worth(axis: Axis, ruler: Ruler) -> Message:
    """What a centimetre stands for. An axis's unit follows the last comma of its label."""
    _, comma, unit = axis.label.rpartition(", ")
    if comma:
        return say("print.centimetre-unit", step=ruler.step, unit=unit)
    return say("print.centimetre", step=ruler.step)


def _print(
    drawing: Drawing, sheet: Sheet, remarks: list[Message], fault: Message | None
) -> Printed:
    plot, words = drawing.plot, drawing.words
    scale = words("print.scale", across=_worth(plot.x, drawing.x), up=_worth(plot.y, drawing.y))
    unseen = [say("print.outside-frame", name=name) for name in drawing.unseen()]
    remarked = " ".join(map(words.render, (*remarks, *unseen)))
    return Printed(
        plot.title,
        drawing.markup(),
        drawing.width,
        drawing.height,
        sheet,
        [scale, remarked] if remarked else [scale],
        words.render(fault) if fault else None,
        [fault] if fault else remarks,
    )
