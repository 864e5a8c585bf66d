"""Of swelling and shrinkage: what decides a result, and how long the rest usually takes."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta

from ....domain.core.instrument import Instrument
from ....domain.standards.gost_24143_80.shrinkage.state import Shrinkage
from ....domain.standards.gost_24143_80.swell import tables
from ....domain.standards.gost_24143_80.swell.specimen import Specimen
from ....domain.standards.gost_24143_80.swell.state import Swelling
from ...engine.method import Explaining

DAY = timedelta(days=1)
USUAL_SETTLING, USUAL_SWELLING, USUAL_STAGE = DAY, 3 * DAY, 3 * DAY
USUAL_DRYING = (timedelta(hours=5), timedelta(hours=2))
_PROPERTIES = {"dry_density": "3.7", "void_ratio": "3.7", "moisture": "5.3", "dry_soil_g": "4.5"}
_SWELL = {
    **_PROPERTIES,
    **dict.fromkeys(("deformation_mm", "swell", "free_swell", "soaking_swell"), "5.1"),
    **dict.fromkeys(("swelling_pressure_mpa", "extrapolated"), "5.2"),
    **dict.fromkeys(("initial_moisture", "final_moisture"), "5.3"),
}
_SHRINKAGE = {
    **_PROPERTIES,
    **dict.fromkeys(("volume_cm3", "height_shrinkage", "diameter_shrinkage"), "5.3"),
    **{"volume_shrinkage": "5.3", "shrinkage_limit": "5.4", "dry_soil_g": "4.6"},
}


def _swell_decided_by(test: Swelling, key: str) -> Mapping[str, Sequence[str]]:
    """Any reading may be the last, or show that a dial has gone round."""
    if key == "final_moisture":
        return {"discard": (), "spilled": (), "dry-mass": ("tare_g", "constant")}
    return {
        **dict.fromkeys(("reading", "dial-reset", "discard"), ()),
        "specimen": ("dial_reversed", "equipment", "dial_mm", "height_mm"),
        "load": ("pressure_mpa", "correction_mm", "equipment"),
        "soak": ("correction_mm", "equipment", "specimen"),
    }


def _shrinkage_decided_by(test: Shrinkage, key: str) -> Mapping[str, Sequence[str]]:
    measured = ("specimen", "measure", "finish") if key == "shrinkage_limit" else ()
    return dict.fromkeys(("discard", "dry-mass", *measured), ())


SWELL_EXPLAINED: Explaining[Swelling] = Explaining(lambda test: _SWELL, _swell_decided_by)
SHRINKAGE_EXPLAINED: Explaining[Shrinkage] = Explaining(
    lambda test: _SHRINKAGE, _shrinkage_decided_by
)


def _until_drained(specimen: Specimen | None, *, loaded: bool) -> list[timedelta]:
    if specimen is None or specimen.phase == "mounted":
        return [*[USUAL_SETTLING] * loaded, USUAL_SWELLING]
    usual = {"loaded": USUAL_SETTLING, "soaking": USUAL_SWELLING}.get(specimen.phase)
    if usual is None:
        return []
    left = max(usual - (specimen.latest_at - specimen.stage.at), tables.STABLE_FOR)
    return [*[left] * (not specimen.stable), *[USUAL_SWELLING] * (specimen.phase == "loaded")]


def swell_waits(test: Swelling | None, phase: str, *, loaded: bool) -> Sequence[timedelta]:
    """Those of the twin that has furthest to go."""
    specimens: list[Specimen | None] = list(test.kept) if test else []
    specimens += [None] * (test is None or not test.kept or bool(loaded and test.plan.vacant))
    each = [
        [*_until_drained(own, loaded=loaded), *USUAL_DRYING[_weighings_made(own) :]]
        for own in specimens
    ]
    return max(each, key=lambda waits: sum(waits, timedelta(0)))


def _weighings_made(specimen: Specimen | None) -> int:
    """The one that is now waited for counts as made: its time is the prompt's own."""
    if specimen is None or specimen.drying is None:
        return 0
    return 1 + len(specimen.drying.weighings)


def oedometers(test: Swelling) -> Iterator[tuple[Instrument | None, Sequence[timedelta]]]:
    for specimen in test.kept:
        if specimen.drain is None:
            yield specimen.device, _until_drained(specimen, loaded=True)


def shrinkage_waits(test: Shrinkage | None, phase: str) -> Iterator[timedelta]:
    specimen = test.specimen if test else None
    if specimen is None:
        yield from [DAY] * bool(test and test.start.remoulded and not test.paste_ready_at)
        yield from (USUAL_STAGE, USUAL_STAGE, *USUAL_DRYING)
    elif specimen.drying is None:
        left = max(USUAL_STAGE - (specimen.latest_at - specimen.stage_began), DAY)
        yield from [left] * (not specimen.stage_complete)
        yield from (*[USUAL_STAGE] * (specimen.aired_at is None), *USUAL_DRYING)
    elif not specimen.weighings:
        yield USUAL_DRYING[1]
