import pytest

RING = {"height_mm": "21.00", "diameter_mm": "72.00"}
WEIGHED = {"glass_g": 30, "mass_g": 170}


@pytest.fixture
def cured(clay):
    return lambda **fields: clay("remoulded", **fields).do("paste", moisture_pct=57).wait(hours=24)


@pytest.mark.parametrize(("outside", "inside"), [("54.9", "55"), ("60.1", "60")])
def test_a_paste_is_five_to_ten_points_over_the_liquid_limit(clay, outside, inside):
    test = clay("remoulded")

    refusal = test.refused("paste", moisture_pct=outside)

    assert (refusal.kind, refusal.clause) == ("out-of-standard", "3.8")
    assert test.do("paste", moisture_pct=inside).codes == []


def test_the_paste_prompt_gives_the_range_and_suggests_its_middle(clay):
    prompt = clay("remoulded").prompt("paste")

    assert "55–60 %" in prompt["prompt"]
    assert (prompt["suggested"], prompt["advice"]) == ({"moisture_pct": "57.5"}, None)


def test_a_paste_mixed_on_friday_is_said_to_wait_until_monday(clay):
    assert "2026-03-09 09:00" in clay("remoulded", "Fri 10:00").prompt("paste")["advice"]


def test_a_paste_is_checked_once_the_liquid_limit_is_added(clay):
    test = clay("remoulded", liquid_limit_pct=None).do("paste", moisture_pct=70)
    assert test.codes == ["shrinkage.paste-unchecked", "clay.properties-missing"]

    test.lab.correct(test.id, 1, {"liquid_limit_pct": 50}, reason="came from the other bench")

    assert test.codes == ["shrinkage.paste-moisture"]


def test_only_remoulded_soil_has_a_paste_and_it_comes_first(clay):
    natural, remoulded = clay(), clay("remoulded")

    assert natural.refused("paste", moisture_pct=57).kind == "invalid"
    assert remoulded.refused("specimen", **remoulded.SPECIMEN).code == "shrinkage.paste-first"


def test_a_paste_stands_for_24_hours_and_then_rings(bench, clay):
    test = clay("remoulded").do("paste", moisture_pct=57)
    assert test.prompt("specimen")["not_before"] == "2026-03-03T09:00:00+03:00"

    assert test.refused("specimen", "Tue 08:59", **test.SPECIMEN).clause == "3.8"
    assert bench.rung() == []
    assert [timer["step"] for timer in bench.rung("Tue 09:00")] == ["specimen"]
    assert test.set_out().codes == []


def test_a_paste_mixed_again_stands_again(cured):
    test = cured().do("paste", moisture_pct=58)

    assert test.refused("specimen", **test.SPECIMEN).code == "shrinkage.still-curing"


def test_a_remoulded_specimen_takes_one_diameter_and_a_natural_one_three(clay, cured):
    assert clay().refused("specimen", **WEIGHED, **RING).field == "diameter_mm"
    assert cured().refused("specimen", **WEIGHED, **RING | {"diameter_mm": "72;72"}).field
    # 3.14159 × 7.2² × 2.1 / 4
    assert cured().do("specimen", **WEIGHED, **RING)["points"][0]["volume_cm3"] == "85.50"


def test_the_ring_of_the_start_step_sizes_a_remoulded_specimen(cured):
    test = cured(**RING, target_density="1.65", target_moisture_pct=57)

    # 40.72 cm² × 2.1 cm = 85.51 cm³, and 1.65 × 85.51 = 141.09 g.
    assert "141.09 g" in test.prompt("specimen")["prompt"]
    assert test.do("specimen", **WEIGHED)["points"][0]["volume_cm3"] == "85.50"


def test_a_ring_from_the_register_sizes_a_remoulded_specimen(bench, cured):
    bench.lab.add_equipment("R1", "ring", RING)

    assert cured().refused("specimen", **WEIGHED).code == "input.missing"
    test = cured().do("specimen", equipment="R1", **WEIGHED)
    assert (test["points"][0]["volume_cm3"], test.codes) == ("85.50", [])


@pytest.mark.parametrize(
    ("height", "codes"), [("20.95", []), ("20.94", ["shrinkage.not-the-ring"])]
)
def test_a_remoulded_size_that_is_not_its_rings_is_noted(bench, cured, height, codes):
    bench.lab.add_equipment("R1", "ring", RING)

    assert cured().set_out(equipment="R1", height_mm=height).codes == codes


def test_a_natural_specimen_is_measured_whatever_its_ring(bench, clay):
    bench.lab.add_equipment("R1", "ring", RING)
    test = clay()

    assert test.refused("specimen", equipment="R1", **WEIGHED).code == "input.missing"
    test.set_out(equipment="R1", **test.sized("20.00", "71.00"))
    assert (test["points"][0]["volume_cm3"], test.codes) == ("79.18", [])


@pytest.mark.parametrize(
    ("height", "diameter", "small"),
    [("20.05", "71.05", False), ("20.00", "71.05", True), ("20.05", "71.00", True)],
)
def test_a_ring_not_over_71_by_20_mm_is_a_finding(clay, height, diameter, small):
    test = clay()

    assert test.set_out(**test.sized(height, diameter)).codes == ["shrinkage.small-ring"] * small


@pytest.mark.parametrize(
    "slip",
    [
        {"mass_g": 30},
        {"mass_g": 1700},
        {"mass_g": "0.17"},
        {"height_mm": 0},
        {"height_mm": "2.1"},
        {"height_mm": "2.1", "diameter_mm": "7.2;7.2;7.2"},
    ],
)
def test_an_impossible_specimen_is_refused_even_with_a_deviation(clay, slip):
    test = clay()

    assert test.refused("specimen", deviation="so it was", **test.SPECIMEN | slip).kind == "invalid"
