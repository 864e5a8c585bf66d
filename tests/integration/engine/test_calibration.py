from decimal import Decimal

import pytest

from soillab import Refusal
from support import standard
from support.bench import Running

SPECIMEN = {"ring_g": 100, "mass_g": 385, "diameter_mm": 87.5, "height_mm": 25, "dial_mm": "3.00"}


def calibrating(bench, kind, **fields):
    bench.lab.add_equipment("D-1", kind, fields)
    return Running(bench, bench.lab.calibrate("D-1")["id"])


def pair(calibration, dry, wet):
    return calibration.do("filters", dial_mm=dry).do("reading", dial_mm=wet)


def loading(calibration, per_step):
    """Backdated, so that a whole loading is one transaction."""
    calibration.do("filters", dial_mm="5.00")
    start = calibration.bench.clock()
    calibration.wait(minutes=40)
    steps = [
        {
            "step": "reading",
            "fields": {"dial_mm": 5 - n * Decimal(per_step)},
            "at": start + (calibration.bench.clock() - start) * n / 20,
        }
        for n in range(1, 21)
    ]
    calibration.lab.do_together(calibration.id, steps)


def test_a_swell_devices_correction_is_the_mean_of_three_pairs_of_filters(bench):
    calibration = pair(pair(calibrating(bench, "swell-device"), "3.00", "3.05"), "2.00", "2.06")
    assert standard.breach(calibration.refused("finish")) == ("3.2", "calibration.too-few")
    assert bench.lab.equipment("D-1")["calibration"] is None

    pair(calibration, "1.00", "1.09").do("finish")

    assert calibration["result"]["correction_mm"] == "0.067"
    card = bench.lab.equipment("D-1")
    assert (card["calibration"]["table"], card["calibrated_until"]) == (
        [["0", "0.067"]],
        "2027-03-02",
    )


def test_a_reversed_dial_turns_the_sign(bench):
    calibration = pair(calibrating(bench, "swell-device", dial_reversed=True), "3.00", "2.95")

    assert (calibration["provisional"]["correction_mm"], calibration.findings) == ("0.050", [])
    assert pair(calibration, "3.00", "3.05").codes == ["calibration.wrong-way"]


def test_each_pressure_is_held_for_two_minutes_and_rings(bench):
    calibration = calibrating(bench, "oedometer").do("filters", dial_mm="5;4")

    assert bench.rung("Mon 09:01:59") == []
    refusal = calibration.refused("reading", dial_mm="4.98;3.98")
    assert standard.breach(refusal) == ("3.2.1", "calibration.too-soon")
    assert [timer["step"] for timer in bench.rung("Mon 09:02")] == ["reading"]
    assert calibration.refused("reading", dial_mm="4.98").code == "calibration.dials"
    assert "0.10 MPa" in calibration.do("reading", dial_mm="4.98;3.98").prompt("reading")["prompt"]
    assert bench.lab.calibrate("D-1")["id"] == calibration.id


def test_an_oedometers_table_gives_a_loaded_specimen_its_correction(bench):
    calibration = calibrating(bench, "oedometer")
    for per_step in ("0.01", "0.02", "0.03"):
        loading(calibration, per_step)
    points = calibration.do("finish")["points"]
    assert (len(points), points[-1]) == (20, {"pressure_mpa": "1.00", "correction_mm": "-0.400"})

    test = bench.start("swell-under-load", structure="natural", pressures_mpa="0.125")
    test.do("specimen", equipment="D-1", **SPECIMEN).do("load", pressure_mpa="0.125")
    test.do("reading", dial_mm="2.70").wait(hours=16).do("reading", dial_mm="2.70").do("soak")
    test.wait(minutes=5).do("reading", dial_mm="3.45")

    # m = −0.02 × 0.125 / 0.05 = −0.05, so δ = (3.45 − 3.00 + 0.05) / 25.
    assert test["points"][0]["swell"] == "0.020"


def test_a_typed_calibration_holds_for_a_year(bench):
    fields = {"correction_mm": "0,06", "calibrated_on": "02.03.2025"}
    bench.lab.add_equipment("D-1", "пнг", fields)
    test = bench.start("free-swell", structure="natural").do(
        "specimen", equipment="D-1", **SPECIMEN
    )

    assert test.refused("soak", at="Tue 09:00").code == "rule.calibration-lapsed"
    bench.lab.do(test.id, "soak", at="02.03.2026 17:00")
    assert "rule.calibration-lapsed" not in test.codes


def test_only_swell_devices_and_oedometers_are_calibrated(bench):
    with pytest.raises(Refusal) as caught:
        calibrating(bench, "balance")

    assert caught.value.code == "equipment.not-calibrated-here"
