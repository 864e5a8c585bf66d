"""Made-up reports, and a ruler to lay on a PDF."""

import re
from dataclasses import replace
from datetime import UTC, datetime
from decimal import Decimal
from itertools import pairwise

import pymupdf

from soillab.adapters import reports
from soillab.adapters.i18n import Words
from soillab.projections.report import model
from soillab.projections.report.model import Axis, Cell, Mark, Plot, Section, Series, Table

MM = 72 / 25.4


def pairs(text):
    """From "10 1.70, 12 1.76"."""
    return [tuple(map(Decimal, pair.split())) for pair in text.split(",")]


def plot(points, across=("0.1",), up=("0.002",), mark=None, lines=()):
    """The scales are units to a millimetre."""
    return Plot(
        "Graph",
        Axis("Moisture, %", [*map(Decimal, across)]),
        Axis("Density, g/cm³", [*map(Decimal, up)]),
        [*lines, Series("Measured", pairs(points), "points")],
        mark and Mark(pairs(mark)[0], "The result: 1.78 at 14.0 %"),
    )


def table(*rows, head=("No.", "Remark"), widths=(1, 9)):
    cells = [[each if isinstance(each, Cell) else Cell(each) for each in row] for row in rows]
    return Table("table", widths, [[*map(Cell, head)]], cells)


def one_test(*blocks, **changes):
    sections = [Section("journal", None, blocks)]
    test = model.TestReport(
        number="26-0001/1",
        title="Test report 26-0001/1",
        draft=False,
        stamp=None,
        laboratory=["Made-up laboratory"],
        logo=None,
        header="Report 26-0001/1",
        footer="Seal 0123abcd",
        seal="0123abcd",
        sections=sections,
        document={},
        test=None,
    )
    return replace(test, **changes)


def written(extension, *tests, language="en", **changes):
    report = model.Report(language, "Report", datetime(2026, 3, 5, tzinfo=UTC), "soillab", tests)
    return reports.write(replace(report, **changes), extension, Words(language))


def notices(file):
    return [Words("en").render(notice) for notice in file.notices]


def pages(data):
    return list(pymupdf.open(stream=data))


def words_of(page):
    return " ".join(page.get_text().split())


def size_mm(page):
    return round(page.rect.width / MM), round(page.rect.height / MM)


def dots(page):
    """The centres of the round markers in mm, left to right, less the one in the legend."""
    round_ones = [
        drawing["rect"]
        for drawing in page.get_drawings()
        if drawing["type"] == "f" and {item[0] for item in drawing["items"]} == {"c"}
    ]
    centres = [((r.x0 + r.x1) / 2 / MM, (r.y0 + r.y1) / 2 / MM) for r in round_ones]
    return sorted(centres[:-1])


def frame(page):
    """The graph's frame: the last stroked rectangle that is as large as a graph."""
    return [
        drawing["rect"]
        for drawing in page.get_drawings()
        if drawing["type"] == "s" and drawing["items"][0][0] in ("re", "qu")
        if min(drawing["rect"].width, drawing["rect"].height) > 30 * MM
    ][-1]


def ticks(page):
    """(value, mm) of the numbers printed under the frame, and of those to its left."""
    box, across, up = frame(page), [], []
    for x0, y0, x1, y1, word, *_ in page.get_text("words"):
        if re.fullmatch(r"−?\d+([.,]\d+)?", word):
            value = float(word.replace("−", "-").replace(",", "."))
            x, y = (x0 + x1) / 2, (y0 + y1) / 2
            if 2 * MM < y - box.y1 < 6 * MM:
                across.append((value, x / MM))
            elif 1 * MM < box.x0 - x1 < 3 * MM and box.y0 - MM < y < box.y1 + MM:
                up.append((value, -y / MM))
    return sorted(across), sorted(up)


def per_centimetre(axis):
    """What 10 mm are worth between each two neighbouring ticks."""
    assert len(axis) >= 3
    return [10 * (b - a) / (to - start) for (a, start), (b, to) in pairwise(axis)]
