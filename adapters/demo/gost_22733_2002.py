"""Made-up tests of standard compaction."""

from collections.abc import Iterator
from decimal import Decimal

from ...domain.core.message import say
from .script import Story

MOULD_G = 2140
# The target moisture, and the mass of the compacted soil.
LOAM = ((8, 1868), (10, 1971), (12, 2066), (14, 2118), (16, 2104), (18, 2075))


def stories() -> Iterator[Story]:
    yield from (_finished(), _in_the_oven(), _due(), _waiting())


def _finished() -> Story:
    story = _sieved("101", "light-loam", hot=True)
    story.do("mould", mass_g=MOULD_G, volume_cm3=1000)
    _air_dry(story)
    tins: dict[str, Decimal] = {}
    for point, (target, soil_g) in enumerate(LOAM, start=1):
        story.do("wet", target_pct=target)
        story.wait(minutes=35 if point > 1 else 14 * 60)
        _compact(story)
        if point == 3:
            slip = story.do("weigh", mass_g=MOULD_G + soil_g + 54)
            story.wait(minutes=1)
            story.correct(slip, say("demo.digits-swapped"), mass_g=MOULD_G + soil_g)
        else:
            story.do("weigh", mass_g=MOULD_G + soil_g)
        tins |= _fill_tins(story, point, target)
    story.wait(hours=16)
    for tin, dry_g in tins.items():
        story.do("tin-dry", tin=tin, dry_g=dry_g, constant=True)
    story.do("finish")
    story.do("submit")
    story.wait(hours=20)
    return story


def plain(sample: str, soil: str, drier_by: int, denser_by_g: int) -> Story:
    """One in which nothing goes wrong, with the same curve moved."""
    story = _sieved(sample, soil)
    story.do("mould", mass_g=MOULD_G, volume_cm3=1000)
    _air_dry(story)
    for point, (target, soil_g) in enumerate(LOAM):
        story.do("wet", target_pct=target - drier_by)
        story.wait(minutes=35 if point else 14 * 60)
        _compact(story)
        story.do("weigh", mass_g=MOULD_G + soil_g + denser_by_g)
        story.do("moisture", moisture_pct=target - drier_by + Decimal("0.1") * (denser_by_g % 3))
    story.do("finish")
    return story


def _in_the_oven() -> Story:
    story = _sieved("102", "sandy-loam")
    story.do("tin", tin="7", empty_g="20.45", wet_g="51.20")
    story.wait(hours=6, minutes=20)
    return story


def _due() -> Story:
    story = _sieved("103", "fine-sand")
    _air_dry(story)
    story.do("wet", target_pct=6)
    story.do("mould", mass_g=MOULD_G, volume_cm3=1000)
    story.wait(hours=2, minutes=2)
    return story


def _waiting() -> Story:
    story = _sieved("104", "clay")
    _air_dry(story)
    story.do("wet", target_pct=11)
    story.do("mould", mass_g=MOULD_G, volume_cm3=1000)
    story.wait(hours=8)
    story.remind(say("demo.reminder"), hours=1.5)
    story.wait(minutes=40)
    return story


def _sieved(sample: str, soil: str, *, hot: bool = False) -> Story:
    site = say("demo.site")
    story = Story(
        "standard-compaction", sample=sample, site=site, soil=soil, particle_density="2.70"
    )
    story.wait(minutes=5)
    story.do("receive", mass_g=11400, has_over_10mm=True)
    story.wait(hours=23)
    if hot:
        story.do("dry", temperature_c=65, deviation=say("demo.oven-ran-hot"))
    else:
        story.do("dry", temperature_c=50)
    story.wait(minutes=30)
    story.do("sieve", total_g=10250, on_10_g=720)
    story.do("coarse", moisture_pct="0.5", density="2.64")
    story.wait(minutes=10)
    return story


def _air_dry(story: Story) -> None:
    story.do("moisture", moisture_pct="2.4")
    story.wait(minutes=10)


def _compact(story: Story) -> None:
    for _ in range(3):
        story.do("layer", blows=40)
        story.wait(minutes=3)
    story.do("trim", excess_mm=5)
    story.wait(minutes=2)


def _fill_tins(story: Story, point: int, target: int) -> dict[str, Decimal]:
    """Returns what each tin will weigh when dry: 30 g of soil more than when empty."""
    dry = {}
    for place in range(3):
        tin, empty_g = f"{point}{place + 1}", Decimal("20.15") + Decimal("0.37") * (point + place)
        water_g = Decimal("0.30") * target + Decimal("0.04") * place
        dry[tin] = empty_g + 30
        story.wait(minutes=1)
        story.do("tin", tin=tin, empty_g=empty_g, wet_g=dry[tin] + water_g)
    story.wait(minutes=5)
    return dry
