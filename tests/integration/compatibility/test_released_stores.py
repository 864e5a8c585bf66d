"""Each released format opens, whole, and shows what it showed. These files are never rewritten."""

import json
import shutil

import pytest
from frozen.freeze import ON_PAPER

from soillab import Laboratory
from soillab.adapters.store.database.tables import REVISION
from soillab.workflows.engine.registry import MODULES
from soillab.workflows.engine.review import differences
from support.frozen import OPTIONS, shown, unworded
from support.places import FROZEN

STORES = sorted(FROZEN.glob("*.sqlite"))


def expected(store):
    return unworded(json.loads(store.with_suffix(".json").read_text(encoding="utf-8")))


def test_todays_format_has_a_store_with_every_method_a_report_and_timers():
    assert STORES[-1].stem == REVISION
    known = expected(STORES[-1])

    assert {result["method"] for result in known["results"]} >= set(MODULES)
    assert len(known["results"][0]["review"]["reports"]) == 2
    assert {timer["step"] for timer in known["timers"]} >= {"layer", "remind", "tin-dry"}
    assert known["verify"]["ok"]


@pytest.mark.parametrize("rebuilt", [False, True])
@pytest.mark.parametrize("store", STORES, ids=lambda store: store.stem)
def test_a_released_store_shows_what_it_showed(store, rebuilt, tmp_path):
    with Laboratory(shutil.copy(store, tmp_path), **OPTIONS) as lab:
        if rebuilt:
            lab.rebuild()

        assert differences(expected(store), shown(lab)) == []


@pytest.mark.parametrize("store", STORES, ids=lambda store: store.stem)
def test_work_goes_on_in_a_released_store(store, tmp_path):
    with Laboratory(shutil.copy(store, tmp_path), **OPTIONS) as lab:
        (running,) = lab.list(state="curing")["tests"]

        assert lab.do(running["id"], "layer")["state"] == "compacting"
        assert b"26-0001/1" in lab.report("26-0001", format="html", number=1).data
        assert lab.verify(seal=expected(store)["verify"]["seal"])["ok"]


def test_a_saved_layout_is_still_used(tmp_path):
    with Laboratory(shutil.copy(FROZEN / "0009.sqlite", tmp_path), **OPTIONS) as lab:
        found = lab.import_files(("paper.csv", ON_PAPER.encode()), dry_run=True)

    assert "saved layout" in " ".join(found["notices"])
    assert found["tests"][0]["imported"] == "known"
