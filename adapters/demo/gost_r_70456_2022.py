"""Made-up tests by the modified Proctor method."""

from collections.abc import Iterator
from decimal import Decimal

from ...domain.core.message import say
from .script import Story

MOULD_G = 7640
TRAY_G, DRY_SAMPLE_G = 212, 800
# The water, the mass of a layer, and the compacted mix. A point without one stood too high.
MIX = (
    ("3", 1030, 4835),
    ("4.5", 1210, None),
    ("4.5", 1070, 5025),
    ("6", 1100, 5153),
    ("7.5", 1090, 5111),
    ("9", 1070, 5026),
)


def stories() -> Iterator[Story]:
    yield from (_finished(), _side_by_side())


def _finished() -> Story:
    story = _received("201", "stone-mix", 96400)
    story.do("grade", total_g=12000, on_63_g=0, on_45_g=590, on_31_5_g=1210, on_16_g=2480)
    story.wait(hours=20)
    story.do("dry", temperature_c=110, room_c=22)
    story.wait(minutes=40)
    story.do("sieve", total_g=81500, retained_g=12470)
    story.do("coarse", density="2.69")
    story.do("mould", mass_g=MOULD_G, volume_cm3="2120.6")
    for point, (water_pct, layer_g, mix_g) in enumerate(MIX, start=1):
        story.do("wet", portion_g=5900, target_pct=water_pct)
        story.wait(minutes=18)
        for layer in range(5):
            story.do("layer", mass_g=layer_g + 4 * layer, blows=56)
            story.wait(minutes=3)
        story.do("trim", excess_mm="7;9;8" if mix_g else "23;26;24")
        story.wait(minutes=2)
        if mix_g:
            story.do("weigh", mass_g=MOULD_G + mix_g)
            wet_g = DRY_SAMPLE_G * (1 + Decimal(water_pct) / 100)
            story.do("tin", tin=f"T{point}", empty_g=TRAY_G, wet_g=TRAY_G + wet_g)
    story.wait(hours=17)
    for point, (_, _, mix_g) in enumerate(MIX, start=1):
        if mix_g:
            story.do("tin-dry", tin=f"T{point}", dry_g=TRAY_G + DRY_SAMPLE_G, constant=True)
    story.do("finish")
    story.wait(hours=5)
    return story


def _side_by_side() -> Story:
    """Five portions of a sand: one is in its window, and four still cure."""
    story = _received("202", "medium-sand", 31200)
    story.do("grade", passing_16_pct=100, passing_31_5_pct=100, passing_63_pct=100)
    story.wait(hours=21)
    story.do("dry", temperature_c=108, room_c=21)
    story.do("mould", mass_g=3410, volume_cm3="942.5")
    for water_pct in (4, 6, 8, 10, 12):
        story.wait(minutes=30)
        story.do("wet", portion_g=2450, target_pct=water_pct)
    story.wait(minutes=4)
    return story


def _received(sample: str, soil: str, mass_g: int) -> Story:
    site = say("demo.site")
    story = Story("modified-proctor", sample=sample, site=site, soil=soil, particle_density="2.72")
    story.wait(minutes=5)
    story.do("receive", mass_g=mass_g, increments=6)
    story.wait(minutes=45)
    return story
