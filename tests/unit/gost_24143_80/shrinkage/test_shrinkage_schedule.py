import pytest


def due(test):
    return test.prompt("measure")["not_before"]


@pytest.mark.parametrize(
    ("at", "then"),
    [
        ("Mon 08:00", "2026-03-02T18:00"),
        ("Mon 17:00", "2026-03-02T18:00"),
        ("Mon 17:01", "2026-03-03T09:00"),
        ("Mon 20:00", "2026-03-03T09:00"),
        ("Fri 18:00", "2026-03-09T09:00"),
        ("Sat 10:00", "2026-03-09T09:00"),
    ],
)
def test_measurements_fall_due_at_the_start_and_end_of_a_working_day(clay, at, then):
    assert due(clay(at=at).set_out()).startswith(then)


@pytest.mark.parametrize(("at", "then"), [("Mon 13:30", "02T18:00"), ("Mon 13:31", "03T09:00")])
def test_a_second_measurement_in_the_afternoon_is_the_last_of_the_day(clay, at, then):
    assert due(clay().set_out().measure(139, at=at)).startswith(f"2026-03-{then}")


def test_the_schedule_keeps_the_laboratorys_hours_holidays_and_worked_weekends(bench, clay):
    days = {"holidays": "09.03.2026", "extra_working_days": "07.03.2026"}
    bench.lab.settings({"working_hours": "8-16", **days})
    test = clay(at="Fri 16:00").set_out()

    assert due(test) == "2026-03-07T08:00:00+03:00"
    assert due(test.measure(139, at="Sat 16:00")) == "2026-03-10T08:00:00+03:00"


def test_over_a_clock_change_measurements_keep_local_time_and_a_paste_real_time(new_bench, clay):
    berlin = new_bench(tz="Europe/Berlin")
    test = clay(at="2026-03-27T18:00+01:00", on=berlin).set_out()
    paste = clay("remoulded", "2026-03-28T12:00+01:00", berlin).do("paste", moisture_pct=57)

    assert due(test) == "2026-03-30T09:00:00+02:00"
    assert paste.prompt("specimen")["not_before"] == "2026-03-29T13:00:00+02:00"


def test_it_rings_twice_a_day_even_after_a_missed_measurement(bench, clay):
    test = clay(at="Mon 18:00").set_out()

    rings = [len(bench.rung(at)) for at in ("Tue 08:59", "Tue 09:00", "Tue 17:59", "Tue 18:00")]

    assert rings == [0, 1, 0, 1]
    assert test.prompt("measure")["urgency"] == "overdue"


def test_a_measurement_taken_early_rings_for_nobody(bench, clay):
    clay(at="Mon 18:00").set_out().measure(139, at="Tue 08:50")

    assert bench.rung("Tue 17:59") == []
    assert [timer["step"] for timer in bench.rung("Tue 18:00")] == ["measure"]


def test_the_oven_rings_after_five_hours_then_two_until_the_mass_is_constant(bench, clay):
    test = clay().to_oven()  # Eight measurements, 12 h apart: Friday at 09:00.

    assert bench.rung("Fri 13:59") == []
    assert [timer["step"] for timer in bench.rung("Fri 14:00")] == ["dry-mass"]
    test.do("dry-mass", mass_g=130)
    assert (len(bench.rung("Fri 15:59")), len(bench.rung("Fri 16:00"))) == (0, 1)
    test.do("dry-mass", mass_g=130)
    assert bench.rung("Fri+1 09:00") == []


def test_a_full_day_with_one_measurement_is_a_finding_until_the_second_is_typed_in(clay):
    test = clay().set_out().measure(139, at="Tue 00:00")
    assert test.codes == []

    (finding,) = test.measure(137, at="Wed 00:00").findings
    assert finding["clause"] == "4.6"
    assert "2026-03-03 the specimen had 1 measurement," in finding["message"]

    test.lab.do(test.id, "measure", {"mass_g": 168, **test.sized(21, 72)}, at="03.03.2026 23:59")
    assert test.codes == []


def test_a_weekend_without_measurements_is_one_finding(clay):
    (finding,) = clay(at="Fri 09:00").set_out().measure(139, at="Mon+1 09:00").findings

    assert "from 2026-03-07 to 2026-03-08 the specimen had 0" in finding["message"]


def test_days_in_the_oven_need_no_measurements_but_days_before_it_do(clay):
    assert clay().to_oven().do("dry-mass", "Mon+1 09:00", mass_g=130).codes == []

    waited = clay(at="Mon+1 09:00").to_air().in_air(110, 107, 105, 104, 104)
    assert waited.do("oven", "Sat+1 09:00").codes == ["shrinkage.short-day"]
