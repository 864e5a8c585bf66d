"""Swelling as the AGS4 group CONG, and shrinkage as LSLT."""

from functools import partial

from ...models.values import Values
from ...report.ags import AgsGroups, Rows, common, shifted
from ...report.model import TestReport
from ...translator import Translator


def _before(report: TestReport, specimen: object = None) -> Values:
    found = (each for each in report.document["properties"] if each["when"] == "before")
    return next((each for each in found if specimen in (None, each["specimen"])), {})


def _swelling(kind: str, report: TestReport, words: Translator) -> Rows:
    """A row for the test's result, then one for each specimen."""
    start, result = report.document["start"], report.document["result"] or {}
    soil = {
        "CONG_COND": {"natural": "UNDISTURBED", "remoulded": "REMOULDED"}.get(
            start.get("structure", "")
        ),
        "CONG_PDEN": start.get("particle_density"),
    }
    remarks = ["Result of the test; its specimens follow"]
    remarks += ["Swelling pressure found by extending the curve"] * bool(result.get("extrapolated"))
    whole = {
        "CONG_TYPE": kind,
        "CONG_MCF": shifted(result.get("final_moisture"), 2),
        "CONG_SPRS": shifted(result.get("swelling_pressure_mpa"), 3),
        "CONG_SATH": shifted(result.get("free_swell"), 2),
    }
    yield "CONG", common(report, words, "CONG", *remarks) | soil | whole
    for point in report.document["points"]:
        before, pressure = _before(report, point["specimen"]), shifted(point.get("pressure_mpa"), 3)
        load = "Free swell" if pressure is None else f"Swell under {pressure:f} kPa"
        specimen = {
            "SPEC_REF": f"{report.test.name}/{point['specimen']}",
            "CONG_TYPE": "SWELL",
            "CONG_SDIA": shifted(before.get("diameter_cm"), 1),
            "CONG_HIGT": shifted(before.get("height_cm"), 1),
            "CONG_MCI": shifted(point.get("initial_moisture"), 2),
            "CONG_MCF": shifted(point.get("final_moisture"), 2),
            "CONG_BDEN": before.get("density"),
            "CONG_DDEN": before.get("dry_density"),
            "CONG_SATH": shifted(point.get("swell"), 2),
            "CONG_IVR": before.get("void_ratio"),
            "CONG_DEV": None,
        }
        yield "CONG", common(report, words, "CONG", load) | soil | specimen


def _shrinkage(report: TestReport, words: Translator) -> Rows:
    result, before = report.document["result"] or {}, _before(report)
    remarks = (
        f"Shrinkage in {measure} {share:f} %"
        for measure in ("height", "diameter", "volume")
        if (share := shifted(result.get(f"{measure}_shrinkage"), 2)) is not None
    )
    figures = {
        "LSLT_SLIM": shifted(result.get("shrinkage_limit"), 2),
        "LSLT_IDEN": before.get("density"),
        "LSLT_MCI": shifted(before.get("moisture"), 2),
    }
    yield "LSLT", common(report, words, "LSLT", *remarks) | figures


# The dictionary suggests two significant figures for CONG_SPRS and LSLT_SLIM. A file
# declares its own types, and ours keep the figure as issued.
_CONG = {
    "CONG": "CONG_TYPE:PA CONG_COND:PA CONG_SDIA:2DP:mm CONG_HIGT:2DP:mm CONG_MCI:X:%"
    " CONG_MCF:X:% CONG_BDEN:2DP:Mg/m3 CONG_DDEN:2DP:Mg/m3 CONG_PDEN:XN:Mg/m3 CONG_SPRS:0DP:kPa"
    " CONG_SATH:1DP:% CONG_IVR:3DP CONG_REM:X CONG_METH:X CONG_LAB:X TEST_STAT:X CONG_DEV:X",
}
_LSLT = {
    "LSLT": "LSLT_SLIM:1DP:% LSLT_IDEN:2DP:Mg/m3 LSLT_MCI:X:% LSLT_REM:X LSLT_METH:X"
    " LSLT_LAB:X TEST_STAT:X LSLT_DEV:X",
}
_CODES = {
    "CONG_TYPE": {
        "SWELL": "Measurement of swelling",
        "SWELLPRESS": "Measurement of swelling pressure",
    },
    "CONG_COND": {"REMOULDED": "Remoulded", "UNDISTURBED": "Undisturbed"},
}
FREE_SWELL = AgsGroups(_CONG, _CODES, partial(_swelling, "SWELL"))
SWELL_UNDER_LOAD = AgsGroups(_CONG, _CODES, partial(_swelling, "SWELLPRESS"))
SHRINKAGE = AgsGroups(_LSLT, {}, _shrinkage)
