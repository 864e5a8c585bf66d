"""A file's sheets with what was understood marked on them, and the layouts that are saved."""

from dataclasses import dataclass

from ...domain.core.layouts import Pointer, letters
from ...workflows.ports import File, Upload
from ...workflows.ports.files import ShownSheet, Use
from ...workflows.services.context import Fields
from ...workflows.services.layouts import pointers_of, standing
from ..models.tests import LayoutList
from ..plain import plain
from ..session import Session
from ..translator import Translator

MOST_COLUMNS_SHOWN = 60
_LONGEST_SHOWN = 120


@dataclass(frozen=True)
class MarkedCell:
    address: str
    text: str
    use: Use | None
    label: str | None
    """Of the field that it names or gives."""


@dataclass(frozen=True)
class MarkedSheet:
    name: str | None
    columns: list[str]
    rows: list[tuple[int, list[MarkedCell]]]

    @property
    def captions(self) -> list[MarkedCell]:
        return [cell for _, cells in self.rows for cell in cells if cell.use == "caption"]


def marked_sheets(
    session: Session, source: File | Upload, fields: Fields, encoding: str | None
) -> list[MarkedSheet]:
    shown = session.importers.show_source(source, encoding, fields, pointers_of(session.store))
    return [_marked(sheet, session.words) for sheet in shown]


def pointable(session: Session) -> dict[str, dict[str, str]]:
    """By the name of their group, the fields with their labels."""
    words = session.words
    return {
        words(f"layout.of-{group}"): {name: label_of(name, words) for name in names}
        for group, names in session.importers.pointable().items()
    }


def label_of(name: str, words: Translator) -> str:
    label = words.first(f"pointer.{name}") or words.label(name)
    return label[:1].lower() + label[1:]


def list_layouts(session: Session) -> LayoutList:
    words = session.words
    return {
        "layouts": [
            {
                "number": event.version,
                "place": _place(event.pointer, words),
                "field": (name := event.pointer.field),
                "label": label_of(name, words) if name else words("layout.not-read"),
                "by": event.by,
                "at": plain(event.recorded_at, words.zone),
            }
            for event in standing(session.store)
        ]
    }


def _place(pointer: Pointer, words: Translator) -> str:
    caption, offset = pointer.caption, pointer.offset
    if pointer.kind == "cell":
        return words("layout.cell", address=f"{letters(offset)}{pointer.line}")
    if pointer.kind == "line":
        return words("layout.line", caption=caption)
    if not caption:
        return words("layout.no-header", column=letters(offset), width=pointer.width)
    if offset > 0:
        return words("layout.right-of", caption=caption, count=offset)
    if offset < 0:
        return words("layout.left-of", caption=caption, count=-offset)
    return words("layout.column", caption=caption)


def _marked(sheet: ShownSheet, words: Translator) -> MarkedSheet:
    width = min(max(map(len, sheet.cells.values()), default=0), MOST_COLUMNS_SHOWN)

    def cell(line: int, column: int, text: str) -> MarkedCell:
        use, name = sheet.uses.get((line, column), (None, None))
        short = text if len(text) <= _LONGEST_SHOWN else text[: _LONGEST_SHOWN - 1] + "…"
        return MarkedCell(
            f"{letters(column)}{line}", str(short), use, name and label_of(name, words)
        )

    rows = [
        (line, [cell(line, c, text) for c, text in enumerate([*cells, *[""] * width][:width])])
        for line, cells in sheet.cells.items()
    ]
    return MarkedSheet(sheet.name, list(map(letters, range(width))), rows)
