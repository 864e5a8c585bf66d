import json
from threading import Event
from unittest.mock import patch

import pytest

from soillab import Laboratory
from soillab.adapters.cli.dialogue import entering, form, run
from support.places import RECORDS


def last(shell):
    event = shell.events()[-1]
    return event["step"], event["fields"]


def test_a_typo_is_asked_again_and_the_rest_is_kept(started):
    outcome = started("run 26-0001", typing=["7 000,5", "perhaps", "", "нет"])

    assert outcome.code == 0
    assert last(started) == ("receive", {"mass_g": "7000.5", "has_over_10mm": False})


@pytest.mark.parametrize("back", ["back", "Назад", "<"])
def test_going_back_a_field_replaces_its_value(started, back):
    started("run 26-0001", typing=["7000", back, "7100", "no"])

    assert last(started)[1]["mass_g"] == "7100"


@pytest.mark.parametrize("leave", [[], ["quit"], ["выход"]])
def test_leaving_in_the_middle_of_a_step_records_nothing_and_shows_what_was_typed(started, leave):
    outcome = started("run 26-0001", typing=["7000", *leave])

    assert (outcome.code, len(started.events())) == (0, 1)
    assert "soillab do 26-0001 receive mass_g=7000" in outcome.text


def test_the_offered_water_follows_the_typed_target(prepared):
    prepared("run 26-0001", typing=["12", "2050", ""])

    # 2050 g at 2.5 % is 2000 g dry, and 9.5 % of that is 190 g.
    assert last(prepared) == ("wet", {"target_pct": "12", "portion_g": "2050", "water_g": "190.0"})


def test_an_accepted_default_is_offered_anew_when_its_source_is_retyped(prepared):
    prepared("run 26-0001", typing=["20", "2050", "", "no", "10", ""])

    assert last(prepared) == ("wet", {"target_pct": "10", "portion_g": "2050", "water_g": "150.0"})


@pytest.mark.parametrize(("answers", "stored"), [(["", "7000"], "7000"), (["yes"], "70000")])
def test_an_unlikely_value_is_recorded_only_when_confirmed(started, answers, stored):
    started("run 26-0001", typing=["70000", "no", *answers])

    assert last(started)[1]["mass_g"] == stored


def test_a_broken_rule_is_recorded_with_the_reason_given(started):
    started("run 26-0001", typing=["5000", "no", "да", "time ran out"])

    assert started.events()[-1]["deviation"] == "time ran out"


def test_a_retyped_value_does_not_keep_the_deviation_given_for_the_slip(started):
    started("run 26-0001", typing=["7", "no", "yes", "too little", "no", "7000"])

    assert (last(started)[1]["mass_g"], started.events()[-1]["deviation"]) == ("7000", None)


def test_undo_withdraws_the_last_step_only_when_given_a_reason(started):
    started("run 26-0001", typing=["undo", "7000", "no", "undo", "", "отмена", "wrong bag"])

    assert [event["step"] for event in started.events()] == ["start", "receive", "undo"]


def test_an_earlier_time_is_taken_and_a_future_one_asked_again(started):
    started("run 26-0001", typing=["time 12:00", "7000", "no", "09:30"], at="Mon 11:00")

    assert started.events()[-1]["at"] == "2026-03-02T09:30:00+03:00"


def test_another_writer_is_shown_and_what_was_typed_is_still_recorded(started):
    def another_writes():
        with Laboratory(started.db, by="tech2", clock=started.clock) as lab:
            lab.note("26-0001", "the bag is torn")

    outcome = started("run 26-0001", typing=["7000", another_writes, "no", "yes"])

    assert "the bag is torn" in outcome.text
    assert [event["step"] for event in started.events()] == ["start", "note", "receive"]


def test_a_layer_that_another_has_recorded_is_not_recorded_twice_unasked(curing):
    def another_writes():
        with Laboratory(curing.db, by="tech2", clock=curing.clock) as lab:
            lab.do("26-0001", "layer")

    curing("run 26-0001", typing=["", another_writes, "", "", "no"], at="Tue 05:00")

    assert [event["by"] for event in curing.events() if event["step"] == "layer"] == ["tech2"]


def test_the_wait_ends_by_itself_and_the_next_line_answers_the_next_question(curing):
    def time_passes():
        curing.clock.set("Tue 05:00")
        assert prompted.wait(30)

    prompted = Event()
    preview = form.preview_step
    with patch.object(form, "preview_step", lambda *a: prompted.set() or preview(*a)):
        outcome = curing("run 26-0001", typing=[time_passes, "40", ""])

    assert "It is time." in outcome.text
    assert last(curing) == ("layer", {"portion": 1, "blows": 40, "squeezed": False})


def test_enter_interrupts_a_wait_and_an_early_layer_needs_a_deviation(curing):
    curing("run 26-0001", typing=["", "1", "", "", "no"])
    assert last(curing)[0] == "wet"

    curing("run 26-0001", typing=["", "1", "", "", "yes", "urgent"])

    assert (last(curing)[0], curing.events()[-1]["deviation"]) == ("layer", "urgent")


def test_an_unprompted_step_is_picked_from_the_menu_and_a_quoted_keyword_is_text(curing):
    curing("run 26-0001", typing=["steps", "discard", "", "1", "", '"undo"'])

    assert last(curing) == ("discard", {"portion": 1, "reason": "undo"})


def test_a_batch_is_asked_in_turn_and_an_empty_answer_skips_one(prepared, monkeypatch):
    prepared.all("undo 26-0001 --reason r", "undo 26-0001 --reason r")
    prepared.all(*(f"do 26-0001 tin tin={tin} empty_g=20 wet_g=50 point=0" for tin in "ABC"))
    plain = run.get_status

    def batched(lab, test):
        document = plain(lab, test)
        tins = [prompt for prompt in document["next"] if prompt["step"] == "tin-dry"]
        return document | {"next": [tins[0] | {"batch": tins}]}

    monkeypatch.setattr(run, "get_status", batched)
    prepared("run 26-0001", typing=["49.3", "", "49.2"], at="Mon 15:00")

    weighed = [event["fields"] for event in prepared.events() if event["step"] == "tin-dry"]
    assert weighed == [{"tin": "A", "dry_g": "49.3"}, {"tin": "C", "dry_g": "49.2"}]


def test_the_last_step_ends_the_sitting_with_the_result(soillab, tmp_path):
    lines = (RECORDS / "standard-loam.jsonl").read_text(encoding="utf-8").splitlines()
    file = tmp_path / "unfinished.jsonl"
    file.write_text("\n".join(lines[:-1]), encoding="utf-8")
    soillab("import", file, at="Fri 09:00")

    outcome = soillab("run 26-0001 --json", typing=[""])

    assert json.loads(outcome.out)["finished"]
    assert "Maximum dry density" in outcome.err


def test_ctrl_c_just_after_a_step_is_stored_does_not_call_it_unrecorded(started, monkeypatch):
    do = entering.record_steps

    def interrupted(*args, **options):
        do(*args, **options)
        raise KeyboardInterrupt

    monkeypatch.setattr(entering, "record_steps", interrupted)
    text = started("run 26-0001", typing=["7000", "no"]).text

    assert ("Not recorded" in text, "Do not enter it a second time" in text) == (False, True)
