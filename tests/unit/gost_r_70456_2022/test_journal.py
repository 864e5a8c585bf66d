"""A paper journal of a Proctor test."""

from decimal import Decimal

import pytest

from soillab import Refusal
from support.proctor import KITS, SERIES, noted


def transcribed(bench, tmp_path, mould="A", series=SERIES, tins=3, dry_g=100, **fields):
    volume = KITS[mould].volume_cm3
    rows = ["sample,point,mould_g,volume_cm3,mould_with_soil_g,empty_g,wet_g,dry_g"]
    for number, (moisture, density) in enumerate(series, start=1):
        full = 4000 + round(Decimal(density) * Decimal(volume))
        wet_g = 20 + dry_g + dry_g * moisture // 100
        rows += [f"114,{number},4000,{volume},{full},20,{wet_g},{20 + dry_g}"] * tins
    path = tmp_path / "journal.csv"
    path.write_text("\n".join(rows), encoding="utf-8")
    usual = {"method": "modified-proctor", "soil": "medium-sand", "peak": "point"}
    (test,) = bench.imported(path, **usual | fields)
    return test


@pytest.mark.parametrize("mould", KITS)
def test_the_mould_is_known_by_its_capacity(bench, tmp_path, mould):
    test = transcribed(bench, tmp_path, mould)

    assert (test["result"]["mould_type"], test["result"]["max_dry_density"]) == (mould, "1.94")
    assert test.findings == []
    assert {"8.8.5", f"{KITS[mould].section}.5"} <= set(test["unchecked"])


def test_a_named_mould_stands_and_a_capacity_unlike_it_is_noted(bench, tmp_path):
    test = transcribed(bench, tmp_path, "A", mould_type="В")

    assert (test["result"]["mould_type"], test.codes) == ("B", ["rule.unusual-mould"])


def test_broken_rules_are_findings(bench, tmp_path):
    test = transcribed(bench, tmp_path, "B", (SERIES[0], *SERIES[2:4]), tins=2)

    assert set(noted(test)) == {
        ("9.2.13", "rule.too-few-points"),
        ("9.2.13", "rule.stop-rule"),
        ("9.2.11", "rule.too-few-tins"),
        ("8.8.3", "rule.measured-rise"),
    }


@pytest.mark.parametrize(("dry_g", "count"), [(500, 0), (400, 5)])
def test_a_mix_has_one_large_sample_to_a_point(bench, tmp_path, dry_g, count):
    test = transcribed(bench, tmp_path, "B", tins=1, dry_g=dry_g, soil="ЩПС")

    assert test.codes == ["proctor.small-moisture-sample"] * count


@pytest.mark.parametrize(
    ("head", "share", "corrected"),
    [
        ({"coarse_g": 18000, "coarse_density": "2.70"}, "20.0", "2.06"),
        ({"coarse_g": 8900}, "0.0", "1.94"),
    ],
)
def test_the_oversize_comes_from_the_head(bench, tmp_path, head, share, corrected):
    result = transcribed(bench, tmp_path, "B", total_g=90000, **head)["result"]

    assert (result["coarse_pct"], result["corrected_max_dry_density"]) == (share, corrected)


@pytest.mark.parametrize(
    ("head", "missing"),
    [
        ({"coarse_g": 18000}, "total_g"),
        ({"coarse_g": 18000, "total_g": 90000}, "coarse_density"),
        ({"stated_coarse_pct": 20, "coarse_density": "2.70"}, "total_g, coarse_g"),
    ],
)
def test_half_of_an_oversize_correction_is_refused(bench, tmp_path, head, missing):
    with pytest.raises(Refusal, match=f"also needs: {missing}"):
        transcribed(bench, tmp_path, "B", **head)


def test_a_stated_result_is_recomputed(bench, tmp_path):
    test = transcribed(bench, tmp_path, stated_max_dry_density="1.96")

    assert noted(test) == [("10.3", "rule.journal-disagrees")]
