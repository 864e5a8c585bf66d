"""Made-up tests of free swell."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from ....domain.core.arithmetic import round_to
from ....domain.core.message import say
from ..script import Story

# Minutes since the reading before, and the share of the whole swell that is reached by then.
COURSE = (
    *zip((5, 5, 20, 30), ("0.04", "0.07", "0.15", "0.25"), strict=True),
    *((120, share) for share in ("0.45", "0.60", "0.71", "0.79")),
    *((480, share) for share in ("0.94", "1", "1", "1")),
)


def stories() -> Iterator[Story]:
    done = finished("301")
    done.wait(hours=22)
    swelling = _soaked("302", COURSE[:3])
    swelling.wait(minutes=18)
    missed = _soaked("305", COURSE[:1])
    missed.wait(hours=24 * 5)
    yield from (done, swelling, missed)


def finished(sample: str, swell_mm: str = "0.94") -> Story:
    story, more_mm = _soaked(sample, COURSE, swell_mm), Decimal(swell_mm) - Decimal("0.94")
    story.wait(minutes=10)
    drained_g = round_to(Decimal("93.40") + Decimal("2.5") * more_mm, "0.01")
    story.do("drain", mass_g=drained_g, height_mm=Decimal("10.95") + more_mm)
    for hours, mass_g in ((5, "80.12"), (2, "80.11")):
        story.wait(hours=hours)
        story.do("dry-mass", mass_g=mass_g, temperature_c=105)
    story.do("finish")
    return story


def started(method: str, sample: str, **fields: object) -> Story:
    story = Story(
        method,
        sample=sample,
        site=say("demo.site"),
        structure="natural",
        liquid=say("swell.demo-liquid"),
        grading=say("swell.demo-grading"),
        particle_density="2.73",
        liquid_limit_pct=56,
        plastic_limit_pct=26,
        **fields,
    )
    story.wait(minutes=20)
    return story


def dial(start_mm: str | Decimal, whole_mm: str | Decimal, share: str) -> Decimal:
    return round_to(Decimal(start_mm) + Decimal(whole_mm) * Decimal(share), "0.01")


def _soaked(sample: str, workflow: Sequence[tuple[int, str]], swell_mm: str = "0.94") -> Story:
    story = started("free-swell", sample)
    sizes = {"diameter_mm": "56.5", "height_mm": "10.0", "ring_height_mm": "20.0"}
    story.do("specimen", ring_g="40.85", mass_g="88.60", dial_mm="2.00", **sizes)
    story.wait(minutes=10)
    story.do("soak", correction_mm="0.05")
    for minutes, share in workflow:
        story.wait(minutes=minutes)
        story.do("reading", dial_mm=dial("2.05", swell_mm, share))
    return story
