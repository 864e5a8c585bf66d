"""The soil, the rings and the devices: the scope, and clauses 2 and 3."""

import pytest

from soillab import Refusal
from support.swell import LARGE, SMALL, drained, finding, free, loaded, read, series, soaked, steps


@pytest.mark.parametrize("flag", ["has_over_5mm", "frozen"])
def test_soil_outside_the_scope_needs_a_deviation(bench, flag):
    with pytest.raises(Refusal) as caught:
        free(bench, **{flag: True})

    assert (caught.value.kind, caught.value.clause) == ("out-of-standard", "scope")
    assert free(bench, **{flag: False}).findings == []
    assert free(bench, deviation="asked for", **{flag: True}).findings[0]["deviation"]


def test_a_missing_property_is_a_finding_until_it_is_added(bench):
    test = free(bench, plastic_limit_pct=None)

    assert "plastic limit" in finding(test, "clay.properties-missing")["message"]
    bench.lab.correct(test.id, 1, {"plastic_limit_pct": 25}, reason="measured")
    assert test.findings == []


@pytest.mark.parametrize(
    "fields", [{"plastic_limit_pct": 51}, {"target_density": "2.97", "target_moisture_pct": 10}]
)
def test_an_impossible_soil_is_refused(bench, fields):
    with pytest.raises(Refusal) as caught:
        free(bench, **fields)

    assert caught.value.kind == "invalid"


def test_the_prompt_for_remoulded_soil_gives_the_mass_and_the_void_ratio(bench):
    # 25.07 cm³ × 1.92 = 48.13 g; 1.92 / 1.2 = 1.60; (2.70 − 1.60) / 1.60 = 0.688.
    targets = {"target_density": "1.92", "target_moisture_pct": 20}
    test = free(bench, structure="нарушенное", diameter_mm="56,5", height_mm=10, **targets)

    prompt = test.prompt("specimen")

    assert "48.13 g" in prompt["prompt"] and "0.688" in prompt["prompt"]
    assert prompt["suggested"]["diameter_mm"] == "56.5"
    assert test.do("specimen", **SMALL | {"mass_g": 84}).codes == ["swell.off-target-density"]


@pytest.mark.parametrize(
    ("start", "ring", "clause", "name", "short", "enough"),
    [
        (free, SMALL, "2.1", "diameter_mm", "49.9", "50"),
        (free, SMALL, "2.1", "height_mm", "9.9", "10"),
        (free, SMALL, "2.1", "ring_height_mm", "19.9", "20"),
        (series, LARGE, "2.2", "diameter_mm", "71", "71.1"),
        (series, LARGE, "2.2", "height_mm", "20", "20.1"),
    ],
)
def test_a_ring_or_specimen_must_be_large_enough(bench, start, ring, clause, name, short, enough):
    test = start(bench)

    refusal = test.refused("specimen", **ring | {name: short})

    assert (refusal.kind, refusal.clause, refusal.field) == ("out-of-standard", clause, name)
    assert test.do("specimen", **ring | {name: enough}).version == 2


@pytest.mark.parametrize(
    ("start", "ring", "clauses"),
    [
        (free, SMALL | {"stamp_mpa": "0.0006"}, []),
        (free, SMALL | {"stamp_mpa": "0.0007"}, ["2.1.1"]),
        (series, LARGE | {"stamp_mpa": "0.0025"}, []),
        (series, LARGE | {"stamp_mpa": "0.0026"}, ["2.2.1"]),
        (series, LARGE | {"ring_height_mm": "26.9"}, []),
        (series, LARGE | {"ring_height_mm": "27"}, ["2.2"]),
    ],
)
def test_a_heavy_stamp_or_an_odd_ring_is_a_finding(bench, start, ring, clauses):
    assert [each["clause"] for each in start(bench).do("specimen", **ring).findings] == clauses


@pytest.mark.parametrize(
    "slip", [{"mass_g": 40}, {"mass_g": 880}, {"ring_height_mm": 9}, {"diameter_mm": "5.65"}]
)
def test_an_impossible_specimen_is_refused_even_with_a_deviation(bench, slip):
    assert free(bench).refused("specimen", deviation="so", **SMALL | slip).kind == "invalid"


def test_an_odd_density_and_an_unlike_twin_are_noted(bench):
    assert free(bench).do("specimen", **SMALL | {"mass_g": 108}).codes == ["clay.unusual-density"]
    twins = loaded(bench).do("specimen", specimen=2, **LARGE | {"mass_g": 368})
    assert twins.codes == ["swell.unlike-twins"]


def test_a_specimen_number_is_used_once_and_free_swell_has_one_specimen(bench):
    assert loaded(bench).refused("specimen", **LARGE).code == "swell.number-taken"
    assert soaked(bench).refused("specimen", specimen=2, **SMALL).code == "swell.one-specimen"


