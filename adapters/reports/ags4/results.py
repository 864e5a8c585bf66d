"""One test as rows of the groups that hold results. They are worded in English."""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import Any, TypeAlias

from ....projections import standing as standings
from ....projections.report.model import TestReport
from ...wording import Words

Fields: TypeAlias = dict[str, object]
Rows: TypeAlias = Iterator[tuple[str, Fields]]
Figures: TypeAlias = Mapping[str, Any]
ENGLISH = Words("en")


def standing(report: TestReport) -> str:
    test = report.test
    if test.cancelled:
        return "Cancelled"
    if report.draft:
        return "Running" if test.open else "Draft"
    return "Withdrawn" if report.stamp else "Approved"


def _result(report: TestReport) -> Figures:
    return report.document["result"] or {}


def _times(figure: str | None, power: int) -> Decimal | None:
    return None if figure is None else Decimal(figure).scaleb(power)


def _common(report: TestReport, group: str, *remarks: str) -> Fields:
    test, words = report.test, ENGLISH
    findings = standings.findings(test, words)
    deviations = (
        (f"Clause {each['clause']}: " if each["clause"] else "")
        + each["message"]
        + (f" Reason: {each['deviation']}" if each["deviation"] else "")
        for each in findings
    )
    issued = [] if report.draft else [f"Report {report.number}"]
    issued += (
        f"Read off the graph by {each['by']}: {', '.join(each['keys'])}"
        for each in report.document["read_off"]
    )
    method = words(f"method.{test.method.name}"), words(f"source.{test.method.standard}")
    return {
        "SPEC_REF": test.name,
        f"{group}_REM": "; ".join((*remarks, *issued, f"Seal {report.seal}")),
        f"{group}_METH": ", ".join(method),
        f"{group}_LAB": report.laboratory_name,
        "TEST_STAT": standing(report),
        f"{group}_DEV": " | ".join(deviations),
    }


def _compaction(report: TestReport) -> Rows:
    start, result = report.document["start"], _result(report)
    code, remarks = f"GOST{report.test.method.standard}", []
    if Decimal(result.get("coarse_pct") or 0):
        remarks.append(
            f"With {result['coarse_pct']} % of oversize particles: maximum dry density "
            f"{result['corrected_max_dry_density']} Mg/m3 at "
            f"{result['corrected_optimum_moisture_pct']} %"
        )
    if result.get("basis"):
        remarks.append("Peak read from " + ENGLISH(f"choice.{result['basis']}"))
    letter = "" if code == "GOST22733" else result.get("mould_type")
    keys: Fields = {"SPEC_REF": report.test.name, "CMPG_TESN": "1"}
    general = {
        "SPEC_DESC": ENGLISH(f"choice.{start['soil']}"),
        "CMPG_TYPE": code,
        "CMPG_MOLD": None if letter is None else code + letter,
        "CMPG_PDEN": start.get("particle_density"),
        "CMPG_MAXD": result.get("max_dry_density"),
        "CMPG_MCOP": result.get("optimum_moisture_pct"),
        "CMPG_STYP": start.get("binder") and f"{start['binder']} binder",
    }
    yield "CMPG", keys | general | _common(report, "CMPG", *remarks)
    for point in report.document["points"]:
        measured = {"CMPT_MC": point["moisture_pct"], "CMPT_DDEN": point["dry_density"]}
        yield "CMPT", keys | {"CMPT_TESN": point["point"]} | measured


def _before(report: TestReport, specimen: object = None) -> Figures:
    found = (each for each in report.document["properties"] if each["when"] == "before")
    return next((each for each in found if specimen in (None, each["specimen"])), {})


def _swelling(report: TestReport) -> Rows:
    """A row for the test's result, then one for each specimen."""
    start, result = report.document["start"], _result(report)
    loaded = report.test.method.name == "swell-under-load"
    soil = {
        "CONG_COND": {"natural": "UNDISTURBED", "remoulded": "REMOULDED"}.get(
            start.get("structure")
        ),
        "CONG_PDEN": start.get("particle_density"),
    }
    remarks = ["Result of the test; its specimens follow"]
    remarks += ["Swelling pressure found by extending the curve"] * bool(result.get("extrapolated"))
    whole = {
        "CONG_TYPE": "SWELLPRESS" if loaded else "SWELL",
        "CONG_MCF": _times(result.get("final_moisture"), 2),
        "CONG_SPRS": _times(result.get("swelling_pressure_mpa"), 3),
        "CONG_SATH": _times(result.get("free_swell"), 2),
    }
    yield "CONG", _common(report, "CONG", *remarks) | soil | whole
    for point in report.document["points"]:
        before, pressure = _before(report, point["specimen"]), _times(point.get("pressure_mpa"), 3)
        load = "Free swell" if pressure is None else f"Swell under {pressure:f} kPa"
        specimen = {
            "SPEC_REF": f"{report.test.name}/{point['specimen']}",
            "CONG_TYPE": "SWELL",
            "CONG_SDIA": _times(before.get("diameter_cm"), 1),
            "CONG_HIGT": _times(before.get("height_cm"), 1),
            "CONG_MCI": _times(point.get("initial_moisture"), 2),
            "CONG_MCF": _times(point.get("final_moisture"), 2),
            "CONG_BDEN": before.get("density"),
            "CONG_DDEN": before.get("dry_density"),
            "CONG_SATH": _times(point.get("swell"), 2),
            "CONG_IVR": before.get("void_ratio"),
            "CONG_DEV": None,
        }
        yield "CONG", _common(report, "CONG", load) | soil | specimen


def _shrinkage(report: TestReport) -> Rows:
    result, before = _result(report), _before(report)
    remarks = (
        f"Shrinkage in {measure} {share:f} %"
        for measure in ("height", "diameter", "volume")
        if (share := _times(result.get(f"{measure}_shrinkage"), 2)) is not None
    )
    figures = {
        "LSLT_SLIM": _times(result.get("shrinkage_limit"), 2),
        "LSLT_IDEN": before.get("density"),
        "LSLT_MCI": _times(before.get("moisture"), 2),
    }
    yield "LSLT", _common(report, "LSLT", *remarks) | figures


ROWS_OF: Mapping[str, Callable[[TestReport], Rows]] = {
    "standard-compaction": _compaction,
    "modified-proctor": _compaction,
    "free-swell": _swelling,
    "swell-under-load": _swelling,
    "shrinkage": _shrinkage,
}
