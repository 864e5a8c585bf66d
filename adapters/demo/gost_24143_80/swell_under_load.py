"""Made-up tests of swell under load."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from ..script import Story
from .free_swell import COURSE, dial, started


class Twin(NamedTuple):
    pressure_mpa: str
    correction_mm: str
    settled_mm: str
    """The dial when it is soaked. It starts from 3.00."""
    rise_mm: str
    drained_g: str
    height_mm: str


TWINS = (
    Twin("0.0025", "-0.01", "2.99", "1.95", "408.10", "26.95"),
    Twin("0.025", "-0.04", "2.93", "1.33", "404.30", "26.30"),
    Twin("0.05", "-0.06", "2.88", "0.91", "401.60", "25.85"),
    Twin("0.1", "-0.09", "2.79", "0.42", "398.30", "25.30"),
)


def stories() -> Iterator[Story]:
    finished = _soaked("311", COURSE)
    finished.wait(minutes=10)
    for number, twin in enumerate(TWINS, start=1):
        finished.do("drain", specimen=number, mass_g=twin.drained_g, height_mm=twin.height_mm)
    finished.wait(hours=16)
    for number in range(1, len(TWINS) + 1):
        finished.do("dry-mass", specimen=number, mass_g="334.20", temperature_c=105, constant=True)
    finished.do("finish")
    finished.wait(hours=20)
    readings_due = _soaked("312", COURSE[:2])
    readings_due.wait(minutes=21)
    yield from (finished, readings_due)


def _soaked(sample: str, workflow: Sequence[tuple[int, str]]) -> Story:
    story = started("swell-under-load", sample)
    sizes = {"diameter_mm": "87.5", "height_mm": "25.0", "ring_height_mm": "25.0"}
    for number, twin in enumerate(TWINS, start=1):
        masses = {"ring_g": "100.40", "mass_g": "384.90"}
        story.do("specimen", specimen=number, dial_mm="3.00;4.00", **masses, **sizes)
        pressure, m = twin.pressure_mpa, twin.correction_mm
        story.do("load", specimen=number, pressure_mpa=pressure, correction_mm=m)
    for hours in (6, 17):
        _read(story, 60 * hours, "0")
    for number in range(1, len(TWINS) + 1):
        story.do("soak", specimen=number)
    for minutes, share in workflow:
        _read(story, minutes, share)
    return story


def _read(story: Story, minutes: int, share: str) -> None:
    story.wait(minutes=minutes)
    for number, twin in enumerate(TWINS, start=1):
        first = dial(twin.settled_mm, twin.rise_mm, share)
        story.do("reading", specimen=number, dial_mm=[first, first + Decimal(1)])
