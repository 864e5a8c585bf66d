"""Bringing records in: all or nothing, and nothing twice. One test is in memory at a time."""

import pickle
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Literal

from ...domain.core.events import Event
from ...domain.core.message import Message, say
from ...domain.core.objections import Refusal, refuse
from ...domain.core.settings import Settings
from ..engine import records
from ..engine.aggregate import SoilTest
from ..engine.commands import MOST_EVENTS
from ..engine.metadata import Metadata
from ..engine.records import Line
from ..ports import File, Progress, Upload, quiet
from ..ports.store import UnitOfWork
from ..settings import settings_of
from .bench import settings_to_start
from .context import Context, Fields

MOST_TESTS = 20_000
_STEPS = 1000
"""Of the progress. Judging takes the first two thirds."""


@dataclass(frozen=True)
class Rehearsal:
    """A test that has passed every rule, and is not yet stored."""

    file: int
    packed: bytes
    """Its events and lines. As objects, those of a large record would fill the memory."""

    def unpacked(self) -> tuple[list[Event], list[Line]]:
        both: tuple[list[Event], list[Line]] = pickle.loads(zlib.decompress(self.packed))
        return both


@dataclass(frozen=True)
class Imported:
    test: str
    outcome: Literal["new", "known", "continued"]
    resembles: str | None = None
    """A stored test that starts the same way and then differs."""


def import_files(
    context: Context,
    sources: Sequence[File | Upload],
    fields: Fields,
    encoding: str | None,
    progress: Progress = quiet,
) -> tuple[list[Imported], list[Message]]:
    """Every line is judged before the write lock is taken, so the bench is kept waiting less."""
    store, notices, rehearsals = context.store, list[Message](), list[Rehearsal]()
    settings, importer = settings_to_start(context), replace(context.metadata(), channel="import")
    zone_is_set = bool(settings_of(store).zone or context.given_zone)
    for file, source in enumerate(sources):
        lines, found = context.importers.read_source(source, encoding, fields)
        notices += found
        _check_lengths(lines, MOST_TESTS - len(rehearsals))
        done = 0
        for own in _by_test(lines):
            test = _rehearsed(own, settings, importer, zone_is_set)
            packed = zlib.compress(pickle.dumps((test.events, own)), 1)
            rehearsals.append(Rehearsal(file, packed))
            share = (file + (done := done + len(own)) / len(lines)) / len(sources)
            progress(round(2 * _STEPS * share), 3 * _STEPS)

    imported: list[Imported] = []
    taken: dict[int, set[str]] = {}  # Two tests of one file are never the same, however alike.
    with store.writing():
        for rehearsal in rehearsals:
            of_the_file = taken.setdefault(rehearsal.file, set())
            imported.append(_store(store, rehearsal, settings, importer, of_the_file))
            of_the_file.add(imported[-1].test)
            progress(2 * _STEPS + _STEPS * len(imported) // len(rehearsals), 3 * _STEPS)
    notices += (
        say("notice.resembles", test=i.test, other=i.resembles) for i in imported if i.resembles
    )
    return imported, notices


def _check_lengths(lines: Iterable[Line], most_tests: int) -> None:
    """Refuses a file that is unreadable or too long before the work of judging it."""
    tests = length = 0
    for line in lines:
        starts = line.values["step"] == "start"
        tests, length = (tests + 1, 1) if starts else (tests, length + 1)
        with _at(line):
            if not tests:
                raise refuse("file.no-start")
            if length > MOST_EVENTS:
                raise refuse("test.too-many-events", most=MOST_EVENTS)
            if tests > most_tests:
                raise refuse("file.too-many-tests", most=MOST_TESTS)


def _by_test(lines: Iterable[Line]) -> Iterator[list[Line]]:
    own: list[Line] = []
    for line in lines:
        if line.values["step"] == "start" and own:
            yield own
            own = []
        own.append(line)
    if own:
        yield own


def _rehearsed(
    lines: Sequence[Line], settings: Settings, importer: Metadata, zone_is_set: bool
) -> SoilTest:
    with _at(lines[0]):
        test = records.begin(lines[0], settings, importer, zone_is_set)
    _enact(test, lines[1:], settings, importer)
    return test


def _enact(test: SoilTest, lines: Iterable[Line], settings: Settings, importer: Metadata) -> None:
    for line in lines:
        with _at(line):
            records.enact(test, line, settings, importer)


def _store(
    store: UnitOfWork, rehearsal: Rehearsal, settings: Settings, importer: Metadata, taken: set[str]
) -> Imported:
    (events, lines), resembles = rehearsal.unpacked(), None
    for stored in _beginning_alike(store, events[0], taken):
        pairs = zip(stored.events, events, strict=False)
        if any(records.signature(ours) != records.signature(theirs) for ours, theirs in pairs):
            resembles = stored.name
        elif stored.version >= len(events):
            return Imported(stored.name, "known")
        else:
            _enact(stored, lines[stored.version :], settings, importer)
            store.tests.save(stored)
            return Imported(stored.name, "continued")
    name = store.worklist.next_name(importer.here.today.year)
    store.tests.save(SoilTest.named(name, events))
    return Imported(name, "new", resembles)


def _beginning_alike(store: UnitOfWork, start: Event, taken: set[str]) -> Iterator[SoilTest]:
    """A damaged test is passed over, so that its record can be brought in again."""
    for name in store.worklist.beginning_alike(records.signature(start)):
        try:
            if name not in taken:
                yield store.tests.get(name)
        except Refusal as refusal:
            if refusal.code != "store.test-damaged":
                raise


@contextmanager
def _at(line: Line) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        line.locate(refusal)
        raise
