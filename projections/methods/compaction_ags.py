"""A compaction test as the AGS4 groups CMPG and CMPT."""

from collections.abc import Mapping
from decimal import Decimal
from functools import partial

from ..models.values import Values
from ..report.ags import AgsGroups, Rows, common
from ..report.model import TestReport
from ..translator import Translator

# The dictionary suggests two significant figures for CMPG_MCOP. A file declares its own
# types, and ours keep the figure as issued.
_HEADINGS = {
    "CMPG": "CMPG_TESN:X SPEC_DESC:X CMPG_TYPE:PA CMPG_MOLD:PA CMPG_PDEN:XN:Mg/m3"
    " CMPG_MAXD:2DP:Mg/m3 CMPG_MCOP:1DP:% CMPG_STYP:X CMPG_REM:X CMPG_METH:X CMPG_LAB:X"
    " TEST_STAT:X CMPG_DEV:X",
    "CMPT": "CMPG_TESN:X CMPT_TESN:X CMPT_MC:X:% CMPT_DDEN:3DP:Mg/m3",
}


def compaction_groups(code: str, about: str, moulds: Mapping[str, str]) -> AgsGroups:
    """The standard codes for rammers and moulds stand for BS 1377, whose efforts are different."""
    codes = {"CMPG_TYPE": {code: about}, "CMPG_MOLD": moulds}
    return AgsGroups(_HEADINGS, codes, partial(_rows, code, moulds))


def _rows(code: str, moulds: Mapping[str, str], report: TestReport, words: Translator) -> Rows:
    start, result = report.document["start"], report.document["result"] or {}
    remarks = []
    if Decimal(result.get("coarse_pct") or 0):
        remarks.append(
            f"With {result['coarse_pct']} % of oversize particles: maximum dry density "
            f"{result['corrected_max_dry_density']} Mg/m3 at "
            f"{result['corrected_optimum_moisture_pct']} %"
        )
    if result.get("basis"):
        remarks.append("Peak read from " + words(f"choice.{result['basis']}"))
    letter = "" if code in moulds else result.get("mould_type")
    keys: Values = {"SPEC_REF": report.test.name, "CMPG_TESN": "1"}
    general = {
        "SPEC_DESC": words(f"choice.{start['soil']}"),
        "CMPG_TYPE": code,
        "CMPG_MOLD": None if letter is None else code + letter,
        "CMPG_PDEN": start.get("particle_density"),
        "CMPG_MAXD": result.get("max_dry_density"),
        "CMPG_MCOP": result.get("optimum_moisture_pct"),
        "CMPG_STYP": start.get("binder") and f"{start['binder']} binder",
    }
    yield "CMPG", keys | general | common(report, words, "CMPG", *remarks)
    for point in report.document["points"]:
        measured = {"CMPT_MC": point["moisture_pct"], "CMPT_DDEN": point["dry_density"]}
        yield "CMPT", keys | {"CMPT_TESN": point["point"]} | measured
