"""Where the cells of an XLSX sheet stand, found without holding the sheet."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from xml.parsers import expat

from openpyxl.utils.cell import coordinate_to_tuple

from .marks import Place

_ROW_NUMBER = re.compile(rb"""(<(?:\w+:)?(?:c|row)\s(?:[^<>]*?\s)?r=["'][A-Z]*)(\d+)""")


class Places:
    def __init__(self, xml: bytes) -> None:
        self.filled: set[Place] = set()
        self.formulas: set[Place] = set()
        self.shared: list[str] = []
        """For each cell that shows a shared text, that text's number."""
        self._row = self._column = 0
        self._is_shared = False
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._begin
        self._parser.Parse(xml, True)

    def _begin(self, tag: str, given: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        self._parser.CharacterDataHandler = None
        if name == "row":
            self._row, self._column = int(given.get("r", self._row + 1)), 0
        elif name == "c":
            self._is_shared, self._column = given.get("t") == "s", self._column + 1
            if "r" in given:
                self._row, self._column = coordinate_to_tuple(given["r"])
        elif name in ("v", "is", "f") and self._column:
            (self.formulas if name == "f" else self.filled).add((self._row - 1, self._column - 1))
            if name == "v" and self._is_shared:
                self._parser.CharacterDataHandler = self.shared.append


def without_empty_rows(xml: bytes, rows: Sequence[int]) -> bytes:
    """`rows` are the filled ones, from 0. Merged ranges keep their own places."""
    return _ROW_NUMBER.sub(lambda r: b"%b%d" % (r[1], bisect_left(rows, int(r[2]) - 1) + 1), xml)
