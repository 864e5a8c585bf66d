"""The points, the result, the graph and the physical properties of a shrinkage test."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import chain

from ....core.arithmetic import round_to
from ....core.message import Message, say
from ....core.outcome import Figures, Graph, Pair, Plotted
from ....core.working import found, untraced
from ..clay.properties import row
from .limit import point_on
from .specimen import Specimen
from .state import Shrinkage

SHRINKAGES = ("height_shrinkage", "diameter_shrinkage", "volume_shrinkage")
READS_WITHIN = Decimal("0.03")
"""The bend is rounded over about this much moisture on either side of the tangents' crossing."""


def curve(specimen: Specimen) -> list[Pair]:
    """V against W. It is empty until the dry mass is known."""
    pairs = ((specimen.moisture(each), each.size.volume_cm3) for each in specimen.journal)
    return [(moisture, volume) for moisture, volume in pairs if moisture is not None]


def points(test: Shrinkage) -> list[Figures]:
    specimen = test.specimen
    if specimen is None:
        return []
    return [
        {
            "stage": None if test.transcribed else each.stage.value,
            "mass_g": each.mass_g,
            "moisture": specimen.moisture(each),
            "volume_cm3": each.size.volume_cm3,
        }
        for each in specimen.journal
    ]


def result(test: Shrinkage, read: Mapping[str, Decimal] | None = None) -> Figures | None:
    """Before the final size, this is the shrinkage so far."""
    specimen = test.specimen
    if specimen is None or len(specimen.journal) < 2:
        return None
    branches = test.fit(untraced(pairs := curve(specimen)))
    limit = found(
        "shrinkage_limit", branches.limit if branches else None, "tangents", chain(*pairs)
    )
    limit = read_mark(test, read)[0] if read else limit
    shrinkages = zip(SHRINKAGES, specimen.shrinkage(specimen.journal[-1].size), strict=True)
    return {**dict(shrinkages), "shrinkage_limit": limit}


def graph(test: Shrinkage) -> Graph | None:
    """Appendix 7. Each line is drawn over its own points, and on to the limit."""
    pairs = curve(test.specimen) if test.specimen else []
    if not pairs:
        return None
    lines, mark = {}, None
    if branches := test.fit(pairs):
        limit = branches.limit
        for name, line, span in (
            ("wet-branch", branches.wet, branches.wet_span),
            ("dry-branch", branches.dry, branches.dry_span),
        ):
            reach = span if limit is None else (*span, limit)
            lines[name] = [point_on(line, min(reach)), point_on(line, max(reach))]
        mark = None if limit is None else point_on(branches.dry, limit)
    return Graph("moisture", "volume_cm3", pairs, lines, mark)


def plotted(test: Shrinkage) -> list[Plotted]:
    journal = test.specimen.journal if test.specimen else []
    pairs = curve(test.specimen) if test.specimen else []
    return [Plotted(pair, [each.version]) for pair, each in zip(pairs, journal, strict=False)]


def read_mark(test: Shrinkage, read: Mapping[str, Decimal]) -> Pair:
    """On the broken line through the points."""
    moisture, pairs = round_to(read["shrinkage_limit"], "0.001"), [p.at for p in plotted(test)]
    low = max((p for p in pairs if p[0] <= moisture), default=min(pairs))
    high = min((p for p in pairs if p[0] >= moisture), default=max(pairs))
    share = (moisture - low[0]) / (high[0] - low[0]) if high[0] > low[0] else 0
    return moisture, round_to(low[1] + (high[1] - low[1]) * share, "0.01")


def misread(test: Shrinkage, read: Mapping[str, Decimal]) -> Message | None:
    moisture, branches = read_mark(test, read)[0], test.fit([p.at for p in plotted(test)])
    if branches is None or branches.limit is None:
        return say("doubt.limit-without-a-bend", moisture=moisture)
    if abs(moisture - branches.limit) > READS_WITHIN:
        return say("doubt.limit-misread", moisture=moisture, limit=branches.limit)
    return None


def properties(test: Shrinkage) -> list[Figures]:
    specimen = test.specimen
    if specimen is None:
        return []
    return [_properties(test, specimen, after) for after in (False, True)]


def _properties(test: Shrinkage, specimen: Specimen, after: bool) -> Figures:
    measured = specimen.final if after else specimen.initial
    tare_g = specimen.tare_g if after else specimen.glass_g
    return row(
        test.start,
        specimen.number,
        "after" if after else "before",
        gross_g=measured.mass_g + tare_g if measured else None,
        tare_g=tare_g,
        height_mm=measured.size.height_mm if measured else None,
        diameter_mm=measured.size.diameter_mm if measured else None,
        volume_cm3=measured.size.volume_cm3 if measured else None,
        dry_g=specimen.dry_g,
    )
