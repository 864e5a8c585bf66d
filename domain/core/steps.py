"""What the steps of all methods have in common."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any, ClassVar, Literal, TypeAlias

from .fields import LABEL, Date, GrainDensity, Label, Line, Metres, Prose, Several
from .forms import Form
from .instrument import Instrument, InstrumentKind
from .objections import Objections, invalid
from .past import Constant, Past
from .reading import Readings

Station: TypeAlias = Literal["oven", "dials"]


class Step(Form):
    """One thing that a technician does and writes down."""

    name: ClassVar[str]
    fills: ClassVar[Mapping[InstrumentKind, Mapping[str, str]]] = {}
    """For a kind of instrument: the step's fields that naming one fills in, and from what."""
    station: ClassVar[Station | None] = None
    """Where it is done for many tests at once."""
    measured: ClassVar[tuple[str, ...]] = ()
    """The fields that are read there, in their order."""
    gross: ClassVar[tuple[str, ...]] = ()
    """The masses that include a tin, a ring or a mould."""
    fine: ClassVar[bool] = False
    """Its masses are wanted to 0.01 g."""

    equipment: Annotated[tuple[str, ...], Several(LABEL, 0, 20)] | None = None

    def judge_alone(self) -> Objections:
        """What can be said of the step's own fields, whatever came before."""
        return iter(())

    def constants(self, instruments: Sequence[Instrument]) -> Sequence[Constant]:
        """Its figures that the laboratory's earlier tests should have given too."""
        return ()

    @property
    def occupies(self) -> str | None:
        """The label of the tin that it puts into the oven."""
        return None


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

    @property
    def days_of_testing(self) -> tuple[date | None, date | None]:
        """The first and the last, as a paper journal gives them."""
        return None, None

    def judge_alone(self) -> Objections:
        top, bottom = self.depth_m, self.depth_to_m
        if top is not None and bottom is not None and bottom < top:
            yield invalid("rule.depths-reversed", "depth_to_m", top=top, bottom=bottom)


class Finish(Step):
    name = "finish"


class ReadOff(Step):
    """Keys of the result, as an engineer reads them from the graph. Each method adds its own."""

    name = "read-off"

    @property
    def figures(self) -> dict[str, Decimal]:
        return {name: value for name, value in self if isinstance(value, Decimal)}

    def judge_alone(self) -> Objections:
        if not self.figures:
            names = tuple(n for n, each in self.fields().items() if each.kind.name == "number")
            yield invalid("input.missing", names[0], names=names)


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
    past: Mapping[str, Past] = field(default_factory=dict)
    clocked: bool = False
    """Its time is that of the typing, which may have come long after the work."""
    together: bool = False
    in_use: Mapping[str, str] = field(default_factory=dict)
    readings: Readings = field(default_factory=dict)
    """Of the values that were read here, and have not been edited."""
    unattended: bool = False
    """An instrument recorded it by itself."""


def follows(at: datetime, earlier: datetime) -> Objections:
    """Times are typed to the minute, so order is judged to the minute."""
    if at < earlier.replace(second=0, microsecond=0):
        yield invalid("rule.before-previous", "at", at=at, earlier=earlier)
