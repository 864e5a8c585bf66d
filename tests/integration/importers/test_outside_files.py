"""Sheets as laboratories keep them, with the right values, from beside the checkout."""

import json

import pytest

from soillab import Refusal
from support.places import ROOT

FILES = ROOT.parent / "shared" / "cases" / "files"
LISTED = FILES / "expected.json"
CASES = json.loads(LISTED.read_text(encoding="utf-8")) if LISTED.exists() else {}
ABSENT = pytest.param(None, marks=pytest.mark.skip(reason="../shared/cases/files is absent"))


@pytest.mark.parametrize("name", CASES or [ABSENT])
def test_a_file_gives_its_right_values_or_says_why_not(desk, name):
    case, lab = CASES[name], desk.lab
    try:
        found = (lab.curve if case["command"] == "curve" else lab.import_files)(FILES / name)
    except Refusal as refusal:
        assert case.get("may_refuse"), refusal.message
        assert case["mentions_if_refused"] in refusal.message
        return

    assert case.get("mentions", "") in " ".join(found["notices"])
    for ours, theirs in zip(found["tests"], case["tests"], strict=True):
        seen = ours | ours.get("result", {})
        seen["moistures"] = [point["moisture_pct"] for point in ours.get("points", ())]
        seen["start"] = {key: seen.get("start", {}).get(key) for key in theirs.get("start", ())}
        assert {key: seen[key] for key in theirs} == theirs
