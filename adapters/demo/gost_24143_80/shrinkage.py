"""Made-up tests of shrinkage."""

from collections.abc import Iterator
from decimal import Decimal

from ....domain.core.message import say
from ..script import Story

GLASS_G = Decimal("31.60")
# The mass of the soil, its height and its mean diameter. Dry, it weighs 105 g.
INITIAL = ("147.00", "20.50", "71.50")
IN_DESICCATOR = (
    ("141.75", "20.05", "69.95"),
    ("136.50", "19.60", "68.30"),
    ("131.25", "19.10", "66.60"),
    ("126.00", "18.60", "64.80"),
    ("122.30", "18.40", "64.15"),
    ("120.20", "18.40", "64.10"),
)
IN_AIR = (
    ("114.45", "18.35", "64.05"),
    ("111.30", "18.35", "64.00"),
    ("109.70", "18.35", "63.95"),
    ("109.22", "18.35", "63.95"),
    ("109.21", "18.35", "63.95"),
)


def stories() -> Iterator[Story]:
    done = finished("401")
    done.wait(hours=26)
    yield from (done, _drying(), _paste())


def finished(sample: str) -> Story:
    story = _set_out(sample)
    for step, rows in (("air", IN_DESICCATOR), ("oven", IN_AIR)):
        for row in rows:
            story.wait(hours=12)
            story.do("measure", **_measured(*row))
        story.do(step)
    for hours, dry_g in ((5, "105.02"), (2, "105.00")):
        story.wait(hours=hours)
        story.do("dry-mass", mass_g=GLASS_G + Decimal(dry_g))
    story.do("finish", height_mm="18.30", diameter_mm="63.85;63.90;63.95")
    return story


def _drying() -> Story:
    story = _set_out("402")
    for row in IN_DESICCATOR[:3]:
        story.wait(hours=12)
        story.do("measure", **_measured(*row))
    story.wait(minutes=20)
    return story


def _paste() -> Story:
    story = _started("403", "remoulded")
    story.do("paste", moisture_pct=63)
    story.wait(hours=19)
    return story


def _started(sample: str, structure: str) -> Story:
    story = Story(
        "shrinkage",
        sample=sample,
        site=say("demo.site"),
        structure=structure,
        particle_density="2.73",
        liquid_limit_pct=56,
        plastic_limit_pct=26,
        grading=say("shrinkage.demo-grading"),
    )
    story.wait(minutes=20)
    return story


def _set_out(sample: str) -> Story:
    story = _started(sample, "natural")
    story.do("specimen", glass=sample[-1], glass_g=GLASS_G, **_measured(*INITIAL))
    return story


def _measured(soil_g: str, height_mm: str, diameter_mm: str) -> dict[str, object]:
    diameters = [Decimal(diameter_mm) + Decimal("0.05") * side for side in (-1, 0, 1)]
    return {"mass_g": GLASS_G + Decimal(soil_g), "height_mm": height_mm, "diameter_mm": diameters}
