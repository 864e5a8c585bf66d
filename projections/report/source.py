"""What every part of one test's report is written from."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from functools import cached_property
from typing import Any

from ...domain.core import events
from ...domain.core.fields import Number, Several
from ...domain.core.forms import Field
from ...domain.core.outcome import Figures, Graph
from ...domain.core.reading import places
from ...domain.core.steps import Entry, ReadOff, Step
from ...workflows.engine.registry import CALIBRATIONS
from ...workflows.engine.review import figures_of
from .. import standing
from ..findings import doubts
from ..models.tests import FindingView
from ..plain import revived
from ..translator import Translator
from .issue import Issue, Provenance
from .model import Cell, Line, Origins, Value

NOTHING = "—"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


class ReportSource:
    def __init__(
        self, issue: Issue, provenance: Provenance, words: Translator, *, afresh: bool = False
    ) -> None:
        """`afresh` takes the figures from the calculation, whatever was issued."""
        self.issue, self.provenance = issue, provenance
        self.words = words.first_release() if issue.of_the_first_release else words
        self.test, self.method = issue.test, issue.test.method
        figures = figures_of(self.test) if afresh else revived(standing.figures(self.test))
        self.points: Sequence[Mapping[str, Any]] = figures["points"]
        self.properties: Sequence[Mapping[str, Any]] = figures.get("properties", [])
        self.result: Mapping[str, Any] = {} if self.test.cancelled else figures["result"] or {}
        """As issued. It is provisional while the test is open."""

    @cached_property
    def findings(self) -> list[FindingView]:
        return standing.findings(self.test, self.words)

    @property
    def doubts(self) -> list[FindingView]:
        """Those that stand beside the result. The first release printed them as remarks."""
        return [] if self.issue.of_the_first_release else doubts(self.findings)

    @cached_property
    def graph(self) -> Graph | None:
        return self.test.graph()

    @property
    def final_result(self) -> Figures:
        return {} if self.test.open else self.result

    @property
    def standard(self) -> str:
        return self.words(f"source.{self.method.standard}")

    @property
    def method_name(self) -> str:
        return self.words.first(f"method.{self.method.name}") or self.method.name

    @property
    def is_calibration(self) -> bool:
        return self.method.name in CALIBRATIONS

    # Times

    def local(self, moment: datetime) -> datetime:
        return moment.astimezone(self.words.zone)

    def day(self, moment: datetime) -> date:
        return self.local(moment).date()

    def clock(self, moment: datetime) -> time:
        return self.local(moment).time()

    @property
    def days(self) -> tuple[date | None, date | None]:
        """The first and the last day of the test. A transcribed journal may give neither."""
        if not self.test.timed:
            return self.test.start.days_of_testing
        times = [e.at for e in self.test.entries.values() if not isinstance(e.step, ReadOff)]
        ended = not (self.test.open or self.test.cancelled)
        return self.day(min(times)), self.day(max(times)) if ended else None

    @property
    def period(self) -> Value:
        first, last = self.days
        if first is None:
            return self.words("report.not-in-journal")
        if last is None:
            return self.words("report.since", day=first)
        return first if first == last else self.words("report.range", first=first, last=last)

    # Figures

    def figure_name(self, key: str) -> str:
        own = f"caption.{self.method.standard}/{key}"
        named = self.words.first(own, f"caption.{key}", f"figure.{key}")
        return capital(named or self.words.label(key))

    def figure(self, value: Any) -> Value:
        if isinstance(value, bool):
            return self.words("report.yes" if value else "report.no")
        if isinstance(value, str):
            return self.words.first(f"choice.{value}") or value
        figure: Value = value
        return figure

    def text(self, value: Value) -> str:
        if isinstance(value, time):
            return f"{value:%H:%M}"
        return NOTHING if value is None else self.words.value(value)

    # What was typed

    def field(self, step: str, name: str) -> Field | None:
        form = self.method.start if step == "start" else self.method.step_named.get(step)
        return form.fields().get(name) if form else None

    def field_name(self, step: str, name: str) -> str:
        label = self.words.label(name, step, self.method.name)
        field = self.field(step, name)
        kind = field and (field.kind.each if isinstance(field.kind, Several) else field.kind)
        unit = self.words.unit(kind.unit) if isinstance(kind, Number) else ""
        return capital(f"{label}, {unit}" if unit else label)

    def typed(self, step: str, name: str, stored: Any) -> Value:
        """A sample named 1.5 is not a number, so the field's kind decides."""
        if stored is None:
            return None
        if isinstance(stored, list):
            return "; ".join(self.text(self.typed(step, name, each)) for each in stored) or None
        field = self.field(step, name)
        kind = field and (field.kind.each if isinstance(field.kind, Several) else field.kind)
        match kind.name if kind else "time" if name in ("at", "due") else "text":
            case "number":
                return Decimal(stored)
            case "date":
                return date.fromisoformat(stored)
            case "time":
                return self.local(datetime.fromisoformat(stored))
            case "text":
                return str(stored)
        return self.figure(stored)

    def start_line(self, name: str, caption: str | None = None) -> Line:
        stored = self.test.start.model_dump(mode="json", include={name}).get(name)
        caption, origins = caption or self.field_name("start", name), self.origins(1, name)
        return self.line(caption, self.typed("start", name, stored), origins)

    def depth_line(self, caption: str) -> Line:
        top, bottom = self.test.start.depth_m, self.test.start.depth_to_m
        depth: Value = top
        if bottom is not None:
            key = "report.depth-to" if top is None else "report.depths"
            depth = self.words(key, top=top or Decimal(0), bottom=bottom)
        return self.line(caption, depth, self.origins(1, "depth_m", "depth_to_m"))

    # Where a value was typed, and whether it was corrected

    @cached_property
    def mended_fields(self) -> Mapping[int, set[str]]:
        """By version, the fields of a step that now differ from what was first entered."""
        corrections = [e for e in self.test.events if isinstance(e, events.Corrected)]
        mended = {}
        for version in {v for e in corrections for v in e.targets} & self.test.entries.keys():
            event, now = self.test.events[version - 1], self.test.entries[version]
            assert isinstance(event, events.Started | events.StepRecorded)
            then = self.test.entry_of(event)
            old, new = ({**dict(entry.step), "at": entry.at} for entry in (then, now))
            mended[version] = {name for name in new if new[name] != old[name]}
        return mended

    def origins(self, version: int | None, *names: str) -> Origins:
        entry = self.test.entries.get(version or 0)
        own = (*entry.step.fields(), "at") if entry else ()
        return [(version, name) for name in names if version and name in own]

    def origins_where(self, wanted: Callable[[Entry], bool], *names: str) -> Origins:
        entries = filter(wanted, self.test.entries.values())
        return [each for entry in entries for each in self.origins(entry.version, *names)]

    def origins_of_step(self, step: str, *names: str) -> Origins:
        return self.origins_where(lambda entry: entry.step.name == step, *names)

    def origins_in(self, steps: Sequence[Step | None], *names: str) -> Origins:
        """For steps that a method's state keeps."""
        return [each for s in steps for each in self.origins(self._versions.get(id(s)), *names)]

    @cached_property
    def _versions(self) -> Mapping[int, int]:
        return {id(entry.step): version for version, entry in self.test.entries.items()}

    def mended(self, origins: Origins) -> bool:
        return any(name in self.mended_fields.get(version, ()) for version, name in origins)

    def read(self, origins: Origins) -> bool:
        """Whether all that stands behind a value came from instruments."""
        entries = [(self.test.entries[version], name) for version, name in origins]
        return bool(entries) and all(
            key in entry.readings
            for entry, name in entries
            for key, _ in places(name, getattr(entry.step, name, None))
        )

    def cell(self, value: Value, origins: Origins) -> Cell:
        return Cell(value, corrected=self.mended(origins), origins=origins, read=self.read(origins))

    def line(self, caption: str, value: Value, origins: Origins) -> Line:
        return Line(caption, value, self.mended(origins), origins=origins, read=self.read(origins))

    def heading(self, key: str, columns: int = 1, rows: int = 1) -> Cell:
        return Cell(self.words(f"column.{key}"), columns, rows)

    def headings(self, *keys: str, rows: int = 1) -> list[Cell]:
        return [self.heading(key, rows=rows) for key in keys]
