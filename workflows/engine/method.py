"""Everything that the engine needs to know about a method."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any, Generic, TypeVar

from ...domain.core.edition import Edition
from ...domain.core.instrument import Instrument
from ...domain.core.message import Message
from ...domain.core.objections import Objection
from ...domain.core.outcome import Figures, Graph, Pair, Plotted
from ...domain.core.settings import Settings
from ...domain.core.steps import Entry, ReadOff, Start, Step
from .prompts import Prompt, Timer, Unattended
from .state_machine import StateMachine

S = TypeVar("S")

TRANSCRIBING = "transcribing"
"""The phase in which a paper journal is typed in."""


@dataclass(frozen=True)
class PaperJournal:
    """How a method's journal is typed in from paper."""

    title: str
    """The key of its wording."""
    named_by: str
    """A pattern for the words by which a sheet names the method."""
    lines: Sequence[str]
    """The blank journal's own lines above the table."""
    unchecked: Sequence[str]
    """The clauses that a journal has no entries for."""
    captions: Mapping[str, str] = field(default_factory=dict)
    """Patterns for the captions of the fields that only this method has."""
    hinted_by: str = ""
    """A pattern for words that point to the method where none is named."""
    timed: bool = False
    """It has readings with their times, and goes through the method's own steps. Otherwise it is
    a compaction table, a row a tin."""


@dataclass(frozen=True)
class GraphReading(Generic[S]):
    """What follows when an engineer reads keys of the result off the graph."""

    step: type[ReadOff]
    axes: tuple[str | None, str | None]
    """The keys that a place on the graph gives."""
    result: Callable[[S, Mapping[str, Decimal]], Figures | None]
    mark: Callable[[S, Mapping[str, Decimal]], Pair]
    misfit: Callable[[S, Mapping[str, Decimal]], Message | None]
    """Why the points cannot support the reading, if they cannot."""


@dataclass(frozen=True)
class Explaining(Generic[S]):
    """What the working of a result cannot say of itself."""

    clauses: Callable[[S], Mapping[str, str]] = lambda state: {}
    """By the name of a figure."""
    decided_by: Callable[[S, str], Mapping[str, Sequence[str]]] = lambda state, key: {}
    """For a key of the result: by step, the fields that are in no formula but choose which values
    and which rule are used. With no fields, all that were typed."""


def _none(state: object) -> tuple[()]:
    return ()


@dataclass(frozen=True, eq=False)
class Method(Generic[S]):
    """`S` is the method's state. Only `apply` changes it."""

    name: str
    edition: Edition
    start: type[Start]
    steps: Sequence[type[Step]]
    machine: StateMachine[S]
    begin: Callable[[Any, Settings, datetime, bool], S]
    """From the start step, the settings, the time, and whether the test is transcribed."""
    judge: Callable[[S, Entry], Iterable[Objection]]
    apply: Callable[[S, Entry], None]
    review: Callable[[S], Iterable[Objection]]
    """Findings about the test as a whole."""
    prompts: Callable[[S, str], Iterable[Prompt]]
    timers: Callable[[S], Iterable[Timer]]
    points: Callable[[S], Sequence[Figures]]
    result: Callable[[S], Figures | None]
    graph: Callable[[S], Graph | None]
    following: Callable[[S, Prompt], Iterable[Prompt]] = lambda state, prompt: ()
    """The steps that make one piece of work with that prompt's, and share its form. An optional
    one is recorded only if it is filled in."""
    pieces: Callable[[S], Iterable[Sequence[type[Step]]]] = _none
    """Such pieces of work as blank forms, for a device that has no connection."""
    doubts: Callable[[S], Iterable[Objection]] = _none
    """Where the entries do not fit each other, or physics."""
    lapsed: Callable[[S], Collection[tuple[int, str]]] = _none
    """The findings of steps that no longer hold: a version, with a code, a severity or `*`."""
    plotted: Callable[[S], Sequence[Plotted]] = _none
    reading: GraphReading[S] | None = None
    follows_calendar: bool = False
    properties: Callable[[S], Sequence[Figures]] | None = None
    """The physical properties of each specimen, before and after."""
    side_machines: Mapping[str, StateMachine[Any]] = field(default_factory=dict)
    """The small machines that run beside the main one, such as a specimen's."""
    parallel: Callable[[Sequence[Mapping[str, Any]]], Figures] | None = None
    """From the results of parallel tests."""
    paper_journal: PaperJournal | None = None
    explaining: Explaining[S] = field(default_factory=Explaining)
    waits: Callable[[S | None, str], Iterable[timedelta]] = lambda state, phase: ()
    """Those that usually lie ahead of a test in that phase, or of one that is not yet started."""
    unattended: Callable[[S], Iterable[Unattended]] = _none
    devices: Callable[[S], Iterable[tuple[Instrument | None, Sequence[timedelta]]]] = _none
    """Each oedometer that a specimen is in, with the waits until it is usually free."""

    @property
    def standard(self) -> str:
        return self.edition.key

    @property
    def unchecked_in_a_journal(self) -> Sequence[str]:
        return self.paper_journal.unchecked if self.paper_journal else ()

    @property
    def journal_has_times(self) -> bool:
        return bool(self.paper_journal and self.paper_journal.timed)

    @cached_property
    def step_named(self) -> Mapping[str, type[Step]]:
        return {step.name: step for step in self.steps}
