import re

import pytest

from soillab import Refusal
from support.places import RECORDS


def test_the_points_and_the_result_check_by_hand(clay):
    test = clay().finished()

    # π / 4 × 7.2² × 2.1 = 85.50; × 6.9² × 2.0 = 74.79; × 6.6² × 1.9 = 65.00.
    points = [(point["moisture"], point["volume_cm3"]) for point in test["points"]]
    assert points[:3] == [("0.400", "85.50"), ("0.300", "74.79"), ("0.200", "65.00")]
    assert (len(points), points[-1]) == (10, ("0.000", "65.00"))
    # The two wettest points give V = 74.79 + 107.1 (W - 0.3), which is 65.00 at W = 0.2086.
    assert test["result"] == {
        "height_shrinkage": "0.095",  # 2 / 21
        "diameter_shrinkage": "0.083",  # 6 / 72
        "volume_shrinkage": "0.240",  # 20.50 / 85.50
        "shrinkage_limit": "0.209",
    }
    assert test.codes == []


def test_the_graph_draws_both_lines_to_the_limit(clay):
    graph = clay().finished()["graph"]

    assert (graph["x"], graph["y"], graph["mark"]) == ("moisture", "volume_cm3", ["0.209", "65.00"])
    assert graph["lines"] == {
        "wet-branch": [["0.209", "65.04"], ["0.400", "85.50"]],
        "dry-branch": [["0.000", "65.00"], ["0.209", "65.00"]],
    }


def test_the_physical_properties_are_given_before_and_after(clay):
    names = ("gross_g", "density", "moisture", "dry_density", "void_ratio", "consistency_index")

    before, after = ([row[name] for name in names] for row in clay().finished()["properties"])

    # 140 / 85.50; 1.64 / 1.4; (2.70 - 1.17) / 1.17; (0.40 - 0.25) / 0.25.
    assert before == ["170.00", "1.64", "0.400", "1.17", "1.308", "0.60"]
    assert after == ["130.00", "1.54", "0.000", "1.54", "0.753", "-1.00"]


def test_a_running_test_has_its_shrinkage_so_far_and_no_moisture(clay):
    test = clay().to_air()

    assert [point["moisture"] for point in test["points"]] == [None] * 4
    assert (test["result"], test["graph"]) == (None, None)
    assert test["provisional"]["volume_shrinkage"] == "0.240"


@pytest.mark.parametrize(
    ("measured", "code"),
    [
        ([(120, 19)], "few-points"),
        ([(130, 20), (120, 19), (110, 18)], "no-bend"),
        ([(130, "20.60"), (110, 17)], "crossing-outside"),
    ],
)
def test_a_test_without_a_limit_finishes_with_a_finding(clay, measured, code):
    test = clay().set_out()
    for mass, height in measured:
        test.measure(mass, height)
    test.do("air", deviation="short").do("oven", deviation="short")
    test.do("dry-mass", mass_g=130, constant=True).do("finish", **test.sized(17, 72))

    assert (test["result"]["shrinkage_limit"], test["graph"]["mark"]) == (None, None)
    assert [f["code"] for f in test.findings if f["clause"] == "5.4"] == [f"shrinkage.{code}"]


def test_the_made_up_record_lacks_only_its_grading_and_a_weekend(bench):
    (test,) = bench.imported(RECORDS / "shrinkage.jsonl")

    assert test["result"]["shrinkage_limit"] == "0.173"
    assert test.codes == ["clay.properties-missing", "shrinkage.short-days"]


def test_a_corrected_glass_changes_every_moisture(clay):
    test = clay().finished()

    test.lab.correct(test.id, 2, {"glass_g": 35}, reason="the other glass")

    assert test["points"][0]["moisture"] == "0.421"  # 40 / 95


def test_a_correction_that_undoes_a_stages_criterion_leaves_a_finding(clay):
    test = clay().finished()

    test.lab.correct(test.id, 4, {"height_mm": "19.10"}, reason="misread")

    assert (test.state, test.codes) == ("finished", ["shrinkage.still-shrinks"])


def test_a_correction_cannot_leave_a_finished_test_without_a_dry_mass(clay):
    test = clay().finished()

    with pytest.raises(Refusal, match="Reopen the test first"):
        test.lab.correct(test.id, test.version - 1, {"constant": False}, reason="too soon")


def test_a_corrected_time_moves_the_timer(bench, clay):
    test = clay().set_out().measure(139, at="Tue 09:00")

    test.lab.correct(test.id, 3, {"at": "02.03.2026 18:00"}, reason="typed the next morning")

    assert [timer["due"] for timer in bench.rung()] == ["2026-03-03T09:00:00+03:00"]


def test_a_wrong_structure_can_be_corrected_after_the_paste(clay):
    test = clay("remoulded").do("paste", moisture_pct=57)

    test.lab.correct(test.id, 1, {"structure": "natural"}, reason="the wrong sample")

    assert test.set_out().codes == ["shrinkage.paste-of-natural"]


@pytest.mark.parametrize(
    ("lang", "going_on", "over"),
    [
        ("en", "goes on: the height last changed by 1.00 mm", "5 measurements in air"),
        ("ru", "продолжается: высота изменилась на 1,00 мм", "на воздухе 5 измерений"),
    ],
)
def test_prompts_say_how_the_stage_stands_in_both_languages(new_bench, clay, lang, going_on, over):
    bench = new_bench(lang=lang)

    measure = clay(on=bench).set_out().measure(130, "20.00", "69.00").prompt("measure")
    oven = clay(on=bench).to_air().in_air(110, 107, 105, 104, 104).prompt("oven")

    assert going_on in measure["prompt"]
    assert over in oven["prompt"]
    labels = [field["label"] for prompt in (measure, oven) for field in prompt["fields"]]
    assert {bool(re.search("[а-я]", label)) for label in labels} == {lang == "ru"}
