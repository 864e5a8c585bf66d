"""The points, the result, the graph and the physical properties of a shrinkage test."""

from ..clay.properties import row
from ..outcome import Figures, Graph, Pair
from .limit import fit
from .specimen import Specimen
from .state import Shrinkage

SHRINKAGES = ("height_shrinkage", "diameter_shrinkage", "volume_shrinkage")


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
            "stage": each.stage.value,
            "mass_g": each.mass_g,
            "moisture": specimen.moisture(each),
            "volume_cm3": each.size.volume_cm3,
        }
        for each in specimen.journal
    ]


def result(test: Shrinkage) -> Figures | None:
    """Before the final size, this is the shrinkage so far."""
    specimen = test.specimen
    if specimen is None or len(specimen.journal) < 2:
        return None
    branches = fit(curve(specimen))
    shrinkages = zip(SHRINKAGES, specimen.shrinkage(specimen.journal[-1].size), strict=True)
    return {**dict(shrinkages), "shrinkage_limit": branches.limit if branches else None}


def graph(test: Shrinkage) -> Graph | None:
    """Appendix 7. Each line is drawn over its own points, and on to the limit."""
    pairs = curve(test.specimen) if test.specimen else []
    if not pairs:
        return None
    lines, mark = {}, None
    if branches := fit(pairs):
        limit = branches.limit
        for name, line, span in (
            ("wet-branch", branches.wet, branches.wet_span),
            ("dry-branch", branches.dry, branches.dry_span),
        ):
            reach = span if limit is None else (*span, limit)
            lines[name] = [line.point(min(reach)), line.point(max(reach))]
        mark = None if limit is None else branches.dry.point(limit)
    return Graph("moisture", "volume_cm3", pairs, lines, mark)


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
