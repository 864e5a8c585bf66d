"""Bringing records in: all or nothing, and nothing twice."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from ..domain.objections import Refused, refuse
from ..domain.settings import Settings
from . import records
from .act import Act
from .aggregate import SoilTest
from .commands import MOST_EVENTS
from .ports import Store
from .records import Line

Progress: TypeAlias = Callable[[int, int], None]
"""Told how much is done, and of how much."""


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
    store: Store,
    files: Sequence[Sequence[Line]],
    settings: Settings,
    importer: Act,
    *,
    zone_is_set: bool,
    progress: Progress,
) -> list[Imported]:
    """Every line is judged before the write lock is taken, so the bench is kept waiting less."""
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
    return imported


def _check_lengths(lines: Sequence[Line]) -> None:
    """Refuses an overlong test before the work of judging it."""
    length = 0
    for line in lines:
        length = 1 if line.values["step"] == "start" else length + 1
        if length > MOST_EVENTS:
            with _at(line):
                raise refuse("test.too-many-events", most=MOST_EVENTS)


def _store(store: Store, rehearsal: Rehearsal, importer: Act, taken: set[str]) -> Imported:
    new, resembles = rehearsal.test, None
    for name in store.beginning_alike(records.signature(new.started)):
        if name in taken:
            continue
        stored = store.load(name)
        pairs = zip(stored.events, new.events, strict=False)
        if any(records.signature(ours) != records.signature(theirs) for ours, theirs in pairs):
            resembles = name
        elif stored.version >= new.version:
            return Imported(stored, "known")
        else:
            for line in rehearsal.lines[stored.version :]:
                with _at(line):
                    records.enact(stored, line, importer)
            store.save(stored)
            return Imported(stored, "continued")
    new.rename(store.next_name(importer.here.today.year))
    store.save(new)
    return Imported(new, "new", resembles)


@contextmanager
def _at(line: Line) -> Iterator[None]:
    try:
        yield
    except Refused as refused:
        line.locate(refused)
        raise
