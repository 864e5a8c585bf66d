"""Blank journals after Appendices 3, 4 and 5 of GOST 24143, with only what is measured."""

from collections.abc import Sequence
from typing import Any

from ....projections.report.model import Cell, Line
from ....workflows.engine.method import Method, PaperJournal
from .blank_cells import REQUIRED, number_rule
from .book import Book, Look
from .page import BOXED, EVEN_COLUMNS, HEAD, Page

READINGS = 38
TWINS = 6
_MOST = 40_000
_HEAD = ("sample", "site", "location", "depth_m", "structure", "description", "conditions")
_CAPTIONS = {
    "sample": "journal.specimen-number",
    "location": "journal.pit",
    "depth_m": "journal.depth",
}
# Each property, with whether it is wanted before and after. None is for what is not filled in.
_SOIL = tuple((key, False, None) for key in ("particle_density", "liquid_limit", "plastic_limit"))
_IN_A_RING = (
    ("ring/gross_g", True, True),
    ("ring/tare_g", True, None),
    ("ring_height", False, None),
    ("height", True, True),
    ("ring/diameter_cm", True, None),
    ("dry_soil", None, True),
    *_SOIL,
)
_ON_GLASS = (
    ("glass/gross_g", True, None),
    ("glass/tare_g", True, None),
    ("dry_soil", None, True),
    *_SOIL,
)
_COLUMNS = {
    "free-swell": ("dial", "remark"),
    "swell-under-load": ("weight", "pressure", "dial-1", "dial-2", "correction", "remark"),
    "shrinkage": ("soil-mass", "height", "d1", "d2", "d3", "remark"),
}
_OPTIONAL = ("weight", "dial-2", "remark")


def clay_journal(book: Book, method: Method[Any], journal: PaperJournal) -> None:
    words, columns = book.words, ("date", "time", *_COLUMNS[method.name])
    names = [words("sheet.journal")]
    if "pressure" in columns:
        names = [words("journal.specimen", number=number) for number in range(1, TWINS + 1)]
    for name in names:
        page = Page(book, name, (1,) * 8, wide=False)
        page.running(words(journal.title), "")
        page.text(f"{words(journal.title)}, {words(f'source.{method.standard}')}", "heading")
        _head(page, journal.lines, first=name == names[0])
        page.gap()
        _properties(page, _ON_GLASS if "d1" in columns else _IN_A_RING)
        page.gap()
        _readings(page, columns)
    help_ = Page(book, words("sheets.how-to"), EVEN_COLUMNS, wide=False)
    help_.text(words("sheets.how-to"), "heading")
    keys = ("cells", "times", method.name, "struck", "import")
    for number, key in enumerate(keys, 1):
        help_.text(f"{number}. {words(f'sheets.clay-{key}')}")


def _head(page: Page, own: Sequence[str], *, first: bool) -> None:
    words = page.book.words
    choices = {
        "structure": [words("choice.natural"), words("choice.remoulded")],
        "dial_reversed": [words("report.no"), words("report.yes")],
    }
    for name in (*_HEAD, *own):
        caption = words.first(_CAPTIONS.get(name, f"journal.{name}")) or words(
            f"sheets.line-{name}"
        )
        wanted = name == "correction_mm" or (first and name in ("sample", "structure"))
        look = {**(REQUIRED if wanted else {}), "num_format": "@"}
        place = page.line(Line(caption, None), look)
        if name in choices:
            page.sheet.data_validation(
                *place, *place, {"validate": "list", "source": choices[name]}
            )


def _properties(page: Page, lines: Sequence[tuple[str, bool | None, bool | None]]) -> None:
    words, shares = page.book.words, (2, 1, 1)
    captions = [words(key) for key in ("column.parameters", "sheets.before", "sheets.after")]
    page.rows([list(map(Cell, captions))], shares, [HEAD] * 3)
    for key, *sides in lines:
        caption = words.first(f"property.{key}", f"sheets.line-{key}")
        looks: list[Look] = [{**BOXED, **(REQUIRED if wanted else {})} for wanted in sides]
        cells = (Cell("—" if wanted is None else None) for wanted in sides)
        page.rows([[Cell(caption), *cells]], shares, [{**BOXED, "align": "left"}, *looks])


def _readings(page: Page, columns: Sequence[str]) -> None:
    words, shares = page.book.words, (1,) * len(columns)
    page.sheet.repeat_rows(page.row)
    header = [Cell(words.first(f"sheets.column-{key}", f"column.{key}")) for key in columns]
    page.rows([header], shares, [HEAD] * len(columns))
    looks = [{**BOXED, **({} if key in _OPTIONAL else REQUIRED)} for key in columns]
    looks[0]["num_format"], looks[1]["num_format"] = page.book.date_code("format.day"), "hh:mm"
    first, edges = page.row, page.edges(shares)
    page.rows([[Cell()] * len(columns)] * READINGS, shares, looks)
    rule = number_rule(words, _MOST) | {"minimum": -_MOST}
    page.sheet.data_validation(first, edges[2], page.row - 1, edges[-2] - 1, rule)
