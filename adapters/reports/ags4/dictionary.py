"""The headings that we fill in, in the order of the AGS 4.1.1 dictionary."""

from collections.abc import Iterable

from ....projections.report.ags import AgsGroups

EDITION = "4.1.1"

_SAMPLE = "LOCA_ID:ID SAMP_TOP:2DP:m SAMP_REF:X SAMP_TYPE:PA SAMP_ID:ID"
_SPECIMEN = f"{_SAMPLE} SPEC_REF:X SPEC_DPTH:2DP:m"
_GROUPS = {
    "PROJ": "PROJ_ID:ID PROJ_NAME:X PROJ_CLNT:X",
    "TRAN": "TRAN_ISNO:X TRAN_DATE:DT:yyyy-mm-dd TRAN_PROD:X TRAN_STAT:X TRAN_DESC:X TRAN_AGS:X"
    " TRAN_RECV:X TRAN_DLIM:X TRAN_RCON:X",
    "UNIT": "UNIT_UNIT:X UNIT_DESC:X",
    "TYPE": "TYPE_TYPE:X TYPE_DESC:X",
    "ABBR": "ABBR_HDNG:X ABBR_CODE:X ABBR_DESC:X",
    "LOCA": "LOCA_ID:ID LOCA_REM:X",
    "SAMP": f"{_SAMPLE} SAMP_BASE:2DP:m SAMP_DTIM:DT:yyyy-mm-dd SAMP_DESC:X",
}
UNITS = {
    "%": "percent",
    "kPa": "kilopascal",
    "m": "metre",
    "Mg/m3": "megagrams per cubic metre",
    "mm": "millimetre",
    "yyyy-mm-dd": "year month day",
}
TYPES = {
    **{f"{places}DP": f"Value; required number of decimal places, {places}" for places in range(4)},
    "DT": "Date time in international format",
    "ID": "Unique Identifier",
    "PA": "Text listed in ABBR Group",
    "X": "Text",
    "XN": "Text/numeric",
}


def groups(declared: Iterable[AgsGroups]) -> dict[str, dict[str, tuple[str, str]]]:
    """The type and the unit of each heading of each group."""
    own = {
        group: f"{_SPECIMEN} {more}" for each in declared for group, more in each.headings.items()
    }
    return {
        group: {
            name: (kind, unit)
            for name, kind, unit, *_ in (f"{h}:".split(":") for h in headings.split())
        }
        for group, headings in (_GROUPS | own).items()
    }


def abbreviations(declared: Iterable[AgsGroups]) -> dict[str, dict[str, str]]:
    codes: dict[str, dict[str, str]] = {}
    for each in declared:
        for heading, own in each.abbreviations.items():
            codes.setdefault(heading, {}).update(own)
    return codes
