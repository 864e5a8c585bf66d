"""A test's journal as a page: the standard's tables, with each typed value a way to correct it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import time
from decimal import Decimal
from urllib.parse import urlencode

from ....projections.models.tests import FindingView
from ....projections.report.model import Block, Cell, Line, Lines, Table, Value
from ....projections.translator import Translator
from ....workflows.engine.aggregate import SoilTest
from ...i18n.values import capital


@dataclass(frozen=True)
class Part:
    """A cell has several where it stands for several entries, as a tin's dry weighings."""

    text: str
    query: str | None = None
    """Of the address at which it is corrected."""
    about: str = ""
    doubted: bool = False
    aside: bool = False
    """It was entered, but is not the figure that counts."""


class Journal:
    def __init__(
        self,
        test: SoilTest,
        blocks: Sequence[Block],
        findings: Sequence[FindingView],
        words: Translator,
    ) -> None:
        self._test, self._words = test, words
        self._doubted = {
            (version, found["field"] if version == found["version"] else None)
            for found in findings
            for version in found["suspects"]
        }
        numbered = list(enumerate(blocks, start=1))
        tables = [(number, each) for number, each in numbered if isinstance(each, Table)]
        # What fills in from day to day comes before what is worked out from it.
        tables.sort(key=lambda each: each[1].name == words("sheet.properties"))
        self.tables = [each for each in tables if each[1].body or each is tables[0]]
        self.lines = [
            (f"{number}.{place}", line)
            for number, each in numbered
            for place, line in enumerate(each.lines if isinstance(each, Lines) else (), start=1)
            if line.value is not None
        ]

    @property
    def head_is_doubted(self) -> bool:
        return any(part.doubted for _, line in self.lines for part in self.parts(line))

    @staticmethod
    def is_figure(cell: Cell | Line) -> bool:
        return isinstance(cell.value, Decimal)

    def parts(self, cell: Cell | Line) -> list[Part]:
        text, typed = self.text(cell.value), dict[int, list[str]]()
        for version, name in cell.origins:
            typed.setdefault(version, []).append(name)
        if not typed:
            return [Part(text)]
        values = {v: self._typed(v, names[0]) for v, names in typed.items()}
        first, *others = typed
        if text and (not others or (isinstance(cell.value, str) and {*values.values()} == {text})):
            # A tin's number is in each of its entries, and is corrected in them all.
            names = typed[first][:1] if others else typed[first]
            return [self._link(text, first, names, others)]
        parts = [self._link(own, v, typed[v], (), own != text) for v, own in values.items() if own]
        texts = [part.text for part in parts]
        if text == "; ".join(texts):
            return [self._link(own, v, typed[v], ()) for v, own in values.items()]
        return parts if text in texts or not text else [Part(text), *parts]

    def text(self, value: Value) -> str:
        if isinstance(value, time):
            return f"{value:%H:%M}"
        return "" if value is None else self._words.value(value)

    def _typed(self, version: int, name: str) -> str:
        value = getattr(self._test.entries[version].step, name, None)
        return "; ".join(map(self.text, value)) if isinstance(value, tuple) else self.text(value)

    def _link(
        self,
        text: str,
        version: int,
        names: Sequence[str],
        also: Sequence[int],
        aside: bool = False,
    ) -> Part:
        query = {"correct": str(version), "field": ",".join(names)}
        query |= {"versions": ",".join(map(str, also))} if also else {}
        step, method = self._test.entries[version].step.name, self._test.method.name
        label = (
            self._words("cli.time")
            if names[0] == "at"
            else self._words.label(names[0], step, method)
        )
        # A doubt of a whole entry is of its figures, and not of its label or its time.
        whole = (None,) if names[0] not in ("tin", "at") else ()
        doubted = any((version, name) in self._doubted for name in (*names, *whole))
        return Part(text, urlencode(query), capital(label), doubted, aside)
