"""An XLSX workbook in memory, and how a value goes into one of its cells."""

import io
from collections.abc import Mapping
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any, TypeAlias

from xlsxwriter import Workbook

from ....projections.report.model import CORRECTED, Value
from ....projections.translator import Translator

Look: TypeAlias = Mapping[str, object]
"""XlsxWriter's format properties."""
_DATE_CODES = {"%d": "dd", "%m": "mm", "%Y": "yyyy", "%H": "hh", "%M": "mm", ".": r"\."}
_BASE: Look = {"font_name": "Arial", "font_size": 10, "valign": "vcenter", "text_wrap": True}


class Book:
    def __init__(self, words: Translator, title: str, made_at: datetime) -> None:
        self.words, self._buffer = words, io.BytesIO()
        self.workbook: Any = Workbook(self._buffer, {"in_memory": True})
        self.workbook.set_properties({"title": title, "created": made_at})
        self._formats: dict[frozenset[tuple[str, object]], object] = {}

    def format(self, look: Look) -> object:
        key = frozenset(look.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format({**_BASE, **look})
        return self._formats[key]

    def put(
        self, sheet: Any, row: int, column: int, value: Value, look: Look, *, corrected: bool
    ) -> None:
        """Text is only ever written as text. A correction's mark is part of the number format."""
        code = self._code(value, look) + (f'"{CORRECTED}"' if corrected else "")
        # Without the prefix, editing the cell would make a formula of it.
        guarded = isinstance(value, str) and value.startswith(("=", "+", "-", "@"))
        shown = self.format({**look, "num_format": code, "quote_prefix": guarded})
        match value:
            case None | "":
                sheet.write_blank(row, column, None, shown)
            case str() if value.startswith("<r>") and value.endswith("</r>"):
                # XlsxWriter would copy such a string into the file as markup.
                sheet.write_rich_string(row, column, value[0], value[1], value[2:], shown)
            case str():
                sheet.write_string(row, column, value, shown)
            case datetime():
                sheet.write_datetime(row, column, value.replace(tzinfo=None), shown)
            case date() | time():
                sheet.write_datetime(row, column, value, shown)
            case _:
                sheet.write_number(row, column, float(value), shown)

    def _code(self, value: Value, look: Look) -> str:
        match value:
            case Decimal():
                return f"{0:.{max(-int(value.as_tuple().exponent), 0)}f}"
            case int():
                return "0"
            case datetime():
                return self.date_code("format.moment")
            case date():
                return self.date_code("format.day")
            case time():
                return "hh:mm"
            case str():
                # Excel shows a long text in a cell of the format @ as a row of #.
                return "@" if len(value) < 256 else "General"
        return str(look.get("num_format", "General"))

    def date_code(self, key: str) -> str:
        code = self.words(key)
        for ours, theirs in _DATE_CODES.items():
            code = code.replace(ours, theirs)
        return code

    def close(self) -> bytes:
        self.workbook.close()
        return self._buffer.getvalue()
