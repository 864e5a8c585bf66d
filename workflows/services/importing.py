"""Bringing records in: all or nothing, and nothing twice. One test is in memory at a time."""

import pickle
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from ...domain.core.events import Event
from ...domain.core.message import Message, say
from ...domain.core.objections import Refusal, invalid, refuse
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
from .layouts import pointers_of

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
    unstored: Rehearsal | None = None
    """In a dry run, the test as it would be. A new one has no name."""


@dataclass(frozen=True)
class Tried:
    name: str
    tests: int
    notices: Sequence[Message] = ()
    refusal: Refusal | None = None


@dataclass(frozen=True)
class Done:
    imported: Sequence[Imported]
    notices: Sequence[Message]
    files: Sequence[Tried]
    """Where each was tried, whatever became of the others."""


class SomeUnread(Refusal):
    """Of a folder. Nothing was stored, and each file was tried."""

    files: Sequence[Tried] = ()


def import_files(
    context: Context,
    sources: Sequence[File | Upload],
    fields: Fields,
    encoding: str | None,
    progress: Progress = quiet,
    *,
    dry_run: bool = False,
    skip_unread: bool = False,
) -> Done:
    """Every line is judged before the write lock is taken, so the bench is kept waiting less."""
    store, tried, rehearsals = context.store, list[Tried](), list[Rehearsal]()
    settings, importer = settings_to_start(context), replace(context.metadata(), channel="import")
    zone_is_set, pointers = bool(settings_of(store).zone or context.given_zone), pointers_of(store)
    files = [each for source in sources for each in context.importers.files_in(source)]
    folders = [source for _, source in files] != list(sources)
    tries_each = folders or skip_unread or (dry_run and len(files) > 1)
    for file, (name, source) in enumerate(files):
        before, done = len(rehearsals), 0
        try:
            lines, found = context.importers.read_source(source, encoding, fields, pointers)
            _check_lengths(lines, MOST_TESTS - len(rehearsals))
            for own in _by_test(lines):
                test = _rehearsed(own, settings, importer, zone_is_set)
                rehearsals.append(
                    Rehearsal(file, zlib.compress(pickle.dumps((test.events, own)), 1))
                )
                share = (file + (done := done + len(own)) / len(lines)) / len(files)
                progress(round(2 * _STEPS * share), 3 * _STEPS)
            tried.append(Tried(name, len(rehearsals) - before, found))
        except Refusal as refusal:
            if not tries_each:
                raise
            del rehearsals[before:]
            tried.append(Tried(name, 0, refusal=refusal.with_traceback(None)))
            progress(2 * _STEPS * (file + 1) // len(files), 3 * _STEPS)
    if (unread := sum(each.refusal is not None for each in tried)) and not (dry_run or skip_unread):
        some = SomeUnread("invalid", invalid("file.some-unread", count=unread, total=len(tried)))
        some.files = tried
        raise some

    imported: list[Imported] = []
    taken: dict[int, set[str]] = {}  # Two tests of one file are never the same, however alike.
    with store.reading() if dry_run else store.writing():
        for rehearsal in rehearsals:
            of_the_file = taken.setdefault(rehearsal.file, set())
            events, own = rehearsal.unpacked()
            found_as = _compared(store, events, of_the_file)
            imported.append(
                replace(found_as, unstored=rehearsal)
                if dry_run
                else _store(store, found_as, events, own, settings, importer)
            )
            of_the_file.add(imported[-1].test)
            progress(2 * _STEPS + _STEPS * len(imported) // len(rehearsals), 3 * _STEPS)
    notices = [notice for each in tried for notice in each.notices]
    for each in (each for each in imported if each.resembles):
        other = each.resembles or ""
        would = say("notice.would-resemble", other=other)
        notices.append(would if dry_run else say("notice.resembles", test=each.test, other=other))
    return Done(imported, notices, tried if tries_each or dry_run else ())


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


def _compared(store: UnitOfWork, events: Sequence[Event], taken: set[str]) -> Imported:
    """What storing it would come to."""
    resembles = None
    for stored in _beginning_alike(store, events[0], taken):
        signed = partial(records.signature, transcribed=stored.transcribed)
        if any(signed(a) != signed(b) for a, b in zip(stored.events, events, strict=False)):
            resembles = stored.name
        else:
            known = stored.version >= len(events)
            return Imported(stored.name, "known" if known else "continued")
    return Imported("", "new", resembles)


def _store(
    store: UnitOfWork,
    found: Imported,
    events: Sequence[Event],
    lines: Sequence[Line],
    settings: Settings,
    importer: Metadata,
) -> Imported:
    name = found.test
    if found.outcome == "continued":
        stored = store.tests.get(name)
        _enact(stored, lines[stored.version :], settings, importer)
        store.tests.save(stored)
    elif found.outcome == "new":
        name = store.worklist.next_name(importer.here.today.year)
        store.tests.save(SoilTest.named(name, events))
    return replace(found, test=name)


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
