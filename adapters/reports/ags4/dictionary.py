"""The headings that we fill in, in the order of the AGS 4.1.1 dictionary."""

from collections.abc import Mapping

EDITION = "4.1.1"

_SAMPLE = "LOCA_ID:ID SAMP_TOP:2DP:m SAMP_REF:X SAMP_TYPE:PA SAMP_ID:ID"
_SPECIMEN = f"{_SAMPLE} SPEC_REF:X SPEC_DPTH:2DP:m"
# The dictionary suggests two significant figures for CMPG_MCOP, CONG_SPRS and LSLT_SLIM, which
# would report 127 kPa as 130. A file declares its own types, and ours keep the figure as issued.
_GROUPS = {
    "PROJ": "PROJ_ID:ID PROJ_NAME:X PROJ_CLNT:X",
    "TRAN": "TRAN_ISNO:X TRAN_DATE:DT:yyyy-mm-dd TRAN_PROD:X TRAN_STAT:X TRAN_DESC:X TRAN_AGS:X"
    " TRAN_RECV:X TRAN_DLIM:X TRAN_RCON:X",
    "UNIT": "UNIT_UNIT:X UNIT_DESC:X",
    "TYPE": "TYPE_TYPE:X TYPE_DESC:X",
    "ABBR": "ABBR_HDNG:X ABBR_CODE:X ABBR_DESC:X",
    "LOCA": "LOCA_ID:ID LOCA_REM:X",
    "SAMP": f"{_SAMPLE} SAMP_BASE:2DP:m SAMP_DTIM:DT:yyyy-mm-dd SAMP_DESC:X",
    "CMPG": f"{_SPECIMEN} CMPG_TESN:X SPEC_DESC:X CMPG_TYPE:PA CMPG_MOLD:PA CMPG_PDEN:XN:Mg/m3"
    " CMPG_MAXD:2DP:Mg/m3 CMPG_MCOP:1DP:% CMPG_STYP:X CMPG_REM:X CMPG_METH:X CMPG_LAB:X"
    " TEST_STAT:X CMPG_DEV:X",
    "CMPT": f"{_SPECIMEN} CMPG_TESN:X CMPT_TESN:X CMPT_MC:X:% CMPT_DDEN:3DP:Mg/m3",
    "CONG": f"{_SPECIMEN} CONG_TYPE:PA CONG_COND:PA CONG_SDIA:2DP:mm CONG_HIGT:2DP:mm CONG_MCI:X:%"
    " CONG_MCF:X:% CONG_BDEN:2DP:Mg/m3 CONG_DDEN:2DP:Mg/m3 CONG_PDEN:XN:Mg/m3 CONG_SPRS:0DP:kPa"
    " CONG_SATH:1DP:% CONG_IVR:3DP CONG_REM:X CONG_METH:X CONG_LAB:X TEST_STAT:X CONG_DEV:X",
    "LSLT": f"{_SPECIMEN} LSLT_SLIM:1DP:% LSLT_IDEN:2DP:Mg/m3 LSLT_MCI:X:% LSLT_REM:X LSLT_METH:X"
    " LSLT_LAB:X TEST_STAT:X LSLT_DEV:X",
}
GROUPS: Mapping[str, Mapping[str, tuple[str, str]]] = {
    group: {
        name: (kind, unit)
        for name, kind, unit, *_ in (f"{each}:".split(":") for each in headings.split())
    }
    for group, headings in _GROUPS.items()
}
"""The type and the unit of each heading."""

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
# The standard codes for rammers and moulds stand for BS 1377, whose efforts are different.
ABBREVIATIONS = {
    "CMPG_TYPE": {
        "GOST22733": "Standard compaction to GOST 22733-2002",
        "GOST70456": "Modified Proctor to GOST R 70456-2022",
    },
    "CMPG_MOLD": {
        "GOST22733": "Mould of GOST 22733-2002",
        **{f"GOST70456{letter}": f"Mould {letter} of GOST R 70456-2022" for letter in "ABC"},
    },
    "CONG_TYPE": {
        "SWELL": "Measurement of swelling",
        "SWELLPRESS": "Measurement of swelling pressure",
    },
    "CONG_COND": {"REMOULDED": "Remoulded", "UNDISTURBED": "Undisturbed"},
}
