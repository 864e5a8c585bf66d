"""Estimates. The laboratory works from 9 to 18, Monday to Friday; the clock starts on 2 March."""

from support import standard, swell
from support.orders import ORDER, opened


def test_an_order_is_late_if_its_waits_run_past_its_date_and_holidays_count(bench):
    opened(bench, {"sample": "1", "methods": "free-swell"}, due="05.03.2026")

    week = bench.lab.week()

    # Three days of swelling, then 5 h and 2 h in the oven.
    assert [(o["id"], o["ends"], o["late"]) for o in week["orders"]] == [
        (ORDER, "2026-03-05T16:00:00+03:00", False)
    ]
    assert "estimates" in week["notices"][0]
    bench.lab.settings({"holidays": "05.03.2026; 06.03.2026"})
    assert [(o["ends"], o["late"]) for o in bench.lab.week()["orders"]] == [
        ("2026-03-09T16:00:00+03:00", True)
    ]


def test_a_curing_test_ends_after_its_curing_its_points_and_its_tins(bench):
    standard.ready(bench).do("wet", target_pct=12)

    # Cured at 21:00, so begun on Tuesday: six points, and their tins dry by night.
    assert [each["ends"][:10] for each in bench.lab.week()["tests"]] == ["2026-03-04"]


def test_an_oedometer_is_taken_until_its_specimen_is_drained(bench):
    for name in ("K-1", "K-2"):
        bench.lab.add_equipment(name, "oedometer")
    test = bench.start("swell-under-load", structure="natural").do(
        "specimen", **swell.LARGE, equipment="K-1"
    )

    # A day of settling and three of swelling.
    assert bench.lab.week()["oedometers"] == [
        {"id": "K-1", "test": test.id, "until": "2026-03-06T09:00:00+03:00"},
        {"id": "K-2", "test": None, "until": None},
    ]
