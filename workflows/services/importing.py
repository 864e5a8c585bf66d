"""Bringing records in: all or nothing, and nothing twice."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Literal

from ...domain.core.message import Message, say
from ...domain.core.objections import Refusal, refuse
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


@dataclass
class Rehearsal:
    """A test that has passed every rule, and is not yet stored."""

    test: SoilTest
    lines: list[Line] = field(default_factory=list)


@dataclass(frozen=True)
class Imported:
    test: SoilTest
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
    read = [context.importers.read_source(source, encoding, fields) for source in sources]
    files, store = [lines for lines, _ in read], context.store
    settings, importer = settings_to_start(context), replace(context.metadata(), channel="import")
    zone_is_set = bool(settings_of(store).zone or context.given_zone)
    for lines in files:
        _check_lengths(lines)
    total, done = 2 * sum(map(len, files)), 0
    rehearsed: list[list[Rehearsal]] = []
    for lines in files:
        rehearsals: list[Rehearsal] = []
        for line in lines:
            with _at(line):
                if line.values["step"] == "start":
                    test = records.begin(line, settings, importer, zone_is_set)
                    rehearsals.append(Rehearsal(test))
                elif rehearsals:
                    records.enact(rehearsals[-1].test, line, importer)
                else:
                    raise refuse("file.no-start")
            rehearsals[-1].lines.append(line)
            progress(done := done + 1, total)
        rehearsed.append(rehearsals)

    imported: list[Imported] = []
    with store.writing():
        for rehearsals in rehearsed:
            # Two tests of one file are never the same test, however alike.
            taken: set[str] = set()
            for rehearsal in rehearsals:
                imported.append(_store(store, rehearsal, importer, taken))
                taken.add(imported[-1].test.name)
                progress(done := done + len(rehearsal.lines), total)
    notices = [notice for _, found in read for notice in found]
    notices += (
        say("notice.resembles", test=i.test.name, other=i.resembles)
        for i in imported
        if i.resembles
    )
    return imported, notices


def _check_lengths(lines: Sequence[Line]) -> None:
    """Refuses an overlong test before the work of judging it."""
    length = 0
    for line in lines:
        length = 1 if line.values["step"] == "start" else length + 1
        if length > MOST_EVENTS:
            with _at(line):
                raise refuse("test.too-many-events", most=MOST_EVENTS)


def _store(
    store: UnitOfWork, rehearsal: Rehearsal, importer: Metadata, taken: set[str]
) -> Imported:
    new, resembles = rehearsal.test, None
    for name in store.worklist.beginning_alike(records.signature(new.started)):
        if name in taken:
            continue
        stored = store.tests.get(name)
        pairs = zip(stored.events, new.events, strict=False)
        if any(records.signature(ours) != records.signature(theirs) for ours, theirs in pairs):
            resembles = name
        elif stored.version >= new.version:
            return Imported(stored, "known")
        else:
            for line in rehearsal.lines[stored.version :]:
                with _at(line):
                    records.enact(stored, line, importer)
            store.tests.save(stored)
            return Imported(stored, "continued")
    new.rename(store.worklist.next_name(importer.here.today.year))
    store.tests.save(new)
    return Imported(new, "new", resembles)


@contextmanager
def _at(line: Line) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        line.locate(refusal)
        raise
