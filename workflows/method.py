"""Everything that the engine needs to know about a method."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, Generic, TypeVar

from ..domain.objections import Objection
from ..domain.outcome import Figures, Graph
from ..domain.settings import Settings
from ..domain.steps import Entry, Start, Step
from .chart import Chart
from .prompts import Prompt, Timer

S = TypeVar("S")

TRANSCRIBING = "transcribing"
"""The phase in which a paper journal is typed in."""
EQUIPMENT_CLAUSES = {"22733": "5.9", "70456": "12", "24143": "3.2"}
"""Where each standard asks for verified equipment."""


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
    properties: Callable[[S], Sequence[Figures]] | None = None
    """The physical properties of each specimen, before and after."""
    side_charts: Mapping[str, Chart[Any]] = field(default_factory=dict)
    """The small machines that run beside the main one, such as a specimen's."""
    parallel: Callable[[Sequence[S]], Figures] | None = None
    unchecked_in_a_journal: Sequence[str] = ()

    @cached_property
    def step_named(self) -> Mapping[str, type[Step]]:
        return {step.name: step for step in self.steps}
