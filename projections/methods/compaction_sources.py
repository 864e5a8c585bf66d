"""Which step gave each figure of a compaction journal, and why a thing was struck out."""

from collections import defaultdict

from ...domain.core.steps import Entry
from ...domain.soil.compaction.parts import Point, Portion, Tin
from ...domain.soil.compaction.state import Compaction
from ...domain.soil.compaction.steps import (
    Discard,
    FillTin,
    GivenMoisture,
    JournalPoint,
    JournalTin,
    Mould,
    Weigh,
    WeighDryTin,
)
from ..report.model import Cell, Origins, Value
from ..report.source import ReportSource

Thing = Point | Portion | Tin


class Sources:
    """Goes through the steps again, and watches what each one touches."""

    def __init__(self, source: ReportSource) -> None:
        self._paper = source
        start, *later = source.test.entries.values()
        workflow = source.test.begin_workflow(start)
        self.state: Compaction = workflow.state
        self.points: list[Point] = []
        """In the order compacted. A portion that was compacted twice gave two."""
        self.given: dict[int, Entry] = {}
        self._entries: dict[int, list[Entry]] = defaultdict(list)
        self._owners: dict[int, Point] = {}
        self._struck_by: dict[int, Entry] = {}
        self._moulds: dict[int, Entry] = {}
        for entry in later:
            in_mould, tins, portions = (
                self.state.in_mould,
                len(self.state.tins),
                len(self.state.portions),
            )
            workflow.advance(entry, ())
            for portion in self.state.portions[portions:]:
                self._entries[id(portion)].append(entry)
            self._note(entry, in_mould, self.state.tins[tins:])

    def cell(self, value: Value, thing: Thing, *names: str) -> Cell:
        found = (self._paper.origins(entry.version, *names) for entry in self._entries[id(thing)])
        return self._paper.cell(value, [each for origins in found for each in origins])

    def of_mould(self, point: Point, *names: str) -> Origins:
        entry = self._moulds.get(id(point.mould))
        return self._paper.origins(entry.version if entry else None, *names)

    def of_given_moisture(self, point: int) -> Origins:
        entry = self.given.get(point)
        return self._paper.origins(entry.version if entry else None, "moisture_pct")

    def tins_of(self, point: Point) -> list[Tin]:
        own = (tin for tin in self.state.tins if tin.point == point.number)
        return [tin for tin in own if self._owners.get(id(tin), point) is point]

    def struck_by(self, thing: Thing) -> Entry | None:
        return self._struck_by.get(id(thing))

    def why(self, thing: Thing) -> str:
        words, entry = self._paper.words, self.struck_by(thing)
        if entry is None:
            return words("journal.moisture-replaces")
        if isinstance(entry.step, Discard):
            return entry.step.reason
        return words("journal.voided" if isinstance(thing, Point) else "journal.replaced")

    def _note(self, entry: Entry, in_mould: Point | None, new_tins: list[Tin]) -> None:
        state, step = self.state, entry.step
        known = {id(point) for point in self.points}
        self.points += (point for point in state.points.values() if id(point) not in known)
        match step:
            case Mould():
                self._moulds[id(step)] = entry
            case Weigh() if in_mould:
                self._entries[id(in_mould)].append(entry)
            case JournalPoint():
                point = state.points[step.point]
                self._entries[id(point)].append(entry)
                self._moulds[id(point.mould)] = entry
            case FillTin() | JournalTin() if new_tins:
                self._entries[id(new_tins[0])].append(entry)
                if owner := state.points.get(new_tins[0].point):
                    self._owners[id(new_tins[0])] = owner
            case WeighDryTin() if tin := state.tin(step.tin):
                self._entries[id(tin)].append(entry)
            case GivenMoisture() if (number := state.point_meant(step.point)) is not None:
                self.given[number] = entry
        things: list[Thing] = [*self.points, *state.portions, *state.tins]
        for thing in things:
            if thing.discarded:
                self._struck_by.setdefault(id(thing), entry)
