"""Everything that the engine needs to know about a method."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from typing import Any, Generic, TypeVar

from ..domain.message import Message
from ..domain.objections import Objection
from ..domain.outcome import Figures, Graph, Pair, Plotted
from ..domain.settings import Settings
from ..domain.steps import Entry, ReadOff, Start, Step
from .chart import Chart
from .prompts import Prompt, Timer

S = TypeVar("S")

TRANSCRIBING = "transcribing"
"""The phase in which a paper journal is typed in."""
EQUIPMENT_CLAUSES = {"22733": "5.9", "70456": "12", "24143": "3.2"}
"""Where each standard asks for verified equipment."""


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


def _none(state: object) -> tuple[()]:
    return ()


@dataclass(frozen=True, eq=False)
class Method(Generic[S]):
    """`S` is the method's state. Only `apply` changes it."""

    name: str
    standard: str
    start: type[Start]
    steps: Sequence[type[Step]]
    chart: Chart[S]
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
    doubts: Callable[[S], Iterable[Objection]] = _none
    """Where the entries do not fit each other, or physics."""
    lapsed: Callable[[S], Collection[tuple[int, str]]] = _none
    """The findings of steps that no longer hold: a version, with a code, a severity or `*`."""
    plotted: Callable[[S], Sequence[Plotted]] = _none
    reading: GraphReading[S] | None = None
    follows_calendar: bool = False
    properties: Callable[[S], Sequence[Figures]] | None = None
    """The physical properties of each specimen, before and after."""
    side_charts: Mapping[str, Chart[Any]] = field(default_factory=dict)
    """The small machines that run beside the main one, such as a specimen's."""
    parallel: Callable[[Sequence[Mapping[str, Any]]], Figures] | None = None
    """From the results of parallel tests."""
    unchecked_in_a_journal: Sequence[str] = ()

    @cached_property
    def step_named(self) -> Mapping[str, type[Step]]:
        return {step.name: step for step in self.steps}
