import pytest

from soillab import Refusal


@pytest.mark.parametrize(
    ("height", "diameter", "over"),
    [
        ("20.95", "71.95", True),
        ("21.05", "72.05", True),
        ("21.00", "71.90;71.95;71.99", True),  # The mean, 71.947, is printed as 71.95.
        ("20.94", "72.00", False),
        ("21.06", "72.00", False),
        ("21.00", "71.94", False),
    ],
)
def test_the_first_stage_ends_when_the_size_holds_to_five_hundredths(clay, height, diameter, over):
    test = clay().set_out().measure(139).measure(138, height, diameter)

    assert test.steps == ["air"] * over + ["measure"]
    if over:
        assert (test.do("air").state, test.codes) == ("in-air", [])
    else:
        assert test.refused("air").clause == "4.6"


def test_a_specimen_never_measured_goes_into_the_air_only_with_a_deviation(clay):
    test = clay().set_out()

    assert test.refused("air").kind == "out-of-standard"
    assert test.do("air", deviation="no desiccator").findings[0]["deviation"] == "no desiccator"


@pytest.mark.parametrize(
    ("at", "codes"), [("Mon 09:59", ["shrinkage.too-close"]), ("Mon 10:00", [])]
)
def test_a_stage_ended_by_two_measurements_within_an_hour_is_noted(clay, at, codes):
    assert clay().set_out().measure(140, at=at).do("air").codes == codes


def test_the_second_stage_needs_five_measurements_of_its_own(clay):
    test = clay().to_air().in_air(110, 105, 104, 104)
    assert (test.steps, test.refused("oven").code) == (["measure"], "shrinkage.few-in-air")

    assert test.in_air(104).steps == ["oven", "measure"]
    assert (test.do("oven").state, test.codes) == ("in-oven", [])


@pytest.mark.parametrize(("moving", "steady"), [("103.97", "103.95"), ("104.03", "104.05")])
def test_the_second_stage_ends_when_the_mass_holds_to_two_hundredths(clay, moving, steady):
    test = clay().to_air().in_air(110, 107, 105, 104, moving)

    assert test.refused("oven").code == "shrinkage.still-dries"
    assert test.in_air(steady).do("oven").codes == []


@pytest.mark.parametrize(("outside", "inside"), [("102.9", 103), ("107.1", 107)])
def test_the_oven_is_within_two_degrees_of_105(clay, outside, inside):
    test = clay().to_air().in_air(110, 107, 105, 104, 104)

    assert test.refused("oven", temperature_c=outside).clause == "4.6"
    test.do("oven", temperature_c=inside)
    assert test.refused("dry-mass", mass_g=130, temperature_c=outside).clause == "4.6"


def test_the_stages_come_in_order(clay):
    test = clay().set_out()
    assert test.refused("oven", deviation="in a hurry").kind == "invalid"

    test = clay().to_oven()
    assert test.refused("measure", mass_g=133, **test.sized(19, 66)).kind == "invalid"


def test_the_final_size_waits_for_a_constant_mass_and_the_lowest_counts(clay):
    test = clay().to_oven().do("dry-mass", mass_g="130.05").do("dry-mass", mass_g="130.02")
    assert test.refused("finish", **test.sized(19, 66)).code == "shrinkage.not-dry"

    assert test.do("dry-mass", mass_g="130.00").steps == ["finish"]
    test.do("dry-mass", mass_g="130.04").do("finish", **test.sized(19, 66))

    assert (test["points"][-1]["mass_g"], test.codes) == ("100.00", [])


def test_soil_moved_to_a_dish_stays_in_it(clay):
    test = clay().to_oven().do("dry-mass", mass_g="125.01", tare_g=25)

    assert test.prompt("dry-mass")["suggested"] == {"tare_g": "25"}
    assert test.do("dry-mass", mass_g="125.00")["points"][0]["moisture"] == "0.400"


def test_dry_soil_is_no_heavier_than_it_ever_was_and_heavier_than_nothing(clay):
    test = clay().to_oven()

    assert test.refused("dry-mass", mass_g="134.01").code == "shrinkage.dry-over-moist"
    assert test.refused("dry-mass", mass_g=30).code == "rule.no-soil"
    assert test.do("dry-mass", mass_g="134.00").codes == []


@pytest.mark.parametrize(("mass", "odd"), [("120.40", False), ("120.39", True)])
def test_a_dry_mass_far_under_the_air_dry_one_is_unlikely(clay, mass, odd):
    # 104 / 90.40 - 1 = 0.1504, and 104 / 90.39 - 1 = 0.1506.
    test = clay().to_oven().do("dry-mass", mass_g=mass)

    assert test.codes == ["shrinkage.wet-from-the-air"] * odd


