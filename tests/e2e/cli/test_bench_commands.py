import shlex

import pytest

RECEIVE = "do 26-0001 receive mass_g=7000 has_over_10mm=no"


def test_start_says_the_id_and_the_command_to_type_next(soillab):
    text = soillab("start standard-compaction sample=114 soil=clay").text

    assert "Started test 26-0001" in text
    assert "(clause 6.1.1) soillab do 26-0001 receive mass_g=… has_over_10mm=…" in text


def test_start_without_its_fields_lists_them(soillab):
    outcome = soillab("start standard-compaction")

    assert (outcome.code, outcome.out) == (2, "")
    assert all(word in outcome.err for word in ("sample", "light-loam", "particle_density"))


def test_a_broken_rule_exits_3_with_the_way_on_and_is_accepted_with_a_deviation(started):
    small = "do 26-0001 receive mass_g=5000 has_over_10mm=no"

    refused, as_json = started(small), started(small, "--json")
    accepted = started(small, "--deviation", "no more soil")

    assert (refused.code, refused.out) == (3, "")
    assert '--deviation "reason"' in refused.err
    assert as_json.json["error"]["clause"] == "6.1.1"
    assert "New findings" in accepted.text
    assert "Deviation: no more soil" in accepted.text
    assert "New findings" not in started("do 26-0001 dry").text


def test_a_stale_writer_exits_4(started):
    assert started(RECEIVE, "--expect-version", 2).code == 4
    assert started(RECEIVE, "--expect-version", 1).code == 0


def test_a_repeated_key_gives_the_first_answer_and_warns_beside_the_json(started):
    first, second = (started(RECEIVE, "--key", "k1", "--json") for _ in range(2))

    assert second.json == first.json
    assert (first.err, "k1" in second.err) == ("", True)


@pytest.mark.parametrize(
    ("lang", "said"),
    [("en", "tomorrow at 05:00, in 8 h 20 min"), ("ru", "завтра в 05:00, через 8 ч 20 мин")],
)
def test_a_wait_is_given_as_a_time_and_as_a_span(curing, lang, said):
    assert said in curing(f"next 26-0001 --lang {lang}", at="Mon 20:40").text


def test_the_printed_command_records_the_step_in_the_same_store(curing, monkeypatch):
    monkeypatch.delenv("SOILLAB_DB")
    monkeypatch.setenv("SOILLAB_DB", str(curing.db.with_name("unused.db")))
    shown = curing("next 26-0001 --db", curing.db, at="Tue 05:00").out
    command = next(line for line in shown.splitlines() if "soillab do" in line)

    assert curing("", *shlex.split(command)[1:], "--json").json["state"] == "compacting"


def test_the_worklist_is_grouped_by_urgency_with_reminders_last(curing):
    curing.all("start standard-compaction sample=2 soil=clay", "remind 26-0002 --in 20h oven")

    waiting, cured = curing("next").text, curing("next", at="Tue 07:00").text

    assert waiting.index("Due now 26-0002") < waiting.index("Waiting 26-0001")
    assert cured.index("Due now 26-0001") < cured.index("26-0002")
    assert "Overdue" not in cured
    assert "oven Today at 13:00, in 6 h" in cured.partition("Reminders")[2]


def test_watch_prints_a_line_a_timer_and_only_once(curing):
    assert curing("watch --once", at="Tue 04:59").out == ""

    (timer,) = curing("watch --once --json", at="Tue 05:00").lines

    assert (timer["test"], timer["step"]) == ("26-0001", "layer")
    assert timer["due"] == "2026-03-03T05:00:00+03:00"
    assert curing("watch --once").out == ""
    assert "Timers rung" in curing("history 26-0001").text


def test_history_shows_both_values_of_a_correction_and_marks_late_and_withdrawn_steps(started):
    started.clock.set("Mon 11:00")
    started.all(
        "do 26-0001 receive mass_g=7000,5 has_over_10mm=нет --at 09:30",
        "correct 26-0001 2 mass_g=7100,5 at=09:40 --reason misread",
        "do 26-0001 dry",
        "undo 26-0001 --reason damp",
    )

    text = started("history 26-0001 --lang ru").text

    assert "7000,5 → 7100,5" in text
    assert "02.03.2026 09:30 → 02.03.2026 09:40" in text
    assert "внесено позже: 02.03.2026 11:00" in text
    assert "ОТОЗВАНО записью 5" in text


def test_several_versions_are_corrected_together(prepared):
    prepared.all("correct 26-0001 2,6 mass_g=7500 --reason r")

    assert prepared.events()[-1]["corrects"] == [2, 6]


def test_a_cancelled_test_says_how_to_reopen_it(started):
    assert "soillab reopen 26-0001" in started("cancel 26-0001 --reason spilt").text
    assert started("reopen 26-0001 --reason found --json").json["state"] == "receiving"


@pytest.mark.parametrize("command", ["next", "next 1", "result 1", "history 1", "replay 1", "list"])
def test_users_text_stays_text(soillab, command):
    sample = "[b]:cat:\x1b[2J\u202e\x9b"
    soillab("start standard-compaction soil=clay", f"sample={sample}")

    shown, as_json = soillab(command), soillab(command, "--json")

    assert "[b]:cat:" in shown.out
    assert not set("\x1b\u202e\x9b") & set(shown.out + as_json.out)
    assert as_json.json.get("tests", [as_json.json])[0]["sample"] == sample


def test_a_sample_named_like_a_number_keeps_its_point_in_russian(soillab):
    text = soillab("start standard-compaction sample=1.5 soil=clay depth_m=2.5 --lang ru").text

    assert "(sample): 1.5" in text
    assert "(depth_m): 2,5" in text


def test_methods_lists_steps_with_their_fields(soillab):
    assert "standard-compaction" in soillab("methods").text
    assert "has_over_10mm*" in soillab("methods standard-compaction").text


def test_the_oven_is_listed_and_emptied_across_tests(soillab):
    for number, tin in ((1, "7"), (2, "8")):
        soillab("start standard-compaction sample=1 soil=clay --tz Москва")
        for step in (
            "receive mass_g=12000 has_over_10mm=no",
            "dry",
            "sieve total_g=10000 on_10_g=0 on_5_g=0",
            f"tin tin={tin} empty_g=20 wet_g=71",
        ):
            assert soillab(f"do {number} {step}").code == 0
    assert "26-0002" in soillab("oven --lang ru").text
    assert soillab("oven 7=70 8=99").code == 2

    done = soillab("oven 7=70,1 8=70 --json").json

    assert [(each["test"], each["label"]) for each in done["drying"]] == [
        ("26-0001", "7"),
        ("26-0002", "8"),
    ]
    assert "constant mass: 7." in soillab("oven 7=70,09").text
    assert "No specimen" in soillab("dials").text
