"""The peak of points that come without a test, as `soillab curve` takes them."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated

from ...core.arithmetic import round_to
from ...core.fields import GrainDensity, Moisture, Number
from ...core.forms import Form
from ...core.objections import Objection, remark
from . import shape
from .peak import Peak, highest_point, open_side, top_of_curve
from .rules import air_voids

FEWEST = 5
DENSEST_GRAINS = Decimal("2.85")
WIDEST_GAP_PCT = Decimal(6)
"""The soil is not known, so these are the limits for the most forgiving one."""


class LoosePoint(Form):
    moisture_pct: Moisture
    dry_density: Annotated[Decimal, Number("g_cm3", least="0.05", most="8", usual=("0.8", "2.7"))]
    particle_density: GrainDensity | None = None


def peak_of(given: Sequence[LoosePoint], *, by_curve: bool) -> tuple[Peak, list[Objection]]:
    """Findings cite GOST 22733."""
    points = [(round_to(p.moisture_pct, "0.1"), round_to(p.dry_density, "0.01")) for p in given]
    grains = next((p.particle_density for p in given if p.particle_density), None)
    findings = list({repr(o): o for p in given for o in p.judge_values()}.values())
    if len(points) < FEWEST:
        findings.append(remark("4.4", "rule.too-few-points", count=len(points), fewest=FEWEST))
    if open_side(points):
        findings.append(remark("4.4", "rule.no-peak"))
    for number, (point, (moisture, density)) in enumerate(zip(given, points, strict=True), 1):
        findings += air_voids("8.5", number, moisture, density, point.particle_density or grains)
    numbered = (shape.Spot(number, *point) for number, point in enumerate(points, 1))
    spots = sorted(numbered, key=lambda spot: spot.moisture)
    if grains is None:
        findings += shape.beyond_any_grains("8.5", spots, DENSEST_GRAINS)
    findings += shape.second_hump("8.2", spots)
    findings += shape.gap("7.1", spots, WIDEST_GAP_PCT)
    return top_of_curve(points) if by_curve else highest_point(points), findings
