"""What the steps of all methods have in common."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Annotated, Any, ClassVar

from .equipment.instrument import Instrument, InstrumentKind
from .fields import LABEL, Date, GrainDensity, Label, Line, Metres, Prose, Several
from .forms import Form
from .objections import Objections, invalid


class Step(Form):
    """One thing that a technician does and writes down."""

    name: ClassVar[str]
    fills: ClassVar[Mapping[InstrumentKind, Mapping[str, str]]] = {}
    """For a kind of instrument: the step's fields that naming one fills in, and from what."""

    equipment: Annotated[tuple[str, ...], Several(LABEL, 0, 20)] | None = None

    def judge_alone(self) -> Objections:
        """What can be said of the step's own fields, whatever came before."""
        return iter(())


class Start(Step):
    name = "start"
    sample: Label
    site: Line | None = None
    structure_name: Line | None = None
    location: Line | None = None
    depth_m: Metres | None = None
    depth_to_m: Metres | None = None
    layer_thickness_m: Metres | None = None
    sampled_on: Date | None = None
    customer: Line | None = None
    description: Prose | None = None
    particle_density: GrainDensity | None = None

    def judge_alone(self) -> Objections:
        top, bottom = self.depth_m, self.depth_to_m
        if top is not None and bottom is not None and bottom < top:
            yield invalid("rule.depths-reversed", "depth_to_m", top=top, bottom=bottom)


class Finish(Step):
    name = "finish"


@dataclass(frozen=True, slots=True)
class Entry:
    """A step in its place in a test, with any corrections applied."""

    version: int
    step: Step
    at: datetime
    deviation: str | None = None
    instruments: tuple[Instrument, ...] = ()
    typed: Mapping[str, Any] = field(default_factory=dict)
    """The step's fields without those that the register filled in."""


def follows(at: datetime, earlier: datetime) -> Objections:
    """Times are typed to the minute, so order is judged to the minute."""
    if at < earlier.replace(second=0, microsecond=0):
        yield invalid("rule.before-previous", "at", at=at, earlier=earlier)