@pytest.mark.parametrize(
    ("believable", "slip", "code"),
    [
        (("140.30",), ("140.31",), "gained"),
        (("91.00", 19, 66), ("90.99", 19, 66), "lost"),
        ((139, "21.20"), (139, "21.21"), "grew"),
        ((139, 21, "72.20"), (139, 21, "72.21"), "grew"),
        ((120, "16.80"), (120, "16.79"), "shrank"),
        ((110, 21, "57.60"), (110, 21, "57.59"), "shrank"),
    ],
)
def test_a_likely_slip_in_a_measurement_is_accepted_and_noted(clay, believable, slip, code):
    assert clay().set_out().measure(*believable).codes == []

    (finding,) = clay().set_out().measure(*slip).findings
    assert (finding["code"], finding["kind"]) == (f"shrinkage.{code}", "unlikely")


@pytest.mark.parametrize(
    ("least", "codes"),
    [("71.4", []), ("71.35", ["doubt.out-of-round"]), ("68.95", ["shrinkage.uneven"])],
)
def test_a_specimen_that_was_round_stays_so(clay, least, codes):
    assert clay().set_out().measure(139, 21, f"72;72;{least}").codes == codes


def test_one_diameter_in_centimetres_is_noted(clay):
    assert "value.unusual" in clay().set_out().measure(139, 21, "72;7.2;72").codes


def test_the_final_size_is_checked_like_any_other(clay):
    test = clay().dried()

    assert test.refused("finish", **test.sized("1.9", "6.6")).kind == "invalid"
    assert test.do("finish", **test.sized("19.90", 66)).codes[0] == "shrinkage.grew"


@pytest.mark.parametrize(("grains", "solid"), [("1.54", True), ("1.55", False)])
def test_a_dry_specimen_as_dense_as_its_particles_is_unlikely(clay, grains, solid):
    # 100 g in 65.00 cm³.
    assert ("shrinkage.no-voids" in clay(particle_density=grains).finished().codes) == solid


def test_a_crack_is_a_finding_and_a_discard_is_offered(clay):
    test = clay().set_out().measure(130, 20, 70, cracked="да")

    assert [finding["clause"] for finding in test.findings] == ["1.4"]
    assert test.prompt("discard")["urgency"] == "optional"


def test_a_measurement_typed_in_late_takes_its_place_in_time(clay):
    test = clay().set_out().measure(130, 20, 69, at="Tue 09:00")
    late = {"mass_g": 165, **test.sized("20.50", "70.50")}

    test.lab.do(test.id, "measure", late, at="02.03.2026 18:00")

    assert [point["mass_g"] for point in test["points"]] == ["140.00", "135", "130"]
    assert test.codes == []


def test_a_measurement_with_a_wrong_date_is_noted_against_the_one_after_it(clay):
    test = clay().set_out().measure(130, at="Tue 09:00")

    test.lab.do(test.id, "measure", {"mass_g": 155, **test.sized(21, 72)}, at="02.03.2026 18:00")

    assert test.codes == ["shrinkage.gained"]


def test_a_step_is_not_dated_before_the_one_that_it_follows(clay):
    test = clay().set_out().measure(139, at="Mon 18:00")
    with pytest.raises(Refusal, match="before the step"):
        test.lab.do(test.id, "air", at="17:59")

    test.do("air")
    with pytest.raises(Refusal, match="before the step"):
        test.lab.do(test.id, "measure", {"mass_g": 168, **test.sized(21, 72)}, at="17:59")


def test_a_discarded_specimen_leaves_the_results_and_timers_and_another_begins(bench, clay):
    test = clay().to_air()
    assert test.refused("discard", specimen=2, reason="dropped").field == "specimen"

    test.do("discard", specimen=1, reason="dropped")

    assert (test.state, test["points"], bench.rung("Mon+1 09:00")) == ("preparing", [], [])
    assert "Specimen 2" in test.prompt("specimen")["prompt"]
    assert (test.finished()["result"]["volume_shrinkage"], test.codes) == ("0.240", [])


def test_after_a_discard_the_same_paste_serves_or_a_new_one(bench, clay):
    test = clay("remoulded").do("paste", moisture_pct=57).set_out("Tue 09:00")

    test.do("discard", "Tue 10:00", reason="a void")

    assert (test.steps, bench.rung()) == (["specimen", "paste"], [])
    test.do("paste", moisture_pct=57)
    assert [timer["step"] for timer in bench.rung("Wed 10:00")] == ["specimen"]
