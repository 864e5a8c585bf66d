"""A blank journal to fill in and import."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime
from typing import Any

from ....domain.core.fields import Choice
from ....domain.core.numbers import shown
from ....domain.core.objections import refuse
from ....projections.report.model import Cell, Line, Row
from ....projections.translator import Translator
from ....workflows.engine.method import Method
from ....workflows.engine.registry import method_named, paper_journals
from .blank_cells import REQUIRED, list_rule, number_rule
from .blank_clay import clay_journal
from .book import Book
from .page import BOXED, EVEN_COLUMNS, HEAD, Page

POINTS, TINS = 8, 3
_SAMPLE = (
    "sample",
    "site",
    "location",
    "depth_m",
    "layer_thickness_m",
    "soil",
    "sampled_on",
    "began",
)
_TEXTS = ("sample", "site", "location", "depth_m")
_SHARES = (9, 9, 12, 12, 11, 11, 11, 11, 11, 11, 9, 11, 9)
_REQUIRED_COLUMNS, _TIN_COLUMNS, _LABEL_COLUMN = (1, 2, 6, 7, 8), range(5, 10), 5
# What 12.5 becomes when a spreadsheet takes it for a date is a number above 40,000.
_MOST = 40_000


def blank_journal(name: object, words: Translator, now: datetime) -> bytes:
    journals = paper_journals()
    if (journal := journals.get(str(name))) is None:
        raise refuse("sheets.no-template", "method", typed=shown(name), methods=tuple(journals))
    method, title = method_named(name), words(journal.title)
    book = Book(words, title, now)
    if journal.timed:
        clay_journal(book, method, journal)
        return book.close()
    page = Page(book, words("sheet.journal"), _SHARES, wide=True)
    help_ = Page(book, words("sheets.how-to"), EVEN_COLUMNS, wide=False)
    page.running(title, "")
    page.text(f"{title}, {words(f'source.{method.standard}')}", "heading")
    help_.text(words("sheets.how-to"), "heading")
    for key in ("required", "tins", "numbers", "squeezed", "struck", "several", "import"):
        help_.text(words(f"sheets.how-to-{key}"))
    _head(page, help_, method, journal.lines)
    page.gap()
    _table(page, words)
    return book.close()


def _head(page: Page, help_: Page, method: Method[Any], own: Sequence[str]) -> None:
    words, fields = page.book.words, method.start.fields()
    page.line(Line(words("journal.method"), words(f"method.{method.name}")))
    for name in (*_SAMPLE, "particle_density", *own, "volume_cm3", "peak"):
        caption = words.first(f"journal.{method.standard}/{name}", f"journal.{name}")
        caption = caption or words.label(name)
        look = dict(REQUIRED if name in ("sample", "soil", "volume_cm3") else {})
        kind = fields[name].kind if name in fields else None
        rule: Mapping[str, object] | None = number_rule(words, 5_000_000)
        if isinstance(kind, Choice):
            rule = list_rule(help_, caption, [words(f"choice.{o}") for o in kind.options])
        elif name in ("sampled_on", "began"):
            look["num_format"] = page.book.date_code("format.day")
            rule = {"validate": "date", "criteria": ">", "value": date(1950, 1, 1)}
        elif name in _TEXTS:
            look["num_format"], rule = "@", None
        place = page.line(Line(caption, None), look)
        if rule:
            page.sheet.data_validation(*place, *place, rule)


def _table(page: Page, words: Translator) -> None:
    header = _header(words)
    page.prepare_for(len(header))
    page.rows(header, _SHARES, [HEAD] * len(_SHARES))
    looks = [{**BOXED, **(REQUIRED if c in _REQUIRED_COLUMNS else {})} for c in range(13)]
    looks[_LABEL_COLUMN]["num_format"] = "@"
    first = page.row
    page.rows(list(_body()), _SHARES, looks)
    for column in _REQUIRED_COLUMNS:
        page.sheet.data_validation(first, column, page.row - 1, column, number_rule(words, _MOST))
    yes_or_no = {"validate": "list", "source": [words("report.yes"), words("report.no")]}
    page.sheet.data_validation(first, 12, page.row - 1, 12, yes_or_no)


def _header(words: Translator) -> list[Row]:
    """Table Б.1 of GOST 22733, and a column for squeezing."""

    def cell(key: str, columns: int = 1, rows: int = 1) -> Cell:
        return Cell(words.first(f"sheets.{key}", f"column.{key}"), columns, rows)

    masses = ("mould", "full-mould", "soil", "empty-tin", "wet-tin", "dry-tin")
    return [
        [
            *(cell("test-no", rows=3), cell("density-part", 4), cell("moisture-part", 6)),
            *(cell("dry-density", rows=3), cell("squeezed", rows=3)),
        ],
        [
            *(cell("mass", 3), cell("wet-density", rows=2), cell("tin-no", rows=2)),
            *(cell("mass", 3), cell("moisture-w", 2)),
        ],
        [cell(key) for key in (*masses, "tin-moisture", "mean")],
        [Cell(number) for number in range(1, len(_SHARES) + 1)],
    ]


def _body() -> Iterator[Row]:
    for point in range(1, POINTS + 1):
        rest = (Cell(rows=1 if c in _TIN_COLUMNS else TINS) for c in range(1, len(_SHARES)))
        yield [Cell(point, rows=TINS), *rest]
        yield from [[Cell()] * len(_TIN_COLUMNS)] * (TINS - 1)