def test_the_properties_before_and_after_check_by_hand(bench):
    test = drained(bench).do("dry-mass", "Tue 15:00", mass_g=80, constant=True)

    before, after = test["properties"]

    names = ("volume_cm3", "density", "moisture", "dry_density", "void_ratio", "consistency_index")
    assert [before[n] for n in names] == ["25.07", "1.91", "0.200", "1.59", "0.698", "-0.20"]
    assert [after[n] for n in names] == ["27.08", "1.96", "0.325", "1.48", "0.824", "0.30"]
    assert (before["plasticity_index"], after["height_cm"]) == ("0.250", "1.08")


def test_what_needs_the_dry_mass_is_blank_until_then(bench):
    before, after = soaked(bench)["properties"]

    assert (before["density"], before["void_ratio"], after["density"]) == ("1.91", None, None)


def test_without_a_correction_a_load_or_a_free_soak_needs_a_deviation(bench):
    test = free(bench).do("specimen", **SMALL)
    twin = series(bench).do("specimen", **LARGE)

    assert test.refused("soak").clause == twin.refused("load", pressure_mpa="0.05").clause == "3.2"
    read(test.do("soak", deviation="not calibrated"), ("Mon 09:05", "3.10"))
    assert test["points"][0]["swell"] == "0.010"


def test_a_correction_of_the_wrong_sign_is_noted(bench):
    test = free(bench).do("specimen", **SMALL).do("soak", correction_mm="-0.05")
    twin = series(bench).do("specimen", **LARGE).do("load", pressure_mpa="0.05", correction_mm=0.05)

    assert test.codes + twin.codes == ["swell.filters-swell", "swell.oedometer-yields"]


@pytest.fixture
def oedometer(bench):
    table = {"pressures_mpa": "0.05;0.1", "corrections_mm": "-0.06;-0.10"}
    bench.lab.add_equipment("K1", "oedometer", table | {"calibrated_on": "2025-03-03"})
    return series(bench, "0.075").do("specimen", equipment="K1", **LARGE)


def test_the_register_fills_in_the_ring_and_the_filters(bench):
    bench.lab.add_equipment("R1", "ring", {"mass_g": 40, "diameter_mm": "56.5", "height_mm": 20})
    device = {"correction_mm": "0.04", "calibrated_on": "2026-01-12", "dial_reversed": True}
    bench.lab.add_equipment("P1", "swell-device", device)
    test = free(bench).do("specimen", equipment="R1;P1", mass_g=88, height_mm=10, dial_mm="5.00")

    assert "0.04 mm" in test.prompt("soak")["prompt"]
    read(test.do("soak"), ("Mon 09:05", "4.76"))
    assert (test["points"][0]["swell"], test["properties"][0]["density"]) == ("0.020", "1.91")


def test_the_oedometer_stays_with_its_specimen_and_its_table_is_interpolated(oedometer):
    # m = −0.08 at 0.075 MPa, so δ = (3.42 − 3 + 0.08) / 25.
    read(oedometer.do("load", pressure_mpa="0.075"), ("Mon 17:00", "3;4"), ("Tue 09:00", "3;4"))
    read(oedometer.do("soak"), ("Tue 09:05", "3.42;4.42"))

    assert (oedometer["points"][0]["swell"], oedometer.codes) == ("0.020", [])


def test_a_pressure_beyond_the_calibration_has_no_correction(oedometer):
    assert oedometer.refused("load", pressure_mpa="0.101").code == "swell.no-correction"
    assert oedometer.do("load", pressure_mpa="0.1").state == "settling"


def test_a_calibration_that_lapses_after_mounting_is_caught_at_the_load(oedometer):
    oedometer.do("load", "Tue 23:59", pressure_mpa="0.05")

    refusal = oedometer.refused("load", "Wed 00:00", pressure_mpa="0.075")

    assert (refusal.clause, refusal.code) == ("3.2", "rule.calibration-lapsed")


def test_a_typed_correction_off_the_table_and_a_device_in_use_are_noted(oedometer):
    oedometer.do("load", pressure_mpa="0.075", correction_mm="-0.8")
    oedometer.do("specimen", specimen=2, equipment="K1", **LARGE)

    assert oedometer.codes == ["swell.correction-differs", "swell.device-taken"]


def test_a_discarded_specimen_is_replaced_and_stops_ringing(bench):
    test = soaked(bench).do("discard", reason="bath leaked")

    assert (test.state, test["points"], bench.rung("Mon 12:00")) == ("preparing", [], [])
    assert test.refused("reading", dial_mm=3).code == "swell.out-of-turn"
    test.do("specimen", **test.prompt("specimen")["suggested"] | SMALL).do("soak", correction_mm=0)
    assert ([point["specimen"] for point in test["points"]], steps(test)) == ([2], ["reading"])


def test_a_discard_among_twins_must_say_which(bench):
    test = loaded(bench, "0.025;0.05")

    assert test.refused("discard", reason="cracked").field == "specimen"
    test.do("discard", specimen=1, reason="cracked")
    assert "0.025 MPa" in test.prompt("specimen")["prompt"]
